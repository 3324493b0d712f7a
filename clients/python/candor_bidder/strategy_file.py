"""A strategy in a file: a function `bid`, and perhaps a `name` and a `description`."""

import codecs
import sys
import sysconfig
import traceback
from pathlib import Path
from types import ModuleType
from typing import Optional, Union

from .seat import Answer, Seat, Strategy

MODULE_NAME = "candor_strategy"
STANDARD_LIBRARY = Path(sysconfig.get_path("stdlib"))


def _is_installed(file: Path) -> bool:
    """Compiled code counts too, since it cannot be loaded twice."""
    is_package = not {"site-packages", "dist-packages"}.isdisjoint(file.parts)
    return is_package or file.suffix != ".py" or STANDARD_LIBRARY in file.parents


class StrategyFile:
    def __init__(self, path: str) -> None:
        self._path = Path(path).resolve()
        # Its helpers may lie beside it. They come last, so that a classmate's random.py hides nothing.
        sys.path.append(str(self._path.parent))
        sys.dont_write_bytecode = True
        self._module = ModuleType(MODULE_NAME)
        self._lasting = {MODULE_NAME, *sys.modules}

    def helpers(self) -> dict[str, Optional[str]]:
        """The file of each module of the user's own that has been imported. A folder with no __init__.py has none."""
        new = sys.modules.keys() - self._lasting
        files = {name: getattr(sys.modules[name], "__dict__", {}).get("__file__") for name in new}
        installed = {name.partition(".")[0] for name, file in files.items() if file and _is_installed(Path(file))}
        own = {name.partition(".")[0] for name, file in files.items() if file} - installed - self._lasting
        self._lasting |= {name for name in new if name.partition(".")[0] not in own}
        return {name: files[name] for name in new - self._lasting}

    def load(self) -> None:
        """Evaluates the file and its helpers afresh, so that no earlier series shows through."""
        for name in self.helpers():
            del sys.modules[name]
        source: Union[str, bytes] = self._path.read_bytes()
        if isinstance(source, bytes) and source.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
            source = source.decode("utf-16")
        self._module = sys.modules[MODULE_NAME] = ModuleType(MODULE_NAME)
        self._module.__file__ = str(self._path)
        exec(compile(source, self._path, "exec"), vars(self._module))
        if not callable(getattr(self._module, "bid", None)):
            raise TypeError("it must define a function bid(seat)")

    def label(self, field: str) -> Optional[str]:
        text = getattr(self._module, field, None)
        return text if isinstance(text, str) else None

    def bid(self, seat: Seat) -> Answer:
        bid: Strategy = self._module.bid
        return bid(seat)

    def line_of(self, error: BaseException) -> Optional[int]:
        """The last line of this file that ran before the error."""
        if isinstance(error, SyntaxError) and error.filename == str(self._path):
            return error.lineno
        frames = traceback.extract_tb(error.__traceback__)
        return next((frame.lineno for frame in reversed(frames) if frame.filename == str(self._path)), None)

    def blame(self, error: BaseException) -> str:
        line = self.line_of(error)
        return f"{self._path.name}{f', line {line}' if line else ''}: {describe(error)}"


def describe(error: BaseException) -> str:
    message = error.msg if isinstance(error, SyntaxError) else str(error)
    return f"{type(error).__name__}: {message}" if message else type(error).__name__

"""A strategy's answers to the queries of one match."""

from array import array
from decimal import Decimal
from numbers import Real
from typing import Optional, TypedDict

from .seat import Deal, Strategy, seat_of

LARGEST_VALUE = 1e24


class Query(TypedDict, total=False):
    scope: list[int]
    count: int
    masks: bytes
    toggles: list[int]
    continues: bool


class Answerer:
    def __init__(self, bid: Strategy, deal: Deal) -> None:
        self._names = [item["name"] for item in deal["items"]]
        self._answer = bid(seat_of(deal))
        self._last_row: Optional[tuple[set[int], float]] = None
        if not callable(self._answer):
            raise TypeError("bid() must return a function from a bundle to a number")

    def answer(self, query: Query) -> bytes:
        """The values as float64, in the machine's byte order, which is little-endian on x86, ARM and RISC-V."""
        scope, masks = query["scope"], query["masks"]
        stride = (len(scope) + 7) // 8
        values = array("d")
        for row in range(query["count"]):
            mask = int.from_bytes(masks[row * stride:(row + 1) * stride], "little")
            bundle = {item for bit, item in enumerate(scope) if mask >> bit & 1}
            # A strategy that counts or draws must not notice where a row was split.
            if not (query.get("continues") and self._last_row and self._last_row[0] == bundle):
                self._last_row = (bundle, self._value(bundle))
            values.append(self._last_row[1])
            values.extend(self._value(bundle ^ {item}) for item in query["toggles"])
        return values.tobytes()

    def _value(self, bundle: set[int]) -> float:
        value: object = self._answer([self._names[item] for item in sorted(bundle)])
        if isinstance(value, bool) or not isinstance(value, (float, Real, Decimal)):
            raise TypeError(f"answered with {type(value).__name__}, not a number")
        if not 0 <= float(value) <= LARGEST_VALUE:
            raise ValueError(f"answered {value}; a value must lie from 0 to 1e24")
        return float(value)

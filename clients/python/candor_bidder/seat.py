"""What a strategy knows when a match begins."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import TypedDict

from .randomness import uniform_stream
from .valuations import Valuation, compile_valuation


@dataclass(frozen=True)
class PastMatch:
    """How an earlier match went. `value` is the true value of what was won."""

    value: float
    payment: float
    utility: float


@dataclass(frozen=True)
class Seat:
    mechanism: str
    # How many take part, this one included.
    bidders: int
    items: list[str]
    # The true value of some item names.
    value: Callable[[Iterable[str]], float]
    # Uniform on [0, 1). In a tournament it follows from the seed.
    random: Callable[[], float]
    # The earlier matches of this series, oldest first.
    history: list[PastMatch]


Answer = Callable[[list[str]], float]
Strategy = Callable[[Seat], Answer]


class Item(TypedDict):
    name: str
    supply: int


class Settings(TypedDict):
    mechanism: str


class Deal(TypedDict):
    """A seat as plain data."""

    items: list[Item]
    settings: Settings
    bidders: int
    valuation: Valuation
    seed: str
    history: list[dict[str, float]]


def seat_of(deal: Deal) -> Seat:
    items = [item["name"] for item in deal["items"]]
    on_sale = frozenset(items)
    worth = compile_valuation(deal["valuation"])

    def value(bundle: Iterable[str]) -> float:
        if isinstance(bundle, str):
            raise TypeError("value() takes a list of item names")
        held = frozenset(bundle)
        if not held <= on_sale:
            raise ValueError(f"{min(held - on_sale, key=str)!r} is not an item on sale")
        return worth(held)

    history = [PastMatch(past["value"], past["payment"], past["utility"]) for past in deal["history"]]
    random = uniform_stream(deal["seed"]).__next__
    return Seat(deal["settings"]["mechanism"], deal["bidders"], items, value, random, history)

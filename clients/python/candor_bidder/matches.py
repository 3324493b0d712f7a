"""What a bidder knows across connections: the match that is running, and those before it."""

import json
import secrets
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Optional, TypedDict

from .answerer import Answerer, Query
from .receipt import Witness
from .seat import Deal, Item, Settings, Strategy
from .valuations import Valuation, compile_valuation, items_named


class Message(TypedDict, total=False):
    """The fields of all that an auctioneer sends. protocol/SPEC.md says which come together."""

    type: str
    answerSeconds: float
    auction: str
    commitment: str
    pledge: str
    digest: str
    items: list[Item]
    settings: Settings
    valuation: str
    opponents: int
    strategySeed: str
    history: list[dict[str, float]]
    id: int
    queries: list[Query]
    bundle: list[str]
    chosen: list[str]
    value: float
    payment: float
    code: str
    reason: str


class AuctionError(Exception):
    """The bidder was refused or dropped, or cannot reach or join the auction."""


@dataclass(frozen=True)
class Outcome:
    bundle: list[str]
    # What the bidder said that the bundle is worth.
    value: float
    payment: float
    # Under public-projects, the projects chosen.
    chosen: Optional[list[str]] = None
    # The bidder's nonce, if the draw took it.
    nonce: Optional[str] = field(default=None, compare=False, repr=False)
    # How to check the auction's record, where the auctioneer committed to one.
    receipt: Optional[str] = field(default=None, compare=False, repr=False)


class Matches:
    def __init__(
        self, name: str, bid: Strategy, valuation: Optional[Valuation], on_outcome: Callable[[Outcome], None]
    ) -> None:
        self.witness = Witness(name)
        self.outcome: Optional[Outcome] = None
        # The last match that started has ended.
        self.is_settled = False
        self._bid, self._valuation, self._on_outcome = bid, valuation, on_outcome
        self._auction: Optional[str] = None
        self._running: Optional[tuple[Deal, Answerer]] = None

    def start(self, start: Message) -> None:
        if start["auction"] == self._auction:
            return
        valuation = json.loads(start["valuation"]) if "valuation" in start else self._own_valuation(start["items"])
        deal = Deal(
            items=start["items"],
            settings=start["settings"],
            bidders=start.get("opponents", 1) + 1,
            valuation=valuation,
            seed=start.get("strategySeed") or secrets.token_hex(16),
            history=start.get("history", self._history_in(valuation, start["settings"])),
        )
        self._running = (deal, Answerer(self._bid, deal))
        self._auction, self.is_settled = start["auction"], False
        self.witness.begin(start.get("commitment"), start["items"], start["settings"])

    def answer(self, ask: Message) -> bytes:
        if not self._running:
            raise AuctionError("The auctioneer sent a query before the start.")
        answers = [self._running[1].answer(query) for query in ask["queries"]]
        self.witness.note(ask["queries"], answers)
        return b"".join(answers)

    def finish(self, message: Message) -> None:
        if self.is_settled or not self._running:
            return
        self.is_settled = True
        held = self.witness.nonce, self.witness.receipt(message.get("digest"))
        self.outcome = Outcome(message["bundle"], message["value"], message["payment"], message.get("chosen"), *held)
        deal = self._running[0]
        value = compile_valuation(deal["valuation"])(message.get("chosen", message["bundle"]))
        deal["history"].append({"value": value, "payment": message["payment"], "utility": value - message["payment"]})
        self._on_outcome(self.outcome)

    def _own_valuation(self, items: list[Item]) -> Valuation:
        if self._valuation is None:
            raise AuctionError("This auctioneer deals no valuations, so give your own, as with --valuation FILE.")
        unknown = items_named(self._valuation) - {item["name"] for item in items}
        if unknown:
            raise AuctionError(f"The valuation names items that are not on sale, such as {min(unknown)!r}.")
        return self._valuation

    def _history_in(self, valuation: Valuation, settings: Settings) -> list[dict[str, float]]:
        """For an auctioneer that keeps none. What was learned is of no use in another seat."""
        before = self._running[0] if self._running else None
        if before and before["valuation"] == valuation and before["settings"]["mechanism"] == settings["mechanism"]:
            return before["history"]
        return []

"""A bidder's share of the draw's randomness, and what it keeps to check the auction's record with."""

import hashlib
import re
import secrets
import shlex
import struct
from collections.abc import Iterator, Mapping
from typing import Optional

from .answerer import Query
from .seat import Item

# An auctioneer has at most so many asks open.
OPEN_ASKS = 4


def _is_hash(text: Optional[str]) -> bool:
    """The auctioneer's hashes will be pasted into a shell."""
    return isinstance(text, str) and re.fullmatch(r"[0-9a-f]{64}", text) is not None


def _fields_of(mapping: Mapping[str, object]) -> Iterator[object]:
    for key, value in sorted(mapping.items()):
        yield from [key, len(value), *_fields_of(value)] if isinstance(value, Mapping) else [key, value]


def terms_hash(items: list[Item], settings: Mapping[str, object]) -> str:
    pairs = [(item["name"], item["supply"]) for item in items]
    terms = hashlib.sha256()
    for field in [len(items), *(each for pair in pairs for each in pair), *_fields_of(settings)]:
        text = str(field).encode()
        is_number = isinstance(field, (int, float))
        terms.update(struct.pack("<d", field) if is_number else struct.pack("<d", -1 - len(text)) + text)
    return terms.hexdigest()


class Witness:
    """Its nonce serves one commitment only, or an auctioneer could start afresh until it liked the draw."""

    def __init__(self, name: str) -> None:
        # It came through the lobby and never lost its link, so none of its answers can have been lost.
        self.is_whole = False
        self._name = name
        self._nonce = secrets.token_hex(32)
        self._revealed_for: Optional[str] = None
        self.begin(None, [], {})

    @property
    def pledge(self) -> Optional[str]:
        """The nonce's hash, for as long as the nonce is secret."""
        return None if self._revealed_for else hashlib.sha256(self._nonce.encode()).hexdigest()

    @property
    def nonce(self) -> Optional[str]:
        """If the running auction took it."""
        return self._nonce if self._commitment and self._commitment == self._revealed_for else None

    def begin(self, commitment: Optional[str], items: list[Item], settings: Mapping[str, object]) -> None:
        self._commitment, self._terms, self._answered = commitment, terms_hash(items, settings), hashlib.sha256()
        self._code = " --mechanism FILE" if "guarantee" in settings else ""
        # After each of the last answers, which may have come too late to count.
        self._digests: list[str] = []

    def reveal(self, pledge: Optional[str]) -> Optional[str]:
        """The nonce, if a start with this pledge may have it."""
        if pledge and pledge == self.pledge:
            self._revealed_for = self._commitment
        return self.nonce if pledge else None

    def note(self, queries: list[Query], answers: list[bytes]) -> None:
        for query, values in zip(queries, answers):
            numbers = [len(query["scope"]), query["count"], len(query["toggles"]), *query["scope"], *query["toggles"]]
            self._answered.update(struct.pack(f"<{len(numbers)}I", *numbers) + query["masks"] + values)
        self._digests = [*self._digests[-OPEN_ASKS:], self._answered.hexdigest()]

    def receipt(self, digest: Optional[str]) -> Optional[str]:
        """Sentences, and the one command that checks the rest. None where the auctioneer committed to nothing."""
        if not _is_hash(self._commitment):
            return None
        own = self._answered.hexdigest()
        if digest in (own, *self._digests):
            answers = "The auctioneer's digest matches the answers that you gave."
        elif self.is_whole or not _is_hash(digest):
            answers = "The auctioneer's digest is not that of your answers. The command has your own."
            digest = own
        else:
            answers = "Nothing shows that your answers were used. A lost connection or a restart can cause that."
        draw = "You revealed your nonce only after the auctioneer had committed to its seed."
        if not self.nonce:
            draw = "The draw took nothing from this process, so the auctioneer may have picked its seed."
        name = ("=" if self._name.startswith("-") else " ") + shlex.quote(self._name)
        held = {"commitment": self._commitment, "terms": self._terms, "digest": digest, "nonce": self.nonce}
        flags = " ".join(f"--{flag} {text}" for flag, text in held.items() if text)
        check = "If the auctioneer publishes its record, check it with:"
        return f"{answers}\n{draw}\n{check}\n  candor verify RECORD --name{name} {flags}{self._code}"

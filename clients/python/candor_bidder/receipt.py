"""A bidder's share of the draw's randomness, and what it keeps to check the auction's record with."""

import hashlib
import secrets
import shlex
import struct
from typing import Optional

from .answerer import Query


class Witness:
    """Its nonce serves one commitment only, or an auctioneer could start afresh until it liked the draw."""

    def __init__(self, name: str) -> None:
        # It came through the lobby and never lost its link, so every answer that it hashed has arrived.
        self.is_whole = False
        self._name = name
        self._nonce = secrets.token_hex(32)
        self._revealed_for: Optional[str] = None
        self._commitment: Optional[str] = None
        self._answered = hashlib.sha256()

    @property
    def pledge(self) -> Optional[str]:
        """The nonce's hash, for as long as the nonce is secret."""
        return None if self._revealed_for else hashlib.sha256(self._nonce.encode()).hexdigest()

    @property
    def nonce(self) -> Optional[str]:
        """If the running auction took it."""
        return self._nonce if self._commitment and self._commitment == self._revealed_for else None

    def begin(self, commitment: Optional[str]) -> None:
        self._commitment, self._answered = commitment, hashlib.sha256()

    def reveal(self, pledge: Optional[str]) -> Optional[str]:
        """The nonce, if a start with this pledge may have it."""
        if pledge and pledge == self.pledge:
            self._revealed_for = self._commitment
        return self.nonce if pledge else None

    def note(self, query: Query, values: bytes) -> None:
        numbers = [len(query["scope"]), query["count"], len(query["toggles"]), *query["scope"], *query["toggles"]]
        self._answered.update(struct.pack(f"<{len(numbers)}I", *numbers) + query["masks"] + values)

    def receipt(self, digest: Optional[str]) -> Optional[str]:
        """Sentences, and the one command that checks the rest. None where the auctioneer committed to nothing."""
        if not self._commitment:
            return None
        own = self._answered.hexdigest()
        if digest == own:
            answers = "The auctioneer's digest matches the answers that you gave."
        elif self.is_whole:
            answers = "The auctioneer's digest is not that of your answers. The command has your own."
        else:
            answers = "The auctioneer's digest is not that of this process's answers. A lost connection can cause that."
        draw = "You revealed your nonce only after the auctioneer had committed to its seed."
        if not self.nonce:
            draw = "The draw took nothing from you, so the auctioneer may have picked its seed."
        held = {
            "name": self._name,
            "commitment": self._commitment,
            "digest": own if self.is_whole else digest,
            "nonce": self.nonce,
        }
        flags = " ".join(f"--{flag} {_shell_word(text)}" for flag, text in held.items() if text)
        check = "If the auctioneer publishes its record, check it with:"
        return f"{answers}\n{draw}\n{check}\n  candor verify RECORD {flags}"


def _shell_word(text: str) -> str:
    """Some of these words are the auctioneer's, and will be pasted into a shell."""
    return shlex.quote("".join(each if each.isprintable() else ascii(each)[1:-1] for each in str(text)))

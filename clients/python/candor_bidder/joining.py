"""Joins an auction or a tournament from a program."""

import re
import secrets
from collections.abc import Callable
from typing import Optional

from .matches import AuctionError, Matches, Outcome
from .seat import Strategy
from .valuations import Valuation


def _socket_url(text: str) -> str:
    """Also takes host:port, and the http:// address of a dashboard."""
    found = re.fullmatch(r"(?:(?:ws|http)(s?)://)?([\w.-]+|\[[\da-f:.]+\])(?::(\d+))?(/[^#]*)?(#.*)?", text, re.I)
    if not found or text.isdigit() or int(found[3] or 0) > 65535:
        raise AuctionError(f"{text!r} is not an auctioneer's address, which looks like ws://localhost:8765.")
    secure, host, port, path, _ = found.groups("")
    return f"ws{secure.lower()}://{host}{port and ':'}{port}{path}"


def join(
    url: str,
    bid: Strategy,
    *,
    name: str,
    valuation: Optional[Valuation] = None,
    token: Optional[str] = None,
    secret: Optional[str] = None,
    retry_seconds: float = 300,
    on_outcome: Callable[[Outcome], None] = lambda outcome: None,
    on_status: Callable[[str], None] = lambda sentence: None,
) -> Optional[Outcome]:
    """Bids until the auctioneer ends the connection, and returns the last outcome.

    `valuation` is the true one where the auctioneer deals none. Raises AuctionError if refused or dropped.
    """
    try:
        # Only here, since a strategy file that `candor` runs needs neither websockets nor msgpack.
        from .connection import Client
    except ModuleNotFoundError as error:
        raise AuctionError(f"{error}. Install it with: pip install websockets msgpack") from error
    hello = {"type": "hello", "version": 1, "name": name, "token": token, "secret": secret or secrets.token_hex(16)}
    matches = Matches(name, bid, valuation, on_outcome)
    Client(_socket_url(url), hello, matches, on_status).run(retry_seconds)
    return matches.outcome

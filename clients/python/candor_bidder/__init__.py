"""Bid in a Candor auction or tournament. A strategy is a function from a seat to a function from a bundle to a bid."""

from .command import main
from .joining import join
from .matches import AuctionError, Outcome
from .seat import Answer, PastMatch, Seat
from .valuations import Valuation, compile_valuation

__all__ = ["Answer", "AuctionError", "Outcome", "PastMatch", "Seat", "Valuation", "compile_valuation", "join", "main"]

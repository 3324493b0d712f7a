"""The command line of a Python bidder."""

import argparse
import json
import os
import sys
from pathlib import Path
from typing import NoReturn, Optional

from .joining import join
from .matches import AuctionError, Outcome
from .seat import Answer, Seat, Strategy
from .strategy_file import StrategyFile, describe
from .valuations import Valuation, compile_valuation

BAD_INPUT, INTERRUPTED = 2, 130


def _refuse(message: str) -> NoReturn:
    print(message, file=sys.stderr)
    sys.exit(BAD_INPUT)


def _read_valuation(path: str) -> Valuation:
    try:
        valuation: Valuation = json.loads(Path(path).read_bytes())
        compile_valuation(valuation)
    except (OSError, ValueError, LookupError, TypeError, AttributeError) as error:
        _refuse(f"{path} is no valuation in plain JSON ({describe(error)}). `candor bidder` reads more, and says more.")
    return valuation


def _afresh_each_series(strategy: StrategyFile) -> Strategy:
    is_fresh = True

    def bid(seat: Seat) -> Answer:
        nonlocal is_fresh
        if not (is_fresh or seat.history):
            strategy.load()
        is_fresh = False
        return strategy.bid(seat)

    return bid


def _show(outcome: Outcome) -> None:
    gain = f"Won {outcome.bundle}" if outcome.chosen is None else f"Saw {outcome.chosen} chosen"
    print(f"{gain} and paid {outcome.payment:g}", flush=True)
    if outcome.receipt:
        print(f"\n{outcome.receipt}", flush=True)


def _arguments(needs_strategy: bool) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="python -m candor_bidder" if needs_strategy else None,
        description="A Candor bidder. It reads its token from CANDOR_TOKEN.",
    )
    parser.add_argument("url", nargs="?", default=os.environ.get("CANDOR_URL"), help="such as ws://localhost:8765")
    parser.add_argument("--name", default=os.environ.get("CANDOR_NAME"), help="the name to bid under")
    if needs_strategy:
        parser.add_argument("--strategy", metavar="FILE", required=True, help="a Python file that defines bid(seat)")
    parser.add_argument("--valuation", metavar="FILE", help="your true valuation in JSON, where none is dealt")
    parser.add_argument("--retry", metavar="SECONDS", type=float, default=300, help="how long to try to connect")
    arguments = parser.parse_args()
    if not arguments.url:
        parser.error("give the auctioneer's URL, or set CANDOR_URL")
    return arguments


def main(bid: Optional[Strategy] = None, valuation: Optional[Valuation] = None) -> None:
    """Bids as the command line says, with `bid` or else the file of --strategy, and exits if that fails."""
    arguments = _arguments(needs_strategy=bid is None)
    if arguments.valuation:
        valuation = _read_valuation(arguments.valuation)
    strategy = StrategyFile(sys.argv[0] if bid else arguments.strategy)
    name = "python"
    if bid is None:
        try:
            strategy.load()
        except Exception as error:
            _refuse(f"Cannot load {strategy.blame(error)}")
        bid, name = _afresh_each_series(strategy), strategy.label("name") or Path(arguments.strategy).stem
    try:
        join(
            arguments.url,
            bid,
            name=arguments.name or name,
            valuation=valuation,
            token=os.environ.get("CANDOR_TOKEN"),
            secret=os.environ.get("CANDOR_SECRET"),
            retry_seconds=arguments.retry,
            on_outcome=_show,
            on_status=lambda sentence: print(sentence, file=sys.stderr),
        )
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)
    except AuctionError as error:
        sys.exit(str(error))
    except Exception as error:
        sys.exit(strategy.blame(error))

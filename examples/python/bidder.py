"""A Candor bidder. Edit bid(), and run: python3 bidder.py ws://localhost:8765 --name ada"""

import sys
from pathlib import Path

# Not needed after: pip install ./clients/python
sys.path.append(str(Path(__file__).parent / "../../clients/python"))
from candor_bidder import Answer, Seat, Valuation, main  # noqa: E402

# Your true valuation, for the items of examples/spectrum.json. A tournament deals you another for each match.
valuation: Valuation = {
    "kind": "uniform",
    "capacity": 2,
    "weights": {"north-700": 50, "west-700": 46, "capital-700": 95, "north-3500": 32, "capital-3500": 80},
}


def bid(seat: Seat) -> Answer:
    return lambda bundle: seat.value(bundle)


if __name__ == "__main__":
    main(bid, valuation)

# Copy this file, change bid(), and enter it:
#   candor tournament examples/tournament/tournament.yaml --entrant my_strategy.py
from candor_bidder import Answer, Seat

description = "Halves its bids where winners pay what they bid, and is truthful elsewhere."


# Called once a match. Also on offer: seat.items, seat.bidders, seat.random() and seat.history.
def bid(seat: Seat) -> Answer:
    factor = 0.5 if seat.mechanism == "greedy-first-price" else 1

    # The auctioneer asks this about many bundles, each a list of item names. Answer with a number from 0 up.
    return lambda bundle: factor * seat.value(bundle)

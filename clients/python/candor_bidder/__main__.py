"""python -m candor_bidder URL --strategy FILE"""

from .command import main

main()

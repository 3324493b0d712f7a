"""Holds one strategy file for the `candor` command: a line of JSON in, a line out. It needs nothing installed."""

import base64
import json
import os
import signal
import sys
from queue import SimpleQueue
from threading import Thread
from typing import Optional

from .answerer import Answerer
from .strategy_file import StrategyFile, describe


def _read_requests(descriptor: int, requests: "SimpleQueue[bytes]") -> None:
    """On a thread of its own, so that even a strategy in an endless loop ends when `candor` does."""
    for line in open(descriptor, "rb"):
        requests.put(line)
    if os.name == "posix":
        os.killpg(os.getpid(), signal.SIGKILL)
    os._exit(0)


def serve(path: str) -> None:
    requests: "SimpleQueue[bytes]" = SimpleQueue()
    Thread(target=_read_requests, args=(os.dup(0), requests), daemon=True).start()
    replies = open(os.dup(1), "w")
    # What the strategy reads or prints must not touch the conversation.
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)

    strategy = StrategyFile(path)
    answerer: Optional[Answerer] = None
    while True:
        request = json.loads(requests.get())
        reply: dict[str, object] = {}
        try:
            if "load" in request:
                strategy.load()
                reply = {field: strategy.label(field) for field in ("name", "description")}
                reply["helpers"] = [file for file in strategy.helpers().values() if file and os.path.isfile(file)]
            elif "deal" in request:
                answerer = Answerer(strategy.bid, request["deal"])
            elif answerer:
                request["query"]["masks"] = base64.b64decode(request["query"]["masks"])
                reply = {"answers": base64.b64encode(answerer.answer(request["query"])).decode()}
        except (Exception, SystemExit) as error:
            reply = {"error": describe(error), "line": strategy.line_of(error)}
        print(json.dumps({key: value for key, value in reply.items() if value is not None}), file=replies, flush=True)


if __name__ == "__main__":
    serve(sys.argv[1])

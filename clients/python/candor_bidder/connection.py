"""Keeps a bidder connected until the auctioneer says that it is over."""

import asyncio
import inspect
import ipaddress
import random
import signal
import ssl
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager, suppress
from typing import Optional, Protocol, Union
from urllib.parse import urlsplit

import msgpack
import websockets
from websockets.exceptions import InvalidURI, WebSocketException

from .matches import AuctionError, Matches, Message

# Heartbeats come every 3 seconds, so a longer silence means a dead link.
SILENT_SECONDS = 15
GOODBYE_SECONDS = 2
FIRST_PAUSE, LONGEST_PAUSE = 0.05, 2.0
# Like the 500s, these are a proxy's ways to say "later".
PASSING_STATUSES = (408, 425, 429)
LINK_FAULTS = (OSError, EOFError, asyncio.TimeoutError, WebSocketException)


class Socket(Protocol):
    """What the clients of all versions of websockets have in common."""

    async def recv(self) -> Union[str, bytes]: ...
    async def send(self, message: bytes) -> None: ...
    async def close(self) -> None: ...


class LinkLost(Exception):
    """Its cause is the fault. Unwrapped, that could not be told from an OSError of the strategy's."""


@contextmanager
def _on_the_link() -> Iterator[None]:
    try:
        yield
    except LINK_FAULTS as fault:
        raise LinkLost(str(fault) or "the auctioneer fell silent") from fault


def _is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


async def _connect(url: str) -> Socket:
    connect = getattr(websockets, "connect")
    # No pings: their deadline would pass while the strategy computes.
    options = {"max_size": 2**27, "ping_interval": None, "compression": None, "close_timeout": 1}
    # From version 15 on, websockets would send even loopback through http_proxy.
    if _is_loopback(urlsplit(url).hostname or "") and "proxy" in inspect.signature(connect).parameters:
        options["proxy"] = None
    socket: Socket = await connect(url, **options)
    return socket


def _is_lasting(fault: Optional[BaseException]) -> bool:
    """Whether trying again cannot mend it."""
    status = getattr(getattr(fault, "response", fault), "status_code", 500)
    is_tls_refusal = isinstance(fault, ssl.SSLError) and not isinstance(fault, ssl.SSLEOFError)
    return is_tls_refusal or isinstance(fault, InvalidURI) or (status < 500 and status not in PASSING_STATUSES)


def _is_in_event_loop() -> bool:
    with suppress(RuntimeError):
        return asyncio.get_running_loop().is_running()
    return False


def _decoded(frame: Union[str, bytes]) -> Message:
    with suppress(TypeError, ValueError):
        message: Message = msgpack.unpackb(frame)
        if isinstance(message, dict) and "type" in message:
            return message
    raise AuctionError("The server does not speak Candor's protocol.")


class Client:
    def __init__(self, url: str, hello: dict[str, object], matches: Matches, say: Callable[[str], None]) -> None:
        self._url, self._hello, self._matches, self._say = url, hello, matches, say
        self._was_admitted = False
        self._lost_at: Optional[float] = None
        self._is_computing = self._is_interrupted = False
        self._cancel: Callable[[], object] = lambda: None

    def run(self, retry_seconds: float) -> None:
        """On Ctrl-C it leaves the auction, and then raises KeyboardInterrupt."""
        if not _is_in_event_loop():
            return self._run_here(retry_seconds)
        # A notebook's cell runs within an event loop, and a thread can have only one.
        thread = ThreadPoolExecutor(1)
        running = thread.submit(self._run_here, retry_seconds)
        thread.shutdown(wait=False)
        try:
            running.result()
        except KeyboardInterrupt:
            self._is_interrupted = True
            self._cancel()
            wait([running], GOODBYE_SECONDS)
            raise

    def _run_here(self, retry_seconds: float) -> None:
        try:
            asyncio.run(self._run(retry_seconds))
        except asyncio.CancelledError:
            raise KeyboardInterrupt from None

    async def _run(self, retry_seconds: float) -> None:
        with self._interruptible():
            pause = FIRST_PAUSE
            while True:
                try:
                    return await self._visit()
                except LinkLost as loss:
                    is_news = self._lost_at is None
                    self._lost_at = self._lost_at or time.monotonic()
                    # An address that has admitted us is the right one, whatever a proxy says of it meanwhile.
                    is_hopeless = _is_lasting(loss.__cause__) and (not self._was_admitted or self._matches.is_settled)
                    if is_hopeless or time.monotonic() - self._lost_at >= retry_seconds:
                        if self._matches.is_settled:
                            return
                        raise AuctionError(f"Cannot reach the auctioneer at {self._url}: {loss}") from loss
                    if is_news:
                        self._say(f"No connection to {self._url} ({loss}). Trying again.")
                    pause = FIRST_PAUSE if is_news else min(2 * pause, LONGEST_PAUSE)
                # The jitter keeps a room full of bidders from coming back in step.
                await asyncio.sleep(pause * random.SystemRandom().uniform(0.5, 1))

    @contextmanager
    def _interruptible(self) -> Iterator[None]:
        """Ctrl-C stops a strategy where it is, but the event loop only where it waits, so that it can say goodbye."""
        task, loop = asyncio.current_task(), asyncio.get_running_loop()
        self._cancel = lambda: task and loop.call_soon_threadsafe(task.cancel)

        def interrupt(*_: object) -> None:
            self._is_interrupted = True
            if self._is_computing:
                raise asyncio.CancelledError
            self._cancel()

        if threading.current_thread() is not threading.main_thread():
            yield
            return
        before = signal.signal(signal.SIGINT, interrupt)
        try:
            yield
        finally:
            signal.signal(signal.SIGINT, before)

    async def _visit(self) -> None:
        with _on_the_link():
            socket = await _connect(self._url)
        try:
            await self._converse(socket)
        except LinkLost:
            raise
        except BaseException:
            # The auctioneer is not told the error, which may speak of the valuation.
            with suppress(*LINK_FAULTS):
                await socket.send(msgpack.packb({"type": "leave"}))
            raise
        finally:
            with suppress(*LINK_FAULTS):
                await socket.close()

    async def _converse(self, socket: Socket) -> None:
        reply: Optional[dict[str, object]] = {**self._hello, "pledge": self._matches.witness.pledge}
        while True:
            if reply:
                # If the auctioneer has hung up, its last message says why, and is still to be read.
                with suppress(*LINK_FAULTS):
                    await socket.send(msgpack.packb(reply))
            with _on_the_link():
                frame = await asyncio.wait_for(socket.recv(), SILENT_SECONDS)
            message = _decoded(frame)
            if message["type"] == "end":
                return
            try:
                self._is_computing = True
                # Before Python 3.12, wait_for swallows a cancellation that comes together with its result.
                if self._is_interrupted:
                    raise asyncio.CancelledError
                reply = self._reply_to(message)
            finally:
                self._is_computing = False

    def _reply_to(self, message: Message) -> Optional[dict[str, object]]:
        kind = message["type"]
        if kind == "ask":
            return {"type": "answer", "id": message["id"], "values": self._matches.answer(message)}
        if kind == "welcome":
            self._was_admitted, self._lost_at = True, None
            self._matches.witness.is_whole = "items" in message
            due = f" Each answer is due within {message['answerSeconds']:g} s." if "answerSeconds" in message else ""
            self._say(f"Joined as {self._hello['name']!r}.{due}")
        elif kind == "start":
            self._matches.start(message)
            nonce = self._matches.witness.reveal(message.get("pledge"))
            return {"type": "reveal", "nonce": nonce} if nonce else None
        elif kind == "outcome":
            self._matches.finish(message)
        elif kind == "error":
            raise AuctionError(f"The auctioneer says {message['reason']!r} ({message['code']!r}).")
        return None

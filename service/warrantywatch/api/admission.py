"""Back-pressure: bounds the requests, and the bytes of their bodies, that the process holds at once."""

import asyncio

from starlette.datastructures import Headers
from starlette.exceptions import HTTPException
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from warrantywatch.api.problems import problem

MAX_REQUESTS = 1000
MAX_BODY_BYTES = 33 * 2**20  # On routes with no limit of their own.

_OWN_LIMIT = ("/v1/events", "/v1/imports")
_FREE_BYTES = 64 * 1024
_BUDGET_BYTES = 16 * 2**20  # A body takes about ten times its size once it is parsed.
_PACKING = 30  # Events are much alike, so gzip shrinks them up to about this many times.
_WAIT_SECONDS = 20
_GZIP = b"\x1f\x8b"
_BUSY = "the service has all the work it can hold; send this again shortly"


def _share(scope: Scope, size: int, packed: bool) -> int:
    """What a request takes of the budget, once this much of its body has come."""
    if size <= _FREE_BYTES and not packed:
        return 0
    declared = Headers(scope=scope).get("content-length", "")
    if scope["path"] == "/v1/imports":  # A file goes to disk, and is read a piece at a time.
        return _BUDGET_BYTES // 2
    if not declared.isdecimal():
        return _BUDGET_BYTES
    expected = max(int(declared) * _PACKING, _BUDGET_BYTES // 2) if packed else int(declared)
    return min(expected, _BUDGET_BYTES)


class Admission:
    """A large body waits, unread, until there is room. One that waits too long gets 503."""

    def __init__(self, app: ASGIApp, wait_seconds: float = _WAIT_SECONDS) -> None:
        self._app = app
        self._wait_seconds = wait_seconds
        self._requests = 0
        self._held = 0
        self._freed = asyncio.Event()
        # First come, first served, so that small bodies cannot starve a large one.
        self._queue = asyncio.Lock()

    async def _hold(self, share: int) -> None:
        try:
            async with asyncio.timeout(self._wait_seconds), self._queue:
                while self._held + share > _BUDGET_BYTES:
                    self._freed.clear()
                    await self._freed.wait()
                self._held += share
        except TimeoutError:
            raise HTTPException(503, _BUSY) from None

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http" or scope["path"] == "/healthz":
            await self._app(scope, receive, send)
            return
        if self._requests >= MAX_REQUESTS:
            await problem(503, _BUSY)(scope, receive, send)
            return
        size = held = 0
        encoded = any(name == b"content-encoding" for name, _ in scope["headers"])

        async def receive_within_budget() -> Message:
            nonlocal size, held
            message = await receive()
            chunk = message.get("body", b"")
            size += len(chunk)
            if size > MAX_BODY_BYTES and scope["path"] not in _OWN_LIMIT:
                raise HTTPException(
                    413, f"the body is larger than {MAX_BODY_BYTES:,} bytes; send less at once"
                )
            if not held and (share := _share(scope, size, encoded or chunk.startswith(_GZIP))):
                await self._hold(share)
                held = share
            return message

        self._requests += 1
        try:
            await self._app(scope, receive_within_budget, send)
        finally:
            self._requests -= 1
            if held:
                self._held -= held
                self._freed.set()

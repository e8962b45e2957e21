"""Back-pressure: bounds the requests, and the bytes of their bodies, that the process holds at once."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import AsyncExitStack, asynccontextmanager
from functools import partial

from starlette.datastructures import Headers
from starlette.exceptions import HTTPException
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from warrantywatch import memory_use
from warrantywatch.api.problems import problem

MAX_REQUESTS = 1000
MAX_BODY_BYTES = 33 * 2**20  # On routes with no limit of their own.

_EVENTS = "/v1/events"
_OWN_LIMIT = (_EVENTS, "/v1/imports")
_FREE_BYTES = 64 * 1024
_BUDGET_BYTES = 16 * 2**20  # A body takes about ten times its size once it is parsed.
_WAIT_SECONDS = 20
_GZIP = b"\x1f\x8b"
_MAKE_ROOM = "warrantywatch.make_room"
_BUSY = "the service has all the work it can hold; send this again shortly"


def _share(scope: Scope, size: int, packed: bool) -> int:
    """What a request takes of a budget, once this much of its body has come."""
    if scope["path"] == "/v1/imports":  # A file goes to disk, and is read a piece at a time.
        return _BUDGET_BYTES // 2 if packed or size > _FREE_BYTES else 0
    if size <= _FREE_BYTES:
        return 0
    declared = Headers(scope=scope).get("content-length", "")
    return int(declared) if declared.isdecimal() else _BUDGET_BYTES


class _Budget:
    def __init__(self, wait_seconds: float) -> None:
        self._wait_seconds = wait_seconds
        self._held = 0
        self._freed = asyncio.Event()
        # First come, first served, so that small bodies cannot starve a large one.
        self._queue = asyncio.Lock()

    @asynccontextmanager
    async def holding(self, size: int) -> AsyncIterator[None]:
        share = min(size, _BUDGET_BYTES)
        try:
            async with asyncio.timeout(self._wait_seconds), self._queue:
                while self._held + share > _BUDGET_BYTES:
                    self._freed.clear()
                    await self._freed.wait()
                self._held += share
        except TimeoutError:
            raise HTTPException(503, _BUSY) from None
        try:
            yield
        finally:
            self._held -= share
            self._freed.set()


async def make_room(scope: Scope, size: int) -> None:
    """Waits until a compressed body of events may be unpacked to this many bytes."""
    if size > _FREE_BYTES and _MAKE_ROOM in scope:
        await scope[_MAKE_ROOM](size)


def is_packed(headers: Headers, opening: bytes) -> bool:
    return opening.startswith(_GZIP) or headers.get("content-encoding", "identity").lower() != "identity"


class Admission:
    """A large body waits, unread, until there is room. One that waits too long gets 503.

    A compressed body may unpack to a thousand times its size. So it has a budget of its own to be read in,
    and then waits for room by the size that it is found to have.
    """

    def __init__(self, app: ASGIApp, wait_seconds: float = _WAIT_SECONDS) -> None:
        self._app = app
        self._requests = 0
        self._parsed, self._packed = _Budget(wait_seconds), _Budget(wait_seconds)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http" or scope["path"] == "/healthz":
            await self._app(scope, receive, send)
            return
        if self._requests >= MAX_REQUESTS:
            await problem(503, _BUSY)(scope, receive, send)
            return
        size, opening, held = 0, b"", dict[_Budget, int]()

        async def hold(budget: _Budget, share: int) -> None:
            if budget not in held:
                await shares.enter_async_context(budget.holding(share))
                held[budget] = share

        async def receive_within_budget() -> Message:
            nonlocal size, opening
            message = await receive()
            chunk = message.get("body", b"")
            size, opening = size + len(chunk), (opening + chunk[:2])[:2]
            if size > MAX_BODY_BYTES and scope["path"] not in _OWN_LIMIT:
                raise HTTPException(
                    413, f"the body is larger than {MAX_BODY_BYTES:,} bytes; send less at once"
                )
            if size and not held:
                packed = is_packed(Headers(scope=scope), opening)
                if share := _share(scope, size, packed):
                    await hold(self._packed if packed and scope["path"] == _EVENTS else self._parsed, share)
            return message

        scope[_MAKE_ROOM] = partial(hold, self._parsed)
        self._requests += 1
        try:
            async with AsyncExitStack() as shares:
                await self._app(scope, receive_within_budget, send)
        finally:
            self._requests -= 1
            if held.get(self._parsed, 0) > _BUDGET_BYTES // 4:
                asyncio.get_running_loop().run_in_executor(None, memory_use.give_back)

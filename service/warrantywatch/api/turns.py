"""Runs each request in its lane, and stops a read whose client has gone."""

import asyncio
import logging
from contextlib import suppress

from starlette.exceptions import HTTPException
from starlette.responses import Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from warrantywatch import memory_use
from warrantywatch.access import policy
from warrantywatch.api.lanes import ClientGone, Lanes, NoSeat, Ticket
from warrantywatch.api.problems import as_problem
from warrantywatch.domain import pacing
from warrantywatch.domain.errors import UnavailableError

log = logging.getLogger(__name__)

_CLIENT_CLOSED = 499  # As nginx logs it. Nobody receives it.
_TRIM_CPU_SECONDS = 0.5  # Work of this length frees enough memory to be worth giving back.


def _is_read(method: str, path: str) -> bool:
    """Whether it may wait, be stopped and be run again. Monitoring may not, nor may a step of signing in."""
    needed = policy.needed_scope(method, path)
    if needed is None or path == "/metrics":
        return False
    return method in policy.SAFE_METHODS or needed == policy.Scope.READ


class _Client:
    """Keeps a read's body for each run of it, and then listens for the end of the connection."""

    def __init__(self, receive: Receive, ticket: Ticket, has_body: bool) -> None:
        self._receive = receive
        self._turn = ticket
        self._body: list[Message] = []
        self._listener: asyncio.Task[None] | None = None
        self.left: asyncio.Future[None] = asyncio.get_running_loop().create_future()
        if not has_body:
            self._keep({"type": "http.request"})

    def _keep(self, message: Message) -> None:
        self._body.append(message)
        if message["type"] == "http.request" and not message.get("more_body"):
            self._listener = asyncio.create_task(self._listen())

    async def _listen(self) -> None:
        with suppress(HTTPException):  # A GET came with a body that is too large.
            while (await self._receive())["type"] != "http.disconnect":
                pass
            self._turn.gone = True
            self.left.set_result(None)

    def from_the_start(self) -> Receive:
        read = 0

        async def receive() -> Message:
            nonlocal read
            if read == len(self._body):
                if self._listener:
                    await asyncio.shield(self.left)
                    return {"type": "http.disconnect"}
                self._keep(await self._receive())
            read += 1
            return self._body[read - 1]

        return receive

    def close(self) -> None:
        self._turn.gone = True  # A thread outlives its request if the server cancels that.
        if self._listener:
            self._listener.cancel()


class TakeTurns:
    """It stands inside the access check and the audit trail, which must see each request once."""

    def __init__(self, app: ASGIApp, lanes: Lanes) -> None:
        self._app = app
        self._lanes = lanes

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self._app(scope, receive, send)
            return
        ticket = Ticket(self._lanes)
        try:
            if _is_read(scope["method"], scope["path"]):
                await self._read(ticket, scope, receive, send)
            else:
                await self._app(scope, receive, send)
        finally:
            self._lanes.leave(ticket)
            if ticket.cpu_seconds > _TRIM_CPU_SECONDS:
                asyncio.get_running_loop().run_in_executor(None, memory_use.give_back)

    async def _read(self, ticket: Ticket, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_unseated(message: Message) -> None:
            if message["type"] == "http.response.start":
                ticket.commit()
                if ticket.lane:  # The work is done, and the client may take its time.
                    self._lanes.leave(ticket)
            await send(message)

        client = _Client(receive, ticket, scope["method"] not in policy.SAFE_METHODS)
        try:
            with pacing.paced(ticket):
                while not await self._run(scope, client.from_the_start(), send_unseated):
                    seated = asyncio.wrap_future(ticket.wait_for_seat())
                    await asyncio.wait((seated, client.left), return_when=asyncio.FIRST_COMPLETED)
                    if ticket.gone:
                        raise ClientGone
        except ClientGone:
            log.info("stopped a request whose client had gone", extra={"cpu_seconds": ticket.cpu_seconds})
            await Response(status_code=_CLIENT_CLOSED)(scope, receive, send)
        except UnavailableError as error:
            await as_problem(error)(scope, receive, send_unseated)
        finally:
            client.close()

    async def _run(self, scope: Scope, receive: Receive, send: Send) -> bool:
        """False if it was unwound for want of a seat."""
        unrouted = dict(scope)
        try:
            await self._app(scope, receive, send)
        except NoSeat:
            scope.clear()
            scope.update(unrouted)
            return False
        return True

"""What answers on the service's port while it waits for its database at the start."""

import socket
import threading
from collections.abc import Iterator
from contextlib import contextmanager

import uvicorn
from starlette.responses import JSONResponse
from starlette.types import Receive, Scope, Send

from warrantywatch.api.problems import problem
from warrantywatch.api.system import Alive


async def _answer(scope: Scope, receive: Receive, send: Send) -> None:
    # No key can be checked yet, so nobody is told the reason, which may hold an address.
    response = (
        JSONResponse(Alive().model_dump())
        if scope["path"] == "/healthz"
        else problem(503, "database: not reached since the service started; its log says why")
    )
    await response(scope, receive, send)


@contextmanager
def turning_away(listener: socket.socket) -> Iterator[None]:
    """Answers 503 to all but `/healthz`, and leaves the listener open afterwards."""
    server = uvicorn.Server(
        uvicorn.Config(
            _answer,
            log_config=None,
            access_log=False,
            server_header=False,
            ws="none",
            lifespan="off",
            timeout_graceful_shutdown=1,
        )
    )
    thread = threading.Thread(target=server.run, args=([listener.dup()],), daemon=True)
    thread.start()
    try:
        yield
    finally:
        server.should_exit = True
        thread.join()

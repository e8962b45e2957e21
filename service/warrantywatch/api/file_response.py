"""A download that is made whole in a temporary file, and then sent at the client's pace.

So a fault while it is made is an ordinary problem document, a transfer that breaks off falls short of its
Content-Length, and a slow client holds neither a database snapshot nor a thread.
"""

import asyncio
import os
from collections.abc import Callable, Iterator, Mapping
from typing import IO

from fastapi import Response
from starlette.concurrency import run_in_threadpool
from starlette.types import Receive, Scope, Send

from warrantywatch.tables.spool import spool_file

_CHUNK_BYTES = 256 * 1024


class SpooledResponse(Response):
    def __init__(
        self, write: Callable[[IO[bytes]], None], media_type: str, headers: Mapping[str, str]
    ) -> None:
        """`write` fills the file, and leaves it at the start of the content."""
        self._file = spool_file(self)
        write(self._file)
        self._start = self._file.tell()
        self._size = self._file.seek(0, os.SEEK_END) - self._start
        self.status_code, self.media_type, self.background = 200, media_type, None
        self.init_headers({**headers, "Content-Length": str(self._size)})

    def chunks(self) -> Iterator[bytes]:
        self._file.seek(self._start)
        return iter(lambda: self._file.read(_CHUNK_BYTES), b"")

    @property
    def body(self) -> bytes:  # type: ignore[override]
        """All of it at once, which a large download is too large for."""
        return b"".join(self.chunks())

    def init_headers(self, headers: Mapping[str, str] | None = None) -> None:
        self.raw_headers = Response(None, 200, headers, self.media_type).raw_headers

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        with self._file:
            await send(
                {"type": "http.response.start", "status": self.status_code, "headers": self.raw_headers}
            )
            if self._size <= _CHUNK_BYTES:
                await send({"type": "http.response.body", "body": self.body})
                return
            chunks, left = self.chunks(), asyncio.create_task(_disconnect(receive))
            try:
                while not left.done() and (chunk := await run_in_threadpool(next, chunks, b"")):
                    await send({"type": "http.response.body", "body": chunk, "more_body": True})
                if not left.done():
                    await send({"type": "http.response.body"})
            finally:
                left.cancel()


async def _disconnect(receive: Receive) -> None:
    while (await receive())["type"] != "http.disconnect":
        pass

"""A lean HTTP client on loopback, so that the measurement is of the server."""

import asyncio
import re
import time
from collections.abc import Iterable

_HEAD = b"POST /v1/events HTTP/1.1\r\nHost: 127.0.0.1\r\n"
_HEAD += b"Content-Type: application/json\r\nContent-Length: %d\r\n\r\n"


async def _client(port: int, bodies: Iterable[bytes], pause: float, latencies: list[float]) -> None:
    reader, writer = await asyncio.open_connection("127.0.0.1", port)
    for body in bodies:
        began = time.perf_counter()
        writer.write(_HEAD % len(body) + body)
        head = await reader.readuntil(b"\r\n\r\n")
        answer = await reader.readexactly(int(re.search(rb"content-length: (\d+)", head)[1]))
        assert head.startswith(b"HTTP/1.1 200"), answer
        latencies.append(time.perf_counter() - began)
        if pause:
            await asyncio.sleep(pause)
    writer.close()


def post(port: int, bodies: Iterable[bytes], clients: int = 1, pause: float = 0) -> tuple[float, list[float]]:
    """The seconds that all the requests took, and those of each."""
    queue, latencies = iter(bodies), []

    async def run() -> None:
        await asyncio.gather(*(_client(port, queue, pause, latencies) for _ in range(clients)))

    began = time.perf_counter()
    asyncio.run(run())
    return time.perf_counter() - began, latencies

"""Quick reads and ingest beside eight slow readers."""

import asyncio
import itertools
import json
import re
import time
from collections import Counter
from collections.abc import Iterator
from datetime import UTC, datetime, timedelta

import numpy as np

from benchmarks.speed.rig import PENDING, Rig, Row, query
from benchmarks.speed.workload import batched, fill, fleet_events
from harness.machine import wait_until

_QUICK = ("/v1/products/small/periods", "/v1/alerts", "/v1/products/small", "/v1/products/small/forecast")
# Each is asked for another day each time, so that no answer is remembered.
_SLOW = (
    "/v1/products/fleet/backtest?to={day}",
    "/v1/products/small/backtest?to={day}",
    "/v1/products/fleet/forecast?as_of={day}",
    "/v1/products/small/forecast?as_of={day}",
    "/v1/products/fleet/cohorts?as_of={day}",
    "/v1/products/fleet/claims?format=csv&claimed_to={day}",
    "/v1/products/fleet/units?format=csv&sold_to={day}",
    "/products/fleet/nevada?as_of={day}",
)
_READS_A_SECOND, _POSTS_A_SECOND, _EVENTS_A_POST = 25, 15, 20
_IDLE_SECONDS, _LOADED_SECONDS = 6, 20


class _Client:
    """A lean one, on one connection."""

    def __init__(self, port: int) -> None:
        self._port = port

    async def __aenter__(self) -> "_Client":
        self._reader, self._writer = await asyncio.open_connection("127.0.0.1", self._port)
        return self

    async def __aexit__(self, *_: object) -> None:
        self._writer.close()

    async def ask(self, path: str, body: bytes = b"") -> None:
        head = f"{'POST' if body else 'GET'} {path} HTTP/1.1\r\nHost: 127.0.0.1\r\n"
        self._writer.write(f"{head}Content-Length: {len(body)}\r\n\r\n".encode() + body)
        answer = await self._reader.readuntil(b"\r\n\r\n")
        assert answer.startswith(b"HTTP/1.1 200"), (path, answer)
        left = int(re.search(rb"content-length: (\d+)", answer)[1])
        while left:
            left -= len(await self._reader.readexactly(min(left, 2**16)))


async def _steadily(
    port: int, requests: Iterator[tuple[str, bytes]], rate: int, seconds: float
) -> list[float]:
    """A request that waits for the one before is timed from when it was due, so a stall counts fully."""
    times, start = [], time.perf_counter()
    async with _Client(port) as client:
        for number, request in enumerate(itertools.islice(requests, int(rate * seconds))):
            due = start + number / rate
            late = time.perf_counter() > due
            await asyncio.sleep(max(due - time.perf_counter(), 0))
            began = due if late else time.perf_counter()
            await client.ask(*request)
            times.append(time.perf_counter() - began)
    return times


async def _slowly(port: int, number: int, answered: Counter[str]) -> None:
    today, path = datetime.now(UTC).date(), _SLOW[number]
    async with _Client(port) as client:
        for back in itertools.count(1 + number, len(_SLOW)):
            await client.ask(path.format(day=today - timedelta(back % 365)))
            answered[path] += 1


def measure(port: int, product: str = "feed") -> tuple[np.ndarray, np.ndarray, Counter[str]]:
    """The 95th percentiles of reads and of posts, in milliseconds, loaded and idle; and the slow answers."""
    reads = ((path, b"") for path in itertools.cycle(_QUICK))
    batches = batched(fleet_events(product, 20_000), _EVENTS_A_POST)
    posts = iter([("/v1/events", json.dumps(batch).encode()) for batch in batches])
    answered: Counter[str] = Counter()

    async def quick(seconds: float) -> list[list[float]]:
        return await asyncio.gather(
            _steadily(port, reads, _READS_A_SECOND, seconds), _steadily(port, posts, _POSTS_A_SECOND, seconds)
        )

    async def run() -> tuple[list[list[float]], list[list[float]]]:
        await quick(1)
        before = await quick(_IDLE_SECONDS)
        slow = [asyncio.create_task(_slowly(port, number, answered)) for number in range(len(_SLOW))]
        loaded = await quick(_LOADED_SECONDS)
        for reader in slow:
            assert not reader.done(), reader.exception()
            reader.cancel()
        await asyncio.sleep(1)  # Their work stops once they have gone.
        return loaded, [one + other for one, other in zip(before, await quick(_IDLE_SECONDS), strict=True)]

    loaded, idle = (
        np.array([np.percentile(times, 95) * 1000 for times in side]) for side in asyncio.run(run())
    )
    return loaded, idle, answered


def fairness(rig: Rig) -> Iterator[Row]:
    url = rig.new_database()
    fill(url, fleet_events("fleet", rig.size(200_000)))
    fill(url, fleet_events("small", 5000))
    with rig.service(url) as service:
        wait_until(lambda: not query(url, PENDING), 120)
        loaded, idle, answered = measure(service.port)
    for work, ours, baseline in zip(("quick reads", "ingest"), loaded, idle, strict=True):
        yield Row(f"p95 of {work} beside eight slow readers", ours, baseline, "ms", at_most=5)
    print(f"Meanwhile {len(answered)} of the slow readers got {answered.total()} answers.")

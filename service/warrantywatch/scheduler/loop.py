"""Recomputes products that have changed, and all of them at each new day.

Large products have a worker of their own, so that none of them delays the alerts of the rest.
"""

import asyncio
import contextlib
import logging
import time
import uuid
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import TypeVar

from prometheus_client import CollectorRegistry, Counter, Histogram

from warrantywatch import __version__
from warrantywatch.domain.errors import UnavailableError
from warrantywatch.health import Health
from warrantywatch.memory_use import Allowance
from warrantywatch.scheduler import recompute
from warrantywatch.scheduler.family_limits import PacedFamilyCheck
from warrantywatch.scheduler.sharing import Share
from warrantywatch.scheduler.worker import ComputeError, Worker
from warrantywatch.settings import Settings
from warrantywatch.store import schedule, schedulers
from warrantywatch.store.database import Connection, Database
from warrantywatch.store.schedule import Due

log = logging.getLogger(__name__)
T = TypeVar("T")

_POLL_SECONDS = 0.2
_LONGEST_DEBOUNCES = 4  # A product that never falls quiet is recomputed after this many debounce times.
_RETRY_AFTER = timedelta(minutes=1)
_LARGE = 100_000  # As `Due.size`. From here a product's first recompute takes seconds.
_SLOW_SECONDS = 10  # A product that has once taken this long counts as large, whatever its size.
_ALIVE_SECONDS = 6  # How long a replica's products wait for it after its last sign of life.
_SIGNS_OF_LIFE = 3  # In that time.


@dataclass
class _Sighting:
    first: float
    last_change: float
    data_version: int


class Debouncer:
    """Picks the next product: changed ones before the new day's round, and the longest waiting first."""

    def __init__(self, quiet_seconds: float) -> None:
        self._quiet = quiet_seconds
        self._seen: dict[str, _Sighting] = {}

    def pick(self, due: Sequence[Due], now: float) -> Due | None:
        self._seen = {
            item.product: self._seen.get(item.product, _Sighting(now, now, item.data_version)) for item in due
        }
        ready = []
        for item in due:
            seen = self._seen[item.product]
            if seen.data_version != item.data_version:
                seen.data_version, seen.last_change = item.data_version, now
            settled = now >= min(
                seen.last_change + self._quiet, seen.first + self._quiet * _LONGEST_DEBOUNCES
            )
            if settled or not item.changed:
                ready.append(item)
        if not ready:
            return None
        # The new day's round gives way for a minute at most, so a busy service still gets through it.
        chosen = min(ready, key=lambda item: self._seen[item.product].first + (0 if item.changed else 60))
        del self._seen[chosen.product]
        return chosen


@dataclass
class _Lane:
    worker: Worker
    debouncer: Debouncer
    job: asyncio.Task[None] | None = None
    product: str | None = None  # The job's.


class Scheduler:
    def __init__(
        self,
        settings: Settings,
        database: Database,
        clock: Callable[[], datetime],
        registry: CollectorRegistry,
        health: Health,
    ) -> None:
        self._database = database
        self._clock = clock
        self._health = health
        self._lease = timedelta(seconds=settings.lease_seconds)
        self._owner = uuid.uuid4().hex
        url, share = settings.database_url.get_secret_value(), settings.memory.worker(2)
        cache_bytes, memory = settings.cache_bytes(share), Allowance.of(share, settings.memory.limit)
        self._usual, self._large = (
            _Lane(Worker(url, cache_bytes, memory), Debouncer(settings.recompute_debounce_seconds))
            for _ in range(2)
        )
        self._large_products: set[str] = set()
        self._share = Share(self._owner, settings.lease_seconds)
        self._alive = timedelta(seconds=min(_ALIVE_SECONDS, settings.lease_seconds))
        self._reported: float | None = None
        self._families = PacedFamilyCheck()
        self._families_owed = True  # The last process may have ended before its check.
        self._runs = Counter(
            "warranty_recomputes", "Recomputes by this process.", ("result",), registry=registry
        )
        self._seconds = Histogram(
            "warranty_recompute_seconds", "Time taken by a recompute.", registry=registry
        )
        for result in ("stored", "outdated", "failed"):
            self._runs.labels(result)
        health.report("scheduler", "starting")

    async def run(self, stop: asyncio.Event) -> None:
        loop = asyncio.create_task(self._loop())
        stopping = asyncio.create_task(stop.wait())
        try:
            await asyncio.wait([loop, stopping], return_when=asyncio.FIRST_COMPLETED)
        finally:
            stopping.cancel()
            lanes = (self._usual, self._large)
            tasks = [loop, *(lane.job for lane in lanes if lane.job)]
            for task in tasks:
                task.cancel()
            try:
                await asyncio.gather(*tasks, return_exceptions=True)
                if not loop.cancelled():
                    loop.result()
            finally:
                await asyncio.gather(*(lane.worker.stop() for lane in lanes))
                await self._leave()

    async def _write(self, work: Callable[[Connection], T]) -> T:
        return await asyncio.to_thread(self._database.transact, work)

    def _due(self) -> list[Due]:
        with self._database.read() as connection:
            return schedule.due(connection, self._owner, self._clock())

    def _smallest_size(self) -> int:
        with self._database.read() as connection:
            return schedule.smallest_size(connection)

    async def _report(self) -> None:
        """Tells the other replicas that this one is alive, and learns which of them are."""
        pause = self._alive.total_seconds() / _SIGNS_OF_LIFE
        if self._database.is_sqlite or (self._reported and time.monotonic() < self._reported + pause):
            return
        now = self._clock()
        self._share.among(
            await self._write(
                lambda connection: schedulers.report(connection, self._owner, now, now + self._alive)
            )
        )
        self._reported = time.monotonic()

    async def _leave(self) -> None:
        """Hands over its products at once, unless the database is out of reach."""
        if self._reported and time.monotonic() < self._reported + self._alive.total_seconds():
            with contextlib.suppress(UnavailableError):
                await self._write(lambda connection: schedulers.leave(connection, self._owner))

    async def _loop(self) -> None:
        all_large = await asyncio.to_thread(self._smallest_size) >= _LARGE
        await (
            self._large if all_large else self._usual
        ).worker.start()  # The other starts when it is needed.
        await self._write(
            lambda connection: schedule.expire_other_releases(connection, __version__, self._clock())
        )
        due: list[Due] = []
        next_look = 0.0
        while True:
            try:
                await self._report()
                # The list of a day's round is as long as the products are many, so it serves several of them.
                if time.monotonic() >= next_look:
                    next_look = time.monotonic() + _POLL_SECONDS
                    due = await asyncio.to_thread(self._due)
                due = self._dispatch(due)
                if self._families_owed and self._families.is_rested:
                    await self._check_families()
                self._health.report("scheduler", None)
                await self._wait(next_look - time.monotonic())
            except UnavailableError as error:
                self._health.report("scheduler", str(error))
                await asyncio.sleep(1)

    def _dispatch(self, due: Sequence[Due]) -> list[Due]:
        """Gives each idle worker a product, and returns those that are left."""
        lanes, now = (self._usual, self._large), time.monotonic()
        self._large_products.update(item.product for item in due if item.size >= _LARGE)
        busy = {lane.product for lane in lanes}
        own, neglected = self._share.split([item for item in due if item.product not in busy], now)
        for lane in lanes:
            fitting, others = (
                [item for item in items if (item.product in self._large_products) == (lane is self._large)]
                for items in (own, neglected)
            )
            # The keeper works through its list from the front.
            if not lane.job and (chosen := lane.debouncer.pick(fitting, now) or (others and others[-1])):
                lane.job, lane.product = (
                    asyncio.create_task(self._recompute(lane.worker, chosen)),
                    chosen.product,
                )
        return [item for item in due if item.product not in (self._usual.product, self._large.product)]

    async def _wait(self, seconds: float) -> None:
        """Until a job ends, whose error it raises."""
        if not (jobs := {lane.job: lane for lane in (self._usual, self._large) if lane.job}):
            await asyncio.sleep(seconds)
            return
        done, _ = await asyncio.wait(jobs, timeout=max(seconds, 0), return_when=asyncio.FIRST_COMPLETED)
        for job in done:
            jobs[job].job = jobs[job].product = None
            job.result()

    async def _check_families(self) -> None:
        self._families_owed = False
        try:
            await self._write(lambda connection: self._families(connection, self._clock()))
        except UnavailableError:
            self._families_owed = True
            raise
        except Exception:
            log.exception("the families' limits could not be checked")

    async def _recompute(self, worker: Worker, due: Due) -> None:
        product, now = due.product, self._clock()
        if not await self._write(
            lambda connection: schedule.take_lease(connection, product, self._owner, now, now + self._lease)
        ):
            return
        try:
            with self._seconds.time():
                computed = await self._compute(worker, product, now)
                check = self._families if self._families.is_rested else None
                stored = await self._write(
                    lambda connection: recompute.store(connection, computed, self._clock(), check)
                )
                self._families_owed |= check is None
            self._runs.labels("stored" if stored else "outdated").inc()
        except UnavailableError:
            raise
        except Exception as error:
            self._runs.labels("failed").inc()
            log.exception("recompute failed", extra={"product": product})
            reason = (
                str(error).strip().splitlines()[-1]
                if isinstance(error, ComputeError)
                else type(error).__name__
            )
            retry_at = self._clock() + _RETRY_AFTER
            await self._write(
                lambda connection: schedule.failed(
                    connection, product, due.data_version, reason[:500], retry_at
                )
            )
        finally:
            await self._write(lambda connection: schedule.release(connection, product, self._owner))

    async def _compute(self, worker: Worker, product: str, now: datetime) -> recompute.Computed:
        await worker.start()
        began = time.monotonic()
        try:
            return await worker.compute(product, now)
        finally:
            if time.monotonic() - began >= _SLOW_SECONDS:
                self._large_products.add(product)

"""Builds the services from the settings, and the served application from the services."""

import asyncio
import contextlib
import logging
from collections.abc import AsyncIterator, Awaitable, Callable, Collection
from datetime import UTC, datetime
from functools import partial
from typing import TYPE_CHECKING, Literal, get_args

from prometheus_client import CollectorRegistry, ProcessCollector

from warrantywatch.alerts import courier
from warrantywatch.health import Health
from warrantywatch.ingest.queue import WriteQueue
from warrantywatch.ingest.writer import Ingestor
from warrantywatch.monitor.analyst import Analyst
from warrantywatch.monitor.cache import cache_of
from warrantywatch.reports.metrics import StoredFigures
from warrantywatch.scheduler.loop import Scheduler
from warrantywatch.scheduler.retention import Retention
from warrantywatch.services import Clock, Services
from warrantywatch.settings import Settings
from warrantywatch.store.database import Database
from warrantywatch.store.opening import open_database

if TYPE_CHECKING:
    from fastapi import FastAPI

log = logging.getLogger(__name__)

Role = Literal["api", "consumer", "scheduler"]
ROLES: tuple[Role, ...] = get_args(Role)
Job = Callable[[asyncio.Event], Awaitable[None]]

_SHUTDOWN_SECONDS = 15


def _now() -> datetime:
    return datetime.now(UTC)


def build_services(settings: Settings, clock: Clock = _now, database: Database | None = None) -> Services:
    """Opens and migrates the database: the one given, or else that of the settings."""
    database = open_database(settings, database)
    cache_of(database).budget = settings.cache_bytes(settings.memory.service)
    registry = CollectorRegistry()
    ProcessCollector(registry=registry)
    registry.register(StoredFigures(database))
    ingestor = Ingestor(database, clock, registry, settings.max_products)
    return Services(
        settings,
        database,
        clock,
        registry,
        Health(),
        ingestor,
        WriteQueue(ingestor),
        Analyst(database, clock),
    )


def _jobs(services: Services, roles: Collection[Role]) -> dict[str, Job]:
    jobs: dict[str, Job] = {}
    if "scheduler" in roles:
        parts = services.settings, services.database, services.clock, services.registry
        scheduler = Scheduler(*parts, services.health)
        jobs |= {"scheduler": scheduler.run, "delivery": partial(courier.run, *parts)}
        if (retention := Retention(*parts[:3])).removals:
            jobs["retention"] = retention.run
        if any(route.digest or route.report for route in services.settings.channels):
            from warrantywatch.scheduler.mailings import Mailings

            jobs["mailings"] = Mailings(*parts[:3], services.analyst).run
    if "consumer" in roles and services.settings.kafka_bootstrap_servers:
        from warrantywatch.kafka import consumer

        jobs["consumer"] = partial(consumer.run, services)
    return jobs


async def _supervise(name: str, job: Job, stop: asyncio.Event) -> None:
    while not stop.is_set():
        try:
            await job(stop)
            return
        except Exception:
            log.exception("%s failed and will be started again", name)
        with contextlib.suppress(TimeoutError):
            await asyncio.wait_for(stop.wait(), 2)


def create_app(services: Services, roles: Collection[Role] = ROLES) -> "FastAPI":
    """The application, which runs its roles' background work for as long as it is served."""
    # Commands and the Python API serve nothing, and should not wait for the routes and pages to load.
    from warrantywatch.api.app import create_api
    from warrantywatch.web import app as pages

    @contextlib.asynccontextmanager
    async def lifespan(_: "FastAPI") -> AsyncIterator[None]:
        stop = asyncio.Event()
        tasks = [
            asyncio.create_task(_supervise(name, job, stop)) for name, job in _jobs(services, roles).items()
        ]
        yield
        stop.set()
        with contextlib.suppress(TimeoutError):
            await asyncio.wait_for(asyncio.gather(*tasks), _SHUTDOWN_SECONDS)

    app = create_api(services, lifespan, probes_only="api" not in roles)
    if "api" in roles:
        pages.install(app)
    return app

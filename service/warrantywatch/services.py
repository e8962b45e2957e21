"""The wired parts that routes, commands and workers share."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime

from prometheus_client import CollectorRegistry

from warrantywatch.health import Health
from warrantywatch.ingest.queue import WriteQueue
from warrantywatch.ingest.writer import Ingestor
from warrantywatch.monitor.analyst import Analyst
from warrantywatch.settings import Settings
from warrantywatch.store.database import Database

Clock = Callable[[], datetime]


@dataclass(frozen=True)
class Services:
    settings: Settings
    database: Database
    clock: Clock
    registry: CollectorRegistry
    health: Health
    ingestor: Ingestor
    write_queue: WriteQueue
    analyst: Analyst

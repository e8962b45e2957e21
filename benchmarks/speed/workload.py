"""Simulated events for the speed benchmark: ten sales to one claim, with ids that count up as an ERP's do."""

import itertools
from collections.abc import Iterator
from datetime import UTC, datetime, timedelta

from warrantywatch.app import build_services
from warrantywatch.domain.periods import to_day
from warrantywatch.ingest.incoming import Incoming, Origin
from warrantywatch.settings import Settings
from warrantywatch.simulation.fleet import Scenario, simulate, typical_parts

WEEKS = 156
_CLAIMS_PER_UNIT = 0.152  # About two thirds of them have happened by the end, which makes one in ten.


def fleet_events(product: str, sales: int, seed: int = 0) -> Iterator[dict]:
    """Three years of one product that end yesterday, week by week."""
    start = datetime.now(UTC).date() - timedelta(weeks=WEEKS)
    parts = typical_parts(claims_per_unit=_CLAIMS_PER_UNIT)
    fleet = simulate(Scenario(product, start, WEEKS, sales / WEEKS, parts=parts), seed)
    for week in range(WEEKS):
        before = to_day(start) + 7 * week - 1
        for event in fleet.events(before + 7, after=before):
            yield event | {"id": f"{product}-{event['id'][:4]}{int(event['id'][4:]):08d}"}


def batched(events: Iterator[dict], size: int) -> Iterator[list[dict]]:
    while batch := list(itertools.islice(events, size)):
        yield batch


def fill(url: str, events: Iterator[dict]) -> None:
    services = build_services(Settings(database_url=url))
    for batch in batched(events, 10_000):
        receipt = services.ingestor.write(list(itertools.starmap(Incoming, enumerate(batch))), Origin("demo"))
        assert receipt.accepted == len(batch)
    services.database.close()

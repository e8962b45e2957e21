"""Simulated events for the speed benchmark: ten sales to one claim, with ids that count up as an ERP's do."""

import itertools
import uuid
from collections.abc import Iterator
from datetime import UTC, datetime, timedelta

import numpy as np
import orjson

from benchmarks.speed.rig import query
from harness.troubled import troubled_fleet
from warrantywatch.app import build_services
from warrantywatch.domain.periods import to_date, to_day
from warrantywatch.ingest.incoming import Incoming, Origin
from warrantywatch.ingest.products import define_product
from warrantywatch.settings import Settings
from warrantywatch.simulation.fleet import Fleet, Scenario, simulate, typical_parts
from warrantywatch.store import bulk, migrate, products
from warrantywatch.store.database import Database

WEEKS = 156
_CLAIMS_PER_UNIT = 0.152  # About two thirds of them have happened by the end, which makes one in ten.
_TROUBLED_EXCESS = 1.45
_AT_ONCE = 100_000
WATCHED = {"plant": ("Brno", "Graz"), "line": ("A", "B", "C"), "supplier": ("Acme", "Bolt")}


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


def fleet_of(
    product: str, sales: int, claims: int, *, troubled: bool = False, weeks: int = WEEKS, seed: int = 0
) -> Fleet:
    """It ends yesterday. A troubled one has the attributes `WATCHED`, and ten faults."""
    start = datetime.now(UTC).date() - timedelta(weeks=weeks)
    rate = 10 * _CLAIMS_PER_UNIT * claims / sales / (_TROUBLED_EXCESS if troubled else 1)
    parts = typical_parts(claims_per_unit=rate)
    scenario = Scenario(
        product, start, weeks, sales / weeks, parts=parts, attributes=WATCHED if troubled else {}
    )
    return (troubled_fleet if troubled else simulate)(scenario, seed)


def _dates(days: np.ndarray) -> list[str]:
    texts = np.array([to_date(day).isoformat() for day in range(days.min(), days.max() + 1)], dtype=object)
    return texts[days - days.min()].tolist()


def _sale_columns(fleet: Fleet, rows: np.ndarray) -> dict[str, list]:
    units = fleet.units.take(rows)
    columns = {
        "id": [f"{fleet.scenario.product}-INV-{row:08d}" for row in rows.tolist()],
        "serial": [f"{row:07d}" for row in rows.tolist()],
        "sold_on": _dates(units.sold),
        "produced_on": _dates(units.produced),
        "batch": units.batch.tolist(),
    }
    if names := sorted(units.attributes):
        values = list(zip(*(units.attributes[name].tolist() for name in names), strict=True))
        texts = {own: orjson.dumps(dict(zip(names, own, strict=True))).decode() for own in set(values)}
        columns["attributes"] = list(map(texts.get, values))
    return columns


def _claim_columns(fleet: Fleet, rows: np.ndarray) -> dict[str, list]:
    claims = fleet.claims.take(rows)
    labour = claims.micros // 10_000 * 2 // 5 * 10_000
    return {
        "id": [f"{fleet.scenario.product}-RMA-{row:08d}" for row in rows.tolist()],
        "serial": [f"{unit:07d}" for unit in fleet.claimant[rows].tolist()],
        "claimed_on": _dates(claims.claimed),
        "reported_on": _dates(claims.reported),
        "part": claims.part.tolist(),
        "status": ["approved"] * len(rows),
        "parts_cost": (claims.micros - labour).tolist(),
        "labour_cost": labour.tolist(),
    }


def store_fleets(url: str, *fleets: Fleet) -> None:
    """The rows that `fill` would store, written straight to the tables in a fraction of the time."""
    database, now = Database(url), datetime.now(UTC)
    migrate.migrate(database)
    for fleet in fleets:
        with database.write() as connection:
            migrate.take_time(connection)
            product, watch = fleet.scenario.product, {"attributes": list(fleet.scenario.attributes)}
            define_product(connection, product, fleet.definition(None, watch=watch), now, "benchmark")
            common = {"source": "", "product": product, "voided": False, "quantity": 1, "origin": "demo"}
            common["received_at"] = bulk.instant(connection, now)
            known = int(np.count_nonzero(fleet.claims.reported <= fleet.last_day))
            for table, size, columns_of in (
                ("sales", len(fleet.units), _sale_columns),
                ("claims", known, _claim_columns),
            ):
                for start in range(0, size, _AT_ONCE):
                    columns = columns_of(fleet, np.arange(start, min(start + _AT_ONCE, size)))
                    rows = zip(*columns.values(), *map(itertools.repeat, common.values()), strict=False)
                    bulk.insert(connection, table, [*columns, *common], rows)
            units = fleet.units
            _, first, count = np.unique(
                units.sold << 20 | units.produced, return_index=True, return_counts=True
            )
            groups = units.take(first)
            sums = zip(
                groups.sold.tolist(),
                groups.produced.tolist(),
                groups.batch.tolist(),
                count.tolist(),
                strict=True,
            )
            names = ("product", "shipped", "sold", "produced", "batch", "units")
            bulk.insert(connection, "sales_rollup", names, ((product, -1, *row) for row in sums))
            products.note_events(connection, {product: len(units) + known}, now)
    database.close()


def new_claims(url: str, count: int) -> list[dict]:
    """For a fleet that `store_fleets` wrote: reported today, on units of its last year."""
    today = datetime.now(UTC).date()
    units = query(url, "SELECT sum(units) FROM sales_rollup WHERE product = 'fleet'")
    return [
        {
            "type": "claim",
            "id": f"new-{uuid.uuid4().hex}",
            "product": "fleet",
            "serial": f"{int(share * units):07d}",
            "claimed_on": str(today - timedelta(days=3)),
            "reported_on": str(today),
            "part": typical_parts()[0].name,
            "cost": 140,
        }
        for share in np.linspace(0.7, 0.9, count)
    ]

"""How long the running service takes to bring figures and alerts up to date."""

import contextlib
import re
import statistics
import time
from collections.abc import Iterator
from datetime import UTC, datetime

from benchmarks.speed import bare
from benchmarks.speed.growth import cold_seconds, settle
from benchmarks.speed.rig import PENDING, Rig, Row, query
from benchmarks.speed.workload import fleet_of, new_claims, store_fleets
from harness.machine import wait_until
from harness.servers.service import Service
from warrantywatch.domain.families import COMPANY, FamilyDefinition
from warrantywatch.scheduler.family_limits import define_family
from warrantywatch.store import product_rows
from warrantywatch.store.database import Database

_CLAIMS_SENT = 7
_KINDS_OF_PRODUCT = 20  # Of the small ones; the rest are copies.
_TIMED_PRODUCTS = 250  # The first of the round, when the list of those due is longest.
_SMALL = {"sales": 600, "claims": 100, "weeks": 40}


def _recompute_seconds(service: Service) -> tuple[float, float]:
    """The service's own count of its recomputes, and their time in all."""
    text = service.http.get("/metrics").text
    return tuple(
        float(re.search(rf"warranty_recompute_seconds_{name} (\S+)", text)[1]) for name in ("count", "sum")
    )


def _to_fresh(service: Service, url: str, claim: dict) -> tuple[float, float]:
    """The seconds from sending a claim until results and alerts are stored, and those of the recompute."""
    count, before = _recompute_seconds(service)
    with contextlib.closing(bare.connect(url)) as connection:
        began = time.perf_counter()
        service.http.post("/v1/events", json=claim).raise_for_status()
        while connection.execute(PENDING).fetchone()[0]:
            assert time.perf_counter() - began < 120
            time.sleep(0.01)
        seconds = time.perf_counter() - began
    wait_until(lambda: _recompute_seconds(service)[0] > count)
    return seconds, _recompute_seconds(service)[1] - before


def freshness(rig: Rig) -> Iterator[Row]:
    for troubled, case in ((False, ""), (True, ", three attributes and ten episodes")):
        urls = [rig.new_database(), rig.new_database()]
        for url, claims in zip(urls, (max(rig.size(300_000), 3000), 3000), strict=True):
            store_fleets(url, fleet_of("fleet", 4 * claims, claims, troubled=troubled))
            settle(url)
        with Service(urls[0]) as large, Service(urls[1]) as small:
            wait_until(lambda urls=urls: not sum(query(url, PENDING) for url in urls), 600)
            if troubled:
                firing = "SELECT count(*) FROM alerts WHERE state = 'firing'"
                print("Open alerts:", " and ".join(str(query(url, firing)) for url in urls))
            turns = [
                [*_to_fresh(large, urls[0], claims[0]), *_to_fresh(small, urls[1], claims[1])]
                for claims in zip(*(new_claims(url, _CLAIMS_SENT) for url in urls), strict=True)
            ]
        seconds = list(map(statistics.median, zip(*turns, strict=True)))
        yield Row(
            f"One claim to fresh alerts, 300,000 claims against 3,000{case}", *seconds[::2], "s", at_most=2
        )
        yield Row("The same without the scheduler's wait for quiet", *seconds[1::2], "s", at_most=2)


def _copy_products(url: str, copies: int) -> None:
    """Under new names, with their results, as after an earlier day's round."""
    tables = ("products", "definitions", "sales", "claims", "sales_rollup", "schedule", "product_results")
    tables += ("result_documents", "period_results", "forecast_results")
    numbers = " UNION ALL ".join(f"SELECT '-{copy}' AS suffix" for copy in range(1, copies))
    renamed = {
        "product": "product || suffix",
        "id": "id || suffix",
        "body": """replace(body, '"' || product || '"', '"' || product || suffix || '"')""",
    }
    with contextlib.closing(bare.connect(url)) as connection:
        for table in map(product_rows.keyed_by_product().get, tables if numbers else ()):
            names = [column.name for column in table.c if column.name != "row_id"]
            values = ", ".join(renamed.get(name, name) for name in names)
            rows = f"SELECT {values} FROM {table.name}, ({numbers}) AS copies"
            connection.execute(f"INSERT INTO {table.name} ({', '.join(names)}) {rows}")
        connection.execute("UPDATE schedule SET due_at = '2000-01-01 00:00:00.000000'")
        connection.commit()
    settle(url)


def daily_round(rig: Rig) -> Iterator[Row]:
    """The products share ten parts and the company's limit, so each recompute looks at the others."""
    fleets = [fleet_of(f"small{seed}", **_SMALL, seed=seed) for seed in range(_KINDS_OF_PRODUCT)]
    singles = []
    for fleet in fleets[:5]:
        store_fleets(url := rig.new_database(), fleet)
        alone = Database(url)
        singles.append(min(cold_seconds(alone, fleet.scenario.product) for _ in range(2)))
        alone.close()

    store_fleets(url := rig.new_database(), *fleets)
    database, limits = Database(url), [{"name": "budget", "measure": "claims", "window": "month", "max": 1e9}]
    for fleet in fleets:
        cold_seconds(database, fleet.scenario.product)
    company = FamilyDefinition(limits=limits)
    database.transact(
        lambda connection: define_family(connection, COMPANY, company, datetime.now(UTC), "benchmark")
    )
    database.close()
    _copy_products(url, copies := max(rig.size(1000) // len(fleets), 1))
    total, waiting = copies * len(fleets), "SELECT count(*) FROM schedule WHERE due_at < '2001-01-01'"
    with rig.service(url):
        wait_until(lambda: query(url, waiting) < total)
        began, left = time.perf_counter(), query(url, waiting)
        while (done := left - query(url, waiting)) < min(_TIMED_PRODUCTS, left):
            time.sleep(0.25)
        seconds = (time.perf_counter() - began) * total / done
    work = "The day's round of 1,000 small products, against 1,000 times one alone"
    yield Row(work, seconds, total * statistics.mean(singles), "s", at_most=2)

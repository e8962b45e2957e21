"""Recompute against an analyst's script; and recompute, memory and ingest as the store grows."""

import contextlib
import itertools
import statistics
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime

import numpy as np
import pandas as pd
import psutil
import surpyval

from benchmarks.speed import bare
from benchmarks.speed.downloads import download_all
from benchmarks.speed.ingest import batch_bodies
from benchmarks.speed.load import post
from benchmarks.speed.rig import PENDING, Rig, Row, query
from benchmarks.speed.workload import batched, fleet_of, new_claims, store_fleets
from harness.machine import wait_until
from harness.servers.service import Service
from harness.support import write
from warrantywatch.app import build_services
from warrantywatch.monitor.cache import cache_of
from warrantywatch.scheduler.recompute import recompute
from warrantywatch.settings import Settings
from warrantywatch.store import products
from warrantywatch.store.database import Database

_WARRANTY_WEEKS = 104


def settle(url: str) -> None:
    """Does now what PostgreSQL's autovacuum and checkpointer would do in the middle of a measurement."""
    if url.startswith("postgresql"):
        with bare.connect(url) as connection:
            connection.autocommit = True
            connection.execute("VACUUM ANALYZE")
            connection.execute("CHECKPOINT")


def _with_pandas(url: str) -> float:
    """The Nevada chart, a Weibull fitted to it, and the claims of the next 13 weeks."""
    with contextlib.closing(bare.connect(url)) as connection:

        def read(table: str, *columns: str) -> pd.DataFrame:
            sql = f"SELECT {', '.join(columns)} FROM {table} WHERE product = 'fleet' AND NOT voided"
            return pd.DataFrame(connection.execute(sql).fetchall(), columns=columns)

        sales, claims = (
            read("sales", "serial", "sold_on", "quantity"),
            read("claims", "serial", "claimed_on", "parts_cost", "labour_cost"),
        )
    for frame, column in ((sales, "sold"), (claims, "claimed")):
        frame[column] = (pd.to_datetime(frame[f"{column}_on"]) - pd.Timestamp("1970-01-05")).dt.days // 7
    nevada = (
        claims.merge(sales, on="serial").groupby(["sold", "claimed"]).size().rename("count").reset_index()
    )
    survivors = (
        sales.groupby("sold")["quantity"].sum().sub(nevada.groupby("sold")["count"].sum(), fill_value=0)
    )
    ages = np.minimum(claims["claimed"].max() - survivors.index.to_numpy() + 0.5, _WARRANTY_WEEKS)
    failed = nevada.groupby(nevada["claimed"] - nevada["sold"] + 0.5)["count"].sum()
    life = surpyval.Weibull.fit(
        x=np.concatenate([failed.index, ages]),
        c=np.repeat([0, 1], [len(failed), len(ages)]),
        n=np.concatenate([failed, survivors]).astype(int),
    )
    return float((survivors * (1 - life.sf(np.minimum(ages + 13, _WARRANTY_WEEKS)) / life.sf(ages))).sum())


def timed(work: Callable[[], object]) -> float:
    began = time.perf_counter()
    work()
    return time.perf_counter() - began


def _stored(rig: Rig, sales: int, claims: int) -> str:
    url = rig.new_database()
    store_fleets(url, fleet_of("fleet", rig.size(sales), rig.size(claims)))
    settle(url)
    return url


def cold_seconds(database: Database, product: str = "fleet") -> float:
    cache_of(database).clear()
    return timed(lambda: recompute(database, product, datetime.now(UTC)))


def script(rig: Rig) -> Iterator[Row]:
    url = _stored(rig, 1_000_000, 100_000)
    services, turns = build_services(Settings(database_url=url)), []
    for claim in new_claims(url, 5):
        cold = cold_seconds(services.database)
        write(services, [claim])
        warm = timed(lambda: recompute(services.database, "fleet", datetime.now(UTC)))
        turns.append((cold, warm, timed(lambda: _with_pandas(url))))
    services.database.close()
    cold, warm, theirs = map(statistics.median, zip(*turns, strict=True))
    work = "recompute of 1 million sales and 100,000 claims"
    yield Row(f"Warm {work}, after one new claim", warm, theirs, "s", at_most=0.2)
    yield Row(f"Cold {work}", cold, theirs, "s", at_most=1.0)


@contextlib.contextmanager
def _memory_watch(service: Service) -> Iterator[list[float]]:
    """The resident megabytes of all the service's processes together, a hundred times a second."""
    parent, samples, done = psutil.Process(service.process.pid), [], threading.Event()

    def watch() -> None:
        for tick in itertools.count():
            if tick % 50 == 0:
                processes = (parent, *parent.children())
            with contextlib.suppress(psutil.NoSuchProcess):
                samples.append(sum(process.memory_info().rss for process in processes) / 1e6)
            if done.wait(0.01):
                return

    watcher = threading.Thread(target=watch)
    watcher.start()
    try:
        yield samples
    finally:
        done.set()
        watcher.join()


def served_megabytes(service: Service, url: str) -> float:
    """Through a first recompute, the product's page, and its downloads while new claims come."""
    with _memory_watch(service) as samples:
        wait_until(lambda: not query(url, PENDING), 600)
        assert service.http.get("/products/fleet").status_code == 200
        first, *later = new_claims(url, 4)

        def send_claims() -> None:
            for claim in later:
                time.sleep(2)
                service.http.post("/v1/events", json=claim).raise_for_status()
                wait_until(lambda: not query(url, PENDING), 600)

        service.http.post("/v1/events", json=first).raise_for_status()
        with ThreadPoolExecutor(1) as pool:
            sending = pool.submit(send_claims)
            download_all(service, "fleet")
            sending.result()
    return max(samples)


def growth(rig: Rig) -> Iterator[Row]:
    small, large = _stored(rig, 500_000, 100_000), _stored(rig, 5_000_000, 1_000_000)
    tenth, whole = Database(small), Database(large)
    before, ours, *after = map(cold_seconds, (tenth, whole, tenth, tenth))
    for database in (tenth, whole):
        cache_of(database).clear()
        database.transact(lambda connection: products.mark_due(connection, "fleet"))
        database.close()
    work = "Cold recompute of 5 million sales and 1 million claims, against a tenth"
    yield Row(work, ours, statistics.median([before, *after]), "s", at_most=12)

    bodies, seconds = batch_bodies("fleet-b", rig.size(60_000)), np.zeros(2)
    # Not through the rig, whose peaks are those of ordinary products.
    with Service(large) as on_large:
        megabytes = served_megabytes(on_large, large)
        yield Row(
            "Memory of the service with that product, downloads included", megabytes, 1000, "MB", at_most=1
        )
        with rig.service(small) as on_small:
            for turn in batched(iter(bodies), 20):
                for side, service in enumerate((on_large, on_small)):
                    wait_until(lambda: not query(large, PENDING) + query(small, PENDING))
                    seconds[side] += post(service.port, turn)[0]
    yield Row("Ingest into 6 million events, against 600,000", *(1000 * len(bodies) / seconds), "/s", 0.7)
    size = (
        "SELECT pg_database_size(current_database())"
        if rig.postgres
        else "SELECT page_count * page_size FROM pragma_page_count, pragma_page_size"
    )
    events = query(small, "SELECT (SELECT count(*) FROM sales) + (SELECT count(*) FROM claims)")
    print(f"{events:,} events take {query(small, size) / events:.0f} bytes each.")

"""Ingest over HTTP and Kafka, against bare inserts. The two sides take turns, so that noise hits both."""

import asyncio
import contextlib
import functools
import itertools
import json
import math
import sys
import time
from collections import Counter
from collections.abc import Iterator

import numpy as np

from benchmarks.speed import bare
from benchmarks.speed.load import post
from benchmarks.speed.rig import PENDING, Rig, Row, query
from benchmarks.speed.workload import batched, fill, fleet_events
from harness.machine import wait_until
from harness.servers.kafka import Broker
from harness.servers.service import Service

_TURNS = 5
_EVENTS = 150_000
_PRODUCTS = 8


@functools.cache
def _bodies(events: int) -> list[bytes]:
    stream = itertools.islice(fleet_events("boiler", 1_000_000), 600_000, 600_000 + events)
    return [json.dumps(batch).encode() for batch in batched(stream, 1000)]


def batch_bodies(product: str, events: int) -> list[bytes]:
    """Events from the middle of the life of a product with a million sales."""
    bodies = _bodies(max(events, _EVENTS))[: math.ceil(events / 1000)]
    return [body.replace(b"boiler", product.encode()) for body in bodies]


def _turns(bodies: list[bytes]) -> list[list[bytes]]:
    return list(batched(iter(bodies), max(1, len(bodies) // _TURNS)))


def batches(rig: Rig) -> Iterator[Row]:
    bodies, tables, seconds = batch_bodies("boiler", rig.size(_EVENTS)), rig.bare_tables(), Counter()
    url = rig.new_database()
    with rig.service(url) as service:
        for turn in _turns(bodies):
            seconds["ours"] += post(service.port, turn)[0]
            wait_until(lambda: not query(url, PENDING))
            for name, table in tables.items():
                began = time.perf_counter()
                for body in turn:
                    table.store(json.loads(body))
                seconds[name] += time.perf_counter() - began
    events = 1000 * len(bodies)
    for name in tables:
        rates = events / seconds["ours"], events / seconds[name]
        yield Row(f"HTTP batches of 1,000{name}", *rates, "/s", 0.5 if "COPY" in name else 0.4)


def kafka(rig: Rig) -> Iterator[Row]:
    events = [event for body in batch_bodies("boiler", rig.size(70_000)) for event in json.loads(body)]
    with Broker(rig.folder / f"kafka-{time.time_ns()}") as broker:
        topic = broker.topic(3)
        for batch in batched(iter(events), 50_000):
            broker.produce(topic, batch)
        count, servers = len(events), broker.bootstrap_servers
        del events
        warm_up = bare.Table(rig.new_database()).create()
        asyncio.run(bare.consume(warm_up, servers, topic, count // 4))
        rates = {
            name: asyncio.run(bare.consume(table, servers, topic, count))
            for name, table in rig.bare_tables().items()
        }
        url = rig.new_database()
        with (
            rig.service(url, "/healthz", kafka_bootstrap_servers=servers, kafka_topics=topic),
            contextlib.closing(bare.connect(url)) as watch,
        ):

            def stored() -> int:
                return int(watch.execute("SELECT sum(tally + tally_before) FROM products").fetchone()[0] or 0)

            first, began = wait_until(stored), time.perf_counter()
            wait_until(lambda: stored() == count, 600)
            ours = (count - first) / (time.perf_counter() - began)
    for name, rate in rates.items():
        yield Row(f"Kafka{name}", ours, rate, "/s", 0.4)


def single_posts(rig: Rig) -> Iterator[Row]:
    bodies = [json.dumps(event).encode() for event in fleet_events("boiler", rig.size(3000))]
    route = Service(program=(sys.executable, "-m", "benchmarks.speed.bare"), command=(rig.new_database(),))
    seconds, url = np.zeros(2), rig.new_database()
    with rig.service(url) as service, route:
        for turn in _turns(bodies):
            seconds[0] += post(service.port, turn, clients=16)[0]
            wait_until(lambda: not query(url, PENDING))
            seconds[1] += post(route.port, turn, clients=16)[0]
    yield Row("Single-event posts, 16 clients", *(len(bodies) / seconds), "/s", 0.7)


def latency(rig: Rig) -> Iterator[Row]:
    url = rig.new_database()
    fill(
        url, itertools.chain.from_iterable(fleet_events(f"p{n}", rig.size(2000), n) for n in range(_PRODUCTS))
    )
    sale = {"type": "sale", "product": "live", "sold_on": "2026-01-05"}
    bodies = (json.dumps(sale | {"id": number, "serial": number}).encode() for number in range(10**6))
    idle, busy = [], []
    with rig.service(url) as service:
        wait_until(lambda: not query(url, PENDING), 600)
        for _ in range(2):
            idle += post(service.port, itertools.islice(bodies, 400), pause=0.005)[1]
            with contextlib.closing(bare.connect(url)) as connection:
                connection.execute("UPDATE products SET data_version = data_version + 1")
                connection.commit()
            for _ in range(200):
                measured = post(service.port, itertools.islice(bodies, 25), pause=0.005)[1]
                if query(url, PENDING) <= 1:
                    break
                busy += measured
    yield Row(
        f"p99 of ingest while {_PRODUCTS} products recompute",
        *(1000 * np.quantile(times, 0.99) for times in (busy, idle)),
        "ms",
        at_most=3,
    )

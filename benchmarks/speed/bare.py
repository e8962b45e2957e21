"""The baselines: the least that a program could do to store the same events as durably."""

import json
import sqlite3
import sys
import threading
import time

import psycopg
import uvicorn
from aiokafka import AIOKafkaConsumer
from fastapi import FastAPI

COLUMNS = (
    "id",
    "type",
    "product",
    "serial",
    "sold_on",
    "produced_on",
    "batch",
    "claimed_on",
    "reported_on",
    "part",
    "parts_cost",
    "labour_cost",
)


def connect(url: str):
    if url.startswith("postgresql"):
        return psycopg.connect(url)
    connection = sqlite3.connect(url.removeprefix("sqlite:///"), timeout=60)
    connection.execute("PRAGMA journal_mode=WAL")
    connection.execute("PRAGMA synchronous=FULL")
    connection.execute("PRAGMA cache_size=-16000")
    return connection


class Table:
    """One table with a key and one index. On PostgreSQL, `copy` loads with COPY in place of executemany."""

    def __init__(self, url: str, copy: bool = False) -> None:
        self._connection = connect(url)
        self._copy = copy
        mark = "?" if isinstance(self._connection, sqlite3.Connection) else "%s"
        self._insert = f"INSERT INTO bare VALUES ({', '.join([mark] * len(COLUMNS))})"

    def create(self) -> "Table":
        columns = ", ".join(f"{name} {'numeric' if name.endswith('cost') else 'text'}" for name in COLUMNS)
        self._connection.execute(f"CREATE TABLE bare ({columns}, PRIMARY KEY (id))")
        self._connection.execute("CREATE INDEX bare_serial ON bare (product, serial)")
        self._connection.commit()
        return self

    def store(self, events: list[dict]) -> None:
        rows = [tuple(map(event.get, COLUMNS)) for event in events]
        if self._copy:
            with self._connection.cursor().copy("COPY bare FROM STDIN") as copy:
                for row in rows:
                    copy.write_row(row)
        else:
            self._connection.cursor().executemany(self._insert, rows)
        self._connection.commit()


async def consume(table: Table, servers: str, topic: str, count: int) -> float:
    """Events a second, from the first batch on."""
    consumer = AIOKafkaConsumer(
        topic,
        bootstrap_servers=servers,
        group_id=f"bare-{time.time_ns()}",
        enable_auto_commit=False,
        auto_offset_reset="earliest",
        isolation_level="read_committed",
    )
    marks = [(0, 0.0)]
    async with consumer:
        while marks[-1][0] < count:
            batches = await consumer.getmany(timeout_ms=500, max_records=1000)
            if events := [json.loads(message.value) for messages in batches.values() for message in messages]:
                table.store(events)
                await consumer.commit()
                marks.append((marks[-1][0] + len(events), time.perf_counter()))
    return (count - marks[1][0]) / (marks[-1][1] - marks[1][1])


def serve(url: str, port: int) -> None:
    Table(url).create()
    app, local = FastAPI(), threading.local()
    # SQLite's writers would otherwise wait for each other by polling, which is far slower.
    turn = threading.Lock() if url.startswith("sqlite") else threading.Semaphore(16)

    @app.get("/readyz")
    def ready() -> None:
        pass

    @app.post("/v1/events")
    def post(event: dict) -> dict:
        with turn:
            if not hasattr(local, "table"):
                local.table = Table(url)
            local.table.store([event])
        return {"accepted": 1}

    uvicorn.run(app, port=port, log_level="warning")


if __name__ == "__main__":
    serve(sys.argv[1], int(sys.argv[-1]))

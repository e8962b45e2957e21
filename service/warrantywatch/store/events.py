"""The winning version of each record, and all its other versions.

A version is a tuple of its table's content columns, with dates as ISO text.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from typing import Any

import orjson
from sqlalchemy import Date, Table, select

from warrantywatch.domain.events import EventType
from warrantywatch.domain.money import from_micros, to_micros
from warrantywatch.store import bulk, claim_text, tables, visible
from warrantywatch.store.bulk import Row
from warrantywatch.store.database import Connection
from warrantywatch.store.senders import SentBy

Identity = tuple[str, str]  # Source and id.

TABLES: dict[EventType, Table] = {
    "sale": tables.sales,
    "claim": tables.claims,
    "retirement": tables.retirements,
    "usage": tables.readings,
}
_ARRIVAL = ("received_at", "origin", "sent_by")
FIELDS: dict[EventType, tuple[str, ...]] = {
    kind: tuple(str(column.name) for column in table.columns if column.name not in ("row_id", *_ARRIVAL))
    for kind, table in TABLES.items()
}
_DAYS = {
    column.name for table in TABLES.values() for column in table.columns if isinstance(column.type, Date)
}
SOURCE, ID, PRODUCT, REVISION, VOIDED, QUANTITY, SERIAL, ATTRIBUTES, INSTANTS = range(9)
AMOUNTS = ("price", "parts_cost", "labour_cost", "other_cost", "cost")
_WORTH_A_LOOK = 50  # Ids. To look up fewer costs little more than one more statement.


@dataclass(frozen=True, slots=True)
class Stored:
    row: Row
    received_at: Any  # As the driver gave it.
    origin: str
    sent_by: SentBy = None


@dataclass(frozen=True, slots=True)
class Version:
    event: dict[str, Any]
    received_at: datetime
    origin: str
    current: bool


def as_event(kind: EventType, row: Row, dates_only: bool = False) -> dict[str, Any]:
    """A version as the event that would store it. Amounts are exact decimals."""
    event = {name: value for name, value in zip(FIELDS[kind], row, strict=True) if value not in (None, "")}
    if (instants := event.pop("instants", None)) and not dates_only:
        event |= orjson.loads(instants)
    event |= {name: from_micros(event[name]) for name in AMOUNTS if name in event}
    if "attributes" in event:
        event["attributes"] = orjson.loads(event["attributes"])
    return {"type": kind, **event, "voided": bool(event["voided"])}


def as_body(kind: EventType, row: Row) -> str:
    return orjson.dumps(as_event(kind, row), default=str, option=orjson.OPT_SORT_KEYS).decode()


def from_body(kind: EventType, body: str) -> Row:
    """The version that `as_body` wrote. Dates that came as timestamps are left for `ingest.rows.in_zone`."""
    event = orjson.loads(body)
    dates = [name for name in FIELDS[kind] if name in _DAYS]
    if instants := {name: event.pop(name) for name in dates if "T" in event.get(name, "")}:
        event["instants"] = orjson.dumps(instants).decode()
    event |= {name: to_micros(Decimal(event[name])) for name in AMOUNTS if name in event}
    if "attributes" in event:
        event["attributes"] = orjson.dumps(event["attributes"], option=orjson.OPT_SORT_KEYS).decode()
    return tuple(map(({"source": "", "product": ""} | event).get, FIELDS[kind]))


def _select(connection: Connection, kind: EventType, *more: str) -> str:
    columns = [bulk.day_text(connection, name) if name in _DAYS else name for name in FIELDS[kind]]
    return f"SELECT {', '.join([*columns, *more])} FROM {TABLES[kind].name}"


def each_with_id(
    connection: Connection, kind: EventType, select: str, ids: Sequence[str], lock: bool = False
) -> list[Row]:
    """As `bulk.each_of`. Where ids count up, one look into the index shows that all of a batch's are new."""
    if len(ids) >= _WORTH_A_LOOK:
        sql = f"SELECT id FROM {TABLES[kind].name} WHERE id >= ? ORDER BY id LIMIT 1"
        following = bulk.execute(connection, sql, [min(ids)]).fetchone()
        if following is None or following[0] > max(ids):
            return []
    return bulk.each_of(connection, select, "id", ids, lock)


def current(connection: Connection, kind: EventType, ids: Sequence[str]) -> dict[Identity, Stored]:
    """The winning versions of the records with these ids, from any source, locked until the commit."""
    rows = each_with_id(connection, kind, _select(connection, kind, *_ARRIVAL), ids, lock=True)
    return {row[:2]: Stored(row[:-3], *row[-3:]) for row in rows}


def with_instants(connection: Connection, kind: EventType, product: str) -> list[Row]:
    sql = f"{_select(connection, kind)} WHERE product = ? AND instants IS NOT NULL"
    return list(bulk.execute(connection, sql, [product]))


def with_serial(connection: Connection, kind: EventType, product: str, serial: str) -> list[Row]:
    sql = f"{_select(connection, kind)} WHERE product = ? AND serial = ? AND NOT voided ORDER BY source, id"
    return list(bulk.execute(connection, sql, [product, serial]))


def with_ids(connection: Connection, kind: EventType, ids: Sequence[str]) -> list[Row]:
    """The records in force, from any source."""
    rows = bulk.each_of(connection, _select(connection, kind), "id", ids)
    return [row for row in rows if not row[VOIDED] and visible.has(row[PRODUCT])]


def claims_by_row(connection: Connection, row_ids: Sequence[int]) -> dict[int, Row]:
    found: dict[int, Row] = {}
    for start in range(0, len(row_ids), 5000):
        chunk = row_ids[start : start + 5000]
        sql = f"{_select(connection, 'claim', 'row_id')} WHERE row_id IN ({', '.join('?' * len(chunk))})"
        found.update((row[-1], row[:-1]) for row in bulk.execute(connection, sql, chunk))
    return found


def insert(
    connection: Connection,
    kind: EventType,
    rows: Iterable[Row],
    now: datetime,
    origin: str,
    sent_by: SentBy = None,
) -> None:
    with inserting(connection, kind, rows, now, origin, sent_by):
        pass


@contextmanager
def inserting(
    connection: Connection, kind: EventType, rows: Iterable[Row], now: datetime, origin: str, sent_by: SentBy
) -> Iterator[None]:
    """`insert`, while the block does work that needs no database."""
    own = dict(zip(FIELDS[kind], zip(*rows, strict=True), strict=True))
    described = any(own.get("description", ()))
    shared = dict(zip(_ARRIVAL, (bulk.instant(connection, now), origin, sent_by), strict=True))
    # Most senders use few of the fields, and send the same value in several.
    for name, values in list(own.items()):
        if name != "id" and values[0] == values[-1] and values.count(values[0]) == len(values):
            shared[name] = own.pop(name)[0]
    shared = {name: value for name, value in shared.items() if value is not None}
    indexing = claim_text.indexing(connection) if described else nullcontext()
    with indexing, bulk.inserting_columns(connection, TABLES[kind].name, own, shared):
        yield


def update(
    connection: Connection, kind: EventType, rows: Iterable[Row], arrival: tuple[datetime, str] | None = None
) -> None:
    """Overwrites records in place, with their time and origin of arrival if given."""
    extra = (bulk.instant(connection, arrival[0]), arrival[1]) if arrival else ()
    _update(connection, kind, _ARRIVAL[: len(extra)], [(row, extra) for row in rows])


def overwrite(connection: Connection, kind: EventType, versions: Iterable[Stored]) -> None:
    """Puts these in place of their records' winning versions."""
    rows = [(new.row, (new.received_at, new.origin, new.sent_by)) for new in versions]
    _update(connection, kind, _ARRIVAL, rows)


def _update(connection: Connection, kind: EventType, more: Row, rows: Sequence[tuple[Row, Row]]) -> None:
    if not rows:
        return
    assignments = ", ".join(f"{name} = ?" for name in FIELDS[kind][PRODUCT:] + more)
    bulk.execute_many(
        connection,
        f"UPDATE {TABLES[kind].name} SET {assignments} WHERE source = ? AND id = ?",
        [
            (*row[PRODUCT:VOIDED], bool(row[VOIDED]), *row[QUANTITY:], *extra, *row[:PRODUCT])
            for row, extra in rows
        ],
    )


def set_senders(connection: Connection, kind: EventType, versions: Iterable[Stored]) -> None:
    if rows := [(version.sent_by, *version.row[:PRODUCT]) for version in versions]:
        sql = f"UPDATE {TABLES[kind].name} SET sent_by = ? WHERE source = ? AND id = ?"
        bulk.execute_many(connection, sql, rows)


def remove(connection: Connection, kind: EventType, records: Sequence[Identity]) -> None:
    if records:
        bulk.execute_many(connection, f"DELETE FROM {TABLES[kind].name} WHERE source = ? AND id = ?", records)


def history(connection: Connection, kind: EventType, record_id: str) -> dict[str, list[Version]]:
    """Every version of the records with this id, by source. The winning version comes last."""
    old, table = tables.event_versions, TABLES[kind]
    versions: dict[str, list[Version]] = defaultdict(list)
    for row in connection.execute(
        select(old)
        .where(old.c.id == record_id, old.c.type == kind)
        .order_by(old.c.revision.asc().nulls_first(), old.c.received_at, old.c.row_id)
    ):
        event = orjson.loads(row.body)
        event |= {name: Decimal(event[name]) for name in AMOUNTS if name in event}
        versions[row.source].append(Version(event, row.received_at, row.origin, current=False))
    arrivals = select(table.c.source, table.c.received_at, table.c.origin).where(table.c.id == record_id)
    arrived = {source: (received_at, origin) for source, received_at, origin in connection.execute(arrivals)}
    for winner in bulk.execute(connection, f"{_select(connection, kind)} WHERE id = ?", [record_id]):
        versions[winner[SOURCE]].append(
            Version(as_event(kind, winner), *arrived[winner[SOURCE]], current=True)
        )
    if visible.sight() is None:
        return versions
    return {source: seen for source, own in versions.items() if (seen := _visible(own))}


def _visible(versions: list[Version]) -> list[Version]:
    """A void that names no product belongs to the last one that the record named."""
    seen, product = [], None
    for version in versions:
        product = version.event.get("product", product)
        if visible.has(product):
            seen.append(version)
    return seen

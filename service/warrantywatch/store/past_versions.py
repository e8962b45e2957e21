"""The versions of records that are not the winning ones. Among those of one revision, the last came last."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import orjson
from sqlalchemy import ColumnElement, select

from warrantywatch.domain.events import EventType
from warrantywatch.store import bulk, products
from warrantywatch.store.database import Connection
from warrantywatch.store.events import PRODUCT, REVISION, Identity, Stored, as_body
from warrantywatch.store.senders import SentBy
from warrantywatch.store.tables import event_versions

_COLUMNS = ("type", "source", "id", "revision", "body", "received_at", "origin", "sent_by")
_AT_ONCE = 5000


@dataclass(slots=True, eq=False)
class PastVersion:
    source: str
    id: str
    revision: int | None
    body: str
    received_at: Any  # As the driver gave it.
    origin: str
    sent_by: SentBy
    row_id: int | None = None  # None until it is stored.

    @classmethod
    def of(cls, kind: EventType, version: Stored) -> "PastVersion":
        row = version.row
        source, record_id = row[:PRODUCT]
        arrival = (version.received_at, version.origin, version.sent_by)
        return cls(source, record_id, row[REVISION], as_body(kind, row), *arrival)


def of_records(
    connection: Connection, kind: EventType, ids: Sequence[str]
) -> defaultdict[Identity, list[PastVersion]]:
    """Of the records with these ids, from any source, in the order in which they were stored."""
    query = f"SELECT {', '.join(_COLUMNS)}, row_id FROM event_versions"
    found: defaultdict[Identity, list[PastVersion]] = defaultdict(list)
    for row in sorted(bulk.each_of(connection, query, "id", sorted(set(ids))), key=lambda row: row[-1]):
        if row[0] == kind:
            found[row[1:3]].append(PastVersion(*row[1:]))
    return found


def add(connection: Connection, kind: EventType, versions: Sequence[PastVersion]) -> None:
    if versions:
        rows = [
            (kind, old.source, old.id, old.revision, old.body, old.received_at, old.origin, old.sent_by)
            for old in versions
        ]
        bulk.insert(connection, event_versions.name, _COLUMNS, rows)


def set_senders(connection: Connection, versions: Sequence[PastVersion]) -> None:
    if versions:
        rows = [(version.sent_by, version.row_id) for version in versions]
        bulk.execute_many(connection, "UPDATE event_versions SET sent_by = ? WHERE row_id = ?", rows)


def remove(connection: Connection, row_ids: Iterable[int | None]) -> None:
    if rows := [(row_id,) for row_id in row_ids]:
        bulk.execute_many(connection, "DELETE FROM event_versions WHERE row_id = ?", rows)


def _events(connection: Connection, condition: ColumnElement[bool]) -> Iterator[dict[int, dict[str, Any]]]:
    """By row, a slice at a time. The caller may change or remove those that it has been given."""
    query = select(event_versions.c.row_id, event_versions.c.body).where(condition)
    for rows in connection.execute(query.execution_options(yield_per=_AT_ONCE)).partitions():
        yield {row_id: orjson.loads(body) for row_id, body in rows}


def _of_product(connection: Connection, product: str) -> Iterator[dict[int, dict[str, Any]]]:
    named = event_versions.c.body.contains(f'"product":{orjson.dumps(product).decode()}', autoescape=True)
    for found in _events(connection, named):
        yield {row_id: event for row_id, event in found.items() if event.get("product") == product}


def _remove_for_good(connection: Connection, found: dict[int, dict[str, Any]]) -> None:
    """A claim's first version dates its arrival, also where the claim has since moved to another product."""
    remove(connection, found)
    ids = sorted({event["id"] for event in found.values() if event["type"] == "claim"})
    holders = bulk.each_of(connection, "SELECT product FROM claims", "id", ids)
    for (product,) in sorted(set(holders)):
        products.mark_changed(connection, product)


def remove_sent_by(connection: Connection, senders: Sequence[int]) -> set[str]:
    """Gives the products that the removed versions named."""
    named = set()
    for found in _events(connection, event_versions.c.sent_by.in_(senders)):
        named |= {event["product"] for event in found.values() if "product" in event}
        _remove_for_good(connection, found)
    return named


def remove_product(connection: Connection, product: str) -> None:
    for found in _of_product(connection, product):
        _remove_for_good(connection, found)


def move_product(connection: Connection, product: str, target: str) -> None:
    for found in _of_product(connection, product):
        rows = [
            (orjson.dumps(event | {"product": target}, option=orjson.OPT_SORT_KEYS).decode(), row_id)
            for row_id, event in found.items()
        ]
        bulk.execute_many(connection, "UPDATE event_versions SET body = ? WHERE row_id = ?", rows)

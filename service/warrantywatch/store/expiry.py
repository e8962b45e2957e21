"""Removes what is older than it may be kept.

Each function takes one slice of the rows after `after`, and gives their numbers; none when it is through.
"""

from collections.abc import Sequence
from datetime import datetime

import orjson
from sqlalchemy import Column, ColumnElement, and_, delete, func, or_, select, update

from warrantywatch.store import dead_letters as letters
from warrantywatch.store import events, products
from warrantywatch.store.audit import audit_log
from warrantywatch.store.database import Connection
from warrantywatch.store.import_tables import imports
from warrantywatch.store.tables import claims, dead_letters, event_versions

_AT_ONCE = 2000


def _slice(connection: Connection, key: Column[int], after: int, *old: ColumnElement[bool]) -> Sequence[int]:
    return connection.scalars(select(key).where(key > after, *old).order_by(key).limit(_AT_ONCE)).all()


def remove_history(connection: Connection, before: datetime, after: int) -> Sequence[int]:
    """Of the records that have not changed since. A claim's first version stays, as it dates the report."""
    past, other = event_versions.c, event_versions.alias().c
    settled = [
        and_(past.type == kind, select(1).where(*same, table.c.received_at < before).exists())
        for kind, table in events.TABLES.items()
        for same in [(table.c.id == past.id, table.c.source == past.source)]
    ]
    earlier = or_(
        other.received_at < past.received_at,
        and_(other.received_at == past.received_at, other.row_id < past.row_id),
    )
    not_first = select(1).where(
        other.id == past.id, other.source == past.source, other.type == "claim", earlier
    )
    old = (past.received_at < before, or_(*settled), or_(past.type != "claim", not_first.exists()))
    if rows := _slice(connection, past.row_id, after, *old):
        # An undo of these could need one of the versions.
        undoable = (imports.c.started_at < before, imports.c.expired_at.is_(None))
        connection.execute(update(imports).where(*undoable).values(expired_at=before))
        connection.execute(delete(event_versions).where(past.row_id.in_(rows)))
    return rows


def remove_letters(connection: Connection, before: datetime, after: int) -> Sequence[int]:
    """The last is only emptied: SQLite would give its id out again, and replays go by the ids' order."""
    own, last = dead_letters.c, letters.last_id(connection)
    unspent = or_(own.id < last, func.length(own.payload) > 0)
    if rows := _slice(connection, own.id, after, own.last_received_at < before, unspent):
        letters.close(connection, rows, "dismissed")
        connection.execute(delete(dead_letters).where(own.id.in_(rows), own.id < last))
        blank = {"payload": b"", "context": "{}", "decoder": "event", "origin": "", "field": None}
        blank |= {
            "message": "the input has been kept for as long as it may be",
            "fingerprint": f"expired {last}",
        }
        connection.execute(update(dead_letters).where(own.id.in_(rows)).values(blank))
    return rows


def remove_descriptions(connection: Connection, before: datetime, after: int) -> Sequence[int]:
    old = (claims.c.received_at < before, claims.c.description.is_not(None))
    if rows := _slice(connection, claims.c.row_id, after, *old):
        named = select(claims.c.product).where(claims.c.row_id.in_(rows)).distinct()
        for product in sorted(connection.scalars(named)):
            products.mark_due(connection, product)
        connection.execute(update(claims).where(claims.c.row_id.in_(rows), *old).values(description=None))
    return rows


def remove_past_descriptions(connection: Connection, before: datetime, after: int) -> Sequence[int]:
    past = event_versions.c
    old = (past.type == "claim", past.received_at < before, past.body.contains('"description":'))
    rows = _slice(connection, past.row_id, after, *old)
    for row_id, body in connection.execute(select(past.row_id, past.body).where(past.row_id.in_(rows))).all():
        if (event := orjson.loads(body)).pop("description", None):
            rest = orjson.dumps(event, option=orjson.OPT_SORT_KEYS).decode()
            connection.execute(update(event_versions).filter_by(row_id=row_id).values(body=rest))
    return rows


def remove_audit_entries(connection: Connection, before: datetime, after: int) -> Sequence[int]:
    if rows := _slice(connection, audit_log.c.row_id, after, audit_log.c.at < before):
        connection.execute(delete(audit_log).where(audit_log.c.row_id.in_(rows)))
    return rows

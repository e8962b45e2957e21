"""The audit log. It can be added to and read, and nothing more."""

import json
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import UTC, datetime, time
from typing import Any

from sqlalchemy import Column, ColumnElement, Table, Text, func, insert, inspect, or_, select
from sqlalchemy.exc import DBAPIError

from warrantywatch.domain.audit import AuditEntry, AuditFilter, differences
from warrantywatch.domain.errors import UnavailableError
from warrantywatch.store.database import Connection, Database
from warrantywatch.store.schema import RowId, UtcDateTime, metadata

audit_log = Table(
    "audit_log",
    metadata,
    Column("row_id", RowId, primary_key=True),
    Column("at", UtcDateTime, nullable=False, index=True),
    Column("actor", Text, nullable=False),
    Column("action", Text, nullable=False),
    Column("subject", Text),  # A product. Under that name, the entry would be deleted and renamed with it.
    Column("target", Text),
    Column("before", Text, nullable=False),  # JSON, as is the next.
    Column("after", Text, nullable=False),
)

_PIECE = 200
_WATCHED = ContextVar[list[str] | None]("audited", default=None)


@contextmanager
def watching() -> Iterator[list[str]]:
    """The actions that are recorded within the block, in any of its threads."""
    actions: list[str] = []
    token = _WATCHED.set(actions)
    try:
        yield actions
    finally:
        _WATCHED.reset(token)


def record(
    connection: Connection,
    now: datetime,
    actor: str,
    action: str,
    product: str | None = None,
    target: str | None = None,
    before: Mapping[str, Any] | None = None,
    after: Mapping[str, Any] | None = None,
) -> None:
    """Call it in the change's own transaction. `target` is stored as it is, so it is never users' data."""
    old, new = (json.dumps(side, ensure_ascii=False) for side in differences(before or {}, after or {}))
    connection.execute(
        insert(audit_log).values(
            at=now, actor=actor, action=action, subject=product, target=target, before=old, after=new
        )
    )
    if (actions := _WATCHED.get()) is not None:
        actions.append(action)


def record_if_kept(database: Database, now: datetime, actor: str, action: str, **after: Any) -> None:
    """For a database that is not migrated first. One of an early release has no log, and is left as it is."""
    with database.read() as connection:
        if not inspect(connection).has_table(audit_log.name):
            return
    try:
        database.transact(lambda connection: record(connection, now, actor, action, after=after))
    except DBAPIError as error:  # Such as a standby, or a role that may only read.
        raise UnavailableError(str(error.orig).partition("\n")[0]) from error


def has_since(connection: Connection, actor: str, action: str, target: str, since: datetime) -> bool:
    query = select(audit_log.c.row_id).filter_by(actor=actor, action=action, target=target)
    return connection.scalar(query.where(audit_log.c.at > since).limit(1)) is not None


def _conditions(wanted: AuditFilter) -> Iterator[ColumnElement[bool]]:
    log = audit_log.c
    if wanted.actor:
        yield log.actor == wanted.actor
    if wanted.action:
        yield (log.action == wanted.action) | log.action.startswith(f"{wanted.action}.", autoescape=True)
    if wanted.product:
        yield log.subject == wanted.product
    if wanted.q:
        texts = (log.actor, log.action, log.subject, log.target, log.before, log.after)
        yield or_(*(column.icontains(wanted.q, autoescape=True) for column in texts))
    if wanted.since:
        yield log.at >= datetime.combine(wanted.since, time.min, UTC)
    if wanted.until:
        yield log.at <= datetime.combine(wanted.until, time.max, UTC)


def count(connection: Connection, wanted: AuditFilter) -> int:
    return connection.scalar(select(func.count()).select_from(audit_log).where(*_conditions(wanted))) or 0


def entries(connection: Connection, wanted: AuditFilter, limit: int, offset: int = 0) -> Iterator[AuditEntry]:
    """Newest first, fetched a piece at a time."""
    query = select(audit_log).where(*_conditions(wanted)).order_by(audit_log.c.row_id.desc())
    rest = query.offset(offset)
    while limit and (rows := connection.execute(rest.limit(min(limit, _PIECE))).all()):
        for row in rows:
            yield AuditEntry(
                id=row.row_id,
                at=row.at,
                actor=row.actor,
                action=row.action,
                product=row.subject,
                target=row.target,
                before=json.loads(row.before),
                after=json.loads(row.after),
            )
        limit, rest = limit - len(rows), query.where(audit_log.c.row_id < rows[-1].row_id)


def search(
    connection: Connection, wanted: AuditFilter, limit: int, offset: int = 0
) -> tuple[list[AuditEntry], int]:
    """One page, newest first, and how many match in all."""
    return list(entries(connection, wanted, limit, offset)), count(connection, wanted)

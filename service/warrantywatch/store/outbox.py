"""Notifications that wait for their destinations, and the leases under which they are sent."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import date, datetime
from typing import Any, Literal

from sqlalchemy import ColumnElement, delete, func, insert, select, update

from warrantywatch.domain.alerts import Progress, new_id
from warrantywatch.store.alert_tables import destinations, outbox
from warrantywatch.store.database import Connection

Mailing = Literal["digest", "report"]


@dataclass(frozen=True)
class Turn:
    """The right to send one thing to a destination: its oldest notification or, with none, a refresh."""

    destination: str
    token: str
    failures: int
    row_id: int | None
    body: str | None


def register(connection: Connection, name: str, now: datetime) -> bool:
    """Notes that a destination is configured, and tells whether it is new. Needs the alerts' lock."""
    if connection.execute(
        update(destinations).where(destinations.c.name == name).values(configured_at=now)
    ).rowcount:
        return False
    connection.execute(
        insert(destinations).values(name=name, configured_at=now, refresh_at=now, disabled=False, failures=0)
    )
    return True


def _forget(connection: Connection, condition: ColumnElement[bool]) -> None:
    connection.execute(
        delete(outbox).where(outbox.c.destination.in_(select(destinations.c.name).where(condition)))
    )
    connection.execute(delete(destinations).where(condition))


def forget_unconfigured(connection: Connection, since: datetime) -> None:
    _forget(connection, destinations.c.configured_at < since)


def forget_disabled(connection: Connection, name: str) -> None:
    _forget(connection, (destinations.c.name == name) & destinations.c.disabled)


def enqueue(connection: Connection, body: str, now: datetime, only: str | None = None) -> None:
    """Queues a notification for every destination, or for one. Needs the alerts' lock."""
    names = (
        [only]
        if only
        else connection.scalars(select(destinations.c.name).where(~destinations.c.disabled)).all()
    )
    if names:
        connection.execute(
            insert(outbox), [{"destination": name, "queued_at": now, "body": body} for name in names]
        )


def request_refresh(connection: Connection, now: datetime) -> None:
    connection.execute(update(destinations).values(refresh_at=now))


def _is_due(now: datetime) -> ColumnElement[bool]:
    has_mail = select(outbox.c.row_id).where(outbox.c.destination == destinations.c.name).exists()
    return (
        ~destinations.c.disabled
        & (destinations.c.lease_until.is_(None) | (destinations.c.lease_until <= now))
        & (destinations.c.retry_at.is_(None) | (destinations.c.retry_at <= now))
        & (has_mail | (destinations.c.refresh_at <= now))
    )


def due(connection: Connection, now: datetime) -> list[str]:
    return list(connection.scalars(select(destinations.c.name).where(_is_due(now))))


def take_turn(
    connection: Connection, name: str, now: datetime, lease_until: datetime, next_refresh: datetime
) -> Turn | None:
    """None where there is nothing to do yet, or another replica is doing it."""
    token, this = new_id("lease"), update(destinations).where(destinations.c.name == name)
    failures = connection.scalar(
        this.where(_is_due(now))
        .values(lease_token=token, lease_until=lease_until)
        .returning(destinations.c.failures)
    )
    if failures is None:
        return None
    oldest = connection.execute(
        select(outbox.c.row_id, outbox.c.body)
        .where(outbox.c.destination == name)
        .order_by(outbox.c.row_id)
        .limit(1)
    ).first()
    if oldest is not None:
        return Turn(name, token, failures, oldest.row_id, oldest.body)
    # Set before the refresh, so that a request for another that comes meanwhile is not overwritten.
    connection.execute(this.values(refresh_at=next_refresh))
    return Turn(name, token, failures, None, None)


def release(connection: Connection, turn: Turn, **values: Any) -> bool:
    """Gives up the lease. False, with nothing changed, where another replica has taken over."""
    held = (destinations.c.name == turn.destination) & (destinations.c.lease_token == turn.token)
    statement = update(destinations).where(held).values(lease_token=None, lease_until=None, **values)
    return bool(connection.execute(statement).rowcount)


def succeed(connection: Connection, turn: Turn, now: datetime) -> None:
    sent = {} if turn.row_id is None else {"delivered_at": now, "refresh_at": now}
    if release(connection, turn, failures=0, error=None, retry_at=None, **sent) and sent:
        connection.execute(delete(outbox).where(outbox.c.row_id == turn.row_id))


def fail(connection: Connection, turn: Turn, error: str, retry_at: datetime) -> None:
    release(connection, turn, failures=turn.failures + 1, error=error, retry_at=retry_at, refresh_at=retry_at)


def disable(connection: Connection, turn: Turn, error: str) -> None:
    if release(connection, turn, failures=turn.failures + 1, error=error, retry_at=None, disabled=True):
        connection.execute(delete(outbox).where(outbox.c.destination == turn.destination))


def progress(connection: Connection, names: Collection[str]) -> list[Progress]:
    rows = connection.execute(
        select(
            destinations,
            func.count(outbox.c.row_id).label("pending"),
            func.min(outbox.c.queued_at).label("oldest_queued_at"),
        )
        .outerjoin(outbox, outbox.c.destination == destinations.c.name)
        .where(destinations.c.name.in_(names))
        .group_by(destinations.c.name)
        .order_by(destinations.c.name)
    )
    return [Progress.model_validate(row, from_attributes=True) for row in rows]


def _awaits(name: str, mailing: Mailing, period: date) -> ColumnElement[bool]:
    last = destinations.c[f"{mailing}_for"]
    return (destinations.c.name == name) & ~destinations.c.disabled & (last.is_(None) | (last < period))


def awaits(connection: Connection, name: str, mailing: Mailing, period: date) -> bool:
    """Whether the destination has yet to be given the mailing of the period that begins on that day."""
    return connection.scalar(select(destinations.c.name).where(_awaits(name, mailing, period))) is not None


def withdraw_reports(connection: Connection) -> int:
    """Removes the reports that wait, so that they are written anew. Needs the alerts' lock."""
    has_files = outbox.c.body.contains('"attachments":[{')
    waiting = destinations.c.name.in_(select(outbox.c.destination).where(has_files))
    connection.execute(update(destinations).where(waiting).values(report_for=None))
    return connection.execute(delete(outbox).where(has_files)).rowcount


def enqueue_mailing(
    connection: Connection, name: str, mailing: Mailing, period: date, body: str, now: datetime
) -> None:
    """Does nothing where another replica came first. Needs the alerts' lock."""
    marked = update(destinations).where(_awaits(name, mailing, period)).values({f"{mailing}_for": period})
    if connection.execute(marked).rowcount:
        enqueue(connection, body, now, only=name)

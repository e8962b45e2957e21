"""Which products are due for a recompute, and which replica is at work on each."""

from dataclasses import dataclass, field
from datetime import datetime

from sqlalchemy import ColumnElement, and_, func, or_, select, update

from warrantywatch.store import visible
from warrantywatch.store.database import Connection, upsert
from warrantywatch.store.tables import product_results, products, schedule


@dataclass(frozen=True)
class Due:
    product: str
    data_version: int
    changed: bool  # Else only a new day has begun.
    size: int = field(default=0, compare=False)  # Roughly: its claims, and the events that it took lately.
    stored_version: int = field(default=0, compare=False)  # The data version of its latest result.


@dataclass(frozen=True)
class State:
    product: str
    definition_version: int
    last_event_at: datetime | None
    pending: bool
    error: str | None


_JOINED = products.outerjoin(schedule, products.c.product == schedule.c.product)
_CHANGED = products.c.data_version != func.coalesce(schedule.c.data_version, 0)

_SIZED = _JOINED.outerjoin(product_results, products.c.product == product_results.c.product)
_SIZE = func.coalesce(product_results.c.total_actual_claims, 0) + products.c.tally + products.c.tally_before


def _is_due(now: datetime, owner: str) -> ColumnElement[bool]:
    return and_(
        or_(_CHANGED, schedule.c.due_at <= now),
        or_(schedule.c.lease_until.is_(None), schedule.c.lease_until <= now, schedule.c.lease_owner == owner),
        or_(
            schedule.c.retry_at.is_(None),
            schedule.c.retry_at <= now,
            schedule.c.failed_version != products.c.data_version,
        ),
    )


def due(connection: Connection, owner: str, now: datetime) -> list[Due]:
    stored = func.coalesce(schedule.c.data_version, 0)
    query = select(products.c.product, products.c.data_version, _CHANGED, _SIZE, stored).select_from(_SIZED)
    return [
        Due(product, version, bool(changed), int(size), stored_version)
        for product, version, changed, size, stored_version in connection.execute(
            query.where(_is_due(now, owner))
        )
    ]


def smallest_size(connection: Connection) -> int:
    """Of all products, as `Due.size`; 0 where there are none."""
    return int(connection.scalar(select(func.min(_SIZE)).select_from(_SIZED)) or 0)


def hold(connection: Connection, product: str, now: datetime) -> None:
    """Locks the product's row until the commit."""
    connection.execute(
        upsert(connection, schedule)
        .values(product=product, data_version=0, due_at=now)
        .on_conflict_do_update(index_elements=["product"], set_={"due_at": schedule.c.due_at})
    )


def take_lease(connection: Connection, product: str, owner: str, now: datetime, until: datetime) -> bool:
    hold(connection, product, now)
    mine = (
        select(products.c.product)
        .select_from(_JOINED)
        .where(products.c.product == product, _is_due(now, owner))
    )
    if connection.scalar(mine) is None:
        return False
    connection.execute(
        update(schedule).where(schedule.c.product == product).values(lease_owner=owner, lease_until=until)
    )
    return True


def release(connection: Connection, product: str, owner: str) -> None:
    connection.execute(
        update(schedule)
        .where(schedule.c.product == product, schedule.c.lease_owner == owner)
        .values(lease_owner=None, lease_until=None)
    )


def succeeded(connection: Connection, product: str, data_version: int, due_at: datetime) -> None:
    """A change that came in meanwhile has a higher version, so the product stays due."""
    connection.execute(
        update(schedule)
        .where(schedule.c.product == product)
        .values(data_version=data_version, due_at=due_at, failed_version=None, retry_at=None, error=None)
    )


def failed(connection: Connection, product: str, data_version: int, error: str, retry_at: datetime) -> None:
    connection.execute(
        update(schedule)
        .where(schedule.c.product == product)
        .values(failed_version=data_version, retry_at=retry_at, error=error)
    )


def expire_other_releases(connection: Connection, release: str, now: datetime) -> None:
    outdated = select(product_results.c.product).where(product_results.c.release != release)
    connection.execute(update(schedule).where(schedule.c.product.in_(outdated)).values(due_at=now))


def states(connection: Connection) -> list[State]:
    query = (
        select(
            products.c.product,
            products.c.definition_version,
            products.c.last_event_at,
            _CHANGED,
            schedule.c.error,
        )
        .select_from(_JOINED)
        .where(*visible.rows(products.c.product))
    )
    rows = [
        State(name, version, last, bool(changed), error)
        for name, version, last, changed, error in connection.execute(query)
    ]
    return sorted(rows, key=lambda state: state.product)

"""Products, and the versions of their definitions."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from datetime import UTC, datetime
from functools import lru_cache

from sqlalchemy import func, insert, select, update

from warrantywatch.domain.errors import NotFoundError
from warrantywatch.domain.periods import to_day
from warrantywatch.domain.products import ASSUMED_DEFINITION, ProductDefinition
from warrantywatch.store import bulk, changes, removed_products, visible
from warrantywatch.store.changes import Changes, DataMark
from warrantywatch.store.database import Connection, upsert
from warrantywatch.store.tables import definitions, products


@dataclass(frozen=True)
class StoredProduct:
    name: str
    definition: ProductDefinition
    version: int  # 0 while the definition is assumed.
    data_version: int
    created_at: datetime
    last_event_at: datetime | None
    data_stamp: int = 0

    @property
    def mark(self) -> DataMark:
        return DataMark(self.data_version, self.data_stamp)


@dataclass(frozen=True)
class StoredDefinition:
    version: int
    definition: ProductDefinition
    created_at: datetime
    created_by: str


@lru_cache(maxsize=16)
def _parsed(body: str | None) -> ProductDefinition:
    return ProductDefinition.model_validate_json(body) if body else ASSUMED_DEFINITION


def absent(product: str) -> NotFoundError:
    return NotFoundError(f"there is no product {product!r}; /v1/products lists those that exist")


def get(connection: Connection, product: str) -> StoredProduct:
    latest = (definitions.c.product == products.c.product) & (
        definitions.c.version == products.c.definition_version
    )
    row = connection.execute(
        select(products, definitions.c.body)
        .outerjoin(definitions, latest)
        .where(products.c.product == product)
    ).first()
    if row is None or not visible.has(product):
        raise absent(product)
    return StoredProduct(
        product,
        _parsed(row.body),
        row.definition_version,
        row.data_version,
        row.created_at,
        row.last_event_at,
        row.data_stamp or 0,
    )


def names(connection: Connection) -> list[str]:
    return sorted(filter(visible.has, connection.scalars(select(products.c.product))))


def data_versions(connection: Connection) -> list[tuple[str, int]]:
    return sorted(map(tuple, connection.execute(select(products.c.product, products.c.data_version))))


def count(connection: Connection) -> int:
    return connection.scalar(select(func.count()).select_from(products)) or 0


def versions(connection: Connection, product: str) -> list[StoredDefinition]:
    rows = connection.execute(
        select(definitions).where(definitions.c.product == product).order_by(definitions.c.version)
    )
    return [StoredDefinition(row.version, _parsed(row.body), row.created_at, row.created_by) for row in rows]


def lock(connection: Connection, wanted: Collection[str]) -> dict[str, str]:
    """The time zones of those products that exist. Other writers of them wait until the commit."""
    return dict(
        bulk.each_of(
            connection, "SELECT product, timezone FROM products", "product", sorted(wanted), lock=True
        )
    )


def create(connection: Connection, wanted: Collection[str], now: datetime) -> None:
    """Creates, with the assumed definition, those that do not exist."""
    blank = {"definition_version": 0, "timezone": "UTC", "created_at": now}
    tallies = {"tally_day": 0, "tally": 0, "tally_before": 0}
    # Results are cached by name and data version, so those of a namesake must not come again.
    last = removed_products.reclaim(connection, wanted)
    connection.execute(
        upsert(connection, products).on_conflict_do_nothing(),
        [
            {"product": name, "data_version": last.get(name, 0) + 1, **blank, **tallies}
            for name in sorted(wanted)
        ],
    )


def add_definition(
    connection: Connection, product: StoredProduct, definition: ProductDefinition, now: datetime, actor: str
) -> None:
    version = product.version + 1
    body = definition.model_dump_json(exclude_unset=True)
    connection.execute(
        insert(definitions).values(
            product=product.name, version=version, body=body, created_at=now, created_by=actor
        )
    )
    connection.execute(
        update(products)
        .where(products.c.product == product.name)
        .values(definition_version=version, timezone=definition.timezone)
    )
    same_dates = definition.timezone == product.definition.timezone
    mark_changed(connection, product.name, Changes() if same_dates else None)


def mark_changed(connection: Connection, product: str, records: Changes | None = None) -> None:
    """Has the scheduler recompute the product once this transaction commits.

    Unless it is told which records have changed, it reads them all again.
    """
    changes.step(connection, product, records)


def mark_due(connection: Connection, product: str) -> None:
    """The same, after a change to something other than the product's sales, claims, exits and readings."""
    mark_changed(connection, product, Changes())


def note_events(
    connection: Connection, accepted: Mapping[str, int], now: datetime, records: Changes | None = None
) -> None:
    """Marks products as changed, and counts the events that each has just taken."""
    day, stamp = to_day(now.astimezone(UTC).date()), bulk.instant(connection, now)
    tallies = f""", last_event_at = ?, tally_day = {day},
    tally_before = CASE tally_day WHEN {day} THEN tally_before WHEN {day - 1} THEN tally ELSE 0 END,
    tally = CASE tally_day WHEN {day} THEN tally ELSE 0 END + ?"""
    for product, events in sorted(accepted.items()):
        all_listed = records is not None and records.written[product] == events
        changes.step(connection, product, records if all_listed else None, tallies, [stamp, events])


def accepted_lately(connection: Connection, product: str, now: datetime) -> int:
    """Events accepted today and yesterday, in UTC."""
    row = connection.execute(select(products).where(products.c.product == product)).one()
    days_ago = to_day(now.astimezone(UTC).date()) - row.tally_day
    return int(sum([row.tally, row.tally_before][: max(0, 2 - days_ago)]))

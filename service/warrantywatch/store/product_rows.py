"""Everything that is stored for a product, to be moved or removed as a whole.

The tables are found in the schema that the migrations build. One with a `product` column needs no entry here:
its rows are deleted with their product, and move with it unless the target has a row of the same key.
"""

from collections.abc import Collection, Iterator, Sequence
from datetime import datetime

from sqlalchemy import (
    ColumnElement,
    PrimaryKeyConstraint,
    Table,
    UniqueConstraint,
    delete,
    func,
    or_,
    select,
    tuple_,
    update,
)

from warrantywatch.domain.events import EventType
from warrantywatch.store import alerts, bulk, events, migrate, portable, removed_products, rollup
from warrantywatch.store.database import Connection
from warrantywatch.store.tables import event_versions, products

# The next recompute writes these again.
_COMPUTED = ("schedule", "product_results", "result_documents", "period_results", "forecast_results")
# These hold for one product as it was, and would be wrong for the one that it is merged into.
_NOT_MERGED = ("publications", "silences", "closed_months", "close_log")
# Its steps lead to versions of the product under one name.
_LOGS = ("record_changes",)
# An import may have served other products too, so its entry stays.
_OUTLIVING = ("imports",)
# These are moved by functions of their own.
_APART = ("products", "definitions", "sales_rollup")
# A table with no `product` belongs to one through these columns: to the table, by its key.
_PARENTS = {
    ("alert_id",): ("alerts", ("id",)),
    ("case_id",): ("cases", ("id",)),
    ("id", "source"): ("claims", ("id", "source")),
}
_AT_ONCE = 5000


def _tables() -> dict[str, Table]:
    return portable.schema_at(migrate.known_revisions()[0]).tables


def keyed_by_product() -> dict[str, Table]:
    return {name: table for name, table in _tables().items() if "product" in table.c}


def dependants(product: str) -> dict[Table, ColumnElement[bool]]:
    """The tables that have no `product`, with the condition for rows that belong to this one's."""
    tables, found = _tables(), dict[Table, ColumnElement[bool]]()
    for table in tables.values():
        for columns, (parent, key) in _PARENTS.items():
            if (
                "product" not in table.c
                and table.name != event_versions.name
                and set(columns) <= {*table.c.keys()}
            ):
                owned = select(*tables[parent].c[key]).where(tables[parent].c.product == product)
                found[table] = tuple_(*table.c[columns]).in_(owned)
    return found


def pause_writers(connection: Connection) -> None:
    """Until the commit, nobody else changes events, results or alerts. SQLite has one writer anyway."""
    if not bulk.is_sqlite(connection):
        # In the order in which ingest and the scheduler take them.
        names = ["products", "imports", *(table.name for table in events.TABLES.values()), "schedule"]
        connection.exec_driver_sql(f"LOCK TABLE {', '.join(names)} IN EXCLUSIVE MODE")
        alerts.lock(connection)


def count(connection: Connection, table: str, product: str) -> int:
    """Of a table of events, only the records in force."""
    rows = _tables()[table]
    live = [~rows.c.voided] if "voided" in rows.c else []
    return connection.scalar(select(func.count()).where(rows.c.product == product, *live)) or 0


def is_blank(connection: Connection, product: str) -> bool:
    """Whether it has no record, definition, case, closed month or former name: nothing to lose."""
    names = ("definitions", "cases", "closed_months", *(table.name for table in events.TABLES.values()))
    return product not in removed_products.successors(connection).values() and not any(
        connection.scalar(select(1).where(_tables()[name].c.product == product).limit(1)) for name in names
    )


def _ids(connection: Connection, table: Table, *conditions: ColumnElement[bool]) -> Iterator[Sequence[str]]:
    query = select(table.c.id).where(*conditions).execution_options(yield_per=_AT_ONCE)
    yield from connection.scalars(query).partitions()


def ids_sent_by(connection: Connection, kind: EventType, senders: Collection[int]) -> Iterator[Sequence[str]]:
    """A slice at a time. The caller may change or remove the records that it has been given."""
    table = events.TABLES[kind]
    return _ids(connection, table, table.c.sent_by.in_(senders))


def restate_arrival(connection: Connection, senders: Collection[int], at: datetime, origin: str) -> set[str]:
    """Sets when and how the versions with these senders first came. Gives the winning ones' products."""
    touched: set[str] = set()
    for table in (*events.TABLES.values(), event_versions):
        sent = table.c.sent_by.in_(senders)
        connection.execute(update(table).where(sent).values(received_at=at, origin=origin))
        if "product" in table.c:
            touched.update(connection.scalars(select(table.c.product).where(sent).distinct()))
    return touched


def ids_with_history(connection: Connection, kind: EventType, product: str) -> Iterator[Sequence[str]]:
    table, past = events.TABLES[kind], event_versions.c
    earlier = select(1).where(past.id == table.c.id, past.source == table.c.source, past.type == kind)
    return _ids(connection, table, table.c.product == product, earlier.exists())


def remove(connection: Connection, product: str) -> None:
    """The product itself too. The versions in the events' history are `past_versions`' to remove."""
    for table, owned in dependants(product).items():
        connection.execute(delete(table).where(owned))
    silences, own_alerts = _tables()["silences"], _tables()["alerts"]
    on_its_alerts = silences.c.alert_id.in_(select(own_alerts.c.id).filter_by(product=product))
    connection.execute(delete(silences).where(on_its_alerts))
    for name, table in reversed(keyed_by_product().items()):
        statement = update(table).values(product=None) if name in _OUTLIVING else delete(table)
        connection.execute(statement.where(table.c.product == product))


def _taken(table: Table, target: str) -> list[ColumnElement[bool]]:
    """For each key that holds `product`: the target has a row with the rest of this row's key."""
    other, conditions = table.alias(), list[ColumnElement[bool]]()
    for key in table.constraints:
        if isinstance(key, PrimaryKeyConstraint | UniqueConstraint) and "product" in key.columns:
            alike = [other.c[column.name] == column for column in key.columns if column.name != "product"]
            conditions.append(select(1).where(other.c.product == target, *alike).correlate(table).exists())
    return conditions


def move(connection: Connection, product: str, target: str, *, merging: bool) -> None:
    """Moves the rows that the target can use. Follow it with `remove`, for the rest."""
    staying = {*_APART, *_COMPUTED, *_LOGS, *(_NOT_MERGED if merging else ())}
    for name, table in keyed_by_product().items():
        if name not in staying:
            free = [~or_(*taken)] if (taken := _taken(table, target)) else []
            connection.execute(update(table).where(table.c.product == product, *free).values(product=target))
    rollup.move(connection, product, target)


def move_definitions(connection: Connection, product: str, target: str) -> None:
    """To a target that has none."""
    definitions = _tables()["definitions"]
    connection.execute(update(definitions).filter_by(product=product).values(product=target))
    own = connection.execute(select(products).filter_by(product=product)).one()
    settings = {"definition_version": own.definition_version, "timezone": own.timezone}
    connection.execute(update(products).filter_by(product=target).values(settings))


def move_activity(connection: Connection, product: str, target: str) -> None:
    """Gives the target the earlier start and the later last event, and adds up the events lately accepted."""
    rows = connection.execute(select(products).where(products.c.product.in_([product, target]))).all()
    day = max(row.tally_day for row in rows)
    tallies = [(0,) * min(day - row.tally_day, 2) + (row.tally, row.tally_before) for row in rows]
    values = {
        "created_at": min(row.created_at for row in rows),
        "last_event_at": max((row.last_event_at for row in rows if row.last_event_at), default=None),
        "tally_day": day,
        "tally": sum(each[0] for each in tallies),
        "tally_before": sum(each[1] for each in tallies),
    }
    connection.execute(update(products).filter_by(product=target).values(values))


def count_alike(connection: Connection, product: str, target: str) -> int:
    """The product's sales and claims that have a twin in the target, by day, serial and quantity."""
    total = 0
    kinds: dict[EventType, str] = {"sale": "sold_on", "claim": "claimed_on"}
    for kind, day in kinds.items():
        table = events.TABLES[kind]
        own, other = (
            select(*table.c[day, "serial", "quantity"]).where(table.c.product == name, ~table.c.voided)
            for name in (product, target)
        )
        total += connection.scalar(select(func.count()).select_from(own.intersect(other).subquery())) or 0
    return total

"""What is already stored under the ids of a table's rows."""

from collections.abc import Sequence

from warrantywatch.domain.events import EventType
from warrantywatch.store import bulk, visible
from warrantywatch.store.database import Connection
from warrantywatch.store.events import TABLES, Identity, each_with_id


def count_by_day(
    connection: Connection, kind: EventType, product: str, source: str, like: str
) -> dict[str, int]:
    """Of the ids that match a LIKE pattern, by the ISO date that they open with."""
    sql = (
        f"SELECT substr(id, 1, 10), count(*) FROM {TABLES[kind].name} "
        "WHERE product = ? AND source = ? AND id LIKE ? GROUP BY 1"
    )
    return dict(bulk.execute(connection, sql, [product, source, like])) if visible.has(product) else {}


def existing(connection: Connection, kind: EventType, ids: Sequence[str]) -> set[Identity]:
    """Those records that are stored, voided ones included. It takes no locks."""
    return set(each_with_id(connection, kind, f"SELECT source, id FROM {TABLES[kind].name}", ids))


def marks(
    connection: Connection, kind: EventType, date_column: str, ids: Sequence[str]
) -> dict[tuple[str, str, str], tuple[str | None, str | None]]:
    """A date and the serial of the records in force that have no revision, by source, id and product."""
    day = bulk.day_text(connection, date_column)
    select = f"SELECT source, id, product, {day}, serial, voided, revision FROM {TABLES[kind].name}"
    return {
        (source, record_id, product): (day, serial)
        for source, record_id, product, day, serial, voided, revision in each_with_id(
            connection, kind, select, ids
        )
        if not voided and revision is None and visible.has(product)
    }

"""The records whose ids were made from a table's rows."""

from collections.abc import Sequence

from warrantywatch.domain.events import EventType
from warrantywatch.store import bulk
from warrantywatch.store.database import Connection
from warrantywatch.store.events import TABLES, Identity


def count_by_day(
    connection: Connection, kind: EventType, product: str, source: str, like: str
) -> dict[str, int]:
    """Of the ids that match a LIKE pattern, by the ISO date that they open with."""
    sql = (
        f"SELECT substr(id, 1, 10), count(*) FROM {TABLES[kind].name} "
        "WHERE product = ? AND source = ? AND id LIKE ? GROUP BY 1"
    )
    return dict(bulk.execute(connection, sql, [product, source, like]))


def existing(connection: Connection, kind: EventType, ids: Sequence[str]) -> set[Identity]:
    """Those records that are stored, voided ones included. It takes no locks."""
    return set(bulk.each_of(connection, f"SELECT source, id FROM {TABLES[kind].name}", "id", ids))

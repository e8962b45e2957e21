"""Keeps the sum of units by day and batch in step with the sales, so a recompute need not read them all."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from datetime import date
from functools import lru_cache
from operator import itemgetter

import orjson

from warrantywatch.domain.periods import to_day
from warrantywatch.store import bulk
from warrantywatch.store.bulk import Row
from warrantywatch.store.database import Connection
from warrantywatch.store.events import FIELDS, QUANTITY, VOIDED

_GROUP = ("product", "sold_on", "shipped_on", "produced_on", "batch")
_kind_of_sale = itemgetter(QUANTITY, VOIDED, *map(FIELDS["sale"].index, _GROUP))
_ADD = """INSERT INTO sales_rollup (product, sold, shipped, produced, batch, units) {rows}
ON CONFLICT (product, sold, shipped, produced, batch)
DO UPDATE SET units = sales_rollup.units + excluded.units"""
_FROM_JSON = """SELECT * FROM json_to_recordset(?::json)
AS changes(p text, s integer, h integer, d integer, b text, u bigint)"""


@lru_cache(maxsize=16_384)
def _day(text: str | None) -> int:
    return to_day(date.fromisoformat(text)) if text else -1


def adjust(connection: Connection, added: Iterable[Row], removed: Iterable[Row]) -> None:
    add(connection, summed(added, removed))


def summed(added: Iterable[Row], removed: Iterable[Row]) -> list[Row]:
    """What these sales change. Returns stay out: they are few, and each must find its own sale."""
    sums: dict[Row, int] = defaultdict(int)
    for sign, rows in ((1, added), (-1, removed)):
        for kind, count in Counter(map(_kind_of_sale, rows)).items():
            if kind[0] > 0 and not kind[1]:
                sums[kind[2:]] += sign * kind[0] * count
    return sorted(
        (product, _day(sold), _day(shipped), _day(produced), batch or "", units)
        for (product, sold, shipped, produced, batch), units in sums.items()
        if units
    )


def add(connection: Connection, changes: Sequence[Row]) -> None:
    if not changes:
        return
    if bulk.is_sqlite(connection):
        bulk.execute_many(connection, _ADD.format(rows="VALUES (?, ?, ?, ?, ?, ?)"), changes)
    else:
        records = orjson.dumps([dict(zip("pshdbu", change, strict=True)) for change in changes]).decode()
        bulk.execute(connection, _ADD.format(rows=_FROM_JSON), [records])


def move(connection: Connection, product: str, target: str) -> None:
    """Adds a product's sums to the target's."""
    own = "SELECT ?, sold, shipped, produced, batch, units FROM sales_rollup AS own WHERE product = ?"
    bulk.execute(connection, _ADD.format(rows=own), [target, product])
    bulk.execute(connection, "DELETE FROM sales_rollup WHERE product = ?", [product])

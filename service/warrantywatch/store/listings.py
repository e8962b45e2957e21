"""Claims and single sales as they were sent, a piece at a time, for lists of any length.

The database packs each piece's columns into JSON. Row by row, SQLite would give up the interpreter's lock for
each, and wait to get it back from whichever thread is computing.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import orjson

from warrantywatch.analytics.arrays import Labels
from warrantywatch.analytics.record.records import SaleRows
from warrantywatch.domain.errors import UnavailableError
from warrantywatch.domain.pacing import give_way
from warrantywatch.store import bulk, events, record_columns
from warrantywatch.store.database import Connection
from warrantywatch.store.record_columns import Table

_CLAIM_TEXTS = ("id", "source", "serial", "sale_id", "part", "status", "currency", "provider", "description")
_CLAIM_AMOUNTS = tuple(name for name in events.AMOUNTS if name in events.FIELDS["claim"])
_CLAIM_FLOATS = ("usage", "repair_hours")


def claims(connection: Connection, row_ids: Sequence[int]) -> Table:
    """These claims' own fields, in this order. Amounts are millionths, and `restored_on` is a day number."""
    wanted = {name: name for name in ("row_id", "revision", "quantity", "attributes", *_CLAIM_AMOUNTS)}
    wanted |= {name: f"nullif({name}, '')" for name in _CLAIM_TEXTS}
    # SQLite's JSON would round a float to 15 digits.
    exact = "CASE WHEN {0} IS NOT NULL THEN quote({0}) END" if bulk.is_sqlite(connection) else "{0}"
    wanted |= {name: exact.format(name) for name in _CLAIM_FLOATS}
    wanted["restored_on"] = bulk.day_number(connection, "restored_on")
    rest = f"claims WHERE row_id IN ({', '.join(f'{row_id:d}' for row_id in row_ids)})"
    table = bulk.columns(connection, wanted, rest, [])
    place = {row_id: index for index, row_id in enumerate(table.pop("row_id"))}
    if len(place) < len(row_ids):
        raise UnavailableError("claims were removed while they were being listed; ask again")
    order = [place[row_id] for row_id in row_ids]
    for name in _CLAIM_FLOATS:
        table[name] = [None if value is None else float(value) for value in table[name]]
    return {name: list(map(column.__getitem__, order)) for name, column in table.items()}


@dataclass(frozen=True)
class DaysSales:
    """The sales that are known from one day, as JSON arrays in no order."""

    packed: dict[str, str]

    def column(self, name: str) -> list[Any]:
        give_way()
        values: list[Any] = orjson.loads(self.packed[name])
        return values

    def rows(self, attributes: Sequence[str]) -> SaleRows:
        table = {name: self.column(name) for name in record_columns.sale_columns(attributes)}
        return record_columns.sale_rows(table, attributes, Labels.of(self.column("serial")))


@contextmanager
def sales_by_day(connection: Connection, product: str) -> Iterator[Iterator[DaysSales]]:
    """By the day of the sale, else of shipping, else of production; the earliest first."""
    wanted = record_columns.sale_columns(()) | record_columns.plain("serial", "source", "id", "attributes")
    day = "coalesce(sold_on, shipped_on, produced_on)"
    rest = f"sales WHERE product = ? AND {record_columns.SOLD} GROUP BY {day} ORDER BY {day}"
    with bulk.packed_groups(connection, wanted, rest, [product]) as days:
        yield map(DaysSales, days)

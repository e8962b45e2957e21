"""Reads a product's events as columns. The work follows its days and claims, not its units."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from warrantywatch.analytics.arrays import UNKNOWN, Labels
from warrantywatch.analytics.record.records import ExitRows, Records, SaleRows
from warrantywatch.domain.claim_match import TEXT_COLUMN
from warrantywatch.domain.spelling import folded_serial
from warrantywatch.store import bulk, claim_text, events, record_columns
from warrantywatch.store.database import Connection
from warrantywatch.store.kept_records import KeptRecords

Table = record_columns.Table


def stored_attributes(attributes: Sequence[str]) -> tuple[str, ...]:
    """Without the searches of the claims' descriptions."""
    return tuple(name for name in attributes if not name.startswith(TEXT_COLUMN))


def with_searches(
    connection: Connection, product: str, records: Records, attributes: Sequence[str]
) -> Records:
    for name in attributes:
        if name.startswith(TEXT_COLUMN):
            found = claim_text.matching_rows(connection, product, name.removeprefix(TEXT_COLUMN))
            holding = Labels(np.where(np.isin(records.claims.row, found), 0, UNKNOWN), (name,))
            records = records.with_claim_attribute(name, holding)
    return records


def load(connection: Connection, product: str, as_of: int, attributes: Sequence[str] = ()) -> Records:
    kept = KeptRecords.load(connection, product, stored_attributes(attributes))
    return with_searches(connection, product, kept.records(as_of), attributes)


def single_sales(
    connection: Connection, product: str, attributes: Sequence[str]
) -> tuple[SaleRows, ExitRows, list[events.Identity]]:
    """Every sale on its own, the retirements and returns, and each sale's identity."""
    columns = record_columns.sale_columns(attributes) | record_columns.plain("serial", "source", "id")
    table = bulk.columns(connection, columns, f"sales WHERE product = ? AND {record_columns.SOLD}", [product])
    serial = Labels.of(table["serial"])
    exits = record_columns.exits(connection, product)
    named = exits.serial.tolist()
    if strays := {name for name in named if name} - {*serial.names}:
        spelled = {folded_serial(name): name for name in serial.names}
        known_as = {name: spelled.get(folded_serial(name)) for name in strays}
        named = [name and known_as.get(name, name) for name in named]
    exits = replace(exits, serial=Labels.of(named).under(serial.names))
    sales = record_columns.sale_rows(table, attributes, serial)
    return sales, exits, list(zip(table["source"], table["id"], strict=True))


def sales_by_key(connection: Connection, keys: Sequence[events.Identity]) -> list[dict[str, Any]]:
    """These sales as events, in this order."""
    rows = {row[:2]: row for row in events.with_ids(connection, "sale", sorted({id for _, id in keys}))}
    return [events.as_event("sale", rows[key], dates_only=True) for key in keys]

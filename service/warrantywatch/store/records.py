"""Reads a product's events as columns. The work follows its days and claims, not its units."""

from collections.abc import Sequence

import numpy as np

from warrantywatch.analytics.arrays import UNKNOWN, Labels
from warrantywatch.analytics.record.records import Records
from warrantywatch.domain.claim_match import TEXT_COLUMN
from warrantywatch.store import claim_text, record_columns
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

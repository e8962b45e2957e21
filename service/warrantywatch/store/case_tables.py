"""The tables of classifications and corrective-action cases."""

from sqlalchemy import Column, Index, Table, Text

from warrantywatch.store.schema import RowId, UtcDateTime, metadata

# Keyed by the claim's identity and kept apart from it, so that no update from the ERP can overwrite one.
classifications = Table(
    "classifications",
    metadata,
    Column("id", Text, primary_key=True),
    Column("source", Text, primary_key=True),
    Column("failure_class", Text),
    Column("severity", Text),
    Column("cause", Text),
)

# A classification as it stood after each change.
classification_changes = Table(
    "classification_changes",
    metadata,
    Column("row_id", RowId, primary_key=True),
    Column("id", Text, nullable=False),
    Column("source", Text, nullable=False),
    Column("failure_class", Text),
    Column("severity", Text),
    Column("cause", Text),
    Column("note", Text, nullable=False),
    Column("at", UtcDateTime, nullable=False),
    Column("actor", Text, nullable=False),
    Index(None, "id", "source"),
)

cases = Table(
    "cases",
    metadata,
    Column("id", Text, primary_key=True),
    Column("body", Text, nullable=False),  # JSON. The other columns repeat it for filters and views.
    Column("product", Text, nullable=False, index=True),
    Column("alert_id", Text, index=True),
    Column("title", Text, nullable=False),
    Column("state", Text, nullable=False),
    Column("owner", Text),
    Column("opened_at", UtcDateTime, nullable=False),
)

case_changes = Table(
    "case_changes",
    metadata,
    Column("row_id", RowId, primary_key=True),
    Column("case_id", Text, nullable=False, index=True),
    Column("body", Text, nullable=False),
)

"""The tables of products, events, dead letters and results."""

from typing import Any

from sqlalchemy import (
    BigInteger,
    Boolean,
    Column,
    Date,
    Double,
    Index,
    Integer,
    LargeBinary,
    PrimaryKeyConstraint,
    Table,
    Text,
    UniqueConstraint,
    text,
)

from warrantywatch.store.schema import ExactDecimal, Key, RowId, UtcDateTime, metadata

products = Table(
    "products",
    metadata,
    Column("product", Text, primary_key=True),
    Column("definition_version", Integer, nullable=False),  # 0 while the definition is assumed.
    Column("timezone", Text, nullable=False),
    Column("data_version", BigInteger, nullable=False),  # Rises with every change that results depend on.
    Column("created_at", UtcDateTime, nullable=False),
    Column("last_event_at", UtcDateTime),
    # Events accepted on this UTC day number and the one before.
    Column("tally_day", Integer, nullable=False),
    Column("tally", BigInteger, nullable=False),
    Column("tally_before", BigInteger, nullable=False),
    Column("data_stamp", BigInteger),  # Tells two states with one version apart; see `store.changes`.
)

record_changes = Table(
    "record_changes",
    metadata,
    Column("product", Text, primary_key=True),
    Column("data_version", BigInteger, primary_key=True),  # The version that the step led to.
    Column("rise", BigInteger, nullable=False),  # Of the product's stamp.
    Column("records", Integer, nullable=False),
    Column("body", Text, nullable=False),
)

definitions = Table(
    "definitions",
    metadata,
    Column("product", Text, primary_key=True),
    Column("version", Integer, primary_key=True),
    Column("body", Text, nullable=False),
    Column("created_at", UtcDateTime, nullable=False),
    Column("created_by", Text, nullable=False),
)


def _event_columns(*own: Column[Any]) -> list[Column[Any]]:
    """The winning version of each record. Amounts are whole millionths of the event's currency."""
    return [
        Column("source", Key, nullable=False),
        Column("id", Key, nullable=False),
        Column("product", Key, nullable=False),
        Column("revision", BigInteger),
        Column("voided", Boolean, nullable=False),
        Column("quantity", Integer, nullable=False),
        Column("serial", Key),
        Column("attributes", Text),
        Column("instants", Text),  # The dates that came as timestamps, kept for a change of time zone.
        *own,
        Column("received_at", UtcDateTime, nullable=False),
        Column("origin", Text, nullable=False),
    ]


def _senders(table: str) -> tuple[Column[int], Index]:
    """The imports that sent the row, as `store.senders` numbers them."""
    imported = text("sent_by IS NOT NULL")
    index = Index(f"ix_{table}_sent_by", "sent_by", sqlite_where=imported, postgresql_where=imported)
    return Column("sent_by", BigInteger), index


def _days(*names: str) -> list[Column[Any]]:
    return [Column(name, Date) for name in names]


_RETURNED = text("quantity < 0")

sales = Table(
    "sales",
    metadata,
    *_event_columns(
        *_days("sold_on", "shipped_on", "produced_on"), Column("batch", Text), Column("price", BigInteger)
    ),
    PrimaryKeyConstraint("id", "source"),
    Index(None, "product", "serial"),
    Index("ix_sales_returns", "product", sqlite_where=_RETURNED, postgresql_where=_RETURNED),
    *_senders("sales"),
)

claims = Table(
    "claims",
    metadata,
    Column("row_id", RowId, primary_key=True),
    *_event_columns(
        *_days("claimed_on", "reported_on", "sold_on", "produced_on", "restored_on"),
        *(Column(name, BigInteger) for name in ("parts_cost", "labour_cost", "other_cost", "cost")),
        *(Column(name, Text) for name in ("status", "currency", "batch", "part", "cause", "provider")),
        *(Column(name, Text) for name in ("failure_class", "severity", "description")),
        *(Column(name, Double) for name in ("usage", "repair_hours")),
        Column("sale_id", Text),
    ),
    *_senders("claims"),
    UniqueConstraint("id", "source"),
    Index(None, "product", "serial"),
)

retirements = Table(
    "retirements",
    metadata,
    *_event_columns(*_days("retired_on", "sold_on")),
    *_senders("retirements"),
    PrimaryKeyConstraint("id", "source"),
    Index(None, "product", "serial"),
)

readings = Table(
    "readings",
    metadata,
    *_event_columns(*_days("read_on"), Column("usage", Double)),
    *_senders("readings"),
    PrimaryKeyConstraint("id", "source"),
    Index(None, "product", "serial"),
)

# Every version that is not the winning one, as an event in JSON.
event_versions = Table(
    "event_versions",
    metadata,
    Column("row_id", RowId, primary_key=True),
    Column("type", Text, nullable=False),
    Column("source", Key, nullable=False),
    Column("id", Key, nullable=False),
    Column("revision", BigInteger),
    Column("body", Text, nullable=False),
    Column("received_at", UtcDateTime, nullable=False),
    Column("origin", Text, nullable=False),
    *_senders("event_versions"),
    Index(None, "id", "source", "type"),
)

# Units sold, summed as they arrive. Days are day numbers; −1 and the empty batch stand for "not given".
sales_rollup = Table(
    "sales_rollup",
    metadata,
    Column("product", Text, primary_key=True),
    Column("sold", Integer, primary_key=True),
    Column("shipped", Integer, primary_key=True),
    Column("produced", Integer, primary_key=True),
    Column("batch", Text, primary_key=True),
    Column("units", BigInteger, nullable=False),
    sqlite_with_rowid=False,
)

dead_letters = Table(
    "dead_letters",
    metadata,
    Column("id", RowId, primary_key=True),
    Column("fingerprint", Text, nullable=False, unique=True),  # The same input sent again is the same letter.
    Column("state", Text, nullable=False),  # open, replayed or dismissed
    Column("received_at", UtcDateTime, nullable=False),
    Column("last_received_at", UtcDateTime, nullable=False),
    Column("times", BigInteger, nullable=False),
    Column("channel", Text, nullable=False),
    Column("origin", Text, nullable=False),
    Column("product", Text),
    Column("type", Text),
    Column("field", Text),
    Column("message", Text, nullable=False),
    Column("payload", LargeBinary, nullable=False),
    Column("decoder", Text, nullable=False),
    Column("context", Text, nullable=False),
    *_senders("dead_letters"),
    Index(None, "state", "product", "last_received_at"),
)

# The scheduler's state for each product.
schedule = Table(
    "schedule",
    metadata,
    Column("product", Text, primary_key=True),
    Column("data_version", BigInteger, nullable=False),  # What the stored result was computed from.
    Column("due_at", UtcDateTime, nullable=False),  # The product's next midnight.
    Column("lease_owner", Text),
    Column("lease_until", UtcDateTime),
    Column("failed_version", BigInteger),
    Column("retry_at", UtcDateTime),
    Column("error", Text),
)

# The replicas that share out the products.
schedulers = Table(
    "schedulers",
    metadata,
    Column("owner", Text, primary_key=True),
    Column("alive_until", UtcDateTime, nullable=False),
)


def _figures(prefix: str, *kinds: str) -> list[Column[Any]]:
    return [
        column
        for kind in kinds
        for column in (Column(f"{prefix}{kind}_claims", Double), Column(f"{prefix}{kind}_cost", ExactDecimal))
    ]


def _bands(prefix: str = "") -> list[Column[Any]]:
    return [
        *(Column(f"{prefix}claims_{side}", Double) for side in ("low", "high")),
        *(Column(f"{prefix}cost_{side}", ExactDecimal) for side in ("low", "high")),
    ]


# `last_*` is the last closed period; `total_*` runs from the first sale to `as_of`.
product_results = Table(
    "product_results",
    metadata,
    Column("product", Text, primary_key=True),
    Column("release", Text, nullable=False),
    Column("data_version", BigInteger, nullable=False),
    Column("definition_version", Integer, nullable=False),
    Column("computed_at", UtcDateTime, nullable=False),
    Column("as_of", Date, nullable=False),
    Column("currency", Text, nullable=False),
    Column("period", Text, nullable=False),
    Column("basis", Text, nullable=False),
    Column("units_sold", Double, nullable=False),
    Column("units_in_warranty", Double, nullable=False),
    Column("last_sale_on", Date),
    Column("last_claim_on", Date),
    Column("last_period_start", Date),
    *_figures("last_", "actual", "predicted"),
    *_figures("total_", "actual", "predicted", "unreported", "goodwill"),
    *_figures("", "forecast", "reserve"),
    *_bands("forecast_"),
    *_bands("reserve_"),
    Column("unmatched_claims", BigInteger, nullable=False),
    Column("held_out_claims", BigInteger, nullable=False),
)

# The answers of `/periods` and `/forecast`, as JSON.
result_documents = Table(
    "result_documents",
    metadata,
    Column("product", Text, primary_key=True),
    Column("name", Text, primary_key=True),
    Column("body", Text, nullable=False),
)

period_results = Table(
    "period_results",
    metadata,
    Column("product", Text, primary_key=True),
    Column("start", Date, primary_key=True),
    Column("closed", Boolean, nullable=False),
    Column("units_sold", Double, nullable=False),
    *_figures("", "actual", "predicted", "unreported", "goodwill"),
    *_bands(),
)

forecast_results = Table(
    "forecast_results",
    metadata,
    Column("product", Text, primary_key=True),
    Column("start", Date, primary_key=True),
    Column("claims", Double),
    Column("cost", ExactDecimal),
    *_bands(),
)

# Kept beside the group's own offsets, which the brokers forget after a week with no member.
kafka_positions = Table(
    "kafka_positions",
    metadata,
    Column("topic", Text, primary_key=True),
    Column("partition", Integer, primary_key=True),
    Column("next_offset", BigInteger, nullable=False),
)

kafka_losses = Table(
    "kafka_losses",
    metadata,
    Column("found_at", UtcDateTime, primary_key=True),
    Column("topic", Text, primary_key=True),
    Column("partition", Integer, primary_key=True),
    Column("first_offset", BigInteger, primary_key=True),
    Column("messages", BigInteger, nullable=False),
)

"""How far each Kafka partition was stored, and the messages that were deleted before they were read."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict
from datetime import datetime

from sqlalchemy import func, select

from warrantywatch.domain.findings import LostMessages
from warrantywatch.store import products
from warrantywatch.store.database import Connection, upsert
from warrantywatch.store.events import TABLES
from warrantywatch.store.tables import kafka_losses, kafka_positions

Partition = tuple[str, int]  # A topic and a number.


def next_offsets(connection: Connection) -> dict[Partition, int]:
    return {
        (row.topic, row.partition): row.next_offset for row in connection.execute(select(kafka_positions))
    }


def advance(connection: Connection, offsets: Mapping[Partition, int]) -> None:
    statement = upsert(connection, kafka_positions)
    connection.execute(
        statement.on_conflict_do_update(
            index_elements=["topic", "partition"], set_={"next_offset": statement.excluded.next_offset}
        ),
        [{"topic": topic, "partition": n, "next_offset": at} for (topic, n), at in sorted(offsets.items())],
    )


def add_losses(connection: Connection, losses: Sequence[LostMessages]) -> None:
    """Also has every product recomputed, since nothing tells whose messages they were."""
    if losses:
        connection.execute(upsert(connection, kafka_losses).on_conflict_do_nothing(), [*map(asdict, losses)])
        for product in sorted(products.lock(connection, products.names(connection))):
            products.mark_due(connection, product)


def _has_kafka_records(connection: Connection, product: str | None) -> bool:
    for table in TABLES.values():
        whose = table.c.product == product if product else table.c.product != ""
        if connection.scalar(select(1).where(whose, table.c.origin == "kafka").limit(1)):
            return True
    return False


def losses(connection: Connection, product: str, since: datetime) -> tuple[LostMessages, ...]:
    """Those that may concern a product: it has records from Kafka, or no product has."""
    query = select(kafka_losses).where(kafka_losses.c.found_at >= since).order_by(*kafka_losses.primary_key)
    found = tuple(LostMessages(**row._asdict()) for row in connection.execute(query))
    if found and not _has_kafka_records(connection, product) and _has_kafka_records(connection, None):
        return ()
    return found


def lost_by_topic(connection: Connection) -> dict[str, int]:
    query = select(kafka_losses.c.topic, func.sum(kafka_losses.c.messages)).group_by(kafka_losses.c.topic)
    return {topic: int(messages) for topic, messages in connection.execute(query)}

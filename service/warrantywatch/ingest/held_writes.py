"""What a sender who is held to products may not write."""

from collections.abc import Mapping

from warrantywatch.domain.errors import BadInputError
from warrantywatch.domain.events import EventType
from warrantywatch.ingest.incoming import Gaps
from warrantywatch.store import events, visible
from warrantywatch.store.bulk import Row
from warrantywatch.store.database import Connection
from warrantywatch.store.events import ID, PRODUCT, Identity


class NotCoveredError(BadInputError):
    """It is kept as no dead letter, since a replay would store it with another's rights."""


def _is_visible(connection: Connection, kind: EventType, stored: Row) -> bool:
    if stored[PRODUCT]:
        return visible.has(stored[PRODUCT])
    source, record_id = stored[:PRODUCT]  # A void that names no product belongs where its record was.
    return any(version.current for version in events.history(connection, kind, record_id).get(source, ()))


def refusals(
    connection: Connection,
    kind: EventType,
    rows: Mapping[int, Row],
    left_open: Mapping[int, Gaps],
) -> dict[int, BadInputError]:
    """By position, the versions that would replace, void or copy a record of another product."""
    touched: dict[int, list[Identity]] = {}
    for position, row in rows.items():
        gaps = left_open.get(position)
        former = gaps.former_identity if gaps else None
        touched[position] = [row[:PRODUCT], former or row[:PRODUCT]]
    stored = events.current(connection, kind, sorted({each[ID] for own in touched.values() for each in own}))
    hidden = {identity for identity, each in stored.items() if not _is_visible(connection, kind, each.row)}
    known = stored.keys() - hidden
    known |= {row[:PRODUCT] for row in rows.values() if row[PRODUCT]} - hidden
    refused: dict[int, BadInputError] = {}
    for position, row in rows.items():
        if not row[PRODUCT] and row[:PRODUCT] not in known:
            refused[position] = NotCoveredError("product", "is required to void a record that is not stored")
        elif hidden.intersection(touched[position]):
            refused[position] = NotCoveredError(
                "id", "is taken by a record that your access does not cover; send a `source` of your own"
            )
    return refused

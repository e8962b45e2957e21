"""Which version of a record wins, and the storing of a batch of versions."""

from collections import Counter
from collections.abc import Sequence
from datetime import datetime
from enum import Enum, auto

from warrantywatch.domain.events import EventType
from warrantywatch.store import bulk, events, rollup
from warrantywatch.store.bulk import Row
from warrantywatch.store.database import Connection
from warrantywatch.store.events import ID, PRODUCT, REVISION, Identity, Stored


class Outcome(Enum):
    STORED = auto()
    MOVED = auto()  # Stored in place of another product's record.
    DUPLICATE = auto()
    OUTDATED = auto()  # Kept in the history only.


def _rank(row: Row) -> int:
    """No revision ranks below every revision, so that the order of arrival cannot matter."""
    return -1 if row[REVISION] is None else int(row[REVISION])


def store_versions(
    connection: Connection, kind: EventType, rows: Sequence[Row], now: datetime, origin: str
) -> tuple[list[Outcome], Counter[str]]:
    """Applies versions in order. Gives each one's outcome, and the number of changes to each product."""
    ids = [row[ID] for row in rows]
    before = events.current(connection, kind, ids)
    if not before and len(set(ids)) == len(ids):
        outcomes, added, replaced = [Outcome.STORED] * len(rows), rows, []
    else:
        arrival = (bulk.instant(connection, now), origin)
        outcomes, winners = _contest(connection, kind, rows, before, arrival)
        added = [row for identity, row in winners.items() if identity not in before]
        replaced = [(before[identity].row, row) for identity, row in winners.items() if identity in before]
    old, new = [pair[0] for pair in replaced], [pair[1] for pair in replaced]
    if added:
        events.insert(connection, kind, added, now, origin)
    if new:
        events.update(connection, kind, new, (now, origin))
    if kind == "sale":
        rollup.adjust(connection, [*added, *new], old)
    changes = Counter([row[PRODUCT] for row in (*added, *new)])
    for row in old:
        changes[row[PRODUCT]] += 0  # A record may have left this product for another.
    return outcomes, changes


def _contest(
    connection: Connection,
    kind: EventType,
    rows: Sequence[Row],
    before: dict[Identity, Stored],
    arrival: tuple[str, str],
) -> tuple[list[Outcome], dict[Identity, Row]]:
    """Archives the losers, and gives the outcomes and the new winners."""
    holders = dict(before)
    winners: dict[Identity, Row] = {}
    losers: list[Stored] = []
    outcomes = []
    # Only a record with a revision can have versions that lose on arrival.
    ranked = [row[ID] for row in (*rows, *(old.row for old in before.values())) if row[REVISION] is not None]
    known = events.archived_bodies(connection, kind, ranked)
    for row in rows:
        identity = row[:PRODUCT]
        holder = holders.get(identity)
        if holder is not None and row == holder.row:
            outcomes.append(Outcome.DUPLICATE)
            continue
        if holder is None or _rank(row) >= _rank(holder.row):
            moved = holder and holder.row[PRODUCT] not in ("", row[PRODUCT]) and row[PRODUCT]
            outcomes.append(Outcome.MOVED if moved else Outcome.STORED)
            holders[identity], winners[identity] = Stored(row, *arrival), row
            loser = holder
        elif events.as_body(kind, row) in known[identity]:
            outcomes.append(Outcome.DUPLICATE)
            continue
        else:
            outcomes.append(Outcome.OUTDATED)
            loser = Stored(row, *arrival)
        if loser is not None:
            losers.append(loser)
            known[identity].add(events.as_body(kind, loser.row))
    if losers:
        events.archive(connection, kind, losers)
    return outcomes, winners

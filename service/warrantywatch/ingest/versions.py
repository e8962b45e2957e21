"""Which version of a record wins, and the storing of a batch of versions.

The winner is the last to arrive of those with the highest revision. The others are kept in their order, each
with its senders, so that the same rule finds the winner again when an import is undone.
"""

from collections import Counter
from collections.abc import Sequence
from contextlib import nullcontext
from dataclasses import dataclass, field
from datetime import datetime
from enum import Enum, auto

from warrantywatch.domain.events import EventType
from warrantywatch.store import bulk, events, past_versions, rollup
from warrantywatch.store.bulk import Row
from warrantywatch.store.changes import Changes
from warrantywatch.store.database import Connection
from warrantywatch.store.events import ID, PRODUCT, REVISION, Identity, Stored
from warrantywatch.store.past_versions import PastVersion
from warrantywatch.store.senders import Sender


class Outcome(Enum):
    STORED = auto()
    MOVED = auto()  # Stored in place of another product's record.
    DUPLICATE = auto()
    OUTDATED = auto()  # Kept in the history only.


def rank(revision: int | None) -> int:
    """No revision ranks below every revision, so that the order of arrival cannot matter."""
    return -1 if revision is None else revision


def store_versions(
    connection: Connection,
    kind: EventType,
    rows: Sequence[Row],
    now: datetime,
    origin: str,
    sender: Sender | None = None,
    records: Changes | None = None,
) -> tuple[list[Outcome], Counter[str]]:
    """Applies versions in order. Gives each one's outcome, and the number of changes to each product."""
    sender = sender or Sender(connection)
    ids = [row[ID] for row in rows]
    before = events.current(connection, kind, ids)
    replaced: list[Stored] = []
    if not before and len(set(ids)) == len(ids):
        outcomes, added = [Outcome.STORED] * len(rows), rows
    else:
        contest = _Contest(connection, kind, before, sender, (bulk.instant(connection, now), origin))
        outcomes = contest.run(rows)
        added = [winner.row for identity, winner in contest.winners.items() if identity not in before]
        kept = [(old, contest.winners[identity]) for identity, old in before.items()]
        replaced = [new for old, new in kept if (new.row, new.received_at) != (old.row, old.received_at)]
        events.overwrite(connection, kind, replaced)
        confirmed = [new for old, new in kept if new.row == old.row and new.sent_by != old.sent_by]
        events.set_senders(connection, kind, confirmed)
    old_rows = [before[new.row[:PRODUCT]].row for new in replaced]
    new_rows = [*added, *(new.row for new in replaced)]
    with events.inserting(connection, kind, added, now, origin, sender.join()) if added else nullcontext():
        sums = rollup.summed(new_rows, old_rows) if kind == "sale" else []
        if records is not None:
            records.add(kind, new_rows, old_rows)
        changes = Counter([row[PRODUCT] for row in new_rows])
    rollup.add(connection, sums)
    for row in old_rows:
        changes[row[PRODUCT]] += 0  # A record may have left this product for another.
    return outcomes, changes


@dataclass
class _Contest:
    """New versions against the stored ones. It stores the losers, and leaves the winners to its caller."""

    connection: Connection
    kind: EventType
    before: dict[Identity, Stored]
    sender: Sender
    arrival: tuple[str, str]
    winners: dict[Identity, Stored] = field(default_factory=dict)

    def run(self, rows: Sequence[Row]) -> list[Outcome]:
        self.winners = dict(self.before)
        past = past_versions.of_records(self.connection, self.kind, self._needing_history(rows))
        stored = {version: version.sent_by for versions in past.values() for version in versions}
        outcomes = [self._arrive(row, past[row[:PRODUCT]]) for row in rows]
        kept = [version for versions in past.values() for version in versions]
        new = [version for version in kept if version not in stored]
        past_versions.remove(self.connection, [version.row_id for version in stored.keys() - set(kept)])
        past_versions.set_senders(self.connection, [v for v in kept if stored.get(v, v.sent_by) != v.sent_by])
        past_versions.add(self.connection, self.kind, new)
        # A file that holds a record twice takes it through both versions, and may leave it as it was.
        as_it_was = {key for key, old in self.before.items() if old.row == self.winners[key].row}
        as_it_was -= {(version.source, version.id) for version in new}
        return [
            Outcome.DUPLICATE if row[:PRODUCT] in as_it_was else outcome
            for row, outcome in zip(rows, outcomes, strict=True)
        ]

    def _needing_history(self, rows: Sequence[Row]) -> list[str]:
        """Only a revision makes a version lose on arrival, and only an import takes a version back."""
        holders = map(self.before.get, (row[:PRODUCT] for row in rows))
        return [
            row[ID]
            for row, holder in zip(rows, holders, strict=True)
            if holder
            and holder.row != row
            and (self.sender.import_id or (row[REVISION], holder.row[REVISION]) != (None, None))
        ]

    def _arrive(self, row: Row, past: list[PastVersion]) -> Outcome:
        identity = row[:PRODUCT]
        holder = self.winners.get(identity)
        if holder is not None and row == holder.row:
            if holder.sent_by is not None:
                self.winners[identity] = Stored(
                    holder.row, holder.received_at, holder.origin, self.sender.join(holder.sent_by)
                )
            return Outcome.DUPLICATE
        new = Stored(row, *self.arrival, self.sender.follow(holder.sent_by if holder else None))
        if holder is None:
            self.winners[identity] = new
            return Outcome.STORED
        if rank(row[REVISION]) < rank(holder.row[REVISION]):
            return self._lose(PastVersion.of(self.kind, new), past, holder)
        self.winners[identity] = self._win(new, past, PastVersion.of(self.kind, holder))
        moved = holder.row[PRODUCT] not in ("", row[PRODUCT]) and row[PRODUCT]
        return Outcome.MOVED if moved else Outcome.STORED

    def _is_passing(self, version: PastVersion, past: Sequence[PastVersion]) -> bool:
        """Whether a version that this import is overtaking is only its own, and the history has its like."""
        return self.sender.is_alone(version.sent_by) and any(
            other is not version and other.body == version.body for other in past
        )

    def _win(self, new: Stored, past: list[PastVersion], loser: PastVersion) -> Stored:
        if loser.revision != new.row[REVISION] or not self._is_passing(loser, past):
            past.append(loser)
            return new
        last = _last_of(past, loser.revision)
        if last is None or last.body != events.as_body(self.kind, new.row):
            return new
        past.remove(last)
        return Stored(new.row, last.received_at, last.origin, self.sender.join(last.sent_by))

    def _lose(self, new: PastVersion, past: list[PastVersion], holder: Stored) -> Outcome:
        last = _last_of(past, new.revision)
        if last and last.body != new.body and self._is_passing(last, past):
            past.remove(last)
        like = next((version for version in reversed(past) if version.body == new.body), None)
        # Its place in the order matters only where an undo can take the winner away.
        if like and (like is _last_of(past, new.revision) or holder.sent_by is None):
            like.sent_by = self.sender.join(like.sent_by)
        else:
            past.append(new)
        return Outcome.DUPLICATE if like else Outcome.OUTDATED


def _last_of(past: Sequence[PastVersion], revision: int | None) -> PastVersion | None:
    return next((version for version in reversed(past) if version.revision == revision), None)

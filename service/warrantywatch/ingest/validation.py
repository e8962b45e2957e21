"""Sorts the input of one write into versions to store and problems to tell of."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from warrantywatch.domain.errors import BadInputError
from warrantywatch.domain.events import EventType
from warrantywatch.ingest import column_rows, rows
from warrantywatch.ingest.incoming import Gaps, Incoming
from warrantywatch.ingest.plain_events import FEWEST_BY_COLUMN, PlainEvents, by_type
from warrantywatch.store.bulk import Row

Versions = dict[EventType, dict[int, Row]]  # By type, then by position, in the order of the input.


@dataclass
class ValidatedInput:
    """Positions are indexes into `items`."""

    items: Sequence[Incoming]
    valid: Versions
    problems: dict[int, BadInputError] = field(default_factory=dict)
    gaps: dict[int, Gaps] = field(default_factory=dict)


def validated(items: Sequence[Incoming], checked: Versions | None = None) -> ValidatedInput:
    """The items that `column_rows` has `checked` already are not looked at."""
    batch = ValidatedInput(items, dict(_by_column(items) if checked is None else checked))
    if sum(map(len, batch.valid.values())) == len(items):
        return batch
    singly: Versions = defaultdict(dict)
    for position in sorted(set(range(len(items))).difference(*batch.valid.values())):
        item = items[position]
        if item.problem is not None:
            batch.problems[position] = item.problem
            continue
        try:
            kind, row = rows.to_row(item.data)
        except BadInputError as problem:
            problem.__context__ = None  # It would keep the frames of the failed validation alive.
            batch.problems[position] = problem.with_traceback(None)
            continue
        singly[kind][position] = row
        if item.gaps:
            batch.gaps[position] = item.gaps
    for kind, own in singly.items():
        batch.valid[kind] = dict(sorted((batch.valid[kind] | own).items())) if kind in batch.valid else own
    return batch


def _by_column(items: Sequence[Incoming]) -> Iterator[tuple[EventType, dict[int, Row]]]:
    if len(items) < FEWEST_BY_COLUMN:
        return
    if isinstance(items, PlainEvents):
        groups = items.groups
    else:
        groups = by_type([None if item.problem or item.gaps else item.data for item in items])
    for kind, (positions, events, columns) in groups.items():
        if len(events) >= FEWEST_BY_COLUMN:
            found = column_rows.to_rows(kind, column_rows.with_unlisted(kind, columns, events))
            yield kind, dict(zip(map(positions.__getitem__, found), found.values(), strict=True))

"""A table's entries in batches that are held by the column. Only some rows are ever read singly."""

from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from operator import attrgetter

from warrantywatch.domain.columnwise import OnDemand, all_but, places
from warrantywatch.ingest.event_columns import EventColumns
from warrantywatch.ingest.files.row_ids import Occurrences, digests_of, id_on
from warrantywatch.ingest.files.table_rows import Entry, EntryReader, batch_size
from warrantywatch.ingest.mapping.column_reader import read_columns
from warrantywatch.ingest.mapping.headers import OWN_DATES
from warrantywatch.tables.read import Table
from warrantywatch.tables.stretches import RowBatch, row_batches

Singled = Callable[[EventColumns], Iterable[int]]  # Picks the rows that some later step needs singly.


@dataclass
class _Columns:
    """What was read by the column, and what it takes to read any of its rows singly."""

    events: EventColumns
    digests: list[str]  # Where the id is ours.
    copies: Mapping[int, int]
    read: Callable[[int], Entry]


class EntryBatch(OnDemand[Entry]):
    """`singles` are the entries that were read as rows, by position. Only they can have problems."""

    def __init__(self, singles: dict[int, Entry], columns: _Columns) -> None:
        self.singles = singles
        self._columns = columns
        super().__init__(columns.events.size, partial(_entry, singles, columns))

    @classmethod
    def of(cls, entries: Sequence[Entry]) -> "EntryBatch":
        if isinstance(entries, EntryBatch):
            return entries
        digests = [entry.digest for entry in entries]
        return cls(
            dict(enumerate(entries)),
            _Columns(EventColumns(len(entries), {}), digests, {}, entries.__getitem__),
        )

    @property
    def digests(self) -> list[str]:
        return self._columns.digests

    def position_of(self, index: int) -> int:
        """Of the entry with this `index`."""
        if len(self.singles) < len(self):
            return index - self._first_index
        return bisect_left(self, index, key=attrgetter("index"))

    @cached_property
    def _first_index(self) -> int:
        return self[0].index

    def sound(self) -> list[bool]:
        return all_but((at for at, entry in self.singles.items() if entry.problems), len(self))

    def events(self) -> EventColumns:
        """All of them, as they are now."""
        return self._columns.events.with_events({at: entry.event for at, entry in self.singles.items()})

    def products(self) -> list[str]:
        """Those that the sound entries name, in the order in which they first do."""
        names = list(self._columns.events["product"])
        for at, entry in self.singles.items():
            names[at] = None if entry.problems else entry.event.get("product")
        return [name for name in dict.fromkeys(names) if name is not None]

    def rename_products(self, names: Mapping[str, str]) -> None:
        events = self._columns.events
        events.fields["product"] = list(map(names.get, events["product"], events["product"]))
        for entry in self.singles.values():
            if not entry.problems and entry.event.get("product") in names:
                entry.event["product"] = names[entry.event["product"]]


def _entry(singles: Mapping[int, Entry], columns: _Columns, at: int) -> Entry:
    if at in singles:
        return singles[at]
    entry = columns.read(at)
    entry.digest, entry.copy = columns.digests[at], columns.copies.get(at, 1)
    entry.event |= {name: value for name in ("product", "id") if (value := columns.events.value(name, at))}
    return entry


def column_batches(entries: EntryReader, table: Table, singled: Singled) -> Iterator[EntryBatch]:
    """The batches of `entries.batches`, for a table in which each row is one event."""
    seen, first, width = Occurrences(), 0, len(table.header)
    for rows in row_batches(table.pieces(), width, batch_size(width)):
        read = partial(_read, entries, rows, first)
        events, doubtful = read_columns(entries.reader, rows.cells)
        singles = {at: read(at) for at in sorted(doubtful.union(rows.whole, singled(events)))}
        entries.complete(list(singles.values()))
        digests = _digests(entries, events, singles)
        unnamed = places(digests)
        copies = dict(zip(unnamed, seen.number([int(digests[at][:15], 16) for at in unnamed]), strict=True))
        if unnamed:
            days, ids = events.first_of(OWN_DATES[entries.reader.binding.kind]), list(events["id"])
            for at, copy in copies.items():
                ids[at] = id_on(days[at], digests[at], copy)
            events.fields["id"] = ids
        for at in singles.keys() & copies.keys():
            entries.name(singles[at], digests[at], copies[at])
        yield EntryBatch(singles, _Columns(events, digests, copies, read))
        first += len(rows)


def _read(entries: EntryReader, rows: RowBatch, first: int, at: int) -> Entry:
    return entries.entry((first + at, rows.row(at)))


def _digests(entries: EntryReader, events: EventColumns, singles: Mapping[int, Entry]) -> list[str]:
    """Empty for a row with an id of its own."""
    digests = [""] * events.size
    if not all(events["id"]):
        binding = entries.reader.binding
        header = binding.header_of("sale_id") if "sale_id" in binding.fields else ""
        for with_serial in (True, False):
            mask = [
                own is None and (serial is not None) is with_serial
                for own, serial in zip(events["id"], events["serial"], strict=True)
            ]
            found = digests_of(events.only(mask), header, has_serial=with_serial) if any(mask) else []
            for at, digest in zip(places(mask), found, strict=True):
                digests[at] = digest
    for at, entry in singles.items():
        digests[at] = "" if "id" in entry.event else entries.digest(entry)
    return digests

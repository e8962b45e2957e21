"""Notices when a file's rows meet stored records in a way that its sender may not mean.

Without ids, a changed row counts twice. With ids that start again in each file, rows replace strangers.
"""

from collections.abc import Iterator, Sequence
from datetime import date

from warrantywatch.domain.events import EventType
from warrantywatch.ingest.event_columns import EventColumns
from warrantywatch.ingest.files.entry_batches import EntryBatch
from warrantywatch.ingest.files.row_ids import ID_PATTERN
from warrantywatch.ingest.files.table_rows import Entry
from warrantywatch.ingest.mapping.binding import Binding
from warrantywatch.ingest.mapping.headers import OWN_DATES
from warrantywatch.store import row_ids
from warrantywatch.store.database import Database
from warrantywatch.tables.options import option

_MAX_PRODUCTS = 1000


def _other_day(stored: str | None, given: str | None) -> bool:
    if not stored or not given:
        return False
    leeway = len(given) > 10  # The product's time zone may move a timestamp by a day.
    try:
        return abs((date.fromisoformat(given[:10]) - date.fromisoformat(stored)).days) > leeway
    except ValueError:  # A mapping's constant, which the write path will reject.
        return False


def _storable(ids: list[str]) -> list[str]:
    return [each for each in ids if "\x00" not in each] if "\x00" in "".join(ids) else ids


class Overlap:
    def __init__(self, database: Database, binding: Binding) -> None:
        self._database = database
        self._kind: EventType = "sale" if binding.kind == "unit" else binding.kind
        self._dated = next((name for name in OWN_DATES[binding.kind] if name in binding.fields), None)
        self._untouched: dict[tuple[str, str], dict[str, int]] = {}  # By product and source, then by day.
        self._earlier = 0  # Records that were there before, on the days that this file has.
        self._again = 0  # Those of them that it has too.
        self._rows = 0
        self._replaced = 0  # Records whose id comes again with another date or serial.
        self._first_replaced = ""

    def observe(self, batch: Sequence[Entry]) -> None:
        """Call it before the batch is stored."""
        entries = EntryBatch.of(batch)
        events, sound = entries.events(), entries.sound()
        if any(entries.digests):
            pairs = zip(sound, entries.digests, strict=True)
            self._observe_unnamed(events.only([is_sound and digest for is_sound, digest in pairs]))
        kinds = zip(sound, entries.digests, events["revision"], strict=True)
        named = [is_sound and not digest and revision is None for is_sound, digest, revision in kinds]
        if self._dated and any(named):
            self._observe_named(events.only(named), self._dated)

    def _observe_named(self, events: EventColumns, dated: str) -> None:
        with self._database.read() as connection:
            stored = row_ids.marks(connection, self._kind, dated, _storable(events["id"]))
        if not stored:
            return
        keys = zip(events.filled("source", ""), events["id"], events.filled("product", ""), strict=True)
        for key, own_day, own_serial in zip(keys, events[dated], events["serial"], strict=True):
            day, serial = stored.get(key, (None, None))
            if (day != own_day and _other_day(day, own_day)) or (serial and own_serial not in (None, serial)):
                self._replaced += 1
                self._first_replaced = self._first_replaced or key[1]

    def _observe_unnamed(self, events: EventColumns) -> None:
        self._rows += events.size
        sources, ids = events.filled("source", ""), events["id"]
        days = set(zip(events.filled("product", ""), sources, [each[:10] for each in ids], strict=True))
        with self._database.read() as connection:
            for product, source, day in days:
                if (product, source) not in self._untouched:
                    if len(self._untouched) == _MAX_PRODUCTS or "\x00" in product + source:
                        continue
                    counts = row_ids.count_by_day(connection, self._kind, product, source, ID_PATTERN)
                    self._untouched[product, source] = counts
                self._earlier += self._untouched[product, source].pop(day, 0)
            if self._earlier:
                stored = row_ids.existing(connection, self._kind, _storable(ids))
                self._again += len(stored.intersection(zip(sources, ids, strict=True)))

    def warnings(self) -> Iterator[str]:
        if self._replaced:
            yield (
                f"{self._replaced} row(s) replace a stored record that has the same id but another date or "
                f"serial, first {self._first_replaced!r:.60}. If they are different records, give each "
                f"file its own {option('source', 'NAME')}, and import the earlier file again as before."
            )
        if self._again < min(self._earlier, self._rows):
            yield (
                f"{self._earlier - self._again} record(s) from earlier files are on the same days as this "
                "file's rows, but are not among them. Without an id, a row that has changed counts as one "
                f"more; if rows can change, name their number with {option('column', 'id=HEADER')}."
            )

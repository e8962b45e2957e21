"""Notices when a file without ids may be a changed edition of an earlier one, whose rows then count twice."""

from collections.abc import Iterator, Sequence

from warrantywatch.domain.events import EventType
from warrantywatch.ingest.row_ids import ID_PATTERN
from warrantywatch.ingest.table_rows import Entry
from warrantywatch.store import row_ids
from warrantywatch.store.database import Database
from warrantywatch.tables.options import option

_MAX_PRODUCTS = 1000


class Overlap:
    def __init__(self, database: Database, kind: EventType) -> None:
        self._database, self._kind = database, kind
        self._untouched: dict[tuple[str, str], dict[str, int]] = {}  # By product and source, then by day.
        self._earlier = 0  # Records that were there before, on the days that this file has.
        self._again = 0  # Those of them that it has too.
        self._rows = 0

    def observe(self, batch: Sequence[Entry]) -> None:
        """Call it before the batch is stored."""
        unnamed = [entry.event for entry in batch if entry.digest and not entry.problems]
        if not unnamed:
            return
        self._rows += len(unnamed)
        days = {(event.get("product", ""), event.get("source", ""), event["id"][:10]) for event in unnamed}
        with self._database.read() as connection:
            for product, source, day in days:
                if (product, source) not in self._untouched:
                    if len(self._untouched) == _MAX_PRODUCTS or "\x00" in product + source:
                        continue
                    counts = row_ids.count_by_day(connection, self._kind, product, source, ID_PATTERN)
                    self._untouched[product, source] = counts
                self._earlier += self._untouched[product, source].pop(day, 0)
            if self._earlier:
                own = {(event.get("source", ""), event["id"]) for event in unnamed}
                ids = [record_id for _, record_id in own if "\x00" not in record_id]
                self._again += len(own & row_ids.existing(connection, self._kind, ids))

    def warnings(self) -> Iterator[str]:
        if self._again < min(self._earlier, self._rows):
            yield (
                f"{self._earlier - self._again} record(s) from earlier files are on the same days as this "
                "file's rows, but are not among them. Without an id, a row that has changed counts as one "
                f"more; if rows can change, name their number with {option('column', 'id=HEADER')}."
            )

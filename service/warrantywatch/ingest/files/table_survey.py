"""The first pass over a table: what its columns hold, before anything is stored."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import compress, islice
from operator import eq

from warrantywatch.domain.columnwise import all_but, places
from warrantywatch.ingest.files.row_ids import Occurrences
from warrantywatch.ingest.files.table_rows import batch_size
from warrantywatch.ingest.mapping.row_reader import RowReader
from warrantywatch.tables.cells import Cell, Row, text_of
from warrantywatch.tables.columns import Example, decide_columns
from warrantywatch.tables.layout import total_label
from warrantywatch.tables.read import Table
from warrantywatch.tables.stretches import Stretch, places_of_nothing, row_batches, texts_of

_SAMPLE_VALUES = 50
_HEAD_ROWS = 200


@dataclass
class ColumnProfile:
    rows: int = 0
    values: list[dict[str, None]] = field(default_factory=list)  # Each column's first distinct values.
    typed_codes: set[str] = field(default_factory=set)  # Code fields whose cells the file marks as numbers.
    repeats: int = 0  # Rows that differ from an earlier one with the same id and revision.
    first_repeat: Example | None = None
    total: Example | None = None  # The first row that has a date, so is data, but calls itself a total.
    gaps: set[int] = field(default_factory=set)  # The columns that have an empty cell.
    head: list[Row] = field(default_factory=list)  # The first rows.
    ids_repeat: bool = False  # Some rows share their id, whatever their revision.
    has_lines: bool = False  # Some rows are further lines of a claim.


def survey_table(
    table: Table, reader: RowReader, progress: Callable[[int], None], *, sum_lines: bool
) -> ColumnProfile:
    """Also settles how the reader's columns write dates and numbers, or raises where that is ambiguous."""
    fields = reader.binding.fields
    survey = ColumnProfile(values=[{} for _ in table.header])
    repeats = _Repeats(survey, reader, sum_lines) if "id" in fields else None
    for batch in row_batches(table.pieces(), len(table.header), batch_size(len(table.header))):
        survey.rows += len(batch)
        damaged = [at for at, row in batch.whole.items() if row.problem]
        survey.has_lines |= any(row.follows for row in batch.whole.values())
        sound = (batch.row(at) for at in range(len(batch)))
        survey.head += islice((row for row in sound if not row.problem), _HEAD_ROWS - len(survey.head))
        if rows := batch.cells.without(damaged) if damaged else batch.cells:
            numbers, columns = rows.numbers, rows.columns
            for (_, position), column in reader.columns.items():
                column.observe(columns[position], numbers)
            survey.gaps |= {
                position for position, cells in enumerate(columns) if not all(cells) and "" in cells
            }
            for values, cells in zip(survey.values, columns, strict=True):
                if len(values) < _SAMPLE_VALUES:
                    texts = filter(None, map(text_of, dict.fromkeys(cells)))
                    values.update(dict.fromkeys(text[:100] for text in islice(texts, _SAMPLE_VALUES)))
            if "serial" in fields and Decimal in set(map(type, columns[fields["serial"][0]])):
                survey.typed_codes.add("serial")
            survey.total = survey.total or _total(columns, numbers, reader)
            if repeats:
                repeats.observe(batch.cells.without(batch.whole) if batch.whole else rows)
        progress(survey.rows)
    decide_columns(list(reader.columns.values()))
    return survey


def _total(columns: Sequence[Sequence[Cell]], rows: Sequence[int], reader: RowReader) -> Example | None:
    figures = {position for _, position in reader.columns}  # There a word gets its row rejected.
    for position, cells in enumerate(columns):
        if position not in figures | reader.binding.told and (label := total_label(cells)):
            return Example(rows[cells.index(label)], label)
    return None


class _Repeats:
    """Finds rows that would silently replace another row of the same file."""

    def __init__(self, survey: ColumnProfile, reader: RowReader, sum_lines: bool) -> None:
        fields = reader.binding.fields
        self._survey, self._sum_lines = survey, sum_lines
        self._id_width = len(fields["id"])
        self._identity = [column for name in ("id", "source", "revision") for column in fields.get(name, ())]
        self._identities, self._contents = Occurrences(), Occurrences()
        self._last: tuple[str, ...] = ()
        survey.ids_repeat = "revision" in fields

    def observe(self, rows: Stretch) -> None:
        ids = texts_of(rows.columns[self._identity[0]])
        if unnamed := places_of_nothing(ids):
            rows = rows.without(unnamed)
        identities = list(zip(*(texts_of(rows.columns[column]) for column in self._identity), strict=True))
        if self._sum_lines:  # Neighbours are lines of one claim; only a claim that comes back is a repeat.
            continuing = places(map(eq, identities, [self._last, *identities]))
            self._last = identities[-1] if identities else self._last
            identities = list(compress(identities, all_but(continuing, len(rows))))
            rows = rows.without(continuing)
        times = self._identities.number(list(map(hash, identities)))
        contents = rows.numbers if self._sum_lines else list(map(hash, zip(*rows.columns, strict=True)))
        copies = self._contents.number(contents)
        for at in places(map((1).__lt__, times)):
            self._survey.ids_repeat = True
            if copies[at] == 1:
                self._survey.repeats += 1
                example = Example(rows.numbers[at], "/".join(identities[at][: self._id_width]))
                self._survey.first_repeat = self._survey.first_repeat or example

"""Turns a report into plain records: without totals and headings, and with its groups' values in each row."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import islice, pairwise

from warrantywatch.domain.columnwise import places
from warrantywatch.ingest.files.report_columns import ReportColumns
from warrantywatch.ingest.files.report_parents import ReportLine, parent_columns
from warrantywatch.ingest.files.report_totals import RowMark, TotalRowFinder, find_totals
from warrantywatch.ingest.files.serial_lists import SerialLists
from warrantywatch.ingest.mapping.binding import Binding
from warrantywatch.ingest.mapping.headers import field_meant
from warrantywatch.ingest.mapping.mapping_rules import MappingRules
from warrantywatch.tables.cells import Cell, Row, key_of, text_of
from warrantywatch.tables.columns import Example
from warrantywatch.tables.layout import Skipped, says_total
from warrantywatch.tables.limits import MAX_ROWS
from warrantywatch.tables.options import option, switch
from warrantywatch.tables.read import Table, listed
from warrantywatch.tables.stretches import Piece, Stretch

GROUP = "Group"  # The column that holds headings which do not say what they are.

_HEAD_ROWS, _HEAD_CELLS = 2000, 100_000  # A report shows its shape within its first rows.
_HEADING = re.compile(r"(?:(?P<label>[^:]{1,40}): *)?(?P<value>.*?)(?: \(\d+(?: \w+)?\))?", re.DOTALL)


class Report:
    """The shape of a table. `table` gives its records, and `warnings` what a pass over them did."""

    def __init__(
        self, table: Table, binding: Binding, rules: MappingRules, fill_down: bool | None = None
    ) -> None:
        self._fill_down, self._maybe_parents = fill_down, list[int]()
        self._columns = columns = ReportColumns(table.header, binding, rules)
        self._lists = SerialLists(binding)
        self._totals, self._parents, self._added = TotalRowFinder(), list[int](), list[str]()
        self._headed, self._longer, self._step = False, tuple[str, ...](), 1
        self._last_dated = MAX_ROWS
        self._filled = self._lines = 0
        self._headings: list[str] = []
        self._first_total: Example | None = None
        self._fixed_rows = binding.key_column is not None  # Rejected rows have lost their neighbours.
        if columns.dates and not self._fixed_rows:
            self._study(table, rules)
        header = [*table.header, *self._added]
        self.table = replace(table, header=header, added=self._added, reshape=self._records)

    def _is_plain(self, row: Row) -> bool:
        return not row.problem and not self._columns.calls_itself_a_total(row.cells)

    def _all_marks(self, table: Table) -> Iterator[RowMark]:
        columns = self._columns
        for piece in table.pieces():
            parts: Iterable[Piece] = [piece]
            if isinstance(piece, Stretch):
                headings = places(map(self._totals.above.__contains__, piece.numbers))
                singled = columns.maybe_totals(piece, self._longer).union(headings)
                parts = piece.rows() if self._headed else piece.around(singled)
            for part in parts:
                if isinstance(part, Stretch):
                    yield from columns.marks(part)
                elif self._is_plain(part) and not self._is_heading(part):
                    yield columns.mark(part, self._longer)

    def _study(self, table: Table, rules: MappingRules) -> None:
        columns, size = self._columns, min(_HEAD_ROWS, _HEAD_CELLS // len(table.header) + 3)
        head = list(islice(filter(self._is_plain, table.rows()), size))
        forms = {day[1] for row in head if (day := columns.day(row.cells))}
        self._longer = ("quarter", "half") if forms - {"quarter", "half"} else ()
        self._step = min((row.number - before.number for before, row in pairwise(head)), default=1)
        if len(head) < size:
            self._last_dated = max((row.number for row in head if columns.day(row.cells)), default=0)
        lone = [row for row in head if self._is_lone(row)]
        opens = bool(lone) and lone[0] is head[0] and len(lone) < len(head)
        self._headed = opens and self._are_headings(lone, [row for row in head if not self._is_lone(row)])
        marks = [columns.mark(row, self._longer) for row in head if not self._is_heading(row)]
        self._totals = find_totals(marks, complete=len(head) < size)
        if len(head) == size and (self._totals.below or self._totals.above or not all(m.day for m in marks)):
            self._totals = find_totals(list(self._all_marks(table)), complete=True)
        lines = [
            ReportLine(list(map(text_of, row.cells)), self._is_heading(row), opens_group)
            for row, opens_group in self._in_groups(islice(table.rows(), size), table.skipped)
            if isinstance(row, Row) and not row.problem and not row.follows
        ]
        self._parents, self._maybe_parents = parent_columns(
            lines, columns, product_told="product" in rules.constants, fill_down=self._fill_down
        )
        headings = (self._heading_of(line.texts) for line in lines if line.heading)
        named = {key_of(header) for rule in rules.columns.values() for header in rule.names}
        for label in dict.fromkeys(heading[0] for heading in headings if heading):
            meant = field_meant(columns.binding.kind, label)
            wanted = key_of(label) in named or (meant and meant[0] not in columns.binding.fields)
            if wanted and table.find(label) is None:
                self._added.append(label)

    def _is_lone(self, row: Row) -> bool:
        """Whether the row holds one text, or a label and its value, and no figure."""
        texts = [text for text in map(text_of, row.cells) if text]
        if len(texts) == 2 and texts[0].endswith(":"):
            return True
        return len(texts) == 1 and not any(text_of(row.cells[at]) for at in self._columns.figures)

    def _are_headings(self, lone: Sequence[Row], records: Sequence[Row]) -> bool:
        """As against records that lack all but one cell, which have to be rejected."""
        at, text = next((at, text) for at, cell in enumerate(lone[0].cells) if (text := text_of(cell)))
        if not any(text_of(row.cells[at]) for row in records):
            return at not in self._columns.dates or not any(self._columns.day(row.cells) for row in records)
        worded = re.search(r"[^\W\d]", text) and (len(lone) > 1 or re.search("[ :]", text))
        return bool(worded) and not self._columns.day(lone[0].cells)

    def _is_heading(self, row: Row) -> bool:
        if row.number in self._totals.above:
            return True
        if not self._headed or not self._is_lone(row):
            return False
        last = next(at for at in reversed(range(len(row.cells))) if text_of(row.cells[at]))
        return last not in self._columns.serials or last == 0

    def _heading_of(self, texts: Sequence[str]) -> tuple[str, str] | None:
        """The label and value of a heading that stands in no column of its own."""
        own = [texts[at] for at in self._columns.labels if texts[at] and at not in self._parents]
        parts = _HEADING.fullmatch(" ".join(own[:2] if own and own[0].endswith(":") else own[:1]))
        return ((parts["label"] or GROUP).strip(), parts["value"]) if own and parts else None

    def _sifted(self, pieces: Iterable[Piece]) -> Iterator[Piece]:
        """Takes out of the stretches each row that may be more, or less, than one record as it stands."""
        grouped = self._headed or self._parents or self._added or self._columns.year is not None
        totals = self._totals.below | self._totals.above
        for piece in pieces:
            if isinstance(piece, Row):
                yield piece
            elif grouped or not self._columns.dates:
                yield from piece.rows()
            else:
                singled = [*self._columns.maybe_no_records(piece), *self._lists.maybe_lists(piece)]
                yield from piece.around(
                    [*singled, *places(map(totals.__contains__, piece.numbers if totals else ()))]
                )

    def _in_groups(self, rows: Iterable[Piece], skipped: Skipped) -> Iterator[tuple[Piece, bool]]:
        """The rows but for the totals, each with whether it comes after one."""
        before: Row | None = None
        claim: Row | None = None
        left_out = 0
        for row in rows:
            if isinstance(row, Stretch):
                before, claim, left_out = row.row(-1), row.row(-1), skipped.count
                yield row, False
                continue
            if not self._first_total and (
                row.number in self._totals.below or row.number in self._totals.above
            ):
                texts = [text for text in map(text_of, row.cells) if text]
                self._first_total = Example(row.number, next(filter(says_total, texts), " | ".join(texts)))
            if row.problem:
                claim = None
                yield row, False
            elif row.number in self._totals.below or self._columns.calls_itself_a_total(row.cells):
                skipped.add(row, "total")
                claim = None
            else:
                closed = before is None or skipped.count > left_out
                apart = closed or before is None or row.number - before.number > self._step
                # Below the last claim, a row after an empty one is a remark, such as the tax.
                remark = closed or (apart and row.number > self._last_dated)
                follows = claim is not None and not remark and self._is_line_of(claim, row)
                claim = claim if follows else None if self._is_heading(row) else row
                before, left_out = row, skipped.count
                yield (row._replace(follows=True) if follows else row), apart

    def _is_line_of(self, claim: Row, row: Row) -> bool:
        """Whether the row has no date, and no id or serial but those of the claim above it."""
        columns = self._columns
        if columns.binding.kind != "claim" or self._fill_down is False:
            return False
        if any(text_of(row.cells[at]) for at in columns.dates):
            return self._only_lacks_the_id(claim, row)
        names = [
            (text_of(claim.cells[at]), text_of(row.cells[at])) for at in (*columns.ids, *columns.serials)
        ]
        if not any(above for above, _ in names) or self._is_heading(row) or not columns.day(claim.cells):
            return False
        repeats_serial = not (columns.ids and names[0][0]) and names[-1][1]  # Maybe its next claim.
        return not repeats_serial and all(own in ("", above) for above, own in names)

    def _only_lacks_the_id(self, claim: Row, row: Row) -> bool:
        columns = self._columns
        if not columns.ids or not columns.serials or text_of(row.cells[columns.ids[0]]):
            return False
        same = all(claim.cells[at] == row.cells[at] for at in (*columns.dates, *columns.serials))
        return same and all(text_of(claim.cells[at]) for at in (*columns.ids, *columns.serials))

    def _records(self, rows: Iterator[Piece], skipped: Skipped) -> Iterator[Piece]:
        self._filled = self._lines = 0
        self._headings.clear()
        self._lists.reset()
        above: dict[int, Cell] = {}
        groups = dict.fromkeys(self._added, "")
        for row, _ in self._in_groups(self._sifted(rows), skipped):
            if isinstance(row, Stretch):
                yield row
                continue
            if row.problem:
                yield row._replace(cells=[*row.cells, *[""] * len(groups)])
                continue
            if self._is_heading(row):
                self._note_heading(row, above, groups)
                skipped.add(row, "heading")
                continue
            self._lines += row.follows
            if self._parents and not row.follows:
                row = self._with_parents(row, above)
            if self._columns.year is not None:
                row = self._with_year(row, self._columns.year)
            yield from self._lists.split(
                row._replace(cells=[*row.cells, *groups.values()]) if groups else row
            )

    def _note_heading(self, row: Row, above: dict[int, Cell], groups: dict[str, str]) -> None:
        texts = list(map(text_of, row.cells))
        for at in self._parents:
            if texts[at] and (parts := _HEADING.fullmatch(texts[at])):
                above[at] = parts["value"] if at not in self._columns.dates else texts[at]
        heading = self._heading_of(texts)
        if heading and heading[0] in groups:
            groups[heading[0]] = heading[1]
        elif heading and heading[0] == GROUP and len(self._headings) < 3 and not heading[1].isdigit():
            self._headings.append(heading[1])

    def _with_parents(self, row: Row, above: dict[int, Cell]) -> Row:
        cells, filled = list(row.cells), False
        own = [at for at in self._parents if text_of(cells[at])]
        for at in self._parents:
            if at in own:
                above[at] = cells[at]
            elif own and own[0] < at:  # A new group takes nothing from the one before.
                above.pop(at, None)
            elif at in above:
                cells[at], filled = above[at], True
        self._filled += filled
        return row._replace(cells=cells)

    def _with_year(self, row: Row, year: int) -> Row:
        at = self._columns.dates[0]
        text, cells = text_of(row.cells[at]), list(row.cells)
        if self._columns.lacks_its_year(text) and text_of(cells[year]):
            cells[at] = (
                f"{self._columns.span if text.isdigit() else ''} {text} {text_of(cells[year])}".strip()
            )
        return row._replace(cells=cells)

    def warnings(self) -> Iterator[str]:
        totals = self._totals
        if self._first_total:
            others = len(totals.below) + len(totals.above) - 1
            yield (
                f"{self._first_total} looks like a total, and its figure is the sum of its "
                "group, so it is left out" + (f"; so are {others} more." if others else ".")
            )
        if totals.doubtful:
            yield (
                f"{len(totals.doubtful)} row(s), from row {totals.doubtful[0]}, equal the sum "
                "of the rows above "
                "them, but count as records; if they are totals, remove them."
            )
        cure = f"if that is wrong, give {switch('fill_down', False)}"
        if self._filled:
            names = listed([self._columns.binding.names[at] for at in self._parents])
            yield f"{self._filled} row(s) leave {names} empty, and take the value above; {cure}."
        if self._maybe_parents:
            names = listed([self._columns.binding.names[at] for at in self._maybe_parents])
            yield (
                f"Empty cells in {names} stay empty; if they mean the value above, give "
                f"{switch('fill_down', True)}."
            )
        if self._lines:
            yield f"{self._lines} row(s) are lines of the claim above them, and add to its cost; {cure}."
        if self._headings:
            cure = option("column", f"product={GROUP}")
            yield (
                f"Headings such as {listed(self._headings)} were skipped; if they are products, give {cure}."
            )
        yield from self._lists.warnings()

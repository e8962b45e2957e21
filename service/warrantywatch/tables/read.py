"""Any supported file as a header and rows.

    table = read_table(content, expect=["in_service", "usage"])
    usage = table.numbers(table.require("usage", "mileage"))

The column readers suit small tables. For a large one, go through `rows()` or `pieces()`, which stream,
with the readers in `tables.columns`.
"""

import re
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from functools import cached_property, partial
from itertools import islice
from typing import BinaryIO, TypeVar, cast

from warrantywatch.domain.errors import BadInputError, TooLargeError
from warrantywatch.tables.aligned import aligned_rows, column_edges
from warrantywatch.tables.cells import Cell, Row, key_of, text_of
from warrantywatch.tables.columns import Column, DateColumn, NumberColumn, decide_columns
from warrantywatch.tables.delimited import DELIMITERS, DelimitedText, declared_delimiter
from warrantywatch.tables.encodings import find_encoding
from warrantywatch.tables.layout import Header, Skipped, data_pieces, find_header
from warrantywatch.tables.limits import MAX_COLUMNS, MAX_ROWS_ABOVE_HEADER
from warrantywatch.tables.options import ReadOptions, option
from warrantywatch.tables.records import JsonRecords
from warrantywatch.tables.source import Source
from warrantywatch.tables.stretches import Piece, gathered
from warrantywatch.tables.workbooks import Workbook

_MARKUP = re.compile(
    r"\s*<([?!]|(html|head|body|table|meta|style|title|div|center|font|h\d|p|br?|(\w+:)?workbook)[\s>/])",
    re.IGNORECASE,
)

T = TypeVar("T")
Known = Callable[[str], int]  # How surely a text is a header; a truth value will do.


@dataclass
class Table:
    header: list[str]  # Trimmed; a column may have no name.
    header_row: int  # 0 for JSON, which has none.
    all_rows: Callable[[], Iterator[Row]]  # Titles, header and totals included.
    options: ReadOptions
    format: str  # In words, such as "text separated by semicolons, cp1250".
    separated: int = 0  # The most cells that a line may have; 0 unless the file is separated text.
    sheet: str | None = None
    sheets: list[str] = field(default_factory=list)  # All of a workbook's that hold anything.
    warnings: list[str] = field(default_factory=list)
    skipped: Skipped = field(default_factory=Skipped)  # Complete once `rows()` has run to its end.
    reshape: Callable[[Iterator[Piece], Skipped], Iterator[Piece]] | None = None  # From a report to records.
    added: list[str] = field(default_factory=list)  # The columns that `reshape` appends to each row.

    def rows(self) -> Iterator[Row]:
        """A fresh pass over the data. Check each row's `problem`."""
        return cast(Iterator[Row], self._data(self.all_rows()))

    def pieces(self) -> Iterator[Piece]:
        """The same rows, most of them in stretches. It reads ahead, so it suits a pass over them all."""
        source = self.all_rows
        return self._data(gathered(source.pieces() if isinstance(source, DelimitedText) else source()))

    def _data(self, pieces: Iterator[Piece]) -> Iterator[Piece]:
        self.skipped = Skipped()
        own = self.header[: len(self.header) - len(self.added)]
        data = data_pieces(pieces, own, self.header_row, self.skipped, self.separated)
        return self.reshape(data, self.skipped) if self.reshape else data

    def find(self, *names: str) -> int | None:
        """The column with the first of these names that is there, whatever its case and punctuation."""
        keys = [key_of(name) for name in self.header]
        for name in names:
            if keys.count(key_of(name)) > 1:
                raise BadInputError(name, "two columns have this name; remove or rename one")
            if key_of(name) in keys:
                return keys.index(key_of(name))
        return None

    def require(self, *names: str) -> int:
        column = self.find(*names)
        if column is None:
            raise BadInputError(names[0], f"the table has no such column; it has {listed(self.header)}")
        return column

    @cached_property
    def _loaded(self) -> list[Row]:
        rows = list(self.rows())
        for row in rows:
            if row.problem:
                raise BadInputError(None, f"row {row.number}: {row.problem}")
        return rows

    @property
    def row_numbers(self) -> list[int]:
        """For messages: the row that a spreadsheet shows each value of a column in."""
        return [row.number for row in self._loaded]

    def texts(self, column: int) -> list[str]:
        return [text_of(row.cells[column]) for row in self._loaded]

    def numbers(self, column: int, *, whole: bool = False) -> list[Decimal | None]:
        """None for an empty cell. Raises for a cell that is no number, naming its row."""
        reader = NumberColumn(self.header[column], self.options.decimal, whole=whole)
        return self._read(column, reader, reader.read)

    def dates(self, column: int) -> list[date | None]:
        """None for an empty cell, and the first day for a month. Raises as `numbers` does."""
        reader = DateColumn(self.header[column], self.options.date_order, self.options.date_format)
        moments = self._read(column, reader, reader.read)
        return [date.fromisoformat(moment[:10]) if moment else None for moment in moments]

    def _read(self, column: int, reader: Column, read: Callable[[Cell], T]) -> list[T]:
        reader.observe([row.cells[column] for row in self._loaded], self.row_numbers)
        decide_columns([reader])
        self.warnings += [f"Column {reader.header!r}: {warning}." for warning in reader.warnings]
        values = []
        for row in self._loaded:
            try:
                values.append(read(row.cells[column]))
            except ValueError as error:
                raise BadInputError(reader.header, f"row {row.number}: {error}") from None
        return values


def listed(names: Collection[str]) -> str:
    shown = ", ".join(f"{name!r:.40}" for name in islice(filter(None, names), 30))
    return shown + (" and more" if len(names) > 30 else "")


def read_table(
    content: bytes | BinaryIO | Source,
    options: ReadOptions | None = None,
    *,
    expect: Collection[str] | Known = (),
) -> Table:
    """Opens a table in any supported format, which is told from the content, never from a file's name.

    `expect` names columns that may be there, or recognises them. It helps to find the header below titles,
    the separator and the sheet. An open file must stay open while the table is used.
    """
    options = options or ReadOptions()
    keys = set() if callable(expect) else {key_of(name) for name in expect}
    known = expect if callable(expect) else lambda name: key_of(name) in keys
    source = content if isinstance(content, Source) else Source(content)
    if source.is_parquet:
        table = _from_parquet(Workbook(source, "parquet"), options)
    elif source.is_workbook:
        table = _from_workbook(Workbook(source), "workbook", options, known)
    else:
        table = _from_text(source, options, known)
    if len(table.header) > MAX_COLUMNS:
        raise TooLargeError(None, f"the table has more than {MAX_COLUMNS:,} columns")
    if source.packing:
        table.format += f", in {source.packing}"
    return table


def _header_of(rows: Iterator[Row], options: ReadOptions, known: Known) -> Header | None:
    if options.header_row:
        row = next((row for row in rows if row.number >= options.header_row), None)
        return find_header([row], known) if row and row.number == options.header_row else None
    head: list[Row] = []
    try:
        for row in islice(rows, MAX_ROWS_ABOVE_HEADER + 1):
            if len(row.cells) > MAX_COLUMNS:
                raise TooLargeError(None, f"row {row.number} has more than {MAX_COLUMNS:,} cells")
            head.append(row)
    except BadInputError:  # With the right separator, the pass over the data meets it again.
        if not head:
            raise
    return find_header(head, known)


def _names(header: Header) -> list[str]:
    names = [" ".join(text_of(cell).split()) for cell in header.row.cells]
    while not names[-1]:
        names.pop()
    return names


def _empty(options: ReadOptions) -> BadInputError:
    if options.header_row:
        return BadInputError("header_row", f"row {options.header_row} is empty; give the header's row")
    return BadInputError(None, "the file is empty; send a table with a header row")


def _from_parquet(book: Workbook, options: ReadOptions) -> Table:
    header = [" ".join(text_of(cell).split()) for cell in next(book.rows("")).cells]
    return Table(header, 1, partial(book.rows, ""), options, "Parquet")


def _from_workbook(book: Workbook, format: str, options: ReadOptions, known: Known) -> Table:
    names = [name for name in book.sheets if name not in book.hidden]
    if options.sheet is not None:
        names = [name for name in book.sheets if name.strip().lower() == options.sheet.strip().lower()]
        if not names:
            raise BadInputError("sheet", f"no such sheet holds anything; there are {listed(book.sheets)}")
    headers = {name: found for name in names if (found := _header_of(book.rows(name), options, known))}
    if not headers:
        raise _empty(options)
    sheet = max(headers, key=lambda name: headers[name].score[0])
    header = headers[sheet]
    table = Table(_names(header), header.row.number, partial(book.rows, sheet), options, format)
    table.sheet, table.sheets = sheet, book.sheets
    rivals = [name for name in headers if headers[name].score[0] == header.score[0] > 0]
    if len(rivals) > 1:
        raise BadInputError(
            "sheet", f"sheets {listed(rivals)} all fit; choose one at a time with {option('sheet', 'NAME')}"
        )
    if others := [name for name in headers if name != sheet]:
        table.warnings.append(
            f"Only sheet {sheet!r} was read, not {listed(others)}; choose with {option('sheet', 'NAME')}."
        )
    return table


def _markup_in(start: str) -> str | None:
    if re.match(r"\s*[\w-]+:", start) and re.search(
        r"(?im)^content-type: *(multipart/related|text/html)", start
    ):
        return "MHTML"
    if not _MARKUP.match(start):
        return None
    return "XML spreadsheet" if re.search(r"<(\w+:)?Workbook\s", start) else "HTML"


def _from_text(source: Source, options: ReadOptions, known: Known) -> Table:
    encoding, warning = find_encoding(source.open, options.encoding)
    try:
        start = source.open().read(4096).decode(encoding, "ignore")
    except UnicodeError:
        raise BadInputError("encoding", f"the file is not {encoding}; save it as UTF-8") from None
    opening = "".join(start.split())[:2]
    if opening in ("[{", "[]", "[[") or opening.startswith("{"):
        records = JsonRecords(source, encoding)
        table = Table(records.header, 0, records.rows, options, f"{records.format}, {encoding}")
    elif start.startswith("%PDF"):
        raise BadInputError(
            None, "the file is a PDF, whatever its name says; export the table as XLSX or CSV"
        )
    elif markup := _markup_in(start):
        table = _from_workbook(Workbook(source, "markup", encoding), markup, options, known)
        warning = None if re.search("(?i)charset=|encoding=", start) else warning
    else:
        told = options.delimiter or declared_delimiter(start.partition("\n")[0])
        table = _from_delimited(source, encoding, [told] if told else list(DELIMITERS), options, known)
    table.warnings += [warning] if warning else []
    return table


def _from_delimited(
    source: Source, encoding: str, delimiters: list[str], options: ReadOptions, known: Known
) -> Table:
    edges = (
        column_edges(list(islice(source.lines(encoding), MAX_ROWS_ABOVE_HEADER)))
        if "|" in delimiters
        else None
    )

    def rows(delimiter: str) -> Callable[[], Iterator[Row]]:
        if edges and delimiter == "|":
            return lambda: aligned_rows(source.lines(encoding), edges)
        return DelimitedText(partial(source.lines, encoding), delimiter)

    headers, failures = {}, []
    for each in delimiters:
        try:
            if found := _header_of(rows(each)(), options, known):
                headers[each] = found
        except TooLargeError:
            raise
        except BadInputError as error:  # Quotes make sense only with the right separator.
            failures.append(error)
    if not headers:
        raise failures[0] if failures else _empty(options)
    delimiter = max(headers, key=lambda each: headers[each].score)
    header = headers[delimiter]
    if len(header.row.cells) == 1 and len(delimiters) > 1:
        delimiter = "\t"  # One column, in which a comma belongs to the value.
    words = f"text separated by {DELIMITERS.get(delimiter, repr(delimiter))}, {encoding}"
    return Table(_names(header), header.row.number, rows(delimiter), options, words, header.separated)

"""CSV and XLSX that open well in a spreadsheet, and in which no text becomes a formula."""

import csv
import io
import math
import re
import tempfile
from codecs import BOM_UTF8
from collections.abc import Iterable, Iterator, Sequence, Sized
from contextlib import ExitStack
from dataclasses import dataclass
from datetime import UTC, date, datetime
from decimal import Decimal
from itertools import chain
from types import NoneType
from typing import IO, Any

import xlsxwriter
from xlsxwriter.exceptions import FileCreateError

from warrantywatch.domain.errors import TooLargeError
from warrantywatch.domain.pacing import give_way
from warrantywatch.tables.cells import cell_of, text_of
from warrantywatch.tables.limits import MAX_COLUMNS
from warrantywatch.tables.spool import in_pieces

_MAX_SHEET_ROWS = 1_048_576
_NOT_XML = re.compile(r"[\ud800-\udfff\ufffe\uffff]")  # XlsxWriter escapes the control characters itself.
_FORMULA = re.compile(r"(?!-\d+(\.\d+)?$)(\s*[=+\-@]|[\t\r])")


@dataclass(frozen=True)
class Sheet:
    name: str
    header: Sequence[str]
    rows: Iterable[Sequence[object]]  # Text, numbers, dates, booleans and None; anything else as JSON.
    frozen_columns: int = 0


def _is_missing(value: object) -> bool:
    return value is None or (isinstance(value, float | Decimal) and not math.isfinite(value))


def _csv_cell(value: object) -> str:
    if isinstance(value, str):
        return f"'{value}" if _FORMULA.match(value) else value
    return "" if _is_missing(value) else text_of(cell_of(value))


def _csv_number(value: float | Decimal | None) -> str:
    """As `_csv_cell` gives it, with a short way for plain digits that end in no zero."""
    text = str(value)
    return text if text[-1] in "123456789" and "e" not in text and "E" not in text else _csv_cell(value)


def _csv_column(values: Sequence[Any]) -> Iterable[str | None]:
    """As `_csv_cell` gives each, with no call of it for each where all are of one kind."""
    give_way()
    kinds = set(map(type, values)) - {NoneType}
    if kinds <= {str} and not any(map(_FORMULA.match, filter(None, set(values)))):
        return values
    if kinds in ({date}, {bool}, {int}):
        return map({value: _csv_cell(value) for value in set(values)}.__getitem__, values)
    return list(map(_csv_number if kinds <= {float, Decimal} else _csv_cell, values))


def _csv_text(rows: list[Sequence[object]]) -> str:
    text = io.StringIO()
    if rows[0] and len(set(map(len, rows))) == 1:
        csv.writer(text).writerows(zip(*map(_csv_column, zip(*rows, strict=True)), strict=True))
    else:
        csv.writer(text).writerows(map(_csv_cell, row) for row in rows)
    return text.getvalue()


def csv_lines(header: Sequence[str], rows: Iterable[Sequence[object]]) -> Iterator[str]:
    line = io.StringIO()
    writer = csv.writer(line)
    for row in chain([header], rows):
        writer.writerow(map(_csv_cell, row))
        yield line.getvalue()
        line.seek(0)
        line.truncate()


def save_csv(header: Sequence[str], rows: Iterable[Sequence[object]], file: IO[bytes]) -> None:
    """Fills an empty file, and leaves it at the start of the content."""
    file.write(BOM_UTF8)
    plain = True
    for piece in in_pieces(chain([header], rows)):
        text = _csv_text(piece)
        plain = plain and text.isascii()
        file.write(text.encode("utf-8", "replace"))
    # Excel needs the mark to read UTF-8; plain ASCII spares scripts from it.
    file.seek(len(BOM_UTF8) if plain else 0)


def write_csv(header: Sequence[str], rows: Iterable[Sequence[object]]) -> bytes:
    output = io.BytesIO()
    save_csv(header, rows, output)
    return output.read()


def check_sheet_rows(count: int) -> None:
    """Refuses more rows than a worksheet holds under its header."""
    if count >= _MAX_SHEET_ROWS:
        raise TooLargeError("format", f"a sheet holds {_MAX_SHEET_ROWS:,} rows; ask for CSV")


def save_xlsx(sheets: Sequence[Sheet], file: IO[bytes]) -> None:
    """A workbook with real dates and numbers, a frozen header with filters, and columns that fit.

    It fills an empty file, and leaves it at its start.
    """
    for sheet in sheets:
        if len(sheet.header) > MAX_COLUMNS:
            raise TooLargeError("format", f"a sheet holds {MAX_COLUMNS:,} columns; ask for CSV")
        check_sheet_rows(len(sheet.rows) if isinstance(sheet.rows, Sized) else 0)
    # XlsxWriter keeps the rows in named files, and removes them only if it is allowed to finish.
    with tempfile.TemporaryDirectory() as folder, ExitStack() as unfinished:
        book = xlsxwriter.Workbook(file, {"constant_memory": True, "tmpdir": folder, "use_zip64": True})
        styles = {
            "header": book.add_format({"bold": True, "bottom": 1, "bg_color": "#EEF1F5"}),
            "date": book.add_format({"num_format": "yyyy-mm-dd"}),
            "moment": book.add_format({"num_format": "yyyy-mm-dd hh:mm:ss"}),
            "amount": book.add_format({"num_format": "#,##0.00"}),
        }
        taken: set[str] = set()
        for sheet in sheets:
            page = book.add_worksheet(_sheet_name(sheet.name, taken))
            unfinished.callback(page.row_data_fh.close)
            _fill(page, sheet, styles)
        try:
            book.close()
        except FileCreateError as error:  # It wraps the OSError that says why, such as a full disk.
            raise error.args[0] from None
    file.seek(0)


def write_xlsx(sheets: Sequence[Sheet]) -> bytes:
    output = io.BytesIO()
    save_xlsx(sheets, output)
    return output.getvalue()


def _sheet_name(wanted: str, taken: set[str]) -> str:
    name = re.sub(r"[\[\]:*?/\\'\x00-\x1f]", " ", _NOT_XML.sub(" ", wanted))[:31].strip() or "Sheet"
    if name.lower() in taken:
        name = f"{name[:26]} {len(taken) + 1}"
    taken.add(name.lower())
    return name


def _fill(page: Any, sheet: Sheet, styles: dict[str, Any]) -> None:
    widths = {column: len(name) + 3 for column, name in enumerate(sheet.header)}
    for column, name in enumerate(sheet.header):
        page.write_string(0, column, _cell_text(name), styles["header"])
    number = 0
    for number, row in enumerate(sheet.rows, 1):
        check_sheet_rows(number)
        give_way()
        for column, value in enumerate(row):
            if not _is_missing(value):
                widths[column] = max(widths.get(column, 0), _write(page, number, column, value, styles))
    for column, width in widths.items():
        page.set_column(column, column, min(width + 1, 60))
    page.freeze_panes(1, sheet.frozen_columns)
    if sheet.header:
        page.autofilter(0, 0, number, len(sheet.header) - 1)


def _write(page: Any, row: int, column: int, value: object, styles: dict[str, Any]) -> int:
    """Writes one cell, and returns about how many characters wide it shows."""
    if isinstance(value, bool):
        page.write_boolean(row, column, value)
        return 6
    if isinstance(value, int | float | Decimal):
        in_cents = not isinstance(value, int) and (isinstance(value, Decimal) or abs(value) >= 1)
        page.write_number(row, column, float(value), styles["amount"] if in_cents else None)
        return max(len(f"{value:,.2f}"), 8)
    if isinstance(value, datetime):
        moment = value.astimezone(UTC).replace(tzinfo=None) if value.tzinfo else value
        page.write_datetime(row, column, moment, styles["moment"])
        return 19
    if isinstance(value, date):
        page.write_datetime(row, column, value, styles["date"])
        return 11
    text = _cell_text(str(cell_of(value)))
    page.write_string(row, column, text)
    return len(text)


def _cell_text(text: str) -> str:
    if text.startswith("<r>") and text.endswith("</r>"):  # XlsxWriter would take this for rich-text XML.
        text += " "
    return _NOT_XML.sub("\ufffd", text)

"""CSV and its relatives."""

import csv
import re
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice, repeat
from typing import cast

from warrantywatch.domain.errors import BadInputError, TooLargeError
from warrantywatch.tables.cells import Cell, Row
from warrantywatch.tables.stretches import Piece, Stretch, stretch_rows

DELIMITERS = {",": "commas", ";": "semicolons", "\t": "tabs", "|": "bars"}
_DECLARATION = re.compile(r'"?sep=(.)"?[,;\t]*\s*', re.IGNORECASE)


def declared_delimiter(first_line: str) -> str | None:
    """The separator that an Excel `sep=` line names."""
    match = _DECLARATION.fullmatch(first_line)
    return match[1] if match and match[1] not in '"\r\n' else None


@dataclass(frozen=True)
class DelimitedText:
    """Gives a fresh pass over its rows when called."""

    lines: Callable[[], Iterable[str]]
    delimiter: str

    def __call__(self) -> Iterator[Row]:
        return delimited_rows(self.lines(), self.delimiter)

    def pieces(self) -> Iterator[Piece]:
        return _pieces(self.lines(), self.delimiter, at_once=True)


class _LineFeed:
    """Lines for the CSV reader, some of which may have been read ahead."""

    def __init__(self, lines: Iterable[str]) -> None:
        self._lines = iter(lines)
        self._failure: BadInputError | None = None
        self.waiting: deque[str] = deque()
        self.last_line = ""

    def read_ahead(self, count: int) -> None:
        try:
            self.waiting.extend(islice(self._lines, count))
        except BadInputError as error:  # A fault in the lines before it is told first.
            self._failure = error

    def __iter__(self) -> Iterator[str]:
        line = next(self._lines, None)
        if line is not None and declared_delimiter(line):  # Excel hides that line, too.
            line = next(self._lines, None)
        while line is not None:
            self.last_line = line
            yield line
            line = self.waiting.popleft() if self.waiting else next(self._lines, None)
        if self._failure:
            raise self._failure


def delimited_rows(lines: Iterable[str], delimiter: str) -> Iterator[Row]:
    return cast(Iterator[Row], _pieces(lines, delimiter, at_once=False))


def _pieces(lines: Iterable[str], delimiter: str, *, at_once: bool) -> Iterator[Piece]:
    feed = _LineFeed(lines)
    # Strict, since a stray quote would otherwise swallow the rows after it into one cell.
    reader = csv.reader(feed, delimiter=delimiter, skipinitialspace=True, strict=True)
    number, any_short, width = 0, False, 0
    while True:
        if at_once and width > 1 and not feed.waiting:
            feed.read_ahead(stretch_rows(width))
            if columns := _columns(list(feed.waiting), delimiter, width):
                feed.waiting.clear()
                yield Stretch(range(number + 1, number + 1 + len(columns[0])), columns)
                number += len(columns[0])
                continue
        number, start, problem = number + 1, reader.line_num, None
        try:
            cells = next(reader)
        except StopIteration:
            return
        except csv.Error as error:
            if reader.line_num > start + 1 or "end of data" in str(error):
                raise BadInputError(
                    None, f"a quote opens in row {number} and is not closed; close it or remove it"
                ) from None
            if "field limit" in str(error):
                raise TooLargeError(
                    None, f"a cell in row {number} is longer than {csv.field_size_limit():,} characters"
                ) from None
            cells = _loosely(feed.last_line, delimiter)
        if len(cells) >= width:
            width = len(cells)
        elif cells:
            if not any_short and not feed.last_line.endswith(("\n", "\r")):
                problem = "the file ends in the middle of this row; check that it was copied whole"
            any_short = True
        if reader.line_num > start + 1 and _swallows_rows(cells, delimiter):
            raise BadInputError(
                None, f"a quote in row {number} makes one cell of the rows after it; remove or double it"
            )
        yield Row(number, cast(list[Cell], cells), problem)


def _columns(lines: list[str], delimiter: str, width: int) -> Sequence[Sequence[str]] | None:
    """The cells of lines that are each a sound row of this width."""
    text = delimiter + delimiter.join(map(str.rstrip, lines, repeat("\r\n")))
    if not lines or max(map(len, lines)) >= csv.field_size_limit():
        return None
    if '"' not in text and f"{delimiter} " not in text:
        if set(map(str.count, lines, repeat(delimiter))) != {width - 1}:
            return None
        cells = text.split(delimiter)
        return [cells[1 + at :: width] for at in range(width)]
    try:
        rows = list(csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True))
    except csv.Error:
        return None
    return list(zip(*rows, strict=True)) if list(map(len, rows)) == [width] * len(lines) else None


def _loosely(line: str, delimiter: str) -> list[str]:
    """A line with text after a closing quote, or with quotes escaped by a backslash."""
    try:
        return next(csv.reader([line.replace('\\"', '""')], delimiter=delimiter, skipinitialspace=True))
    except csv.Error:
        return [line]


def _swallows_rows(cells: list[str], delimiter: str) -> bool:
    """Whether the lines in a cell would be rows of just this width, were its quotes meant as text."""
    for at, cell in enumerate(cells):
        counts = [line.count(delimiter) for line in cell.split("\n")]
        as_rows = [len(cells) - 1 - at, *[len(cells) - 1] * (len(counts) - 2), at]
        prose = delimiter in ",;" and f"{delimiter} " in cell
        if len(cells) > 2 and counts == as_rows and not prose and re.search(r"\d", cell):
            return True
    return False

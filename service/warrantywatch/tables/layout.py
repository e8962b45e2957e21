"""Telling a table's header and data from the titles, rules, totals and notes around them."""

import re
from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, cast

from warrantywatch.domain.columnwise import places_of, places_where
from warrantywatch.domain.errors import BadInputError, TooLargeError
from warrantywatch.tables.cells import Cell, Row, text_of
from warrantywatch.tables.dates import parse_date
from warrantywatch.tables.limits import MAX_ROWS
from warrantywatch.tables.numbers import parse_number
from warrantywatch.tables.stretches import Piece, Stretch, texts_of

_TOTAL = (
    r"(?:grand |sub-? ?|overall )?(?:totals?|totale|totaal|sum|summe|suma|gesamt(?:summe|ergebnis)?|"
    r"zwischensumme|ergebnis|celkem|součet|celkový součet|razem|spolu|total général|итого|合计|合計|"
    r"sous-total|total general|total geral|subtotaal|eindtotaal|teilergebnis|mezisoučet|summa|"
    r"yhteensä|összesen|"
    r"toplam|всего|总计|小计|総計|小計|합계|소계)"
)
_TOTAL_ALONE = re.compile(rf"[*=> -]*{_TOTAL}\W*(?:\(.*\))?", re.IGNORECASE)
_TOTAL_OF = re.compile(rf"{_TOTAL}:? .*|.* {_TOTAL}:?", re.IGNORECASE)
_TOTAL_STEMS: tuple[str, ...] = (
    "tota",
    "sum",
    "gesamt",
    "ergebnis",
    "celk",
    "součet",
    "razem",
    "spolu",
    "итого",
    "合",
)
_TOTAL_STEMS += ("yhteensä", "összesen", "toplam", "всего", "计", "計", "계")
_MAYBE_TOTAL = re.compile("|".join(_TOTAL_STEMS), re.IGNORECASE)
_RULE = re.compile(r"[-=_+:| \x1a]*|```\w*")
_RULE_STARTS = "-=_+:|\x1a`"
_KEPT = 20
_MAX_NOTES = 20


class Header(NamedTuple):
    score: tuple[int, ...]  # Higher is likelier, also between separators and sheets.
    row: Row
    separated: int  # The cells that a line of text may have: more than the header if all end in a separator.


def is_number(cell: Cell) -> bool:
    number = parse_number(cell)
    return bool(number and number.readings)


def is_date(cell: Cell) -> bool:
    day = parse_date(cell)
    return bool(day and day.readings)


def find_header(rows: Sequence[Row], known: Callable[[str], int]) -> Header | None:
    """The row with the most known names; failing that, the first that is about as wide as the table."""
    filled = [(row, texts) for row in rows if (texts := [t for cell in row.cells if (t := text_of(cell))])]
    if not filled:
        return None
    widths = sorted(len(texts) for _, texts in filled)
    usual = widths[len(widths) // 2]
    first_wide = next(row for row, texts in filled if len(texts) >= max(0.6 * usual, min(usual, 2)))
    hits = [sum(map(known, set(texts))) for _, texts in filled]
    # One known word may be a title's label or a value, unless its row looks like a header anyway.
    credible = [
        (count, row)
        for count, (row, texts) in zip(hits, filled, strict=True)
        if count > 1 or (count and (len(texts) >= usual or usual <= 2) and not any(map(is_date, texts)))
    ]
    count, row = max(credible, key=lambda pair: pair[0], default=(0, first_wide))
    below = [other for other, _ in filled if other.number > row.number]
    aligned = sum(len(other.cells) == len(row.cells) for other in below)
    separated = min((len(other.cells) for other in below if len(other.cells) >= len(row.cells)), default=0)
    score = (count, len(row.cells) > 1 and aligned * 2 >= len(below), len(row.cells))
    return Header(score, row, max(len(row.cells), separated if len(below) > 1 else 0))


@dataclass
class Skipped:
    """The rows that were left out as not being data."""

    count: int = 0
    first: list[tuple[int, str, str]] = field(default_factory=list)  # Row, kind and text.
    uneven_rows: int = 0  # Kept, though short of cells in text, or with cells beside a workbook's table.
    first_uneven_row: int = 0

    def add(self, row: Row, kind: str) -> None:
        self.count += 1
        if len(self.first) < _KEPT:
            text = " | ".join(filter(None, map(text_of, row.cells[:20])))
            self.first.append((row.number, kind, text[:100]))


def data_rows(
    rows: Iterable[Row], header: Sequence[str], header_row: int, skipped: Skipped, separated: int
) -> Iterator[Row]:
    """The rows of data, each as wide as the header.

    In text, a row with more than `separated` cells has slipped. In a workbook, where that is 0, none can.
    """
    return cast(Iterator[Row], data_pieces(rows, header, header_row, skipped, separated))


def data_pieces(
    pieces: Iterable[Piece], header: Sequence[str], header_row: int, skipped: Skipped, separated: int
) -> Iterator[Piece]:
    """`data_rows`, with those that are plainly data left in their stretches."""
    width, names, count = len(header), set(header), -1
    notes: list[Row] = []  # Lone remarks: a footer if no data follows, else rows that must be accounted for.
    for row in _sifted(pieces, header, header_row, separated):
        count += len(row) if isinstance(row, Stretch) else 1
        if count > MAX_ROWS:
            raise TooLargeError(None, f"the table has more than {MAX_ROWS:,} rows; split it")
        if isinstance(row, Stretch):
            yield from (_fitted(note, width, separated) for note in notes)
            notes.clear()
            yield row
            continue
        cells = row.cells
        first = next(filter(None, map(text_of, cells)), "")
        if not first or (first[0] in _RULE_STARTS and all(_RULE.fullmatch(text_of(c)) for c in cells)):
            continue
        if row.number <= header_row:
            if row.number < header_row:
                skipped.add(row, "title")
        elif first in names and _repeats(row, header):
            skipped.add(row, "repeated header")
        elif _MAYBE_TOTAL.search(first) and _is_total(cells, width):
            skipped.add(row, "total")
        elif (" " in first or first[0] == "#") and len(notes) < _MAX_NOTES and _is_note(row, first, width):
            if first[0] == "#":
                skipped.add(row, "note")
            else:
                notes.append(row)
        else:
            if notes:
                yield from (_fitted(note, width, separated) for note in notes)
                notes.clear()
            if (len(cells) < width if separated else len(cells) > width) and not row.problem:
                skipped.uneven_rows += 1
                skipped.first_uneven_row = skipped.first_uneven_row or row.number
            yield row if len(cells) == width else _fitted(row, width, separated)
    for note in notes:
        skipped.add(note, "note")


def _sifted(
    pieces: Iterable[Piece], header: Sequence[str], header_row: int, separated: int
) -> Iterator[Piece]:
    """Takes out of the stretches each row that may be anything but data under the header."""
    width = len(header)
    for piece in pieces:
        if not isinstance(piece, Stretch):
            yield piece
            continue
        fits = piece.numbers[0] > header_row and 0 < width <= len(piece.columns) <= max(width, separated)
        if not fits or any(any(texts_of(cells)) for cells in piece.columns[width:]):
            yield from piece.rows()
        else:
            own = Stretch(piece.numbers, piece.columns[:width])
            for part in own.around(_maybe_no_data(own, set(header))):
                yield (
                    part if isinstance(part, Stretch) else piece.row(bisect_left(piece.numbers, part.number))
                )


def _maybe_no_data(stretch: Stretch, names: set[str]) -> list[int]:
    firsts = texts_of(stretch.columns[0])
    for cells in stretch.columns[1:]:
        if "" not in firsts:
            break
        firsts = [first or text for first, text in zip(firsts, texts_of(cells), strict=True)]
    found = places_of("", firsts)
    joined = "\n" + "\n".join(firsts)
    lowered = joined.lower()
    if not joined.isascii() or any(stem in lowered for stem in _TOTAL_STEMS):
        found += places_where(_MAYBE_TOTAL.search, firsts)
    if not names.isdisjoint(firsts):
        found += places_where(names.__contains__, firsts)
    if any(mark in joined and f"\n{mark}" in joined for mark in _RULE_STARTS):
        found += places_where(lambda text: text[:1] in _RULE_STARTS, firsts)
    if " " in joined or "#" in joined:
        found += _lone_cells(stretch)
    return found


def _lone_cells(stretch: Stretch) -> list[int]:
    """The positions of the rows that hold no more than one text."""
    columns, full = [], 0
    for cells in stretch.columns:
        columns.append(texts_of(cells))
        if (full := full + ("" not in columns[-1])) > 1:
            return []
    return [at for at, row in enumerate(zip(*columns, strict=True)) if row.count("") >= len(row) - 1]


def _repeats(row: Row, header: Sequence[str]) -> bool:
    """Raises for the header of another table, whose rows would be read under the wrong names."""
    texts, names = [text for text in map(text_of, row.cells) if text], [name for name in header if name]
    shared = {text for text in texts if text in names and not is_number(text) and not is_date(text)}
    if texts != names and len(shared) > max(1, len(texts) / 2):
        raise BadInputError(
            None, f"row {row.number} is the header of a table with other columns; send one table at a time"
        )
    return texts == names


def says_total(text: str) -> bool:
    """As "Subtotal" and "North Total" do."""
    return bool(_MAYBE_TOTAL.search(text) and (_TOTAL_ALONE.fullmatch(text) or _TOTAL_OF.fullmatch(text)))


def is_total_label(text: str) -> bool:
    """Whether the text says "Total", or the like, and nothing else."""
    return bool(_TOTAL_ALONE.fullmatch(text))


def total_label(cells: Sequence[Cell]) -> str | None:
    """The first of a column's cells that says "Total", "Subtotal" or the like."""
    try:
        texts = cast(Sequence[str], cells)
        joined = " ".join(texts).lower()
    except TypeError:
        texts = [cell for cell in cells if isinstance(cell, str)]
        joined = " ".join(texts).lower()
    if not any(stem in joined for stem in _TOTAL_STEMS):
        return None
    distinct = dict.fromkeys(texts)
    return next((text for text in distinct if _TOTAL_ALONE.fullmatch(text) or text.endswith(" Total")), None)


def _is_total(cells: Sequence[Cell], width: int) -> bool:
    label, *rest = filter(None, map(text_of, cells))
    words = [text for text in rest if not is_number(text) and not _RULE.fullmatch(text)]
    if any(len(text) == 8 and text.isdigit() and is_date(text) for text in rest):
        return False
    if _TOTAL_ALONE.fullmatch(label):
        return len(words) <= 2 and not any(map(is_date, words))
    return bool(_TOTAL_OF.fullmatch(label)) and not words and len(rest) + 1 < width


def _is_note(row: Row, first: str, width: int) -> bool:
    if width < 2 or first.startswith(("{", "[")) or is_date(first) or is_number(first):
        return False
    filled = sum(bool(text_of(cell)) for cell in row.cells)
    return filled == 1 or (first.startswith("# ") and len(row.cells) < width)


def _fitted(row: Row, width: int, separated: int) -> Row:
    cells, problem = row.cells, row.problem
    if separated and (len(cells) > separated or any(map(text_of, cells[width:]))):
        problem = problem or (
            f"the row has {len(cells)} cells and the header {width}; "
            "quote values that hold the separator, or name the extra column"
        )
        return Row(row.number, cells, problem)
    return Row(row.number, cells[:width] + [""] * (width - len(cells)), problem)

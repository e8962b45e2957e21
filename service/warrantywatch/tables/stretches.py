"""Many rows at once, by the column.

A long table passes through the same steps as a short one, but as pieces. Each step hands on whole a stretch
of rows that it would not touch, and takes the others out to look at them singly.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import compress
from typing import TypeAlias, cast

from warrantywatch.domain.columnwise import all_but, by_distinct, places_where
from warrantywatch.domain.errors import WarrantyWatchError
from warrantywatch.tables.cells import LONGEST_NO_VALUE, Cell, Row, means_nothing, text_of

_SHORTEST = 16  # Fewer rows are quicker one by one.
_MOST_CELLS = 20_000  # In a stretch: it stays in the processor's cache.


@dataclass
class Stretch:
    """Rows of one width, each a record that has no problem."""

    numbers: Sequence[int]
    columns: Sequence[Sequence[Cell]]

    @classmethod
    def of(cls, rows: Sequence[Row]) -> "Stretch":
        return cls([row.number for row in rows], list(zip(*(row.cells for row in rows), strict=True)))

    def __len__(self) -> int:
        return len(self.numbers)

    def row(self, at: int) -> Row:
        return Row(self.numbers[at], [cells[at] for cells in self.columns])

    def rows(self) -> Iterator[Row]:
        return map(Row, self.numbers, map(list, zip(*self.columns, strict=True)))

    def part(self, start: int, stop: int | None = None) -> "Stretch":
        return Stretch(self.numbers[start:stop], [cells[start:stop] for cells in self.columns])

    def without(self, positions: Iterable[int]) -> "Stretch":
        kept = all_but(positions, len(self))
        return Stretch(list(compress(self.numbers, kept)), [list(compress(c, kept)) for c in self.columns])

    def around(self, singled: Iterable[int]) -> Iterator["Piece"]:
        """The rows at these positions singly, and the stretches between them."""
        start = 0
        for stop in (*sorted(set(singled)), len(self)):
            if stop - start >= _SHORTEST:
                yield self if stop - start == len(self) else self.part(start, stop)
                start = stop
            yield from map(self.row, range(start, min(stop + 1, len(self))))
            start = stop + 1


Piece: TypeAlias = Row | Stretch


def stretch_rows(width: int) -> int:
    """How many rows to take at once."""
    return max(_SHORTEST, _MOST_CELLS // max(width, 1))


def texts_of(cells: Sequence[Cell]) -> list[str]:
    """`text_of` each cell."""
    texts = cast(Sequence[str], cells)
    try:
        joined = f"|{'|'.join(texts)}|"
    except TypeError:  # Equal numbers may differ as text, as 1 and 1.0 do.
        return list(map(text_of, cells))
    if not joined.isascii() or not joined.isprintable() or _holds(joined, "|=", "|'"):
        return by_distinct(text_of, cells)
    if " " not in joined or not ("| " in joined or " |" in joined):
        return list(texts)
    return by_distinct(text_of, cells) if _holds(joined, " =", " '") else list(map(str.strip, texts))


def _holds(text: str, *marks: str) -> bool:
    return any(mark[-1] in text and mark in text for mark in marks)  # One character is far quicker to miss.


def places_of_nothing(texts: Sequence[str]) -> list[int]:
    """The positions of the texts that say that there is no value."""
    return [] if min(map(len, texts), default=0) > LONGEST_NO_VALUE else places_where(means_nothing, texts)


def gathered(pieces: Iterable[Piece]) -> Iterator[Piece]:
    """Joins single rows into stretches where they can be."""
    rows: list[Row] = []

    def joined() -> list[Piece]:
        whole: list[Piece] = [Stretch.of(rows)] if len(rows) >= _SHORTEST else list(rows)
        rows.clear()
        return whole

    width = most = 0
    try:
        for piece in pieces:
            if isinstance(piece, Stretch) or piece.problem or piece.follows or not piece.cells:
                yield from joined()
                yield piece
                continue
            if len(piece.cells) != width or len(rows) >= most:
                yield from joined()
                width, most = len(piece.cells), stretch_rows(len(piece.cells))
            rows.append(piece)
    except WarrantyWatchError:  # A fault in the rows before it is told first.
        yield from joined()
        raise
    yield from joined()


@dataclass
class RowBatch:
    """Rows by the column. Those with a problem, and further lines of a record, are also kept whole."""

    cells: Stretch  # Empty for a row with a problem.
    whole: dict[int, Row] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.cells)

    def row(self, at: int) -> Row:
        return self.whole.get(at) or self.cells.row(at)


def row_batches(pieces: Iterable[Piece], width: int, size: int) -> Iterator[RowBatch]:
    """Batches of just `size` rows, but for the last."""
    numbers: list[int] = []
    columns: list[list[Cell]] = [[] for _ in range(width)]
    whole: dict[int, Row] = {}
    for piece in gathered(pieces):
        if isinstance(piece, Stretch):
            numbers += piece.numbers
            for own, cells in zip(columns, piece.columns, strict=True):
                own += cells
        else:
            if piece.problem or piece.follows:
                whole[len(numbers)] = piece
            numbers.append(piece.number)
            for own, cell in zip(columns, [""] * width if piece.problem else piece.cells, strict=True):
                own.append(cell)
        while len(numbers) >= size:
            yield RowBatch(Stretch(numbers, columns).part(0, size), whole)
            numbers, columns, whole = numbers[size:], [own[size:] for own in columns], {}
    if numbers:
        yield RowBatch(Stretch(numbers, columns), whole)

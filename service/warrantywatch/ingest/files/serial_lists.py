"""A cell that lists several serials, as a row for each unit."""

import re
from collections.abc import Iterator
from decimal import Decimal

from warrantywatch.domain.columnwise import places_where
from warrantywatch.ingest.mapping.binding import Binding
from warrantywatch.ingest.mapping.headers import COSTS
from warrantywatch.tables.cells import Cell, Row, text_of
from warrantywatch.tables.numbers import parse_number
from warrantywatch.tables.stretches import Stretch, texts_of

_MAYBE_A_LIST = re.compile(r"[\s,;|/~–]|\.\.|-.*-|\d-")
_MARKS = "\r\n,;|"
_SEPARATORS = re.compile(rf"\s*[{_MARKS}]+\s*")
_WEAK_SEPARATORS = re.compile(r"\s*[/+&]\s*|\s+")  # These also stand within serials.
_RANGE = re.compile(r"(?P<stem>.*?)(?P<first>\d+) ?(?:-|–|~|\.\.+|to|bis) ?(?P=stem)(?P<last>\d+)")
_FIGURE = re.compile(r"\d{1,3}(,\d{3})+|\d,\d+[eE]\+\d+")  # A serial that a spreadsheet has reformatted.
_MOST_UNITS = 10_000  # In one range; it bounds what a short file can unfold to.


class SerialLists:
    def __init__(self, binding: Binding) -> None:
        fields = binding.fields
        # A claim's cost cannot be shared out among its units, and a reading is one meter's.
        splits = binding.kind != "usage" and fields.keys().isdisjoint(COSTS)
        plain = all(len(fields.get(name, ())) < 2 for name in ("serial", "quantity"))
        self._serial = fields["serial"][0] if splits and plain and "serial" in fields else None
        self._quantity = fields["quantity"][0] if "quantity" in fields else None
        self._id = fields["id"][-1] if "id" in fields else None
        self.reset()

    def reset(self) -> None:
        self._rows, self._first = 0, ""

    def split(self, row: Row) -> Iterator[Row]:
        if self._serial is None or not _MAYBE_A_LIST.search(text := text_of(row.cells[self._serial])):
            yield row
            return
        quantity = None if self._quantity is None else _quantity_in(row.cells[self._quantity])
        serials = _serials_in(text, quantity and abs(quantity))
        if len(serials) < 2 or quantity == 0:
            yield row
            return
        rest = abs(quantity) - len(serials) if quantity is not None else 0
        if rest < 0 or len(set(serials)) < len(serials):
            what = f"{len(set(serials))} different serials in a list of {len(serials)}"
            units = "" if quantity is None else f", and a quantity of {quantity}"
            yield row._replace(problem=f"the row has {what}{units}; correct it")
            return
        self._rows, self._first = self._rows + 1, self._first or text
        sign = -1 if quantity and quantity < 0 else 1
        for place, serial in enumerate([*serials, *[""] * bool(rest)]):
            cells: list[Cell] = list(row.cells)
            cells[self._serial] = serial
            if self._quantity is not None:
                cells[self._quantity] = Decimal(sign * (1 if serial else rest))
            if self._id is not None and place and (own := text_of(cells[self._id])):
                cells[self._id] = f"{own}/{serial or 'rest'}"
            yield row._replace(cells=cells)

    def maybe_lists(self, stretch: Stretch) -> list[int]:
        """The positions of all the rows that `split` may change."""
        if self._serial is None:
            return []
        texts, found = texts_of(stretch.columns[self._serial]), []
        joined = "".join(texts)
        if any(mark in joined for mark in _MARKS):
            found += places_where(_SEPARATORS.search, texts)
        if self._quantity is not None:
            several = places_where(
                lambda cell: abs(_quantity_in(cell) or 0) > 1, stretch.columns[self._quantity]
            )
            found += [at for at in several if _MAYBE_A_LIST.search(texts[at])]
        return found

    def warnings(self) -> Iterator[str]:
        if self._rows:
            yield (
                f"{self._rows} row(s) list several serials, as {self._first!r:.60} does; "
                "such a list is not taken as one serial, but as a unit for each."
            )


def _quantity_in(cell: Cell) -> int | None:
    """0 for one that is not plainly a whole number."""
    number = parse_number(cell)
    if number is None:
        return None
    least = min(number.readings.values(), key=abs, default=Decimal(0))
    return int(least) if abs(least) < 10**9 and least == least.to_integral_value() else 0


def _serials_in(text: str, quantity: int | None) -> list[str]:
    """Marks that a serial may hold itself make a list only where the quantity bears that out."""
    serials = [serial for serial in _SEPARATORS.split(text) if serial]
    if quantity is None or quantity <= 1:
        alike = all(re.search(r"\d", serial) and abs(len(serial) - len(serials[0])) < 3 for serial in serials)
        return serials if "\n" in text or (quantity is None and alike and not _FIGURE.fullmatch(text)) else []
    unfolded = [serial for part in serials for serial in _unfolded(part, quantity)]
    spaced = _WEAK_SEPARATORS.split(text)
    if len(unfolded) == quantity:
        return unfolded
    if len(serials) == 1 and len(spaced) == quantity and all(re.search(r"\d", serial) for serial in spaced):
        return spaced
    return serials


def _unfolded(text: str, most: int) -> list[str]:
    ends = _RANGE.fullmatch(text) if len(text) < 100 else None
    if not ends or not 0 < int(ends["last"]) - int(ends["first"]) < min(most, _MOST_UNITS):
        return [text]
    numbers = range(int(ends["first"]), int(ends["last"]) + 1)
    return [f"{ends['stem']}{number:0{len(ends['first'])}}" for number in numbers]

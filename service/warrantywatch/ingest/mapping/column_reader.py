"""Many rows' cells as events, a column at a time.

It gives what the `RowReader` would give, by that reader's own steps, each taken once for all equal cells. A
row that the reader would find a problem in, or void, is only pointed out.
"""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from functools import partial
from itertools import compress
from typing import Any

from warrantywatch.domain.columnwise import by_distinct, looked_up, places, places_of, places_where
from warrantywatch.domain.events import EVENT_TYPES
from warrantywatch.ingest.event_columns import EventColumns, either
from warrantywatch.ingest.mapping.headers import COSTS, currency_in, kind_of
from warrantywatch.ingest.mapping.row_reader import NO_TEXT, VOIDED, Read, RowReader, combined, is_void_mark
from warrantywatch.tables.cells import Cell, key_of, text_of
from warrantywatch.tables.numbers import plain_amounts
from warrantywatch.tables.stretches import Stretch, places_of_nothing, texts_of


def read_columns(reader: RowReader, rows: Stretch) -> tuple[EventColumns, set[int]]:
    """The events, and the positions at which they are not to be trusted."""
    events, doubtful = EventColumns(len(rows), {"type": [reader.binding.kind] * len(rows)}), set[int]()
    currencies = []
    for name, column, read in reader.steps:
        cells = rows.columns[column]
        if kind_of(name) in ("money", "number"):
            values, stated = _amounts(reader, name, column, read, cells, doubtful)
            currencies += [stated] if any(stated) else []
        else:
            values = _plain_texts(reader, name, cells) or _read(name, read, cells, range(len(rows)), doubtful)
        events.fields[name] = _added(name, events[name], values) if name in events.fields else values
    for stated in currencies:
        events.fields["currency"] = firsts = either(events["currency"], stated)
        doubtful.update(places(own and own != first for own, first in zip(stated, firsts, strict=True)))
    doubtful.update(_voided(reader, rows, events))
    if reader.binding.attributes or reader.constant_attributes:
        events.fields["attributes"] = _attributes(reader, rows, doubtful)
    for name, value in reader.constants.items():
        events.fields[name] = events.filled(name, value)
    return events, doubtful


def _read(
    name: str, read: Read, cells: Sequence[Cell], positions: Sequence[int], doubtful: set[int]
) -> list[Any]:
    distinct = set(cells)
    if kind_of(name) in ("text", "code", "keyword") and Decimal in set(map(type, distinct)):
        cells = [cell if isinstance(cell, str) else text_of(cell) for cell in cells]  # 1 and 1.0 differ here.
        distinct = set(cells)
    known, unreadable = dict[Cell, Any](), set[Cell]()
    for cell in distinct:
        try:
            known[cell] = read(cell)
        except ValueError:
            known[cell] = None
            unreadable.add(cell)
    if unreadable:
        doubtful.update(compress(positions, map(unreadable.__contains__, cells)))
    return looked_up(known, cells)


def _amounts(
    reader: RowReader, name: str, column: int, read: Read, cells: Sequence[Cell], doubtful: set[int]
) -> tuple[list[Any], list[str | None]]:
    """The amounts and, of costs, their currencies."""
    values, others = plain_amounts(cells, reader.columns[name, column].convention)
    others = range(len(cells)) if name in reader.translated else others
    code = currency_in(reader.binding.names[column]) if name in COSTS else None
    currencies: list[Any] = [value and code for value in values] if code else [None] * len(cells)
    for at, value in zip(
        others, _read(name, read, [cells[at] for at in others], others, doubtful), strict=True
    ):
        values[at], currencies[at] = value if type(value) is tuple else (value, None)
    return values, currencies


def _plain_texts(reader: RowReader, name: str, cells: Sequence[Cell]) -> list[Any] | None:
    """A column of texts or codes that need only be trimmed, with None for those that say nothing."""
    kind = kind_of(name)
    if kind not in ("text", "code") or name in reader.translated:
        return None
    texts: list[Any] = texts_of(cells)
    if kind == "code" and not _are_plain_codes(texts):
        return None
    for at in places_of_nothing(texts) if kind == "code" else places_where(NO_TEXT.__contains__, texts):
        texts[at] = None
    return texts


def _are_plain_codes(texts: list[str]) -> bool:
    """Whether none can be a spreadsheet's error, a code that it took for a number, or a list."""
    joined = "\n".join(texts) + "\n"
    return joined.count("\n") == len(texts) and not any(mark in joined for mark in ("#", "+", ".0\n"))


def _added(name: str, firsts: list[Any], seconds: list[Any]) -> list[Any]:
    return [
        second if first is None else first if second is None else combined(name, first, second)
        for first, second in zip(firsts, seconds, strict=True)
    ]


def _voided(reader: RowReader, rows: Stretch, events: EventColumns) -> Iterator[int]:
    yield from places_of(VOIDED, events.fields.get("status", ()))
    yield from places(events.fields.get(VOIDED, ()))
    for column, wanted in reader.binding.only.items():
        keys = by_distinct(key_of, texts_of(rows.columns[column]))
        yield from places(key not in wanted for key in keys)
    for column, marks in reader.binding.void_if.items():
        yield from places_where(partial(is_void_mark, marks), texts_of(rows.columns[column]))


def _attributes(reader: RowReader, rows: Stretch, doubtful: set[int]) -> list[dict[str, str] | None]:
    """Rows with equal attributes share them."""
    binding, constants = reader.binding, reader.constant_attributes
    names = list(binding.attributes.values())
    typed = None if binding.type_column is None else binding.attributes[binding.type_column]

    def named(texts: tuple[str, ...]) -> dict[str, str] | None:
        own = dict(compress(zip(names, texts, strict=True), texts))
        if typed is not None and own.get(typed, "").lower() == binding.kind:
            del own[typed]
        return (constants | own if constants else own) or None

    columns = [texts_of(rows.columns[column]) for column in binding.attributes]
    for name, texts in zip(names, columns, strict=True):
        if name == typed:
            doubtful.update(places_where(lambda text: binding.kind != text.lower() in EVENT_TYPES, texts))
    if len(columns) == 1:
        return by_distinct(lambda text: named((text,)), columns[0])
    return by_distinct(named, list(zip(*columns, strict=True)) if columns else [()] * len(rows))

"""Many rows' cells as events, a column at a time.

It gives what the `RowReader` would give, by that reader's own steps, each taken once for all equal cells. A
row that the reader would find a problem in, or void, is only pointed out.
"""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import compress
from typing import Any

from warrantywatch.domain.columnwise import by_distinct, places, places_of, places_where
from warrantywatch.domain.events import EVENT_TYPES
from warrantywatch.ingest.event_columns import EventColumns, either
from warrantywatch.ingest.mapping.headers import COSTS, currency_in, kind_of
from warrantywatch.ingest.mapping.row_reader import NO_TEXT, VOIDED, Read, RowReader, combined, is_void_mark
from warrantywatch.tables.cells import Cell, key_of, text_of
from warrantywatch.tables.columns import NumberColumn
from warrantywatch.tables.numbers import plain_amounts
from warrantywatch.tables.stretches import Stretch, places_of_nothing, texts_of


def read_columns(reader: RowReader, rows: Stretch) -> tuple[EventColumns, set[int]]:
    """The events, and the positions at which they are not to be trusted."""
    events, doubtful = EventColumns(len(rows), {"type": [reader.binding.kind] * len(rows)}), set[int]()
    currencies = []
    for name, column, read in reader.steps:
        values = _values(reader, name, column, read, rows.columns[column], doubtful)
        if name in COSTS:
            currencies.append([pair and pair[1] for pair in values])
            values = [pair and pair[0] for pair in values]
        events.fields[name] = _added(name, events[name], values) if name in events.fields else values
    for stated in filter(any, currencies):
        events.fields["currency"] = either(events["currency"], stated)
        doubtful.update(
            places(own and own != first for own, first in zip(stated, events["currency"], strict=True))
        )
    doubtful.update(_voided(reader, rows, events))
    if reader.binding.attributes or reader.constant_attributes:
        events.fields["attributes"] = _attributes(reader, rows, doubtful)
    for name, value in reader.constants.items():
        events.fields[name] = events.filled(name, value)
    return events, doubtful


def _values(
    reader: RowReader, name: str, column: int, read: Read, cells: Sequence[Cell], doubtful: set[int]
) -> list[Any]:
    kind, known = kind_of(name), dict[Cell, Any]()
    if kind in ("text", "code"):
        texts: list[Any] = texts_of(cells)
        if name not in reader.translated and (kind == "text" or _are_plain_codes(texts)):
            for at in (
                places_of_nothing(texts) if kind == "code" else places_where(NO_TEXT.__contains__, texts)
            ):
                texts[at] = None
            return texts
    if kind in ("text", "code", "keyword") and set(map(type, cells)) != {str}:
        cells = [cell if isinstance(cell, str) else text_of(cell) for cell in cells]  # 1 and 1.0 differ here.
    distinct = set(cells)
    if kind in ("money", "number") and name not in reader.translated:
        numbers = reader.columns[name, column]
        assert isinstance(numbers, NumberColumn)
        known = dict(plain_amounts(distinct, numbers.convention))
        if name in COSTS:
            currency = currency_in(reader.binding.names[column])
            known = {cell: (text, currency) for cell, text in known.items()}
    unreadable = set()
    for cell in distinct - known.keys():
        try:
            known[cell] = read(cell)
        except ValueError:
            known[cell] = None
            unreadable.add(cell)
    if unreadable:
        doubtful.update(places(map(unreadable.__contains__, cells)))
    return list(map(known.__getitem__, cells))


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
    return by_distinct(named, list(zip(*columns, strict=True)) if columns else [()] * len(rows))

"""From many events of one type to the versions that the store keeps, a field at a time.

It gives only what `rows.to_row` would give, and explains nothing: an event in any doubt is left to that.
Each field is checked by its own declaration in the event's model. The rules between fields stand here again.
"""

from collections.abc import Callable, Iterable, Iterator
from datetime import date
from decimal import Decimal
from functools import cache
from itertools import repeat
from typing import Annotated, Any

from pydantic import TypeAdapter, ValidationError

from warrantywatch.domain.columnwise import looked_up, places, places_of
from warrantywatch.domain.errors import BadInputError
from warrantywatch.domain.events import COST_ROUNDING, EVENT_MODELS, EventType
from warrantywatch.domain.money import to_micros
from warrantywatch.ingest.event_columns import EventColumns
from warrantywatch.ingest.rows import attributes_text
from warrantywatch.store.bulk import Row
from warrantywatch.store.events import AMOUNTS, FIELDS

_DOUBT = object()
_SAMPLE = 200  # Ids and serials do not repeat within this many; days and labels do.
_CODES = ("id", "product", "source", "serial", "sale_id", "batch")
_VISIBLE = bytes(range(ord("!"), ord("~") + 1))
_PARTS = ("parts_cost", "labour_cost", "other_cost")
_SURELY_ADDS_UP = to_micros(COST_ROUNDING) - 2  # Each of four amounts may be rounded by half a millionth.
_DEFAULTS = {"source": "", "voided": 0, "quantity": 1, "status": "approved"}
_MAY_BE_ZERO = ("revision", "quantity", "usage", "repair_hours")
# An event needs one field of each group.
_NEEDED: dict[EventType, tuple[tuple[str, ...], ...]] = {
    "sale": (("sold_on", "shipped_on", "produced_on"),),
    "claim": (("claimed_on",),),
    "retirement": (("retired_on",), ("serial", "sold_on")),
    "usage": (("serial",), ("read_on",), ("usage",)),
}


def to_rows(kind: EventType, events: EventColumns) -> dict[int, Row]:
    """By position. Fields that the model does not list must be among the `attributes` already."""
    doubtful: set[int] = set()
    own = EventColumns(events.size, {})
    for name in events.fields.keys() & FIELDS[kind] & EVENT_MODELS[kind].model_fields.keys():
        micros = events.micros(name) if name in AMOUNTS else None
        own.fields[name] = micros or _stored(kind, name, events[name], doubtful)
    doubtful.update(_not_fitting(kind, own))
    if kind == "claim":
        own.fields["reported_on"] = own.first_of(("reported_on", "claimed_on"))
    columns = [own.filled(name, _DEFAULTS[name]) if name in _DEFAULTS else own[name] for name in FIELDS[kind]]
    found = dict(enumerate(zip(*columns, strict=True)))
    for at in doubtful:
        del found[at]
    return found


def _not_fitting(kind: EventType, own: EventColumns) -> Iterator[int]:
    for names in (("id",), ("product",), *_NEEDED[kind]):
        if not all(values := own.first_of(names)):
            yield from places_of(None, values)
    yield from places(own.fields.get("voided", ()))
    yield from places_of(0, own.fields.get("quantity", ()))
    if "cost" in own.fields and not own.fields.keys().isdisjoint(_PARTS):
        costs = zip(own["cost"], *(own.filled(name, 0) for name in _PARTS), strict=True)
        yield from places(
            total is not None
            and (parts or labour or other)
            and abs(parts + labour + other - total) > _SURELY_ADDS_UP
            for total, parts, labour, other in costs
        )


def _stored(kind: EventType, name: str, values: list[Any], doubtful: set[int]) -> list[Any]:
    """One field as it is stored, with None for the values whose positions it adds to the doubtful."""
    if name == "attributes":
        keys = list(map(id, values))  # The rows of a table share those that are equal.
        shared = dict(zip(keys, values, strict=True))
        return _looked_up(dict(zip(shared, map(_attributes, shared.values()), strict=True)), keys, doubtful)
    if name in _CODES and (ends := _shortest_and_longest(values)) and _converted(kind, name, ends) == ends:
        return values
    if not (distinct := _few_texts(values)):
        return _without_doubts(_converted(kind, name, values), doubtful)
    return _looked_up(dict(zip(distinct, _converted(kind, name, distinct), strict=True)), values, doubtful)


def _shortest_and_longest(values: list[Any]) -> list[str] | None:
    """Of texts that are all of visible ASCII characters, so that only its length can tell against one."""
    try:
        joined = "".join(values)
    except TypeError:
        return None
    if not joined or not joined.isascii() or joined.encode().translate(None, _VISIBLE):
        return None
    lengths = list(map(len, values))
    return [values[lengths.index(pick(lengths))] for pick in (min, max)]


def _few_texts(values: list[Any]) -> list[str | None] | None:
    """The distinct values, if they seem to repeat. Other types may be equal and yet differ, as 1 and True."""
    try:
        distinct = set(values) if len(set(values[-_SAMPLE:])) < _SAMPLE else ()
    except TypeError:
        return None
    return list(distinct) if set(map(type, distinct)) <= {str, type(None)} else None


def _looked_up(stored: dict[Any, Any], keys: list[Any], doubtful: set[int]) -> list[Any]:
    values = looked_up(stored, keys)
    return _without_doubts(values, doubtful) if _DOUBT in stored.values() else values


def _without_doubts(values: list[Any], doubtful: set[int]) -> list[Any]:
    for at in places_of(_DOUBT, values):
        doubtful.add(at)
        values[at] = None
    return values


def _converted(kind: EventType, name: str, values: list[Any]) -> list[Any]:
    validate = _validator(kind, name)
    try:
        valid = validate(values)
    except ValidationError as error:
        failed = {each["loc"][0] for each in error.errors(include_url=False, include_context=False)}
        good = iter(_converted(kind, name, [value for at, value in enumerate(values) if at not in failed]))
        return [_DOUBT if at in failed else next(good) for at in range(len(values))]
    if name in AMOUNTS or name.endswith("_on"):
        return list(map(_micros if name in AMOUNTS else _day, valid))
    return valid if name in _MAY_BE_ZERO or all(valid) else [value or None for value in valid]


@cache
def _validator(kind: EventType, name: str) -> Callable[[list[Any]], list[Any]]:
    model = EVENT_MODELS[kind]
    field = model.model_fields[name]
    declared: Any = Annotated[(field.annotation, *field.metadata)] if field.metadata else field.annotation
    return TypeAdapter(list[declared], config=model.model_config).validate_python


def _day(moment: date | None) -> object:
    """A timestamp's date depends on its product."""
    return moment and (moment.isoformat() if type(moment) is date else _DOUBT)


def _micros(amount: Decimal | None) -> object:
    return None if amount is None else to_micros(amount) or (_DOUBT if amount else 0)


def _attributes(attributes: object) -> object:
    if type(attributes) is not dict:
        return None if attributes is None else _DOUBT
    try:
        return attributes_text(attributes) if attributes else None
    except BadInputError:
        return _DOUBT


def with_unlisted(kind: EventType, columns: EventColumns, events: list[dict[str, Any]]) -> EventColumns:
    """The columns of these events, as `to_rows` takes them."""
    if not (unlisted := columns.fields.keys() - EVENT_MODELS[kind].model_fields.keys()):
        return columns
    attributes = list(map(_all_attributes, events, repeat(unlisted)))
    return EventColumns(columns.size, columns.fields | {"attributes": attributes})


def _all_attributes(event: dict[str, Any], unlisted: Iterable[str]) -> object:
    given = event.get("attributes")
    if given is not None and type(given) is not dict:
        return given
    return {name: event[name] for name in event.keys() & unlisted} | (given or {})

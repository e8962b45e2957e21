"""Takes erased values out of events and of rejected input, alike for those stored and those arriving."""

import base64
import contextlib
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import repeat
from operator import itemgetter
from typing import Any

import orjson

from warrantywatch.domain.columnwise import places
from warrantywatch.domain.events import EventType
from warrantywatch.domain.pseudonyms import (
    LABEL_FIELDS,
    PSEUDONYM,
    SERIAL_FIELD,
    ErasedValue,
    ErasedValues,
    lowered,
)
from warrantywatch.ingest.incoming import Gaps
from warrantywatch.store.bulk import Row
from warrantywatch.store.dead_letters import NewLetter
from warrantywatch.store.events import ATTRIBUTES, FIELDS

_IDS = ("id", "sale_id")
_TEXTS = (*_IDS, SERIAL_FIELD, *LABEL_FIELDS, "description")
_POSITIONS = {kind: {n: names.index(n) for n in _TEXTS if n in names} for kind, names in FIELDS.items()}
_REMARK = re.compile(r"(?<![a-z])(note|comment|remark|text|description|complaint)s?(?![a-z])")
_SENTENCE_WORDS = 6  # An attribute of this many words is no label that claims are grouped by.
_ESCAPE = re.compile(r'(?:\\u[0-9a-fA-F]{4}|\\[nrtbf"/\\])+')
_QUOTED = re.compile(r'"([^"]{1,200})"')
_NAMED_NUMBER = re.compile(r'"([^"]{1,200})"\s*:\s*(\d+)')
_WRAPPED = re.compile(rb'"data_base64"\s*:\s*"([A-Za-z0-9+/=]+)"')
_CONTROL = re.compile(rb"[\x00-\x08\x0e-\x1f]")
_FEWEST_BY_COLUMN = 8  # Fewer rows are quicker one by one.
_NOT_KEPT = "the input held an erased value, and is not kept; if it is needed, correct it and send it again"


def _is_plain(value: Any) -> bool:
    return isinstance(value, str | int | float) and not isinstance(value, bool)


def _named(name: str, value: Any) -> Iterator[tuple[str, str]]:
    """Every text and number in an attribute, with the name that it stands under."""
    if isinstance(value, dict):
        for key, item in value.items():
            yield "", key
            yield from _named(lowered(key), item)
    elif isinstance(value, list):
        for item in value:
            yield from _named(name, item)
    elif _is_plain(value):
        yield name, str(value)


def _fields(kind: EventType, row: Row) -> list[tuple[str, str]]:
    own = [(name, row[at]) for name, at in _POSITIONS[kind].items() if row[at]]
    return own + list(_named("", orjson.loads(row[ATTRIBUTES]))) if row[ATTRIBUTES] else own


def carries(value: ErasedValue, kind: EventType, row: Row) -> bool:
    """Whether the version has the value, or its pseudonym, in the value's own field."""
    return any(name == value.field and value.is_value(text) for name, text in _fields(kind, row))


def longer_values(value: ErasedValue, kind: EventType, row: Row) -> set[str]:
    """Other values of its field that hold it, as `SN-1234-B` holds `SN-1234`. They are someone else's."""
    own = [text for name, text in _fields(kind, row) if name == value.field]
    return {lowered(text) for text in own if not value.is_value(text) and value.is_mentioned(text)}


def _without(value: ErasedValue, kind: EventType, row: Row) -> Row:
    is_carrier, others = carries(value, kind, row), longer_values(value, kind, row)

    def cleaned(name: str, item: Any) -> Any:
        if isinstance(item, dict):
            kept = {key: each for key, each in item.items() if not is_free_text(lowered(key), each)}
            return {value.in_text(key): cleaned(lowered(key), each) for key, each in kept.items()}
        if isinstance(item, list):
            return [cleaned(name, each) for each in item]
        if not _is_plain(item):
            return item
        text = str(item)
        if name == value.field and value.is_value(text):
            return value.in_own_field(text)
        if isinstance(item, float) or any(other in lowered(text) for other in others):
            return item
        return item if (new := value.in_text(text)) == text else new

    def is_free_text(name: str, item: Any) -> bool:
        if not is_carrier or name == value.field:
            return False
        return bool(_REMARK.search(name)) or (isinstance(item, str) and len(item.split()) >= _SENTENCE_WORDS)

    new = list(row)
    for name, at in _POSITIONS[kind].items():
        if name == "description" and is_carrier:
            new[at] = None
        elif row[at]:
            new[at] = value.in_id(row[at]) if name in _IDS else cleaned(name, row[at])
    if row[ATTRIBUTES] and (kept := cleaned("", given := orjson.loads(row[ATTRIBUTES]))) != given:
        new[ATTRIBUTES] = orjson.dumps(kept, option=orjson.OPT_SORT_KEYS).decode() if kept else None
    return tuple(new)


def scrubbed(erased: ErasedValues, kind: EventType, row: Row) -> Row:
    """The version as the erasures, one after another, would have left it had it been stored before them."""
    done = -1
    while True:
        fields = _fields(kind, row)
        found = erased.mentioned_in("\n".join([text for _, text in fields]))
        found.update(*[erased.held_by(name, text) for name, text in fields if name in erased.fields])
        if not (later := [position for position in found if position > done]):
            return row
        done = min(later)
        row = _without(erased.values[done], kind, row)


def all_scrubbed(erased: ErasedValues, kind: EventType, rows: list[Row]) -> list[Row]:
    """`scrubbed` for each row. Few hold anything erased, and those are sought a field at a time."""
    if len(rows) < _FEWEST_BY_COLUMN:
        return [scrubbed(erased, kind, row) for row in rows]
    suspects: set[int] = set()
    for name, at in _POSITIONS[kind].items():
        texts = list(map(itemgetter(at), rows))
        if found := erased.suspects(set(filter(None, texts)), name):
            suspects.update(places(map(found.__contains__, texts)))
    attributes = list(map(itemgetter(ATTRIBUTES), rows))
    if found := _suspect_attributes(erased, set(filter(None, attributes))):
        suspects.update(places(map(found.__contains__, attributes)))
    clean = list(rows)
    for at in suspects:
        clean[at] = scrubbed(erased, kind, rows[at])
    return clean


def _suspect_attributes(erased: ErasedValues, bodies: set[str]) -> set[str]:
    held = {body: _all_named(orjson.loads(body)) for body in bodies}
    by_name: dict[str, set[str]] = defaultdict(set)
    for name, text in set().union(*held.values()):
        by_name[name if name in erased.fields else ""].add(text)
    found = set().union(*(erased.suspects(texts, name) for name, texts in by_name.items()))
    return {body for body, own in held.items() if any(text in found for _, text in own)} if found else set()


def _all_named(attributes: dict[str, Any]) -> list[tuple[str, str]]:
    """`_named`, which is slow, only where some attribute is more than a text."""
    if set(map(type, attributes.values())) != {str}:
        return list(_named("", attributes))
    return [*zip(repeat(""), attributes), *zip(map(lowered, attributes), attributes.values(), strict=True)]


def scrubbed_gaps(erased: ErasedValues, gaps: Gaps) -> Gaps:
    if gaps.former_identity is None:
        return gaps
    source, record_id = gaps.former_identity
    return replace(gaps, former_identity=(source, erased.in_id(record_id)))


def _unescaped(found: re.Match[str]) -> str:
    try:
        return str(orjson.loads(f'"{found[0]}"'))
    except orjson.JSONDecodeError:
        return " "


def _is_in(erased: ErasedValues, content: bytes) -> bool:
    for wrapped in _WRAPPED.findall(content):
        with contextlib.suppress(ValueError):
            if _is_in(erased, base64.b64decode(wrapped)):
                return True
    text, binary = content.decode(errors="replace"), bool(_CONTROL.search(content))
    texts = {_ESCAPE.sub(_unescaped, text)}
    if binary or "\ufffd" in text:  # It may be Avro, Protobuf, UTF-16 or a Windows code page.
        texts |= {text, content.replace(b"\0", b"").decode("cp1252", "replace")}
    for each in texts:
        cells = [(field, cell) for cell in _QUOTED.findall(each) for field in erased.fields]
        cells += [(lowered(name), number) for name, number in _NAMED_NUMBER.findall(each)]
        if erased.mentioned_in(each, binary=binary) or any(
            erased.held_by(field, cell) for field, cell in cells if not PSEUDONYM.search(cell)
        ):
            return True
    return False


def holds_erased(erased: ErasedValues, letter: NewLetter) -> bool:
    about = [letter.product, letter.type, letter.field, letter.message, *map(str, letter.context.values())]
    return _is_in(erased, letter.payload) or bool(erased.mentioned_in("\n".join(filter(None, about))))


def emptied(erased: ErasedValues, letter: NewLetter) -> NewLetter:
    """Input that could not be read has no fields to tell free text by, so none of it stays."""
    product, kind, field = (n and erased.in_text(n) for n in (letter.product, letter.type, letter.field))
    return NewLetter(
        letter.channel, erased.in_text(letter.origin), product, kind, field, _NOT_KEPT, b"", "event", {}
    )

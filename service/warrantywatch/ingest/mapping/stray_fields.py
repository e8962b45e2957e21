"""Warns of fields of an event that are kept as attributes, though their sender seems to mean more."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Any

from warrantywatch.domain.events import EVENT_TYPES, EventType
from warrantywatch.ingest.incoming import Incoming
from warrantywatch.ingest.mapping.headers import FIELDS, field_meant, field_named, field_nearly_meant
from warrantywatch.ingest.mapping.row_reader import FLAGS, is_set
from warrantywatch.ingest.plain_events import PlainEvents
from warrantywatch.tables.cells import key_of

_KNOWN = {kind: {*FIELDS[kind], "type", "attributes"} for kind in EVENT_TYPES}
_DELETED = re.compile(
    r"(is|sdc|cdc|fivetran|abcdc|row|soft)?(deleted|removed|geloscht)(at|on|date|flag|time|ind)?|"
    r"del(ete|etion)?(flag|date|ind|indicator|mark)|loekz|lvorm|loschkennzeichen"
)
_OPERATION = re.compile(r"(cdc|change|dml|row|header)?(op|oper|operation|optype|action)|changetype")
_ACTIVE = re.compile(r"(is)?active")
_MOST_WARNINGS = 20


@lru_cache(maxsize=4096)
def _kind_of_mark(name: str) -> re.Pattern[str] | None:
    return next((kind for kind in (_DELETED, _OPERATION, _ACTIVE) if kind.fullmatch(key_of(name))), None)


def marks_a_deletion(name: str, value: object) -> bool:
    """As `is_deleted: true`, `deleted_at: 2025-03-04`, `cdc_op: d` and `active: false` do."""
    kind = _kind_of_mark(name)
    if kind is None or isinstance(value, list | dict):
        return False
    text = str(value).strip().lower()
    if kind is _OPERATION:
        return text in ("d", "del", "delete", "deleted")
    return is_set(text) if kind is _DELETED else FLAGS.get(text) is False


@lru_cache(maxsize=4096)
def _field_behind(kind: EventType, name: str) -> str | None:
    meant = field_meant(kind, name)
    field = field_named(kind, name) or (meant[0] if meant else field_nearly_meant(kind, name, FIELDS[kind]))
    return None if field == "voided" and _kind_of_mark(name) else field


def maybe_with_strays(items: Sequence[Incoming]) -> Iterable[Any]:
    """The events of which `stray_field_warnings` may have something to say."""
    if not isinstance(items, PlainEvents):
        return (item.data for item in items if not item.problem)
    plain = all(
        own.columns.fields.keys() <= _KNOWN[kind] - {"attributes"} for kind, own in items.groups.items()
    )
    return () if plain else items.values


def stray_field_warnings(events: Iterable[Any]) -> list[str]:
    misnamed: Counter[tuple[str, str]] = Counter()
    deleted: Counter[str] = Counter()
    rules: dict[str, str] = {}
    for event in events:
        kind = event.get("type") if isinstance(event, dict) else None
        if kind not in EVENT_TYPES or event.get("voided"):
            continue
        if "attributes" not in event and _KNOWN[kind].issuperset(event):
            continue
        strays = {name: event[name] for name in event.keys() - _KNOWN[kind]}
        for name in sorted(strays)[:_MOST_WARNINGS] if strays else ():
            field = _field_behind(kind, name[:100])
            if field and event.get(field) is None and strays[name] is not None:
                misnamed[name, field] += 1
        if isinstance(attributes := event.get("attributes"), dict):
            strays |= attributes
        for name, value in strays.items():
            if marks_a_deletion(name[:100], value):
                deleted[name] += 1
                rules[name] = '"*"' if _kind_of_mark(name[:100]) is _DELETED else str(value).lower()
    return [
        *(
            f"{count} event(s) are marked as deleted by {name!r:.60}, which is only an "
            "attribute, so they still "
            f"count. Send `voided: true`, or use a mapping with `void_if: {{{name:.60}: {rules[name]}}}`."
            for name, count in deleted.items()
        ),
        *(
            f"{count} event(s) have {name!r:.60}, which is kept as an attribute. If it means "
            f"`{field}`, rename "
            "it or use a mapping; if not, put it under `attributes`."
            for (name, field), count in misnamed.items()
        ),
    ][:_MOST_WARNINGS]

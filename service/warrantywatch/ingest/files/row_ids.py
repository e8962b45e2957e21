"""Ids for rows that have none.

An id is a digest of what the row says, however it is written, and the row's number among the identical rows
of its file. Stored data depends on this: the same row must give the same id in every release.
"""

import re
from collections.abc import Mapping, Sequence
from functools import lru_cache
from hashlib import blake2b
from typing import Any

import numpy as np
from numpy.typing import NDArray

from warrantywatch.ingest.event_columns import EventColumns
from warrantywatch.ingest.mapping.headers import COSTS, OWN_DATES
from warrantywatch.tables.cells import key_of
from warrantywatch.tables.dates import parse_date
from warrantywatch.tables.numbers import parse_number, plain_number

ID_PATTERN = f"____-__-__-{'_' * 20}-%"  # For SQL's LIKE.

_UNSAID = frozenset({"attributes", "currency", "source", "revision", "id", "sale_id"})
_REMARKS = frozenset({"status", "voided", "description", "cause", "failure_class", "severity", "restored_on"})
_DEFAULTS = {"quantity": 1, "status": "approved", **dict.fromkeys(COSTS, "0")}
_ROW_COUNTER = re.compile(r"#|no|nr|row|rowno|rownumber|index|column1|unnamed0")
_MAYBE_FIGURE = re.compile(r"[-+(]?[$€£]?\d|[A-Za-z]{3,9}\.? \d")
_CENTRAL, _WESTERN = (bytes(range(0x80, 0x100)).decode(page, "replace") for page in ("cp1250", "cp1252"))
# Text read with the wrong one of these two code pages keeps its id, so importing it again mends it.
_ONE_CODE_PAGE = {
    ord(central): western
    for central, western in zip(_CENTRAL, _WESTERN, strict=True)
    if "\ufffd" not in (central, western) and central not in _WESTERN
}


def content_of(event: Mapping[str, Any]) -> dict[str, str]:
    """What makes a row the same row."""
    content = {
        name: str(value)
        for name, value in event.items()
        if name not in _UNSAID and value != _DEFAULTS.get(name)
    }
    has_serial = "serial" in content
    for name, value in content.items():
        if len(value) > 10 and name.endswith("_on"):
            content[name] = value[:10] if has_serial else value[:16]
    if "reported_on" in content and content["reported_on"] == content.get("claimed_on"):
        del content["reported_on"]
    if has_serial:  # It is the same record when its status moves on, or the export gains a column.
        return {name: value for name, value in content.items() if name not in _REMARKS}
    for name, value in event.get("attributes", {}).items():
        if key := _attribute_key(name):
            content[key] = _neutral(value) if _MAYBE_FIGURE.match(value) else value.lower()
    return content


@lru_cache(maxsize=4096)
def _attribute_key(name: str) -> str | None:
    return None if _ROW_COUNTER.fullmatch(key_of(name)) else f".{key_of(name.translate(_ONE_CODE_PAGE))}"


@lru_cache(maxsize=16_384)
def _neutral(text: str) -> str:
    """An attribute's date or number, in a form that does not depend on the convention it was written in."""
    number = parse_number(text)
    day = parse_date(text) if len(text) == 8 or not (number and number.readings) else None
    if day and not day.spelled_out and (iso := day.readings.get("dmy") or day.readings.get("mdy")):
        return " ".join([iso[:4], *sorted([iso[5:7], iso[8:10]]), iso[11:16]])
    if number and number.readings and len(text) < 24:
        value = max(number.readings.values(), key=abs)
        return re.sub(r"^(-?[1-9]\d{0,2})\.(\d{3})$", r"\1\2", plain_number(value))
    return text.lower()


def digest_of(content: Mapping[str, str]) -> str:
    return _digest(_spelled_out(content)[:-1])


def digests_of(events: EventColumns, sale_id_header: str, *, has_serial: bool) -> list[str]:
    """The digest of each event's content, where all have a serial or none has."""
    said = events.fields.keys() - _UNSAID - (_REMARKS if has_serial else frozenset())
    columns, length = {name: events[name] for name in sorted(said)}, 10 if has_serial else 16
    for name in [name for name in said if name.endswith("_on")]:
        columns[name] = [day and day[:length] for day in columns[name]]
    if "reported_on" in said and "claimed_on" in said:
        days = zip(columns["reported_on"], columns["claimed_on"], strict=True)
        columns["reported_on"] = [None if reported == claimed else reported for reported, claimed in days]
    parts = [] if has_serial else [_spelled_attributes(events, sale_id_header)]  # Their names sort first.
    for name, values in columns.items():
        unsaid = (None, _DEFAULTS.get(name))
        parts.append(["" if value in unsaid else f"{name}\x1e{value}\x1f" for value in values])
    return [_digest(text[:-1]) for text in map("".join, zip(*parts, strict=True))]


def _spelled_attributes(events: EventColumns, sale_id_header: str) -> list[str]:
    attributes = events.filled("attributes", {})
    if sale_id_header:
        pairs = zip(attributes, events["sale_id"], strict=True)
        attributes = [own if sale is None else own | {sale_id_header: sale} for own, sale in pairs]
    shared = {id(own): own for own in attributes}
    spelled = {key: _spelled_out(content_of({"attributes": own})) for key, own in shared.items()}
    return list(map(spelled.__getitem__, map(id, attributes)))


def _spelled_out(content: Mapping[str, str]) -> str:
    return "".join([f"{name}\x1e{value}\x1f" for name, value in sorted(content.items())])


def _digest(text: str) -> str:
    if not text.isascii():
        text = text.lower().translate(_ONE_CODE_PAGE)
    return blake2b(text.encode(errors="replace"), digest_size=10).hexdigest()


def row_id(event: Mapping[str, Any], digest: str, copy: int) -> str:
    return id_on(
        next((event[name] for name in OWN_DATES[event["type"]] if name in event), None), digest, copy
    )


def id_on(day: str | None, digest: str, copy: int) -> str:
    """The date comes first, so that a file in date order fills the database's index in order."""
    return f"{digest}-{copy}" if day is None else f"{day[:10]}-{digest}-{copy}"


class Occurrences:
    """Counts 64-bit keys in eight bytes each, where a dict would take a hundred."""

    def __init__(self) -> None:
        self._runs: list[NDArray[np.int64]] = []  # Sorted, and each under half as long as the one before.

    def number(self, keys: Sequence[int]) -> list[int]:
        """For each key, how often it has come so far, this time included."""
        batch = np.array(keys, dtype=np.int64)
        order = np.argsort(batch, kind="stable")
        run = batch[order]
        counts = np.arange(1, len(run) + 1) - np.searchsorted(run, run)
        for earlier in self._runs:
            counts += np.searchsorted(earlier, run, side="right") - np.searchsorted(earlier, run)
        while self._runs and len(self._runs[-1]) <= 2 * len(run):
            run = np.concatenate([self._runs.pop(), run])
            run.sort(kind="stable")
        self._runs.append(run)
        batch[order] = counts
        return list(batch.tolist())

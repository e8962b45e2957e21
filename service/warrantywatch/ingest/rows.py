"""From one event as JSON values to the version that the store keeps."""

from collections.abc import Callable, Mapping
from datetime import date, datetime
from decimal import Decimal
from functools import lru_cache
from typing import Any
from zoneinfo import ZoneInfo

import orjson
from pydantic import ValidationError

from warrantywatch.domain.errors import BadInputError, first_problem
from warrantywatch.domain.events import (
    EVENT_MODELS,
    EVENT_TYPES,
    Claim,
    Event,
    EventType,
    Retirement,
    Sale,
    UsageReading,
)
from warrantywatch.domain.money import to_micros
from warrantywatch.store.bulk import Row
from warrantywatch.store.events import FIELDS, INSTANTS

MAX_ATTRIBUTE_BYTES = 65_536

_VALIDATORS: dict[object, Callable[[Any], Event]] = {
    kind: model.__pydantic_validator__.validate_python for kind, model in EVENT_MODELS.items()
}
_DATE_FIELDS = {kind: [name for name in names if name.endswith("_on")] for kind, names in FIELDS.items()}
_CLAIMED, _REPORTED = (FIELDS["claim"].index(name) for name in ("claimed_on", "reported_on"))


class _ZoneNeededError(Exception):
    """A date came as a timestamp."""


@lru_cache(maxsize=16_384)
def _day(value: date | None) -> str | None:
    if isinstance(value, datetime):
        raise _ZoneNeededError
    return value.isoformat() if value else None


def _micros(amount: Decimal | None) -> int | None:
    return None if amount is None else to_micros(amount)


def _attributes(event: Event) -> str:
    return attributes_text((event.__pydantic_extra__ or {}) | (event.attributes or {}))


def attributes_text(attributes: dict[str, Any]) -> str:
    try:
        text = orjson.dumps(attributes, option=orjson.OPT_SORT_KEYS, default=str)
    except TypeError as error:
        raise BadInputError(
            "attributes", f"cannot be stored ({error}); send plain text and numbers"
        ) from None
    if len(text) > MAX_ATTRIBUTE_BYTES:
        raise BadInputError(
            "attributes", f"exceed {MAX_ATTRIBUTE_BYTES:,} bytes; leave out what is not needed"
        )
    if b"\\u0000" in text and b"\\u0000" in text.replace(b"\\\\", b""):
        raise BadInputError("attributes", "hold a NUL character; remove it")
    return text.decode()


def _sale(sale: Sale) -> Row:
    return (
        _day(sale.sold_on),
        _day(sale.shipped_on),
        _day(sale.produced_on),
        sale.batch or None,
        _micros(sale.price),
    )


def _claim(claim: Claim) -> Row:
    return (
        _day(claim.claimed_on),
        _day(claim.reported_on or claim.claimed_on),
        _day(claim.sold_on),
        _day(claim.produced_on),
        _day(claim.restored_on),
        _micros(claim.parts_cost),
        _micros(claim.labour_cost),
        _micros(claim.other_cost),
        _micros(claim.cost),
        claim.status or "approved",
        claim.currency,
        claim.batch or None,
        claim.part or None,
        claim.cause or None,
        claim.provider or None,
        claim.failure_class,
        claim.severity or None,
        claim.description or None,
        claim.usage,
        claim.repair_hours,
        claim.sale_id or None,
    )


def _retirement(retirement: Retirement) -> Row:
    return _day(retirement.retired_on), _day(retirement.sold_on)


def _reading(reading: UsageReading) -> Row:
    return _day(reading.read_on), reading.usage


_OWN_COLUMNS: dict[EventType, Callable[[Any], Row]] = {
    "sale": _sale,
    "claim": _claim,
    "retirement": _retirement,
    "usage": _reading,
}


def _set_instants_aside(event: Event) -> str:
    """Blanks the dates that are timestamps, and gives them as JSON for `in_zone`."""
    if isinstance(event, Claim):
        event.reported_on = event.reported_on or event.claimed_on
    moments = {name: getattr(event, name) for name in _DATE_FIELDS[event.type]}
    instants = {name: value.isoformat() for name, value in moments.items() if isinstance(value, datetime)}
    for name in instants:
        setattr(event, name, None)
    return orjson.dumps(instants).decode()


def _validated(data: Any) -> Event:
    if not isinstance(data, dict):
        raise BadInputError(None, "an event must be a JSON object with `type`, `id` and `product`")
    kind = data.get("type")
    if not isinstance(kind, str) or kind not in _VALIDATORS:
        problem = "is required" if kind is None else f"{kind!r:.60} is not known"
        raise BadInputError("type", f"{problem}; use one of {', '.join(EVENT_TYPES)}")
    try:
        return _VALIDATORS[kind](data)
    except ValidationError as error:
        raise first_problem(error) from None


def to_row(data: Any) -> tuple[EventType, Row]:
    """Validates an event. Where it holds timestamps, `in_zone` must fill in their dates."""
    event = _validated(data)
    instants = None
    try:
        own = _OWN_COLUMNS[event.type](event)
    except _ZoneNeededError:
        instants = _set_instants_aside(event)
        own = _OWN_COLUMNS[event.type](event)
    return event.type, (
        event.source or "",
        event.id,
        event.product or "",
        event.revision,
        1 if event.voided else 0,  # The drivers bind a number faster than a bool.
        event.quantity or 1,
        event.serial or None,
        _attributes(event) if event.__pydantic_extra__ or event.attributes else None,
        instants,
        *own,
    )


def in_zone(kind: EventType, row: Row, timezone: str) -> Row:
    """The version with its timestamps as dates in a time zone."""
    zone, values = ZoneInfo(timezone), list(row)
    for name, instant in orjson.loads(row[INSTANTS]).items():
        values[FIELDS[kind].index(name)] = datetime.fromisoformat(instant).astimezone(zone).date().isoformat()
    return tuple(values)


def maybe_reported_early(claims: Mapping[int, Row]) -> list[int]:
    return [at for at, claim in claims.items() if (claim[_REPORTED] or "") < (claim[_CLAIMED] or "")]


def check_report_date(claim: Row) -> None:
    if claim[_CLAIMED] and claim[_REPORTED] < claim[_CLAIMED]:
        raise BadInputError(
            "reported_on", f"{claim[_REPORTED]} is before `claimed_on` {claim[_CLAIMED]}; correct one of them"
        )

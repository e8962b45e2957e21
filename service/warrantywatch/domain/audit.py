"""The audit log's entries, and what of a change they may hold.

An erased value may not stay in the log, and nothing edits the log. So text is withheld unless its field is
known to hold no serial, attribute value, search word or free text.
"""

from collections.abc import Iterator, Mapping
from datetime import date, datetime
from decimal import Decimal
from typing import Any

from pydantic import BaseModel, Field, JsonValue

from warrantywatch.domain.base import Name, Strict

WITHHELD = "(withheld)"

_PLAIN_TEXT = frozenset(
    {
        *("product", "products", "family", "families", "scopes", "state", "kind", "rule", "type", "month"),
        *("currency", "period", "timezone", "measure", "window", "distribution", "driver", "unit", "part"),
        *("failure_class", "severity", "alert_id", "format", "parameters", "member_of"),
    }
)
# These pick claims or units by any value, which can be a number or a field's name. Notes have free names.
_PICKING = frozenset({"match", "scope", "affected", "claims", "attributes", "fix", "notes"})
_MOST_FIELDS = 200  # A definition can have tens of thousands. Its versions keep them all.


class AuditEntry(BaseModel):
    id: int
    at: datetime
    actor: str
    action: str = Field(examples=["product.define"])
    product: str | None = Field(description="As it was called then.")
    target: str | None = Field(description="An id, a key's or a family's name, or a route.")
    before: dict[str, JsonValue] = Field(description="The fields that changed, by dotted path.")
    after: dict[str, JsonValue]


class AuditFilter(Strict):
    actor: Name | None = None
    action: Name | None = Field(None, description="Such as `key.revoke`, or `key` for all of that kind.")
    product: Name | None = None
    q: Name | None = Field(None, description="Text in any field, in any letter case.")
    since: date | None = Field(None, description="The first day, in UTC.")
    until: date | None = Field(None, description="The last day, in UTC.")


def _fields(value: Any, path: tuple[str, ...] = ()) -> Iterator[tuple[tuple[str, ...], Any]]:
    whole = bool(path) and path[-1] in _PICKING
    if isinstance(value, Mapping) and not whole:
        for name, inner in value.items():
            yield from _fields(inner, (*path, str(name)))
    elif isinstance(value, list | tuple) and not whole and any(isinstance(each, Mapping) for each in value):
        for position, inner in enumerate(value):
            yield from _fields(inner, (*path, str(position)))
    elif value not in (None, (), [], {}):
        yield path, value


def _shown(name: str, value: Any) -> JsonValue:
    if name in _PICKING and not isinstance(value, int):  # A count of claims is no claim.
        return WITHHELD
    if isinstance(value, list | tuple):
        return [_shown(name, each) for each in value[:_MOST_FIELDS]]
    if value is None or isinstance(value, int | float):
        return value
    if isinstance(value, date):
        return value.isoformat()
    return str(value) if isinstance(value, Decimal) or name in _PLAIN_TEXT else WITHHELD


def differences(
    before: Mapping[str, Any], after: Mapping[str, Any]
) -> tuple[dict[str, JsonValue], dict[str, JsonValue]]:
    """Of each side, the fields that differ, as the log may hold them."""
    sides = dict(_fields(before)), dict(_fields(after))
    changed = [path for path in sides[1] | sides[0] if sides[0].get(path) != sides[1].get(path)]
    old, new = (
        {".".join(path): _shown(path[-1], side[path]) for path in changed[:_MOST_FIELDS] if path in side}
        for side in sides
    )
    if len(changed) > _MOST_FIELDS:
        new["more_fields"] = len(changed) - _MOST_FIELDS
    return old, new

"""Many events that need no decoding, sorted into columns once for all the steps that look at them."""

from typing import Any, NamedTuple, Self

from warrantywatch.domain.columnwise import OnDemand, places_of
from warrantywatch.domain.events import EVENT_TYPES, EventType
from warrantywatch.ingest.event_columns import EventColumns
from warrantywatch.ingest.incoming import Incoming

FEWEST_BY_COLUMN = 32  # Fewer events are quicker one by one.


class EventGroup(NamedTuple):
    """The events of one type."""

    positions: list[int]
    events: list[dict[str, Any]]
    columns: EventColumns


def by_type(values: list[Any]) -> dict[EventType, EventGroup]:
    """Leaves out the values that are no events."""
    types = [value.get("type") if type(value) is dict else None for value in values]
    groups = {}
    for kind in filter(types.__contains__, EVENT_TYPES):
        positions = places_of(kind, types)
        events = list(map(values.__getitem__, positions))
        groups[kind] = EventGroup(positions, events, EventColumns.of(events))
    return groups


class PlainEvents(OnDemand[Incoming]):
    def __init__(self, values: list[Any], groups: dict[EventType, EventGroup]) -> None:
        super().__init__(len(values), lambda index: Incoming(index, values[index]))
        self.values, self.groups = values, groups

    @classmethod
    def of(cls, values: list[Any], marks: frozenset[str]) -> Self | None:
        """None if they are few, or any is no event or has a field that `marks` it as a wrapping."""
        groups = by_type(values) if len(values) >= FEWEST_BY_COLUMN else {}
        plain = sum(len(own.events) for own in groups.values() if marks.isdisjoint(own.columns.fields))
        return cls(values, groups) if groups and plain == len(values) else None

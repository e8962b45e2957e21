"""Many events, held by the field."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import compress, repeat
from operator import itemgetter
from typing import Any

from warrantywatch.domain.money import plain_micros


@dataclass
class EventColumns:
    """JSON values in the contract's shape, with None where an event lacks a field."""

    size: int
    fields: dict[str, list[Any]]
    _micros: dict[str, list[int | None] | None] = field(default_factory=dict, init=False)

    @classmethod
    def of(cls, events: Sequence[dict[str, Any]]) -> "EventColumns":
        if len(set(map(len, events))) == 1:
            with suppress(KeyError):  # Most senders give every event the same fields.
                return cls(len(events), {name: list(map(itemgetter(name), events)) for name in events[0]})
        names = set().union(*events)
        return cls(len(events), {name: list(map(dict.get, events, repeat(name))) for name in names})

    def __getitem__(self, name: str) -> list[Any]:
        return self.fields[name] if name in self.fields else [None] * self.size

    def filled(self, name: str, default: Any) -> list[Any]:
        """A field, with a default where it is lacking."""
        if name not in self.fields:
            return [default] * self.size
        return either(self.fields[name], repeat(default))

    def first_of(self, names: Iterable[str]) -> list[Any]:
        """For each event, the first of these fields that it has."""
        first, *others = [self.fields[name] for name in names if name in self.fields] or [[None] * self.size]
        for values in others:
            first = either(first, values)
        return first

    def micros(self, name: str) -> list[int | None] | None:
        """The `plain_micros` of an amount, which are worked out once."""
        if name not in self._micros:
            self._micros[name] = plain_micros(self[name])
        return self._micros[name]

    def only(self, mask: Sequence[object]) -> "EventColumns":
        if all(mask):
            return self
        kept = {name: list(compress(values, mask)) for name, values in self.fields.items()}
        return EventColumns(sum(map(bool, mask)), kept)

    def with_events(self, events: Mapping[int, dict[str, Any]]) -> "EventColumns":
        """A copy in which these events stand at their positions."""
        if not events:
            return self
        fields = {name: list(self[name]) for name in set(self.fields).union(*events.values())}
        for name, values in fields.items():
            for at, event in events.items():
                values[at] = event.get(name)
        return EventColumns(self.size, fields)

    def value(self, name: str, at: int) -> Any:
        return self.fields[name][at] if name in self.fields else None

    def event(self, at: int) -> dict[str, Any]:
        return {name: values[at] for name, values in self.fields.items() if values[at] is not None}


def either(values: list[Any], others: Iterable[Any]) -> list[Any]:
    """Each value or, where that is None, the other."""
    if all(values):
        return values
    return [other if value is None else value for value, other in zip(values, others, strict=False)]

"""The ids that rows without one were given under their product's other names.

Such an id is made from the row's content, the product's name included. Without this, a file that is imported
again after a rename or a merge would count twice.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable
from typing import Any

from warrantywatch.domain.columnwise import places_where
from warrantywatch.domain.events import EventType
from warrantywatch.ingest.event_columns import EventColumns
from warrantywatch.store import removed_products, row_ids
from warrantywatch.store.database import Database

Event = dict[str, Any]
IdUnder = Callable[[str], str]  # An event's id, were its product called so.


def _stored_id(event: Event, row_id: str) -> str:
    """The rows of a unit with a serial share one sale."""
    return f"{row_id.rpartition('-')[0]}-1" if event["type"] == "unit" and "serial" in event else row_id


class FormerIds:
    def __init__(self, database: Database) -> None:
        self._database = database
        with database.read() as connection:
            successors = removed_products.successors(connection)
        self._names: dict[str, list[str]] = {}  # All the names of a product, under each of them.
        for former, present in sorted(successors.items()):
            self._names[former] = self._names.setdefault(present, [present])
            self._names[former].append(former)

    def concerned(self, events: EventColumns) -> list[int]:
        """The positions of the events that `restore` may change, once they have their ids."""
        renamed = places_where(self._names.__contains__, events["product"]) if self._names else []
        return [at for at in renamed if events.value("id", at) is None]

    def restore(self, events: Iterable[tuple[Event, IdUnder]]) -> None:
        """Gives each event that is stored under another of its possible ids that id."""
        possible: dict[EventType, list[tuple[Event, list[str]]]] = defaultdict(list)
        for event, id_under in events if self._names else ():
            if names := self._names.get(event.get("product", "")):
                kind: EventType = "sale" if event["type"] == "unit" else event["type"]
                possible[kind].append((event, [event["id"], *map(id_under, names)]))
        for kind, found in possible.items():
            wanted = {_stored_id(event, each) for event, ids in found for each in ids if "\x00" not in each}
            with self._database.read() as connection:
                stored = row_ids.existing(connection, kind, sorted(wanted))
            for event, ids in found:
                source = event.get("source", "")
                event["id"] = next(
                    (each for each in ids if (source, _stored_id(event, each)) in stored), ids[0]
                )

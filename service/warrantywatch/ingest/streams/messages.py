"""From a request's body or a Kafka message to its events, or to the reasons that it gives none."""

import logging
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, Self

import orjson

from warrantywatch.domain.errors import BadInputError, UnavailableError
from warrantywatch.domain.events import EVENT_TYPES, EventType
from warrantywatch.ingest.incoming import Gaps, Incoming, Original
from warrantywatch.ingest.mapping import database_rows
from warrantywatch.ingest.mapping.mappings import Mapping, Mappings
from warrantywatch.ingest.plain_events import PlainEvents
from warrantywatch.ingest.streams import debezium, envelopes, registry, unchanged
from warrantywatch.ingest.streams.documents import Unreadable, documents, parse, too_many
from warrantywatch.ingest.streams.envelopes import MARKS, Wrapping
from warrantywatch.settings import Settings
from warrantywatch.store.events import AMOUNTS, FIELDS
from warrantywatch.tables.cells import flatten

log = logging.getLogger(__name__)

DECODER = "message"  # Its name in dead letters.

_DATES = tuple({name for names in FIELDS.values() for name in names if name.endswith("_on")})
_NUMBERS = (*AMOUNTS, "quantity", "usage", "repair_hours")
_IDENTITY = ("type", "id", "source", "revision", "product")
_CONTEXT = (
    "mapping",
    "type",
    "content_type",
    "cloud_event",
    "schema_id",
    "from_database",
    "deleted",
    "former_key",
)


@dataclass(slots=True)
class Message:
    payload: bytes
    mapping: str | None = None
    type: EventType | None = None  # For events that name none.
    content_type: str = ""
    cloud_event: dict[str, str] = field(default_factory=dict)  # The headers of the binary mode.
    schema_id: str | None = None  # The registry's frame in hex, where a header holds it.
    from_database: bool = False
    deleted: bool = False  # The payload is the key of a row that is gone.
    former_key: str | None = None  # The row's key as JSON, where this change gave it another.

    @classmethod
    def of(cls, original: Original) -> Self:
        return cls(
            original.payload,
            **{name: original.context[name] for name in _CONTEXT if name in original.context},
        )

    def original(self, payload: bytes) -> Original:
        context = {name: value for name in _CONTEXT if (value := getattr(self, name))}
        return Original(payload, DECODER, context)


def own_fault(error: Exception) -> BadInputError:
    """What the sender is told about input that met a fault of ours. It is kept like any bad input."""
    log.error("an event could not be handled", exc_info=error)
    return BadInputError(
        None, f"the service could not handle this ({type(error).__name__}); its log has the details"
    )


def _as_event(record: dict[str, Any], wrapping: Wrapping, mapping: Mapping | None) -> dict[str, Any]:
    def columns(fields: Collection[str]) -> Collection[str]:
        return mapping.columns_for(fields, record, wrapping.type) if mapping else fields

    if wrapping.from_database or any(map(debezium.is_unchanged, record.values())):
        record = debezium.plain(record)
    if wrapping.from_database:
        record = database_rows.untyped(record if mapping else database_rows.with_own_names(record))
    if mapping:
        record = flatten(record)
    if wrapping.deleted:  # The rest of a deleted row is blanks, or of no more interest.
        identity = {"type", *columns(_IDENTITY)}
        record = {name: value for name, value in record.items() if name in identity}
    if wrapping.from_database:
        debezium.refuse_unscaled(record, columns(_NUMBERS))
        record = database_rows.without_zero_dates(record, columns(_DATES))
    if wrapping.from_database or mapping or "type" not in record:
        record = debezium.with_dates(record, columns(_DATES))
    return mapping.apply(record, wrapping.type) if mapping else dict(record)


def _completed(event: dict[str, Any], wrapping: Wrapping) -> dict[str, Any]:
    """The event with what only its wrappings knew."""
    if event.get("type") is None and wrapping.type:
        event["type"] = wrapping.type
    if event.get("id") is None and wrapping.id:
        # An envelope's id is unique only within its source. The record's own id needs no such help.
        event |= {"id": wrapping.id, "source": event.get("source") or wrapping.source}
    if wrapping.deleted:
        # A column that the database left out of a deleted row comes as 0 or as empty text.
        identity = {name: event[name] for name in _IDENTITY if event.get(name) not in (None, "")}
        return identity | {"voided": True, "revision": event.get("revision") or wrapping.revision}
    if event.get("revision") is None and wrapping.revision is not None:
        event["revision"] = wrapping.revision
    return event


def _identity(event: dict[str, Any]) -> tuple[str, str]:
    return str(event.get("source") or "").strip(), str(event["id"]).strip()


def _former_self(
    event: dict[str, Any], wrapping: Wrapping, former_key: str | None, mapping: Mapping | None
) -> dict[str, Any] | None:
    """The void of the record that a changed row was until now, if that is another."""
    before = wrapping.before
    if former_key and before is None:
        before = parse(former_key.encode())
        before = before.get("payload") if isinstance(before, dict) and "schema" in before else before
    if not isinstance(before, dict) or event.get("id") is None:
        return None
    gone = Wrapping(wrapping.type, deleted=True, from_database=True)
    try:
        former = _completed(_as_event(before, gone, mapping), gone)
    except BadInputError:  # What could not be read then was not stored.
        return None
    if not former.get("id"):
        return None
    # Unless the log holds whole rows, the columns beside the key are blank.
    inherited = ("type",) if "product" in former else ("type", "source")
    former = {name: event[name] for name in inherited if name in event} | former
    if (former.get("type"), _identity(former)) == (event.get("type"), _identity(event)):
        return None
    return former | {"revision": event.get("revision")}


def _gaps(
    record: dict[str, Any],
    event: dict[str, Any],
    former: dict[str, Any] | None,
    wrapping: Wrapping,
    mapping: Mapping | None,
) -> Gaps | None:
    follows = wrapping.is_change and event.get("revision") is None
    kept, sent = unchanged.left_out(record, event.get("type"), mapping)
    if not (follows or kept or former):
        return None
    own_position = wrapping.own_position and event.get("revision") == wrapping.revision
    return Gaps(follows, kept, sent, _identity(former) if former else None, own_position)


def _split(document: Any, most: int) -> list[Any]:
    """A CloudEvent whose data is an array, as one for each record. They cannot share its id."""
    if isinstance(document, dict) and "specversion" in document and isinstance(document.get("data"), list):
        if len(document["data"]) > most:
            raise too_many(most)
        envelope = {"specversion": "1.0", "type": str(document.get("type"))[:300]}
        return [{**envelope, "data": record} for record in document["data"]]
    return [document]


class Decoder:
    """Make one for each request or batch: it reads each mapping once."""

    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._mappings: dict[str, Mapping | BadInputError] = {}

    def mapping(self, name: str) -> Mapping:
        if name not in self._mappings:
            try:
                self._mappings[name] = Mappings(self._settings.mappings_dir).get(name)
            except BadInputError as problem:
                self._mappings[name] = problem
        if isinstance(found := self._mappings[name], BadInputError):
            raise found.with_traceback(None)
        return found

    def decode(self, message: Message, place: str | None = None) -> list[Incoming]:
        """Raises TooLargeError for too many events, and UnavailableError while the registry is down."""
        return list(self.decode_lazily(message, place))

    def decode_lazily(self, message: Message, place: str | None = None) -> Sequence[Incoming]:
        """`decode`, for a caller that changes none of the items."""
        if message.schema_id or message.payload.startswith(registry.FRAME_STARTS):
            return self._framed(message, place)
        values = documents(message.payload, message.content_type, self._settings.max_events_per_request)
        if len(values) == 1:
            values = _split(values[0], self._settings.max_events_per_request)
        if len(values) > 1 and message.cloud_event:
            message = replace(message, cloud_event={"type": message.cloud_event.get("type", "")})
        bare = not (message.mapping or message.cloud_event or message.from_database or message.deleted)
        bare = bare and debezium.NOT_SENT_BYTES not in message.payload
        if bare and place is None and (plain := PlainEvents.of(values, MARKS)):
            return plain
        items = []
        for index, value in enumerate(values):
            if bare and type(value) is dict and value.get("type") in EVENT_TYPES and MARKS.isdisjoint(value):
                items.append(Incoming(index, value, None, None, place))
            elif isinstance(value, Unreadable):
                items.append(
                    Incoming(index, value.value, value.problem, message.original(value.payload), place)
                )
            else:
                # Written anew, so that a record is the same letter however it was batched.
                alone = replace(message, content_type="") if message.content_type else message
                items += self._unwrapped(index, value, alone, orjson.dumps(value), place)
        return items

    def forget_missing_schemas(self) -> None:
        """Has the registry asked again for the schemas that could not be used."""
        registry.forget_misses(*self._registry())

    def _registry(self) -> tuple[str | None, Path | None]:
        url = self._settings.schema_registry_url
        return str(url.get_secret_value()) if url else None, self._settings.schema_registry_ca_file

    def _framed(self, message: Message, place: str | None) -> list[Incoming]:
        try:
            if message.schema_id:
                path, body = registry.split_frame(bytes.fromhex(message.schema_id))[0], message.payload
            else:
                path, body = registry.split_frame(message.payload)
            # What was framed with a JSON Schema can be read without it.
            value = parse(body) if body.lstrip().startswith(b"{") else None
            if not isinstance(value, dict):
                value, name = registry.read_named(path, body, *self._registry())
                message = replace(message, type=envelopes.implied_type(name) or message.type)
        except BadInputError as problem:
            return [Incoming(0, None, problem, message.original(message.payload), place)]
        return self._unwrapped(0, value, replace(message, from_database=True), message.payload, place)

    def _unwrapped(
        self, index: int, value: Any, message: Message, payload: bytes, place: str | None
    ) -> list[Incoming]:
        item = Incoming(index, None, None, message.original(payload), place)
        wrapping = Wrapping(message.type, deleted=message.deleted, from_database=message.from_database)
        wrapping.is_change = message.deleted
        try:
            if message.cloud_event:
                envelopes.note_cloud_event(message.cloud_event, wrapping)
            item.data = envelopes.unwrap(value, wrapping)
            if item.data is None:
                return []
            mapping = self.mapping(message.mapping) if message.mapping else None
            record = item.data
            item.data = event = _completed(_as_event(record, wrapping, mapping), wrapping)
            former = _former_self(event, wrapping, message.former_key, mapping)
            item.gaps = _gaps(record, event, former, wrapping, mapping)
            if former and not message.former_key:  # A changed key comes with a delete of its own.
                follows = Gaps(follows=former["revision"] is None)
                return [item, Incoming(index, former, None, item.original, place, gaps=follows)]
        except BadInputError as problem:
            item.problem = problem.with_traceback(None)
        except UnavailableError:
            raise
        except Exception as error:
            item.problem = own_fault(error)
        return [item]

"""Events over HTTP."""

import asyncio
import zlib
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Annotated, Any
from urllib.parse import unquote

from fastapi import APIRouter, Query, Request, Response
from pydantic.json_schema import models_json_schema

from warrantywatch.api.admission import is_packed, make_room
from warrantywatch.api.deps import ActorDep, ServicesDep, read_body
from warrantywatch.domain.errors import BadInputError, TooLargeError, UnavailableError
from warrantywatch.domain.events import EVENT_MODELS, EventType
from warrantywatch.ingest.incoming import Incoming, Origin, Receipt
from warrantywatch.ingest.mapping.stray_fields import maybe_with_strays, stray_field_warnings
from warrantywatch.ingest.streams.envelopes import CLOUD_EVENT_ATTRIBUTES
from warrantywatch.ingest.streams.isolation import write_isolating
from warrantywatch.ingest.streams.messages import Decoder, Message
from warrantywatch.ingest.streams.registry import FRAME_STARTS
from warrantywatch.settings import Settings

router = APIRouter(tags=["events"])

_INLINE_BYTES = 32_768  # Decoding this much takes less time than handing it to a thread.
_PIECE_BYTES = 2**20
_GZIP_OR_ZLIB = zlib.MAX_WBITS | 32


def event_schema() -> dict[str, Any]:
    _, schemas = models_json_schema([(model, "validation") for model in EVENT_MODELS.values()])
    return {"oneOf": [schemas["$defs"][model.__name__] for model in EVENT_MODELS.values()]}


def _request_body() -> dict[str, Any]:
    event = event_schema()
    cloud_event = {
        "type": "object",
        "required": ["specversion", "data"],
        "properties": {
            **{name: {"type": "string"} for name in ("specversion", *CLOUD_EVENT_ATTRIBUTES)},
            "data": {"type": "object", "description": "An event."},
        },
    }
    example = {
        "type": "sale",
        "id": "INV-1",
        "product": "heat-pump",
        "sold_on": "2025-03-04",
        "serial": "0042",
    }
    content = {
        "application/json": {
            "schema": {"oneOf": [*event["oneOf"], {"type": "array", "items": event}]},
            "example": example,
        },
        "application/x-ndjson": {"schema": {"type": "string", "description": "An event a line."}},
        "application/cloudevents+json": {"schema": cloud_event},
        "application/cloudevents-batch+json": {"schema": {"type": "array", "items": cloud_event}},
    }
    return {"required": True, "content": content}


def _unpacking(body: bytes, limit: int) -> Iterator[bytes]:
    size = members = 0
    while body:  # A gzip stream may have several members.
        unpacker, members = zlib.decompressobj(_GZIP_OR_ZLIB), members + 1
        while not unpacker.eof:
            piece = unpacker.decompress(body, _PIECE_BYTES)
            size, body = size + len(piece), unpacker.unconsumed_tail
            if size > limit:
                raise TooLargeError(
                    "body", f"unpacks to more than {limit:,} bytes; send it in smaller pieces"
                )
            if not (piece or body or unpacker.eof) or members > 1000:
                raise zlib.error("it does not end")
            yield piece
        body = unpacker.unused_data


def _unpacked_size(body: bytes, limit: int) -> int:
    """It keeps nothing. A body that cannot be unpacked counts as far as it goes, and as itself."""
    size = 0
    with suppress(zlib.error):
        for piece in _unpacking(body, limit):
            size += len(piece)
    return max(size, len(body))


def _decode(message: Message, packed: bool, settings: Settings) -> Sequence[Incoming]:
    decoder = Decoder(settings)
    if message.mapping:
        decoder.mapping(message.mapping)  # A wrong name is the request's fault, not that of its events.
    if packed:
        try:
            message.payload = b"".join(_unpacking(message.payload, settings.max_events_body_bytes))
        except zlib.error as error:
            problem = BadInputError("body", f"cannot be unpacked ({error}); send it plain or as gzip")
            return [Incoming(0, None, problem, message.original(message.payload))]
    return decoder.decode_lazily(message)


@router.post(
    "/v1/events",
    response_model=Receipt,
    responses={
        207: {"model": Receipt, "description": "Some events were rejected, and are kept as dead letters."},
        422: {"model": Receipt, "description": "All events were rejected, and are kept as dead letters."},
    },
    openapi_extra={"requestBody": _request_body()},
)
async def post_events(
    request: Request,
    services: ServicesDep,
    actor: ActorDep,
    mapping: Annotated[str | None, Query(description="Reads each record through this named mapping.")] = None,
    type: Annotated[EventType | None, Query(description="For events that name no type.")] = None,
    dry_run: Annotated[bool, Query(description="Gives the receipt and stores nothing.")] = False,
) -> Response:
    """Takes one event, an array, NDJSON, CloudEvents or Debezium's changes, and answers after the commit."""
    headers = request.headers
    body = await read_body(request, services.settings.max_events_body_bytes)
    message = Message(body, mapping, type, headers.get("content-type", "").lower())
    if "ce-specversion" in headers:
        message.cloud_event = {
            name: unquote(headers.get(f"ce-{name}", "")) for name in CLOUD_EVENT_ATTRIBUTES
        }
    packed = is_packed(headers, body)
    if packed:
        size = await asyncio.to_thread(_unpacked_size, body, services.settings.max_events_body_bytes)
        await make_room(request.scope, size)
    if mapping or packed or len(body) > _INLINE_BYTES or body.startswith(FRAME_STARTS):
        items = await asyncio.to_thread(_decode, message, packed, services.settings)
    else:
        items = _decode(message, packed, services.settings)
    origin = Origin("http", actor)
    if dry_run:
        receipt = await asyncio.to_thread(write_isolating, services.ingestor, items, origin, dry_run=True)
    else:
        try:
            receipt = await services.write_queue.submit(items, origin)
        except UnavailableError:
            raise
        except Exception:
            receipt = await asyncio.to_thread(write_isolating, services.ingestor, items, origin)
    receipt.warnings += stray_field_warnings(maybe_with_strays(items))
    return Response(receipt.model_dump_json(), receipt.status_code, media_type="application/json")

"""Rejected input: looking at it, replaying it and dismissing it."""

import asyncio
from dataclasses import dataclass
from datetime import UTC, date, datetime, time
from typing import Annotated, Any, Literal

from fastapi import APIRouter, Depends, Path, Query, Request, Response

from warrantywatch.api.deps import MAX_PAGE, Page, ServicesDep, read_body
from warrantywatch.api.downloads import TABLE_RESPONSES, FormatDep, check_rows, download
from warrantywatch.api.events import event_schema
from warrantywatch.domain.base import Name
from warrantywatch.ingest.letters import (
    DeadLetter,
    DeadLetterList,
    Dismissal,
    StateFilter,
    each_letter,
    list_letters,
    show_letter,
)
from warrantywatch.ingest.replay import Replay, ReplayReceipt
from warrantywatch.store import dead_letters
from warrantywatch.store.dead_letters import Selection

router = APIRouter(tags=["dead letters"])

LetterId = Annotated[int, Path(ge=1, lt=2**63)]
_REPLAY_RESPONSES: dict[int | str, dict[str, Any]] = {
    207: {"model": ReplayReceipt, "description": "Some letters were rejected again."},
    422: {"model": ReplayReceipt, "description": "All letters were rejected again."},
}


@dataclass(frozen=True)
class _LetterPage:
    limit: Annotated[
        int | None, Query(ge=1, le=MAX_PAGE, description="100 by default; a download has all rows.")
    ] = None
    offset: Annotated[int, Query(ge=0, le=10**9)] = 0


def _selection(
    state: StateFilter = "open",
    product: Name | None = None,
    type: Name | None = None,
    channel: Literal["http", "kafka", "file"] | None = None,
    field: Annotated[Name | None, Query(description="The field at fault.")] = None,
    origin: Annotated[
        Name | None, Query(description="Part of the origin: a topic, a file or a caller.")
    ] = None,
    since: Annotated[date | None, Query(description="Last received on or after this day, in UTC.")] = None,
) -> Selection:
    start = datetime.combine(since, time(), UTC) if since else None
    return Selection(None, None if state == "all" else state, product, type, channel, field, origin, start)


def _replay(
    services: ServicesDep,
    mapping: Annotated[str | None, Query(description="In place of each letter's own mapping.")] = None,
    force: Annotated[bool, Query(description="Stores an event even over a version that came later.")] = False,
    dry_run: Annotated[bool, Query(description="Gives the receipt and changes nothing.")] = False,
) -> Replay:
    return services.replay(mapping or None, force, dry_run)


SelectionDep = Annotated[Selection, Depends(_selection)]
ReplayDep = Annotated[Replay, Depends(_replay)]


@router.get("/v1/dead-letters", response_model=DeadLetterList, responses=TABLE_RESPONSES)
def get_dead_letters(
    services: ServicesDep, wanted: SelectionDep, page: Annotated[_LetterPage, Depends()], format: FormatDep
) -> DeadLetterList | Response:
    """Rejected input with its field, reason and origin, the latest first."""
    with services.database.read() as connection:
        if format == "json":
            return list_letters(connection, wanted, page.limit or Page.limit, page.offset)
        size = len(range(dead_letters.count(connection, wanted))[page.offset :][: page.limit])
        check_rows(format, size)
        return download(
            format, "dead-letters", each_letter(connection, wanted, size, page.offset), DeadLetter
        )


@router.post("/v1/dead-letters/replay", responses=_REPLAY_RESPONSES)
def replay_dead_letters(replay: ReplayDep, wanted: SelectionDep, response: Response) -> ReplayReceipt:
    """Replays the letters that the filters select, oldest first: with no filter, all that are open."""
    receipt = replay.selection(wanted)
    response.status_code = receipt.status_code
    return receipt


@router.post("/v1/dead-letters/dismiss")
def dismiss_dead_letters(services: ServicesDep, wanted: SelectionDep) -> Dismissal:
    """Closes the open letters that the filters select. They are kept, and can still be replayed."""
    return Dismissal(dismissed=services.database.transact(lambda each: dead_letters.dismiss(each, wanted)))


@router.get("/v1/dead-letters/{letter_id}")
def get_dead_letter(services: ServicesDep, letter_id: LetterId) -> DeadLetter:
    """One letter, with up to 1 MiB of its input."""
    with services.database.read() as connection:
        return show_letter(connection, letter_id)


@router.get(
    "/v1/dead-letters/{letter_id}/payload",
    response_class=Response,
    responses={200: {"content": {"application/octet-stream": {"schema": {"type": "string"}}}}},
)
def get_dead_letter_payload(services: ServicesDep, letter_id: LetterId) -> Response:
    """The whole of a letter's input, as bytes."""
    with services.database.read() as connection:
        payload = dead_letters.get(connection, letter_id).payload
    headers = {
        "Content-Disposition": f'attachment; filename="dead-letter-{letter_id}"',
        "X-Content-Type-Options": "nosniff",
    }
    return Response(payload, media_type="application/octet-stream", headers=headers)


@router.post(
    "/v1/dead-letters/{letter_id}/replay",
    responses=_REPLAY_RESPONSES,
    openapi_extra={"requestBody": {"content": {"application/json": {"schema": event_schema()}}}},
)
async def replay_dead_letter(
    request: Request, replay: ReplayDep, letter_id: LetterId, response: Response
) -> ReplayReceipt:
    """Replays one letter. A body is the corrected event, which is stored in its place."""
    body = await read_body(request, replay.settings.max_events_body_bytes)
    correction = None if body.strip() in (b"", b"{}", b"null") else body
    receipt = await asyncio.to_thread(replay.one, letter_id, correction)
    response.status_code = receipt.status_code
    return receipt


@router.post("/v1/dead-letters/{letter_id}/dismiss")
def dismiss_dead_letter(services: ServicesDep, letter_id: LetterId) -> DeadLetter:
    """Closes one letter. It is kept, and can still be replayed."""
    with services.database.write() as connection:
        dead_letters.dismiss(connection, Selection(letter_id))
        return show_letter(connection, letter_id)

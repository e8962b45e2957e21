"""Dead letters as their readers see them."""

import codecs
from collections.abc import Iterator
from datetime import datetime
from typing import Literal

from pydantic import BaseModel, Field

from warrantywatch.store import dead_letters
from warrantywatch.store.database import Connection
from warrantywatch.store.dead_letters import Selection, State, StoredLetter

LISTED_PAYLOAD_BYTES = 4096
SHOWN_PAYLOAD_BYTES = 2**20


class DeadLetter(BaseModel):
    id: int
    state: State
    received_at: datetime
    last_received_at: datetime
    times: int = Field(description="How often the same input was rejected.")
    channel: str = Field(description="http, kafka or file.")
    origin: str = Field(description="The caller and index, the file and row, or topic/partition/offset.")
    product: str | None
    type: str | None
    field: str | None
    message: str
    mapping: str | None
    payload: str = Field(description="The input, or its start, as text; bytes that are none show as \\xff.")
    payload_bytes: int
    payload_truncated: bool


class DeadLetterList(BaseModel):
    total: int
    limit: int
    offset: int
    dead_letters: list[DeadLetter]


class Dismissal(BaseModel):
    dismissed: int


StateFilter = Literal[State, "all"]


def _shown(letter: StoredLetter) -> DeadLetter:
    truncated = len(letter.payload) < letter.size
    text, _ = codecs.utf_8_decode(letter.payload, "backslashreplace", not truncated)
    own = {"mapping": letter.context.get("mapping"), "payload": text.replace("\x00", "\\x00")}
    rest = {name: getattr(letter, name) for name in DeadLetter.model_fields if hasattr(letter, name)}
    return DeadLetter(**rest | own, payload_bytes=letter.size, payload_truncated=truncated)


def each_letter(
    connection: Connection, wanted: Selection, limit: int, offset: int = 0
) -> Iterator[DeadLetter]:
    """The letters of `list_letters`, fetched as they are needed."""
    return map(_shown, dead_letters.newest_first(connection, wanted, limit, offset, LISTED_PAYLOAD_BYTES))


def list_letters(connection: Connection, wanted: Selection, limit: int, offset: int = 0) -> DeadLetterList:
    """The letters last received come first."""
    page = dead_letters.newest(connection, wanted, limit, offset, LISTED_PAYLOAD_BYTES)
    return DeadLetterList(
        total=dead_letters.count(connection, wanted),
        limit=limit,
        offset=offset,
        dead_letters=[_shown(letter) for letter in page],
    )


def show_letter(connection: Connection, letter_id: int) -> DeadLetter:
    return _shown(dead_letters.get(connection, letter_id, SHOWN_PAYLOAD_BYTES))

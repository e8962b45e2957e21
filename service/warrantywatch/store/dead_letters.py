"""Rejected input, kept as it came."""

import hashlib
import json
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any, Literal

import numpy as np
from sqlalchemy import ColumnElement, LargeBinary, bindparam, func, select, update

from warrantywatch.domain.errors import BadInputError, NotFoundError
from warrantywatch.domain.events import EventType
from warrantywatch.store import bulk, events, products, visible
from warrantywatch.store.database import Connection, upsert
from warrantywatch.store.senders import Sender
from warrantywatch.store.tables import dead_letters

State = Literal["open", "replayed", "superseded", "dismissed"]

_CHUNK_LETTERS, _CHUNK_BYTES = 1000, 16 * 2**20
_LISTED_AT_ONCE = 200
_NEWEST_FIRST = (dead_letters.c.last_received_at.desc(), dead_letters.c.id.desc())


@dataclass(frozen=True, slots=True)
class NewLetter:
    channel: str
    origin: str
    product: str | None
    type: str | None
    field: str | None
    message: str
    payload: bytes
    decoder: str
    context: Mapping[str, Any]


@dataclass(frozen=True, slots=True)
class StoredLetter(NewLetter):
    id: int
    state: State
    received_at: datetime
    last_received_at: datetime
    times: int
    size: int  # Of the whole payload, of which `payload` may be only the start.


@dataclass(frozen=True, slots=True)
class Selection:
    """None is any value."""

    id: int | None = None
    state: State | None = None
    product: str | None = None
    type: str | None = None
    channel: str | None = None
    field: str | None = None
    origin: str | None = None  # A part of it.
    since: datetime | None = None


@dataclass(frozen=True, slots=True)
class Arrival:
    """How the winning version of a record came."""

    revision: int | None
    received_at: datetime
    origin: str


def _storable(text: str | None, length: int) -> str | None:
    """Bad input may hold anything, and its description must still be stored."""
    if text is None:
        return None
    return text[:length].replace("\x00", "\\0").encode(errors="backslashreplace").decode()


def add(
    connection: Connection, letters: Sequence[NewLetter], now: datetime, sender: Sender | None = None
) -> None:
    """Input that is rejected again reopens its letter, with the new reason."""
    rows: dict[str, dict[str, Any]] = {}
    for letter in letters:
        context = json.dumps(letter.context, sort_keys=True, default=str)
        fingerprint = hashlib.sha256(f"{letter.decoder}\n{context}\n".encode() + letter.payload).hexdigest()
        rows[fingerprint] = {
            "fingerprint": fingerprint,
            "state": "open",
            "received_at": now,
            "last_received_at": now,
            "times": rows.get(fingerprint, {}).get("times", 0) + 1,
            "channel": letter.channel,
            "origin": _storable(letter.origin, 500),
            "product": _storable(letter.product, 200),
            "type": _storable(letter.type, 40),
            "field": _storable(letter.field, 200),
            "message": _storable(letter.message, 2000),
            "payload": letter.payload,
            "decoder": letter.decoder,
            "context": context,
        }
    if sender and sender.import_id:
        query = "SELECT fingerprint, sent_by FROM dead_letters"
        earlier: dict[str, int | None] = dict(
            bulk.each_of(connection, query, "fingerprint", sorted(rows), lock=True)
        )
        for fingerprint, row in rows.items():
            row["sent_by"] = sender.join(earlier[fingerprint]) if fingerprint in earlier else sender.join()
    statement = upsert(connection, dead_letters)
    changing = ("state", "last_received_at", "field", "message", "sent_by")
    renewed = {name: statement.excluded[name] for name in changing}
    connection.execute(
        statement.on_conflict_do_update(
            index_elements=["fingerprint"],
            set_={**renewed, "times": dead_letters.c.times + statement.excluded.times},
        ),
        list(rows.values()),
    )


def _conditions(wanted: Selection) -> list[ColumnElement[bool]]:
    conditions = [
        dead_letters.c[name] == value
        for name in ("id", "state", "product", "type", "channel", "field")
        if (value := getattr(wanted, name)) is not None
    ]
    if wanted.origin is not None:
        conditions.append(dead_letters.c.origin.icontains(wanted.origin, autoescape=True))
    if wanted.since is not None:
        conditions.append(dead_letters.c.last_received_at >= wanted.since)
    return conditions + visible.rows(dead_letters.c.product)


def count(connection: Connection, wanted: Selection) -> int:
    return connection.scalar(select(func.count()).select_from(dead_letters).where(*_conditions(wanted))) or 0


def count_open(connection: Connection, product: str | None = None, since: datetime | None = None) -> int:
    return count(connection, Selection(state="open", product=product, since=since))


def _query(payload_bytes: int | None = None) -> Any:
    payload: ColumnElement[bytes] = dead_letters.c.payload
    shown = payload if payload_bytes is None else func.substr(payload, 1, payload_bytes, type_=LargeBinary)
    rest = [column for column in dead_letters.c if column.name not in ("payload", "fingerprint", "sent_by")]
    return select(*rest, shown.label("payload"), func.length(payload).label("size"))


def _letters(connection: Connection, query: Any) -> list[StoredLetter]:
    return [
        StoredLetter(**{**row, "context": json.loads(row["context"]), "payload": row["payload"] or b""})
        for row in connection.execute(query).mappings()
    ]


def newest(
    connection: Connection, wanted: Selection, limit: int, offset: int, payload_bytes: int
) -> list[StoredLetter]:
    return list(newest_first(connection, wanted, limit, offset, payload_bytes))


def newest_first(
    connection: Connection, wanted: Selection, limit: int, offset: int, payload_bytes: int
) -> Iterator[StoredLetter]:
    """As `newest`, fetched a piece at a time."""
    page = select(dead_letters.c.id).where(*_conditions(wanted)).order_by(*_NEWEST_FIRST).limit(limit)
    ids = np.fromiter(
        connection.scalars(page.offset(offset).execution_options(yield_per=_CHUNK_LETTERS)), np.int64
    )
    for start in range(0, len(ids), _LISTED_AT_ONCE):
        piece = dead_letters.c.id.in_(ids[start : start + _LISTED_AT_ONCE].tolist())
        yield from _letters(connection, _query(payload_bytes).where(piece).order_by(*_NEWEST_FIRST))


def get(connection: Connection, letter_id: int, payload_bytes: int | None = None) -> StoredLetter:
    for letter in _letters(connection, _query(payload_bytes).where(*_conditions(Selection(letter_id)))):
        return letter
    raise NotFoundError(f"there is no dead letter {letter_id}; GET /v1/dead-letters lists them")


def last_id(connection: Connection) -> int:
    return connection.scalar(select(func.max(dead_letters.c.id))) or 0


def oldest(connection: Connection, wanted: Selection, after: int, up_to: int) -> list[StoredLetter]:
    """The next letters by id, as many as fit in memory with ease."""
    sizes = connection.execute(
        select(dead_letters.c.id, func.length(dead_letters.c.payload))
        .where(*_conditions(wanted), dead_letters.c.id > after, dead_letters.c.id <= up_to)
        .order_by(dead_letters.c.id)
        .limit(_CHUNK_LETTERS)
    ).all()
    ids, total = [], 0
    for letter_id, size in sizes:
        if total < _CHUNK_BYTES:
            ids.append(letter_id)
            total += size
    return _letters(connection, _query().where(dead_letters.c.id.in_(ids)).order_by(dead_letters.c.id))


def _close(connection: Connection, conditions: Sequence[ColumnElement[bool]], state: State) -> int:
    # Open letters count toward a product's data quality, so it is looked at again.
    named = select(dead_letters.c.product).where(*conditions, dead_letters.c.product.is_not(None)).distinct()
    for product in sorted(set(connection.scalars(named)).intersection(products.names(connection))):
        products.mark_due(connection, product)
    return connection.execute(update(dead_letters).where(*conditions).values(state=state)).rowcount


def close(connection: Connection, ids: Collection[int], state: State) -> None:
    if ids:
        _close(connection, [dead_letters.c.id.in_(ids)], state)


def dismiss(connection: Connection, wanted: Selection) -> int:
    """Closes the open letters among those wanted, and gives their number."""
    return _close(connection, [*_conditions(wanted), dead_letters.c.state == "open"], "dismissed")


def dismiss_sent_by(connection: Connection, senders: Sequence[int]) -> int:
    """Closes the open letters that these sets of imports sent, and gives their number."""
    sent = dead_letters.c.sent_by.in_(senders)
    return _close(connection, [sent, dead_letters.c.state == "open"], "dismissed")


def restate(connection: Connection, problems: Mapping[int, BadInputError]) -> None:
    """Gives letters the reason for which they are rejected now."""
    if problems:
        connection.execute(
            update(dead_letters).where(dead_letters.c.id == bindparam("letter")),
            [
                {
                    "letter": letter,
                    "field": _storable(why.field, 200),
                    "message": _storable(why.message, 2000),
                }
                for letter, why in sorted(problems.items())
            ],
        )


def arrivals(connection: Connection, kind: EventType, ids: Sequence[str]) -> dict[events.Identity, Arrival]:
    table = events.TABLES[kind]
    query = select(table.c.source, table.c.id, table.c.revision, table.c.received_at, table.c.origin)
    return {
        (source, record_id): Arrival(*arrival)
        for start in range(0, len(ids), _CHUNK_LETTERS)
        for source, record_id, *arrival in connection.execute(
            query.where(table.c.id.in_(ids[start : start + _CHUNK_LETTERS]))
        )
    }

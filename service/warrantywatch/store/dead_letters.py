"""Rejected input, kept as it came."""

import hashlib
import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from sqlalchemy import func, select

from warrantywatch.store.database import Connection, upsert
from warrantywatch.store.tables import dead_letters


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


def _storable(text: str | None, length: int) -> str | None:
    """Bad input may hold anything, and its description must still be stored."""
    if text is None:
        return None
    return text[:length].replace("\x00", "\\0").encode(errors="backslashreplace").decode()


def add(connection: Connection, letters: Sequence[NewLetter], now: datetime) -> None:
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
    statement = upsert(connection, dead_letters)
    renewed = {name: statement.excluded[name] for name in ("state", "last_received_at", "field", "message")}
    connection.execute(
        statement.on_conflict_do_update(
            index_elements=["fingerprint"],
            set_={**renewed, "times": dead_letters.c.times + statement.excluded.times},
        ),
        list(rows.values()),
    )


def count_open(connection: Connection, product: str | None = None, since: datetime | None = None) -> int:
    query = select(func.count()).where(dead_letters.c.state == "open")
    if product is not None:
        query = query.where(dead_letters.c.product == product)
    if since is not None:
        query = query.where(dead_letters.c.last_received_at >= since)
    return connection.scalar(query) or 0

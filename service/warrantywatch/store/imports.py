"""The import history."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from sqlalchemy import ColumnElement, Select, and_, delete, func, insert, select, update

from warrantywatch.domain.errors import ConflictError, NotFoundError
from warrantywatch.store import visible
from warrantywatch.store.database import Connection
from warrantywatch.store.import_tables import imports

_JSON = ("options", "counts", "header")


@dataclass(frozen=True)
class StoredImport:
    id: str
    file: str
    type: str | None
    product: str | None
    source: str
    options: Mapping[str, Any]
    started_at: datetime
    started_by: str
    finished_at: datetime | None = None
    counts: Mapping[str, Any] | None = None
    header: Sequence[str] | None = None
    undone_at: datetime | None = None
    undone_by: str | None = None
    expired_at: datetime | None = None


def _holding() -> str | None:
    sight = visible.sight()
    return visible.as_text(sight.holding if sight else None)


def _seen() -> list[ColumnElement[bool]]:
    """A file may hold any product's rows, so a held caller sees only the imports of those held like them."""
    if (sight := visible.sight()) is None:
        return []
    return [
        imports.c.holding.in_([visible.as_text(each) for each in (sight.holding, *sight.narrower)]),
        imports.c.product.is_(None) | and_(*visible.rows(imports.c.product)),
    ]


def _found(connection: Connection, query: Select[Any]) -> list[StoredImport]:
    rows = connection.execute(query.where(*_seen()).order_by(imports.c.row_id.desc())).mappings()
    return [
        StoredImport(
            **{name: row[name] for name in StoredImport.__dataclass_fields__}
            | {name: json.loads(row[name]) for name in _JSON if row[name]}
        )
        for row in rows
    ]


def _columns(values: Mapping[str, Any]) -> dict[str, Any]:
    return {**values, **{name: json.dumps(values[name]) for name in _JSON if values.get(name) is not None}}


def add(connection: Connection, started: StoredImport) -> None:
    connection.execute(insert(imports).values(_columns(vars(started) | {"holding": _holding()})))


def change(connection: Connection, import_id: str, **values: Any) -> None:
    connection.execute(update(imports).filter_by(id=import_id).values(_columns(values)))


def remove(connection: Connection, import_id: str) -> None:
    connection.execute(delete(imports).filter_by(id=import_id))


def hold(connection: Connection, import_id: str) -> None:
    """Keeps the import from being undone until the commit, or raises if it has been."""
    undone_by = select(imports.c.undone_by).filter_by(id=import_id).with_for_update(read=True)
    if actor := connection.scalar(undone_by):
        raise ConflictError(f"{actor} undid this import while it ran, so none of it is stored")


def get(connection: Connection, import_id: str) -> StoredImport:
    for found in _found(connection, select(imports).filter_by(id=import_id)):
        return found
    raise NotFoundError(f"there is no import {import_id!r:.80}; the import history lists those that exist")


def newest_first(
    connection: Connection, *, product: str | None = None, limit: int | None = None, offset: int = 0
) -> tuple[list[StoredImport], int]:
    """One page, and how many there are in all."""
    conditions = [imports.c.product == product] if product else []
    total = connection.scalar(select(func.count()).select_from(imports).where(*conditions, *_seen())) or 0
    return _found(connection, select(imports).where(*conditions).limit(limit).offset(offset)), total


def latest_of_each_header(connection: Connection, source: str | None) -> list[StoredImport]:
    """Of the imports that stand, from this source or any, the last for each header, type and product."""
    latest = select(func.max(imports.c.row_id)).where(
        imports.c.header.is_not(None), imports.c.undone_at.is_(None), *_seen()
    )
    latest = latest if source is None else latest.where(imports.c.source == source)
    latest = latest.group_by(imports.c.header, imports.c.type, imports.c.product).correlate(None)
    return _found(connection, select(imports).where(imports.c.row_id.in_(latest)))

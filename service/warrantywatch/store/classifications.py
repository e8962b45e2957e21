"""Classifications of claims, and their history."""

from collections.abc import Collection, Mapping
from datetime import datetime

from sqlalchemy import insert, select

from warrantywatch.domain.classifications import (
    CLASSIFIED_FIELDS,
    ClaimKey,
    Classification,
    ClassificationChange,
)
from warrantywatch.store.case_tables import classification_changes as changes
from warrantywatch.store.case_tables import classifications
from warrantywatch.store.database import Connection, upsert
from warrantywatch.store.tables import claims

_FEW = 2000  # Of all products together.
_OF_CLAIM = (classifications.c.id == claims.c.id) & (classifications.c.source == claims.c.source)


def overrides(
    connection: Connection, product: str, ids: Collection[str] | None = None
) -> dict[int, dict[str, str]]:
    """By claim row, the fields that a classification sets; given ids, perhaps only of those claims."""
    # SQLite would go through all the product's claims. An outer join makes it start from the classifications.
    named = [] if ids is None or len(ids) > _FEW else [classifications.c.id.in_(ids)]
    few = bool(named) or connection.scalar(select(classifications.c.id).offset(_FEW).limit(1)) is None
    rows = connection.execute(
        select(claims.c.row_id, *classifications.c[CLASSIFIED_FIELDS])
        .join_from(classifications, claims, _OF_CLAIM & (claims.c.product == product), isouter=few)
        .where(*named)
    )
    return {
        row_id: {name: value for name, value in zip(CLASSIFIED_FIELDS, values, strict=True) if value}
        for row_id, *values in rows
        if row_id is not None and any(values)
    }


def find_claims(connection: Connection, product: str, ids: Collection[str]) -> dict[ClaimKey, int]:
    """The rows of the product's claims with these ids, from any source, unless they are voided."""
    rows = connection.execute(
        select(claims.c.id, claims.c.source, claims.c.row_id).where(
            claims.c.id.in_(ids), claims.c.product == product, ~claims.c.voided
        )
    )
    return {ClaimKey(id=row.id, source=row.source or None): row.row_id for row in rows}


def current(connection: Connection, keys: Collection[ClaimKey]) -> dict[ClaimKey, Classification]:
    rows = connection.execute(
        select(classifications).where(classifications.c.id.in_({key.id for key in keys}))
    )
    found = {
        ClaimKey(id=row.id, source=row.source or None): Classification.model_validate(
            row, from_attributes=True
        )
        for row in rows
    }
    return {key: found.get(key, Classification()) for key in keys}


def save(
    connection: Connection, changed: Mapping[ClaimKey, Classification], note: str, now: datetime, actor: str
) -> None:
    rows = [
        {"id": key.id, "source": key.source or "", **value.model_dump()} for key, value in changed.items()
    ]
    statement = upsert(connection, classifications)
    updates = {name: statement.excluded[name] for name in CLASSIFIED_FIELDS}
    connection.execute(statement.on_conflict_do_update(index_elements=["id", "source"], set_=updates), rows)
    connection.execute(insert(changes), [row | {"note": note, "at": now, "actor": actor} for row in rows])


def history(connection: Connection, key: ClaimKey) -> list[ClassificationChange]:
    rows = connection.execute(
        select(changes)
        .where(changes.c.id == key.id, changes.c.source == (key.source or ""))
        .order_by(changes.c.row_id)
    )
    return [
        ClassificationChange(
            at=row.at,
            actor=row.actor,
            note=row.note,
            classification=Classification.model_validate(row, from_attributes=True),
        )
        for row in rows
    ]

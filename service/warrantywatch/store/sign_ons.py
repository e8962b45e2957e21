"""The sessions of people who have signed in at the provider. Of each token, only its digest is stored."""

import json
from dataclasses import asdict, dataclass
from datetime import datetime
from typing import Any

from sqlalchemy import Column, ColumnElement, Table, Text, delete, insert, select

from warrantywatch.store.database import Connection
from warrantywatch.store.schema import UtcDateTime, metadata

_SESSIONS_PER_PERSON = 100

sign_ons = Table(
    "sign_ons",
    metadata,
    Column("digest", Text, primary_key=True),
    Column("subject", Text, nullable=False),
    Column("name", Text, nullable=False),
    Column("member_of", Text, nullable=False),  # JSON: the groups. What they may do is in the settings.
    Column("began_at", UtcDateTime, nullable=False),
    Column("expires_at", UtcDateTime, nullable=False),
)


@dataclass(frozen=True)
class SignOn:
    subject: str
    name: str
    member_of: tuple[str, ...]
    began_at: datetime
    expires_at: datetime


def add(connection: Connection, digest: str, new: SignOn) -> None:
    """Also clears away expired sessions, and the person's oldest if they have too many.

    The person's other sessions take the groups that the provider has just named.
    """
    own, member_of = sign_ons.c.subject == new.subject, json.dumps(new.member_of)
    newest_first = select(sign_ons.c.digest).where(own).order_by(sign_ons.c.expires_at.desc())
    is_surplus = sign_ons.c.digest.in_(newest_first.offset(_SESSIONS_PER_PERSON - 1))
    connection.execute(delete(sign_ons).where((sign_ons.c.expires_at <= new.began_at) | is_surplus))
    connection.execute(sign_ons.update().where(own).values(member_of=member_of))
    connection.execute(insert(sign_ons).values(asdict(new) | {"digest": digest, "member_of": member_of}))


def _found(connection: Connection, *conditions: ColumnElement[Any]) -> list[SignOn]:
    rows = connection.execute(select(sign_ons).where(*conditions).order_by(sign_ons.c.began_at))
    return [
        SignOn(row.subject, row.name, tuple(json.loads(row.member_of)), row.began_at, row.expires_at)
        for row in rows
    ]


def in_force(connection: Connection, now: datetime) -> list[SignOn]:
    """Oldest first."""
    return _found(connection, sign_ons.c.expires_at > now)


def find(connection: Connection, digest: str, now: datetime) -> SignOn | None:
    return next(iter(_found(connection, sign_ons.c.digest == digest, sign_ons.c.expires_at > now)), None)


def delete_one(connection: Connection, digest: str) -> None:
    connection.execute(delete(sign_ons).filter_by(digest=digest))


def delete_all(connection: Connection, subject: str) -> None:
    connection.execute(delete(sign_ons).filter_by(subject=subject))

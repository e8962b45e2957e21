"""The sessions of people who have signed in at the provider."""

import re
import secrets
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta

from warrantywatch.access import sessions
from warrantywatch.access.groups import rights_of
from warrantywatch.access.keys import digest
from warrantywatch.access.policy import ANONYMOUS, Scope
from warrantywatch.config.sign_on import GroupGrant
from warrantywatch.domain.base import MAX_NAME_LENGTH
from warrantywatch.domain.errors import ForbiddenError, NotFoundError
from warrantywatch.store import audit, keys, sign_ons
from warrantywatch.store.database import Connection, Database
from warrantywatch.store.sign_ons import SignOn

_MARK = " (sign-on)"
# Those of OAuth 2.0 and OpenID Connect. Other text may be a stranger's, so it is neither shown nor stored.
_ERROR_CODE = re.compile(
    r"\b(access_denied|invalid_(client|grant|request|scope)|unauthorized_client|server_error"
    r"|unsupported_(grant|response)_type|temporarily_unavailable|(consent|interaction|login)_required)\b"
)


class SignInRefusedError(ForbiddenError):
    """Its text is shown, logged and recorded, so it repeats nothing from the request."""


@dataclass(frozen=True)
class Person:
    """Whom the provider has vouched for."""

    subject: str  # The provider's lasting id.
    name: str
    groups: tuple[str, ...]


def error_code(text: str) -> str:
    match = _ERROR_CODE.search(text)
    return match[0] if match else "no known reason"


def _printable(text: str) -> str:
    return "".join(filter(str.isprintable, text)).strip()[: MAX_NAME_LENGTH - len(_MARK)]


def _recorded_name(connection: Connection, person: Person) -> str:
    """Marked where it could be taken for a key's or a command's."""
    name = _printable(person.name)
    taken = {"", ANONYMOUS, *(key.name for key in keys.every(connection))}
    return name + _MARK if name in taken or "command line" in name else name


def begin(
    database: Database, person: Person, grants: Sequence[GroupGrant], now: datetime, length: timedelta
) -> str:
    """Gives a session's token. One who is refused loses their other sessions too."""
    with database.read() as connection:
        name = _recorded_name(connection, person)
    groups = tuple(sorted({grant.group for grant in grants}.intersection(person.groups)))
    if Scope.READ not in rights_of(groups, grants):
        reason = "no group that may read" if person.groups else "no group at all"
        database.transact(lambda connection: sign_ons.delete_all(connection, person.subject))
        sessions.record_refusal(database, name, now, f"the provider names {reason}")
        raise SignInRefusedError(
            f"the provider knows you as {name}, but names {reason}; "
            "ask whoever runs this service which group gives access"
        )
    token, subject = secrets.token_hex(32), person.subject

    def add(connection: Connection) -> None:
        sign_ons.add(connection, digest(token), SignOn(subject, name, groups, now, now + length))
        audit.record(connection, now, name, "session.begin", target=subject, after={"member_of": groups})

    database.transact(add)
    return token


def sign_on_of(database: Database, token: str, now: datetime) -> SignOn | None:
    with database.read() as connection:
        return sign_ons.find(connection, digest(token), now)


def end_all(connection: Connection, name_or_subject: str, now: datetime, actor: str) -> int:
    """Ends each of a person's sessions, and gives their number."""
    own = [
        each for each in sign_ons.in_force(connection, now) if name_or_subject in (each.name, each.subject)
    ]
    if not own:
        raise NotFoundError("nobody of that name is signed in; `warrantywatch sessions list` shows who is")
    for subject, name in {each.subject: each.name for each in own}.items():
        sign_ons.delete_all(connection, subject)
        audit.record(connection, now, actor, "session.revoke", target=name)
    return len(own)

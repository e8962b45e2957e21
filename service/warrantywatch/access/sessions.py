"""Sessions, and the token that shows a write to come from one of the session's own pages."""

import hmac
import re
import secrets
from datetime import datetime, timedelta

from warrantywatch.access.keys import digest
from warrantywatch.access.policy import ANONYMOUS, Scope, granted
from warrantywatch.domain.errors import BadInputError
from warrantywatch.store import audit, keys, sign_ons
from warrantywatch.store.database import Connection, Database

COOKIE = "warrantywatch_session"
CSRF_HEADER = "X-CSRF-Token"
CSRF_FIELD = "csrf_token"

_REFUSAL_GAP = timedelta(minutes=1)  # So that a stranger cannot fill the audit log.
_FIELD = re.compile(
    rf'(?:(?:^|&){CSRF_FIELD}=|; name="{CSRF_FIELD}"\r\n(?:[^\r\n]+\r\n){{0,4}}\r\n)([0-9a-f]{{64}})'.encode()
)


def record_refusal(database: Database, actor: str, now: datetime, reason: str) -> None:
    """Each name and reason at most once a minute. The reason is one of the service's own few texts."""
    action = "session.refuse"
    with database.read() as connection:
        if audit.has_since(connection, actor, action, reason, now - _REFUSAL_GAP):
            return
    database.transact(lambda connection: audit.record(connection, now, actor, action, target=reason))


def begin(database: Database, secret: str, now: datetime, length: timedelta) -> str:
    """Exchanges a key for a session's token."""
    wanted = digest(secret.strip())
    with database.read() as connection:
        key = next((key for key in keys.in_force(connection) if key.digest == wanted), None)
    if key is None:
        record_refusal(database, ANONYMOUS, now, "the key is unknown or revoked")
        raise BadInputError("key", "is unknown or revoked; check that all of it was copied")
    if Scope.READ not in granted(key.scopes):
        record_refusal(database, key.name, now, "the key can only send events")
        raise BadInputError("key", "can only send events; sign in with a read or admin key")
    token = secrets.token_hex(32)

    def add(connection: Connection) -> None:
        keys.add_session(connection, digest(token), key, now, now + length)
        audit.record(connection, now, key.name, "session.begin")

    database.transact(add)
    return token


def key_of(database: Database, token: str, now: datetime) -> keys.Key | None:
    with database.read() as connection:
        return keys.session_key(connection, digest(token), now)


def end(database: Database, token: str) -> None:
    def delete(connection: Connection) -> None:
        keys.delete_session(connection, digest(token))
        sign_ons.delete_one(connection, digest(token))

    database.transact(delete)


def csrf_token(token: str) -> str:
    """Every replica derives the same one, and it does not give the session's token away."""
    return hmac.new(token.encode(errors="replace"), b"csrf", "sha256").hexdigest()


def csrf_field(form: bytes) -> bytes:
    """The CSRF token in the opening of a URL-encoded or multipart form."""
    match = _FIELD.search(form)
    return match[1] if match else b""

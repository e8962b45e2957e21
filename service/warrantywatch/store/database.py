"""Connections and transactions, alike on SQLite and PostgreSQL."""

import logging
import random
import secrets
import sqlite3
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from pathlib import Path
from typing import Any, TypeVar

import psycopg
from sqlalchemy import URL, Connection, QueuePool, Table, create_engine, delete, event, exc, insert, make_url
from sqlalchemy.dialects import postgresql, sqlite

from warrantywatch.domain import pacing
from warrantywatch.domain.errors import BadInputError, UnavailableError
from warrantywatch.store.dialects import own_dialect
from warrantywatch.store.tables import result_documents

__all__ = ["Connection", "Database", "sqlite_file", "upsert"]

log = logging.getLogger(__name__)
T = TypeVar("T")

_ATTEMPTS = 8
_WAIT_SECONDS = 20
_WRITING = "warrantywatch writing"
# A replica that freezes inside a transaction must not hold its locks against the others for ever.
_BOUND_WAITS = """SET LOCAL idle_in_transaction_session_timeout = '30s'; SET LOCAL lock_timeout = '{}ms';
SET LOCAL application_name = '{}'"""
# One that freezes in the middle of a statement, such as a COPY, is not idle, and while PostgreSQL waits for
# its data no timeout is heard. No statement of ours takes this long to send or to receive.
_END_FROZEN = """SELECT pg_terminate_backend(pid) FROM pg_stat_activity
WHERE datname = current_database() AND usename = current_user AND application_name = %s AND state = 'active'
AND wait_event_type = 'Client' AND query_start < clock_timestamp() - make_interval(secs => %s)"""
_FROZEN_SHARE = 0.75  # Of the wait for a lock, which may have begun just before the other's statement.
_PROBE_BYTES = 128 * 1024
_LOST_RACE = (
    psycopg.errors.DeadlockDetected,
    psycopg.errors.SerializationFailure,
    psycopg.errors.UniqueViolation,
)
_OUTAGE = (
    psycopg.errors.IdleInTransactionSessionTimeout,
    psycopg.OperationalError,
    psycopg.InterfaceError,
    psycopg.errors.ReadOnlySqlTransaction,
)
_SQLITE_OUTAGE = {
    sqlite3.SQLITE_BUSY,
    sqlite3.SQLITE_LOCKED,
    sqlite3.SQLITE_FULL,
    sqlite3.SQLITE_IOERR,
    sqlite3.SQLITE_CANTOPEN,
    sqlite3.SQLITE_READONLY,
    sqlite3.SQLITE_NOTADB,
    sqlite3.SQLITE_CORRUPT,
}


class _LostRaceError(UnavailableError):
    """Another transaction got there first; running this one again will see its rows."""


def _parse_url(text: str) -> URL:
    cure = "use sqlite:///path/to/file.db or postgresql://user:password@host/database"
    try:
        url = make_url(text)
    except (exc.ArgumentError, ValueError):
        raise BadInputError("WARRANTYWATCH_DATABASE_URL", f"is not a database URL; {cure}") from None
    if "@" in (url.host or ""):
        raise BadInputError("WARRANTYWATCH_DATABASE_URL", "has an @ in its password; write that as %40")
    if url.get_backend_name() in ("postgres", "postgresql"):
        return url.set(drivername="postgresql+psycopg")
    if url.get_backend_name() != "sqlite" or url.database in (None, "", ":memory:"):
        raise BadInputError(
            "WARRANTYWATCH_DATABASE_URL", f"names no SQLite file or PostgreSQL database; {cure}"
        )
    return url


def sqlite_file(url: str) -> Path | None:
    """The file that a URL names, without creating it; None for PostgreSQL."""
    parsed = _parse_url(url)
    return Path(str(parsed.database)) if parsed.get_backend_name() == "sqlite" else None


def _keep_from_others(path: Path) -> None:
    """A new file is its owner's alone; an older one keeps what its group was given. Journals take after it.

    This goes by name: to close a descriptor of the file would drop the locks that SQLite holds on it.
    """
    for file in (path, Path(f"{path}-wal"), Path(f"{path}-shm")):
        with suppress(OSError):  # It is absent, or someone else's to change.
            status = file.stat()
            barred = 0o077 if file == path and not status.st_size else 0o007
            if status.st_mode & barred:
                file.chmod(status.st_mode & 0o7777 & ~barred)


def _prepare_sqlite(connection: sqlite3.Connection, _: object) -> None:
    connection.isolation_level = None  # Transactions are begun by hand, so that writers can be IMMEDIATE.
    deadline = time.monotonic() + _WAIT_SECONDS
    while True:
        try:
            connection.execute("PRAGMA journal_mode=WAL")
            break
        except sqlite3.OperationalError as error:
            # Switching a new file to WAL ignores the busy timeout when two processes do it at once.
            if error.sqlite_errorcode != sqlite3.SQLITE_BUSY or time.monotonic() > deadline:
                raise
            time.sleep(0.02)
    for pragma in ("synchronous=FULL", "foreign_keys=ON", "cache_size=-16000", "journal_size_limit=67108864"):
        connection.execute(f"PRAGMA {pragma}")


@contextmanager
def _translated() -> Iterator[None]:
    """Tells a database that cannot work now from a statement that is wrong."""
    try:
        yield
    except exc.TimeoutError as error:
        raise UnavailableError("all database connections are busy") from error
    except (exc.DBAPIError, sqlite3.Error, psycopg.Error) as error:
        cause = error.orig if isinstance(error, exc.DBAPIError) else error
        reason = str(cause).partition("\n")[0]
        if isinstance(cause, _LOST_RACE):
            raise _LostRaceError(f"the database is busy: {reason}") from error
        if isinstance(cause, _OUTAGE) or getattr(cause, "sqlite_errorcode", 0) & 0xFF in _SQLITE_OUTAGE:
            raise UnavailableError(f"the database is unavailable: {reason}") from error
        raise


def _remove_probe(connection: Connection) -> None:
    connection.execute(delete(result_documents).where(result_documents.c.product == ""))


def _write_probe(connection: Connection) -> None:
    _remove_probe(connection)
    connection.execute(
        insert(result_documents).values(product="", name="probe", body=secrets.token_hex(_PROBE_BYTES))
    )


class Database:
    """Store functions take a connection and never commit; their caller opens `read` or `write`."""

    def __init__(self, url: str) -> None:
        self.url = _parse_url(url)
        self.is_sqlite = self.url.get_backend_name() == "sqlite"
        arguments: dict[str, Any]
        if self.is_sqlite:
            Path(str(self.url.database)).parent.mkdir(parents=True, exist_ok=True)
            arguments = {"timeout": _WAIT_SECONDS, "check_same_thread": False}
        else:
            defaults = {"connect_timeout": 5, "tcp_user_timeout": 30_000, "keepalives_idle": 15}
            arguments = {name: value for name, value in defaults.items() if name not in self.url.query}
            # A plan prepared while a table was small would go on scanning it once it is large.
            arguments["prepare_threshold"] = None
        self.engine = create_engine(
            own_dialect(self.url),
            connect_args=arguments,
            poolclass=QueuePool,
            pool_size=5,
            max_overflow=10,
            pool_timeout=_WAIT_SECONDS,
            pool_pre_ping=not self.is_sqlite,
            hide_parameters=True,
        )
        if self.is_sqlite:
            event.listen(self.engine, "connect", lambda *_: _keep_from_others(Path(str(self.url.database))))
            event.listen(self.engine, "connect", _prepare_sqlite)
        # SQLite's own wait for the write lock polls; threads of one process queue here instead.
        self._writer: AbstractContextManager[Any] = threading.RLock() if self.is_sqlite else nullcontext()
        self._write_failed = False
        self.erasure_secret = ""  # The part of the key to the list of erased values that is not stored.

    @contextmanager
    def read(self) -> Iterator[Connection]:
        """One consistent snapshot."""
        pacing.give_way()
        with _translated(), self.engine.connect() as connection:
            connection.exec_driver_sql(
                "BEGIN" if self.is_sqlite else "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY"
            )
            yield connection
        pacing.give_way()

    @contextmanager
    def write(self, *, commit: bool = True) -> Iterator[Connection]:
        """A transaction that commits when the block ends, and rolls back if it raises."""
        pacing.commit()
        with self._writer, _translated(), self._ending_frozen_writers(), self.engine.connect() as connection:
            if self.is_sqlite:
                connection.exec_driver_sql("BEGIN IMMEDIATE")
            else:
                connection.exec_driver_sql(_BOUND_WAITS.format(round(_WAIT_SECONDS * 1000), _WRITING))
            yield connection
            if commit:
                connection.commit()

    @contextmanager
    def _ending_frozen_writers(self) -> Iterator[None]:
        """After a vain wait for a lock, ends the sessions that may hold it and cannot give it up."""
        try:
            yield
        except (exc.DBAPIError, psycopg.Error) as error:
            if isinstance(getattr(error, "orig", error), psycopg.errors.LockNotAvailable):
                with self.engine.connect() as connection:
                    ended = connection.exec_driver_sql(_END_FROZEN, (_WRITING, _FROZEN_SHARE * _WAIT_SECONDS))
                    if any(ended.scalars().all()):
                        log.warning("ended the session of a replica that froze in the middle of a write")
                        raise _LostRaceError("the database is busy: another replica froze") from error
            raise

    def transact(self, work: Callable[[Connection], T], *, commit: bool = True) -> T:
        """`write`, run again if it loses a race with another transaction."""
        attempt = 1
        while True:
            try:
                with self.write(commit=commit) as connection:
                    return work(connection)
            except _LostRaceError:
                if attempt == _ATTEMPTS:
                    raise
                time.sleep(random.uniform(0, 0.02 * attempt))
                attempt += 1
            except UnavailableError:
                self._write_failed = True
                raise

    def problem(self) -> str | None:
        """Why the database cannot be used now."""
        try:
            with self.read() as connection:
                connection.exec_driver_sql("SELECT 1 FROM products LIMIT 1")
            if self._write_failed:  # A full disk still reads, so only a write can show that it is over.
                self.transact(_write_probe)
                self.transact(_remove_probe)
                self._write_failed = False
        except UnavailableError as error:
            return str(error)
        return None

    def close(self) -> None:
        self.engine.dispose()


def upsert(connection: Connection, table: Table) -> postgresql.Insert | sqlite.Insert:
    """An INSERT that takes `on_conflict_do_update` and `on_conflict_do_nothing`."""
    return sqlite.insert(table) if connection.dialect.name == "sqlite" else postgresql.insert(table)

"""Brings a database to the schema of this release, and leaves that of a later release alone."""

import contextlib
import sqlite3
from collections.abc import Iterable
from functools import cache
from pathlib import Path

from alembic import command
from alembic.config import Config
from alembic.runtime.migration import MigrationContext
from alembic.script import ScriptDirectory
from sqlalchemy import func, select

from warrantywatch.domain.errors import WarrantyWatchError
from warrantywatch.store import sqlite_files
from warrantywatch.store.database import Connection, Database

VERSION_TABLE = "alembic_version"
_LOCK_KEY = 0x77617272616E7479


class NewerDatabaseError(WarrantyWatchError):
    """A database, backup or export was written by a later release."""


def migrations_folder() -> Path:
    package = Path(__file__).resolve().parents[1]
    packaged = package / "migrations"
    return packaged if packaged.is_dir() else package.parents[1] / "migrations"


def _config() -> Config:
    config = Config()
    config.set_main_option("script_location", str(migrations_folder()).replace("%", "%%"))
    return config


@cache
def known_revisions() -> tuple[str, ...]:
    """The schema revisions of this release, newest first."""
    return tuple(script.revision for script in ScriptDirectory.from_config(_config()).walk_revisions())


def known(revisions: Iterable[str], holder: str = "the database") -> str | None:
    """The one revision, if any, which must be one that this release knows."""
    revision = None
    for revision in revisions:
        if revision not in known_revisions():
            raise NewerDatabaseError(
                f"{holder} has schema {revision!r:.40}, from a newer release of warrantywatch, and was left "
                "untouched; upgrade warrantywatch, or put this release's backup into a new database"
            )
    return revision


def current_revision(connection: Connection) -> str | None:
    return known(MigrationContext.configure(connection).get_current_heads())


def file_revision(connection: sqlite3.Connection, holder: str = "the database") -> str | None:
    if VERSION_TABLE not in sqlite_files.table_names(connection):
        return None
    return known([row[0] for row in connection.execute(f"SELECT version_num FROM {VERSION_TABLE}")], holder)


def refuse_newer_file(database: Database) -> None:
    """Comes before any ordinary connection, which would set the file's journal mode and checkpoint it."""
    if database.is_sqlite:
        # A file that is absent or damaged is for that connection to create or report.
        with contextlib.suppress(sqlite3.Error), sqlite_files.peek(sqlite_files.path_of(database)) as file:
            file_revision(file)


def take_time(connection: Connection) -> None:
    """Lifts PostgreSQL's time limits until the commit, for work that rightly waits or runs for long."""
    if connection.dialect.name == "postgresql":
        for limit in ("lock_timeout", "statement_timeout", "idle_in_transaction_session_timeout"):
            connection.exec_driver_sql(f"SET LOCAL {limit} = 0")


def lock(connection: Connection) -> None:
    """Keeps other processes from changing the schema until the commit."""
    if connection.dialect.name == "postgresql":
        connection.execute(select(func.pg_advisory_xact_lock(_LOCK_KEY)))


def upgrade(connection: Connection, revision: str = "head") -> None:
    config = _config()
    config.attributes["connection"] = connection
    command.upgrade(config, revision)


def migrate(database: Database, revision: str = "head") -> None:
    """Runs in one transaction under a lock, so replicas may start together."""
    refuse_newer_file(database)
    with database.read() as connection:
        take_time(connection)
        if current_revision(connection) == known_revisions()[0]:
            return  # With no lock, so that a command need not wait behind a long import.
    with database.write() as connection:
        take_time(connection)
        lock(connection)
        current_revision(connection)
        upgrade(connection, revision)

"""Brings a database to the schema of this release."""

from pathlib import Path

from alembic import command
from alembic.config import Config
from alembic.runtime.migration import MigrationContext
from alembic.script import ScriptDirectory
from sqlalchemy import func, select

from warrantywatch.domain.errors import WarrantyWatchError
from warrantywatch.store.database import Connection, Database

_LOCK_KEY = 0x77617272616E7479


class NewerDatabaseError(WarrantyWatchError):
    """The database was written by a later release."""


def _config() -> Config:
    package = Path(__file__).resolve().parents[1]
    checkout = package.parents[1] / "migrations"
    packaged = package / "migrations"
    config = Config()
    config.set_main_option(
        "script_location", str(packaged if packaged.is_dir() else checkout).replace("%", "%%")
    )
    return config


def known_revisions() -> list[str]:
    """The schema revisions of this release, newest first."""
    return [script.revision for script in ScriptDirectory.from_config(_config()).walk_revisions()]


def current_revision(connection: Connection) -> str | None:
    """The database's schema revision, which must be one that this release knows."""
    revision = MigrationContext.configure(connection).get_current_revision()
    if revision is not None and revision not in known_revisions():
        raise NewerDatabaseError(
            f"the database has schema {revision}, from a newer release of warrantywatch, and was left "
            "untouched; upgrade warrantywatch or restore a backup made by this release"
        )
    return revision


def migrate(database: Database, revision: str = "head") -> None:
    """Runs in one transaction under a lock, so replicas may start together."""
    with database.write() as connection:
        if not database.is_sqlite:
            connection.execute(select(func.pg_advisory_xact_lock(_LOCK_KEY)))
        current_revision(connection)
        config = _config()
        config.attributes["connection"] = connection
        command.upgrade(config, revision)

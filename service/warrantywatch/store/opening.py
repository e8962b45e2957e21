"""Opens the database of the settings, ready for use."""

import sqlite3

from sqlalchemy import event

from warrantywatch.settings import Settings
from warrantywatch.store.database import Database
from warrantywatch.store.migrate import migrate

_IMPORT_CACHE_KIB = 64_000
_IMPORT_LOG_PAGES = 10_000  # By default each batch would fill the log, and be copied out of it at once.


def open_database(settings: Settings, database: Database | None = None) -> Database:
    """Migrates the one given, or else that of the settings."""
    database = database or Database(settings.database_url.get_secret_value())
    if settings.erasure_secret:
        database.erasure_secret = settings.erasure_secret.get_secret_value()
    try:
        migrate(database)
    except BaseException:
        database.close()
        raise
    return database


def open_for_import(settings: Settings) -> Database:
    """With room for the indexes that one batch after another writes to. Commits are as durable as ever."""

    def make_room(connection: sqlite3.Connection, _: object) -> None:
        connection.execute(f"PRAGMA cache_size=-{_IMPORT_CACHE_KIB}")
        connection.execute(f"PRAGMA wal_autocheckpoint={_IMPORT_LOG_PAGES}")

    database = Database(settings.database_url.get_secret_value())
    if database.is_sqlite:
        event.listen(database.engine, "connect", make_room)
    return open_database(settings, database)

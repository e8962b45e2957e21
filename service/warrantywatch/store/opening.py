"""Opens the database of the settings, ready for use."""

from warrantywatch.settings import Settings
from warrantywatch.store.database import Database
from warrantywatch.store.migrate import migrate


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

import subprocess
import sys

import pytest
from alembic.autogenerate import compare_metadata
from alembic.runtime.migration import MigrationContext
from sqlalchemy import text

from warrantywatch.domain.errors import BadInputError, UnavailableError
from warrantywatch.store import products
from warrantywatch.store.database import Database
from warrantywatch.store.migrate import NewerDatabaseError, current_revision, known_revisions, migrate
from warrantywatch.store.schema import metadata

MIGRATE_ON_SIGNAL = """
import sys
from warrantywatch.store.database import Database
from warrantywatch.store.migrate import migrate
print(flush=True)
sys.stdin.readline()
migrate(Database(sys.argv[1]))
"""


def test_migrations_build_the_tables_that_the_code_declares(any_services):
    with any_services.database.read() as connection:
        assert compare_metadata(MigrationContext.configure(connection), metadata) == []


def test_replicas_that_start_together_migrate_once(database_url):
    command = [sys.executable, "-c", MIGRATE_ON_SIGNAL, database_url]
    replicas = [subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) for _ in range(3)]
    for replica in replicas:
        replica.stdout.readline()
    for replica in replicas:
        replica.stdin.close()
    assert [replica.wait() for replica in replicas] == [0, 0, 0]
    database = Database(database_url)
    with database.read() as connection:
        assert current_revision(connection) == known_revisions()[0]
    database.close()


def test_a_database_from_a_newer_release_is_refused_untouched(any_services):
    database = any_services.database
    with database.write() as connection:
        connection.execute(text("UPDATE alembic_version SET version_num = '9999'"))
    with pytest.raises(NewerDatabaseError, match="upgrade warrantywatch"):
        migrate(database)
    with database.read() as connection:
        assert connection.scalar(text("SELECT version_num FROM alembic_version")) == "9999"


def test_a_block_that_raises_stores_nothing(any_services, clock):
    with pytest.raises(ZeroDivisionError), any_services.database.write() as connection:
        products.create(connection, ["boiler"], clock())
        raise ZeroDivisionError
    with any_services.database.read() as connection:
        assert products.count(connection) == 0


def test_a_read_sees_one_snapshot(any_services, clock):
    with any_services.database.read() as reader:
        assert products.count(reader) == 0
        any_services.database.transact(lambda writer: products.create(writer, ["boiler"], clock()))
        assert products.count(reader) == 0


@pytest.mark.parametrize(
    "url",
    ["nonsense", "mysql://user:hunter2@127.0.0.1/x", "postgresql://user:a@hunter2@127.0.0.1/x", "sqlite://"],
)
def test_an_unusable_url_names_the_setting_and_not_the_password(url):
    with pytest.raises(BadInputError, match="WARRANTYWATCH_DATABASE_URL") as error:
        Database(url)
    assert "hunter2" not in str(error.value)


def test_a_file_that_is_no_database_is_reported(tmp_path):
    (tmp_path / "notes.db").write_text("not a database " * 100)
    with pytest.raises(UnavailableError, match="not a database"):
        migrate(Database(f"sqlite:///{tmp_path}/notes.db"))

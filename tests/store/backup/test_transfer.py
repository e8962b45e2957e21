"""Export and load. What comes out must equal what went in."""

import gzip
import io
import math
import tracemalloc
from contextlib import closing

import pytest
from sqlalchemy import inspect, select, text, update

from harness.support import sale, write
from tests.store.backup.freeze import fill
from warrantywatch.domain.errors import BadInputError, ConflictError
from warrantywatch.store import migrate, portable, transfer
from warrantywatch.store.database import Database
from warrantywatch.store.migrate import NewerDatabaseError, known_revisions
from warrantywatch.store.schema import metadata
from warrantywatch.store.tables import dead_letters, product_results


def contents(url):
    """Read through the code's own column types, which the export does not use.

    The entries that the copying itself adds to the audit log are left out.
    """
    with closing(Database(url)) as database, database.read() as connection:
        return {
            name: sorted(
                repr(tuple(row))
                for row in connection.execute(select(table))
                if not (name == "audit_log" and row.action.startswith("database."))
            )
            for name, table in metadata.tables.items()
        }


def exported(database):
    stream = io.BytesIO()
    transfer.export(database, stream)
    return stream.getvalue()


def load(url, data):
    with closing(Database(url)) as database:
        return transfer.load(database, io.BufferedReader(io.BytesIO(data)))


def test_every_value_survives_the_way_to_postgresql_and_back(
    run, services, sqlite_url, postgres_url, tmp_path
):
    fill(services)
    with services.database.write() as connection:
        connection.execute(update(dead_letters).values(payload=bytes(range(256)), times=2**63 - 1))
        connection.execute(update(product_results).values(units_sold=math.inf, units_in_warranty=5e-324))
        connection.execute(
            text("UPDATE period_results SET actual_cost = '12345678901234567890123456789012.000001'")
        )
    original = contents(sqlite_url)
    assert all(original.values()), "make `fill` put rows in every table"

    run(sqlite_url, "export", tmp_path / "all.gz")
    elsewhere = f"{postgres_url}?options=-c%20timezone%3DAsia/Kathmandu"
    run(elsewhere, "load", tmp_path / "all.gz")
    assert contents(postgres_url) == original
    back = f"sqlite:///{tmp_path}/back.db"
    run(back, "load", "-", input=run(elsewhere, "export", "-").stdout_bytes)
    assert contents(back) == original
    with closing(Database(back)) as database:  # Also as stored, since SQLite compares times as text.
        here, there = (
            sorted(line for line in exported(each).splitlines()[:-1] if b'"database.' not in line)
            for each in (database, services.database)
        )
    assert here == there


def test_a_database_that_cannot_be_written_is_exported_with_a_warning(run, postgres_url):
    with closing(Database(postgres_url)) as database:
        migrate.migrate(database)
    done = run(f"{postgres_url}?options=-c%20default_transaction_read_only%3Don", "export", "-")
    assert "could not record this export" in done.stderr and '"schema"' in done.stdout


def test_a_damaged_export_loads_nothing(services, database_url, tmp_path):
    write(services, [sale(str(number), quantity=777) for number in range(3)])
    whole = exported(services.database)
    lines = whole.splitlines(keepends=True)
    row = next(line for line in lines if b",777," in line)
    url = database_url.replace("test.db", "target.db")
    for data, message in [
        (b"", "does not begin"),
        (b"id,product\n1,boiler\n", "warrantywatch import"),
        ((tmp_path / "test.db").read_bytes(), "warrantywatch restore"),
        (whole[:-1], "cut short"),
        (b"".join(lines[:-1]), "cut short"),
        (whole[: whole.index(row) + 9], "cut short"),
        (gzip.compress(whole)[:-4], "cut short"),
        (whole.replace(b",777,", b",778,", 1), "checksum"),
        (whole.replace(b",777,", b",{},", 1), "a row of sales"),
        (whole.replace(row, row * 2), "a row of sales"),
        (whole.replace(b",777,", b",", 1), "damaged in line"),
        (whole.replace(b'"quantity"', b'"count"'), "does not fit"),
        (whole * 2, "after its end"),
    ]:
        with pytest.raises(BadInputError, match=message):
            load(url, data)
        with closing(Database(url)) as database, database.read() as connection:
            assert inspect(connection).get_table_names() == []
    assert load(url, whole)["sales"] == 3


def test_only_an_empty_database_is_filled(any_services, database_url):
    nothing = exported(any_services.database)
    assert load(database_url, nothing).total() == 0
    write(any_services, [sale("1")])
    before = contents(database_url)
    with pytest.raises(ConflictError, match=r"not empty.*sales"):
        load(database_url, nothing)
    assert contents(database_url) == before


def test_an_export_from_a_newer_release_is_refused(services, tmp_path):
    whole = exported(services.database)
    for old, new in (
        (f'"schema":"{known_revisions()[0]}"', '"schema":"9999"'),
        ('"version":1', '"version":2'),
    ):
        with pytest.raises(NewerDatabaseError):
            load(f"sqlite:///{tmp_path}/new.db", whole.replace(old.encode(), new.encode(), 1))
    assert not (tmp_path / "new.db").exists()


def test_an_export_is_one_snapshot(any_services, tmp_path):
    write(any_services, [{"padding": "x" * 50_000, "n": number} for number in range(10)] + [sale("first")])

    class Busy(io.BytesIO):
        def write(self, block):
            write(any_services, [sale(f"at {self.tell()}")])
            return super().write(block)

    stream = Busy()
    assert transfer.export(any_services.database, stream)["sales"] == 1
    # The dead letters filled a block, so a sale came in before the sales were read.
    assert stream.getvalue().index(b'{"table":"sales"') > 2**18


def test_memory_does_not_grow_with_the_data(any_services, database_url, tmp_path):
    rows, size = 400, 50_000
    with any_services.database.write() as connection:
        statement = text("INSERT INTO result_documents VALUES ('boiler', :name, :body)")
        connection.execute(statement, [{"name": str(name), "body": "x" * size} for name in range(rows)])
    tracemalloc.start()
    try:
        with (tmp_path / "all").open("wb") as stream:
            transfer.export(any_services.database, stream)
        any_services.database.transact(lambda c: c.execute(text("DELETE FROM result_documents")))
        with (tmp_path / "all").open("rb") as stream:
            assert transfer.load(any_services.database, stream).total() == rows
        assert tracemalloc.get_traced_memory()[1] < rows * size / 3
    finally:
        tracemalloc.stop()


def test_migration_export_and_load_outlast_postgresqls_time_limits(postgres_url, monkeypatch):
    limits = ["lock_timeout", "statement_timeout", "idle_in_transaction_session_timeout"]
    url = f"{postgres_url}?options=" + "%20".join(f"-c%20{limit}%3D60s" for limit in limits)
    seen = {}

    def watch(module, name):
        """Notes the limits in force when each of the three does its work."""
        work = getattr(module, name)

        def watched(connection, *arguments):
            if connection.dialect.name == "postgresql":
                values = {connection.scalar(text(f"SHOW {limit}")) for limit in limits}
                seen.setdefault(name, set()).update(values)
            return work(connection, *arguments)

        monkeypatch.setattr(module, name, watched)

    for step in ((migrate, "lock"), (portable, "read_rows"), (portable, "write_rows")):
        watch(*step)
    with closing(Database(url)) as database:
        migrate.migrate(database)
        transfer.load(database, io.BufferedReader(io.BytesIO(exported(database))))
        assert seen == {"lock": {"0"}, "read_rows": {"0"}, "write_rows": {"0"}}
        with database.write() as connection:  # The same connection, which has its limits back.
            assert "0" not in {connection.scalar(text(f"SHOW {limit}")) for limit in limits}

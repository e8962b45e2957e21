import os
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from harness.machine import wait_until
from harness.support import sale, write
from warrantywatch.app import build_services
from warrantywatch.domain.errors import UnavailableError
from warrantywatch.settings import Settings
from warrantywatch.store import database as database_module

# It locks the product, and stops itself once PostgreSQL has had a part of its COPY.
FREEZES = """
import os, signal, sys
from warrantywatch.domain.errors import UnavailableError
from warrantywatch.store import bulk
from warrantywatch.store.database import Database

def rows():
    yield from (("boiler", f"frozen-{number}", "x" * 1000) for number in range(200))
    os.kill(os.getpid(), signal.SIGSTOP)

try:
    with Database(sys.argv[1]).write() as connection:
        bulk.execute(connection, "SELECT 1 FROM products FOR UPDATE")
        bulk.insert(connection, "result_documents", ("product", "name", "body"), rows())
except UnavailableError:
    print("not stored")
"""


def count(services, sql):
    with services.database.read() as connection:
        return connection.exec_driver_sql(f"SELECT count(*) FROM {sql}").scalar()


@pytest.fixture
def services(postgres_url, clock, monkeypatch):
    services = build_services(Settings(database_url=postgres_url), clock)
    write(services, [sale("first")])
    monkeypatch.setattr(database_module, "_WAIT_SECONDS", 0.3)
    yield services
    services.database.close()


def test_a_replica_frozen_inside_a_copy_loses_its_locks_and_stores_nothing(services, postgres_url):
    copying = "pg_stat_activity WHERE datname = current_database() AND state = 'active' AND query ^@ 'COPY'"
    with subprocess.Popen([sys.executable, "-c", FREEZES, postgres_url], stdout=subprocess.PIPE) as frozen:
        try:
            os.waitid(os.P_PID, frozen.pid, os.WSTOPPED)
            wait_until(lambda: count(services, copying))
            assert write(services, [sale("second")]).accepted == 1
        finally:
            frozen.send_signal(signal.SIGCONT)
        assert frozen.stdout.read() == b"not stored\n"
    assert (count(services, "sales"), count(services, "result_documents")) == (2, 0)


def test_a_writer_whose_statement_is_only_slow_keeps_its_locks(services):
    def slowly():
        with services.database.write() as connection:
            connection.exec_driver_sql("SELECT 1 FROM products FOR UPDATE")
            connection.exec_driver_sql(
                "SELECT pg_advisory_xact_lock(1) FROM set_config('lock_timeout', '0', true)"
            )

    with ThreadPoolExecutor() as pool:
        with services.database.write() as gate:
            gate.exec_driver_sql("SELECT pg_advisory_xact_lock(1)")
            slow = pool.submit(slowly)
            wait_until(lambda: count(services, "pg_locks WHERE locktype = 'advisory' AND NOT granted"))
            with pytest.raises(UnavailableError, match="lock timeout"):
                write(services, [sale("second")])
        slow.result()

"""One figure for the memory, and each process within its share of it."""

import asyncio
import gzip
import io
import json
import subprocess
import sys
from pathlib import Path

import httpx
import pyarrow
import pyarrow.parquet
import pytest
import xlsxwriter
import yaml

from harness.support import claim, sale, write
from warrantywatch.api import admission, events
from warrantywatch.app import create_app
from warrantywatch.config.memory import cgroup_limit
from warrantywatch.domain.errors import BadInputError, TooLargeError
from warrantywatch.memory_use import Allowance
from warrantywatch.scheduler.worker import ComputeError, Worker
from warrantywatch.settings import load_settings
from warrantywatch.tables.source import Source
from warrantywatch.tables.workbooks import Workbook

DEPLOY = Path(__file__).parents[2] / "deploy"
GIB = 2**30
linux = pytest.mark.skipif(sys.platform != "linux", reason="only Linux caps a process's memory")


@pytest.mark.parametrize(
    ("groups", "files", "limit"),
    [
        ("0::/", {"memory.max": 3 * GIB}, 3 * GIB),
        ("0::/", {"memory.max": "max"}, None),
        ("0::/a/b", {"a/b/memory.max": "max", "a/memory.max": 2 * GIB, "c/memory.max": GIB}, 2 * GIB),
        ("4:memory:/docker/x\n1:cpu:/\n0::/", {"memory/memory.limit_in_bytes": GIB}, GIB),
        ("4:memory:/", {"memory/memory.limit_in_bytes": 9223372036854771712}, None),
        ("nonsense", {}, None),
    ],
)
def test_the_limit_is_the_lowest_of_the_control_groups(tmp_path, groups, files, limit):
    for name, content in {"groups": groups, **files}.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(f"{content}\n")
    assert cgroup_limit(tmp_path / "groups", tmp_path) == limit


def test_the_shares_fit_inside_the_limit_of_the_deployments():
    pod = yaml.safe_load((DEPLOY / "kubernetes/deployment.yaml").read_text())["spec"]["template"]["spec"]
    compose = yaml.safe_load((DEPLOY / "compose.yaml").read_text())["services"]["warrantywatch"]
    memory = load_settings(memory_limit=pod["containers"][0]["resources"]["limits"]["memory"]).memory
    assert (memory.limit, compose["mem_limit"]) == (3 * GIB, "3g")
    assert memory.service + 2 * memory.worker(2) + memory.file_reader < memory.limit
    # Uploads and downloads wait in /tmp, where they would count as memory.
    assert "tmpfs" not in compose and "medium" not in pod["volumes"][0]["emptyDir"]


@pytest.mark.parametrize("size", ["512", "100Mi", "plenty"])
def test_a_limit_that_cannot_be_meant_is_refused(size):
    with pytest.raises(BadInputError, match="WARRANTYWATCH_MEMORY_LIMIT"):
        load_settings(memory_limit=size)


@linux
def test_a_product_that_overruns_the_workers_share_fails_alone(services, sqlite_url, clock):
    write(services, [sale("s", quantity=100), claim("c"), claim("big", product="huge")])
    with services.database.write() as connection:  # No event may be this long; it stands for many that are.
        connection.exec_driver_sql("UPDATE claims SET part = hex(zeroblob(25000000)) WHERE product = 'huge'")

    async def scenario():
        worker = Worker(sqlite_url, 2**20, Allowance(200 * 2**20))
        try:
            with pytest.raises(
                ComputeError, match=r"more memory than the 200 MiB.*WARRANTYWATCH_MEMORY_LIMIT"
            ):
                await worker.compute("huge", clock())
            return await worker.compute("boiler", clock())
        finally:
            await worker.stop()

    assert asyncio.run(scenario())


# With a share of 30 MB in a limit of 300, it asks for 150 before and after its service has taken as much.
BORROWS = """
import os, time
from warrantywatch.memory_use import Allowance, Cap

def granted():
    try:
        return bool(b"x" * 150_000_000)
    except MemoryError:
        return False

asked, told = os.pipe()
if os.fork():
    os.read(asked, 1)
    needed = b"x" * 150_000_000
    os.wait()
else:
    cap = Cap(Allowance(30_000_000, 300_000_000, os.getppid()))
    with cap.held():
        print(granted())
        os.write(told, b"x")
        while cap.size > 150_000_000:
            time.sleep(0.01)
        print(granted())
"""


@linux
def test_unused_memory_is_lent_and_taken_back():
    done = subprocess.run(
        [sys.executable, "-c", BORROWS], capture_output=True, text=True, timeout=120, check=True
    )
    assert done.stdout.split() == ["True", "False"]


@linux
def test_the_file_reader_keeps_to_its_share_of_the_least_limit(monkeypatch):
    monkeypatch.setenv("WARRANTYWATCH_MEMORY_LIMIT", "1Gi")
    sparse, table = io.BytesIO(), io.BytesIO()
    with xlsxwriter.Workbook(sparse) as book:  # 20 million cells, or 640 MB.
        sheet = book.add_worksheet()
        sheet.write(0, 0, "id")
        sheet.write(200_000, 100, "stray")
    with pytest.raises(TooLargeError, match="raise the service's memory limit"):
        Workbook(Source(sparse.getvalue()))
    pyarrow.parquet.write_table(pyarrow.table({"id": ["a", "b"]}), table)
    opened = Workbook(Source(table.getvalue()), "parquet")
    assert [row.cells for row in opened.rows(opened.sheets[0])] == [["id"], ["a"], ["b"]]


@pytest.mark.parametrize(("padding", "at_once"), [(900_000, 1), (400_000, 2), (0, 4)])
def test_compressed_bodies_take_turns_by_their_unpacked_size(services, monkeypatch, padding, at_once):
    monkeypatch.setattr(admission, "_BUDGET_BYTES", 2**20)
    asked, parsed, make_room, submit = [], [], events.make_room, services.write_queue.submit

    async def scenario():
        gate = asyncio.Event()

        async def held(*arguments):
            parsed.append(gate.is_set())
            await gate.wait()
            return await submit(*arguments)

        monkeypatch.setattr(events, "make_room", lambda *given: asked.append(given[1]) or make_room(*given))
        monkeypatch.setattr(services.write_queue, "submit", held)
        transport = httpx.ASGITransport(create_app(services, ["api"]))
        async with httpx.AsyncClient(transport=transport, base_url="http://127.0.0.1") as client:
            posts = [
                asyncio.create_task(client.post("/v1/events", content=gzip.compress(body))) for body in bodies
            ]
            while len(asked) < 4 or len(parsed) < at_once:
                await asyncio.sleep(0.01)
            await asyncio.sleep(0.05)
            gate.set()
            return [answer.status_code for answer in await asyncio.gather(*posts)]

    bodies = [json.dumps(sale(f"s{number}")).encode() + b" " * padding for number in range(4)]
    assert asyncio.run(scenario()) == [200] * 4
    assert parsed.count(False) == at_once

"""Slow reads take turns, give way to quick requests, and stop when their client goes."""

import asyncio
import contextlib
import socket
import threading
import time

import httpx
import pytest
import uvicorn
from fastapi import FastAPI, Request
from starlette.middleware import Middleware

from harness.machine import wait_until
from harness.support import claim, sale, write
from warrantywatch import memory_use
from warrantywatch.api import lanes as lanes_module
from warrantywatch.api import problems
from warrantywatch.api.lanes import Lane, Lanes
from warrantywatch.api.turns import TakeTurns
from warrantywatch.app import create_app
from warrantywatch.domain import pacing
from warrantywatch.monitor import backtest

ANY = float("inf")
ONE_SEAT = (Lane(ANY, 0.002), Lane(1))


@contextlib.contextmanager
def served(app):
    """A real server, since only a socket can be closed in the middle of a request."""
    with socket.create_server(("127.0.0.1", 0)) as listener:
        port = listener.getsockname()[1]
        server = uvicorn.Server(uvicorn.Config(app, log_config=None, ws="none", timeout_graceful_shutdown=1))
        thread = threading.Thread(target=server.run, args=([listener],))
        thread.start()
        try:
            yield port
        finally:
            server.should_exit = True
            thread.join()


def ask(port, path, method="GET", body=b""):
    connection = socket.create_connection(("127.0.0.1", port), timeout=60)
    head = f"{method} {path} HTTP/1.1\r\nHost: 127.0.0.1\r\nConnection: close\r\n"
    connection.sendall(f"{head}Content-Length: {len(body)}\r\n\r\n".encode() + body)
    return connection


def answer_of(connection):
    with connection, connection.makefile("rb") as answer:
        head, _, body = answer.read().partition(b"\r\n\r\n")
    return int(head.split()[1]), body


def compute(seconds=0.003):
    until = time.thread_time() + seconds
    while time.thread_time() < until:
        pacing.give_way()


class Shop:
    """Routes that compute until they are told to finish, and note what became of each run."""

    def __init__(self, lanes):
        self.lanes, self.finish, self.runs, self.steps = lanes, threading.Event(), [], 0
        self.app = app = FastAPI(middleware=[Middleware(TakeTurns, lanes)])
        problems.install(app)
        app.get("/v1/slow/{name}")(self.work)
        app.post("/v1/change/{name}")(self.work)
        app.get("/v1/quick")(lambda: pacing.give_way() or "quick")

        @app.get("/v1/writing/{name}")
        def writing(name: str):
            pacing.commit()
            return self.work(name)

        @app.post("/v1/planning/{name}")
        async def with_body(request: Request, name: str):
            body = await request.body()
            return f"{await asyncio.to_thread(self.work, name)} {len(body)}"

    def work(self, name: str):
        self.runs.append((name, "began"))
        try:
            compute(0.01)
            while not self.finish.wait(0.002):
                compute(0.001)
                self.steps += 1
        except pacing.Stopped as stop:
            self.runs.append((name, type(stop).__name__))
            raise
        self.runs.append((name, "done"))
        return name

    def of(self, name):
        return [what for each, what in self.runs if each == name]

    def wait_for(self, running, waiting):
        wait_until(lambda: self.lanes.counts() == [(0, 0), (running, waiting)])


@pytest.fixture
def shop():
    shop = Shop(Lanes(lanes=ONE_SEAT))
    with served(shop.app) as shop.port:
        yield shop
        shop.finish.set()


def test_slow_reads_wait_in_order_with_no_thread_while_quick_ones_pass(shop):
    names, connections = ["a", "b", "c", "d"], []
    for waiting, name in enumerate(names):
        path, method = (f"/v1/planning/{name}", "POST") if name == "c" else (f"/v1/slow/{name}", "GET")
        connections.append(ask(shop.port, path, method, bytes(300_000 * (name == "c"))))
        shop.wait_for(1, waiting)
    assert [shop.of(name) for name in names] == [["began"], *[["began", "NoSeat"]] * 3]
    assert answer_of(ask(shop.port, "/v1/quick")) == (200, b'"quick"')
    shop.finish.set()
    assert [answer_of(each)[1] for each in connections] == [b'"a"', b'"b"', b'"c 300000"', b'"d"']
    assert [name for name, what in shop.runs if what == "done"] == names
    shop.wait_for(0, 0)


def test_work_stops_when_its_client_goes_whether_it_waits_or_runs(shop):
    running = ask(shop.port, "/v1/planning/running", "POST", b"{}")
    shop.wait_for(1, 0)
    waiting = ask(shop.port, "/v1/slow/waiting")
    shop.wait_for(1, 1)
    waiting.close()
    shop.wait_for(1, 0)
    running.close()
    shop.wait_for(0, 0)
    assert (shop.of("running"), shop.of("waiting")) == (["began", "ClientGone"], ["began", "NoSeat"])


@pytest.mark.parametrize(("method", "path"), [("POST", "/v1/change/x"), ("GET", "/v1/writing/x")])
def test_a_change_runs_once_and_to_its_end_with_no_seat_and_no_client(shop, method, path):
    with ask(shop.port, "/v1/slow/seated"):
        shop.wait_for(1, 0)
        with ask(shop.port, path, method):
            wait_until(lambda: shop.of("x"))
    wait_until(lambda: "ClientGone" in shop.of("seated"))
    steps = shop.steps
    wait_until(lambda: shop.steps > steps + 5)
    shop.finish.set()
    wait_until(lambda: len(shop.of("x")) > 1)
    assert shop.of("x") == ["began", "done"]


def test_a_full_queue_turns_slow_reads_away(shop, monkeypatch):
    monkeypatch.setattr(lanes_module, "MAX_WAITING", 0)
    with ask(shop.port, "/v1/slow/seated"):
        shop.wait_for(1, 0)
        status, body = answer_of(ask(shop.port, "/v1/slow/more"))
    assert (status, b"too many slow requests" in body) == (503, True)


@pytest.mark.parametrize("lane", [0, 1])
def test_a_read_that_has_computed_pauses_until_a_fresh_request_has_left(monkeypatch, lane):
    for name in ("_QUICK_SECONDS", "_PAUSE_RATIO"):
        monkeypatch.setattr(lanes_module, name, 10**6)
    lanes = Lanes(lanes=(Lane(ANY), Lane(1)))
    slow, quick = lanes_module.Ticket(lanes), lanes_module.Ticket(lanes)
    lanes.move(slow, lane)

    def work():
        with pacing.paced(slow):
            compute(0.03)

    thread = threading.Thread(target=work, daemon=True)
    thread.start()
    thread.join(0.15)
    assert thread.is_alive() and slow.cpu_seconds < 0.02
    lanes.leave(quick)
    thread.join(60)
    assert not thread.is_alive()


def test_a_slow_read_is_not_starved_by_quick_requests_that_never_end(monkeypatch):
    monkeypatch.setattr(lanes_module, "_QUICK_SECONDS", 0.02)
    lanes = Lanes(lanes=ONE_SEAT)
    slow, quick = lanes_module.Ticket(lanes), lanes_module.Ticket(lanes)
    quick.seated_at = time.monotonic() + 600
    with pacing.paced(slow):
        asyncio.run(asyncio.to_thread(compute, 0.02))
    assert lanes.counts() == [(1, 0), (1, 0)]


@pytest.mark.skipif(not memory_use.in_use(), reason="only Linux tells a process's memory")
def test_a_read_that_outgrows_the_memory_fails_alone():
    shop = Shop(Lanes(memory_use.Allowance(memory_use.in_use() + 40 * 2**20), (Lane(ANY, 0.002), Lane(2))))

    @shop.app.get("/v1/greedy")
    def greedy():
        held = []
        while len(held) < 200:
            held.append(b"x" * 2**20)
            compute(0.002)

    with served(shop.app) as port:
        modest = ask(port, "/v1/slow/modest")
        shop.wait_for(1, 0)
        status, body = answer_of(ask(port, "/v1/greedy"))
        shop.finish.set()
        assert (status, b"WARRANTYWATCH_MEMORY_LIMIT" in body) == (503, True)
        assert answer_of(modest) == (200, b'"modest"')


def test_an_abandoned_backtest_stops_and_one_that_waited_is_answered_as_ever(services, monkeypatch):
    days = [f"2025-{month:02d}-{day:02d}" for month in range(1, 13) for day in (3, 17)]
    write(services, [sale(f"s{day}", day, quantity=500) for day in days])
    write(services, [claim(f"c{day}", day, sold_on=days[0]) for day in days])
    app, path = create_app(services, ["api"]), "/v1/products/boiler/backtest?format=csv"
    lanes, checked, go_on, all_rules = app.state.lanes, [], threading.Event(), backtest.all_rules
    lanes.lanes = (Lane(ANY, 0), Lane(1))

    def held_rules(inputs):
        rules = all_rules(inputs)
        return lambda day: checked.append(day) or (go_on.wait(60) and rules(day))

    monkeypatch.setattr(backtest, "all_rules", held_rules)
    with served(app) as port:
        with ask(port, path):
            wait_until(lambda: checked)
            second = ask(port, path)
            wait_until(lambda: lanes.counts()[1] == (1, 1))
        wait_until(lambda: lanes.seated(1)[0].gone)
        go_on.set()
        status, body = answer_of(second)
        weeks = len(set(checked))
        assert (status, weeks > 50, len(checked)) == (200, True, weeks + 1)
        assert httpx.get(f"http://127.0.0.1:{port}{path}", trust_env=False).content == body
        exports = httpx.get(f"http://127.0.0.1:{port}/v1/audit?action=export", trust_env=False)
        assert exports.json()["total"] == 2

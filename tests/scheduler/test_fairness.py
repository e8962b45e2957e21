"""The scheduler's loop, with the computing done in this process so that a test can hold it up."""

import asyncio
import contextlib
from collections import Counter

from prometheus_client import CollectorRegistry

from harness.support import claim, write
from warrantywatch.app import build_services
from warrantywatch.health import Health
from warrantywatch.scheduler import family_limits, loop
from warrantywatch.scheduler.recompute import compute
from warrantywatch.scheduler.sharing import Share, keeper
from warrantywatch.settings import Settings
from warrantywatch.store import schedule, schedulers
from warrantywatch.store.schedule import Due


class Replicas:
    def __init__(self, services, monkeypatch):
        self.services, self.computed, self.held = services, [], {}
        replicas = self

        class Worker:
            def __init__(self, *_):
                self.replica = replicas.starting

            async def start(self):
                pass

            stop = start

            async def compute(self, product, now):
                replicas.computed.append((self.replica, product))
                if product in replicas.held:
                    await replicas.held[product].wait()
                return await asyncio.to_thread(compute, services.database, product, now)

        monkeypatch.setattr(loop, "Worker", Worker)
        monkeypatch.setattr(loop, "_POLL_SECONDS", 0.02)

    @contextlib.asynccontextmanager
    async def running(self, name=""):
        self.starting, services, stop = name, self.services, asyncio.Event()
        settings = services.settings.model_copy(
            update={"recompute_debounce_seconds": 0, "lease_seconds": 600}
        )
        scheduler = loop.Scheduler(settings, services.database, services.clock, CollectorRegistry(), Health())
        task = asyncio.create_task(scheduler.run(stop))
        try:
            yield scheduler
        finally:
            stop.set()
            await task

    def pending(self):
        with self.services.database.read() as connection:
            return {state.product for state in schedule.states(connection) if state.pending}


async def until(condition):
    async with asyncio.timeout(60):
        while not condition():
            await asyncio.sleep(0.02)


def test_a_large_product_does_not_hold_up_the_others(services, monkeypatch):
    monkeypatch.setattr(loop, "_LARGE", 3)
    replicas = Replicas(services, monkeypatch)
    write(services, [claim(str(number), product="large") for number in range(3)])

    async def run():
        replicas.held["large"] = asyncio.Event()
        async with replicas.running():
            await until(lambda: replicas.computed)
            write(services, [claim("own", product="small")])
            await until(lambda: replicas.pending() == {"large"})
            replicas.held["large"].set()
            await until(lambda: not replicas.pending())

    asyncio.run(run())
    assert [product for _, product in replicas.computed] == ["large", "small"]


def test_replicas_keep_to_their_own_products_and_take_over_from_one_that_ends(
    postgres_url, clock, monkeypatch
):
    services, names = build_services(Settings(database_url=postgres_url), clock), list("abcdef")
    replicas = Replicas(services, monkeypatch)
    monkeypatch.setattr(loop, "_SIGNS_OF_LIFE", 100)

    async def one_round(number):
        replicas.computed.clear()
        write(services, [claim(f"{name}{number}", product=name) for name in names])
        await until(lambda: not replicas.pending())
        return {product: replica for replica, product in replicas.computed}

    async def run():
        async with replicas.running("first") as first:
            async with replicas.running("second") as second:
                await until(lambda: len(first._share._replicas) == len(second._share._replicas) == 2)
                owners = {first._owner: "first", second._owner: "second"}
                kept = {name: owners[keeper(name, list(owners))] for name in names}
                assert await one_round(1) == kept
            assert await one_round(2) == dict.fromkeys(names, "first")

            until_then = clock().replace(hour=13)
            services.database.transact(lambda c: schedulers.report(c, "dying", clock(), until_then))
            await until(lambda: "dying" in first._share._replicas)
            clock.advance(hours=1)
            await until(lambda: "dying" not in first._share._replicas)

    asyncio.run(run())
    services.database.close()


def test_products_are_shared_evenly_and_only_a_leavers_change_hands():
    names = [f"product-{number}" for number in range(900)]
    before = {name: keeper(name, "abc") for name in names}
    assert min(Counter(before.values()).values()) > 250
    assert all(keeper(name, "ab") == owner for name, owner in before.items() if owner != "c")


def test_a_product_that_its_keeper_neglects_is_taken():
    share, name = Share("me", 30), next(name for name in "abcdefgh" if keeper(name, ["me", "you"]) == "you")
    share.among(["you"])
    waiting, served = [Due(name, 5, True, stored_version=1)], [Due(name, 9, True, stored_version=5)]
    assert share.split(waiting, 0) == share.split(waiting, 29) == ([], [])
    assert share.split(waiting, 30) == ([], waiting)
    assert share.split(served, 31) == ([], [])


def test_the_families_limits_are_checked_after_the_last_recompute_of_a_round(services, client, monkeypatch):
    limits = [{"name": "few", "measure": "claims", "window": "cumulative", "max": 2}]
    assert client.put("/v1/company", json={"limits": limits}).is_success
    write(services, [claim(name, product=name) for name in "abc"])
    replicas, rested = Replicas(services, monkeypatch), []
    monkeypatch.setattr(family_limits.PacedFamilyCheck, "is_rested", property(lambda _: bool(rested)))

    def firing():
        return [alert["rule"] for alert in client.get("/v1/alerts?kind=limit").json()["alerts"]]

    async def run():
        async with replicas.running():
            await until(lambda: not replicas.pending())
            assert firing() == []
            rested.append(True)
            await until(lambda: firing() == ["few"])

    asyncio.run(run())

import threading
from datetime import timedelta

import pytest
from sqlalchemy import text

from harness.routes import ok
from harness.support import claim, recompute, sale, write
from tests.monitor.cache_rig import PRODUCTS, Mischief, plain
from warrantywatch.app import build_services
from warrantywatch.domain.errors import NotFoundError
from warrantywatch.domain.holding import Holding
from warrantywatch.monitor.analyst import load_analysis
from warrantywatch.monitor.cache import cache_of
from warrantywatch.scheduler.recompute import compute
from warrantywatch.settings import Settings
from warrantywatch.store import arrivals, products, sale_links, visible
from warrantywatch.store.database import Database
from warrantywatch.store.kept_records import KeptRecords


@pytest.fixture
def loads(monkeypatch):
    """The products that were read whole."""
    seen, load = [], KeptRecords.load

    def noted(connection, product, attributes=()):
        seen.append(product)
        return load(connection, product, attributes)

    monkeypatch.setattr(KeptRecords, "load", noted)
    return seen


def cold_facts(services, product="boiler", *asked):
    with services.database.read() as connection:
        return load_analysis(connection, products.get(connection, product), services.clock(), *asked).facts


def claim_count(services, product="boiler"):
    return len(services.analyst.analyse(product).facts.claims)


def run_mischief(services, client, clock, url, seed, steps, computes):
    mischief, other = Mischief(services, client, clock, seed), Database(url)
    for product in PRODUCTS:
        mischief.define(product)
    mischief.events(30)
    for step in range(1, steps + 1):
        for _ in range(mischief.random.choice([1, 1, 4])):
            mischief.any()
        if mischief.random.random() < 0.03:
            cache_of(services.database).clear()  # A restart.
        product = mischief.random.choice([*PRODUCTS, "boiler"])
        asked = mischief.random.choice([(), (), (clock().date() - timedelta(30),), (None, ["line"])])
        warm = services.analyst.analyse(product, *asked).facts
        assert plain(warm) == plain(cold_facts(services, product, *asked)), (seed, step)
        if step % (steps // computes) == 0:
            cache_of(other).clear()
            assert compute(services.database, "boiler", clock()) == compute(other, "boiler", clock()), (
                seed,
                step,
            )
    other.close()


def test_warm_equals_cold_after_any_mix_of_changes(any_services, any_client, clock, database_url, loads):
    steps, computes = 50, 2
    run_mischief(
        any_services, any_client, clock, database_url, int(any_services.database.is_sqlite), steps, computes
    )
    assert len(loads) - steps - computes < steps / 2  # Most of the warm answers did catch up.


def test_ordinary_changes_are_read_on_their_own(any_services, any_client, clock, loads):
    write(any_services, [sale("S", serial="A"), claim("1", serial="A")])
    recompute(any_services)
    write(any_services, [claim("2"), claim("1", revision=2, cost=5), sale("T"), sale("bad", "no date")])
    ok(any_client.put("/v1/products/boiler/claims/2/classification", json={"cause": "wear"}))
    assert any_client.put("/v1/products/boiler", json={"warranty": {"months": 6}}).is_success
    write(any_services, [{"type": "sale", "id": "S", "voided": True}, claim("3", product="pump")])
    clock.advance(days=1)
    facts = any_services.analyst.analyse("boiler").facts
    assert loads == ["boiler"]
    assert (facts.claims.cause.names, facts.units.count.sum(), facts.claims.micros.sum()) == (
        ("wear",),
        1,
        5e6,
    )


def test_a_serial_is_found_in_another_case_whatever_spellings_are_kept(services):
    write(
        services,
        [sale("S", serial="A5"), claim("1", serial="a5"), claim("2", serial="A5"), claim("3", serial="b")],
    )
    claim_count(services)
    write(services, [claim("3", serial="B")])
    serial = services.analyst.analyse("boiler").facts.claims.serial
    assert [int(serial.among([name]).sum()) for name in ("a5", "A5", "b", "c")] == [2, 2, 1, 0]


def test_few_and_many_strays_find_the_same_spellings(any_services, monkeypatch):
    sold = ["00aB-1c", "Xy9", "xY9", "000", "0é7", "K", "0-0", "Q1"]
    write(any_services, [sale(serial, serial=serial) for serial in sold])
    strays = ["AB-1C", "0ab-1c", "XY9", "0", "é7", "É7", "k", "-0", "Q", "AB-1CD"]
    expected = {"AB-1C": "00aB-1c", "0ab-1c": "00aB-1c", "0": "000", "é7": "0é7", "k": "K", "-0": "0-0"}
    for few in (1000, 0):
        monkeypatch.setattr(sale_links, "_FEW_STRAYS", few)
        with any_services.database.read() as connection:
            assert sale_links.other_spellings(connection, "boiler", strays) == expected


def test_a_writer_that_does_not_say_what_it_changed_causes_a_reload(any_services):
    write(any_services, [claim("1"), claim("2")])
    assert claim_count(any_services) == 2
    with any_services.database.write() as connection:
        connection.execute(text("DELETE FROM claims WHERE id = '1'"))
        connection.execute(text("UPDATE products SET data_version = data_version + 1"))
    write(any_services, [claim("3")])
    assert claim_count(any_services) == 2


def test_a_database_that_was_put_back_is_told_from_its_earlier_self(services):
    write(services, [claim("1")])
    with services.database.read() as connection:
        version, stamp = products.get(connection, "boiler").mark
    write(services, [claim("lost")])
    assert claim_count(services) == 2
    with services.database.write() as connection:
        connection.execute(text("DELETE FROM claims WHERE id = 'lost'"))
        connection.execute(text(f"DELETE FROM record_changes WHERE data_version > {version}"))
        connection.execute(text(f"UPDATE products SET data_version = {version}, data_stamp = {stamp}"))
    write(services, [sale("1")])
    write(services, [sale("2")])
    assert claim_count(services) == 1


def test_writers_that_commit_out_of_their_order_of_starting_are_all_seen(
    postgres_url, clock, loads, monkeypatch
):
    """The slow one moves a claim away, and so locks the product only as it raises the version."""
    services = build_services(Settings(database_url=postgres_url), clock)
    write(services, [claim("moving"), claim("other", product="pump")])
    assert claim_count(services) == 1
    written, may_commit, note_events = threading.Event(), threading.Event(), products.note_events

    def held_up(*given):
        if threading.current_thread() is slow:
            written.set()
            assert may_commit.wait(20)
        note_events(*given)

    monkeypatch.setattr(products, "note_events", held_up)
    slow = threading.Thread(target=write, args=(services, [claim("moving", product="pump")]))
    slow.start()
    assert written.wait(20)
    write(services, [claim("quick")])
    assert claim_count(services) == 2
    may_commit.set()
    slow.join()
    assert claim_count(services) == 1

    def keep_writing(name):
        for number in range(12):
            events = [
                claim(f"{name}{number}"),
                claim(f"shared{number % 3}", product=PRODUCTS[number % 2], cost=number),
            ]
            write(services, [*events, sale(f"sale{number % 4}", quantity=number + 1, batch=name)])

    writers = [threading.Thread(target=keep_writing, args=(name,)) for name in "abc"]
    for writer in writers:
        writer.start()
    while any(writer.is_alive() for writer in writers):
        claim_count(services)
    warm = services.analyst.analyse("boiler").facts
    assert loads == ["boiler"]
    assert plain(warm) == plain(cold_facts(services))
    services.database.close()


def test_the_budget_holds_and_the_product_longest_unused_goes_first(services, loads):
    write(services, [claim(f"{name}{n}", product=name) for name in "abc" for n in range(3)])
    cache = cache_of(services.database)
    claim_count(services, "a")
    cache.budget = int(2.5 * cache.nbytes)
    for name in "bacab":
        assert claim_count(services, name) == 3
        assert 0 < cache.nbytes <= cache.budget
    assert loads == list("abcb")
    cache.budget = 0
    assert (claim_count(services, "c"), cache.nbytes) == (3, 0)


def test_the_setting_gives_the_budget(sqlite_url, services):
    other = build_services(Settings(database_url=sqlite_url, cache_size="64MiB"))
    other.database.close()
    assert cache_of(other.database).budget == 64 * 2**20


def test_an_erased_value_is_in_no_cache_and_no_log(services, client, sqlite_url, clock):
    replica = build_services(Settings(database_url=sqlite_url), clock)
    write(services, [sale("1", serial="SN-40417"), claim("1", serial="SN-40417"), claim("2", product="pump")])
    for each in (services, replica):
        claim_count(each)
    write(services, [sale("1", serial="other"), claim("1", serial="other")])
    ok(client.post("/v1/erasures", json={"serial": "SN-40417"}))
    claim_count(replica, "pump")
    assert cache_of(services.database).peek("boiler") is cache_of(replica.database).peek("boiler") is None
    with services.database.read() as connection:
        assert not connection.scalar(text("SELECT count(*) FROM record_changes"))
    replica.database.close()


def test_a_held_key_gets_nothing_from_the_cache(services):
    write(services, [claim("1"), claim("2", product="pump")])
    assert claim_count(services) == 1
    with (
        visible.within(visible.Sight(Holding.of(["pump"]), frozenset(["pump"]))),
        pytest.raises(NotFoundError),
    ):
        claim_count(services)


def test_the_log_is_emptied_by_the_next_day(services, clock):
    def steps():
        with services.database.read() as connection:
            return connection.scalar(text("SELECT count(*) FROM record_changes"))

    write(services, [sale("1")])
    recompute(services)
    assert steps() == 1
    clock.advance(days=1)
    recompute(services)
    assert steps() == 0


def test_the_kept_claims_tell_a_backfill_as_the_database_does(any_services, clock):
    for number, day in enumerate(["2025-01-06", "2025-02-03", "2026-06-16", "2025-03-03", "2026-06-17"]):
        write(any_services, [claim(str(number), day)])
        clock.advance(hours=1, microseconds=7)
    since, before = clock() - timedelta(hours=4.5), clock().date() - timedelta(90)
    with any_services.database.read() as connection:
        found = KeptRecords.load(connection, "boiler").backfill(since, before)
        assert found == arrivals.backfill(connection, "claim", "boiler", since, before)
    assert found.records == 2

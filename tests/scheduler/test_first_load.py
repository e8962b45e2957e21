from dataclasses import replace

import pytest

from harness.servers.receiver import Receiver
from harness.support import claim, recompute, sale, write
from tests.alerts.rig import Rig, hooks, told
from warrantywatch.domain.findings import Assessment
from warrantywatch.domain.periods import to_date
from warrantywatch.monitor.cache import cache_of
from warrantywatch.scheduler.first_load import load_of
from warrantywatch.simulation.field import simulate_field
from warrantywatch.simulation.scenario import Fault, Scenario, typical_parts
from warrantywatch.store import arrivals, products
from warrantywatch.store.arrivals import backfill

SMALL = Scenario(weeks=60, units_per_week=30, warranty_days=270, parts=typical_parts(5, 0.7))


def thirds(fleet, kind):
    """Oldest first."""
    day = {"sale": "sold_on", "claim": "claimed_on"}[kind]
    events = sorted(
        (event for event in fleet.events() if event["type"] == kind), key=lambda event: event[day]
    )
    return [events[len(events) * third // 3 : len(events) * (third + 1) // 3] for third in range(3)]


@pytest.fixture
def load(client, services):
    def start(scenario, plan=None):
        fleet = simulate_field(scenario, "tidy", seed=1)
        services.clock.set(to_date(fleet.last_day))
        client.put("/v1/products/boiler-24", json=fleet.document(plan, false_alarms_per_year=0.01))
        return thirds(fleet, "sale"), thirds(fleet, "claim")

    return start


def rate_alerts(client, services, *events):
    write(services, [event for piece in events for event in piece])
    recompute(services)
    return client.get("/v1/alerts", params={"kind": "claim_rate"}).json()["alerts"]


@pytest.mark.parametrize(
    ("order", "plan"),
    [
        ("c0 c1 c2 s0 s1 s2", 1.0),
        ("c2 s2 c1 s1 c0 s0", 1.0),
        ("s0 s1 s2 c2 c0 c1", None),
        ("c1 s0 c0 s2 c2 s1", None),
    ],
    ids=["claims first", "newest first", "sales first", "shuffled"],
)
def test_a_healthy_history_in_pieces_raises_no_rate_alert(client, services, load, order, plan):
    pieces = dict(zip("sc", load(SMALL, plan), strict=True))
    for kind, third in order.split():
        assert rate_alerts(client, services, pieces[kind][int(third)]) == []


def test_a_true_fault_alerts_once_the_sales_are_in(client, services, load):
    sales, claims = load(replace(SMALL, faults=[Fault(5, 48, part="seal")]))
    assert rate_alerts(client, services, *claims, sales[2]) == []
    assert [alert["scope"] for alert in rate_alerts(client, services, *sales)] == [{"part": "seal"}]


def test_sales_that_never_come_delay_an_alert_by_three_days(client, services, load):
    _, claims = load(replace(SMALL, faults=[Fault(5, 48, part="seal")]))
    assert rate_alerts(client, services, *claims) == []
    services.clock.advance(days=3)
    assert {"part": "seal"} in [alert["scope"] for alert in rate_alerts(client, services)]


def test_only_the_alerts_that_outlast_a_load_are_announced(client, services, load):
    """One part's past comes last, so for a while its present looks like a rise."""
    sales, claims = load(replace(SMALL, faults=[Fault(5, 48, part="seal")]))
    past = claims[0] + claims[1]
    late = [claim for index, claim in enumerate(past) if claim["part"] == "pump" and index % 8]
    rig = Rig(services)
    with Receiver() as receiver:
        rig.deliver(**hooks(receiver.url))
        write(services, [*sales[0], *sales[1], *sales[2], *claims[2]])
        for piece, parts in (([c for c in past if c not in late], {"seal", "pump"}), (late, {"seal"})):
            services.clock.advance(minutes=20)
            alerts = rate_alerts(client, services, piece)
            assert {alert["scope"].get("part") for alert in alerts if alert["state"] == "firing"} == parts
            rig.deliver(**hooks(receiver.url))
        assert told(receiver) == []
        services.clock.advance(minutes=90)
        rig.deliver(**hooks(receiver.url))
        assert [request.json["data"]["scope"] for request in receiver.requests] == [{"part": "seal"}]


def test_a_load_is_seen_on_either_database(any_services):
    sales, claims = (thirds(simulate_field(SMALL, "tidy", seed=1), kind) for kind in ("sale", "claim"))
    began, before = any_services.clock(), to_date(SMALL.day(SMALL.weeks))
    for piece in claims:
        write(any_services, [*piece, sales[0].pop()])
        any_services.clock.advance(hours=1)
    with any_services.database.read() as connection:
        found, sold = (backfill(connection, kind, "boiler-24", began, before) for kind in ("claim", "sale"))
    assert (found.records, sold.share) == (len(claims[1] + claims[2]), 2 / 3)
    assert (found.last_at - began).total_seconds() == 7200 == 2 * (found.first_at - began).total_seconds()


def test_the_sales_are_gone_through_again_only_when_they_could_make_a_history(services, clock, monkeypatch):
    passes, backfill = [], arrivals.backfill
    monkeypatch.setattr(arrivals, "backfill", lambda *given: passes.append(given[1]) or backfill(*given))

    def awaits_sales(*events):
        write(services, events)
        with cache_of(services.database).shelf("boiler") as shelf, services.database.read() as connection:
            stored = products.get(connection, "boiler")
            facts, kept = (
                shelf.analysis(connection, stored, clock()).facts,
                shelf.kept_records(connection, stored),
            )
            return load_of(
                connection, "boiler", facts, Assessment([], frozenset()), clock(), kept
            ).awaits_sales

    assert not awaits_sales(claim("1", "2026-06-16", serial="stray"))
    assert not awaits_sales(*(sale(f"few{number}") for number in range(19)))
    assert passes == ["sale"]
    assert awaits_sales(sale("twentieth"))
    assert awaits_sales(claim("2", "2026-06-16", serial="stray"))
    assert passes == ["sale"] * 2
    clock.advance(days=4)
    assert not awaits_sales()

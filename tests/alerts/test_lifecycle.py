import math
from datetime import date, timedelta

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.alerts.rig import Rig, breach, hooks, surge, told
from warrantywatch.alerts import actions
from warrantywatch.alerts.documents import Notification
from warrantywatch.alerts.lifecycle import announce_deferred, reconcile
from warrantywatch.domain.findings import Assessment, EvidencePoint
from warrantywatch.store import alerts, outbox


def test_an_alert_fires_once_is_refreshed_and_resolves(any_rig, receiver, clock):
    any_rig.deliver(**hooks(receiver.url))
    (first,) = any_rig.find(breach(observed=10))
    clock.advance(days=3)
    (refreshed,) = any_rig.find(breach(observed=12, summary="Worse."))
    (ended,) = any_rig.find()
    any_rig.deliver(**hooks(receiver.url))

    assert first.id == refreshed.id == ended.id
    assert (refreshed.observed, refreshed.summary, refreshed.fired_at) == (12, "Worse.", first.fired_at)
    assert (ended.state, ended.resolved_at) == ("resolved", clock.now)
    assert told(receiver) == ["firing", "resolved"]


def test_limits_on_one_scope_are_separate_alerts(rig):
    rig.find(breach("a"))
    assert {(alert.rule, alert.state) for alert in rig.find(breach("b"))} == {
        ("a", "resolved"),
        ("b", "firing"),
    }


@pytest.mark.parametrize(
    "restated", [surge(episode="W09"), surge(episode="W09", rule="another"), surge("valve", episode="W07")]
)
def test_a_restatement_that_shifts_the_key_or_the_scope_keeps_the_alert(rig, restated):
    (before,) = rig.find(surge(episode="W07"))
    (after,) = rig.find(restated)
    assert (after.id, after.state, after.scope) == (before.id, "firing", restated.scope)


def test_an_equal_key_outranks_an_equal_scope(rig):
    (before,) = rig.find(surge(episode="W07"))
    after = {
        alert.scope["part"]: alert for alert in rig.find(surge(episode="W09"), surge("valve", episode="W07"))
    }
    assert after["valve"].id == before.id != after["pump"].id


def test_a_held_kind_stays_open_and_others_do_not(rig):
    rig.find(breach(), surge())
    states = {alert.kind: alert.state for alert in rig.find(hold=["claim_rate"])}
    assert states == {"claim_rate": "firing", "limit": "resolved"}


def test_a_breach_after_a_quiet_day_is_a_new_alert(rig, clock):
    rig.find(breach())
    rig.find()
    clock.advance(hours=25)
    assert [alert.state for alert in rig.find(breach())] == ["firing", "resolved"]


def test_a_flapping_breach_stops_paging_while_its_state_stays_true(rig, receiver, clock):
    rig.deliver(**hooks(receiver.url))
    for _ in range(10):
        assert [alert.state for alert in rig.find(breach())] == ["firing"]
        clock.advance(minutes=5)
        assert [alert.state for alert in rig.find()] == ["resolved"]
        clock.advance(minutes=5)
        rig.deliver(**hooks(receiver.url))
    assert told(receiver) == ["firing", "resolved", "firing", "resolved", "firing"]

    clock.advance(hours=16)  # The longest quiet time, from docs/alerts.md.
    rig.deliver(**hooks(receiver.url))
    assert told(receiver)[5:] == ["resolved"]


def test_an_acknowledgement_outlives_only_a_pause_that_nobody_was_told_of(rig):
    (alert,) = rig.find(breach())
    seen = []
    for _ in range(3):
        rig.act(actions.acknowledge, alert.id, "on-call", "")
        rig.find()
        seen += [(again.state, again.acknowledged_by) for again in rig.find(breach())]
    assert seen == [("firing", None), ("firing", None), ("acknowledged", "on-call")]


def test_an_evaluation_from_before_an_acceptance_does_not_fire_again(rig, clock):
    stale = surge(since=date(2026, 5, 4))
    (alert,) = rig.find(stale)
    rig.act(actions.accept, alert.id, "analyst", "")
    assert [alert.state for alert in rig.find(stale)] == ["resolved"]

    clock.advance(hours=1)
    again, accepted = rig.find(stale)
    assert (again.state, accepted.id, accepted.accepted_on) == ("firing", alert.id, clock.now.date())


def test_figures_that_are_not_finite_become_null(any_rig):
    point = EvidencePoint(start=date(2026, 5, 4), observed=math.nan, expected=1)
    (alert,) = any_rig.find(surge(observed=math.inf, excess_cost=math.nan, evidence=[point]))
    assert (alert.observed, alert.excess_cost) == (None, None)


def test_products_do_not_touch_each_others_alerts(services, rig):
    rig.find(breach(), breach("b"))
    Rig(services, "dryer").find(surge())
    with services.database.read() as connection:
        assert alerts.firing_counts(connection) == {("boiler", "limit"): 2, ("dryer", "claim_rate"): 1}


STEPS = st.tuples(
    st.sets(st.sampled_from("ab")),
    st.sampled_from([0, 1, 90, 2000]),
    st.sampled_from([None, None, "acknowledge", "silence"]),
)


@settings(max_examples=40)
@given(st.lists(STEPS, max_size=12))
def test_open_alerts_equal_the_findings_and_destinations_end_up_knowing_it(rig, clock, steps):
    now = clock.now
    with rig.services.database.write(commit=False) as connection:
        outbox.register(connection, "somewhere", now)
        for rules, minutes, action in steps:
            now += timedelta(minutes=minutes)
            announce_deferred(connection, now)
            reconcile(connection, "boiler", Assessment([breach(rule) for rule in sorted(rules)]), now)
            open_now, _ = alerts.search(connection, state="open")
            assert sorted(alert.finding.rule for alert in open_now) == sorted(rules)
            if action == "silence":
                actions.silence(connection, actions.NewSilence(rule="a", hours=3), "on-call", now)
            elif action and open_now:
                actions.acknowledge(connection, open_now[0].id, "on-call", "", now)
        now += timedelta(days=1)
        announce_deferred(connection, now)

        known, change_ids = {}, []
        while (turn := outbox.take_turn(connection, "somewhere", now, now, now)).body:
            message = Notification.model_validate_json(turn.body)
            assert message.state != known.get(message.id, "resolved")
            known[message.id] = message.state
            change_ids.append(message.change_id)
            outbox.succeed(connection, turn, now)
        assert len(set(change_ids)) == len(change_ids)
        assert all(known.get(alert.id, "resolved") == alert.state for alert in alerts.search(connection)[0])

"""Each truth is the simulated claims' own future."""

from dataclasses import replace
from datetime import date

import numpy as np
import pytest

from warrantywatch.analytics.arrays import UNKNOWN
from warrantywatch.analytics.facts import Claims
from warrantywatch.analytics.record.nowcast import Nowcaster
from warrantywatch.analytics.record.nowcast_notes import delay_notes
from warrantywatch.analytics.record.nowcast_shortfall import with_shortfall
from warrantywatch.domain.periods import first_day, period_of, to_day
from warrantywatch.simulation.field import simulate_field
from warrantywatch.simulation.scenario import Scenario

START, END = to_day(date(2021, 1, 4)), to_day(date(2024, 3, 1))
DAYS = np.arange(START, END + 60)
PER_DAY = 40


def waits(seed=0, mean=9.0, per_day=PER_DAY):
    random = np.random.default_rng(seed)
    claimed = np.repeat(DAYS, random.poisson(per_day, len(DAYS)))
    return random, claimed, np.rint(random.gamma(1.5, mean / 1.5, len(claimed))).astype(int)


def claims_of(claimed, reported, **columns):
    return Claims.of(claimed, np.full(len(claimed), UNKNOWN), reported=reported, **columns)


def month_end(days):
    return first_day(period_of(days, "month") + 1, "month") - 1


def working_day(days, roll="forward"):
    return np.busday_offset(days.astype("datetime64[D]"), 0, roll).astype(int)


def missing(nowcast):
    return PER_DAY * (1 - nowcast.share(DAYS[nowcast.day >= DAYS])).sum()


def unreported(claimed, reported, day):
    return ((claimed <= day) & (reported > day)).sum()


SUBMISSIONS = {
    "last day": lambda claimed, ready: month_end(ready),
    "last working day": lambda claimed, ready: np.maximum(working_day(month_end(ready), "backward"), ready),
    "the claim's own month": lambda claimed, ready: month_end(claimed),
    "the fifth": lambda claimed, ready: month_end(ready - 5) + 5,
    "the quarter's end": lambda claimed, ready: (
        first_day(period_of(ready, "month") // 3 * 3 + 3, "month") - 1
    ),
    "last three days": lambda claimed, ready: month_end(ready + claimed % 3) - claimed % 3,
}


@pytest.mark.parametrize("habit", SUBMISSIONS)
def test_it_follows_the_month_and_the_week(habit):
    random, claimed, wait = waits()
    held = random.random(len(claimed)) < 0.7
    reported = np.where(held, SUBMISSIONS[habit](claimed, claimed + wait), working_day(claimed + wait))
    nowcaster = Nowcaster(claims_of(claimed, reported))
    for day in range(END - 40, END + 10, 7):
        nowcast = nowcaster.on(day)
        assert missing(nowcast) == pytest.approx(unreported(claimed, reported, day), rel=0.15, abs=40)
        assert not len(nowcast.bulk_days)
    assert nowcast.delay.mean == pytest.approx((reported - claimed).mean(), rel=0.08)


@pytest.mark.parametrize(("factor", "weeks"), [(3, 8), (3, 20), (3, 60), (1 / 3, 10)])
def test_it_follows_a_delay_that_changed(factor, weeks):
    _, claimed, wait = waits(1)
    reported = claimed + np.rint(wait * np.where(claimed > END - 7 * weeks, factor, 1)).astype(int)
    nowcast = Nowcaster(claims_of(claimed, reported)).on(END)
    assert missing(nowcast) == pytest.approx(unreported(claimed, reported, END), rel=0.25)
    assert END - nowcast.changed_on == pytest.approx(7 * weeks, rel=0.3)


def test_a_steady_delay_shows_no_habit():
    for seed in range(5):
        _, claimed, wait = waits(seed, per_day=5)
        nowcaster = Nowcaster(claims_of(claimed, claimed + wait))
        for nowcast in map(nowcaster.on, range(START + 20, END, 90)):
            assert (nowcast.changed_on, nowcast.submissions, nowcast.bulk_claims) == (UNKNOWN, (), 0)


@pytest.mark.parametrize("since", [1, 10, 90])
@pytest.mark.parametrize("share", [1.0, 0.05], ids=["migration", "one dealer"])
def test_a_bulk_date_teaches_no_delay(share, since):
    random, claimed, wait = waits(2)
    moved = random.random(len(claimed)) < share
    reported = np.where(moved, np.maximum(claimed + wait, END - since), claimed + wait)
    nowcast = Nowcaster(claims_of(claimed, reported)).on(END)
    assert nowcast.bulk_days.tolist() == [END - since]
    assert missing(nowcast) == pytest.approx(unreported(claimed, reported, END), rel=0.35)


def test_delays_of_years_count():
    random, claimed, wait = waits(3)
    reported = claimed + np.where(
        random.random(len(claimed)) < 0.1, random.integers(740, 900, len(wait)), wait
    )
    nowcast = Nowcaster(claims_of(claimed, reported)).on(END)
    assert missing(nowcast) == pytest.approx(unreported(claimed, reported, END), rel=0.1)


def test_arrival_days_stand_in_for_report_dates():
    _, claimed, wait = waits(4)
    arrived = np.maximum(claimed + wait, END - 100)
    claims = claims_of(claimed, claimed, arrived=arrived).take(arrived <= END)
    nowcast = Nowcaster(claims).on(END)
    assert nowcast.by_arrival
    assert missing(nowcast) == pytest.approx(unreported(claimed, arrived, END), rel=0.15)
    # Looking back, the claims that arrived since are at hand.
    assert missing(Nowcaster(claims).on(END - 60)) < 5
    loaded = Nowcaster(replace(claims, arrived=END - claims.claimed % 3)).on(END)
    assert not loaded.dated


@pytest.mark.parametrize(("lag", "named"), [(0, False), (1, False), (10, True)])
def test_a_prompt_feed_needs_no_report_dates(lag, named):
    claimed = waits(4)[1]
    claims = claims_of(claimed, claimed, arrived=claimed + lag).take(claimed + lag <= END)
    checks = [note.check for note in delay_notes(Nowcaster(claims).on(END), claims)]
    assert checks == ["no_report_dates"] * named


def test_a_month_end_that_a_closure_put_off_is_no_change_of_delay():
    claims = simulate_field(Scenario(weeks=208), "seasonal", 7).facts().claims
    nowcaster = Nowcaster(claims)
    for day in (date(2025, 1, 29), date(2025, 2, 11)):
        assert nowcaster.on(to_day(day)).flow.mean < 20


def shortfall(claimed, known, claims):
    nowcast, days = Nowcaster(claims).on(END), DAYS[DAYS <= END]
    daily = np.bincount(claimed[known <= END] - START, minlength=len(days)).astype(float)
    return with_shortfall(nowcast, daily, nowcast.share(days))


@pytest.mark.parametrize("weeks", [0, 2, 6])
def test_a_backlog_is_unreported_while_it_lasts(weeks):
    random, claimed, wait = waits(5)
    held = (claimed + wait > END - 7 * weeks) & (random.random(len(claimed)) < 0.8)
    reported = np.where(held, np.maximum(claimed + wait, END + 1), claimed + wait)
    nowcast = shortfall(claimed, reported, claims_of(claimed, reported))
    assert missing(nowcast) == pytest.approx(unreported(claimed, reported, END), rel=0.15)
    assert nowcast.held.any() == bool(weeks)


def test_a_cleared_backlog_is_not_expected_again():
    random, claimed, wait = waits(6)
    ready = claimed + wait
    held = (ready > END - 56) & (ready < END - 14) & (random.random(len(claimed)) < 0.8)
    reported = np.where(held, END - 14 + random.integers(5, size=len(ready)), ready)
    nowcast = shortfall(claimed, reported, claims_of(claimed, reported))
    assert missing(nowcast) == pytest.approx(unreported(claimed, reported, END), rel=0.2)


def test_with_no_dates_at_all_the_newest_weeks_tell():
    _, claimed, wait = waits(7, mean=20)
    arrived = claimed + wait
    nowcast = shortfall(claimed, arrived, claims_of(claimed, claimed).take(arrived <= END))
    assert missing(nowcast) == pytest.approx(unreported(claimed, arrived, END), rel=0.25)


def test_a_claim_arrived_when_its_first_version_did(any_client, any_services, clock):
    claim = {"type": "claim", "product": "boiler", "claimed_on": "2024-01-02"}
    first = to_day(clock().date())
    events = [claim | {"id": "undated", "revision": 1}, claim | {"id": "dated", "reported_on": "2024-01-05"}]
    any_client.post("/v1/events", json=events).raise_for_status()
    clock.advance(days=3)
    any_client.post(
        "/v1/events", json=[claim | {"id": "undated", "revision": 2, "cost": 5}]
    ).raise_for_status()
    assert any_services.analyst.analyse("boiler").facts.claims.arrived.tolist() == [first, UNKNOWN]

"""The reserve on simulated fleets with habits. benchmarks/field_reserve.py holds the tight test."""

from dataclasses import replace
from datetime import date

import numpy as np
import pytest

from harness.scoring.field_reserve import (
    analysis_on,
    checks_found,
    excess_stories,
    excess_taken_up,
    score_reserve,
)
from tests.analytics.learned.fleets import MONDAY, analyse, by_hand
from warrantywatch.analytics.arrays import NEVER, Labels
from warrantywatch.domain.money import MICROS
from warrantywatch.domain.periods import to_day
from warrantywatch.monitor.forecast import forecast
from warrantywatch.simulation.field import simulate_field
from warrantywatch.simulation.fleet import Fault, Scenario, simulate
from warrantywatch.simulation.habits import Habits
from warrantywatch.simulation.showcase import bad_batch_scenario

SCENARIO = Scenario(weeks=170)


@pytest.mark.parametrize(
    "habits",
    ["ordinary", "seasonal", "open-claims", "no-reported-on", "unregistered", "recall", "renumbered"],
)
def test_the_reserve_is_near_the_truth(habits):
    fleets = [simulate_field(SCENARIO, habits, seed) for seed in range(70, 74)]
    scores = [score_reserve(fleet, analysis_on(fleet)) for fleet in fleets]
    # The 5% that is allowed, and two standard errors of four fleets.
    assert abs(np.mean([score.error for score in scores])) < (
        0.11 if habits in ("ordinary", "seasonal") else 0.08
    )
    assert sum(score.holds for score in scores) >= 3


@pytest.mark.parametrize(
    ("habits", "check"),
    [
        ("open-claims", "unsettled"),
        ("no-reported-on", "no_report_dates"),
        ("unregistered", "unregistered_units"),
    ],
)
def test_what_was_assumed_is_told(habits, check):
    assert check in checks_found(analysis_on(simulate_field(SCENARIO, habits, 70)))


def test_a_backlog_is_no_improvement():
    fleet = simulate_field(SCENARIO, "backlog", 70)
    analysis = analysis_on(fleet, fleet.habits.backlog.stop - 1)
    owed = fleet.owed(analysis.facts.as_of)
    assert forecast(analysis).unreported.claims == pytest.approx(owed.unreported_claims, rel=0.25)
    assert checks_found(analysis) & {"backlog", "trickle", "gap"}


def test_inflation_is_learned_through_very_dear_claims():
    fleet = simulate_field(SCENARIO, "inflation+dear-claims", 70)
    answer = forecast(analysis_on(fleet))
    assert answer.rests_on.inflation == pytest.approx(fleet.habits.inflation, abs=0.02)  # Three errors.
    flat = forecast(analysis_on(fleet, reserving={"inflation": 0}))
    assert flat.rests_on.inflation == 0
    assert 1.01 < answer.reserve.cost / flat.reserve.cost < 1 + fleet.habits.inflation


def test_the_parts_add_up_and_a_campaign_stands_apart():
    fleet = simulate_field(SCENARIO, "open-claims+recall", 70)
    day = fleet.habits.recall.start + len(fleet.habits.recall) * 2 // 3
    answer, owed = forecast(analysis_on(fleet, day)), fleet.owed(day)
    parts, (recall,) = answer.reserve_parts, answer.campaigns
    assert parts.unsettled + parts.unreported + parts.future == pytest.approx(answer.reserve.cost)
    assert sum(row.reserve_cost for row in answer.by_part) == pytest.approx(answer.reserve.cost)
    assert parts.unsettled == pytest.approx(owed.open_cost, rel=0.15)
    assert parts.with_campaigns == pytest.approx(answer.reserve.cost + recall.cost)
    assert recall.cost_low <= owed.recall_cost <= recall.cost_high
    assert recall.cost == pytest.approx(owed.recall_cost, rel=0.5)
    over = forecast(analysis_on(fleet, fleet.habits.recall.stop + 200)).campaigns[0]
    assert over.cost < 0.01 * over.booked_cost


@pytest.mark.parametrize(
    ("status", "booked", "unsettled"),
    [("open", 0, 40 * 75), ("open", 100, -40 * 25), ("open", 10, 40 * 65), (None, 0, 40 * 75)],
    ids=["no cost", "an estimate", "a fee", "no status"],
)
def test_open_claims_worked_by_hand(status, booked, unsettled):
    """Every settled claim cost 100, and one in four was rejected. The last 40 are open."""
    days = np.arange(1, 1041) // 2
    is_open = np.arange(1040) >= 1000
    rejected = (np.arange(1040) % 4 == 0) & ~is_open
    analysis = by_hand(
        {"warranty": {"days": 700}},
        520,
        [(0, 10_000)],
        [(day, 0) for day in days],
        quantity=(~rejected).astype(np.int64),
        rejected=rejected,
        micros=np.where(is_open, booked, 100 * ~rejected) * MICROS,
        status=Labels.of(status if one else "approved" for one in is_open),
    )
    answer = forecast(analysis)
    assert answer.reserve_parts.unsettled == pytest.approx(unsettled, rel=0.02)
    assert answer.by_part[0].cost_per_claim == pytest.approx(100, rel=0.01)


def test_a_given_delay_replaces_the_learned_one():
    claims = [(day, 0) for day in range(200) for _ in range(3)]
    definition = {"warranty": {"days": 365}, "reserving": {"delay_days": 5}}
    assert forecast(by_hand(definition, 199, [(0, 10**4)], claims)).unreported.claims == pytest.approx(
        15, rel=0.25
    )


def test_claims_with_no_sales_have_unreported_ones_and_say_what_is_missing():
    fleet = simulate_field(SCENARIO, "no-sales", 70)
    answer = forecast(analysis_on(fleet))
    assert answer.unreported.claims_low <= fleet.owed().unreported_claims <= answer.unreported.claims_high
    assert answer.reserve == answer.unreported
    assert any("cannot be estimated" in note for note in answer.notes)


def test_the_reserve_takes_up_bad_production_weeks():
    taken, true = np.sum([excess_taken_up("tidy", seed) for seed in range(70, 74)], axis=0)
    assert 0.8 <= taken / true <= 1.2


def test_the_reserve_takes_up_one_part_that_stepped_up():
    fault = Fault(3, start=150, part="board")
    fleet = simulate_field(replace(SCENARIO, faults=[fault]), "tidy", 70)
    bad, good = (forecast(analysis_on(one)) for one in (fleet, fleet.without_faults()))
    assert bad.reserve.cost - good.reserve.cost == pytest.approx(fleet.owed().excess_cost, rel=0.3)
    assert any("board has" in note for note in bad.notes)


@pytest.mark.parametrize("seed", [70, 71], ids=["dear", "cheap and early"])
def test_the_reserve_takes_up_one_part_in_some_batches_at_its_own_price(seed):
    taken, alerted, true, _ = excess_stories("tidy", "part-batch", seed, 36)
    assert taken == pytest.approx(true, rel=0.4)
    assert taken == pytest.approx(alerted, rel=0.5)


def test_a_month_end_that_fell_in_a_closure_is_awaited_and_is_no_finding():
    fleet, day = simulate_field(SCENARIO, "ordinary", 106), to_day(date(2025, 1, 19))
    analysis = analysis_on(fleet, day)
    assert forecast(analysis).reserve.claims == pytest.approx(fleet.owed(day).claims, rel=0.12)
    assert "backlog" not in checks_found(analysis)


@pytest.mark.parametrize("peak_week", [0, 20, 40])
def test_a_young_products_season_is_neither_wear_out_nor_early_failure(peak_week):
    """Each week's 10,000 units have 10 claims a week at any age, times a strong season."""
    week, cohort = np.tril_indices(44)
    count = 10 * (1 + 0.6 * np.cos(2 * np.pi * (week - peak_week) / 52.18)) * np.where(week > cohort, 1, 0.93)
    sales, claims = [(7 * one, 10_000) for one in range(44)], np.column_stack([7 * week + 3, 7 * cohort])
    analysis = by_hand({"warranty": {"days": 728}}, 307, sales, claims, quantity=np.rint(count).astype(int))
    point = next(one for one in forecast(analysis).age_curve if one.age_days > 280)
    assert point.claims_per_unit == pytest.approx(0.001 * point.age_days / 7, rel=0.08)


def test_dear_claims_that_come_late_are_reserved():
    habits, reserved, late = Habits(dear_share=0.03, dear_factor=30, dear_wait_days=100), 0, 0
    for fleet in (simulate_field(SCENARIO, habits, seed) for seed in range(70, 74)):
        claims = fleet.claims
        reserved += forecast(analysis_on(fleet)).unreported.cost
        late += claims.cost[(claims.claimed <= fleet.last_day) & (claims.reported > fleet.last_day)].sum()
    assert reserved == pytest.approx(late, rel=0.25)


@pytest.mark.parametrize("today", [date(2026, 6, 15), date(2026, 12, 24), date(2027, 3, 7)])
def test_the_demo_reserve_holds_its_truth(today):
    scenario, seed = bad_batch_scenario(today)
    fleet, day = simulate(scenario, seed), (today - date(1970, 1, 1)).days
    answer, claims = forecast(analyse(fleet.facts(day))), fleet.claims
    truth = claims.cost[(claims.reported > day) & (claims.sold <= day)].sum()
    assert answer.reserve.cost_low <= truth <= answer.reserve.cost_high
    assert answer.reserve_parts.bad_batches > 0.3 * truth


def test_a_wave_of_retirements_is_expected_to_go_on():
    claims = [(day, 0) for day in range(1, 364) for _ in range(4 if day < 270 else 3)]
    facts = by_hand({"warranty": {"days": 1000}}, 363, [(0, 500)] * 20, claims).facts
    left = np.where(np.arange(20) < 8, MONDAY + 275 + 10 * np.arange(20), NEVER)
    answer = forecast(analyse(replace(facts, units=replace(facts.units, left=left))))
    assert answer.periods[-1].claims < 0.8 * answer.periods[0].claims
    assert any("retired" in note for note in answer.notes)

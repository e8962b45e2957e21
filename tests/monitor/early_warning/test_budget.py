"""Healthy fleets. benchmarks/field_warning.py measures the same over 200 product-years a habit."""

from dataclasses import replace

import pytest

from harness.scoring.field_warning import BUDGET, PRODUCT_KINDS, alerts_of, years_of
from tests.monitor.early_warning.fleets import SMALL, STRICT
from warrantywatch.simulation.field import simulate_field
from warrantywatch.simulation.habits import Habits
from warrantywatch.simulation.scenario import Fault, Scenario, typical_parts


def false_alarms(fleet, **fields):
    return [alert for alert in alerts_of(fleet, **fields) if alert.kind in PRODUCT_KINDS]


def test_fleets_with_all_ordinary_habits_stay_within_the_budget():
    """These 40 product-years may have 20. Twice the measured rate would give more in three runs of four."""
    scenario = Scenario(weeks=209)
    found = [len(false_alarms(simulate_field(scenario, "ordinary", seed))) for seed in range(500, 510)]
    assert sum(found) <= BUDGET * years_of(scenario) * len(found)


def test_the_only_part_is_not_tested_apart_from_its_product():
    fleet = simulate_field(replace(SMALL, faults=[Fault(3, 40)]), "one-part", 1)
    assert [alert.scope for alert in false_alarms(fleet, **STRICT)] == [{}]


@pytest.mark.parametrize(
    "habits",
    [
        Habits(shut_share=1, shut_weeks=(3, 3), dead_on_arrival=0.05),
        Habits(rush=4, rush_days=21, lines_per_visit=2.5),
        Habits(renumbered_on=SMALL.day(45)),
        Habits(model_year_on=SMALL.day(35)),
        Habits(recall=range(SMALL.day(50), SMALL.day(58)), recall_claims=800),
    ],
    ids=["closures", "rush and lines", "renumbered", "model year", "declared recall"],
)
def test_a_strong_habit_is_no_fault(habits):
    """The first part has 44% of the claims."""
    scenario = replace(SMALL, weeks=75, units_per_week=200, parts=typical_parts(5, 0.5, skew=1))
    assert false_alarms(simulate_field(scenario, habits, 1), **STRICT) == []


@pytest.mark.parametrize(("factor", "stands"), [(1, False), (2.5, True)])
def test_first_claims_that_were_cheap_by_chance_leave_no_alert_standing_but_a_true_rise_does(factor, stands):
    scenario = Scenario(weeks=62, faults=[Fault(factor, 12, measure="cost")])
    fleet = simulate_field(replace(scenario, weeks=208), "seasons", 10405)
    alerts = false_alarms(replace(fleet, scenario=scenario))
    (alert,) = (alert for alert in alerts if alert.kind == "claim_cost")
    assert (alert.last_seen == 61) == stands

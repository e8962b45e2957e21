import pytest

from harness.scoring.field_reserve import analysis_on
from warrantywatch.analytics.detection.watcher import Watcher
from warrantywatch.simulation.field import simulate_field
from warrantywatch.simulation.scenario import Scenario


@pytest.mark.parametrize(("habits", "plan"), [("tidy", None), ("dead-on-arrival", 1.0)])
def test_the_claims_expected_of_the_parts_add_up_to_those_of_the_product(habits, plan):
    for seed in range(2):
        fleet = simulate_field(Scenario(weeks=60), habits, seed)
        analysis = analysis_on(fleet, plan=plan)
        watcher = Watcher(analysis.facts, analysis.plan)
        watcher.advance(fleet.last_day)
        points = watcher.operating_points()
        whole = points.pop(None)
        assert sum(point.rate for point in points.values()) == pytest.approx(whole.rate, rel=0.04)

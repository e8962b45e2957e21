"""A replay that goes on from checkpoints finds what a fresh one does, to the last bit."""

from dataclasses import replace

import numpy as np
import pytest

from harness.troubled import OPEN_EPISODES, troubled_fleet
from tests.monitor.early_warning.fleets import SMALL
from warrantywatch.analytics.arrays import UNKNOWN, Labels
from warrantywatch.analytics.detection.checkpoints import Checkpoints
from warrantywatch.analytics.detection.watcher import Watcher
from warrantywatch.analytics.pricing.plan import build_plan
from warrantywatch.domain.findings import AcceptedLevel
from warrantywatch.domain.pacing import Stopped, paced
from warrantywatch.domain.periods import to_date
from warrantywatch.monitor.alarms import describe
from warrantywatch.simulation.field import simulate_field
from warrantywatch.simulation.fleet import Fault, simulate, typical_parts

TODAY = SMALL.day(42) + 3  # A Thursday.
FAULTY = replace(
    SMALL,
    parts=typical_parts(20, 0.6),
    attributes={"plant": ("Brno", "Linz")},
    providers=("north", "south"),
    faults=[Fault(8, 30, part="pump"), Fault(2, 34, measure="cost"), Fault(4, produced=range(24, 27))],
)
WATCH = {"watch": {"attributes": ["plant", "provider"]}}


def outcome(facts, accepted=(), checkpoints=None):
    """The findings, and figures that no rounding hides a difference in."""
    watcher = Watcher(facts, build_plan(facts.definition), accepted, checkpoints)
    findings = [describe(watcher, alarm, facts.as_of) for alarm in watcher.advance(facts.as_of)]
    series = [
        (episode, own.observed.tolist(), own.expected.tolist(), own.z())
        for kind, tracker in watcher.trackers.items()
        for episodes in [watcher.episodes(kind)]
        for episode, own in zip(episodes, tracker.series(episodes, watcher.now), strict=True)
    ]
    return findings, series, watcher.operating_points()


def _row(days, facts, draw, ago):
    """One of the rows whose day is nearest to so many days ago."""
    distance = np.abs(days - (facts.as_of - ago))
    return draw.choice(np.flatnonzero(distance == distance.min()))


def _edited(facts, table, row, **values):
    old, columns = getattr(facts, table), {}
    for name, value in values.items():
        column = getattr(old, name)
        cells = column.tolist()
        cells[row] = value
        columns[name] = Labels.of(cells) if isinstance(column, Labels) else np.array(cells, column.dtype)
    return replace(facts, **{table: replace(old, **columns)})


def late_claim(facts, draw, ago):
    claims = facts.claims
    twin = claims.take(np.array([_row(claims.reported, facts, draw, ago)]))
    return replace(facts, claims=claims.joined(replace(twin, row=claims.row.max(keepdims=True) + 1)))


def void(facts, draw, ago):
    row = _row(facts.claims.reported, facts, draw, ago)
    return replace(facts, claims=facts.claims.take(np.arange(len(facts.claims)) != row))


def _revision(**values):
    return lambda facts, draw, ago: _edited(
        facts, "claims", _row(facts.claims.reported, facts, draw, ago), **values
    )


def _restated_sale(**values):
    return lambda facts, draw, ago: _edited(
        facts, "units", _row(facts.units.sold, facts, draw, ago), **values
    )


def retirement(facts, draw, ago):
    return _edited(facts, "units", _row(facts.units.sold, facts, draw, 100), left=facts.as_of - ago)


def same_unit(facts, draw, ago):
    row, claims = _row(facts.claims.reported, facts, draw, ago), facts.claims
    return _edited(facts, "claims", row, serial=claims.serial.tolist()[row - 9], sold=claims.sold[row - 9])


def lost_reports(facts, draw, ago):
    reported = facts.claims.reported
    kept = (reported > facts.as_of - ago) | (reported < facts.as_of - ago - 20)
    return replace(facts, claims=facts.claims.take(kept))


CHANGES = {
    "late claim": late_claim,
    "void": void,
    "revised cost": _revision(micros=900_000_000),
    "doubtful quantity": _revision(quantity=4711),
    "rejection": _revision(quantity=0, micros=0, rejected=True, status="rejected"),
    "new part": _revision(part="a bolt"),
    "voided sale": _revision(sold=UNKNOWN, matched=False, batch=None),
    "same unit": same_unit,
    "late sale": _restated_sale(count=9.5),
    "new batch": _restated_sale(batch="a trial"),
    "retirement": retirement,
    "lost reports": lost_reports,
}


@pytest.mark.parametrize(("seed", "plan"), [(0, None), (1, 0.8)])
def test_any_run_of_changes_gives_what_a_fresh_replay_does(seed, plan):
    draw, checkpoints = np.random.default_rng(seed), Checkpoints()
    facts = simulate_field(FAULTY, "visit-lines+repeat-repairs", seed).facts(TODAY, plan, **WATCH)
    findings, *_ = outcome(facts, (), checkpoints)
    assert {finding.kind for finding in findings} == {"claim_rate", "claim_cost"}
    resumed = []
    for name in list(CHANGES)[seed::2]:
        facts = CHANGES[name](facts, draw, ago=int(draw.choice([0, 4, 11, 40])))
        assert outcome(facts, (), checkpoints) == outcome(facts), name
        resumed.append(checkpoints.resumed_from)
    assert np.median(resumed) >= 32


def test_new_days_sales_after_their_claims_and_accepted_levels():
    fleet, checkpoints, accepted = simulate_field(FAULTY, "unregistered+open-claims", 2), Checkpoints(), []
    outcome(fleet.facts(TODAY), (), checkpoints)
    for day in (TODAY + 3, TODAY + 12):
        accepted.append(AcceptedLevel("claim_rate", {"part": "pump"}, None, to_date(day - 5)))
        facts = fleet.facts(day)
        assert outcome(facts, accepted, checkpoints) == outcome(facts, accepted)
    for facts in (fleet.facts(day), fleet.facts(day, false_alarms_per_year=6)):
        assert outcome(facts, (), checkpoints) == outcome(facts)


def test_a_new_day_or_week_goes_on_from_the_last_whole_week():
    fleet, checkpoints = simulate(FAULTY, 3), Checkpoints()
    outcome(fleet.facts(TODAY, None), (), checkpoints)
    for days, weeks in ((1, 42), (7, 42), (8, 43)):
        warm = outcome(facts := fleet.facts(TODAY + days, None), (), checkpoints)
        assert checkpoints.resumed_from == weeks
    assert warm == outcome(facts)
    assert 0 < checkpoints.nbytes < 3_000_000


class _StopsAfter:
    def __init__(self, steps):
        self.left = steps

    def give_way(self):
        self.left -= 1
        if self.left < 0:
            raise Stopped


def test_a_replay_that_is_stopped_leaves_checkpoints_that_hold():
    facts, checkpoints = simulate(FAULTY, 4).facts(TODAY, None), Checkpoints()
    with paced(_StopsAfter(38)), pytest.raises(Stopped):
        outcome(facts, (), checkpoints)
    assert outcome(facts, (), checkpoints) == outcome(facts)


def test_the_troubled_product_has_its_episodes_open():
    scenario = replace(SMALL, weeks=60, parts=typical_parts(10, 0.5))
    findings, *_ = outcome(troubled_fleet(scenario).facts(plan=None))
    assert len(findings) >= OPEN_EPISODES

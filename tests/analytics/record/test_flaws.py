"""Each flaw of a record is named, and leaves the reserve and the MTBF near the truth."""

import pytest

from harness.real_records import DRIVE_MTBF, drive_facts, elantra_facts, titan_facts
from harness.scoring.field_reserve import analysis_on, score_reserve
from warrantywatch.analytics.record.nowcast import Nowcaster
from warrantywatch.analytics.record.record import Record
from warrantywatch.domain.periods import to_date
from warrantywatch.domain.targets import ObservationScope
from warrantywatch.monitor.analysis import Analysis
from warrantywatch.monitor.quality import quality_findings
from warrantywatch.reports.reliability.mcf import mcf
from warrantywatch.reports.reliability.spares import spares
from warrantywatch.reports.reliability.summary import reliability
from warrantywatch.simulation.field import simulate_field
from warrantywatch.simulation.scenario import Scenario

SCENARIO = Scenario(weeks=156, units_per_week=400)
NAMED = {
    "migration": {"bulk_report_date"},
    "dealer-backlog": {"bulk_report_date"},
    "years-late": {"years_late"},
    "cost-typo": {"doubtful_claim_cost"},
    "claim-quantity": {"doubtful_claim_quantity"},
    "sale-quantity": {"doubtful_sale_quantity"},
    "late-export": {"late_start"},
    "gap": {"gap"},
    "stall": {"gap"},
    "trickle": {"trickle"},
    "archive": {"end"},
    "free-text": {"free_text_parts"},
    "one-part": set(),
}


def checks(facts):
    return {finding.check for finding in quality_findings(facts)}


@pytest.mark.parametrize("flaw", NAMED)
def test_a_flaw_is_named_and_moves_no_figure(flaw):
    fleet = simulate_field(SCENARIO, flaw, seed=41)
    analysis = analysis_on(fleet)
    assert NAMED[flaw] <= checks(analysis.facts)
    assert abs(score_reserve(fleet, analysis).error) < 0.15
    field = reliability(analysis, ObservationScope())
    assert field.adjusted.mtbf == pytest.approx(fleet.mtbf_days(), rel=0.1)
    if flaw != "years-late":  # Only `adjusted` allows for claims that are still to be reported.
        assert field.mtbf == pytest.approx(fleet.mtbf_days(), rel=0.1)


def test_claims_with_no_sales_have_no_mtbf_and_say_so():
    analysis = analysis_on(simulate_field(SCENARIO, "no-sales", seed=41))
    assert "no_sales" in checks(analysis.facts)
    assert reliability(analysis, ObservationScope()).mtbf is None


def test_one_part_is_named_where_the_plan_has_others():
    assert checks(simulate_field(SCENARIO, "one-part", seed=41).facts(plan=1)) == {"one_part"}


@pytest.mark.parametrize(
    ("habit", "check"),
    [("recall", "suspected_campaign"), ("renumbered", "renamed_part"), ("model-year", "renamed_part")],
)
def test_what_could_be_declared_is_pointed_out_until_it_is(habit, check):
    fleet = simulate_field(SCENARIO, f"ordinary+{habit}", seed=41)
    (note,) = (note for note in Record.of(fleet.facts(campaigns=[])).notes if note.check == check)
    if habit == "recall":
        declared = fleet.facts(campaigns=[{"name": "R1", "match": note.claims_filter}])
    else:
        old = SCENARIO.parts[fleet.habits.changed_part].name
        assert f"takes over from {old!r}" in note.message
        declared = fleet.facts(part_aliases={old: note.claims_filter["part"]})
    assert check not in checks(declared)


def test_sound_records_seldom_get_a_finding():
    fleets = [simulate_field(SCENARIO, habits, seed) for habits in ("tidy", "seasonal") for seed in range(3)]
    days = range(SCENARIO.day(13), SCENARIO.day(157), 91)
    wrong = sum(len(set().union(*(checks(fleet.facts(day)) for day in days))) for fleet in fleets)
    assert wrong < 3 * len(fleets) / 5


@pytest.mark.parametrize("flaw", ["late-export", "stall", "recall"])
def test_the_curve_the_spares_and_a_target_read_the_record(flaw):
    sound, flawed = (simulate_field(SCENARIO, name, seed=41) for name in ("tidy", flaw))
    targets = [{"mtbf": sound.mtbf_days() * factor, "name": str(factor)} for factor in (0.6, 1.5)]
    answers = []
    for fleet in (sound, flawed):
        analysis = analysis_on(fleet, reliability_targets=targets)
        (point,) = mcf(analysis, ages=[500]).points
        answers.append([point.mcf, sum(row.spares for row in spares(analysis, ObservationScope()).parts)])
        verdicts = [target.verdict for target in reliability(analysis, ObservationScope()).targets]
        assert verdicts == ["shown", "missed"]
    assert answers[1] == pytest.approx(answers[0], rel=0.1)


@pytest.mark.parametrize("model", DRIVE_MTBF)
def test_real_drives_get_their_mtbf_without_the_day_they_were_first_seen(shared_data, clock, model):
    analysis = Analysis(model, 1, drive_facts(shared_data, model), clock())
    assert reliability(analysis, ObservationScope()).mtbf == pytest.approx(DRIVE_MTBF[model], rel=0.2)
    if model == "ST3000DM001":
        start, gap = analysis.record.window.lapses
        months = [to_date(day).strftime("%Y-%m") for day in (start.last, gap.first, gap.last)]
        assert months == ["2013-04", "2013-08", "2013-10"]


@pytest.mark.parametrize("load", [titan_facts, elantra_facts])
def test_real_wear_out_and_real_complaints_are_never_a_lapse(shared_data, load):
    record = Record.of(load(shared_data))
    days = range(int(record.facts.units.sold.min()), record.facts.as_of, 30)
    assert all(record.window_on(day).complete for day in days)
    assert record.doubtful == ()


def test_an_archive_keeps_the_delay_that_it_had():
    fleet = simulate_field(Scenario(weeks=104), "month-end", 3)
    nowcaster = Nowcaster(fleet.facts().claims)
    then, later = (nowcaster.on(fleet.last_day + days) for days in (0, 3 * 365))
    assert later.submissions and not later.by_arrival
    assert later.delay.mean == pytest.approx(then.delay.mean, rel=0.1)

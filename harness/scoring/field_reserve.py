"""The reserve, the MTBF and the data-quality findings of fleets with habits, against their truth."""

from dataclasses import dataclass, replace
from datetime import UTC, datetime

from warrantywatch.domain.targets import ObservationScope
from warrantywatch.monitor.analysis import Analysis
from warrantywatch.monitor.forecast import forecast
from warrantywatch.monitor.periods import periods
from warrantywatch.monitor.rules import RuleInputs, all_rules
from warrantywatch.reports.reliability.summary import reliability
from warrantywatch.simulation.defects import names_rightly, with_defect
from warrantywatch.simulation.field import simulate_field
from warrantywatch.simulation.habits import stream
from warrantywatch.simulation.scenario import Scenario

STANDARD = Scenario(weeks=208)
_WEEKS_AFTER_BAD_BATCHES = 20


@dataclass(frozen=True)
class ReserveScore:
    estimate: float
    low: float
    high: float
    truth: float

    @property
    def error(self):
        return self.estimate / self.truth - 1

    @property
    def holds(self):
        return self.low <= self.truth <= self.high


def analysis_on(fleet, day=None, **fields):
    return Analysis(fleet.scenario.product, 1, fleet.facts(day, **fields), datetime(2100, 1, 1, tzinfo=UTC))


def score_reserve(fleet, analysis):
    reserve, owed = forecast(analysis).reserve, fleet.owed(analysis.facts.as_of)
    return ReserveScore(reserve.cost, reserve.cost_low, reserve.cost_high, owed.cost)


def mtbf_error(fleet, analysis):
    """Of the MTBF that allows for late reports; None where there is no figure."""
    mtbf = reliability(analysis, ObservationScope()).adjusted.mtbf
    return mtbf and mtbf / fleet.mtbf_days(analysis.facts.as_of) - 1


def checks_found(analysis):
    return {finding.check for finding in periods(analysis).data_quality}


def excess_stories(habits, defect, seed, weeks, scenario=STANDARD):
    """A fault's remaining excess, some weeks after it began: in the reserve, in its alerts, and in truth."""
    onset, part = (
        int(stream(seed, "onset").integers(104, 156)),
        scenario.parts[seed % len(scenario.parts)].name,
    )
    faulty = with_defect(replace(scenario, weeks=onset + weeks), defect, onset, part)
    fleet = simulate_field(faulty, habits, seed)
    # A fault in the cost changes no draw, so the same seed gives the same repairs without it.
    costly = faulty.faults[-1].measure == "cost"
    sound = simulate_field(replace(faulty, faults=()), habits, seed) if costly else fleet.without_faults()
    bad, good = (analysis_on(one, watch={"attributes": list(faulty.attributes)}) for one in (fleet, sound))
    concerns, _ = all_rules(RuleInputs(bad))(fleet.last_day)
    findings = [
        concern.finding() for concern in concerns if names_rightly(faulty, faulty.faults[-1], concern.scope)
    ]
    alerted = sum(one.excess_cost_to_end - one.excess_cost for one in findings if one.excess_cost_to_end)
    score = score_reserve(fleet, bad)
    return score.estimate - forecast(good).reserve.cost, alerted, score.truth - sound.owed().cost, score


def excess_taken_up(habits, seed, scenario=STANDARD):
    """What four bad production weeks have added to the reserve twenty weeks on, and their true excess."""
    onset = int(stream(seed, "onset").integers(78, 131))
    faulty = with_defect(replace(scenario, weeks=onset + 4 + _WEEKS_AFTER_BAD_BATCHES), "batch", onset, "")
    fleet = simulate_field(faulty, habits, seed)
    bad, good = (forecast(analysis_on(one)).reserve.cost for one in (fleet, fleet.without_faults()))
    return bad - good, fleet.owed().excess_cost

"""False alarms and delays of the early warning on fleets with habits, as their events would arrive."""

from dataclasses import dataclass, replace

import numpy as np

from harness.scoring.field_reserve import STANDARD, analysis_on
from warrantywatch.analytics.detection.checkpoints import Checkpoints
from warrantywatch.domain.periods import DAYS_PER_YEAR
from warrantywatch.monitor.rules import RuleInputs, all_rules
from warrantywatch.simulation.defects import names_rightly, with_defect
from warrantywatch.simulation.field import simulate_field

BUDGET = 0.5
HORIZON_WEEKS = 52
PRODUCT_KINDS = ("claim_rate", "claim_cost")


@dataclass
class Spell:
    """An alert's life, in weeks of sales."""

    kind: str
    scope: dict[str, str]  # As it fired.
    fired: int
    last_seen: int
    above_plan: bool = False


def weekly_concerns(fleet, weeks, **fields):
    """Each week, with the concerns at its end and the kinds that may not resolve.

    A record that is restated is evaluated afresh each time, from the checkpoints that still hold.
    """
    fields = {"false_alarms_per_year": BUDGET} | fields
    if "plant" in fleet.scenario.attributes:
        fields = {"watch": {"attributes": ["plant"]}} | fields
    rules, checkpoints = None, Checkpoints() if fleet.is_restated else None
    for week in weeks:
        day = fleet.scenario.day(week + 1) - 1
        if rules is None or fleet.is_restated:
            analysis = analysis_on(fleet, day if fleet.is_restated else None, **fields)
            rules = all_rules(RuleInputs(replace(analysis, checkpoints=checkpoints)))
        yield week, *rules(day)


def alerts_of(fleet, stride=1, **fields):
    """Every alert of the fleet's life. As in the service, one goes on while its name or its scope does."""
    weeks = range(fleet.scenario.weeks)[:: stride if fleet.is_restated else 1]
    fired, firing = [], []
    for week, concerns, hold in weekly_concerns(fleet, weeks, **fields):
        earlier, firing = firing, []
        for concern in concerns:
            same = [e for e in earlier if e[0].kind == concern.kind and e[1] == concern.name]
            same = same or [e for e in earlier if e[0].kind == concern.kind and e[2] == concern.scope]
            if same:
                earlier.remove(same[0])
            else:
                fired.append(Spell(concern.kind, concern.scope, week, week, concern.name.startswith("plan/")))
            spell = same[0][0] if same else fired[-1]
            spell.last_seen = week
            firing.append((spell, concern.name, concern.scope))
        firing += [entry for entry in earlier if entry[0].kind in hold]
    return fired


def years_of(scenario):
    return 7 * scenario.weeks / DAYS_PER_YEAR


def faulty_fleet(habits, defect, seed, scenario=STANDARD, horizon=HORIZON_WEEKS):
    """The defect begins in week 104 to 155, and strikes one of the ten commonest parts if it strikes one."""
    onset, part = 104 + seed * 19 % 52, scenario.parts[seed % min(len(scenario.parts), 10)].name
    return simulate_field(
        with_defect(replace(scenario, weeks=onset + horizon), defect, onset, part), habits, seed
    )


def weeks_to_alert(fleet, stride=1, **fields):
    """From the fault's start to any new alert of its kind, and to a rightly scoped one; else infinity."""
    scenario = fleet.scenario
    (fault,) = scenario.faults
    kind = "claim_cost" if fault.measure == "cost" else "claim_rate"
    weeks = range(fault.start - 1, scenario.weeks)[:: stride if fleet.is_restated else 1]
    old, first = None, np.inf
    for week, concerns, _ in weekly_concerns(fleet, weeks, **fields):
        now = {concern.name: concern.scope for concern in concerns if concern.kind == kind}
        old = {name: scope for name, scope in (now if old is None else old).items() if now.get(name) == scope}
        if new := [scope for name, scope in now.items() if name not in old]:
            first = min(first, week + 1 - fault.start)
            if any(names_rightly(scenario, fault, scope) for scope in new):
                return first, week + 1 - fault.start
    return first, np.inf

"""False alarms, delays and named scopes of the early warning on simulated fleets, beside other methods.

python -m benchmarks.early_warning [FLEET ...] [cost] [rough] [--years 300] [--runs N] [--final]

Develop without `--final`. Its seeds are for the published tables only.
"""

import argparse
import time
from collections import Counter, defaultdict
from dataclasses import dataclass, replace
from datetime import UTC, datetime

import numpy as np
from scipy.special import gammaincinv

from benchmarks import early_warning_rivals as rivals
from benchmarks.early_warning_rivals import BAD_WEEKS, FACTORS, RIVALS, World
from warrantywatch.domain.periods import DAYS_PER_YEAR, to_date
from warrantywatch.monitor.analysis import Analysis
from warrantywatch.monitor.backtest import backtest
from warrantywatch.monitor.evaluate import evaluate
from warrantywatch.monitor.warning import EarlyWarning
from warrantywatch.simulation.fleet import Fault, Scenario, simulate, typical_parts

BUDGET = 0.5
HEALTHY_WEEKS = 261
FOLLOW_WEEKS = 8
DEVELOPMENT_SEEDS, FINAL_SEEDS = 0, 2_000_000
PLANS = {"yes": 1.0, "no": None}
FAULT_NAMES = {"all": "All claims", "part": "One part", "batch": "Four batches", "cost": "Repair cost"}


@dataclass(frozen=True)
class Setup:
    scenario: Scenario
    runs: int = 50  # Of each fault.
    horizon: int = 26  # Weeks after which a fault counts as missed.


FLEETS = {
    "standard": Setup(Scenario(), runs=80),
    "small": Setup(Scenario(units_per_week=50), horizon=52),
    "large": Setup(Scenario(units_per_week=5000)),
    "300-parts": Setup(Scenario(parts=typical_parts(300, skew=1)), horizon=52),
}
# Healthy, but not as the detectors would like: a scenario, the plan over the truth, and any other budget.
ROUGH = {
    "Evaluated every day, no plan": (Scenario(period="day"), None),
    "Noise of 30%, with a plan": (Scenario(noise=0.3), 1.0),
    "Reports 45 days late, no plan": (Scenario(delay_days=45), None),
    "Seasons of ±20%, no plan": (Scenario(seasonality=0.2), None),
    "A plan twice too high": (Scenario(), 2.0),
    "Monthly periods, no plan": (Scenario(period="month"), None),
    "Five units a week, with a plan": (Scenario(units_per_week=5), 1.0),
    "A budget of 0.2, no plan": (Scenario(), None, 0.2),
    "A budget of 0.2, small, with a plan": (Scenario(units_per_week=50), 1.0, 0.2),
}


def analysis_of(fleet, plan, budget=BUDGET):
    facts = fleet.facts(plan=plan, false_alarms_per_year=budget)
    return Analysis(fleet.scenario.product, 1, facts, datetime(2100, 1, 1, tzinfo=UTC))


def healthy_fleets(scenario, years, seed):
    count = int(np.ceil(years * DAYS_PER_YEAR / 7 / HEALTHY_WEEKS))
    return (simulate(replace(scenario, weeks=HEALTHY_WEEKS), seed + run) for run in range(count))


def faulty_fleet(setup, name, seed):
    """The fault begins in week 78 to 104, and strikes one of the ten commonest parts if it strikes one."""
    onset = 78 + seed % 27
    conditions = {
        "all": {},
        "part": {"part": setup.scenario.parts[seed % 10].name},
        "batch": {"produced": range(onset, onset + BAD_WEEKS)},
        "cost": {"measure": "cost"},
    }[name]
    fault = Fault(FACTORS[name], onset, **conditions)
    weeks = onset + setup.horizon + FOLLOW_WEEKS
    return simulate(replace(setup.scenario, weeks=weeks, faults=[fault]), seed)


def is_right(scenario, scope):
    """A run of batches is right if at least half of those that it names are bad."""
    (fault,) = scenario.faults
    if not fault.produced:
        return scope == ({"part": fault.part} if fault.part else {})
    if "batch" not in scope:
        return False
    names = scope["batch"].split(" to ")
    weeks = {to_date(scenario.day(week)).strftime("%G-W%V"): week for week in range(-52, scenario.weeks)}
    named = range(weeks[names[0]], weeks[names[-1]] + 1)
    return 2 * len(set(named) & set(fault.produced)) >= len(named)


def follow(fleet, plan, horizon):
    """Weeks to the first new alert of the fault's kind; if its scope is right, then and later; alerts."""
    scenario, analysis = fleet.scenario, analysis_of(fleet, plan)
    (fault,) = scenario.faults
    kind = "claim_cost" if fault.measure == "cost" else "claim_rate"
    warning = EarlyWarning(analysis.facts, analysis.plan)

    def firing(weeks):
        concerns, _ = warning.on(scenario.day(fault.start + weeks) - 1)
        return {concern.name: concern.scope for concern in concerns if concern.kind == kind}

    old = firing(0)
    for delay in range(1, horizon + 1):
        now = firing(delay)
        old = {name: scope for name, scope in old.items() if now.get(name) == scope}
        if new := {name: scope for name, scope in now.items() if name not in old}:
            at_first = any(is_right(scenario, scope) for scope in new.values())
            for later in range(1, FOLLOW_WEEKS + 1):
                new |= {name: scope for name, scope in firing(delay + later).items() if name not in old}
            return delay, at_first, any(is_right(scenario, scope) for scope in new.values()), len(new)
    return np.inf, np.nan, np.nan, np.nan


def charts(fleet):
    """By method and plan. A rival with a plan is given the true baseline."""
    world = World(fleet)
    methods = {("CUSUMs", None): rivals.told_the_truth(world)}
    for name, method in RIVALS.items():
        methods |= {(name, "yes"): method(world, world.true), (name, "no"): method(world, world.learned)}
    return {key: [rivals.crossings(chart) for chart in found] for key, found in methods.items()}


def rival_delay(found, thresholds, onset):
    weeks = [rivals.pages(chart, bar, onset) for chart, bar in zip(found, thresholds, strict=True)]
    return np.concatenate([*weeks, [np.inf]]).min() - onset + 1


def row(*cells):
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def header(*cells):
    print()
    row(*cells)
    print("|---" * len(cells) + "|")


def rate_cell(alarms, years):
    low, high = gammaincinv([max(alarms, 1e-9), alarms + 1], [0.025, 0.975]) / years
    return f"{alarms / years:.2f} ({low:.2f} to {high:.2f})"


def false_alarms(name, setup, years, seed):
    """Prints ours, and gives the others' thresholds: the CUSUMs' for the budget, the rest for ours."""
    alarms, healthy, fleets = defaultdict(Counter), defaultdict(list), 0
    for fleet in healthy_fleets(setup.scenario, years, seed):
        fleets += 1
        for label, plan in PLANS.items():
            for alert in backtest(analysis_of(fleet, plan)).alerts:
                alarms[label][f"{alert.kind} {next(iter(alert.scope), 'product')}"] += 1
        for key, found in charts(fleet).items():
            healthy[key].append(found)
    years = fleets * HEALTHY_WEEKS * 7 / DAYS_PER_YEAR
    header("Fleet", "Plan", "Product-years", "False alarms a year", "Limit of 1.25", "Ours by scope")
    for label in PLANS:
        limit = rivals.rate([found[0] for found in healthy["Fixed limit", label]], HEALTHY_WEEKS, 1.25)
        ours = rate_cell(alarms[label].total(), years)
        row(name, label, f"{years:.0f}", ours, f"{limit:.1f}", dict(alarms[label].most_common()))
    return {
        (method, label): [
            rivals.threshold_for(
                chart, HEALTHY_WEEKS, (alarms[label].total() / years if label else BUDGET) / len(found[0])
            )
            for chart in zip(*found, strict=True)
        ]
        for (method, label), found in healthy.items()
    }


def delays(name, setup, thresholds, seed):
    def median(weeks):
        """With the mean, in which a miss counts as the horizon."""
        middle, mean = np.median(weeks), np.minimum(weeks, setup.horizon).mean()
        return f"{middle:g} ({mean:.1f})" if middle <= setup.horizon else "–"

    header(
        "Fleet", "Fault", "Plan", "Ours", "CUSUMs", *RIVALS, "Found", "Right scope", "8 weeks on", "Alerts"
    )
    for index, fault in enumerate(FACTORS, 1):
        ours, others = defaultdict(list), defaultdict(list)
        for run in range(setup.runs):
            fleet = faulty_fleet(setup, fault, seed + 10_000 * index + run)
            for label, plan in PLANS.items():
                ours[label].append(follow(fleet, plan, setup.horizon))
            for key, found in charts(fleet).items():
                others[key].append(rival_delay(found, thresholds[key], fleet.scenario.faults[0].start))
        for label in PLANS:
            weeks, *rest = np.transpose(ours[label])
            first, later, alerts = np.nanmean(rest, axis=1)
            theirs = [others["CUSUMs", None], *(others[rival, label] for rival in RIVALS)]
            shares = (f"{share:.0%}" for share in (np.isfinite(weeks).mean(), first, later))
            row(name, FAULT_NAMES[fault], label, *map(median, [weeks, *theirs]), *shares, f"{alerts:.2f}")


def rough(years, seed):
    header("Healthy fleet", "False alarms a year")
    for name, (scenario, *terms) in ROUGH.items():
        fleets = healthy_fleets(scenario, years, seed)
        alarms = [len(backtest(analysis_of(fleet, *terms)).alerts) for fleet in fleets]
        row(name, rate_cell(sum(alarms), len(alarms) * HEALTHY_WEEKS * 7 / DAYS_PER_YEAR))


def cost(seed):
    def seconds(job, analysis):
        times = []
        for _ in range(3):
            began = time.process_time()
            job(replace(analysis))
            times.append(time.process_time() - began)
        return min(times)

    limits = [
        {"name": "week", "measure": "cost", "max_ratio": 1.25},
        {"name": "life", "measure": "cost", "window": "lifetime", "max_ratio": 1.2},
    ]
    cases = {
        "With a plan": {},
        "No plan": {"plan": None},
        "No plan, two limits": {"plan": None, "limits": limits},
        "With a plan and an MTBF target": {"reliability_targets": [{"mtbf": 100}]},
    }
    fleet = simulate(Scenario(weeks=104, faults=[Fault(2.5, 70, part="pump")]), seed)
    header("Product", "One evaluation", "Backtest of two years", "Ratio")
    for name, fields in cases.items():
        analysis = replace(analysis_of(fleet, None), facts=fleet.facts(**fields))
        one, whole = seconds(evaluate, analysis), seconds(backtest, analysis)
        row(name, f"{one:.2f} s", f"{whole:.2f} s", f"{whole / one:.1f}")


def main():
    studies = [*FLEETS, "cost", "rough"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("studies", nargs="*", help=f"any of {', '.join(studies)}; all by default")
    parser.add_argument("--years", type=int, default=300, help="healthy product-years; a third for `rough`")
    parser.add_argument("--runs", type=int, help="of each fault; by default 80 for `standard`, else 50")
    parser.add_argument("--final", action="store_true", help="use the seeds of the published tables")
    arguments = parser.parse_args()
    if unknown := set(arguments.studies) - set(studies):
        parser.error(f"no such study: {', '.join(sorted(unknown))}")
    seed = FINAL_SEEDS if arguments.final else DEVELOPMENT_SEEDS
    for name in arguments.studies or studies:
        if name == "cost":
            cost(seed)
        elif name == "rough":
            rough(arguments.years / 3, seed)
        else:
            setup = replace(FLEETS[name], runs=arguments.runs or FLEETS[name].runs)
            delays(name, setup, false_alarms(name, setup, arguments.years, seed), seed)


if __name__ == "__main__":
    main()

"""The reserve's bias and coverage on simulated fleets with habits and flaws, with no plan and no setting.

python -m benchmarks.field_reserve [habits] [flaws] [excess] [story] [--rows ROW ...] [--seeds 20] [--final]

A row names habits and flaws, joined by `+`. With `young`, the fleet has been on sale for 26 to 78 weeks.
Develop without `--final`. Its seeds are for the published tables only.
"""

import argparse
from collections import Counter
from dataclasses import replace
from itertools import product

import numpy as np

from benchmarks.markdown import header, row
from harness.scoring.field_reserve import (
    STANDARD,
    analysis_on,
    checks_found,
    excess_stories,
    excess_taken_up,
    mtbf_error,
    score_reserve,
)
from warrantywatch.simulation.defects import DEFECTS
from warrantywatch.simulation.field import simulate_field
from warrantywatch.simulation.habits import FLAWS, HABITS, stream

FINAL_SEEDS = 3_000_000
_LASTING_DEFECTS = ("all", "part", "batch", "part-batch", "part-plant", "cost")
_STORY_WEEKS = 30
ROWS = {
    "habits": ("tidy", "ordinary", "seasonal", *HABITS, "young", "young+seasons", "young+ordinary"),
    "flaws": ("tidy", "ordinary", *FLAWS),
    "excess": ("tidy", "ordinary"),
    "story": ("tidy", "ordinary"),
}


def valuation_days(fleet, young, seed):
    """One day in each of the last two years, or of the two halves of a young fleet's time on sale."""
    spans = ((26, 52), (52, 78)) if young else ((104, 156), (156, 208))
    random, day = stream(seed, "valuation"), fleet.scenario.day
    return [int(random.integers(day(first), day(last))) for first, last in spans]


def telling_days(habits, last_day):
    """The days on which a habit that begins at some time is at its worst."""
    days = {}
    if habits.backlog:
        days |= {"during it": habits.backlog.stop - 5, "just cleared": habits.backlog.stop + 14}
    if habits.slower_from:
        days |= {"8 weeks on": habits.slower_from + 56}
    if habits.recall:
        days |= {"just over": habits.recall.stop + 28, "a year on": min(habits.recall.stop + 365, last_day)}
    return days


def habits(rows, seeds, scenario):
    header(
        "Habits", "Valuations", "Bias", "Its standard error", "Mean error", "90% interval held", "Its width"
    )
    for name in rows:
        names, scores = name.split("+"), {}
        for seed in seeds:
            fleet = simulate_field(scenario, [one for one in names if one != "young"], seed)
            days = [(name, day) for day in valuation_days(fleet, "young" in names, seed)]
            days += [
                (f"{name}, {when}", day) for when, day in telling_days(fleet.habits, fleet.last_day).items()
            ]
            for label, day in days:
                scores.setdefault(label, []).append(score_reserve(fleet, analysis_on(fleet, day)))
        for label, found in scores.items():
            errors = np.array([score.error for score in found])
            shares = (
                errors.std() / len(errors) ** 0.5,
                np.abs(errors).mean(),
                np.mean([score.holds for score in found]),
                np.median([(score.high - score.low) / score.truth for score in found]),
            )
            row(label, len(found), f"{errors.mean():+.1%}", *(f"{share:.1%}" for share in shares))


def _errors(errors, limit):
    """The median, the worst, and how many are within the limit."""
    known = [error for error in errors if error is not None]
    if not known:
        return "no figure", "", ""
    within = sum(abs(error) <= limit for error in known)
    return f"{np.median(known):+.1%}", f"{max(known, key=abs):+.3g}", f"{within} of {len(errors)}"


def flaws(rows, seeds, scenario):
    header("Flaw", "Reserve", "Worst", "Within 15%", "MTBF", "Worst", "Within 10%", "Findings")
    for name in rows:
        reserves, mtbfs, checks = [], [], Counter()
        for seed in seeds:
            fleet = simulate_field(scenario, name, seed)
            analysis = analysis_on(fleet)
            reserves.append(score_reserve(fleet, analysis).error)
            mtbfs.append(mtbf_error(fleet, analysis))
            checks.update(checks_found(analysis))
        found = ", ".join(f"{check} {count}" for check, count in checks.most_common())
        row(name, *_errors(reserves, 0.15), *_errors(mtbfs, 0.1), found)


def excess(rows, seeds, scenario):
    header("Habits", "Excess of four bad weeks taken up, 20 weeks on", "Middle half of fleets")
    for name in rows:
        taken, true = np.transpose([excess_taken_up(name, seed, scenario) for seed in seeds])
        row(
            name,
            f"{taken.sum() / true.sum():.0%}",
            "{:.0%} to {:.0%}".format(*np.quantile(taken / true, [0.25, 0.75])),
        )


def story(rows, seeds, scenario):
    header(
        "Habits", "Fault", "Alerted", "Its remaining excess in the reserve", "In the alert", "Interval held"
    )
    for name, defect in product(rows, _LASTING_DEFECTS):
        found = [excess_stories(name, defect, seed, _STORY_WEEKS, scenario) for seed in seeds]
        alerted = [one for one in found if one[1]]
        taken, told, true = (sum(one[place] for one in alerted) for place in range(3))
        shares = (f"{amount / true:.0%}" if true else "" for amount in (taken, told))
        held = sum(score.holds for *_, score in found)
        row(name, DEFECTS[defect], f"{len(alerted)} of {len(found)}", *shares, f"{held} of {len(found)}")


def main():
    studies = {study.__name__: study for study in (habits, flaws, excess, story)}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("studies", nargs="*", help=f"any of {', '.join(studies)}; all by default")
    parser.add_argument(
        "--rows", nargs="+", help="such as ordinary+open-claims; by default, each study's own"
    )
    parser.add_argument("--seeds", type=int, default=20, help="fleets in each row")
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--units", type=float, default=500, help="sold in a week")
    parser.add_argument("--final", action="store_true", help="use the seeds of the published tables")
    arguments = parser.parse_args()
    if unknown := set(arguments.studies) - set(studies):
        parser.error(f"no such study: {', '.join(sorted(unknown))}")
    first = arguments.first + FINAL_SEEDS * arguments.final
    scenario = replace(STANDARD, units_per_week=arguments.units)
    for name in arguments.studies or studies:
        studies[name](arguments.rows or ROWS[name], range(first, first + arguments.seeds), scenario)


if __name__ == "__main__":
    main()

"""The weeks that a product is told a rise would take, beside the weeks that simulated rises do take.

python -m benchmarks.sensitivity [--seeds 20] [--final]
"""

import argparse
from dataclasses import replace

import numpy as np

from benchmarks.markdown import header, row
from harness.scoring.field_reserve import STANDARD, analysis_on
from harness.scoring.field_warning import BUDGET, HORIZON_WEEKS, weeks_to_alert
from warrantywatch.monitor.sensitivity import sensitivity
from warrantywatch.simulation.field import simulate_field
from warrantywatch.simulation.scenario import Fault

FINAL_SEEDS = 7_100_000
# Habits, units a week, whether one part rises or all claims, and by how much.
CASES = (
    ("tidy", 500, False, 1.4),
    ("tidy", 500, True, 2),
    ("tidy", 100, False, 1.5),
    ("tidy", 100, True, 2),
    ("tidy", 50, True, 3),
    ("ordinary", 200, False, 1.4),
    ("ordinary", 200, True, 2),
)


def told_and_taken(habits, units, one_part, factor, seed):
    onset, part = 104 + seed * 19 % 52, STANDARD.parts[seed % 10].name if one_part else None
    faults = [Fault(factor, onset, part=part)]
    scenario = replace(STANDARD, weeks=onset + HORIZON_WEEKS, units_per_week=units, faults=faults)
    fleet = simulate_field(scenario, habits, seed)
    before = analysis_on(fleet, scenario.day(onset) - 1, false_alarms_per_year=BUDGET)
    (told,) = (one.weeks for one in sensitivity(before, (), factor).rows if one.part == part)
    return told or np.inf, weeks_to_alert(fleet)[0]


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--seeds", type=int, default=20, help="fleets in each row")
    parser.add_argument("--final", action="store_true", help="use the seeds of the published table")
    options = parser.parse_args()
    seeds = range(FINAL_SEEDS * options.final, FINAL_SEEDS * options.final + options.seeds)
    header("Habits", "Units a week", "Rise", "Median weeks told", "Taken", "Took over 1.5 times as long")
    for case in CASES:
        habits, units, one_part, factor = case
        told, taken = np.transpose([told_and_taken(*case, seed) for seed in seeds])
        rise = f"{'One part' if one_part else 'All claims'} × {factor:g}"
        row(
            habits,
            units,
            rise,
            f"{np.median(told):g}",
            f"{np.median(taken):g}",
            f"{np.mean(taken > 1.5 * told):.0%}",
        )


if __name__ == "__main__":
    main()

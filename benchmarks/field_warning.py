"""False alarms and delays on simulated fleets with habits, at a budget of 0.5 a year.

python -m benchmarks.field_warning [alarms] [delays] [launches] [--rows ROW ...] [--defects NAME ...]
    [--seeds N] [--first SEED] [--units N] [--plan] [--stride WEEKS] [--final]

A row names habits and flaws, joined by `+`. Rows whose past is restated (`open-claims`, `no-reported-on`,
`unregistered`) are evaluated afresh every `--stride` weeks, which is slow.
Develop without `--final`. Its seeds are for the published tables only.
"""

import argparse
import time
from collections import Counter
from dataclasses import replace

import numpy as np

from benchmarks.markdown import header, rate_cell, row
from harness.scoring.field_reserve import STANDARD
from harness.scoring.field_warning import (
    HORIZON_WEEKS,
    PRODUCT_KINDS,
    alerts_of,
    faulty_fleet,
    weeks_to_alert,
    years_of,
)
from warrantywatch.simulation.defects import DEFECTS
from warrantywatch.simulation.field import simulate_field
from warrantywatch.simulation.habits import HABITS, stream

FINAL_SEEDS = 4_100_000
ROWS = {
    "alarms": ("tidy", "ordinary", "seasonal", *HABITS, *(f"seasons+{h}" for h in HABITS if h != "seasons")),
    "delays": ("tidy", "ordinary"),
    "launches": ("tidy", "one-part"),
}
SEEDS = {"alarms": 51, "delays": 20, "launches": 30}  # 51 fleets make 200 product-years.
_YEAR_WEEKS = 52


def _standing(alerts):
    return sum(
        alert.kind in PRODUCT_KINDS and alert.last_seen - alert.fired >= _YEAR_WEEKS for alert in alerts
    )


def _label(alert):
    scope = alert.scope.get("check") or "×".join(alert.scope) or "product"
    return f"{alert.kind} {scope}{' above plan' * alert.above_plan}"


def alarms(rows, seeds, scenario, options):
    header("Habits", "Product-years", "False alarms a year", "Open for a year", "All alerts", "CPU seconds")
    for name in rows:
        began = time.process_time()
        fleets = (simulate_field(scenario, name, seed) for seed in seeds)
        alerts = [one for fleet in fleets for one in alerts_of(fleet, options.stride, plan=options.plan)]
        scopes = Counter(map(_label, alerts))
        if name != "tidy":  # The plan knows nothing of the habits, so claims can truly be above it.
            alerts = [alert for alert in alerts if not alert.above_plan]
        years, false = len(seeds) * years_of(scenario), sum(alert.kind in PRODUCT_KINDS for alert in alerts)
        listed = ", ".join(f"{scope} {count}" for scope, count in scopes.most_common())
        seconds = time.process_time() - began
        row(name, f"{years:.0f}", rate_cell(false, years), _standing(alerts), listed, f"{seconds:.0f}")


def median_cell(weeks):
    middle = np.median(weeks)
    return f"{middle:g}" if np.isfinite(middle) else f"over {HORIZON_WEEKS}"


def delays(rows, seeds, scenario, options):
    header("Habits", "Fault", "Median weeks to a rightly scoped alert", "Found", "To any alert", "Each fleet")
    for name in rows:
        for defect in options.defects:
            fleets = (faulty_fleet(name, defect, seed, scenario) for seed in seeds)
            first, right = np.transpose(
                [weeks_to_alert(fleet, options.stride, plan=options.plan) for fleet in fleets]
            )
            found, each = f"{np.isfinite(right).sum()} of {len(right)}", " ".join(f"{w:g}" for w in right)
            row(name, DEFECTS[defect], median_cell(right), found, median_cell(first), each)


def launches(rows, seeds, scenario, options):
    header("Healthy launches of 10 to 100 units a week", "Fleets", "With an alert open for a year")
    for name in rows:
        stuck = 0
        for seed in seeds:
            small = replace(scenario, weeks=156, units_per_week=10 ** stream(seed, "size").uniform(1, 2))
            fleet = simulate_field(small, name, seed)
            stuck += bool(_standing(alerts_of(fleet, options.stride, plan=options.plan)))
        row(name, len(seeds), stuck)


def main():
    studies = {study.__name__: study for study in (alarms, delays, launches)}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("studies", nargs="*", help=f"any of {', '.join(studies)}; all by default")
    parser.add_argument(
        "--rows", nargs="+", help="such as ordinary+open-claims; by default, each study's own"
    )
    parser.add_argument("--defects", nargs="+", choices=list(DEFECTS), default=list(DEFECTS))
    parser.add_argument("--seeds", type=int, help=f"fleets in each row; by default {SEEDS}")
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--units", type=float, default=500, help="sold in a week")
    parser.add_argument("--plan", action="store_const", const=1.0, help="give the tidy fleet's true plan")
    parser.add_argument("--stride", type=int, default=1, help="weeks between evaluations of restated rows")
    parser.add_argument("--final", action="store_true", help="use the seeds of the published tables")
    options = parser.parse_args()
    if unknown := set(options.studies) - set(studies):
        parser.error(f"no such study: {', '.join(sorted(unknown))}")
    first = options.first + FINAL_SEEDS * options.final
    scenario = replace(STANDARD, units_per_week=options.units)
    for name in options.studies or studies:
        seeds = range(first, first + (options.seeds or SEEDS[name]))
        studies[name](options.rows or ROWS[name], seeds, scenario, options)


if __name__ == "__main__":
    main()

"""The early warning beside Farrington-style and Wu-Meeker-style detectors at its own false-alarm rate.

python -m benchmarks.field_rivals [tidy] [ordinary] [small] [--healthy 25] [--seeds 20] [--final]

Each rival runs in several variants, and a row shows its fastest.
On the small fleet, which is tidy, CUSUMs that are told the truth and given the whole budget run too.
Develop without `--final`. Its seeds are for the published table only.
"""

import argparse
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import gammainc

from benchmarks import early_warning_rivals as rivals
from benchmarks.markdown import header, rate_cell, row
from harness.scoring.field_reserve import STANDARD
from harness.scoring.field_warning import (
    BUDGET,
    HORIZON_WEEKS,
    PRODUCT_KINDS,
    alerts_of,
    weeks_to_alert,
    years_of,
)
from warrantywatch.domain.periods import DAYS_PER_YEAR, period_of
from warrantywatch.simulation.defects import DEFECTS, with_defect
from warrantywatch.simulation.field import simulate_field

FINAL_SEEDS = 6_100_000
_YEAR_WEEKS = DAYS_PER_YEAR / 7
_LEFT_OUT_WEEKS = 26  # Noufaily and others keep the latest half year out of the baseline,
_OUTBREAK_RESIDUAL = 2.58  # and weigh down earlier weeks from this residual on.
_REFIT_WEEKS = 4
_MONTH, _EARLY_MONTHS, _GUARD_WEEKS = 4, 4, 8


@dataclass(frozen=True)
class Setup:
    habits: str
    units_per_week: float = 500
    onsets: range = range(104, 156)
    defects: tuple[str, ...] = ("all", "part", "batch", "part-batch", "drift")
    against_truth: bool = False


FLEETS = {
    "tidy": Setup("tidy"),
    "ordinary": Setup("ordinary"),
    "small": Setup("tidy", 50, range(78, 105), ("all", "part", "batch", "cost"), against_truth=True),
}


def _counts(shape, *index):
    return np.bincount(np.ravel_multi_index(index, shape), minlength=np.prod(shape)).reshape(shape)


def _quasi_poisson(counts, design, offset):
    """For series × week counts: coefficients, their unscaled covariance, and dispersions, outbreaks aside."""
    weights, ridge = np.ones(counts.shape), np.diag([1e-6, *[1.0] * (design.shape[1] - 1)])
    beta = np.zeros((len(counts), design.shape[1]))
    beta[:, 0] = np.log((counts.sum(axis=1) + 0.5) / np.exp(offset).sum())
    for _ in range(2):
        for _ in range(4):
            mean = np.exp(offset + beta @ design.T)
            covariance = np.linalg.inv(np.einsum("sw,wi,wj->sij", weights * mean, design, design) + ridge)
            gradient = (weights * (counts - mean)) @ design - beta @ ridge
            beta += np.einsum("sij,sj->si", covariance, gradient).clip(-1, 1)
        squares = (weights * (counts - mean) ** 2 / mean).sum(axis=1)
        dispersion = np.maximum(squares / (len(design) - design.shape[1]), 1)
        anscombe = (
            1.5 * (counts ** (2 / 3) - mean ** (2 / 3)) / (mean ** (1 / 6) * np.sqrt(dispersion[:, None]))
        )
        weights = np.where(anscombe > _OUTBREAK_RESIDUAL, np.maximum(anscombe, 1) ** -2.0, 1)
        weights /= weights.mean(axis=1, keepdims=True)
    return beta, covariance, dispersion


def farrington(world):
    """Weekly reports, of all parts and of each, against a quasi-Poisson regression on earlier weeks.

    It has the units under warranty as offset, a trend, a yearly wave once the baseline spans 18 months, and a
    term for weeks with a month's end. The score is on the 2/3-power scale, for one week and for four.
    """
    weeks, scenario = np.arange(world.weeks), world.scenario
    parts = _counts((len(scenario.parts), world.weeks), world.part, world.reported)
    counts = np.vstack([parts.sum(axis=0), parts])
    offset = np.log(world.fleet[:, : scenario.warranty_days // 7].sum(axis=1) + 1)
    month_end = np.diff(period_of(scenario.day(0) + 7 * np.arange(world.weeks + 1) + 1, "month"))
    turn = 2 * np.pi * weeks / _YEAR_WEEKS
    design = np.column_stack([weeks**0, weeks / _YEAR_WEEKS, month_end, np.cos(turn), np.sin(turn)])
    scores = np.zeros((2, world.weeks, len(counts)))
    for first in range(rivals.WARM_UP_WEEKS - _REFIT_WEEKS, world.weeks, _REFIT_WEEKS):
        past = slice(_GUARD_WEEKS, first - _LEFT_OUT_WEEKS)
        terms = design[:, : 5 if past.stop - past.start >= 1.5 * _YEAR_WEEKS else 3]
        beta, covariance, dispersion = _quasi_poisson(counts[:, past], terms[past], offset[past])
        mean = np.exp(offset + beta @ terms.T)
        for week in weeks[first : first + _REFIT_WEEKS]:
            for chart, length in enumerate((1, _MONTH)):
                span = slice(week + 1 - length, week + 1)
                seen, due, slope = (
                    counts[:, span].sum(axis=1),
                    mean[:, span].sum(axis=1),
                    mean[:, span] @ terms[span],
                )
                variance = dispersion * (due + np.einsum("si,sij,sj->s", slope, covariance, slope))
                z = 1.5 * (seen ** (2 / 3) - due ** (2 / 3)) * due ** (1 / 3) / np.sqrt(variance)
                scores[chart, week] = np.where(counts[:, week - 3 : week + 1].sum(axis=1) >= 5, z, 0)
    return [chart[:, columns] for chart in scores for columns in (slice(0, 1), slice(1, None))]


def wu_meeker(world):
    """Poisson tests for each four weeks of production in each of its first four months of service.

    They are repeated weekly on the reports so far, for all parts and for each. The reference rate for each
    week of service is that of the product's own past, which allows for early failures and late reports.
    """
    weeks, parts, ages = world.weeks, len(world.scenario.parts), _MONTH * _EARLY_MONTHS
    age = world.reported - world.sold
    early = age < ages
    reported, age, part, made = (column[early] for column in (world.reported, age, world.part, world.made))
    past = (np.arange(weeks) - _GUARD_WEEKS).clip(0)
    history = _counts((weeks, ages, parts), reported, age, part).cumsum(axis=0)[past]
    rates = (history.sum(axis=2) + 0.5) / (world.fleet[:, :ages].cumsum(axis=0)[past] + 1)
    shares = (history.sum(axis=1) + 1) / (history.sum(axis=(1, 2)) + parts)[:, None]

    month = np.arange(weeks) // _MONTH
    units = (month == np.unique(month)[:, None]) @ world.units  # Month made × week sold.
    sold = np.arange(weeks)[:, None] - np.arange(ages)
    due = units[:, sold.clip(0)] * (sold >= 0) * rates  # Month made × week × age.
    due = due.reshape(len(units), weeks, _EARLY_MONTHS, _MONTH).sum(axis=3).transpose(1, 0, 2)
    seen = _counts((*due.shape, parts), reported, made // _MONTH, age // _MONTH, part)
    charts = []
    for observed, expected in ((seen.sum(axis=3), due), (seen, due[..., None] * shares[:, None, None])):
        observed, expected = (
            t[:, rivals.WARM_UP_WEEKS // 2 // _MONTH :].reshape(weeks, -1) for t in (observed, expected)
        )
        scores, news = np.zeros(observed.shape), observed > 0
        chance = gammainc(observed.cumsum(axis=0)[news], expected.cumsum(axis=0)[news] + 1e-9)
        scores[news] = -np.log(np.maximum(chance, 1e-300))
        charts.append(np.maximum.accumulate(scores, axis=0))
    return charts


def charts(fleet, setup):
    """By rival and variant. The variants' charts share the false alarms evenly."""
    world = rivals.World(fleet)
    weekly, by_age = (
        [rivals.crossings(chart) for chart in method(world)] for method in (farrington, wu_meeker)
    )
    found = {
        ("Farrington", "the product"): weekly[::2],
        ("Farrington", "and each part"): weekly,
        ("Wu-Meeker", "the product"): by_age[:1],
        ("Wu-Meeker", "and each part"): by_age,
        ("Wu-Meeker", "a Weibull reference"): [rivals.crossings(*rivals.wu_meeker(world, world.learned))],
    }
    if setup.against_truth:
        found["CUSUMs", ""] = [rivals.crossings(chart) for chart in rivals.told_the_truth(world)]
    return found


def thresholds_at_our_rate(setup, scenario, seeds):
    """With our false alarms, as a table's cell."""
    alarms, healthy = 0, []
    for seed in seeds:
        fleet = simulate_field(scenario, setup.habits, seed)
        alarms += sum(alert.kind in PRODUCT_KINDS for alert in alerts_of(fleet))
        healthy.append(charts(fleet, setup))
    years, thresholds = len(seeds) * years_of(scenario), {}
    for method, own in healthy[0].items():
        each = (BUDGET if method[0] == "CUSUMs" else alarms / years) / len(own)
        by_chart = zip(*(found[method] for found in healthy), strict=True)
        thresholds[method] = [rivals.threshold_for(chart, scenario.weeks, each) for chart in by_chart]
    return thresholds, rate_cell(alarms, years)


def delays(fleet, setup, thresholds):
    """Ours to a rightly scoped alert and to any; then each rival's to any page."""
    (fault,) = fleet.scenario.faults
    found = list(reversed(weeks_to_alert(fleet)))
    for method, crossings in charts(fleet, setup).items():
        pages = [
            rivals.pages(*chart, fault.start) for chart in zip(crossings, thresholds[method], strict=True)
        ]
        found.append(np.concatenate([*pages, [np.inf]]).min() + 1 - fault.start)
    return found


def study(name, first, healthy, runs, defects):
    setup = FLEETS[name]
    scenario = replace(STANDARD, units_per_week=setup.units_per_week)
    thresholds, rate = thresholds_at_our_rate(setup, scenario, range(first, first + healthy))
    print(f"\n{name}: {rate} false alarms a year")
    columns = ["Ours, rightly scoped", "Ours", *(method for method, _ in thresholds)]
    header("Fleet", "Fault", *dict.fromkeys(columns))
    for defect in defects or setup.defects:
        weeks = []
        for seed in range(first + 1000, first + 1000 + runs):
            onset, part = setup.onsets[seed * 19 % len(setup.onsets)], scenario.parts[seed % 10].name
            faulty = with_defect(replace(scenario, weeks=onset + HORIZON_WEEKS), defect, onset, part)
            weeks.append(delays(simulate_field(faulty, setup.habits, seed), setup, thresholds))
        medians = np.median(weeks, axis=0)
        best = [medians[np.equal(columns, column)].min() for column in dict.fromkeys(columns)]
        row(name, DEFECTS[defect], *(f"{weeks:g}" if np.isfinite(weeks) else "–" for weeks in best))


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("fleets", nargs="*", help=f"any of {', '.join(FLEETS)}; all by default")
    parser.add_argument(
        "--healthy", type=int, default=25, help="fleets of four years that set the thresholds"
    )
    parser.add_argument("--seeds", type=int, default=20, help="of each fault")
    parser.add_argument("--defects", nargs="+", choices=list(DEFECTS), help="by default, each fleet's own")
    parser.add_argument("--final", action="store_true", help="use the seeds of the published table")
    options = parser.parse_args()
    if unknown := set(options.fleets) - set(FLEETS):
        parser.error(f"no such fleet: {', '.join(sorted(unknown))}")
    for name in options.fleets or FLEETS:
        study(name, FINAL_SEEDS * options.final, options.healthy, options.seeds, options.defects)


if __name__ == "__main__":
    main()

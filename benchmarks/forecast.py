"""Coverage and error of the forecast and the reserve on simulated fleets, and rolling forecasts on real data.

python -m benchmarks.forecast [fleets] [strained] [--titan FOLDER] [--seeds development|final] [--runs N]

Change the model against the development seeds only. The final seeds are for the figures in the docs.
"""

import argparse
import time
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from benchmarks import forecast_titan
from benchmarks.forecast_baselines import baselines
from harness.scoring.forecast import GROUPS, STRAINS, Case, covered, make_case, predict
from warrantywatch.monitor.forecast import Estimate

FIRST_SEED = {"development": 0, "final": 900_000}
OURS = "warrantywatch"
_FEW_CLAIMS = (
    10  # An error is relative to at least this many claims, or a fleet with none would decide the mean.
)


@dataclass(frozen=True)
class Outcome:
    groups: tuple[str, ...]
    total: Estimate
    hits: dict[str, bool]
    reserve_error: float
    actual: np.ndarray  # Claims and cost.
    scale: np.ndarray
    answers: dict[str, tuple[float, float]]
    seconds: tuple[float, float]  # Of CPU: ours, then all the baselines'.

    def miss(self, method: str) -> np.ndarray:
        return (self.answers[method] - self.actual) / self.scale


def score(case: Case, rivals: bool = True) -> Outcome:
    began = time.process_time()
    answer = predict(case.facts)
    between = time.process_time()
    answers = {OURS: (answer.total.claims, answer.total.cost), **(baselines(case.facts) if rivals else {})}
    seconds = between - began, time.process_time() - between
    price = case.future.cost.mean() if case.future.cost.any() else 1.0
    if np.isfinite(case.expected_claims):
        answers["the true mean"] = (case.expected_claims, np.nan)
    truth = case.truth()
    actual = np.array([truth["claims"], truth["cost"]])
    scale = np.maximum(actual, [_FEW_CLAIMS, _FEW_CLAIMS * price])
    error = (answer.reserve.cost - truth["reserve_cost"]) / max(truth["reserve_cost"], _FEW_CLAIMS * price)
    return Outcome(case.groups, answer.total, covered(case, answer), error, actual, scale, answers, seconds)


def table(header: Iterable[str], rows: Iterable[Iterable[object]]) -> None:
    header = list(header)
    print("\n| " + " | ".join(header) + " |\n" + "|---" * len(header) + "|")
    for row in rows:
        print("| " + " | ".join(map(str, row)) + " |", flush=True)


def percent(values: Iterable[float]) -> list[str]:
    return ["" if np.isnan(value) else f"{value:.1%}" for value in values]


def by_group(outcomes: list[Outcome], groups: Iterable[str]) -> None:
    """Coverage of the 90% intervals, the reserve's bias, then the mean error of the claims."""
    methods = [method for method in outcomes[0].answers if method != "the true mean"]
    rows = []
    for group in ("all", *groups):
        if own := [one for one in outcomes if group in ("all", *one.groups)]:
            coverage = np.mean([list(one.hits.values()) for one in own], axis=0)
            errors = [np.mean([abs(one.miss(method)[0]) for one in own]) for method in methods]
            bias = [average([one.reserve_error for one in own]) for average in (np.mean, np.median)]
            rows.append([group, len(own), *percent([*coverage, *bias, *errors])])
    table(
        ["Fleets", "n", "Claims", "Cost", "Reserve claims", "Reserve cost", "Bias", "Median", *methods], rows
    )


def by_method(outcomes: list[Outcome]) -> None:
    misses = {method: np.array([one.miss(method) for one in outcomes]) for method in outcomes[0].answers}
    ours, rows = np.abs(misses[OURS]), []
    resampled = np.random.default_rng(0).integers(len(outcomes), size=(1000, len(outcomes)))
    for method, miss in misses.items():
        error, lower = np.abs(miss), ""
        if method not in (OURS, "the true mean"):
            gains = 1 - ours[resampled, 0].mean(axis=1) / error[resampled, 0].mean(axis=1)
            low, high = np.quantile(gains, [0.025, 0.975])
            lower = f"{1 - ours[:, 0].mean() / error[:, 0].mean():.0%} ({low:.0%} to {high:.0%})"
        figures = [error[:, 0].mean(), np.median(error[:, 0]), miss[:, 0].mean(), error[:, 1].mean()]
        rows.append([method, *percent(figures), lower])
    table(
        ["Method", "Claims: mean error", "Median", "Bias", "Cost: mean error", "Ours is lower by (95%)"], rows
    )


def fleets(seeds: range, rivals: bool) -> None:
    outcomes = [score(make_case(seed), rivals) for seed in seeds]
    by_group(outcomes, GROUPS)
    by_method(outcomes)
    ours, theirs = np.mean([one.seconds for one in outcomes], axis=0)
    if rivals:
        print(f"\nCPU for a fleet: {ours:.3f} s, or {ours / theirs:.2f} of the four baselines together.")


def strained(seeds: range, rivals: bool) -> None:
    by_group([score(make_case(seed, strained=True), rivals) for seed in seeds], STRAINS)


def titan(folder: Path) -> None:
    """No report is late, so no weeks are cut. Repeating the last 13 weeks is a further baseline."""
    rows, answers, actual, hits = [], [], [], 0
    for case in forecast_titan.cuts(forecast_titan.load(folder)):
        one = score(case)
        repeated = case.facts.claims.count[case.facts.claims.claimed > case.facts.as_of - 91].sum()
        answers.append([*(one.answers[name][0] for name in (OURS, "Weibull", "chain ladder")), repeated])
        actual.append(one.actual[0])
        hits += one.hits["claims"]
        interval = f"{one.total.claims_low:.0f} to {one.total.claims_high:.0f}"
        rows.append([*one.groups, f"{actual[-1]:.0f}", interval, *(f"{value:.0f}" for value in answers[-1])])
    errors = np.abs(np.transpose(answers) - actual).sum(axis=1) / sum(actual)
    rows.append(["Σ error ÷ Σ actual", "", f"{hits} of {len(actual)} hold", *percent(errors)])
    table(["As of", "Actual", "90% interval", OURS, "Weibull", "chain ladder", "last 13 weeks"], rows)


def main() -> None:
    studies = {study.__name__: study for study in (fleets, strained)}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("studies", nargs="*", help="fleets, strained; both unless only --titan is given")
    parser.add_argument("--titan", type=Path, help="a folder with sales.csv, claims.csv and retirements.csv")
    parser.add_argument("--seeds", choices=list(FIRST_SEED), default="development")
    parser.add_argument("--runs", type=int, default=300, help="fleets in each study")
    parser.add_argument(
        "--alone", action="store_true", help="without the baselines, which take most of the time"
    )
    arguments = parser.parse_args()
    if unknown := set(arguments.studies) - set(studies):
        parser.error(f"no study is called {unknown.pop()}; choose from {', '.join(studies)}")
    first = FIRST_SEED[arguments.seeds]
    for name in arguments.studies or ([] if arguments.titan else studies):
        studies[name](range(first, first + arguments.runs), not arguments.alone)
    if arguments.titan:
        titan(arguments.titan)


if __name__ == "__main__":
    main()

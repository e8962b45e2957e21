"""Runs of neighbouring cohorts that are worse or better than the rest, in all parts or in one."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.special import logsumexp, softmax, xlogy

from warrantywatch.analytics.arrays import Floats, Ints
from warrantywatch.analytics.learned.evidence import ClaimTotals
from warrantywatch.analytics.learned.numerics import TINY, ratio
from warrantywatch.analytics.learned.tuning import TUNING
from warrantywatch.analytics.record.dispersion import between_group_variance, count_log_likelihood
from warrantywatch.domain.periods import DAYS_PER_YEAR

ALIKE = 1e-6  # The variance that stands for none.


@dataclass(frozen=True, eq=False)
class CohortRun:
    """Neighbouring cohorts that share one factor."""

    cohorts: range  # The likeliest.
    factor: float  # Of those.
    factors: Floats  # Of each cohort, averaged over where the run may begin and end.
    errors: Floats  # Their relative standard errors, which move together.
    log_odds: float = 0.0
    part: str | None = None  # Set where only this part is at fault; `factor` is then on its claims.


def find_runs(claims: Floats, due: Floats, days: int) -> tuple[CohortRun, ...]:
    """Strongest first, from each cohort's visits."""
    scatter, runs = _scatter(claims, due), list[CohortRun]()
    while len(runs) < TUNING.most_runs and (run := _run(claims, due, scatter, days)):
        runs.append(run)
        due = due * run.factors
    return tuple(runs)


def _lengths(days: int) -> Ints:
    return np.unique(np.ceil(7 * np.array(TUNING.run_weeks) / days).astype(np.int64))


def _spans(size: int, days: int) -> tuple[Ints, Ints]:
    """The first cohort of each run that is tried, and the one after its last."""
    starts, ends = np.broadcast_arrays(np.arange(size), np.arange(size) + _lengths(days)[:, None])
    return starts[ends <= size], ends[ends <= size]


def _sums(table: Floats, starts: Ints, ends: Ints) -> Floats:
    running = np.pad(np.cumsum(table, axis=1), [(0, 0), (1, 0)])
    return np.asarray(running[:, ends] - running[:, starts])


def _scatter(claims: Floats, due: Floats) -> float:
    telling = due > 1
    return between_group_variance(claims[telling] / due[telling] - 1, 1 / due[telling])


def find_part_run(claims: Floats, due: Floats, evidence: ClaimTotals, days: int) -> CohortRun | None:
    """From part × cohort tables: a run of one part, where it explains more than any run of all parts."""
    starts, ends = _spans(claims.shape[1] - 1, days)
    if len(claims) < 3 or not len(starts):
        return None
    due = due * ratio(claims.sum(axis=1), due.sum(axis=1))[:, None]
    shares = ratio(due, due.sum(axis=0))
    seen, usual = (_sums(table[:-1], starts, ends) for table in (claims, shares * claims.sum(axis=0)))
    gain = (xlogy(seen, (seen + TINY) / (usual + TINY)) - seen + usual) * (seen > usual)
    part = int(gain.max(axis=1).argmax())
    visits, expected = (table.sum(axis=0) / evidence.dispersion for table in (claims, due))
    # The lines of a visit are mostly of different parts.
    scatter, lines = _scatter(visits, expected), evidence.dispersion**0.5
    run = _run(claims[part] / lines, due[part] / lines, scatter, days, len(claims) - 1)
    if run is None or run.factor < TUNING.least_part_run:
        return None
    # A part that only takes over from another, as with a new model year, adds nothing.
    excess = (claims - due)[:, run.cohorts].sum(axis=1)
    outside = claims[part].sum() - claims[part, run.cohorts].sum()
    if min(excess.sum(), excess[part] + excess.min()) < excess[part] / 2 or outside < TUNING.own_curve_claims:
        return None
    whole = _run(visits, expected, scatter, days)
    return None if whole and whole.log_odds > run.log_odds else replace(run, part=evidence.parts[part])


def _run(claims: Floats, due: Floats, scatter: float, days: int, scans: int = 1) -> CohortRun | None:
    """A Bayesian scan over runs of cohorts (after Neill, Moore and Cooper 2006), each against the rest."""
    size = len(due) - 1
    starts, ends = _spans(size, days)
    seen, expected, squares = _sums(np.array([claims, due, due**2]), starts, ends)
    # A run is the exception: at least half of the claims that are due must lie outside it.
    kept = (expected > TINY) & (expected <= due.sum() / 2)
    if not kept.any():
        return None
    starts, ends, seen, expected, squares = (
        column[kept] for column in (starts, ends, seen, expected, squares)
    )
    damping = 1 + scatter * squares / expected
    rest = (claims.sum() - seen + 1) / (due.sum() - expected + 1)
    seen, expected = seen / damping, expected * rest / damping
    variance, mean = TUNING.run_variance, TUNING.run_mean
    gain = count_log_likelihood(seen, mean * expected, variance) - count_log_likelihood(seen, expected, ALIKE)
    log_odds = gain + np.log(TUNING.runs_per_year * days / DAYS_PER_YEAR / len(_lengths(days)) / scans)
    best = int(log_odds.argmax())
    rivals = (starts < ends[best]) & (ends > starts[best])
    if (odds := float(logsumexp(log_odds[rivals]))) < 0:
        return None
    belief = softmax(np.append(np.where(rivals, log_odds, -np.inf), 0.0))[:-1]
    shape, rate = 1 / variance + seen, 1 / (variance * mean) + expected

    def spread(values: Floats) -> Floats:
        steps = np.bincount(starts, belief * values, size + 1) - np.bincount(ends, belief * values, size + 1)
        return np.append(np.cumsum(steps[:-1]), 0.0)

    factors = (1 + spread(shape / rate - 1)).clip(1e-3)
    second = 1 + spread(shape * (shape + 1) / rate**2 - 1)
    errors = np.sqrt(np.maximum(second / factors**2 - 1, 0))
    return CohortRun(range(starts[best], ends[best]), float(shape[best] / rate[best]), factors, errors, odds)

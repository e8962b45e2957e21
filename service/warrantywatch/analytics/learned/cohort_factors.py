"""Units built or sold at one time may be worse or better than the rest.

Three things are told apart: a slow trend over the days of sale, as when the mix of customers shifts; runs
of bad or good cohorts, as with a bad delivery; and the scatter of healthy cohorts.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy.special import logsumexp, softmax

from warrantywatch.analytics.arrays import UNKNOWN, Floats, Ints
from warrantywatch.analytics.cohorts import expected_by_group
from warrantywatch.analytics.facts import Units
from warrantywatch.analytics.learned.cohort_runs import ALIKE, CohortRun, find_runs
from warrantywatch.analytics.learned.model import ClaimModel, refit_model
from warrantywatch.analytics.learned.numerics import TINY, ratio
from warrantywatch.analytics.learned.refits import adjusted_model
from warrantywatch.analytics.learned.tuning import TUNING
from warrantywatch.analytics.learned.variation import fit_trend
from warrantywatch.analytics.record.dispersion import count_log_likelihood
from warrantywatch.domain.periods import DAYS_PER_YEAR, PERIOD_DAYS

_SHARE, _VARIANCE = np.array(TUNING.cohort_scatter).T


@dataclass(frozen=True, eq=False)
class CohortFactors:
    """The last cohort holds the units whose day is unknown, and keeps the factor 1."""

    first: int
    days: int  # In each cohort.
    factors: Floats
    errors: Floats  # Their relative variances, apart from the runs'.
    by_build: bool = False  # Cohorts are of the days of build, not of sale.
    runs: tuple[CohortRun, ...] = ()
    trend: float = 0.0  # The logarithm of the factor for a sale one year later; it is 1 for one `today`.
    trend_variance: float = 0.0
    today: int = 0

    def cohort(self, sold: Ints) -> Ints:
        """For days of sale, or of build."""
        cohort = (sold - self.first) // self.days
        return np.where((cohort >= 0) & (cohort < len(self.factors)), cohort, len(self.factors) - 1)

    def of(self, units: Units) -> Ints:
        return self.cohort(units.produced if self.by_build else units.sold)

    def factor(self, units: Units) -> Floats:
        years = np.maximum((units.sold - self.today) / DAYS_PER_YEAR, -TUNING.trend_years)
        return np.asarray(self.factors[self.of(units)] * np.exp(self.trend * years))

    def weighted(self, units: Units) -> Units:
        return replace(units, count=units.count * self.factor(units))


def with_cohorts(model: ClaimModel, units: Units) -> tuple[ClaimModel, CohortFactors]:
    """Fits the factors and the model in turn. Each unit's exposure then counts by its cohort's factor."""
    found, by_part = alike_cohorts(model, units)
    claims = by_part.sum(axis=0)
    if np.count_nonzero(claims) < 2:
        return model, found
    dispersion = model.evidence.dispersion
    for attempt in range(TUNING.cohort_rounds):
        due = _due(model, units, found, claims)
        runs = find_runs(claims * (due > 0) / dispersion, due / dispersion, found.days)
        shared = np.prod([np.ones(len(due)), *(run.factors for run in runs)], axis=0)
        own, errors = _scatter(claims * (due > 0) / dispersion, due * shared / dispersion)
        factors = shared * own
        moved = np.abs(factors - found.factors) @ due / (factors @ due + TINY)
        # A young bad batch has few claims due so far, but many to come.
        moved = max([moved, *(abs(np.log(factors / found.factors))[run.cohorts].min() for run in runs)])
        if not attempt and not moved:
            break
        found = replace(found, factors=factors, errors=errors, runs=runs)
        model = (refit_model if runs else adjusted_model)(model, found.weighted(units))
        if moved < TUNING.cohort_settled:
            break
    return model, found


def alike_cohorts(model: ClaimModel, units: Units) -> tuple[CohortFactors, Floats]:
    """Alike cohorts, by week of build where nearly all units and claims tell it; and part × cohort claims."""
    today, rows = model.evidence.day, model.ledger.rows_on(model.evidence.day)
    placed, dated = rows.count * rows.placed, units.produced != UNKNOWN
    by_build = (
        placed @ (rows.built != UNKNOWN) >= TUNING.built_share * placed.sum()
        and units.count @ dated >= TUNING.built_share * units.count.sum()
        and len(np.unique(units.produced[dated])) >= TUNING.least_builds
    )
    first = int(units.produced[dated].min()) if by_build else model.ledger.first
    days = 7 if by_build else 7 * TUNING.sale_cohort_weeks
    size = (today - first) // days + 2
    found = CohortFactors(first, days, np.ones(size), np.zeros(size), bool(by_build), today=today)
    parts = len(model.evidence.parts)
    cells = model.ledger.part_rows(model.evidence, rows) * size + found.cohort(
        rows.built if by_build else rows.sold
    )
    claims = np.bincount(cells, placed, parts * size).astype(float).reshape(parts, size)
    claims[:, -1] = 0
    return found, claims


def _due(model: ClaimModel, units: Units, found: CohortFactors, claims: Floats) -> Floats:
    """Each cohort's placed claims at a factor of 1. Block totals are given, so noise and delay cancel."""
    ledger, placed = model.ledger, model.evidence.block_placed
    edges = np.minimum(ledger.edges[: len(placed) + 1], model.evidence.day + 1)
    expected = np.zeros((len(found.factors), len(placed)))
    alike = replace(found, factors=np.ones(len(expected)))
    for daily, own in ledger.frame.eras(model.curve, alike.weighted(units)):
        expected += expected_by_group(own, daily, edges, found.of(own), len(expected))
    due = expected @ ratio(placed, found.factors @ expected)
    due[-1] = 0
    return np.asarray(due * claims.sum() / (found.factors @ due + TINY))


def _scatter(claims: Floats, due: Floats) -> tuple[Floats, Floats]:
    """Each cohort's own factor by credibility, and its relative variance."""
    alike = count_log_likelihood(claims, due, ALIKE)[:, None]
    apart = count_log_likelihood(claims[:, None], due[:, None], _VARIANCE) + np.log(_SHARE)
    either = np.logaddexp(apart, alike + np.log1p(-_SHARE.clip(max=1 - 1e-12)))
    gain = (either - alike).sum(axis=0)
    if logsumexp(gain) - np.log(len(gain)) < TUNING.cohort_log_evidence:
        return np.ones(len(due)), np.zeros(len(due))
    belief = softmax(gain) * np.exp(apart - either)
    shape, rate = 1 / _VARIANCE + claims[:, None], 1 / _VARIANCE + due[:, None]
    rest = 1 - belief.sum(axis=1)
    factors = (belief * shape / rate).sum(axis=1) + rest
    squares = (belief * shape * (shape + 1) / rate**2).sum(axis=1) + rest
    return factors, np.maximum(squares / factors**2 - 1, 0)


def with_trend(model: ClaimModel, units: Units, found: CohortFactors) -> tuple[ClaimModel, CohortFactors]:
    """Within a block, a later sale is a younger age. So the trend shows only in the blocks' totals."""
    prior = TUNING.scattered_trend if found.errors.any() else TUNING.trend
    days, block_days = model.block_days, PERIOD_DAYS[model.ledger.block]
    for _ in range(TUNING.trend_rounds):
        # The age curve takes up a part of a trend that it is not told of, and gives it back when it is.
        years = (days - days.max(initial=0)) / DAYS_PER_YEAR
        level = model.best.fitted * np.exp(-found.trend * years.clip(-TUNING.trend_years))
        level *= model.best.fitted.sum() / (level.sum() + TINY)
        trend, variance = fit_trend(model.table.claims, level, days, block_days, prior)
        found = replace(found, trend_variance=variance)
        if abs(trend - found.trend) < TUNING.least_trend:
            break
        found = replace(found, trend=trend)
        model = adjusted_model(model, found.weighted(units))
    return model, found

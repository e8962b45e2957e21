"""The baseline claim rate: a Poisson regression on age, season and trend, with the plan as its prior.

The calendar terms follow the quasi-Poisson baselines of Farrington and others (1996).
"""

from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np
from scipy.linalg import block_diag
from scipy.special import expit, logit, xlogy

from warrantywatch.analytics.arrays import Floats
from warrantywatch.analytics.detection.exposure import AgeGrid
from warrantywatch.analytics.detection.timeline import Timeline
from warrantywatch.analytics.detection.tuning import TUNING, LogRatePrior
from warrantywatch.domain.periods import DAYS_PER_YEAR

CALENDAR_TERMS = 5  # A trend, then the cosine and sine of the year and of the half year.
_SEASON = slice(1 - CALENDAR_TERMS, None)
_SEASON_VARIANCES = np.repeat(TUNING.season_sds, 2) ** 2


def calendar_terms(timeline: Timeline, step: int) -> Floats:
    """Step × term, for a baseline fitted at a step. Its trend is carried on for one year at most."""
    angle = np.pi * (timeline.edges[1:] + timeline.edges[:-1]) / DAYS_PER_YEAR
    years = np.minimum((np.arange(len(timeline)) - step) / timeline.per_year, 1)
    return np.column_stack([years, np.cos(angle), np.sin(angle), np.cos(2 * angle), np.sin(2 * angle)])


@dataclass(frozen=True, eq=False)
class AgeCurve:
    rate: Floats  # Claims per unit of exposure, by age.
    covariance: Floats  # Of the log rate at the knots, then of the calendar's effects.
    claims: float  # That it was fitted to.
    spread: Floats  # The standard error of the log rate at each age, against the fleet's other ages.
    is_plan: bool = False  # The plan was believed, and the claims have hardly moved it.
    effects: Floats = field(default_factory=lambda: np.zeros(CALENDAR_TERMS))  # Of the calendar terms.

    @property
    def season_variance(self) -> float:
        """Of the log rate, as one year's season differs from another's."""
        return float(TUNING.season_change * np.hypot(*self.effects[_SEASON][:2])) ** 2

    def with_level_error(self, variance: float) -> "AgeCurve":
        """With a further variance of the log rate, which all ages share."""
        covariance = self.covariance.copy()
        covariance[:-CALENDAR_TERMS, :-CALENDAR_TERMS] += variance
        return replace(self, covariance=covariance)


@dataclass(frozen=True, eq=False)
class AgeCounts:
    """The regression's sufficient statistics: weighted claims with their exposure."""

    by_age: Floats  # Of the claims whose age is known,
    by_step: Floats
    exposure: Floats  # Step × age.
    unaged: Floats  # The others, by step; empty if there are none.
    unaged_exposure: Floats
    terms: Floats  # Step × calendar term.


class _Posterior(NamedTuple):
    mode: Floats
    covariance: Floats
    evidence: float  # The log marginal likelihood, by Laplace's method.


def _precision(knots: Floats, prior: LogRatePrior) -> Floats:
    """Of the calendar's effects, and a log rate whose slope in log age takes a random walk."""
    x = np.maximum(knots, 0)
    low, high = np.minimum.outer(x, x), np.maximum.outer(x, x)
    ages = prior.level**2 + prior.slope**2 * np.outer(knots, knots)
    ages += prior.bending * low**2 * (high / 2 - low / 6) + 0.02**2 * np.eye(len(knots))
    ages[:2, :2] += prior.dead_on_arrival**2 * np.array([[1, 1 / 2], [1 / 2, 4 / 9]])
    return np.linalg.inv(block_diag(ages, np.diag([prior.trend**2, *_SEASON_VARIANCES]))).astype(float)


def _with_or_without_seasons(mode: Floats, covariance: Floats) -> tuple[Floats, Floats]:
    """The mean and covariance over both, weighted by the Savage-Dickey ratio. Most products have none."""
    own, season = covariance[_SEASON, _SEASON], mode[_SEASON]
    inverse = np.linalg.inv(own)
    gain = covariance[:, _SEASON] @ inverse
    log_odds = (season @ inverse @ season + np.linalg.slogdet(own)[1] - np.log(_SEASON_VARIANCES).sum()) / 2
    without = float(expit(-log_odds - logit(TUNING.season_chance)))
    shift = gain @ season
    spread = without * ((1 - without) * np.outer(shift, shift) - gain @ covariance[_SEASON])
    return mode - without * shift, covariance + spread


class AgeRegression:
    """Each fit starts from the last one's shape."""

    def __init__(self, grid: AgeGrid, planned: bool) -> None:
        self._basis, self._knots = grid.basis, len(grid.knots)
        self._planned = planned
        self._loose = _precision(grid.knots, TUNING.wrong_plan_prior if planned else TUNING.no_plan_prior)
        self._tight = _precision(grid.knots, TUNING.right_plan_prior)
        self._is_knot = np.append(np.ones(self._knots), np.zeros(CALENDAR_TERMS))
        self._shape = 0 * self._is_knot

    def fit(self, counts: AgeCounts, believe_plan: bool, may_be_late: bool) -> AgeCurve:
        """With `may_be_late`, too few claims are no reason to doubt the plan."""
        basis, knots = self._basis, self._knots
        claims = float(counts.by_age.sum() + counts.unaged.sum())
        exposure = counts.exposure.sum(axis=0) + counts.unaged_exposure.sum(axis=0)
        total = float(exposure.sum())
        centre = 0.0 if self._planned else np.log((claims + 0.5) / max(total, 1e-3))
        level = np.log(
            (claims + 0.5) / (exposure @ np.exp(basis @ self._shape[:knots]) + 0.5 / np.exp(centre))
        )
        found = self._posterior(counts, self._shape + level * self._is_knot, centre, self._loose)
        self._shape = (found.mode - found.mode[:knots].mean() * self._is_knot) * (claims > 0)
        due = exposure * np.exp(basis @ found.mode[:knots])
        contrast = basis - due @ basis / max(due.sum(), 1e-300)
        spread = np.sqrt(((contrast @ found.covariance[:knots, :knots]) * contrast).sum(axis=1))
        is_plan = False
        if believe_plan and may_be_late and claims < total:
            found, is_plan = _Posterior(0 * self._shape, np.linalg.inv(self._tight).astype(float), 0), True
        elif believe_plan and abs(claims - total) <= TUNING.plan_agrees_z * np.sqrt(total + 1):
            near = self._posterior(counts, 0 * self._shape, 0.0, self._tight)
            spread *= np.sqrt(expit(found.evidence - near.evidence))  # By the chance that its shape is wrong.
            if near.evidence >= found.evidence - 1e-6:
                found, is_plan = near, True
        theta, covariance = _with_or_without_seasons(found.mode, found.covariance)
        rate = np.exp(basis @ theta[:knots])
        if claims and not self._planned:
            # A fall is not carried on to ages that no unit has reached: it may stop there.
            oldest = np.flatnonzero(exposure > 1e-3 * exposure.max())[-1]
            rate[oldest:] = np.maximum(rate[oldest:], rate[oldest])
        return AgeCurve(rate, covariance, claims, spread, is_plan, theta[knots:])

    def _posterior(self, counts: AgeCounts, theta: Floats, level: float, prior: Floats) -> _Posterior:
        """By Fisher scoring."""
        basis, terms, knots, centre = self._basis, counts.terms, self._knots, level * self._is_knot
        statistics = np.append(counts.by_age @ basis, counts.by_step @ terms)
        for _ in range(30):
            rate, factor = np.exp(basis @ theta[:knots]), np.exp(terms @ theta[knots:])
            rates = basis * rate[:, None]
            by_knot = factor[:, None] * (counts.exposure @ rates)
            by_age, by_step = factor @ counts.exposure * rate, by_knot.sum(axis=1)
            score = statistics - np.append(by_age @ basis, by_step @ terms) - prior @ (theta - centre)
            precision = prior.copy()
            precision[:knots, :knots] += (basis.T * by_age) @ basis
            precision[knots:, knots:] += (terms.T * by_step) @ terms
            precision[knots:, :knots] += terms.T @ by_knot
            precision[:knots, knots:] = precision[knots:, :knots].T
            fit = statistics @ theta - by_step.sum() - (theta - centre) @ prior @ (theta - centre) / 2
            if len(counts.unaged):
                slopes = factor[:, None] * (counts.unaged_exposure @ rates)
                mean = slopes.sum(axis=1) + 1e-12
                slopes = np.hstack([slopes, mean[:, None] * terms])
                score += (counts.unaged / mean - 1) @ slopes
                precision += (slopes.T / mean) @ slopes
                fit += (xlogy(counts.unaged, mean) - mean).sum()
            move = np.linalg.solve(precision, score)
            theta = np.clip(theta + move / max(1.0, np.abs(move).max()), centre - 30, centre + 30)
            if score @ move < 0.1:
                break
        occam = (np.linalg.slogdet(prior)[1] - np.linalg.slogdet(precision)[1]) / 2
        return _Posterior(
            theta, np.linalg.inv(precision).astype(float), float(fit + score @ move / 2 + occam)
        )

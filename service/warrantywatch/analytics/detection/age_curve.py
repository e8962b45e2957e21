"""The baseline claim rate by age: a Poisson regression on a smooth curve, with the plan as its prior."""

from dataclasses import dataclass

import numpy as np
from scipy.special import expit, xlogy

from warrantywatch.analytics.arrays import Floats
from warrantywatch.analytics.detection.exposure import AgeGrid

_LEVEL_AGREES = 2.0  # Standard errors within which the plan's level is believed.


@dataclass(frozen=True, eq=False)
class AgeCurve:
    rate: Floats  # Claims per unit of exposure, by age.
    covariance: Floats  # Of the log rate at the knots.
    claims: float  # That it was taught.
    spread: Floats  # The standard error of the log rate at each age, against the fleet's other ages.
    is_plan: bool = False  # The plan was believed, and the claims have hardly moved it.


@dataclass(frozen=True, eq=False)
class Lesson:
    """Weighted claims with their exposure: by age where that is known, else by step."""

    claims: Floats
    exposure: Floats
    unaged_claims: Floats
    unaged_exposure: Floats  # Step × age.


def _prior(knots: Floats, level: float, slope: float, bending: float, first_step: float) -> Floats:
    """The precision of a log rate whose slope in log age takes a random walk. A Weibull's is constant."""
    x = np.maximum(knots, 0)
    low, high = np.minimum.outer(x, x), np.maximum.outer(x, x)
    covariance = level**2 + slope**2 * np.outer(knots, knots) + bending * low**2 * (high / 2 - low / 6)
    covariance[0, 0] += first_step**2
    return np.linalg.inv(covariance + 0.02**2 * np.eye(len(knots)))


class AgeModel:
    def __init__(self, grid: AgeGrid, planned: bool) -> None:
        self._basis = grid.basis
        self._planned = planned
        self._loose = (
            _prior(grid.knots, 1.5, 0.5, 0.3, 0.5) if planned else _prior(grid.knots, 3, 0.7, 0.4, 0.7)
        )
        self._tight = _prior(grid.knots, 0.02, 0.005, 0, 0.1)
        self._shape = np.zeros(len(grid.knots))

    def fit(self, lesson: Lesson, believe_plan: bool, may_be_late: bool) -> AgeCurve:
        """With `may_be_late`, too few claims are no reason to doubt the plan."""
        claims = float(lesson.claims.sum() + lesson.unaged_claims.sum())
        exposure = lesson.exposure + lesson.unaged_exposure.sum(axis=0)
        total = float(exposure.sum())
        centre = 0.0 if self._planned else np.log((claims + 0.5) / max(total, 1e-3))
        level = np.log((claims + 0.5) / (exposure @ np.exp(self._basis @ self._shape) + 0.5 / np.exp(centre)))
        theta, precision, evidence = self._posterior(lesson, self._shape + level, centre, self._loose)
        self._shape = theta - theta.mean() if claims else np.zeros(len(theta))
        covariance = np.linalg.inv(precision).astype(float)
        due = exposure * np.exp(self._basis @ theta)
        contrast = self._basis - due @ self._basis / max(due.sum(), 1e-300)
        spread = np.sqrt(((contrast @ covariance) * contrast).sum(axis=1))
        if believe_plan and may_be_late and claims < total:
            covariance = np.linalg.inv(self._tight).astype(float)
            return AgeCurve(np.ones(len(spread)), covariance, claims, spread, is_plan=True)
        is_plan = False
        if believe_plan and abs(claims - total) <= _LEVEL_AGREES * np.sqrt(total + 1):
            near, precision, support = self._posterior(lesson, np.zeros(len(theta)), 0.0, self._tight)
            spread *= np.sqrt(expit(evidence - support))  # By the chance that the plan's shape is wrong.
            if support >= evidence - 1e-6:
                theta, covariance, is_plan = near, np.linalg.inv(precision), True
        rate = np.exp(self._basis @ theta)
        if claims and not self._planned:
            # A fall is not carried on to ages that no unit has reached: it may stop there.
            oldest = np.flatnonzero(exposure > 1e-3 * exposure.max())[-1]
            rate[oldest:] = np.maximum(rate[oldest:], rate[oldest])
        return AgeCurve(rate, covariance.astype(float), claims, spread, is_plan)

    def _posterior(
        self, lesson: Lesson, theta: Floats, centre: float, prior: Floats
    ) -> tuple[Floats, Floats, float]:
        """The mode by Fisher scoring, its precision, and the log marginal likelihood (Laplace)."""
        basis = self._basis
        for _ in range(30):
            rate = np.exp(basis @ theta)
            mean = lesson.exposure * rate
            score = (lesson.claims - mean) @ basis - prior @ (theta - centre)
            precision = (basis.T * mean) @ basis + prior
            fit = (xlogy(lesson.claims, mean + 1e-300) - mean).sum()
            if len(lesson.unaged_claims):
                slopes = lesson.unaged_exposure @ (basis * rate[:, None])
                mean = slopes.sum(axis=1) + 1e-12
                score += (lesson.unaged_claims / mean - 1) @ slopes
                precision += (slopes.T / mean) @ slopes
                fit += (xlogy(lesson.unaged_claims, mean) - mean).sum()
            fit -= (theta - centre) @ prior @ (theta - centre) / 2
            move = np.linalg.solve(precision, score)
            theta = np.clip(theta + move / max(1.0, np.abs(move).max()), centre - 30, centre + 30)
            if score @ move < 0.1:
                break
        occam = (np.linalg.slogdet(prior)[1] - np.linalg.slogdet(precision)[1]) / 2
        return theta, precision, float(fit + score @ move / 2 + occam)

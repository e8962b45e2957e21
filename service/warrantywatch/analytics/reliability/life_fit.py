"""Life distributions by maximum likelihood, from exact ages, intervals and survivors."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, Self, get_args

import numpy as np
from scipy import optimize, special

from warrantywatch.analytics.arrays import Floats
from warrantywatch.domain.distributions import FAMILIES, FAMILY_CODES, Family
from warrantywatch.domain.pacing import give_way

Distribution = Literal["weibull", "lognormal", "gamma", "exponential"]
DISTRIBUTIONS: tuple[Distribution, ...] = get_args(Distribution)

MIN_FAILURES = 3  # For a distribution with a shape.
_LOG_SHAPES = (np.log(0.02), np.log(2e4))  # Beyond any real life's, on both sides.
_MAX_LOG_SCALE = 200.0  # Relative to the typical age at failure. Rare early failures put the scale far out.
_MAX_SHAPE_ERROR = 1.5  # The standard error of the log shape up to which a fit still says something.
# Likewise, of the log cumulative hazard at the typical age at failure. The scale's own error will not do:
# it is huge wherever few units fail, although the fit is sound at the ages observed.
_MAX_HAZARD_ERROR = 6.0
_NARROW = 1e-7  # An interval this narrow, relative to its age, is treated as a density times its width.
_STEP = 2e-4  # For numerical derivatives: about the fourth root of a float's precision.


class TooLittleDataError(Exception):
    """The observations do not pin the distribution down. The message says why."""


@dataclass(frozen=True, eq=False)
class Observations:
    """`high` equals `low` for an exact age, and is infinite for a survivor.

    A survivor of negative count is a late entry: a unit that came under observation at that age.
    """

    low: Floats
    high: Floats
    count: Floats

    @classmethod
    def of(cls, low: Floats, high: Floats, count: Floats) -> Self:
        telling = (count > 0) & ((low > 0) | np.isfinite(high))
        ages, row = np.unique(np.column_stack([low, high])[telling], axis=0, return_inverse=True)
        return cls(ages[:, 0], ages[:, 1], np.bincount(row.ravel(), count[telling], len(ages)).astype(float))

    @property
    def failures(self) -> float:
        return float(self.count[np.isfinite(self.high)].sum())


@dataclass(frozen=True, eq=False)
class LifeFit:
    """A lognormal's shape and scale are σ and the median; an exponential's are 1 and the mean."""

    distribution: Distribution
    logs: Floats  # Of the shape and the scale.
    covariance: Floats  # Of `logs`: the inverse of the observed information.
    log_likelihood: float

    @property
    def family(self) -> Family:
        return FAMILIES[FAMILY_CODES[self.distribution]]

    @property
    def aic(self) -> float:
        return 2 * (1 if self.distribution == "exponential" else 2) - 2 * self.log_likelihood

    def log_error(self, value: Callable[[float, float], Floats | float]) -> float:
        """The standard error of the log of a positive function of shape and scale, by the delta method."""
        with np.errstate(all="ignore"):
            up, down = (
                np.log([float(value(*np.exp(self.logs + step))) for step in np.eye(2) * size])
                for size in (_STEP, -_STEP)
            )
            slopes = (up - down) / (2 * _STEP)
            return float(np.sqrt(slopes @ self.covariance @ slopes))

    def bounded(self, value: Callable[[float, float], Floats | float], confidence: float) -> Floats:
        """A positive function of shape and scale, then its bounds."""
        reach = special.ndtri((1 + confidence) / 2) * self.log_error(value)
        with np.errstate(all="ignore"):
            return np.asarray(np.exp(np.log(float(value(*np.exp(self.logs)))) + np.array([0, -reach, reach])))

    def age_at(self, failed: float, confidence: float) -> Floats:
        """The age by which that share has failed, and its bounds."""
        score = np.asarray(special.ndtri(failed))
        return self.bounded(lambda shape, scale: scale * self.family.at_score(shape, score), confidence)

    def cumulative_hazard(self, age: float, confidence: float) -> Floats:
        """At one age, and its bounds."""
        ages = np.array([age], dtype=float)
        return self.bounded(
            lambda shape, scale: float(self.family.hazard(shape, ages / scale)[0]), confidence
        )

    def hazard(self, ages: Floats) -> Floats:
        shape, scale = np.exp(self.logs)
        with np.errstate(all="ignore"):
            log_density = _log_density(self.distribution, shape, ages / scale)
            return np.asarray(np.exp(log_density + self.family.hazard(shape, ages / scale)) / scale)

    def failures_within(self, data: Observations, horizon: float, confidence: float) -> Floats:
        """The expected failures among the survivors as each ages by `horizon`, and that mean's bounds."""
        alive = np.isinf(data.high)
        age, count = data.low[alive], data.count[alive]

        def expected(shape: float, scale: float) -> float:
            added = self.family.hazard(shape, (age + horizon) / scale) - self.family.hazard(
                shape, age / scale
            )
            return float(count @ -np.expm1(-added))

        return np.nan_to_num(self.bounded(expected, confidence)).clip(max=count.sum())


def fit_life(data: Observations, distribution: Distribution) -> LifeFit:
    failed = np.isfinite(data.high)
    free = slice(1 if distribution == "exponential" else 0, 2)
    if not failed.any():
        raise TooLittleDataError("No unit has failed, so no life can be fitted.")
    if not free.start and data.failures < MIN_FAILURES:
        raise TooLittleDataError(
            f"A shape needs at least {MIN_FAILURES} failures; there are {data.failures:g}."
        )
    if not free.start and failed.sum() < 2:
        raise TooLittleDataError(
            "All failures are at one age or in one interval, which says nothing about a shape."
        )

    middles = np.where(failed, (data.low + np.where(failed, data.high, 0)) / 2, data.low)
    typical = float(np.average(np.log(middles[failed]), weights=data.count[failed]))
    start = np.array([0.0, min(np.log(data.count @ middles / data.failures), typical + _MAX_LOG_SCALE / 4)])
    limits = np.array([_LOG_SHAPES, (typical - _MAX_LOG_SCALE, typical + _MAX_LOG_SCALE)])[free]

    def with_shape(values: Floats) -> Floats:
        return np.append(np.zeros(free.start), values)

    def misfit(values: Floats) -> float:
        with np.errstate(all="ignore"):
            value = -_log_likelihood(data, distribution, *np.exp(with_shape(values))) / data.failures
        return value if np.isfinite(value) else 1e300

    best = start[free]
    for size in (0.5, 0.02):  # A simplex can stall on a ridge, so it is started again where it stopped.
        simplex = best + size * np.vstack([np.zeros(len(best)), -np.eye(len(best))])
        options = {"initial_simplex": simplex, "xatol": 1e-8, "fatol": 1e-11, "maxfev": 800}
        best = optimize.minimize(misfit, best, method="Nelder-Mead", bounds=limits, options=options).x  # type: ignore[call-overload]

    information = _curvature(misfit, best) * data.failures
    inside = (
        (best > limits[:, 0] + 0.01).all() and (best < limits[:, 1] - 0.01).all() and misfit(best) < 1e299
    )
    covariance = np.zeros((2, 2))
    if (
        inside
        and np.isfinite(information).all()
        and np.linalg.eigvalsh(information).min() > 1e-9 * np.abs(information).max()
    ):
        covariance[free, free] = np.linalg.inv(information)
        fit = LifeFit(distribution, with_shape(best), covariance, -misfit(best) * data.failures)
        age = np.exp([typical])
        error = fit.log_error(lambda shape, scale: float(fit.family.hazard(shape, age / scale)[0]))
        if covariance[0, 0] < _MAX_SHAPE_ERROR**2 and error < _MAX_HAZARD_ERROR:
            return fit
    raise TooLittleDataError(
        f"Very different {distribution} lives fit these observations about equally well. "
        "More failures, spread over more ages, are needed."
    )


def _log_likelihood(data: Observations, distribution: Distribution, shape: float, scale: float) -> float:
    give_way()
    family = FAMILIES[FAMILY_CODES[distribution]]
    width = data.high - data.low
    exact, low = width <= _NARROW * data.low, data.low / scale
    interval = ~exact & np.isfinite(width)
    terms = np.empty(len(low))
    terms[exact] = _log_density(distribution, shape, low[exact]) + np.log(
        np.where(width > 0, width, 1)[exact] / scale
    )
    terms[~exact] = -family.hazard(shape, low[~exact])
    added = family.hazard(shape, data.high[interval] / scale) + terms[interval]
    terms[interval] += np.log(-np.expm1(-added))
    return float(data.count @ terms)


def _log_density(distribution: Distribution, shape: float, x: Floats) -> Floats:
    log_x = np.log(x)
    if distribution == "lognormal":
        return np.asarray(-0.5 * (log_x / shape) ** 2 - log_x - np.log(shape * np.sqrt(2 * np.pi)))
    if distribution == "gamma":
        return np.asarray((shape - 1) * log_x - x - special.gammaln(shape))
    return np.asarray(np.log(shape) + (shape - 1) * log_x - x**shape)


def _curvature(function: Callable[[Floats], float], at: Floats) -> Floats:
    steps = np.eye(len(at)) * _STEP

    def mixed(a: Floats, b: Floats) -> float:
        return function(at + a + b) - function(at + a - b) - function(at - a + b) + function(at - a - b)

    return np.array([[mixed(a, b) / (4 * _STEP**2) for a in steps] for b in steps])

"""Prediction intervals for claims and their cost, in closed form.

A count is Poisson about an uncertain mean, and a cost is the sum of that many single costs. Each bound takes the
gamma distribution of the mean that is right in its own tail, so a long upper tail does not drag the lower one.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import gammaincinv, ndtri
from scipy.stats import nbinom

from warrantywatch.analytics.arrays import Floats
from warrantywatch.analytics.learned.numerics import ratio

_LARGE = 1e7  # From this many claims on, whole numbers no longer matter.
_MAX_VARIANCE = 9.0


@dataclass(frozen=True, eq=False)
class Estimates:
    claims: Floats
    claims_low: Floats
    claims_high: Floats
    cost: Floats
    cost_low: Floats
    cost_high: Floats


@dataclass(frozen=True, eq=False)
class Doubt:
    """Variances of the logarithm of a mean."""

    noise: Floats  # From block to block, around the mean.
    below: Floats  # From estimation, around the median, on either side.
    above: Floats
    price: Floats | float = 0.0


def with_intervals(
    claims: Floats, cost: Floats, doubt: Doubt, variation: Floats | float, level: float
) -> Estimates:
    """`variation` is the variance of one claim's cost ÷ its squared mean. NaN gives NaN."""
    count = np.nan_to_num(claims).clip(1e-12)
    bounds = []
    for share, error in (((1 - level) / 2, doubt.below), ((1 + level) / 2, doubt.above)):
        factor, shape = _tail(share, doubt.noise, error)
        mean = count * factor
        whole = _nearest_count(share, shape, mean.clip(1e-6, _LARGE))
        variance = 1 / shape + 1 / mean
        bounds.append(np.where(mean < _LARGE, whole, mean * variance * gammaincinv(1 / variance, share)))

        factor, shape = _tail(share, doubt.noise, error + doubt.price)
        mean = count * factor
        some = -np.expm1(-shape * np.log1p(mean / shape))
        # Given at least one claim, the cost is close to a gamma with the same two moments.
        variance = np.maximum(some * (1 + 1 / shape + (1 + variation) / mean) - 1, 1e-9)
        beyond = ratio(share - 1 + some, some).clip(0, 1 - 1e-12)
        bounds.append(cost * factor / some * variance * gammaincinv(1 / variance, beyond))
    claims_low, cost_low, claims_high, cost_high = bounds
    return Estimates(
        claims,
        np.minimum(claims_low, np.floor(claims)),
        np.maximum(claims_high, claims),
        cost,
        np.minimum(cost_low, cost),
        np.maximum(cost_high, cost),
    )


def _nearest_count(share: float, shape: Floats, mean: Floats) -> Floats:
    """The mid-p bound: a count is inside if most of its probability is. Always taking it would cover too often."""
    success = shape / (shape + mean)
    count = nbinom.ppf(share, shape, success)
    middle = nbinom.cdf(count, shape, success) - nbinom.pmf(count, shape, success) / 2
    return np.maximum(count + (middle < share) if share < 0.5 else count - (middle > share), 0)


def _tail(share: float, noise: Floats, error: Floats) -> tuple[Floats, Floats]:
    """The mean and shape of the gamma factor that has the lognormal's quantile at this share."""
    variance = (noise + error).clip(1e-7, _MAX_VARIANCE)
    shape = 1 / variance + 0.5
    quantile = np.exp(ndtri(share) * np.sqrt(variance) - noise / 2)
    return quantile * shape / gammaincinv(shape, share), shape

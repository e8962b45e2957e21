"""How surprising a count is, and how surprising it must be to stay within the false-alarm budget."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtri, xlogy

from warrantywatch.analytics.arrays import Floats

Test = Literal["product", "part", "batch", "sold", "cost", "part_cost", "plan", "attribute"]

_SHARES: dict[Test, float] = {
    "product": 0.36,
    "part": 0.18,
    "batch": 0.20,
    "sold": 0.06,
    "cost": 0.08,
    "part_cost": 0.06,
    "plan": 0.02,  # For each of three: the product's claims, its parts' claims, and cost.
    "attribute": 0.15,  # Added to the others where attributes are watched.
}
# A scope's windows overlap, within a step and from step to step, so together they raise about as many false
# alarms as this many independent tests a step. Set on simulated healthy fleets, with room to spare.
_LOOKS: dict[Test, float] = {
    "product": 2.5,
    "part": 0.9,
    "batch": 0.9,
    "sold": 1.0,
    "cost": 1.0,
    "part_cost": 1.0,
    "plan": 1.0,
    "attribute": 2.0,
}
_TESTS_PER_ATTRIBUTE = 3  # Against its peers, against its own past, and its cost.
_CONTINUITY = 0.3
MIN_CLAIMS = 3


@dataclass(frozen=True)
class Budget:
    per_step: float
    attributes: int

    def bar(self, test: Test, scopes: float = 1) -> float:
        """The z that each of a test's scopes must pass: a Bonferroni split of that test's share."""
        share = _SHARES[test] / (1 + _SHARES["attribute"] * bool(self.attributes))
        if test == "attribute":
            share /= _TESTS_PER_ATTRIBUTE * self.attributes
        return -float(ndtri(min(self.per_step * share / (_LOOKS[test] * max(scopes, 1)), 0.05)))


def count_z(observed: ArrayLike, expected: ArrayLike, doubt: ArrayLike, dispersion: ArrayLike = 1) -> Floats:
    """The signed root of the likelihood ratio of a count with variance dispersion × mean + doubt × mean²."""
    count = np.maximum(np.divide(observed, dispersion) - _CONTINUITY, 0)
    mean = np.maximum(np.divide(expected, dispersion), 1e-9)
    shape = 1 / np.maximum(doubt, 1e-9)
    log_ratio = xlogy(count, count / mean) - (count + shape) * np.log1p((count - mean) / (mean + shape))
    return np.asarray(np.sign(count - mean) * np.sqrt(2 * np.maximum(log_ratio, 0)))


def allowing_for(z: ArrayLike, observed: ArrayLike, expected: ArrayLike, log_variance: ArrayLike) -> Floats:
    """Lowers a z for a lognormal error in `expected`. Extrapolation has a longer tail than a gamma."""
    log_ratio = np.log(np.maximum(observed, 0.5) / np.maximum(expected, 1e-9))
    return np.asarray(z / np.sqrt(1 + np.square(z) * log_variance / (log_ratio**2 + 1e-12)))


def poisson_gain(observed: ArrayLike, expected: ArrayLike) -> Floats:
    """The log-likelihood gained by giving a scope a higher rate of its own."""
    mean = np.maximum(expected, 1e-9)
    count = np.maximum(observed, mean)
    return np.asarray(count * np.log(count / mean) - count + mean)


def against_rest(
    observed: Floats, share: Floats, everyone: Floats, baseline: Floats
) -> tuple[Floats, Floats]:
    """A scope's expected claims, and the doubt in them, given the claims outside it.

    What lifts all scopes alike is not this scope's doing; nor is it blamed where only the others have fallen.
    """
    others = np.maximum(1 - share, 1e-6)
    rest = np.maximum(np.maximum(everyone - observed, baseline * others), 0.5)
    return share * rest / others, 1 / rest


def unskewed(z: Floats, skew: Floats) -> Floats:
    """The normal deviate with the upper tail of `z` in a gamma distribution of that skewness."""
    shape = 4 / np.maximum(skew, 1e-3) ** 2
    rise = np.maximum(z, 0) / np.sqrt(shape)
    return np.where(z > 0, np.sqrt(2 * shape * np.maximum(rise - np.log1p(rise), 0)), z)

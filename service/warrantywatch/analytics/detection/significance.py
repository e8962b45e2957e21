"""Scores of counts, and the thresholds that keep them within the false-alarm budget."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtri, xlogy

from warrantywatch.analytics.arrays import Floats, Ints
from warrantywatch.analytics.detection.tuning import TUNING, Test

_TESTS_PER_ATTRIBUTE = 3  # Its claims, each part within it, and its cost.
_PLAN_TESTS = 3  # The product's claims, its parts' claims, and cost.


@dataclass(frozen=True)
class FalseAlarmBudget:
    per_step: float
    attributes: int
    planned: bool = True

    def threshold(self, test: Test, scopes: float = 1) -> float:
        """The z that each of a test's scopes must pass: a Bonferroni split of that test's share."""
        shares = TUNING.budget_shares
        total = 1 + shares["attribute"] * bool(self.attributes) + _PLAN_TESTS * shares["plan"] * self.planned
        share = (
            shares[test]
            * (1 - TUNING.shared_parts_share)
            / total
            / (_TESTS_PER_ATTRIBUTE * self.attributes if test == "attribute" else 1)
        )
        looks = TUNING.looks[test] * (TUNING.planned_looks if self.planned else 1)
        return -float(ndtri(min(self.per_step * share / (looks * max(scopes, 1)), 0.05)))


def scopes_in_play(scopes: int, claims: float) -> float:
    """How many of a family's scopes a step with so many claims can lift over their threshold."""
    return -scopes * math.expm1(-TUNING.scopes_per_claim * claims / max(scopes, 1))


def telling(claims: Floats, test: Test) -> Floats:
    """The worth, up to 1, of a window that expects so many claims. A small one mostly alarms by chance."""
    share = np.minimum(np.maximum(claims / TUNING.telling_claims[test], TUNING.least_telling), 1)
    return np.asarray(share * np.sqrt(share))


def log_window_weights(worth: Floats, lengths: Ints) -> Floats:
    """The log of each window's part of a test's budget, over an even part. The first axis is the window's.

    A window of n steps holds new claims once in n steps, so the long ones gain more than the short ones lose.
    """
    looks = 1 / lengths
    return np.asarray(np.log(worth / (looks / looks.sum() @ worth)))


def weighted_score(z: Floats | float, log_weight: Floats | float) -> Floats:
    """The z that passes the common threshold when `z` passes that of its own part of the budget."""
    return np.asarray(np.sqrt(np.maximum(z * np.abs(z) + 2 * log_weight, 0)) * (z > 0))


def count_score(
    observed: ArrayLike, expected: ArrayLike, variance: ArrayLike, dispersion: ArrayLike = 1
) -> Floats:
    """The signed root of the likelihood ratio of a count that varies by dispersion × μ + variance × μ².

    The count is negative binomial, as in Höhle and Paul (2008), and scaled as in quasi-likelihood.
    """
    count = np.maximum(np.divide(observed, dispersion) - TUNING.continuity, 0)
    mean = np.maximum(np.divide(expected, dispersion), 1e-9)
    shape = 1 / np.maximum(variance, 1e-9)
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
    """A scope's expected claims, and their relative variance, given the claims outside it.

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

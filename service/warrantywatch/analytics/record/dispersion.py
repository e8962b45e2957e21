"""Overdispersion: how much more than Poisson the counts of claims vary.

Every model takes a count with mean μ to have the variance φμ + vμ². The dispersion φ comes from claims that
arrive in clusters; the relative variance v from a factor that a whole period or group shares.
"""

from bisect import bisect_right
from dataclasses import dataclass

import numpy as np
from scipy.special import betaln, softmax

from warrantywatch.analytics.arrays import Floats, Ints
from warrantywatch.domain.pacing import give_way

_CHI2_MEDIAN = 0.455  # Of chi-square with one degree of freedom.


@dataclass(frozen=True)
class DispersionTuning:
    usual_period_sd: float = 0.15
    """The spread of a week's own factor before any data: the middle of what weather and staffing cause."""
    prior_pairs: float = 3.0
    """That guess is worth so many pairs of periods, so a quarter's data outweighs it."""
    outlying_pair: float = 12.0
    """A pair's chi-square counts up to this multiple of its mean: chance passes it once in 2,000."""
    largest_period_variance: float = 1.7
    """Two periods cannot tell a variance of 2 or more, at which one of them takes all the claims."""
    most_hidden: float = 2.6
    """By this factor neighbouring weeks understate v when a weekend's repairs are done in the next week."""
    largest_slow_sd: float = 0.35
    """Swings of months beyond this are evidence and not noise."""
    remembered_periods: int = 156
    """Three years of weeks: enough for the variance, and it still follows a fleet that changes."""
    fewest_groups: int = 8
    """With fewer, the median deviation could be that of the faulty groups."""
    usual_group_sd: float = 0.15
    """The spread between healthy batches before any data: the middle of the 10 to 25% seen in the field."""
    faulty_groups: float = 0.03
    """The share of groups that may be faulty, and so tell nothing about the healthy ones."""
    small_count: float = 0.3
    """Added to an expected count, so that one claim where next to none were expected does not dominate."""
    prior_cells: float = 15.0
    """A scope's dispersion leans on that of all scopes as if on so many counts of its own."""
    outlying_cell: float = 30.0
    """A count's chi-square counts up to this multiple of the dispersion; clusters have a long tail."""


TUNING = DispersionTuning()

# The standard deviations of a period's own factor that are tried, and their exponential prior.
PERIOD_SDS = np.array([0.005, 0.03, 0.05, 0.07, 0.1, 0.13, 0.17, 0.22, 0.28, 0.36, 0.46, 0.6, 0.8, 1.1, 1.5])
PERIOD_SD_LOG_PRIOR = np.log(np.gradient(PERIOD_SDS)) - PERIOD_SDS / TUNING.usual_period_sd
USUAL_PERIOD_VARIANCE = TUNING.usual_period_sd**2


def count_log_likelihood(counts: Floats, means: Floats, variance: Floats | float) -> Floats:
    """Negative binomial: Poisson counts whose mean is scaled by a gamma factor of the given variance."""
    give_way()
    shape = 1 / np.maximum(variance, 1e-7)
    spread = np.maximum(means, 1e-100) / shape
    choose = -betaln(counts + 1, shape) - np.log(counts + shape)
    result: Floats = choose + counts * np.log(spread) - (counts + shape) * np.log1p(spread)
    return result


def residual_variance(claims: Floats, fitted: Floats) -> float:
    """The posterior mean of v for a period, about a fitted model. A misfit counts as noise."""
    claims, fitted = claims[-TUNING.remembered_periods :, None], fitted[-TUNING.remembered_periods :, None]
    log_likelihood = count_log_likelihood(claims, fitted, PERIOD_SDS**2).sum(axis=0)
    return float(softmax(log_likelihood + PERIOD_SD_LOG_PRIOR) @ PERIOD_SDS**2)


def persistence(claims: Floats, fitted: Floats) -> float:
    """By how much runs of high or low periods overstate the evidence for a slow pattern; 1 with no runs."""
    residuals = (claims - fitted) / np.sqrt(fitted + 1e-9)
    lagged = sum(residuals[lag:] @ residuals[:-lag] for lag in range(1, 7))
    return max(1.0, float(1 + 2 * lagged / (residuals @ residuals + 1e-9)))


@dataclass(frozen=True, eq=False)
class PeriodPairs:
    """How each two periods, a lag apart, share their claims. The level, and one change of it, cancel."""

    total: Floats
    share: Floats  # That the later period should have.
    squared_miss: Floats

    @classmethod
    def of(cls, observed: Floats, expected: Floats, lag: int = 1) -> "PeriodPairs":
        total, both = observed[lag:] + observed[:-lag], expected[lag:] + expected[:-lag]
        share = np.divide(expected[lag:], both, out=np.zeros(len(both)), where=both > 0)
        return cls(total, share, (observed[lag:] - total * share) ** 2)

    def chi_squares(self, fewest: int = 2) -> tuple[Floats, Floats]:
        """Of the pairs of like size: the chi-square, whose mean is 1 + leverage × v; and the leverage."""
        kept = (self.total >= fewest) & (np.minimum(self.share, 1 - self.share) > 0.1)
        total, spread = self.total[kept], (self.share * (1 - self.share))[kept]
        return self.squared_miss[kept] / (total * spread), 2 * spread * (total - 1)


def period_variance(observed: Floats, expected: Floats, block: int = 1) -> tuple[float, float]:
    """v for a period and its standard error, from neighbouring periods, so that a fault is not noise.

    Work that spills into the next period hides part of v. Sums of a `block` of periods show it, less exactly.
    """
    variance, error = _from_pairs(observed, expected, 1)
    if block > 1:
        blocks, block_error = _from_pairs(observed, expected, block)
        most = TUNING.most_hidden * (variance + error / 2)
        variance = min(max(blocks - block_error / 2, variance), most)
    return variance, error


def _from_pairs(observed: Floats, expected: Floats, block: int) -> tuple[float, float]:
    if block > 1 and len(observed) >= block:
        observed, expected = (np.convolve(counts, np.ones(block), "valid") for counts in (observed, expected))
    chi2, leverage = PeriodPairs.of(observed, expected, block).chi_squares()
    leverage, overlap = leverage / block, (1 + block) / 2
    variance = usual = USUAL_PERIOD_VARIANCE
    for _ in range(5):
        mean = 1 + leverage * max(variance, 0.002)
        weight = leverage / mean**2 / overlap
        prior = TUNING.prior_pairs / (variance + usual) ** 2
        information = weight @ leverage + prior
        excess = weight @ (np.minimum(chi2, TUNING.outlying_pair * mean) - 1)
        variance = max((excess + prior * usual) / information, 0)
    variance = min(variance, TUNING.largest_period_variance)
    # A pair's shares are bounded, which hides part of a large variance.
    return variance / (1 - variance / 2), float(np.sqrt(3 / information))


def running_period_variance(observed: Floats, expected: Floats) -> tuple[Floats, Floats]:
    """After each period but the first: v from the neighbouring periods so far, and how many pairs tell."""
    pairs = PeriodPairs.of(observed, expected)
    spread = pairs.share * (1 - pairs.share)
    telling = (spread > 0) & (pairs.total > 1)
    excess = np.where(telling, pairs.squared_miss - pairs.total * spread, 0.0).cumsum()
    scale = np.where(telling, 2 * pairs.total * (pairs.total - 1) * spread**2, 0.0)
    total, squares = np.maximum(scale.cumsum(), 1e-300), np.maximum((scale**2).cumsum(), 1e-300)
    return excess / total, scale.cumsum() ** 2 / squares


def slow_variance(observed: Floats, expected: Floats, noise: float, block: int, lag: int) -> float:
    """v for swings that last for months, where they clearly exceed `noise`, which is v for a period."""
    if len(observed) < 3 * lag:
        return 0.0
    observed, expected = (np.convolve(counts, np.ones(block), "valid") for counts in (observed, expected))
    chi2, leverage = PeriodPairs.of(observed, expected, lag).chi_squares(fewest=10)
    if len(chi2) < 2 * lag:
        return 0.0
    usual = 1 + leverage * noise / block
    excess = np.median(chi2 / usual) / _CHI2_MEDIAN - 1 - 4 * np.sqrt(block / len(chi2))
    return float(np.clip(excess * np.median(usual / leverage), 0, TUNING.largest_slow_sd**2))


def between_group_variance(deviation: Floats, variance: Floats) -> float:
    """The variance of groups' true levels that is beyond doubt, from their deviations and chance variance."""
    if len(deviation) < TUNING.fewest_groups:
        return 0.0
    excess = np.median(deviation**2 / variance) / _CHI2_MEDIAN - 1 - 2 / np.sqrt(len(deviation))
    return max(float(excess * np.median(variance)), 0.0)


def healthy_group_variance(observed: Floats, expected: Floats) -> float:
    """The posterior mean of v for a group such as a batch. With few claims it is the usual one."""
    sds = PERIOD_SDS[3 * TUNING.usual_group_sd > PERIOD_SDS]
    fit = count_log_likelihood(observed[:, None], expected[:, None], np.append(sds**2, 2.0))
    fit = np.logaddexp(fit[:, :-1], fit[:, -1:] + np.log(TUNING.faulty_groups))
    prior = np.log(np.gradient(sds)) - sds / TUNING.usual_group_sd
    return float(softmax(fit.sum(axis=0) + prior) @ sds**2)


class ScopeDispersion:
    """φ for each of several scopes that share out the same claims, updated block by block."""

    def __init__(self, scopes: int, memory: float) -> None:
        self._memory = memory
        self._squares, self._cells = np.zeros((2, scopes))
        self.dispersion = np.ones(scopes)
        self._common = 1.0
        self._ends: list[int] = []  # The step after the last one of each block.
        self._history = [self.dispersion]

    def before(self, starts: Ints) -> Floats:
        """Window × scope. A scope's own rise would pass for dispersion, so only its earlier steps count."""
        own = [self._history[bisect_right(self._ends, start)] for start in starts.tolist()]
        return np.maximum(own, self._common)

    def learn(self, observed: Floats, share: Floats, variance: Floats | float, end: int) -> None:
        """From one block's counts, their expected shares, and the relative variance of those shares."""
        expected, small = share * observed.sum(), TUNING.small_count
        weight = expected / (expected + small) * (1 - share)
        squares = (observed - expected) ** 2 / (expected + small) / (1 + variance * expected)
        squares = np.minimum(squares, TUNING.outlying_cell * self.dispersion) * (expected > 0)
        self._squares = self._memory * self._squares + squares
        self._cells = self._memory * self._cells + weight
        prior = TUNING.prior_cells
        common = self._common = max((self._squares.sum() + prior) / (self._cells.sum() + prior), 1.0)
        self.dispersion = np.maximum((self._squares + prior * common) / (self._cells + prior), common)
        self._ends.append(end)
        self._history.append(self.dispersion)

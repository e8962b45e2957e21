"""How much more than Poisson the counts vary, estimated so that a fault does not pass for noise."""

from bisect import bisect_right

import numpy as np

from warrantywatch.analytics.arrays import Floats, Ints

USUAL_NOISE = 0.15**2
_PRIOR_PAIRS = 3.0
_OUTLIER = 12.0
_MOST_SLOW_NOISE = 0.35**2
_CHI2_MEDIAN = 0.455
_FEWEST_PEERS = 8


def _pairs(observed: Floats, expected: Floats, lag: int, fewest: int = 2) -> tuple[Floats, Floats]:
    """How unevenly each two steps share their claims, a chi-square with mean 1 + leverage × noise."""
    total, both = observed[lag:] + observed[:-lag], expected[lag:] + expected[:-lag]
    kept = (total >= fewest) & (np.minimum(expected[lag:], expected[:-lag]) > 0.1 * both)
    total, share = total[kept], expected[lag:][kept] / both[kept]
    spread = share * (1 - share)
    return (observed[lag:][kept] - total * share) ** 2 / (total * spread), 2 * spread * (total - 1)


def step_noise(observed: Floats, expected: Floats) -> tuple[float, float]:
    """The variance of a factor drawn afresh for each step, and its standard error.

    Neighbouring steps are compared with each other, so the level, and one change of it, hardly matter.
    """
    chi2, leverage = _pairs(observed, expected, 1)
    noise = USUAL_NOISE
    for _ in range(5):
        mean = 1 + leverage * max(noise, 0.002)
        weight = leverage / mean**2
        prior = _PRIOR_PAIRS / (noise + USUAL_NOISE) ** 2
        information = weight @ leverage + prior
        noise = max((weight @ (np.minimum(chi2, _OUTLIER * mean) - 1) + prior * USUAL_NOISE) / information, 0)
    noise = min(noise, 1.7)
    # A pair's shares are bounded, which hides part of a large variance.
    return noise / (1 - noise / 2), float(np.sqrt(3 / information))


def slow_noise(observed: Floats, expected: Floats, noise: float, block: int, lag: int) -> float:
    """The variance of swings that last for months, such as seasons, where they clearly exceed step noise."""
    if len(observed) < 3 * lag:
        return 0.0
    window = np.ones(block)
    chi2, leverage = _pairs(
        np.convolve(observed, window, "valid"), np.convolve(expected, window, "valid"), lag, 10
    )
    if len(chi2) < 2 * lag:
        return 0.0
    usual = 1 + leverage * noise / block
    excess = np.median(chi2 / usual) / _CHI2_MEDIAN - 1 - 4 * np.sqrt(block / len(chi2))
    return float(np.clip(excess * np.median(usual / leverage), 0, _MOST_SLOW_NOISE))


def between_peers(deviation: Floats, variance: Floats) -> float:
    """The variance of peers' true levels, from their deviations and the chance variance of each."""
    if len(deviation) < _FEWEST_PEERS:
        return 0.0
    excess = np.median(deviation**2 / variance) / _CHI2_MEDIAN - 1 - 2 / np.sqrt(len(deviation))
    return max(float(excess * np.median(variance)), 0.0)


class Scatter:
    """Each scope's variance as a multiple of Poisson: repeat repairs, bulk returns, noise of its own."""

    _SMALL_COUNT = 0.3
    _PRIOR_CELLS = 15.0
    _OUTLIER = 30.0

    def __init__(self, scopes: int, memory: float) -> None:
        self._memory = memory
        self._squares, self._cells = np.zeros((2, scopes))
        self.dispersion = np.ones(scopes)
        self._common = 1.0
        self._ends: list[int] = []  # The step after the last one that each lesson saw.
        self._history = [self.dispersion]

    def before(self, starts: Ints) -> Floats:
        """Window × scope. A scope's own rise would pass for scatter, so only its earlier steps count."""
        own = [self._history[bisect_right(self._ends, start)] for start in starts.tolist()]
        return np.maximum(own, self._common)

    def learn(self, observed: Floats, share: Floats, doubt: Floats | float, end: int) -> None:
        expected = share * observed.sum()
        weight = expected / (expected + self._SMALL_COUNT) * (1 - share)
        squares = (observed - expected) ** 2 / (expected + self._SMALL_COUNT) / (1 + doubt * expected)
        squares = np.minimum(squares, self._OUTLIER * self.dispersion) * (expected > 0)
        self._squares = self._memory * self._squares + squares
        self._cells = self._memory * self._cells + weight
        prior = self._PRIOR_CELLS
        common = self._common = max((self._squares.sum() + prior) / (self._cells.sum() + prior), 1.0)
        self.dispersion = np.maximum((self._squares + prior * common) / (self._cells + prior), common)
        self._ends.append(end)
        self._history.append(self.dispersion)

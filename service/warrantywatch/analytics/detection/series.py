"""A cause's observed and expected figures step by step, and the control charts that give them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Protocol

import numpy as np

from warrantywatch.analytics.arrays import Floats
from warrantywatch.analytics.detection.scopes import Cause, ClaimScope, Signal
from warrantywatch.analytics.detection.significance import allowing_for, count_score, poisson_gain
from warrantywatch.analytics.detection.timeline import Now
from warrantywatch.analytics.detection.tuning import TUNING

_NEARBY = np.ones(5)


class CauseSeries(Protocol):
    """Runs from the cause's start. `steps` picks the latest few; 0 picks all."""

    @property
    def observed(self) -> Floats: ...
    @property
    def expected(self) -> Floats: ...
    def ratio(self, steps: int = 0) -> float: ...
    def earlier_ratio(self, steps: int, but_last: int) -> float: ...
    def z(self, steps: int = 0, ratio: float = 1.0) -> float: ...
    def chance_z(self, steps: int, ratio: float) -> float:
        """Like `z`, against a ratio that was itself measured on the baseline, whose error thus cancels."""

    def proving_z(self, steps: int, ratio: float) -> float:
        """Like `z`, with all the error that the baseline had when the rise began."""

    def is_idle(self, steps: int) -> bool:
        """There is nothing left in the scope that could fail."""

    def gains(self) -> Floats:
        """The log-likelihood gained by a rise from each step on."""


@dataclass(frozen=True, eq=False)
class CountSeries:
    observed: Floats
    expected: Floats
    variance: float  # The relative variance of the level of `expected`.
    dispersion: float = 1.0
    noise: float = 0.0  # The relative variance of each step's own factor.
    rest: Floats | None = None  # The claims outside the scope that `expected` rests on.
    log_variance: float = 0.0  # Of the log of `expected`, from extrapolating in age and time.

    def ratio(self, steps: int = 0) -> float:
        return float(self.observed[-steps:].sum() / max(self.expected[-steps:].sum(), 1e-9))

    def earlier_ratio(self, steps: int, but_last: int) -> float:
        rows = slice(-steps, -but_last)
        return float(self.observed[rows].sum() / max(self.expected[rows].sum(), 1e-9))

    def z(self, steps: int = 0, ratio: float = 1.0) -> float:
        expected = self.expected[-steps:]
        total = max(float(expected.sum()), 1e-9)
        variance = self.variance + self.noise * float(expected @ expected) / total**2
        if self.rest is not None:
            variance += 1 / max(float(self.rest[-steps:].sum()), 0.5)
        observed = self.observed[-steps:].sum()
        z = count_score(observed, ratio * total, variance, self.dispersion)
        return float(allowing_for(z, observed, ratio * total, self.log_variance))

    def chance_z(self, steps: int, ratio: float) -> float:
        return replace(self, variance=0.0, log_variance=0.0).z(steps, ratio)

    def proving_z(self, steps: int, ratio: float) -> float:
        return self.z(steps, ratio)

    def is_idle(self, steps: int) -> bool:
        return self.expected[-steps:].sum() < 1e-3 * self.expected.mean() and not self.observed[-steps:].any()

    def gains(self) -> Floats:
        return poisson_gain(from_each(self.observed), from_each(self.expected)) / self.dispersion

    def local_ratios(self) -> Floats:
        """The ratio around each step, leaning on the overall one where claims are few; at least 1."""
        overall = self.ratio()
        prior = TUNING.fewest_claims / max(overall, 1)
        return np.maximum((nearby(self.observed) + prior * overall) / (nearby(self.expected) + prior), 1)


class Charts(Protocol):
    """The control charts of claim rates, or of cost per claim, over all their scopes.

    At each step the tracker calls `exclude` with the open causes, and then `signals`. Only `exclude`,
    `opened` and `settle` change anything. In a list of causes, each answers for what those before it leave.
    """

    def series(self, causes: Sequence[Cause], now: Now) -> list[CauseSeries]: ...

    def exclude(self, causes: Sequence[Cause], now: Now) -> list[CauseSeries]:
        """Takes the excess of these causes, and no others, out of what tests see and baselines learn."""

    def signals(self, causes: Sequence[Cause], now: Now) -> list[Signal]:
        """Each family's strongest signal beside the excluded causes, where it is near its threshold."""

    def beside(self, cause: Cause, other: ClaimScope, now: Now) -> CauseSeries:
        """A cause's series among the claims outside another scope."""

    def joined(self, one: ClaimScope, other: ClaimScope, now: Now) -> ClaimScope | None:
        """The run that spans two neighbouring ones."""

    def fair_start(self, cause: Cause) -> int:
        """The cause's start, or that of the workshop closure whose catch-up it would begin in."""

    def opened(self, cause: Cause, now: Now) -> None: ...

    def settle(self, cause: Cause, now: Now) -> None:
        """Keeps the excess of a cause that is over out of the baselines for good."""


def from_each(values: Floats) -> Floats:
    """The sum from each position to the end."""
    return np.cumsum(values[::-1])[::-1]


def nearby(values: Floats) -> Floats:
    """Sums over five steps, centred on each."""
    return np.convolve(values, _NEARBY)[2:-2]

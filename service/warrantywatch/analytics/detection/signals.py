"""What the tests and the episodes say to each other."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Protocol

import numpy as np

from warrantywatch.analytics.arrays import Floats
from warrantywatch.analytics.detection.significance import allowing_for, count_z, poisson_gain
from warrantywatch.analytics.detection.timeline import Now

# Family names; an attribute's own name follows the colon.
PART, BATCH, PRODUCED, SOLD = "part", "batch", "produced", "sold"
UNIT_ATTRIBUTE, CLAIM_ATTRIBUTE = "units:", "claims:"

_PRODUCTION_FIRST = 2.0  # Where batches and sale dates fit alike, production is the likelier culprit.
NEAR_MISS = 3.0  # A scope this far under its bar, in log-likelihood, may be named for another's signal.


@dataclass(frozen=True)
class Scope:
    """A run of one family's members, such as batches, or the whole product."""

    family: str = ""
    first: int = 0
    last: int = 0


WHOLE = Scope()


@dataclass(frozen=True)
class Cause:
    scope: Scope
    start: int
    baseline: int | None  # It is held to what was learned before this step; with None, to the plan.

    @property
    def against_plan(self) -> bool:
        return self.baseline is None


@dataclass(frozen=True)
class Signal:
    cause: Cause
    z: float
    bar: float
    gain: float  # In log-likelihood, with no allowance for doubt: compares explanations of the same claims.

    @property
    def margin(self) -> float:
        return (self.z * abs(self.z) - self.bar**2) / 2

    @property
    def merit(self) -> float:
        """The gain, less the price of having searched a family of that size."""
        return (
            self.gain - self.bar**2 / 2 + _PRODUCTION_FIRST * (self.cause.scope.family in (BATCH, PRODUCED))
        )


class Trend(Protocol):
    """A cause's course, step by step from its start. `steps` picks the latest few; 0 picks all."""

    @property
    def observed(self) -> Floats: ...
    @property
    def expected(self) -> Floats: ...
    def ratio(self, steps: int = 0) -> float: ...
    def earlier_ratio(self, steps: int, but_last: int) -> float: ...
    def z(self, steps: int = 0, ratio: float = 1.0) -> float: ...
    def chance_z(self, steps: int, ratio: float) -> float:
        """Like `z`, against a ratio that was itself measured on the baseline, whose error thus cancels."""

    def is_idle(self, steps: int) -> bool:
        """There is nothing left in the scope that could fail."""

    def gains(self) -> Floats:
        """The log-likelihood gained by a rise from each step on."""


@dataclass(frozen=True, eq=False)
class CountTrend:
    observed: Floats
    expected: Floats
    doubt: float
    dispersion: float = 1.0
    noise: float = 0.0
    rest: Floats | None = None  # The claims outside the scope that `expected` rests on.
    log_doubt: float = 0.0  # The variance of the log of `expected` that comes from extrapolating in age.

    def ratio(self, steps: int = 0) -> float:
        return float(self.observed[-steps:].sum() / max(self.expected[-steps:].sum(), 1e-9))

    def earlier_ratio(self, steps: int, but_last: int) -> float:
        rows = slice(-steps, -but_last)
        return float(self.observed[rows].sum() / max(self.expected[rows].sum(), 1e-9))

    def z(self, steps: int = 0, ratio: float = 1.0) -> float:
        expected = self.expected[-steps:]
        total = max(float(expected.sum()), 1e-9)
        doubt = self.doubt + self.noise * float(expected @ expected) / total**2
        if self.rest is not None:
            doubt += 1 / max(float(self.rest[-steps:].sum()), 0.5)
        observed = self.observed[-steps:].sum()
        z = count_z(observed, ratio * total, doubt, self.dispersion)
        return float(allowing_for(z, observed, ratio * total, self.log_doubt))

    def chance_z(self, steps: int, ratio: float) -> float:
        return replace(self, doubt=0.0, log_doubt=0.0).z(steps, ratio)

    def is_idle(self, steps: int) -> bool:
        return self.expected[-steps:].sum() < 1e-3 * self.expected.mean() and not self.observed[-steps:].any()

    def gains(self) -> Floats:
        return poisson_gain(from_each(self.observed), from_each(self.expected)) / self.dispersion

    def local_ratios(self) -> Floats:
        """The ratio around each step, leaning on the overall one where claims are few; at least 1."""
        prior = 3 / max(self.ratio(), 1)
        return np.maximum((nearby(self.observed) + prior * self.ratio()) / (nearby(self.expected) + prior), 1)


class Measure(Protocol):
    """Claim rates or cost per claim, over all their scopes."""

    def explain(self, causes: Sequence[Cause], now: Now) -> list[Trend]:
        """Takes the causes' excess out of what the tests see and the baselines learn, one after another."""

    def signals(self, causes: Sequence[Cause], now: Now) -> list[Signal]:
        """Each family's strongest signal beside the causes last explained, where it is near its bar."""

    def beside(self, cause: Cause, other: Scope, now: Now) -> Trend:
        """A cause's course among the claims outside another scope."""

    def joined(self, one: Scope, other: Scope, now: Now) -> Scope | None:
        """The run that spans two neighbouring ones."""

    def opened(self, cause: Cause, now: Now) -> None: ...

    def settle(self, cause: Cause, now: Now) -> None:
        """Keeps the excess of a cause that is over out of the baselines for good."""


def from_each(values: Floats) -> Floats:
    """The sum from each position to the end."""
    return np.cumsum(values[::-1])[::-1]


def nearby(values: Floats) -> Floats:
    """Sums over five steps, centred on each."""
    return np.convolve(values, np.ones(5))[2:-2]

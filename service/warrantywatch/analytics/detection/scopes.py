"""The types that pass from the significance tests to the episode tracker."""

from dataclasses import dataclass

from warrantywatch.analytics.arrays import UNKNOWN
from warrantywatch.analytics.detection.tuning import TUNING

# Family names. An attribute's own name follows the colon, and a family that is crossed with parts the ×.
PART, BATCH, PRODUCED, SOLD = "part", "batch", "produced", "sold"
UNIT_ATTRIBUTE, CLAIM_ATTRIBUTE, CROSSED = "units:", "claims:", "part×"


@dataclass(frozen=True)
class ClaimScope:
    """A run of one family's members, such as batches, perhaps for one part only; or the whole product."""

    family: str = ""
    first: int = 0
    last: int = 0
    part: int = UNKNOWN  # Its code in the family of parts, where the family is crossed with them.

    @property
    def base(self) -> str:
        """The family, but for its crossing with parts."""
        return self.family.removeprefix(CROSSED)


WHOLE = ClaimScope()


@dataclass(frozen=True)
class Cause:
    """A rise in one scope from one step on."""

    scope: ClaimScope
    start: int
    baseline: int | None  # It is held to what was learned before this step; with None, to the plan.

    @property
    def against_plan(self) -> bool:
        return self.baseline is None


@dataclass(frozen=True)
class OperatingPoint:
    """How one scope's test stands, from which its power follows. Variances are relative."""

    rate: float  # The visits expected in a step.
    dispersion: float
    variance: float  # The baseline's error, which no window averages out.
    noise: float  # Of each step's own factor.
    threshold: float
    log_weights: tuple[float, ...]  # The log of each window's part of the budget,
    windows: tuple[int, ...]  # and its steps.


@dataclass(frozen=True)
class Signal:
    """The strongest result of one family's tests at one step."""

    cause: Cause
    z: float
    threshold: float
    gain: float  # The Poisson log-likelihood ratio, which compares explanations of the same claims.

    @property
    def margin(self) -> float:
        """By how much it passes its threshold, in log-likelihood."""
        return (self.z * abs(self.z) - self.threshold**2) / 2

    @property
    def merit(self) -> float:
        """The gain, less the price of having searched a family of that size."""
        return self.gain - self.threshold**2 / 2 - TUNING.sale_date_penalty * (self.cause.scope.base == SOLD)

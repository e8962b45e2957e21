"""Expected claims and cost of one unit by age: what a plan hands to the period-by-period prediction."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from warrantywatch.analytics.arrays import Bools, Floats, Ints


@dataclass(frozen=True, eq=False)
class AgeCurves:
    """One row per part and one column per calendar day since the sale, until nothing more is expected.

    A unit enters service at noon, so column 0 holds G(0.5) and column k holds G(k + 0.5) − G(k − 0.5).
    """

    parts: tuple[str, ...]
    claims: Floats
    cost: Floats


@dataclass(frozen=True, eq=False)
class Plan:
    """Age curves for each run of sale dates with the same warranty terms. All list the same parts."""

    curves: tuple[AgeCurves, ...]
    starts: tuple[int, ...] = ()  # The sale day from which each curve after the first applies.
    counts_claims: bool = True  # A plan given only as cost per unit of usage predicts cost, not claims.

    def eras(self, sold: Ints) -> Iterator[tuple[Bools, AgeCurves]]:
        """Each curve, with the sale days that it applies to."""
        era = np.searchsorted(self.starts, sold, side="right")
        for index, curves in enumerate(self.curves):
            yield era == index, curves

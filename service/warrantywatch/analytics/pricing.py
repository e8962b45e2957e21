"""The expected claims and cost of one unit, mode by mode."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from warrantywatch.analytics import free_cover, joint_life, policies
from warrantywatch.analytics.age_grid import Accrual
from warrantywatch.analytics.arrays import Floats
from warrantywatch.analytics.usage import NO_USAGE, UsageRates
from warrantywatch.domain.design import Design, Era
from warrantywatch.domain.mode_table import Batch, batches, tabulate
from warrantywatch.domain.part_tree import PlacedMode


@dataclass(frozen=True, eq=False)
class ModePrices:
    claims: Floats
    cost: Floats
    claims_error: Floats  # The standard error of simulation; 0 where nothing is simulated.


def rates_of(design: Design) -> UsageRates:
    return UsageRates.of(design.usage) or NO_USAGE


def accruals(
    modes: Sequence[PlacedMode], found: Sequence[Batch], rates: UsageRates, by_age: bool
) -> Iterator[Accrual]:
    stepped = sum(batch.method == "grid" for batch in found)
    for batch in found:
        if batch.method == "direct":
            yield from free_cover.accrue(batch.modes, batch.terms, rates, by_age)
        elif batch.method == "grid":
            yield from policies.accrue(batch, rates, by_age, 1 / stepped)
        else:
            yield from (joint_life.accrue(row, modes[row], batch.terms) for row in batch.modes.row.tolist())


def price_batches(modes: Sequence[PlacedMode], found: Sequence[Batch], rates: UsageRates) -> ModePrices:
    prices = ModePrices(*np.zeros((3, len(modes))))
    for accrual in accruals(modes, found, rates, by_age=False):
        prices.claims[accrual.rows] = accrual.claims[:, -1]
        prices.cost[accrual.rows] = accrual.cost[:, -1]
        if accrual.standard_error is not None:
            prices.claims_error[accrual.rows] = accrual.standard_error
    return prices


def price_modes(design: Design, era: Era) -> ModePrices:
    """In the order of `design.tree.modes`."""
    modes = design.tree.modes
    return price_batches(modes, batches(design, era, modes, tabulate(design.tree, modes)), rates_of(design))

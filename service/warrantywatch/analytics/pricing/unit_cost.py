"""The expected claims and cost of one unit, mode by mode."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from warrantywatch.analytics.arrays import Floats
from warrantywatch.analytics.pricing import free_cover, joint_life, policies
from warrantywatch.analytics.pricing.age_grid import Accrual
from warrantywatch.analytics.usage import NO_USAGE, UsageRates, usage_in_warranty
from warrantywatch.domain.design import Design, Era
from warrantywatch.domain.feasibility import check_batches, effort
from warrantywatch.domain.lives import Usage, UsageRate
from warrantywatch.domain.mode_table import Batch, ModeTable, batches, table_of, tabulate
from warrantywatch.domain.pacing import give_way
from warrantywatch.domain.part_tree import PlacedMode


@dataclass(frozen=True, eq=False)
class ModePrices:
    claims: Floats
    cost: Floats
    claims_error: Floats  # The standard error of simulation; 0 where nothing is simulated.


@dataclass(frozen=True, eq=False)
class Pricer:
    """Prices some of a design's modes under any terms. Terms with no method raise BadInputError."""

    design: Design
    modes: Sequence[PlacedMode]
    table: ModeTable
    fineness: float = 1.0  # Below 1, trades the last digits for speed.

    @classmethod
    def of(cls, design: Design, modes: Sequence[PlacedMode] | None = None, fineness: float = 1.0) -> Self:
        if modes is None:
            return cls(design, design.tree.modes, table_of(design.tree), fineness)
        return cls(design, modes, tabulate(design.tree, modes), fineness)

    @property
    def rates(self) -> UsageRates:
        return UsageRates.of(self.design.usage) or NO_USAGE

    def at_rate(self, usage_per_day: float) -> Self:
        """The same, were all customers alike."""
        usage = Usage.model_construct(per_day=UsageRate.model_construct(value=usage_per_day))
        return replace(self, design=self.design.model_copy(update={"usage": usage}))

    def batches(self, era: Era) -> list[Batch]:
        give_way()
        return batches(self.design, era, self.modes, self.table)

    def effort(self, era: Era) -> float:
        return effort(self.design, self.batches(era))

    def accruals(self, found: Sequence[Batch], by_age: bool) -> Iterator[Accrual]:
        stepped = sum(batch.method == "grid" for batch in found)
        for batch in found:
            if batch.method == "direct":
                yield from free_cover.accrue(batch.modes, batch.terms, self.rates, by_age)
            elif batch.method == "grid":
                yield from policies.accrue(batch, self.rates, by_age, self.fineness / stepped)
            else:
                for row in batch.modes.row.tolist():
                    yield joint_life.accrue(row, self.modes[row], batch.terms)

    def price(self, era: Era) -> ModePrices:
        found = self.batches(era)
        check_batches(self.design, era, self.modes, found)
        prices = ModePrices(*np.zeros((3, len(self.modes))))
        for accrual in self.accruals(found, by_age=False):
            prices.claims[accrual.rows] = accrual.claims[:, -1]
            prices.cost[accrual.rows] = accrual.cost[:, -1]
            if accrual.standard_error is not None:
                prices.claims_error[accrual.rows] = accrual.standard_error
        return prices

    def totals(self, era: Era) -> tuple[float | None, float]:
        """Claims and cost per unit. A cost per unit of usage says nothing about claims."""
        if self.design.cost_per_usage is not None:
            return None, self.design.cost_per_usage * usage_in_warranty(era.warranty, self.rates)
        prices = self.price(era)
        return float(prices.claims.sum()), float(prices.cost.sum())

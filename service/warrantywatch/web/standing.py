"""Cost against plan, like with like."""

from dataclasses import dataclass
from decimal import Decimal

from warrantywatch.monitor.periods import Periods


@dataclass(frozen=True)
class Standing:
    """Over the periods that have a prediction, and against the part of it that is due to be reported by now.

    The totals of `Periods` will not do: their prediction holds claims that are yet to occur or be reported,
    and their actuals hold periods for which nothing was predicted.
    """

    actual_cost: Decimal
    expected_cost: float
    actual_claims: int
    expected_claims: float
    has_costs: bool

    @classmethod
    def of(cls, table: Periods) -> "Standing":
        costed = [row for row in table.periods if row.expected_reported_cost is not None]
        counted = [row for row in table.periods if row.expected_reported_claims is not None]
        return cls(
            sum((row.actual_cost for row in costed), Decimal()),
            sum(row.expected_reported_cost or 0 for row in costed),
            sum(row.actual_claims for row in counted),
            sum(row.expected_reported_claims or 0 for row in counted),
            any(row.actual_cost or row.predicted_cost for row in table.periods),
        )

    @property
    def cost_gap(self) -> float | None:
        """As a share of the expected cost."""
        return float(self.actual_cost) / self.expected_cost - 1 if self.expected_cost > 0 else None

    @property
    def claims_gap(self) -> float | None:
        return self.actual_claims / self.expected_claims - 1 if self.expected_claims > 0 else None

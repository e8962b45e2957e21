"""One product's figures by calendar month, so that products with different periods can be added up."""

from decimal import Decimal
from typing import Self

import numpy as np
from pydantic import BaseModel, Field

from warrantywatch.analytics.arrays import Bools, Floats, Ints, exact_sums
from warrantywatch.analytics.cohorts import period_index
from warrantywatch.analytics.learned.intervals import Estimates
from warrantywatch.analytics.sales_plan import planned_units
from warrantywatch.domain.money import Money, from_micros
from warrantywatch.domain.months import month_name, month_of, month_start
from warrantywatch.domain.periods import period_edges
from warrantywatch.monitor.analysis import Analysis
from warrantywatch.monitor.forecast import DEFAULT_LEVEL, Estimate
from warrantywatch.monitor.periods import Periods
from warrantywatch.monitor.pooling import Sharing, why_not_estimated

DEFAULT_MONTHS = 12


class MonthFigures(BaseModel):
    """Claims count in the month of `claimed_on`. A week's prediction is spread over its days."""

    units_sold: float = Field(0.0, description="Net of returns.")
    actual_claims: int = 0
    actual_cost: Money = Decimal(0)
    compared_claims: int = Field(0, description="The actuals that have a prediction to be held against.")
    compared_cost: Money = Decimal(0)
    expected_claims: float = Field(
        0.0, description="The part of the prediction that should be reported by now."
    )
    expected_cost: float = 0.0


class Contribution(BaseModel):
    """What a product adds to a total. The scheduler stores it, without `ahead`."""

    product: str
    currency: str
    as_of: int
    assumed: bool
    units_in_warranty: float
    months: dict[str, MonthFigures]
    reason: str | None  # Why nothing below can be estimated.
    reserve: Estimate
    forecast: Estimate  # Of the whole months after `as_of`, together.
    ahead: list[Estimate]  # Of each of them.
    sharing: Sharing

    @classmethod
    def of(
        cls,
        analysis: Analysis,
        table: Periods,
        months: int = DEFAULT_MONTHS,
        with_sales_plan: bool = False,
        each_month: bool = False,
    ) -> Self:
        facts, projection = analysis.facts, analysis.outlook.projection
        edges = [month_start(month_of(facts.as_of) + 1 + step) for step in range(months + 1)]
        exposure = projection.outstanding
        if with_sales_plan:
            planned = planned_units(facts)
            exposure = projection.with_sales(planned.take(planned.sold < edges[-1]), edges[-1])

        def between(first: int, after: int) -> Estimate:
            return single_estimate(projection.total(exposure, first, after, DEFAULT_LEVEL))

        return cls(
            product=analysis.product,
            currency=facts.definition.currency,
            as_of=facts.as_of,
            assumed=analysis.version == 0,
            units_in_warranty=table.total.units_in_warranty,
            months=_by_month(analysis, table) if table.periods else {},
            reason=why_not_estimated(analysis),
            reserve=single_estimate(projection.reserve(DEFAULT_LEVEL)),
            forecast=between(edges[0], edges[-1]),
            ahead=list(map(between, edges[:-1], edges[1:])) if each_month else [],
            sharing=Sharing.of(projection),
        )


def single_estimate(found: Estimates) -> Estimate:
    return Estimate(**{name: round(float(values[0]), 6) + 0.0 for name, values in vars(found).items()})


def _by_month(analysis: Analysis, table: Periods) -> dict[str, MonthFigures]:
    facts, record = analysis.facts, analysis.record
    claims, units, days = facts.claims, facts.units, np.arange(facts.edges[0], facts.as_of + 1)
    edges = period_edges(int(days[0]), facts.as_of, "month")
    size, period = len(edges) - 1, period_index(days, facts.edges)
    weight = record.nowcast.share(days) * record.window.share(days) + 1e-12
    weight /= np.bincount(period, weight)[period]

    claim_month, claim_period = (period_index(claims.claimed, each) for each in (edges, facts.edges))

    def summed(on: Ints, values: Floats) -> list[float]:
        return [round(float(one), 6) for one in np.bincount(period_index(on, edges), values, size)]

    def tally(values: Ints, rows: Bools) -> list[int]:
        return exact_sums(claim_month, values * rows, size)

    returned = units.take(units.returned)
    columns: dict[str, list[float] | list[int] | list[Decimal]] = {
        "units_sold": summed(np.append(units.sold, returned.left), np.append(units.count, -returned.count))
    }
    for measure, values in (("claims", claims.count), ("cost", claims.micros)):
        expected = np.array(
            [getattr(row, f"expected_reported_{measure}") for row in table.periods], dtype=float
        )
        compared = ~record.set_aside & np.isfinite(expected)[claim_period]
        for name, rows in (("actual", ~claims.goodwill), ("compared", ~claims.goodwill & compared)):
            sums = tally(values, rows)
            columns[f"{name}_{measure}"] = list(map(from_micros, sums)) if measure == "cost" else sums
        columns[f"expected_{measure}"] = summed(days, np.nan_to_num(expected)[period] * weight)
    return {
        month_name(month_of(day)): MonthFigures.model_validate(
            {name: row[index] for name, row in columns.items()}
        )
        for index, day in enumerate(edges[:-1].tolist())
    }

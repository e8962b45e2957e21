"""The sales plan as units by day, and what units cost until their last warranty ends."""

from collections.abc import Sequence

import numpy as np

from warrantywatch.analytics.arrays import NEVER, Floats, Ints
from warrantywatch.analytics.cohorts import period_index, planned_by_period
from warrantywatch.analytics.curves import Plan
from warrantywatch.analytics.facts import Facts, Units
from warrantywatch.domain.periods import Period, first_day, period_edges, period_of, to_day
from warrantywatch.domain.products import ProductDefinition


def sales_plan_units(definition: ProductDefinition) -> Units:
    """The whole plan, with each period's units spread evenly over its days."""
    days, counts = [np.zeros(0, dtype=np.int64)], [np.zeros(0)]
    for sales in sorted(definition.sales_plan, key=lambda entry: entry.start):
        if sales.units:
            first = int(period_of(to_day(sales.start), definition.period))
            edges = first_day(np.arange(first, first + sales.periods + 1), definition.period)
            lengths = np.diff(edges)
            days.append(np.arange(edges[0], edges[-1]))
            counts.append(np.repeat(sales.units / lengths, lengths))
    return Units.of(np.concatenate(days), np.concatenate(counts))


def planned_units(facts: Facts) -> Units:
    """The sales still planned after `as_of`. Up to that day, real sales have taken the plan's place."""
    units = sales_plan_units(facts.definition)
    return units.take(units.sold > facts.as_of)


def run_off_edges(plan: Plan, units: Sequence[Units], period: Period) -> Ints:
    """The boundaries of the periods from the first of these sales until the last one's warranty has ended."""
    sold = np.concatenate([each.sold for each in units])
    if not len(sold):
        return np.zeros(1, dtype=np.int64)
    ends = [sold[rows].max() + curves.cost.shape[1] - 1 for rows, curves in plan.eras(sold) if rows.any()]
    return period_edges(int(sold.min()), int(max(ends)), period)


def run_off(plan: Plan, units: Units, edges: Ints) -> Floats:
    """The plan's claims and cost by period, as `planned_by_period` but quick for centuries of days."""
    totals = np.zeros((2, len(edges) - 1))
    staying = units.left == NEVER
    if not staying.all():
        leaving = units.take(~staying)
        early = edges[: np.searchsorted(edges, leaving.left.max(), side="right") + 1]
        totals[:, : len(early) - 1] = planned_by_period(leaving, plan, early)
    for rows, curves in plan.eras(units.sold):
        era = units.take(rows & staying)
        if len(era):
            first = era.sold.min()
            sales = np.bincount(era.sold - first, era.count)
            for total, by_part in zip(totals, (curves.claims, curves.cost), strict=True):
                daily = np.convolve(sales, by_part.sum(axis=0))
                total += np.bincount(period_index(first + np.arange(len(daily)), edges), daily, len(total))
    return totals

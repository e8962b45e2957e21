"""The sales plan as units by day."""

import numpy as np

from warrantywatch.analytics.facts import Facts, Units
from warrantywatch.domain.periods import first_day, period_of, to_day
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

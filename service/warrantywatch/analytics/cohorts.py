"""From one unit's age curve to a fleet's expected totals, by period and by sale period."""

import numpy as np
from scipy.sparse import csc_array

from warrantywatch.analytics.arrays import Floats, Ints, by_day
from warrantywatch.analytics.curves import Plan
from warrantywatch.analytics.facts import Units
from warrantywatch.analytics.tuning import TUNING


def expected_by_group(units: Units, daily: Floats, edges: Ints, groups: Ints, size: int) -> Floats:
    """Expected totals as group × period, for a curve by day since sale and each unit row's group."""
    cumulative = np.concatenate([[0.0], np.cumsum(daily)])
    totals = np.zeros((size, len(edges) - 1))
    if not len(units) or not totals.size:
        return totals
    # Rows with the same days of sale and of leaving are worked out once, whatever their groups.
    stay = np.minimum(units.left - units.sold + 1, len(daily)).clip(0)
    keys, inverse = np.unique(units.sold * (len(daily) + 1) + stay, return_inverse=True)
    counts = csc_array((units.count, (groups % size, inverse)), shape=(size, len(keys)))
    sold, stay = np.divmod(keys, len(daily) + 1)
    step = max(1, TUNING.cells_at_once // len(edges))
    for start in range(0, len(sold), step):
        rows = slice(start, start + step)
        days_served = np.clip(edges - sold[rows, None], 0, stay[rows, None])
        totals += counts[:, rows] @ np.diff(cumulative[days_served], axis=1)
    return totals


def planned_by_group(units: Units, plan: Plan, edges: Ints, groups: Ints, size: int) -> tuple[Floats, Floats]:
    """The plan's claims and cost as group × period."""
    claims, cost = np.zeros((2, size, len(edges) - 1))
    for rows, curves in plan.eras(units.sold):
        era = units.take(rows)
        claims += expected_by_group(era, curves.claims.sum(axis=0), edges, groups[rows], size)
        cost += expected_by_group(era, curves.cost.sum(axis=0), edges, groups[rows], size)
    return claims, cost


def planned_by_period(units: Units, plan: Plan, edges: Ints) -> tuple[Floats, Floats]:
    claims, cost = planned_by_group(units, plan, edges, np.zeros(len(units), dtype=np.int64), 1)
    return claims[0], cost[0]


def period_index(days: Ints, edges: Ints) -> Ints:
    """Each day's position among the periods; −1 before the first."""
    return by_day(lambda each: np.searchsorted(edges, each, side="right") - 1, days)

"""Repairs that follow soon after another on the same unit."""

import numpy as np

from warrantywatch.analytics.arrays import UNKNOWN, Ints
from warrantywatch.analytics.facts import Claims
from warrantywatch.analytics.reliability.failures import unit_numbers


def earlier_repairs(repairs: Claims, within_days: int, same_part: bool) -> Ints:
    """For each repair, the row of the one that it repeats, or UNKNOWN.

    Claims of one day are one visit, and do not repeat each other. The days run from the earlier repair's end.
    """
    unit = unit_numbers(repairs)
    line = unit * (len(repairs.part.names) + 1) + (repairs.part.codes + 1) * same_part
    finished = np.maximum(repairs.claimed, repairs.restored)
    order = np.lexsort((finished, repairs.claimed, line))
    new_line = np.diff(line[order], prepend=-1) != 0
    new_visit = new_line | (np.diff(repairs.claimed[order], prepend=-1) != 0)
    visit_start = np.maximum.accumulate(np.where(new_visit, np.arange(len(order)), 0))
    previous = order[visit_start - 1]
    soon = ~new_line[visit_start] & (repairs.claimed[order] - finished[previous] <= within_days)
    earlier = np.full(len(repairs), UNKNOWN)
    earlier[order[soon]] = previous[soon]
    return earlier

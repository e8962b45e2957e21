"""The fleet's exposure on each calendar day in each bin of ages."""

from itertools import pairwise

import numpy as np

from warrantywatch.analytics.arrays import Floats, Ints
from warrantywatch.analytics.facts import Units
from warrantywatch.analytics.learned.frame import Frame

_CELLS_AT_ONCE = 2_000_000


def exposure_table(frame: Frame, units: Units, first: int, end: int) -> Floats:
    """Day × bin for days `first` up to `end`: units in service, each weighted by the starting curve."""
    reach = int(frame.bins[-1])
    rows = np.flatnonzero((units.sold > first - reach) & (units.sold < end) & (units.count > 0))
    # A fixed order of summing makes the result the same to the last bit however the rows came.
    rows = rows[np.lexsort((units.count[rows], units.left[rows], units.sold[rows]))]
    sold, count = units.sold[rows], units.count[rows]
    stay = np.clip(units.left[rows] - sold + 1, 0, reach)
    origin = int(sold.min(initial=first))
    table = np.zeros((len(frame.bins) - 1, max(end, first) - origin))
    era = np.searchsorted(frame.starts, sold, side="right")
    for index in np.unique(era).tolist():
        chosen = era == index
        _add(table, frame.daily[index], frame.bins, sold[chosen] - origin, stay[chosen], count[chosen])
    return np.ascontiguousarray(table[:, first - origin :].T)


def _add(table: Floats, daily: Floats, bins: Ints, sold: Ints, stay: Ints, count: Floats) -> None:
    """From the oldest bin down, so that `staying` only ever grows by the units that leave in each."""
    days = table.shape[1]
    last_bin = np.searchsorted(bins, stay, side="right") - 1
    staying = np.zeros(int(sold.max()) + 1)
    for index, (young, old) in reversed(list(enumerate(pairwise(bins.tolist())))):
        if (whole := np.flatnonzero(last_bin == index + 1)).size:
            staying += np.bincount(sold[whole], count[whole], len(staying))
        if young >= days:
            continue
        served = np.convolve(staying, daily[young:old])[: days - young]
        table[index, young : young + len(served)] += served
        leaving = np.flatnonzero(last_bin == index)
        ages = np.arange(young, old)
        step = max(1, _CELLS_AT_ONCE // len(ages))
        for start in range(0, len(leaving), step):
            rows = leaving[start : start + step, None]
            weights = (ages < stay[rows]) * count[rows] * daily[ages]
            table[index] += np.bincount((sold[rows] + ages).ravel(), weights.ravel(), days)[:days]

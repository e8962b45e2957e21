"""The fleet's exposure on each calendar day in each bin of ages."""

from itertools import pairwise

import numpy as np

from warrantywatch.analytics.arrays import NEVER, Floats, Ints
from warrantywatch.analytics.facts import Units
from warrantywatch.analytics.learned.frame import Frame

_CELLS_AT_ONCE = 2_000_000
_MAX_LOSS = 300.0  # Keeps the exponentials finite.


def alike_merged(units: Units) -> Units:
    """One row for each day of sale and of leaving, summed in an order that the input's cannot change."""
    rows = np.flatnonzero(units.count > 0)
    keys = units.sold[rows] * (NEVER + 1) + np.minimum(units.left[rows], NEVER)
    order = np.lexsort((units.count[rows], keys))
    first = np.flatnonzero(np.diff(keys[order], prepend=-1))
    sold, left = np.divmod(keys[order][first], NEVER + 1)
    return Units.of(sold, np.add.reduceat(units.count[rows][order], first), left=left)


def exposure_table(
    frame: Frame, units: Units, first: int, end: int, attrition: Floats | None = None
) -> Floats:
    """Day × bin for days `first` up to `end`: units in service, each weighted by the starting curve.

    `attrition` is, for each bin, the rate per unit of exposure at which units leave from day `first` on.
    """
    reach = int(frame.bins[-1])
    units = units.take((units.sold > first - reach) & (units.sold < end) & (units.left >= first))
    origin = int(units.sold.min(initial=first))
    table = np.zeros((len(frame.bins) - 1, max(end, first) - origin))
    for daily, own in frame.eras(np.ones(len(table)), units):
        count, stay = own.count, np.clip(own.left - own.sold + 1, 0, reach)
        if attrition is not None:
            lost = np.append(0, np.cumsum(daily * np.repeat(attrition, np.diff(frame.bins)))).clip(
                max=_MAX_LOSS
            )
            daily = daily * np.exp(-(lost[:-1] + lost[1:]) / 2)
            count = count * np.exp(lost[np.maximum(first - own.sold, 0)])
        _add(table, daily, frame.bins, own.sold - origin, stay, count)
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

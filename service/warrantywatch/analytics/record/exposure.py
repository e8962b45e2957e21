"""Exposure: how many units were in service, at what age, on the days that the record covers.

Every table here takes the window, and then counts each day only by the share of its claims that the record
holds. Without one it gives all the time that the fleet ran, whether its claims were recorded or not.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Self
from weakref import WeakKeyDictionary

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from warrantywatch.analytics.arrays import NEVER, Columns, Floats, Ints
from warrantywatch.analytics.facts import Units
from warrantywatch.analytics.record.window import Window
from warrantywatch.domain.pacing import give_way

_CELLS_AT_ONCE = 2_000_000  # Bounds the memory of one step of the work to some tens of megabytes.
# The cache hands out the same units for as long as only claims change.
_MERGED: WeakKeyDictionary[Units, Units] = WeakKeyDictionary()


def alike_merged(units: Units) -> Units:
    """One row for each day of sale and of leaving, summed in an order that the input's cannot change."""
    if (merged := _MERGED.get(units)) is None:
        merged = _MERGED[units] = _alike_merged(units)
    return merged


def _alike_merged(units: Units) -> Units:
    rows = np.flatnonzero(units.count > 0)
    keys = units.sold[rows] * (NEVER + 1) + np.minimum(units.left[rows], NEVER)
    order = np.lexsort((units.count[rows], keys))
    first = np.flatnonzero(np.diff(keys[order], prepend=-1))
    sold, left = np.divmod(keys[order][first], NEVER + 1)
    return Units.of(sold, np.add.reduceat(units.count[rows][order], first), left=left)


@dataclass(frozen=True, eq=False)
class InService(Columns):
    """Groups of units, each in service from its sale to an age in whole days.

    A `curve` weighs each day of a unit's life, from the day of its sale: by the plan's claims, say, or by 1
    while it is under warranty. Beyond its end a unit counts for nothing.
    """

    sold: Ints
    last_age: Ints  # Negative for a group that is never in service.
    count: Floats

    @classmethod
    def of(cls, units: Units, until: int = NEVER) -> Self:
        return cls(units.sold, np.minimum(units.left, until) - units.sold, units.count)

    def cohorts(self, window: Window | None = None) -> Iterator[tuple[int, Floats]]:
        """Each sale day, with its units at the ages of 0, 1, 2, … days."""
        rows = np.flatnonzero(self.last_age >= 0)
        rows = rows[np.argsort(self.sold[rows], kind="stable")]
        days, starts = np.unique(self.sold[rows], return_index=True)
        last_age, count = self.last_age[rows], self.count[rows]
        for day, (start, end) in zip(days.tolist(), pairwise([*starts.tolist(), len(rows)]), strict=True):
            units = np.bincount(last_age[start:end], count[start:end])[::-1].cumsum()[::-1]
            yield day, _seen(units, day, window)

    def by_age(self, weight: Floats, first: int, ages: int) -> Floats:
        """The units at each age in days, each day counted by its `weight`. Those begin with day `first`."""
        total = np.zeros(ages)
        for day, staying in self.cohorts():
            total[: len(staying)] += staying * weight[day - first :][: len(staying)]
        return total

    def by_day(self, first: int, end: int, window: Window | None = None) -> Floats:
        """The units in service on each day from `first` up to `end`."""
        size, count = max(end - first, 0), self.count * (self.last_age >= 0)
        came, went = (
            np.bincount(np.clip(days - first, 0, size), count, size + 1)[:size]
            for days in (self.sold, self.sold + self.last_age + 1)
        )
        return _seen(np.cumsum(came - went, dtype=float).clip(0), first, window)

    def by_day_and_age(
        self, curve: Floats, bins: Ints, first: int, end: int, window: Window | None = None
    ) -> Floats:
        """Day × bin, from day `first` up to `end`. `bins` are first ages, then the end of the last."""
        reach = int(bins[-1])
        own = self.take(
            (self.sold > first - reach) & (self.sold < end) & (self.sold + self.last_age >= first)
        )
        origin = int(own.sold.min(initial=first))
        table = np.zeros((len(bins) - 1, max(end, first) - origin))
        if len(own):
            _add(table, curve, bins, own.sold - origin, np.clip(own.last_age + 1, 0, reach), own.count)
        return np.ascontiguousarray(_seen(table[:, first - origin :], first, window).T)

    def by_row_and_age(self, curve: Floats, bins: Ints, seen: Floats) -> Floats:
        """Row × bin. `seen` weighs each day from day 0; later days count for nothing."""
        table = np.zeros((len(self), len(bins) - 1))
        sold, day = np.unique(self.sold, return_inverse=True)
        lives = sliding_window_view(np.append(seen, np.zeros(len(curve))), len(curve))
        at_once = max(1, _CELLS_AT_ONCE // len(curve))
        for start in range(0, len(sold), at_once):
            running = np.zeros((len(sold[start : start + at_once]), len(curve) + 1))
            np.cumsum(lives[sold[start : start + at_once]] * curve, axis=1, out=running[:, 1:])
            rows = np.flatnonzero((day >= start) & (day < start + at_once))
            ends = np.minimum(bins, (self.last_age[rows, None] + 1).clip(0, len(curve)))
            table[rows] = np.diff(running[day[rows, None] - start, ends], axis=1) * self.count[rows, None]
        return table

    def by_step_and_age(self, curve: Floats, edges: Ints, ages: int, window: Window | None = None) -> Floats:
        """Step × age, where steps lie between `edges` and an age is the steps since that of the sale.

        A unit counts to the end of the step in which it leaves, so that an open step's exposure is settled.
        """
        steps = len(edges) - 1
        table = np.zeros((steps + 1) * ages)
        cumulative = np.append(0.0, np.cumsum(curve))
        sold, day = np.unique(self.sold, return_inverse=True)
        first = np.searchsorted(edges, sold, side="right") - 1
        gone = np.searchsorted(edges, self.sold + self.last_age.clip(0), side="right")
        stay, at_once = np.minimum(gone - first[day], ages), max(1, _CELLS_AT_ONCE // (8 * ages))
        for start in range(0, len(sold), at_once):
            days = slice(start, start + at_once)
            rows, shape = (day >= start) & (day < days.stop), (len(sold[days]), ages + 1)
            cells = (day[rows] - start) * shape[1] + stay[rows]
            leaving = np.bincount(cells, self.count[rows], shape[0] * shape[1]).reshape(shape)
            staying = np.cumsum(leaving[:, :0:-1], axis=1)[:, ::-1]
            step = np.minimum(first[days, None] + np.arange(ages + 1), steps)
            each = np.diff(cumulative[np.clip(edges[step] - sold[days, None], 0, len(curve))], axis=1)
            table += np.bincount(
                (step[:, :-1] * ages + np.arange(ages)).ravel(), (each * staying).ravel(), len(table)
            )
        by_step = table.reshape(steps + 1, ages)[:-1].clip(0)
        return by_step if window is None else by_step * window.mean_share(edges)[:, None]


def _seen(by_day: Floats, first: int, window: Window | None) -> Floats:
    give_way()
    if window is None or window.complete:
        return by_day
    return by_day * window.share(first + np.arange(by_day.shape[-1]))


def _add(table: Floats, daily: Floats, bins: Ints, sold: Ints, stay: Ints, count: Floats) -> None:
    """From the oldest bin down, so that `staying` only ever grows by the units that leave in each."""
    give_way()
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

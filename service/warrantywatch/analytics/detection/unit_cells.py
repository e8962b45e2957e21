"""The units of each group of peers, by step of sale."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.sparse import csr_array

from warrantywatch.analytics.arrays import Floats, Ints
from warrantywatch.analytics.detection.timeline import Timeline
from warrantywatch.analytics.facts import Units

_DENSE_GROUPS = 300  # Up to so many, a dense table of groups by step of sale is the quicker to multiply.


@dataclass(frozen=True, eq=False)
class UnitCells:
    """A cell holds the units of one group that were sold in one step. The last group is that of no label."""

    cohort: Ints  # The step of sale, by which the cells are sorted.
    group: Ints
    units: Floats
    sold: Floats | csr_array  # Group × cohort.
    first_step: Ints  # Of each group's sales.
    leaving: Ints  # The steps from which some units are gone, in order; with their cells and numbers.
    leaving_cell: Ints
    leaving_units: Floats

    @classmethod
    def of(cls, groups: Ints, named: int, units: Units, leaving: Ints, timeline: Timeline) -> Self:
        """From each row's group and the step from which it is gone."""
        size, steps = named + 1, len(timeline)
        keys = timeline.index(units.sold) * size + np.where(groups < 0, named, groups)
        used = np.zeros((steps + 1) * size, dtype=bool)
        used[keys] = True
        cell = (np.cumsum(used) - 1)[keys]
        cohort, group = np.divmod(np.flatnonzero(used), size)
        count = np.bincount(cell, units.count, len(cohort)).astype(float)
        sold = csr_array((count, (group, cohort)), shape=(size, steps + 1))
        first_step = np.full(size, steps)
        np.minimum.at(first_step, group, cohort)
        rows = np.flatnonzero(leaving < steps)
        rows = rows[np.argsort(leaving[rows], kind="stable")]
        table = sold.toarray() if size <= _DENSE_GROUPS else sold
        return cls(cohort, group, count, table, first_step, leaving[rows], cell[rows], units.count[rows])


class CellsInService:
    """The units that are left in each cell. Steps must come in order."""

    def __init__(self, cells: UnitCells) -> None:
        self._cells, self._units, self._gone = cells, cells.units.copy(), 0

    def at(self, step: int) -> Floats:
        cells = self._cells
        if (gone := int(cells.leaving.searchsorted(step, side="right"))) > self._gone:
            rows, self._gone = slice(self._gone, gone), gone
            np.subtract.at(self._units, cells.leaving_cell[rows], cells.leaving_units[rows])
        return self._units

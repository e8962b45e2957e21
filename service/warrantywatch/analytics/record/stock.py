"""Which single sales still have units in the field.

A product's sales are too many to hold at once, so they come a day at a time, and twice: once to place the
retirements and returns, and once to be listed. A day's sales are in order of serial and then of batch.
"""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import compress

import numpy as np

from warrantywatch.analytics.arrays import NEVER, UNKNOWN, Bools, Ints, Labels
from warrantywatch.analytics.facts import Facts, Units
from warrantywatch.analytics.record.exits import depart
from warrantywatch.analytics.record.records import ExitRows, SaleRows
from warrantywatch.analytics.record.spellings import one_spelling
from warrantywatch.domain.spelling import folded_serial


class _Spellings:
    """A column's names over all days, each with the spelling that the facts have for it."""

    def __init__(self, uses: Counter[str | None], preferred: Sequence[str]) -> None:
        names = Labels.of(uses)
        spelled = one_spelling(names, preferred, np.array(list(uses.values()), dtype=np.int64))
        self._names, self._codes = spelled.names, dict(zip(uses, spelled.codes.tolist(), strict=True))

    def __call__(self, labels: Labels) -> Labels:
        codes = np.array([*(self._codes[name] for name in labels.names), UNKNOWN])
        return Labels(codes[labels.codes], self._names)


@dataclass(frozen=True)
class Stock:
    """What has left of each run: neighbouring sales of one day that no retirement or return tells apart."""

    run_starts: list[Ints]  # For each day, the row at which each of its runs starts.
    first_run: Ints  # Of each day.
    retired: Ints  # Units taken from a run's start,
    returned: Ints  # and from its end.
    gone: Bools  # The run is one sale, and all its units have left under their serial.
    lag: int
    batch: _Spellings
    attributes: Mapping[str, _Spellings]

    def in_field(self, index: int, sales: SaleRows) -> Units:
        """The units that have not left, for each sale of the `index`th day, spelled as in the facts.

        A retirement or return that names no serial is taken from a lot, but never from a unit with a serial,
        since it cannot say which one.
        """
        starts, count = self.run_starts[index], sales.count
        own = np.searchsorted(starts, np.arange(len(sales)), side="right") - 1
        run, ends = own + self.first_run[index], np.cumsum(count)
        before = ends - count - (ends - count)[starts][own]
        last = np.add.reduceat(count, starts)[own] - self.returned[run]
        staying = (np.minimum(before + count, last) - np.maximum(before, self.retired[run])).clip(0)
        staying = np.where(
            sales.serial.codes == UNKNOWN, staying, np.where(self.gone[run], 0, staying.clip(1))
        )
        undated = sales.sold == UNKNOWN
        return Units.of(
            np.where(undated, sales.known_from + self.lag, sales.sold),
            staying.astype(float),
            estimated=undated,
            produced=sales.produced,
            batch=self.batch(sales.batch),
            attributes={name: spell(sales.attributes[name]) for name, spell in self.attributes.items()},
        )


class StockCount:
    """Is shown each day's sales, the earliest first, and then gives the `Stock`."""

    def __init__(self, facts: Facts, exits: ExitRows, attributes: Sequence[str]) -> None:
        self._facts = facts
        self._exits = exits = exits.take(exits.day <= facts.as_of)
        self._serials = {folded_serial(serial) for serial in exits.serial.tolist() if serial}
        self._sold_serials: set[str] = set()  # Those of the sales that are like one of these.
        self._batches = set(exits.batch.tolist())
        self._batch_uses: Counter[str | None] = Counter()
        self._attribute_uses = {name: Counter[str | None]() for name in attributes}
        self._run_starts: list[Ints] = []
        self._days: list[int] = []
        self._run_units: list[int] = []
        self._run_batches: list[str | None] = []
        self._run_serials: list[str | None] = []
        self._placed = facts.units.take(facts.units.estimated)
        self._undated = self._undated_placed = self._undated_days = 0

    def add(self, sales: SaleRows) -> None:
        day, named = int(sales.known_from[0]), np.zeros(len(sales.serial.names) + 1, dtype=bool)
        if self._serials:
            named[:-1] = [folded_serial(serial) in self._serials for serial in sales.serial.names]
            self._sold_serials.update(compress(sales.serial.names, named))
        if day > self._facts.as_of:
            return
        self._batch_uses.update(sales.batch.tolist())
        for name, uses in self._attribute_uses.items():
            uses.update(sales.attributes[name].tolist())
        self._add_undated(day, sales.count[sales.sold == UNKNOWN])

        alone = named[sales.serial.codes]
        asked_for = np.array([*(name in self._batches for name in sales.batch.names), False])
        batch = np.where(asked_for[sales.batch.codes], sales.batch.codes, UNKNOWN)
        starts = np.flatnonzero(np.append(True, alone[1:] | alone[:-1] | (batch[1:] != batch[:-1])))
        self._run_starts.append(starts)
        self._days.append(day)
        self._run_units += np.add.reduceat(sales.count, starts).tolist()
        self._run_batches += Labels(batch[starts], sales.batch.names).tolist()
        self._run_serials += sales.serial.at(np.where(alone[starts], starts, UNKNOWN)).tolist()

    def _add_undated(self, day: int, count: Ints) -> None:
        # Those still awaiting their sale are the latest, so the earliest are the ones that were placed.
        placed = int(count[self._undated + np.cumsum(count) - count < self._placed.count.sum()].sum())
        self._undated += int(count.sum())
        self._undated_placed += placed
        self._undated_days += day * placed

    def _usual_lag(self) -> int:
        """From shipping or production to the sale, as the facts have estimated it for undated sales."""
        stated, placed = self._facts.definition.sales_delay_days, self._placed
        if stated is not None or not self._undated_placed:
            return stated or 0
        began = self._undated_days / self._undated_placed
        return max(round(float(np.average(placed.sold, weights=placed.count) - began)), 0)

    def _exits_among(self, serial: Labels) -> ExitRows:
        """A serial that no sale has is the one that differs from it only in case or leading zeros."""
        exact = self._sold_serials
        spelled = {folded_serial(name): name for name in sorted(exact)}
        known = [
            name if name is None or name in exact else spelled.get(folded_serial(name))
            for name in self._exits.serial.tolist()
        ]
        return replace(self._exits, serial=Labels(Labels.of(known).coded_as(serial.names), serial.names))

    def stock(self) -> Stock:
        sizes = np.array(list(map(len, self._run_starts)), dtype=np.int64)
        size, serial = int(sizes.sum()), Labels.of(self._run_serials)
        runs = SaleRows(
            sold=np.repeat(np.array(self._days, dtype=np.int64), sizes),
            shipped=np.full(size, UNKNOWN),
            produced=np.full(size, UNKNOWN),
            count=np.array(self._run_units, dtype=np.int64),
            batch=Labels.of(self._run_batches),
            serial=serial,
            attributes={"": Labels(np.arange(size))},  # Each run is its own group.
        )
        traced, known = serial.codes != UNKNOWN, self._facts.units
        left = depart(runs, runs.take(traced), self._exits_among(serial))
        retired, returned = (
            np.bincount(left.group[rows], left.count[rows], size).astype(np.int64)
            for rows in (~left.returned, left.returned)
        )
        gone = np.zeros(size, dtype=bool)
        gone[traced] = left.tracked_left != NEVER
        return Stock(
            self._run_starts,
            np.cumsum(sizes) - sizes,
            retired,
            returned,
            gone,
            self._usual_lag(),
            _Spellings(self._batch_uses, known.batch.names),
            {
                name: _Spellings(uses, known.attributes[name].names)
                for name, uses in self._attribute_uses.items()
            },
        )

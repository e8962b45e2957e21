"""Finds the units that each retirement and returned sale takes out of service."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import chain

import numpy as np

from warrantywatch.analytics.arrays import NEVER, UNKNOWN, Bools, Ints, Labels
from warrantywatch.analytics.record.records import ExitRows, SaleRows


@dataclass(frozen=True, eq=False)
class Departures:
    group: Ints  # For each set of units that left: the row of the group that they came from.
    left: Ints
    returned: Bools
    count: Ints
    staying: Ints  # For each group, the units that remain.
    tracked_left: Ints  # For each tracked sale, the day that its last unit left, else NEVER.
    oddities: Counter[str]


class _Stock:
    """The units of each group that are still in service."""

    def __init__(self, groups: SaleRows) -> None:
        self.units: list[int] = groups.count.tolist()
        self.taken: Counter[tuple[int, int, bool]] = Counter()
        self.oddities: Counter[str] = Counter()
        self._start = groups.known_from.tolist()

    def take(self, group: int, wanted: int, day: int, returned: bool) -> int:
        count = min(wanted, self.units[group])
        if count > 0:
            self.units[group] -= count
            self.taken[group, max(day, self._start[group]), returned] += count
            if day < self._start[group]:
                self.oddities["retired_before_sale"] += count
        return max(count, 0)

    def take_from(self, groups: Iterable[int], wanted: int, day: int, returned: bool) -> None:
        for group in groups:
            wanted -= self.take(group, wanted, day, returned)
            if not wanted:
                return
        self.miss(wanted, returned)

    def miss(self, count: int, returned: bool) -> None:
        self.oddities["unmatched_returns" if returned else "unmatched_retirements"] += count


def _rows(exits: ExitRows) -> Iterator[tuple[int, int, int, bool, int, int]]:
    columns = (exits.day, exits.sold, exits.count, exits.returned, exits.batch.codes, exits.serial.codes)
    order = np.lexsort(columns[::-1])
    return zip(*(column[order].tolist() for column in columns), strict=True)


def _by_serial(stock: _Stock, groups: SaleRows, tracked: SaleRows, exits: ExitRows) -> Ints:
    """A serial leaves from its latest earlier sale, so that it may be returned and sold again on one day."""
    tracked_left = np.full(len(tracked), NEVER)
    rows = np.flatnonzero(np.isin(tracked.serial.codes, exits.serial.codes))
    if not len(rows):
        return tracked_left
    group_row = {key: row for row, key in enumerate(map(tuple, groups.keys().T.tolist()))}
    chosen = tracked.take(rows)
    group = [group_row[key] for key in map(tuple, chosen.keys().T.tolist())]
    start, unspent = chosen.known_from.tolist(), chosen.count.tolist()
    sales: dict[int, list[int]] = defaultdict(list)
    for sale, serial in enumerate(chosen.serial.codes.tolist()):
        sales[serial].append(sale)
    for day, _, wanted, returned, _, serial in _rows(exits):
        own = sales[serial]
        earlier = [sale for sale in reversed(own) if start[sale] < day]
        later = [
            sale for sale in own if start[sale] == day or (start[sale] > day and not earlier and not returned)
        ]
        for sale in (*earlier, *later):
            count = stock.take(group[sale], min(wanted, unspent[sale]), day, returned)
            unspent[sale] -= count
            wanted -= count
            if count and not unspent[sale]:
                tracked_left[rows[sale]] = max(day, start[sale])
        stock.miss(wanted, returned)
    return tracked_left


def _by_date(stock: _Stock, groups: SaleRows, exits: ExitRows) -> None:
    """A retirement leaves from its sale day. A return leaves from the latest sale, of its batch if it can."""
    start = groups.known_from
    batches = exits.batch.coded_as(groups.batch.names)
    for day, sold, wanted, returned, batch, _ in _rows(replace(exits, batch=Labels(batches))):
        if not returned:
            first, last = np.searchsorted(start, [sold, sold + 1]) if sold != UNKNOWN else (0, 0)
            stock.take_from(range(first, last), wanted, day, returned)
            continue
        earlier = int(np.searchsorted(start, day, side="right"))
        same_batch = np.flatnonzero(groups.batch.codes[:earlier] == batch)[::-1] if batch != UNKNOWN else ()
        stock.take_from(chain(map(int, same_batch), range(earlier - 1, -1, -1)), wanted, day, returned)


def depart(groups: SaleRows, tracked: SaleRows, exits: ExitRows) -> Departures:
    """The groups, and the sales of each serial, must be in order of `known_from`."""
    stock = _Stock(groups)
    traced = np.isin(exits.serial.codes, tracked.serial.codes)
    tracked_left = _by_serial(stock, groups, tracked, exits.take(traced))
    _by_date(stock, groups, exits.take(~traced))
    taken = np.array([(*key, count) for key, count in sorted(stock.taken.items())], dtype=np.int64).reshape(
        -1, 4
    )
    group, left, returned, count = taken.T
    staying = np.array(stock.units, dtype=np.int64)
    return Departures(group, left, returned.astype(bool), count, staying, tracked_left, +stock.oddities)

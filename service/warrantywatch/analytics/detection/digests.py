"""A number for each step that stands for the facts which become known in it.

Where two sets of facts have the same digests up to a step, a replay of either does the same up to there.
"""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import fields
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from warrantywatch.analytics.arrays import NEVER, UNKNOWN, Columns, Ints, Labels, is_constant
from warrantywatch.analytics.detection.timeline import Reports, Timeline
from warrantywatch.analytics.facts import Claims, Units

Digests: TypeAlias = NDArray[np.uint64]
Column: TypeAlias = NDArray[Any] | Labels

_ODD = np.uint64(0x9E3779B97F4A7C15)  # The golden ratio's, and one of SplitMix64's (Steele and others 2014).
_OTHER_ODD = np.uint64(0xBF58476D1CE4E5B9)
_ROWS_AT_ONCE = 16_384  # They stay in the processor's cache while all their columns are added.


def _mixed(values: Digests) -> Digests:
    """Spreads each bit over all. Zero stays zero."""
    values = (values ^ (values >> np.uint64(31))) * _OTHER_ODD
    values ^= values >> np.uint64(29)
    return values


def _numbers(values: NDArray[Any]) -> Digests:
    if values.dtype.kind == "f":
        return _mixed(values.astype(np.float64, copy=False).view(np.uint64))
    return values.astype(np.int64, copy=False).view(np.uint64)


def of_rows(columns: Iterable[Column], size: int) -> Digests:
    """Labels go by their names, since codes change as names come."""
    common, factor = np.zeros(1, dtype=np.uint64), np.full(1, _ODD)
    terms: list[tuple[NDArray[Any], Digests, bool]] = []
    for column in columns:
        factor, named = _mixed(factor + _ODD) | np.uint64(1), isinstance(column, Labels)
        values = column.codes if isinstance(column, Labels) else column
        table = (
            _numbers(np.array([*map(hash, column.names), 0])) * factor
            if isinstance(column, Labels)
            else factor
        )
        if is_constant(values):
            common += table[values[:1]] if named else _numbers(values[:1]) * table
        else:
            terms.append((values, table, named))
    digests = np.full(size, common)
    for start in range(0, size, _ROWS_AT_ONCE):
        rows = slice(start, start + _ROWS_AT_ONCE)
        for values, table, named in terms:
            digests[rows] += table[values[rows]] if named else _numbers(values[rows]) * table
        digests[rows] = _mixed(digests[rows])
    return digests


def by_step(digests: Digests, steps: Ints, timeline: Timeline) -> Digests:
    """The sum of each step's rows, in whatever order they come. What precedes the timeline goes first."""
    sums = np.zeros(len(timeline) + 2, dtype=np.uint64)
    runs = np.flatnonzero(np.append(True, steps[1:] != steps[:-1])[: len(steps)])
    np.add.at(sums, steps[runs] + 1, np.add.reduceat(digests, runs))
    sums[1:2] += sums[:1]
    return sums[1:-1]


def _columns(table: Columns, but: tuple[str, ...]) -> Iterator[Column]:
    for field in fields(table):
        if field.name not in but:
            column = getattr(table, field.name)
            yield from (column[name] for name in sorted(column)) if isinstance(column, Mapping) else [column]


def of_claims(claims: Claims, timeline: Timeline) -> Digests:
    """By step of report. The replay does not see when a unit left, and serials count in `of_reports`."""
    rows = of_rows([*_columns(claims, ("serial", "left")), claims.serial.codes == UNKNOWN], len(claims))
    return by_step(rows, timeline.index(claims.reported), timeline)


def of_reports(reports: Reports, groups: Iterable[Ints], timeline: Timeline) -> Digests:
    """Which earlier report is on the same unit, and the groups that each report is in."""
    later, earlier = reports.same_serial
    links = by_step(of_rows([later, earlier], len(later)), reports.step[later], timeline)
    rows = of_rows([np.arange(len(reports)), *groups], len(reports))
    return links + by_step(rows, reports.step, timeline)


def of_units(units: Units, groups: Iterable[Ints], timeline: Timeline) -> Digests:
    """By step of sale, and of leaving. Rows count by their units, so one that is split stays the same."""
    alike = of_rows([*_columns(units, ("count", "left", "returned")), *groups], len(units))
    whole = units.count.astype(np.int64)
    weight = _numbers(whole) + _numbers(units.count - whole)
    gone = np.flatnonzero(units.left < NEVER)
    left = units.left[gone]
    leaving = of_rows([alike[gone].view(np.int64), left, units.returned[gone]], len(gone)) * weight[gone]
    sold = by_step(alike * weight, timeline.index(units.sold), timeline)
    return sold + by_step(leaving, timeline.index(np.maximum(left, units.sold[gone])), timeline)


def of_table(table: NDArray[np.float64]) -> Digests:
    """Of each row, to the last bit."""
    places = _mixed(np.arange(1, table.shape[1] + 1, dtype=np.uint64) * _ODD) | np.uint64(1)
    return _mixed((_numbers(table) * places).sum(axis=1))


def of_events(events: Iterable[tuple[int, str]], timeline: Timeline) -> Digests:
    """From days and what happens on them."""
    days, digests = np.array([(day, hash((day, text))) for day, text in events], np.int64).reshape(-1, 2).T
    return by_step(digests.view(np.uint64), timeline.index(days), timeline)

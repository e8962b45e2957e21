"""Divides units and their claims into peers: by batch, production date, sale date or attribute."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from warrantywatch.analytics.arrays import NEVER, UNKNOWN, Bools, Ints, Labels, constant
from warrantywatch.analytics.detection.timeline import SPARE, Reports, Timeline
from warrantywatch.analytics.detection.tuning import TUNING
from warrantywatch.analytics.detection.unit_memo import UnitMemo
from warrantywatch.analytics.facts import Units
from warrantywatch.domain.periods import first_day, period_of, to_date

_ROOM = 16  # Groups that come week by week have room in blocks of so many, so that tables seldom grow.


@dataclass(frozen=True, eq=False)
class Grouping:
    units: Ints  # The group of each row of units, or UNKNOWN.
    claims: Labels  # The group of each report, and the name of each group.
    ordered: bool  # Neighbours are alike, so runs of them are tested too.


def _with_room(names: tuple[str, ...]) -> tuple[str, ...]:
    return names + (SPARE,) * (-len(names) % _ROOM)


@dataclass(frozen=True, eq=False)
class LabelGroups:
    """In order of production, as far as each label's first sale tells it; else in order of first sale."""

    units: Ints  # The group of each row.
    labels: tuple[str, ...]
    group: Ints  # Of each label, and then of none.
    on_sale: Ints  # Likewise: the day of its first sale.
    names: tuple[str, ...]  # Of the groups.

    @classmethod
    def of(cls, units: Units, of_units: Labels) -> Self:
        firsts = np.full(len(of_units.names) + 1, np.iinfo(np.int64).max)
        if of_units.names:
            made = np.where(units.produced == UNKNOWN, units.sold, units.produced)
            np.minimum.at(firsts, of_units.codes, units.sold * NEVER + made)
        labels = np.flatnonzero(firsts[:-1] < np.iinfo(np.int64).max)
        labels = labels[np.argsort(firsts[labels], kind="stable")]
        sold, made = np.divmod(firsts[labels], NEVER)

        day_starts, day_ends = sold.searchsorted(sold), sold.searchsorted(sold, side="right")
        rank = np.arange(len(labels))
        size = -(-(day_ends - day_starts) // TUNING.groups_a_day)
        leader = np.where(rank < TUNING.own_groups, rank, day_starts + (rank - day_starts) // size * size)
        leaders, pool = np.unique(leader, return_inverse=True)
        sequence = np.lexsort((leaders, made[leaders]))

        group, on_sale = np.full(len(firsts), UNKNOWN), np.full(len(firsts), NEVER)
        group[labels], on_sale[labels] = np.argsort(sequence)[pool], sold
        names = tuple(of_units.names[code] for code in labels[leaders[sequence]].tolist())
        rows = group[of_units.codes] if names else constant(UNKNOWN, len(units))
        return cls(rows, of_units.names, group, on_sale, names)

    def with_claims(self, reports: Reports, of_claims: Labels, ordered: bool) -> Grouping:
        if not self.names:
            return Grouping(self.units, Labels(constant(UNKNOWN, len(reports))), ordered)
        label = Labels(np.append(np.arange(len(of_claims.names)), UNKNOWN), of_claims.names).coded_as(
            self.labels
        )
        counted = self.on_sale[label][of_claims.codes] <= reports.in_order(reports.source.claimed)
        codes = self.group[label][of_claims.codes]
        codes[~(counted & reports.placed & (reports.claim_step >= 0))] = UNKNOWN
        return Grouping(self.units, Labels(codes, _with_room(self.names) if ordered else self.names), ordered)


def by_label(units: Units, of_units: Labels, reports: Reports, of_claims: Labels, ordered: bool) -> Grouping:
    return LabelGroups.of(units, of_units).with_claims(reports, of_claims, ordered)


def by_sale(
    units: Units, reports: Reports, timeline: Timeline, aged: Bools, memo: UnitMemo | None = None
) -> Grouping:
    def groups() -> tuple[Ints, Ints, tuple[str, ...]]:
        step = timeline.index(units.sold)
        steps, lookup = np.flatnonzero(np.bincount(step)), np.full(len(timeline) + 1, UNKNOWN)
        lookup[steps] = np.arange(len(steps))
        return lookup[step], lookup, tuple(str(to_date(day)) for day in timeline.edges[steps])

    group, lookup, names = memo("sale groups", groups) if memo is not None else groups()
    codes = np.where(aged, lookup[timeline.index(reports.in_order(reports.source.sold))], UNKNOWN)
    return Grouping(group, Labels(codes, _with_room(names)), True)


def by_production(
    units: Units, reports: Reports, timeline: Timeline, memo: UnitMemo | None = None
) -> Grouping:
    """Units that have a production date but no batch, by the step of that date."""

    def labels(produced: Ints, batch: Labels) -> Labels:
        dated = (produced != UNKNOWN) & (batch.codes == UNKNOWN)
        if not dated.any():
            return Labels(constant(UNKNOWN, len(dated)))
        first = int(produced[dated].min())
        day = np.where(dated, produced - first, UNKNOWN)
        days = np.flatnonzero(np.bincount(day + 1)[1:])
        starts, code = np.unique(
            first_day(period_of(first + days, timeline.step), timeline.step), False, True
        )
        codes = np.full(days[-1] + 2, UNKNOWN)
        codes[days] = code
        return Labels(codes[day], tuple(str(to_date(start)) for start in starts))

    def groups() -> LabelGroups:
        return LabelGroups.of(units, labels(units.produced, units.batch))

    found = memo("production groups", groups) if memo is not None else groups()
    if not found.names:
        return found.with_claims(reports, Labels(constant(UNKNOWN, len(reports))), ordered=True)
    of_claims = labels(reports.source.produced, reports.source.batch)
    return found.with_claims(reports, of_claims[reports.order], ordered=True)

"""One product's weekly evidence on each of its parts, in a form that adds up across products.

A part is held to its earlier odds against the product's other parts, within bands of unit age (Mantel and
Haenszel's stratification). What lifts or delays all claims alike, such as a season or a closure, cancels.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from warrantywatch.analytics.arrays import NEVER, UNKNOWN, Bools, Floats, Ints
from warrantywatch.analytics.detection.row_passes import stable_order
from warrantywatch.analytics.detection.unit_memo import UnitMemo
from warrantywatch.analytics.facts import Claims, Facts
from warrantywatch.analytics.record.coverage import last_covered_days
from warrantywatch.analytics.record.exposure import InService
from warrantywatch.analytics.record.visits import rows_sharing_a_serial
from warrantywatch.domain.money import MICROS
from warrantywatch.domain.periods import first_day, period_of


@dataclass(frozen=True)
class PoolTuning:
    weeks: int = 104
    """The weeks that are tested. A level that has lasted so long is the new normal."""
    guard_weeks: int = 13
    """A week's baseline ends so long before it, so that a rise does not hide itself."""
    baseline_weeks: int = 104
    band_edges_weeks: tuple[int, ...] = (4, 17, 35, 52, 78, 104, 156, 260)
    """Parts' shares change fastest in young units."""
    fewest_in_band: int = 5
    """A band with fewer earlier claims gives no odds."""
    most_parts: int = 200
    """The commonest parts of a product that are pooled. It bounds what each recompute stores."""
    newcomer_surprise: float = 6.0
    """A part is new if so many of its claims would have been due before its first."""
    shelf_weeks: int = 8
    """Old stock goes on selling for about so long after a new part comes in."""
    windows: tuple[int, ...] = (1, 2, 3, 4, 6, 9, 13, 19, 26)
    looks: float = 2.0
    """The windows and the week's recomputes raise as many false alarms as so many independent tests."""
    tolerance: float = 0.07
    """The relative error of odds that rest on ever so many claims."""
    others_z: float = 2.3
    """What the rise must reach without the product that has most of it. Else it is that product's own."""
    rate_margin_z: float = 0.5
    """It must come so near the threshold in claims per unit too. Else other parts have merely fallen."""
    hysteresis_z: float = 1.0
    """An open alert keeps its footing until the evidence is so far under the threshold."""
    ended_evidence: float = 4.0
    """The log-likelihood by which the latest weeks must favour the usual level over the raised one."""


TUNING = PoolTuning()

_BANDS = len(TUNING.band_edges_weeks) + 2


@dataclass(frozen=True, eq=False)
class PartWeeks:
    """Each array has the weeks of report up to `last_week`, and counts only claims that have a baseline."""

    last_week: int
    observed: Floats
    others: Floats  # The claims on other parts.
    expected: Floats  # From `others` and the earlier odds.
    baseline_variance: Floats  # Of `expected`.
    by_rate: Floats  # From the units under warranty and the part's earlier claims per unit.
    cost_per_claim: float | None


def _failures(claims: Claims) -> Bools:
    """The first claim on each part of each unit: further lines and repeat repairs are no new evidence."""
    first: Bools = (claims.count > 0) & (claims.part.codes != UNKNOWN)
    rows = rows_sharing_a_serial(claims.serial.codes)
    rows = rows[first[rows]]
    keys = claims.serial.codes[rows] * len(claims.part.names) + claims.part.codes[rows]
    order = stable_order(keys, claims.reported[rows])
    first[rows[order[1:][np.diff(keys[order]) == 0]]] = False
    return first


def _sums_before(table: Floats, newest: int, oldest: int) -> Floats:
    """For each week, the sum of those from `oldest` to `newest` weeks before it."""
    running = np.concatenate([np.zeros_like(table[:, :1]), table.cumsum(axis=1)], axis=1)
    weeks = np.arange(table.shape[1] - TUNING.weeks, table.shape[1])
    return np.asarray(running[:, (weeks + 1 - newest).clip(0)] - running[:, (weeks - oldest).clip(0)])


def _unit_days(facts: Facts, weeks: Ints) -> Floats:
    """Week × band, under warranty. Claims of unknown age are held to all units."""
    covered = last_covered_days(facts.definition, facts.units.sold)
    fleet = InService.of(replace(facts.units, left=np.minimum(facts.units.left, covered)))
    reach = int(fleet.last_age.max(initial=0)) + 1
    bins = np.unique(np.minimum([0, *(7 * edge for edge in TUNING.band_edges_weeks), NEVER], reach))
    daily = np.zeros((7 * len(weeks), _BANDS))
    table = fleet.by_day_and_age(np.ones(reach), bins, int(first_day(weeks[0], "week")), facts.as_of + 1)
    daily[: len(table), : len(bins) - 1], daily[: len(table), -1] = table, table.sum(axis=1)
    return np.asarray(daily.reshape(len(weeks), 7, -1).sum(axis=1))


class _Tally:
    """The failures of the commonest parts, by week and age band. The last band holds those of unknown age."""

    def __init__(self, facts: Facts) -> None:
        claims, size = facts.claims, len(facts.claims.part.names)
        self.last = int(period_of(facts.as_of, "week"))
        self.weeks = np.arange(-TUNING.weeks - TUNING.guard_weeks - TUNING.baseline_weeks, 0) + self.last + 1
        self._failed, unaged = _failures(claims), ~claims.matched | (claims.sold == UNKNOWN)
        ages = np.arange(7 * TUNING.band_edges_weeks[-1] + 1)
        bands = np.searchsorted(TUNING.band_edges_weeks, ages // 7, side="right")
        self._band = bands.take(claims.claimed - claims.sold, mode="clip")
        self._band[unaged] = _BANDS - 1
        self._days = claims.reported, np.where(unaged, NEVER, claims.sold) if unaged.any() else claims.sold

        first = int(first_day(self.weeks[0], "week"))
        codes = np.arange(size)
        if size > TUNING.most_parts:
            counts = np.bincount(claims.part.codes[self._failed & (claims.reported >= first)], minlength=size)
            codes = np.sort(np.argsort(-counts, kind="stable")[: TUNING.most_parts])
        # Two last places take the other parts' failures, and the claims that are none.
        place = np.full(size + 1, len(codes))
        place[codes] = np.arange(len(codes))
        self._part, shape = place[claims.part.codes], (len(codes) + 2, len(self.weeks) + 1, _BANDS)
        self._part[~self._failed] = len(codes) + 1
        by_day = np.arange(6, 7 * shape[1]) // 7 * _BANDS  # All earlier weeks go first.
        cells = by_day.take(claims.reported - (first - 1), mode="clip")
        cells += self._band
        cells += self._part * (shape[1] * _BANDS)
        table = np.bincount(cells, minlength=math.prod(shape)).reshape(shape)[:-1].astype(float)
        counts = table[:-1, 1:].sum(axis=(1, 2))
        self._places = np.argsort(-counts, kind="stable")[: np.count_nonzero(counts)]
        self.parts, self._by_band = codes[self._places], table.sum(axis=1)
        self.own, self.everyone = table[self._places, 1:], table[:, 1:].sum(axis=0)
        unpriced = np.bincount(self._part[claims.micros <= 0], minlength=shape[0])
        self.priced = (self._by_band.sum(axis=1) - unpriced[:-1])[self._places]
        self.paid = np.bincount(self._part, np.maximum(claims.micros, 0.0), shape[0])[self._places]

    def settled_from(self) -> Floats:
        """Part × band: the week from which a part's share can be trusted to stay. A new part's grows."""
        own, total = self._by_band[self._places], self._by_band.sum(axis=0)
        settled = np.zeros(own.shape)
        ripening = np.array([*TUNING.band_edges_weeks, NEVER, NEVER]) + TUNING.shelf_weeks
        for days, wait in zip(self._days, (1, ripening), strict=True):
            earliest = np.full(len(self._by_band) + 1, NEVER)
            np.minimum.at(earliest, self._part, days)
            known, first = earliest[self._places] < NEVER, period_of(earliest[self._places], "week")
            # The claims before each part's first week, by band.
            marks = first_day(np.unique(first[known]), "week")
            early = np.flatnonzero((days < marks.max(initial=0)) & self._failed)
            cells = marks.searchsorted(days[early], side="right") * _BANDS + self._band[early]
            running = (
                np.bincount(cells, minlength=(len(marks) + 1) * _BANDS).reshape(-1, _BANDS).cumsum(axis=0)
            )
            before = running[marks.searchsorted(first_day(first, "week"))]
            surprise = (before * own / np.maximum(total - before, 1)).sum(axis=1)
            new = known & (surprise > TUNING.newcomer_surprise)
            settled = np.maximum(settled, (first[:, None] + wait) * new[:, None])
        return settled


def part_weeks(
    facts: Facts, learned_from: Mapping[str, int], memo: UnitMemo | None = None
) -> dict[str, PartWeeks]:
    """`learned_from` gives, for parts whose level was accepted, the day on which their baseline starts."""
    tally, memo = _Tally(facts), UnitMemo() if memo is None else memo
    names = [facts.claims.part.names[code] for code in tally.parts.tolist()]
    accepted = period_of([learned_from.get(name, 0) for name in names], "week")
    unit_days = memo("unit days", lambda: _unit_days(facts, tally.weeks))
    series = _series(tally, np.maximum(tally.settled_from(), accepted[:, None]), unit_days)
    found = {}
    for name, own, priced, paid in zip(names, series, tally.priced, tally.paid, strict=True):
        observed, rest, expected, variance, by_rate = own
        if expected.any():
            price = float(paid / priced / MICROS) if priced else None
            found[name] = PartWeeks(tally.last, observed, rest, expected, variance, by_rate, price)
    return found


def _series(tally: _Tally, start: Floats, unit_days: Floats) -> Floats:
    """Part × series × week."""
    span, latest = (
        (TUNING.guard_weeks, TUNING.guard_weeks + TUNING.baseline_weeks - 1),
        slice(-TUNING.weeks, None),
    )
    usable = tally.weeks[:, None] >= start[:, None]
    own, others = tally.own * usable, (tally.everyone - tally.own) * usable
    earlier, earlier_others = _sums_before(own, *span), _sums_before(others, *span)
    tested = (earlier_others >= TUNING.fewest_in_band) & earlier.any(axis=2, keepdims=True)
    odds = earlier / (earlier_others + 1) * tested
    usual_others = _sums_before(others, 0, TUNING.guard_weeks - 1) / TUNING.guard_weeks
    rate = earlier * tested / np.maximum(_sums_before(unit_days * usable, *span), 1)
    columns = (
        own[:, latest] * tested,
        others[:, latest] * tested,
        others[:, latest] * odds,
        usual_others**2 * odds * (1 + odds) / (earlier_others + 1),
        rate * unit_days[latest],
    )
    return np.stack([column.sum(axis=2) for column in columns], axis=1)

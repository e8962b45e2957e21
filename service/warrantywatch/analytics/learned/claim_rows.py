"""The record's claims and units, coded as the learned model reads them."""

from dataclasses import dataclass, fields, replace
from typing import Self

import numpy as np

from warrantywatch.analytics.arrays import NEVER, UNKNOWN, Bools, Columns, Floats, Ints, Labels
from warrantywatch.analytics.facts import Facts, Units
from warrantywatch.analytics.learned.frame import Frame
from warrantywatch.analytics.learned.numerics import stable_order
from warrantywatch.analytics.learned.tuning import TUNING
from warrantywatch.analytics.record.record import Record

_AMOUNTS = 2**44  # What is left of a sort key beside a day number.


@dataclass(frozen=True, eq=False)
class ClaimRows(Columns):
    """Claims in the order in which they became known. One with no unit in service on its day counts 0."""

    known: Ints
    claimed: Ints
    quantity: Ints  # As booked.
    count: Floats  # An open claim counts by its chance of approval.
    priced: Floats  # The part of `count` whose cost is final.
    cost: Floats  # Of that.
    open: Bools
    booked: Floats  # What an open claim stands at.
    lines: Floats  # By how much it raises the square of its visit's claims, for each of its own.
    label: Ints  # Its part, among all names.
    part: Ints  # Among the parts with a curve of their own, which the rest follow.
    bin: Ints  # Of its unit's age; one beyond the last where that is unknown.
    placed: Bools
    sold: Ints
    built: Ints  # See `with_build_days`.
    serial: Ints
    final: Bools  # Its unit was retired on its day.

    def between(self, start: int, end: int, step: int = 1) -> Self:
        """A view, which copies nothing."""
        return replace(self, **{item.name: getattr(self, item.name)[start:end:step] for item in fields(self)})

    def first(self, size: int) -> Self:
        return self.between(0, size)

    def weighted(self, kept: Bools | Floats) -> Self:
        return replace(self, count=self.count * kept, priced=self.priced * kept, cost=self.cost * kept)


@dataclass(frozen=True, eq=False)
class PricedRows(Columns):
    """The claims that have a final cost, with the columns of `ClaimRows` that prices need."""

    known: Ints
    claimed: Ints
    price: Floats  # Of one claim.
    label: Ints
    part: Ints
    bin: Ints

    @classmethod
    def of(cls, rows: ClaimRows) -> Self:
        kept = np.flatnonzero((rows.priced > 0) & (rows.cost > 0))
        price = rows.cost[kept] / rows.priced[kept]
        return cls(
            rows.known[kept], rows.claimed[kept], price, rows.label[kept], rows.part[kept], rows.bin[kept]
        )


def merged_by_build(units: Units) -> Units:
    """One row for each day of sale, leaving and build, summed in an order that the input's cannot change."""
    units = units.take(units.count > 0)
    keys = (units.sold * (NEVER + 1) + np.minimum(units.left, NEVER)) * NEVER + units.produced + 1
    order = np.lexsort((units.count, keys))
    first = np.flatnonzero(np.diff(keys[order], prepend=-1))
    rows, count = order[first], np.add.reduceat(units.count[order], first)
    return Units.of(
        units.sold[rows], count, left=np.minimum(units.left[rows], NEVER), produced=units.produced[rows]
    )


def with_build_days(facts: Facts) -> tuple[Units, Ints]:
    """The units, and each claim's day of build: the Monday of production, else of its batch's first sale."""
    units, claims = facts.units, facts.claims
    first_sales = np.full(len(units.batch.names) + 1, NEVER)
    np.minimum.at(first_sales, units.batch.codes, units.sold)
    first_sales[-1] = NEVER

    def built(produced: Ints, batch: Labels, sold: Ints) -> Ints:
        days = np.where(produced == UNKNOWN, first_sales[batch.coded_as(units.batch.names)], produced)
        return np.where(days <= sold, days - (days + 3) % 7, UNKNOWN)  # Day 0 is a Thursday.

    dated = replace(units, produced=built(units.produced, units.batch, units.sold))
    return merged_by_build(dated), built(claims.produced, claims.batch, claims.sold)


def claim_rows(
    record: Record, frame: Frame, exposure: Floats, first: int, built: Ints
) -> tuple[tuple[str, ...], ClaimRows]:
    """The parts that may get a curve of their own, and the rows. `exposure` is day × bin from `first`."""
    claims, settlement = record.baseline.claims, record.settlement
    known, count, cost = np.maximum(claims.reported, claims.claimed), claims.count, claims.cost
    rows = np.flatnonzero(((count > 0) | (cost != 0)) & (known <= record.facts.as_of))
    # A fixed order of summing makes the result the same to the last bit however the rows came.
    amounts = (claims.micros[rows] + count[rows]) % _AMOUNTS
    rows = rows[np.argsort(known[rows] * _AMOUNTS + amounts, kind="stable")]
    claimed, sold, is_open, cost = claims.claimed[rows], claims.sold[rows], settlement.open[rows], cost[rows]

    day = np.maximum(claimed - first, 0)
    usable = (claimed >= first) & (exposure.sum(axis=1)[day] > 0)
    weights = count[rows] * settlement.weights[rows] * usable
    size, age = len(frame.bins) - 1, claimed - sold
    placed = claims.matched[rows] & (sold != UNKNOWN) & (age >= 0) & (age < frame.bins[-1])
    column = np.repeat(np.arange(size), np.diff(frame.bins))[age * placed]
    placed &= exposure[day, column] > 0

    stated = claims.priced[rows]
    # While hardly any claim is settled, what the open ones state is the best price there is.
    few_settled = np.count_nonzero(~is_open & (cost > 0)) < TUNING.least_index_claims
    final_cost = ~is_open | (few_settled & (cost > 0))
    part = claims.part[rows]
    parts = (*frame.parts, *_frequent(part, weights, known[rows], frame.parts))
    own, serial = part.coded_as(parts), claims.serial.codes[rows]
    return parts, ClaimRows(
        known=known[rows],
        claimed=claimed,
        quantity=count[rows],
        count=weights,
        priced=weights * (stated & final_cost),
        cost=cost * settlement.weights[rows] * (usable & final_cost),
        open=is_open,
        booked=cost * is_open,
        lines=_lines(serial, claimed, count[rows]),
        label=part.codes,
        part=np.where(own == UNKNOWN, len(parts), own),
        bin=np.where(placed, column, size),
        placed=placed,
        sold=sold,
        built=built[rows],
        serial=serial,
        final=claims.left[rows] == claimed,
    )


def _lines(serial: Ints, claimed: Ints, count: Ints) -> Floats:
    """A visit is one serial on one day. Summed over its claims, this is the square of their number."""
    lines = np.where(serial == UNKNOWN, 1.0, count)
    rows = np.flatnonzero(serial != UNKNOWN)
    rows = rows[np.bincount(serial[rows])[serial[rows]] > 1]
    keys = serial[rows] * NEVER + claimed[rows]
    order = stable_order(keys)
    own = count[rows[order]]
    before = np.cumsum(own) - own
    before -= np.maximum.accumulate(before * (np.diff(keys[order], prepend=-1) != 0))
    lines[rows[order]] = 2 * before + own
    return lines


def _frequent(part: Labels, count: Floats, known: Ints, given: tuple[str, ...]) -> list[str]:
    """The first parts to reach enough claims, so that later claims never change the choice."""
    codes, names = part.codes, part.names
    totals = np.bincount(codes + 1, count, len(names) + 1)[1:]
    order = np.argsort(codes.astype(np.int16 if len(names) < 2**15 else np.int64), kind="stable")
    running = np.append(0, np.cumsum(count[order]))
    enough = np.flatnonzero(totals >= TUNING.own_curve_claims)
    before = running[np.searchsorted(codes[order], enough)]
    place = np.searchsorted(running, before + TUNING.own_curve_claims).clip(max=len(order))
    ranked = sorted(
        zip(known[order[place - 1]].tolist(), (names[code] for code in enough.tolist()), strict=True)
    )
    return [name for _, name in ranked if name not in given][: TUNING.most_own_curves]

"""Costs and quantities so far beyond all others that they are more likely slips than facts.

A value is doubtful when it is many times the usual, and a gap that the tail of the others cannot explain
parts it from them. The tail's scale is Hill's estimator, so the heavier a tail is, the more it excuses.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from warrantywatch.analytics.arrays import UNKNOWN, Floats, Ints
from warrantywatch.analytics.facts import Claims, Facts, Units
from warrantywatch.analytics.record.tuning import TUNING
from warrantywatch.domain.money import MICROS
from warrantywatch.domain.periods import to_day
from warrantywatch.domain.record import DoubtfulField


@dataclass(frozen=True, eq=False)
class Doubt:
    """One doubtful value."""

    field: DoubtfulField
    day: int
    value: float
    usual: float  # The median of the others.
    rows: Ints  # Of the facts' claims, or for a sale of their units.


def _has_gap(values: Floats, most: int) -> bool:
    """Among the largest. Most products have none, and need not be sorted."""
    logs = np.log(np.sort(np.partition(values, -most - 1)[-most - 1 :]))
    return bool((np.diff(logs) >= np.log(TUNING.gap_ratio)).any())


def outliers(values: Floats, ratio: float) -> Ints:
    """The positions of the positive values that stand apart from the rest, largest first."""
    if not len(values) or not (values.max() >= ratio * values.min(where=values > 0, initial=np.inf)):
        return np.zeros(0, dtype=np.int64)
    known = np.flatnonzero(values > 0)
    most = min(max(3, int(TUNING.doubtful_share * len(known))), len(known) - TUNING.fewest_peers)
    if len(known) < 2 or (most >= 1 and not _has_gap(values, most)):
        return known[:0]
    order = known[np.argsort(-values[known], kind="stable")]
    logs = np.log(values[order])
    if most < 1:
        return order[: int(logs[0] - logs[1] >= np.log(TUNING.absurd_ratio))]
    for count in np.flatnonzero(logs[:most] - logs[1 : most + 1] >= np.log(TUNING.gap_ratio))[::-1] + 1:
        rest = logs[count:]
        tail = rest[: min(TUNING.tail_rows, len(rest) // 2) + 1]
        excused = min(TUNING.tail_spacings * (tail[:-1] - tail[-1]).mean(), np.log(TUNING.widest_gap_ratio))
        least = logs[count - 1]
        if least - rest[len(rest) // 10] >= np.log(ratio) and least - rest[0] >= excused:
            return order[:count]
    return known[:0]


def _of_claims(claims: Claims) -> Iterator[Doubt]:
    quantity = claims.quantity.astype(float)
    slips = outliers(quantity, TUNING.quantity_ratio)
    for row in slips.tolist():
        usual = float(np.median(quantity[quantity > 0]))
        yield Doubt("claim_quantity", int(claims.claimed[row]), float(quantity[row]), usual, np.array([row]))
    amount = np.abs(claims.micros) / MICROS
    each = amount / np.maximum(quantity, 1)
    for row in outliers(each, TUNING.cost_ratio).tolist():
        usual = float(np.median(each[each > 0]))
        yield Doubt("claim_cost", int(claims.claimed[row]), float(amount[row]), usual, np.array([row]))


def _of_sales(units: Units, claims: Claims, as_of: int) -> Iterator[Doubt]:
    if not len(units):
        return
    booked = np.where(units.dispatched == UNKNOWN, units.sold, units.dispatched)
    first = int(booked.min())
    daily = np.bincount(booked - first, units.count).astype(float)
    days = outliers(daily, TUNING.sale_ratio)
    if not len(days):
        return
    others = np.delete(daily, days)
    usual = float(np.median(others[others > 0]))
    served = units.count * (np.minimum(units.left, as_of) + 1 - units.sold).clip(0)
    sold = claims.sold[(claims.sold != UNKNOWN) & (claims.count > 0)]
    apart = units.sold[np.isin(booked, first + days)]
    rate = (~np.isin(sold, apart)).sum() / max(served[~np.isin(units.sold, apart)].sum(), 1)
    for day in days[daily[days] >= TUNING.sale_share * others.sum()].tolist():
        rows = np.flatnonzero(booked == first + day)
        # Real units claim. The line is halfway, in logarithms, between the stated and the usual number.
        stated = rate * served[np.isin(units.sold, units.sold[rows])].sum()
        plain = stated - rate * served[rows].sum() * (1 - usual / daily[day])
        borne_out = np.isin(sold, units.sold[rows]).sum() >= max(3, np.sqrt(stated * max(plain, 0)))
        # A record may well open with all the units that were then in service.
        opening = day == 0 and stated < TUNING.fewest_peers
        if not borne_out and not opening:
            yield Doubt("sale_quantity", first + day, float(daily[day]), usual, rows)


def find_doubts(facts: Facts) -> tuple[Doubt, ...]:
    """Those that the definition does not confirm."""
    found = (*_of_claims(facts.claims), *_of_sales(facts.units, facts.claims, facts.as_of))
    return tuple(
        doubt
        for doubt in found
        if not any(
            (known.field, to_day(known.day)) == (doubt.field, doubt.day)
            and doubt.value <= TUNING.confirmed_margin * known.value
            for known in facts.definition.confirmed
        )
    )


def neutralised(facts: Facts, doubts: tuple[Doubt, ...]) -> Facts:
    """The same rows, with the usual quantity for a doubtful one, and no price for a doubtful cost."""
    if not doubts:
        return facts
    claims, count = facts.claims, facts.units.count.copy()
    quantity, micros, priced = claims.quantity.copy(), claims.micros.copy(), claims.priced.copy()
    for doubt in doubts:
        if doubt.field == "sale_quantity":
            count[doubt.rows] *= doubt.usual / doubt.value
            continue
        # With a doubtful quantity, nobody knows what the cost is the cost of.
        micros[doubt.rows], priced[doubt.rows] = 0, False
        if doubt.field == "claim_quantity":
            quantity[doubt.rows] = round(doubt.usual)
    return replace(
        facts,
        units=replace(facts.units, count=count),
        claims=replace(claims, quantity=quantity, micros=micros, priced=priced),
    )

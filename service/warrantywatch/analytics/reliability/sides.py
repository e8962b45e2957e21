"""Which units and claims lie before a fix, and which after it."""

import re
from dataclasses import dataclass
from datetime import date

import numpy as np

from warrantywatch.analytics.arrays import NEVER, UNKNOWN, Bools, Floats, Ints, Labels
from warrantywatch.analytics.facts import Claims, Facts, Units
from warrantywatch.domain.cases import Affected, Fix, FixBasis
from warrantywatch.domain.periods import period_of, to_day


@dataclass(frozen=True, eq=False)
class Side:
    units: Bools  # Rows of the facts' units.
    claims: Floats  # The share of each claim that belongs here.
    first_day: int
    last_day: int


def basis_of(fix: Fix, units: Units) -> FixBasis | None:
    """What `effective_on` is compared with."""
    if fix.effective_on is None:
        return None
    dated = units.count[units.produced != UNKNOWN].sum() > units.count.sum() / 2
    return fix.applies_to or ("produced" if dated else "sold")


def _natural(name: str) -> list[str | int]:
    """Orders W9 before W10."""
    return [int(piece) if index % 2 else piece for index, piece in enumerate(re.split(r"(\d+)", name))]


class _Tests:
    """Conditions on units or claims, which remember the rows that lack what was asked about."""

    def __init__(self, rows: Units | Claims) -> None:
        self.rows = rows
        self.unknown = np.zeros(len(rows), dtype=bool)

    def between(self, days: Ints, first: date | None, last: date | None = None) -> Bools:
        if first or last:
            self.unknown |= days == UNKNOWN
        return (days >= (to_day(first) if first else UNKNOWN)) & (days <= (to_day(last) if last else NEVER))

    def among(self, labels: Labels, names: tuple[str, ...]) -> Bools:
        self.unknown |= labels.codes == UNKNOWN
        return labels.among(names)

    def fixed(self, fix: Fix, basis: FixBasis | None) -> Bools:
        rows = self.rows
        if fix.from_batch:
            first = _natural(fix.from_batch)
            return self.among(rows.batch, tuple(n for n in rows.batch.names if _natural(n) >= first))
        if fix.batches:
            return self.among(rows.batch, fix.batches)
        return self.between(rows.produced if basis == "produced" else rows.sold, fix.effective_on)

    def affected(self, affected: Affected) -> Bools:
        rows = self.rows
        chosen = self.between(rows.sold, affected.sold_from, affected.sold_to)
        chosen &= self.between(rows.produced, affected.produced_from, affected.produced_to)
        return chosen & self.among(rows.batch, affected.batches) if affected.batches else chosen


def _split(
    rows: Units | Claims, affected: Affected, fix: Fix, basis: FixBasis | None, carried: dict[str, str]
) -> tuple[tuple[Bools, Bools], tuple[Bools, Bools]]:
    """For before and after: the rows that belong there, and those that cannot be told."""
    before, after = _Tests(rows), _Tests(rows)
    alike = np.ones(len(rows), dtype=bool)
    for name, value in carried.items():
        alike &= before.among(rows.attributes[name], (value,)) & after.among(rows.attributes[name], (value,))
    is_before = alike & before.affected(affected)
    if basis == "in_service":
        return (is_before & ~before.unknown, before.unknown), (is_before & ~before.unknown, before.unknown)
    is_before &= ~before.fixed(fix, basis)
    is_after = alike & after.fixed(fix, basis)
    return (is_before & ~before.unknown, before.unknown), (is_after & ~after.unknown, after.unknown)


def _share_of_cohort(facts: Facts, chosen: Bools, sold: Ints) -> Floats:
    """For each sale day, the chosen rows' share of the units sold in its period."""
    units = facts.units
    cohort, wanted = (period_of(days, facts.definition.period) for days in (units.sold, sold))
    size = int(np.append(cohort, wanted).max(initial=0)) + 1
    total = np.bincount(cohort, units.count, size)
    return (np.bincount(cohort, units.count * chosen, size) / np.where(total > 0, total, 1))[wanted]


def sides(facts: Facts, failures: Claims, affected: Affected, fix: Fix) -> tuple[Side, Side]:
    """Before and after. The failures must have a sale day.

    A claim that does not say which side it is on is shared out like the units sold in its period.
    """
    units, basis = facts.units, basis_of(fix, facts.units)
    carried = {name: value for name, value in affected.attributes.items() if name in units.attributes}
    wanted = np.ones(len(failures), dtype=bool)
    for name in affected.attributes.keys() - carried.keys():
        labels = failures.provider if name == "provider" else failures.attributes[name]
        wanted &= labels.among([affected.attributes[name]])

    first = to_day(affected.claimed_from) if affected.claimed_from else 0
    days = [(first, NEVER)] * 2
    if basis == "in_service" and fix.effective_on:
        days = [(first, to_day(fix.effective_on) - 1), (max(first, to_day(fix.effective_on)), NEVER)]
    of_units, of_claims = (_split(rows, affected, fix, basis, carried) for rows in (units, failures))

    def side(index: int) -> Side:
        (chosen, _), (belongs, unknown) = of_units[index], of_claims[index]
        # A claim that names a batch which no sale of its period has must not count against other units.
        share = _share_of_cohort(facts, chosen, failures.sold)
        in_time = (failures.claimed >= days[index][0]) & (failures.claimed <= days[index][1])
        return Side(chosen, np.where(unknown, share, belongs & (share > 0)) * wanted * in_time, *days[index])

    return side(0), side(1)

"""What meter readings say: each metered unit's usage by age, and the fleet's rates of use.

The odometers on claims play no part. Heavy users fail more, so those would overstate the fleet's usage.
"""

import math
from dataclasses import dataclass

import numpy as np

from warrantywatch.analytics.arrays import NEVER, UNKNOWN, Bools, Columns, Floats, Ints
from warrantywatch.analytics.facts import Facts
from warrantywatch.analytics.usage import UsageRates
from warrantywatch.domain.distributions import FAMILIES, FAMILY_CODES

ASSUMPTION_WEIGHT = 10  # In metered units. It takes as many to move an assumed rate at all.
SETTLED_DAYS = 30  # A unit's own rate of use is trusted from this age on.

_WILD_FACTOR = 100
_LARGEST_SIGMA = 3.0


@dataclass(frozen=True, eq=False)
class Legs(Columns):
    """Stretches between one unit's readings, in order of unit and age."""

    unit: Ints
    from_age: Floats
    to_age: Floats
    from_usage: Floats  # The meter's total.
    per_day: Floats


@dataclass(frozen=True, eq=False)
class Meters:
    """One row for each metered unit."""

    sold: Ints
    left: Ints
    age: Floats  # At the last reading.
    start: Floats  # The meter at the sale.
    used: Floats  # From the sale to the last reading.
    sampled: Bools  # It was read at least once apart from a repair, so it may speak for the fleet.
    legs: Legs
    ignored: int  # Readings that cannot be right.

    @property
    def rates(self) -> Floats:
        return self.used / self.age

    def onward(self, fleet_rate: float) -> Legs:
        """Each unit goes on at its own mean rate; the fleet's fills in for a young one."""
        missing = np.maximum(SETTLED_DAYS - self.age, 0)
        rate = (self.used + fleet_rate * missing) / (self.age + missing)
        units = np.arange(len(self.sold))
        return Legs(units, self.age, np.full(len(units), float(NEVER)), self.start + self.used, rate)


def _plausible(unit: Ints, age: Ints, used: Floats, in_hours: bool) -> Bools:
    """Leaves out the impossible, then single spikes, then readings below an earlier one."""
    rate = used / (age + 1)
    typical = np.median(rate[rate > 0]) if (rate > 0).any() else np.inf
    kept = (used >= 0) & (rate <= (24 if in_hours else _WILD_FACTOR * typical))
    rows = np.flatnonzero(kept)
    same, values = np.diff(unit[rows]) == 0, used[rows]
    previous = np.append(0, np.where(same, values[:-1], 0))
    # Of two readings out of order, the earlier is at fault if the later is nearer the unit's earlier pace.
    previous_age = np.append(0, np.where(same, age[rows][:-1], 0))
    pace = np.where(previous_age > 0, previous / np.maximum(previous_age, 1), typical)
    with np.errstate(invalid="ignore"):
        surprise = np.abs(np.log1p(values) - np.log1p(pace * age[rows]))
        later_surprise = np.abs(np.log1p(values[1:]) - np.log1p(pace[:-1] * age[rows][1:]))
    spike = same & (values[1:] < values[:-1]) & (values[1:] >= previous[:-1])
    kept[rows[:-1][spike & (later_surprise < surprise[:-1])]] = False
    rows = np.flatnonzero(kept)
    rank = unit[rows] * len(rows) + np.unique(used[rows], return_inverse=True)[1]
    kept[rows[rank < np.maximum.accumulate(rank)]] = False
    return kept


def _during_repair(facts: Facts) -> Bools:
    claims, readings = facts.claims, facts.readings
    serial = claims.serial.coded_as(readings.serial.names)
    known = np.flatnonzero(serial != UNKNOWN)
    opened = serial[known] * NEVER + claims.claimed[known]
    closed = serial[known] * NEVER + np.maximum(claims.reported, claims.restored)[known]
    read = readings.serial.codes * NEVER + readings.read
    return np.searchsorted(np.sort(opened), read, side="right") > np.searchsorted(np.sort(closed), read)


def read_meters(facts: Facts) -> Meters:
    readings, usage = facts.readings, facts.definition.usage
    _, first, unit = np.unique(readings.serial.codes * NEVER + readings.sold, True, True)
    age = np.minimum(readings.read, readings.left) - readings.sold
    start = np.zeros(len(first))
    np.maximum.at(start, unit[age <= 0], readings.usage[age <= 0])
    used = readings.usage - start[unit]

    rows = np.flatnonzero(age > 0)
    rows = rows[np.lexsort((used[rows], age[rows], unit[rows]))]
    plausible = _plausible(unit[rows], age[rows], used[rows], bool(usage and usage.in_hours))
    rows = rows[plausible]
    rows = rows[np.diff(unit[rows] * NEVER + age[rows], append=-1) != 0]  # The highest of each day.
    metered, unit_of = np.unique(unit[rows], return_inverse=True)
    opens, closes = np.diff(unit_of, prepend=-1) != 0, np.diff(unit_of, append=-1) != 0
    to_age, to_used = age[rows].astype(float), used[rows]
    from_age, from_used = (np.where(opens, 0.0, np.roll(values, 1)) for values in (to_age, to_used))
    per_day = (to_used - from_used) / (to_age - from_age)
    return Meters(
        sold=readings.sold[first[metered]],
        left=readings.left[first[metered]],
        age=to_age[closes],
        start=start[metered],
        used=to_used[closes],
        sampled=np.bincount(unit_of, ~_during_repair(facts)[rows], len(metered)) > 0,
        legs=Legs(unit_of, from_age, to_age, start[unit[rows]] + from_used, per_day),
        ignored=int((~plausible).sum()),
    )


def _variance(rates: UsageRates) -> float:
    values, weights = rates.nodes()
    return float(weights @ (values - rates.mean) ** 2)


def updated_rates(assumed: UsageRates | None, meters: Meters) -> UsageRates | None:
    """A lognormal with the mean and variance of the metered units and the assumption taken together."""
    chosen = meters.sampled & (meters.age >= SETTLED_DAYS)
    if assumed is not None and chosen.sum() < ASSUMPTION_WEIGHT:
        return assumed
    if not chosen.any():
        chosen = meters.sampled if meters.sampled.any() else ~chosen
    if not chosen.any():
        return None
    rates, weights = meters.rates[chosen], meters.age[chosen] / meters.age[chosen].mean()
    within = 0.0
    if assumed is not None:
        rates, weights = np.append(rates, assumed.mean), np.append(weights, ASSUMPTION_WEIGHT)
        within = _variance(assumed) * ASSUMPTION_WEIGHT / weights.sum()
    mean = float(np.average(rates, weights=weights))
    if mean < 1e-9:
        return None
    variance = within + float(np.average((rates - mean) ** 2, weights=weights))
    sigma = min(math.sqrt(math.log1p(variance / mean**2)), _LARGEST_SIGMA)
    if sigma < 1e-4:
        return UsageRates(mean)
    return UsageRates(mean * math.exp(-(sigma**2) / 2), FAMILIES[FAMILY_CODES["lognormal"]], sigma)


def imbalance_of_units(rates: Floats) -> float:
    """The usage of the busier half ÷ that of the other half. A middle unit is split between them."""
    ordered = np.sort(rates)
    quiet = float(ordered @ np.clip(len(ordered) / 2 - np.arange(len(ordered)), 0, 1))
    return (float(ordered.sum()) - quiet) / quiet if quiet > 0 else math.nan


def imbalance_of_distribution(rates: UsageRates) -> float:
    median = float(rates.at_score(0.0))
    quiet = float(rates.limited_mean(median)) - median / 2
    return (rates.mean - quiet) / quiet if quiet > 0 else math.nan

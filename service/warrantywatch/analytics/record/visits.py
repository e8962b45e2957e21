"""Claim lines that are not independent: those of one workshop visit, and a unit's repeat repairs."""

import numpy as np

from warrantywatch.analytics.arrays import (
    NEVER,
    UNKNOWN,
    Bools,
    Floats,
    Ints,
    is_constant,
    sort_order,
)
from warrantywatch.analytics.facts import Claims


def ranks(keys: Ints) -> Ints:
    """Each key's place among the distinct ones. Keys that are nearly in order take next to no time."""
    order, places = sort_order([keys]), np.zeros(len(keys), dtype=np.int64)
    ordered = keys[order]
    places[1:] = np.cumsum(ordered[1:] != ordered[:-1])
    places[order] = places.copy()
    return places


def _unit_numbers(claims: Claims) -> Ints:
    """Equal for the claims of one serial and sale; negative, and each its own, for claims with no serial."""
    unit = ranks(claims.serial.codes * NEVER + claims.sold + 1)
    return np.where(claims.serial.codes == UNKNOWN, -1 - np.arange(len(claims)), unit)


def rows_sharing_a_serial(serials: Ints) -> Ints:
    """The only claims that can share a visit or be a repeat. In order of serial, then of row."""
    if not len(serials) or (is_constant(serials) and serials[0] == UNKNOWN):
        return np.zeros(0, dtype=np.int64)
    bits = len(serials).bit_length()
    keys = (serials << bits) | np.arange(len(serials))
    keys.sort()
    keys = keys[keys.searchsorted(0) :]
    again = np.zeros(len(keys) + 1, dtype=bool)
    again[1:-1] = (keys[1:] ^ keys[:-1]) < (1 << bits)
    return np.asarray(keys[again[1:] | again[:-1]] & ((1 << bits) - 1))


def visit_numbers(claims: Claims) -> Ints:
    """Equal for the lines on one unit and day. A claim with no serial is a visit of its own."""
    return ranks(_unit_numbers(claims) * NEVER + claims.claimed)


def counted_once(claims: Claims, groups: Ints) -> Floats:
    """Weights that add up to 1 in each group of lines, such as a visit; a row with no serial keeps its count.

    The lines that are reported first share the weight, so a later report changes no earlier one's.
    """
    first = np.full(groups.max(initial=0) + 1, NEVER)
    np.minimum.at(first, groups, claims.reported)
    leads = claims.reported == first[groups]
    share = leads / np.maximum(np.bincount(groups, leads), 1)[groups]
    return np.where(claims.serial.codes == UNKNOWN, claims.count, share).astype(float)


def earlier_visits(claims: Claims, visits: Ints, days: int) -> Ints:
    """For each line, the visits of its unit that were reported within so many days before it."""
    keys = _unit_numbers(claims) * NEVER + claims.reported
    first = np.full(visits.max(initial=-1) + 1, np.iinfo(np.int64).max)
    np.minimum.at(first, visits, keys)
    first.sort()
    return first.searchsorted(keys) - first.searchsorted(keys - days)


def hidden_visit_pairs(claims: Claims, days: int) -> tuple[Floats, Floats]:
    """Which claims can tell of visits though they have no serial; and the earlier lines of each's visit.

    A visit's lines share their days of sale, claim and report. Chance matches are taken off, going
    by the sales behind the reports of the `days` before, which a unit must be old enough to have had.
    """
    telling = (claims.serial.codes == UNKNOWN) & (claims.count == 1) & (claims.sold != UNKNOWN)
    telling &= claims.claimed - claims.sold > days
    sold, reported = claims.sold[telling], claims.reported[telling]
    day = ranks(reported * NEVER + claims.claimed[telling])

    def recent(keys: Ints) -> Ints:
        distinct, place, counts = np.unique(keys, return_inverse=True, return_counts=True)
        before = np.cumsum(counts) - counts
        return np.asarray(before - before[distinct.searchsorted(distinct - days)])[place]

    pairs = np.zeros(len(claims))
    same_sale = recent(sold * NEVER + reported) / np.maximum(recent(reported), 1)
    pairs[telling] = _earlier_alike(day * NEVER + sold) - _earlier_alike(day) * same_sale
    return telling.astype(float), pairs


def _earlier_alike(keys: Ints) -> Ints:
    order = np.argsort(keys, kind="stable")
    earlier = np.empty(len(keys), dtype=np.int64)
    earlier[order] = np.arange(len(keys)) - keys[order].searchsorted(keys[order])
    return earlier


def is_comeback(claims: Claims, days: int) -> Bools:
    """The lines whose unit had the same part reported within so many days before."""
    keys = _unit_numbers(claims) * (len(claims.part.names) + 1) + claims.part.codes + 1
    keys = ranks(keys) * NEVER + claims.reported
    ordered = np.sort(keys)
    return ordered.searchsorted(keys) > ordered.searchsorted(keys - days)

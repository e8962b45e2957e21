"""Trouble with the claims feed that the events' own dates reveal: silence, and claims that match no sale."""

from dataclasses import dataclass

import numpy as np

from warrantywatch.analytics.arrays import NEVER, UNKNOWN, Bools, Floats
from warrantywatch.analytics.detection.significance import count_score
from warrantywatch.analytics.facts import Claims, Facts
from warrantywatch.analytics.record.coverage import units_in_warranty

_SILENCE_SURPRISE = 15.0  # −log of the chance of so long a gap.
_SHORTEST_SILENCE_DAYS = 10
_SHORTEST_MONTHLY_SILENCE_DAYS = 70
_RATE_DAYS, _RATE_CLAIMS = 91, 40
_GAP_MEMORY_DAYS = 400

SURGE_DAYS = 28
_USUAL_UNMATCHED = 0.03
_SURGE_Z = 5.0
_FEWEST_UNMATCHED = 10
_LONGEST_SURGE_DAYS = 365


@dataclass(frozen=True)
class FeedSilence:
    last_report: int
    noticed: int
    resumed: int  # NEVER while it lasts.
    rate: float  # Claims a day before it.


@dataclass(frozen=True)
class Surge:
    since: int
    noticed: int
    ended: int  # NEVER while it lasts.
    usual: float  # The share of claims that matched no sale before it.


def silences(facts: Facts) -> list[FeedSilence]:
    """Gaps between reports that neither chance, nor a shrinking fleet, nor the feed's own rhythm explains."""
    if not len(reported := facts.claims.reported):
        return []
    daily = np.bincount(reported - reported.min())
    days, claims = np.flatnonzero(daily) + reported.min(), daily[daily > 0]
    monthly = facts.definition.period == "month"
    shortest = _SHORTEST_MONTHLY_SILENCE_DAYS if monthly else _SHORTEST_SILENCE_DAYS
    gaps = np.diff(days, append=facts.as_of + 1) - 1
    if gaps.max() < shortest:
        return []
    fleet = units_in_warranty(facts.definition, facts.units, np.arange(days[0], facts.as_of + 1))
    unit_days, counted = np.concatenate([[0], np.cumsum(fleet)]), np.concatenate([[0], np.cumsum(claims)])
    usual_gaps, found = gaps.copy(), []
    for index in np.flatnonzero(gaps >= shortest).tolist():
        last = int(days[index])
        first = min(days.searchsorted(last - _RATE_DAYS), counted.searchsorted(counted[index] - _RATE_CLAIMS))
        if index - first < 4:
            continue
        # Claims come in heaps, so the days with reports are what can be counted on.
        start, end = days[first] - days[0] + 1, last - days[0] + 1
        before = unit_days[end] - unit_days[start]
        length = np.arange(1, gaps[index] + 1)
        passed = np.minimum(unit_days[end + length] - unit_days[end], length * before / (end - start))
        relative = passed / before if before > 0 else length / (end - start) * (not fleet[:end].any())
        heap = claims[first + 1 : index + 1].astype(float)
        events = max(index - first, heap.sum() / max(_heap_size(heap, end - start), 1))
        rhythm = usual_gaps[days.searchsorted(last - _GAP_MEMORY_DAYS) : index].max(initial=0)
        silent = (events * np.log1p(relative) > _SILENCE_SURPRISE) & (
            length >= max(shortest, 1.5 * rhythm + 1)
        )
        if silent.any():
            resumed = int(days[index + 1]) if index + 1 < len(days) else NEVER
            found.append(
                FeedSilence(last, last + 1 + int(silent.argmax()), resumed, heap.sum() / (end - start))
            )
            # Like a yearly shutdown, a short silence may be the feed's habit.
            usual_gaps[index] *= gaps[index] <= 2 * shortest
    return found


def _heap_size(claims: Floats, days: int) -> float:
    """The variance of the claims a day over their mean: about how many arrive together."""
    return float((claims**2).sum() / claims.sum() - claims.sum() / days)


def unmatched_by_day(facts: Facts) -> tuple[int, Floats]:
    """The first day of report; and by day, the claims, the unmatched ones, and those with a serial."""
    claims = facts.claims
    first = int(claims.reported.min(initial=facts.as_of))
    unmatched = np.flatnonzero(_is_unmatched(claims))
    named = unmatched[claims.serial.codes[unmatched] != UNKNOWN]
    day, days = claims.reported - first, facts.as_of + 1 - first
    return first, np.array(
        [np.bincount(own, minlength=days) for own in (day, day[unmatched], day[named])], float
    )


def _is_unmatched(claims: Claims) -> Bools:
    return ~claims.matched | (claims.sold > claims.reported)


def surges(facts: Facts) -> list[Surge]:
    """Times when many more claims than usual matched no sale."""
    if not len(facts.units) or np.count_nonzero(_is_unmatched(facts.claims)) < _FEWEST_UNMATCHED:
        return []
    first, daily = unmatched_by_day(facts)
    running, day = np.pad(np.cumsum(daily, axis=1), ((0, 0), (1, 0))), np.arange(daily.shape[1])

    def sums(oldest: int, newest: int) -> Floats:
        return np.asarray(running[:, (day + 1 - newest).clip(0)] - running[:, (day + 1 - oldest).clip(0)])

    earlier, earlier_unmatched, _ = sums(365, SURGE_DAYS)
    has_past = earlier >= 20
    usual = np.where(has_past, (earlier_unmatched + 0.5) / (earlier + 0.5), _USUAL_UNMATCHED)
    surging = np.zeros(len(day), dtype=bool)
    for days in (7, SURGE_DAYS):
        claims, unmatched, named = sums(days, 0)
        unmatched = np.where(has_past, unmatched, named)
        variance = np.where(has_past, 1 / (earlier_unmatched + 0.5), 0) + 0.1**2
        z = count_score(unmatched, usual * claims, variance)
        surging |= (unmatched >= _FEWEST_UNMATCHED) & (unmatched > (usual + 0.1) * claims) & (z > _SURGE_Z)
    surging &= first + day >= facts.units.sold.min()
    claims, unmatched, _ = sums(SURGE_DAYS, 0)
    found: list[Surge] = []
    end = 0
    while surging[end:].any():
        start = end + int(surging[end:].argmax())
        over = (unmatched <= (usual[start] + 0.05) * claims) | (day > start + _LONGEST_SURGE_DAYS)
        over &= (day > start + 7) & ~surging
        end = int(over.argmax()) if over.any() else len(day)
        recent = slice(max(start + 1 - SURGE_DAYS, 0), start + 1)
        excess = np.cumsum((daily[1, recent] - (usual[start] + 0.1) * daily[0, recent])[::-1])
        since = first + start - int(excess.argmax())
        found.append(Surge(since, first + start, first + end if over.any() else NEVER, float(usual[start])))
    return found

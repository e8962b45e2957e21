"""Patterns that a definition could declare: a burst that looks like a campaign, and a renamed part.

They are only pointed out. A burst may be a real fault, so nothing is set aside until someone declares it.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from difflib import SequenceMatcher
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from warrantywatch.analytics.arrays import UNKNOWN, Floats, Labels, sort_order
from warrantywatch.analytics.facts import Claims, Facts
from warrantywatch.analytics.record.tuning import TUNING
from warrantywatch.analytics.record.window import Window


@dataclass(frozen=True)
class Burst:
    """Claims of one cause or part that came all at once."""

    column: Literal["cause", "part"]
    name: str
    first: int
    last: int
    claims: int


@dataclass(frozen=True)
class Takeover:
    """A part name whose claims begin where another's end."""

    old: str
    new: str
    column: Literal["claimed", "produced", "sold"]  # The date by which they part.
    day: int


def _frequent(labels: Labels, weights: Floats | None, least: float) -> list[int]:
    totals = np.bincount(labels.codes + 1, weights, len(labels.names) + 1)[1:]
    ranked = np.argsort(-totals, kind="stable")[: TUNING.hinted_names]
    return [int(code) for code in ranked if totals[code] >= least]


def _burst_weeks(own: Floats, everyone: Floats, seen: Floats) -> Iterator[tuple[int, int]]:
    """Runs of weeks that begin with a leap of the label's claims, which also lifts all claims."""
    weeks = np.arange(len(own))

    def sums(values: Floats, first: int, end: int) -> Floats:
        running = np.append(0, np.cumsum(values))
        return np.asarray(running.take(weeks + end, mode="clip") - running.take(weeks + first, mode="clip"))

    back, ahead = TUNING.burst_weeks
    past = sums(seen, -back, 0)
    before, all_before = (sums(values, -back, 0) / past.clip(1) for values in (own, everyone))
    after, all_after = (sums(values, 0, ahead) / ahead for values in (own, everyone))
    leap = (after >= TUNING.burst_leap * (before + 1 / back)) & (after * ahead >= TUNING.burst_claims)
    leap &= np.minimum(after, all_after - all_before) >= TUNING.burst_lift * all_before
    leap &= (past >= back / 2) & (all_before * past >= TUNING.burst_claims)
    end = 0
    for week in np.flatnonzero(leap).tolist():
        if week >= end:
            excess = own[week:] - max(after[week : week + ahead].max() / 4, 2 * before[week])
            first, end = week + int((excess > 0).argmax()), week + int(np.cumsum(excess).argmax()) + 1
            if first < end:
                yield first, end


def find_bursts(facts: Facts, window: Window) -> list[Burst]:
    """Those that have ended, or whose claims all cost about the same: a fault does neither by itself."""
    claims = facts.claims.take(facts.claims.quantity > 0)
    if claims.quantity.sum() < 2 * TUNING.burst_claims:
        return []
    origin = int(claims.claimed.min())
    week, size = (claims.claimed - origin) // 7, (facts.as_of - origin) // 7 + 1
    quantity = claims.quantity.astype(float)
    everyone = np.bincount(week, quantity, size).astype(float)
    seen = window.mean_share(origin + 7 * np.arange(len(everyone) + 1))
    told = np.zeros(len(claims), dtype=bool)
    found = []
    columns: tuple[Literal["cause", "part"], ...] = ("cause", "part")
    for column in columns:
        labels: Labels = getattr(claims, column)
        if not labels.names or not (frequent := _frequent(labels, quantity, TUNING.burst_claims)):
            continue
        first_cell = np.full(len(labels.names) + 1, len(frequent) * len(everyone))
        first_cell[frequent] = np.arange(len(frequent)) * len(everyone)
        table = np.bincount(first_cell[labels.codes] + week, quantity, (len(frequent) + 1) * len(everyone))
        for code, own in zip(frequent, table.astype(float).reshape(-1, len(everyone)), strict=False):
            for first, end in _burst_weeks(own, everyone, seen):
                rows = (labels.codes == code) & (week >= first) & (week < end)
                ended = end + 2 * TUNING.burst_weeks[1] < len(own)
                if told[rows].mean() < 0.5 and (ended or _one_price(claims.take(rows))):
                    told |= rows
                    days, count = claims.claimed[rows], int(claims.quantity[rows].sum())
                    found.append(Burst(column, labels.names[code], int(days.min()), int(days.max()), count))
    return found


def _one_price(claims: Claims) -> bool:
    prices = (claims.micros / claims.quantity)[claims.micros > 0]
    if len(prices) < TUNING.burst_claims:
        return False
    low, high = np.quantile(prices, [0.25, 0.75])
    return bool(high <= TUNING.one_price_ratio * low)


def _replaced_by(codes: NDArray[np.signedinteger[Any]], new: int) -> tuple[int, list[int]]:
    """In claims ordered by a date: where a name begins, and the names that lose as many claims there."""
    places, size = np.flatnonzero(codes == new), TUNING.takeover_claims
    if len(places) < 2 * size:
        return 0, []
    # A few claims may bear the new name long before it came into use, as when they are revised.
    waits = np.diff(places, prepend=0)
    apart = np.flatnonzero(waits[: len(places) // 50 + 1] > size * waits[1:].mean())
    places = places[apart.max(initial=0) :]
    # Old stock is used up while the first claims of the new name come, so those are skipped.
    skipped = max(size // 2, len(places) // 10)
    begins, settled, end = places[[0, skipped, min(4 * skipped, len(places)) - 1]].tolist()
    before, after = codes[max(begins - (end - settled), 0) : begins], codes[settled:end]
    if 2 * len(before) < len(after):
        return 0, []
    names = int(codes.max()) + 2
    had = np.bincount(before + 1, minlength=names)[1:] * len(after) / len(before)
    has = np.bincount(after + 1, minlength=names)[1:]
    alike = (had >= has[new] / 2) & (had <= 2 * has[new]) & (had[new] <= TUNING.takeover_rest * has[new])
    if not (gone := alike & (has <= TUNING.takeover_rest * had)).any():
        return begins, []
    ever_after = np.bincount(codes[settled:] + 1, minlength=names)[1:]
    return begins, np.flatnonzero(gone & (ever_after <= TUNING.takeover_rest * ever_after[new])).tolist()


def find_takeovers(claims: Claims) -> list[Takeover]:
    """By the day of the repair for a renumbered part, or of production or sale for a new model year."""
    claims = claims.take(claims.quantity > 0)
    names, found = claims.part.names, dict[int, Takeover]()
    frequent = _frequent(claims.part, None, 2 * TUNING.takeover_claims)
    columns: tuple[Literal["claimed", "produced", "sold"], ...] = ("claimed", "produced", "sold")
    by_report = sort_order([claims.reported])
    parts = claims.part.codes[by_report].astype(np.min_scalar_type(-len(names) - 2))
    for column in columns if frequent else ():
        days = getattr(claims, column)[by_report]
        ranks = days - UNKNOWN  # In 16 bits they are sorted by counting.
        order = np.argsort(ranks.astype(np.min_scalar_type(ranks.max())), kind="stable")
        order = order[np.count_nonzero(days == UNKNOWN) :]
        codes = parts[order]
        for new in frequent:
            begins, olds = (0, []) if new in found else _replaced_by(codes, new)
            if olds:
                likeness = [SequenceMatcher(None, names[old], names[new]).ratio() for old in olds]
                old = olds[int(np.argmax(likeness))]
                found[new] = Takeover(names[old], names[new], column, int(days[order[begins]]))
    return list(found.values())

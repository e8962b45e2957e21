"""Claims and exposure by day, as they were known at the end of any day. Lapses are looked for in these."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from warrantywatch.analytics.arrays import UNKNOWN, Floats, Ints, chosen_rows, sort_order
from warrantywatch.analytics.facts import Facts
from warrantywatch.analytics.record.coverage import last_covered_days
from warrantywatch.analytics.record.dispersion import PeriodPairs
from warrantywatch.analytics.record.exposure import InService, alike_merged
from warrantywatch.analytics.record.tuning import TUNING
from warrantywatch.domain.periods import first_day, period_of

_SHORTEST_MONTH = 28


@dataclass(frozen=True, eq=False)
class BlockDispersion:
    """The variance of a week's claims over their mean, from neighbouring weeks; 1 for Poisson counts."""

    days: Ints  # On which each pair meets.
    chi_squares: Floats
    largest_heap: float  # Stands in where there are too few pairs.

    @cached_property
    def overall(self) -> float:
        if len(self.days) < 3:
            return self.largest_heap
        # The two largest may be the edges of the very lapse that is to be judged.
        return max(float(np.sort(self.chi_squares)[:-2].mean()), 1.0)

    def beside(self, first: int, end: int) -> float:
        """Around a run of days. It grows with the claims, so other years would mislead."""
        distance = np.maximum(first - self.days, self.days - end)
        near = self.chi_squares[(distance > 7) & (distance <= TUNING.dispersion_days)]
        prior = TUNING.dispersion_prior_pairs
        return max(float(near.sum() + prior * self.overall) / (len(near) + prior), 1.0)


@dataclass(frozen=True, eq=False)
class DailyTally:
    """Arrays by day run from the first sale to the day of the tally."""

    origin: int
    exposure: Floats  # Day × bin of ages: units under warranty.
    claimed: Floats  # Claims by claim date.
    reported: Floats  # By report date, without those that came so late that they say nothing of the feed.
    by_age: Floats  # The claims of known age, in each bin.
    rows: int  # How many of the claims, in order of report, are known.

    @cached_property
    def claim_days(self) -> Ints:
        return np.flatnonzero(self.claimed)

    @cached_property
    def monthly(self) -> bool:
        """The dates name only the month, as those of a Nevada chart do."""
        return len(self.claim_days) > 2 and bool(np.diff(self.claim_days).min() >= _SHORTEST_MONTH)

    @cached_property
    def blocks(self) -> Ints:
        """The first day of each week, or of each month where the dates are no finer."""
        size = len(self.claimed)
        if not self.monthly:
            return np.arange(0, size, 7)
        first, last = period_of([self.origin, self.origin + size - 1], "month")
        return (first_day(np.arange(first, last + 1), "month") - self.origin).clip(0)

    def evened(self, daily: Floats) -> Floats:
        """Monthly totals spread over their months' days; finer dates as they are."""
        if not self.monthly:
            return daily
        lengths = np.diff(self.blocks, append=len(daily))
        return np.repeat(np.add.reduceat(daily, self.blocks) / lengths, lengths)

    def age_rates(self, first: int) -> Floats:
        """Each bin's claims for a day under warranty, from day `first` on; even, if no ages are known."""
        exposure, aged = self.exposure[first:].sum(axis=0), self.by_age.sum()
        overall = self.claimed[first:].sum() / max(exposure.sum(), 1e-9)
        if aged < self.claimed.sum() / 2:
            return np.full(len(exposure), overall)
        prior = TUNING.age_prior_claims
        claims = self.by_age * self.claimed[first:].sum() / aged
        return np.asarray(overall * (claims + prior) / (overall * exposure + prior))

    def dispersion(self, expected: Floats) -> BlockDispersion:
        held, due = (np.add.reduceat(daily, self.blocks) for daily in (self.claimed, expected))
        pairs = PeriodPairs.of(held, due)
        kept = (pairs.total >= 2) & (np.minimum(pairs.share, 1 - pairs.share) > 0.1)
        chi_squares = pairs.squared_miss[kept] / (pairs.total * pairs.share * (1 - pairs.share))[kept]
        return BlockDispersion(self.blocks[1:][kept], chi_squares, float(self.claimed.max(initial=1)))


class Tallies:
    """Asked for days in rising order, it adds only the claims that are new."""

    def __init__(self, facts: Facts) -> None:
        units, claims = alike_merged(facts.units), facts.claims
        self.origin = origin = int(units.sold.min(initial=facts.as_of))
        last = np.minimum(last_covered_days(facts.definition, units.sold), units.left)
        self.fleet = InService(units.sold, last - units.sold, units.count)
        # The bins owe nothing to the events, so that an earlier day's tally is the same whenever it is made.
        span = round(max(era.warranty.length_days for era in facts.definition.eras)) + 4
        even = np.linspace(0, span, TUNING.age_bins + 1).astype(np.int64)
        bins = np.union1d(even, [age for age in TUNING.young_ages if age < even[1]]).astype(np.int64)
        size = max(facts.as_of + 1 - origin, 0)
        self._exposure = self.fleet.by_day_and_age(np.ones(span), bins, origin, origin + size)

        count = claims.count
        rows = chosen_rows((count > 0) & (claims.claimed >= origin) & (claims.claimed <= facts.as_of))
        known = np.maximum(claims.reported, claims.claimed)[rows]
        order = sort_order([known])
        claimed, sold = claims.claimed[rows][order], claims.sold[rows][order]
        # These last as long as the record, so they are narrow.
        self.claimed, self.reported = (
            np.subtract(days, origin, dtype=np.int32) for days in (claimed, known[order])
        )
        self.count = count[rows][order].astype(np.int32)
        self._aged = claims.matched[rows][order] & (sold >= origin) & (sold <= claimed)
        self.sold = np.where(self._aged, sold - origin, UNKNOWN).astype(np.int32)
        ages = (self.claimed - self.sold).clip(max=span)
        self._bin = np.searchsorted(bins[1:-1], np.arange(span + 1), side="right").astype(np.int16)[ages]
        self._prompt = self.reported - self.claimed <= TUNING.prompt_days
        self._none = self._latest = DailyTally(
            origin, self._exposure, np.zeros(size), np.zeros(size), np.zeros(len(bins) - 1), 0
        )

    def on(self, day: int) -> DailyTally:
        size = max(day + 1 - self.origin, 0)
        rows, start = int(self.reported.searchsorted(np.int32(size))), self._latest
        if start.rows > rows:
            start = self._none
        new = slice(start.rows, rows)
        count = self.count[new].astype(float)
        self._latest = whole = replace(
            start,
            claimed=start.claimed + np.bincount(self.claimed[new], count, len(start.claimed)),
            reported=start.reported
            + np.bincount(self.reported[new], self._prompt[new] * count, len(start.claimed)),
            by_age=start.by_age + np.bincount(self._bin[new], self._aged[new] * count, len(start.by_age)),
            rows=rows,
        )
        return replace(
            whole,
            exposure=whole.exposure[:size],
            claimed=whole.claimed[:size],
            reported=whole.reported[:size],
        )

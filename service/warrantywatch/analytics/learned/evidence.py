"""Claims and exposure, tallied as they were known at the end of any day."""

from collections.abc import Iterable, Iterator
from copy import copy
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from warrantywatch.analytics.arrays import Floats, Ints
from warrantywatch.analytics.facts import Facts, Units
from warrantywatch.analytics.learned.claim_rows import ClaimRows, PricedRows, claim_rows, with_build_days
from warrantywatch.analytics.learned.exposure import exposure_table
from warrantywatch.analytics.learned.frame import Frame
from warrantywatch.analytics.learned.numerics import ratio
from warrantywatch.analytics.learned.price_index import PriceIndex, early_prices, fit_price_index
from warrantywatch.analytics.learned.tuning import TUNING
from warrantywatch.analytics.record.delay import USUAL_DELAY
from warrantywatch.analytics.record.exposure import alike_merged
from warrantywatch.analytics.record.nowcast import Nowcast
from warrantywatch.analytics.record.record import Record
from warrantywatch.domain.periods import Period, period_edges


@dataclass(frozen=True, eq=False)
class ClaimTotals:
    """A claim is placed when its unit's age is known. Part × bin tables end in a column for the others.

    An open claim counts by its chance of approval, and has no cost.
    """

    day: int
    parts: tuple[str | None, ...]  # The frame's, then those with enough claims, then None for all the rest.
    claims: Floats  # Part × bin.
    priced: Floats  # Part × bin: the settled claims that state a cost.
    cost: Floats  # Part × bin.
    squares: float  # Of single claims' costs.
    daily: Floats  # Claims on each day from the first to `day`.
    block_claims: Floats  # Each of these four has the blocks up to the one that holds `day`.
    block_placed: Floats
    block_priced: Floats
    block_cost: Floats
    observed_from: int  # Claims before this day seem never to have been exported.
    unsettled: float = 0.0  # The part of `claims` that is open.
    dispersion: float = 1.0  # The variance of a count ÷ its mean that comes from several lines to a visit.


class Experience:
    """A product's claims experience. Time runs in blocks: months if it is monitored by month, else weeks."""

    def __init__(self, facts: Facts, frame: Frame) -> None:
        self.frame, self.record = frame, Record.of(facts)
        self.block: Period = "month" if facts.definition.period == "month" else "week"
        self.batches, built = with_build_days(self.record.baseline)
        self.units = alike_merged(self.batches)
        self.edges = period_edges(int(self.units.sold.min(initial=facts.as_of)), facts.as_of, self.block)
        self.first = int(self.edges[0])
        self._expose(self.units)
        self.parts, self.rows = claim_rows(self.record, frame, self.exposure, self.first, built)
        self.unweighted_rows = self.rows  # Still whole after `with_claims_weighted`.
        self._running = np.append(0, np.cumsum(self.rows.count))

    def _expose(self, units: Units) -> None:
        self.exposure = exposure_table(self.frame, units, self.first, int(self.edges[-1]))
        self.daily_exposure: Floats = self.exposure.sum(axis=1)
        self._block_exposure = np.add.reduceat(self.exposure, self.edges[:-1] - self.first)

    def with_exposure_of(self, units: Units) -> Self:
        """The same claims, against units that are weighted differently."""
        other = copy(self)
        other._expose(units)
        return other

    def with_claims_weighted(self, weights: Floats) -> Self:
        other = copy(self)
        other.rows = self.rows.weighted(weights)
        return other

    def _known_by(self, day: int) -> int:
        return int(np.searchsorted(self.rows.known, day, side="right"))

    def claims_known(self, days: Ints) -> Floats:
        return self._running[np.searchsorted(self.rows.known, days, side="right")]

    def rows_on(self, day: int) -> ClaimRows:
        """The claims known at the end of a day. Those of unobserved days count for nothing."""
        rows = self.rows.first(self._known_by(day))
        window = self.record.window_on(day)
        return rows if window.complete else rows.weighted(window.share(rows.claimed) > 0)

    def final_share(self, day: int) -> float:
        """Of the claims known at the end of a day, those on whose day the unit was retired."""
        rows = self.rows.first(self._known_by(day))
        if not rows.final.any():
            return 0.0
        placed = rows.count * rows.placed
        return float(placed @ rows.final / (placed.sum() + 1))

    def part_rows(self, evidence: ClaimTotals, rows: ClaimRows | PricedRows) -> Ints:
        """Each claim's row in the tables of `evidence`."""
        place = {name: row for row, name in enumerate(evidence.parts)}
        return np.array([place.get(name, len(place) - 1) for name in (*self.parts, None)])[rows.part]

    def _priced_sample(self, day: int) -> PricedRows:
        known = self._known_by(day)
        return PricedRows.of(self.rows.between(0, known, 1 + known // TUNING.index_sample))

    def price_index(self, day: int) -> PriceIndex:
        rows, frame = self._priced_sample(day), self.frame
        early = early_prices(day - rows.claimed, rows.known - rows.claimed, rows.price)
        rows = rows.take(PriceIndex(early=early).reported(day - rows.claimed) >= TUNING.mature_price_share)
        # Where the terms make a refund fall with age, that is no change in prices.
        usual = np.append(frame.prices, frame.prices.mean()).clip(1e-9)[rows.bin]
        ages = np.append(frame.ages / frame.span, 0.5)[rows.bin]
        given = self.record.facts.definition.reserving.inflation
        index = fit_price_index(rows.claimed, np.log(rows.price / usual), rows.label, ages, given)
        return replace(index, early=early)

    def at_current_prices(self, evidence: ClaimTotals, index: PriceIndex) -> ClaimTotals:
        days = np.arange(self.first, evidence.day + 1)
        daily = index.factor(days, evidence.day) * index.reported(evidence.day - days)
        if np.abs(daily - 1).max(initial=0) < TUNING.least_price_error / 2:
            return evidence
        rows, blocks = self._priced_sample(evidence.day), len(evidence.block_cost)
        level = daily[rows.claimed - self.first]
        mean = float(level.mean()) if len(rows) else 1.0
        cell = self.part_rows(evidence, rows) * evidence.cost.shape[1] + rows.bin
        sums, counts = (np.bincount(cell, values, evidence.cost.size) for values in (level, level * 0 + 1))
        starts = self.edges[:blocks] - self.first
        return replace(
            evidence,
            cost=evidence.cost
            / ratio(sums.astype(float), counts.astype(float), mean).reshape(-1, len(self.frame.bins)),
            squares=evidence.squares / mean**2,
            block_cost=evidence.block_cost
            * np.diff(starts, append=len(daily))
            / np.add.reduceat(daily, starts),
        )

    def evidence(self, days: Iterable[int]) -> Iterator[ClaimTotals]:
        """For days in rising order, from the one before the first on."""
        shape = (len(self.parts) + 1, len(self.frame.bins))
        block_of = np.repeat(np.arange(len(self.edges) - 1), np.diff(self.edges))
        by_part, by_block = np.zeros((3, shape[0] * shape[1])), np.zeros((7, len(self.edges) - 1))
        daily, done, unobserved = np.zeros(len(self.exposure)), 0, set[tuple[int, int]]()
        for day in days:
            window = self.record.window_on(day)
            if (lapses := {(one.first, one.last) for one in window.lapses if not one.share}) != unobserved:
                by_part[:], by_block[:], daily[:], done, unobserved = 0, 0, 0, 0, lapses
            new = self.rows.between(done, done := self._known_by(day))
            new = new.weighted(window.share(new.claimed) > 0) if unobserved else new
            offset = np.maximum(new.claimed - self.first, 0)
            cell, block = new.part * shape[1] + new.bin, block_of[offset]
            # Adding row by row gives the same totals, to the last bit, whichever days came before.
            for totals, values in zip(by_part, (new.count, new.priced, new.cost), strict=True):
                np.add.at(totals, cell, values)
            columns = (new.count, new.count * new.placed, new.priced, new.cost)
            more = (new.cost**2 / np.maximum(new.count, 1), new.count * new.open, new.count * new.lines)
            for totals, values in zip(by_block, (*columns, *more), strict=True):
                np.add.at(totals, block, values)
            np.add.at(daily, offset, new.count)

            tables = by_part.reshape(3, *shape)
            own = tables[0].sum(axis=1) >= TUNING.own_curve_claims
            own[: len(self.frame.parts)], own[-1] = True, False
            kept = np.concatenate([tables[:, own], tables[:, ~own].sum(axis=1, keepdims=True)], axis=1)
            blocks = by_block[:, : np.searchsorted(self.edges, day, side="right")].copy()
            sums = blocks[4:].sum(axis=1)
            yield ClaimTotals(
                day=day,
                parts=(*(self.parts[row] for row in np.flatnonzero(own).tolist()), None),
                claims=kept[0],
                priced=kept[1],
                cost=kept[2],
                squares=float(sums[0]),
                daily=daily[: day + 1 - self.first].copy(),
                block_claims=blocks[0],
                block_placed=blocks[1],
                block_priced=blocks[2],
                block_cost=blocks[3],
                observed_from=max(window.start, self.first),
                unsettled=float(sums[1]),
                dispersion=float(
                    np.clip((sums[2] + 1) / (blocks[0].sum() + 1), 1, TUNING.largest_dispersion)
                ),
            )

    def recorded(self, nowcast: Nowcast, days: Ints) -> Floats:
        """The share of each day's claims that the record should hold on the day of the nowcast."""
        if not self._known_by(nowcast.day):
            # The first claims may be on their way, so the latest quiet days say little.
            nowcast = Nowcast(nowcast.day, USUAL_DELAY)
        return nowcast.share(days) * self.record.window_on(nowcast.day).share(days)

    def recorded_exposure(self, nowcast: Nowcast, weekdays: Floats) -> Floats:
        """Block × bin: the exposure whose claims the record should hold on the day of the nowcast."""
        blocks = int(np.searchsorted(self.edges, nowcast.day, side="right"))
        table = self._block_exposure[:blocks].copy()
        if not blocks:
            return table
        days, starts = np.arange(self.first, self.edges[blocks]), self.edges[:blocks] - self.first
        share = self.recorded(nowcast, days)
        partial = np.minimum.reduceat(share, starts) < 1
        partial[-1] = True
        lengths = np.diff(self.edges[: blocks + 1])
        rows = np.flatnonzero(np.repeat(partial, lengths))
        weighted = self.exposure[rows] * (share * weekdays[days % 7])[rows, None]
        table[partial] = np.add.reduceat(weighted, np.cumsum(lengths[partial]) - lengths[partial])
        return table

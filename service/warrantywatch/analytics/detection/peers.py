"""Groups of units, such as batches: each, and each run of neighbours, against the rest at like ages.

The runs are a scan statistic (Kulldorff 1997), with a threshold from the budget in place of permutations.
"""

from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from warrantywatch.analytics.arrays import Bools, Floats, Ints
from warrantywatch.analytics.detection.family import LEAST_EXPECTED, Scan, ScopeBaseline, ScopeFamily, Setting
from warrantywatch.analytics.detection.groupings import Grouping
from warrantywatch.analytics.detection.scopes import Cause, ClaimScope, Signal
from warrantywatch.analytics.detection.significance import against_rest, poisson_gain, scopes_in_play, telling
from warrantywatch.analytics.detection.timeline import Now, window_masks
from warrantywatch.analytics.detection.tuning import TUNING, Test
from warrantywatch.analytics.detection.unit_cells import CellsInService, UnitCells
from warrantywatch.analytics.facts import Units
from warrantywatch.analytics.record.dispersion import between_group_variance, healthy_group_variance


@lru_cache(maxsize=512)
def runs(groups: int, ordered: bool) -> tuple[Ints, Ints]:
    """The first group of each run that is tested, and the one after its last. Wide runs go in strides."""
    widths = [1, 2, 3, *(base << shift for shift in range(12) for base in (4, 6))] if ordered else [1]
    widths = [width for width in widths if width <= max(groups // 2, 1)]
    ends = [np.arange(groups, width - 1, -max(width // 4, 1)) for width in widths]
    return np.concatenate([end - w for end, w in zip(ends, widths, strict=True)]), np.concatenate(ends)


def running_sums(values: Floats) -> Floats:
    """Along the last axis, from 0."""
    running = np.zeros((*values.shape[:-1], values.shape[-1] + 1))
    values.cumsum(axis=-1, out=running[..., 1:])
    return running


def best_ends(running: Floats, first: int, end: int, baseline: Floats) -> tuple[int, int, float]:
    """Moves a run's ends to where they fit best; and tells by what factor that raises its gain."""
    claims, expected = running[:2]
    reach = max((end - first) // 2, 2)
    moves = np.arange(-reach, reach + 1)[:: 1 + 2 * reach // TUNING.run_ends]
    lows = np.clip(np.append(first, first + moves), 0, end - 1)[:, None]
    highs = np.clip(np.append(end, end + moves), first + 1, len(claims) - 1)
    observed = claims[highs] - claims[lows]
    share = (expected[highs] - expected[lows]) / max(expected[-1], 1e-9)
    gain = poisson_gain(observed, against_rest(observed, share, claims[-1:], baseline)[0] + LEAST_EXPECTED)
    gain *= (highs > lows) & (share > 0)
    low, high = np.unravel_index(np.argmax(gain), gain.shape)
    return int(lows[low, 0]), int(highs[high]), float(gain.max() / max(gain[0, 0], 1e-9))


class GroupSums(NamedTuple):
    """Window × group."""

    claims: Floats
    expected: Floats  # The same claims, shared out by exposure.
    error: Floats  # Of that, from the age curve.
    due: Floats  # By window: the baseline's total.
    scale: (
        Floats  # Window × step, to the last step: claims for each one that the baseline expects in the end.
    )


class PeerGroups(ScopeFamily):
    def __init__(
        self, setting: Setting, name: str, test: Test, grouping: Grouping, units: Units, leaving: Ints
    ) -> None:
        timeline, steps = setting.timeline, setting.reports.counted_step
        super().__init__(setting, name, test, grouping.claims, steps, setting.product.counts)
        self.ordered, self.unit_groups = grouping.ordered, grouping.units
        self._windows = timeline.windows(*TUNING.peer_windows)
        size = len(self.names) + 1
        cells = self._cells = setting.memo(
            ("cells", name), lambda: UnitCells.of(grouping.units, size - 1, units, leaving, timeline)
        )
        self._cohort, self._group, self._first_step = cells.cohort, cells.group, cells.first_step
        self._expected, self._spread = np.zeros((2, len(timeline), size - 1))
        self._per_unit = np.zeros((len(timeline) + 1, setting.product.grid.size))  # Step of sale × age.
        self._totals = np.zeros(len(timeline))
        self._untried: Bools | None = None  # Worked out once for each look.
        self.between = healthy_group_variance(np.zeros(0), np.zeros(0)) if self.ordered else 0.0

    @cached_property
    def _in_service(self) -> CellsInService:
        return CellsInService(self._cells)

    def look(self, now: Now) -> None:
        step, product, self._untried = now.step, self._setting.product, None
        if not product.predicts(step):
            return
        first, last = self._cohort.searchsorted([step - product.grid.size + 1, step + 1])
        age, units = step - self._cohort[first:last], np.maximum(self._in_service.at(step)[first:last], 0)
        curve = product.curve(step)
        by_age = product.table[step] * curve.rate * product.calendar_factor(step)
        by_age[0] *= now.closed
        each = by_age / np.maximum(np.bincount(age, units, len(by_age)), 1e-9)
        expected, group, size = each[age] * units, self._group[first:last], len(self.names) + 1
        self._expected[step] = np.bincount(group, expected, size)[:-1]
        self._spread[step] = np.bincount(group, expected * curve.spread[age], size)[:-1]
        self._per_unit[step - age, age] = each[age]
        self._totals[step] = self._expected[step].sum()

    def starts(self, windows: Ints, step: int) -> Ints:
        return self._setting.product.workdays.fair_starts(np.maximum(step + 1 - windows, 0))

    def sums(self, starts: Ints, last: int, step: int) -> GroupSums:
        rows, product = slice(int(starts.min()), last + 1), self._setting.product
        reported = product.arrivals.of_last(step + 1 - rows.start)[: last + 1 - rows.start]
        due = self._totals[rows] * product.workdays.recorded[rows] * reported
        masks = window_masks(starts, rows.start, last) * (due > 0)
        claims = self._claims[rows, :-1]
        # Each block's claims are shared out by themselves, so whatever it does to all groups cancels.
        pooled = (product.workdays.pooled(rows, values) for values in (claims.sum(axis=1) * (due > 0), due))
        scale = masks * reported * next(pooled) / np.maximum(next(pooled), 1e-12)
        return GroupSums(
            masks @ claims, scale @ self._expected[rows], scale @ self._spread[rows], masks @ due, scale
        )

    def ages_by_group(self, scale: Floats, step: int) -> Floats:
        """Group × knot: how each group's expected claims spread over ages, with the latest steps weighted."""
        grid = self._setting.product.grid
        first = max(step + 2 - len(scale) - grid.size, 0)
        weights = np.zeros(step + 1 + grid.size)
        weights[step + 1 - len(scale) : step + 1] = scale
        # Cohort × age, as a view: the weight of the step in which each cohort has each age.
        when = np.ndarray((step + 1, grid.size), buffer=weights, strides=2 * weights.strides)[first:]
        by_cohort = np.zeros((len(self._per_unit), len(grid.knots)))
        by_cohort[first : step + 1] = (self._per_unit[first : step + 1] * when) @ grid.basis
        ages = np.asarray(self._cells.sold @ by_cohort)[:-1]
        return np.asarray(ages / np.maximum(ages.sum(axis=1, keepdims=True), 1e-300))

    def ages_by_step(self, cause: Cause, now: Now) -> Floats:
        """Step × knot: how a run's expected claims spread over ages."""
        grid, scope = self._setting.product.grid, cause.scope
        inside = (self._group >= scope.first) & (self._group <= scope.last)
        units = np.bincount(self._cohort[inside], self._cells.units[inside], len(self._per_unit))
        cohort = np.arange(cause.start, now.step + 1)[:, None] - np.arange(grid.size)
        claims = units[cohort.clip(0)] * self._per_unit[cohort.clip(0), np.arange(grid.size)] * (cohort >= 0)
        ages = claims @ grid.basis
        return np.asarray(ages / np.maximum(ages.sum(axis=1, keepdims=True), 1e-300))

    def learn(self, step: int) -> None:
        if (first := step + 1 - 2 * self._block) < 0:
            return
        starts = np.array([first, max(step + 1 - self._windows[-1], 0)])
        claims, expected, error, *_ = self.sums(starts, first + self._block - 1, step)
        if not self._setting.product.workdays.disturbed[first : first + self._block].any():
            variance = (error[0] / np.maximum(expected[0], 1e-12)) ** 2 + self.between
            share = expected[0] / max(claims[0].sum(), 1e-9)
            self._dispersion.learn(claims[0], share, variance, first + self._block)
        dispersion, enough = self._dispersion.dispersion, expected[1] > TUNING.fewest_claims
        observed, mean = claims[1, enough] / dispersion[enough], expected[1, enough] / dispersion[enough]
        if self.ordered:
            self.between = healthy_group_variance(np.maximum(observed, 0), mean)
        else:
            self.between = between_group_variance(observed / mean - 1, 1 / mean)

    def signal(self, now: Now) -> Signal | None:
        starts = self.starts(self._windows, now.step)
        claims, expected, error, due, _ = self.sums(starts, now.step, now.step)
        live = np.flatnonzero(expected[-1] > 0)
        if len(live) < 2:
            return None
        running = running_sums(np.array([claims, expected, error, self.dispersions(starts, now)])[:, :, live])
        first, end = runs(len(live), self.ordered)
        observed, mean, error, dispersion = running.take(end, axis=2) - running.take(first, axis=2)
        baseline = due[:, None] * self._per_visit(int(starts[-1]), now)
        dispersion /= end - first
        scan = Scan(
            observed,
            mean / np.maximum(running[1, :, -1:], 1e-9),
            running[0, :, -1:],
            baseline,
            TUNING.peer_tolerance**2 + self.between / (end - first),
            (error / (mean + 1e-12)) ** 2,
            dispersion,
            self._log_run_weights(live, end - 1, starts, mean / dispersion, now) if self.ordered else None,
        )
        threshold = self._setting.budget.threshold(self._test, scopes_in_play(len(live), self.due_now(now)))
        if not (found := scan.strongest(threshold)):
            return None
        window, run, z, gain = found
        low, high = int(first[run]), int(end[run])
        if self.ordered:
            low, high, better = best_ends(running[:, window], low, high, baseline[window])
            gain *= better
        scope, start = ClaimScope(self.name, int(live[low]), int(live[high - 1])), int(starts[window])
        return Signal(Cause(scope, start, start), z, threshold, gain)

    def due_now(self, now: Now) -> float:
        """The visits that the present step should bring in the end."""
        return float(self._totals[now.step])

    def weights(self, live: Ints, now: Now, weeks: int) -> Floats:
        """Each group's part of the budget, over an even part. The newest have most."""
        age, timeline = now.step - self._first_step[live], self._setting.timeline
        # A small batch takes longer to show what it is.
        first = max(now.step - timeline.weeks(TUNING.proving_weeks), 0)
        if self._untried is None:
            self._untried = self._expected[first : now.step + 1].sum(axis=0) < TUNING.untried_claims
        new = (age < timeline.weeks(weeks)) | (self._untried[live] & (age < now.step - first))
        if not (count := np.count_nonzero(new)):
            return np.ones(len(live))
        return np.asarray(1 - TUNING.new_batch_share + new * (TUNING.new_batch_share * len(new) / count))

    def _log_run_weights(self, live: Ints, last: Ints, starts: Ints, claims: Floats, now: Now) -> Floats:
        """Window × run: the log of its part of the budget, from its last group and the claims it expects."""
        worth = telling(claims, self._test) * self.weights(live, now, TUNING.new_batch_weeks)[last]
        worth[starts[:, None] > self._first_step[live[last]]] *= TUNING.late_onset
        looks = 1 / (now.step + 1 - starts)
        return np.asarray(np.log(worth * (looks.sum() * len(last) / (looks @ worth).sum())))

    def run_baseline(self, cause: Cause, now: Now) -> ScopeBaseline:
        rows, product = slice(cause.start, now.step + 1), self._setting.product
        run = slice(cause.scope.first, cause.scope.last + 1)
        expected, totals = self._expected[rows, run], self._totals[rows] * product.workdays.recorded[rows]
        share = expected.sum(axis=1) / np.maximum(totals, 1e-300) * (totals > 0)
        error = self._spread[rows, run].sum() / max(expected.sum(), 1e-12)
        variance = TUNING.peer_tolerance**2 + self.between / max(int(expected.any(axis=0).sum()), 1)
        return ScopeBaseline(share, totals * product.arrivals.of_last(len(totals)), variance, float(error**2))

    _baseline = run_baseline

    def joined(self, one: ClaimScope, other: ClaimScope, now: Now) -> ClaimScope | None:
        between = self._first_step[min(one.last, other.last) + 1 : max(one.first, other.first)]
        if not self.ordered or (between < now.step + now.closed).sum() > TUNING.neighbours:
            return None
        return ClaimScope(one.family, min(one.first, other.first), max(one.last, other.last), one.part)

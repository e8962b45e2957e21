"""Labels that only claims carry, such as the part: each one's share of the claims against its own past.

Claims are counted by step of report, since one part or provider may always report later than another.
"""

from collections.abc import Collection
from dataclasses import replace

import numpy as np

from warrantywatch.analytics.arrays import NEVER, UNKNOWN, Floats, Ints, Labels
from warrantywatch.analytics.detection.family import Scan, ScopeBaseline, ScopeFamily, Setting
from warrantywatch.analytics.detection.mix import LabelMix, MixModel
from warrantywatch.analytics.detection.newcomers import Newcomers, shortfalls
from warrantywatch.analytics.detection.scopes import Cause, ClaimScope, OperatingPoint, Signal
from warrantywatch.analytics.detection.significance import log_window_weights, scopes_in_play, telling
from warrantywatch.analytics.detection.timeline import OTHER, Now, add_to_cells, window_masks, with_room
from warrantywatch.analytics.detection.tuning import TUNING, Test
from warrantywatch.analytics.record.dispersion import between_group_variance


def _age_positions(setting: Setting) -> Floats:
    """The place among the knots of each age; then by step, that of the fleet's mean log age a step before."""
    product, grid = setting.product, setting.product.grid
    fleet = product.table @ grid.log_age(np.arange(grid.size)) / np.maximum(product.table.sum(axis=1), 1e-300)
    log_age = np.concatenate([grid.log_age(np.arange(len(setting.timeline) + 1)), [0.0], fleet])
    places: Floats = np.interp(log_age, grid.knots, np.arange(len(grid.knots)))
    return np.minimum(places, len(grid.knots) - 1.000001)


class LabelShares(ScopeFamily):
    def __init__(
        self,
        setting: Setting,
        name: str,
        test: Test,
        labels: Labels,
        planned: Floats,
        counts: Floats | None = None,
    ) -> None:
        """Labels are coded by appearance, after those that `planned` gives the shares of."""
        super().__init__(setting, name, test, with_room(labels), setting.reports.step, counts)
        timeline, knots, size = setting.timeline, setting.product.grid.knots, len(self.names)
        self._windows = timeline.windows(*TUNING.windows)
        self._half_life = timeline.weeks(TUNING.half_life_weeks)
        position = _age_positions(setting)
        self._knot = position.astype(np.int64) + np.arange(2)[:, None]
        self._knot_weight = 1 - np.abs(position - self._knot)
        # Later claims weigh more, which forgets the earlier ones without touching them again.
        self._recency = 2.0 ** (np.arange(len(timeline)) / self._half_life)
        self._ages, self._raw_ages = np.zeros((2, len(timeline), len(knots)))  # The second excludes no cause.
        self._taught = np.zeros((size + 1, len(knots)))
        self._seen = len(planned)
        self._known = 0
        self._last_step = np.full(size + 1, UNKNOWN)
        self._due = np.zeros((2, len(timeline)))  # Reports that the baseline and the plan expect.
        self._planned = len(planned)
        self.newcomers = Newcomers(
            self.codes, self.steps, size, len(planned), timeline.weeks(TUNING.new_part_weeks)
        )
        shares = np.pad(planned, ((0, size - len(planned)), (0, 0)))
        self._plan = LabelMix(np.array([shares, 0 * shares]), np.full(size, TUNING.part_plan_tolerance**2))
        self._off_plan = np.zeros(size, dtype=bool)
        self.is_tested = np.array([name != OTHER for name in self.names], dtype=bool)
        self._test_from = np.where(self.is_tested, 0, NEVER)
        self._model = MixModel(size, planned, knots)
        self._mixes: list[LabelMix] = []  # As learned before each step.
        self._mix = self._fit(0)

    def _knots_of(self, rows: slice | Ints) -> tuple[Ints, Floats]:
        """The two knots around each claim's age, and its weight on them. With no age it has the fleet's."""
        reports = self._setting.reports
        age, typical = reports.age[rows], reports.counted_step[rows] + (len(self._setting.timeline) + 1)
        place, members = (
            np.where(age == UNKNOWN, typical, age),
            self.counts[rows] * (self.codes[rows] != UNKNOWN),
        )
        return self._knot.take(place, axis=1), self._knot_weight.take(place, axis=1) * members

    def add(self, rows: slice | Ints, amounts: Floats) -> None:
        super().add(rows, amounts)
        (knots, weights), steps = self._knots_of(rows), self.steps[rows]
        weights *= amounts
        add_to_cells(self._ages, steps, knots, weights)
        add_to_cells(self._taught, self.codes[rows], knots, weights * self._recency[steps])

    def look(self, now: Now) -> None:
        rows, self._known = slice(self._known, now.known), now.known
        add_to_cells(self._raw_ages, self.steps[rows], *self._knots_of(rows))
        self._seen = max(self._seen, int(self.codes[rows].max(initial=UNKNOWN)) + 1)
        self._last_step[self.codes[rows]] = now.step
        if len(self._mixes) == now.step:
            self._mixes.append(self._mix)
        product = self._setting.product
        self._due[0, now.step] = product.reports_expected(now, now.step) * product.predicts(now.step)
        if self._planned:
            self._due[1, now.step] = product.reports_expected(now, None)

    @property
    def last_step(self) -> Ints:
        """Of each label's latest report, or UNKNOWN."""
        return self._last_step[:-1]

    def mix(self, baseline: int | None) -> LabelMix:
        return self._plan if baseline is None else self._mixes[baseline]

    def predicts(self, step: int) -> bool:
        """The mix before a step rests on a plan, or on enough claims."""
        return bool(self._planned) or self._mixes[step].claims >= TUNING.enough_to_predict

    def seen(self, now: Now) -> int:
        """How many labels are in the plan or have occurred."""
        return self._seen

    def share_by_age(self, cause: Cause) -> Floats:
        shares = self.mix(cause.baseline).terms[0, cause.scope.first]
        return np.asarray(self._setting.product.grid.basis @ shares)

    def distrust_plan(self, scope: ClaimScope, now: Now) -> None:
        self._off_plan[scope.first] = True
        self._test_from[scope.first] = now.step + 1

    def learn(self, step: int) -> None:
        if self.newcomers.is_new(step).any():
            for start in np.maximum(
                step + 1 - self._setting.timeline.windows(*TUNING.crossed_windows), 0
            ).tolist():
                if self.predicts(start):
                    self.newcomers.find_takeover(*self._counts(self._mixes[start], start, step), step)
        self._mix = self._fit(step)
        if (first := step + 1 - 2 * self._block) >= 0 and self.predicts(first):
            block, mix = slice(first, first + self._block), self._mixes[first]
            share, log_variance = mix.at(self._ages[block].sum(axis=0))
            # A change of name is no dispersion.
            usual = (np.arange(len(share)) < self._seen) & (self.newcomers.since > step)
            usual &= shortfalls(*self._counts(self._mix, max(first - self._block, 0), step)) == 0
            usual[list(self.newcomers.predecessors.values())] = False
            claims = self._claims[block, :-1].sum(axis=0)
            self._dispersion.learn(claims, share * usual, mix.variance + log_variance, block.stop)

    def _fit(self, step: int) -> LabelMix:
        claims = np.maximum(self._taught[:-1], 0) / 2.0 ** (step / self._half_life)
        return self.newcomers.with_inherited(self._model.fit(claims, self._seen, self._off_plan))

    def _counts(self, mix: LabelMix, first: int, last: int) -> tuple[Floats, Floats]:
        """Each label's claims in some steps, and those that a mix gives it."""
        rows = slice(first, last + 1)
        return self._claims[rows, :-1].sum(axis=0), mix.terms[0] @ self._ages[rows].sum(axis=0)

    def _scan(self, starts: Ints, now: Now, against_plan: bool) -> Scan:
        rows = slice(int(starts.min()), now.step + 1)
        masks = window_masks(starts, rows.start, now.step)
        claims, ages = (masks @ self._claims[rows])[:, :-1], masks @ self._ages[rows]
        everyone = ages.sum(axis=1, keepdims=True)
        ages /= np.maximum(everyone, 1e-9)
        mixes = [self.mix(None if against_plan else start) for start in starts.tolist()]
        terms = np.array([mix.terms @ weights for mix, weights in zip(mixes, ages, strict=True)])
        share, dispersion = terms[:, 0], self.dispersions(starts, now)
        variance = np.array([mix.variance for mix in mixes]) * dispersion + TUNING.part_tolerance**2
        log_variance = (terms[:, 1] / (share + 1e-12)) ** 2
        if not against_plan and (late := self.newcomers.since <= now.step).any():
            given_up = shortfalls(claims, share * everyone).max(axis=1, keepdims=True) / (everyone + 1e-9)
            new = late & (starts[:, None] < self.newcomers.until)
            allowed = np.maximum(share + given_up * new, self.newcomers.average * new)
            raised = allowed > 1.5 * share
            share, log_variance = np.minimum(allowed, 1), log_variance * ~raised
            variance = np.where(raised, TUNING.new_part_sd**2, variance)
        due = masks @ (self._due[int(against_plan), rows] * self._setting.product.workdays.recorded[rows])
        baseline = due[:, None] * (1.0 if against_plan else self._per_visit(rows.start, now))
        return Scan(claims, share, everyone, baseline, variance, log_variance, dispersion)

    def _scope(self, label: int) -> ClaimScope:
        return ClaimScope(self.name, label, label)

    def _tests(self, now: Now) -> tuple[Ints, Scan, float] | None:
        """The windows that have a baseline, their counts and the threshold."""
        starts = np.maximum(now.step + 1 - self._windows, 0)
        starts = starts[[self.predicts(start) for start in starts.tolist()]]
        # The only label there is has no others to be held to: its claims are the product's.
        if not len(starts) or self.seen(now) < 2:
            return None
        scan, seen = self._scan(starts, now, False), self.seen(now)
        scan.observed[starts[:, None] < self._test_from] = 0
        # Half of the budget goes to the labels by their share, since a common part's fault costs most.
        shares, _ = self.mix(int(starts[-1])).at(self._ages[starts[-1] :].sum(axis=0))
        claims = max(float(scan.everyone[-1, 0]) / (now.step + 1 - starts[-1]), 1e-3)
        threshold = self._setting.budget.threshold(self._test, scopes_in_play(seen, claims))
        return starts, replace(scan, log_weight=np.log((1 + seen * shares) / 2)), threshold

    def operating_points(self, now: Now) -> dict[str, OperatingPoint]:
        """Of each label that has occurred or is planned, as its test over the latest quarter stands."""
        if not (tests := self._tests(now)):
            return {}
        starts, scan, threshold = tests
        row = int(np.abs(now.step + 1 - starts - self._setting.timeline.weeks(13)).argmin())
        total = self._setting.product.operating_point(now).rate * self._per_visit(int(starts[row]), now)
        # A rise that begins now is held to the latest mix, which is surer than that of a quarter ago.
        variances = scan.variance[0] * (1 + scan.log_variance[row] / scan.variance[row])
        rates, dispersions, windows = total * scan.share[row], scan.dispersion[0], self._windows
        worth = telling(windows[:, None] * rates / dispersions, self._test)
        weights = log_window_weights(worth, windows) + np.asarray(scan.log_weight)
        rows = zip(self.names[: self.seen(now)], rates, dispersions, variances, weights.T, strict=False)
        return {
            name: OperatingPoint(rate, dispersion, variance, 0.0, threshold, tuple(own), tuple(windows))
            for name, rate, dispersion, variance, own in rows
            if name != OTHER
        }

    def signal(self, now: Now) -> Signal | None:
        if not (tests := self._tests(now)):
            return None
        starts, scan, threshold = tests
        worth = telling(scan.share * scan.everyone / scan.dispersion, self._test)
        log_weight = log_window_weights(worth, now.step + 1 - starts) + np.asarray(scan.log_weight)
        if not (found := replace(scan, log_weight=log_weight).strongest(threshold)):
            return None
        window, label, z, gain = found
        start = int(starts[window])
        return Signal(Cause(self._scope(label), start, start), z, threshold, gain)

    def plan_signal(self, now: Now, alerted: Collection[ClaimScope]) -> Signal | None:
        """The label furthest above its plan over the past year, allowing for how far off plans are."""
        if not self._planned:
            return None
        start = max(now.step + 1 - int(self._windows[-1]), 0)
        scan = self._scan(np.array([start]), now, True)
        expected = scan.share[0] * scan.everyone[0]
        enough = expected > 2
        deviation = np.log((scan.observed[0, enough] + 0.5) / (expected[enough] + 0.5))
        scan.log_variance[:] = between_group_variance(deviation, 1 / expected[enough])
        scan.observed[0, self._planned :] = 0
        scan.observed[0, [scope.first for scope in alerted if scope.family == self.name]] = 0
        threshold = self._setting.budget.threshold("plan", self._planned)
        if not (found := scan.strongest(threshold)):
            return None
        _, label, z, gain = found
        return Signal(Cause(self._scope(label), start, None), z, threshold, gain)

    def is_planned(self, scope: ClaimScope) -> bool:
        return scope.first < self._planned and not self._off_plan[scope.first]

    def _baseline(self, cause: Cause, now: Now) -> ScopeBaseline:
        mix, label = self.mix(cause.baseline), cause.scope.first
        # The ages of all claims as reported, so that excluding a cause does not move its own baseline.
        ages = self._raw_ages[cause.start : now.step + 1]
        overall = ages.sum(axis=0) + 1e-9
        ages = ages + overall / overall.sum()
        share = ages @ mix.terms[0, label] / ages.sum(axis=1)
        usual, swing = mix.terms[:, label] @ overall / overall.sum()
        variance, log_variance = (
            mix.variance[label] + TUNING.part_tolerance**2,
            (swing / (usual + 1e-12)) ** 2,
        )
        new = self.newcomers.since[label] <= now.step and (cause.baseline or 0) < self.newcomers.until[label]
        if new and self.newcomers.average[label] > usual:
            share, variance, log_variance = (
                np.maximum(share, self.newcomers.average[label]),
                TUNING.new_part_sd**2,
                0,
            )
        due = self._setting.product.reports_due(cause.start, now, cause.baseline)
        return ScopeBaseline(share, due, float(variance), float(log_variance))

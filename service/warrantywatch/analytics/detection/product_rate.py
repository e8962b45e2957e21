"""The whole product's visits, by step of claim, against what should have been reported by now."""

from copy import copy
from typing import NamedTuple

import numpy as np

from warrantywatch.analytics.arrays import UNKNOWN, Bools, Floats, Ints
from warrantywatch.analytics.detection.age_curve import AgeCounts, AgeCurve, AgeRegression, calendar_terms
from warrantywatch.analytics.detection.arrivals import Arrivals
from warrantywatch.analytics.detection.exposure import AgeExposure
from warrantywatch.analytics.detection.product_noise import QUARTER, ProductNoise
from warrantywatch.analytics.detection.scopes import WHOLE, Cause, OperatingPoint, Signal
from warrantywatch.analytics.detection.series import CountSeries
from warrantywatch.analytics.detection.significance import (
    FalseAlarmBudget,
    allowing_for,
    count_score,
    log_window_weights,
    poisson_gain,
    telling,
    weighted_score,
)
from warrantywatch.analytics.detection.timeline import Now, Reports, Timeline, add_to_cells, window_masks
from warrantywatch.analytics.detection.tuning import TUNING
from warrantywatch.analytics.detection.unit_memo import UnitMemo
from warrantywatch.analytics.detection.unmatched import vouched_share
from warrantywatch.analytics.detection.workdays import Workdays
from warrantywatch.analytics.facts import Units


class _Baseline(NamedTuple):
    curve: AgeCurve
    terms: Floats  # Step × calendar term.
    factor: Floats  # Of season and trend, by step.
    claims: Floats  # That each step should bring in the end.


class ProductBaseline:
    """What the product's units should bring, as learned before each step, and the test of its total."""

    def __init__(
        self,
        timeline: Timeline,
        reports: Reports,
        units: Units,
        exposure: AgeExposure,
        budget: FalseAlarmBudget,
        memo: UnitMemo | None = None,
    ) -> None:
        memo = UnitMemo() if memo is None else memo
        self._timeline, self._reports, self._budget = timeline, reports, budget
        self.planned = exposure.plan is not None
        self.grid = exposure.ages
        self.table = memo("tested", lambda: exposure.tested_table(units, timeline))
        self._windows, self._ramps = timeline.windows(*TUNING.windows), timeline.windows(*TUNING.ramp_windows)
        self._year = timeline.weeks(52)
        steps, ages = self.table.shape

        self._step = reports.counted_step
        timely = (reports.claim_step >= 0) & (reports.step - self._step < self._year)
        age = np.clip(reports.age, 0, ages - 1)
        near_expiry = reports.in_order(exposure.near_expiry(reports.source))
        exposed = (self.table > 0).take(self._step * ages + age)
        self.aged: Bools = timely & (reports.age == age) & (exposed | near_expiry)
        self.tested: Bools = timely & ~near_expiry
        self.counts = reports.visits * self.tested
        in_warranty = memo("in warranty", lambda: exposure.in_warranty(units, timeline))
        self.dispersion = reports.repeat_dispersion(in_warranty, timeline)
        self.visits_so_far = reports.running(self.counts)
        self._lines_so_far = reports.running(reports.count * self.tested)
        self._claims = np.zeros((steps, ages + 1))  # The last column holds the claims of unknown age.
        self._totals, self._raw, self._arrived = np.zeros((3, steps))  # The last two exclude no cause.
        self._known = self._reviewed = 0

        self.level = np.ones(steps)  # The product-wide rises that are explained.
        self.arrivals, self.workdays = Arrivals(timeline, reports), Workdays(timeline)
        self._noise = ProductNoise()
        self._model = AgeRegression(self.grid, self.planned)
        self.believes_plan = self.checks_plan = self.planned
        self._first_report: int | None = None
        self._teach_from = self._test_from = self._ready_from = 0
        self._baselines: list[_Baseline] = []  # As learned before each step.
        self._noises: list[ProductNoise] = []  # Likewise: a rise must not pass for noise in its own window.
        self._latest = self._fit(-1, self.level, self._model)
        curve = self._latest.curve
        plan = AgeCurve(np.ones(ages), 0 * curve.covariance, 0.0, np.zeros(ages))
        self._plan = _Baseline(plan, self._latest.terms, np.ones(steps), self.table.sum(axis=1))
        self.begin_step()

    def begin_step(self) -> None:
        step = len(self._baselines)
        self._baselines.append(self._latest)
        self._noises.append(self._noise)
        # A few weeks with a handful of claims are no baseline to hold the next ones to.
        if not self.predicts(step) and step - self.first_report <= self._timeline.weeks(QUARTER):
            self._ready_from = step + 1

    def _baseline(self, step: int | None) -> _Baseline:
        return self._plan if step is None else self._baselines[step]

    def curve(self, step: int | None) -> AgeCurve:
        """As learned before a step, or the plan's."""
        return self._baseline(step).curve

    def calendar_factor(self, step: int) -> float:
        """What season and trend do to a step's claims, as learned before it."""
        return float(self._baselines[step].factor[step])

    @property
    def first_report(self) -> int:
        return self._first_report or 0

    def predicts(self, step: int) -> bool:
        return self.planned or self.curve(step).claims >= TUNING.enough_to_predict

    def knew_no_claims(self, step: int | None) -> bool:
        return not self.planned and (self._first_report is None or (step or 0) <= self._first_report)

    def is_young(self, step: int) -> bool:
        """The baseline is so new that every step changes it."""
        young = self._timeline.weeks(TUNING.young_weeks)
        return self._first_report is not None and step - self._teach_from < young

    def per_visit(self, so_far: float, now: Now) -> float:
        """Another count of the known claims, such as their lines, for each visit that is tested here."""
        return float((so_far + 1) / (self.visits_so_far[now.known] + 1))

    def receive(self, rows: slice) -> None:
        np.add.at(self._raw, self._step[rows], self.counts[rows])
        np.add.at(self._arrived, self._reports.step[rows], self.counts[rows])
        self._known = rows.stop
        if self._first_report is None and rows.stop > rows.start:
            # Claims may be on file from a later date than sales, so the time before them proves nothing.
            self._first_report = int(self._reports.step[rows][0])
            self._teach_from = self._first_report + 1

    def add(self, rows: slice | Ints, amounts: Floats) -> None:
        """Changes the weight of some claims by so much."""
        amounts = amounts * self.counts[rows]
        column = np.where(self.aged[rows], self._reports.age[rows], UNKNOWN)
        add_to_cells(self._claims, self._step[rows], column, amounts)
        np.add.at(self._totals, self._step[rows], amounts)

    def look(self, now: Now) -> None:
        """Works out how much of the latest steps is reported, and when workshops were closed."""
        self.arrivals.look(now)
        if self._first_report is not None and self.predicts(now.step):
            rows = slice(max(now.step + 1 - self._year - self._year // 2, self._first_report), now.step + 1)
            due = self._latest.claims[rows] * self.arrivals.of_last(rows.stop - rows.start)
            self.workdays.find_closures(rows, self._raw[rows], due, self._noise.step)

    def distrust_plan(self, now: Now) -> None:
        self.believes_plan, self._test_from = False, now.step + 1

    def stop_checking_plan(self) -> None:
        self.checks_plan = False

    def visits_before(self, step: int) -> float:
        """That the baseline of a step had to learn from."""
        return float(self._raw[self._teach_from : step].sum())

    def test_from(self, step: int) -> None:
        """No window reaches back before this step."""
        self._test_from = step

    def was_season(self, cause: Cause, level: Floats, now: Now) -> bool:
        """Whether a rise that has come and gone is a season in hindsight. `level` leaves it unexplained."""
        rows = slice(cause.start, now.step + 1)
        if rows.stop - rows.start >= self._year:
            return False
        due = self.due(cause.start, now, cause.baseline) * level[rows]
        refit = self._fit(now.step, level, copy(self._model)).claims[rows] * level[rows]
        refit *= self.arrivals.of_last(len(due)) * self.workdays.recorded[rows]
        return bool((refit - due).sum() > TUNING.seasonal_share * (self._totals[rows] - due).sum() > 0)

    def restart(self, since: int, now: Now) -> None:
        """Makes the level since a step the baseline."""
        self.distrust_plan(now)
        self._teach_from = max(self._teach_from, since)
        self.level[since:] = 1

    def exposure(self, first: int, now: Now) -> Floats:
        """Step × age from a step on, without unrecorded steps and the units that an open step sells."""
        table = self.table[first : now.step + 1] * self.workdays.recorded[first : now.step + 1, None]
        if not now.closed:
            table[-1, 0] = 0
        return table

    def _eventual(self, first: int, now: Now, baseline: int | None) -> Floats:
        """`exposure` times the baseline's rates: each step's claims, once all are reported."""
        chosen, rows = self._baseline(baseline), slice(first, now.step + 1)
        claims = chosen.claims[rows].copy()
        if not now.closed:
            claims[-1] = self.table[now.step, 1:] @ chosen.curve.rate[1:] * chosen.factor[now.step]
        return claims * self.workdays.recorded[rows]

    def due(self, first: int, now: Now, baseline: int | None) -> Floats:
        """Each step's claims that should be reported by the end of the present one."""
        return self._eventual(first, now, baseline) * self.arrivals.of_last(now.step + 1 - first)

    def reports_expected(self, now: Now, baseline: int | None) -> float:
        claims = self._eventual(max(now.step + 1 - self._year, 0), now, baseline)[::-1]
        arriving = self.arrivals.arriving[now.step, : len(claims)]
        return float(claims @ arriving * self.workdays.recorded[now.step])

    def reports_due(self, first: int, now: Now, baseline: int | None) -> Floats:
        """The reports expected in each step from one on; none where that baseline cannot tell."""
        earlier, rows = max(first - self._year, 0), slice(first, now.step + 1)
        claims = np.append(np.zeros(self._year), self._eventual(earlier, now, baseline))
        lagged = np.arange(first, now.step + 1)[:, None] + self._year - earlier - np.arange(self._year)
        reports = (claims[lagged] * self.arrivals.arriving[rows]).sum(axis=1)
        can_tell = baseline is None or self.predicts(baseline)
        return np.asarray(reports * self.workdays.recorded[rows] * can_tell)

    def needs_review(self, step: int) -> bool:
        """The record is young, or its habits were reviewed long ago, or reports are behind."""
        every = self._timeline.weeks(TUNING.review_every_weeks)
        if step - self._reviewed >= every or step - self._teach_from < self._year // 2:
            return True
        rows = slice(step + 1 - 2 * self._timeline.weeks(TUNING.learn_every_weeks), step + 1)
        due = self._latest.claims[rows] @ self.arrivals.of_last(rows.stop - rows.start)
        behind = self._raw[rows].sum() < TUNING.on_time_share * due - np.sqrt(due)
        return bool(
            behind or not self.arrivals.on_time(every).all() or not self.workdays.recorded[rows].all()
        )

    def learn(self, step: int) -> None:
        if self.needs_review(step):
            self.arrivals.learn(step, self._known, self._raw[: step + 1], self._arrived[: step + 1])
            self._reviewed = step
        self._latest = self._fit(step, self.level, self._model)
        rows = slice(min(max(self._teach_from, step + 1 - 3 * self._year), step + 1), step + 1)
        usual = (
            self.workdays.recorded[rows]
            * ~self.workdays.disturbed[rows]
            * (self.level[rows] < TUNING.worse_ratio)
        )
        due = self._latest.claims[rows] * self.arrivals.of_last(len(usual)) * usual
        self._noise = ProductNoise.of(self._raw[rows] * usual, due, self._timeline)

    def _fit(self, step: int, level: Floats, model: AgeRegression) -> _Baseline:
        first = min(max(self._teach_from, step + 1 - TUNING.fitted_years * self._year), step + 1)
        if self.planned and self._first_report is None:
            first = step + 1
        rows, terms = slice(first, step + 1), calendar_terms(self._timeline, step)
        table = self.table[rows] * (level[rows] * self.arrivals.of_last(step + 1 - first))[:, None]
        size, claims = table.sum(axis=1), np.maximum(self._claims[rows], 0)
        weight = self.workdays.settled(rows) * self.arrivals.on_time(len(size)) * (size > 0)
        unaged, every = claims[:, -1], claims.sum(axis=1)
        usual = size * (weight @ every) / max(weight @ size, 1e-9)
        unmatched = (unaged + 2 * (weight @ unaged) / max(weight @ every, 1e-9)) / (every + 2)
        weight *= 0.5 ** (np.arange(len(size))[::-1] / self._timeline.weeks(TUNING.half_life_weeks))
        weight *= np.maximum(level[rows] ** -6, TUNING.explained_weight)
        weight /= self.dispersion[max(step, 0)] + self._noise.step * usual
        table *= self.workdays.closure_shape(rows, self._raw[rows], size)[:, None]
        some = slice(None if unaged.sum() > 1e-6 else 0)
        counts = AgeCounts(
            weight @ claims[:, :-1],
            weight * (every - unaged),
            table * (weight * (1 - unmatched))[:, None],
            (weight * unaged)[some],
            table[some] * (weight * unmatched)[some, None],
            terms[rows],
        )
        curve = model.fit(counts, self.believes_plan, len(size) < self._timeline.weeks(QUARTER))
        if curve.claims and not curve.is_plan:
            # Long delays have not been seen yet, so a young baseline is too low.
            delay = self.arrivals.mean_delay
            delay = max(delay, TUNING.unseen_delay_weeks * self._year / 52) if delay else 0.0
            curve = curve.with_level_error(min((2 * delay / max(len(size), 1)) ** 4, 1.0))
        if curve.effects[0] < 0:
            terms[step + 1 :, 0] = 0  # A fall is not carried on: it may stop.
        return self._with_claims(curve, terms, np.exp(terms @ curve.effects))

    def _with_claims(self, curve: AgeCurve, terms: Floats, factor: Floats) -> _Baseline:
        return _Baseline(curve, terms, factor, self.table @ curve.rate * factor)

    def renew_claims(self) -> None:
        """For baselines from a checkpoint: their later steps may have gained units since."""
        distinct = {id(old): old for old in (*self._baselines, self._latest)}
        new = {key: self._with_claims(old.curve, old.terms, old.factor) for key, old in distinct.items()}
        self._baselines, self._latest = [new[id(old)] for old in self._baselines], new[id(self._latest)]

    def signal(self, now: Now) -> Signal | None:
        """The most surprising of the latest windows, each against what was learned before it began."""
        starts, weights = self._window_weights(now)
        if not len(starts):
            return None
        first = int(starts.min())
        rows, reported = slice(first, now.step + 1), self.arrivals.of_last(now.step + 1 - first)
        eventual = np.array([self._baselines[start].claims[rows] for start in starts.tolist()])
        if not now.closed:
            eventual[:, -1] = [self._eventual(now.step, now, start)[0] for start in starts.tolist()]
        weights *= self.workdays.recorded[rows] * (eventual > 0)
        eventual *= weights * self.level[rows]
        observed, expected = weights @ self._totals[rows], eventual @ reported
        spread = (eventual * weights) @ reported * self.dispersion[now.step]
        threshold = self._budget.threshold("product")
        log_weight = self._log_weights(expected**2 / np.maximum(spread, 1e-9), starts, now.step + 1 - starts)
        least = np.sqrt(np.maximum(threshold**2 - 2 * log_weight, 1) * spread)
        best: Signal | None = None
        likely = observed > np.maximum(expected + least, TUNING.fewest_claims - 1)
        for index in np.flatnonzero(likely):
            start, mean = int(starts[index]), max(expected[index], 1e-9)
            variance, log_variance = self._error(start, first, weights[index] * reported, now)
            variance += self._noises[start].of_sum(eventual[index], reported, self.arrivals)
            claims = observed[index] * vouched_share(self._claims[: now.step + 1], start, self._timeline)
            z = float(count_score(claims, mean, variance, max(spread[index] / mean, 1e-3)))
            z = float(weighted_score(allowing_for(z, claims, mean, log_variance), log_weight[index]))
            if z > (best.z if best else threshold):
                gain = float(poisson_gain(observed[index], mean))
                best = Signal(Cause(WHOLE, start, start), z, threshold, gain)
        return best

    def operating_point(self, now: Now) -> OperatingPoint:
        variance = sum(self._error(now.step, now.step, np.ones(1), now)) + self._noise.slow
        rate, threshold = self._baselines[now.step].claims[now.step], self._budget.threshold("product")
        windows, dispersion, noise = self._windows, self.dispersion[now.step], self._noise.step
        weights = self._log_weights(rate * windows / dispersion, np.array(now.step), windows)
        return OperatingPoint(rate, dispersion, variance, noise, threshold, tuple(weights), tuple(windows))

    def _log_weights(self, claims: Floats, starts: Ints, lengths: Ints) -> Floats:
        """No window gains where the error of its baseline outweighs chance."""
        weights = log_window_weights(telling(claims, "product"), lengths)
        longest = self._timeline.weeks(TUNING.sure_weeks)
        sure = (starts - self._teach_from >= self._year) & (lengths <= longest)
        return np.where(sure, weights, np.minimum(weights, 0))

    def _window_weights(self, now: Now) -> tuple[Ints, Floats]:
        """Each window's start, and window × step from the earliest: flat, or rising like a drift."""
        floor = max(self._test_from, self._ready_from, self.first_report + (not self.planned))
        if self._first_report is None:
            return self._windows[:0], np.zeros((0, 0))
        flat, ramps = (
            np.maximum(self.workdays.fair_starts(np.maximum(now.step + 1 - lengths, 0)), floor)
            for lengths in (self._windows, self._ramps)
        )
        if floor > now.step:
            flat = ramps = flat[:0]
        if self._breaks_long_quiet(now):
            flat = np.append(flat, self._first_report)
        starts = np.append(flat, ramps)
        first = int(starts.min(initial=now.step))
        weights = window_masks(starts, first, now.step)
        blocks = self.workdays.fair_starts(np.arange(first, now.step + 1))
        rising = np.maximum(blocks + 1 - ramps[:, None], 1) * weights[len(flat) :]
        weights[len(flat) :] = rising / rising[:, -1:]
        return starts, weights

    def _breaks_long_quiet(self, now: Now) -> bool:
        """The first claims come after months with none, in which claims are known to have been recorded."""
        first, weeks = self.first_report, self._timeline.weeks
        if self.planned or self._test_from or now.step - first >= weeks(TUNING.guessing_weeks):
            return False
        watched = self.table[:first].any(axis=1) @ self.workdays.recorded[:first]
        return self.workdays.has_declared_start and bool(watched >= weeks(QUARTER))

    def _error(self, baseline: int | None, first: int, weights: Floats, now: Now) -> tuple[float, float]:
        """A baseline's relative variance over weighted steps: from its few claims, and from extrapolation."""
        if baseline is None:
            return TUNING.plan_tolerance**2, 0.0
        curve, terms, factor, _ = self._baselines[baseline]
        rows = slice(first, now.step + 1)
        table, weights = self.exposure(first, now), weights * factor[rows]
        by_age, by_step = weights @ table * curve.rate, table @ curve.rate * weights
        slopes = np.append(by_age @ self.grid.basis, by_step @ terms[rows]) / max(by_step.sum(), 1e-300)
        variance = float(slopes @ curve.covariance @ slopes)
        counted = min(1 / (curve.claims + 0.25), variance)
        extrapolated = (variance - counted) * (not self.knew_no_claims(baseline))
        return counted + TUNING.product_tolerance**2 + curve.season_variance, extrapolated

    def plan_excess(self, now: Now) -> Cause | None:
        """The past year, where it might be clearly above the plan, and its last quarter still is."""
        start = max(now.step + 1 - self._year, self.first_report)
        rows, quarter = slice(start, now.step + 1), self._timeline.weeks(QUARTER)
        lines = self._totals[rows] * self.per_visit(self._lines_so_far[now.known], now)
        excess = lines - TUNING.above_plan * self.due(start, now, None) * self.level[rows]
        return Cause(WHOLE, start, None) if min(excess.sum(), excess[-quarter:].sum()) > 0 else None

    def lines(self, cause: Cause, now: Now) -> Floats:
        """By step, all the claims since a cause's start."""
        return self._by_step(cause, self._reports.count, now)

    def _by_step(self, cause: Cause, amounts: Floats, now: Now, weights: Floats | None = None) -> Floats:
        rows = self._reports.since(cause.start, now)
        place = np.maximum(self._reports.claim_step[rows] - cause.start, UNKNOWN) + 1
        amounts = amounts[rows] if weights is None else amounts[rows] * weights[rows]
        return np.bincount(place, amounts, now.step + 2 - cause.start)[1:].astype(float)

    def series(self, cause: Cause, weights: Floats, level: Floats, now: Now) -> CountSeries:
        """In visits; but a plan counts lines."""
        expected = self.due(cause.start, now, cause.baseline) * level[cause.start : now.step + 1]
        lines = self.per_visit(self._lines_so_far[now.known], now) if cause.against_plan else 1.0
        observed = self._by_step(cause, self.counts, now, weights) * (expected > 0) * lines
        variance, log_variance = self._error(cause.baseline, cause.start, np.ones(len(expected)), now)
        dispersion = float(self.dispersion[now.step]) * lines
        return CountSeries(observed, expected, variance, dispersion, self._noise.step, None, log_variance)

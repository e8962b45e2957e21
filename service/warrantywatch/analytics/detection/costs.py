"""Cost per claim, each claim against the usual cost of its part, so that the mix of parts does not matter.

Claims are counted by step of report, since dear ones may always take longer to come in.
"""

import sys
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from warrantywatch.analytics.arrays import UNKNOWN, Bools, Floats, Ints, Labels, constant
from warrantywatch.analytics.curves import Plan
from warrantywatch.analytics.detection.prices import PriceBaseline
from warrantywatch.analytics.detection.row_passes import sums_between
from warrantywatch.analytics.detection.scopes import CLAIM_ATTRIBUTE, PART, WHOLE, Cause, ClaimScope, Signal
from warrantywatch.analytics.detection.series import CauseSeries, CountSeries, from_each, nearby
from warrantywatch.analytics.detection.significance import (
    FalseAlarmBudget,
    log_window_weights,
    telling,
    unskewed,
    weighted_score,
)
from warrantywatch.analytics.detection.timeline import (
    OTHER,
    Now,
    Reports,
    Timeline,
    add_to_cells,
    by_appearance,
    window_masks,
    with_room,
)
from warrantywatch.analytics.detection.tuning import TUNING
from warrantywatch.analytics.record.dispersion import between_group_variance
from warrantywatch.domain.periods import DAYS_PER_YEAR

_CLAIMS, _INFORMATION, _ERROR, _SCORE = range(4)


@dataclass(frozen=True, eq=False)
class CostSeries:
    observed: Floats  # Money.
    expected: Floats
    score: Floats  # Σ log(cost / usual) / variance.
    information: Floats
    variance: float
    noise: float
    first_variance: float = 0.0  # Of the baseline that the rise's first claims met.

    def ratio(self, steps: int = 0) -> float:
        return float(np.exp(self.score[-steps:].sum() / max(self.information[-steps:].sum(), 1e-9)))

    def earlier_ratio(self, steps: int, but_last: int) -> float:
        rows = slice(-steps, -but_last)
        return float(np.exp(self.score[rows].sum() / max(self.information[rows].sum(), 1e-9)))

    def z(self, steps: int = 0, ratio: float = 1.0) -> float:
        information = self.information[-steps:]
        total = max(float(information.sum()), 1e-9)
        spread = 1 / total + self.variance + self.noise * float(information @ information) / total**2
        return float(np.log(self.ratio(steps) / ratio) / np.sqrt(spread))

    def chance_z(self, steps: int, ratio: float) -> float:
        return replace(self, variance=0.0).z(steps, ratio)

    def proving_z(self, steps: int, ratio: float) -> float:
        """Later prices are learned net of the rise: they seem surer, but lock in its first height."""
        first = self.first_variance * TUNING.locked_cost_error**2
        return replace(self, variance=max(self.variance, first)).z(steps, ratio)

    def is_idle(self, steps: int) -> bool:
        return False  # A few steps without claims say nothing about their cost.

    def gains(self) -> Floats:
        return np.asarray(
            np.maximum(from_each(self.score), 0) ** 2 / (2 * from_each(self.information) + 1e-9)
        )

    def local_shifts(self) -> Floats:
        prior = TUNING.prior_claims / 0.5**2  # Their information, at a usual spread of log costs.
        shifts = (nearby(self.score) + prior * np.log(self.ratio())) / (nearby(self.information) + prior)
        return np.asarray(np.maximum(shifts, 0))


def _planned_prices(plan: Plan | None, parts: Sequence[str]) -> Floats:
    """Each part's mean cost of a claim, then a 0 for claims with no part."""
    prices = np.zeros(len(parts) + 1)
    if plan:
        curves = plan.curves[-1]
        prices[: len(curves.parts)] = curves.cost.sum(axis=1) / np.maximum(curves.claims.sum(axis=1), 1e-300)
    return prices


class CostCharts:
    def __init__(
        self,
        timeline: Timeline,
        reports: Reports,
        plan: Plan | None,
        attributes: dict[str, Labels],
        budget: FalseAlarmBudget,
    ) -> None:
        self._timeline, self._reports, self._budget = timeline, reports, budget
        self._windows = timeline.windows(*TUNING.windows[:-1])
        parts = with_room(reports.parts(plan.curves[0].parts if plan else ()))
        self.families = {PART: parts} | {
            CLAIM_ATTRIBUTE + n: with_room(by_appearance(v, days=reports.seen)) for n, v in attributes.items()
        }
        self._tested = {name: np.array([n != OTHER for n in v.names]) for name, v in self.families.items()}
        self._cost = reports.cost
        self.priced: Bools = reports.in_order(reports.source.priced) & (self._cost > 0)
        self._log_cost = np.log(self._cost / reports.count, out=np.zeros(len(reports)), where=self.priced)
        planned = _planned_prices(plan, parts.names)
        self._part, self._planned = parts.codes, constant(0.0, len(reports))
        if parts.codes.min(initial=0) == UNKNOWN:
            self._part = np.where(parts.codes == UNKNOWN, len(parts.names), parts.codes)
        if plan:
            self._planned = planned[self._part] * reports.count * self.priced
            average = plan.curves[-1].cost.sum() / plan.curves[-1].claims.sum()
            self._planned += average * reports.count * (self.priced & (parts.codes == UNKNOWN))
        self._prices, self._has_plan = PriceBaseline(planned), bool(plan)
        # Each claim keeps the baseline that it met on arrival.
        self._usual, self._information, self._error, self._score = np.zeros((4, len(reports)))
        self._settled, self._shifts = np.zeros((2, len(reports)))
        self._tables = {
            name: np.zeros((4, len(timeline), len(labels.names) + 1))
            for name, labels in self.families.items()
        }
        self._touched, self._taught = sys.maxsize, 0
        self._common_error = np.zeros(len(timeline))  # Of the prices that each step's claims met.
        self._noise = 0.0
        self._excluded: tuple[object, list[CauseSeries]] = None, []  # The last call of `exclude`.

    def _years(self, rows: slice) -> Floats:
        claimed = self._reports.source.claimed[self._reports.order[rows]]
        return np.asarray((claimed - self._timeline.edges[0]) / DAYS_PER_YEAR)

    def receive(self, rows: slice) -> None:
        prices, part = self._prices, self._part[rows]
        if not prices.ready:
            return
        self._usual[rows] = prices.mean[part] + prices.inflation * self._years(rows)
        self._error[rows] = prices.error[part]
        self._common_error[self._reports.step[rows]] = prices.common_error
        information = self._information[rows] = self.priced[rows] / (prices.variance + prices.error**2)[part]
        self._score[rows] = self._scores(rows, self._shifts)
        columns = (self.priced[rows], information, information * self._error[rows], self._score[rows])
        for name, table in self._tables.items():
            cells = (self._reports.step[rows], self.families[name].codes[rows])
            for layer, column in zip(table, columns, strict=True):
                add_to_cells(layer, *cells, column.astype(float))

    def _scores(self, rows: slice | Ints, shifts: Floats) -> Floats:
        root = np.sqrt(self._information[rows])
        residual = (self._log_cost[rows] - shifts[rows] - self._usual[rows]) * root
        return np.asarray(np.clip(residual, -TUNING.cost_clip, TUNING.cost_clip) * root)

    def learn(self, now: Now) -> None:
        """Once there is a baseline, the latest claims wait a refit, in which a rise can be caught."""
        self._excluded = None, []
        guard = self._timeline.weeks(TUNING.learn_every_weeks) if self._prices.ready else 0
        guarded = min(TUNING.guarded_costs, now.known // 4) if self._prices.ready else 0
        end = min(self._reports.since(now.step + 1 - guard, now).start, now.known - guarded)
        rows = slice(self._taught, max(end, self._taught))
        self._taught, priced = rows.stop, self.priced[rows]
        if priced.any():
            # A product with few claims cannot afford to forget them.
            fading = 0.5 ** (TUNING.learn_every_weeks / TUNING.cost_half_life_weeks)
            memory = max(
                fading,
                1 - priced.sum() / TUNING.remembered_costs,
            )
            self._prices.learn(
                self._part[rows][priced],
                (self._log_cost[rows] - self._shifts[rows])[priced],
                memory,
                self._years(rows)[priced],
            )
        steps = slice(max(now.step + 1 - self._timeline.weeks(TUNING.half_life_weeks), 0), now.step + 1)
        information, score = self._tables[PART][[_INFORMATION, _SCORE], steps].sum(axis=2)
        information, score = information[information > 0], score[information > 0]
        chance = 1 / information[1:] + 1 / information[:-1]
        self._noise = between_group_variance(np.diff(score / information), chance) / 2

    def holds(self, scope: ClaimScope, rows: slice) -> Bools:
        if scope == WHOLE:
            return self.priced[rows]
        return np.asarray(self.priced[rows] & (self.families[scope.family].codes[rows] == scope.first))

    def _by_step(self, start: int, now: Now, values: Floats) -> Floats:
        return self._reports.by_step(start, now, values)

    def claims(self, cause: Cause, now: Now) -> Floats:
        """By step, the claims that a cause's series is about."""
        rows = self._reports.since(cause.start, now)
        known = self._planned[rows] if cause.against_plan else self._information[rows]
        return self._by_step(
            cause.start, now, self._reports.count[rows] * (known > 0) * self.holds(cause.scope, rows)
        )

    def _series(self, cause: Cause, shifts: Floats, now: Now, among: Bools | bool = True) -> CostSeries:
        rows = self._reports.since(cause.start, now)
        held, weights = self.holds(cause.scope, rows), self._information[rows]
        inside = np.flatnonzero(held & among & (weights > 0))
        residuals = self._log_cost[rows] - shifts[rows] - self._usual[rows]
        reach = TUNING.cost_clip / np.sqrt(weights + 1e-9)
        # A few very dear claims must not set the level, however far it has moved.
        centre = np.median(residuals[inside]) if len(inside) else 0
        residual = np.clip(residuals[inside], centre - reach[inside], centre + reach[inside])
        outside, clipped = weights * ~held, np.maximum(np.minimum(residuals, reach), -reach)
        residual -= max(float(outside @ clipped) / (outside.sum() + 1), 0)
        weight, own = weights[inside], rows.start + inside
        bounds = self._reports.step[own].searchsorted(np.arange(cause.start, now.step + 2))
        columns = (
            weight * residual,
            weight,
            self._cost[own],
            np.exp(self._usual[own]) * self._reports.count[own],
        )
        score, information, paid, usual = (sums_between(column, bounds) for column in columns)
        total = max(float(information.sum()), 1e-9)
        errors = np.bincount(self._part[own], weight * self._error[own])
        variance = float(errors @ errors) / total**2 + TUNING.cost_tolerance**2
        usual *= paid.sum() / max(usual.sum(), 1e-300) / np.exp(score.sum() / total)
        of_part = cause.scope.family == PART
        first = self._error[own[:1]] if of_part else self._common_error[self._reports.step[own[:1]]]
        return CostSeries(paid, usual, score, information, variance, self._noise, float(first @ first))

    def _plan_series(self, start: int, shifts: Floats, now: Now) -> CountSeries:
        rows = self._reports.since(start, now)
        planned = self._planned[rows]
        paid = self._cost[rows] * np.exp(-shifts[rows]) * (planned > 0)
        total = max(float(paid.sum()), 1e-9)
        misses = paid - planned * total / max(planned.sum(), 1e-9)
        dispersion = max(float(misses @ misses) / total, 1e-3 * total / max(len(paid), 1))
        return CountSeries(
            self._by_step(start, now, paid),
            self._by_step(start, now, planned),
            TUNING.cost_plan_tolerance**2,
            dispersion,
        )

    def _take_out(self, cause: Cause, shifts: Floats, now: Now) -> CauseSeries:
        if cause.against_plan:
            return self._plan_series(cause.start, shifts, now)
        series, rows = self._series(cause, shifts, now), self._reports.since(cause.start, now)
        hit = rows.start + np.flatnonzero(self.holds(cause.scope, rows))
        shifts[hit] += series.local_shifts()[self._reports.step[hit] - cause.start]
        return series

    def _without(self, causes: Sequence[Cause], now: Now) -> tuple[list[CauseSeries], Floats]:
        """The causes' series, and by how much they raise each claim's log cost."""
        shifts = self._settled.copy() if causes else self._settled
        in_turn = sorted(causes, key=lambda cause: (cause.against_plan, cause.scope == WHOLE))
        series = {cause: self._take_out(cause, shifts, now) for cause in in_turn}
        return [series[cause] for cause in causes], shifts

    def series(self, causes: Sequence[Cause], now: Now) -> list[CauseSeries]:
        if self._excluded[0] == (tuple(causes), now):
            return self._excluded[1]
        return self._without(causes, now)[0]

    def exclude(self, causes: Sequence[Cause], now: Now) -> list[CauseSeries]:
        if self._excluded[0] == (call := (tuple(causes), now)):
            return self._excluded[1]
        series, shifts = self._without(causes, now)
        first = min([self._reports.since(cause.start, now).start for cause in causes], default=now.known)
        rows = slice(min(first, self._touched), now.known)
        changed = rows.start + np.flatnonzero(shifts[rows] != self._shifts[rows])
        if len(changed):
            score = self._scores(changed, shifts)
            for name, table in self._tables.items():
                cells = (self._reports.step[changed], self.families[name].codes[changed])
                add_to_cells(table[_SCORE], *cells, score - self._score[changed])
            self._score[changed], self._shifts[changed] = score, shifts[changed]
        self._touched, self._excluded = first, (call, series)
        return series

    def signals(self, causes: Sequence[Cause], now: Now) -> list[Signal]:
        signals = self._rises(now) if self._prices.ready else []
        start = max(now.step + 1 - self._timeline.weeks(52), 0)
        rows = self._reports.since(start, now)
        planned = self._planned[rows]
        if (
            now.closed
            and self._has_plan
            and all(cause.scope != WHOLE for cause in causes)
            and np.count_nonzero(planned) >= TUNING.fewest_costs_for_plan
            and self._cost[rows] @ (planned > 0) > TUNING.above_plan * planned.sum()
        ):
            series = self._plan_series(start, self._shifts, now)
            signals.append(Signal(Cause(WHOLE, start, None), series.z(), self._budget.threshold("plan"), 0.0))
        return signals

    def _rises(self, now: Now) -> list[Signal]:
        starts = np.maximum(now.step + 1 - self._windows, 0)
        rows = slice(int(starts[-1]), now.step + 1)
        masks = window_masks(starts, rows.start, now.step)
        sums = {name: masks @ table[:, rows] for name, table in self._tables.items()}
        whole = sums[PART].sum(axis=2, keepdims=True)
        information = np.maximum(whole[_INFORMATION], 1e-9)
        common = self._prices.common_error**2
        baseline = np.maximum((sums[PART][_ERROR] ** 2).sum(axis=1, keepdims=True) / information**2, common)
        noise = self._noise / (now.step + 1 - starts)[:, None]
        threshold = self._budget.threshold("cost")
        weight = log_window_weights(telling(whole[_CLAIMS], "cost"), now.step + 1 - starts)
        shift = whole[_SCORE] / information
        found = [self._strongest("", whole, shift, baseline + noise, threshold, starts, weight)]
        for name, table in sums.items():
            own = table[:, :, :-1]
            if not (scopes := int(np.count_nonzero(own[_CLAIMS, -1]))):
                continue
            weight, rest = (
                np.maximum(own[_INFORMATION], 1e-9),
                np.maximum(information - own[_INFORMATION], 1e-9),
            )
            shift = own[_SCORE] / weight - np.maximum((whole[_SCORE] - own[_SCORE]) / rest, 0)
            shift *= self._tested[name]
            if name == PART:
                variance = (own[_ERROR] / weight) ** 2
            else:
                some = own[_CLAIMS, -1] >= TUNING.fewest_claims
                variance = baseline + between_group_variance(shift[-1, some], 1 / weight[-1, some])
            threshold = self._budget.threshold("part_cost" if name == PART else "attribute", scopes)
            found.append(self._strongest(name, own, shift, variance + 1 / rest, threshold, starts))
        return [signal for signal in found if signal]

    def _strongest(
        self,
        family: str,
        sums: Floats,
        shift: Floats,
        variance: Floats,
        threshold: float,
        starts: Ints,
        log_weight: Floats | float = 0.0,
    ) -> Signal | None:
        information, claims = np.maximum(sums[_INFORMATION], 1e-9), sums[_CLAIMS]
        z = (
            shift
            / np.sqrt(1 / information + variance + TUNING.cost_tolerance**2)
            * (claims > TUNING.fewest_claims - 0.5)
        )
        if not z.size or (z * np.abs(z) + 2 * log_weight).max() < max(threshold**2 - 2 * TUNING.near_miss, 1):
            return None
        z = weighted_score(unskewed(z, self._prices.skew / np.sqrt(np.maximum(claims, 1))), log_weight)
        window, label = np.unravel_index(np.argmax(z), z.shape)
        start, gain = int(starts[window]), shift[window, label] ** 2 * information[window, label] / 2
        cause = Cause(ClaimScope(family, int(label), int(label)), start, start)
        return Signal(cause, float(z[window, label]), threshold, float(gain))

    def beside(self, cause: Cause, other: ClaimScope, now: Now) -> CauseSeries:
        return self._series(
            cause, self._settled, now, ~self.holds(other, self._reports.since(cause.start, now))
        )

    def joined(self, one: ClaimScope, other: ClaimScope, now: Now) -> ClaimScope | None:
        return None

    def fair_start(self, cause: Cause) -> int:
        return cause.start

    def opened(self, cause: Cause, now: Now) -> None:
        """The plan's level is no part of the learned prices, so there is nothing to give up."""

    def settle(self, cause: Cause, now: Now) -> None:
        self._excluded = None, []
        self._take_out(cause, self._settled, now)

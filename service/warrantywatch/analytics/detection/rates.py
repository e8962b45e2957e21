"""The charts of claim rates over all scopes. A cause is excluded by weighing its claims down."""

import sys
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from warrantywatch.analytics.arrays import UNKNOWN, Floats, Ints, Labels, compact, constant
from warrantywatch.analytics.detection import groupings
from warrantywatch.analytics.detection.crossed import PartInLabels, PartInPeers
from warrantywatch.analytics.detection.exposure import AgeExposure
from warrantywatch.analytics.detection.family import ScopeFamily, Setting
from warrantywatch.analytics.detection.peers import PeerGroups
from warrantywatch.analytics.detection.scopes import (
    BATCH,
    CLAIM_ATTRIBUTE,
    PART,
    PRODUCED,
    SOLD,
    UNIT_ATTRIBUTE,
    WHOLE,
    Cause,
    ClaimScope,
    Signal,
)
from warrantywatch.analytics.detection.series import CauseSeries, CountSeries
from warrantywatch.analytics.detection.shares import LabelShares
from warrantywatch.analytics.detection.significance import count_score
from warrantywatch.analytics.detection.timeline import Now, by_appearance
from warrantywatch.analytics.detection.tuning import TUNING, Test
from warrantywatch.analytics.facts import Units
from warrantywatch.domain.pacing import give_way


def _families(
    setting: Setting, units: Units, exposure: AgeExposure, attributes: dict[str, Labels]
) -> list[ScopeFamily]:
    reports, timeline = setting.reports, setting.timeline
    planned, memo = exposure.planned_parts(), setting.memo
    leaving = memo("leaving", lambda: timeline.leaving_steps(units))
    names = reports.parts(exposure.plan.curves[0].parts if exposure.plan else ())
    parts = LabelShares(setting, PART, "part", names, planned, reports.part_visits)
    families: list[ScopeFamily] = [parts] if parts.names else []

    def add_peers(name: str, grouping: groupings.Grouping, test: Test, crossed: Test | None) -> None:
        if grouping.claims.names:
            families.append(peers := PeerGroups(setting, name, test, grouping, units, leaving))
            if crossed and parts.names:
                families.append(PartInPeers(setting, crossed, peers, parts))

    def groups(name: str, labels: Labels) -> groupings.LabelGroups:
        return memo(("groups", name), lambda: groupings.LabelGroups.of(units, labels))

    batches = groups(BATCH, units.batch).with_claims(reports, reports.source.batch[reports.order], True)
    add_peers(BATCH, batches, "batch", "part_batch")
    add_peers(PRODUCED, groupings.by_production(units, reports, timeline, memo), "batch", "part_batch")
    sold = groupings.by_sale(units, reports, timeline, setting.product.aged, memo)
    if any(isinstance(family, PeerGroups) for family in families):
        add_peers(SOLD, sold, "sold", None)
    else:  # The date of sale is all that tells of production.
        add_peers(SOLD, sold, "batch", "part_batch")
    for name, labels in attributes.items():
        of_units = units.attributes.get(name, Labels(constant(UNKNOWN, len(units))))
        grouping = groups(UNIT_ATTRIBUTE + name, of_units).with_claims(reports, labels, ordered=False)
        add_peers(UNIT_ATTRIBUTE + name, grouping, "attribute", "attribute")
        codes = compact(np.where(grouping.claims.codes == UNKNOWN, labels.codes, UNKNOWN))
        own = by_appearance(Labels(codes, labels.names), days=reports.seen)
        if own.names:
            families.append(
                shares := LabelShares(setting, CLAIM_ATTRIBUTE + name, "attribute", own, planned[:0])
            )
            if ((own.codes != UNKNOWN) & (parts.codes != UNKNOWN)).any():
                families.append(PartInLabels(setting, "attribute", shares, parts))
    return families


class _Exclusion(NamedTuple):
    series: list[CauseSeries]
    weights: Floats  # Of each claim.
    level: Floats  # Of each step.
    plan_weights: (
        Floats  # A level above the plan is learned like any other, and excluded only from plan tests.
    )


class RateCharts:
    def __init__(
        self, setting: Setting, units: Units, exposure: AgeExposure, attributes: dict[str, Labels]
    ) -> None:
        self._setting, self.product = setting, setting.product
        self.families = {family.name: family for family in _families(setting, units, exposure, attributes)}
        self._settled, self._weights = constant(1.0, len(setting.reports)), np.ones(len(setting.reports))
        self._settled_level = np.ones(len(setting.timeline))
        self._plan_weights = self._weights
        self._touched = sys.maxsize  # No claim before this one has other than its settled weight.
        self._excluded: tuple[object, list[CauseSeries]] = None, []  # The last call of `exclude`.
        self.must_learn = False

    def receive(self, rows: slice) -> None:
        self.product.receive(rows)
        self._add(rows, np.ones(rows.stop - rows.start))

    def _add(self, rows: slice | Ints, amounts: Floats) -> None:
        self.product.add(rows, amounts)
        for family in self.families.values():
            family.add(rows, amounts)

    def look(self, now: Now) -> None:
        self._excluded = None, []
        self.product.look(now)
        for family in self.families.values():
            family.look(now)

    def learn(self, step: int, in_full: bool) -> None:
        """Between full refits the baselines change only while they are young or have lost their plan."""
        give_way()
        if in_full or self.must_learn or self.product.is_young(step):
            self.product.learn(step)
        if in_full or self.must_learn:
            for family in self.families.values():
                family.learn(step)
        self.must_learn, self._excluded = False, (None, [])
        self.product.begin_step()

    def _series(self, cause: Cause, weights: Floats, level: Floats, now: Now) -> CountSeries:
        if cause.scope == WHOLE:
            return self.product.series(cause, weights, level, now)
        return self.families[cause.scope.family].series(cause, weights, now)

    def claims(self, cause: Cause, now: Now) -> Floats:
        """By step, the claim lines in a cause's scope, as `/claims` counts them."""
        return (self.product if cause.scope == WHOLE else self.families[cause.scope.family]).lines(cause, now)

    def _take_out(self, cause: Cause, weights: Floats, level: Floats, now: Now) -> CountSeries:
        """Changes the weights or the level that it is given."""
        series = self._series(cause, weights, level, now)
        if cause.scope != WHOLE:
            family, rows = self.families[cause.scope.family], self._setting.reports.since(cause.start, now)
            hit = rows.start + np.flatnonzero(family.holds(cause.scope, rows))
            hit = hit[family.steps[hit] >= cause.start]
            weights[hit] /= series.local_ratios()[family.steps[hit] - cause.start]
        elif not cause.against_plan and not self.product.knew_no_claims(cause.baseline):
            level[cause.start : now.step + 1] *= series.local_ratios()
        return series

    def _without(self, causes: Sequence[Cause], now: Now) -> _Exclusion:
        """The whole product answers only for what narrower causes leave."""
        in_turn = sorted(causes, key=lambda cause: cause.scope == WHOLE)
        weights, level = self._settled.copy() if causes else self._settled, self._settled_level.copy()
        series = {c: self._take_out(c, weights, level, now) for c in in_turn if not c.against_plan}
        for_plan = weights.copy() if len(series) < len(causes) else weights
        series |= {c: self._take_out(c, for_plan, level, now) for c in in_turn if c.against_plan}
        return _Exclusion([series[cause] for cause in causes], weights, level, for_plan)

    def series(self, causes: Sequence[Cause], now: Now) -> list[CauseSeries]:
        give_way()
        if self._excluded[0] == (tuple(causes), now):
            return self._excluded[1]
        return self._without(causes, now).series

    def exclude(self, causes: Sequence[Cause], now: Now) -> list[CauseSeries]:
        if self._excluded[0] == (call := (tuple(causes), now)):
            return self._excluded[1]
        series, weights, self.product.level, self._plan_weights = self._without(causes, now)
        first = min(
            [self._setting.reports.since(cause.start, now).start for cause in causes], default=now.known
        )
        rows = slice(min(first, self._touched), now.known)
        changed = rows.start + np.flatnonzero(weights[rows] != self._weights[rows])
        if len(changed):
            self._add(changed, weights[changed] - self._weights[changed])
            self._weights[changed] = weights[changed]
        self._touched, self._excluded = first, (call, series)
        return series

    def signals(self, causes: Sequence[Cause], now: Now) -> list[Signal]:
        give_way()
        alerted = {cause.scope for cause in causes}
        found = [self.product.signal(now), *(family.signal(now) for family in self.families.values())]
        signals = [self._classified(signal, now) for signal in found if signal]
        if self.product.planned and now.closed:
            if isinstance(parts := self.families.get(PART), LabelShares):
                signals += filter(None, [parts.plan_signal(now, alerted)])
            if self.product.checks_plan and WHOLE not in alerted and (cause := self.product.plan_excess(now)):
                series = self._series(cause, self._plan_weights, self.product.level, now)
                threshold = self._setting.budget.threshold("plan")
                signals.append(Signal(cause, series.z(), threshold, series.gains()[0]))
        return signals

    def _classified(self, signal: Signal, now: Now) -> Signal:
        """A rise over a baseline that was little more than the plan is a level above the plan."""
        cause = signal.cause
        family = self.families.get(cause.scope.family)
        planned = family.is_planned(cause.scope) if isinstance(family, LabelShares) else not family
        if not planned or not self.product.believes_plan or signal.margin <= 0:
            return signal
        first = max(
            cause.start - self._setting.timeline.weeks(TUNING.half_life_weeks), self.product.first_report
        )
        since_first = Cause(cause.scope, min(first, cause.start), None)
        series, steps = (
            self._series(since_first, self._weights, self.product.level, now),
            now.step + 1 - cause.start,
        )
        before, planned_before = series.observed[:-steps].sum() + 0.5, series.expected[:-steps].sum() + 0.5
        expected = series.expected[-steps:].sum() * before / planned_before
        risen = count_score(series.observed[-steps:].sum(), expected, 1 / before) > TUNING.changed_z
        if series.ratio(steps) <= 1 or risen:
            return signal
        return replace(signal, cause=replace(cause, baseline=None), z=min(signal.z, series.z(steps)))

    def beside(self, cause: Cause, other: ClaimScope, now: Now) -> CauseSeries:
        outside = ~self.families[other.family].holds(other, self._setting.reports.since(cause.start, now))
        return self.families[cause.scope.family].series(cause, self._settled, now, outside)

    def joined(self, one: ClaimScope, other: ClaimScope, now: Now) -> ClaimScope | None:
        family = self.families.get(one.base)
        alike = (one.family, one.part) == (other.family, other.part)
        return family.joined(one, other, now) if alike and isinstance(family, PeerGroups) else None

    def fair_start(self, cause: Cause) -> int:
        if isinstance(self.families.get(cause.scope.base), LabelShares):
            return cause.start
        return int(self.product.workdays.fair_starts(np.array(cause.start)))

    def opened(self, cause: Cause, now: Now) -> None:
        if cause.against_plan:
            self.product.distrust_plan(now)
            if isinstance(family := self.families.get(cause.scope.family), LabelShares):
                family.distrust_plan(cause.scope, now)
            self.must_learn = True

    def settle(self, cause: Cause, now: Now) -> None:
        if cause.against_plan:
            return
        self._excluded = None, []
        if cause.scope == WHOLE and self.product.was_season(cause, self._settled_level, now):
            self.product.test_from(now.step + 1)
            self.must_learn = True
        else:
            self._settled = self._settled.copy()
            self._take_out(cause, self._settled, self._settled_level, now)

    def has_outgrown(self, cause: Cause, now: Now) -> bool:
        """Whether a cause's baseline was frozen when it had seen too few claims to predict so many."""
        product, family = self.product, self.families.get(cause.scope.family)
        if cause.baseline is None or product.curve(cause.baseline).is_plan:
            return False
        if family and not isinstance(family, LabelShares):
            return False  # Peers are held to each other.
        predicted = product.due(cause.start, now, cause.baseline).sum()
        return not product.predicts(cause.baseline) or predicted > TUNING.outgrown * product.visits_before(
            cause.baseline
        )

    def relearn(self, cause: Cause, now: Now) -> None:
        """Lets the claims of a dropped cause teach its baseline, and tests only from now on."""
        if isinstance(family := self.families.get(cause.scope.family), LabelShares):
            family.distrust_plan(cause.scope, now)
            self.product.test_from(now.step + 1)  # Its earlier baselines lack those claims too.
            self.must_learn = True
        else:
            self.restart(cause.start, now)

    def restart(self, since: int, now: Now) -> None:
        """Makes the product's level since a step its baseline."""
        self._settled_level[since:] = 1
        self.product.restart(since, now)
        self.must_learn, self._excluded = True, (None, [])

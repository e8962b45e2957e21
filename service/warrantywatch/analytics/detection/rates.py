"""Claim rates over all scopes. A cause is explained by weighing its claims down to what was expected."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from warrantywatch.analytics.arrays import UNKNOWN, Floats, Ints, Labels
from warrantywatch.analytics.detection import groupings
from warrantywatch.analytics.detection.exposure import Exposure
from warrantywatch.analytics.detection.family import Family, Setting
from warrantywatch.analytics.detection.peers import Peers
from warrantywatch.analytics.detection.shares import Shares
from warrantywatch.analytics.detection.signals import (
    BATCH,
    CLAIM_ATTRIBUTE,
    PART,
    PRODUCED,
    SOLD,
    UNIT_ATTRIBUTE,
    WHOLE,
    Cause,
    CountTrend,
    Scope,
    Signal,
    Trend,
)
from warrantywatch.analytics.detection.significance import Test, count_z
from warrantywatch.analytics.detection.timeline import Now, by_appearance
from warrantywatch.analytics.facts import Units

_CHANGED = 1.5  # The z at which claims are said to have risen, rather than always have been above the plan.


def _families(
    setting: Setting, units: Units, exposure: Exposure, attributes: dict[str, Labels]
) -> list[Family]:
    reports, timeline = setting.reports, setting.timeline
    claims, leaving = reports.claims, timeline.leaving_steps(units)
    planned = exposure.planned_parts()
    parts = by_appearance(claims.part, exposure.plan.curves[0].parts if exposure.plan else ())
    families: list[Family] = [Shares(setting, PART, "part", parts, planned)]
    peers: list[tuple[str, Test, groupings.Grouping]] = [
        (BATCH, "batch", groupings.by_label(units, units.batch, reports, claims.batch, ordered=True)),
        (PRODUCED, "batch", groupings.by_production(units, reports, timeline)),
        (SOLD, "sold", groupings.by_sale(units, reports, timeline, setting.product.aged)),
    ]
    for name, labels in attributes.items():
        of_units = units.attributes.get(name, Labels.unknown(len(units)))
        grouping = groupings.by_label(units, of_units, reports, labels, ordered=False)
        peers.append((UNIT_ATTRIBUTE + name, "attribute", grouping))
        own = Labels(np.where(grouping.claims.codes == UNKNOWN, labels.codes, UNKNOWN), labels.names)
        families.append(Shares(setting, CLAIM_ATTRIBUTE + name, "attribute", by_appearance(own), planned[:0]))
    families += [Peers(setting, name, test, g, units, leaving) for name, test, g in peers if g.claims.names]
    return [family for family in families if family.names]


class Rates:
    def __init__(
        self, setting: Setting, units: Units, exposure: Exposure, attributes: dict[str, Labels]
    ) -> None:
        self._setting, self.product = setting, setting.product
        self.families = {family.name: family for family in _families(setting, units, exposure, attributes)}
        self._settled, self._weights = np.ones((2, len(setting.reports)))
        self._settled_level = np.ones(len(setting.timeline))
        self._plan_weights = self._weights
        self._touched = len(setting.reports)  # No claim before this one has other than its settled weight.
        self.must_learn = False

    def receive(self, rows: slice) -> None:
        self.product.receive(rows)
        self._add(rows, self._setting.reports.count[rows])

    def _add(self, rows: slice | Ints, amounts: Floats) -> None:
        self.product.add(rows, amounts)
        for family in self.families.values():
            family.add(rows, amounts)

    def look(self, now: Now) -> None:
        for family in self.families.values():
            family.look(now)

    def learn(self, step: int, in_full: bool) -> None:
        """Between full lessons the baselines change only while they are young or have lost their plan."""
        if in_full or self.must_learn or self.product.is_young(step):
            self.product.learn(step)
        if in_full or self.must_learn:
            for family in self.families.values():
                family.learn(step)
        self.must_learn = False
        self.product.begin_step()

    def _trend(self, cause: Cause, weights: Floats, level: Floats, now: Now) -> CountTrend:
        if cause.scope == WHOLE:
            return self.product.trend(cause, weights, level, now)
        return self.families[cause.scope.family].trend(cause, weights, now)

    def claims(self, cause: Cause, now: Now) -> Floats:
        """By step, the claims that a cause's trend is about, none weighed down."""
        return self._trend(cause, np.ones(len(self._weights)), self.product.level, now).observed

    def _take_out(self, cause: Cause, weights: Floats, level: Floats, now: Now) -> CountTrend:
        trend = self._trend(cause, weights, level, now)
        if cause.scope != WHOLE:
            family, rows = self.families[cause.scope.family], self._setting.reports.since(cause.start, now)
            hit = rows.start + np.flatnonzero(
                family.holds(cause.scope, rows) & (family.steps[rows] >= cause.start)
            )
            weights[hit] /= trend.local_ratios()[family.steps[hit] - cause.start]
        elif not cause.against_plan and not self.product.knew_no_claims(cause.baseline):
            level[cause.start : now.step + 1] *= trend.local_ratios()
        return trend

    def explain(self, causes: Sequence[Cause], now: Now) -> list[Trend]:
        """A level above the plan is learned like any other; it is taken out only for other plan tests."""
        first = min(
            [self._setting.reports.since(cause.start, now).start for cause in causes], default=now.known
        )
        weights, level = self._settled.copy() if causes else self._settled, self._settled_level.copy()
        trends = {c: self._take_out(c, weights, level, now) for c in _in_turn(causes) if not c.against_plan}
        rows = slice(min(first, self._touched), now.known)
        changed = rows.start + np.flatnonzero(weights[rows] != self._weights[rows])
        if len(changed):
            self._add(
                changed, (weights[changed] - self._weights[changed]) * self._setting.reports.count[changed]
            )
            self._weights[changed] = weights[changed]
        self._touched, self.product.level = first, level
        trends |= {c: self._take_out(c, weights, level, now) for c in _in_turn(causes) if c.against_plan}
        self._plan_weights = weights
        return [trends[cause] for cause in causes]

    def signals(self, causes: Sequence[Cause], now: Now) -> list[Signal]:
        alerted = {cause.scope for cause in causes}
        found = [self.product.signal(now), *(family.signal(now) for family in self.families.values())]
        signals = [self._classified(signal, now) for signal in found if signal]
        if self.product.planned and now.closed:
            if isinstance(parts := self.families.get(PART), Shares):
                signals += filter(None, [parts.plan_signal(now, alerted)])
            if self.product.checks_plan and WHOLE not in alerted and (cause := self.product.plan_excess(now)):
                trend = self._trend(cause, self._plan_weights, self.product.level, now)
                signals.append(Signal(cause, trend.z(), self._setting.budget.bar("plan"), trend.gains()[0]))
        return signals

    def _classified(self, signal: Signal, now: Now) -> Signal:
        """A rise over a baseline that was little more than the plan is a level above the plan."""
        cause = signal.cause
        family = self.families.get(cause.scope.family)
        planned = family.is_planned(cause.scope) if isinstance(family, Shares) else not family
        if not planned or not self.product.believes_plan or signal.margin <= 0:
            return signal
        first = max(cause.start - self._setting.timeline.weeks(104), self.product.first_report)
        trend = self._trend(
            Cause(cause.scope, min(first, cause.start), None), self._weights, self.product.level, now
        )
        steps = now.step + 1 - cause.start
        before, planned_before = trend.observed[:-steps].sum() + 0.5, trend.expected[:-steps].sum() + 0.5
        expected = trend.expected[-steps:].sum() * before / planned_before
        if trend.ratio(steps) <= 1 or count_z(trend.observed[-steps:].sum(), expected, 1 / before) > _CHANGED:
            return signal
        return replace(signal, cause=replace(cause, baseline=None), z=min(signal.z, trend.z(steps)))

    def beside(self, cause: Cause, other: Scope, now: Now) -> Trend:
        outside = ~self.families[other.family].holds(other, self._setting.reports.since(cause.start, now))
        return self.families[cause.scope.family].trend(cause, self._settled, now, outside)

    def joined(self, one: Scope, other: Scope, now: Now) -> Scope | None:
        family = self.families.get(one.family)
        return (
            family.joined(one, other, now)
            if isinstance(family, Peers) and one.family == other.family
            else None
        )

    def opened(self, cause: Cause, now: Now) -> None:
        if cause.against_plan:
            self.product.distrust_plan(now)
            if isinstance(family := self.families.get(cause.scope.family), Shares):
                family.distrust_plan(cause.scope, now)
            self.must_learn = True

    def settle(self, cause: Cause, now: Now) -> None:
        if not cause.against_plan:
            self._take_out(cause, self._settled, self._settled_level, now)

    def restart(self, since: int, now: Now) -> None:
        self._settled_level[since:] = 1
        self.product.restart(since, now)
        self.must_learn = True


def _in_turn(causes: Sequence[Cause]) -> list[Cause]:
    """The whole product answers only for what narrower causes leave."""
    return sorted(causes, key=lambda cause: cause.scope == WHOLE)

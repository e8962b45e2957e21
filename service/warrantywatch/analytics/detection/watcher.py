"""The pass itself. Live evaluations run it to their day; a backtest stops at many days on the way."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from warrantywatch.analytics.arrays import UNKNOWN, Labels
from warrantywatch.analytics.curves import Plan
from warrantywatch.analytics.detection.costs import Costs
from warrantywatch.analytics.detection.episodes import Episode, Tracker
from warrantywatch.analytics.detection.exposure import Exposure
from warrantywatch.analytics.detection.family import LEARN_EVERY_WEEKS, Setting
from warrantywatch.analytics.detection.feeds import Silence, silences
from warrantywatch.analytics.detection.naming import Namer
from warrantywatch.analytics.detection.product_rate import ProductRate
from warrantywatch.analytics.detection.rates import Rates
from warrantywatch.analytics.detection.signals import WHOLE
from warrantywatch.analytics.detection.significance import Budget
from warrantywatch.analytics.detection.timeline import Now, Reports, Timeline
from warrantywatch.analytics.facts import Facts
from warrantywatch.domain.findings import AcceptedLevel
from warrantywatch.domain.periods import to_day

Kind = Literal["claim_rate", "claim_cost"]

_DAYS_TO_SETTLE = 400  # After the last warranty and the last claim, every episode is over within these.


@dataclass(frozen=True)
class Alarm:
    kind: Kind
    episode: Episode


def _attributes(facts: Facts, reports: Reports) -> dict[str, Labels]:
    claims = reports.claims
    columns = {**claims.attributes, "provider": claims.provider, "cause": claims.cause}
    return {
        name: Labels(np.where(reports.placed, columns[name].codes, UNKNOWN), columns[name].names)
        for name in facts.definition.watch.attributes
        if name in columns
    }


class Watcher:
    def __init__(self, facts: Facts, plan: Plan | None, accepted: Sequence[AcceptedLevel] = ()) -> None:
        definition = facts.definition
        self.facts = facts
        self.exposure = Exposure(definition, plan)
        busy = max(facts.units.sold.max(initial=0), facts.claims.reported.max(initial=0))
        last_day = min(facts.as_of, int(busy) + self.exposure.longest_days + _DAYS_TO_SETTLE)
        self.timeline = timeline = Timeline.spanning(facts, last_day)
        self.reports = reports = Reports.of(facts.claims, timeline)
        self.silences = silences(facts)

        attributes = _attributes(facts, reports)
        budget = Budget(definition.false_alarms_per_year / timeline.per_year, len(attributes))
        product = ProductRate(timeline, reports, facts.units, self.exposure, budget)
        self.rates = Rates(
            Setting(timeline, reports, product, budget), facts.units, self.exposure, attributes
        )
        self.costs = Costs(timeline, reports, self.exposure.plan, attributes, budget)
        self.namers: dict[Kind, Namer] = {
            "claim_rate": Namer(facts.units, timeline, self.rates.families),
            "claim_cost": Namer(facts.units, timeline, self.costs.families),
        }
        self.trackers: dict[Kind, Tracker] = {
            "claim_rate": Tracker(self.rates, timeline, self.namers["claim_rate"].episode),
            "claim_cost": Tracker(self.costs, timeline, self.namers["claim_cost"].episode),
        }
        self._to_accept = sorted(accepted, key=lambda level: level.accepted_on)
        self._closed = self._known_at_close = 0
        self.now = Now(0, False, 0)
        self._alarms: dict[Kind, list[Episode]] = {kind: [] for kind in self.trackers}

    def advance(self, day: int) -> list[Alarm]:
        """What is wrong at the end of a day. Days must come in order."""
        edges = self.timeline.edges
        while self._closed < len(self.timeline) and edges[self._closed + 1] - 1 <= day:
            self._close(int(edges[self._closed + 1]) - 1)
        if day >= edges[-1]:
            return []
        if day >= edges[self._closed]:
            self._take_in(day, closed=False)
            if self.now.known > self._known_at_close:
                self._alarms = {kind: tracker.peek(self.now) for kind, tracker in self.trackers.items()}
        waiting = [level for level in self._to_accept if to_day(level.accepted_on) <= day]
        return [
            Alarm(kind, episode)
            for kind, episodes in self._alarms.items()
            for episode in episodes
            if not episode.accepted
            and not any(self._is_about(level, kind, episode, day) for level in waiting)
        ]

    def episodes(self, kind: Kind) -> list[Episode]:
        """As of the day last advanced to, the accepted ones included."""
        return self._alarms[kind]

    def silence(self, day: int) -> Silence | None:
        return next((span for span in self.silences if span.noticed <= day < span.resumed), None)

    def _take_in(self, day: int, closed: bool) -> None:
        rows = slice(self.now.known, int(self.reports.seen.searchsorted(day, side="right")))
        self.now = Now(self._closed, closed, rows.stop)
        if rows.stop > rows.start:
            self.rates.receive(rows)
            self.costs.receive(rows)
        for span in self.silences:
            if span.noticed <= day and span.resumed >= self.timeline.edges[self._closed]:
                # Claims made shortly before the silence were still on their way.
                first = self.timeline.step_of(span.last_report) - round(
                    self.rates.product.reporting.mean_delay
                )
                self.rates.product.heard[max(first, 0) : self._closed + 1] = 0
        self.rates.look(self.now)

    def _close(self, day: int) -> None:
        self._take_in(day, closed=True)
        now, product = self.now, self.rates.product
        has_news = now.known > self._known_at_close
        in_full = (now.step + 1) % self.timeline.weeks(LEARN_EVERY_WEEKS) == 0
        # A step without reports may be the start of a silence that is not yet certain.
        may_end = bool(product.heard[now.step]) and (
            has_news or product.reports_expected(now, now.step) < 1.5
        )
        may_end |= not product.table[now.step].any() and len(self.facts.units) > 0 and not self.silence(day)
        for tracker in self.trackers.values():
            tracker.close(now, has_news, may_end, in_full)
        self._end_first_claims(now)
        while self._to_accept and to_day(self._to_accept[0].accepted_on) <= day:
            self._accept(self._to_accept.pop(0), day)
        self._alarms = {kind: list(tracker.episodes) for kind, tracker in self.trackers.items()}
        self.rates.learn(now.step, in_full)
        if in_full or product.is_young(now.step):
            self.costs.learn(now)
        self._closed, self._known_at_close = self._closed + 1, now.known

    def _end_first_claims(self, now: Now) -> None:
        """With no earlier claims there is no level to return to, so after a quarter this one is normal."""
        tracker, product = self.trackers["claim_rate"], self.rates.product
        lasting = [
            episode
            for episode in tracker.episodes
            if episode.cause.scope != WHOLE
            or not product.knew_no_claims(episode.cause.baseline)
            or now.step - episode.opened < self.timeline.weeks(13)
        ]
        tracker.keep(lasting, now)

    def _is_about(self, level: AcceptedLevel, kind: Kind, episode: Episode, day: int) -> bool:
        namer = self.namers[kind]
        return level.kind == kind and any(
            namer.answers_to(scope, level.scope, day) for scope in episode.scopes
        )

    def _accept(self, level: AcceptedLevel, day: int) -> None:
        for kind, tracker in self.trackers.items():
            meant = [e for e in tracker.episodes if not e.accepted and self._is_about(level, kind, e, day)]
            if kind == level.kind == "claim_rate" and not level.scope:
                whole = [episode for episode in tracker.episodes if episode.cause.scope == WHOLE]
                given = self.timeline.step_of(to_day(level.since or level.accepted_on))
                since = max([given, *(episode.since for episode in whole)])
                tracker.keep([episode for episode in tracker.episodes if episode not in whole], self.now)
                self.rates.restart(min(max(since, 0), self.now.step), self.now)
                meant = [episode for episode in meant if episode not in whole]
            for episode in meant:
                tracker.accept(episode, self.now)

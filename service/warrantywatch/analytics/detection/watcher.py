"""The replay of a product's history. A live evaluation runs it to its day; a backtest stops on the way.

What it finds by a day rests only on what was known by then, and not on the days at which it stopped.
"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Literal

import numpy as np

from warrantywatch.analytics.arrays import UNKNOWN, Labels
from warrantywatch.analytics.curves import Plan
from warrantywatch.analytics.detection import digests
from warrantywatch.analytics.detection.checkpoints import Checkpoints, SavedReplay, is_kept, setting_of
from warrantywatch.analytics.detection.costs import CostCharts
from warrantywatch.analytics.detection.episode import Episode
from warrantywatch.analytics.detection.exposure import AgeExposure
from warrantywatch.analytics.detection.family import Setting
from warrantywatch.analytics.detection.feeds import FeedSilence, silences
from warrantywatch.analytics.detection.naming import Namer
from warrantywatch.analytics.detection.peers import PeerGroups
from warrantywatch.analytics.detection.product_rate import ProductBaseline
from warrantywatch.analytics.detection.rates import RateCharts
from warrantywatch.analytics.detection.scopes import BATCH, PART, WHOLE, OperatingPoint
from warrantywatch.analytics.detection.series import CauseSeries
from warrantywatch.analytics.detection.shares import LabelShares
from warrantywatch.analytics.detection.significance import FalseAlarmBudget
from warrantywatch.analytics.detection.snapshots import ReplayState, UnsavableStateError
from warrantywatch.analytics.detection.timeline import Now, Reports, Timeline
from warrantywatch.analytics.detection.tracker import EpisodeTracker
from warrantywatch.analytics.detection.tuning import TUNING
from warrantywatch.analytics.detection.unit_memo import UnitMemo
from warrantywatch.analytics.facts import Facts
from warrantywatch.analytics.record.record import Record
from warrantywatch.domain.findings import AcceptedLevel
from warrantywatch.domain.pacing import give_way
from warrantywatch.domain.periods import to_day

Kind = Literal["claim_rate", "claim_cost"]

_SOURCES = (Checkpoints, Reports, UnitMemo)  # What they remember follows from the facts, and is no state.


@dataclass(frozen=True)
class Alarm:
    kind: Kind
    episode: Episode


def _attributes(facts: Facts, reports: Reports) -> dict[str, Labels]:
    claims = reports.source
    columns = {**claims.attributes, "provider": claims.provider, "cause": claims.cause}
    watched = {
        name: columns[name][reports.order] for name in facts.definition.watch.attributes if name in columns
    }
    if reports.placed.all():
        return watched
    return {
        name: Labels(np.where(reports.placed, own.codes, UNKNOWN), own.names) for name, own in watched.items()
    }


class Watcher:
    def __init__(
        self,
        facts: Facts,
        plan: Plan | None,
        accepted: Sequence[AcceptedLevel] = (),
        checkpoints: Checkpoints | None = None,
    ) -> None:
        definition = facts.definition
        self.record = Record.of(facts)
        self.silences = silences(facts)
        self.facts = facts = self.record.baseline
        self.exposure = AgeExposure(definition, plan)
        busy = max(facts.units.sold.max(initial=0), facts.claims.reported.max(initial=0))
        last_day = min(facts.as_of, int(busy) + self.exposure.longest_days + TUNING.settling_after_days)
        timeline = Timeline.spanning(facts, last_day)
        self._end = int(timeline.edges[-1])
        self.timeline = timeline = timeline.with_room()
        self._checkpoints = checkpoints
        self._setting = checkpoints and setting_of(facts, plan, timeline)
        by_units = checkpoints.memo(facts) if checkpoints else UnitMemo()
        self.memo = by_units(self._setting, UnitMemo)
        self.reports = reports = Reports.of(facts.claims, timeline)

        attributes = _attributes(facts, reports)
        budget = FalseAlarmBudget(
            definition.false_alarms_per_year / timeline.per_year,
            len(attributes),
            self.exposure.plan is not None,
        )
        product = ProductBaseline(timeline, reports, facts.units, self.exposure, budget, self.memo)
        self.rates = RateCharts(
            Setting(timeline, reports, product, budget, self.memo), facts.units, self.exposure, attributes
        )
        self.costs = CostCharts(timeline, reports, self.exposure.plan, attributes, budget)
        self.namers: dict[Kind, Namer] = {
            "claim_rate": Namer(facts.units, timeline, self.rates.families, self.memo),
            "claim_cost": Namer(facts.units, timeline, self.costs.families),
        }
        self.trackers: dict[Kind, EpisodeTracker] = {
            "claim_rate": EpisodeTracker(self.rates, timeline, self.namers["claim_rate"].episode),
            "claim_cost": EpisodeTracker(self.costs, timeline, self.namers["claim_cost"].episode),
        }
        self._levels = sorted(accepted, key=lambda level: level.accepted_on)
        self._accepted = 0  # So many of them are in force.
        self._closed = self._known_at_close = 0
        self.now = Now(0, False, 0)
        self._alarms: dict[Kind, list[Episode]] = {kind: [] for kind in self.trackers}
        self._series: dict[Kind, list[CauseSeries]] = {}

    def advance(self, day: int) -> list[Alarm]:
        """What is wrong at the end of a day. Days must come in order."""
        edges, self._series = self.timeline.edges, {}
        closed = self.timeline.step_of(min(day + 1, self._end))
        if self._checkpoints and not self._closed and not self.now.known and closed > 0:
            self._resume(self._checkpoints, closed, keep=day == self.facts.as_of)
        self._close_to(closed)
        if day >= self._end:
            return []
        if day >= edges[self._closed]:
            self._take_in(day, closed=False)
            if self.now.known > self._known_at_close:
                self._alarms = {kind: tracker.peek(self.now) for kind, tracker in self.trackers.items()}
        waiting = [level for level in self._levels[self._accepted :] if to_day(level.accepted_on) <= day]
        return [
            Alarm(kind, episode)
            for kind, episodes in self._alarms.items()
            for episode in episodes
            if not episode.accepted
            and not self._was_accepted(kind, episode, day)
            and not any(self._is_about(level, kind, episode, day) for level in waiting)
        ]

    def episodes(self, kind: Kind) -> list[Episode]:
        """As of the day last advanced to, the accepted ones included."""
        return self._alarms[kind]

    def series(self, alarm: Alarm) -> CauseSeries:
        """Of an alarm of the day last advanced to."""
        episodes = self._alarms[alarm.kind]
        if alarm.kind not in self._series:
            self._series[alarm.kind] = self.trackers[alarm.kind].series(episodes, self.now)
        return self._series[alarm.kind][episodes.index(alarm.episode)]

    def operating_points(self) -> dict[str | None, OperatingPoint]:
        """As of the day last advanced to: by part, and under None for the product. Empty with no baseline."""
        product, parts = self.rates.product, self.rates.families.get(PART)
        if not product.predicts(self.now.step):
            return {}
        by_part = parts.operating_points(self.now) if isinstance(parts, LabelShares) else {}
        return dict([(None, product.operating_point(self.now)), *by_part.items()])

    def silence(self, day: int) -> FeedSilence | None:
        return next((span for span in self.silences if span.noticed <= day < span.resumed), None)

    def _close_to(self, closed: int) -> None:
        while self._closed < closed:
            give_way()
            self._close(int(self.timeline.edges[self._closed + 1]) - 1)

    def _resume(self, checkpoints: Checkpoints, closed: int, keep: bool) -> None:
        """Goes on from the latest state that still holds; with `keep`, leaves states for the next replay."""
        state, inputs = ReplayState(self, len(self.reports), _SOURCES), self._digests()
        valid = checkpoints.still_valid(self.facts.definition, self._setting, inputs)
        start = next((s for s in sorted(valid, reverse=True) if s <= closed and state.fits(valid[s])), 0)
        wanted = [step for step in range(start + 1, closed + 1) if keep and is_kept(step, closed)]
        if wanted:
            state.note_start()
        if latest := valid.get(start):
            state.restore(latest)
            self.rates.product.renew_claims()
        checkpoints.resumed_from = start
        kept = {step: valid[step] for step in valid if step <= start and is_kept(step, closed)}
        with suppress(UnsavableStateError):
            for step in wanted:
                self._close_to(step)
                latest = kept[step] = state.snapshot(self.now.known, latest)
                checkpoints.keep(SavedReplay(self.facts.definition, self._setting, inputs, dict(kept)))

    def _digests(self) -> digests.Digests:
        """Of the facts, and of what is made of them in ways that later facts can move."""
        timeline, reports, product = self.timeline, self.reports, self.rates.product
        peers = [family for family in self.rates.families.values() if isinstance(family, PeerGroups)]
        groups = [family.unit_groups for family in peers]
        events = [(to_day(level.accepted_on), self._meaning(level)) for level in self._levels]
        for span in self.silences:
            events += [(span.noticed, f"silent since {span.last_report}"), (span.resumed, "resumed")]
        return (
            digests.of_claims(self.facts.claims, timeline)
            + self.memo("digests", lambda: digests.of_units(self.facts.units, groups, timeline))
            + digests.of_reports(reports, (family.codes for family in peers), timeline)
            + digests.of_table(np.column_stack([product.table, product.dispersion]))
            + digests.of_events(events, timeline)
        )

    def _meaning(self, level: AcceptedLevel) -> str:
        """Its place among the levels, what it says, and the batches that it names."""
        batches = self.rates.families[BATCH].names if BATCH in self.rates.families else ()
        named = (
            [name for name in batches if name in level.scope.get(BATCH, "")] if BATCH in level.scope else []
        )
        return f"{self._levels.index(level)} {level} {named}"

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
                    self.rates.product.arrivals.mean_delay
                )
                self.rates.product.workdays.mark_silent(slice(max(first, 0), self._closed + 1))
        self.rates.look(self.now)

    def _close(self, day: int) -> None:
        product = self.rates.product
        in_full = (self._closed + 1) % self.timeline.weeks(TUNING.learn_every_weeks) == 0
        self._take_in(day, closed=True)
        now = self.now
        has_news = now.known > self._known_at_close
        # A step without reports may be the start of a silence that is not yet certain.
        may_end = (
            bool(product.workdays.recorded[now.step])
            and not product.workdays.is_closed(now.step)
            and (has_news or product.reports_expected(now, now.step) < 1.5)
        )
        may_end |= not product.table[now.step].any() and len(self.facts.units) > 0 and not self.silence(day)
        for tracker in self.trackers.values():
            tracker.close(now, has_news, may_end, in_full)
        self._end_outgrown(now)
        for level in self._levels[self._accepted :]:
            if to_day(level.accepted_on) <= day:
                self._accepted += 1
                self._accept(level, day)
        for kind, tracker in self.trackers.items():
            for episode in [each for each in tracker.episodes if self._was_accepted(kind, each, day)]:
                tracker.accept(episode, now)
        self._alarms = {kind: list(tracker.episodes) for kind, tracker in self.trackers.items()}
        if not now.step or ((in_full or product.is_young(now.step)) and product.needs_review(now.step)):
            product.workdays.observe(self.record.window_on(day))
        self.rates.learn(now.step, in_full)
        if in_full or product.is_young(now.step):
            self.costs.learn(now)
        self._closed, self._known_at_close = self._closed + 1, now.known

    def _end_outgrown(self, now: Now) -> None:
        """Learns a scope's level afresh where the frozen baseline of its episode has no more to say."""
        tracker, weeks = self.trackers["claim_rate"], self.timeline.weeks
        for episode in tracker.episodes:
            cause, age = episode.cause, now.step - max(episode.opened, episode.worsened or 0)
            if cause.against_plan:
                continue
            # With no earlier claims there is no level to return to.
            over = cause.scope == WHOLE and (
                episode.accepted
                or (self.rates.product.knew_no_claims(cause.baseline) and age >= weeks(TUNING.refining_weeks))
            )
            if over or (age >= weeks(TUNING.proving_weeks) and self.rates.has_outgrown(cause, now)):
                tracker.keep([other for other in tracker.episodes if other is not episode], now)
                self.rates.relearn(cause, now)

    def _is_about(self, level: AcceptedLevel, kind: Kind, episode: Episode, day: int) -> bool:
        namer = self.namers[kind]
        return level.kind == kind and any(
            namer.answers_to(scope, level.scope, day) for scope in episode.scopes
        )

    def _was_accepted(self, kind: Kind, episode: Episode, day: int) -> bool:
        """Whether a newly found rise began before its scope's level was accepted, as a shared part's can."""
        return episode.level == 1 and any(
            level.scope
            and episode.cause.start < self.timeline.step_of(to_day(level.accepted_on)) <= episode.opened
            and self._is_about(level, kind, episode, day)
            for level in self._levels[: self._accepted]
        )

    def _accept(self, level: AcceptedLevel, day: int) -> None:
        for kind, tracker in self.trackers.items():
            meant = [e for e in tracker.episodes if not e.accepted and self._is_about(level, kind, e, day)]
            if kind == level.kind == "claim_rate" and not level.scope:
                whole = [episode for episode in tracker.episodes if episode.cause.scope == WHOLE]
                given = self.timeline.step_of(to_day(level.since or level.accepted_on))
                since = max([given, *(episode.since for episode in whole)])
                tracker.keep([episode for episode in tracker.episodes if episode not in whole], self.now)
                self.rates.product.stop_checking_plan()
                self.rates.restart(min(max(since, 0), self.now.step), self.now)
                meant = [episode for episode in meant if episode not in whole]
            for episode in meant:
                tracker.accept(episode, self.now)

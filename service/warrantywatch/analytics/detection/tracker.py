"""From signals to episodes: one for each cause, under the scope that explains it best, until it is over."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from warrantywatch.analytics.detection.episode import Episode, further_rise, is_over, is_unproven
from warrantywatch.analytics.detection.scopes import WHOLE, Cause, Signal
from warrantywatch.analytics.detection.series import CauseSeries, Charts
from warrantywatch.analytics.detection.timeline import Now, Timeline
from warrantywatch.analytics.detection.tuning import TUNING
from warrantywatch.domain.pacing import give_way


def _causes(episodes: Sequence[Episode]) -> list[Cause]:
    return list(dict.fromkeys(cause for episode in episodes for cause in episode.causes))


def _of_each(episodes: Sequence[Episode], series: Sequence[CauseSeries]) -> list[CauseSeries]:
    by_cause = dict(zip(_causes(episodes), series, strict=True))
    return [by_cause[episode.cause] for episode in episodes]


def _excess(series: CauseSeries) -> float:
    return float(series.observed.sum()) * (1 - 1 / max(series.ratio(), 1e-9))


class EpisodeTracker:
    """Its whole state is `episodes`. A step costs one series for each, and at most two further scans."""

    def __init__(self, charts: Charts, timeline: Timeline, name_of: Callable[[Cause], str]) -> None:
        self._charts, self._timeline, self._weeks, self._name_of = charts, timeline, timeline.weeks, name_of
        self.episodes: list[Episode] = []

    def series(self, episodes: Sequence[Episode], now: Now) -> list[CauseSeries]:
        return _of_each(episodes, self._charts.series(_causes(episodes), now))

    def peek(self, now: Now) -> list[Episode]:
        """The episodes within an open step. It may start one early, but ends and keeps nothing."""
        return self._with_new(self.episodes, now, TUNING.open_step_margin)

    def close(self, now: Now, has_news: bool, may_end: bool, in_full: bool) -> None:
        give_way()
        if has_news:
            for index in self._to_refine(now, in_full):
                self.episodes[index] = self._refined(self.episodes[index], now)
            known = _causes(self.episodes)
            self.episodes = self._with_new(self.episodes, now, 0.0)
            for episode in self.episodes:
                if episode.cause not in known:
                    self._charts.opened(episode.cause, now)
        if self.episodes:
            series = _of_each(self.episodes, self._charts.exclude(_causes(self.episodes), now))
            reviewed = [
                self._reviewed(e, s, now, may_end) for e, s in zip(self.episodes, series, strict=True)
            ]
            self.keep([episode for episode in reviewed if episode], now)
            for kept, own in zip(reviewed, series, strict=True):
                if kept and may_end and is_unproven(kept, own, now, self._timeline):
                    self.accept(kept, now)

    def keep(self, episodes: list[Episode], now: Now) -> None:
        self.episodes = episodes
        self._charts.exclude(_causes(episodes), now)

    def accept(self, episode: Episode, now: Now) -> None:
        """The episode goes on in silence, and speaks again only if it climbs above its present level."""
        index = self.episodes.index(episode)
        series, steps = self.series(self.episodes, now)[index], now.step + 1 - episode.since
        ratio = max(
            series.ratio(steps), series.ratio(min(steps, self._weeks(TUNING.calm_weeks[0] + 1))), 1.01
        )
        level = ratio ** (1 + 1 / max(series.z(steps), 2))  # One standard error higher.
        self.episodes[index] = replace(
            episode, level=level, accepted=True, since=now.step + 1, calm=False, worsened=None
        )

    def _to_refine(self, now: Now, in_full: bool) -> list[int]:
        """One young episode at each step and one older at each refit, each kind in turn."""
        movable = [i for i, e in enumerate(self.episodes) if e.may_move]
        young = [
            i for i in movable if now.step - self.episodes[i].opened <= self._weeks(TUNING.refining_weeks)
        ]
        older = [index for index in movable if in_full and index not in young]
        turns = now.step, now.step // self._weeks(TUNING.learn_every_weeks)
        return [kind[turn % len(kind)] for kind, turn in zip((young, older), turns, strict=True) if kind]

    def _with_new(self, episodes: Sequence[Episode], now: Now, margin: float) -> list[Episode]:
        episodes = list(episodes)
        dismissed: list[Cause] = []
        for _ in range(TUNING.most_new_at_once):
            causes = _causes(episodes)
            self._charts.exclude(causes, now)
            taken = {(cause.scope, cause.against_plan) for cause in [*causes, *dismissed]}
            signals = self._charts.signals(causes, now)
            signals = [s for s in signals if (s.cause.scope, s.cause.against_plan) not in taken]
            alarms = [signal for signal in signals if signal.margin > margin]
            if not alarms or len(causes) >= TUNING.most_open:
                break
            alarm = max(alarms, key=lambda s: (s.cause.scope != WHOLE, not s.cause.against_plan, s.merit))
            alarm = self._best_explanation(alarm, signals, causes, now)
            # A scan and a series share out claims a little differently. An alert must show a rise in both.
            if self._charts.series([*causes, alarm.cause], now)[-1].z() > TUNING.calm_z:
                self._place(episodes, alarm, now)
            else:
                dismissed.append(alarm.cause)
        return episodes

    def _best_explanation(
        self, alarm: Signal, signals: Sequence[Signal], causes: Sequence[Cause], now: Now
    ) -> Signal:
        for rival in _rivals(signals, alarm.cause):
            better = alarm.cause.scope == WHOLE or rival.merit > alarm.merit
            if better and self._explains(rival.cause, alarm.cause, causes, now):
                alarm = rival
                break
        return replace(alarm, cause=self._dated(alarm.cause, causes, now))

    def _dated(self, cause: Cause, others: Sequence[Cause], now: Now) -> Cause:
        """Windows come in a few lengths; the likeliest start lies somewhere within the one that fired."""
        series = self._charts.series([*others, cause], now)[-1]
        gains = series.gains()
        begun = int(np.argmax(series.expected + series.observed > 0))
        # Of starts that fit about equally well, the earliest keeps most of the fault out of the baseline.
        likely = 0 if cause.against_plan else int(np.argmax(gains >= gains.max() - 1))
        start = self._charts.fair_start(replace(cause, start=cause.start + likely))
        return replace(cause, start=max(start, cause.start + begun))

    def _explains(self, new: Cause, old: Cause, others: Sequence[Cause], now: Now) -> bool:
        if new.against_plan and not old.against_plan:
            return False
        before = self._charts.series([*others, old], now)[-1]
        after = self._charts.series([*others, new, old], now)[-1]
        return _excess(after) <= _excess(before) / 2 and after.z() < TUNING.explained_z

    def _place(self, episodes: list[Episode], signal: Signal, now: Now) -> None:
        """Adds a signal to the episode of its cause, or starts one."""
        for index, episode in enumerate(episodes):
            others = _causes([*episodes[:index], *episodes[index + 1 :]])
            if merged := self._merged(episode, signal, others, now):
                episodes[index] = merged
                return
        cause, name = signal.cause, self._name_of(signal.cause)
        while any(episode.name == name for episode in episodes):
            name += "+"
        episodes.append(
            Episode(name, cause, signal.threshold, now.step, cause.start, frozenset([cause.scope]))
        )

    def _merged(self, episode: Episode, signal: Signal, others: Sequence[Cause], now: Now) -> Episode | None:
        old, new = episode.cause, signal.cause
        young = now.step - episode.opened <= self._weeks(TUNING.guessing_weeks)
        if episode.may_move and not new.against_plan:
            if run := self._charts.joined(old.scope, new.scope, now):
                return episode.moved_to(
                    replace(old, scope=run, start=min(old.start, new.start)), episode.threshold
                )
            widens = old.scope.family != old.scope.base and new.scope != WHOLE and young
            if (old.scope == WHOLE or widens) and self._explains(new, old, others, now):
                return episode.moved_to(new, signal.threshold)
            # A narrow scope that was only the best guess gives way when the whole product is up without it.
            guessed = new.scope == WHOLE and young
            if guessed and self._charts.series([*others, old], now)[-1].z() < episode.threshold - 0.5:
                return episode.moved_to(new, signal.threshold)
        apart = WHOLE in (old.scope, new.scope) or old.scope.family == new.scope.family
        if not apart and self._charts.beside(new, old.scope, now).z() < TUNING.same_claims_z:
            return replace(episode, shadows=(*episode.shadows, new))
        return None

    def _refined(self, episode: Episode, now: Now) -> Episode:
        """Under a scope that explains its claims clearly better, if there is one."""
        old, others = episode.cause, _causes([other for other in self.episodes if other is not episode])
        gain = float(self._charts.series([*others, old], now)[-1].gains().max())
        self._charts.exclude(others, now)
        signals = self._charts.signals(others, now)
        merits = [Signal(old, 0.0, episode.threshold, gain).merit]
        merit = max(merits + [signal.merit for signal in signals if signal.cause.scope == old.scope])
        for rank, rival in enumerate(_rivals(signals, old)):
            clear = rival.merit > merit + TUNING.clearly_better
            if not (clear or rank) and old.scope.family != rival.cause.scope.family:
                # A scan's windows may not reach back to the start, so the best rival gets the same weeks.
                same_weeks = self._charts.series([*others, replace(rival.cause, start=old.start)], now)[-1]
                as_fitted = Signal(rival.cause, 0.0, rival.threshold, float(same_weeks.gains().max()))
                clear = as_fitted.merit > merit + TUNING.clearly_better
            if clear and self._explains(new := self._dated(rival.cause, others, now), old, others, now):
                return episode.moved_to(new, rival.threshold)
        own = [
            s for s in episode.shadows if self._charts.beside(s, old.scope, now).z() < TUNING.risen_again_z
        ]
        return replace(episode, shadows=tuple(own))

    def _reviewed(self, episode: Episode, series: CauseSeries, now: Now, may_end: bool) -> Episode | None:
        """The episode as it goes into the next step, if it does."""
        watched = not (episode.accepted and episode.cause.against_plan)
        if watched and (since := further_rise(episode, series, now, self._timeline)) is not None:
            if episode.accepted:
                return replace(episode, accepted=False, since=since, opened=now.step, calm=False)
            return replace(episode, worsened=since, calm=False)
        if not may_end:
            return episode
        if episode.accepted:
            over = is_over(series, len(series.observed), 1.0, self._timeline)
        else:
            over = is_over(series, now.step + 1 - episode.since, episode.level, self._timeline)
        if not (over and episode.calm):
            return replace(episode, calm=over)
        if episode.level > 1 and not episode.accepted:
            return replace(episode, accepted=True, since=now.step + 1, calm=False, worsened=None)
        for cause in episode.causes:
            self._charts.settle(cause, now)
        return None


def _rivals(signals: Sequence[Signal], cause: Cause) -> list[Signal]:
    """The narrower signals that may be named in a cause's place, the best first."""
    near = [s for s in signals if s.cause.scope not in (WHOLE, cause.scope) and s.margin > -TUNING.near_miss]
    return sorted(near, key=lambda signal: -signal.merit)

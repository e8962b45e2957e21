"""From signals to episodes: one for each cause, under the scope that explains it best, until it is over."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from warrantywatch.analytics.detection.signals import NEAR_MISS, WHOLE, Cause, Measure, Scope, Signal, Trend
from warrantywatch.analytics.detection.timeline import Now, Timeline

# An open step is looked at on each of its days, which must add next to nothing to the false alarms.
_OPEN_STEP_MARGIN = 3.0
_MOST_AT_ONCE = 6
_MOST_ACTIVE = 25
_NOT_NOTABLE = 1.0
_EXPLAINED = 3.0
_CLEARLY_LOWER = -3.0
_SAME_CLAIMS = 2.0
_RISEN_AGAIN = 4.0
_PROVEN = 2.0
_LONGEST_WEEKS = 39


@dataclass(frozen=True)
class Episode:
    name: str
    cause: Cause
    bar: float
    opened: int
    since: int  # The cause's start, or that of a rise above its accepted level.
    scopes: frozenset[Scope]  # All that it has gone by.
    shadows: tuple[Cause, ...] = ()  # The same excess claims, as other families see them.
    level: float = 1.0  # The ratio that was accepted as normal.
    accepted: bool = False
    calm: bool = False  # At the last step's end it seemed to be over.

    @property
    def causes(self) -> tuple[Cause, ...]:
        return (self.cause, *self.shadows)

    @property
    def may_move(self) -> bool:
        return self.level == 1 and not self.cause.against_plan

    def moved_to(self, cause: Cause, bar: float) -> "Episode":
        return replace(
            self, cause=cause, bar=bar, since=cause.start, scopes=self.scopes | {cause.scope}, shadows=()
        )


def _causes(episodes: Sequence[Episode]) -> list[Cause]:
    return list(dict.fromkeys(cause for episode in episodes for cause in episode.causes))


def _excess(trend: Trend) -> float:
    return float(trend.observed.sum()) * (1 - 1 / max(trend.ratio(), 1e-9))


def _has_fallen(trend: Trend, steps: int, window: int, level: float) -> bool:
    """Whether the latest of an episode's steps are back at a level, and clearly under those before them."""
    rise = max(trend.earlier_ratio(steps, window) / level, 1.0)
    high = level * min(rise, max(2.0, math.sqrt(rise) * 1.5))
    return (
        trend.ratio(window) < math.sqrt(level * high)
        and trend.z(window, level) < _NOT_NOTABLE
        and trend.chance_z(window, high) < _CLEARLY_LOWER
    )


class Tracker:
    def __init__(self, measure: Measure, timeline: Timeline, name_of: Callable[[Cause], str]) -> None:
        self._measure, self._weeks, self._name_of = measure, timeline.weeks, name_of
        self.episodes: list[Episode] = []

    def trends(self, episodes: Sequence[Episode], now: Now) -> list[Trend]:
        causes = _causes(episodes)
        trends = dict(zip(causes, self._measure.explain(causes, now), strict=True))
        return [trends[episode.cause] for episode in episodes]

    def peek(self, now: Now) -> list[Episode]:
        """The episodes within an open step. It may start one early, but ends and keeps nothing."""
        return self._with_new(self.episodes, now, _OPEN_STEP_MARGIN)

    def close(self, now: Now, has_news: bool, may_end: bool, in_full: bool) -> None:
        if has_news:
            for index, episode in enumerate(self.episodes):
                if in_full or now.step - episode.opened <= self._weeks(13):
                    self.episodes[index] = self._refined(episode, now)
            known = _causes(self.episodes)
            self.episodes = self._with_new(self.episodes, now, 0.0)
            for episode in self.episodes:
                if episode.cause not in known:
                    self._measure.opened(episode.cause, now)
        if self.episodes:
            trends = self.trends(self.episodes, now)
            reviewed = [
                self._reviewed(e, t, now, may_end) for e, t in zip(self.episodes, trends, strict=True)
            ]
            self.keep([episode for episode in reviewed if episode], now)
            for kept, trend in zip(reviewed, trends, strict=True):
                if kept and may_end and self._is_unproven(kept, trend, now):
                    self.accept(kept, now)

    def keep(self, episodes: list[Episode], now: Now) -> None:
        changed = _causes(episodes) != _causes(self.episodes)
        self.episodes = episodes
        if changed:
            self.trends(episodes, now)

    def accept(self, episode: Episode, now: Now) -> None:
        """The episode goes on in silence, and speaks again only if it climbs above its present level."""
        index = self.episodes.index(episode)
        trend = self.trends(self.episodes, now)[index]
        steps = now.step + 1 - episode.since
        ratio = max(trend.ratio(steps), trend.ratio(min(steps, self._weeks(6))), 1.01)
        level = ratio ** (1 + 1 / max(trend.z(steps), 2))  # One standard error higher.
        self.episodes[index] = replace(episode, level=level, accepted=True, since=now.step + 1, calm=False)

    def _with_new(self, episodes: Sequence[Episode], now: Now, margin: float) -> list[Episode]:
        episodes = list(episodes)
        for _ in range(_MOST_AT_ONCE):
            causes = _causes(episodes)
            self._measure.explain(causes, now)
            taken = {(cause.scope, cause.against_plan) for cause in causes}
            signals = self._measure.signals(causes, now)
            signals = [s for s in signals if (s.cause.scope, s.cause.against_plan) not in taken]
            alarms = [signal for signal in signals if signal.margin > margin]
            if not alarms or len(causes) >= _MOST_ACTIVE:
                break
            alarm = max(alarms, key=lambda s: (s.cause.scope != WHOLE, not s.cause.against_plan, s.merit))
            self._place(episodes, self._best_explanation(alarm, signals, causes, now), now)
        return episodes

    def _best_explanation(
        self, alarm: Signal, signals: Sequence[Signal], causes: Sequence[Cause], now: Now
    ) -> Signal:
        rivals = [
            s for s in signals if s.cause.scope not in (WHOLE, alarm.cause.scope) and s.margin > -NEAR_MISS
        ]
        for rival in sorted(rivals, key=lambda signal: -signal.merit):
            better = alarm.cause.scope == WHOLE or rival.merit > alarm.merit
            if better and self._explains(rival.cause, alarm.cause, causes, now):
                alarm = rival
                break
        return replace(alarm, cause=self._dated(alarm.cause, causes, now))

    def _dated(self, cause: Cause, others: Sequence[Cause], now: Now) -> Cause:
        """Windows come in a few lengths; the likeliest start lies somewhere within the one that fired."""
        trend = self._measure.explain([*others, cause], now)[-1]
        gains = trend.gains()
        begun = int(np.argmax(trend.expected + trend.observed > 0))
        # Of starts that fit about equally well, the earliest keeps most of the fault out of the baseline.
        likely = 0 if cause.against_plan else int(np.argmax(gains >= gains.max() - 1))
        return replace(cause, start=cause.start + max(begun, likely))

    def _explains(self, new: Cause, old: Cause, others: Sequence[Cause], now: Now) -> bool:
        if new.against_plan and not old.against_plan:
            return False
        before = self._measure.explain([*others, old], now)[-1]
        after = self._measure.explain([*others, new, old], now)[-1]
        return _excess(after) <= _excess(before) / 2 and after.z() < _EXPLAINED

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
        episodes.append(Episode(name, cause, signal.bar, now.step, cause.start, frozenset([cause.scope])))

    def _merged(self, episode: Episode, signal: Signal, others: Sequence[Cause], now: Now) -> Episode | None:
        old, new = episode.cause, signal.cause
        if episode.may_move and not new.against_plan:
            if run := self._measure.joined(old.scope, new.scope, now):
                return episode.moved_to(replace(old, scope=run, start=min(old.start, new.start)), episode.bar)
            if old.scope == WHOLE and self._explains(new, old, others, now):
                return episode.moved_to(new, signal.bar)
            # A narrow scope that was only the best guess gives way when the whole product is up without it.
            guessed = new.scope == WHOLE and now.step - episode.opened <= self._weeks(8)
            if guessed and self._measure.explain([*others, old], now)[-1].z() < episode.bar - 0.5:
                return episode.moved_to(new, signal.bar)
        apart = WHOLE in (old.scope, new.scope) or old.scope.family == new.scope.family
        if not apart and self._measure.beside(new, old.scope, now).z() < _SAME_CLAIMS:
            return replace(episode, shadows=(*episode.shadows, new))
        return None

    def _refined(self, episode: Episode, now: Now) -> Episode:
        old = episode.cause
        if old.scope == WHOLE or not episode.may_move:
            return episode
        others = _causes([other for other in self.episodes if other is not episode])
        gain = float(self._measure.explain([*others, old], now)[-1].gains().max())
        merit = Signal(old, 0.0, episode.bar, gain).merit
        self._measure.explain(others, now)
        rivals = [
            signal
            for signal in self._measure.signals(others, now)
            if signal.cause.scope not in (WHOLE, old.scope) and signal.margin > 0 and signal.merit > merit + 1
        ]
        for rival in sorted(rivals, key=lambda signal: -signal.merit):
            new = self._dated(rival.cause, others, now)
            if self._explains(new, old, others, now):
                return episode.moved_to(new, rival.bar)
        own = [s for s in episode.shadows if self._measure.beside(s, old.scope, now).z() < _RISEN_AGAIN]
        return replace(episode, shadows=tuple(own))

    def _reviewed(self, episode: Episode, trend: Trend, now: Now, may_end: bool) -> Episode | None:
        """The episode as it goes into the next step, if it does."""
        steps = now.step + 1 - episode.since
        if episode.accepted and not episode.cause.against_plan:
            for window in sorted({min(self._weeks(weeks), steps) for weeks in (2, 4, 9, 26)} - {0}):
                if trend.z(window, episode.level) > max(episode.bar, _EXPLAINED):
                    since = now.step + 1 - window
                    return replace(episode, accepted=False, since=since, opened=now.step, calm=False)
        if not may_end:
            return replace(episode, calm=False)
        if episode.accepted:
            over = self._is_over(trend, len(trend.observed), 1.0)
        else:
            over = self._is_over(trend, steps, episode.level)
        if not (over and episode.calm):
            return replace(episode, calm=over)
        if episode.level > 1 and not episode.accepted:
            return replace(episode, accepted=True, since=now.step + 1, calm=False)
        for cause in episode.causes:
            self._measure.settle(cause, now)
        return None

    def _is_unproven(self, episode: Episode, trend: Trend, now: Now) -> bool:
        """After three quarters the rise is within the error of its baseline, which can no longer improve."""
        steps, longest = now.step + 1 - episode.since, self._weeks(_LONGEST_WEEKS)
        if episode.accepted or not episode.may_move or steps < longest:
            return False
        return max(trend.z(steps), trend.z(longest)) < _PROVEN

    def _is_over(self, trend: Trend, steps: int, level: float) -> bool:
        """Back at its usual level and clearly under the episode's; or nothing of note for a long time."""
        shortest, longest = max(self._weeks(5), 2), self._weeks(_LONGEST_WEEKS)
        if steps <= shortest:
            return False
        if trend.is_idle(shortest) or (steps >= longest and trend.z(longest, level) < _NOT_NOTABLE - 0.5):
            return True
        windows = {min(window, steps - 1) for window in (shortest, *map(self._weeks, (9, 13, 19, 26)))}
        return trend.z(shortest, level) < _NOT_NOTABLE and any(
            _has_fallen(trend, steps, window, level) for window in windows
        )

"""An episode: one cause from its first signal to its end, and the tests of its state at each step."""

import math
from dataclasses import dataclass, replace

from warrantywatch.analytics.detection.scopes import Cause, ClaimScope
from warrantywatch.analytics.detection.series import CauseSeries
from warrantywatch.analytics.detection.timeline import Now, Timeline
from warrantywatch.analytics.detection.tuning import TUNING


@dataclass(frozen=True)
class Episode:
    name: str
    cause: Cause
    threshold: float
    opened: int
    since: int  # The cause's start, or that of a rise above its accepted level.
    scopes: frozenset[ClaimScope]  # All that it has gone by.
    shadows: tuple[Cause, ...] = ()  # The same excess claims, as other families see them.
    level: float = 1.0  # The ratio that was accepted as normal.
    accepted: bool = False
    calm: bool = False  # At the last step's end it seemed to be over.
    worsened: int | None = None  # The step from which it has been much worse than before.

    @property
    def causes(self) -> tuple[Cause, ...]:
        return (self.cause, *self.shadows)

    @property
    def may_move(self) -> bool:
        return self.level == 1 and not self.cause.against_plan

    def moved_to(self, cause: Cause, threshold: float) -> "Episode":
        scopes = self.scopes | {cause.scope}
        return replace(self, cause=cause, threshold=threshold, since=cause.start, scopes=scopes, shadows=())


def further_rise(episode: Episode, series: CauseSeries, now: Now, timeline: Timeline) -> int | None:
    """The step from which an episode is clearly above its accepted level, or far above its earlier one."""
    steps = now.step + 1 - max(episode.since, episode.worsened or 0)
    threshold = max(episode.threshold, TUNING.explained_z)
    for window in sorted({min(timeline.weeks(weeks), steps) for weeks in TUNING.rising_weeks} - {0}):
        if episode.accepted:
            risen = series.z(window, episode.level) > threshold
        elif steps - window < timeline.weeks(TUNING.calm_weeks[0]):
            break
        else:
            # The earlier level is itself an estimate, so the rise must be clear from well above it.
            earlier = max(series.earlier_ratio(steps, window), episode.level)
            risen = series.ratio(window) > TUNING.worse_ratio * earlier
            risen = risen and series.chance_z(window, math.sqrt(TUNING.worse_ratio) * earlier) > threshold
        if risen:
            return now.step + 1 - window
    return None


def is_over(series: CauseSeries, steps: int, level: float, timeline: Timeline) -> bool:
    """Back at its usual level and clearly under the episode's; or nothing of note for a long time."""
    shortest, longest = max(timeline.weeks(TUNING.calm_weeks[0]), 2), timeline.weeks(TUNING.proving_weeks)
    if steps <= shortest:
        return False
    if series.is_idle(shortest) or (steps >= longest and series.z(longest, level) < TUNING.calm_z / 2):
        return True
    windows = {min(max(timeline.weeks(weeks), shortest), steps - 1) for weeks in TUNING.calm_weeks}
    return series.z(shortest, level) < TUNING.calm_z and any(
        _has_fallen(series, steps, window, level) for window in windows
    )


def _has_fallen(series: CauseSeries, steps: int, window: int, level: float) -> bool:
    """Whether the latest of an episode's steps are back at a level, and clearly under those before them."""
    rise = max(series.earlier_ratio(steps, window) / level, 1.0)
    # The fall from a great rise must be most of the way down.
    high = level * min(rise, max(2.0, math.sqrt(rise) * 1.5))
    return (
        series.ratio(window) < math.sqrt(level * high)
        and series.z(window, level) < TUNING.calm_z
        and series.chance_z(window, high) < -TUNING.fallen_back_z
    )


def is_unproven(episode: Episode, series: CauseSeries, now: Now, timeline: Timeline) -> bool:
    """After three quarters the rise is still within the error of its baseline, which cannot improve."""
    steps, longest = now.step + 1 - episode.since, timeline.weeks(TUNING.proving_weeks)
    if episode.accepted or not episode.may_move or steps < longest:
        return False
    if now.step - max(episode.opened, episode.worsened or 0) < timeline.weeks(TUNING.refining_weeks):
        return False
    # The baseline stands still under an episode, while a healthy product's level creeps on.
    scores = (
        series.proving_z(window, math.exp(TUNING.healthy_drift * (steps - window / 2) / timeline.per_year))
        for window in (steps, longest)
    )
    return max(scores) < episode.threshold - TUNING.proving_margin

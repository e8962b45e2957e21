"""The record's nowcast, step by step: the share of each step's claims that is reported by a later step."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from warrantywatch.analytics.arrays import UNKNOWN, Bools, Floats, Ints, constant
from warrantywatch.analytics.detection.timeline import Now, Reports, Timeline
from warrantywatch.analytics.detection.tuning import TUNING
from warrantywatch.analytics.record.nowcast import Nowcast, Nowcaster

_LONGEST_STEP_DAYS = 31
_COMPLETE_WEEKS = 8  # A nowcast is checked once so many weeks' further reports are in.


class Arrivals:
    """Shares are by lag, the present step first, for one year of lags."""

    def __init__(self, timeline: Timeline, reports: Reports) -> None:
        self._timeline, self._reports, self._lags = timeline, reports, timeline.weeks(52)
        self._nowcast = Nowcast(int(timeline.edges[0]))
        self._profile: Floats = np.ones(_LONGEST_STEP_DAYS)  # The claims on each day of a step.
        self._step = UNKNOWN
        self.shares = self._before = np.ones(self._lags)
        self._on_time = np.ones(self._lags, dtype=bool)
        self._foreseen = np.ones((len(timeline), self._lags))  # `shares` at each step.
        self.arriving = np.zeros((len(timeline), self._lags))  # What each step should add to them.
        self.mean_delay = 0.0  # In steps.
        self.claims = 0.0  # That the nowcast rests on.
        self.variance = TUNING.nowcast_error_weeks**2  # Of the unreported claims, in steps' worth of claims.

    @cached_property
    def _nowcaster(self) -> Nowcaster:
        """The replay meets each claim on its day of report, whenever it reached us."""
        claims = self._reports.source
        return Nowcaster(replace(claims, arrived=constant(UNKNOWN, len(claims))))

    @cached_property
    def _place(self) -> Ints:
        """Each claim's day within its step, from 1; 0 before the timeline."""
        claimed = self._reports.in_order(self._reports.source.claimed)
        return np.maximum(claimed - self._timeline.edges[self._reports.counted_step] + 1, 0)

    def look(self, now: Now) -> None:
        """Moves to the end of the present step."""
        if now.step == self._step:
            return
        self._step = now.step
        self.shares = self._by_lag(self._nowcast.at(int(self._timeline.edges[now.step + 1]) - 1))
        self._foreseen[now.step] = self.shares
        self.arriving[now.step] = np.maximum(self.shares - np.append(0, self._before[:-1]), 0)
        self._before = self.shares

    def learn(self, step: int, known: int, claims: Floats, reports: Floats) -> None:
        """At a step's end, from the visits so far by step of claim and of report."""
        day = int(self._timeline.edges[step + 1]) - 1
        fitted = self._nowcaster.on(day)
        place, visits = self._place[:known], self._reports.visits[:known]
        self._profile = np.bincount(place, visits, _LONGEST_STEP_DAYS + 1)[1:].astype(float) + 1
        self._nowcast = fitted.at(day)
        # Reports that are held up can come in on any day, so a slowdown counts only once it lasts.
        slower = (
            fitted.changed_on > day - 7 * TUNING.slowdown_weeks
            and fitted.flow.mean > fitted.earlier_flow.mean
        )
        if slower:
            self._nowcast = replace(self._nowcast, flow=fitted.earlier_flow, changed_on=UNKNOWN)
        self.shares = self._before = self._by_lag(self._nowcast)
        in_doubt = slower or len(fitted.held)
        self._on_time = (
            self._by_lag(fitted) >= TUNING.on_time_share * self.shares if in_doubt else self.shares >= 0
        )
        self.mean_delay = self._nowcast.delay.mean * self._timeline.per_year / 365.25
        self.claims = float(claims[-self._lags :].sum())
        self.variance = self._past_error(claims, reports)

    def of_last(self, steps: int) -> Floats:
        """The reported share of each of the latest steps, oldest first."""
        if steps <= self._lags:
            return self.shares[:steps][::-1]
        return np.concatenate([np.ones(steps - self._lags), self.shares[::-1]])

    def on_time(self, steps: int) -> Bools:
        """As of the last refit: which of the latest steps, oldest first, have no reports held up."""
        return np.append(np.ones(max(steps - self._lags, 0), dtype=bool), self._on_time[:steps][::-1])

    def _by_lag(self, nowcast: Nowcast) -> Floats:
        shares = np.ones(self._lags)
        lags = min(self._lags, self._step + 1, self._timeline.weeks(nowcast.reach / 7) + 2)
        edges = self._timeline.edges[self._step + 1 - lags : self._step + 2]
        days = np.arange(edges[0], edges[-1])
        step = edges.searchsorted(days, side="right") - 1
        weight = self._profile[days - edges[step]]
        shares[:lags] = (np.bincount(step, weight * nowcast.share(days)) / np.bincount(step, weight))[::-1]
        return shares

    def _past_error(self, claims: Floats, reports: Floats) -> float:
        """From the past year's steps by which more was reported than foreseen, as only that can alarm."""
        last = len(claims) - self._timeline.weeks(_COMPLETE_WEEKS)
        steps = np.arange(max(last - self._lags, self._timeline.weeks(TUNING.young_weeks)), last)
        earlier = steps[:, None] - np.arange(self._lags)
        known = np.where(earlier >= 0, claims[earlier.clip(0)], 0)
        share = np.minimum(
            self._foreseen[steps] / np.maximum(self.of_last(len(claims))[earlier.clip(0)], 1e-3), 1
        )
        miss = (known * (1 - share)).sum(axis=1) - np.cumsum(claims - reports)[steps]
        excess = 2 * np.maximum(miss, 0) ** 2 - (known * share * (1 - share)).sum(axis=1)
        size = known[:, : self._timeline.weeks(13)].mean(axis=1) ** 2
        usual = (TUNING.nowcast_error_weeks * self._timeline.per_year / 52) ** 2
        prior = _COMPLETE_WEEKS * (size.mean() if len(size) else 0) + TUNING.prior_claims**2
        return float((max(excess.sum(), 0) + prior * usual) / (size.sum() + prior))

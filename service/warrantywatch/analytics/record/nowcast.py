"""The nowcast: which share of each day's claims has been reported by a later day.

Reports come by channels. Most flow in after a delay, on working days; others wait for a monthly or
quarterly submission day. The delay is estimated from reverse hazards, which allow for right truncation
(Lagakos, Barraj and De Gruttola 1988), and may have changed at one point (after Höhle and an der Heiden
2014).
"""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Self

import numpy as np

from warrantywatch.analytics.arrays import NEVER, UNKNOWN, Bools, Floats, Ints
from warrantywatch.analytics.facts import Claims
from warrantywatch.analytics.record.delay import NO_DELAY, USUAL_DELAY, Delay, from_reverse_hazards
from warrantywatch.analytics.record.nowcast_calendar import (
    Triangle,
    bulk_days,
    cycle_days,
    peak_days,
    submission_days,
    weekday_lags,
)
from warrantywatch.analytics.record.nowcast_tuning import TUNING
from warrantywatch.domain.periods import PERIOD_DAYS


@dataclass(frozen=True, eq=False)
class Submission:
    """The reports that wait for one day of each month or quarter."""

    days: Ints
    share: float
    slowness: float  # The time that they take to be ready for it ÷ the delay of the others.
    overdue: float = 0.0  # The share of the latest one that has not come, as when it fell in a closure.

    def latest(self, day: int) -> int:
        return int(self.days[np.searchsorted(self.days, day, side="right") - 1])

    @property
    def cycle(self) -> int:
        return round(cycle_days(self.days))


@dataclass(frozen=True, eq=False)
class Nowcast:
    day: int
    flow: Delay = NO_DELAY  # Of the reports that wait for no submission day.
    earlier_flow: Delay = NO_DELAY  # The same for claims before `changed_on`.
    changed_on: int = UNKNOWN
    submissions: tuple[Submission, ...] = ()
    lags: Floats = field(default_factory=lambda: np.zeros(7))  # See `weekday_lags`.
    bulk_days: Ints = field(default_factory=lambda: np.zeros(0, dtype=np.int64))
    bulk_claims: float = 0.0
    by_arrival: bool = False  # Arrival days stand in for report dates.
    ahead: int = 0  # The claims at hand arrived up to so many days after `day`.
    untried: bool = False  # Reports since a migration are too few to show the sender's habits.
    held: Floats = field(default_factory=lambda: np.zeros(0))  # Further missing, by days before `day`.

    @property
    def dated(self) -> bool:
        """Something tells how late claims are reported."""
        return len(self.flow.cdf) > 1 or bool(self.submissions)

    @property
    def reach(self) -> int:
        """Claims at least so many days before `day` are all reported."""
        longest = max(len(self.flow.cdf), len(self.earlier_flow.cdf)) - 1 + int(np.ceil(self.lags.max()))
        waits = [int((longest + 1) * one.slowness) + one.cycle + 4 for one in self.submissions]
        return max(longest, len(self.held), *waits)

    def at(self, day: int) -> Self:
        """The same habits, at the end of another day."""
        return replace(self, day=day, held=np.zeros(0))

    def share(self, days: Ints) -> Floats:
        """The share of each day's claims that is reported by the end of `day`."""
        now = self.day + self.ahead
        flowing = 1 - sum(one.share for one in self.submissions)
        share = flowing * self._ready(days, np.maximum(now - days - self.lags[now % 7], 0))
        for one in self.submissions:
            last = one.latest(now)
            share += one.share * self._ready(days, (last - days + 0.5) / one.slowness - 0.5) * (days <= last)
        held = np.append(self.held, 0.0)[np.clip(self.day - days, 0, len(self.held))]
        return np.asarray(share.clip(max=1) * (1 - held) * (days <= self.day))

    def _ready(self, days: Ints, waited: Floats) -> Floats:
        def after(delay: Delay) -> Floats:
            return np.asarray(np.interp(waited, np.arange(len(delay.cdf)), delay.cdf))

        if self.changed_on == UNKNOWN:
            return after(self.flow)
        return np.where(days < self.changed_on, after(self.earlier_flow), after(self.flow))

    @cached_property
    def delay(self) -> Delay:
        """The delay of a claim made now, averaged over the calendar."""
        if not self.submissions:
            return self.flow
        days = np.arange(self.reach + 1)
        cdf = (1 - sum(one.share for one in self.submissions)) * self.flow.share(days)
        for one in self.submissions:
            ready = np.interp((days + 0.5) / one.slowness - 0.5, np.arange(len(self.flow.cdf)), self.flow.cdf)
            cdf += one.share * np.convolve(ready, np.full(one.cycle, 1 / one.cycle))[: len(days)]
        return Delay(np.append(cdf[:-1].clip(max=1), 1.0), self.flow.error)


class Nowcaster:
    """Gives the nowcast of any day, from the claims that were reported by then."""

    def __init__(self, claims: Claims) -> None:
        rows = np.flatnonzero(claims.count > 0)
        claimed, count = claims.claimed[rows], claims.count[rows].astype(float)
        reported = np.maximum(claims.reported[rows], claimed)
        self._cells = _triangle(claimed, reported, count)
        timed = (claims.arrived[rows] != UNKNOWN) & (reported == claimed)
        arrived = np.maximum(claims.arrived[rows], claimed)
        self._arrivals = _triangle(claimed[timed], arrived[timed], count[timed])

    def on(self, day: int) -> Nowcast:
        cells = self._cells.take(np.arange(np.searchsorted(self._cells.reported, day, side="right")))
        last = int(cells.reported[-1]) if len(cells) else day
        seen = last if day - last > TUNING.ceased_days else day
        recent = cells.reported > seen - TUNING.calendar_days
        if cells.count @ (recent & (cells.wait == 0)) >= TUNING.undated_share * (cells.count @ recent):
            arrivals = self._arrivals.take(self._arrivals.claimed <= day)
            days = np.unique(arrivals.reported)
            if len(days) >= TUNING.arrival_least_days and np.ptp(days) >= TUNING.arrival_least_span_days:
                now = max(day, int(days[-1]))
                # The first day is the load of the history, however small that was.
                return replace(_fit(arrivals, now, days[:1]), day=day, ahead=now - day, by_arrival=True)
        found = _fit(cells, seen, np.zeros(0, dtype=np.int64))
        return found if seen == day else found.at(day)


def reporting_delay(claims: Claims, as_of: int) -> Delay:
    """The delay from `claimed_on` to `reported_on`, as it could be known at the end of a day."""
    return Nowcaster(claims).on(as_of).delay


def _triangle(claimed: Ints, reported: Ints, count: Floats) -> Triangle:
    keys, cell = np.unique(reported * NEVER + claimed, return_inverse=True)
    return Triangle(keys % NEVER, keys // NEVER, np.bincount(cell, count, len(keys)).astype(float))


def _fit(cells: Triangle, day: int, loads: Ints) -> Nowcast:
    if not cells.wait.any():
        return Nowcast(day)
    schedules = submission_days(cells, day)
    channel = np.full(len(cells), UNKNOWN)
    for index, days in reversed(list(enumerate(schedules))):
        channel[np.isin(cells.reported, days, kind="table")] = index
    months = np.rint([*(cycle_days(days) / PERIOD_DAYS["month"] for days in schedules), 0])
    bulk = np.union1d(bulk_days(cells, months[channel]), loads)
    in_bulk = np.isin(cells.reported, bulk)
    since = day - int(cells.reported[~in_bulk].min(initial=day))
    untried = bool(in_bulk.any()) and since < TUNING.untried_days
    found = Nowcast(day, bulk_days=bulk, bulk_claims=float(cells.count @ in_bulk), untried=untried)

    usable = cells.wait <= TUNING.longest_days
    flows = usable & ((channel == UNKNOWN) | in_bulk)
    flowing = cells.take(flows)
    regular = ~in_bulk[flows] & ~np.isin(flowing.reported, peak_days(flowing))
    lags = weekday_lags(flowing.take(regular), day)
    found = replace(found, flow=_delay(flowing, regular, day), lags=lags)
    if schedules:
        rows = usable & ~in_bulk
        found = found if found.dated else replace(found, flow=USUAL_DELAY)
        found = replace(found, submissions=_submissions(found, cells.take(rows), channel[rows], schedules))
    changed = _with_change(found, flowing, regular)
    real = changed is not found and _is_credible(changed, found, cells) and _began_then(changed, flowing)
    return changed if real else found


def _delay(cells: Triangle, regular: Bools, day: int, earlier: Delay | None = None) -> Delay:
    """A claim of a bulk day counts as reported from then on, but the time that it took teaches nothing."""
    wait, age, count = cells.wait, day - cells.claimed, cells.count
    teaches = regular & (cells.reported > day - TUNING.memory_days)
    longest = int(wait[teaches].max(initial=0))
    if not longest:
        return NO_DELAY
    size = min(max(TUNING.tail_reach * longest, len(earlier.cdf) if earlier else 0), TUNING.longest_days)

    def up_to(days: Ints, weights: Floats) -> Floats:
        return np.bincount(np.minimum(days, size + 1), weights, size + 2).astype(float).cumsum()[1:-1]

    ended = np.bincount(wait[teaches], count[teaches], size + 1)[1:].astype(float)
    entry = np.maximum(wait + ~regular, age - TUNING.memory_days + 1)
    at_risk = np.maximum(up_to(entry, count) - up_to(age + 1, count), ended)
    records = float(count @ teaches)
    unseen = np.maximum(up_to(age + 1, count * teaches) / records, count @ ~regular / count.sum())
    tail = 0.0 if earlier is None else earlier.reverse_hazards(size) * (np.arange(size) >= age.max())
    return from_reverse_hazards(ended, at_risk, unseen, records, tail)


def _with_change(found: Nowcast, cells: Triangle, regular: Bools) -> Nowcast:
    """Splits the claims where a log-rank test in reverse time says that the delay changed."""
    day, own = found.day, cells.take(regular & (cells.claimed > found.day - TUNING.memory_days))
    if not found.dated or not len(own):
        return found
    age, wait = day - own.claimed, own.wait
    hazard = found.flow.reverse_hazards(int(age.max()))
    expected, variance = (np.append(0, np.cumsum(values)) for values in (hazard, hazard * (1 - hazard)))
    entry = np.maximum(wait - 1, 0)
    scores, variances, claims = (
        np.bincount(age // 7, own.count * values).astype(float)
        for values in ((wait > 0) - expected[age] + expected[entry], variance[age] - variance[entry], 1.0)
    )
    weeks = np.array([count for count in TUNING.change_weeks if count < len(claims)], dtype=np.int64)
    since = np.cumsum(claims)[weeks - 1]
    weeks = weeks[np.minimum(since, claims.sum() - since) >= TUNING.change_least_claims]
    if not len(weeks):
        return found
    z = np.array([_change_z(scores, variances, count) for count in weeks.tolist()])
    if z.max() < TUNING.change_z:
        return found
    changed_on = day + 1 - 7 * int(weeks[z.argmax()])
    after = cells.claimed >= changed_on
    earlier = _delay(cells.take(~after), regular[~after], day)
    flow = _delay(cells.take(after), regular[after], day, earlier)
    return replace(found, flow=flow, earlier_flow=earlier, changed_on=changed_on)


def _change_z(scores: Floats, variances: Floats, weeks: int) -> float:
    """For a change so many weeks ago, from each week's score and its variance, the newest first."""
    usual = scores[weeks:].sum() / (variances[weeks:].sum() + 1e-9)
    residuals = scores - usual * variances
    # A closure makes several weeks' claims late together, so earlier scatter is measured on months too.
    months = np.arange(weeks, len(scores), 4)
    squares = max(np.sum(residuals[weeks:] ** 2), np.sum(np.add.reduceat(residuals, months) ** 2))
    scatter = max(1.0, float(squares / (variances[weeks:].sum() + 1e-9)))

    def z(part: slice) -> float:
        own = variances[part].sum()
        return float(
            residuals[part].sum() / np.sqrt(scatter * own * (1 + own / (variances[weeks:].sum() + 1e-9)) + 1)
        )

    # A change lasts: the newer half of the weeks since must show it too.
    whole, newer = z(slice(weeks)), z(slice((weeks + 1) // 2))
    return abs(whole) if newer * np.sign(whole) >= min(abs(whole) / 4, TUNING.change_z / 2) else 0.0


def _is_credible(changed: Nowcast, steady: Nowcast, cells: Triangle) -> bool:
    """A longer delay leaves the newest claims short. One that needs them to have leapt instead is none."""
    first, reference = changed.changed_on, TUNING.change_reference_days
    before = cells.count @ ((cells.claimed < first) & (cells.claimed >= first - reference))
    since = cells.count @ (cells.claimed >= first)

    def leap(nowcast: Nowcast) -> float:
        share = nowcast.share(np.arange(first - reference, nowcast.day + 1))
        rates = np.array([before + 1, since + 1]) / (np.add.reduceat(share, [0, reference]) + 1e-9)
        return float(abs(np.log(rates[1] / rates[0])))

    return leap(changed) <= leap(steady) + TUNING.change_largest_leap


def _began_then(changed: Nowcast, cells: Triangle) -> bool:
    """A changed delay changes the flow of quick reports from its first weeks on.

    A closure that puts off a month's end makes the claims of earlier weeks look late, and leaves those alone.
    """
    first, quick = changed.changed_on, int(changed.earlier_flow.quantile(0.5)[0])
    days = np.arange(first - TUNING.change_reference_days // 2, (first + changed.day) // 2 + 1)
    waited, since = np.minimum(changed.day - days, quick), days >= first
    rows = (cells.wait <= quick) & (cells.claimed >= days[0]) & (cells.claimed <= days[-1])
    seen = np.bincount(cells.claimed[rows] >= first, cells.count[rows], 2)
    steady = changed.earlier_flow.share(waited)
    same, other = (
        np.bincount(since, shares, 2) + 1e-9
        for shares in (steady, np.where(since, changed.flow.share(waited), steady))
    )
    if abs(np.log(other[1] / same[1])) < np.log(TUNING.change_least_factor):
        return True
    return bool(seen @ np.log(other / other.sum()) >= seen @ np.log(same / same.sum()))


def _overdue(cells: Triangle, days: Ints, today: int) -> float:
    """Of a submission that hardly took place: what the reports since then have not made up for."""
    days = days[days <= today][-TUNING.usual_submissions - 1 :]
    start = int(np.searchsorted(cells.reported, days[0]))
    daily = np.bincount(cells.reported[start:] - days[0], cells.count[start:], today + 1 - days[0])
    places = days - days[0]
    usual, last = float(np.median(daily[places[:-1]])), int(places[-1])
    if usual < TUNING.change_least_claims or daily[last] > TUNING.missed_share * usual:
        return 0.0
    between = np.delete(daily[:last], places[:-1]).mean()
    return float(np.clip(1 - (daily[last:].sum() - between * (len(daily) - last - 1)) / usual, 0, 1))


def _submissions(
    found: Nowcast, cells: Triangle, channel: Ints, schedules: list[Ints]
) -> tuple[Submission, ...]:
    """Shares are counted over a whole year. Waiting for the day itself takes half a cycle on average."""
    rarest, cycles = min(schedules, key=len), np.array([1, *map(cycle_days, schedules)])
    last = rarest[np.searchsorted(rarest, found.day, side="right") - 1]
    count = cells.count * ((cells.reported <= last) & (cells.reported > last - TUNING.calendar_days))
    claims = np.bincount(channel + 1, count, len(schedules) + 1)
    waits = np.bincount(channel + 1, count * cells.wait, len(schedules) + 1)
    flow_wait = (waits[0] + found.flow.mean) / (claims[0] + 1)
    ready = np.clip(waits / np.maximum(claims, 1) - (cycles - 1) / 2, 0.01, TUNING.calendar_days)
    return tuple(
        Submission(
            days,
            float(claims[index] / max(claims.sum(), 1)),
            float(ready[index] / max(flow_wait, 1)),
            _overdue(cells, days, found.day),
        )
        for index, days in enumerate(schedules, 1)
    )

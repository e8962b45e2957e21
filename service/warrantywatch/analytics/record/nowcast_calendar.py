"""The calendar of reports: working days, monthly or quarterly submission days, and one-off bulk days."""

from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy.ndimage import median_filter

from warrantywatch.analytics.arrays import Bools, Columns, Floats, Ints
from warrantywatch.analytics.record.nowcast_tuning import TUNING
from warrantywatch.domain.periods import LATEST, first_day, period_of, to_day

_MONTHS = np.arange(-1, int(period_of(to_day(LATEST), "month")) + 24)


@dataclass(frozen=True, eq=False)
class Triangle(Columns):
    """The cells of the reporting triangle that hold claims, in order of report."""

    claimed: Ints
    reported: Ints
    count: Floats

    @property
    def wait(self) -> Ints:
        return self.reported - self.claimed


@cache
def _monthly_rules() -> Ints:
    """Rule × month: a day counted from the month's start or end, left as it is or moved off the weekend."""
    starts = first_day(_MONTHS, "month")
    days = starts + np.array([-1, -2, -3, -4, *range(28)])[:, None]
    weekday = days - first_day(period_of(days, "week"), "week")
    back, forward = np.maximum(weekday - 4, 0), np.where(weekday > 4, 7 - weekday, 0)
    return np.vstack([days, days - back, days + forward])


def submission_days(cells: Triangle, day: int) -> list[Ints]:
    """For each day of the month on which waiting reports are sent together: all those days."""
    first = max(day - TUNING.calendar_days, int(cells.reported.min(initial=day)) - 1)
    recent = cells.take((cells.reported > first) & (cells.wait > 0))
    daily = np.bincount(recent.reported - first, recent.count, day - first + 2)
    month = int(period_of(day, "month")) - int(_MONTHS[0])
    rules = _monthly_rules()
    since = max(month - 13, 0)
    places = (rules[:, since : month + 2] - first).clip(0, len(daily) - 1)
    open_days = np.arange(len(daily)) % (len(daily) - 1) > 0  # The first and last places are outside.
    found: list[Ints] = []
    while len(found) < TUNING.submission_most_rules:
        counts, months = daily[places], open_days[places].sum(axis=1)
        totals = counts.sum(axis=1)
        # A habit shows in more than one month, so each rule is judged without its busiest day.
        typical = (totals - counts.max(axis=1)) / np.maximum(months - 1, 1)
        best = int((totals * (typical > 0)).argmax())
        working_day = (daily.sum() - totals[best]) / max(open_days.sum() - months[best], 1) * 7 / 5
        others = max(months[best] - 1, 1)
        surplus = (typical[best] - working_day) * others / np.sqrt(working_day * others + 1)
        if typical[best] < TUNING.submission_ratio * working_day or surplus < TUNING.submission_z:
            break
        phase, every = _cycle(counts[best], open_days[places[best]], working_day)
        found.append(rules[best, (since + phase) % every :: every])
        taken = places[best, phase::every]
        daily[taken], open_days[taken] = 0, False
    return found


def _cycle(counts: Floats, seen: Bools, working_day: float) -> tuple[int, int]:
    """From one day's reports in each month: the first month that has a submission, and the months between."""
    phase = int(np.bincount(np.arange(len(counts)) % 3, counts).argmax())
    own = np.arange(len(counts)) % 3 == phase
    on, off = counts[own & seen] - working_day, counts[~own & seen] - working_day
    quarterly = len(on) > 1 and off.max(initial=0) < TUNING.quarterly_share * on.mean()
    return (phase, 3) if quarterly else (0, 1)


def cycle_days(days: Ints) -> float:
    """The mean time between submission days."""
    return float(days[-1] - days[0]) / (len(days) - 1)


def bulk_days(cells: Triangle, submitted: Bools | Floats) -> Ints:
    """Report days that hold far more late claims than any usual one, as after a migration or a backlog.

    `submitted` is the months for which each cell may have waited for a submission day.
    """
    if not len(cells):
        return np.zeros(0, dtype=np.int64)
    first, wait = int(cells.reported[0]), cells.wait
    place = cells.reported - first
    daily = np.bincount(place, cells.count)
    week = period_of(first + np.arange(len(daily)), "week") - period_of(first, "week")
    history = first + np.arange(len(daily)) - cells.claimed.min()
    bulk = np.zeros(len(daily), dtype=bool)
    for days in TUNING.bulk_late_days:
        # Reports that wait for a submission day are so much later as a matter of course.
        late = np.bincount(place, cells.count * (wait > days + 31 * submitted))
        # The busy week needs some weeks of reports; the median day serves from the first.
        median = np.sort(np.append(0, late[daily > 0]))[np.count_nonzero(daily) // 2]
        # While a product is new, late reports grow as fast as in a backlog.
        late *= ~bulk & (history > 2 * days + TUNING.bulk_history_days)
        weekly = np.bincount(week, late)
        busy = np.sort(np.append(np.zeros(TUNING.bulk_most_weeks), weekly))[-TUNING.bulk_most_weeks - 1]
        unusual = weekly >= TUNING.bulk_ratio * busy + TUNING.bulk_least_claims
        stands_out = late >= max(busy, TUNING.bulk_ratio * median, TUNING.bulk_least_claims / 2)
        bulk |= unusual[week] & stands_out & (late >= TUNING.bulk_late_share * daily)
    return first + np.flatnonzero(bulk)


def peak_days(cells: Triangle) -> Ints:
    """Report days far busier than the weeks around them, as when a closure has put off a month's end."""
    late = cells.take(cells.wait > 0)
    if not len(late):
        return np.zeros(0, dtype=np.int64)
    first = int(late.reported[0])
    daily = np.bincount(late.reported - first, late.count)
    weeks = np.pad(daily, (0, -len(daily) % 7)).reshape(-1, 7)
    usual = median_filter(weeks.max(axis=1), TUNING.peak_weeks, mode="mirror")[:, None]
    return first + np.flatnonzero(
        (weeks >= TUNING.peak_ratio * usual + TUNING.bulk_least_claims) & (usual > 0)
    )


def weekday_lags(cells: Triangle, day: int) -> Floats:
    """For each day number modulo 7: by how many days reporting is behind its average at the day's end."""
    rows = (cells.reported > day - TUNING.calendar_days) & (cells.wait > 0)
    counts = np.bincount(cells.reported[rows] % 7, cells.count[rows], 7)
    even = counts.mean()
    if not even or ((counts - even) ** 2).sum() / even < TUNING.weekday_chi_square:
        return np.zeros(7)
    lags = np.cumsum(1 - counts / even)
    return np.asarray(lags - lags.mean())

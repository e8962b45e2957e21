"""The methods that the early warning is compared with. All count claims by week of report.

A method gives one or more charts, each a week × scope table of scores. It pages when a score passes its
chart's threshold, and thresholds are set on healthy fleets.
"""

from functools import cached_property

import numpy as np
from scipy.special import chdtrc, gammainc

from warrantywatch.domain.periods import DAYS_PER_YEAR

FACTORS = {"all": 1.4, "part": 2.5, "batch": 4.0, "cost": 1.3}
BAD_WEEKS = 4
WARM_UP_WEEKS = 52  # A rival's pages in a product's first year, on a handful of claims, are forgiven.
_SAME_PAGE_WEEKS = 4
_GUARD_WEEKS = 8
_MONTH, _EARLY_MONTHS = 4, 4
_SHAPES = np.geomspace(0.5, 2.5, 41)


def _weibull_by_week(shapes, warranty_days, weeks):
    """Shape × age in weeks: the share of a unit's claims, averaged over its weekday of sale."""
    days = np.clip(7 * np.arange(weeks + 1)[:, None] - np.arange(7) - 0.5, 0, warranty_days)
    return np.diff(((days / warranty_days) ** np.reshape(shapes, (-1, 1, 1))).mean(axis=2), axis=1)


def _table(shape, *index, weights=None):
    return np.bincount(np.ravel_multi_index(index, shape), weights, np.prod(shape)).reshape(shape)


class World:
    """A fleet's weekly tables, and the truth about it while it is healthy."""

    def __init__(self, fleet):
        scenario, self.weeks = fleet.scenario, fleet.scenario.weeks
        self.scenario, weeks = scenario, self.weeks
        claims = fleet.claims.take(fleet.claims.reported <= fleet.last_day)

        def week(days):
            return (days - scenario.day(0)) // 7

        self.reported, self.sold, self.cost = week(claims.reported), week(claims.sold), claims.cost
        self.age = week(claims.claimed) - self.sold
        self.part = claims.part.coded_as(tuple(part.name for part in scenario.parts))
        self.made = np.maximum(week(claims.produced), 0)
        made, sold = np.maximum(week(fleet.units.produced), 0), week(fleet.units.sold)
        self.units = _table((weeks, weeks), made, sold).astype(float)  # Week made × week sold.
        self.sales = self.units.sum(axis=0)

        rates, shapes, self.prices, self.sigmas = np.array(
            [(part.claims_per_unit, part.shape, part.cost, part.cost_sigma) for part in scenario.parts]
        ).T
        self.part_rates = rates[:, None] * _weibull_by_week(shapes, scenario.warranty_days, weeks)
        waited = np.maximum(7 * np.arange(weeks + 1)[:, None] - np.linspace(0.05, 6.95, 70), 0)
        shape = scenario.delay_shape
        self.delay = np.diff(gammainc(shape, waited * shape / scenario.delay_days).mean(axis=1))
        self.lag = np.arange(weeks)[:, None] - np.arange(weeks)  # Week × earlier week.
        self.reporting = self.lagged(self.delay).T  # Moves a row from weeks of claim to weeks of report.
        self.fleet = self.lagged(self.sales)  # Week × age: units.
        self.part_reports = self.fleet @ (self.part_rates @ self.reporting).T  # Week × part.

    def lagged(self, values):
        return np.where(self.lag >= 0, values[self.lag], 0)

    def by_cohort(self, rates):
        """From each week's curve by age, week × week of sale: the reports that one unit should bring."""
        return np.take_along_axis(rates @ self.reporting, self.lag.clip(0), axis=1) * (self.lag >= 0)

    @cached_property
    def true(self):
        """Week × age: claims per unit; and each week's expected cost."""
        return np.tile(self.part_rates.sum(axis=0), (self.weeks, 1)), self.part_reports @ self.prices

    @cached_property
    def learned(self):
        """The same from a Weibull curve and a mean cost, fitted each week to all but the latest reports."""
        size = (self.weeks, self.weeks)
        past = (np.arange(self.weeks) - _GUARD_WEEKS).clip(0)
        claims = _table(size, self.reported, self.age).cumsum(axis=0)[past]
        exposure = (self.reporting.T @ self.fleet).cumsum(axis=0)[past]
        curves = _weibull_by_week(_SHAPES, self.scenario.warranty_days, self.weeks) + 1e-12
        total, due = claims.sum(axis=1) + 0.5, exposure @ curves.T
        best = np.argmax(claims @ np.log(curves).T - total[:, None] * np.log(due), axis=1)
        rates = curves[best] * (total / due[np.arange(self.weeks), best])[:, None]
        price = np.bincount(self.reported, self.cost, self.weeks).cumsum()[past] / total
        return rates, self.by_cohort(rates) @ self.sales * price


def _cusum(log_ratios):
    running = np.cumsum(log_ratios, axis=0)
    return running - np.minimum(np.minimum.accumulate(running, axis=0), 0)


def _count_cusum(observed, expected, factor, noise):
    shape = 1 / max(noise, 1e-9)
    return _cusum(
        observed * np.log(factor)
        - (observed + shape) * np.log1p((factor - 1) * expected / (shape + expected))
    )


def told_the_truth(world):
    """Likelihood-ratio CUSUMs that know the baseline, noise, delay and a fault's size, but not its place."""
    weeks = world.weeks
    noise = world.scenario.noise**2 * (world.delay**2).sum()
    parts = _table(world.part_reports.shape, world.reported, world.part)
    totals = (table.sum(axis=1, keepdims=True) for table in (parts, world.part_reports))
    runs = (world.lag >= 0) & (world.lag < BAD_WEEKS)
    batches = _table((weeks, weeks), world.reported, world.made) @ runs
    due = world.by_cohort(world.true[0]) @ world.units.T @ runs
    shift, sigma = np.log(FACTORS["cost"]), world.sigmas[world.part]
    residual = np.log(world.cost / world.prices[world.part]) + sigma**2 / 2
    return [
        _count_cusum(*totals, FACTORS["all"], noise),
        _count_cusum(parts, world.part_reports, FACTORS["part"], noise),
        _count_cusum(batches, due, FACTORS["batch"], noise),
        _cusum(np.bincount(world.reported, shift * (residual - shift / 2) / sigma**2, weeks))[:, None],
    ]


def fixed_limit(world, baseline):
    """A week's cost over its prediction."""
    return [(np.bincount(world.reported, world.cost, world.weeks) / np.maximum(baseline[1], 1))[:, None]]


def _surprise(chance):
    return -np.log(np.maximum(chance, 1e-300))


def spc(world, baseline):
    """Chi-square tests on the Nevada chart's newest column and on its rows, where claims are high."""
    expected = world.by_cohort(baseline[0]) * world.sales
    tested = (world.lag >= 0) & (world.lag <= world.scenario.warranty_days // 7)
    tested[: WARM_UP_WEEKS // 2] = False
    excess = (_table(expected.shape, world.reported, world.sold) - expected) * tested
    squares = excess**2
    variance = squares.sum(axis=1).cumsum() / np.maximum(tested.sum(axis=1).cumsum() - 1, 1) + 1e-12

    def chart(total):
        scores, chi2 = np.zeros(total(excess).shape), total(squares) / variance[:, None]
        high = (total(excess) > 0) & (chi2 > total(tested))
        scores[high] = _surprise(chdtrc(total(tested)[high], chi2[high]))
        return scores

    return [chart(lambda t: t.sum(axis=1, keepdims=True)), chart(lambda t: t.cumsum(axis=0) * tested)]


def wu_meeker(world, baseline):
    """Poisson tests for each four weeks of production in each of its first four months of service.

    Each is repeated weekly on the claims so far at one nominal level, which spends its error over the looks.
    """
    month = np.arange(world.weeks) // _MONTH
    units = (month == np.unique(month)[:, None]) @ world.units
    scores = []
    for service in range(_EARLY_MONTHS):
        expected = (world.by_cohort(baseline[0] * (month == service)) @ units.T).cumsum(axis=0)
        rows = world.age // _MONTH == service
        observed = _table(expected.shape, world.reported[rows], world.made[rows] // _MONTH).cumsum(axis=0)
        chance = np.where(observed > 0, gammainc(np.maximum(observed, 1), expected + 1e-9), 1)
        scores.append(_surprise(chance)[:, WARM_UP_WEEKS // 2 // _MONTH :])
    return [np.hstack(scores)]


RIVALS = {"Fixed limit": fixed_limit, "SPC": spc, "Wu-Meeker": wu_meeker}


def crossings(chart):
    """For each rise of a scope above its last few weeks: the week, their highest score, and its own."""
    padded = np.pad(chart, ((_SAME_PAGE_WEEKS, 0), (0, 0)))
    before = np.max([padded[lag : lag + len(chart)] for lag in range(_SAME_PAGE_WEEKS)], axis=0)
    weeks, scopes = np.nonzero((chart > before) & (chart > 1))
    return weeks, before[weeks, scopes], chart[weeks, scopes]


def pages(found, threshold, first_week):
    """The weeks in which a scope passes the threshold afresh."""
    weeks, before, score = found
    return weeks[(before <= threshold) & (score > threshold) & (weeks >= first_week)]


def rate(healthy, weeks, threshold):
    """False alarms a year. Pages that follow each other within four weeks count as one."""
    gaps = (np.diff(pages(found, threshold, WARM_UP_WEEKS), prepend=-weeks) for found in healthy)
    alarms = sum(np.count_nonzero(gap > _SAME_PAGE_WEEKS) for gap in gaps)
    return alarms / (len(healthy) * (weeks - WARM_UP_WEEKS) * 7 / DAYS_PER_YEAR)


def threshold_for(healthy, weeks, per_year):
    """The lowest threshold, coming from above, at which the healthy fleets page no more often than that."""
    low = high = max(found[2].max(initial=1) for found in healthy)
    while low > 1 and rate(healthy, weeks, low) <= per_year:
        high, low = low, low * 0.9
    for _ in range(8):
        middle = (low + high) / 2
        low, high = (low, middle) if rate(healthy, weeks, middle) <= per_year else (middle, high)
    return high

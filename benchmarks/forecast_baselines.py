"""The usual ways to forecast 13 weeks of claims from a weekly Nevada chart, by SurPyval and chainladder.

Each runs as it is usually run, on all that is reported, and again without the latest weeks, which are
still being reported. All know the warranty's length and the retirements, and take a claim to cost the mean
so far.
"""

import warnings
from dataclasses import dataclass

import chainladder
import numpy as np
import pandas as pd
import surpyval

from warrantywatch.analytics.arrays import Floats
from warrantywatch.analytics.facts import Facts
from warrantywatch.domain.periods import period_of

WEEKS_AHEAD = 13
_TAIL_WEEKS = 8  # The chain ladder carries the mean of its last weeks on to ages that it has not seen.


@dataclass(frozen=True)
class Chart:
    """Sale week × weeks since. A cohort's age in its week k runs from about k − ½ to k + ½."""

    units: Floats
    claims: Floats
    retired: Floats
    latest: Floats  # Each cohort's last week in the chart; negative for a cohort that was cut off.
    skipped: int  # Weeks between the chart's end and the forecast's start.
    warranty: float  # In weeks.

    def ahead(self) -> tuple[Floats, Floats]:
        """Each cohort's first and last week in the forecast."""
        return self.latest + self.skipped + 1, self.latest + self.skipped + WEEKS_AHEAD


def chart(facts: Facts, skipped: int) -> Chart:
    units, claims = facts.units, facts.claims.take(facts.claims.matched)
    first, now = int(period_of(units.sold.min(), "week")), int(period_of(facts.as_of, "week"))
    size = now - first + 1

    def cells(sold: np.ndarray, day: np.ndarray, count: np.ndarray, until: int) -> Floats:
        cohort, week = period_of(sold, "week") - first, period_of(day, "week") - first
        rows = (week >= cohort) & (week < until)
        return np.bincount((cohort * size + week - cohort)[rows], count[rows], size * size).reshape(
            size, size
        )

    return Chart(
        units=np.bincount(period_of(units.sold, "week") - first, units.count, size),
        claims=cells(claims.sold, claims.claimed, claims.count, size - skipped),
        retired=cells(units.sold, units.left, units.count, size),
        latest=size - 1 - skipped - np.arange(size),
        skipped=skipped,
        warranty=facts.definition.warranty.length_days / 7,
    )


def weibull(chart: Chart) -> float:
    """Each cell is an interval of ages, as in Minitab; survivors then fail by the conditional probability."""
    failed, ages = chart.claims.sum(axis=0), np.arange(len(chart.units))
    removed = (chart.retired - chart.claims).clip(0) if chart.retired.any() else chart.retired
    survivors = (chart.units - chart.claims.sum(axis=1) - removed.sum(axis=1)).clip(0)
    age = np.clip(chart.latest + 0.5, 0, chart.warranty)
    rows = [
        *(([max(k - 0.5, 1e-9), k + 0.5], 2, failed[k]) for k in ages),
        *(([a, a], 1, n) for a, n in zip(age, survivors, strict=True) if a > 0),
        *(
            ([a, a], 1, n)
            for a, n in zip(np.clip(ages, 0.25, chart.warranty), removed.sum(axis=0), strict=True)
        ),
    ]
    x, c, n = zip(*(row for row in rows if row[2] >= 1), strict=True)
    rate = failed.sum() / max(chart.units @ age, 1e-9)
    shape, scale = 1.0, 1 / max(rate, 1e-12)
    if (
        failed.sum() >= 5 and np.count_nonzero(failed) >= 3
    ):  # With less, a careful user keeps a constant rate.
        model = surpyval.Weibull.fit(x=list(x), c=list(c), n=np.rint(n).astype(int), init=[scale, 1.0])
        scale, shape = model.params
    first, last = chart.ahead()
    known, start, end = (
        (np.clip(week, 0, chart.warranty) / scale) ** shape for week in (age, first - 0.5, last + 0.5)
    )
    return float(survivors @ (np.exp(known - start) - np.exp(known - end)))


def chain_ladder(chart: Chart) -> float:
    """Volume-weighted development by sale week. The library knows no weeks, so each is passed as a month."""
    size = len(chart.units) - chart.skipped
    cohort, age = np.nonzero(np.add.outer(np.arange(size), np.arange(size)) < size)
    months = pd.date_range("1900-01-01", periods=size, freq="MS")
    cumulative = chart.claims.cumsum(axis=1)
    # The library takes a zero for a missing value, which would bias the factors of sparse cohorts.
    table = pd.DataFrame(
        {"sold": months[cohort], "claimed": months[cohort + age], "claims": cumulative[cohort, age] + 1e-9}
    )
    triangle = chainladder.Triangle(
        table, origin="sold", development="claimed", columns="claims", cumulative=True
    )
    factors = np.nan_to_num(chainladder.Development().fit(triangle).ldf_.values.ravel()[: size - 1], nan=1.0)
    factors[factors > 1e6] = 1.0  # From no claims at all to some.
    steps = np.diff(np.cumprod([1.0, *factors]), prepend=0)
    steps = np.append(steps, np.full(chart.skipped + WEEKS_AHEAD + 1, steps[-_TAIL_WEEKS:].mean()))
    pattern = np.cumsum(steps * np.clip(chart.warranty + 0.5 - np.arange(len(steps)), 0, 1))
    seen = chart.latest >= 0
    level = np.zeros(len(seen))
    level[seen] = cumulative[seen, chart.latest[seen]] / pattern[chart.latest[seen]]
    # Cohorts too young to develop take the claims per unit of the others (the Cape Cod method).
    young = chart.latest < 4
    exposed = chart.units[seen] @ pattern[chart.latest[seen]]
    level[young] = chart.units[young] * chart.claims.sum() / exposed
    staying = 1 - chart.retired.sum(axis=1) / np.maximum(chart.units, 1)
    first, last = chart.ahead()
    return float((level * staying) @ (pattern[last] - pattern[first - 1]))


def baselines(facts: Facts) -> dict[str, tuple[float, float]]:
    """Each method's claims and cost."""
    claims = facts.claims
    late = int(np.ceil(np.quantile(claims.reported - claims.claimed, 0.9) / 7)) if len(claims) else 0
    price = claims.cost.sum() / max(claims.count.sum(), 1)
    answers = {}
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        for name, method in (("Weibull", weibull), ("chain ladder", chain_ladder)):
            whole = method(chart(facts, 0))
            trimmed = method(chart(facts, late)) if late else whole
            answers |= {name: (whole, whole * price), f"{name}, late weeks cut": (trimmed, trimmed * price)}
    return answers

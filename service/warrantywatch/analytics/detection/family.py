"""What the families of scopes within a product have in common: each member is tested against the rest."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from warrantywatch.analytics.arrays import UNKNOWN, Bools, Floats, Ints, Labels
from warrantywatch.analytics.detection.product_rate import ProductBaseline
from warrantywatch.analytics.detection.scopes import Cause, ClaimScope, Signal
from warrantywatch.analytics.detection.series import CountSeries, nearby
from warrantywatch.analytics.detection.significance import (
    FalseAlarmBudget,
    against_rest,
    allowing_for,
    count_score,
    poisson_gain,
    weighted_score,
)
from warrantywatch.analytics.detection.timeline import Now, Reports, Timeline, add_to_cells
from warrantywatch.analytics.detection.tuning import TUNING, Test
from warrantywatch.analytics.detection.unit_memo import UnitMemo
from warrantywatch.analytics.record.dispersion import ScopeDispersion

LEAST_EXPECTED = 0.005  # Keeps a ratio finite.


@dataclass(frozen=True, eq=False)
class Setting:
    timeline: Timeline
    reports: Reports
    product: ProductBaseline
    budget: FalseAlarmBudget
    memo: UnitMemo = field(default_factory=UnitMemo)

    @cached_property
    def tested_part_visits(self) -> Floats:
        return self.reports.part_visits * self.product.tested


@dataclass(frozen=True, eq=False)
class Scan:
    """The counts of many tests at once: window (or part) × scope, or anything that broadcasts to it."""

    observed: Floats
    share: Floats
    everyone: Floats  # The claims of the whole family.
    baseline: Floats  # What the product's baseline expects of the whole family; 0 where it cannot tell.
    variance: Floats
    log_variance: Floats
    dispersion: Floats
    log_weight: Floats | None = None  # The log of each scope's part of the budget, over an even part.

    def strongest(self, threshold: float) -> tuple[int, int, float, float] | None:
        """The row, scope, z and gain of the best explanation, if any comes near the threshold."""
        expected, rest_variance = against_rest(self.observed, self.share, self.everyone, self.baseline)
        expected += LEAST_EXPECTED
        least = max(threshold**2 - 2 * TUNING.near_miss, 1.0)
        excess = self.observed - expected
        own_least = least if self.log_weight is None else np.maximum(least - 2 * self.log_weight, 1.0)
        likely = (excess > np.sqrt(own_least * expected)) & (self.observed > TUNING.fewest_claims - 0.5)
        places = likely.ravel().nonzero()[0]
        if not len(places):
            return None
        cells = np.divmod(places, excess.shape[1])

        def chosen(values: Floats) -> Floats:
            shape = np.shape(values)
            if shape == excess.shape:
                return values[cells]
            return (
                values[cells[1]]
                if shape == excess.shape[1:]
                else np.broadcast_to(values, excess.shape)[cells]
            )

        observed, expected, dispersion = self.observed[cells], expected[cells], chosen(self.dispersion)
        z = count_score(observed, expected, chosen(self.variance) + rest_variance[cells], dispersion)
        log_weight = 0.0 if self.log_weight is None else chosen(self.log_weight)
        if (z * z + 2 * log_weight).max() < least:  # The error of `expected` can only lower a z.
            return None
        z = weighted_score(allowing_for(z, observed, expected, chosen(self.log_variance)), log_weight)
        if z.max() < np.sqrt(least):
            return None
        gain = poisson_gain(observed, expected) / dispersion
        best = int(np.argmax(np.where(z > threshold, gain, -1) if z.max() > threshold else z))
        return int(cells[0][best]), int(cells[1][best]), float(z[best]), float(gain[best])


class ScopeBaseline(NamedTuple):
    share: Floats  # The scope's expected share of the family's claims, by step.
    baseline: Floats  # The product's expected visits.
    variance: float
    log_variance: float


class ScopeFamily(ABC):
    def __init__(
        self,
        setting: Setting,
        name: str,
        test: Test,
        labels: Labels,
        steps: Ints,
        counts: Floats | None = None,
    ) -> None:
        self.name, self.names, self.codes = name, labels.names, labels.codes
        self.steps = steps  # Where each claim is counted,
        self.counts = setting.reports.visits if counts is None else counts  # and for how much.
        self._members_so_far = setting.reports.running(self.counts * (self.codes != UNKNOWN))
        self._test = test
        self._setting = setting
        self._block = setting.timeline.weeks(TUNING.learn_every_weeks)
        # A last column takes the claims that are outside the family.
        self._claims = np.zeros((len(setting.timeline), len(self.names) + 1))
        self._dispersion = ScopeDispersion(len(self.names), TUNING.dispersion_memory)

    def add(self, rows: slice | Ints, amounts: Floats) -> None:
        """Changes the weight of some claims by so much."""
        add_to_cells(self._claims, self.steps[rows], self.codes[rows], amounts * self.counts[rows])

    def holds(self, scope: ClaimScope, rows: slice) -> Bools:
        if scope.first == scope.last:
            return np.asarray(self.codes[rows] == scope.first)
        return (self.codes[rows] >= scope.first) & (self.codes[rows] <= scope.last)

    @abstractmethod
    def look(self, now: Now) -> None:
        """Works out what the present step should bring."""

    @abstractmethod
    def learn(self, step: int) -> None: ...

    @abstractmethod
    def signal(self, now: Now) -> Signal | None: ...

    @abstractmethod
    def _baseline(self, cause: Cause, now: Now) -> ScopeBaseline: ...

    def share_by_age(self, cause: Cause) -> Floats | float:
        """The scope's share of the claims of its units."""
        return 1.0

    def dispersions(self, starts: Ints, now: Now) -> Floats:
        """Window × scope: as measured before each start, and at least what repeat repairs cause."""
        return np.maximum(self._dispersion.before(starts), float(self._setting.product.dispersion[now.step]))

    def _per_visit(self, start: int, now: Now) -> float:
        """The family's claims for each of the product's visits: in all, or since a step if fewer."""
        product, rows = self._setting.product, self._setting.reports.since(start, now)
        members, earlier = self._members_so_far[now.known], self._members_so_far[rows.start]
        visits = product.visits_so_far[now.known] - product.visits_so_far[rows.start]
        return min(product.per_visit(members, now), (members - earlier + 1) / (visits + 1))

    def lines(self, cause: Cause, now: Now) -> Floats:
        """By step, all the claims in a cause's scope."""
        rows = self._setting.reports.since(cause.start, now)
        return self._by_step(cause, now, self._setting.reports.count[rows] * self.holds(cause.scope, rows))

    def _by_step(self, cause: Cause, now: Now, amounts: Floats) -> Floats:
        reports = self._setting.reports
        if self.steps is reports.step:
            return reports.by_step(cause.start, now, amounts)
        steps = self.steps[reports.since(cause.start, now)]
        return np.bincount(steps, amounts, now.step + 1)[cause.start :].astype(float)

    def _evened(self, cause: Cause, claims: Floats, due: Floats) -> Floats:
        """Claims by step of claim, spread evenly over each closure and its catch-up."""
        if self.steps is self._setting.reports.step:
            return claims
        rows = slice(cause.start, cause.start + len(claims))
        shape = self._setting.product.workdays.pooled
        return np.where(due > 0, due * shape(rows, claims) / np.maximum(shape(rows, due), 1e-300), claims)

    def series(self, cause: Cause, weights: Floats, now: Now, among: Bools | None = None) -> CountSeries:
        """With `among`, only those of the claims reported since the cause's start are looked at."""
        scope, rows = cause.scope, self._setting.reports.since(cause.start, now)
        amounts = self.counts[rows] * weights[rows]
        share, baseline, variance, log_variance = self._baseline(cause, now)
        inside, member = self.holds(scope, rows), self.codes[rows] != UNKNOWN
        rest = self._by_step(cause, now, amounts * (member & ~inside))
        baseline = baseline * self._per_visit(cause.start, now)
        others = np.maximum(1 - share, 0.02)
        rest = self._evened(cause, rest, baseline * others)
        lift = (nearby(rest) + 1) / (nearby(baseline * others) + 1)
        everyone = np.where(baseline > 0, baseline * np.maximum(lift, 1), rest / others)
        expected = share * everyone
        if among is not None:
            expected *= (amounts @ (among & ~inside) + 1) / (amounts @ ~inside + 1)
            inside = inside & among
        observed = self._by_step(cause, now, amounts * inside) * (share > 0)
        dispersion = float(
            self.dispersions(np.array([cause.start]), now)[0, scope.first : scope.last + 1].mean()
        )
        return CountSeries(observed, expected, variance, dispersion, 0.0, everyone * others, log_variance)

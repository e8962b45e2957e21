"""The steps of the pass, and the claims in the order in which it comes to know them."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from warrantywatch.analytics.arrays import UNKNOWN, Bools, Floats, Ints, Labels
from warrantywatch.analytics.cohorts import period_index
from warrantywatch.analytics.facts import Claims, Facts, Units
from warrantywatch.domain.periods import DAYS_PER_YEAR, PERIOD_DAYS, Period, period_edges
from warrantywatch.domain.products import ProductDefinition

_MOST_LABELS = 2000


def step_of(definition: ProductDefinition) -> Period:
    """Steps are weeks, or months for a product of monthly periods, whose dates may be no finer."""
    return "month" if definition.period == "month" else "week"


@dataclass(frozen=True, eq=False)
class Timeline:
    step: Period
    edges: Ints

    @classmethod
    def spanning(cls, facts: Facts, last_day: int) -> Self:
        step = step_of(facts.definition)
        first = min(facts.units.sold.min(initial=last_day), facts.claims.reported.min(initial=last_day))
        return cls(step, period_edges(int(first), last_day, step))

    def __len__(self) -> int:
        return len(self.edges) - 1

    @cached_property
    def per_year(self) -> float:
        return DAYS_PER_YEAR / PERIOD_DAYS[self.step]

    def weeks(self, count: float) -> int:
        """The number of steps nearest to so many weeks."""
        return max(1, round(count * 7 / PERIOD_DAYS[self.step]))

    def windows(self, *weeks: int) -> Ints:
        return np.unique([self.weeks(count) for count in weeks])

    def index(self, days: Ints) -> Ints:
        return period_index(days, self.edges)

    def leaving_steps(self, units: Units) -> Ints:
        """A unit counts to the end of the step in which it leaves, so an open step's exposure is settled."""
        return self.index(np.maximum(units.left, units.sold)) + 1

    def step_of(self, day: int) -> int:
        return int(np.searchsorted(self.edges, day, side="right")) - 1


@dataclass(frozen=True)
class Now:
    step: int
    closed: bool  # The step's last day is over.
    known: int  # How many of the reports are known.


@dataclass(frozen=True, eq=False)
class Reports:
    """The counted claims, sorted by the day from which the pass sees them."""

    claims: Claims
    seen: Ints
    step: Ints  # Of the report.
    claim_step: Ints  # Negative before the timeline.
    age: Ints  # In steps from sale to claim; UNKNOWN without a sale.

    @classmethod
    def of(cls, claims: Claims, timeline: Timeline) -> Self:
        claims = claims.take((claims.count > 0) & (claims.reported < timeline.edges[-1]))
        step, sale_step = timeline.index(claims.reported), timeline.index(claims.sold)
        claim_step = np.minimum(timeline.index(claims.claimed), step)
        aged = claims.matched & (claims.sold != UNKNOWN) & (claims.sold <= claims.reported)
        # How many units a step sells is known only at its end, so the claims on them wait for it.
        seen = np.where(aged & (sale_step == step), timeline.edges[step + 1] - 1, claims.reported)
        age = np.where(aged, np.maximum(claim_step - sale_step, 0), UNKNOWN)
        order = np.lexsort((claims.row, seen))
        return cls(claims.take(order), seen[order], step[order], claim_step[order], age[order])

    def __len__(self) -> int:
        return len(self.seen)

    @cached_property
    def count(self) -> Floats:
        return self.claims.count.astype(float)

    @cached_property
    def placed(self) -> Bools:
        """Claims whose batch and attributes cannot have come from a sale later than their report."""
        return self.claims.sold <= self.claims.reported

    def since(self, step: int, now: Now) -> slice:
        """The known claims that were reported in a step or later."""
        return slice(min(int(self.step.searchsorted(step)), now.known), now.known)


def by_appearance(labels: Labels, first: tuple[str, ...] = ()) -> Labels:
    """Recodes labels, after some given names, as they first occur. No code then depends on later rows."""
    codes, rows = np.unique(labels.codes, return_index=True)
    seen = (labels.names[code] for code in codes[np.argsort(rows)].tolist() if code != UNKNOWN)
    names = tuple(dict.fromkeys((*first, *seen)))[: len(first) + _MOST_LABELS]
    return Labels(labels.coded_as(names), names)


def window_masks(starts: Ints, first: int, last: int) -> Floats:
    """Window × step, over steps `first` to `last`: 1 from each window's start on."""
    return (np.arange(first, last + 1) >= starts[:, None]).astype(float)

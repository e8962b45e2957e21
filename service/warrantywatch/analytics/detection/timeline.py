"""The steps of the replay, and the claims in the order in which they became known."""

from dataclasses import dataclass, replace
from functools import cache, cached_property
from typing import Self

import numpy as np

from warrantywatch.analytics.arrays import NEVER, UNKNOWN, Bools, Floats, Ints, Labels
from warrantywatch.analytics.cohorts import period_index
from warrantywatch.analytics.detection.tuning import TUNING
from warrantywatch.analytics.facts import Claims, Facts, Units
from warrantywatch.analytics.record.visits import (
    counted_once,
    earlier_visits,
    hidden_visit_pairs,
    is_comeback,
    visit_numbers,
)
from warrantywatch.domain.periods import (
    DAYS_PER_YEAR,
    PERIOD_DAYS,
    Period,
    first_day,
    period_edges,
    period_of,
)
from warrantywatch.domain.products import ProductDefinition

OTHER = ""  # The label that rare names share once there are very many. It is never tested.
SPARE = "(spare)"  # A label that no claim has yet. It keeps room, so that a new name leaves tables as wide.
_FEW_LABELS = 16  # With up to so many, a new one is rare enough to cost a whole replay.
_ROOM_STEPS = 13  # The timeline grows in blocks of so many.


def step_of(definition: ProductDefinition) -> Period:
    """Steps are weeks, or months for a product of monthly periods, whose dates may be no finer."""
    return "month" if definition.period == "month" else "week"


@cache
def _steps_in(weeks: float, step: Period) -> int:
    return max(1, round(weeks * 7 / PERIOD_DAYS[step]))


@dataclass(frozen=True, eq=False)
class Timeline:
    step: Period
    edges: Ints

    @classmethod
    def spanning(cls, facts: Facts, last_day: int) -> Self:
        step = step_of(facts.definition)
        first = min(facts.units.sold.min(initial=last_day), facts.claims.reported.min(initial=last_day))
        return cls(step, period_edges(int(first), last_day, step))

    def with_room(self) -> Self:
        """With some steps that are yet to come, so that a new one seldom makes the tables longer."""
        first, steps = int(period_of(self.edges[0], self.step)), len(self) + -len(self) % _ROOM_STEPS
        return replace(self, edges=first_day(first + np.arange(steps + 1), self.step))

    def __len__(self) -> int:
        return len(self.edges) - 1

    @cached_property
    def per_year(self) -> float:
        return DAYS_PER_YEAR / PERIOD_DAYS[self.step]

    def weeks(self, count: float) -> int:
        """The number of steps nearest to so many weeks."""
        return _steps_in(count, self.step)

    def windows(self, *weeks: int) -> Ints:
        return np.unique([self.weeks(count) for count in weeks])

    def index(self, days: Ints) -> Ints:
        """Each day's step; −1 before the first."""
        return np.asarray(self._step_by_day.take(days - (self.edges[0] - 1), mode="clip"))

    @cached_property
    def _step_by_day(self) -> Ints:
        return period_index(np.arange(self.edges[0] - 1, self.edges[-1] + 1), self.edges)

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
    """The counted claims, sorted by the day from which the replay sees them."""

    claims: Claims
    seen: Ints
    step: Ints  # Of the report.
    claim_step: Ints  # Negative before the timeline.
    age: Ints  # In steps from sale to claim; UNKNOWN without a sale.
    approval: Floats | float = 1.0  # The chance that each stands; under 1 for an open claim.

    @classmethod
    def of(cls, claims: Claims, timeline: Timeline) -> Self:
        counted = (claims.count > 0) & (claims.reported < timeline.edges[-1])
        # A retirement is later news than the unit's claims, so the replay must not see it in them.
        claims = replace(claims, left=np.broadcast_to(NEVER, len(claims)))
        claims, approval = claims.take(counted), _approval(claims)[counted]
        step, sale_step = timeline.index(claims.reported), timeline.index(claims.sold)
        claim_step = np.minimum(timeline.index(claims.claimed), step)
        aged = claims.matched & (claims.sold != UNKNOWN) & (claims.sold <= claims.reported)
        # How many units a step sells is known only at its end, so the claims on them wait for it.
        seen = np.where(aged & (sale_step == step), timeline.edges[step + 1] - 1, claims.reported)
        age = np.where(aged, np.maximum(claim_step - sale_step, 0), UNKNOWN)
        order = np.lexsort((claims.row, seen))
        return cls(
            claims.take(order), seen[order], step[order], claim_step[order], age[order], approval[order]
        )

    def __len__(self) -> int:
        return len(self.seen)

    @cached_property
    def count(self) -> Floats:
        return self.claims.count.astype(float)

    @cached_property
    def _visit(self) -> Ints:
        return visit_numbers(self.claims)

    @cached_property
    def visits(self) -> Floats:
        """What each line adds to the count of visits, which are independent where lines are not."""
        return counted_once(self.claims, self._visit) * self.approval

    @cached_property
    def part_visits(self) -> Floats:
        """What each line adds to the count of visits for its part."""
        parts = self.claims.part
        _, groups = np.unique(self._visit * (len(parts.names) + 1) + parts.codes + 1, return_inverse=True)
        return counted_once(self.claims, groups) * self.approval

    def repeat_dispersion(self, in_warranty: Floats, timeline: Timeline) -> Floats:
        """By step, from the steps before it: the variance of a count of visits over that of Poisson.

        Each pair of visits on one unit, beyond those that chance brings, adds 2 to the variance. So does each
        pair of lines in one visit, where no serial says that they are one.
        """
        traced = self.visits * (self.claims.serial.codes != UNKNOWN)
        earlier = np.minimum(
            earlier_visits(self.claims, self._visit, TUNING.repeat_days), TUNING.most_repeats
        )
        visits, pairs = (np.bincount(self.step, w, len(timeline)) for w in (traced, traced * earlier))
        recent = np.convolve(visits, np.ones(timeline.weeks(TUNING.repeat_days / 7)))[: len(visits)]
        excess = np.cumsum(pairs - visits * recent / np.maximum(in_warranty, 1e-9))
        repeats = np.maximum(excess, 0) / (visits.cumsum() + TUNING.prior_claims)
        hidden = hidden_visit_pairs(self.claims, TUNING.settling_days)
        lines, pairs = (np.bincount(self.step, w, len(timeline)).cumsum() for w in hidden)
        untraced = 1 - visits.cumsum() / np.maximum(
            np.bincount(self.step, self.visits, len(timeline)).cumsum(), 1e-9
        )
        repeats += untraced * np.clip(pairs / (lines + TUNING.prior_claims), 0, TUNING.most_hidden_lines)
        return np.append(1.0, 1 + 2 * repeats)[:-1]

    @cached_property
    def comes_back(self) -> Bools:
        """The lines whose unit had the same part reported shortly before."""
        return is_comeback(self.claims, TUNING.repeat_days)

    @cached_property
    def placed(self) -> Bools:
        """Claims whose batch and attributes cannot have come from a sale later than their report."""
        return self.claims.sold <= self.claims.reported

    def since(self, step: int, now: Now) -> slice:
        """The known claims that were reported in a step or later."""
        return slice(min(int(self.step.searchsorted(step)), now.known), now.known)


def _approval(claims: Claims) -> Floats:
    """An open claim counts by the share that was not rejected of the claims reported well before it."""
    chance, is_open = np.ones(len(claims)), claims.status.among(["open"])
    if is_open.any() and claims.rejected.any():
        settled = claims.reported[is_open] - TUNING.settling_days
        rejected = np.sort(claims.reported[claims.rejected]).searchsorted(settled)
        decided = np.sort(claims.reported[claims.rejected | (claims.count > 0)]).searchsorted(settled)
        chance[is_open] = 1 - rejected / (decided + TUNING.prior_claims)
    return chance


def by_appearance(labels: Labels, first: tuple[str, ...] = (), days: Ints | None = None) -> Labels:
    """Recodes labels, after some given names, as they first occur. No code then depends on later rows.

    Beyond the first 2,000, a name goes by `OTHER` until it recurs; `days` says when each row became known.
    """
    codes, rows = np.unique(labels.codes, return_index=True)
    if len(codes) > TUNING.own_labels:
        own = np.isin(labels.codes, codes[np.argsort(rows)[: TUNING.own_labels]]) | labels.among(first)
        own |= (labels.codes == UNKNOWN) | _has_recurred(labels.codes, days)
        labels = Labels(np.where(own, labels.codes, len(labels.names)), (*labels.names, OTHER))
        codes, rows = np.unique(labels.codes, return_index=True)
    seen = (labels.names[code] for code in codes[np.argsort(rows)].tolist() if code != UNKNOWN)
    names = tuple(dict.fromkeys((*first, *seen)))
    return Labels(labels.coded_as(names), names)


def with_room(labels: Labels) -> Labels:
    """Many labels get up to an eighth more, which stand for those that are yet to come."""
    size = len(labels.names)
    spare = -size % max(1 << max(size.bit_length() - 4, 0), _FEW_LABELS // 2) * (size > _FEW_LABELS)
    return Labels(labels.codes, labels.names + (SPARE,) * spare)


def _has_recurred(codes: Ints, days: Ints | None) -> Bools:
    """The rows of each label from the one on that makes enough within a short time."""
    order, lag = np.argsort(codes, kind="stable"), TUNING.fewest_claims - 1
    keys = (codes * NEVER + (0 if days is None else days))[order]
    recurring = order[lag:][keys[lag:] - keys[:-lag] < 7 * TUNING.recurring_weeks]
    since = np.full(codes.max() + 2, len(codes))
    np.minimum.at(since, codes[recurring], recurring)
    return np.arange(len(codes)) >= since[codes]


def window_masks(starts: Ints, first: int, last: int) -> Floats:
    """Window × step, over steps `first` to `last`: 1 from each window's start on."""
    return (np.arange(first, last + 1) >= starts[:, None]).astype(float)


def add_to_cells(table: Floats, rows: Ints, columns: Ints, amounts: Floats) -> None:
    """Adds to a table in place. UNKNOWN stands for the last column. A flat index is far quicker."""
    width = table.shape[1]
    np.add.at(table.reshape(-1), (rows * width + columns % width).ravel(), amounts.ravel())

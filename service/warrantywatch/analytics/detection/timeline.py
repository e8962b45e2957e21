"""The steps of the replay, and the claims in the order in which they became known."""

from dataclasses import dataclass, fields, replace
from functools import cache, cached_property
from typing import Any, Self

import numpy as np

from warrantywatch.analytics.arrays import (
    NEVER,
    UNKNOWN,
    Array,
    Bools,
    Floats,
    Ints,
    Labels,
    compact,
    constant,
    is_constant,
    picked,
)
from warrantywatch.analytics.cohorts import period_index
from warrantywatch.analytics.detection.row_passes import RunningTotal, first_rows, stable_order, sums_between
from warrantywatch.analytics.detection.tuning import TUNING
from warrantywatch.analytics.facts import Claims, Facts, Units
from warrantywatch.analytics.record.visits import (
    counted_once,
    earlier_visits,
    hidden_visit_pairs,
    is_comeback,
    ranks,
    rows_sharing_a_serial,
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


def _for_visits(claims: Claims, rows: Ints) -> Claims:
    """Some rows, with only the columns that tell of visits and repeats. The others take no memory."""
    one = np.zeros(1, dtype=np.int64)
    blank, names = (
        Claims.of(one, one),
        ("claimed", "reported", "sold", "quantity", "goodwill", "serial", "part"),
    )
    columns: dict[str, Any] = {}
    for name in (field.name for field in fields(claims) if field.name != "attributes"):
        column = getattr(claims if name in names else blank, name)
        if name in names:
            columns[name] = column[rows] if isinstance(column, Labels) else picked(column, rows)
        elif isinstance(column, Labels):
            columns[name] = Labels(constant(UNKNOWN, len(rows)))
        else:
            columns[name] = constant(column[0], len(rows))
    return replace(blank, **columns)


@dataclass(frozen=True, eq=False)
class _Repeats:
    """Of the reports that share a serial with another."""

    rows: Ints
    again: Bools  # It has the serial of the one before it here.
    visits: Floats
    part_visits: Floats
    earlier: Ints  # Visits of the unit shortly before.
    comes_back: Bools

    @classmethod
    def of(cls, claims: Claims, order: Ints) -> Self:
        rows = rows_sharing_a_serial(claims.serial[order].codes)
        own = _for_visits(claims, order[rows])
        visit, parts = visit_numbers(own), own.part
        part_visit = ranks(visit * (len(parts.names) + 1) + parts.codes + 1)
        earlier, back = earlier_visits(own, visit, TUNING.repeat_days), is_comeback(own, TUNING.repeat_days)
        again = np.diff(own.serial.codes, prepend=UNKNOWN) == 0
        return cls(rows, again, counted_once(own, visit), counted_once(own, part_visit), earlier, back)


class Reports:
    """The counted claims, sorted by the day from which the replay sees them.

    Their own columns stay in `source`, in its order, since a sorted copy would double their memory.
    """

    def __init__(
        self,
        claims: Claims,
        seen: Ints,
        step: Ints,
        claim_step: Ints,
        age: Ints,
        approval: Floats | float = 1.0,
        order: Ints | None = None,
    ) -> None:
        self.source, self.seen = claims, seen
        self.order = np.arange(len(seen)) if order is None else order  # The row of each in `source`.
        self.step = step  # Of the report.
        self.claim_step = claim_step  # Negative before the timeline.
        self.age = age  # In steps from sale to claim; UNKNOWN without a sale.
        self.approval = approval  # The chance that each stands; under 1 for an open claim.

    @classmethod
    def of(cls, claims: Claims, timeline: Timeline) -> Self:
        step, sale_step = timeline.index(claims.reported), timeline.index(claims.sold)
        aged = claims.matched & (claims.sold != UNKNOWN) & (claims.sold <= claims.reported)
        # How many units a step sells is known only at its end, so the claims on them wait for it.
        seen, waiting = claims.reported.copy(), np.flatnonzero(aged & (sale_step == step))
        seen[waiting] = timeline.edges.take(step[waiting] + 1, mode="clip") - 1
        order, counted = stable_order(seen, claims.row), (claims.count > 0) & (step < len(timeline))
        order = order if counted.all() else order[counted[order]]
        claim_step = np.minimum(timeline.index(claims.claimed), step)
        age = np.maximum(claim_step - sale_step, 0)
        age[~aged] = UNKNOWN
        approval = picked(_approval(claims), order)
        # A retirement is later news than the unit's claims, so the replay must not see it in them.
        claims = replace(claims, left=constant(NEVER, len(claims)))
        return cls(claims, seen[order], step[order], claim_step[order], age[order], approval, order)

    def __len__(self) -> int:
        return len(self.seen)

    def in_order(self, column: Array) -> Array:
        """A column of `source`, for each report."""
        return picked(column, self.order)

    @cached_property
    def claims(self) -> Claims:
        """A sorted copy of all columns."""
        return self.source.take(self.order)

    @cached_property
    def count(self) -> Floats:
        return compact(self.in_order(compact(self.source.count.astype(float))))

    @cached_property
    def _untraced(self) -> Bools:
        untraced: Bools = self.source.serial.codes == UNKNOWN
        return self.in_order(compact(untraced))

    @cached_property
    def counted_step(self) -> Ints:
        """The step of the claim, or the first step for one before it."""
        return self.claim_step if self.claim_step.min(initial=0) >= 0 else np.maximum(self.claim_step, 0)

    @cached_property
    def cost(self) -> Floats:
        return self.in_order(self.source.cost)

    @cached_property
    def _repeats(self) -> _Repeats:
        return _Repeats.of(self.source, self.order)

    def _once_each(self, shares: Floats) -> Floats:
        """From those of the claims that share a serial. A claim without a serial keeps its count."""
        weights = np.ones(len(self))
        np.copyto(weights, self.count, where=self._untraced)
        weights[self._repeats.rows] = shares
        weights *= self.approval
        return weights

    @cached_property
    def visits(self) -> Floats:
        """What each line adds to the count of visits, which are independent where lines are not."""
        return self._once_each(self._repeats.visits)

    @cached_property
    def part_visits(self) -> Floats:
        """What each line adds to the count of visits for its part."""
        return self._once_each(self._repeats.part_visits)

    def repeat_dispersion(self, in_warranty: Floats, timeline: Timeline) -> Floats:
        """By step, from the steps before it: the variance of a count of visits over that of Poisson.

        Each pair of visits on one unit, beyond those that chance brings, adds 2 to the variance. So does each
        pair of lines in one visit, where no serial says that they are one.
        """
        shared, bounds = self._repeats, self.step.searchsorted(np.arange(len(timeline) + 1))
        traced, pairs = self.visits * ~self._untraced, np.zeros(len(self))
        pairs[shared.rows] = traced[shared.rows] * np.minimum(shared.earlier, TUNING.most_repeats)
        visits, pairs = sums_between(traced, bounds), sums_between(pairs, bounds)
        recent = np.convolve(visits, np.ones(timeline.weeks(TUNING.repeat_days / 7)))[: len(visits)]
        excess = np.cumsum(pairs - visits * recent / np.maximum(in_warranty, 1e-9))
        repeats = np.maximum(excess, 0) / (visits.cumsum() + TUNING.prior_claims)
        rows = np.flatnonzero(self._untraced)
        hidden = hidden_visit_pairs(_for_visits(self.source, self.order[rows]), TUNING.settling_days)
        lines, pairs = (sums_between(weights, rows.searchsorted(bounds)).cumsum() for weights in hidden)
        untraced = 1 - visits.cumsum() / np.maximum(sums_between(self.visits, bounds).cumsum(), 1e-9)
        repeats += untraced * np.clip(pairs / (lines + TUNING.prior_claims), 0, TUNING.most_hidden_lines)
        return np.append(1.0, 1 + 2 * repeats)[:-1]

    @property
    def same_serial(self) -> tuple[Ints, Ints]:
        """The rows whose serial has an earlier row, and the latest such row of each."""
        rows, again = self._repeats.rows, np.flatnonzero(self._repeats.again)
        return rows[again], rows[again - 1]

    @cached_property
    def comes_back(self) -> Bools:
        """The lines whose unit had the same part reported shortly before."""
        back = np.zeros(len(self), dtype=bool)
        back[self._repeats.rows] = self._repeats.comes_back
        return back

    @cached_property
    def placed(self) -> Bools:
        """Claims whose batch and attributes cannot have come from a sale later than their report."""
        return self.in_order(compact(self.source.sold <= self.source.reported))

    def since(self, step: int, now: Now) -> slice:
        """The known claims that were reported in a step or later."""
        starts = self._step_starts
        return slice(min(starts[min(max(step, 0), len(starts) - 1)], now.known), now.known)

    def by_step(self, start: int, now: Now, values: Floats) -> Floats:
        """The sums of values for the rows that `since` gives."""
        bounds = np.minimum(self.step.searchsorted(np.arange(start, now.step + 2)), now.known)
        return sums_between(values, bounds - bounds[0])

    def running(self, values: Floats) -> RunningTotal:
        return RunningTotal(values, self._day_starts)

    def lines_per_visit(self, now: Now) -> float:
        lines, visits = self._lines_and_visits
        return (lines[now.known] + 1) / (visits[now.known] + 1)

    @cached_property
    def _lines_and_visits(self) -> tuple[RunningTotal, RunningTotal]:
        return self.running(self.count), self.running(self.visits)

    def parts(self, first: tuple[str, ...]) -> Labels:
        """By appearance, after some given names."""
        if first not in self._parts:
            self._parts[first] = by_appearance(self.source.part[self.order], first, self.seen)
        return self._parts[first]

    @cached_property
    def _parts(self) -> dict[tuple[str, ...], Labels]:
        return {}

    @cached_property
    def _step_starts(self) -> list[int]:
        starts: list[int] = self.step.searchsorted(np.arange(self.step[-1:].sum() + 2)).tolist()
        return starts

    @cached_property
    def _day_starts(self) -> Ints:
        return np.concatenate([[0], np.flatnonzero(self.seen[1:] != self.seen[:-1]) + 1, [len(self)]])


def _approval(claims: Claims) -> Floats:
    """An open claim counts by the share that was not rejected of the claims reported well before it."""
    if not claims.rejected.any():
        return constant(1.0, len(claims))
    chance, is_open = np.ones(len(claims)), claims.status.among(["open"])
    settled = claims.reported[is_open] - TUNING.settling_days
    rejected = np.sort(claims.reported[claims.rejected]).searchsorted(settled)
    decided = np.sort(claims.reported[claims.rejected | (claims.count > 0)]).searchsorted(settled)
    chance[is_open] = 1 - rejected / (decided + TUNING.prior_claims)
    return chance


def by_appearance(labels: Labels, first: tuple[str, ...] = (), days: Ints | None = None) -> Labels:
    """Recodes labels, after some given names, as they first occur. No code then depends on later rows.

    Beyond the first 2,000, a name goes by `OTHER` until it recurs; `days` says when each row became known.
    """
    codes = _in_order_of_appearance(labels)
    if len(codes) > TUNING.own_labels:
        own = np.isin(labels.codes, codes[: TUNING.own_labels]) | labels.among(first)
        own |= (labels.codes == UNKNOWN) | _has_recurred(labels.codes, days)
        labels = Labels(np.where(own, labels.codes, len(labels.names)), (*labels.names, OTHER))
        codes = _in_order_of_appearance(labels)
    seen = (labels.names[code] for code in codes.tolist() if code != UNKNOWN)
    return labels.under(tuple(dict.fromkeys((*first, *seen))))


def _in_order_of_appearance(labels: Labels) -> Ints:
    """The codes that occur, UNKNOWN among them."""
    codes = labels.codes[:1] if is_constant(labels.codes) else labels.codes
    first = first_rows(codes, len(labels.names))
    return codes[np.sort(first[first < len(codes)])]


def with_room(labels: Labels) -> Labels:
    """Many labels get up to an eighth more, which stand for those that are yet to come."""
    size = len(labels.names)
    spare = -size % max(1 << max(size.bit_length() - 4, 0), _FEW_LABELS // 2) * (size > _FEW_LABELS)
    return Labels(labels.codes, labels.names + (SPARE,) * spare)


def _has_recurred(codes: Ints, days: Ints | None) -> Bools:
    """The rows of each label from the one on that makes enough within a short time."""
    order, lag = stable_order(codes), TUNING.fewest_claims - 1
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
    np.add.at(table.reshape(-1), ((rows + (columns < 0)) * width + columns).ravel(), amounts.ravel())

"""Predictions for one product: of its past periods, of what is unreported, and of what is still to come."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from warrantywatch.analytics.arrays import NEVER, Floats, Ints
from warrantywatch.analytics.cohorts import (
    expected_by_group,
    period_index,
    planned_by_group,
    planned_by_period,
)
from warrantywatch.analytics.curves import Plan
from warrantywatch.analytics.facts import Facts
from warrantywatch.analytics.learned.claim_rows import merged_by_build
from warrantywatch.analytics.learned.evidence import Experience
from warrantywatch.analytics.learned.frame import build_frame
from warrantywatch.analytics.learned.intervals import ErrorVariances, prediction_intervals
from warrantywatch.analytics.learned.model import fit_model
from warrantywatch.analytics.learned.numerics import ratio
from warrantywatch.analytics.learned.projection import Projection
from warrantywatch.analytics.learned.sequential import PastFits, SequentialPredictions, predict_sequentially
from warrantywatch.analytics.record.record import Record

_LEAST_OF_PEAK = 1e-12  # A smaller rate vanishes from a curve's running sum, and its column with it.


@dataclass(frozen=True, eq=False)
class PeriodPredictions:
    """Arrays over the periods of `facts.edges`; NaN where nothing can be predicted."""

    predicted_claims: Floats  # The period's eventual total.
    predicted_cost: Floats
    claims_low: Floats
    claims_high: Floats
    cost_low: Floats
    cost_high: Floats
    reported_share: Floats  # Of the eventual total, by `as_of`. Days still to come count as not reported.
    unreported_claims: Floats  # Estimated to have occurred by `as_of`.
    unreported_cost: Floats


class Outlook:
    """Works out each answer when it is first asked for."""

    def __init__(self, facts: Facts, plan: Plan | None, fits: PastFits | None = None) -> None:
        self._fits = fits
        self._facts = facts
        self._record = Record.of(facts)
        self._plan = plan
        self._counts_claims = plan is not None and plan.counts_claims

    @cached_property
    def _ledger(self) -> Experience:
        return Experience(self._facts, build_frame(self._facts.definition, self._plan))

    @cached_property
    def projection(self) -> Projection:
        """From everything known at `as_of`."""
        (evidence,) = self._ledger.evidence([self._facts.as_of])
        return Projection(fit_model(self._ledger, evidence), self._ledger.batches)

    @cached_property
    def _sequential(self) -> SequentialPredictions:
        return predict_sequentially(self._ledger, self._facts.edges, not self._counts_claims, self._fits)

    @cached_property
    def _predicted(self) -> tuple[Floats, Floats]:
        if self._plan is None:
            return self._sequential.claims, self._sequential.cost
        claims, cost = planned_by_period(self._record.believed.units, self._plan, self._facts.edges)
        return claims if self._counts_claims else self._sequential.claims, cost

    def predicted(self) -> tuple[Floats, Floats]:
        """Claims and cost: the plan's, or else learned from the claims reported before each period began."""
        return self._predicted

    def history(self, level: float = 0.9) -> PeriodPredictions:
        """A plan's band is where actuals fall if the plan is right; a learned one adds its own error."""
        claims, cost = self._predicted
        past, none = self._sequential, np.zeros(len(claims))
        error = none if self._counts_claims else past.error
        errors = ErrorVariances(
            past.noise, error, error, past.price_error if self._plan is None else none, past.dispersion
        )
        band = prediction_intervals(claims, cost, errors, past.variation, level)
        unknown = np.where(np.isnan(claims), np.nan, 0.0)
        return PeriodPredictions(
            claims,
            cost,
            band.claims_low,
            band.claims_high,
            band.cost_low + unknown,
            band.cost_high + unknown,
            self.reported_share,
            *self.projection.unreported(self._facts.edges),
        )

    @cached_property
    def reported_share(self) -> Floats:
        edges, model, ledger = self._facts.edges, self.projection.model, self._ledger
        days = np.arange(edges[0], edges[-1])
        period = period_index(days, edges)
        rate = np.where(
            days >= ledger.first, (ledger.exposure @ model.curve)[np.maximum(days - ledger.first, 0)], 0
        )
        rate = np.where(np.bincount(period, rate)[period] > 0, rate, 1.0) * model.weekdays[days % 7]
        reported = rate * model.nowcast.share(days) * ledger.record.window.share(days)
        return np.bincount(period, reported, len(edges) - 1) / np.bincount(period, rate, len(edges) - 1)

    def nevada(self) -> tuple[Floats, Floats]:
        """Predicted claims and cost as sale period × claim period. The columns sum to `predicted()`."""
        if self._plan is None:
            return self._learned_nevada()
        units, edges = self._record.believed.units, self._facts.edges
        claims, cost = planned_by_group(
            units, self._plan, edges, period_index(units.sold, edges), len(edges) - 1
        )
        return claims if self._counts_claims else self._learned_nevada()[0], cost

    def _learned_nevada(self) -> tuple[Floats, Floats]:
        ledger, edges, past = self._ledger, self._facts.edges, self._sequential
        size = len(edges) - 1
        claims, cost = np.zeros((2, size, size))
        for span in past.stretches:
            cuts = edges[span.periods.start : span.periods.stop + 1]
            for chart, curve in ((claims, span.claims), (cost, span.cost)):
                for daily, units in ledger.frame.eras(curve.sum(axis=0), ledger.units):
                    groups = period_index(units.sold, edges)
                    shape = np.maximum(daily, _LEAST_OF_PEAK * daily.max(initial=0) * (daily > 0))
                    chart[:, span.periods] += expected_by_group(units, shape, cuts, groups, size)
        # Season and weekday scale a whole column.
        return ratio(claims, claims.sum(axis=0)) * past.claims, ratio(cost, cost.sum(axis=0)) * past.cost

    def learned_by_part(self, weights: Floats) -> dict[str | None, Floats]:
        """Each part's share of the learned claims and cost, with each period counted by its weight.

        A part is predicted among the rest until it has a curve of its own. The rest is therefore shared out
        among the parts that it then stood for, like their claims.
        """
        spans, claims = self._sequential.stretches, self._record.observed.claims
        names = sorted({part for span in spans for part in span.parts if part is not None})
        counts = np.bincount(claims.part.coded_as(names) + 1, claims.count, len(names) + 1)
        booked = dict(zip([None, *names], counts.tolist(), strict=True))
        totals: dict[str | None, Floats] = {}
        for span in spans:
            exposure = weights[span.periods] @ span.exposure
            figures = np.column_stack([span.claims @ exposure, span.cost @ exposure])
            rows = dict(zip(span.parts, figures, strict=True))
            rest = rows.pop(None)
            pooled = {part: count for part, count in booked.items() if count and part not in rows} or booked
            shares = [(part, rest * count / max(sum(pooled.values()), 1)) for part, count in pooled.items()]
            for part, row in [*rows.items(), *shares]:
                totals[part] = totals.get(part, 0) + row
        return totals

    def reserve(self) -> tuple[float, float]:
        """Claims and cost that are open, unreported or still to come, for the units sold."""
        return self.projection.point_reserve()

    def reserves(self, days: Ints) -> tuple[Floats, Floats]:
        """The reserve as it would have been given at the end of each day."""
        units, known = self._ledger.batches, np.unique(days)
        reserves = np.zeros((len(known), 2))
        rows = np.flatnonzero((known >= self._ledger.first) & (known <= self._facts.as_of))
        for row, evidence in zip(rows, self._ledger.evidence(known[rows].tolist()), strict=True):
            sold = units.take(units.sold <= evidence.day)
            sold = merged_by_build(replace(sold, left=np.where(sold.left <= evidence.day, sold.left, NEVER)))
            reserves[row] = Projection(fit_model(self._ledger, evidence), sold).point_reserve()
        if len(known) and known[-1] > self._facts.as_of:
            reserves[known > self._facts.as_of] = self.reserve()
        claims, cost = reserves[np.searchsorted(known, days)].T
        return claims, cost


def learn(facts: Facts, plan: Plan | None, fits: PastFits | None = None) -> Outlook:
    return Outlook(facts, plan, fits)

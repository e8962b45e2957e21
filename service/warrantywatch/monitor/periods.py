"""Predicted against actual, period by period."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal

import numpy as np
from pydantic import BaseModel, Field

from warrantywatch.analytics.arrays import Bools, Floats, Ints, exact_sums
from warrantywatch.analytics.cohorts import period_index
from warrantywatch.analytics.record.coverage import units_in_warranty
from warrantywatch.analytics.record.record import Record
from warrantywatch.domain.money import Money, from_micros
from warrantywatch.domain.periods import to_date
from warrantywatch.monitor.analysis import Analysis, Basis
from warrantywatch.monitor.forecast_assumptions import record_assumptions
from warrantywatch.monitor.limits import LimitCheck, LimitStatus
from warrantywatch.monitor.quality import QualityFinding, quality_findings
from warrantywatch.monitor.results import Result, figure, whole
from warrantywatch.monitor.standing import AgainstPrediction

_SUMMED_ESTIMATES = ("predicted_claims", "predicted_cost", "unreported_claims", "unreported_cost")


class Span(BaseModel):
    start: date
    end: date = Field(description="The last day.")


class Figures(BaseModel):
    units_sold: int | float = Field(description="Net of returns; fractional where sale dates are estimated.")
    actual_claims: int
    actual_cost: Money
    predicted_claims: float | None = Field(description="The eventual total, however late it is reported.")
    predicted_cost: float | None
    unreported_claims: float | None = Field(description="Estimated to have occurred, but not yet reported.")
    unreported_cost: float | None
    goodwill_claims: int = Field(description="Outside the warranty, and not part of the actuals.")
    goodwill_cost: Money
    rejected_claims: int
    unmatched_claims: int = Field(description="Part of the actuals, but with no sale yet.")
    held_out_claims: int = Field(description="Their cost is left out for want of an exchange rate.")
    units_returned: int | float
    units_in_warranty: int | float = Field(description="At the end of the period, or at `as_of`.")


class PeriodRow(Figures, Span):
    basis: Basis
    closed: bool
    claims_low: float | None = Field(description="The prediction band.")
    claims_high: float | None
    cost_low: float | None
    cost_high: float | None
    expected_reported_claims: float | None = Field(
        description="The share of the prediction that the record should hold by `as_of`."
    )
    expected_reported_cost: float | None
    observed_share: float = Field(1.0, description="Of the period's claims, what the record covers.")
    campaign_claims: int = Field(0, description="Part of the actuals, from declared campaigns.")
    campaign_cost: Money = Decimal(0)
    set_aside_claims: int = Field(
        0, description="Part of the actuals, but held against no prediction: of campaigns or unobserved days."
    )
    set_aside_cost: Money = Decimal(0)


class CampaignTotal(BaseModel):
    """All that a declared campaign has booked, outside the warranty too."""

    name: str
    claims: int
    cost: Money
    first_claim_on: date | None
    last_claim_on: date | None


class Periods(Result):
    basis: Basis
    level: float = Field(description="Of the prediction bands.")
    periods: list[PeriodRow]
    total: Figures
    limits: list[LimitStatus]
    data_quality: list[QualityFinding]
    units_awaiting_sale: int | float = Field(description="Produced or shipped, and estimated to be unsold.")
    last_sale_on: date | None
    last_claim_on: date | None = Field(description="The newest `reported_on`.")
    campaigns: list[CampaignTotal] = Field(default_factory=list)
    against_prediction: AgainstPrediction | None = Field(
        None, description="The one figure for cost against plan, which pages and reports show."
    )

    @property
    def last_closed(self) -> PeriodRow | None:
        return next((row for row in reversed(self.periods) if row.closed), None)


def periods(analysis: Analysis, level: float = 0.9) -> Periods:
    record, facts = analysis.record, analysis.facts
    edges, claims, units = facts.edges, facts.claims, facts.units
    size = len(edges) - 1
    claim_period = period_index(claims.claimed, edges)
    returned = units.take(units.returned)
    units_returned = np.bincount(period_index(returned.left, edges), returned.count, size)
    units_sold = np.bincount(period_index(units.sold, edges), units.count, size) - units_returned
    covered = units_in_warranty(facts.definition, units, np.minimum(edges[1:] - 1, facts.as_of))
    history = analysis.outlook.history(level)

    count = claims.count

    def tally(values: Bools | Ints) -> list[int]:
        return (
            exact_sums(claim_period, values.astype(np.int64, copy=False), size)
            if values.any()
            else [0] * size
        )

    def counts(values: Ints, rows: Bools) -> list[int]:
        return tally(values * rows) if rows.any() else [0] * size

    def money(rows: Bools) -> list[Decimal]:
        return [from_micros(micros) for micros in counts(claims.micros, rows)]

    counted: dict[str, list[int] | list[Decimal]] = {
        "actual_claims": tally(count),
        "actual_cost": money(~claims.goodwill),
        "goodwill_claims": counts(claims.quantity, claims.goodwill),
        "goodwill_cost": money(claims.goodwill),
        "rejected_claims": tally(claims.rejected),
        "unmatched_claims": counts(count, ~claims.matched),
        "held_out_claims": tally(claims.held_out),
    }
    estimated: dict[str, Floats] = {
        name: getattr(history, name)
        for name in (*_SUMMED_ESTIMATES, "claims_low", "claims_high", "cost_low", "cost_high")
    }
    estimated["observed_share"] = record.window.mean_share(edges)
    estimated["expected_reported_claims"] = history.predicted_claims * history.reported_share
    estimated["expected_reported_cost"] = history.predicted_cost * history.reported_share
    columns: dict[str, Sequence[object]] = {
        "start": list(map(to_date, edges[:-1])),
        "end": list(map(to_date, edges[1:] - 1)),
        "closed": (edges[1:] - 1 <= analysis.last_whole_day).tolist(),
        "basis": [analysis.basis] * size,
        "units_sold": list(map(whole, units_sold)),
        "units_returned": list(map(whole, units_returned)),
        "units_in_warranty": list(map(whole, covered)),
        **counted,
        "campaign_claims": counts(count, record.in_campaign),
        "campaign_cost": money(record.in_campaign & ~claims.goodwill),
        "set_aside_claims": counts(count, record.set_aside),
        "set_aside_cost": money(record.set_aside & ~claims.goodwill),
        **{name: list(map(figure, values.tolist())) for name, values in estimated.items()},
    }
    total = {
        "units_sold": whole(units_sold.sum()),
        "units_returned": whole(units_returned.sum()),
        "units_in_warranty": whole(covered[-1:].sum()),
        **{name: sum(values) for name, values in counted.items()},
        **{name: _sum_of_known(estimated[name]) for name in _SUMMED_ESTIMATES},
    }
    sale_days = units.sold[~units.estimated]
    rows = [
        PeriodRow.model_validate(dict(zip(columns, row, strict=True)))
        for row in zip(*columns.values(), strict=True)
    ]
    assumed = (QualityFinding(**vars(note)) for note in record_assumptions(analysis.outlook.projection))
    return Periods(
        **analysis.stamp(),
        basis=analysis.basis,
        level=level,
        periods=rows,
        campaigns=campaign_totals(record),
        against_prediction=AgainstPrediction.of(rows),
        total=Figures.model_validate(total),
        limits=LimitCheck(analysis, facts.definition.limits).statuses(facts.as_of),
        data_quality=[*quality_findings(facts), *assumed],
        units_awaiting_sale=whole(facts.awaiting_sale),
        last_sale_on=to_date(sale_days.max()) if len(sale_days) else None,
        last_claim_on=to_date(claims.reported.max()) if len(claims) else None,
    )


def campaign_totals(record: Record) -> list[CampaignTotal]:
    totals = []
    for campaign in record.facts.definition.campaigns:
        claims = record.facts.claims.take(record.campaigns.among([campaign.name]))
        totals.append(
            CampaignTotal(
                name=campaign.name,
                claims=int(claims.quantity.sum()),
                cost=from_micros(sum(claims.micros.tolist())),
                first_claim_on=to_date(claims.claimed.min()) if len(claims) else None,
                last_claim_on=to_date(claims.claimed.max()) if len(claims) else None,
            )
        )
    return totals


def _sum_of_known(values: Floats) -> float | None:
    return figure(np.nansum(values)) if np.isfinite(values).any() else None

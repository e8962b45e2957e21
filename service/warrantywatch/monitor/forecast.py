"""Claims and cost in the periods ahead, and the reserve."""

from dataclasses import fields
from datetime import date

import numpy as np
from pydantic import BaseModel, Field

from warrantywatch.analytics.arrays import NEVER, Floats, Ints
from warrantywatch.analytics.learned.campaigns import campaign_outlooks
from warrantywatch.analytics.learned.intervals import Estimates
from warrantywatch.analytics.learned.projection import Projection
from warrantywatch.analytics.pricing.plan import OTHER_PARTS
from warrantywatch.analytics.sales_plan import planned_units
from warrantywatch.domain.errors import BadInputError
from warrantywatch.domain.periods import first_day, period_of, to_date
from warrantywatch.monitor.analysis import Analysis
from warrantywatch.monitor.forecast_basis import ForecastBasis, forecast_basis, notes
from warrantywatch.monitor.results import Result, figure, whole

DEFAULT_PERIODS = 13
DEFAULT_LEVEL = 0.9
MAX_PERIODS = 3660


class Estimate(BaseModel):
    """The best estimate, and the prediction interval for what will happen."""

    claims: float
    claims_low: float
    claims_high: float
    cost: float
    cost_low: float
    cost_high: float


class Dates(BaseModel):
    start: date
    end: date = Field(description="The last day.")


class ForecastSpan(Estimate, Dates):
    units_planned: int | float = Field(description="Planned sales that are included.")


class PartForecast(BaseModel):
    part: str | None = Field(description="Null for claims with no part, and parts with too few claims.")
    claims: float = Field(description="Its share of `total`.")
    cost: float
    reserve_claims: float
    reserve_cost: float
    claims_per_unit: float = Field(description="Over a whole warranty.")
    cost_per_claim: float | None


class AgeRate(BaseModel):
    age_days: int = Field(description="Days since the sale, the day of sale being 0.")
    claims_per_unit: float = Field(description="Expected by the end of that day.")
    cost_per_unit: float
    seen: bool = Field(description="Enough units have reached this age.")


class ReserveParts(BaseModel):
    """The reserve's cost is `unsettled` + `unreported` + `future`. Campaigns are reserved beside it."""

    unsettled: float = Field(description="What open claims will add; negative where more will be rejected.")
    unreported: float
    future: float
    campaigns: float = Field(description="What is left of declared campaigns. It is not in the reserve.")
    with_campaigns: float = Field(description="The reserve and `campaigns` together.")
    open_claims: int = Field(description="They are in the actuals, and not among the reserve's claims.")
    bad_batches: float = Field(description="Within the reserve: the excess of runs of bad cohorts.")


class CampaignReserve(Estimate):
    """A declared campaign's open, unreported and future claims."""

    name: str
    booked_claims: int
    booked_cost: float


class Forecast(Result):
    level: float = Field(description="Of the prediction intervals.")
    with_sales_plan: bool
    periods: list[ForecastSpan] = Field(description="Whole periods that begin after `as_of`.")
    total: ForecastSpan = Field(description="Of `periods`. Its interval is not the sum of theirs.")
    rest_of_period: ForecastSpan | None = Field(
        description="The days between `as_of` and the first of `periods`: in the reserve, but not in `total`."
    )
    unreported: Estimate = Field(description="Occurred by `as_of` and not yet reported; part of the reserve.")
    reserve: Estimate = Field(
        description="Open, unreported and future claims of the units sold by `as_of`, campaigns aside."
    )
    by_part: list[PartForecast]
    age_curve: list[AgeRate] = Field(description="The learned curve of one unit under the latest terms.")
    rests_on: ForecastBasis
    notes: list[str] = Field(description="What a reader should know before trusting the figures.")
    reserve_parts: ReserveParts | None = None
    campaigns: list[CampaignReserve] = Field(default_factory=list)


def forecast(
    analysis: Analysis,
    periods: int = DEFAULT_PERIODS,
    level: float = DEFAULT_LEVEL,
    with_sales_plan: bool = False,
) -> Forecast:
    if not 1 <= periods <= MAX_PERIODS:
        raise BadInputError("periods", f"must be from 1 to {MAX_PERIODS}")
    if not 0 < level < 1:
        raise BadInputError("level", "must lie between 0 and 1, such as 0.9")
    facts, projection = analysis.facts, analysis.outlook.projection
    period, tomorrow = facts.definition.period, facts.as_of + 1
    edges = first_day(period_of(facts.as_of, period) + 1 + np.arange(periods + 1), period)
    start, end = int(edges[0]), int(edges[-1])
    cuts = np.append(tomorrow, edges)

    table = projection.outstanding
    planned = np.zeros(periods + 1)
    if with_sales_plan:
        units = planned_units(facts)
        units = units.take(units.sold < end)
        table = projection.with_sales(units, end)
        planned += np.bincount(np.searchsorted(edges, units.sold, side="right"), units.count, periods + 1)

    def span(first: int, after: int, units: float, figures: dict[str, float]) -> ForecastSpan:
        return ForecastSpan(
            start=to_date(first), end=to_date(after - 1), units_planned=whole(units), **figures
        )

    def overall(exposure: Floats, first: int, after: int) -> dict[str, float]:
        return _figures(projection.total(exposure, first, after, level))[0]

    rest, *rows = map(span, cuts[:-1], cuts[1:], planned, _figures(projection.each(table, cuts, level)))
    rests_on = forecast_basis(analysis)
    unreported = Estimate(**_figures(projection.all_unreported(level))[0])
    reserve = Estimate(**_figures(projection.reserve(level))[0])
    campaigns = [
        CampaignReserve(
            name=one.name, booked_claims=one.claims, booked_cost=round(one.cost, 6), **_figures(one.left)[0]
        )
        for one in campaign_outlooks(analysis.record, level)
    ]
    return Forecast(
        **analysis.stamp(),
        level=level,
        with_sales_plan=with_sales_plan,
        periods=rows,
        total=span(start, end, planned[1:].sum(), overall(table, start, end)),
        rest_of_period=rest if start > tomorrow else None,
        unreported=unreported,
        reserve=reserve,
        reserve_parts=_parts(analysis, reserve, unreported, campaigns),
        campaigns=campaigns,
        by_part=_by_part(projection, table, edges[[0, -1]]),
        age_curve=_age_curve(projection),
        rests_on=rests_on,
        notes=notes(analysis, rests_on, sales_plan_is_empty=with_sales_plan and not planned.any()),
    )


def _parts(
    analysis: Analysis, reserve: Estimate, unreported: Estimate, campaigns: list[CampaignReserve]
) -> ReserveParts:
    projection, record = analysis.outlook.projection, analysis.record
    _, (future,) = projection.by_span(projection.outstanding, np.array([projection.today + 1, NEVER]))
    future, left = round(float(future), 6), sum(one.cost for one in campaigns)
    excess = sum(max(projection.excess_share(run), 0.0) for run in projection.cohorts.runs)
    # The reserve is never negative, so what open claims give back is bounded by the other parts.
    unsettled = reserve.cost - unreported.cost - future if projection.open_claims.cost else 0.0
    return ReserveParts(
        unsettled=round(unsettled, 6),
        unreported=unreported.cost,
        future=future,
        campaigns=round(left, 6),
        with_campaigns=round(reserve.cost + left, 6),
        open_claims=int(record.baseline.claims.count @ record.settlement.open),
        bad_batches=round(min(excess, 1.0) * (unreported.cost + future), 6),
    )


def _rounded(values: Floats) -> list[float]:
    return [round(value, 6) + 0.0 for value in values.tolist()]


def _figures(estimates: Estimates) -> list[dict[str, float]]:
    names = [field.name for field in fields(estimates)]
    columns = (_rounded(getattr(estimates, name)) for name in names)
    return [dict(zip(names, row, strict=True)) for row in zip(*columns, strict=True)]


def _by_part(projection: Projection, table: Floats, ends: Ints) -> list[PartForecast]:
    model, sold = projection.model, projection.outstanding
    ahead = projection.by_part(
        *(projection.spans(one, ends)[0] for one in (table, projection.inflated(table)))
    )
    left, owed = projection.by_part(sold.sum(axis=0), projection.inflated(sold).sum(axis=0))
    lifetime = projection.by_part(model.life)
    columns = np.array([*ahead, left, owed + projection.open_claims.by_part, *lifetime])
    totals: dict[str | None, Floats] = {}
    for part, column in zip(model.evidence.parts, columns.T, strict=True):
        name = None if part == OTHER_PARTS else part
        totals[name] = totals.get(name, 0) + column
    rows = []
    for part, column in totals.items():
        claims, cost, reserve_claims, reserve_cost, life_claims, _ = _rounded(column)
        if part is not None or claims or reserve_claims or reserve_cost:
            rows.append(
                PartForecast(
                    part=part,
                    claims=claims,
                    cost=cost,
                    reserve_claims=reserve_claims,
                    reserve_cost=reserve_cost,
                    claims_per_unit=life_claims,
                    cost_per_claim=figure(column[5] / column[4]) if life_claims and column[5] else None,
                )
            )
    return sorted(rows, key=lambda row: (-row.reserve_cost, -row.reserve_claims, row.part or ""))


def _age_curve(projection: Projection) -> list[AgeRate]:
    model, frame = projection.model, projection.model.ledger.frame
    if not frame.planned and not model.evidence.claims.any():
        return []
    claims = model.life * model.curve
    cost = claims * model.prices.by_age
    seen = frame.bins[:-1] < model.seen_age
    columns = (frame.bins[1:] - 1).tolist(), _rounded(claims.cumsum()), _rounded(cost.cumsum()), seen.tolist()
    return [
        AgeRate(age_days=age, claims_per_unit=claims, cost_per_unit=cost, seen=seen)
        for age, claims, cost, seen in zip(*columns, strict=True)
    ]

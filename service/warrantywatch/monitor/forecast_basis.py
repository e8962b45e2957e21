"""What a forecast rests on, in figures and in words."""

from datetime import date
from typing import Literal

import numpy as np
from pydantic import BaseModel, Field

from warrantywatch.analytics.arrays import UNKNOWN
from warrantywatch.analytics.facts import Facts
from warrantywatch.domain.periods import DAYS_PER_YEAR, to_date
from warrantywatch.monitor.analysis import Analysis
from warrantywatch.monitor.forecast_assumptions import model_assumptions
from warrantywatch.monitor.results import figure, whole

_FEW_CLAIMS = 30
_WORTH_A_NOTE = 0.1


class ForecastBasis(BaseModel):
    source: Literal["nothing", "plan", "field", "plan_and_field"]
    claims: int = Field(description="Reported by `as_of`, without rejected, goodwill and campaign claims.")
    claims_of_unknown_age: int = Field(description="They set the level of the curve, but not its shape.")
    claims_without_cost: int
    units: int | float = Field(description="Sold by `as_of`, net of returns.")
    units_with_estimated_sale: int | float = Field(description="Those of `units` placed by the sales lag.")
    failed_share: float | None = Field(description="Units with at least one claim ÷ `units`.")
    ages_seen_days: int = Field(description="The curve rests on data up to this age.")
    reserve_share_at_unseen_ages: float = Field(description="Of the reserve's claims.")
    field_weight: float | None = Field(
        description="With a plan: from 0, the plan alone, to 1, the field alone."
    )
    ratio_to_plan: float | None = Field(
        description="Learned claims per unit ÷ planned, over a whole warranty."
    )
    mean_delay_days: float = Field(description="From `claimed_on` to `reported_on`.")
    extra_variation: float = Field(description="Of a week's (or month's) claim rate, as a share of its mean.")
    seasonality: float = Field(
        description="Half the gap between the year's highest and lowest factor; 0 if none."
    )
    recent_level: float = Field(description="The claim rate now ÷ what age and season alone would give.")
    claims_observed_from: date | None = Field(description="Set where earlier claims seem to be missing.")
    inflation: float = Field(0.0, description="The yearly rise of a claim's cost that the figures hold.")
    cohort_trend: float = Field(0.0, description="By how much more units claim that were sold a year later.")
    approval_share: float = Field(1.0, description="Of open claims, those expected to be approved.")
    registered_share: float = Field(1.0, description="Of sales, those sent before any claim.")


def forecast_basis(analysis: Analysis) -> ForecastBasis:
    facts, projection = analysis.record.baseline, analysis.outlook.projection
    model, frame = projection.model, projection.model.ledger.frame
    evidence, units, count = model.evidence, facts.units, facts.claims.count
    kept = np.sort(units.count[~units.returned]).sum()
    outstanding = projection.outstanding.sum(axis=0) * model.curve
    unseen = np.clip((frame.bins[1:] - model.seen_age) / np.diff(frame.bins), 0, 1)
    season = model.season(np.arange(round(DAYS_PER_YEAR)))
    field = evidence.claims.any() or (model.field_weight > 0.1 and model.reported.any())
    return ForecastBasis(
        source=("plan_and_field" if field else "plan")
        if analysis.plan
        else ("field" if field else "nothing"),
        claims=int(count.sum()),
        claims_of_unknown_age=_unplaced_claims(analysis),
        claims_without_cost=int(count[~facts.claims.priced].sum()),
        units=whole(kept),
        units_with_estimated_sale=whole(np.sort(units.count[units.estimated & ~units.returned]).sum()),
        failed_share=figure(min(1.0, _failed_units(facts) / kept)) if kept > 0 else None,
        ages_seen_days=round(model.seen_age),
        reserve_share_at_unseen_ages=round(float(outstanding @ unseen / max(outstanding.sum(), 1e-30)), 4),
        field_weight=figure(model.field_weight, 4) if frame.planned else None,
        ratio_to_plan=figure(float(model.life @ model.curve) / max(frame.life.sum(), 1e-30), 4)
        if frame.planned
        else None,
        mean_delay_days=round(model.delay.mean, 2),
        extra_variation=round(projection.drift.noise**0.5, 4),
        seasonality=round(float(np.ptp(season)) / 2, 4),
        recent_level=round(float(projection.drift.factor(np.zeros(1))[0]), 4),
        claims_observed_from=to_date(evidence.observed_from)
        if evidence.observed_from > model.ledger.first
        else None,
        inflation=round(model.price_index.inflation, 4) + 0.0,
        cohort_trend=round(float(np.expm1(projection.cohorts.trend)), 4) + 0.0,
        approval_share=round(analysis.record.settlement.approval, 4),
        registered_share=round(projection.registered_share, 4),
    )


def _unplaced_claims(analysis: Analysis) -> int:
    """Observed claims whose unit's age is unknown, or which have no unit in service."""
    record, ledger = analysis.record, analysis.outlook.projection.model.ledger
    claims, rows = record.baseline.claims, ledger.unweighted_rows
    observed = (claims.count * record.settlement.weights) @ (record.window.share(claims.claimed) > 0)
    placed = rows.count @ (rows.placed & (record.window.share(rows.claimed) > 0))
    return max(round(float(observed - placed)), 0)


def _failed_units(facts: Facts) -> int:
    """Claims with no serial are taken to be on different units."""
    count, serial = facts.claims.count, facts.claims.serial.codes
    named = serial != UNKNOWN
    most = np.zeros(len(facts.claims.serial.names), dtype=np.int64)
    np.maximum.at(most, serial[named], np.minimum(count[named], 1))
    return int(most.sum() + count[~named].sum())


def claims_in_words(count: int) -> str:
    return "1 claim" if count == 1 else f"{count:,} claims"


def notes(analysis: Analysis, basis: ForecastBasis, sales_plan_is_empty: bool) -> list[str]:
    facts, model = analysis.facts, analysis.outlook.projection.model
    frame, priced = model.ledger.frame, bool(model.evidence.priced.any())
    planned_cost = frame.priced or frame.unit_cost > 0
    sold = len(facts.units) > 0
    candidates = {
        "No unit has been sold yet, so there is nothing to reserve for. Send the sales.": not sold
        and not basis.claims,
        "Without sales, future claims cannot be estimated: the reserve holds only open and unreported "
        "claims, and the periods ahead have no figure. Send the sales.": not sold and basis.claims > 0,
        "The product has no definition, so its warranty is a guess, and so is the reserve.": analysis.version
        == 0,
        "No claim has been reported and no plan gives a claim rate. The claims shown are a wide guess, "
        "bounded only by the time that units have served without one.": sold
        and not basis.claims
        and not frame.planned,
        f"The claim rate rests on only {claims_in_words(basis.claims)}.": 0 < basis.claims < _FEW_CLAIMS
        and not frame.planned,
        "The figures rest mostly on the plan; the field has had little to say yet.": frame.planned
        and model.field_weight < 0.5,
        "No claim states a cost and the plan gives none, so cost is shown as 0.": not priced
        and not planned_cost,
        f"No usable cost is stated for {claims_in_words(basis.claims_without_cost)}. "
        "Future claims are all priced like those that state one.": priced and basis.claims_without_cost > 0,
        f"{basis.reserve_share_at_unseen_ages:.0%} of the reserve's claims fall after the age of "
        f"{basis.ages_seen_days} days, which few or no units have reached. "
        "They are extrapolated.": basis.claims > 0 and basis.reserve_share_at_unseen_ages > _WORTH_A_NOTE,
        f"There is no known unit in service for {claims_in_words(basis.claims_of_unknown_age)}. Such claims "
        "are expected to go on; send their sales to learn their ages.": sold
        and basis.claims_of_unknown_age > _WORTH_A_NOTE * basis.claims,
        f"Claims lately run at {basis.recent_level:.2f} times the rate that the fleet's ages explain. "
        "The forecast starts from that level.": abs(np.log(max(basis.recent_level, 1e-9))) > _WORTH_A_NOTE,
        f"About {facts.awaiting_sale:,.0f} units are produced or shipped but probably unsold. "
        "They are not in the reserve.": facts.awaiting_sale >= 1,
        "The definition has no `sales_plan` for these periods, so nothing was added.": sales_plan_is_empty,
    }
    assumed = model_assumptions(analysis.outlook.projection)
    return [*(note for note, applies in candidates.items() if applies), *assumed]

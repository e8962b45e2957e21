"""Observed against expected claims at the same ages, by any field or attribute."""

from typing import Literal

import numpy as np
from pydantic import BaseModel, Field

from warrantywatch.analytics.arrays import Labels
from warrantywatch.analytics.causes.rates import rates_by_claims, rates_by_units
from warrantywatch.analytics.causes.study import MONTHS, Study
from warrantywatch.analytics.causes.tuning import TUNING
from warrantywatch.domain.claim_match import SALES_PROVIDER
from warrantywatch.monitor.analysis import Analysis
from warrantywatch.monitor.mtbf import ratio
from warrantywatch.monitor.results import Result, figure, whole
from warrantywatch.reports.causes.study import column_of, study_notes, study_of
from warrantywatch.reports.claims import ClaimFilter
from warrantywatch.tables.spool import in_pieces


class RateRow(BaseModel):
    value: str | None = Field(description="Null for the records that give none.")
    units: int | float | None = Field(description="Null where only claims carry the value.")
    observed: int
    expected: float = Field(description="At the whole product's rate for the same ages.")
    ratio: float | None
    low: float | None
    high: float | None
    stands_out: bool = Field(description="Above `overall_ratio` by more than chance among so many rows.")


class FairRates(Result):
    by: str
    basis: Literal["units", "claims"] = Field(
        description="`claims` where no sale carries `by`: expected is then its share of comparable claims."
    )
    confidence: float
    overall_ratio: float | None = Field(description="Of all the rows together. It is 1 with no filter.")
    comparable: bool = Field(description="False where `basis` is `claims` and all the claims are chosen.")
    left_out_claims: int = Field(description="Those of unknown age, or whose value no unit has.")
    total: int = Field(description="Values, of which `rows` holds at most `limit`.")
    rows: list[RateRow] = Field(description="The highest `low` first.")
    notes: list[str]


def attributes_of(by: str) -> list[str]:
    """What the analysis must hold for rates by this name."""
    column = column_of(by)
    return [column.removeprefix("attributes.")] if column.startswith("attributes.") else []


def labels_of(study: Study, by: str) -> tuple[Labels | None, Labels]:
    """`provider` is that of the unit's sale where sales have one, since only that gives it units."""
    if by == "provider" and SALES_PROVIDER in study.facts.units.attributes:
        of_units, of_claims = study.labels(column_of(SALES_PROVIDER))
        assert of_units
        both = of_claims.otherwise(study.facts.claims.provider)
        return Labels(of_units.coded_as(both.names), both.names), both
    return study.labels(column_of(by))


def fair_rates(
    analysis: Analysis,
    by: str,
    wanted: ClaimFilter | None = None,
    confidence: float = 0.9,
    limit: int | None = None,
) -> FairRates:
    """The analysis must hold `attributes_of(by)` and the attributes that the filter names."""
    study = study_of(analysis, wanted or ClaimFilter())
    of_units, of_claims = labels_of(study, by)
    rates = rates_by_units(study, of_units, of_claims) if of_units else rates_by_claims(study, of_claims)
    present = (rates.observed > 0) | ((rates.expected if rates.units is None else rates.units) > 1e-9)
    shown = np.flatnonzero(present)
    overall = ratio(rates.observed.sum(), rates.expected.sum())
    low, high = rates.bounds(confidence)
    surely = rates.bounds(1 - 2 * TUNING.significance / max(len(shown), 2))[0]
    shown = shown[np.argsort(-np.nan_to_num(low[shown], nan=-1), kind="stable")]
    comparable = bool(of_units or study.others.any())
    rows = [
        RateRow(
            value=rates.names[row - 1] if row else None,
            units=None if rates.units is None else whole(rates.units[row]),
            observed=int(rates.observed[row]),
            expected=round(rates.expected[row], 6),
            ratio=figure(rates.observed[row] / rates.expected[row]) if rates.expected[row] > 1e-9 else None,
            low=figure(low[row]),
            high=figure(high[row]),
            stands_out=bool(comparable and overall and surely[row] > overall * (1 + 1e-6)),
        )
        for piece in in_pieces(shown[:limit].tolist())
        for row in piece
    ]
    name = f"{by}_on" if by in MONTHS else by.removeprefix("attributes.")
    notes = study_notes(
        analysis, study, rates.left_out, f"their age is unknown or no unit has their `{name}`"
    )
    if not of_units:
        notes.append(
            f"No sale gives `{name}`, so it has no units. Each value is held against its share of the other "
            "claims of the same ages." + " Filter by a part, dates or words to compare." * (not comparable)
        )
    return FairRates(
        **analysis.stamp(),
        by=by,
        basis="units" if of_units else "claims",
        confidence=confidence,
        overall_ratio=overall and round(overall, 6),
        comparable=comparable,
        left_out_claims=rates.left_out,
        total=len(shown),
        rows=rows,
        notes=notes,
    )

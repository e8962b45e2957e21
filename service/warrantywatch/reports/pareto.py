"""Where the claims, the money and the repair hours go."""

from collections.abc import Iterator
from typing import Literal

import numpy as np
from pydantic import BaseModel, Field

from warrantywatch.analytics.arrays import Bools, Labels, exact_sums
from warrantywatch.analytics.facts import Claims, Units
from warrantywatch.analytics.record.record import Record
from warrantywatch.analytics.record.selection import matching_units
from warrantywatch.domain.money import Money, from_micros
from warrantywatch.domain.pacing import give_way
from warrantywatch.monitor.analysis import Analysis
from warrantywatch.monitor.mtbf import ratio
from warrantywatch.monitor.results import Result, whole
from warrantywatch.reports.claims import ClaimFilter

ParetoMeasure = Literal["claims", "cost", "repair_hours"]

FIELDS = ("part", "cause", "provider", "batch", "serial", "severity", "failure_class", "status")
_ATTRIBUTE = "attributes."


class Totals(BaseModel):
    claims: int
    cost: Money
    repair_hours: float


class _Value(BaseModel):
    value: str | None = Field(description="Null for the claims that give none.")


class ParetoRow(Totals, _Value):
    share: float | None = Field(description="Of the measure.")
    cumulative_share: float | None
    units: int | float | None = Field(
        description="The filter's units sold with this value, where sales carry it."
    )
    claims_per_unit: float | None = Field(description="Not adjusted for the units' ages.")


class Pareto(Result):
    by: str
    measure: ParetoMeasure
    total: Totals
    units: int | float = Field(0, description="Sold, of those that meet the filter.")
    rows: list[ParetoRow] = Field(description="Largest first.")
    other_values: int = Field(description="Values beyond `limit`.")
    other: Totals = Field(description="What those add up to.")


def attributes_for(by: str) -> list[str]:
    """What the analysis must hold for a Pareto by this name."""
    return [] if by in FIELDS else [by.removeprefix(_ATTRIBUTE)]


def chosen_claims(claims: Claims, wanted: ClaimFilter, record: Record | None = None) -> Bools:
    """Like the actuals, these leave out goodwill unless the filter asks for it."""
    rows = wanted.select(record) if record else wanted.matches(claims)
    return rows & ~claims.goodwill if wanted.goodwill is None else rows


def _units_by_value(units: Units, by: str, names: tuple[str, ...]) -> list[float] | None:
    labels = (
        units.batch if by == "batch" else None if by in FIELDS else units.attributes.get(*attributes_for(by))
    )
    if labels is None or not labels.names:
        return None
    codes = labels.coded_as(names)
    rows = ~units.returned & ((codes >= 0) | (labels.codes < 0))
    return list(np.bincount(codes[rows] + 1, units.count[rows], len(names) + 1))


def pareto(
    analysis: Analysis,
    by: str = "part",
    measure: ParetoMeasure = "claims",
    wanted: ClaimFilter | None = None,
    limit: int | None = None,
) -> Pareto:
    """The analysis must hold `attributes_for(by)` and the attributes that the filter names."""
    answer, _, rows = pareto_apart(analysis, by, measure, wanted, limit)
    return answer.model_copy(update={"rows": list(rows)})


def pareto_apart(
    analysis: Analysis, by: str, measure: ParetoMeasure, wanted: ClaimFilter | None, limit: int | None
) -> tuple[Pareto, int, Iterator[ParetoRow]]:
    """The answer without its rows, their number, and the rows as they are asked for."""
    facts = analysis.facts
    claims = facts.claims.take(chosen_claims(facts.claims, wanted or ClaimFilter(), analysis.record))
    labels: Labels = getattr(claims, by) if by in FIELDS else claims.attributes[attributes_for(by)[0]]
    group, values = labels.codes + 1, (None, *labels.names)
    counts, micros = (exact_sums(group, column, len(values)) for column in (claims.quantity, claims.micros))
    hours = np.bincount(group, np.nan_to_num(claims.repair_hours) * ~claims.rejected, len(values)).tolist()
    size: list[float] = {"claims": counts, "cost": micros, "repair_hours": hours}[measure]
    present = [row for row in range(len(values)) if counts[row] or micros[row] or hours[row]]
    present.sort(key=lambda row: (-size[row], -counts[row], values[row] is None))
    shown = present[:limit]
    fleet = facts.units.take(matching_units(wanted or ClaimFilter(), facts.units))
    units = _units_by_value(fleet, by, labels.names)

    def totals(rows: list[int]) -> Totals:
        return Totals(
            claims=sum(counts[row] for row in rows),
            cost=from_micros(sum(micros[row] for row in rows)),
            repair_hours=round(sum(hours[row] for row in rows), 6),
        )

    def rows() -> Iterator[ParetoRow]:
        total, running = sum(size), 0.0
        for row in shown:
            give_way()
            running += size[row]
            yield ParetoRow(
                value=values[row],
                **dict(totals([row])),
                share=ratio(size[row], total),
                cumulative_share=ratio(running, total),
                units=whole(units[row]) if units else None,
                claims_per_unit=ratio(counts[row], units[row]) if units else None,
            )

    rest = present[len(shown) :]
    answer = Pareto(
        **analysis.stamp(),
        by=by,
        measure=measure,
        total=totals(present),
        units=whole(fleet.count[~fleet.returned].sum()),
        rows=[],
        other_values=len(rest),
        other=totals(rest),
    )
    return answer, len(shown), rows()

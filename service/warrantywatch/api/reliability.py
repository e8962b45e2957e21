"""Field reliability, and where the claims and their cost go."""

from collections.abc import Sequence
from typing import Annotated, Any

from fastapi import APIRouter, Depends, Query, Response
from pydantic import BaseModel, Field

from warrantywatch.api.deps import MAX_PAGE, AnalysisDep, AsOf, ProductPath, ServicesDep
from warrantywatch.api.downloads import (
    TABLE_RESPONSES,
    FormatDep,
    about,
    answer_sheets,
    check_rows,
    download,
    download_sheets,
    sheet_of,
    workbook,
)
from warrantywatch.api.filters import FilterQuery, answered, filtered
from warrantywatch.domain.base import Name
from warrantywatch.domain.lives import Positive
from warrantywatch.domain.products import ProductDefinition
from warrantywatch.domain.targets import (
    MAX_DAYS,
    Counting,
    ObservationScope,
    TimeBase,
    WarrantyWindow,
    Window,
)
from warrantywatch.monitor.targets import Targets, TargetStatus, targets
from warrantywatch.reports.pareto import (
    Pareto,
    ParetoMeasure,
    ParetoRow,
    attributes_for,
    pareto,
    pareto_apart,
)
from warrantywatch.reports.providers import ProviderCharges, Providers, providers
from warrantywatch.reports.reliability.mcf import Mcf, McfPoint, mcf
from warrantywatch.reports.reliability.parts import PartRate, PartRates, part_rates
from warrantywatch.reports.reliability.report import ProductPartRate, RamReport, RamRow, ram_report
from warrantywatch.reports.reliability.spares import SpareNeed, Spares, spares
from warrantywatch.reports.reliability.successor import successor
from warrantywatch.reports.reliability.summary import Reliability, reliability
from warrantywatch.reports.repeats import Comebacks, RepeatedUnit, Repeats, repeats
from warrantywatch.store import products

router = APIRouter(tags=["Reliability"])

_BASE = "/v1/products/{product}/reliability"


async def _observation(
    window: Annotated[
        Window, Query(description="`rolling` is `warranty` over the last `days`.")
    ] = "warranty",
    days: Annotated[
        int | None, Query(ge=1, le=MAX_DAYS, description="Only the last so many days; 365 for `rolling`.")
    ] = None,
    run_in_days: Annotated[
        int, Query(ge=0, le=MAX_DAYS, description="Leaves out each unit's first days.")
    ] = 0,
    time_base: Annotated[TimeBase | None, Query(description="`usage` where a rate of use is known.")] = None,
    severity: Annotated[tuple[Name, ...], Query(max_length=100, description="Only these severities.")] = (),
    less_downtime: Annotated[bool, Query(description="Takes down time off the operating time.")] = False,
) -> ObservationScope:
    return ObservationScope(
        window=window,
        days=days,
        run_in_days=run_in_days,
        time_base=time_base,
        severity=severity,
        less_downtime=less_downtime,
    )


ObservationDep = Annotated[ObservationScope, Depends(_observation)]
Confidence = Annotated[
    float, Query(gt=0, lt=1, description="Of the two-sided bounds and of the one-sided one.")
]
Part = Annotated[Name | None, Query(description="A part or subsystem; the whole product when absent.")]


class ParetoQuery(FilterQuery):
    by: Name = Field("part", description="A claim field such as `cause` or `provider`, or any attribute.")
    measure: ParetoMeasure = "claims"
    limit: int | None = Field(None, ge=1, le=MAX_PAGE, description="100 by default; a download has all rows.")


class ProviderQuery(FilterQuery):
    confidence: float = Field(0.95, ge=0.5, le=0.9999)


class RepeatQuery(FilterQuery):
    within_days: int = Field(90, ge=1, le=MAX_DAYS)
    same_part: bool = True
    limit: int = Field(100, ge=1, le=MAX_PAGE, description="The most units to list.")


@router.get(_BASE, response_model=Reliability, responses=TABLE_RESPONSES)
def get_reliability(
    analysis: AnalysisDep,
    observation: ObservationDep,
    format: FormatDep,
    confidence: Confidence = 0.9,
    part: Part = None,
    mission: Annotated[tuple[Positive, ...], Query(max_length=1000, description="Times for R(t).")] = (),
) -> Reliability | Response:
    """Operating time, MTBF and failure rate with bounds, the trend, and availability."""
    answer = reliability(analysis, observation, confidence, part, mission)
    return (
        answer
        if format == "json"
        else download(format, f"{analysis.product}-reliability", [answer], None, answer.currency)
    )


@router.get(f"{_BASE}/parts", response_model=PartRates, responses=TABLE_RESPONSES)
def get_part_rates(
    analysis: AnalysisDep, observation: ObservationDep, format: FormatDep, confidence: Confidence = 0.9
) -> PartRates | Response:
    """The failure rate of each node of the part tree, and of each other part that claims name."""
    answer = part_rates(analysis, observation, confidence)
    return (
        answer
        if format == "json"
        else workbook(format, f"{answer.product}-part-rates", answer, parts=PartRate)
    )


@router.get(f"{_BASE}/mcf", response_model=Mcf, responses=TABLE_RESPONSES)
def get_mean_cumulative_function(
    analysis: AnalysisDep,
    format: FormatDep,
    window: WarrantyWindow = "warranty",
    confidence: Confidence = 0.9,
    part: Part = None,
    counting: Counting = "optimistic",
    age: Annotated[
        tuple[Annotated[int, Field(ge=0, le=MAX_DAYS)], ...],
        Query(max_length=1000, description="In days; by default, each age with a failure."),
    ] = (),
) -> Mcf | Response:
    """Failures per unit by age."""
    answer = mcf(analysis, window, confidence, part, counting, age)
    return answer if format == "json" else workbook(format, f"{answer.product}-mcf", answer, points=McfPoint)


@router.get(f"{_BASE}/spares", response_model=Spares, responses=TABLE_RESPONSES)
def get_spares(
    analysis: AnalysisDep,
    observation: ObservationDep,
    format: FormatDep,
    horizon_days: Annotated[int, Query(ge=1, le=MAX_DAYS)] = 365,
    service_level: Annotated[float, Query(ge=0.5, le=0.99999)] = 0.95,
    part: Part = None,
    with_sales_plan: bool = False,
) -> Spares | Response:
    """The spare parts that last over a horizon with a given chance."""
    answer = spares(analysis, observation, horizon_days, service_level, part, with_sales_plan)
    return (
        answer if format == "json" else workbook(format, f"{answer.product}-spares", answer, parts=SpareNeed)
    )


@router.get(f"{_BASE}/targets", response_model=Targets, responses=TABLE_RESPONSES)
def get_targets(analysis: AnalysisDep, format: FormatDep) -> Targets | Response:
    """Each contractual MTBF target: shown, not yet shown or missed."""
    answer = targets(analysis)
    return (
        answer
        if format == "json"
        else workbook(format, f"{answer.product}-targets", answer, targets=TargetStatus)
    )


@router.get(f"{_BASE}/successor", response_model=None, responses={200: {"model": ProductDefinition}})
def get_successor(
    analysis: AnalysisDep, observation: ObservationDep, counting: Counting = "optimistic"
) -> dict[str, Any]:
    """A product definition whose failure modes are this product's field rates."""
    return successor(analysis, observation, counting)


@router.get("/v1/reliability/report", response_model=RamReport, responses=TABLE_RESPONSES)
def get_ram_report(
    services: ServicesDep,
    observation: ObservationDep,
    format: FormatDep,
    confidence: Confidence = 0.9,
    product: Annotated[tuple[Name, ...], Query(description="All products when absent.")] = (),
    as_of: AsOf = None,
) -> RamReport | Response:
    """Reliability, availability and maintainability across products, with their targets and part rates."""
    with services.database.read() as connection:
        names: Sequence[str] = list(dict.fromkeys(product)) or products.names(connection)
    answer = ram_report(services.analyst, names, services.clock(), observation, confidence, as_of)
    if format == "json":
        return answer
    sheets = answer_sheets(answer, products=RamRow, targets=RamRow, parts=ProductPartRate)
    return download_sheets(format, "ram-report", sheets)


@router.get("/v1/products/{product}/pareto", response_model=Pareto, responses=TABLE_RESPONSES)
def get_pareto(
    services: ServicesDep, product: ProductPath, format: FormatDep, query: Annotated[ParetoQuery, Query()]
) -> Pareto | Response:
    """Claims, cost or repair hours by part, cause, provider or any attribute, largest first."""
    if format != "json":
        analysis, wanted = filtered(services, product, query, attributes_for(query.by))
        answer, size, rows = pareto_apart(analysis, query.by, query.measure, wanted, query.limit)
        check_rows(format, size)
        sheets = [sheet_of("Rows", rows, ParetoRow), about(answer, "rows")]
        return download_sheets(format, f"{product}-pareto", sheets, answer.currency)
    query = query.model_copy(update={"limit": query.limit or 100})
    return answered(
        services,
        product,
        query,
        lambda analysis, wanted: pareto(analysis, query.by, query.measure, wanted, query.limit),
        attributes_for(query.by),
    )


@router.get("/v1/products/{product}/providers", response_model=Providers, responses=TABLE_RESPONSES)
def get_providers(
    services: ServicesDep, product: ProductPath, format: FormatDep, query: Annotated[ProviderQuery, Query()]
) -> Providers | Response:
    """What each provider charges against what the others charge for the same parts."""
    answer = answered(
        services, product, query, lambda analysis, wanted: providers(analysis, wanted, query.confidence)
    )
    if format == "json":
        return answer
    return workbook(
        format, f"{product}-providers", answer, providers=ProviderCharges, by_part=ProviderCharges
    )


@router.get("/v1/products/{product}/repeat-repairs", response_model=Repeats, responses=TABLE_RESPONSES)
def get_repeat_repairs(
    services: ServicesDep, product: ProductPath, format: FormatDep, query: Annotated[RepeatQuery, Query()]
) -> Repeats | Response:
    """Units that came back soon after a repair, and whose repairs those were."""
    answer = answered(
        services,
        product,
        query,
        lambda analysis, wanted: repeats(analysis, query.within_days, query.same_part, wanted, query.limit),
    )
    if format == "json":
        return answer
    tables: dict[str, type[BaseModel]] = {
        "units": RepeatedUnit,
        "by_part": Comebacks,
        "by_provider": Comebacks,
    }
    return workbook(format, f"{product}-repeat-repairs", answer, **tables)

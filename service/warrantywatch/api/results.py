"""Predicted against actual, and the claims behind the figures."""

from typing import Annotated

from fastapi import APIRouter, Query, Response
from pydantic import Field

from warrantywatch.api.deps import MAX_PAGE, AnalysisDep, AsOf, ProductPath, Segment, ServicesDep
from warrantywatch.api.downloads import TABLE_RESPONSES, FormatDep, download, download_listing
from warrantywatch.api.filters import FilterQuery, filtered
from warrantywatch.domain.base import Name
from warrantywatch.domain.events import EventType
from warrantywatch.domain.findings import Finding
from warrantywatch.domain.periods import Period
from warrantywatch.monitor.evaluate import find
from warrantywatch.monitor.periods import PeriodRow, Periods, periods
from warrantywatch.monitor.results import Result
from warrantywatch.reports.claims import ClaimList, History, claim_listing, history, list_claims
from warrantywatch.reports.nevada import Nevada, NevadaMeasure, NevadaReference, nevada_arrays
from warrantywatch.store import alerts

router = APIRouter(tags=["results"])


class ClaimQuery(FilterQuery):
    limit: int | None = Field(None, ge=1, le=MAX_PAGE, description="100 by default; a download has all rows.")
    offset: int = Field(0, ge=0, le=10**9)


class Findings(Result):
    findings: list[Finding]


@router.get("/v1/products/{product}/periods", response_model=Periods, responses=TABLE_RESPONSES)
def get_periods(
    services: ServicesDep,
    product: ProductPath,
    format: FormatDep,
    as_of: AsOf = None,
    level: Annotated[float, Query(ge=0.5, le=0.999, description="Of the prediction bands.")] = 0.9,
) -> Periods | Response:
    """Predicted against actual for each period, with the state of the limits and of the data."""
    table = None if as_of else services.analyst.latest(product, Periods)
    if table is None or table.level != level:
        table = periods(services.analyst.analyse(product, as_of), level)
    return (
        table
        if format == "json"
        else download(format, f"{product}-periods", table.periods, PeriodRow, table.currency)
    )


@router.get("/v1/products/{product}/nevada", response_model=Nevada, responses=TABLE_RESPONSES)
def get_nevada(
    analysis: AnalysisDep,
    format: FormatDep,
    measure: NevadaMeasure = "claims",
    period: Period | None = None,
    against: Annotated[
        NevadaReference, Query(description="`weibull` fits one life to the whole chart, as Weibull++ does.")
    ] = "prediction",
) -> Nevada | Response:
    """Sale period by claim period, actual and predicted. A download has one row for each cell."""
    chart = nevada_arrays(analysis, measure, period, against)
    if format == "json":
        return chart.as_answer()
    name = f"{analysis.product}-nevada-{measure}"
    return download_listing(format, name, chart.cells(), analysis.definition.currency)


@router.get("/v1/products/{product}/findings")
def get_findings(services: ServicesDep, analysis: AnalysisDep) -> Findings:
    """What would have an alert open on that day. It notifies nobody."""
    with services.database.read() as connection:
        accepted = alerts.accepted_levels(connection, analysis.product)
    return Findings(**analysis.stamp(), findings=find(analysis, accepted).findings)


@router.get("/v1/products/{product}/claims", response_model=ClaimList, responses=TABLE_RESPONSES)
def get_claims(
    services: ServicesDep, product: ProductPath, format: FormatDep, query: Annotated[ClaimQuery, Query()]
) -> ClaimList | Response:
    """Claims that are not voided, each with its cohort and how it counts."""
    analysis, query = filtered(services, product, query)
    with services.database.read() as connection:
        if format == "json":
            return list_claims(connection, analysis, query, query.limit or 100, query.offset)
        listing = claim_listing(connection, analysis, query, query.limit, query.offset)
        return download_listing(format, f"{product}-claims", listing, "")


@router.get("/v1/products/{product}/claims/{id}/history")
def get_claim_history(
    services: ServicesDep, product: ProductPath, id: Segment, source: Name | None = None
) -> History:
    """Every version of a claim."""
    with services.database.read() as connection:
        return history(connection, "claim", id, source, product)


@router.get("/v1/events/{type}/{id}/history", tags=["events"])
def get_event_history(
    services: ServicesDep, type: EventType, id: Segment, source: Name | None = None
) -> History:
    """Every version of any record."""
    with services.database.read() as connection:
        return history(connection, type, id, source)

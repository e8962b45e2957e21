"""What the field says about the future: forecasts, the reserve, the gap to plan, and life fits."""

from typing import Annotated

from fastapi import APIRouter, Query, Response

from warrantywatch.api.deps import AsOf, ProductPath, ServicesDep
from warrantywatch.api.downloads import TABLE_RESPONSES, FormatDep, download_sheets, sheet_of
from warrantywatch.monitor.forecast import (
    DEFAULT_LEVEL,
    DEFAULT_PERIODS,
    MAX_PERIODS,
    AgeRate,
    Forecast,
    ForecastSpan,
    PartForecast,
    forecast,
)
from warrantywatch.monitor.published import PastForecast, Published, PublishedPeriod, published
from warrantywatch.store import published as publications

router = APIRouter(tags=["forecast"])

Horizon = Annotated[int, Query(ge=1, le=MAX_PERIODS, description="How many periods a forecast covers.")]


@router.get("/v1/products/{product}/forecast", response_model=Forecast, responses=TABLE_RESPONSES)
def get_forecast(
    services: ServicesDep,
    product: ProductPath,
    format: FormatDep,
    as_of: AsOf = None,
    periods: Horizon = DEFAULT_PERIODS,
    level: Annotated[
        float, Query(ge=0.01, le=0.9999, description="Of the prediction intervals.")
    ] = DEFAULT_LEVEL,
    with_sales_plan: Annotated[
        bool, Query(description="Adds planned sales, but not to the reserve.")
    ] = False,
) -> Forecast | Response:
    """Claims and cost in each period ahead, their total and the reserve, with prediction intervals."""
    stored = as_of is None and (periods, level, with_sales_plan) == (DEFAULT_PERIODS, DEFAULT_LEVEL, False)
    answer = services.analyst.latest(product, Forecast) if stored else None
    answer = answer or forecast(services.analyst.analyse(product, as_of), periods, level, with_sales_plan)
    if format == "json":
        return answer
    totals = [
        {"figure": name, **dict(estimate)}
        for name in ("rest_of_period", "total", "unreported", "reserve")
        if (estimate := getattr(answer, name))
    ]
    sheets = [
        sheet_of("Periods", answer.periods, ForecastSpan),
        sheet_of("Totals", totals),
        sheet_of("Parts", answer.by_part, PartForecast),
        sheet_of("Age curve", answer.age_curve, AgeRate),
    ]
    return download_sheets(format, f"{product}-forecast", sheets)


@router.get("/v1/products/{product}/published", response_model=Published, responses=TABLE_RESPONSES)
def get_published(
    services: ServicesDep,
    product: ProductPath,
    format: FormatDep,
    limit: Annotated[int, Query(ge=1, le=400)] = 52,
    offset: Annotated[int, Query(ge=0, le=10**9)] = 0,
    hindcasts: Annotated[int, Query(ge=0, le=100, description="Forecasts to make now for earlier days.")] = 8,
    periods: Horizon = DEFAULT_PERIODS,
) -> Published | Response:
    """Closed periods as first published and as restated, and how good past forecasts were."""
    analysis = services.analyst.analyse(product)
    with services.database.read() as connection:
        rows = publications.newest_first(connection, product, limit, offset)
        total = publications.count(connection, product)
    answer = published(analysis, rows, total, hindcasts, periods)
    if format == "json":
        return answer
    sheets = [
        sheet_of("Periods", answer.periods, PublishedPeriod),
        sheet_of("Forecasts", answer.forecasts, PastForecast),
    ]
    return download_sheets(format, f"{product}-published", sheets)

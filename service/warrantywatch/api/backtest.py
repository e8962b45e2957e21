"""Which alerts would have fired."""

from datetime import date
from typing import Annotated

from fastapi import APIRouter, Query, Response

from warrantywatch.api.deps import ProductPath, ServicesDep
from warrantywatch.api.downloads import TABLE_RESPONSES, FormatDep, download
from warrantywatch.monitor.backtest import Backtest, BacktestAlert, Trial, run_backtest

router = APIRouter(tags=["results"])

_PATH = "/v1/products/{product}/backtest"

From = Annotated[date | None, Query(alias="from", description="By default, the product's first period.")]
To = Annotated[date | None, Query(alias="to", description="By default, today.")]


@router.get(_PATH, response_model=Backtest, responses=TABLE_RESPONSES)
def get_backtest(
    services: ServicesDep, product: ProductPath, format: FormatDep, start: From = None, end: To = None
) -> Backtest | Response:
    """The live rules, run at the last day of each period on what was known then. It notifies nobody."""
    return try_backtest(services, product, format, Trial(), start, end)


@router.post(_PATH, response_model=Backtest, responses=TABLE_RESPONSES)
def try_backtest(
    services: ServicesDep,
    product: ProductPath,
    format: FormatDep,
    trial: Trial,
    start: From = None,
    end: To = None,
) -> Backtest | Response:
    """The same with trial limits, a trial budget or other watched attributes. It stores nothing."""
    result = run_backtest(services.analyst, services.database, product, start, end, trial)
    return (
        result if format == "json" else download(format, f"{product}-backtest", result.alerts, BacktestAlert)
    )

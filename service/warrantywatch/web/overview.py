"""All products, by how much attention they need."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from functools import lru_cache

from fastapi import APIRouter, Request, Response

from warrantywatch.alerts.queries import list_alerts
from warrantywatch.api.deps import AsOf, ServicesDep
from warrantywatch.monitor.analyst import Analyst
from warrantywatch.monitor.periods import Periods
from warrantywatch.reports.portfolio import ProductSummary, portfolio, portfolio_on
from warrantywatch.store import dead_letters
from warrantywatch.web.render import PAGE_SIZE, PagingDep, page
from warrantywatch.web.standing import Standing

router = APIRouter()

_TREND_PERIODS = 26
_ALERTS_SHOWN = 5


@dataclass(frozen=True)
class _Digest:
    standing: Standing | None = None
    trend: tuple[tuple[int, float], ...] = ()  # Claims of the latest periods: reported, and not yet.


@dataclass(frozen=True)
class _Row:
    summary: ProductSummary
    digest: _Digest
    untaken: int  # Open alerts that nobody has acknowledged or silenced.

    def attention(self) -> tuple[int, bool, int, bool, bool, float]:
        summary, standing = self.summary, self.digest.standing
        gap = standing.cost_gap if standing else None
        return (
            self.untaken,
            summary.error is not None,
            summary.firing_alerts,
            summary.assumed,
            gap is not None,
            gap or 0,
        )


@lru_cache(maxsize=10_000)
def _digest(analyst: Analyst, product: str, computed_at: datetime | None) -> _Digest:
    """`computed_at` keys the cache, so a product's periods are read once after each recompute."""
    return _digested(analyst.latest(product, Periods))


def _digested(table: Periods | None) -> _Digest:
    if table is None:
        return _Digest()
    latest = table.periods[-_TREND_PERIODS:]
    return _Digest(
        Standing.of(table), tuple((row.actual_claims, row.unreported_claims or 0) for row in latest)
    )


def _totals(summaries: list[ProductSummary], name: str) -> list[tuple[str, Decimal]]:
    """By currency, since amounts in different ones cannot be added. The largest is first."""
    totals: dict[str, Decimal] = defaultdict(Decimal)
    for summary in summaries:
        if summary.currency and (amount := getattr(summary, name)):
            totals[summary.currency] += amount
    return sorted(totals.items(), key=lambda total: -total[1])


@router.get("/")
def overview(
    request: Request, services: ServicesDep, paging: PagingDep, search: str = "", as_of: AsOf = None
) -> Response:
    with services.database.read() as connection:
        summaries = portfolio(connection)
        alerts = list_alerts(connection, services.clock(), state="open").alerts
        letters = dead_letters.count_open(connection)
    if not summaries:
        settings = services.settings
        is_proxied = settings.public_path or settings.public_is_https
        address = settings.public_url if is_proxied else str(request.base_url).rstrip("/")
        return page(request, "welcome.html", letters=letters, address=address)
    untaken = Counter(
        alert.product for alert in alerts if alert.state == "firing" and not alert.silenced_until
    )
    past = portfolio_on(services.database, services.analyst, summaries, as_of) if as_of else []
    if as_of:
        summaries, alerts, untaken = [each.summary for each in past], [], Counter()
        rows = [_Row(each.summary, _digested(each.periods), len(each.findings)) for each in past]
    else:
        rows = [
            _Row(each, _digest(services.analyst, each.product, each.computed_at), untaken[each.product])
            for each in summaries
        ]
    rows = [row for row in rows if search.strip().casefold() in row.summary.product.casefold()]
    rows.sort(key=_Row.attention, reverse=True)
    alerts.sort(key=lambda alert: (alert.state != "firing", alert.silenced_until is not None))
    return page(
        request,
        "overview.html",
        rows=rows[paging.offset : paging.offset + PAGE_SIZE],
        found=len(rows),
        offset=paging.offset,
        search=search,
        as_of=as_of,
        findings=[(each.summary.product, finding) for each in past for finding in each.findings],
        products=len(summaries),
        assumed={each.product for each in summaries if each.assumed},
        alerts=alerts[:_ALERTS_SHOWN],
        open_alerts=len(alerts),
        untaken=untaken.total(),
        letters=letters,
        spent=_totals(summaries, "actual_cost"),
        reserved=_totals(summaries, "reserve_cost"),
        trend_periods=_TREND_PERIODS,
    )

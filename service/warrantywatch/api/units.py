"""Units at risk, and one unit's record."""

from datetime import date
from typing import Annotated

from fastapi import APIRouter, Query, Response
from pydantic import BaseModel, Field

from warrantywatch.api.deps import MAX_PAGE, AsOf, ProductPath, Segment, ServicesDep
from warrantywatch.api.downloads import (
    TABLE_RESPONSES,
    Format,
    FormatDep,
    download,
    download_listing,
    download_sheets,
    sheet_of,
)
from warrantywatch.api.filters import FilterQuery, answered, filtered
from warrantywatch.domain.alerts import AlertRecord
from warrantywatch.domain.errors import NotFoundError
from warrantywatch.monitor.analysis import Analysis
from warrantywatch.reports.claims import ClaimFilter, ClaimRow
from warrantywatch.reports.unit_record import UnitRecord, UnitRecords, unit_records
from warrantywatch.reports.units_at_risk import Cover, FoundUnits, UnitAtRisk, UnitsAtRisk
from warrantywatch.services import Services
from warrantywatch.store import alerts, products, units

router = APIRouter(tags=["Root cause"])

_MAX_LIMIT = 100_000


class UnitPage(BaseModel):
    cover: Cover = Field("warranty", description="`all` adds the units whose warranty has run out.")
    limit: int | None = Field(
        None,
        ge=1,
        le=_MAX_LIMIT,
        description=f"{MAX_PAGE:,} by default; a download has all rows.",
    )
    offset: int = Field(0, ge=0, le=10**9)

    @property
    def size(self) -> int:
        return self.limit or MAX_PAGE


class UnitQuery(UnitPage, FilterQuery):
    pass


class AlertUnitQuery(UnitPage):
    as_of: date | None = None
    format: Format | None = None


def unit_list(found: FoundUnits, page: UnitPage, format: Format, name: str) -> UnitsAtRisk | Response:
    if format == "json":
        return found.page(page.size, page.offset)
    return download_listing(format, f"{name}-units", found.listing(page.limit, page.offset), "")


@router.get("/v1/products/{product}/units", response_model=UnitsAtRisk, responses=TABLE_RESPONSES)
def get_units(
    services: ServicesDep, product: ProductPath, format: FormatDep, query: Annotated[UnitQuery, Query()]
) -> UnitsAtRisk | Response:
    """The serials and lots in the field that meet the filters on batch, dates and attributes."""

    def search(analysis: Analysis, wanted: UnitQuery) -> FoundUnits:
        with services.database.read() as connection:
            return FoundUnits(connection, [(analysis, wanted)], query.cover)

    if format == "json":
        return answered(
            services, product, query, lambda *found: search(*found).page(query.size, query.offset)
        )
    return unit_list(search(*filtered(services, product, query)), query, format, product)


def alert_selections(
    services: Services, alert: AlertRecord, as_of: date | None = None
) -> list[tuple[Analysis, ClaimFilter]]:
    """Each product that an alert is about, with the filter that picks its claims and its units."""
    with services.database.read() as connection:
        existing = set(products.names(connection))
    names = [name for name in alert.finding.products if name in existing] or [alert.product]
    query = FilterQuery.of_query(alert.finding.claims_filter or {}, as_of=as_of)
    return [filtered(services, name, query) for name in names]


@router.get("/v1/alerts/{alert_id}/units", response_model=UnitsAtRisk, responses=TABLE_RESPONSES)
def get_alert_units(
    services: ServicesDep, alert_id: Segment, format: FormatDep, query: Annotated[AlertUnitQuery, Query()]
) -> UnitsAtRisk | Response:
    """The serials and lots that an alert puts at risk, in every product that it is about."""
    with services.database.read() as connection:
        alert = alerts.get(connection, alert_id)
    if alert.finding.kind == "data_quality" or alert.finding.is_of_family:
        empty = UnitsAtRisk(
            as_of=query.as_of or services.clock().date(),
            cover=query.cover,
            total=0,
            total_rows=0,
            limit=query.size,
            offset=query.offset,
            units=[],
            notes=["This alert is about the data or a family's budget, so it singles out no units."],
        )
        return empty if format == "json" else download(format, f"{alert.id}-units", [], UnitAtRisk, "")
    selections = alert_selections(services, alert, query.as_of)
    with services.database.read() as connection:
        found = FoundUnits(connection, selections, query.cover)
    return unit_list(found, query, format, alert.id)


@router.get("/v1/units/{serial}", response_model=UnitRecords, responses=TABLE_RESPONSES)
def get_unit(
    services: ServicesDep, serial: Segment, format: FormatDep, as_of: AsOf = None
) -> UnitRecords | Response:
    """A serial's sale, cover, readings and claims, in any product."""
    with services.database.read() as connection:
        holders = units.holders(connection, products.names(connection), serial)
    found: list[UnitRecord] = []
    for product, spelling in sorted(holders.items()):
        analysis = services.analyst.analyse(product, as_of)
        with services.database.read() as connection:
            found += unit_records(connection, analysis, spelling)
    if not found:
        by = f" by {as_of}" if as_of else ""
        raise NotFoundError(f"no sale, claim or reading names the serial {serial!r}{by}; check its spelling")
    if format == "json":
        return UnitRecords(serial=serial, units=found)
    sheets = [
        sheet_of("Units", [unit.model_dump(exclude={"readings", "claims"}) for unit in found]),
        sheet_of("Claims", [claim for unit in found for claim in unit.claims], ClaimRow),
        sheet_of(
            "Readings", [{"product": unit.product, **dict(each)} for unit in found for each in unit.readings]
        ),
    ]
    return download_sheets(format, f"unit-{serial}", sheets, "")

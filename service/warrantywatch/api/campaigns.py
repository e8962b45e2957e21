"""A campaign's units, its declaration and its progress. The advice itself is among the decision methods."""

from typing import Annotated

from fastapi import APIRouter, Query, Response

from warrantywatch.api.deps import ActorDep, AnalysisDep, ProductPath, ServicesDep
from warrantywatch.api.downloads import TABLE_RESPONSES, FormatDep, download
from warrantywatch.api.products import Product
from warrantywatch.api.units import UnitPage, unit_list
from warrantywatch.reports.campaign_plans import (
    CampaignChoice,
    CampaignDeclaration,
    CampaignProgress,
    CampaignStanding,
    campaign_progress,
    chosen_units,
    declare_campaign,
)
from warrantywatch.reports.units_at_risk import UnitsAtRisk

router = APIRouter(tags=["decisions"])


@router.post("/v1/planning/campaign/units", response_model=UnitsAtRisk, responses=TABLE_RESPONSES)
def list_campaign_units(
    services: ServicesDep,
    format: FormatDep,
    choice: CampaignChoice,
    limit: Annotated[int | None, Query(ge=1, le=100_000)] = None,
    offset: Annotated[int, Query(ge=0, le=10**9)] = 0,
) -> UnitsAtRisk | Response:
    """The serials and lots in the cohorts that an option includes. Nothing is stored."""
    page = UnitPage(limit=limit, offset=offset)
    return unit_list(chosen_units(services.decision_data, choice), page, format, "campaign")


@router.post("/v1/products/{product}/campaigns", status_code=201, response_model_exclude_unset=True)
def add_campaign(
    services: ServicesDep, product: ProductPath, actor: ActorDep, declaration: CampaignDeclaration
) -> Product:
    """Turns an option into a declared campaign with a plan, in a new version of the definition."""
    return Product.of(declare_campaign(services.decision_data, product, declaration, services.clock(), actor))


@router.get("/v1/products/{product}/campaigns", response_model=CampaignProgress, responses=TABLE_RESPONSES)
def get_campaigns(analysis: AnalysisDep, format: FormatDep) -> CampaignProgress | Response:
    """Each declared campaign's progress and cost against its plan."""
    found = campaign_progress(analysis)
    return (
        found
        if format == "json"
        else download(format, f"{found.product}-campaigns", found.campaigns, CampaignStanding)
    )

"""From the advice on a campaign to its units and its declaration, and then its progress against the plan."""

from collections.abc import Sequence
from datetime import date, datetime

import numpy as np
from pydantic import Field

from warrantywatch.analytics.arrays import UNKNOWN
from warrantywatch.analytics.reliability.failures import unit_numbers
from warrantywatch.domain.base import Name, Strict
from warrantywatch.domain.errors import BadInputError, ConflictError
from warrantywatch.domain.periods import first_day, to_date
from warrantywatch.domain.products import ProductDefinition
from warrantywatch.domain.record import Campaign, CampaignMatch, CampaignPlan
from warrantywatch.ingest.definitions import validated
from warrantywatch.ingest.products import define_product
from warrantywatch.monitor.analysis import Analysis
from warrantywatch.monitor.periods import CampaignTotal, campaign_totals
from warrantywatch.monitor.results import Result
from warrantywatch.planning.decisions.campaign import CampaignQuestion, OptionName, campaign
from warrantywatch.reports.campaign_scope import FoundScope, find_scope
from warrantywatch.reports.claims import ClaimFilter
from warrantywatch.reports.decision_data import DecisionData
from warrantywatch.reports.units_at_risk import FoundUnits
from warrantywatch.store import products
from warrantywatch.store.database import Connection


class CampaignChoice(Strict):
    question: CampaignQuestion = Field(description="With a stored `scope`.")
    option: OptionName | None = Field(None, description="The one that saves more when absent.")


class CampaignDeclaration(CampaignChoice):
    name: Name
    match: CampaignMatch | None = Field(
        None, description="How its claims are known; by a `cause` equal to its name when absent."
    )


class CampaignStanding(CampaignTotal):
    """The planned figures are null for a campaign that was declared with no plan."""

    units_done: int = Field(
        description="With a claim of the campaign. A claim with no serial counts as a unit."
    )
    units_called: float | None
    planned_replacements: float | None
    share_done: float | None = Field(description="Of the planned replacements.")
    cost_each: float | None
    planned_cost_each: float | None
    planned_cost: float | None = Field(
        description="Of the replacements. Notices and fixed costs are no claims."
    )
    cost_against_plan: float | None = Field(description="The cost so far, less the plan's for as many units.")
    planned_saving: float | None
    decided_on: date | None


class CampaignProgress(Result):
    campaigns: list[CampaignStanding]


def _planned(data: DecisionData, choice: CampaignChoice) -> tuple[FoundScope, CampaignPlan]:
    if choice.question.scope is None:
        raise BadInputError("question.scope", "is required; typed cohorts have no stored units")
    found, advice = (
        find_scope(data.database, data.analyst, choice.question.scope),
        campaign(choice.question, data),
    )
    offered = [outcome for outcome in advice.options if choice.option in (None, outcome.option)]
    if not offered:
        raise BadInputError("option", "is not in the question; give its `take_up` and `cost` there")
    chosen = max(offered, key=lambda outcome: (outcome.units > 0, outcome.saving))
    if not chosen.units:
        raise ConflictError("no cohort is worth including; to call them in anyway, choose all cohorts")
    overhead = choice.question.fixed_cost + choice.question.notify_cost * chosen.units
    return found, CampaignPlan(
        decided_on=to_date(found.analysis.facts.as_of),
        units=round(chosen.units, 1),
        replacements=round(chosen.replacements, 1),
        replacement_cost=round(max(chosen.cost - overhead, 0) / chosen.replacements, 2),
        overhead=round(overhead, 2),
        saving=round(chosen.saving, 2),
        scope=found.filters.model_dump(exclude_defaults=True),
        sale_months=tuple(row.cohort for row in advice.included(chosen.option)),
    )


def _runs(months: Sequence[str]) -> list[tuple[date, date]]:
    """The first and last day of each run of consecutive months."""
    numbers = np.unique(np.array(months, dtype="M8[M]").astype(np.int64))
    runs = np.split(numbers, np.flatnonzero(np.diff(numbers) > 1) + 1)
    return [
        (to_date(int(first_day(run[0], "month"))), to_date(int(first_day(run[-1] + 1, "month")) - 1))
        for run in runs
    ]


def chosen_units(data: DecisionData, choice: CampaignChoice) -> FoundUnits:
    """The serials and lots that an option would call in."""
    found, plan = _planned(data, choice)
    wanted = ClaimFilter(**plan.scope.model_dump(exclude={"q"}))
    bounds = [
        {"sold_from": max(first, wanted.sold_from or first), "sold_to": min(last, wanted.sold_to or last)}
        for first, last in _runs(plan.sale_months)
    ]
    with data.database.read() as connection:
        selections = [(found.analysis, wanted.model_copy(update=run)) for run in bounds]
        return FoundUnits(connection, selections, "warranty")


def declare_campaign(
    data: DecisionData, product: str | None, declaration: CampaignDeclaration, now: datetime, actor: str
) -> products.StoredProduct:
    """Adds the campaign, with its plan, in a new version of the definition of the scope's product."""
    found, plan = _planned(data, declaration)
    name = found.analysis.product
    if product not in (None, name):
        raise BadInputError("question.scope", f"is about {name!r}; declare the campaign there")
    match = declaration.match or CampaignMatch(cause=[declaration.name])
    added = Campaign(name=declaration.name, match=match, plan=plan)

    def define(connection: Connection) -> products.StoredProduct:
        products.lock(connection, [name])
        stored = products.get(connection, name)
        if not stored.version:
            raise ConflictError(
                f"{name!r} has no definition to keep a campaign in; define its warranty first"
            )
        if added.name in [each.name for each in stored.definition.campaigns]:
            raise ConflictError(f"{name!r} has a campaign named {added.name!r}; choose another name")
        document = stored.definition.model_dump(mode="json", exclude_unset=True)
        document["campaigns"] = [
            *document.get("campaigns", []),
            added.model_dump(mode="json", exclude_unset=True),
        ]
        return define_product(connection, name, validated(document, ProductDefinition), now, actor)

    return data.database.transact(define)


def campaign_progress(analysis: Analysis) -> CampaignProgress:
    record, rows = analysis.record, []
    for declared, total in zip(analysis.definition.campaigns, campaign_totals(record), strict=True):
        claims = record.facts.claims
        claims = claims.take(record.campaigns.among([declared.name]) & (claims.quantity > 0))
        traced = claims.serial.codes != UNKNOWN
        done = len(np.unique(unit_numbers(claims)[traced])) + int(claims.quantity[~traced].sum())
        plan, cost = declared.plan, float(total.cost)
        rows.append(
            CampaignStanding(
                **dict(total),
                units_done=done,
                units_called=plan and plan.units,
                planned_replacements=plan and plan.replacements,
                share_done=done / plan.replacements if plan and plan.replacements else None,
                cost_each=round(cost / done, 2) if done else None,
                planned_cost_each=plan and plan.replacement_cost,
                planned_cost=plan and round(plan.replacements * plan.replacement_cost, 2),
                cost_against_plan=plan and round(cost - done * plan.replacement_cost, 2),
                planned_saving=plan and plan.saving,
                decided_on=plan and plan.decided_on,
            )
        )
    return CampaignProgress(**analysis.stamp(), campaigns=rows)

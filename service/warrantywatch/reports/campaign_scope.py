"""The stored units of an alert, a case or a filter, and what they are expected to claim."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from warrantywatch.analytics.arrays import UNKNOWN, Bools, Floats
from warrantywatch.analytics.decisions.campaign import ClaimCurves, FieldCohorts
from warrantywatch.analytics.decisions.campaign_evidence import TUNING, ClaimsByAge, learn_curves
from warrantywatch.analytics.facts import Claims, Units
from warrantywatch.analytics.record.coverage import last_covered_days
from warrantywatch.analytics.record.exposure import InService
from warrantywatch.analytics.record.selection import matching_claims, matching_units, sole_part
from warrantywatch.analytics.record.visits import visit_numbers
from warrantywatch.analytics.reliability.failures import parts_under
from warrantywatch.analytics.usage import UsageRates
from warrantywatch.domain.cases import Affected
from warrantywatch.domain.claim_match import TEXT_COLUMN, ClaimMatch
from warrantywatch.domain.errors import BadInputError, ConflictError
from warrantywatch.domain.periods import first_day, period_of, to_date, to_day
from warrantywatch.domain.record import MatchFilters
from warrantywatch.ingest.definitions import validated
from warrantywatch.monitor.analysis import Analysis
from warrantywatch.monitor.analyst import Analyst
from warrantywatch.planning.decisions.advice import said
from warrantywatch.planning.decisions.stored import CampaignScope, ScopeInField
from warrantywatch.store import alerts, cases
from warrantywatch.store.database import Database

# The filters that say which units are meant. Attributes do where sales carry them.
_OF_UNITS = {"batch", "sold_from", "sold_to", "produced_from", "produced_to"}
_OF_TIME = {"claimed_from", "claimed_to", "reported_from", "reported_to"}
_LEAST_PRICED = 30  # With fewer priced claims in the scope, those outside it tell the cost too.


@dataclass(frozen=True)
class FoundScope:
    analysis: Analysis
    filters: MatchFilters
    picked: bool  # By a detector, so that it looks worse than it is.

    @property
    def part(self) -> str | None:
        """The one whose terms apply."""
        return sole_part(ClaimMatch(part=self.filters.part), self.analysis.facts)

    def split(self) -> tuple[ClaimMatch, ClaimMatch]:
        """The filters that pick units, and those that pick a kind of claim."""
        facts = self.analysis.facts
        given = self.filters.model_dump(exclude_defaults=True, exclude={*_OF_TIME, "age_from", "age_to"})
        pairs, on_sales = given.pop("attribute", []), facts.units.attributes
        of_units = [pair for pair in pairs if pair.partition(":")[0] in on_sales]
        units = {name: given.pop(name) for name in _OF_UNITS & given.keys()}
        parts = [facts.definition.aliases.get(part, part) for part in given.pop("part", [])]
        given["part"] = [name for part in parts for name in parts_under(facts.definition, facts.claims, part)]
        others = [pair for pair in pairs if pair not in of_units]
        return ClaimMatch(**units, attribute=of_units), ClaimMatch(**given, attribute=others)


def _case_filters(affected: Affected) -> dict[str, Any]:
    named = {"part": affected.part, "cause": affected.causes, "batch": affected.batches}
    dates = affected.model_dump(include=_OF_UNITS | _OF_TIME)
    return {
        name: value for name, value in (named | dates | {"attribute": affected.attributes}).items() if value
    }


def find_scope(database: Database, analyst: Analyst, scope: CampaignScope) -> FoundScope:
    product, filters, picked = scope.product, {}, False
    with database.read() as connection:
        if scope.alert:
            alert = alerts.get(connection, scope.alert)
            if alert.finding.kind != "claim_rate":
                raise BadInputError("scope.alert", "is not about a claim rate; give a `product` and filters")
            product, filters, picked = product or alert.product, dict(alert.finding.claims_filter or {}), True
        elif scope.case:
            case = cases.get(connection, scope.case)
            product, filters, picked = case.product, _case_filters(case.affected), case.alert_id is not None
    own = scope.model_dump(exclude_defaults=True, include=set(MatchFilters.model_fields))
    match = validated(filters | own, MatchFilters)
    if match.serial:
        raise BadInputError("scope.serial", "picks single units; pick them by batch, dates or attributes")
    columns = [*match.needed_attributes, *([TEXT_COLUMN + match.q] if match.q else [])]
    return FoundScope(analyst.analyse(product or "", scope.as_of, columns), match, picked)


def _cohorts(found: FoundScope, units: Units) -> tuple[list[str], FieldCohorts]:
    """The units that are still in warranty, by month of sale."""
    facts = found.analysis.facts
    end = last_covered_days(facts.definition, units.sold, found.part)
    live = (end > facts.as_of) & (units.left > facts.as_of) & (units.count > 0)
    if not live.any():
        raise ConflictError("no unit of this scope is still in warranty, so a campaign can spare no claim")
    months, month = np.unique(period_of(units.sold[live], "month"), return_inverse=True)
    count = np.bincount(month, units.count[live]).astype(float)
    sold, last = (np.bincount(month, units.count[live] * days[live]) / count for days in (units.sold, end))
    names = [f"{to_date(day):%Y-%m}" for day in first_day(months, "month")]
    return names, FieldCohorts(count, facts.as_of - sold, last - sold)


def _under_usage_limit(found: FoundScope, units: Units, days: int) -> Floats:
    """By age, under the terms of the scope's latest sale."""
    definition = found.analysis.definition
    limit = definition.terms(to_date(units.sold.max()), found.part).usage_limit
    rates = UsageRates.of(definition.usage)
    return 1 - rates.sf(limit / (np.arange(days) + 0.5)) if limit and rates else np.ones(days)


def _claim_costs(claims: Claims, inside: Bools, settled: Bools) -> tuple[Floats, float]:
    """Draws of the mean cost of a claim, and the mean square of a claim's cost relative to that."""
    priced = claims.priced & settled
    rows = priced & inside if (priced & inside).sum() >= _LEAST_PRICED else priced
    count = claims.count[rows]
    mean = float(claims.cost[rows].sum() / max(count.sum(), 1))
    if mean <= 0:
        return np.zeros(TUNING.draws + 1), 1.0
    # The spread of all the part's claims counts, as a scope is too small to have met the rare dear ones.
    each = claims.cost[priced] / claims.count[priced]
    square = float(
        np.average(each**2, weights=claims.count[priced])
        / np.average(each, weights=claims.count[priced]) ** 2
    )
    error = np.sqrt(np.log1p(max(square - 1, 0) / count.sum()))
    return mean * np.append(
        1, np.random.default_rng(1).lognormal(-(error**2) / 2, error, TUNING.draws)
    ), square


def scope_in_field(found: FoundScope) -> ScopeInField:
    record, filters = found.analysis.record, found.filters
    facts, (of_units, of_kind) = record.observed, found.split()
    units = facts.units.take(matching_units(of_units, facts.units))
    names, cohorts = _cohorts(found, units)

    origin = int(facts.units.sold.min())
    days = np.arange(origin, facts.as_of + 1)
    seen = record.window.share(days) * record.nowcast.share(days)
    # The trouble's days: what the scope's units did before them is healthy experience.
    since, until = filters.claimed_from or filters.reported_from, filters.claimed_to or filters.reported_to
    if found.picked and (filters.batch or filters.produced_from):
        since = (
            None  # Bad production is bad from the start. The detector's date only marks its worst stretch.
        )
    during = (days >= (to_day(since) if since else origin)) & (
        days <= (to_day(until) if until else facts.as_of)
    )
    ages = (
        int((last_covered_days(facts.definition, facts.units.sold, found.part) - facts.units.sold).max()) + 1
    )
    covered = _under_usage_limit(found, units, ages)

    def exposure(group: Units, weight: Floats) -> Floats:
        last = np.minimum(last_covered_days(facts.definition, group.sold, found.part), facts.as_of)
        staying = InService(group.sold, np.minimum(last, group.left) - group.sold, group.count)
        return staying.by_age(weight, origin, ages) * covered

    claims, age = record.baseline.claims, record.baseline.claims.claimed - record.baseline.claims.sold
    rows = matching_claims(of_kind, claims) & (claims.count > 0) & (claims.sold != UNKNOWN)
    rows &= (age >= 0) & (age < ages) & (claims.sold >= origin) & (claims.claimed <= facts.as_of)
    rows &= record.window.share(claims.claimed) > 0
    claims, age, count = claims.take(rows), age[rows], (claims.count * record.settlement.weights)[rows]
    inside = matching_claims(of_units, claims) & during[claims.claimed - origin]
    scope = ClaimsByAge(exposure(units, seen * during), np.bincount(age, count * inside, ages).astype(float))
    if not inside.any() or not scope.exposure.any():
        raise ConflictError(
            "no claim in warranty meets these filters, so there is nothing to weigh; check them"
        )
    rest_exposure = (exposure(facts.units, seen) - scope.exposure).clip(0)
    rest = ClaimsByAge(rest_exposure, np.bincount(age, count * ~inside, ages).astype(float))

    # A visit's several lines come together, so they tell and vary as one.
    lines = np.bincount(visit_numbers(claims), np.where(claims.serial.codes == UNKNOWN, 1, claims.count))
    clustering = float(lines @ lines / lines.sum())
    learned = learn_curves(scope, rest, covered, clustering, found.picked)
    costs, square = _claim_costs(claims, inside, ~record.settlement.open[rows])

    notes = [
        f"The scope had {said(round(learned.observed))} claims where healthy units would have had "
        f"{learned.expected:,.1f}, first weeks aside. Allowing for chance"
        f"{' and for how it was picked' if found.picked else ''}, "
        f"its rate is taken as {learned.ratio.mean():.1f} times theirs, and as lasting. Unless you give its "
        "life, the new part is as good as theirs."
        if learned.compared
        else "There are no other units or earlier days to compare with, so the new part is taken to be "
        "like the old one. Give its life, or narrow the scope.",
        *["No part is named, so a visit is taken to cure whatever sets these units apart."]
        * (not filters.part),
    ]
    return ScopeInField(
        names,
        cohorts,
        ClaimCurves(learned.old, learned.new),
        costs,
        variance_per_claim=clustering - 1 + square,
        product=found.analysis.product,
        as_of=to_date(facts.as_of),
        currency=facts.definition.currency,
        notes=notes,
    )

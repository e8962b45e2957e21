"""Parts that several products share: what each product contributes, and the findings on their sum."""

from collections.abc import Mapping, Sequence
from dataclasses import fields
from datetime import date
from typing import Self

import numpy as np
import orjson
from pydantic import BaseModel, Field, JsonValue

from warrantywatch.analytics.detection import tuning
from warrantywatch.analytics.detection.part_weeks import TUNING, PartWeeks, part_weeks
from warrantywatch.analytics.detection.shared_parts import Pool, SharedRise
from warrantywatch.analytics.detection.unit_memo import UnitMemo
from warrantywatch.analytics.record.coverage import units_in_warranty
from warrantywatch.answers.base import Answer
from warrantywatch.domain.findings import SHARED_PART, AcceptedLevel, EvidencePoint, Finding
from warrantywatch.domain.periods import first_day, period_of, to_date, to_day
from warrantywatch.monitor.analysis import Analysis
from warrantywatch.store import alerts, products, results
from warrantywatch.store.database import Connection

_DOCUMENT = "PartEvidence/"  # With the part's name, it names a stored result.
_SERIES = [field.name for field in fields(PartWeeks)][1:-1]
_NAMED_PRODUCTS = 3
_RECENT_WEEKS = 13


class PartEvidence(BaseModel):
    """One product's contribution to the test of one part, as the scheduler stores it."""

    product: str
    currency: str
    false_alarms_per_year: float
    units_in_warranty: float
    cost_per_claim: float | None
    last_week: int
    series: dict[str, list[float]]

    @classmethod
    def of_product(cls, analysis: Analysis, accepted: Sequence[AcceptedLevel] = ()) -> dict[str, Self]:
        facts, definition = analysis.record.baseline, analysis.definition
        starts = {
            level.scope["part"]: to_day(level.since or level.accepted_on)
            for level in sorted(accepted, key=lambda level: level.accepted_on)
            if level.kind == "claim_rate" and level.scope.keys() == {"part"}
        }
        memo = analysis.checkpoints.memo(facts) if analysis.checkpoints else UnitMemo()
        parts = part_weeks(facts, starts, memo)
        budget = tuning.TUNING.shared_parts_share * definition.false_alarms_per_year
        units = memo(
            "in warranty", lambda: units_in_warranty(definition, facts.units, np.array([facts.as_of]))
        )
        return {
            part: cls(
                product=analysis.product,
                currency=definition.currency,
                false_alarms_per_year=budget / len(parts),
                units_in_warranty=float(units[0]),
                cost_per_claim=weeks.cost_per_claim,
                last_week=weeks.last_week,
                series={name: getattr(weeks, name).round(4).tolist() for name in _SERIES},
            )
            for part, weeks in parts.items()
        }

    def suspicion(self) -> float:
        """Roughly the z of its most raised window."""
        observed, expected = (np.cumsum(self.series[name][::-1]) for name in ("observed", "expected"))
        return float(((observed - expected) / np.sqrt(expected + 1))[: TUNING.windows[-1]].max())

    def weeks(self) -> PartWeeks:
        series = {name: np.asarray(values) for name, values in self.series.items()}
        return PartWeeks(self.last_week, **series, cost_per_claim=self.cost_per_claim)


def documents(evidence: Mapping[str, PartEvidence]) -> dict[str, str]:
    return {_DOCUMENT + part: own.model_dump_json() for part, own in evidence.items()}


def stored_evidence(
    connection: Connection, parts: Sequence[str] | None = None
) -> dict[str, list[PartEvidence]]:
    """For these parts, or all, each product's latest contribution."""
    found: dict[str, list[PartEvidence]] = {}
    for part, body in results.documents_under(connection, _DOCUMENT, parts):
        # A recompute reads thousands, which take a third of the time as arrays and unchecked.
        own = orjson.loads(body)
        own["series"] = {name: np.fromiter(each, float, len(each)) for name, each in own["series"].items()}
        found.setdefault(part, []).append(PartEvidence.model_construct(**own))
    return found


def holders(connection: Connection, parts: Sequence[str], besides: str) -> dict[str, int]:
    """How many other products contribute to each of these parts, if any does."""
    counts = results.holders(connection, [_DOCUMENT + part for part in parts], besides)
    return {name.removeprefix(_DOCUMENT): count for name, count in counts.items()}


def _pool(members: Sequence[PartEvidence], day: int, accepted_on: date | None = None) -> Pool:
    first = int(period_of(to_day(accepted_on), "week")) + 1 if accepted_on else 0
    return Pool([member.weeks() for member in members], int(period_of(day, "week")), first)


def shared_finding(
    part: str,
    members: Sequence[PartEvidence],
    day: int,
    is_open: bool = False,
    accepted_on: date | None = None,
) -> Finding | None:
    """The finding on a part that has risen across these products. Weeks to `accepted_on` are no evidence."""
    if len(members) < 2:
        return None
    budget = sum(member.false_alarms_per_year for member in members)
    rise = _pool(members, day, accepted_on).rise(budget, is_open)
    return _finding(part, members, rise) if rise else None


def _finding(part: str, members: Sequence[PartEvidence], rise: SharedRise) -> Finding:
    observed, expected = rise.observed.sum(axis=1), rise.expected.sum(axis=1)
    rows = [
        row
        for row in np.argsort(expected - observed, kind="stable").tolist()
        if observed[row] or expected[row]
    ]
    names, since = [members[row].product for row in rows], to_date(int(first_day(rise.first_week, "week")))
    listed = ", ".join(names[:_NAMED_PRODUCTS])
    listed += f" and {len(names) - _NAMED_PRODUCTS} more" if len(names) > _NAMED_PRODUCTS else ""
    seen, due = float(observed.sum()), max(float(expected.sum()), 0.1)
    summary = (
        f"Claims on part {part} have run at {seen / due:,.{1 if seen >= 2 * due else 2}f} times the expected "
        f"level since {since}, across {len(names)} products ({listed}): "
        f"{seen:,.0f} against {due:,.{1 if due < 100 else 0}f}, "
        "leaving out repeat repairs and ages that have no baseline."
    )
    excess_cost, currencies = None, {members[row].currency for row in rows}
    prices = [members[row].cost_per_claim for row in rows]
    if len(currencies) == 1 and None not in prices:
        excess_cost = round(float((observed - expected)[rows] @ np.array(prices)), 2)
        summary += f" The excess is about {excess_cost:,.0f} {currencies.pop()} so far."
    shares: list[JsonValue] = [
        {"product": name, "observed": float(observed[row]), "expected": round(float(expected[row]), 2)}
        for name, row in zip(names, rows, strict=True)
    ]
    weekly = zip(rise.observed.sum(axis=0).tolist(), rise.expected.sum(axis=0).tolist(), strict=True)
    return Finding(
        kind="claim_rate",
        rule=SHARED_PART,
        scope={"part": part},
        summary=summary,
        since=since,
        observed=seen,
        expected=round(due, 2),
        excess_cost=excess_cost,
        units_at_risk=round(sum(members[row].units_in_warranty for row in rows), 2),
        claims_filter={"counted": "true", "reported_from": str(since), "part": part},
        evidence=[
            EvidencePoint(start=to_date(to_day(since) + 7 * week), observed=count, expected=round(mean, 2))
            for week, (count, mean) in enumerate(weekly)
        ],
        details={
            "ratio": round(seen / due, 3),
            "step": "week",
            "dated_by": "reported_on",
            "products": shares,
        },
    )


class SharedPart(BaseModel):
    part: str
    products: list[str]
    observed: float = Field(
        description=f"Failures reported in the last {_RECENT_WEEKS} weeks, in all of them."
    )
    expected: float = Field(description="From the part's earlier share in each product, at the same ages.")
    ratio: float | None
    alert_id: str | None = Field(description="Its open alert.")


class SharedParts(Answer):
    parts: list[SharedPart]


def shared_parts(connection: Connection, today: date, product: str | None = None) -> SharedParts:
    """All, or those that one product has."""
    names = None
    if product is not None:
        products.get(connection, product)
        names = results.names_under(connection, product, _DOCUMENT)
    firing = {alert.finding.scope["part"]: alert.id for alert in alerts.shared(connection) if alert.is_open}
    found = [
        _shared_part(part, members, to_day(today), firing.get(part))
        for part, members in stored_evidence(connection, names).items()
        if len(members) > 1
    ]
    found.sort(key=lambda row: (row.alert_id is None, row.expected - row.observed, row.part))
    return SharedParts(parts=found)


def _shared_part(part: str, members: Sequence[PartEvidence], day: int, alert_id: str | None) -> SharedPart:
    pool = _pool(members, day)
    observed, expected = (float(table[:, -_RECENT_WEEKS:].sum()) for table in (pool.observed, pool.expected))
    return SharedPart(
        part=part,
        products=sorted(member.product for member in members),
        observed=observed,
        expected=round(expected, 2),
        ratio=round(observed / expected, 3) if expected else None,
        alert_id=alert_id,
    )

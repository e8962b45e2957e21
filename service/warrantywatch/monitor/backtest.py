"""Which alerts would have fired: the live rules at each period's last day, on what was known then."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from pydantic import BaseModel, Field

from warrantywatch.domain.base import Strict
from warrantywatch.domain.errors import BadInputError, TooLargeError
from warrantywatch.domain.findings import AcceptedLevel, AlertKind
from warrantywatch.domain.limits import Limit
from warrantywatch.domain.pacing import give_way
from warrantywatch.domain.periods import DAYS_PER_YEAR, EARLIEST, LATEST, to_date, to_day
from warrantywatch.domain.products import ProductDefinition
from warrantywatch.domain.watch import Watch
from warrantywatch.ingest.definitions import validated
from warrantywatch.monitor.analysis import Analysis
from warrantywatch.monitor.analyst import Analyst
from warrantywatch.monitor.results import Result
from warrantywatch.monitor.rules import RuleInputs, all_rules
from warrantywatch.store import alerts
from warrantywatch.store.database import Database

MAX_PERIODS = 4000


class Trial(Strict):
    """Settings to try in place of the product's own. What is left out stays as it is defined."""

    limits: tuple[Limit, ...] | None = Field(None, max_length=100)
    false_alarms_per_year: float | None = None
    watch: Watch | None = None

    def applied_to(self, definition: ProductDefinition) -> ProductDefinition:
        changes = {name: value for name, value in self if value is not None}
        # They are checked as a definition's would be, without the cost of checking its plan again.
        validated({"warranty": {"days": 1}, **changes}, ProductDefinition)
        return definition.model_copy(update=changes)


class BacktestAlert(BaseModel):
    """All but `resolved_on` and `last_scope` is as it stood on the day it fired."""

    fired_on: date
    kind: AlertKind
    scope: dict[str, str]
    rule: str
    summary: str
    since: date | None
    observed: float | None
    expected: float | None
    unit: str
    excess_cost: float | None
    excess_cost_to_end: float | None
    units_at_risk: float | None
    claims_filter: dict[str, str | list[str]] | None
    resolved_on: date | None = Field(None, description="Null if it is still firing at `to`.")
    last_scope: dict[str, str] = Field(description="The scope as last refined.")


class Backtest(Result):
    start: date = Field(serialization_alias="from")
    end: date = Field(serialization_alias="to")
    periods_checked: int
    false_alarms_per_year: float
    limits: tuple[Limit, ...]
    alerts_per_year: float | None = Field(description="Of all kinds, true or false.")
    alerts: list[BacktestAlert] = Field(description="Those that fired between `from` and `to`, oldest first.")
    already_firing: list[BacktestAlert] = Field(
        description="Those that were open before `from`; `fired_on` is the last period end before it."
    )


def backtest(
    analysis: Analysis, accepted: Sequence[AcceptedLevel] = (), start: date | None = None
) -> Backtest:
    """From `start`, or else the product's first period, to the analysis's day."""
    facts = analysis.facts
    ends = [day for day in (facts.edges[1:] - 1).tolist() if day <= facts.as_of]
    first = to_day(start) if start else min([*facts.edges[:-1][-MAX_PERIODS:][:1].tolist(), facts.as_of])
    days = [day for day in ends if day >= first]
    if len(days) > MAX_PERIODS:
        raise TooLargeError("from", f"gives {len(days):,} periods to check; choose at most {MAX_PERIODS:,}")
    checked = ends[max(len(ends) - len(days) - 1, 0) :]

    fired: list[BacktestAlert] = []
    firing: dict[tuple[AlertKind, str], BacktestAlert] = {}
    rules = all_rules(RuleInputs(analysis, accepted))
    for day in checked:
        give_way()
        concerns, hold = rules(day)
        current = {(concern.kind, concern.name): concern for concern in concerns}
        gone = {key: firing.pop(key) for key in list(firing) if key not in current}
        for key, concern in current.items():
            # As in the live service, a new episode in the scope of one that ends goes on as the same alert.
            same = (k for k, old in gone.items() if (k[0], old.last_scope) == (concern.kind, concern.scope))
            if key not in firing and concern.kind.startswith("claim_") and (earlier := next(same, None)):
                firing[key] = gone.pop(earlier)
            if key not in firing:
                figures = concern.finding().model_dump(include=set(BacktestAlert.model_fields))
                firing[key] = BacktestAlert(fired_on=to_date(day), last_scope=concern.scope, **figures)
                fired.append(firing[key])
            firing[key].last_scope = concern.scope
        for key, alert in gone.items():
            if alert.kind in hold:
                firing[key] = alert
            else:
                alert.resolved_on = to_date(day)

    new = [alert for alert in fired if to_day(alert.fired_on) >= first]
    years = (days[-1] + 1 - max(first, int(facts.edges[0]))) / DAYS_PER_YEAR if days else 0
    return Backtest(
        **analysis.stamp(),
        start=to_date(first),
        end=to_date(facts.as_of),
        periods_checked=len(days),
        false_alarms_per_year=analysis.definition.false_alarms_per_year,
        limits=analysis.definition.limits,
        alerts_per_year=round(len(new) / years, 2) if years else None,
        alerts=new,
        already_firing=fired[: len(fired) - len(new)],
    )


def run_backtest(
    analyst: Analyst, database: Database, product: str, start: date | None, end: date | None, trial: Trial
) -> Backtest:
    """On the stored events and accepted levels. It stores nothing and notifies nobody."""
    for name, day in (("from", start), ("to", end)):
        if day and not EARLIEST <= day <= LATEST:
            raise BadInputError(name, f"{day} is outside {EARLIEST} to {LATEST}; check the year")
    analysis = analyst.analyse(product, end, trial.watch.attributes if trial.watch else ())
    if start and start > (last := to_date(analysis.facts.as_of)):
        raise BadInputError("from", f"{start} is after `to`, which is {last}; choose an earlier day")
    with database.read() as connection:
        accepted = alerts.accepted_levels(connection, product)
    if trial != Trial():
        facts = replace(analysis.facts, definition=trial.applied_to(analysis.definition))
        analysis = replace(analysis, facts=facts)
    return backtest(analysis, accepted, start)

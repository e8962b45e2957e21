"""One product's recompute: a slow half that only reads, and a quick half that stores."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime, time, timedelta
from decimal import Decimal
from typing import Any
from zoneinfo import ZoneInfo

from pydantic import BaseModel

from warrantywatch import __version__
from warrantywatch.alerts.lifecycle import reconcile
from warrantywatch.alerts.shared import reconcile_shared
from warrantywatch.domain.findings import Assessment, FeedHealth, Finding
from warrantywatch.monitor import lost_messages, shared_parts
from warrantywatch.monitor.cache import Shelf, cache_of
from warrantywatch.monitor.contribution import Contribution
from warrantywatch.monitor.evaluate import Evaluation, evaluate
from warrantywatch.reports.published import closed_periods
from warrantywatch.scheduler.family_limits import reconcile_family_limits
from warrantywatch.scheduler.first_load import keep_quiet, load_of
from warrantywatch.scheduler.shared_parts import shared_findings
from warrantywatch.store import (
    alerts,
    changes,
    dead_letters,
    erasures,
    positions,
    products,
    published,
    removed_products,
    results,
    schedule,
)
from warrantywatch.store.database import Connection, Database
from warrantywatch.store.results import Values

_STEPS_KEPT = 1000  # Of the change log, for the pages' caches and for other replicas.


@dataclass(frozen=True)
class Computed:
    product: str
    due_at: datetime
    summary: Values
    periods: Sequence[Values]
    forecast: Sequence[Values]
    documents: Mapping[str, str]
    publications: Sequence[Any]
    assessment: Assessment
    shared: Mapping[str, Finding | None] = field(default_factory=dict)  # By part.
    quiet_until: datetime | None = None
    last_erasure: str | None = None


def _value(name: str, value: Any) -> Any:
    return Decimal(str(value)) if isinstance(value, float) and "cost" in name else value


def _columns(model: BaseModel | None, prefix: str = "") -> dict[str, Any]:
    """A model's fields as table values, with money as decimals."""
    return {prefix + name: _value(name, value) for name, value in model or ()}


def _rows(models: Sequence[BaseModel], names: Sequence[str]) -> list[Values]:
    """The same, of the fields that a table has."""
    return [{name: _value(name, getattr(model, name, None)) for name in names} for model in models]


def _summary(evaluation: Evaluation, data_version: int) -> Values:
    table, last = evaluation.periods, evaluation.periods.last_closed
    plain = table.model_dump(exclude={"periods", "total", "limits", "data_quality"})
    return {
        **plain,
        **_columns(table.total),
        **_columns(table.total, "total_"),
        **_columns(last, "last_"),
        **_columns(evaluation.forecast.total, "forecast_"),
        **_columns(evaluation.forecast.reserve, "reserve_"),
        "last_period_start": last.start if last else None,
        "release": __version__,
        "data_version": data_version,
    }


def compute(database: Database, product: str, now: datetime) -> Computed:
    # Held to the end, since the checkpoints grow meanwhile and are measured when it is put back.
    with cache_of(database).shelf(product) as shelf:
        return _compute(database, shelf, product, now)


def _compute(database: Database, shelf: Shelf, product: str, now: datetime) -> Computed:
    with database.read() as connection:
        last_erasure = erasures.latest(connection)
        cache_of(database).forget_erased(connection, shelf)
        stored = products.get(connection, product)
        analysis = shelf.analysis(connection, stored, now)
        kept = shelf.kept_records(connection, stored)
        accepted = alerts.accepted_levels(connection, product)
        feed = FeedHealth(
            dead_letters_last_day=dead_letters.count_open(connection, product, now - timedelta(days=1)),
            accepted_last_day=products.accepted_lately(connection, product, now),
            lost_messages=positions.losses(connection, product, now - lost_messages.ALERT_FOR),
        )
    evaluation = evaluate(analysis, accepted, feed)
    with database.read() as connection:
        load = load_of(connection, product, analysis.facts, evaluation.assessment, now, kept)
    evidence = {} if load.under_way else shared_parts.PartEvidence.of_product(analysis, accepted)
    with database.read() as connection:
        shared = shared_findings(connection, product, evidence, analysis.facts.as_of)
    tomorrow = evaluation.periods.as_of + timedelta(days=1)
    return Computed(
        product=product,
        due_at=datetime.combine(tomorrow, time(), ZoneInfo(analysis.definition.timezone)),
        summary=_summary(evaluation, analysis.data_version),
        periods=_rows(evaluation.periods.periods, results.PERIOD_FIELDS),
        forecast=_rows(evaluation.forecast.periods, results.FORECAST_FIELDS),
        documents={
            type(answer).__name__: answer.model_dump_json()
            for answer in (
                evaluation.periods,
                evaluation.forecast,
                Contribution.of(analysis, evaluation.periods),
            )
        }
        | shared_parts.documents(evidence),
        publications=closed_periods(analysis, evaluation.forecast),
        assessment=load.applied_to(evaluation.assessment),
        shared=shared,
        quiet_until=load.quiet_until,
        last_erasure=last_erasure,
    )


def store(
    connection: Connection,
    computed: Computed,
    now: datetime,
    check_families: Callable[[Connection, datetime], None] | None = reconcile_family_limits,
) -> bool:
    """Stores a result with its alerts, unless another replica has stored a newer one meanwhile."""
    product = computed.product
    if computed.last_erasure != erasures.latest(connection):
        return False  # It may hold a value that was erased meanwhile.
    schedule.hold(connection, product, now)
    if computed.summary["data_version"] <= removed_products.last_data_versions(connection, [product]).get(
        product, 0
    ):
        return False  # The product was deleted or merged meanwhile.
    earlier_day = results.as_of(connection, product)
    if not results.save(
        connection, product, computed.summary, computed.periods, computed.forecast, computed.documents
    ):
        return False
    # The log holds replaced sales, so nothing stays in it beyond the next day.
    steps_kept = _STEPS_KEPT if earlier_day in (None, computed.summary["as_of"]) else 0
    changes.prune_through(connection, product, computed.summary["data_version"] - steps_kept)
    published.publish(connection, product, computed.publications)
    if computed.quiet_until and computed.assessment.findings:
        keep_quiet(connection, product, computed.quiet_until, now)
    reconcile_shared(connection, computed.shared, now)
    reconcile(connection, product, computed.assessment, now)
    if check_families:
        check_families(connection, now)
    schedule.succeeded(connection, product, computed.summary["data_version"], computed.due_at)
    return True


def recompute(database: Database, product: str, now: datetime) -> None:
    """Both halves, in this process."""
    computed = compute(database, product, now)
    database.transact(lambda connection: store(connection, computed, now))

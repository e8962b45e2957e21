"""A database's products, with a method for each route that reads them."""

import os
import sys
import weakref
from collections.abc import Callable, Hashable
from copy import deepcopy
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

from warrantywatch.api import (
    alerts,
    backtest,
    campaigns,
    cases,
    causes,
    doubtful,
    early_warning,
    forecast,
    parts,
    planning,
    products,
    provision,
    reliability,
    results,
    units,
)
from warrantywatch.app import build_services
from warrantywatch.domain.errors import NotFoundError
from warrantywatch.domain.products import ProductDefinition
from warrantywatch.ingest.definitions import validated
from warrantywatch.ingest.files.import_receipt import ImportReceipt
from warrantywatch.library import plots
from warrantywatch.library.books import Books
from warrantywatch.library.decisions import Question, decide_with
from warrantywatch.library.inputs import document_of
from warrantywatch.library.routes import route
from warrantywatch.monitor.analyst import A, Analyst, R
from warrantywatch.planning.stored_lives import fit_stored_lives
from warrantywatch.reports.campaign_plans import CampaignChoice, chosen_units
from warrantywatch.reports.units_at_risk import UnitsAtRisk
from warrantywatch.services import Services
from warrantywatch.settings import load_settings
from warrantywatch.store import products as stored_products
from warrantywatch.store.database import sqlite_file

if TYPE_CHECKING:
    from plotly.graph_objects import Figure


class _FreshAnalyst(Analyst):
    """Never gives the scheduler's stored answers, which are stale wherever no scheduler runs."""

    def latest(self, product: str, model: type[R]) -> R | None:
        return None

    def remembered(self, product: str, key: Hashable, work: Callable[[], A]) -> A:
        """The caller may change an answer, so each gets its own."""
        return deepcopy(super().remembered(product, key, work))


class Portfolio(Books):
    """The products in one database. It closes its connections when it is dropped."""

    def __init__(self, services: Services) -> None:
        self._services = replace(services, analyst=_FreshAnalyst(services.database, services.clock))
        self._closing = weakref.finalize(self, services.database.close)

    products = route(products.list_products, of_product=False)
    reliability_report = route(reliability.get_ram_report, of_product=False)
    alert = route(alerts.get_alert, of_product=False)
    alert_units = route(units.get_alert_units, of_product=False)
    alert_causes = route(causes.get_alert_causes, of_product=False)
    alert_words = route(causes.get_alert_words, of_product=False)
    part = route(parts.get_part, of_product=False)
    parts = route(parts.list_parts, of_product=False)
    unit = route(units.get_unit, of_product=False)
    alerts = route(alerts.list_alerts, of_product=False)
    shared_parts = route(early_warning.get_shared_parts, of_product=False)
    case_verdict = route(cases.get_case_verdict, of_product=False)
    cases = route(cases.list_cases, of_product=False)

    def product(self, name: str) -> "MonitoredProduct":
        """The product of that name, which must exist."""
        with self._services.database.read() as connection:
            return MonitoredProduct(self, stored_products.get(connection, name).name)

    def decide(self, method: str, question: Question | None = None, /, **fields: Any) -> Any:
        """As `warrantywatch.decide`, for a question that names a stored product."""
        return decide_with(self._services.decision_data, method, question, fields)

    def with_stored_lives(self, definition: Question) -> dict[str, Any]:
        """The definition, with each `life: {product, part}` replaced by its fit."""
        return fit_stored_lives(deepcopy(dict(document_of(definition))), self._services.decision_data)

    def campaign_units(self, question: Question, option: str | None = None) -> UnitsAtRisk:
        """The serials and lots that an option of a `campaign` question would call in."""
        choice = validated({"question": document_of(question), "option": option}, CampaignChoice)
        return chosen_units(self._services.decision_data, choice).page(sys.maxsize)

    def close(self) -> None:
        self._closing()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


class MonitoredProduct:
    """One product. Each method takes the options of its route under /v1/products/{product}."""

    def __init__(self, portfolio: Portfolio, name: str) -> None:
        self.name = name
        self.receipts: list[ImportReceipt] = []
        """How `from_tables` read each table."""
        self._portfolio = portfolio  # Keeps the database open.
        self._services = portfolio._services

    periods = route(results.get_periods)
    nevada = route(results.get_nevada)
    findings = route(results.get_findings)
    claims = route(results.get_claims)
    doubtful = route(doubtful.get_doubtful)
    claim_history = route(results.get_claim_history)
    backtest = route(backtest.try_backtest)
    sensitivity = route(early_warning.get_sensitivity)
    plan = route(planning.get_plan)
    variance = route(forecast.get_variance)
    published = route(forecast.get_published)
    forecast = route(forecast.get_forecast)
    run_off = route(provision.get_run_off)
    provision = route(provision.get_provision)
    part_rates = route(reliability.get_part_rates)
    mcf = route(reliability.get_mean_cumulative_function)
    spares = route(reliability.get_spares)
    targets = route(reliability.get_targets)
    successor = route(reliability.get_successor)
    pareto = route(reliability.get_pareto)
    providers = route(reliability.get_providers)
    repeat_repairs = route(reliability.get_repeat_repairs)
    reliability = route(reliability.get_reliability)
    cohorts = route(causes.get_cohorts)
    rates = route(causes.get_rates)
    words = route(causes.get_words)
    life_fit = route(causes.get_life_fit)
    causes = route(causes.get_causes)
    units = route(units.get_units)
    fix_verdict = route(cases.get_fix_verdict)
    classification_queue = route(cases.get_classification_queue)
    campaigns = route(campaigns.get_campaigns)
    versions = route(products.list_versions)

    @property
    def definition(self) -> ProductDefinition:
        with self._services.database.read() as connection:
            return stored_products.get(connection, self.name).definition

    def plot(self, measure: plots.Measure = "claims", *, as_of: date | str | None = None) -> "Figure":
        """The chart of the product's page: actual, predicted and forecast, and the onset of each finding."""
        answers = self.periods(as_of=as_of), self.forecast(as_of=as_of), self.findings(as_of=as_of).findings
        return plots.summary(*answers, measure)

    def decide(self, method: str, question: Question | None = None, /, **fields: Any) -> Any:
        """As `warrantywatch.decide`, for a question that names this product."""
        return self._portfolio.decide(method, question, **fields)

    def __repr__(self) -> str:
        return f"<product {self.name!r}>"


def open(database: str | os.PathLike[str] | None = None) -> Portfolio:
    """A service's database, by its URL or its SQLite file; by default, the one that the commands use."""
    if database is None:
        settings = load_settings()
    else:
        name = os.fspath(database)
        url = name if "://" in name else f"sqlite:///{Path(name).expanduser()}"
        settings = load_settings(database_url=url)
    file = sqlite_file(settings.database_url.get_secret_value())
    if file and not file.is_file():
        raise NotFoundError(f"there is no database at {file.absolute()}; check the path, or use from_tables")
    return Portfolio(build_services(settings))

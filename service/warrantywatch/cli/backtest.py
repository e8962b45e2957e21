"""`warrantywatch backtest`."""

from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from warrantywatch.cli.common import console, open_services, parse_date

if TYPE_CHECKING:
    from warrantywatch.monitor.backtest import BacktestAlert


def _show(alert: "BacktestAlert", fired: str) -> None:
    scope = ", ".join(f"{name} {value}" for name, value in alert.last_scope.items()) or "whole product"
    ending = f"resolved {alert.resolved_on}" if alert.resolved_on else "still firing"
    console.print(f"\n{fired}  {alert.kind}  {scope}  ({ending})", style="bold", soft_wrap=True)
    console.print(f"  {alert.summary}", soft_wrap=True)


def backtest(
    product: str,
    start: Annotated[
        date | None, typer.Option("--from", parser=parse_date, metavar="DATE", help="By default, the start.")
    ] = None,
    end: Annotated[
        date | None, typer.Option("--to", parser=parse_date, metavar="DATE", help="By default, today.")
    ] = None,
    trial: Annotated[
        Path | None,
        typer.Option(
            exists=True, dir_okay=False, help="YAML or JSON with trial `limits`, `watch` or budget."
        ),
    ] = None,
    false_alarms_per_year: Annotated[float | None, typer.Option(help="A trial budget.")] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print the answer as the API gives it.")] = False,
) -> None:
    """Show which alerts would have fired, and when. It notifies nobody."""
    from warrantywatch.ingest.definitions import load_document
    from warrantywatch.monitor.backtest import Trial, run_backtest

    settings = load_document(trial.read_bytes(), Trial) if trial else Trial()
    if false_alarms_per_year is not None:
        settings = settings.model_copy(update={"false_alarms_per_year": false_alarms_per_year})
    with open_services() as services:
        result = run_backtest(services.analyst, services.database, product, start, end, settings)
    if as_json:
        typer.echo(result.model_dump_json(indent=2, by_alias=True))
        return
    count = len(result.alerts)
    console.print(
        f"{result.product}, {result.start} to {result.end}: {count} alert{'s' * (count != 1)} would have "
        f"fired in {result.periods_checked:,} {result.period}s, with a budget of "
        f"{result.false_alarms_per_year:g} false alarms a year.",
        soft_wrap=True,
    )
    for alert in result.already_firing:
        _show(alert, f"before {result.start}")
    for alert in result.alerts:
        _show(alert, str(alert.fired_on))

"""`warrantywatch alerts`."""

import asyncio
from typing import Annotated, Literal

import typer
from rich.table import Table
from rich.text import Text

from warrantywatch.cli.common import console, open_services, record_command
from warrantywatch.domain.errors import BadInputError

app = typer.Typer(help="List alerts and test their destinations.", no_args_is_help=True)


def _printable(text: str) -> Text:
    """Part names come from outside, and must not steer the terminal."""
    return Text("".join(character if character.isprintable() else " " for character in text))


@app.command("list")
def list_alerts(
    product: Annotated[str | None, typer.Option(help="Only this product's.")] = None,
    state: Literal["open", "firing", "acknowledged", "resolved", "all"] = "open",
    limit: Annotated[int, typer.Option(min=1, max=10_000)] = 100,
    as_json: Annotated[bool, typer.Option("--json", help="Print what /v1/alerts answers.")] = False,
) -> None:
    """Show alerts: open ones first, then the newest."""
    from warrantywatch.alerts import queries
    from warrantywatch.store import products

    with open_services() as services, services.database.read() as connection:
        if product:
            products.get(connection, product)
        found = queries.list_alerts(
            connection,
            services.clock(),
            services.settings.public_url,
            product=product,
            state=None if state == "all" else state,
            limit=limit,
        )
    if as_json:
        typer.echo(found.model_dump_json(indent=2))
        return
    if not found.alerts:
        console.print("No alerts." if state == "all" else f"No {state} alerts.")
        return
    table = Table(caption=f"{len(found.alerts)} of {found.total}", show_lines=True)
    table.add_column("Alert", no_wrap=True)
    table.add_column("What is wrong", overflow="fold")
    for alert in found.alerts:
        status = alert.state + (", silenced" if alert.silenced_until else "")
        table.add_row(
            f"{alert.id}\n{status}\n{alert.fired_at:%Y-%m-%d %H:%M} UTC",
            Text("\n").join(map(_printable, (f"{alert.product} · {alert.kind}", alert.summary))),
        )
    console.print(table)


@app.command("test")
def test_destinations() -> None:
    """Send a test alert to each destination. Exits with 1 if any fails."""
    from warrantywatch.alerts.trial import try_destinations
    from warrantywatch.store import alerts, outbox

    with open_services() as services:
        problems = asyncio.run(try_destinations(services.settings, services.clock))
        if not problems:
            raise BadInputError(
                None,
                "no destination is set; set WARRANTYWATCH_ALERTMANAGER_URLS, WARRANTYWATCH_WEBHOOK_URLS, "
                "WARRANTYWATCH_EMAIL_TO, WARRANTYWATCH_SLACK_URLS, WARRANTYWATCH_TEAMS_URLS "
                "or WARRANTYWATCH_KAFKA_BOOTSTRAP_SERVERS",
            )
        with services.database.write() as connection:
            alerts.lock(connection)
            for name in [name for name, problem in problems.items() if problem is None]:
                outbox.forget_disabled(connection, name)
        record_command(services, "change", "alerts test", failed=sum(map(bool, problems.values())))
    for name, problem in problems.items():
        console.print(f"FAILED  {name}: {problem}" if problem else f"ok      {name}", soft_wrap=True)
    if any(problems.values()):
        raise typer.Exit(1)

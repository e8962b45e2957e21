"""`warrantywatch sessions`."""

import json
from dataclasses import asdict
from datetime import datetime
from typing import Annotated

import typer
from rich.table import Table

from warrantywatch.cli.common import console, local_actor, open_services

app = typer.Typer(
    help="List and end the sessions of people who signed in by OpenID Connect.", no_args_is_help=True
)


@app.command("list")
def list_sessions(as_json: Annotated[bool, typer.Option("--json", help="Print JSON.")] = False) -> None:
    """Show who is signed in, with their groups."""
    from warrantywatch.store import sign_ons

    with open_services() as services, services.database.read() as connection:
        found = sign_ons.in_force(connection, services.clock())
    if as_json:
        typer.echo(json.dumps({"sessions": list(map(asdict, found))}, indent=2, default=datetime.isoformat))
        return
    table = Table()
    for title in ("Name", "Subject", "Groups", "Began (UTC)", "Ends (UTC)"):
        table.add_column(title, overflow="fold")
    for each in found:
        times = (f"{time:%Y-%m-%d %H:%M}" for time in (each.began_at, each.expires_at))
        table.add_row(each.name, each.subject, "\n".join(each.member_of), *times)
    console.print(table if found else "Nobody is signed in through the provider.")


@app.command()
def end(name: Annotated[str, typer.Argument(help="The person's name or subject, as listed.")]) -> None:
    """End all of a person's sessions, at once and on every replica."""
    from warrantywatch.access import people

    with open_services() as services, services.database.write() as connection:
        count = people.end_all(connection, name, services.clock(), local_actor())
    console.print(f"Ended {count} session(s). They can sign in again unless the provider refuses them.")

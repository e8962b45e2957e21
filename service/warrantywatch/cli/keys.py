"""`warrantywatch keys`."""

import json
import time
from dataclasses import asdict
from datetime import datetime
from typing import Annotated

import typer
from rich.table import Table

from warrantywatch.access.policy import Scope
from warrantywatch.cli.common import console, errors, local_actor, open_services
from warrantywatch.domain.holding import Holding

app = typer.Typer(help="Make, list and revoke API keys.", no_args_is_help=True)


def _wait_for_replicas() -> None:
    """So that the change holds everywhere once the command has returned."""
    from warrantywatch.access.keyring import MAX_AGE_SECONDS

    time.sleep(MAX_AGE_SECONDS)


@app.command()
def create(
    name: Annotated[str, typer.Argument(help="The person or system. It is recorded with what they change.")],
    scope: Annotated[list[Scope], typer.Option(help="Repeat it for several. admin holds all.")],
    product: Annotated[list[str] | None, typer.Option(help="Hold it to this product. Repeat it.")] = None,
    family: Annotated[list[str] | None, typer.Option(help="Hold it to this family. Repeat it.")] = None,
) -> None:
    """Make a key and print it, once. From the first key on, every caller needs one."""
    from warrantywatch.access import keys
    from warrantywatch.store import families
    from warrantywatch.store import keys as stored

    holding = Holding.of(product or (), family or ()) if product or family else None
    with open_services() as services:
        with services.database.read() as connection:
            first = not (stored.every(connection) or services.settings.oidc_issuer)
            memberships = families.memberships(connection)
        secret = services.database.transact(
            lambda connection: keys.create(connection, name, scope, services.clock(), local_actor(), holding)
        )
    typer.echo(secret)
    errors.print("Keep this key now: it is stored hashed and cannot be shown again.", soft_wrap=True)
    if holding:
        unknown = [f"product {each!r}" for each in holding.products if each not in memberships]
        unknown += [f"family {each!r}" for each in holding.families if each not in memberships.values()]
        if unknown:
            errors.print(f"There is no {' or '.join(unknown)} yet; check the spelling.", soft_wrap=True)
    if first:
        _wait_for_replicas()
        errors.print("It is the first key, so every caller needs one from now on.", soft_wrap=True)


def _when(time: datetime | None, actor: str | None) -> str:
    return f"{time:%Y-%m-%d %H:%M} UTC\n{actor}" if time else ""


def _held_to(holding: Holding | None) -> str:
    if holding is None:
        return "all"
    return "\n".join([*holding.products, *(f"family {name}" for name in holding.families)])


@app.command("list")
def list_keys(as_json: Annotated[bool, typer.Option("--json", help="Print JSON.")] = False) -> None:
    """Show the keys, with the revoked ones, and never their secrets."""
    from warrantywatch.store import keys

    with open_services() as services, services.database.read() as connection:
        found = keys.every(connection)
    if as_json:
        rows = [{name: value for name, value in asdict(key).items() if name != "digest"} for key in found]
        typer.echo(json.dumps({"keys": rows}, indent=2, default=datetime.isoformat))
        return
    if not found:
        console.print("No keys. Make one with: warrantywatch keys create NAME --scope admin")
        return
    table = Table()
    for title in ("Name", "Scopes", "Products", "Begins", "Created", "Revoked"):
        table.add_column(title, overflow="fold", no_wrap=title in ("Scopes", "Begins"))
    for key in found:
        created, revoked = _when(key.created_at, key.created_by), _when(key.revoked_at, key.revoked_by)
        table.add_row(key.name, "\n".join(key.scopes), _held_to(key.holding), key.hint, created, revoked)
    console.print(table)


@app.command()
def revoke(name: Annotated[str, typer.Argument(help="The key's name, or the key itself.")]) -> None:
    """End a key and its sessions on every replica."""
    from warrantywatch.access import keys
    from warrantywatch.store import keys as stored

    with open_services() as services, services.database.write() as connection:
        name = keys.revoke(connection, name, services.clock(), local_actor())
        last = not (stored.in_force(connection) or services.settings.oidc_issuer)
    _wait_for_replicas()
    console.print(f"Revoked {name}.")
    if last:
        errors.print(
            "That was the last key: the service refuses everyone until you make one.", soft_wrap=True
        )


@app.command()
def purge(yes: Annotated[bool, typer.Option("--yes", help="Do not ask.")] = False) -> None:
    """Forget the revoked keys. If no other is left, the service asks for no key again."""
    from warrantywatch.store import audit, keys

    with open_services() as services:
        with services.database.read() as connection:
            opens = bool(keys.every(connection)) and not keys.in_force(connection)
        opens = opens and not services.settings.oidc_issuer
        if opens and not yes:
            typer.confirm("No key will be left, so the service will stop asking for one. Go on?", abort=True)
        with services.database.write() as connection:
            count = keys.delete_revoked(connection)
            audit.record(connection, services.clock(), local_actor(), "key.purge", after={"keys": count})
    if opens:
        _wait_for_replicas()
    console.print(f"Forgot {count} revoked key(s).")

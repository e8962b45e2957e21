"""The `warrantywatch` command."""

import importlib
import json
import sys
from typing import Annotated

import typer

from warrantywatch import __version__
from warrantywatch.cli.common import console, errors
from warrantywatch.domain.errors import WarrantyWatchError

app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)


def _show_version(wanted: bool) -> None:
    if wanted:
        console.print(f"warrantywatch {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version.")
    ] = False,
) -> None:
    """Predicted against actual warranty claims and cost, with early warning."""


for _module, _name, _command in [
    ("serve", "serve", "serve"),
    ("demo", "demo", "demo"),
    ("imports", "import_file", "import"),
    ("report", "report", "report"),
    ("plan", "plan", "plan"),
    ("backtest", "backtest", "backtest"),
    ("products", "app", "product"),
    ("alerts", "app", "alerts"),
    ("dead_letters", "app", "dead-letters"),
    ("keys", "app", "keys"),
    ("backup", "backup", "backup"),
    ("backup", "restore", "restore"),
    ("backup", "export", "export"),
    ("backup", "load", "load"),
]:
    try:
        _target = getattr(importlib.import_module(f"warrantywatch.cli.{_module}"), _name)
    except ImportError:
        continue
    app.add_typer(_target, name=_command) if _name == "app" else app.command(_command)(_target)


@app.command()
def openapi() -> None:
    """Print the API's OpenAPI document."""
    import yaml

    from warrantywatch.api.app import create_api

    sys.stdout.write(yaml.safe_dump(json.loads(json.dumps(create_api(None).openapi())), sort_keys=False))


def main() -> None:
    try:
        app()
    except WarrantyWatchError as error:
        errors.print(f"Error: {error}", soft_wrap=True)
        sys.exit(1)

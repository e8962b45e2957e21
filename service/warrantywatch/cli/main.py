"""The `warrantywatch` command."""

import codecs
import io
import json
import os
import sys
from typing import Annotated

import typer

from warrantywatch import __version__
from warrantywatch.cli import (
    alerts,
    audit,
    backtest,
    backup,
    dead_letters,
    decide,
    demo,
    erase,
    import_history,
    imports,
    keys,
    plan,
    products,
    provision,
    report,
    sensitivity,
    serve,
    sessions,
)
from warrantywatch.cli.common import console, errors
from warrantywatch.domain.errors import WarrantyWatchError

_ESCAPE = "warrantywatch.escape"

app = typer.Typer(
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)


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


app.command()(serve.serve)
app.command()(demo.demo)
app.command("import")(imports.import_file)
app.command()(report.report)
app.command()(provision.monthly_report)
app.command()(plan.plan)
app.command()(decide.decide)
app.command()(backtest.backtest)
app.command()(sensitivity.sensitivity)
app.command()(audit.audit)
app.command()(erase.erase)
app.command()(backup.backup)
app.command()(backup.restore)
app.command()(backup.export)
app.command()(backup.load)
app.add_typer(products.app, name="product")
app.add_typer(provision.family_app, name="family")
app.add_typer(provision.app, name="provision")
app.add_typer(import_history.app, name="imports")
app.add_typer(alerts.app, name="alerts")
app.add_typer(dead_letters.app, name="dead-letters")
app.add_typer(keys.app, name="keys")
app.add_typer(sessions.app, name="sessions")


@app.command()
def openapi() -> None:
    """Print the API's OpenAPI document."""
    import yaml

    from warrantywatch.api.app import create_api

    sys.stdout.write(yaml.safe_dump(json.loads(json.dumps(create_api(None).openapi())), sort_keys=False))


def _write_any_text() -> None:
    """Windows gives redirected output its old code page, which has no `ł`, `χ` or `−`.

    Files and pipes get UTF-8, unless PYTHONIOENCODING asks for another encoding. Whatever a stream's
    encoding lacks is written as an escape.
    """
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            as_it_is = stream.isatty() or os.environ.get("PYTHONIOENCODING")
            stream.reconfigure(encoding=stream.encoding if as_it_is else "utf-8", errors=_ESCAPE)


def _escape(error: UnicodeError) -> tuple[str, int]:
    """As JSON writes it, so that the output of `--json` still reads back whole."""
    assert isinstance(error, UnicodeEncodeError)
    return json.dumps(error.object[error.start : error.end])[1:-1], error.end


def main() -> None:
    codecs.register_error(_ESCAPE, _escape)
    _write_any_text()
    try:
        app()
    except WarrantyWatchError as error:
        errors.print(f"Error: {error}", soft_wrap=True)
        sys.exit(1)

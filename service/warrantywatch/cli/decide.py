"""`warrantywatch decide`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer
from rich.table import Table

from warrantywatch.cli.common import console, errors, local_actor, open_services, record_command, write_file
from warrantywatch.domain.errors import BadInputError

if TYPE_CHECKING:
    from warrantywatch.planning.decisions.advice import Advice
    from warrantywatch.services import Services


def decide(
    method: Annotated[
        str | None, typer.Argument(help="Lists them when absent. METHOD.VARIANT names another example.")
    ] = None,
    file: Annotated[
        Path | None,
        typer.Argument(
            exists=True, dir_okay=False, help="The question, in YAML or JSON. With none, prints an example."
        ),
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON instead of tables.")] = False,
    units: Annotated[Path | None, typer.Option(help="Of a campaign: write its units here, as CSV.")] = None,
    declare: Annotated[str | None, typer.Option(metavar="NAME", help="Of a campaign: declare it.")] = None,
    option: Annotated[
        str | None, typer.Option(help="For those two: now or next_service; else the better.")
    ] = None,
) -> None:
    """Answer a maintenance or replacement question. Only --declare stores anything."""
    from warrantywatch.ingest.definitions import parse_document
    from warrantywatch.planning.decisions.catalogue import METHODS, method_named

    if method is None:
        table = Table("Method", "Question", "Other examples", box=None, pad_edge=False)
        for each in METHODS:
            table.add_row(each.name, each.asks, " ".join(f".{name}" for name in each.examples() if name))
        console.print(table)
        return
    name, _, variant = method.partition(".")
    chosen = method_named(name)
    if file is None:
        typer.echo(chosen.example(variant), nl=False)
        return
    document = parse_document(file.read_bytes())
    if (units or declare) and not (chosen.name == "campaign" and _needs_store(document)):
        raise BadInputError("--units" if units else "--declare", "needs a campaign with a stored `scope`")
    if _needs_store(document):  # Only then is a database opened, or made.
        with open_services() as services:
            advice = chosen.decide(document, services.decision_data)
            _act_on_campaign(services, {"question": document, "option": option}, units, declare)
    else:
        advice = chosen.decide(document)
    if as_json:
        typer.echo(advice.model_dump_json(indent=2))
    else:
        _show(advice)


def _needs_store(document: dict[str, Any]) -> bool:
    return "scope" in document or any(
        isinstance(value, dict) and "product" in value for value in document.values()
    )


def _act_on_campaign(
    services: "Services", choice: dict[str, Any], units: Path | None, name: str | None
) -> None:
    from warrantywatch.api.downloads import chunks_of, download_listing
    from warrantywatch.ingest.definitions import validated
    from warrantywatch.reports import campaign_plans

    if units:
        chosen = validated(choice, campaign_plans.CampaignChoice)
        found = campaign_plans.chosen_units(services.decision_data, chosen)
        write_file("--units", units, chunks_of(download_listing("csv", "units", found.listing())))
        record_command(services, "export", "decide --units", units=found.units)
        errors.print(f"Wrote {found.units:,} units to {units}.")
    if name:
        declaration = validated(choice | {"name": name}, campaign_plans.CampaignDeclaration)
        now, actor = services.clock(), local_actor()
        product = campaign_plans.declare_campaign(services.decision_data, None, declaration, now, actor)
        errors.print(f"Declared {name} for {product.name}. Its claims are those with that cause.")


def _show(advice: "Advice") -> None:
    from warrantywatch.planning.decisions.advice import said_cell

    console.print(advice.summary, end="\n\n")
    figures = Table(box=None, pad_edge=False, show_header=False)
    for name, value in advice.headline():
        figures.add_row(name, value)
    console.print(figures)
    for title, rows in advice.tables():
        table = Table(*(name.replace("_", " ") for name, _ in rows[0]), box=None, pad_edge=False)
        for row in rows:
            table.add_row(*(said_cell(value) for _, value in row))
        console.print(f"\n{title}")
        console.print(table)
    for note in advice.notes:
        console.print(f"\n{note}")

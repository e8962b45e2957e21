"""`warrantywatch audit`."""

import json
from pathlib import Path
from typing import Annotated

import typer
from rich.table import Table

from warrantywatch.cli.common import console, open_services, record_command, write_file
from warrantywatch.domain.errors import BadInputError

Day = Annotated[str | None, typer.Option(metavar="DATE", help="In UTC, as 2025-03-04.")]

_SHOWN = 50


def _printable(text: str) -> str:
    return "".join(char if char.isprintable() else "?" for char in text)


def audit(
    search: Annotated[str | None, typer.Argument(help="Text in any field.")] = None,
    actor: Annotated[str | None, typer.Option(help="Only what this person or key did.")] = None,
    action: Annotated[
        str | None, typer.Option(help="Such as key.revoke, or key for all of that kind.")
    ] = None,
    product: Annotated[str | None, typer.Option(help="Only entries on this product.")] = None,
    since: Day = None,
    until: Day = None,
    limit: Annotated[int | None, typer.Option(help=f"{_SHOWN} by default; a file has all.")] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON.")] = False,
    output: Annotated[Path | None, typer.Option(help="Write a .csv or .xlsx file.")] = None,
) -> None:
    """Search or export the audit log, the newest first."""
    from warrantywatch.api.audit import AuditList, AuditQuery, list_audit_entries
    from warrantywatch.api.downloads import Format, chunks_of
    from warrantywatch.ingest.definitions import validated

    formats: dict[str, Format] = {".csv": "csv", ".xlsx": "xlsx"}
    if output and output.suffix.lower() not in formats:
        raise BadInputError("--output", "must end in .csv or .xlsx")
    given = {
        "q": search,
        "actor": actor,
        "action": action,
        "product": product,
        "since": since,
        "until": until,
    }
    query = validated(given | {"limit": _SHOWN if limit is None and not output else limit}, AuditQuery)
    with open_services() as services:
        found = list_audit_entries(services, formats[output.suffix.lower()] if output else "json", query)
        if not isinstance(found, AuditList):
            assert output
            write_file("--output", output, chunks_of(found))
            record_command(services, "export", "audit")
            return
    if as_json:
        print(found.model_dump_json(indent=2))
        return
    table = Table(box=None, pad_edge=False)
    for title in ("When, UTC", "Who", "Action", "Of", "Before", "After"):
        table.add_column(title, overflow="fold")
    for entry in found.entries:
        sides = [json.dumps(side, ensure_ascii=False)[1:-1] for side in (entry.before, entry.after)]
        cells = [entry.actor, entry.action, " ".join(filter(None, (entry.product, entry.target))), *sides]
        table.add_row(f"{entry.at:%Y-%m-%d %H:%M:%S}", *map(_printable, cells))
    console.print(table)
    console.print(f"{len(found.entries):,} of {found.total:,} entries.")

"""The `import` command."""

import gc
import os
import shlex
import sys
from collections.abc import Iterator
from contextlib import closing, contextmanager
from datetime import UTC, datetime
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, BinaryIO

import typer
from rich.progress import BarColumn, Progress, TextColumn, TimeRemainingColumn
from rich.table import Table

from warrantywatch.cli.common import console, errors, load_settings, local_actor
from warrantywatch.domain.errors import BadInputError

if TYPE_CHECKING:
    from warrantywatch.ingest.files import import_receipt
    from warrantywatch.ingest.files.import_receipt import ImportReceipt
    from warrantywatch.ingest.files.table_import import Importer
    from warrantywatch.tables.write import Sheet

_SHOWN_REJECTIONS = 20
_INTERRUPTED = 130
_OBJECTS_BETWEEN_COLLECTIONS = 100_000  # More than a batch has, or the collector would walk its rows often.


def _reading(help: str) -> Any:
    return typer.Option(help=help, rich_help_panel="Where the file leaves a doubt")


def import_file(
    file: Annotated[Path, typer.Argument(help="CSV, a workbook, Parquet, JSON or JSON Lines; - for stdin.")],
    type: Annotated[str | None, typer.Option(help="sale, claim, retirement, usage, unit or nevada.")] = None,
    product: Annotated[str | None, typer.Option(help="For rows that name no product.")] = None,
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Show how it is read; store nothing.")] = False,
    mapping: Annotated[
        str | None, typer.Option(help="A named mapping, such as erpnext, odoo or sap.")
    ] = None,
    source: Annotated[str | None, typer.Option(help="Keeps this system's ids apart from another's.")] = None,
    rejects: Annotated[Path | None, typer.Option(help="Write rejected rows to this .csv or .xlsx.")] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print the receipt as JSON.")] = False,
    column: Annotated[list[str] | None, _reading("FIELD=HEADER; may be repeated.")] = None,
    attribute: Annotated[list[str] | None, _reading("A column that is only an attribute.")] = None,
    repeated_ids: Annotated[str | None, _reading("last, or sum for the lines of a claim.")] = None,
    currency: Annotated[str | None, _reading("For costs that name none.")] = None,
    date_order: Annotated[str | None, _reading("dmy, mdy or ymd.")] = None,
    date_format: Annotated[str | None, _reading("A strptime pattern, such as %d.%m.%Y.")] = None,
    decimal: Annotated[str | None, _reading("The decimal mark: point or comma.")] = None,
    encoding: Annotated[str | None, _reading("Such as cp1250.")] = None,
    delimiter: Annotated[str | None, _reading("One character, or tab.")] = None,
    sheet: Annotated[str | None, _reading("The name of a workbook's sheet.")] = None,
    header_row: Annotated[int | None, _reading("The header's row.")] = None,
    start: Annotated[str | None, _reading("The first sale period of a Nevada chart with no dates.")] = None,
    period: Annotated[
        str | None, _reading("What 2025-03 or a chart's 3 counts: day, week, month, quarter or year.")
    ] = None,
    cumulative: Annotated[bool | None, _reading("Whether a Nevada chart holds running totals.")] = None,
    status: Annotated[
        list[str] | None, _reading("WORD=STATUS, such as Parked=open; may be repeated.")
    ] = None,
    forget: Annotated[
        bool, typer.Option("--forget", help="Ignore the choices of earlier imports with this header.")
    ] = False,
    as_before: Annotated[
        bool, typer.Option("--as-before", help="Take the last such import's product and source too.")
    ] = False,
    fill_down: Annotated[bool | None, _reading("Whether an empty first cell means: as above.")] = None,
) -> None:
    """Load a table of sales, claims, retirements or meter readings, or a Nevada chart."""
    given = dict(locals())
    from warrantywatch.ingest.files.import_options import ImportOptions, import_options

    options = import_options({name: given[name] for name in ImportOptions.model_fields})
    if rejects:
        _check_target(rejects, file)
    with _opened(file) as content, _open_importer() as importer:
        try:
            with _progress_bar("Trying" if dry_run else "Storing") as progress:
                imported = importer.run(content, options, file.name, progress, local_actor())
        except KeyboardInterrupt:
            errors.print("Interrupted. Run the same command again to finish; no row will count twice.")
            raise typer.Exit(_INTERRUPTED) from None
        receipt = imported.receipt
        if as_json:
            print(receipt.model_dump_json(indent=2))
        else:
            _show(receipt)
        if rejects and receipt.rejected:
            _save(imported.rejects(), rejects)
            errors.print(f"Fix the rows in {rejects}, then import that file.", soft_wrap=True)
        elif receipt.rejected:
            errors.print("Run it again with --rejects FILE to get the rejected rows as a table.")
    if receipt.rejected:
        raise typer.Exit(1)


def _check_target(rejects: Path, file: Path) -> None:
    if rejects.resolve() == file.resolve():
        raise BadInputError("--rejects", "is the file being imported; name another")
    if rejects.is_dir() or not os.access(rejects if rejects.exists() else rejects.parent, os.W_OK):
        raise BadInputError("--rejects", f"{rejects} cannot be written; name a file in a folder that exists")


@contextmanager
def _open_importer() -> Iterator["Importer"]:
    """Without the other services, whose models take longer to load than most files do."""
    thresholds = gc.get_threshold()
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    try:
        from prometheus_client import CollectorRegistry

        from warrantywatch.ingest.files.table_import import Importer
        from warrantywatch.ingest.mapping.mappings import Mappings
        from warrantywatch.ingest.writer import Ingestor
        from warrantywatch.store.opening import open_for_import

        settings = load_settings()
        with closing(open_for_import(settings)) as database:
            ingestor = Ingestor(
                database, lambda: datetime.now(UTC), CollectorRegistry(), settings.max_products
            )
            yield Importer(ingestor, database, Mappings(settings.mappings_dir))
    finally:
        gc.set_threshold(*thresholds)


@contextmanager
def _opened(file: Path) -> Iterator[BinaryIO]:
    try:
        content = sys.stdin.buffer if str(file) == "-" else file.open("rb")
    except OSError as error:
        raise BadInputError(None, f"{file} cannot be read: {error.strerror}") from None
    with content:
        yield content


@contextmanager
def _progress_bar(second_pass: str) -> Iterator["import_receipt.Progress"]:
    columns = TextColumn("{task.description}"), BarColumn(), TextColumn("{task.completed:,} rows")
    with Progress(*columns, TimeRemainingColumn(), console=errors, refresh_per_second=4) as bar:
        task = bar.add_task("Reading", total=None)
        yield lambda done, total: bar.update(
            task, completed=done, total=total, description="Reading" if total is None else second_pass
        )


def _printable(text: str | None) -> str:
    """A file's text may hold the terminal's control codes."""
    return "".join(char if char.isprintable() else " " for char in text or "")


def as_flags(options: dict[str, Any]) -> str:
    listed = {name: value if isinstance(value, list) else [value] for name, value in options.items()}
    return " ".join(
        f"--{name.replace('_', '-')} {shlex.quote(str(value))}" for name in listed for value in listed[name]
    )


def _show(receipt: "ImportReceipt") -> None:
    sheet = f", sheet {receipt.sheet!r}" if receipt.sheet else ""
    console.print(f"Read as {receipt.format}{sheet}: {receipt.rows:,} rows.", soft_wrap=True)
    table = Table(box=None, pad_edge=False)
    for title in ("Column", "Field", "Read as", "Example"):
        table.add_column(title, overflow="fold")
    for column in receipt.columns:
        table.add_row(*map(_printable, (column.name, column.field, column.read_as, column.example)))
    console.print(table)
    lines = [f"Skipped row {row.row} ({row.reason}): {row.text}" for row in receipt.skipped]
    lines += [f"Warning: {warning}" for warning in receipt.warnings]
    for rejection in receipt.rejected[:_SHOWN_REJECTIONS]:
        field = f"{rejection.field}: " if rejection.field else ""
        lines.append(f"Rejected row {rejection.row}: {field}{rejection.message}")
    if receipt.rejected_count > _SHOWN_REJECTIONS:
        lines.append(f"And {receipt.rejected_count - _SHOWN_REJECTIONS:,} more.")
    lines += receipt.totals.in_words()
    counts = f"{receipt.accepted:,} accepted, {receipt.duplicates:,} duplicates, "
    counts += f"{receipt.rejected_count:,} rejected."
    lines.append(f"Dry run, nothing stored: {counts}" if receipt.dry_run else counts)
    if receipt.remembered:
        lines.insert(0, f"Remembered, unless you give --forget: {as_flags(receipt.remembered)}")
    if receipt.import_id:
        lines.insert(-1, f"To take this import back: warrantywatch imports undo {receipt.import_id}")
    for line in lines:
        console.print(_printable(line), soft_wrap=True)


def _save(sheet: "Sheet", path: Path) -> None:
    from warrantywatch.tables.write import csv_lines, write_xlsx

    if path.suffix.lower() == ".xlsx":
        path.write_bytes(write_xlsx([sheet]))
    else:
        with path.open("w", encoding="utf-8-sig", newline="") as output:
            output.writelines(csv_lines(sheet.header, sheet.rows))

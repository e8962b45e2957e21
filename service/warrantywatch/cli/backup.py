"""`warrantywatch backup`, `restore`, `export` and `load`."""

import gzip
import sys
from collections import Counter
from contextlib import AbstractContextManager, ExitStack, closing
from datetime import UTC, datetime
from io import BufferedIOBase, BufferedReader, RawIOBase
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, cast

import typer

from warrantywatch.cli.common import console, errors, load_settings, local_actor
from warrantywatch.domain.errors import UnavailableError

if TYPE_CHECKING:
    from warrantywatch.store.database import Database

Overwrite = Annotated[bool, typer.Option("--force", help="Overwrite the file if it exists.")]

_PIPE = Path("-")
_FAST_COMPRESSION = 3
_KEYS_NOTE = (
    "The API keys are as they were then: check `warrantywatch keys list`. "
    "So are the sessions, and what was erased since must be erased again."
)


def _open_database() -> AbstractContextManager["Database"]:
    """Without migrating it, so that a copy made before an upgrade still suits the earlier release."""
    from warrantywatch.store.database import Database

    return closing(Database(load_settings().database_url.get_secret_value()))


def _record(database: "Database", verb: str, **after: object) -> None:
    """A database that cannot be written may be in most need of a copy, so the command succeeds anyway."""
    from warrantywatch.store import audit

    try:
        audit.record_if_kept(database, datetime.now(UTC), local_actor(), f"database.{verb}", **after)
    except UnavailableError as error:
        errors.print(f"Warning: the audit log could not record this {verb}: {error}", soft_wrap=True)


def _summary(counts: Counter[str]) -> str:
    named = ", ".join(f"{name}: {counts[name]:,}" for name in ("products", "sales", "claims"))
    return f"{counts.total():,} rows of {len(counts)} tables ({named})"


def backup(
    file: Annotated[Path, typer.Argument(help="The file to write.")], force: Overwrite = False
) -> None:
    """Copy the SQLite database to a file, also while the service runs."""
    from warrantywatch.store import backup as copies

    with _open_database() as database, errors.status("Copying and checking"):
        copies.backup(database, file, overwrite=force)
        _record(database, "backup", bytes=file.stat().st_size)
    console.print(f"Backed up to {file} ({file.stat().st_size:,} bytes, checked).", soft_wrap=True)


def restore(
    file: Annotated[Path, typer.Argument(exists=True, dir_okay=False, help="A file that `backup` made.")],
    force: Annotated[bool, typer.Option("--force", help="Replace data, and keep a copy of it.")] = False,
) -> None:
    """Put a backup in the SQLite database's place. Stop the service first."""
    from warrantywatch.store import backup as copies

    with _open_database() as database, errors.status("Checking and restoring"):
        aside = copies.restore(database, file, datetime.now(UTC), replace=force)
        _record(database, "restore", bytes=file.stat().st_size, replaced_data=aside is not None)
    console.print(f"Restored {file}. {_KEYS_NOTE}", soft_wrap=True)
    if aside:
        console.print(f"What was there is kept as {aside}", soft_wrap=True)


def export(
    file: Annotated[Path, typer.Argument(help="The file to write: gzipped if it ends in .gz, - for a pipe.")],
    force: Overwrite = False,
) -> None:
    """Write all data to a file that `load` reads into SQLite or PostgreSQL."""
    from warrantywatch.store import transfer
    from warrantywatch.store.new_file import new_file

    with _open_database() as database, ExitStack() as stack:
        stream = cast(BufferedIOBase, sys.stdout.buffer)
        if file != _PIPE:
            stack.enter_context(errors.status("Exporting"))
            draft = stack.enter_context(new_file(file, database, overwrite=force))
            stream = stack.enter_context(draft.open("wb"))
        if file.suffix.lower() == ".gz":
            stream = stack.enter_context(gzip.GzipFile("", "wb", _FAST_COMPRESSION, stream, mtime=0))
        try:
            counts = transfer.export(database, stream)
            stream.flush()
        except (BrokenPipeError, KeyboardInterrupt):  # A pipe's reader keeps what it has had.
            _record(database, "export", broken_off=True)
            raise
        stack.close()
        _record(database, "export", rows=counts.total())
    (errors if file == _PIPE else console).print(f"Exported {_summary(counts)}.", soft_wrap=True)


def load(
    file: Annotated[
        Path,
        typer.Argument(
            exists=True, dir_okay=False, allow_dash=True, help="What `export` made; - for a pipe."
        ),
    ],
) -> None:
    """Fill an empty database from an export: all of it, or nothing."""
    from warrantywatch.store import transfer

    source: BufferedReader
    source = BufferedReader(cast(RawIOBase, sys.stdin.buffer)) if file == _PIPE else file.open("rb")
    with source as stream, _open_database() as database, errors.status("Loading"):
        counts = transfer.load(database, stream)
        _record(database, "load", rows=counts.total())
    console.print(f"Loaded {_summary(counts)}. {_KEYS_NOTE}", soft_wrap=True)

"""Writes a file that appears whole or not at all."""

import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from warrantywatch.domain.errors import BadInputError
from warrantywatch.store import sqlite_files
from warrantywatch.store.database import Database


def _sync(path: Path) -> None:
    descriptor = os.open(path, os.O_RDONLY if path.is_dir() else os.O_RDWR)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)


def _check(path: Path, database: Database, overwrite: bool) -> None:
    if database.is_sqlite and path in sqlite_files.with_journals(sqlite_files.path_of(database)):
        raise BadInputError(None, f"{path} is the database itself; choose another name")
    if path.exists() and not path.is_file():
        raise BadInputError(None, f"{path} is a folder or a device; name a file")
    if path.exists() and not overwrite:
        raise BadInputError(None, f"{path} exists; choose another name, or add --force to overwrite it")
    if any(journal.exists() for journal in sqlite_files.with_journals(path)[1:]):
        raise BadInputError(
            None, f"{path} has a SQLite journal beside it, so may be in use; choose another name"
        )


@contextmanager
def new_file(path: Path, database: Database, *, overwrite: bool) -> Iterator[Path]:
    """Gives a draft for a copy of `database`, which only its owner can read, and then gives it its name."""
    path = path.resolve()
    try:
        _check(path, database, overwrite)
        path.parent.mkdir(parents=True, exist_ok=True)
        descriptor, name = tempfile.mkstemp(".partial", f".{path.name[:50]}.", path.parent)
        os.close(descriptor)
        draft = Path(name)
        try:
            yield draft
            _sync(draft)
            draft.replace(path)
            if os.name == "posix":
                _sync(path.parent)
        finally:
            for leftover in sqlite_files.with_journals(draft):
                leftover.unlink(missing_ok=True)
    except OSError as error:
        raise BadInputError(None, f"cannot write {path} ({error.strerror}); choose another place") from None

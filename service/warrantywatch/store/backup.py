"""Copies of a SQLite database, page by page. Neither direction migrates."""

import glob
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from datetime import datetime
from itertools import count
from pathlib import Path

from warrantywatch.domain.errors import BadInputError, ConflictError, UnavailableError
from warrantywatch.store import migrate, sqlite_files
from warrantywatch.store.database import Database
from warrantywatch.store.new_file import new_file

_DAMAGED = (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB)
_IN_USE_WAIT_SECONDS = 1
_ASIDE = ".before-restore-"


def _path(database: Database, instead: str) -> Path:
    if not database.is_sqlite:
        raise BadInputError("WARRANTYWATCH_DATABASE_URL", f"names PostgreSQL, so use {instead}")
    return sqlite_files.path_of(database)


def _code(error: sqlite3.Error) -> int:
    return getattr(error, "sqlite_errorcode", 0) & 0xFF


@contextmanager
def _reported(failure: str) -> Iterator[None]:
    try:
        yield
    except (sqlite3.Error, OSError) as error:
        raise UnavailableError(f"{failure}: {error}") from None


def _copy(source: sqlite3.Connection, path: Path) -> None:
    with closing(sqlite3.connect(path)) as copy:
        source.backup(copy)  # In one step, so it is one snapshot however busy the writers are.
        copy.execute("PRAGMA journal_mode=DELETE")  # So that it is one file, also on read-only media.


def _damage(connection: sqlite3.Connection, path: Path) -> str | None:
    try:
        (verdict,) = connection.execute("PRAGMA integrity_check(1)").fetchone()
        (page_size,) = connection.execute("PRAGMA page_size").fetchone()
    except sqlite3.DatabaseError as error:
        if _code(error) in _DAMAGED:
            return str(error)
        raise
    if path.stat().st_size % page_size:  # SQLite would read the rest of the page as zeros.
        return "it is cut short"
    return None if verdict == "ok" else " ".join(verdict.split())


def backup(database: Database, file: Path, *, overwrite: bool = False) -> None:
    """Safe while the service runs. The copy is checked before it gets its name."""
    path = _path(database, "`warrantywatch export FILE` or pg_dump")
    if not path.is_file():
        raise BadInputError("WARRANTYWATCH_DATABASE_URL", f"names {path}, which does not exist; correct it")
    with new_file(file, database, overwrite=overwrite) as draft, _reported("no backup was made"):
        with sqlite_files.peek(path) as source:
            if migrate.file_revision(source) is None:
                raise BadInputError(
                    "WARRANTYWATCH_DATABASE_URL", "names no warrantywatch database; correct it"
                )
            _copy(source, draft)
        with sqlite_files.peek(draft) as copy:
            if damage := _damage(copy, draft):
                raise UnavailableError(f"no backup was made, since the database is damaged ({damage})")


def _verify(source: sqlite3.Connection, file: Path) -> None:
    if damage := _damage(source, file):
        raise BadInputError(None, f"{file} is damaged ({damage}), so nothing was changed; use another backup")
    if migrate.file_revision(source, str(file)) is None:
        raise BadInputError(None, f"{file} is no warrantywatch database; name a file that `backup` made")


def _holds_data(connection: sqlite3.Connection) -> bool:
    names = set(sqlite_files.table_names(connection)) - {migrate.VERSION_TABLE}
    quoted = (name.replace('"', '""') for name in names)
    return any(connection.execute(f'SELECT 1 FROM "{name}" LIMIT 1').fetchall() for name in quoted)


def _name_aside(path: Path, now: datetime, replace: bool) -> Path:
    if not replace:
        raise ConflictError(f"{path} holds data; add --force to replace it, which keeps a copy beside it")
    stem = f"{path}{_ASIDE}{now:%Y%m%dT%H%M%SZ}"
    names = (Path(f"{stem}-{number}" if number > 1 else stem) for number in count(1))
    return next(name for name in names if not any(map(Path.exists, sqlite_files.with_journals(name))))


def kept_aside(database: Database) -> list[str]:
    """The names of the files that restores have left beside the database."""
    if not database.is_sqlite:
        return []
    path = sqlite_files.path_of(database)
    return sorted(file.name for file in path.parent.glob(f"{glob.escape(path.name)}{_ASIDE}*"))


def _move_aside(path: Path, aside: Path) -> Path:
    for old, new in zip(sqlite_files.with_journals(path), sqlite_files.with_journals(aside), strict=True):
        if old.exists():
            old.rename(new)
    return aside


@contextmanager
def _alone(path: Path) -> Iterator[sqlite3.Connection]:
    """In WAL mode every open connection holds a lock, so this fails also while the service is idle."""
    with closing(sqlite3.connect(path, _IN_USE_WAIT_SECONDS, isolation_level=None)) as connection:
        try:
            connection.executescript("PRAGMA locking_mode=EXCLUSIVE; BEGIN EXCLUSIVE; ROLLBACK")
        except sqlite3.OperationalError as error:
            if _code(error) == sqlite3.SQLITE_BUSY:
                raise ConflictError(f"{path} is in use, so nothing was changed; stop the service") from None
            raise
        yield connection


def _overwrite(database: Database, source: sqlite3.Connection, now: datetime, replace: bool) -> Path | None:
    path, aside = sqlite_files.path_of(database), None
    with _alone(path) as target:
        if _holds_data(target):
            aside = _name_aside(path, now, replace)
            with new_file(aside, database, overwrite=False) as draft:
                _copy(target, draft)
        source.backup(target)  # One transaction, and the file keeps its owner.
    return aside


def restore(database: Database, file: Path, now: datetime, *, replace: bool = False) -> Path | None:
    """Checks the backup and puts it in the database's place. Gives where the data that was there is kept."""
    path = _path(database, "`warrantywatch load FILE` or pg_restore")
    with _reported("the restore failed"):
        if path.exists() and path.samefile(file):
            raise BadInputError(None, f"{file} is the database itself; name a backup")
        with file.open("rb") as stream:
            if stream.read(len(sqlite_files.MAGIC)) != sqlite_files.MAGIC:
                raise BadInputError(
                    None, f"{file} is no backup; if it is an export, use `warrantywatch load`"
                )
        with sqlite_files.peek(file) as source:
            _verify(source, file)
            lost = not path.exists() or not path.stat().st_size
            orphaned_log = lost and Path(f"{path}-wal").exists()  # SQLite would delete it.
            if not orphaned_log:
                migrate.refuse_newer_file(database)
                try:
                    return _overwrite(database, source, now, replace)
                except sqlite3.DatabaseError as error:
                    if _code(error) not in _DAMAGED:
                        raise
            aside = _move_aside(path, _name_aside(path, now, replace))
            _overwrite(database, source, now, replace)
            return aside

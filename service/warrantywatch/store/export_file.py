"""The export's format: JSON lines, which are a header, each table's name and rows, and a checksum."""

import gzip
import hashlib
import zlib
from collections.abc import Iterable, Iterator, Sequence
from io import BufferedIOBase, BufferedReader
from typing import Any

import orjson

from warrantywatch import __version__
from warrantywatch.domain.errors import BadInputError
from warrantywatch.store import sqlite_files
from warrantywatch.store.migrate import NewerDatabaseError, known

_FORMAT = "warrantywatch export"
_VERSION = 1
_GZIP_MAGIC = b"\x1f\x8b"
_LONGEST_HEADER = 4096
_BLOCK_BYTES = 2**18


def damaged(how: str) -> BadInputError:
    return BadInputError(None, f"the export {how}, so nothing was loaded; copy or export it again")


class Writer:
    def __init__(self, stream: BufferedIOBase, revision: str) -> None:
        self._stream = stream
        self._checksum = hashlib.sha256()
        self._block = bytearray()
        self._line({"format": _FORMAT, "version": _VERSION, "release": __version__, "schema": revision})

    def _line(self, value: object) -> None:
        self._block += orjson.dumps(value, option=orjson.OPT_APPEND_NEWLINE)
        if len(self._block) > _BLOCK_BYTES:
            self._flush()

    def _flush(self) -> None:
        self._checksum.update(self._block)
        self._stream.write(self._block)
        self._block.clear()

    def table(self, name: str, columns: Sequence[str], rows: Iterable[Sequence[Any]]) -> int:
        self._line({"table": name, "columns": columns})
        count = 0
        for row in rows:
            self._line(row)
            count += 1
        return count

    def finish(self) -> None:
        self._flush()
        self._line({"sha256": self._checksum.hexdigest()})
        self._flush()


class Reader:
    """Reads a plain or gzipped export once. It is sound only if `tables` runs to its end."""

    def __init__(self, stream: BufferedReader) -> None:
        opening = stream.peek(len(sqlite_files.MAGIC))
        if opening.startswith(sqlite_files.MAGIC):
            raise BadInputError(None, "the file is a SQLite backup; use `warrantywatch restore`")
        self._stream: BufferedIOBase = gzip.GzipFile(fileobj=stream) if opening[:2] == _GZIP_MAGIC else stream
        self._checksum = hashlib.sha256()
        self._last_line = b""
        self._number = 0
        self._heading: Any = None
        self.revision = self._header()

    def _read(self, limit: int = -1) -> bytes:
        try:
            return self._stream.readline(limit)
        except EOFError:
            raise damaged("is cut short") from None
        except (OSError, zlib.error) as error:
            raise damaged(f"cannot be read ({error})") from None

    def _next(self, limit: int = -1) -> Any:
        self._checksum.update(self._last_line)  # One line behind, since the checksum omits its own.
        line = self._last_line = self._read(limit)
        self._number += 1
        if not line.endswith(b"\n"):
            raise damaged("is cut short")
        try:
            return orjson.loads(line)
        except orjson.JSONDecodeError:
            raise damaged(f"is damaged in line {self._number:,}") from None

    def _header(self) -> str:
        try:
            header = self._next(_LONGEST_HEADER)
        except BadInputError:
            header = None
        if not isinstance(header, dict) or header.get("format") != _FORMAT:
            raise BadInputError(
                None,
                "the file does not begin as `warrantywatch export` writes it; "
                "for a table of events, use `warrantywatch import`",
            )
        if header.get("version") != _VERSION:
            raise NewerDatabaseError(
                "the export is from a newer release of warrantywatch; upgrade warrantywatch"
            )
        return str(known([str(header.get("schema"))], "the export"))

    def _rows(self, width: int) -> Iterator[list[Any]]:
        while isinstance(line := self._next(), list) and len(line) == width:
            yield line
        self._heading = line

    def tables(self) -> Iterator[tuple[str, list[str], Iterator[list[Any]]]]:
        """Each table's name, columns and rows. Take all its rows before the next."""
        self._heading = self._next()
        while True:
            match self._heading:
                case {"table": str(name), "columns": list(columns)}:
                    self._heading = None
                    yield name, list(map(str, columns)), self._rows(len(columns))
                case {"sha256": checksum}:
                    if checksum != self._checksum.hexdigest():
                        raise damaged("does not match its checksum")
                    if self._read(1):
                        raise damaged("goes on after its end")
                    return
                case _:
                    raise damaged(f"is damaged in line {self._number:,}")

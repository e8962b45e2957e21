"""XLSX, XLS and ODS."""

import json
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from decimal import Decimal
from pathlib import Path

from warrantywatch.domain.errors import BadInputError, TooLargeError
from warrantywatch.tables.cells import Row
from warrantywatch.tables.limits import WORKBOOK_MEMORY_BYTES, WORKBOOK_SECONDS
from warrantywatch.tables.source import Source, scratch_file

_DUMP = Path(__file__).with_name("sheet_dump.py")
_DECODER = json.JSONDecoder(parse_float=Decimal, parse_int=Decimal)


class Workbook:
    def __init__(self, source: Source) -> None:
        self._dump = scratch_file(self)
        self._run_dump(source)
        self._starts: dict[str, int] = {}
        self.hidden: set[str] = set()
        self._dump.seek(0)
        for line in iter(self._dump.readline, b""):
            if line.startswith(b"{"):
                about = json.loads(line)
                self._starts[about["sheet"]] = self._dump.tell()
                if about["hidden"]:
                    self.hidden.add(about["sheet"])

    @property
    def sheets(self) -> list[str]:
        """The sheets that hold anything."""
        return list(self._starts)

    def rows(self, sheet: str) -> Iterator[Row]:
        self._dump.seek(self._starts[sheet])
        while (line := self._dump.readline()).startswith(b"["):
            number, *cells = _DECODER.decode(line.decode())
            yield Row(int(number), cells)

    def _run_dump(self, source: Source) -> None:
        too_large = TooLargeError(
            None, "the workbook is too large to open, or has a stray cell far from its table; save it as CSV"
        )
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "workbook")
            with path.open("wb") as copy:
                shutil.copyfileobj(source.open(), copy)
            command = [sys.executable, "-P", str(_DUMP), str(path), str(WORKBOOK_MEMORY_BYTES)]
            try:
                done = subprocess.run(
                    command, stdout=self._dump, stderr=subprocess.PIPE, timeout=WORKBOOK_SECONDS, check=False
                )
            except subprocess.TimeoutExpired:
                raise too_large from None
        if any(sign in done.stderr for sign in (b"memory allocation", b"MemoryError", b"Cell limit")):
            raise too_large
        if b"PasswordError" in done.stderr:
            raise BadInputError(None, "the workbook has a password; save a copy without one")
        if done.returncode:
            raise BadInputError(
                None, "the file is damaged or is no workbook; open it and save it again as XLSX or CSV"
            )

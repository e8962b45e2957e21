"""Files that a process of their own turns into rows: XLSX, XLS, ODS, Parquet, HTML, MHTML and XML."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
import threading
from collections.abc import Iterator
from decimal import Decimal
from pathlib import Path
from typing import Literal

from warrantywatch.config.memory import MemorySettings
from warrantywatch.domain.errors import BadInputError, TooLargeError
from warrantywatch.tables.cells import Row
from warrantywatch.tables.limits import WORKBOOK_MEMORY_BYTES, WORKBOOK_SECONDS
from warrantywatch.tables.source import Source, scratch_file

Kind = Literal["workbook", "markup", "parquet"]

_TOO_LARGE = (b"memory allocation", b"Memory allocation", b"MemoryError", b"Cell limit", b"Output limit")
# Arrow's own allocator, and a thread for each core, would reserve much of the memory that is allowed.
_FRUGAL = {"ARROW_DEFAULT_MEMORY_POOL": "system", "OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}
_ONE_AT_A_TIME = threading.Lock()  # There is one share of the memory for them all.
_DUMP = Path(__file__).with_name("sheet_dump.py")
_DECODER = json.JSONDecoder(parse_float=Decimal, parse_int=Decimal)


class Workbook:
    def __init__(self, source: Source, kind: Kind = "workbook", encoding: str = "") -> None:
        """`encoding` is that of markup which declares none."""
        self._kind, self._encoding = kind, encoding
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
        what = "workbook" if self._kind == "workbook" else "file"
        stray = ", or has a stray cell far from its table" * (self._kind == "workbook")
        allowed = min(MemorySettings().memory.file_reader or WORKBOOK_MEMORY_BYTES, WORKBOOK_MEMORY_BYTES)
        more = ", or raise the service's memory limit" * (allowed < WORKBOOK_MEMORY_BYTES)
        too_large = TooLargeError(None, f"the {what} is too large to open{stray}; save it as CSV{more}")
        most_bytes = 0 if self._kind == "workbook" else source.allowance
        with _ONE_AT_A_TIME, tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "workbook")
            with path.open("wb") as copy:
                shutil.copyfileobj(source.open(), copy)
            command = [sys.executable, "-P", str(_DUMP), str(path), str(allowed)]
            command += [self._kind, self._encoding, str(most_bytes)]
            try:
                done = subprocess.run(
                    command,
                    env=os.environ | _FRUGAL,
                    stdout=self._dump,
                    stderr=subprocess.PIPE,
                    timeout=WORKBOOK_SECONDS,
                    check=False,
                )
            except subprocess.TimeoutExpired:
                raise too_large from None
        if any(sign in done.stderr for sign in _TOO_LARGE):
            raise too_large
        if b"PasswordError" in done.stderr:
            raise BadInputError(None, "the workbook has a password; save a copy without one")
        if b"NoTableError" in done.stderr:
            raise BadInputError(
                None, "the file is HTML or XML, but holds no table or worksheet; export it as XLSX or CSV"
            )
        if done.returncode and self._kind != "workbook":
            raise BadInputError(None, "the file is damaged, cut off or encrypted; export or send it again")
        if done.returncode:
            raise BadInputError(
                None, "the file is damaged or is no workbook; open it and save it again as XLSX or CSV"
            )

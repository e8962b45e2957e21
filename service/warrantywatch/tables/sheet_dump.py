"""Prints a workbook's sheets as JSON lines. It runs as a process of its own.

calamine holds a sheet as a dense grid, so a small file with one far-off cell can ask for more memory than
there is, and Rust then aborts the whole process.
"""

import json
import re
import runpy
import sys
import zipfile
from collections.abc import Callable, Iterator
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

Patches = dict[tuple[int, int], str | int]  # By row and column from 0: a cell's text, or its padded width.

_SUSPECT = re.compile(rb"""t=["']e["']|</(?:\w+:)?f>(?:<(?:\w+:)?v ?/>|<v></v>)?</""")


def _cell(value: object, patch: str | int | None) -> object:
    if isinstance(patch, str):
        return patch
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, int | float):
        if not abs(value) < 1e15:  # A spreadsheet has lost the last digits, and the text shows that.
            return f"{value:.14E}"
        number = float(f"{value:.15g}")  # What the spreadsheet shows, without binary noise.
        if not number.is_integer():
            return number
        return f"{int(number):0{patch}}" if patch else int(number)
    if isinstance(value, time):
        value = timedelta(hours=value.hour, minutes=value.minute, seconds=value.second)
    if isinstance(value, timedelta):
        minutes = round(value.total_seconds() / 60)
        return f"{minutes // 60}:{minutes % 60:02}"
    if isinstance(value, datetime):
        return value.isoformat(timespec="seconds").removesuffix("T00:00:00")
    return value.isoformat() if isinstance(value, date) else value


def _padded_styles(archive: zipfile.ZipFile) -> dict[str, int]:
    """The styles that show 42 as 0042, with their widths."""
    if "xl/styles.xml" not in archive.namelist():
        return {}
    styles = ElementTree.fromstring(archive.read("xl/styles.xml"))
    codes = {f.get("numFmtId"): f.get("formatCode", "") for f in styles.iterfind("{*}numFmts/{*}numFmt")}
    used = (codes.get(style.get("numFmtId"), "") for style in styles.iterfind("{*}cellXfs/{*}xf"))
    return {str(index): len(code) for index, code in enumerate(used) if re.fullmatch("00+", code)}


def _sheet_part(archive: zipfile.ZipFile, name: str) -> str:
    workbook = ElementTree.fromstring(archive.read("xl/workbook.xml"))
    sheet = next(sheet for sheet in workbook.iterfind("{*}sheets/{*}sheet") if sheet.get("name") == name)
    link = next(value for key, value in sheet.items() if key.endswith("}id"))
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    target = next(each.attrib["Target"] for each in links if each.get("Id") == link)
    return target[1:] if target.startswith("/") else f"xl/{target}"


def _xlsx_patches(path: str, name: str) -> Patches:
    """What calamine drops from an XLSX sheet: leading zeros, error values, formulas never calculated."""
    patches: Patches = {}
    if not zipfile.is_zipfile(path):
        return patches
    with zipfile.ZipFile(path) as archive:
        if "xl/workbook.xml" not in archive.namelist():
            return patches
        padded, part = _padded_styles(archive), _sheet_part(archive, name)
        if not padded and not _SUSPECT.search(archive.read(part)):
            return patches
        for _, element in ElementTree.iterparse(archive.open(part)):
            if element.tag.endswith("}row"):
                element.clear()
            elif element.tag.endswith("}c") and (place := re.match(r"([A-Z]+)(\d+)", element.get("r", ""))):
                column = sum((ord(letter) - 64) * 26**power for power, letter in enumerate(place[1][::-1]))
                at, value = (int(place[2]) - 1, column - 1), element.findtext("{*}v")
                if element.get("t") == "e":
                    patches[at] = value or "#VALUE!"
                elif not value and element.get("t") != "str" and element.find("{*}f") is not None:
                    patches[at] = f"={element.findtext('{*}f')}"
                elif element.get("s") in padded:
                    patches[at] = padded[element.attrib["s"]]
    return patches


def _dump(path: str) -> Iterator[Any]:
    with open(path, "rb") as file:  # noqa: PTH123
        workbook = CalamineWorkbook.from_filelike(file)
    for about in workbook.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet = workbook.get_sheet_by_name(about.name)
        if sheet.start is None:
            continue
        yield {"sheet": about.name, "hidden": about.visible != SheetVisibleEnum.Visible}
        patches, first_column = _xlsx_patches(path, about.name), sheet.start[1]
        for row, values in enumerate(sheet.iter_rows()):
            cells = [_cell(value, patches.get((row, at))) for at, value in enumerate(values, first_column)]
            while cells and cells[-1] == "":
                cells.pop()
            if cells:
                yield [row + 1, *cells]


def _entries(path: str, kind: str, encoding: str) -> Iterator[Any]:
    if kind == "workbook":
        return _dump(path)
    # Loaded by its place, since this process may not have the package on its path.
    dump: Callable[..., Iterator[Any]] = runpy.run_path(str(Path(__file__).with_name(f"{kind}_dump.py")))[
        "dump"
    ]
    return dump(path, encoding) if kind == "markup" else dump(path)


def _line(entry: Any) -> str:
    try:
        return json.dumps(entry) + "\n"
    except TypeError:  # An exact decimal, which stays a number.
        return f"[{', '.join(str(c) if isinstance(c, Decimal) else json.dumps(c) for c in entry)}]\n"


def main(
    path: str, memory_bytes: int, kind: str = "workbook", encoding: str = "", most_bytes: int = 0
) -> None:
    if sys.platform == "linux":
        import resource

        _, most = resource.getrlimit(resource.RLIMIT_DATA)
        resource.setrlimit(
            resource.RLIMIT_DATA, (memory_bytes if most < 0 else min(memory_bytes, most), most)
        )
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    written = 0
    for entry in _entries(path, kind, encoding):
        written += sys.stdout.write(_line(entry))
        if most_bytes and written > most_bytes:
            sys.exit("Output limit")


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]), sys.argv[3], sys.argv[4], int(sys.argv[5]))

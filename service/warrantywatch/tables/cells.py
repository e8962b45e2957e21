"""Cells and rows, the same for every file format."""

import re
import unicodedata
from collections.abc import Mapping
from datetime import date, time
from decimal import Decimal
from functools import lru_cache
from typing import Any, NamedTuple, TypeAlias

import orjson

from warrantywatch.domain.errors import TooLargeError
from warrantywatch.tables.limits import MAX_NESTING

# A Decimal is a number that the file itself marks as one. A date cell is ISO text; an empty cell is "".
Cell: TypeAlias = str | Decimal

_NO_VALUE = frozenset(
    {"", "-", "--", "–", "—", "*", "na", "n/a", "n.a.", "null", "(null)", "\\n", "nan", "nat", "none"}
)
LONGEST_NO_VALUE = max(map(len, _NO_VALUE))
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u2060\u202a\u202c\u00ad"))
_PROTECTED = re.compile(r"""="(.*)"|'([=+\-@\d].*)""", re.DOTALL)
_CAMEL = re.compile(r"(?<=[a-z])(?=[A-Z])")


class Row(NamedTuple):
    number: int  # As a spreadsheet or an editor shows it, from 1.
    cells: list[Cell]
    problem: str | None = None  # Why the cells cannot be trusted to sit under their headers.
    follows: bool = False  # A further line of the record in the row before.


def text_of(cell: Cell) -> str:
    """A cell as trimmed text, without the guards that stop a spreadsheet from reinterpreting it."""
    if not isinstance(cell, str):
        return format(cell, "f") if abs(cell.adjusted()) < 40 else str(cell)
    if not cell.isascii():
        cell = unicodedata.normalize("NFC", cell.translate(_INVISIBLE)).replace("\xa0", " ")
    cell = cell.strip().strip("\x00")
    if cell[:1] in "='" and (guarded := _PROTECTED.fullmatch(cell)):
        return guarded[1] or guarded[2] or ""
    return cell


def means_nothing(text: str) -> bool:
    """Whether trimmed text is one of the ways to write that there is no value."""
    return len(text) <= LONGEST_NO_VALUE and text.lower() in _NO_VALUE


def words_of(text: str) -> list[str]:
    """The words of a header or keyword, in lower case and without accents."""
    plain = unicodedata.normalize("NFKD", _CAMEL.sub(" ", text)).casefold().replace("ł", "l")
    return re.findall(r"[^\W_]+", "".join(char for char in plain if not unicodedata.combining(char)))


@lru_cache(maxsize=4096)
def _key(text: str) -> str:
    return "".join(words_of(text)) or text.strip()


def key_of(text: str) -> str:
    """What stays of a header or keyword when case, accents, spaces and punctuation are ignored."""
    return _key(text[:256])


def cell_of(value: object) -> Cell:
    """A JSON, YAML or Avro value as a cell."""
    if isinstance(value, str):
        return value
    if value is None:
        return ""
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, int | float | Decimal):
        number = Decimal(repr(value)) if isinstance(value, float) else Decimal(value)
        if not number.is_finite():
            return str(number)
        return number.to_integral_value() if number == number.to_integral_value() else number
    if isinstance(value, date | time):
        return value.isoformat()
    try:
        return orjson.dumps(value, default=str).decode()
    except orjson.JSONEncodeError:
        raise TooLargeError(None, "a list is nested too deeply or holds an absurd number") from None


def flatten(record: Mapping[str, Any], prefix: str = "", depth: int = 1) -> dict[str, Any]:
    """Nested objects as one level with dotted names."""
    if depth > MAX_NESTING:
        raise TooLargeError(None, f"objects are nested more than {MAX_NESTING} deep; flatten the record")
    flat: dict[str, Any] = {}
    for name, value in record.items():
        if isinstance(value, Mapping):
            flat.update(flatten(value, f"{prefix}{name}.", depth + 1))
        else:
            flat[f"{prefix}{name}"] = value
    return flat

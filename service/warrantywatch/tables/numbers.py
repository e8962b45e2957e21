"""Numbers as they are written for people: grouped, with either decimal mark, a currency or a unit."""

import re
import unicodedata
from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple, cast

from warrantywatch.domain.columnwise import places_where, shapes_of
from warrantywatch.tables.cells import Cell, means_nothing, text_of
from warrantywatch.tables.options import DecimalMark

_CODES = (
    "AED ARS AUD BGN BRL CAD CHF CLP CNY COP CZK DKK EGP EUR GBP HKD HUF IDR ILS INR ISK JPY KRW MXN MYR NGN "
    "NOK NZD PHP PKR PLN RON RSD RUB SAR SEK SGD THB TRY TWD UAH USD VND ZAR"
)
CURRENCIES = {code.lower(): code for code in _CODES.split()} | {
    "€": "EUR", "euro": "EUR", "£": "GBP", "kč": "CZK", "zł": "PLN", "ft": "HUF", "₹": "INR", "₽": "RUB",
    "₩": "KRW", "₺": "TRY", "₴": "UAH", "₪": "ILS", "us$": "USD", "r$": "BRL", "c$": "CAD", "ca$": "CAD",
    "a$": "AUD", "au$": "AUD", "nz$": "NZD", "hk$": "HKD", "lei": "RON", "sfr": "CHF",
}  # fmt: skip
SIGN_USERS = {
    "$": ("USD", "CAD", "AUD", "NZD", "SGD", "HKD", "TWD", "MXN", "ARS", "CLP", "COP"),
    "¥": ("JPY", "CNY"),
    "kr": ("SEK", "NOK", "DKK", "ISK"),
    "fr": ("CHF",),
    "rs": ("INR", "PKR"),
}
SHARED_SIGNS = frozenset(SIGN_USERS)  # Each stands for several currencies.
_UNITS = frozenset(
    {"km", "mi", "miles", "h", "hr", "hrs", "hours", "cycles", "pc", "pcs", "ea", "ks", "st", "stk", "units"}
)

_PLAIN = re.compile(r"-?[0-9]{1,30}(\.([0-9]{1,2}|[0-9]{4,30}))?")
_SIGN = r"(?:[^\W\d_]{1,6}\$?|[$€£¥₹₽₩₺₴₪])"
_DRESSED = re.compile(
    rf"(?P<a>[-+(]?) ?(?:(?P<before>{_SIGN})(?:\.(?= ))?)? ?(?P<b>[-+(]?) ?"
    r"(?P<digits>[.,]?[0-9](?:[0-9.,' ]*[0-9])?)(?P<exponent>e[-+]?[0-9]{1,2})?(?P<whole>[.,]--?|\.)?"
    rf" ?(?P<c>[-)]?) ?(?:(?P<after>{_SIGN})\.?)? ?(?P<d>[-)]?)"
)
_LOOKALIKES = str.maketrans("−–‒’‘`", "---'''")


def _digits(mark: str, other: str) -> re.Pattern[str]:
    groups = [rf"[1-9][0-9]{{0,2}}(?:{separator}[0-9]{{3}})+" for separator in (other, " ", "'")]
    lakhs = rf"[1-9][0-9]?(?:{other}[0-9]{{2}})+{other}[0-9]{{3}}"
    return re.compile(rf"({'|'.join(groups)}|{lakhs}|[0-9]*)(?:{mark}([0-9]+))?")


_MARKS: dict[DecimalMark, re.Pattern[str]] = {"point": _digits(r"\.", ","), "comma": _digits(",", r"\.")}


def _amount(mark: str, other: str) -> re.Pattern[str]:
    whole = rf"-?[1-9][0-9]{{0,14}}|0|-?[1-9][0-9]{{0,2}}(?:{other}[0-9]{{3}}){{1,4}}"
    return re.compile(rf"(?:{whole})(?:{mark}[0-9]{{1,12}})?")


_AMOUNTS = {
    "point": _amount(r"\.", ","),
    "comma": _amount(",", r"\."),
    None: re.compile("[1-9][0-9]{0,14}"),
}


class Number(NamedTuple):
    readings: dict[str, Decimal]  # By decimal mark; empty where the cell is no number.
    sign: str = ""  # The currency or unit beside it, in lower case.


def parse_number(cell: Cell) -> Number | None:
    """Every way to read a cell as a number; None for an empty cell."""
    if not isinstance(cell, str):
        return Number({"point": cell, "comma": cell})
    if plain := _PLAIN.fullmatch(cell):
        value = Decimal(cell)
        return Number({"point": value} if plain[1] else {"point": value, "comma": value})
    text = unicodedata.normalize("NFKC", text_of(cell)).translate(_LOOKALIKES).lower()
    if means_nothing(text):
        return None
    text = " ".join(text.split())
    if text.count("-") == 1 and _is_sign(bare := text.replace("-", "").strip()):
        return Number({"point": Decimal(0), "comma": Decimal(0)}, bare)  # Accounting's zero: "€ -".
    match = _DRESSED.fullmatch(text) if len(text) <= 64 else None
    if match is None or (match["before"] and match["after"] and match["before"] not in SHARED_SIGNS):
        return Number({})
    sign = match["after"] or match["before"] or ""
    polarity = "".join(match.group("a", "b", "c", "d"))
    if polarity not in ("", "+", "-", "()") or (sign and not _is_sign(sign)):
        return Number({})
    minus = "-" if polarity in ("-", "()") else ""
    readings: dict[str, Decimal] = {}
    for mark, pattern in _MARKS.items():
        parts = pattern.fullmatch(match["digits"])
        if parts is None or (match["whole"] and parts[2]):
            continue
        if match["exponent"] and not parts[1].isdigit():
            continue
        whole = re.sub(r"\D", "", parts[1]) or "0"
        readings[mark] = Decimal(f"{minus}{whole}.{parts[2] or ''}{match['exponent'] or ''}")
    return Number(readings, sign)


def plain_amounts(cells: Sequence[Cell], mark: str | None) -> tuple[list[str | None], Sequence[int]]:
    """Each cell's `plain_number` or None if it is empty, but at the positions that come second.

    Those are of the cells that are no bare amounts with this decimal mark.
    """
    if (shapes := shapes_of(cells)) is None:
        return [None] * len(cells), range(len(cells))
    joined = "\n".join(cast(Sequence[str], cells))
    joined = joined.replace(".", "").replace(",", ".") if mark == "comma" else joined.replace(",", "")
    texts = [text.rstrip("0").rstrip(".") if "." in text else text or None for text in joined.split("\n")]
    return texts, places_where(lambda shape: shape and not _AMOUNTS[mark].fullmatch(shape), shapes)


def _is_sign(text: str) -> bool:
    return text in CURRENCIES or text in SHARED_SIGNS or text in _UNITS


def plain_number(value: Decimal) -> str:
    """The shortest exact form, so that 84.50 and 84.5 are the same text."""
    text = text_of(value)
    if "." in text and "E" not in text:
        text = text.rstrip("0").rstrip(".")
    return "0" if text == "-0" else text

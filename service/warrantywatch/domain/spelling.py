"""When two names are one: they differ only in case or padding."""

from collections.abc import Iterable
from string import ascii_lowercase, ascii_uppercase

_ASCII_UPPER = str.maketrans(ascii_lowercase, ascii_uppercase)


def folded(name: str) -> str:
    """A name without its case, its leading zeros and its runs of spaces."""
    return " ".join(name.casefold().split()).lstrip("0") or "0"


def folded_serial(serial: str) -> str:
    """A serial without its case and leading zeros, as both databases can work it out too."""
    bare = serial.lstrip("0")
    return bare.upper() if bare.isascii() else bare.translate(_ASCII_UPPER)


def sole_spellings(names: Iterable[str]) -> dict[str, str]:
    """The names by their folded form, leaving out those that share it."""
    found: dict[str, list[str]] = {}
    for name in set(names):
        found.setdefault(folded(name), []).append(name)
    return {key: spellings[0] for key, spellings in found.items() if len(spellings) == 1}

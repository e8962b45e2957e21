"""The one list of serials that all of a product's kept records are coded by."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

from warrantywatch.analytics.arrays import (
    UNKNOWN,
    Columns,
    Ints,
    Labels,
    compact,
    constant,
    filled,
    is_constant,
    looked_up,
)
from warrantywatch.analytics.packed_names import PackedNames, packed

T = TypeVar("T", bound=Columns)

SERIAL_COLUMNS = ("serial", "sale_serial")
_FEW = 8  # Up to this many new serials, a comparison with each is quicker than a table of the new codes.


@dataclass(frozen=True, eq=False)
class Serials:
    """Every serial that a record has named. A stray is one that no sale in force has."""

    names: PackedNames
    stray_key: Ints  # For a stray, the key of its folded form; else 0.
    meant: Ints  # For a stray, the only serial of a sale that differs in case or padding; else UNKNOWN.

    def labels(self, codes: Ints) -> Labels:
        return Labels(codes, cast(tuple[str, ...], self.names))

    def codes(self, names: Iterable[str]) -> Ints:
        """Of those that it has."""
        found = self.names.find(packed(list(names)))
        return np.asarray(found[found != UNKNOWN])

    def adopt(self, table: T) -> T:
        """A table that was just read, with its serials as codes into these."""

        def recoded(own: Labels) -> Labels:
            positions = self.names.find(cast(PackedNames, own.names).array) if own.names else ()
            return self.labels(looked_up(np.append(positions, UNKNOWN).astype(np.int64), own.codes))

        return replace(table, **{name: recoded(own) for name, own in serial_columns(table).items()})

    def extended(self, names: Sequence[NDArray[Any]]) -> tuple["Serials", Ints]:
        """With these arrays of packed names too; and the earlier code before which each new one stands."""
        extended, places = self.names.extended(np.concatenate([packed([]), *names]))
        if not len(places):
            return self, places
        meant = _inserted(_moved(self.meant, places, len(self.names)), places, UNKNOWN)
        return Serials(extended, _inserted(self.stray_key, places, 0), meant), places

    def follow(self, table: T, places: Ints) -> T:
        """A table whose codes date from before the extension that gave these places."""
        size, columns = len(self.names) - len(places), serial_columns(table).items()
        return replace(table, **{name: self.labels(_moved(own.codes, places, size)) for name, own in columns})

    def spelled(self, serial: Labels) -> Labels:
        if not len(self.meant) or (is_constant(self.meant) and self.meant[0] == UNKNOWN):
            return serial
        return self.labels(filled(np.append(self.meant, UNKNOWN)[serial.codes], serial.codes))


def serial_columns(table: Columns) -> dict[str, Any]:
    return {name: getattr(table, name) for name in SERIAL_COLUMNS if hasattr(table, name)}


def _moved(codes: Ints, places: Ints, size: int) -> Ints:
    """Codes into `size` names, once new names stand before these places."""
    if not len(places) or places[0] == size or not len(codes):
        return codes
    if len(places) > _FEW or is_constant(codes):
        steps = np.cumsum(np.bincount(places, minlength=size + 1))[:size]
        return looked_up(np.append(np.arange(size) + steps, UNKNOWN), codes)
    moved: Ints = codes + (codes >= places[0])
    for place in places[1:]:
        moved += codes >= place
    return moved


def _inserted(column: Ints, places: Ints, blank: int) -> Ints:
    if not len(column) or (is_constant(column) and column[0] == blank):
        return constant(blank, len(column) + len(places))
    return np.insert(column, places, blank)


def assigned(column: Ints, rows: Ints, values: Ints | int) -> Ints:
    if (column[rows] == values).all():
        return column
    column = column.copy()
    column[rows] = values
    return compact(column)

"""Array types, and the few operations that every table of columns needs."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Any, Self, TypeAlias, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

from warrantywatch.analytics.packed_names import PackedNames
from warrantywatch.domain.pacing import give_way
from warrantywatch.domain.spelling import folded, sole_spellings

Floats: TypeAlias = NDArray[np.float64]
Ints: TypeAlias = NDArray[np.int64]
Bools: TypeAlias = NDArray[np.bool_]
Rows: TypeAlias = Ints | Bools | slice
Array = TypeVar("Array", bound=NDArray[Any])

UNKNOWN = -1  # A day or a label that was not given.
NEVER = 1_000_000  # A day after all others.
_MANY_DAYS = 2000  # Fewer hardly repeat.
_FEW_ROWS = 32  # Up to this many, copying the stretches between new rows is quicker than picking every row.


def constant(value: Any, size: int) -> NDArray[Any]:
    """A read-only column that holds its one value once."""
    return np.broadcast_to(value, size)


def is_constant(column: NDArray[Any]) -> bool:
    """Whether it is stored as `constant` stores it, and has rows."""
    return column.strides == (0,) and len(column) > 0


def compact(column: Array) -> Array:
    """The same values, stored once if they are all alike."""
    if len(column) < 2 or is_constant(column):
        return column
    first = column[0]
    alike = np.isnan(column).all() if first != first else column[-1] == first and (column == first).all()
    return constant(first, len(column)) if alike else column  # type: ignore[return-value]


def picked(column: Array, rows: Rows) -> Array:
    """`column[rows]`, by which a constant column stays one."""
    if isinstance(rows, slice) or not is_constant(column) or np.ndim(rows) != 1:
        return column[rows]  # type: ignore[return-value]
    size = np.count_nonzero(rows) if np.asarray(rows).dtype == bool else len(rows)
    return constant(column[0], int(size))  # type: ignore[return-value]


def stacked(columns: Sequence[Array]) -> Array:
    """`np.concatenate`, by which constant columns of one value stay one."""
    parts = [column for column in columns if len(column)]
    if any(map(is_constant, parts)) and all(len(column) == 1 or is_constant(column) for column in parts):
        values = compact(np.concatenate([column[:1] for column in parts]))
        if len(values) == 1 or is_constant(values):
            return constant(values[0], sum(map(len, parts)))  # type: ignore[return-value]
    return np.concatenate(columns)  # type: ignore[return-value]


def looked_up(table: NDArray[Any], codes: Ints) -> NDArray[Any]:
    """`table[codes]`, by which constant codes give a constant column."""
    return constant(table[codes[0]], len(codes)) if is_constant(codes) else table[codes]


def by_day(work: Callable[[Ints], Array], days: Ints) -> Array:
    """`work(days)`, for work on each day alone: done once for a day that comes many times."""
    if np.size(days) < _MANY_DAYS:
        return work(days)
    first, last = int(days.min()), int(days.max())
    if last - first > len(days):
        return work(days)
    return work(np.arange(first, last + 1))[days - first]  # type: ignore[return-value]


def stored_bytes(arrays: Iterable[NDArray[Any]]) -> int:
    """The memory that they keep alive. What several of them share counts once."""
    owners = (array.base if isinstance(array.base, np.ndarray) else array for array in arrays)
    return sum({id(owner): owner.nbytes for owner in owners}.values())


def filled(own: Ints, fallback: Ints) -> Ints:
    """Days or codes with each UNKNOWN taken from another column, which it may share."""
    if is_constant(own):
        return fallback if own[0] == UNKNOWN else own
    return np.where(own == UNKNOWN, fallback, own)


def sort_order(keys: Sequence[NDArray[np.integer[Any]]]) -> Ints | slice:
    """The stable order by these keys, the first of which counts most; a slice of all if they are in order.

    It packs the keys into one number while they fit, and looks at the rest only for the rows that tie.
    """
    give_way()
    keys = [key for key in keys if not is_constant(key)]
    if not keys or len(keys[0]) < 2:
        return slice(None)
    joint, room, used = np.zeros(len(keys[0]), dtype=np.int64), 2**62, 0
    for key in keys:
        low = int(key.min())
        if (span := int(key.max()) - low + 1) > room:
            break
        joint *= span
        joint += key
        joint -= low
        room, used = room // span, used + 1
    if not used:
        joint, used = keys[0].astype(np.int64), 1
    order = None
    if (joint[1:] < joint[:-1]).any():
        order = np.argsort(joint, kind="stable")
        joint = joint[order]
    if used < len(keys) and (as_before := np.append(False, joint[1:] == joint[:-1])).any():
        tied = np.flatnonzero(as_before | np.append(as_before[1:], False))
        rows, run = tied if order is None else order[tied], np.cumsum(~as_before[tied])
        rest = [key[rows] for key in keys[used:]]
        fits = (int(rest[0].max()) - int(rest[0].min()) + 1) * int(run[-1]) <= 2**62
        within = sort_order([run, *rest]) if fits else np.lexsort([*rest[::-1], run])
        if not isinstance(within, slice):
            order = np.arange(len(joint)) if order is None else order
            order[tied] = rows[within]
    return slice(None) if order is None else order


def chosen_rows(wanted: Bools) -> Bools | slice:
    """The same rows as a slice where they come first, so that taking them copies nothing."""
    count = int(np.count_nonzero(wanted))
    return slice(count) if wanted[:count].all() else wanted


@dataclass(frozen=True, eq=False)
class Labels:
    """A column of text as codes into sorted names. Names may outlive the rows that had them."""

    codes: Ints
    names: tuple[str, ...] = ()

    @classmethod
    def of(cls, values: Iterable[str | None]) -> Self:
        column = list(values)
        distinct: dict[Any, None] = dict.fromkeys(column)  # Keeps any order there is, which speeds the sort.
        distinct.pop(None, None)
        if not distinct:
            return cls.unknown(len(column))
        names = sorted(distinct)
        lookup = dict(zip(names, range(len(names)), strict=True))
        lookup[None] = UNKNOWN
        return cls(np.fromiter(map(lookup.__getitem__, column), np.int64, len(column)), tuple(names))

    @classmethod
    def unknown(cls, size: int) -> Self:
        return cls(np.full(size, UNKNOWN, dtype=np.int64))

    @cached_property
    def _lookup(self) -> dict[str, int]:
        return {name: code for code, name in enumerate(self.names)}

    @cached_property
    def _spellings(self) -> dict[str, str]:
        return sole_spellings(self.names)

    def __getitem__(self, rows: Rows) -> "Labels":
        return Labels(picked(self.codes, rows), self.names)

    def at(self, rows: Ints) -> "Labels":
        """The labels of these rows; none where the row is UNKNOWN."""
        return Labels(np.append(self.codes, UNKNOWN)[rows], self.names)

    def pruned(self) -> "Labels":
        """Without the names that no row has."""
        codes = self.codes[:1] if is_constant(self.codes) else self.codes
        used = np.zeros(len(self.names) + 1, dtype=bool)
        used[codes] = True
        if used[:-1].all():
            return self
        names = tuple(name for name, kept in zip(self.names, used.tolist(), strict=False) if kept)
        return Labels(looked_up(np.append(np.cumsum(used[:-1]) - 1, UNKNOWN), self.codes), names)

    def under(self, names: tuple[str, ...]) -> "Labels":
        """The same labels as codes into other names; none where those lack it. It may share its codes."""
        if names is self.names or names[: len(self.names)] == self.names:
            return Labels(self.codes, names)
        return Labels(looked_up(self._positions(names), self.codes), names)

    def _positions(self, names: Iterable[str]) -> Ints:
        if names is self.names:
            return np.append(np.arange(len(self.names)), UNKNOWN)
        lookup = {name: code for code, name in enumerate(names)}
        return np.array([*(lookup.get(name, UNKNOWN) for name in self.names), UNKNOWN])

    def among(self, names: Iterable[str]) -> Bools:
        """The rows with one of these names; failing a name, with the only one that is it in another case."""
        if isinstance(serials := cast(object, self.names), PackedNames):
            return np.isin(self.codes, serials.meant_by(list(names), self.codes))
        wanted = (name if name in self._lookup else self._spellings.get(folded(name), name) for name in names)
        return np.isin(self.codes, [self._lookup[name] for name in wanted if name in self._lookup])

    def coded_as(self, names: Iterable[str]) -> Ints:
        """Each row's position in another list of names, or UNKNOWN where it is not there."""
        return self._positions(names)[self.codes]

    def otherwise(self, fallback: "Labels") -> "Labels":
        """These labels, with the gaps filled from another column."""
        names = tuple(sorted({*self.names, *fallback.names}))
        return Labels(filled(self.under(names).codes, fallback.under(names).codes), names)

    def renamed(self, new_names: Mapping[str, str]) -> "Labels":
        """Names that get the same new name become one."""
        return Labels.of(new_names.get(name, name) for name in self.names).at(self.codes)

    def joined(self, more: "Labels") -> "Labels":
        return Labels.stacked([self, more])

    @staticmethod
    def stacked(columns: Sequence["Labels"]) -> "Labels":
        names = columns[0].names
        if any(column.names is not names for column in columns):
            names = tuple(sorted({name for column in columns for name in column.names}))
        return Labels(stacked([column.under(names).codes for column in columns]), names)

    def tolist(self) -> list[str | None]:
        if isinstance(packed := cast(object, self.names), PackedNames) and len(packed):
            pairs = zip(packed.texts(self.codes), self.codes.tolist(), strict=True)
            return [None if code == UNKNOWN else name for name, code in pairs]
        names = (*self.names, None)
        return [names[code] for code in self.codes.tolist()]


@dataclass(frozen=True, eq=False)
class Columns:
    """A table held as equally long columns: arrays, labels, or mappings of labels."""

    def __len__(self) -> int:
        return len(getattr(self, next(iter(self.__dataclass_fields__))))

    def take(self, rows: Rows) -> Self:
        """The result may share its arrays with this table."""
        give_way()
        if isinstance(rows, np.ndarray) and rows.dtype == bool and len(rows) == len(self):
            chosen = chosen_rows(cast(Bools, rows))
            rows = chosen if isinstance(chosen, slice) else np.flatnonzero(rows)

        def pick(column: Any) -> Any:
            if isinstance(column, Mapping):
                return {name: labels[rows] for name, labels in column.items()}
            return picked(column, rows) if isinstance(column, np.ndarray) else column[rows]

        return replace(self, **{item.name: pick(getattr(self, item.name)) for item in fields(self)})

    def joined(self, more: Self) -> Self:
        """These rows, then those of a table with the same columns and attributes."""
        return self.followed_by([more])

    def followed_by(self, tables: Sequence[Self]) -> Self:
        def join(columns: list[Any]) -> Any:
            if isinstance(columns[0], Mapping):
                return {name: Labels.stacked([each[name] for each in columns]) for name in columns[0]}
            return Labels.stacked(columns) if isinstance(columns[0], Labels) else stacked(columns)

        names, parts = [item.name for item in fields(self)], (self, *tables)
        return replace(self, **{name: join([getattr(part, name) for part in parts]) for name in names})

    def merged(self, more: Self, before: Ints) -> Self:
        """With each row of another table put before that row of this one. `before` must not fall."""
        if len(more) > _FEW_ROWS:
            order = np.insert(np.arange(len(self)), before, np.arange(len(more)) + len(self))
            return self.joined(more).take(order) if len(self) else more
        starts, parts = [0, *before.tolist(), len(self)], []
        for row in range(len(more)):
            parts += [more.take(slice(row, row + 1)), self.take(slice(starts[row + 1], starts[row + 2]))]
        return self.take(slice(starts[1])).followed_by(parts)

    def arrays(self) -> list[NDArray[Any]]:
        """Every column's values or codes."""
        found = []
        for item in fields(self):
            column = getattr(self, item.name)
            for each in column.values() if isinstance(column, Mapping) else [column]:
                found.append(each.codes if isinstance(each, Labels) else each)
        return found


def quotient(top: Floats, bottom: Floats) -> Floats:
    """NaN where there is nothing to divide by."""
    result = np.full(bottom.shape, np.nan)
    np.divide(top, bottom, out=result, where=bottom > 1e-9)
    return result


def exact_sums(groups: Ints, micros: Ints, size: int) -> list[int]:
    """Whole-number sums per group, taken in two halves where 64 bits could overflow."""
    high, low = np.zeros(size, dtype=np.int64), np.zeros(size, dtype=np.int64)
    if not (largest := max(int(micros.max(initial=0)), -int(micros.min(initial=0)))):
        return [0] * size
    if largest * len(micros) < 2**63:
        np.add.at(low, groups, micros)
        return list(low.tolist())
    np.add.at(high, groups, micros >> 32)
    np.add.at(low, groups, micros & 0xFFFFFFFF)
    return [(upper << 32) + lower for upper, lower in zip(high.tolist(), low.tolist(), strict=True)]

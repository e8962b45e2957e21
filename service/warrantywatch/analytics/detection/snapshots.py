"""Saves what a replay has changed in its objects, and puts it into newly built ones.

No class says what its state is. An attribute that still is as it was built is an input, and a resumed replay
has its own. Any other is state, and fits a new object if that starts it as the old one did. A cached property
is taken to follow from the inputs.
"""

from collections.abc import Hashable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import zip_longest
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from warrantywatch.analytics.arrays import is_constant

_Path = tuple[str, ...]

# Snapshots share the pieces of an array that are alike. A table changes in many places, a column at its end.
_TABLE_PIECE_BYTES, _COLUMN_PIECE_BYTES = 4096, 65_536
_OBJECT_BYTES = 100  # About what Python takes for a small object.
_SAMPLES = 16  # Enough to show that most arrays hold more than one value.
_EACH_CLAIM = "each claim"


class UnsavableStateError(Exception):
    """The state cannot be told from the inputs, or holds an object that can change and was not built in."""


def _can_change(value: object) -> bool:
    """It is an object of this package whose attributes can be set."""
    frozen = getattr(getattr(value, "__dataclass_params__", None), "frozen", False)
    return type(value).__module__.startswith("warrantywatch.") and hasattr(value, "__dict__") and not frozen


def _members(value: object) -> list[Any]:
    if isinstance(value, dict):
        return list(value.values())
    return list(value) if isinstance(value, list | set) else []


def _attributes(owner: object) -> Iterator[tuple[str, Any]]:
    for name, value in vars(owner).items():
        if not isinstance(getattr(type(owner), name, None), cached_property):
            yield name, value


def _outline(value: object, claims: int) -> Hashable:
    """What tells one start from another. A column that starts alike for all claims may have any length."""
    if isinstance(value, np.ndarray):
        first, sample = value.flat[:1], value.flat[:: max(value.size // _SAMPLES, 1)]
        if not value.size or ((sample == first).all() and (is_constant(value) or (value == first).all())):
            return _EACH_CLAIM if value.shape == (claims,) else value.shape, value.dtype, first.tobytes()
        return (
            value.shape,
            value.dtype,
            (value if value.nbytes <= _COLUMN_PIECE_BYTES else value.sum()).tobytes(),
        )
    if isinstance(value, dict | list | set):
        keys = tuple(value) if isinstance(value, dict) else None
        return keys, *(_outline(member, claims) for member in _members(value))
    return value if isinstance(value, int | float | str) else type(value).__name__


@dataclass(frozen=True, eq=False)
class _SavedArray:
    shape: tuple[int, ...] | None  # None for a column of claims, of which only the known ones are saved.
    dtype: np.dtype[Any]
    pieces: tuple[bytes, ...]

    def write(self, array: NDArray[Any]) -> NDArray[Any]:
        target, end = array.reshape(-1).view(np.uint8).data, 0
        for piece in self.pieces:
            target[end : (end := end + len(piece))] = piece
        return array


def _saved_array(array: NDArray[Any], shape: tuple[int, ...] | None, earlier: object) -> _SavedArray:
    data, pieces = np.ascontiguousarray(array).reshape(-1).view(np.uint8).data, [b""]
    shared = earlier.pieces if isinstance(earlier, _SavedArray) else ()
    size = _COLUMN_PIECE_BYTES if shape is None else _TABLE_PIECE_BYTES
    for start, old in zip_longest(range(0, len(data), size), shared[: -(-len(data) // size)]):
        piece = bytes(data[start : start + size])
        pieces.append(old if old == piece else pieces[-1] if pieces[-1] == piece else piece)
    return _SavedArray(shape, array.dtype, tuple(pieces[1:]))


def _saved(value: Any, earlier: Any) -> Any:
    """A copy that shares what cannot change, and the arrays' pieces that an earlier copy has."""
    if isinstance(value, np.ndarray):
        return _saved_array(value, value.shape, earlier)
    if isinstance(value, dict):
        old = earlier if isinstance(earlier, dict) else {}
        return {key: _saved(member, old.get(key)) for key, member in value.items()}
    if isinstance(value, list):
        old = dict(enumerate(earlier)) if isinstance(earlier, list) else {}
        return [_saved(member, old.get(index)) for index, member in enumerate(value)]
    if _can_change(value):
        raise UnsavableStateError(type(value).__name__)
    return set(value) if isinstance(value, set) else value


def _restored(saved: Any) -> Any:
    if isinstance(saved, _SavedArray):
        return saved.write(np.empty(saved.shape or (), saved.dtype))
    if isinstance(saved, dict):
        return {key: _restored(member) for key, member in saved.items()}
    if isinstance(saved, list):
        return [_restored(member) for member in saved]
    return set(saved) if isinstance(saved, set) else saved


class _SavedAttribute(NamedTuple):
    start: Hashable  # The outline of what it was built as.
    value: Any
    in_place: bool  # It is the array that it was built as, which others may share.


@dataclass(frozen=True, eq=False)
class Snapshot:
    owners: tuple[_Path, ...]
    attributes: Mapping[tuple[_Path, str], _SavedAttribute]


class _Start(NamedTuple):
    value: Any
    members: list[Any]
    outline: Hashable


class ReplayState:
    """The state of the objects that can be reached from a newly built one, but for some kinds of source."""

    def __init__(self, root: object, claims: int, sources: tuple[type, ...]) -> None:
        self._claims, self._sources = claims, sources
        self._owners: dict[_Path, object] = {}
        self._starts: dict[tuple[_Path, str], _Start] = {}
        self._find((), root)

    def _find(self, path: _Path, value: object) -> None:
        if isinstance(value, dict):
            for key, member in value.items():
                self._find((*path, key), member)
        elif _can_change(value) and not isinstance(value, self._sources):
            if any(value is owner for owner in self._owners.values()):
                return
            self._owners[path] = value
            for name, member in _attributes(value):
                self._find((*path, name), member)

    def note_start(self) -> None:
        """Must come before any change, if snapshots are to be taken."""
        self._starts = {
            (path, name): _Start(value, _members(value), _outline(value, self._claims))
            for path, owner in self._owners.items()
            for name, value in _attributes(owner)
        }

    def snapshot(self, known: int, earlier: Snapshot | None) -> Snapshot:
        """When so many claims are known."""
        attributes, old = {}, earlier.attributes if earlier else {}
        for path, owner in self._owners.items():
            for name, value in _attributes(owner):
                start = self._starts.get((path, name)) or _Start(None, [], _outline(None, 0))
                if not self._is_unchanged(value, start):
                    before = old[path, name].value if (path, name) in old else None
                    is_column = isinstance(start.outline, tuple) and start.outline[0] == _EACH_CLAIM
                    saved = (
                        self._saved_column(value, start, known, before)
                        if is_column
                        else _saved(value, before)
                    )
                    attributes[path, name] = _SavedAttribute(start.outline, saved, value is start.value)
        return Snapshot(tuple(self._owners), attributes)

    def _is_unchanged(self, value: object, start: _Start) -> bool:
        return (
            value is start.value
            and list(map(id, _members(value))) == list(map(id, start.members))
            and _outline(value, self._claims) == start.outline
        )

    def _saved_column(self, value: Any, start: _Start, known: int, earlier: object) -> _SavedArray:
        """The known claims' rows. The others must be as they began, since the next replay has its own."""
        alike = np.shape(value) == (self._claims,) and value.dtype == start.value.dtype
        if not alike or (
            known < self._claims and _outline(value[known:], len(value) - known) != start.outline
        ):
            raise UnsavableStateError("a column has changed beyond the known claims")
        return _saved_array(value[:known], None, earlier)

    def fits(self, snapshot: Snapshot) -> bool:
        """Whether the objects, as they are built, start its state as it started."""
        return snapshot.owners == tuple(self._owners) and all(
            _outline(vars(self._owners[path]).get(name), self._claims) == saved.start
            for (path, name), saved in snapshot.attributes.items()
        )

    def restore(self, snapshot: Snapshot) -> None:
        values = {}
        for (path, name), (_, saved, in_place) in sorted(
            snapshot.attributes.items(), key=lambda item: item[1].in_place
        ):
            built: Any = vars(self._owners[path]).get(name)
            if isinstance(saved, _SavedArray) and (saved.shape is None or in_place):
                direct = in_place and built.flags.c_contiguous
                values[path, name] = saved.write(built if direct else built.copy())
            else:
                values[path, name] = _restored(saved)
        for (path, name), value in values.items():
            vars(self._owners[path])[name] = value


def bytes_held(*values: object) -> int:
    """About the memory that some values keep alive. What they share counts once."""
    total, seen, waiting = 0, set(), list(values)
    while waiting:
        if id(value := waiting.pop()) in seen:
            continue
        seen.add(id(value))
        total += _OBJECT_BYTES
        if isinstance(value, np.ndarray) and value.base is not None:
            waiting.append(value.base)
        elif isinstance(value, np.ndarray):
            total += value.nbytes
        elif isinstance(value, bytes):
            total += len(value)
        elif isinstance(value, tuple | list | dict):
            waiting += value if isinstance(value, tuple) else _members(value)
        elif hasattr(value, "__dict__") and not isinstance(value, type):
            waiting += vars(value).values()
    return total

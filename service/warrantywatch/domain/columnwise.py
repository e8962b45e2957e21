"""Work on a whole column of values, without a step of Python for each."""

from collections.abc import Callable, Collection, Hashable, Iterable, Mapping, Sequence
from itertools import compress, count
from operator import is_
from typing import TypeVar, cast, overload

K = TypeVar("K", bound=Hashable)
T = TypeVar("T")

_ONES = str.maketrans("23456789", "1" * 8)


class OnDemand(Sequence[T]):
    """A sequence whose items are made each time they are asked for."""

    def __init__(self, size: int, make: Callable[[int], T]) -> None:
        self._places, self._make = range(size), make

    def __len__(self) -> int:
        return len(self._places)

    @overload
    def __getitem__(self, at: int) -> T: ...
    @overload
    def __getitem__(self, at: slice) -> list[T]: ...
    def __getitem__(self, at: int | slice) -> T | list[T]:
        return (
            list(map(self._make, self._places[at])) if isinstance(at, slice) else self._make(self._places[at])
        )


def by_distinct(function: Callable[[K], T], values: Collection[K]) -> list[T]:
    """`map`, with one call for all the values that are equal."""
    results = {value: function(value) for value in set(values)}
    return looked_up(results, values)


def looked_up(results: Mapping[K, T], values: Collection[K]) -> list[T]:
    if len(results) == 1:
        return list(results.values()) * len(values)
    if all(map(is_, results, results.values())):
        return cast(list[T], list(values))
    return list(map(results.__getitem__, values))


def shapes_of(values: Sequence[object]) -> list[str] | None:
    """Texts with 1 for each digit but 0, which many numbers share. None unless all are lines of text."""
    try:
        shapes = "\n".join(cast(Sequence[str], values)).translate(_ONES).split("\n")
    except TypeError:
        return None
    return shapes if len(shapes) == len(values) else None


def places(flags: Iterable[object]) -> list[int]:
    """The positions of the true values."""
    return list(compress(count(), flags))


def places_where(test: Callable[[K], object], values: Sequence[K]) -> list[int]:
    """The positions of the values that pass a test, which is made once for all that are equal."""
    passing = set(filter(test, set(values)))
    return places(map(passing.__contains__, values)) if passing else []


def places_of(wanted: object, values: Sequence[object]) -> list[int]:
    return [at for at, value in enumerate(values) if value == wanted] if wanted in values else []


def all_but(left_out: Iterable[int], size: int) -> list[bool]:
    """A mask for `itertools.compress`."""
    mask = [True] * size
    for at in left_out:
        mask[at] = False
    return mask

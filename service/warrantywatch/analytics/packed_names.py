"""Sorted names in one array, for serials: a million of them as Python texts would take 70 MB."""

from collections.abc import Iterator, Sequence
from typing import Any, Self, overload

import numpy as np
from numpy.typing import NDArray

from warrantywatch.domain.spelling import folded

_WIDEST = 48  # Bytes. One longer name would pad all the others beyond what an object each costs.


def packed(names: Sequence[str]) -> NDArray[Any]:
    """As UTF-8, which sorts as the texts do."""
    encoded = [name.encode() for name in names]
    width = max(map(len, encoded), default=1)
    return np.array(encoded, dtype=f"S{width}" if width <= _WIDEST else object)


class PackedNames(Sequence[str]):
    """Stands in for a tuple of sorted names, none of which ends in a zero character."""

    def __init__(self, array: NDArray[Any] | None = None) -> None:
        self.array = packed([]) if array is None else array

    def __len__(self) -> int:
        return len(self.array)

    @overload
    def __getitem__(self, index: int) -> str: ...

    @overload
    def __getitem__(self, index: slice) -> tuple[str, ...]: ...

    def __getitem__(self, index: int | slice) -> str | tuple[str, ...]:
        if isinstance(index, slice):
            return tuple(self.texts(index))
        return bytes(self.array[index]).decode()

    def __iter__(self) -> Iterator[str]:
        return map(bytes.decode, self.array)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, PackedNames):
            return self is other or np.array_equal(self.array, other.array)
        return isinstance(other, tuple) and len(other) == len(self) and tuple(self) == other

    def __hash__(self) -> int:
        return hash(tuple(self))

    @property
    def nbytes(self) -> int:
        return self.array.nbytes + (_WIDEST * len(self) if self.array.dtype == object else 0)

    def texts(self, codes: NDArray[np.int64] | slice) -> list[str]:
        return [name.decode() for name in self.array[codes].tolist()]

    def find(self, names: NDArray[Any]) -> NDArray[np.int64]:
        """The code of each packed name, or −1."""
        if not len(self):
            return np.full(len(names), -1)
        at = np.searchsorted(self.array, names).clip(max=len(self) - 1)
        return np.where(self.array[at] == names, at, -1)

    def meant_by(self, names: Sequence[str], codes: NDArray[np.int64]) -> list[int]:
        """Of these codes, each name's own; failing that, the only one that is the name in another case.

        Other codes do not count, since which names have outlived their rows depends on the past.
        """
        used = np.zeros(len(self) + 1, dtype=bool)
        used[codes], used[-1] = True, False
        exact = self.find(packed(names))
        alike: dict[str, list[int]] = {
            folded(name): [] for name, has in zip(names, used[exact], strict=True) if not has
        }
        for code in map(int, np.flatnonzero(used)) if alike else ():
            if (found := alike.get(folded(self[code]))) is not None:
                found.append(code)
        return [*exact[used[exact]].tolist(), *(found[0] for found in alike.values() if len(found) == 1)]

    def extended(self, names: NDArray[Any]) -> tuple[Self, NDArray[np.int64]]:
        """With these packed names too; and the earlier code before which each new name has come to stand."""
        new = np.sort(names[self.find(names) < 0], kind="stable")
        if not len(new):
            return self, np.zeros(0, dtype=np.int64)
        new = new[np.append(True, new[1:] != new[:-1])]
        own = self.array.astype(np.result_type(self.array, new), copy=False)
        places = np.searchsorted(own, new)
        return type(self)(np.insert(own, places, new) if len(own) else new), places

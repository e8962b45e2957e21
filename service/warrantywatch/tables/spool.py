"""A table that waits on disk until all its columns are known."""

import pickle
import tempfile
import weakref
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import islice, repeat
from typing import IO, Any, TypeAlias, TypeVar

from warrantywatch.domain.pacing import give_way
from warrantywatch.tables.cells import flatten

T = TypeVar("T")
Batch: TypeAlias = Mapping[str, Sequence[Any]]  # Some rows, as equally long columns.

BATCH_ROWS = 250  # Few enough that no step holds the interpreter's lock for much more than a millisecond.
IN_MEMORY_BYTES = 2**20


def spool_file(owner: object) -> IO[bytes]:
    """A file that goes to disk once it is large, and is removed with its owner."""
    file = tempfile.SpooledTemporaryFile(IN_MEMORY_BYTES)  # noqa: SIM115
    weakref.finalize(owner, file.close)
    return file


def in_pieces(items: Iterable[T], size: int = BATCH_ROWS) -> Iterator[list[T]]:
    remaining = iter(items)
    while piece := list(islice(remaining, size)):
        give_way()
        yield piece


def batch_of(records: Iterable[Mapping[str, Any]], prefix: str = "") -> Batch:
    """Nested objects become dotted columns, in the order in which they first occur."""
    flat = [flatten(record, prefix, 1 + prefix.count(".")) for record in records]
    names = dict.fromkeys(name for record in flat for name in record)
    return {name: [record.get(name) for record in flat] for name in names}


def records_of(batch: Batch) -> Iterator[dict[str, Any]]:
    return (dict(zip(batch, row, strict=True)) for row in zip(*batch.values(), strict=True))


class Spool(Iterable[T]):
    """Items that are written once, and can then be read any number of times."""

    def __init__(self) -> None:
        self._file = spool_file(self)
        self._starts: list[int] = []

    def append(self, item: T) -> None:
        self._starts.append(self._file.tell())
        pickle.dump(item, self._file, pickle.HIGHEST_PROTOCOL)

    def __iter__(self) -> Iterator[T]:
        for start in self._starts:
            give_way()
            self._file.seek(start)
            yield pickle.load(self._file)


class SpooledRows:
    """The rows of batches whose columns may differ. An empty parent of dotted columns is dropped."""

    def __init__(self, batches: Iterable[Batch], declared: Sequence[str] = ()) -> None:
        self._batches = Spool[tuple[int, Batch]]()
        self._length = 0
        filled = dict.fromkeys(declared, False)
        for batch in batches:
            size = len(next(iter(batch.values()), ()))
            used = {name: column for name, column in batch.items() if any_given(column)}
            filled |= {name: name in used or filled.get(name, False) for name in batch}
            self._batches.append((size, used))
            self._length += size
        parents = {name.partition(".")[0] for name in filled if "." in name}
        self.header = [name for name in filled if filled[name] or name not in parents]

    def __len__(self) -> int:
        return self._length

    def __iter__(self) -> Iterator[Sequence[object]]:
        for size, batch in self._batches:
            yield from zip(*(batch.get(name) or repeat(None, size) for name in self.header), strict=True)


def any_given(column: Sequence[object]) -> bool:
    return bool(column) and (column[0] is not None or column.count(None) < len(column))

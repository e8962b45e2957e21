"""Quick passes over all of a product's claims, which each new claim sets off again."""

import numpy as np

from warrantywatch.analytics.arrays import UNKNOWN, Floats, Ints

_FIRST_ROWS = 20_000  # Most labels have occurred within so many.
_SPARSE = 4  # Keys that span more than so many times their number are sorted rather than tabulated.


def stable_order(*keys: Ints) -> Ints:
    """By these keys, the first of which counts most. Sorting plain numbers is several times the quicker."""
    size = len(keys[0])
    packed, bits = np.arange(size), (row_bits := size.bit_length())
    for key in reversed(keys if size else ()):
        low = int(key.min())
        if (wider := bits + (int(key.max()) - low).bit_length()) > 63:
            return np.lexsort(keys[::-1])
        packed |= (key - low) << bits
        bits = wider
    packed.sort()
    packed &= (1 << row_bits) - 1
    return packed


def first_rows(codes: Ints, size: int) -> Ints:
    """Of each of so many codes, and then of UNKNOWN; the number of rows for one that does not occur."""
    first, end = np.full(size + 1, len(codes)), min(_FIRST_ROWS, len(codes))
    np.minimum.at(first, codes[:end], np.arange(end))
    unseen = first == len(codes)
    if unseen[:-1].any():
        later = end + np.flatnonzero(unseen[codes[end:]])
    else:
        later = end + np.flatnonzero(codes[end:] == UNKNOWN)[:1]
    np.minimum.at(first, codes[later], later)
    return first


def distinct(keys: Ints, span: int) -> tuple[Ints, Ints]:
    """The keys that occur, from 0 up to `span`, and each row's place among them. UNKNOWN stays."""
    if span > _SPARSE * len(keys):
        found = np.unique(keys[keys >= 0])
        return found, np.where(keys < 0, keys, found.searchsorted(keys))
    used = np.zeros(span + 1, dtype=bool)
    used[keys] = True
    return np.flatnonzero(used[:-1]), np.append(np.cumsum(used[:-1]) - 1, UNKNOWN)[keys]


def sums_between(values: Floats, bounds: Ints) -> Floats:
    """From each bound to the next. They rise or stay, and the last is the number of values."""
    sums, filled = np.zeros(len(bounds) - 1), bounds[1:] > bounds[:-1]
    sums[filled] = np.add.reduceat(values, bounds[:-1][filled])
    return sums


class RunningTotal:
    """The sum of the values before a row, for the rows at which a day begins."""

    def __init__(self, values: Floats, day_starts: Ints) -> None:
        self._starts, self._sums = day_starts, np.append(0, sums_between(values, day_starts).cumsum())

    def __getitem__(self, row: int) -> float:
        return float(self._sums[self._starts.searchsorted(row)])

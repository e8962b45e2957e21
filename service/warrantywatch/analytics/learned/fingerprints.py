"""A fingerprint of what became known on each day, to tell from which day on two records differ."""

import numpy as np
from numpy.typing import NDArray

from warrantywatch.analytics.arrays import Bools, Floats, Ints
from warrantywatch.analytics.learned.evidence import Experience

Fingerprints = NDArray[np.uint64]

_MIXER = np.uint64(0x9E3779B97F4A7C15)  # 2⁶⁴ ÷ the golden ratio, as in SplitMix64.
_HALF = np.uint64(32)


def daily_fingerprints(ledger: Experience) -> Fingerprints:
    """From the day before the first: all that a fit, a nowcast or a window can learn at that day's end."""
    rows, claims, units = ledger.rows, ledger.record.baseline.claims, ledger.units
    size = len(ledger.exposure) + 1
    prints = np.zeros(size + 1, dtype=np.uint64)

    def add(days: Ints, *columns: Ints | Floats | Bools) -> None:
        np.add.at(prints, (days + 1 - ledger.first).clip(0, size), _mixed(*columns))

    # The order of the rows decides which of them the price index samples.
    flags = np.arange(len(rows)) * 4 + rows.open * 2 + rows.final
    place = (rows.label * (len(ledger.parts) + 1) + rows.part) * len(ledger.frame.bins) + rows.bin
    add(rows.known, flags, place, rows.claimed, rows.count, rows.priced, rows.cost, rows.lines)
    sold = claims.sold * 2 + claims.matched
    add(np.maximum(claims.reported, claims.claimed), claims.claimed, claims.arrived, sold, claims.count)
    add(units.left, units.sold, units.count)
    days, day = np.unique(units.sold, return_inverse=True)
    add(days, np.bincount(day, units.count))
    cells = np.arange(ledger.exposure.size)
    prints[1:-1] += _mixed(cells, ledger.exposure.ravel()).reshape(ledger.exposure.shape).sum(axis=1)
    return prints[:-1]


def _mixed(*columns: Ints | Floats | Bools) -> Fingerprints:
    mixed = np.full(len(columns[0]), _MIXER)
    for column in columns:
        mixed ^= column.view(np.uint64) if column.itemsize == mixed.itemsize else column.astype(np.uint64)
        mixed ^= mixed >> _HALF
        mixed *= _MIXER
    return mixed ^ mixed >> _HALF

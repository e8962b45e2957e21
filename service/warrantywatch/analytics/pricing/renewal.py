"""The renewal function M(x): the expected replacements by x, when each failure brings a new part.

M depends only on the family, the shape and x ÷ scale. It is solved once for each shape on a lattice and kept
as a table of ln(M/F); any other shape is interpolated, so ten thousand modes need no more solving than ten.
"""

import math
from functools import cache

import numpy as np
from scipy import fft

from warrantywatch.analytics.arrays import Bools, Floats
from warrantywatch.analytics.pricing.tuning import TUNING
from warrantywatch.domain.distributions import Family, Lives, safe_log
from warrantywatch.domain.pacing import give_way

# Tables run over ln(x ÷ median) ÷ stretch, which puts the features of all shapes in like places.
_FIRST, _LAST = TUNING.table_span
_POSITIONS = np.linspace(_FIRST, _LAST, (_LAST - _FIRST) * TUNING.table_points_per_unit + 1)


def convolve(first: Floats, second: Floats) -> Floats:
    """The product of two power series in each row, cut to their length."""
    give_way()
    size = first.shape[-1]
    length = fft.next_fast_len(2 * size, real=True)
    return np.asarray(fft.irfft(fft.rfft(first, length) * fft.rfft(second, length), length)[..., :size])


def reciprocal(series: Floats) -> Floats:
    """One over the power series in each row, for results that grow no faster than a polynomial."""
    size = series.shape[-1]
    length = fft.next_fast_len(3 * size, real=True)
    # Damping keeps the transform from wrapping the endless tail round onto the start.
    damping = 1e-12 ** (np.arange(size) / length)
    return np.asarray(fft.irfft(1 / fft.rfft(series * damping, length), length)[..., :size] / damping)


def renewal_weights(mean_survival: Floats) -> Floats:
    """The series that turns what one life brings by each step into what all successive lives bring.

    It solves N = K + N ∗ dF with N linear within each step, from the survival's mean over each step.
    """
    return reciprocal(np.diff(mean_survival, axis=-1, prepend=0))


def _stretch(family: Family, shape: Floats | float) -> Floats:
    return np.hypot(1, family.spread(shape))


@cache
def _table(family: Family, lattice_point: int) -> Floats:
    shape = math.exp(lattice_point / TUNING.shapes_per_log)
    log_x = np.log(family.at_score(shape, np.array(0.0))) + _POSITIONS * _stretch(family, shape)
    start = max(log_x[0], float(np.log(family.at_score(shape, np.array(TUNING.first_renewal_score)))))
    # One grid for each zoom in x; of each, only the well-resolved upper cells are used.
    tops = np.exp(np.arange(start, log_x[-1] + math.log(TUNING.solver_zoom), math.log(TUNING.solver_zoom)))
    x = tops[:, None] * np.linspace(0, 1, TUNING.solver_cells + 1)
    failed = -np.expm1(-family.hazard(shape, x[:, 1:]))
    mean_survival = np.diff(family.limited_mean(shape, x), axis=1) / x[:, 1:2]
    fine = convolve(failed, renewal_weights(mean_survival))
    coarse = convolve(failed[:, 1::2], renewal_weights((mean_survival[:, ::2] + mean_survival[:, 1::2]) / 2))
    # Richardson's step. A density that is infinite at zero lowers the order of the error.
    order = 1 + min(1.0, float(1 / family.spread(shape)))
    solved = fine[:, 1::2] + (fine[:, 1::2] - coarse) / (2**order - 1)
    upper = slice(TUNING.solver_cells // 2 // TUNING.solver_zoom, None)
    at, solved, failed = x[:, 2::2][:, upper], solved[:, upper], failed[:, 1::2][:, upper]
    excess = np.log1p((solved - failed).clip(0) / np.maximum(failed, 1e-9))
    return np.asarray(np.interp(log_x, np.log(at).ravel(), excess.ravel(), left=0))


def _renewals(family: Family, shape: Floats, x: Floats) -> Floats:
    give_way()
    place = np.log(shape) * TUNING.shapes_per_log
    below = np.floor(place)
    points, rows = np.unique(below.astype(int) + np.arange(-1, 3), return_inverse=True)
    tables = np.concatenate([_table(family, point) for point in points.tolist()])
    offsets = rows.reshape(-1, 4) * len(_POSITIONS)
    stretch = _stretch(family, shape)
    position = safe_log(x / family.at_score(shape, np.array(0.0))) / stretch
    index = (position.clip(_FIRST, _LAST - 1e-9) - _FIRST) * TUNING.table_points_per_unit
    cell = index.astype(np.int64)
    t = place - below
    cubic = (
        -t * (t - 1) * (t - 2) / 6,
        (t * t - 1) * (t - 2) / 2,
        -t * (t + 1) * (t - 2) / 2,
        t * (t * t - 1) / 6,
    )
    left, right = np.zeros((2, *x.shape))
    for corner, weight in enumerate(cubic):
        at = cell + offsets[:, corner, None]
        left += weight * tables.take(at)
        right += weight * tables[1:].take(at)
    # Beyond the table M grows in proportion to x.
    excess = left + (right - left) * (index - cell) + (position - _LAST).clip(0) * stretch
    return np.asarray(-np.expm1(-family.hazard(shape, x)) * np.exp(excess.clip(0)))


def expected_failures(lives: Lives, replaced: Bools, x: Floats) -> Floats:
    """N(x) of each life: the renewal function where it is replaced, else the cumulative hazard."""
    at = np.broadcast_to(x, (len(replaced), x.shape[-1]))
    renewed = replaced & ~lives.memoryless
    failures = np.empty(at.shape)
    failures[renewed] = lives[renewed].apply(_renewals, at[renewed])
    failures[~renewed] = lives[~renewed].hazard(at[~renewed])
    return failures

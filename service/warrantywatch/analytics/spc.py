"""Statistical process control on a Nevada chart, in the manner of Weibull++."""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import minimize_scalar
from scipy.special import chdtrc

from warrantywatch.analytics.arrays import Floats
from warrantywatch.domain.pacing import give_way

_SHAPES = (0.05, 30.0)  # Wider than any life that is met.


@dataclass(frozen=True, eq=False)
class SpcTest:
    """Chi-square p-values; NaN where there is nothing to test."""

    z: Floats  # Negative where the actual figure is above the expected one.
    cells: Floats
    rows: Floats
    columns: Floats


def spc_test(actual: Floats, expected: Floats) -> SpcTest:
    """Tests the cells that have an expectation, and something expected or seen."""
    tested = np.isfinite(expected) & np.isfinite(actual) & ((expected > 0) | (actual != 0))
    error = np.where(tested, expected - actual, 0.0)
    if tested.sum() < 2:
        tested[:] = False
    spread = np.sqrt(np.square(error).sum() / max(tested.sum() - 1, 1))
    z = error / spread if spread > 0 else error

    def along(axis: int) -> Floats:
        cells = tested.sum(axis=axis)
        return np.where(cells > 0, chdtrc(np.maximum(cells, 1), np.square(z).sum(axis=axis)), np.nan)

    cells = np.full(z.shape, np.nan)
    cells[tested] = chdtrc(1, np.square(z[tested]))
    return SpcTest(np.where(tested, z, np.nan), cells, along(1), along(0))


def weibull_expected(failures: Floats, units: Floats, in_cover: Floats, seen: Floats) -> Floats:
    """Each cell's failures by one Weibull life that is fitted to the whole chart, by maximum likelihood.

    Arrays are sale period × claim period, over the same periods. As in Weibull++, a failure takes its unit
    out and has an exact age, which is 1 in the period of its sale. `in_cover` are the units under warranty,
    and `seen` is the share of each claim period's failures that the record should hold.
    """
    size = len(units)
    age = np.arange(size) - np.arange(size)[:, None] + 1
    failures = np.where(age > 0, failures, 0)
    at_risk = np.minimum(units[:, None] - (failures.cumsum(axis=1) - failures), in_cover).clip(0)
    cells = (age > 0) & (at_risk * seen > 0)
    exposed, failed = (
        np.bincount(age[cells], values[cells], size + 1)[1:] for values in (at_risk * seen, failures)
    )
    if not failed.any():
        return np.full(failures.shape, np.nan)
    ages = np.arange(size + 1) / size

    def misfit(shape: float) -> float:
        give_way()
        total = np.log(shape / (exposed @ np.diff(ages**shape)))
        return -float(failed.sum() * total + shape * failed @ np.log(ages[1:]))

    shape = minimize_scalar(misfit, bounds=_SHAPES, method="bounded", options={"xatol": 1e-8}).x
    hazard = np.diff(ages**shape) * failed.sum() / (exposed @ np.diff(ages**shape))
    return np.where(cells, at_risk * seen * -np.expm1(-hazard[(age - 1).clip(0)]), np.nan)

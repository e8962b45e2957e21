"""Estimates and tests for a constant failure rate (IEC 60605-4 and 60605-6)."""

import math

import numpy as np
from scipy import special, stats

from warrantywatch.analytics.arrays import Floats, Ints

LEAST_FAILURES_FOR_TREND = 6


def mtbf_lower_bound(operating_time: float, failures: float, confidence: float) -> float:
    """2T/χ²(c; 2r + 2): one-sided, for a time-terminated test with replacement; defined at zero failures."""
    return operating_time / float(special.gammaincinv(failures + 1, confidence))


def mtbf_upper_bound(operating_time: float, failures: float, confidence: float) -> float:
    """2T/χ²(1 − c; 2r); there is none at zero failures."""
    least = float(special.gammaincinv(failures, 1 - confidence)) if failures else 0.0
    return operating_time / least if least else math.inf


def laplace(times: Floats, failures: Floats, operating_time: float) -> float:
    """Standard normal at a constant rate, and positive where failures crowd toward the end."""
    total = float(failures.sum())
    return (float(times @ failures) / total / operating_time - 0.5) * math.sqrt(12 * total)


def spares(
    failures: float, operating_time: float, time_ahead: float, service_level: float, dispersion: float
) -> int:
    """The stock that meets demand with this chance, allowing for the error of the rate.

    It is the exact prediction bound for a Poisson count: given both counts, the past one is binomial.
    Failures that come in clusters are counted in clusters of the size `dispersion`.
    """
    if time_ahead <= 0:
        return 0
    clusters, ahead = failures / dispersion + 1, time_ahead / operating_time
    if clusters * ahead > 1e9:  # The exact quantile takes too long, and counting noise no longer matters.
        return math.ceil(dispersion * ahead * float(special.gammaincinv(clusters, service_level)))
    return round(dispersion * float(stats.nbinom.ppf(service_level, clusters, 1 / (1 + ahead))))


def pairs_on_one_unit(unit: Ints, weight: Floats) -> Floats:
    """For each failure, its weight × twice the weight of the earlier rows of its unit."""
    order = np.argsort(unit, kind="stable")
    before = np.cumsum(weight[order]) - weight[order]
    pairs = np.empty(len(unit))
    pairs[order] = 2 * weight[order] * (before - before[np.searchsorted(unit[order], unit[order])])
    return pairs

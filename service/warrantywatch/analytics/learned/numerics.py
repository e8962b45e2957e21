"""Small pieces of arithmetic that the parts of the model share."""

import numpy as np
from scipy.special import betaln

from warrantywatch.analytics.arrays import Floats

TINY = 1e-100


def ratio(upper: Floats, lower: Floats, otherwise: float = 0.0) -> Floats:
    """upper ÷ lower where that is positive."""
    return np.where(lower > TINY, upper / np.maximum(lower, TINY), otherwise)


def count_log_likelihood(counts: Floats, means: Floats, variance: Floats | float) -> Floats:
    """Negative binomial: Poisson counts whose mean is scaled by a gamma factor of the given variance."""
    shape = 1 / np.maximum(variance, 1e-7)
    spread = np.maximum(means, TINY) / shape
    choose = -betaln(counts + 1, shape) - np.log(counts + shape)
    result: Floats = choose + counts * np.log(spread) - (counts + shape) * np.log1p(spread)
    return result


def beyond_noise(estimate: float, variance: float) -> float:
    """An estimate shrunk toward zero, and zero within two standard errors."""
    return estimate * max(0.0, 1 - 4 * variance / estimate**2) if abs(estimate) > 1e-12 else 0.0

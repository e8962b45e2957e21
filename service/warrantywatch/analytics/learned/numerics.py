"""Small pieces of arithmetic that the parts of the model share."""

import numpy as np

from warrantywatch.analytics.arrays import Floats, Ints
from warrantywatch.domain.pacing import give_way

TINY = 1e-100


def ratio(upper: Floats, lower: Floats, otherwise: float = 0.0) -> Floats:
    """upper ÷ lower where that is positive."""
    give_way()
    return np.where(lower > TINY, upper / np.maximum(lower, TINY), otherwise)


def stable_order(keys: Ints) -> Ints:
    """A stable argsort. Sorting keys that carry their own place is several times as fast, where they fit."""
    bits = len(keys).bit_length()
    if keys.min(initial=0) < 0 or int(keys.max(initial=0)).bit_length() + bits > 63:
        return np.argsort(keys, kind="stable")
    return np.asarray(np.sort(keys << bits | np.arange(len(keys))) & (2**bits - 1))


def beyond_noise(estimate: float, variance: float) -> float:
    """An estimate shrunk toward zero, and zero within two standard errors."""
    return estimate * max(0.0, 1 - 4 * variance / estimate**2) if abs(estimate) > 1e-12 else 0.0

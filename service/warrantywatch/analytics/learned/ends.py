"""The two ends of a warranty, which follow no curve: units dead on arrival, and the rush before expiry.

Each end is compared with the ages beside it. A clear surplus becomes a factor of its own, so that it neither
bends the curve of the other ages nor is smoothed away by them.
"""

import numpy as np
from scipy.special import softmax

from warrantywatch.analytics.arrays import Bools, Floats
from warrantywatch.analytics.learned.frame import Frame
from warrantywatch.analytics.learned.numerics import TINY
from warrantywatch.analytics.learned.tuning import TUNING

_SLOPES = np.linspace(-3, 3, 31)  # In standard deviations of their prior.


def end_factors(frame: Frame, claims: Floats, exposure: Floats) -> Floats:
    """For each bin, from its placed visits and its exposure; 1 where the curve serves."""
    factors, ages = np.ones(len(claims)), frame.ages
    if frame.span < TUNING.ends_least_span_days:
        return factors
    early = frame.bins[:-1] < TUNING.arrival_days
    starts = ages[(ages > frame.span - TUNING.rush_days) & (frame.bins[:-1] < frame.span), None]
    ends = np.vstack([early, (ages >= starts) & (frame.bins[:-1] <= frame.span)])
    beside = np.vstack(
        [ages < TUNING.beside_days, (ages < starts) & (ages > starts - 2 * TUNING.beside_days)]
    )
    expected, gain = _against(claims, exposure, np.log(ages), ends, beside & ~early)
    clear = gain > TUNING.end_z**2 / 2
    if clear[0]:
        factors[early] = (claims[early] + 1) / (expected[0, early] + 1)
    if clear[1:].any():
        best = 1 + int(gain[1:].argmax())
        factors[ends[best]] = (claims @ ends[best] + 1) / (expected[best] @ ends[best] + 1)
    return factors


def _against(claims: Floats, exposure: Floats, x: Floats, own: Bools, beside: Bools) -> tuple[Floats, Floats]:
    """For each row of `own` and `beside`, which are end × bin: what a power of age fitted beside the end
    gives for each bin, and the log likelihood that the end gains by a higher level of its own."""
    powers = np.outer(x - x.mean(), _SLOPES * TUNING.end_power_sd)
    shapes, prior = exposure[:, None] * np.exp(powers), -(_SLOPES**2) / 2
    sets = np.stack([own, beside, own | beside]).astype(float)
    counts = (sets @ claims)[..., None]
    log_levels = np.log(counts + TINY) - np.log(sets @ shapes + TINY)
    apart, near, together = (sets * claims) @ powers + counts * log_levels
    logs = softmax(near + prior, axis=1)
    expected = exposure * np.exp(logs @ powers.T + (logs * log_levels[1]).sum(axis=1, keepdims=True))
    gain = (apart + near + prior).max(axis=1) - (together + prior).max(axis=1)
    telling = (counts[1, :, 0] >= TUNING.least_beside_claims) & (own @ exposure > TINY)
    return expected, gain * (telling & (counts[0, :, 0] > (own * expected).sum(axis=1)))

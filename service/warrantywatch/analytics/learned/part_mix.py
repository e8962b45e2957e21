"""Each part's own curve: its starting curve, times a level and a power of age, both by credibility."""

from dataclasses import dataclass

import numpy as np
from scipy.special import softmax

from warrantywatch.analytics.arrays import Floats
from warrantywatch.analytics.learned.evidence import Evidence
from warrantywatch.analytics.learned.frame import Frame
from warrantywatch.analytics.learned.numerics import TINY, ratio

# A power of age on a constant rate is a Weibull hazard, with shape = power + 1.
_POWERS = np.concatenate([np.linspace(-2, -1.25, 4), np.linspace(-1, 1, 21), np.linspace(1.25, 4, 12)])
_WIDTHS = np.log(np.gradient(_POWERS))
_POWER_SD = 0.6
_PLAN_CLAIMS = 6.0  # The plan's mix of parts weighs as much as this many expected claims of each.
_PLAN_POWERS = np.log(0.85 * (np.abs(_POWERS) < 1e-9) + 0.15 * softmax(_WIDTHS - 0.5 * (_POWERS / 0.4) ** 2))


@dataclass(frozen=True, eq=False)
class PartMix:
    shares: Floats  # Part × bin; each column sums to 1.
    shape: Floats  # Per bin: the logarithm of the parts' sum, without the level and power that all share.


def fit_part_mix(frame: Frame, evidence: Evidence, exposure: Floats) -> PartMix:
    """`exposure` is the reported exposure in each bin."""
    given, counts, placed = len(frame.parts), evidence.claims.sum(axis=1), evidence.claims[:, :-1]
    starting = np.vstack([frame.shares, np.tile(frame.flat, (len(counts) - given, 1))])
    if frame.planned:
        starting[-1] = 1.0  # Claims that name no part are taken to be the plan's.
    log_age = np.log(frame.ages / frame.ages[-1])
    tilts = np.exp(np.outer(log_age, _POWERS))
    expected = starting * exposure
    log_likelihood = np.outer(placed @ log_age, _POWERS)
    log_likelihood -= placed.sum(axis=1, keepdims=True) * np.log(expected @ tilts + TINY)
    log_likelihood[expected.sum(axis=1) <= 0] = 0

    common = 0.0
    if not frame.planned:
        common = softmax(log_likelihood.sum(axis=0) + _WIDTHS - 0.5 * (_POWERS / _POWER_SD) ** 2) @ _POWERS
    log_prior = np.tile(_WIDTHS - 0.5 * ((_POWERS - common) / _POWER_SD) ** 2, (len(counts), 1))
    if frame.planned:
        log_prior[:given] = log_prior[-1] = _PLAN_POWERS
    powers = softmax(log_likelihood + log_prior, axis=1) @ _POWERS
    if not frame.planned and not placed[-1].any():
        powers[-1] = common
    curves = starting * np.exp(np.outer(powers, log_age))
    # The power turns each curve about the ages seen so far, and leaves the claims expected in them as they were.
    due = expected.sum(axis=1)
    curves *= ratio(due, curves @ exposure, 1.0)[:, None]

    levels = ratio(counts + 0.1, due + TINY * 2) * (due > 0)
    if frame.planned:
        levels *= counts > 0
        overall = (counts.sum() + 1) / (exposure.sum() + 1)
        named = (counts[:given].sum() + 1) / (due[:given].sum() + 1 / overall)
        levels[:given] = (counts[:given] + _PLAN_CLAIMS) / (due[:given] + _PLAN_CLAIMS / named)
    elif not levels.any():
        levels[-1] = 1.0
    curves *= levels[:, None]
    total = curves.sum(axis=0)
    curves[-1, total <= TINY] = 1.0
    shape = np.log(np.maximum(total, TINY)) - common * log_age
    if frame.planned:
        # Where the plan expects next to nothing, the starting curve's floor stands.
        shape = np.log(total + np.maximum(1 - frame.shares.sum(axis=0), 0) * levels[:given].mean() + TINY)
    return PartMix(curves / curves.sum(axis=0), shape)

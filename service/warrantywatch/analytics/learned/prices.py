"""The cost of a claim, by part and age."""

from dataclasses import dataclass

import numpy as np

from warrantywatch.analytics.arrays import Floats
from warrantywatch.analytics.learned.evidence import Evidence
from warrantywatch.analytics.learned.frame import Frame
from warrantywatch.analytics.learned.numerics import beyond_noise, ratio

_PLAN_CLAIMS = 3.0  # A planned cost weighs as much as this many claims.
_POOLED_CLAIMS = 1.0  # Without one, the mean of all parts weighs this much for each.
_PRIOR_VARIATION, _PRIOR_VARIATION_CLAIMS = 0.7, 5.0
_LEAST_ERROR = 0.01  # Prices are never quite still.


@dataclass(frozen=True, eq=False)
class Prices:
    by_part: Floats  # Part × bin.
    by_age: Floats  # Per bin, over the mix of parts.
    variation: float  # The variance of one claim's cost ÷ the squared mean.
    error: float  # The relative standard error of the mean.
    priced_share: float  # Of claims that state a cost.


def fit_prices(
    frame: Frame, evidence: Evidence, shares: Floats, curve: Floats, expected: Floats, recent: int
) -> Prices:
    """`expected` is the fitted claims as block × bin; the last `recent` blocks may set a new level."""
    given = len(frame.parts)
    reference = np.vstack([frame.part_prices, np.tile(frame.prices, (len(shares) - given, 1))])
    weights = shares * (curve * frame.life + 1e-30)
    typical = ratio((reference * weights).sum(axis=1), weights.sum(axis=1))
    shapes = ratio(reference, typical[:, None], 1.0)
    # Claims count at the part's typical price, so that a refund falling with age is not read as a saving.
    priced = (evidence.priced[:, :-1] * shapes).sum(axis=1) + evidence.priced[:, -1]
    cost = evidence.cost.sum(axis=1).clip(0)
    count = float(evidence.priced.sum())

    mean = float((reference * weights).sum() / weights.sum())
    planned = frame.priced or frame.unit_cost > 0
    guess = 1.0 if frame.priced else frame.unit_cost / weights.sum() / mean
    weight = _PLAN_CLAIMS if planned else 1e-9
    level = (
        (cost.sum() + weight * mean * guess) / (priced @ typical + weight * mean) if count or planned else 0.0
    )
    weight = _PLAN_CLAIMS if frame.priced else _POOLED_CLAIMS
    by_part = shapes * ((cost + weight * level * typical) / (priced + weight))[:, None]

    seen = count * evidence.squares / cost.sum() ** 2 - 1 if cost.sum() > 0 else 0.0
    trust = max(count - 1, 0) / (max(count - 1, 0) + _PRIOR_VARIATION_CLAIMS)
    variation = float(np.clip(trust * seen + (1 - trust) * _PRIOR_VARIATION, 0, 1e4))
    by_part *= _by_age(frame, evidence, by_part, variation)
    by_part *= _lately(
        evidence, ratio(expected @ (by_part * shares).sum(axis=0), expected.sum(axis=1)), variation, recent
    )
    return Prices(
        by_part=by_part,
        by_age=(by_part * shares).sum(axis=0),
        variation=variation,
        error=float(
            np.sqrt(max(variation, 1 / (count + 1)) / (count + (4 if planned else 1)) + _LEAST_ERROR**2)
        ),
        priced_share=count / evidence.claims.sum() if count else 1.0,
    )


def _by_age(frame: Frame, evidence: Evidence, prices: Floats, variation: float) -> Floats:
    """A trend with age that the mix of parts does not explain. It is not carried beyond the ages seen."""
    count = evidence.priced[:, :-1].sum(axis=0)
    fitted = (evidence.priced[:, :-1] * prices).sum(axis=0)
    seen = np.flatnonzero(fitted > 0)
    if len(seen) < 3:
        return np.ones(len(count))
    age = np.sqrt(frame.ages.clip(*frame.ages[seen[[0, -1]]]))
    age -= age @ fitted / fitted.sum()
    spread = age**2 @ fitted
    slope = age @ evidence.cost[:, :-1].sum(axis=0) / spread
    variance = variation * (age**2 @ ratio(fitted**2, count)) / spread**2
    return np.asarray(1 + beyond_noise(float(slope), float(variance)) * age).clip(0.05)


def _lately(evidence: Evidence, prices: Floats, variation: float, recent: int) -> float:
    """The factor by which recent claims cost more than all claims, where that is beyond chance."""
    fitted, count = evidence.block_priced * prices, evidence.block_priced
    cost = evidence.block_cost
    if min(fitted[-recent:].sum(), fitted[:-recent].sum(), cost.sum()) <= 0:
        return 1.0
    change = max(cost[-recent:].sum(), 0) / fitted[-recent:].sum() / (cost.sum() / fitted.sum()) - 1
    return 1 + beyond_noise(float(change), variation * (1 / count[-recent:].sum() - 1 / count.sum()))

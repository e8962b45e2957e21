"""How fast units leave service under warranty, other than by a claim."""

from dataclasses import dataclass

import numpy as np

from warrantywatch.analytics.arrays import Floats
from warrantywatch.analytics.learned.evidence import Experience
from warrantywatch.analytics.learned.tuning import TUNING


@dataclass(frozen=True)
class Retirements:
    """Shares of the units in service, a day."""

    rate: float = 0.0  # Lately, and expected to go on.
    fastest: float = 0.0  # In any recent span, single lots included.


def recent_retirements(ledger: Experience, today: int) -> Retirements:
    units, rows = ledger.record.baseline.units, ledger.rows
    expiry = units.sold + int(np.ceil(ledger.frame.span))
    retired = ~units.returned & (units.left <= today) & (units.left < expiry)
    if not retired.any():
        return Retirements()
    rate, fastest, leaving = 0.0, 0.0, np.minimum(units.left, expiry)
    for end in (today - TUNING.retirement_days * np.arange(TUNING.retirement_memory)).tolist():
        since = end - TUNING.retirement_days
        gone = retired & (units.left > since) & (units.left <= end)
        by_day = np.bincount(units.left[gone] - since, units.count[gone])
        claimed = rows.count @ (
            rows.final & (rows.known <= today) & (rows.claimed > since) & (rows.claimed <= end)
        )
        days = (np.minimum(leaving, end) - np.maximum(units.sold, since)).clip(0) * ~units.returned
        served = max(float(np.sort(units.count * days).sum()), 1)
        fastest = max(fastest, float(by_day.sum() - claimed) / served)
        if end == today and np.count_nonzero(by_day) >= TUNING.least_retirement_days:
            # One large lot that left on one day is no pace.
            rate = max(float(by_day.sum() - by_day.max() - claimed), 0) / served
    return Retirements(rate, fastest)


def fading(days_ahead: Floats) -> Floats:
    """The days at today's pace that so many days ahead amount to. It fades, as retirements come in waves."""
    reach = TUNING.retirement_days / np.log(2)
    return np.asarray(-reach * np.expm1(-np.maximum(days_ahead, 0) / reach))

"""Whether an MTBF target is missed, by a test that may be looked at every day.

The evidence is a mixture of Poisson likelihood ratios against the target's rate. By Ville's inequality it
ever reaches 1/α with a chance of at most α. Each day's evidence rests only on what had been reported by
then, so the state is derived from the data and still does not flap.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import logsumexp

from warrantywatch.analytics.arrays import UNKNOWN, Bools, Floats, Ints
from warrantywatch.analytics.facts import Claims, Facts
from warrantywatch.analytics.reliability.bounds import pairs_on_one_unit
from warrantywatch.analytics.reliability.exposure import Exposure
from warrantywatch.analytics.reliability.failures import (
    counted,
    failures_of,
    failures_on_one_unit,
    unit_numbers,
)
from warrantywatch.domain.targets import ReliabilityTarget

_RATIOS = 1 + np.geomspace(0.1, 12.8, 8)  # How many times the target's failure rate the truth may be.
_MOST_WEEKLY_VARIANCE = 0.5**2  # Beyond this, a burst of failures is evidence and not noise.
_PRIOR_WEEKLY_VARIANCE = 0.2**2
_PRIOR_WEEKS = 4
_LEAST_MATCHED_SHARE = 0.1


@dataclass(frozen=True, eq=False)
class Course:
    """By day from `origin`, as known on that day."""

    origin: int
    failures: Floats
    allowed: Floats  # The failures that the target allows in the operating time.
    missed: Bools

    @property
    def missed_since(self) -> int | None:
        """A day number, while the target is missed."""
        return (
            self.origin + int(np.flatnonzero(~self.missed).max(initial=-1)) + 1 if self.missed[-1] else None
        )


def _sale_is_missing(facts: Facts, failures: Claims) -> Bools:
    """Failures of units whose operating time is not in the total, and so cannot count against it."""
    claims = facts.claims
    with_serial = claims.matched[claims.serial.codes != UNKNOWN]
    # Where sales carry no serials, a serial that matches nothing says nothing.
    serials_match = len(with_serial) > 0 and with_serial.mean() >= _LEAST_MATCHED_SHARE
    named = (failures.sold != UNKNOWN) | (serials_match & (failures.serial.codes != UNKNOWN))
    too_early = failures.claimed < facts.units.sold.min(initial=facts.as_of + 1)
    return np.asarray(~failures.matched & (named | too_early))


def _ratio(top: Floats, bottom: Floats) -> Floats:
    return np.divide(top, bottom, out=np.zeros(len(top)), where=bottom > 0)


def _weekly_variance(day: Ints, quantity: Floats, allowed: Floats) -> Floats:
    """The squared variation of weekly rates beyond Poisson, from the weeks that ended before each day.

    Neighbouring weeks are compared, so that a lasting rise does not pass for noise.
    """
    week = np.arange(len(allowed)) // 7
    time = np.bincount(week, allowed).astype(float)
    count = np.bincount(day // 7, quantity, len(time)).astype(float)
    both, share = count[1:] + count[:-1], _ratio(time[1:], time[1:] + time[:-1])
    binomial = both * share * (1 - share)
    telling = (binomial > 0) & (both > 1)
    excess = np.where(telling, (count[1:] - both * share) ** 2 - binomial, 0)
    scale = np.where(telling, 2 * both * (both - 1) * (share * (1 - share)) ** 2, 0)
    estimate = _ratio(excess.cumsum(), scale.cumsum()).clip(0, _MOST_WEEKLY_VARIANCE)
    weeks = telling.cumsum()
    blended = (weeks * estimate + _PRIOR_WEEKS * _PRIOR_WEEKLY_VARIANCE) / (weeks + _PRIOR_WEEKS)
    return np.append([_PRIOR_WEEKLY_VARIANCE] * 2, blended)[week]


def _dispersion(exposure: Exposure, failures: Claims, allowed: Floats) -> Floats:
    """By day, the variance of the count ÷ its mean: noisy weeks and units that fail again raise it."""
    units, size = exposure.facts.units, len(allowed)
    day, quantity = failures.reported - exposure.origin, failures.quantity.astype(float)
    week_so_far = allowed.cumsum() - np.append(np.zeros(7), allowed.cumsum())[:size]
    per_week = _ratio((allowed * week_so_far).cumsum(), allowed.cumsum())
    noise = _weekly_variance(day, quantity, allowed) * per_week

    pairs = pairs_on_one_unit(unit_numbers(failures), quantity)
    pairs += quantity * (failures_on_one_unit(failures) - 1)
    total = np.bincount(day, quantity, size).cumsum()
    sold = np.bincount(units.sold - exposure.origin, units.count, size).cumsum()
    repeats = _ratio(np.bincount(day, pairs, size).cumsum(), total) - _ratio(total - 1, sold)
    return np.asarray(1 + noise + np.where(total > 0, repeats, 0).clip(0))


def follow(exposure: Exposure, target: ReliabilityTarget) -> Course:
    """Missed from the day the evidence suffices until the estimate is back at the target."""
    facts, origin, span = exposure.facts, exposure.origin, target.last_days
    ever = target.model_copy(update={"days": None, "window": "warranty" if target.in_warranty else "all"})
    failures = failures_of(facts, ever, target.part)
    failures = failures.take(counted(failures, target.counting) & ~_sale_is_missing(facts, failures))
    failures = failures.take(np.argsort(failures.reported, kind="stable"))

    quantity = facts.definition.tree.quantity(target.part)
    daily = exposure.daily(target, target.part, facts.as_of + 1) * quantity / target.mtbf
    daily = (daily[:-1] + daily[1:]) / 2  # From midnight to midnight, as failures are counted.
    size = len(daily)
    allowed = daily.cumsum()
    count = np.bincount(failures.reported - origin, failures.quantity, size).astype(float).cumsum()
    if span:
        allowed = allowed - np.append(np.zeros(span), allowed)[:size]
        dropped = np.maximum(failures.claimed + span, failures.reported) - origin
        count -= np.bincount(dropped, failures.quantity, size)[:size].cumsum()

    behind = (count > allowed) & (allowed > 0)
    crossed = np.zeros(size, dtype=bool)
    if behind.any():
        log_ratios = np.outer(count[behind], np.log(_RATIOS)) - np.outer(allowed[behind], _RATIOS - 1)
        evidence = logsumexp(log_ratios / _dispersion(exposure, failures, daily)[behind, None], axis=1)
        crossed[behind] = evidence >= math.log(len(_RATIOS) / target.producer_risk)
    last_crossed, last_met = (
        np.maximum.accumulate(np.arange(1, size + 1) * days) for days in (crossed, ~behind)
    )
    return Course(origin, count, allowed, last_crossed > last_met)

"""How claims vary over the calendar beyond age and season: by weekday, from block to block, and lastingly."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.ndimage import median_filter
from scipy.signal import lfilter
from scipy.special import logit, logsumexp, softmax

from warrantywatch.analytics.arrays import Floats
from warrantywatch.analytics.learned.numerics import TINY, ratio
from warrantywatch.analytics.learned.tuning import TUNING
from warrantywatch.analytics.record.calendar import closures
from warrantywatch.analytics.record.dispersion import PERIOD_SD_LOG_PRIOR, PERIOD_SDS, count_log_likelihood
from warrantywatch.domain.periods import DAYS_PER_YEAR

# The last kind has been still but for one step, and drifts only from now on.
_DRIFT_SD, _DRIFT_HALF_LIFE, _DRIFT_PRIOR = np.array(TUNING.drifts).T
_QUARTER_DAYS = 91
_RULED_OUT = -1e3  # A log evidence.
_HIDDEN = int(_DRIFT_HALF_LIFE.argmin())  # Hidden swings are of the kind that passes soonest.


def without_closures(claims: Floats, fitted: Floats, block_days: float) -> Floats:
    """The blocks' claims, with those that a closure put off moved back to when they were due."""
    reach = round(7 * TUNING.level_weeks / block_days)
    if len(claims) < reach or block_days > 7:
        return claims
    level = median_filter((claims + 1) / (fitted + 1), reach, mode="mirror")
    expected, evened = fitted * level + TINY, claims.copy()
    # The median of chi-square with one degree of freedom is 0.455.
    variance = max(np.median((claims - expected) ** 2 / (expected + 1)) / 0.455 - 1, 0) / np.median(expected)
    habit = False
    for closure in (one for one in closures(claims, expected, variance, block_days) if one.deep):
        blocks, shut = slice(closure.first, closure.end), slice(closure.first, closure.reopened)
        if closure.end > len(claims):
            # While the catch-up goes on the blocks tell nothing, if this product's dips are known to end so.
            evened[blocks] = expected[blocks] if habit else evened[blocks]
        elif (expected - claims)[blocks].sum() < (expected - claims)[shut].sum() / 2:
            evened[blocks] = evened[blocks].sum() * fitted[blocks] / (fitted[blocks].sum() + TINY)
            habit = True
    return evened


def fit_weekdays(claims: Floats, due: Floats, first: int) -> tuple[Floats, float]:
    """From whole weeks: a factor for each day number modulo 7, and the variance of a day's own factor."""
    claims, due = claims.reshape(-1, 7), due.reshape(-1, 7)
    totals = claims.sum(axis=1, keepdims=True)
    even = totals * ratio(due, due.sum(axis=1, keepdims=True))
    factors = np.ones(7)
    if (weeks := int(np.count_nonzero(totals))) < 4:
        return factors, 0.0

    def excess(expected: Floats, freedom: float) -> float:
        surplus = ratio((claims - expected) ** 2, expected).sum() - freedom - 2 * np.sqrt(2 * freedom)
        return float(max(0.0, surplus) / (totals.sum() * 6 / 7))

    seen, expected = claims.sum(axis=0), even.sum(axis=0)
    own = ratio(seen + 0.5, expected + 0.5)
    noise = excess(totals * ratio(due * own, (due * own).sum(axis=1, keepdims=True)), 6 * (weeks - 1))
    if (
        ratio((seen - expected) ** 2, expected + noise * (even**2).sum(axis=0)).sum()
        > TUNING.weekday_chi_square
    ):
        return np.roll(own / own.mean(), first % 7), noise
    return factors, excess(even, 6 * weeks)


@dataclass(frozen=True, eq=False)
class Drift:
    """A slowly moving factor on all claims, as a mixture over how far and how fast it moves."""

    weights: Floats
    levels: Floats  # The logarithm of the factor now, under each kind of drift.
    errors: Floats  # Its variance.
    noise: float  # The variance of a block's own factor, once the drift is taken out.
    log_evidence: float = 0.0  # Of the blocks' claims.
    inflation: float = 1.0  # The variance ahead ÷ what the past shows.
    hidden: float = 0.0  # The variance of passing swings that the past could not have shown.

    def factor(self, days_ahead: Floats) -> Floats:
        return np.exp(_lasting(_decay(days_ahead)) @ (self.weights * self.levels))

    def variance(self, days_ahead: Floats) -> Floats:
        """Of the logarithm of the factor on each single day."""
        decay = _decay(days_ahead)
        hidden = self.hidden * (1 - decay[:, _HIDDEN] ** 2)
        return self._mixed(decay, _DRIFT_SD**2 * (1 - decay**2)) + hidden

    def total_variance(self, claims: Floats) -> float:
        """Of the logarithm of the factor on a sum of claims, given for today and each day after."""
        if claims.sum() <= 0:
            return 0.0
        share = claims / claims.sum()
        decay = share @ _decay(np.arange(len(share), dtype=float))
        paired = {
            half_life: 2 * share @ lfilter([1], [1, -(0.5 ** (1 / half_life))], share) - share @ share
            for half_life in set(_DRIFT_HALF_LIFE.tolist())
        }
        own = np.array([paired[half_life] for half_life in _DRIFT_HALF_LIFE.tolist()]) - decay**2
        return float(self._mixed(decay[None], _DRIFT_SD**2 * own[None])[0] + self.hidden * own[_HIDDEN])

    def as_wide_as(self, rival: "Drift") -> "Drift":
        """With hidden swings that make the next quarter at least as uncertain as another fit finds it."""
        quarter = np.ones(_QUARTER_DAYS)
        own, more, theirs = (
            one.total_variance(quarter)
            for one in (self, replace(self, hidden=self.hidden + 1), replace(rival, inflation=self.inflation))
        )
        return replace(self, hidden=self.hidden + max(theirs - own, 0) / (more - own))

    def _mixed(self, decay: Floats, innovations: Floats) -> Floats:
        means = _lasting(decay) * self.levels
        between = (means - (means @ self.weights)[:, None]) ** 2
        return np.asarray((self.inflation * (decay**2 * self.errors + innovations) + between) @ self.weights)


def _decay(days_ahead: Floats) -> Floats:
    return np.asarray(np.exp2(-np.maximum(days_ahead, 0)[:, None] / _DRIFT_HALF_LIFE))


def _lasting(decay: Floats) -> Floats:
    """What is left of today's level: all of it after a step."""
    return np.column_stack([decay[:, :-1], np.ones(len(decay))])


def fit_drift(claims: Floats, fitted: Floats, block_days: float, blocks: int = TUNING.drift_blocks) -> Drift:
    """A Kalman filter on the log factor, for every pair of noise and drift, weighted by likelihood."""
    recent = slice(-blocks, None)
    log_likelihood, level, error = _filtered(claims[recent], fitted[recent], block_days)
    log_joint = log_likelihood + PERIOD_SD_LOG_PRIOR[:, None] + np.log(_DRIFT_PRIOR)
    belief = softmax(log_joint)
    weights = belief.sum(axis=0)
    return Drift(
        weights,
        ratio((belief * level).sum(axis=0), weights),
        ratio((belief * error).sum(axis=0), weights),
        float(belief.sum(axis=1) @ PERIOD_SDS**2),
        float(logsumexp(log_joint)),
    )


def fit_trend(
    claims: Floats, fitted: Floats, days: Floats, block_days: float, prior: tuple[float, float]
) -> tuple[float, float]:
    """The yearly slope of the log factor and its variance, weighed against no slope, a drift and a step.

    `prior` is the chance that there is a slope, and its standard deviation.
    """
    recent = days >= days.max(initial=0) - TUNING.trend_years * DAYS_PER_YEAR
    claims, fitted, years = claims[recent], fitted[recent], days[recent] / DAYS_PER_YEAR
    if fitted.sum() <= TINY:
        return 0.0, 0.0
    damping = 1 + PERIOD_SDS[:, None] ** 2 * fitted
    years = years - ((fitted / damping) @ years / (fitted / damping).sum(axis=1))[:, None]
    score = (years * (claims - fitted) / damping).sum(axis=1)
    information = (years**2 * fitted / damping).sum(axis=1) + prior[1] ** -2
    gain = (score**2 / information - np.log(information * prior[1] ** 2)) / 2
    log_likelihood = _filtered(claims, fitted, block_days)[0] + PERIOD_SD_LOG_PRIOR[:, None]
    sloped = log_likelihood[:, 0] + gain + logit(prior[0])
    belief = softmax(np.column_stack([sloped, log_likelihood + np.log(_DRIFT_PRIOR)]))[:, 0]
    slopes = score / information
    slope = float(belief @ slopes)
    return slope, max(float(belief @ (slopes**2 + 1 / information)) - slope**2, 0.0)


def _filtered(claims: Floats, fitted: Floats, block_days: float) -> tuple[Floats, Floats, Floats]:
    """Noise × kind of drift: the log likelihood, the logarithm of today's level, and its variance."""
    noise = PERIOD_SDS[:, None] ** 2
    keep = 0.5 ** (block_days / _DRIFT_HALF_LIFE)
    keep_squared, innovation = keep**2, _DRIFT_SD**2 * (1 - keep**2)
    level = np.zeros((len(noise), len(keep)))
    error = level + _DRIFT_SD**2
    means, variances = np.empty((2, len(claims), *level.shape))
    for block, (count, expected) in enumerate(zip(claims.tolist(), fitted.tolist(), strict=True)):
        level *= keep
        error = error * keep_squared + innovation
        means[block] = mean = max(expected, 1e-9) * np.exp(level)
        variances[block] = variance = error + noise
        gain = error / (1 + variance * mean)
        level += np.log1p(gain * (count - mean))
        error *= 1 - gain * mean
    log_likelihood = count_log_likelihood(claims[:, None, None], means, variances).sum(axis=0)
    gain, level[:, -1], error[:, -1] = _one_step(claims, fitted, block_days)
    log_likelihood[:, -1] = log_likelihood[:, 0] + gain
    return log_likelihood, level, error


def _one_step(claims: Floats, fitted: Floats, block_days: float) -> tuple[Floats, Floats, Floats]:
    """For each noise: the log evidence of one step, the log level since, and its variance."""
    rise, fall = (round(days / block_days) for days in TUNING.step_days)
    places = np.arange(len(claims) - rise, fall - 1, -1 - len(claims) // TUNING.step_places)
    if not len(places):
        return np.full(len(PERIOD_SDS), -np.inf), np.zeros(len(PERIOD_SDS)), np.zeros(len(PERIOD_SDS))
    noise, prior = PERIOD_SDS[:, None] ** 2, TUNING.step_sd**-2
    damping = 1 + noise * fitted
    after = np.arange(len(claims)) >= places[:, None]
    sides = np.stack([~after.T, after.T]).astype(float)
    # Side × noise × place.
    information = (fitted / damping) @ sides + prior
    factors = ((claims / damping) @ sides + prior) / information
    levels = np.log(factors)
    scaled = np.where(after, factors[1, ..., None], factors[0, ..., None]) * (noise * fitted)[:, None]
    gain = (levels * (claims @ sides)[:, None]).sum(axis=0)
    gain -= ((np.log1p(scaled) - np.log(damping)[:, None]) * (claims + 1 / noise)[:, None]).sum(axis=2)
    gain -= (prior * levels**2 + np.log(information / prior)).sum(axis=0) / 2
    gain[(levels[1] < levels[0]) & (places > len(claims) - fall)] = _RULED_OUT
    belief = softmax(gain, axis=1)
    level = (belief * levels[1]).sum(axis=1)
    error = (belief * (1 / information[1] + (levels[1] - level[:, None]) ** 2)).sum(axis=1)
    return logsumexp(gain, axis=1) - np.log(len(places)), level, error

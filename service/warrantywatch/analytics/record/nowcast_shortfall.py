"""Claims that are missing from the newest weeks beyond what the known delay explains.

A backlog, a closure and a feed with no report dates all look alike while they last: the newest days hold
too few claims. Each way of falling short is weighed by its likelihood against the claims expected.
"""

from dataclasses import replace
from functools import cache

import numpy as np
from scipy.special import gammainc, softmax
from scipy.stats import laplace

from warrantywatch.analytics.arrays import Floats, Ints
from warrantywatch.analytics.record.dispersion import persistence, residual_variance
from warrantywatch.analytics.record.nowcast import Nowcast
from warrantywatch.analytics.record.nowcast_tuning import TUNING
from warrantywatch.domain.periods import first_day, period_of

_DAYS = 7 * TUNING.shortfall_weeks
_AGES = np.arange(_DAYS)


@cache
def _lags() -> Floats:
    """Shape × age: the share that is reported under gamma delays."""
    mean, shape = (grid.ravel()[:, None] for grid in np.meshgrid([2, 4, 7, 11, 16, 23, 32], [1.0, 2.0]))
    return np.asarray(gammainc(shape, (_AGES + 0.5) * shape / mean))


def _holds(nowcast: Nowcast, lengths: Ints, depths: list[float]) -> Floats:
    """Shape × age: the share that is left when some of the reports of the last so many days are held."""
    days = nowcast.day - _AGES
    now = np.maximum(nowcast.share(days), 1e-9)
    before = [nowcast.at(nowcast.day - length).share(days) / now for length in lengths.tolist()]
    return np.vstack([1 - depth * (1 - np.minimum(before, 1)) for depth in depths])


def _moves(claims: Floats, expected: Floats, noise: float) -> Floats:
    """Shape × age: the true level has moved, by as much as it has from quarter to quarter before."""
    quarter = np.ones(min(TUNING.shortfall_weeks, len(claims) // 2))
    seen, due = (np.convolve(values, quarter, "valid") + 0.5 for values in (claims, expected))
    logs, chance = np.log(seen / due), 1 / seen + noise / len(quarter)
    surplus = (
        (logs[len(quarter) :] - logs[: -len(quarter)]) ** 2 - chance[len(quarter) :] - chance[: -len(quarter)]
    )
    spread = np.sqrt(max(surplus.mean(), 0) + TUNING.usual_move_sd**2)
    # Equally likely values of a Laplace distribution, since real levels move by leaps.
    sizes = laplace.ppf((np.arange(12) + 0.5) / 12, scale=spread / np.sqrt(2))
    return np.vstack([np.exp(np.outer(sizes, days > _AGES)) for days in (14, 28, 42, 63, _DAYS)])


def _shortfalls(nowcast: Nowcast) -> tuple[Floats, Floats]:
    """Shape × age, and each shape's prior weight."""
    lengths = np.array([4, 7, 10, 14, 18, 22, 26, 30, 35, 42, 49, 56, 63, 70, 77])
    kinds = [(TUNING.shortfall_chance, _holds(nowcast, lengths, [0.5, 0.65, 0.8, 0.9, 0.98]))]
    if missed := [one for one in nowcast.submissions if one.overdue]:
        one = max(missed, key=lambda one: one.share * one.overdue)
        since = np.array([nowcast.day + nowcast.ahead + 1 - one.latest(nowcast.day + nowcast.ahead)])
        depths = [one.overdue * share for share in (0.6, 0.8, 0.95)]
        kinds.append((TUNING.missed_chance, _holds(nowcast, since, depths)))
    elif nowcast.untried or not nowcast.dated:
        since_month_end = nowcast.day + 1 - int(first_day(period_of(nowcast.day + 1, "month"), "month"))
        sent = np.pad(_lags(), [(0, 0), (since_month_end, 0)])[:, :_DAYS]
        lagging = [(1 - share) * _lags() + share * sent for share in (0.0, 0.0, 0.5, 0.75, 0.98)]
        known = np.maximum(nowcast.share(nowcast.day - _AGES), 1e-9)
        kinds.append((TUNING.shortfall_chance_undated, (np.vstack(lagging) / known).clip(max=1)))
    weights = np.concatenate([np.full(len(shapes), chance / len(shapes)) for chance, shapes in kinds])
    return np.vstack([shapes for _, shapes in kinds]), weights


def with_shortfall(nowcast: Nowcast, claims: Floats, due: Floats, dispersion: float = 1.0) -> Nowcast:
    """`claims` and `due` are for each day up to the nowcast's: those reported, and those that should be.

    Only the shape of `due` matters. `dispersion` is a count's variance ÷ its mean from lines to a visit.
    """
    past = (values[:-_DAYS][len(values) % 7 :].reshape(-1, 7).sum(axis=1) for values in (claims, due))
    seen, expected = (weekly / dispersion for weekly in past)
    seen, expected = seen[expected > 0], expected[expected > 0]
    if np.count_nonzero(seen) < TUNING.shortfall_least_weeks:
        return nowcast
    expected *= seen.sum() / expected.sum()
    # Where the earlier weeks wandered, a run of low ones says less.
    runs = persistence(seen, expected)
    noise, lines = residual_variance(seen, expected) * runs, dispersion * runs
    size = _DAYS + 7 * TUNING.shortfall_reference_weeks
    claims, due = (np.pad(values[::-1][:size], (0, max(size - len(values), 0))) for values in (claims, due))
    if not claims[_DAYS:].any() or not due[_DAYS:].any() or not due[:_DAYS].any():
        return nowcast
    moves, (shortfalls, chances) = _moves(seen, expected, noise / runs), _shortfalls(nowcast)
    shapes = np.vstack([moves, shortfalls])
    prior = np.append(np.full(len(moves), (1 - chances.sum()) / len(moves)), chances)
    weekly = np.pad(shapes, [(0, 0), (0, size - _DAYS)], constant_values=1) * due
    weekly = weekly.reshape(len(shapes), -1, 7).sum(axis=2)
    counts = claims.reshape(-1, 7).sum(axis=1) * (weekly[0] > 0) / lines
    means = np.maximum(weekly * counts.sum() / weekly.sum(axis=1, keepdims=True), 1e-9)
    shape = 1 / max(noise, 1e-6)
    log_likelihood = (counts * np.log(means) - (counts + shape) * np.log1p(means / shape)).sum(axis=1)
    belief = softmax(log_likelihood + np.log(prior))[len(moves) :]
    if belief.sum() < 0.5:
        return nowcast
    return replace(nowcast, held=belief @ (1 - shortfalls))

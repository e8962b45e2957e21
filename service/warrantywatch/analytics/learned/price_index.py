"""How the cost of a like claim moves over the calendar: inflation, a step each January, and one other step.

The regression is on the logarithm of single costs, within parts, so that neither a few very dear claims nor
a changing mix of parts passes for inflation. Its variants are averaged by their evidence.
"""

from dataclasses import dataclass, field

import numpy as np
from scipy.special import softmax

from warrantywatch.analytics.arrays import Floats, Ints
from warrantywatch.analytics.learned.tuning import TUNING
from warrantywatch.domain.periods import DAYS_PER_YEAR, period_of


@dataclass(frozen=True, eq=False)
class PriceIndex:
    steady: float = 0.0  # The yearly rise in the logarithm of prices that comes day by day,
    january: float = 0.0  # and the one that comes each 1 January.
    variance: float = 0.0  # Of their sum.
    step_days: Ints = field(default_factory=lambda: np.zeros(0, dtype=np.int64))
    steps: Floats = field(default_factory=lambda: np.zeros(0))
    given: float | None = None  # The yearly rise that the definition assumes from now on.
    early: Floats = field(default_factory=lambda: np.ones(1))  # See `early_prices`.

    @property
    def inflation(self) -> float:
        """The yearly rise that is carried forward."""
        if self.given is not None:
            return self.given
        most = TUNING.largest_inflation
        return float(np.expm1(np.clip(self.steady + self.january, -most, most)))

    def reported(self, ages: Ints) -> Floats:
        """The mean cost of the claims reported within so many days ÷ that of all."""
        return self.early[np.clip(ages, 0, len(self.early) - 1)]

    def factor(self, days: Ints, today: int) -> Floats:
        """Prices on each day ÷ today's."""
        days = np.minimum(days, today + round(TUNING.inflation_years * DAYS_PER_YEAR))
        years, januaries = (_calendar(days) - _calendar(np.array([today]))).T
        trend, ahead = self.steady * years + self.january * januaries, np.log1p(self.inflation)
        fitted = self.given is None and abs(self.steady + self.january) <= TUNING.largest_inflation
        past = trend - (days[:, None] < self.step_days) @ self.steps
        return np.asarray(np.exp(np.where(days <= today, past, trend if fitted else ahead * years)))


def _calendar(days: Ints) -> Floats:
    return np.column_stack([days / DAYS_PER_YEAR, period_of(days, "month") // 12])


def early_prices(ages: Ints, waits: Ints, costs: Floats) -> Floats:
    """By days waited: the mean cost of the claims reported by then ÷ that of all, as dear ones may lag."""
    # A few very dear claims can hold much of the cost, so it is the cost that must be nearly all in.
    paid = np.bincount(waits, costs, 1).cumsum()
    longest = int(np.searchsorted(paid, TUNING.mature_quantile * paid[-1]))
    rows = (ages >= longest) & (waits <= longest)
    if not longest or rows.sum() < TUNING.least_index_claims:
        return np.ones(1)
    waits, costs = waits[rows], costs[rows]
    # Logarithms, so that one dear claim that happens to be late shows nothing.
    logs = np.log(costs)
    covariance = (waits - waits.mean()) @ (logs - logs.mean())
    if covariance <= TUNING.dear_late_z * waits.std() * logs.std() * len(waits) ** 0.5:
        return np.ones(1)
    prior = TUNING.plan_price_claims
    means = (np.bincount(waits, costs).cumsum() / costs.mean() + prior) / (
        np.bincount(waits).cumsum() + prior
    )
    return np.asarray(means.clip(max=1))


def fit_price_index(
    days: Ints, log_costs: Floats, parts: Ints, ages: Floats, given: float | None = None
) -> PriceIndex:
    """From single claims. A trend with the unit's age is fitted too, as older units claim later."""
    sizes = np.bincount(parts + 1)
    group, sizes = (np.cumsum(sizes > 0) - 1)[parts + 1], sizes[sizes > 0]
    freedom = len(days) - len(sizes)
    if freedom < TUNING.least_index_claims:
        return PriceIndex(given=given)
    step_days = days.max() - np.array(TUNING.price_step_days)
    step_days = step_days[step_days > days.min()]
    columns = np.vstack([np.sqrt(ages), *_calendar(days).T, days >= step_days[:, None], log_costs])
    columns -= np.array([np.bincount(group, column) / sizes for column in columns])[:, group]
    moments = columns @ columns.T
    spreads = [TUNING.age_price_sd, *TUNING.inflation_sds, *[TUNING.price_step_sd] * len(step_days)]
    prior = np.array(spreads) ** -2

    # A week's claims share a part of their deviation, as when one workshop or one fault fills it.
    loose = np.linalg.solve(moments[:-1, :-1] + np.diag(prior) * 1e-3, moments[:-1, -1])
    residuals = columns[-1] - loose @ columns[:-1]
    weekly = np.bincount((days - days.min()) // 7, residuals)
    variance = max(max(residuals @ residuals, weekly @ weekly) / freedom, TUNING.least_price_error**2)

    chances, evidence, means, variances = [], [], [], []
    for trend, chance in (([], 1 - TUNING.inflation_chance), ([1, 2], TUNING.inflation_chance)):
        for step in ([], *([3 + place] for place in range(len(step_days)))):
            terms = [0, *trend, *step]
            precision = moments[np.ix_(terms, terms)] / variance + np.diag(prior[terms])
            covariance, score = np.linalg.inv(precision), moments[terms, -1] / variance
            mean = np.zeros(len(prior))
            mean[terms] = covariance @ score
            complexity = np.linalg.slogdet(precision)[1] - np.log(prior[terms]).sum()
            chances.append(chance * (TUNING.price_step_chance / len(step_days) if step else 1.0))
            evidence.append((mean[terms] @ score - complexity) / 2)
            means.append(mean)
            variances.append(covariance[1:3, 1:3].sum() if trend else 0.0)
    belief = softmax(np.log(chances) + evidence)
    mean, rises = belief @ np.array(means), np.array(means)[:, 1:3].sum(axis=1)
    spread = belief @ (variances + (rises - belief @ rises) ** 2)
    return PriceIndex(float(mean[1]), float(mean[2]), float(spread), step_days, mean[3:], given)

"""The baseline cost of a claim on each part, on the log scale, with inflation."""

import numpy as np

from warrantywatch.analytics.arrays import Floats, Ints
from warrantywatch.analytics.detection.tuning import TUNING


class PriceBaseline:
    """Parts with few claims lean on the plan's price for them, or on the other parts'."""

    def __init__(self, planned: Floats) -> None:
        """`planned` is each part's mean cost by the plan, or 0."""
        self._planned = planned > 0
        self._prior = np.log(np.where(self._planned, planned, 1.0))
        # Of 1, x, x², t, t² and tx, for x = log cost − prior and t in years.
        self._sums = np.zeros((6, len(planned)))
        self._cubes = self._cubed = 0.0
        self.ready = False
        self.mean, self.variance, self.error = np.zeros((3, len(planned)))  # The mean is that of year 0.
        self.common_error = self.skew = self.inflation = 0.0

    def learn(self, part: Ints, log_cost: Floats, memory: float, years: Floats | float = 0.0) -> None:
        self._sums *= memory
        t = np.broadcast_to(years, log_cost.shape)
        if self.ready:
            spread, usual = np.sqrt(self.variance + self.error**2)[part], self.mean[part] + self.inflation * t
            residual = np.clip((log_cost - usual) / spread, -TUNING.cost_clip, TUNING.cost_clip)
            log_cost = usual + residual * spread
            self._cubes = memory * self._cubes + float(residual**2 @ residual)
            self._cubed = memory * self._cubed + len(part)
        x = log_cost - self._prior[part]
        self._sums += [np.bincount(part, v, len(self._prior)) for v in (x**0, x, x * x, t, t * t, t * x)]
        self._fit(float(t.max(initial=0)))

    def _fit(self, year: float) -> None:
        count, total, squares, times, time_squares, products = self._sums
        freedom, prior = np.maximum(count - 1, 0), TUNING.prior_cost_claims
        self.ready = freedom.sum() >= prior
        if not self.ready:
            return
        mean, when = total / np.maximum(count, 1e-9), times / np.maximum(count, 1e-9)
        within = np.maximum(squares - total * mean, 0) * (freedom > 0)
        pooled = within.sum() / freedom.sum()
        # The estimate's own error fattens the tails, as in Student's t.
        variance = (within + prior * pooled) / (freedom + prior) * (1 + 4 / freedom.sum())
        self.variance = np.maximum(variance, TUNING.least_cost_sd**2)

        information = ((time_squares - times * when) / self.variance).sum() + TUNING.inflation_sd**-2
        score = ((products - times * mean) / self.variance).sum() + TUNING.inflation / TUNING.inflation_sd**2
        self.inflation = float(score / information)
        mean, total = mean - self.inflation * when, total - self.inflation * times
        for kind in (self._planned, ~self._planned):
            # Faded and single claims would pass for noise, and hide how much the parts differ.
            seen = kind & (count >= min(TUNING.fewest_claims, count[kind].max(initial=1)))
            noise = self.variance[seen] / count[seen]
            centre, between = _spread_of(mean[seen], noise)
            precision = 1 / between + count[kind] / self.variance[kind]
            self.mean[kind] = (
                self._prior[kind] + (centre / between + total[kind] / self.variance[kind]) / precision
            )
            self.error[kind] = precision**-0.5
        lag = year - times.sum() / count.sum()
        self.common_error = float(np.sqrt(1 / (count / self.variance).sum() + lag**2 / information))
        self.skew = (self._cubes + 0.5 * prior) / (self._cubed + prior)


def _spread_of(means: Floats, noise: Floats) -> tuple[float, float]:
    """The centre and variance of the parts' true means. While parts are few, the variance is about 1."""
    if not len(means):
        return 0.0, 100.0
    weight = 1 / (noise + 0.1)
    weight /= weight.mean()
    centre = float(weight @ means / len(means))
    return centre, (max(float(weight @ ((means - centre) ** 2 - noise)), 0) + 2) / (len(means) + 1)

"""The baseline cost of a claim on each part, on the log scale."""

import numpy as np

from warrantywatch.analytics.arrays import Floats, Ints

CLIP = 3.0  # Standard deviations beyond which one claim counts no more.
_LEAST_VARIANCE = 0.12**2  # A flat-rate repair would otherwise turn any change of price into an alarm.
_PRIOR_CLAIMS = 15.0
_ENOUGH = 15


class Prices:
    """Parts with few claims lean on the plan's price for them, or on the other parts'."""

    def __init__(self, planned: Floats) -> None:
        """`planned` is each part's mean cost by the plan, or 0."""
        self._planned = planned > 0
        self._prior = np.log(np.where(self._planned, planned, 1.0))
        self._sums = np.zeros((3, len(planned)))  # Of 1, x and x², for x = log cost − prior.
        self._cubes = self._cubed = 0.0
        self.ready = False
        self.mean, self.variance, self.error = np.zeros((3, len(planned)))
        self.common_error = self.skew = 0.0

    def learn(self, part: Ints, log_cost: Floats, memory: float) -> None:
        self._sums *= memory
        if self.ready:
            spread = np.sqrt(self.variance + self.error**2)[part]
            residual = np.clip((log_cost - self.mean[part]) / spread, -CLIP, CLIP)
            log_cost = self.mean[part] + residual * spread
            self._cubes = memory * self._cubes + float((residual**3).sum())
            self._cubed = memory * self._cubed + len(part)
        x = log_cost - self._prior[part]
        self._sums += [np.bincount(part, x**power, len(self._prior)) for power in range(3)]
        self._fit()

    def _fit(self) -> None:
        count, total, squares = self._sums
        freedom = np.maximum(count - 1, 0)
        self.ready = freedom.sum() >= _ENOUGH
        if not self.ready:
            return
        mean = total / np.maximum(count, 1e-9)
        within = np.maximum(squares - total * mean, 0) * (freedom > 0)
        pooled = within.sum() / freedom.sum()
        # The estimate's own error fattens the tails, as in Student's t.
        variance = (within + _PRIOR_CLAIMS * pooled) / (freedom + _PRIOR_CLAIMS) * (1 + 4 / freedom.sum())
        self.variance = np.maximum(variance, _LEAST_VARIANCE)
        for kind in (self._planned, ~self._planned):
            seen = kind & (count > 0.01)
            noise = self.variance[seen] / count[seen]
            centre, between = _spread_of(mean[seen], noise)
            precision = 1 / between + count[kind] / self.variance[kind]
            self.mean[kind] = (
                self._prior[kind] + (centre / between + total[kind] / self.variance[kind]) / precision
            )
            self.error[kind] = precision**-0.5
        self.common_error = float(np.sqrt(1 / (count / self.variance).sum()))
        self.skew = (self._cubes + 0.5 * _PRIOR_CLAIMS) / (self._cubed + _PRIOR_CLAIMS)


def _spread_of(means: Floats, noise: Floats) -> tuple[float, float]:
    """The centre and variance of the parts' true means. While parts are few, the variance is about 1."""
    if not len(means):
        return 0.0, 100.0
    weight = 1 / (noise + 0.1)
    weight /= weight.mean()
    centre = float(weight @ means / len(means))
    return centre, (max(float(weight @ ((means - centre) ** 2 - noise)), 0) + 2) / (len(means) + 1)

"""How long a test takes to notice a rise, and how large a rise it notices in a given time: medians."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from warrantywatch.analytics.arrays import Floats
from warrantywatch.analytics.detection.scopes import OperatingPoint
from warrantywatch.analytics.detection.significance import count_score, weighted_score
from warrantywatch.analytics.detection.tuning import TUNING
from warrantywatch.analytics.record.delay import Delay

_FACTORS = np.geomspace(1.02, 1000, 400)  # Each is under 2% above the last.
# Every step is another look, so half of all rises alert while their mean score is still this far short.
# Chosen with `python -m benchmarks.sensitivity`.
_LUCK_Z = 0.2


@dataclass(frozen=True, eq=False)
class Power:
    point: OperatingPoint
    delay: Delay
    step_days: float
    others: float = np.inf  # The failures a step that a part is measured against.

    @cached_property
    def _reported(self) -> Floats:
        """At the end of each step since a rise began, the steps' worth of its claims that are reported."""
        ends = np.rint(np.arange(1, round(7 * TUNING.windows[-1] / self.step_days) + 1) * self.step_days)
        shares = np.cumsum(self.delay.share(np.arange(int(ends[-1]))))
        return np.asarray(np.maximum(shares[ends.astype(int) - 1] / self.step_days, 1e-6))

    def _alerts(self, factors: Floats) -> np.ndarray:
        """Factor × step: whether a rise's mean count has been enough by then."""
        point, steps = self.point, self._reported
        expected = point.rate * steps
        observed = factors[:, None] * expected
        variance = (
            point.variance + point.noise / np.maximum(steps, 1) + 1 / np.maximum(self.others * steps, 0.5)
        )
        z = count_score(observed, expected, variance, point.dispersion) + _LUCK_Z
        log_weight = np.interp(np.arange(1, len(steps) + 1), point.windows, point.log_weights)
        enough = (weighted_score(z, log_weight) > point.threshold) & (
            observed >= TUNING.fewest_claims - 1 / 3
        )
        return np.logical_or.accumulate(enough, axis=1)

    def weeks_to_alert(self, factor: float) -> int | None:
        """None if it takes longer than the longest window."""
        alerts = self._alerts(np.array([factor]))[0]
        return round((int(alerts.argmax()) + 1) * self.step_days / 7) if alerts.any() else None

    def least_factor(self, weeks: int) -> float | None:
        alerts = self._alerts(_FACTORS)[:, max(round(7 * weeks / self.step_days), 1) - 1]
        return float(_FACTORS[alerts.argmax()]) if alerts.any() else None

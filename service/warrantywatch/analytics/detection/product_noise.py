"""How much more than Poisson the whole product's claims vary about its baseline."""

from dataclasses import dataclass

import numpy as np

from warrantywatch.analytics.arrays import Floats
from warrantywatch.analytics.detection.arrivals import Arrivals
from warrantywatch.analytics.detection.timeline import Timeline
from warrantywatch.analytics.detection.tuning import TUNING
from warrantywatch.analytics.record.dispersion import USUAL_PERIOD_VARIANCE, period_variance, slow_variance

QUARTER = 13  # Weeks.


@dataclass(frozen=True)
class ProductNoise:
    """Relative variances: of each step's own factor, and of swings that last for months."""

    step: float = 2 * USUAL_PERIOD_VARIANCE
    slow: float = 0.0

    @classmethod
    def of(cls, claims: Floats, due: Floats, timeline: Timeline) -> "ProductNoise":
        noise, error = period_variance(claims, due, timeline.weeks(TUNING.noise_block_weeks))
        slow = slow_variance(claims, due, noise, timeline.weeks(4), timeline.weeks(QUARTER))
        return cls(noise + error / 2, slow)

    def of_sum(self, eventual: Floats, reported: Floats, arrivals: Arrivals) -> float:
        """The relative variance of a sum over the latest steps, with the nowcast's error."""
        chance = (
            self.step * ((eventual * reported) ** 2).sum()
            + arrivals.variance * eventual[-1] ** 2 * (arrivals.mean_delay > 0)
            + (eventual @ np.sqrt(reported * (1 - reported))) ** 2 / (arrivals.claims + 1)
        )
        return float(self.slow + chance / max(float(eventual @ reported), 1e-9) ** 2)

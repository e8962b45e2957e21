"""The fleet's exposure, weighted by the curve that learning starts from."""

from dataclasses import replace

import numpy as np

from warrantywatch.analytics.arrays import NEVER, Floats
from warrantywatch.analytics.facts import Units
from warrantywatch.analytics.learned.frame import Frame
from warrantywatch.analytics.record.exposure import InService, alike_merged
from warrantywatch.analytics.record.window import Window

__all__ = ["alike_merged", "exposure_table"]

_MAX_LOSS = 300.0  # Keeps the exponentials finite.


def exposure_table(
    frame: Frame,
    units: Units,
    first: int,
    end: int,
    attrition: Floats | None = None,
    window: Window | None = None,
) -> Floats:
    """Day × bin for days `first` up to `end`: units in service, each weighted by the starting curve.

    `attrition` is, for each bin, the rate per unit of exposure at which units leave from day `first` on.
    """
    table = np.zeros((max(end - first, 0), len(frame.bins) - 1))
    for daily, own in frame.eras(np.ones(table.shape[1]), _by_sale(units)):
        fleet = InService.of(own)
        if attrition is not None:
            lost = np.append(0, np.cumsum(daily * np.repeat(attrition, np.diff(frame.bins)))).clip(
                max=_MAX_LOSS
            )
            daily = daily * np.exp(-(lost[:-1] + lost[1:]) / 2)
            fleet = replace(fleet, count=own.count * np.exp(lost[np.clip(first - own.sold, 0, len(daily))]))
        table += fleet.by_day_and_age(daily, frame.bins, first, end, window)
    return table


def _by_sale(units: Units) -> Units:
    """Those that never leave as one row for each day of sale, and then the others."""
    stays = units.left >= NEVER
    count = np.bincount(units.sold[stays], units.count[stays]).astype(float)
    sold = np.flatnonzero(count)
    return Units.of(
        np.append(sold, units.sold[~stays]),
        np.append(count[sold], units.count[~stays]),
        left=np.append(np.full(len(sold), NEVER), units.left[~stays]),
    )

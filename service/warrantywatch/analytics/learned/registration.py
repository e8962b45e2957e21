"""Units whose sale is registered only when they claim.

They are no sample of the fleet: each has a claim, and its like with none are missing. That shows in the
units that have claimed once. They claim again at the true rate, which is far below that of the listed units.
"""

from dataclasses import dataclass, replace

import numpy as np

from warrantywatch.analytics.arrays import NEVER, UNKNOWN, Columns, Floats, Ints
from warrantywatch.analytics.facts import Units
from warrantywatch.analytics.learned.claim_rows import merged_by_build
from warrantywatch.analytics.learned.model import ClaimModel
from warrantywatch.analytics.learned.tuning import TUNING

_NONE = np.iinfo(np.int64).max


@dataclass(frozen=True, eq=False)
class _FirstClaims(Columns):
    """One row for each unit that has claimed."""

    claimed: Ints
    sold: Ints
    part: Ints  # Its row in the tables of the evidence.


def registered_units(model: ClaimModel, units: Units) -> tuple[Units, float]:
    """The units that were registered when they were sold, and their share of all sales."""
    today = model.evidence.day
    share = model.ledger.record.facts.definition.reserving.registered_share
    rows = model.ledger.rows_on(today)
    kept = np.flatnonzero(rows.placed & (rows.count > 0) & (rows.serial != UNKNOWN))
    if share == 1 or not len(kept) or (share is None and rows.final[kept].any()):
        return units, 1.0
    serial, claimed, part = rows.serial[kept], rows.claimed[kept], rows.part[kept]
    # Each serial's first claim: the least of keys that end in the claim's place.
    least, parts = np.full(serial.max() + 1, _NONE), len(model.ledger.parts) + 1
    np.minimum.at(least, serial, (claimed * parts + part) * len(kept) + np.arange(len(kept)))
    first = kept[least[least < _NONE] % len(kept)]
    firsts = _FirstClaims(
        rows.claimed[first], rows.sold[first], model.ledger.part_rows(model.evidence, rows)[first]
    )
    if share is None:
        # A part that was replaced is new again, so only claims on other parts are compared.
        own = least[serial] // len(kept)
        again = float(rows.count[kept] @ ((claimed > own // parts) & (part != own % parts)))
        due, listed = _due_again(model, firsts), float(units.count.sum())
        error = np.sqrt(due * model.evidence.dispersion)
        low, high = TUNING.repeat_ratios
        if not (low * due < again < min(high * due, due - TUNING.repeat_z * error)) or listed <= len(firsts):
            return units, 1.0
        share = (listed - len(firsts)) / (listed * due / again - len(firsts))
    return _without(units, firsts, 1 - share), share


def _due_again(model: ClaimModel, firsts: _FirstClaims) -> float:
    """The claims on other parts that these units should have had since, at the listed units' rate."""
    ledger, frame, today = model.ledger, model.ledger.frame, model.evidence.day
    others = (1 - model.mix.shares) * model.curve
    cumulative: Floats = np.cumsum(
        frame.daily.min(axis=0) * np.repeat(others, np.diff(frame.bins), axis=1), axis=1
    )
    days = np.arange(ledger.first, today + 1)
    recorded = np.append(0, np.cumsum(ledger.recorded(model.nowcast, days)))
    # Days that are not yet reported, or not observed, are taken off the end.
    since = recorded[-1] - recorded[firsts.claimed + 1 - ledger.first]
    age, part = firsts.claimed - firsts.sold, firsts.part
    end = np.minimum(age + np.rint(since).astype(np.int64), cumulative.shape[1] - 1)
    return float((cumulative[part, end] - cumulative[part, age]).sum())


def _without(units: Units, claimants: _FirstClaims, share: float) -> Units:
    """Takes a share of each claimant from the units of its day of sale, in proportion."""
    days, day = np.unique(units.sold, return_inverse=True)
    place = np.searchsorted(days, claimants.sold, side="right").clip(1) - 1
    listed = np.bincount(day, units.count)
    kept = (1 - share * np.bincount(place, minlength=len(days)) / listed).clip(TUNING.least_registered)
    return merged_by_build(replace(units, count=units.count * np.where(units.left >= NEVER, kept[day], 1)))

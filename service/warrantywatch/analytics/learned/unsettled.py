"""What open claims will add to the books when they are priced or rejected (after Schnieper 1991)."""

from dataclasses import dataclass

import numpy as np

from warrantywatch.analytics.arrays import Floats
from warrantywatch.analytics.learned.model import ClaimModel
from warrantywatch.analytics.learned.numerics import ratio
from warrantywatch.analytics.learned.tuning import TUNING


@dataclass(frozen=True, eq=False)
class OpenClaims:
    by_part: (
        Floats  # Their expected final cost less what is booked; negative where estimates will be rejected.
    )
    variance: float  # Of the sum.

    @property
    def cost(self) -> float:
        return float(self.by_part.sum())


def open_claims(model: ClaimModel) -> OpenClaims:
    ledger, evidence, prices = model.ledger, model.evidence, model.prices
    rows = ledger.rows_on(evidence.day)
    rows, approval = rows.take(np.flatnonzero(rows.open)), ledger.record.settlement.approval
    if not len(rows):
        return OpenClaims(np.zeros(len(evidence.parts)), 0.0)
    weights = model.mix.shares * model.curve * ledger.frame.life + 1e-30
    mean = ratio((prices.by_part * weights).sum(axis=1), weights.sum(axis=1))
    part = ledger.part_rows(evidence, rows)
    count = rows.quantity * approval
    usual = np.column_stack([prices.by_part, mean])[part, rows.bin] * count
    usual *= model.price_index.factor(np.maximum(rows.claimed, ledger.first), evidence.day)
    stated, estimates = rows.booked > 0, rows.booked * approval
    # A stated cost is taken as the estimate, unless such costs fall clearly short of the settled ones.
    error = np.sqrt(prices.variation * (usual[stated] @ usual[stated]))
    partial = usual[stated].sum() - estimates[stated].sum() > TUNING.partial_cost_z * error
    final = np.where(stated, np.maximum(estimates, usual) if partial else estimates, usual)
    guessed = final * (partial | ~stated)
    variance = (guessed @ guessed) * prices.variation / max(approval, 0.01) + (
        prices.error * guessed.sum()
    ) ** 2
    variance += (final @ final) * (1 / max(approval, 0.01) - 1) * evidence.dispersion
    return OpenClaims(
        np.bincount(part, final - rows.booked, len(evidence.parts)).astype(float), float(variance)
    )

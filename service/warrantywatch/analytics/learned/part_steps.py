"""A part whose claims have stepped up against the other parts, and stay there.

One part in ten barely moves the product's total, so the drift would miss it. The step is taken out of the
claims while the rest is fitted, and put back on that part's future.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy.special import expit, logsumexp, softmax

from warrantywatch.analytics.learned.model import ClaimModel
from warrantywatch.analytics.learned.numerics import TINY
from warrantywatch.analytics.learned.refits import reweighted_model
from warrantywatch.analytics.learned.tuning import TUNING
from warrantywatch.domain.periods import DAYS_PER_YEAR, PERIOD_DAYS


@dataclass(frozen=True)
class PartStep:
    part: str
    since: int
    factor: float  # Allowing for the chance that there is no step.
    variance: float  # Of its logarithm.


def find_part_step(model: ClaimModel) -> PartStep | None:
    """Compares each part's odds against the rest, before and after each block, with what its ages explain."""
    ledger, evidence = model.ledger, model.evidence
    rows, (blocks, _), parts = ledger.rows_on(evidence.day), model.reported.shape, len(evidence.parts)
    block_days = PERIOD_DAYS[ledger.block]
    least, most = (max(round(days / block_days), 1) for days in TUNING.part_step_days)
    starts = np.arange(max(blocks - most, least), blocks - least + 1)
    if parts < 3 or not len(starts):
        return None
    block = np.searchsorted(ledger.edges, np.maximum(rows.claimed, ledger.first), side="right") - 1
    cells = ledger.part_rows(evidence, rows) * blocks + block
    seen = (
        np.bincount(cells, rows.count / evidence.dispersion**0.5, parts * blocks)
        .astype(float)
        .reshape(parts, blocks)
    )
    due = (model.mix.shares * model.curve) @ model.reported.T
    due *= seen.sum(axis=0) / (due.sum(axis=0) + TINY)
    # Where the parts' shares scatter from block to block, a run of high ones says less.
    jumps = np.diff((seen - due) / np.sqrt(due + 1), axis=1) ** 2
    scatter = np.maximum(jumps.mean(axis=1, keepdims=True) / 2, 1)
    before, due_before = (np.cumsum(table, axis=1)[:, starts - 1] + 0.5 for table in (seen, due))
    after = seen.sum(axis=1, keepdims=True) + 1 - before
    due_after = due.sum(axis=1, keepdims=True) + 1 - due_before
    level = (before + after) / (due_before + due_after)
    gain = (
        before * np.log(before / due_before / level) + after * np.log(after / due_after / level)
    ) / scatter
    rest = [
        (own.sum(axis=0) - own) / (ought.sum(axis=0) - ought)
        for own, ought in ((before, due_before), (after, due_after))
    ]
    logs = np.log(after / due_after / rest[1]) - np.log(before / due_before / rest[0])
    variance = (1 / before + 1 / after) * scatter
    log_odds = gain - np.log1p(TUNING.run_variance / variance) / 2
    log_odds += np.log(TUNING.runs_per_year * block_days / DAYS_PER_YEAR / (parts - 1))
    # A part that only takes over from another, as after renumbering, adds nothing.
    excess = after - due_after * before / due_before
    rises = (logs > np.log(TUNING.least_part_step)) & (before >= TUNING.own_curve_claims)
    fall = (after - excess) * (rest[1] / rest[0])[:, None] - after  # Rising part × other part × block.
    rises &= fall.max(axis=1) < excess / 2
    log_odds = np.where(rises, log_odds, -np.inf)[:-1]
    if not rises[:-1].any():
        return None
    part = int(log_odds.max(axis=1).argmax())
    chance, belief = float(expit(logsumexp(log_odds[part]))), softmax(log_odds[part])
    if chance < 0.5:
        return None
    place = int(belief.argmax())
    factor = 1 + chance * float(np.expm1(belief @ logs[part]))
    return PartStep(
        str(evidence.parts[part]), int(ledger.edges[starts[place]]), factor, float(variance[part, place])
    )


def without_step(model: ClaimModel, step: PartStep) -> ClaimModel:
    rows = model.ledger.rows
    stepped = (rows.part == model.ledger.parts.index(step.part)) & (rows.claimed >= step.since)
    return reweighted_model(model, np.where(stepped, 1 / step.factor, 1.0))


def with_step(model: ClaimModel, step: PartStep) -> ClaimModel:
    factors = np.array([step.factor if part == step.part else 1.0 for part in model.evidence.parts])
    shares = model.mix.shares * factors[:, None]
    lift = shares.sum(axis=0)
    return replace(model, mix=replace(model.mix, shares=shares / lift), lift=lift)

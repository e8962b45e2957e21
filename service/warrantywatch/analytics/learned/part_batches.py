"""One part that is bad in a run of cohorts, as after a bad delivery.

It barely moves those cohorts' totals, and has ages and a price of its own. So its excess is taken out of the
claims while the rest is fitted, and put back on those cohorts' future.
"""

from dataclasses import dataclass, replace

import numpy as np

from warrantywatch.analytics.arrays import Floats
from warrantywatch.analytics.facts import Units
from warrantywatch.analytics.learned.cohort_factors import CohortFactors, alike_cohorts
from warrantywatch.analytics.learned.cohort_runs import CohortRun, find_part_run
from warrantywatch.analytics.learned.model import ClaimModel
from warrantywatch.analytics.learned.numerics import TINY, ratio
from warrantywatch.analytics.learned.refits import reweighted_model


@dataclass(frozen=True, eq=False)
class PartBatch:
    run: CohortRun  # Its factors are on the part's claims.
    cohorts: CohortFactors  # Says which those are.


def find_part_batch(model: ClaimModel, units: Units) -> PartBatch | None:
    cohorts, claims = alike_cohorts(model, units)
    count, passed = _progress(model, units, cohorts)
    due = (model.mix.shares * model.curve * model.ledger.frame.life) @ passed * count
    due[:, -1] = 0
    if not model.ledger.record.window_on(cohorts.today).complete:
        due *= ratio(claims.sum(axis=0), due.sum(axis=0))
    run = find_part_run(claims * (due > 0), due, model.evidence, cohorts.days)
    return PartBatch(run, cohorts) if run else None


def without_batch(model: ClaimModel, batch: PartBatch) -> ClaimModel:
    rows, cohorts = model.ledger.rows, batch.cohorts
    factors = batch.run.factors[cohorts.cohort(rows.built if cohorts.by_build else rows.sold)]
    own = rows.placed & (rows.part == model.ledger.parts.index(str(batch.run.part)))
    return reweighted_model(model, np.where(own, 1 / factors, 1.0))


def with_batch(model: ClaimModel, units: Units, found: CohortFactors, batch: PartBatch) -> CohortFactors:
    """Raises each cohort by the part's share of the cost that it has yet to cause."""
    run, life = batch.run, model.curve * model.ledger.frame.life
    if run.part not in model.evidence.parts or found.by_build != batch.cohorts.by_build:
        return found
    prices = model.prices.by_part if model.prices.by_age.any() else 1.0
    ahead = (model.mix.shares * prices * life) @ (1 - _progress(model, units, found)[1])
    share = ahead[model.evidence.parts.index(run.part)] / (ahead.sum(axis=0) + TINY)
    factors = 1 + share * (run.factors - 1)
    run = replace(run, factors=factors, errors=run.errors * share * run.factors / factors)
    return replace(found, factors=found.factors * factors, runs=(*found.runs, run))


def _progress(model: ClaimModel, units: Units, cohorts: CohortFactors) -> tuple[Floats, Floats]:
    """Each cohort's units; and as bin × cohort, the share of each bin whose claims should be known."""
    bins, size = model.ledger.frame.bins, len(cohorts.factors)
    weeks = np.maximum(cohorts.today - round(model.delay.mean) - units.sold + 7, 0) // 7
    ages = int(bins[-1]) // 7 + 2
    cells = np.minimum(weeks, ages - 1) * size + cohorts.of(units)
    table = np.bincount(cells, units.count, ages * size).reshape(ages, size).astype(float)
    passed = ((7 * np.arange(ages) - 3.5 - bins[:-1, None]) / np.diff(bins)[:, None]).clip(0, 1)
    return table.sum(axis=0), passed @ ratio(table, table.sum(axis=0))

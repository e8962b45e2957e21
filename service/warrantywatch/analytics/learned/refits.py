"""Fits a model again, after its units or its claims have been given weights."""

from dataclasses import replace

from warrantywatch.analytics.arrays import Floats
from warrantywatch.analytics.facts import Units
from warrantywatch.analytics.learned.age_curve import fit_curve
from warrantywatch.analytics.learned.model import (
    ClaimModel,
    block_factors,
    fit_with,
    part_curves,
    prior_centre,
)


def adjusted_model(model: ClaimModel, units: Units) -> ClaimModel:
    """For weights so near the last ones that the noise, the closures and whether there is a season stand."""
    ledger, evidence = model.ledger.with_exposure_of(units), model.evidence
    reported = ledger.recorded_exposure(model.nowcast, model.weekdays)
    table = replace(model.table, exposure=reported[model.reported.sum(axis=1) > 0] / evidence.dispersion)
    factors = block_factors(model.reported, model.table, model.best, model.noise)
    mix = part_curves(ledger, evidence, reported * factors[:, None])
    fits = tuple(
        fit_curve(
            table,
            model.terms,
            prior_centre(ledger, mix, table, fit.prior),
            fit.prior,
            fit.seasonal,
            model.noise,
            fit.coefficients,
        )
        for fit in model.fits
    )
    return replace(model, ledger=ledger, reported=reported, table=table, mix=mix, fits=fits)


def reweighted_model(model: ClaimModel, weights: Floats) -> ClaimModel:
    """The same units, against claims that each count by their weight."""
    ledger = model.ledger.with_claims_weighted(weights)
    (evidence,) = ledger.evidence([model.evidence.day])
    return fit_with(ledger, evidence, model.nowcast, model.price_index)

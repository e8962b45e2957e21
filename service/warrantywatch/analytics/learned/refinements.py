"""Refinements of a fitted model that only a forecast needs, and past periods' predictions do without."""

from dataclasses import replace

import numpy as np

from warrantywatch.analytics.learned.age_curve import (
    CONSTANT,
    CurvePrior,
    fit_curve,
)
from warrantywatch.analytics.learned.model import (
    ClaimModel,
    block_factors,
    evidence_with_drift,
    fit_with,
    part_curves,
    prior_centre,
)
from warrantywatch.analytics.learned.tuning import TUNING
from warrantywatch.analytics.record.nowcast_shortfall import with_shortfall


def with_backlog(model: ClaimModel) -> ClaimModel:
    """Takes a clear shortfall in the newest weeks for claims that are still to be reported."""
    ledger, evidence = model.ledger, model.evidence
    if ledger.record.facts.definition.reserving.delay_days is not None:
        return model
    days = np.arange(ledger.first, evidence.day + 1)
    due = (
        ledger.exposure[: len(days)]
        @ model.curve
        * model.calendar(days)
        * ledger.recorded(model.nowcast, days)
    )
    nowcast = with_shortfall(model.nowcast, evidence.daily, due, evidence.dispersion)
    return model if nowcast is model.nowcast else fit_with(ledger, evidence, nowcast, model.price_index)


def with_constant_rate(model: ClaimModel) -> ClaimModel:
    """Where claims tell no ages, totals alone cannot tell an age curve from a level that drifts.

    A curve is carried on and a level is not, so the rate is constant unless a curve is decisively better.
    """
    table = model.table
    if model.ledger.frame.planned or not table.placed.sum() < TUNING.enough_placed <= table.claims.sum() / 2:
        return model
    rival = fit_with(model.ledger, model.evidence, model.nowcast, model.price_index, (CONSTANT,))

    curved, constant = (
        evidence_with_drift(one.table, one.best, one.noise, model.ledger.block) for one in (model, rival)
    )
    return model if curved - constant > TUNING.ageless_log_evidence else rival


def with_humps(model: ClaimModel) -> ClaimModel:
    """Adds curves that fall away in mid-warranty, unless the stiffest curve fits a whole warranty."""
    ledger, frame, best = model.ledger, model.ledger.frame, model.best
    plain = model.seen_age > TUNING.hump_seen_share * frame.span and best is model.fits[0]
    if plain or not model.table.placed.any():
        return model
    fits = []
    reported = model.reported * block_factors(model.reported, model.table, best, model.noise)[:, None]
    for age in TUNING.hump_ages:
        fall = 1 / (1 + (frame.ages / frame.span / age) ** TUNING.hump_steepness)
        row = TUNING.planned_hump_prior if frame.planned else TUNING.hump_prior
        prior = CurvePrior(*row, from_plan=frame.planned, hump_age=age)
        offset = prior_centre(ledger, part_curves(ledger, model.evidence, reported, fall), model.table, prior)
        fits.append(fit_curve(model.table, model.terms, offset, prior, best.seasonal, model.noise))
    return replace(model, fits=(*model.fits, *fits))

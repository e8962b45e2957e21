"""Fits that are kept from one analysis to the next change no figure."""

from copy import copy
from dataclasses import replace

import numpy as np
import pytest

from warrantywatch.analytics.learned.evidence import Experience
from warrantywatch.analytics.learned.frame import build_frame
from warrantywatch.analytics.learned.sequential import PastFits, predict_sequentially
from warrantywatch.simulation.field import simulate_field
from warrantywatch.simulation.scenario import Scenario

FLEET = simulate_field(Scenario(weeks=30, units_per_week=400), "month-end+inflation", 3)


def ledger_of(facts):
    return Experience(facts, build_frame(facts.definition, None))


def changed(table, column, change):
    """With one value changed, two thirds of the way down."""
    values, row = getattr(table, column).copy(), 2 * len(table) // 3
    values[row] = change(values[row])
    return replace(table, **{column: values})


def edits(facts):
    claims, units = facts.claims, facts.units
    yield FLEET.facts(facts.as_of - 20)
    yield replace(facts, claims=claims.take(np.arange(len(claims)) != len(claims) // 2))
    for column, change in {
        "micros": lambda micros: micros + 10_000,
        "claimed": lambda day: day - 1,
        "matched": lambda _: False,
    }.items():
        yield replace(facts, claims=changed(claims, column, change))
    yield replace(facts, units=changed(units, "count", lambda count: count + 1))
    yield replace(facts, units=changed(units, "left", lambda _: facts.as_of - 30))
    yield FLEET.facts(reserving={"delay_days": 3})


def test_kept_fits_give_the_same_predictions_after_any_change():
    facts, first = FLEET.facts(), PastFits()
    first.renew(ledger_of(facts), True)
    for edited in edits(facts):
        kept = copy(first)

        warm, cold = (
            predict_sequentially(ledger_of(edited), edited.edges, True, one) for one in (kept, None)
        )
        for name in ("claims", "cost", "error", "price_error", "noise", "variation", "dispersion"):
            np.testing.assert_array_equal(getattr(warm, name), getattr(cold, name))


@pytest.mark.parametrize(("days", "most_new"), [(3, 0), (21, 4)])
def test_new_claims_and_sales_leave_earlier_fits_alone(days, most_new):
    kept = PastFits()
    before = kept.renew(ledger_of(FLEET.facts(FLEET.last_day - days)), True)
    after = kept.renew(ledger_of(FLEET.facts()), True)
    assert sum(fit not in before for fit in after) <= most_new < len(after) / 2
    assert 0 < kept.nbytes < 10**6

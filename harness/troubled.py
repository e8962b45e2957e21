"""A simulated product with ten faults at once, each of which keeps an episode of the early warning open."""

from dataclasses import replace

import numpy as np

from warrantywatch.simulation.fleet import Fault, simulate

OPEN_EPISODES = 10
_WEEKS_AGO, _RATE_FACTOR, _COST_FACTOR = 26, 5, 3


def troubled_fleet(scenario, seed=0):
    """For a scenario with ten parts: in its last half year five fail far more often, and five cost more.

    Their earlier claims are thinned afterwards, as `simulate` would draw at the product of all five rises.
    """
    start, failing, dear = scenario.weeks - _WEEKS_AGO, scenario.parts[:5], scenario.parts[5:]
    raised = [replace(part, claims_per_unit=_RATE_FACTOR * part.claims_per_unit) for part in failing]
    costs = [Fault(_COST_FACTOR, start, measure="cost", part=part.name) for part in dear[:5]]
    fleet = simulate(replace(scenario, parts=[*raised, *dear], faults=[*scenario.faults, *costs]), seed)
    early = fleet.claims.part.among(part.name for part in failing) & (
        fleet.claims.claimed < scenario.day(start)
    )
    kept = ~early | (np.random.default_rng(seed).random(len(early)) < 1 / _RATE_FACTOR)
    return replace(fleet, scenario=scenario, claims=fleet.claims.take(kept), claimant=fleet.claimant[kept])

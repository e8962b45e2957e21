"""A simulated product with ten faults at once, each of which keeps an episode of the early warning open."""

from dataclasses import replace

from warrantywatch.simulation.scenario import Fault

OPEN_EPISODES = 10
_WEEKS_AGO = 26


def troubled(scenario):
    """For a scenario with ten parts: in its last half year five fail far more often, and five cost more."""
    start, names = scenario.weeks - _WEEKS_AGO, [part.name for part in scenario.parts]
    rates = [Fault(5, start + turn, part=name) for turn, name in enumerate(names[:5])]
    costs = [Fault(3, start + turn, measure="cost", part=name) for turn, name in enumerate(names[5:10])]
    return replace(scenario, faults=[*scenario.faults, *rates, *costs])

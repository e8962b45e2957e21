"""The products of the demo. Everything here is simulated, and ends on the day asked for."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any

from warrantywatch.domain.periods import to_day
from warrantywatch.simulation.fleet import Fault, Scenario, simulate, typical_parts


@dataclass(frozen=True)
class Exhibit:
    name: str
    definition: dict[str, Any]
    events: Iterable[dict[str, Any]]


def showcase(today: date) -> list[Exhibit]:
    monday = today - timedelta(days=today.weekday())
    exhibits = []
    for seed, (name, weeks, faults) in enumerate(
        [("boiler-24", 110, []), ("heat-pump-8", 90, [Fault(8, produced=range(70, 74))])]
    ):
        scenario = Scenario(
            name, monday - timedelta(weeks=weeks - 1), weeks, 200, parts=typical_parts(8, 0.3), faults=faults
        )
        limits = [
            {"name": "over-plan", "measure": "cost", "window": "rolling", "periods": 8, "max_ratio": 1.25}
        ]
        events = ({**e, "source": name} for e in simulate(scenario, seed).events(to_day(today)))
        exhibits.append(Exhibit(name, scenario.document(limits=limits), events))
    return exhibits

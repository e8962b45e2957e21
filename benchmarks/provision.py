"""The provision on simulated fleets: its steadiness, its explanations, a family's interval, and its cost."""

import argparse
import tempfile
import time
from dataclasses import replace

import numpy as np

from benchmarks.markdown import header, row
from harness.scoring.provision import family_reserve, named_cause, quarterly_changes
from harness.support import Clock, write
from warrantywatch.app import build_services
from warrantywatch.domain.months import month_end, month_name, month_of, month_start
from warrantywatch.domain.periods import to_date
from warrantywatch.domain.products import ProductDefinition
from warrantywatch.ingest.products import define_product
from warrantywatch.monitor.analyst import Analyst
from warrantywatch.monitor.cache import cache_of
from warrantywatch.monitor.forecast import forecast
from warrantywatch.month_close import close_month
from warrantywatch.reports.provision.roll_forward import roll_forward
from warrantywatch.reports.selection import ProductSelection
from warrantywatch.settings import Settings
from warrantywatch.simulation.defects import DEFECTS, with_defect
from warrantywatch.simulation.field import simulate_field
from warrantywatch.simulation.scenario import Scenario


def steady(seeds, units):
    """The four quarters of a fleet's fourth year."""
    for habits in ("tidy", "ordinary"):
        scenario = Scenario(weeks=209, units_per_week=units)
        changes = np.array([quarterly_changes(simulate_field(scenario, habits, seed), 4) for seed in seeds])
        yield (
            habits,
            f"{changes.mean():+.2%}",
            f"{np.abs(changes).mean():.2%}",
            f"{np.abs(changes).max():.1%}",
        )


def causes(seeds, units):
    """The half-year from a fault's onset."""
    for defect in ("all", "part", "batch", "cost"):
        scenario = with_defect(Scenario(weeks=131, units_per_week=units), defect, 104, "pump")
        found = [named_cause(simulate_field(scenario, "ordinary", seed), 6) for seed in seeds]
        right, scoped = (sum(one[column] for one in found) for column in (1, 2))
        alerts = sum(one[0] == "open_alerts" for one in found)
        yield DEFECTS[defect], f"{right} of {len(found)}", str(alerts), str(scoped)


def families(seeds, units):
    """Four products of two years and a half."""
    scenario = Scenario(weeks=130, units_per_week=units / 2)
    for habits, shock in (("tidy", 0.0), ("ordinary", 0.0), ("tidy", 0.1)):
        found = [family_reserve(scenario, habits, seed, shock=shock) for seed in seeds]
        held = sum(total.cost_low <= truth <= total.cost_high for total, _, truth in found)
        width = np.mean([(total.cost_high - total.cost_low) / summed for total, summed, _ in found])
        yield habits + " with shared swings" * bool(shock), f"{held} of {len(found)}", f"{width:.2f}"


def speed(seeds, units):
    """Each answer is made with an empty cache."""
    scenario, clock = replace(Scenario(weeks=160), units_per_week=units), Clock()
    fleet, selection = simulate_field(scenario, "tidy", seeds[0]), ProductSelection({scenario.product: None})
    clock.set(to_date(fleet.last_day))
    last = month_of(fleet.last_day) - 1
    span = to_date(month_start(last - 35)), to_date(month_end(last))
    with tempfile.TemporaryDirectory() as folder:
        services = build_services(Settings(database_url=f"sqlite:///{folder}/speed.db"), clock)
        database, definition = services.database, ProductDefinition.model_validate(fleet.document())
        with database.write() as connection:
            define_product(connection, scenario.product, definition, clock(), "benchmark")
        write(services, fleet.events())

        def seconds(work, times):
            spent = []
            for _ in range(times):
                cache_of(database).clear()
                began = time.process_time()
                work(Analyst(database, clock))
                spent.append(time.process_time() - began)
            return min(spent)

        single = seconds(lambda analyst: forecast(analyst.analyse(scenario.product)), 3)
        closing = seconds(
            lambda one: close_month(database, one, selection, month_name(last), clock(), "b"), 1
        )
        rolled = seconds(lambda one: roll_forward(database, one, selection, clock(), *span, by="month"), 3)
        database.close()
    for name, spent in (
        ("One forecast", single),
        ("Closing 36 months", closing),
        ("36 closed months", rolled),
    ):
        yield name, f"{spent:.3f}", f"{spent / single:.2f}"


PARTS = {
    steady: ("Habits", "Mean", "Mean size", "Largest"),
    causes: ("Fault", "Named rightly", "As an open alert", "With its exact scope"),
    families: ("Habits", "90% interval held", "Width ÷ sum of widths"),
    speed: ("Work", "CPU seconds", "Forecasts"),
}


def main():
    by_name = {part.__name__: part for part in PARTS}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="+", choices=list(by_name))
    parser.add_argument("--seeds", type=int, default=10)
    parser.add_argument("--first", type=int, default=0, help="The first seed.")
    parser.add_argument("--units", type=int, default=500, help="Sold in a week.")
    options = parser.parse_args()
    for part in map(by_name.get, options.parts):
        header(*PARTS[part])
        for cells in part(range(options.first, options.first + options.seeds), options.units):
            row(*cells)


if __name__ == "__main__":
    main()

"""The root-cause pages against the product's page, on a simulated product: python -m benchmarks.pages.

Times are the processor's, in this process, so that other work on the machine does not count.
"""

import argparse
import itertools
import random
import statistics
import tempfile
import time

from fastapi.testclient import TestClient
from threadpoolctl import threadpool_limits

from benchmarks.markdown import header, row
from harness.routes import define
from harness.support import Clock, recompute, write
from warrantywatch.app import build_services, create_app
from warrantywatch.domain.periods import to_date
from warrantywatch.monitor.cache import cache_of
from warrantywatch.settings import Settings
from warrantywatch.simulation.fleet import Fault, Scenario, simulate, typical_parts

WORDS = [f"word{number}" for number in range(3000)]
OFTEN = list(itertools.accumulate(1 / rank for rank in range(1, len(WORDS) + 1)))
TABS = ("pareto", "cohorts", "rates?by=supplier", "life?part=pump", "causes?part=pump", "claims?q=word7")
MORE_TABS = ("units", "providers", "repeat-repairs", "mcf", "spares", "published")


def seconds(work):
    start = time.process_time()
    work()
    return time.process_time() - start


def send(services, events):
    events = iter(events)
    while batch := list(itertools.islice(events, 5000)):
        write(services, batch)


def fill(services, client, claims):
    scenario = Scenario(
        "boiler",
        units_per_week=claims / 48.5,
        parts=typical_parts(10, 0.48),
        faults=[Fault(3, produced=range(130, 134))],
        attributes={"plant": ("Brno", "Linz"), "supplier": tuple("ABCDE")},
        providers=tuple(f"Workshop {number}" for number in range(40)),
    )
    fleet, draw = simulate(scenario, 1), random.Random(1)
    services.clock.set(to_date(fleet.last_day))
    define(client, **scenario.document())
    events = list(fleet.events())
    texts = [
        event | {"description": " ".join(draw.choices(WORDS, cum_weights=OFTEN, k=12))}
        for event in events
        if event["type"] == "claim"
    ]
    send(services, (event for event in events if event["type"] == "sale"))
    send(services, texts)
    recompute(services)
    print(f"{len(events) - len(texts):,} units and {len(texts):,} claims, each with 12 words.")
    return texts


def index_cost(folder, texts):
    """Against the same claims with their text in a column that has no index."""
    plain = [event | {"description": None, "cause": event["description"]} for event in texts]
    times = {"indexed": [], "plain": []}
    for attempt, (name, events) in enumerate([("indexed", texts), ("plain", plain)] * 3):
        services = build_services(Settings(database_url=f"sqlite:///{folder}/{attempt}.db"), Clock())
        times[name].append(seconds(lambda: send(services, events)))  # noqa: B023
        services.database.close()
    print(
        f"Writing them takes {min(times['indexed']) / min(times['plain']):.2f} times as long with the index."
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--claims", type=int, default=100_000)
    parser.add_argument("--database", help="A SQLite file to keep, and to use again.")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder, threadpool_limits(1):
        url = f"sqlite:///{options.database or folder + '/pages.db'}"
        services = build_services(Settings(database_url=url), Clock())
        app = create_app(services, ["api"])
        client = TestClient(app, base_url="http://127.0.0.1:8000", client=("127.0.0.1", 50000))
        if not (known := client.get("/v1/products").json()["products"]):
            index_cost(folder, fill(services, client, options.claims)[:20_000])
        else:
            services.clock.set(known[0]["as_of"])
        alert = client.get("/v1/alerts?kind=claim_rate").json()["alerts"][0]["id"]
        today, home = services.clock().date(), "/products/boiler"

        def times(address, afresh=None):
            """With nothing in memory, and then on a further visit."""
            cache_of(services.database).clear()
            first = seconds(lambda: client.get(afresh or address).raise_for_status())
            return first, statistics.median(seconds(lambda: client.get(address)) for _ in range(7))

        client.get(home)  # Compiles the shared templates.
        # The scheduler works out today's summary ahead; with `as_of` the page does so itself.
        baseline = times(home, f"{home}?as_of={today}")
        header("Page", "From the events", "Ratio", "Again", "Ratio")
        others = (f"/alerts/{alert}", "/parts/pump", "/units/0000123", "/search?q=word7")
        for address in (home, *(f"{home}/{tab}" for tab in (*TABS, *MORE_TABS)), *others):
            pairs = zip(baseline if address == home else times(address), baseline, strict=True)
            row(
                address,
                *(cell for own, base in pairs for cell in (f"{own * 1000:,.0f} ms", f"{own / base:.2f}")),
            )


if __name__ == "__main__":
    main()

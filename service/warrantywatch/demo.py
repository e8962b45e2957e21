"""The demo's simulated fleet, loaded through the real write path."""

import itertools
from collections.abc import Iterable
from functools import partial
from typing import Any

from warrantywatch.domain.errors import ConflictError
from warrantywatch.domain.products import ProductDefinition
from warrantywatch.ingest.incoming import Incoming, Origin
from warrantywatch.ingest.products import define_product
from warrantywatch.monitor.recompute import recompute
from warrantywatch.services import Services
from warrantywatch.simulation.showcase import showcase
from warrantywatch.store import products, results

_ORIGIN = Origin("demo", "simulated")


def _send(services: Services, events: Iterable[dict[str, Any]]) -> None:
    items = itertools.starmap(Incoming, enumerate(events))
    while batch := list(itertools.islice(items, 5000)):
        services.ingestor.write(batch, _ORIGIN)


def load_demo(services: Services) -> None:
    """Fills an empty database. One that already holds the demo is left as it is."""
    database, now = services.database, services.clock()
    fleet = showcase(now.date())
    with database.read() as connection:
        present = set(products.names(connection))
        done = set(results.summaries(connection))
    if present and not present & {product.name for product in fleet}:
        raise ConflictError("this database holds other products; give the demo an empty one")
    for product in fleet:
        if product.name in done:
            continue
        definition = ProductDefinition.model_validate(product.definition)
        database.transact(
            partial(define_product, name=product.name, definition=definition, now=now, actor="demo")
        )
        _send(services, product.events)
        recompute(database, product.name, services.clock())

"""Loads analyses from the store, through the cache."""

import threading
from collections.abc import Callable, Hashable, Iterable
from contextlib import nullcontext
from datetime import date, datetime
from typing import TypeVar

from pydantic import ValidationError

from warrantywatch.domain import pacing
from warrantywatch.domain.errors import BadInputError
from warrantywatch.domain.periods import EARLIEST, LATEST
from warrantywatch.monitor.analysis import Analysis, local_day
from warrantywatch.monitor.cache import Shelf, cache_of, wanted_attributes
from warrantywatch.monitor.results import Result
from warrantywatch.store import products, records, results, visible
from warrantywatch.store.database import Connection, Database

R = TypeVar("R", bound=Result)
A = TypeVar("A")

_LOADS_AT_ONCE = 2  # Further first readers wait, so that a burst of them cannot exhaust memory.


def load_analysis(
    connection: Connection,
    product: products.StoredProduct,
    now: datetime,
    as_of: date | None = None,
    attributes: Iterable[str] = (),
) -> Analysis:
    """From the database alone."""
    return Shelf().analysis(connection, product, now, as_of, attributes)


class Analyst:
    def __init__(self, database: Database, clock: Callable[[], datetime]) -> None:
        self._database = database
        self._clock = clock
        self._cache = cache_of(database)
        self._loading = threading.Semaphore(_LOADS_AT_ONCE)

    def analyse(self, product: str, as_of: date | None = None, attributes: Iterable[str] = ()) -> Analysis:
        """From what is stored now, as it was known at the end of `as_of`; by default, today."""
        if as_of and not EARLIEST <= as_of <= LATEST:
            raise BadInputError("as_of", f"{as_of} is outside {EARLIEST} to {LATEST}; check the year")
        now, names = self._clock(), frozenset(attributes)

        def key_of(stored: products.StoredProduct) -> tuple[Hashable, ...]:
            return stored.mark, local_day(now, stored.definition), as_of, names

        stored, seen = self._stored(product), self._cache.peek(product)
        if seen and (analysis := seen.analyses.get(key_of(stored))):
            return analysis
        del seen
        with self._cache.shelf(product) as shelf:
            is_warm = records.stored_attributes(wanted_attributes(stored, names)) in shelf.columns
            turn = nullcontext() if is_warm else pacing.holding(self._loading)
            with turn, self._database.read() as connection:
                self._cache.forget_erased(connection, shelf)
                key = key_of(stored := products.get(connection, product))
                shelf.analyses = {own: each for own, each in shelf.analyses.items() if own[:2] == key[:2]}
                if key not in shelf.analyses:
                    shelf.analyses[key] = shelf.analysis(connection, stored, now, as_of, names)
                return shelf.analyses[key]

    def _stored(self, product: str) -> products.StoredProduct:
        """It raises for a product that the caller may not see, so it comes before any look at the cache."""
        with self._database.read() as connection:
            self._cache.forget_erased(connection)
            return products.get(connection, product)

    def remembered(self, product: str, key: Hashable, work: Callable[[], A]) -> A:
        """What `work` gives, done once for each key while the product's data and its day stay the same."""
        stored = self._stored(product)
        day = local_day(self._clock(), stored.definition)
        return self._once((product, stored.mark, day, key), work)

    def remembered_for_all(self, key: Hashable, work: Callable[[], A]) -> A:
        """The same for work on all products that does not depend on the day."""
        with self._database.read() as connection:
            self._cache.forget_erased(connection)
            versions = tuple(products.data_versions(connection))
        return self._once((versions, key), work)

    def _once(self, key: Hashable, work: Callable[[], A]) -> A:
        return self._cache.once((key, visible.sight()), work)

    def latest(self, product: str, model: type[R]) -> R | None:
        """The scheduler's stored answer of this type, if it has one that this release can read."""
        with self._database.read() as connection:
            self._cache.forget_erased(connection)
            body = results.document(connection, product, model.__name__)
        try:
            return model.model_validate_json(body) if body else None
        except ValidationError:
            return None

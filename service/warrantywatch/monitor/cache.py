"""What a process keeps of each product from one piece of work to the next, within a budget of memory.

It is never the truth: all that it holds is checked against the reader's snapshot, and losing it costs time.
"""

import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import date, datetime
from typing import Any, TypeVar
from weakref import WeakKeyDictionary, WeakValueDictionary

from warrantywatch import memory_use
from warrantywatch.analytics.arrays import stored_bytes
from warrantywatch.analytics.detection.checkpoints import Checkpoints
from warrantywatch.analytics.learned.sequential import PastFits
from warrantywatch.analytics.record.matching import Service, match
from warrantywatch.config.memory import MemoryShares
from warrantywatch.domain import pacing
from warrantywatch.domain.periods import to_day
from warrantywatch.monitor.analysis import Analysis, local_day
from warrantywatch.store import changes, erasures, records
from warrantywatch.store.changes import DataMark
from warrantywatch.store.database import Connection, Database
from warrantywatch.store.kept_records import KeptRecords
from warrantywatch.store.products import StoredProduct

A = TypeVar("A")

_ANALYSES = 4  # Of one product.
_ANSWERS = 256  # Each is about a page: some tens of kilobytes.
# An analysis grows as its models are asked for, so their room is set aside beforehand.
_MODEL_BYTES, _MODEL_BYTES_PER_CLAIM = 4 * 2**20, 180
_LABEL_BYTES = 2**16  # A product's names and small objects.
_LARGE_BYTES = 72 * 2**20  # Work on such a product leaves hundreds of megabytes free in the heap.
_FEW_CHANGES = 5000  # Beyond these, and beyond half of its rows, a product is read afresh.


def wanted_attributes(product: StoredProduct, attributes: Iterable[str]) -> list[str]:
    return sorted({*product.definition.needed_attributes, *attributes} - {"provider"})


@dataclass
class _Columns:
    mark: DataMark
    records: KeptRecords
    service: Service | None = None


@dataclass
class Carried:
    """The fields of `Analysis` by which today's models resume earlier work. Each checks its own inputs."""

    checkpoints: Checkpoints = field(default_factory=Checkpoints)
    fits: PastFits = field(default_factory=PastFits)

    @property
    def nbytes(self) -> int:
        return sum(int(part.nbytes) for part in vars(self).values())


@dataclass(eq=False)
class Shelf:
    """What is kept of one product. Only the thread that has it from `Cache.shelf` may change it."""

    columns: dict[tuple[str, ...], _Columns] = field(default_factory=dict)  # By attributes; newest last.
    analyses: dict[tuple[Hashable, ...], Analysis] = field(default_factory=dict)
    carried: Carried = field(default_factory=Carried)
    lock: threading.Lock = field(default_factory=threading.Lock)

    def empty(self) -> None:
        self.columns, self.analyses, self.carried = {}, {}, Carried()

    @property
    def nbytes(self) -> int:
        arrays, total = [], _LABEL_BYTES + self.carried.nbytes
        for each in self.columns.values():
            arrays += each.records.arrays() + (each.service.arrays() if each.service else [])
            total += each.records.serials.names.nbytes
        for facts in (analysis.facts for analysis in self.analyses.values()):
            arrays += [*facts.units.arrays(), *facts.claims.arrays(), *facts.readings.arrays()]
            total += _MODEL_BYTES + _MODEL_BYTES_PER_CLAIM * len(facts.claims)
        return total + stored_bytes(arrays)

    def shrink(self, budget: int) -> int:
        """Drops first what is quickest to make again. Gives the bytes that are left."""
        while (size := self.nbytes) > budget or len(self.analyses) > _ANALYSES:
            if self.analyses:
                del self.analyses[next(iter(self.analyses))]
            elif self.columns and self.carried.nbytes <= budget:
                del self.columns[next(iter(self.columns))]
            elif self.columns:
                self.carried = Carried()
                if self.carried.nbytes > budget:
                    self.columns = {}
            else:
                self.carried = Carried()
                return 0
        return size

    def kept_records(self, connection: Connection, product: StoredProduct) -> KeptRecords:
        """As the connection's snapshot has them."""
        names = records.stored_attributes(wanted_attributes(product, ()))
        return self._columns(connection, product, names).records

    def _columns(self, connection: Connection, product: StoredProduct, names: tuple[str, ...]) -> _Columns:
        own = self.columns.get(names)
        if own and own.mark != product.mark:
            most = max(_FEW_CHANGES, len(own.records) // 2)
            if changed := changes.between(connection, product.name, own.mark, product.mark, most):
                own.records, own.mark = own.records.caught_up(connection, changed), product.mark
            else:
                own = None
        self.columns.pop(names, None)
        if own is None:
            own = _Columns(product.mark, KeptRecords.load(connection, product.name, names))
            if own.records.nbytes > _LARGE_BYTES:
                memory_use.give_back()
        self.columns[names] = own
        return own

    def analysis(
        self,
        connection: Connection,
        product: StoredProduct,
        now: datetime,
        as_of: date | None = None,
        attributes: Iterable[str] = (),
    ) -> Analysis:
        """A new one, on the records of the connection's snapshot. `product` must be from that too."""
        definition, names = product.definition, wanted_attributes(product, attributes)
        day = to_day(as_of) if as_of else local_day(now, definition)
        own = self._columns(connection, product, records.stored_attributes(names))
        found = records.with_searches(connection, product.name, own.records.records(day), names)
        facts, service = match(found, definition, day, own.service)
        if not as_of and found.groups is own.records.groups:
            own.service = service
        carried = {} if as_of else vars(self.carried)
        return Analysis(product.name, product.version, facts, now, product.data_version, **carried)


class Cache:
    def __init__(self, budget: int = MemoryShares.cache(None)) -> None:
        self.budget = budget
        self._lock = threading.Lock()
        self._shelves: WeakValueDictionary[str, Shelf] = WeakValueDictionary()  # Kept or in use.
        self._kept: OrderedDict[str, tuple[Shelf, int]] = OrderedDict()  # With its bytes; newest last.
        self._answers: OrderedDict[Hashable, Any] = OrderedDict()
        self._erasure: str | None = None
        self.nbytes = 0

    def clear(self) -> None:
        """What a thread is working on just now is not kept either."""
        with self._lock:
            self._shelves, self._kept, self._answers = WeakValueDictionary(), OrderedDict(), OrderedDict()
            self.nbytes = 0

    def forget_erased(self, connection: Connection, own: Shelf | None = None) -> None:
        """Drops everything after an erasure, whichever process ran it. The caller's shelf stays in use."""
        if (latest := erasures.latest(connection)) == self._erasure:
            return
        with self._lock:
            in_use = {name: shelf for name, shelf in self._shelves.items() if shelf is own}
        self.clear()
        with self._lock:
            self._erasure = latest
            self._shelves.update(in_use)
        if own:
            own.empty()

    def peek(self, product: str) -> Shelf | None:
        """To read only. It counts as a use."""
        with self._lock:
            if product in self._kept:
                self._kept.move_to_end(product)
            return self._shelves.get(product)

    @contextmanager
    def shelf(self, product: str) -> Iterator[Shelf]:
        """For one thread at a time. Open the snapshot inside, so that it is no older than what is kept."""
        with self._lock:
            shelf = self._shelves.setdefault(product, Shelf())
        with pacing.holding(shelf.lock):
            try:
                yield shelf
            finally:
                self._put_back(product, shelf)

    def _put_back(self, product: str, shelf: Shelf) -> None:
        is_large, size = (
            any(own.records.nbytes > _LARGE_BYTES for own in shelf.columns.values()),
            shelf.shrink(self.budget),
        )
        if is_large:
            memory_use.give_back()
        with self._lock:
            if self._shelves.get(product) is not shelf:
                return
            self.nbytes -= self._kept.pop(product, (None, 0))[1]
            if size:
                self._kept[product] = shelf, size
                self.nbytes += size
            while self.nbytes > self.budget and self._kept:
                self.nbytes -= self._kept.popitem(last=False)[1][1]

    def once(self, key: Hashable, work: Callable[[], A]) -> A:
        """What `work` gives, or what it gave for this key before."""
        with self._lock:
            answers = self._answers
            if key in answers:
                answers.move_to_end(key)
                kept: A = answers[key]
                return kept
        answer = work()
        with self._lock:
            answers[key] = answer
            while len(answers) > _ANSWERS:
                answers.popitem(last=False)
        return answer


_CACHES: WeakKeyDictionary[Database, Cache] = WeakKeyDictionary()


def cache_of(database: Database) -> Cache:
    """The one that routes, pages and recomputes share in this process."""
    return _CACHES.get(database) or _CACHES.setdefault(database, Cache())

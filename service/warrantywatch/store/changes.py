"""Which records each step of a product's data version has changed, so that a reader can catch up.

The version rises under the lock on the product's row, so the steps are in the order of their commits, and a
snapshot that has one step has all before it. A step may be missing: it was too large, was pruned, or came
from a writer that says nothing. The reader must then start afresh.

Each step also adds a random number to the product's stamp. The numbers of the steps read must add up to the
stamp's rise, which tells a restored database from the one that had the same version before.
"""

import random
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from operator import itemgetter
from typing import Any, NamedTuple

import orjson

from warrantywatch.domain.events import EventType
from warrantywatch.store import bulk
from warrantywatch.store.bulk import Row
from warrantywatch.store.database import Connection
from warrantywatch.store.events import ID, PRODUCT, QUANTITY, SOURCE, VOIDED, Identity

_STAMPS = 2**52  # So that a reader of an export's JSON keeps every digit.
_MOST_IN_A_STEP = 50_000  # Records. Beyond this, reading them all again costs little more.
_MOST_STEPS = 4096  # For a product that no scheduler prunes.
_PRUNE_EVERY = 256  # Steps, on average.
_random = random.SystemRandom()  # No seed of the caller's may repeat a stamp.
_id, _place = itemgetter(ID), itemgetter(PRODUCT, SOURCE)


class DataMark(NamedTuple):
    """One state of a product's data."""

    version: int
    stamp: int


class Changes:
    """The records that one transaction writes, by product."""

    def __init__(self) -> None:
        # Each part is a type, a source, ids, and the sales in force that these have replaced.
        self._parts: dict[str, list[tuple[EventType, str, list[str], list[Row]]]] = defaultdict(list)
        self.written: Counter[str] = Counter()

    def add(self, kind: EventType, new: Sequence[Row], old: Sequence[Row] = ()) -> None:
        """The winning versions that were just stored, and those that they have replaced."""
        places = set(map(_place, new))
        if len(places) == 1 and not old:
            ((product, source),) = places
            self._parts[product].append((kind, source, list(map(_id, new)), []))
            self.written[product] += len(new)
            return
        ids: dict[tuple[str, str], dict[str, None]] = defaultdict(dict)
        sales: dict[tuple[str, str], list[Row]] = defaultdict(list)
        for row in (*new, *old):
            ids[_place(row)][row[ID]] = None
        for row in old if kind == "sale" else ():
            if row[QUANTITY] > 0 and not row[VOIDED]:
                sales[_place(row)].append(row)
        for (product, source), own in ids.items():
            self._parts[product].append((kind, source, list(own), sales[product, source]))
        self.written.update(row[PRODUCT] for row in new)

    def add_classified(self, product: str, claims: Iterable[Identity]) -> None:
        self._parts[product] += [("claim", source, [claim], []) for source, claim in claims]

    def of(self, product: str) -> tuple[int, str] | None:
        """How many of the product's records changed, and which; None if they are too many to list."""
        parts = self._parts.get(product, [])
        size = sum(len(ids) for _, _, ids, _ in parts)
        return (size, orjson.dumps(parts).decode()) if size <= _MOST_IN_A_STEP else None


@dataclass
class Changed:
    """What has happened to a product's records between two states."""

    ids: dict[EventType, set[str]] = field(default_factory=lambda: defaultdict(set))  # Of any source.
    sales: set[Identity] = field(default_factory=set)
    earlier_sales: list[Row] = field(default_factory=list)  # Those of `sales` that were in force at first.


def step(
    connection: Connection,
    product: str,
    changes: Changes | None,
    assignments: str = "",
    parameters: Sequence[Any] = (),
) -> None:
    """Raises the data version, with any further assignments to the product's row, each led by a comma."""
    rise = _random.randrange(1, _STAMPS)
    update = f"""UPDATE products SET data_version = data_version + 1,
    data_stamp = (coalesce(data_stamp, 0) + {rise}) & {_STAMPS - 1}{assignments} WHERE product = ?"""
    if changes is None or (entry := changes.of(product)) is None:
        bulk.execute(connection, update, [*parameters, product])
        prune(connection, product, keep=0)  # No reader can get past this step.
        return
    insert = f"""INSERT INTO record_changes (product, data_version, rise, records, body)
    SELECT product, data_version, {rise}, ?, ? FROM"""
    if bulk.is_sqlite(connection):
        bulk.execute(connection, update, [*parameters, product])
        bulk.execute(connection, f"{insert} products WHERE product = ?", [*entry, product])
    else:
        sql = f"WITH raised AS ({update} RETURNING product, data_version) {insert} raised"
        bulk.execute(connection, sql, [*parameters, product, *entry])
    if rise % _PRUNE_EVERY == 0:
        prune(connection, product, keep=_MOST_STEPS)


def prune(connection: Connection, product: str, *, keep: int) -> None:
    sql = """DELETE FROM record_changes WHERE product = ?
    AND data_version <= (SELECT data_version FROM products WHERE product = ?) - ?"""
    bulk.execute(connection, sql, [product, product, keep])


def prune_through(connection: Connection, product: str, version: int) -> None:
    """Skips the steps that a writer is removing: to wait for it could close a circle of locks."""
    steps = "FROM record_changes WHERE product = ? AND data_version <= ?"
    if bulk.is_sqlite(connection):
        bulk.execute(connection, f"DELETE {steps}", [product, version])
    else:
        free = f"SELECT ctid {steps} FOR UPDATE SKIP LOCKED"
        sql = f"DELETE FROM record_changes WHERE ctid = ANY(ARRAY({free}))"
        bulk.execute(connection, sql, [product, version])


def clear(connection: Connection) -> None:
    bulk.execute(connection, "DELETE FROM record_changes")


def between(connection: Connection, product: str, old: DataMark, new: DataMark, most: int) -> Changed | None:
    """None unless the steps lead from one state to the other, and change no more than `most` records."""
    steps = "FROM record_changes WHERE product = ? AND data_version > ? AND data_version <= ?"
    given = [product, old.version, new.version]
    found = bulk.execute(connection, f"SELECT rise, records {steps}", given).fetchall()
    rise, records = sum(row[0] for row in found), sum(row[1] for row in found)
    if len(found) != new.version - old.version or (old.stamp + rise) % _STAMPS != new.stamp or records > most:
        return None
    changed = Changed()
    for (body,) in bulk.execute(
        connection, f"SELECT body {steps} AND records > 0 ORDER BY data_version", given
    ):
        for kind, source, ids, replaced in orjson.loads(body):
            changed.ids[kind].update(ids)
            if kind == "sale":
                changed.earlier_sales += [
                    tuple(row) for row in replaced if (source, row[ID]) not in changed.sales
                ]
                changed.sales.update((source, sale) for sale in ids)
    return changed

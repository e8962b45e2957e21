"""A product's records as columns that can catch up with the database by reading only what has changed.

Of the single sales, only those are held whose serial another record names. A first load is a catching up
from nothing, so the two cannot differ.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, fields, replace
from datetime import date, datetime
from typing import Any, Self, TypeVar

import numpy as np

from warrantywatch.analytics.arrays import (
    UNKNOWN,
    Bools,
    Columns,
    Ints,
    Labels,
    chosen_rows,
    constant,
    is_constant,
    sort_order,
    stored_bytes,
)
from warrantywatch.analytics.facts import Claims
from warrantywatch.analytics.packed_names import PackedNames, packed
from warrantywatch.analytics.record.records import ExitRows, ReadingRows, Records, SaleRows, claim_order
from warrantywatch.analytics.record.spellings import stand_ins
from warrantywatch.domain.periods import to_day
from warrantywatch.domain.spelling import folded_serial
from warrantywatch.store import record_columns as read
from warrantywatch.store import sale_links
from warrantywatch.store.arrivals import Backfill
from warrantywatch.store.changes import Changed
from warrantywatch.store.database import Connection
from warrantywatch.store.kept_serials import SERIAL_COLUMNS, Serials, assigned, serial_columns
from warrantywatch.store.record_columns import StoredClaims, StoredExits, StoredReadings

T = TypeVar("T", bound=Columns)

_UNSUMMED = 200_000  # Rows of sales. Attributes that are not asked for may keep every sale apart.


def _among(column: Ints, values: Ints) -> Bools:
    return np.isin(column, values) if len(values) else constant(False, len(column))


def _without(table: T, gone: Bools) -> T:
    return table.take(~gone) if gone.any() else table


def _pruned(table: T) -> T:
    """With only the names that its rows have, but for the serials'."""
    columns = {item.name: getattr(table, item.name) for item in fields(table)}
    pruned: dict[str, Any] = {
        name: column.pruned()
        for name, column in columns.items()
        if isinstance(column, Labels) and name not in SERIAL_COLUMNS
    }
    if attributes := columns.get("attributes"):
        pruned["attributes"] = {name: column.pruned() for name, column in attributes.items()}
    return replace(table, **pruned)


def _summed(parts: Sequence[SaleRows]) -> SaleRows:
    """One row for each group that has units, in the order in which matching takes them."""
    rows = parts[0].followed_by(parts[1:])
    rows = rows.take(sort_order(rows.order_keys()))
    differs = np.zeros(len(rows), dtype=bool)
    differs[:1] = True
    for key in rows.order_keys():
        if not is_constant(key):
            differs[1:] |= key[1:] != key[:-1]
    first = np.flatnonzero(differs)
    count = np.add.reduceat(rows.count, first) if len(first) else rows.count
    return _pruned(replace(rows.take(first[count > 0]), count=count[count > 0]))


def _labelled_as(sales: SaleRows, groups: SaleRows) -> SaleRows:
    attributes = {name: own.under(groups.attributes[name].names) for name, own in sales.attributes.items()}
    return replace(sales, batch=sales.batch.under(groups.batch.names), attributes=attributes)


def _spliced(old: StoredClaims, gone: Bools, new: Sequence[StoredClaims]) -> StoredClaims:
    """In the order in which matching takes them. Only the rows from the first that changes are sorted."""
    new = [part for part in new if len(part)]
    first = int(np.argmax(gone)) if gone.any() else len(old)
    if first == len(old) and not new:
        return old
    if new and len(old):
        day = min(int(np.maximum(part.reported, part.claimed).min()) for part in new)
        first = min(first, int(np.searchsorted(np.maximum(old.reported, old.claimed), day)))
    tail = _without(old.take(slice(first, None)), gone[first:]).followed_by(new)
    tail = tail.take(claim_order(tail))
    claims = old.take(slice(first)).joined(tail) if first else tail
    return _pruned(claims) if gone.any() else claims


class Lineage:
    """Stands for one whole load, and for all the records that have caught up from it."""


@dataclass(frozen=True, eq=False)
class KeptRecords:
    """Never changed in place, so threads may share it."""

    product: str
    attributes: tuple[str, ...]
    serials: Serials
    groups: SaleRows
    tracked: SaleRows  # In order of their serials, with the labels of `groups`.
    claims: StoredClaims
    exits: StoredExits
    readings: StoredReadings
    lineage: Lineage = field(default_factory=Lineage)
    sales_changed: int = 0  # Since that load.

    def __post_init__(self) -> None:
        for array in self.arrays():
            array.flags.writeable = False

    def __len__(self) -> int:
        return sum(map(len, self._tables().values()))

    def _tables(self) -> dict[str, Columns]:
        return {name: getattr(self, name) for name in ("groups", "tracked", "claims", "exits", "readings")}

    def arrays(self) -> list[Any]:
        own = [self.serials.stray_key, self.serials.meant]
        return own + [array for table in self._tables().values() for array in table.arrays()]

    @property
    def nbytes(self) -> int:
        return self.serials.names.nbytes + stored_bytes(self.arrays())

    @classmethod
    def load(cls, connection: Connection, product: str, attributes: Sequence[str] = ()) -> Self:
        parts: list[SaleRows] = []
        for part in read.groups(connection, product, attributes):
            parts.append(part)
            if sum(map(len, parts[1:])) > max(len(parts[0]), _UNSUMMED):
                parts = [_summed(parts)]
        groups = _summed(parts)
        del parts
        claims = list(read.claims(connection, product, attributes))
        exits = [*read.retirements(connection, product), *read.returns(connection, product)]
        readings = read.readings(connection, product)
        no_codes = np.zeros(0, dtype=np.int64)
        serials = Serials(PackedNames(), no_codes, no_codes)

        def emptied(table: T) -> T:
            none = _pruned(table.take(no_codes))
            return replace(none, **dict.fromkeys(serial_columns(table), serials.labels(no_codes)))

        tracked = _labelled_as(emptied(groups), groups)
        tables = emptied(claims[0][0]), emptied(exits[0]), emptied(readings[0])
        nothing = cls(product, tuple(attributes), serials, groups, tracked, *tables)
        return nothing._with(connection, Changed(), claims, exits, readings)

    def caught_up(self, connection: Connection, changed: Changed) -> Self:
        """As the connection's snapshot has them, given all that has changed since these were read."""
        if not changed.ids:
            return self
        product, ids = self.product, changed.ids
        kept, doubted = self, set[str]()
        if changed.sales:
            kept, doubted = self._with_sales(connection, changed)
            naming = self.claims.row[_among(self.claims.sale_key, read.keys(ids["sale"]))]
            ids["claim"] |= read.claim_ids(connection, product, naming)
        claims = list(read.claims(connection, product, self.attributes, ids["claim"]))
        exits = read.retirements(connection, product, ids["retirement"])
        exits += read.returns(connection, product, ids["sale"])
        readings = read.readings(connection, product, ids["usage"])
        return kept._with(connection, changed, claims, exits, readings, doubted)

    def _with_sales(self, connection: Connection, changed: Changed) -> tuple[Self, set[str]]:
        """With the groups up to date; and the serials that the changed sales have or had."""
        earlier = read.table_of_sales(changed.earlier_sales)
        taken = read.sale_rows(earlier, self.attributes)
        parts, serials = [self.groups, replace(taken, count=-taken.count)], set(earlier["serial"])
        for table in read.sales_with_ids(connection, self.product, changed.ids["sale"]):
            rows = read.sale_rows(table, self.attributes)
            own = [sale in changed.sales for sale in zip(table["source"], table["id"], strict=True)]
            parts.append(rows.take(np.array(own, dtype=bool) & (rows.count > 0)))
            serials.update(table["serial"])
        groups = _summed(parts)
        serials.update(sale_links.stand_in(*sale) for sale in changed.sales)
        tracked, count = _labelled_as(self.tracked, groups), self.sales_changed + len(changed.sales)
        return replace(self, groups=groups, tracked=tracked, sales_changed=count), serials - {None}

    def _naming(self, names: Sequence[Any]) -> tuple[Self, Ints]:
        """With these arrays of packed serials among its own; and the codes of those that are new."""
        serials, places = self.serials.extended(names)
        if not len(places):
            return self, places
        tables: dict[str, Any] = {
            name: serials.follow(table, places) for name, table in self._tables().items() if name != "groups"
        }
        return replace(self, serials=serials, **tables), places + np.arange(len(places))

    def _with(
        self,
        connection: Connection,
        changed: Changed,
        claims: list[tuple[StoredClaims, SaleRows | None]],
        exits: list[StoredExits],
        readings: list[StoredReadings],
        doubted: Iterable[str] = (),
    ) -> Self:
        """With these rows in place of the changed ones. It empties `claims`, to free their memory early."""
        bare = [sales for _, sales in claims if sales]
        columns = (
            column
            for table in (*(rows for rows, _ in claims), *exits, *readings)
            for column in serial_columns(table).values()
        )
        kept, new = self._naming([column.names.array for column in columns])
        serials, ids = kept.serials, {kind: read.keys(own) for kind, own in changed.ids.items()}
        none = np.zeros(0, dtype=np.int64)

        def renewed(table: T, gone: Bools, rows: Sequence[T]) -> T:
            rest = _without(table, gone)
            return rest.followed_by(list(map(serials.adopt, rows))) if rows else rest

        returned, exit_key = kept.exits.returned, kept.exits.key
        exited = np.where(
            returned, *(_among(exit_key, ids.get(kind, none)) for kind in ("sale", "retirement"))
        )
        adopted = [serials.adopt(claims.pop(0)[0]) for _ in range(len(claims))]
        kept = replace(
            kept,
            claims=_spliced(kept.claims, _among(kept.claims.key, ids.get("claim", none)), adopted),
            exits=renewed(kept.exits, exited, exits),
            readings=renewed(kept.readings, _among(kept.readings.key, ids.get("usage", none)), readings),
        )
        del adopted
        return kept._linked(connection, new, list(doubted), list(map(serials.adopt, bare)))

    def _linked(self, connection: Connection, new: Ints, doubted: list[str], bare: list[SaleRows]) -> Self:
        """With the sales of the new and the doubted serials looked up, and with these stand-in sales."""
        wanted = np.union1d(new, self.serials.codes(doubted)) if doubted else new
        kept, strays = self._tracking(connection, wanted, bare)
        serials = kept.serials
        stray_key = assigned(serials.stray_key, wanted, 0)
        folds = [
            read.keys(list(map(folded_serial, serials.names.texts(some)))) for some in read.pieces(strays)
        ]
        stray_key = assigned(stray_key, strays, np.concatenate(folds)) if folds else stray_key
        if doubted:
            alike = _among(stray_key, read.keys(list(map(folded_serial, doubted))))
            strays = np.union1d(strays, np.flatnonzero(alike))
        meant = assigned(assigned(serials.meant, wanted, UNKNOWN), strays, UNKNOWN)
        kept = replace(kept, serials=Serials(serials.names, stray_key, meant))
        spellings = sale_links.other_spellings(connection, self.product, serials.names.texts(strays))
        if not spellings:
            return kept
        kept, new = kept._naming([packed(list(spellings.values()))])
        kept, _ = kept._tracking(connection, new, [])
        serials = kept.serials
        meant = assigned(serials.meant, serials.codes(spellings), serials.codes(spellings.values()))
        return replace(kept, serials=replace(serials, meant=meant))

    def _tracking(self, connection: Connection, wanted: Ints, bare: list[SaleRows]) -> tuple[Self, Ints]:
        """With the sales of these serials read anew; and the strays among them."""
        if not len(wanted) and not bare:
            return self, wanted
        serials, found = self.serials, []
        real = wanted[wanted >= stand_ins(serials.names)]
        has_sale = np.zeros(len(real), dtype=bool)
        for start in range(0, len(real), read.AT_ONCE):
            some = real[start : start + read.AT_ONCE]
            names = serials.names.texts(some)
            sales, at = read.sales_with_serials(connection, self.product, names, self.attributes)
            found.append(replace(sales, serial=serials.labels(some[at])))
            has_sale[start + at] = True
        if bare:
            rows = bare[0].followed_by(bare[1:])
            codes, first = np.unique(rows.serial.codes, return_index=True)
            found.append(rows.take(first))
            wanted = np.union1d(wanted, codes)
        rest = _without(self.tracked, _among(self.tracked.serial.codes, wanted))
        if not found:
            return replace(self, tracked=rest), real[~has_sale]
        fresh = _labelled_as(found[0].followed_by(found[1:]), self.groups)
        fresh = fresh.take(sort_order([fresh.serial.codes]))
        return replace(
            self, tracked=rest.merged(fresh, np.searchsorted(rest.serial.codes, fresh.serial.codes))
        ), real[~has_sale]

    def records(self, as_of: int) -> Records:
        """With the claims reported by then, and each record under the serial of the sale that it means."""
        stored, serials = self.claims, self.serials
        if len(stored) and stored.reported.max() > as_of:
            stored = _pruned(stored.take(chosen_rows(stored.reported <= as_of)))
        serial, tracked = self._by_sale_id(stored, serials.spelled(stored.serial))
        columns = {item.name: getattr(stored, item.name) for item in fields(Claims)}
        claims = replace(Claims(**columns), serial=serial)
        exits, readings = self.exits, self.readings
        return Records(
            self.groups,
            tracked,
            ExitRows(
                exits.day, exits.sold, exits.count, exits.returned, exits.batch, serials.spelled(exits.serial)
            ),
            claims,
            stored.currency,
            ReadingRows(readings.read, readings.usage, serials.spelled(readings.serial)),
        )

    def _by_sale_id(self, claims: StoredClaims, serial: Labels) -> tuple[Labels, SaleRows]:
        """A claim whose serial finds no sale takes that of the sale that it names.

        Where that sale has none, the claim keeps its own, and one unit of the sale is tracked under it.
        """
        named, tracked = claims.sale_serial.codes, self.tracked
        if not len(named) or named.max() == UNKNOWN:
            return serial, tracked
        own = serial.codes
        lost = (named != UNKNOWN) & (np.append(self.serials.stray_key, 1)[own] != 0)
        keeps = lost & (own != UNKNOWN) & (named < stand_ins(self.serials.names))
        if keeps.any():
            sales = tracked.take(np.searchsorted(tracked.serial.codes, named[keeps]))
            copies = replace(sales, count=constant(1, len(sales)), serial=serial[keeps])
            _, first = np.unique([own[keeps], *copies.keys()], axis=1, return_index=True)
            tracked = tracked.joined(copies.take(first))
        return self.serials.labels(np.where(lost & ~keeps, named, own)), tracked

    def backfill(self, since: datetime, before: date) -> Backfill | None:
        """What `arrivals.backfill` gives for the claims."""
        received = self.claims.received
        lately = received > read.microseconds(since)
        old = lately & (self.claims.claimed < to_day(before))
        if not (records := int(np.count_nonzero(old))):
            return None
        first, last = (
            read.EPOCH + int(at) * read.MICROSECOND for at in (received[lately].min(), received[old].max())
        )
        return Backfill(records / len(received), records, first, last)

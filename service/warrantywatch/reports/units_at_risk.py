"""The units that an alert or a filter is about, and that are still in the field."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Literal

import numpy as np
from pydantic import BaseModel, Field

from warrantywatch.analytics.arrays import UNKNOWN, Bools, Ints, Labels
from warrantywatch.analytics.facts import Facts, Units
from warrantywatch.analytics.packed_names import PackedNames, packed
from warrantywatch.analytics.record.coverage import last_covered_days
from warrantywatch.analytics.record.records import SaleRows
from warrantywatch.analytics.record.selection import matching_units, sole_part
from warrantywatch.analytics.record.stock import StockCount
from warrantywatch.answers.base import Answer
from warrantywatch.domain.periods import to_date
from warrantywatch.domain.spelling import folded
from warrantywatch.monitor.analysis import Analysis
from warrantywatch.reports.claims import ClaimFilter
from warrantywatch.reports.listing import Listing, dates_of, objects_of
from warrantywatch.store import listings, record_columns
from warrantywatch.store.database import Connection
from warrantywatch.store.listings import DaysSales
from warrantywatch.tables.spool import Batch, Spool, in_pieces

Cover = Literal["warranty", "all"]


class UnitAtRisk(BaseModel):
    product: str
    serial: str | None = Field(description="Null for a lot that was sold without serials.")
    quantity: int = Field(description="The sale's units that are still in the field.")
    sale_id: str
    source: str | None
    batch: str | None
    produced_on: date | None
    sold_on: date | None
    covered_until: date | None = Field(description="By the first warranty's length; null with no sale date.")
    claims: int = Field(description="Of this serial, among those that meet the filter.")
    attributes: Mapping[str, object] = Field(description="Those of the sale.")


class UnitsAtRisk(Answer):
    as_of: date
    cover: Cover
    total: int = Field(description="Units, counting each lot by its quantity.")
    total_rows: int = Field(description="Serials and lots, of which `units` is one page.")
    limit: int
    offset: int
    units: list[UnitAtRisk] = Field(description="By product, then the earliest sale first.")
    notes: list[str] = Field(default_factory=list)


def _covered_until(facts: Facts, units: Units, wanted: ClaimFilter) -> Ints:
    return last_covered_days(facts.definition, units.sold, sole_part(wanted, facts))


def _at_risk(facts: Facts, units: Units, wanted: ClaimFilter, cover: Cover) -> Bools:
    rows = matching_units(wanted, units) & (units.left > facts.as_of) & (units.count > 0)
    return rows & (_covered_until(facts, units, wanted) >= facts.as_of) if cover == "warranty" else rows


def groups_at_risk(analysis: Analysis, wanted: ClaimFilter, cover: Cover = "warranty") -> Units:
    """The same units as the models see them: in groups of alike ones, with no trip to the database."""
    facts = analysis.record.believed
    return facts.units.take(_at_risk(facts, facts.units, wanted, cover))


class _ClaimsBySerial:
    """How many of the claims that meet a filter each serial has."""

    def __init__(self, analysis: Analysis, wanted: ClaimFilter) -> None:
        claims = analysis.facts.claims
        own = wanted.select(analysis.record) & (claims.serial.codes != UNKNOWN)
        names: Sequence[str] = claims.serial.names
        self._names = names if isinstance(names, PackedNames) else PackedNames(packed(list(names)))
        counts = np.bincount(claims.serial.codes[own], claims.quantity[own], len(names) + 1)
        self._counts = counts.astype(np.int64)  # The last is that of an unknown serial.

    def __call__(self, serials: Sequence[str | None]) -> list[int]:
        return list(self._counts[self._names.find(packed([serial or "" for serial in serials]))].tolist())


@dataclass(frozen=True)
class _Day:
    """One day's sales that are at risk."""

    stored: DaysSales
    rows: Ints  # Of `stored`, in the order of the list.
    count: Ints
    days: dict[str, Ints]  # By their fields in `UnitAtRisk`.
    batch: list[str | None]


def _in_order(stored: DaysSales, carried: Sequence[str]) -> tuple[Ints, SaleRows]:
    sales = stored.rows(carried)
    order = np.lexsort((sales.batch.codes, sales.serial.codes))
    return order, sales.take(order)


class _AtRisk:
    """One product's sales that are at risk. They are counted at once, and wait on disk to be listed."""

    def __init__(self, connection: Connection, analysis: Analysis, wanted: ClaimFilter, cover: Cover) -> None:
        self._analysis, self._wanted = analysis, wanted
        self._days = Spool[_Day]()
        self.units = self.rows = 0
        self.has_lots = self.has_estimates = False
        facts = analysis.facts
        carried = [name for name in wanted.needed_attributes if name in facts.units.attributes]
        count = StockCount(facts, record_columns.exits(connection, analysis.product), carried)
        days, sought, alike = Spool[DaysSales](), set(map(folded, wanted.serial)), set[str]()
        with listings.sales_by_day(connection, analysis.product) as all_days:
            for stored in all_days:
                sales = _in_order(stored, carried)[1]
                count.add(sales)
                if sales.known_from[0] <= facts.as_of:
                    days.append(stored)
                if sought:
                    alike.update(name for name in sales.serial.names if folded(name) in sought)
        stock, candidates = count.stock(), Labels.of(alike)
        serials = set(candidates[candidates.among(wanted.serial)].tolist())
        for index, stored in enumerate(days):
            order, sales = _in_order(stored, carried)
            units = stock.in_field(index, sales)
            chosen = _at_risk(facts, units, wanted, cover)
            if wanted.serial:
                chosen &= [serial in serials for serial in sales.serial.tolist()]
            if chosen.any():
                self.has_lots |= bool((sales.serial.codes[chosen] == UNKNOWN).any())
                self._add(stored, order[chosen], units.take(chosen))

    def _add(self, stored: DaysSales, rows: Ints, units: Units) -> None:
        dated = {
            "sold_on": units.sold,
            "covered_until": _covered_until(self._analysis.facts, units, self._wanted),
        }
        days = {name: np.where(units.estimated, UNKNOWN, own) for name, own in dated.items()}
        days["produced_on"] = units.produced
        self._days.append(_Day(stored, rows, units.count.astype(np.int64), days, units.batch.tolist()))
        self.units, self.rows = self.units + int(units.count.sum()), self.rows + len(rows)
        self.has_estimates |= bool(units.estimated.any())

    def batches(self, start: int, stop: int) -> Iterator[Batch]:
        """Its rows from `start` up to `stop`."""
        if max(start, 0) >= min(stop, self.rows):
            return
        claims = _ClaimsBySerial(self._analysis, self._wanted)
        for day in self._days:
            if start < len(day.rows):
                yield from self._listed(day, range(len(day.rows))[max(start, 0) : stop], claims)
            start, stop = start - len(day.rows), stop - len(day.rows)
            if stop <= 0:
                return

    def _listed(self, day: _Day, wanted: range, claims: _ClaimsBySerial) -> Iterator[Batch]:
        names = ("serial", "id", "source", "attributes")
        stored = {name: day.stored.column(name) for name in names}
        for places in in_pieces(wanted):
            piece = slice(places[0], places[-1] + 1)
            rows = day.rows[piece].tolist()
            own = {name: list(map(column.__getitem__, rows)) for name, column in stored.items()}
            yield {
                "product": [self._analysis.product] * len(rows),
                "serial": own["serial"],
                "quantity": day.count[piece].tolist(),
                "sale_id": own["id"],
                "source": [source or None for source in own["source"]],
                "batch": day.batch[piece],
                **{name: dates_of(days[piece].tolist()) for name, days in day.days.items()},
                "claims": claims(own["serial"]),
                "attributes": objects_of(own["attributes"]),
            }


class FoundUnits:
    """For one product or more. The filters on batch, sale, production and sales' attributes pick units."""

    def __init__(
        self, connection: Connection, selections: Sequence[tuple[Analysis, ClaimFilter]], cover: Cover
    ) -> None:
        self._parts = [_AtRisk(connection, analysis, wanted, cover) for analysis, wanted in selections]
        self._selections, self._cover = selections, cover
        self.units = sum(part.units for part in self._parts)
        self.rows = sum(part.rows for part in self._parts)

    def listing(self, limit: int | None = None, offset: int = 0) -> Listing[UnitAtRisk]:
        size = len(range(self.rows)[offset:][:limit])

        def batches(start: int) -> Iterator[Batch]:
            for part in self._parts:
                yield from part.batches(start, start + size)
                start -= part.rows

        return Listing(UnitAtRisk, size, batches(offset))

    def page(self, limit: int, offset: int = 0) -> UnitsAtRisk:
        remarks = {
            "Sales with no serial are listed as lots, each with its units that are still in the field.": any(
                part.has_lots for part in self._parts
            ),
            "Some sales have no `sold_on`, so their cover is estimated, and some may still be in stock.": any(
                part.has_estimates for part in self._parts
            ),
        }
        return UnitsAtRisk(
            as_of=to_date(max(analysis.facts.as_of for analysis, _ in self._selections)),
            cover=self._cover,
            total=self.units,
            total_rows=self.rows,
            limit=limit,
            offset=offset,
            units=list(self.listing(limit, offset).rows()),
            notes=[remark for remark, applies in remarks.items() if applies],
        )

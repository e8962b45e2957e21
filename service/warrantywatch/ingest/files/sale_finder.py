"""Looks up the sales of a table's claims, retirements or readings while they are imported."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date
from itertools import islice
from typing import Any

from warrantywatch.domain.columnwise import by_distinct, places_of
from warrantywatch.domain.errors import BadInputError
from warrantywatch.domain.periods import period_of, to_day
from warrantywatch.domain.pseudonyms import lowered
from warrantywatch.ingest.event_columns import EventColumns
from warrantywatch.ingest.files.key_columns import (
    Sales,
    SharedKey,
    could_be_key,
    find_key,
    reference_to,
    sales_named,
)
from warrantywatch.ingest.files.nevada_import import definition_of
from warrantywatch.ingest.files.sold_serials import SoldSerials
from warrantywatch.ingest.files.table_rows import Entry, in_batches
from warrantywatch.ingest.files.table_survey import ColumnProfile
from warrantywatch.ingest.incoming import Incoming, Origin
from warrantywatch.ingest.mapping.binding import Binding
from warrantywatch.ingest.writer import Ingestor
from warrantywatch.store import erasures, events, sale_links
from warrantywatch.store.database import Database
from warrantywatch.store.sale_links import SaleMark
from warrantywatch.tables.cells import text_of
from warrantywatch.tables.options import option
from warrantywatch.tables.read import Table

Event = Mapping[str, Any]

_SAMPLED_CLAIMS = 50


class SaleFinder:
    """Call `choose_key` once, then for each batch `name_products`, `link` and `matched`, in that order."""

    def __init__(self, database: Database, binding: Binding) -> None:
        self._database, self._binding = database, binding
        with database.read() as connection:
            self._erased = erasures.erased_values(database, connection)
            self._products = sale_links.products_with_sales(connection)
        self._serials = SoldSerials(database, self._erased)
        self._key: SharedKey | None = None
        self._key_column = 0
        self._by_key: Sales = {}
        self._sale_days: dict[str, tuple[set[int], Any]] = {}
        self._linked = self._given_product = self._respelled = 0
        self._first_respelled = ("", "")

    def choose_key(self, table: Table, survey: ColumnProfile, product: str | None) -> bool:
        """Says whether any column seems to name stored sales."""
        binding, fields = self._binding, self._binding.fields
        products = [name for name in self._products if product in (None, name)]
        own = {name: fields[name][0] for name in ("serial", "sale_id") if name in fields}
        working = [
            position
            for name, position in own.items()
            if any(self._marks([{name: value} for value in survey.values[position]], products))
        ]
        dated = fields.get("sold_on", []) if product or "product" in fields else []
        if binding.kind != "claim" or not products or set(working + dated) - survey.gaps:
            return bool(working)
        free = {*own.values(), *binding.attributes} - {*working, *binding.told}
        samples = {binding.names[at]: survey.values[at] for at in sorted(free)}
        with self._database.read() as connection:
            key = find_key(connection, products, {n: v for n, v in samples.items() if could_be_key(n, v)})
            if key:
                self._key, self._key_column = key, binding.names.index(key.header)
                values = {text_of(row.cells[self._key_column]) for row in table.rows()} - {""}
                stored = {value: self._as_stored(key.attribute or key.target, value) for value in values}
                sales = sales_named(connection, products, key, set(stored.values()))
                self._by_key = {value: sales[known] for value, known in stored.items() if known in sales}
        return bool(working or key)

    def name_products(self, batch: list[Entry]) -> None:
        """Gives a row with no product its sale's."""
        lacking = [
            entry for entry in batch if not entry.problems and not entry.event.keys() & {"product", "voided"}
        ]
        for entry, marks in zip(
            lacking, self._marks([e.event for e in lacking], self._products), strict=True
        ):
            products = sorted({mark.product for mark in marks or self._keyed(entry)})
            if len(products) == 1:
                entry.event["product"] = products[0]
                self._given_product += 1
                continue
            cause = (
                f"sales of {' and '.join(map(repr, products[:3]))} fit" if products else "no stored sale fits"
            )
            cure = "fill it in" if products else "import the sales first"
            entry.problems.append(
                BadInputError(
                    "product", f"is required, since {cause}; {cure}, or give {option('product', 'NAME')}"
                )
            )

    def link(self, batch: Sequence[Entry]) -> None:
        """Gives a claim that would find no sale the one that the key column names."""
        sound = (
            [entry for entry in batch if not entry.problems and "sold_on" not in entry.event]
            if self._key
            else []
        )
        for entry, marks in zip(sound, self._marks([e.event for e in sound], self._products), strict=True):
            fitting = [mark for mark in self._keyed(entry) if mark.product == entry.event.get("product")]
            if not marks and (reference := reference_to(fitting)):
                entry.event |= reference
                self._linked += 1

    def concerned(self, events: EventColumns, *, naming: bool) -> list[int]:
        """The positions of the events that `link` may change or, if `naming`, `name_products`."""
        lacking = places_of(None, events["product"]) if naming else []
        return lacking + places_of(None, events["sold_on"]) if self._key else lacking

    def matched(self, claims: EventColumns) -> list[bool]:
        """Whether each has a sale, or sales in the period of its own `sold_on`."""
        found = [False] * claims.size
        products, serials, sale_ids = claims["product"], claims["serial"], claims["sale_id"]
        by_product: dict[str | None, list[int]] = defaultdict(list)
        for at, product in enumerate(products):
            by_product[product].append(at)
        unsettled = by_product.pop(None, [])
        for product in filter(by_product.__contains__, self._products):
            own = by_product[product]
            sold, maybe = self._serials.sorted_out(product, set(map(serials.__getitem__, own)) - {None})
            for at in own:
                if serials[at] in sold:
                    found[at] = True
                elif serials[at] in maybe or sale_ids[at] is not None:
                    unsettled.append(at)
        unsettled.sort()
        for at, has_sale in zip(unsettled, self._have_sales(list(map(claims.event, unsettled))), strict=True):
            found[at] = has_sale
        if "sold_on" not in claims.fields:
            return found
        cohorts = [
            None if has else pair
            for has, pair in zip(found, zip(products, claims["sold_on"], strict=True), strict=True)
        ]
        return by_distinct(lambda cohort: cohort is None or self._has_cohort(*cohort), cohorts)

    def _have_sales(self, claims: Sequence[Event]) -> list[bool]:
        found = self._marks(claims, self._products)
        for claim, marks in zip(claims, found, strict=True):
            if (
                marks
                and "sale_id" not in claim
                and marks[0].serial != self._as_stored("serial", claim["serial"])
            ):
                self._first_respelled = (
                    self._first_respelled if self._respelled else (claim["serial"], marks[0].serial or "")
                )
                self._respelled += 1
        return list(map(bool, found))

    def warnings(self) -> Iterator[str]:
        if self._key and self._linked:
            cure = f"if that is wrong, give {option('attribute', repr(self._key.header))}"
            yield f"{self._linked} claim(s) found their sale by {self._key}; {cure}."
        if self._given_product:
            yield f"{self._given_product} row(s) name no product, and took their sale's."
        if self._respelled:
            theirs, ours = self._first_respelled
            yield (
                f"{self._respelled} row(s) matched the only sale whose serial differs just in case or "
                f"padding, as {theirs!r} and {ours!r} do; both are stored as sent."
            )

    def _as_stored(self, name: str, value: str) -> str:
        """A sale is found by the pseudonym of a value that has been erased."""
        if not self._erased:
            return value
        is_id = name in ("id", "sale_id")
        return self._erased.in_id(value) if is_id else self._erased.in_field(lowered(name), value)

    def _keyed(self, entry: Entry) -> list[SaleMark]:
        return self._by_key.get(text_of(entry.rows[0].cells[self._key_column]), [])

    def _marks(self, records: Sequence[Event], products: Collection[str]) -> list[list[SaleMark]]:
        """Each record's sales, by its serial or else its `sale_id`; in its product, if it has one."""
        found: list[list[SaleMark]] = [[] for _ in records]
        if self._erased:
            records = [
                {**each, **{n: self._as_stored(n, each[n]) for n in ("serial", "sale_id") if n in each}}
                for each in records
            ]
        by_product: dict[str | None, list[int]] = defaultdict(list)
        for at, record in enumerate(records):
            if "serial" in record or "sale_id" in record:
                by_product[record.get("product")].append(at)
        with self._database.read() as connection:
            for product in products if by_product else ():
                rows = by_product[product] + by_product[None]
                serials = sale_links.by_serial(connection, _values(records, rows, "serial"), product)
                ids = sale_links.by_id(connection, _values(records, rows, "sale_id"), product)
                for at in rows:
                    record = records[at]
                    named = sale_links.named_sale(
                        ids.get(record.get("sale_id", ""), ()), record.get("source", "")
                    )
                    found[at] += serials.get(record.get("serial", "")) or ([named] if named else [])
        return found

    def _has_cohort(self, product: str | None, sold_on: str | None) -> bool:
        if sold_on is None or product is None or product not in self._products:
            return False
        if product not in self._sale_days:
            period = definition_of(self._database, product).period
            with self._database.read() as connection:
                days = sale_links.sale_days(connection, product)
            self._sale_days[product] = set(period_of(days, period).tolist()), period
        periods, period = self._sale_days[product]
        return int(period_of(to_day(date.fromisoformat(sold_on.strip()[:10])), period)) in periods


def _values(records: Sequence[Event], rows: Iterable[int], name: str) -> set[str]:
    return {records[at][name] for at in rows if name in records[at]}


def link_waiting_claims(
    ingestor: Ingestor, database: Database, product: str, origin: Origin
) -> Iterator[str]:
    """Gives stored claims that came before their sales the sale that a shared column names."""
    with database.read() as connection:
        rows = events.claims_by_row(connection, sale_links.claims_naming_no_sale(connection, product))
        claims = [events.as_event("claim", row) for row in rows.values()]
        columns: dict[str, dict[str, None]] = defaultdict(dict)
        for claim in reversed(claims):
            for name, value in claim["attributes"].items():
                columns[name][str(value)] = None
        samples = {name: list(islice(values, _SAMPLED_CLAIMS)) for name, values in columns.items()}
        key = find_key(connection, [product], {n: v for n, v in samples.items() if could_be_key(n, v)})
        if key is None:
            return
        sales = sales_named(connection, [product], key, columns[key.header])
    references = (reference_to(sales.get(str(claim["attributes"].get(key.header)), [])) for claim in claims)
    linked = [claim | reference for claim, reference in zip(claims, references, strict=True) if reference]
    for batch in in_batches(linked, 1):
        ingestor.write(
            [Incoming(index, claim) for index, claim in enumerate(batch)], replace(origin, amends=True)
        )
    if linked:
        yield f"{len(linked)} stored claim(s) found their sale here by their {key}."

"""The rows of one type in a table: surveyed and checked first, then stored."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cache, partial
from itertools import compress
from typing import Any, cast

from warrantywatch.domain.columnwise import OnDemand, all_but, places, places_of
from warrantywatch.domain.events import EventType
from warrantywatch.domain.spelling import folded_serial
from warrantywatch.ingest.column_rows import to_rows
from warrantywatch.ingest.event_columns import EventColumns
from warrantywatch.ingest.files.entry_batches import EntryBatch, column_batches
from warrantywatch.ingest.files.figure_checks import about_figures
from warrantywatch.ingest.files.former_ids import FormerIds
from warrantywatch.ingest.files.import_options import ImportOptions
from warrantywatch.ingest.files.import_receipt import SAMPLE_EVENTS, Progress, ReceiptBuilder
from warrantywatch.ingest.files.import_totals import Tally
from warrantywatch.ingest.files.name_spellings import ProductSpellings, about_spellings
from warrantywatch.ingest.files.nevada_import import definition_of
from warrantywatch.ingest.files.overlap import Overlap
from warrantywatch.ingest.files.rejects import Rejects
from warrantywatch.ingest.files.report_rows import Report
from warrantywatch.ingest.files.sale_finder import SaleFinder, link_waiting_claims
from warrantywatch.ingest.files.table_checks import (
    check_header,
    check_values,
    column_readings,
    no_product,
    unknown_statuses,
)
from warrantywatch.ingest.files.table_rows import EntryReader, as_incoming, by_event, replay_context
from warrantywatch.ingest.files.table_survey import survey_table
from warrantywatch.ingest.files.voids import without_idle_voids
from warrantywatch.ingest.incoming import Origin, Receipt
from warrantywatch.ingest.mapping.binding import bind
from warrantywatch.ingest.mapping.headers import OWN_DATES
from warrantywatch.ingest.mapping.mappings import Mappings
from warrantywatch.ingest.mapping.row_reader import RowReader
from warrantywatch.ingest.writer import Ingestor
from warrantywatch.store import products
from warrantywatch.store.database import Database
from warrantywatch.tables.read import Table


@dataclass
class ImportTarget:
    """Where the parts of one import write, and what they add up."""

    ingestor: Ingestor
    origin: Origin
    result: ReceiptBuilder
    tally: Tally
    # Product, field and value of the file's own sales, which a dry run does not store; None if not needed.
    own_sales: set[tuple[str, str, str]] | None = None
    spellings: ProductSpellings | None = None
    products_sold: set[str] = field(default_factory=set)


class TablePart:
    """Making one raises where its rows are refused, and stores nothing."""

    def __init__(
        self, table: Table, options: ImportOptions, mappings: Mappings, database: Database, progress: Progress
    ) -> None:
        self._options, self._database, self._progress = options, database, progress
        kind, rules = options.rules(mappings)
        report = (
            Report(table, bind(table.header, kind, rules, guess=True), rules, options.fill_down)
            if table.header
            else None
        )
        table = report.table if report else table
        self._binding = binding = bind(table.header, kind, rules, guess=True)
        if table.header:
            check_header(table, binding, rules, options)
        self.table = table
        reader, sum_lines = RowReader(binding, rules), rules.repeated_ids == "sum"
        self.survey = survey = survey_table(
            table, reader, lambda done: progress(done, None), sum_lines=sum_lines
        )
        self.readers = list(reader.columns.values())
        self._told = rules.constants.get("product")
        self._finder = None if kind in ("sale", "unit") else SaleFinder(database, binding)
        own_product = "product" in binding.fields
        named = self._finder and self._finder.choose_key(table, survey, None if own_product else self._told)
        dated = not set(OWN_DATES[kind]).isdisjoint({*binding.fields, *rules.constants})
        if table.header and dated and not (named or own_product or self._told):
            raise no_product(table)
        self.warnings = check_values(table, reader, rules, survey, partial(definition_of, database))
        self.warnings += [*about_spellings(binding, survey), *(report.warnings() if report else ())]
        self.warnings += about_figures(table, reader, survey)
        self.columns = column_readings(reader, rules, survey)
        self.unknown_statuses = unknown_statuses(binding, rules, survey)
        complete = self._finder.name_products if self._finder and named else None
        self._entries = EntryReader(reader, sum_lines=sum_lines, complete=complete)
        self._naming = bool(named)
        several = kind == "unit" or sum_lines or survey.has_lines  # Events to a row, or rows to an event.
        self._by_column = bool(table.header) and not several and binding.key_column is None
        self.rejects = Rejects(table, self._entries)

    def store(self, to: ImportTarget) -> None:
        binding, finder = self._binding, self._finder
        context = replay_context(self._options, self._entries.reader, self.table.header)
        overlap, former_ids = Overlap(self._database, binding), FormerIds(self._database)
        with self._database.read() as connection:
            spellings = to.spellings = to.spellings or ProductSpellings(
                products.names(connection), self._told
            )
        for batch in self._batches(former_ids):
            singles = list(batch.singles.values())
            former_ids.restore((e.event, partial(self._entries.id_under, e)) for e in singles if e.digest)
            spellings.apply(batch)
            if finder:
                finder.link(singles)
            if binding.key_column is None:  # Fixed rows are meant to join their file's others.
                overlap.observe(batch)
            (self._write_units if binding.kind == "unit" else self._write)(batch, context, to)
            self._progress(batch[-1].index + len(batch[-1].rows), self.survey.rows)
        to.result.warn(*overlap.warnings(), *spellings.warnings(), *(finder.warnings() if finder else ()))
        if binding.kind == "sale" and not self._options.dry_run:
            for product in sorted(to.products_sold):
                to.result.warn(*link_waiting_claims(to.ingestor, self._database, product, to.origin))

    def _batches(self, former_ids: FormerIds) -> Iterator[EntryBatch]:
        def singled(events: EventColumns) -> list[int]:
            linked = self._finder.concerned(events, naming=self._naming) if self._finder else []
            return linked + former_ids.concerned(events)

        if self._by_column:
            return column_batches(self._entries, self.table, singled)
        return map(EntryBatch.of, self._entries.batches(self.table.rows()))

    def _write(self, batch: EntryBatch, context: Mapping[str, Any], to: ImportTarget) -> None:
        kind, names, events = cast(EventType, self._binding.kind), self._binding.names, batch.events()
        checked = to_rows(kind, events)
        for at in places_of(False, batch.sound()):
            checked.pop(at, None)
        items = OnDemand(len(batch), cache(lambda at: as_incoming(batch[at], names, context)))
        receipt = to.ingestor.write(items, to.origin, self._options.dry_run, checked={kind: checked})
        taken = self._note(batch, receipt, to)
        sample = to.result.receipt.sample
        sample += [batch[at].event for at in places(taken)[: SAMPLE_EVENTS - len(sample)]]
        stored = events.only(taken)
        _warn_of_voids(stored.size - stored["voided"].count(None), to)
        to.tally.add(kind, stored, self._matched(stored, to), ids_repeat=self.survey.ids_repeat)

    def _write_units(self, batch: EntryBatch, context: Mapping[str, Any], to: ImportTarget) -> None:
        names = self._binding.names
        items = [item for entry in batch for item in by_event(entry, as_incoming(entry, names, context))]
        items = without_idle_voids(items, self._database)
        receipt = to.ingestor.write(items, to.origin, self._options.dry_run)
        taken = {entry.index: entry for entry in compress(batch, self._note(batch, receipt, to))}
        stored = [item.data for item in items if item.index in taken]
        to.result.receipt.sample += stored[: SAMPLE_EVENTS - len(to.result.receipt.sample)]
        _warn_of_voids(sum("voided" in entry.event for entry in taken.values()), to)
        if left := sum("retired_on" in event for event in stored):
            to.result.warn(
                f"{left} row(s) end on the day that their unit was last seen, so it is retired then, and no "
                "claims are expected of it later. If such units are still watched, empty that date."
            )
        repeat = self.survey.ids_repeat or "serial" in self._binding.fields
        to.tally.add_events(stored, self._matched(EventColumns.of(stored), to), ids_repeat=repeat)

    def _note(self, batch: EntryBatch, receipt: Receipt, to: ImportTarget) -> list[bool]:
        """Takes down a batch's receipt and rejections, and gives for each entry whether it was taken."""
        to.result.add(receipt)
        rejected = {rejection.index: rejection for rejection in reversed(receipt.rejected)}
        positions = [batch.position_of(index) for index in sorted(rejected)]
        for entry in map(batch.__getitem__, positions):
            self.rejects.add(entry, rejected[entry.index])
        return all_but(positions, len(batch))

    def _matched(self, events: EventColumns, to: ImportTarget) -> list[bool]:
        if self._finder is None:
            to.products_sold |= set(events["product"]) - {None}
            if to.own_sales is not None:
                to.own_sales.update(mark for at in range(events.size) for mark in _marks(events, at, "id"))
            return [True] * events.size
        found = self._finder.matched(events)
        if not to.own_sales:
            return found
        return [
            own or not to.own_sales.isdisjoint(_marks(events, at, "sale_id")) for at, own in enumerate(found)
        ]


def _warn_of_voids(count: int, to: ImportTarget) -> None:
    if count:
        to.result.warn(f"{count} row(s) are voided, cancelled or filtered out, and count nowhere.")


def _marks(events: EventColumns, at: int, id_field: str) -> Iterator[tuple[str, str, str]]:
    for name, own in (("id", id_field), ("serial", "serial"), ("sold_on", "sold_on")):
        if (value := events.value(own, at)) is not None:
            yield events.value("product", at) or "", name, folded_serial(value) if name == "serial" else value

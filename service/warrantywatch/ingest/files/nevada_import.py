"""A Nevada chart as one sale for each period and one claim for each cell, with their quantities.

A cell's id is its place in the chart, so next month's chart updates this month's.
"""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date, timedelta
from functools import lru_cache, partial
from hashlib import blake2b
from typing import Any, BinaryIO

import numpy as np

from warrantywatch.domain.errors import BadInputError, NotFoundError
from warrantywatch.domain.periods import PERIOD_DAYS, to_day
from warrantywatch.domain.products import ASSUMED_DEFINITION, ProductDefinition, Warranty
from warrantywatch.ingest.files.former_ids import FormerIds
from warrantywatch.ingest.files.import_options import ImportOptions
from warrantywatch.ingest.files.import_receipt import (
    SAMPLE_EVENTS,
    ColumnReading,
    Imported,
    Progress,
    ReceiptBuilder,
)
from warrantywatch.ingest.files.import_totals import Tally
from warrantywatch.ingest.files.nevada_chart import Count, ParsedChart, is_chart_header, read_chart
from warrantywatch.ingest.files.running_totals import are_running_totals, rises_of
from warrantywatch.ingest.files.table_rows import in_batches
from warrantywatch.ingest.files.voids import without_idle_voids
from warrantywatch.ingest.incoming import Incoming, Origin
from warrantywatch.ingest.mapping.binding import REJECTS_COLUMNS
from warrantywatch.ingest.writer import Ingestor
from warrantywatch.store import products
from warrantywatch.store.database import Database
from warrantywatch.tables.cells import text_of
from warrantywatch.tables.options import option
from warrantywatch.tables.read import Table, read_table
from warrantywatch.tables.source import Source
from warrantywatch.tables.write import Sheet

SALES_SHEET, RETURNS_SHEET = "Sales", "Returns"  # As Weibull++ keeps them.
_RATES = re.compile(r"(per|pro|/) ?(1[,. ]?000|100|thousand)\b|\b(iptv|ppm|percent)\b|%", re.IGNORECASE)


def import_chart(
    content: bytes | BinaryIO | Source,
    options: ImportOptions,
    origin: Origin,
    progress: Progress,
    ingestor: Ingestor,
    database: Database,
) -> Imported:
    if options.product is None:
        raise BadInputError("product", f"a Nevada chart names none; give {option('product', 'NAME')}")
    for name in ("mapping", "column", "attribute", "repeated_ids", "currency", "status"):
        if getattr(options, name):
            raise BadInputError(name, "does not apply to a Nevada chart; leave it out")
    source = content if isinstance(content, Source) else Source(content)
    parts = [read_chart(table, options) for table in _tables(source, options)]
    charts = [chart for _, chart in parts]
    definition = definition_of(database, options.product)
    rows = sum(chart.rows for chart in charts)
    result = ReceiptBuilder(parts[-1][0], "nevada", rows, dry_run=options.dry_run)
    for chart in charts:
        _check_distinct(chart)
        _undo_running_totals(chart, options.cumulative)
        result.warn(*chart.warnings, *_doubts(chart, definition))
    if rows and not any(cohort.units for chart in charts for cohort in chart.cohorts):
        result.warn("The chart has no column of units, so its claims count only against sales sent apart.")
    cells = _Cells(options.product, options.source or "", definition)
    rejected: list[list[object]] = []
    tally = Tally(lambda _: definition)
    for batch in in_batches((item for chart in charts for item in cells.items(chart)), 1):
        FormerIds(database).restore((item.data, partial(_id_under, item.data)) for item in batch)
        items = without_idle_voids(batch, database)
        receipt = ingestor.write(items, origin, options.dry_run)
        result.add(receipt)
        refused = len(receipt.rejected) > sum(item.problem is not None for item in items)
        rows_refused = {each.index for each in receipt.rejected} if refused else set()
        taken = [item.data for item in items if not item.problem and item.index not in rows_refused]
        tally.add_events(taken, ["sold_on" in event for event in taken])
        rejected += [[each.row, f"{each.field}: {each.message}"] for each in receipt.rejected]
        result.receipt.sample += [item.data for item in items[: SAMPLE_EVENTS - len(result.receipt.sample)]]
        progress(batch[-1].index + 1, rows)
    readings = [
        ColumnReading(name=name[:200], field=field, read_as=read_as)
        for chart in charts
        for name, (field, read_as) in chart.readings.items()
    ]
    return Imported(
        result.finish(readings, tally), lambda: Sheet("Rejected cells", REJECTS_COLUMNS[:2], rejected)
    )


def _tables(source: Source, options: ImportOptions) -> list[Table]:
    """Both sheets of a Weibull++ workbook, or else the one table."""
    pair = [SALES_SHEET, RETURNS_SHEET]
    if source.is_workbook and options.sheet is None:
        try:
            return [
                read_table(source, options.model_copy(update={"sheet": name}), expect=is_chart_header)
                for name in pair
            ]
        except BadInputError as error:
            if error.field != "sheet":
                raise
    return [read_table(source, options, expect=is_chart_header)]


def definition_of(database: Database, product: str) -> ProductDefinition:
    if "\x00" in product:  # PostgreSQL cannot even look for it.
        return ASSUMED_DEFINITION
    try:
        with database.read() as connection:
            return products.get(connection, product).definition
    except NotFoundError:
        return ASSUMED_DEFINITION


def _check_distinct(chart: ParsedChart) -> None:
    rows: dict[tuple[date | None, str], int] = {}
    for cohort in chart.cohorts:
        if (cohort.sold, cohort.batch) in rows:
            raise BadInputError(
                None,
                f"rows {rows[cohort.sold, cohort.batch]} and {cohort.label.row} are the same sale period; "
                "add them up, or tell them apart in a `Subset ID` column",
            )
        rows[cohort.sold, cohort.batch] = cohort.label.row
        if len(set(cohort.claimed)) < len(cohort.claimed):
            raise BadInputError(None, "two columns are the same claim period; add them up")


def _value(chart: ParsedChart, count: Count | None) -> int | None:
    """Raises ValueError, worded for the user."""
    value = chart.counts.read(count.cell) if count else None
    if count and value is not None and not (0 <= value < 10**18 and value == value.to_integral_value()):
        raise ValueError(
            f"{text_of(count.cell)!r:.40} is no count; the chart must hold whole numbers of units"
        )
    return None if value is None else int(value)


def _undo_running_totals(chart: ParsedChart, told: bool | None) -> None:
    """Leaves each cell of a cumulative chart with its own period's claims."""
    rows, unread = [], None
    for cohort in chart.cohorts:
        order = sorted(range(len(cohort.claims)), key=cohort.claimed.__getitem__)
        try:
            rows.append((cohort, order, [_value(chart, cohort.claims[at]) for at in order]))
        except ValueError as error:
            unread = unread or BadInputError(None, f"row {cohort.label.row}: {error}")
    if told is None:
        told, warnings = are_running_totals([totals for *_, totals in rows], chart.words, by_age=chart.by_age)
        chart.warnings += warnings
    if told and unread:  # Each cell depends on the one before, so none can be rejected alone.
        raise unread
    for cohort, order, totals in rows if told else ():
        for at, rise in zip(order, rises_of(totals), strict=True):
            cohort.claims[at] = cohort.claims[at]._replace(cell="" if rise is None else str(rise))


def _doubts(chart: ParsedChart, definition: ProductDefinition) -> Iterator[str]:
    if chart.labels and chart.step_days > PERIOD_DAYS[definition.period] + 1:
        yield (
            f"The chart's periods are longer than the product's, which is a {definition.period}, so each "
            f"lands in one {definition.period}; give the product a `period` to match."
        )
    if _RATES.search(chart.words):
        yield "The chart speaks of rates, but its cells are taken as numbers of claims; send the counts."
    for cohort in chart.cohorts:
        try:
            units, claims = _value(chart, cohort.units), [_value(chart, count) for count in cohort.claims]
        except ValueError:
            continue
        if units is None and cohort.units and cohort.sold and any(claims):
            yield f"Row {cohort.label.row} has claims, but no units; fill them in."
        if units is not None and sum(filter(None, claims)) > units:
            yield f"Row {cohort.label.row} has more claims than units; the chart must hold counts, not costs."
        if any(
            value and day < (cohort.sold or day) for value, day in zip(claims, cohort.claimed, strict=True)
        ):
            yield f"Row {cohort.label.row} has claims before its sale period; check that it is aligned."


def _cohort_key(product: str, batch: str) -> str:
    return blake2b(f"{product}\x1f{batch}".encode(), digest_size=8).hexdigest()


def _id_under(event: Mapping[str, Any], product: str) -> str:
    batch = event.get("batch", "")
    return str(event["id"]).replace(_cohort_key(event["product"], batch), _cohort_key(product, batch))


@dataclass(frozen=True)
class _Cells:
    product: str
    source: str
    definition: ProductDefinition

    def items(self, chart: ParsedChart) -> Iterator[Incoming]:
        for cohort in chart.cohorts:
            key = _cohort_key(self.product, cohort.batch)
            name = f"nevada-{key}-{cohort.sold or 'unmatched'}"
            base = {"product": self.product, "source": self.source, "batch": cohort.batch}
            base = {field: value for field, value in base.items() if value}
            if cohort.units and cohort.sold:
                sale = {"type": "sale", "id": name, **base, "sold_on": str(cohort.sold)}
                yield from self._item(chart, cohort.units, sale, "units")
            for count, day, label in zip(cohort.claims, cohort.claimed, chart.labels, strict=True):
                claim = {"type": "claim", "id": f"{name}-{day}", **base, "claimed_on": str(day)}
                if cohort.sold:
                    claim["sold_on"] = str(self._sale_day(cohort.sold, day, chart.step_days))
                yield from self._item(chart, count, claim, label)

    @staticmethod
    def _item(chart: ParsedChart, count: Count, event: dict[str, Any], label: str) -> Iterator[Incoming]:
        problem = None
        try:
            event["quantity"] = _value(chart, count)
        except ValueError as error:
            event["quantity"], problem = text_of(count.cell), BadInputError(label[:200], str(error))
        if event["quantity"] is None and chart.by_age:  # An age that this edition has not reached.
            return
        if not event["quantity"]:
            event |= {"quantity": None, "voided": True}
        yield Incoming(count.position, event, problem, place=f"row {count.row}", row=count.row)

    def _sale_day(self, period_start: date, claimed: date, step_days: int) -> date:
        """The period's first day, unless only its later units were still covered in the claim's period."""
        lacking = to_day(claimed) - _last_covered(self.definition.terms(period_start), period_start)
        return (
            period_start + timedelta(days=lacking)
            if 0 < lacking < min(step_days, PERIOD_DAYS[self.definition.period])
            else period_start
        )


@lru_cache(maxsize=16)
def _last_covered(warranty: Warranty, sold: date) -> int:
    return int(warranty.last_covered_day(np.array([to_day(sold)]))[0])

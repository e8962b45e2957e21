"""The columns of a bound table that show its shape, and what one row holds in them."""

import math
import re
from collections.abc import Sequence
from functools import lru_cache

from warrantywatch.domain.columnwise import places_of, places_where, shapes_of
from warrantywatch.ingest.files.report_totals import RowMark
from warrantywatch.ingest.mapping.binding import Binding
from warrantywatch.ingest.mapping.headers import COSTS, OWN_DATES
from warrantywatch.ingest.mapping.mapping_rules import MappingRules
from warrantywatch.tables.cells import Cell, Row, key_of, text_of
from warrantywatch.tables.dates import MONTHS, parse_date
from warrantywatch.tables.layout import is_number, is_total_label, says_total
from warrantywatch.tables.numbers import parse_number, plain_amounts
from warrantywatch.tables.period_names import span_in, year_and_number
from warrantywatch.tables.stretches import Stretch, texts_of

_STARS = re.compile(r"\*{1,9}( .*)?")
_STATISTIC = re.compile(
    r"(record )?count|records|rows|average|avg|mean|median|min(imum)?|max(imum)?|result|overall result|"
    r"anzahl|mittelwert|durchschnitt|moyenne|nombre|promedio|media|počet|průměr|"
    r"(carried|brought) forward|übertrag",
    re.IGNORECASE,
)
_EVERYTHING = re.compile(
    r"\(?(all|alle|tous|todos|tutti|vše)\b.{0,20}|(overall )?result|\w+(summe|summa|total|totaal|ergebnis)",
    re.IGNORECASE,
)
_PERIOD_OF_A_YEAR = re.compile(r"[^\W\d]{0,12}\.? ?\d\d?")
_YEAR = re.compile(r"(calendar)?(year|yr|jahr|annee|ano|anno|jaar|rok)")


@lru_cache(maxsize=8192)
def _readings(cell: Cell) -> tuple[float, float]:
    number = parse_number(cell)
    if not number or not number.readings:
        return math.nan, math.nan
    either = next(iter(number.readings.values()))
    return float(number.readings.get("point", either)), float(number.readings.get("comma", either))


@lru_cache(maxsize=8192)
def _is_day(cell: Cell, pattern: str | None) -> bool:
    day = parse_date(cell, pattern)
    return bool(day and day.readings)


def _is_label(text: str) -> bool:
    return bool(says_total(text) or _EVERYTHING.fullmatch(text) or text == "*")


def _sums_of(cells: Sequence[Cell]) -> tuple[float, float]:
    """Of the `_readings`. An amount that is plain with only one decimal mark has no reading by the other."""
    (points, no_points), (commas, no_commas) = (plain_amounts(cells, mark) for mark in ("point", "comma"))
    for at in no_points:
        points[at] = commas[at]
    for at in no_commas:
        commas[at] = points[at]
    for at in set(no_points).intersection(no_commas):
        points[at], commas[at] = (
            None if math.isnan(value) else repr(value) for value in _readings(cells[at])
        )
    return sum(map(float, filter(None, points))), sum(map(float, filter(None, commas)))


class ReportColumns:
    def __init__(self, header: Sequence[str], binding: Binding, rules: MappingRules) -> None:
        def bound(*names: str) -> list[int]:
            return [position for name in names for position in binding.fields.get(name, ())]

        self.header, self.binding, self._pattern = header, binding, rules.date_format
        self.dates = bound(*OWN_DATES[binding.kind])
        self.ids, self.serials, self.products = bound("id"), bound("serial"), bound("product")
        self.figures = bound("quantity", *COSTS, "price", "usage", "repair_hours")
        self._summed = bound("quantity", *COSTS) or bound("price")
        self.labels = [position for position in range(len(header)) if position not in self.figures]
        self.span = rules.period or (span_in(header[self.dates[0]]) if self.dates else None)
        years = [at for at in binding.attributes if _YEAR.fullmatch(key_of(header[at]))]
        # The column that completes a bare week, month or quarter.
        self.year = years[0] if years and self.span in ("week", "month", "quarter") else None

    def lacks_its_year(self, text: str) -> bool:
        return self.year is not None and bool(_PERIOD_OF_A_YEAR.fullmatch(text) or key_of(text) in MONTHS)

    def day(self, cells: Sequence[Cell]) -> tuple[str, str] | None:
        """The row's own date as it is written, and its form."""
        for position in self.dates:
            text = text_of(cells[position])
            if (day := parse_date(text, self._pattern)) and day.readings:
                return text, day.form
            if year_and_number(text) or self.lacks_its_year(text) or (self.span == "year" and text.isdigit()):
                return text, "quarter" if text[0] in "Qq" else "numbered"
        return None

    def calls_itself_a_total(self, cells: Sequence[Cell]) -> bool:
        """By SAP's stars, or by a word in a row that has no date."""
        if self.dates and "*" not in str(cells[0]) and _is_day(cells[self.dates[0]], self._pattern):
            return False  # Nearly every row, so it is asked first.
        first = text_of(cells[0])
        starred = first[:1] == "*" and _STARS.fullmatch(first)
        if starred and (not self.header[0] or (first != "*" and 0 in self.dates) or first.startswith("**")):
            return True
        if not self.dates or self.day(cells):
            return False
        texts = [(at, text) for at, cell in enumerate(cells) if (text := text_of(cell))]
        words = [text for _, text in texts if not is_number(text)]
        if not words or (self.is_named(cells) and texts[0][1] != words[0] and len(texts) > 2):
            return False
        statistic = _STATISTIC.fullmatch(words[0].rstrip(":. ")) and len(words) < len(texts)
        of_a_period = any(says_total(text_of(cells[position])) for position in self.dates)
        return bool(
            starred
            or statistic
            or of_a_period
            or (not self.is_named(cells) and any(map(is_total_label, words)))
        )

    def maybe_no_records(self, stretch: Stretch) -> list[int]:
        """The positions of all the rows that may call themselves totals, or be lines of the claim above."""
        found = places_where(lambda cell: not _is_day(cell, self._pattern), stretch.columns[self.dates[0]])
        if "*" in "".join(map(str, stretch.columns[0])):
            found += places_where(lambda cell: "*" in str(cell), stretch.columns[0])
        if self.binding.kind == "claim" and self.ids and self.serials:
            found += places_of("", texts_of(stretch.columns[self.ids[0]]))
        return found

    def is_named(self, cells: Sequence[Cell]) -> bool:
        return any(re.search(r"\d", text_of(cells[position])) for position in (*self.ids, *self.serials))

    def maybe_totals(self, stretch: Stretch, longer_forms: Sequence[str]) -> set[int]:
        """The positions of all rows but those with a date, an id or a serial, and no label of a total."""
        found, unnamed = set(self.maybe_no_records(stretch)), set(range(len(stretch)))
        days = stretch.columns[self.dates[0]]
        found.update(
            places_where(lambda cell: (d := parse_date(cell, self._pattern)) and d.form in longer_forms, days)
        )
        for position in self.labels:
            shapes = shapes_of(texts := texts_of(stretch.columns[position])) or texts
            found.update(places_where(_is_label, shapes))
            if position in (*self.ids, *self.serials):
                unnamed.intersection_update(places_where(lambda text: not re.search(r"\d", text), shapes))
        return found | unnamed

    def marks(self, records: Stretch) -> list[RowMark]:
        """For rows that cannot be totals. They count only by their sum, their ends, and being several."""
        first, last = (self.mark(records.row(at), ()) for at in (0, -1))
        rest = records.part(1)
        sums = [_sums_of(rest.columns[position]) for position in self._summed]
        empty = sum(1 << bit for bit, at in enumerate(self.labels) if not any(texts_of(rest.columns[at])))
        return [
            first,
            last._replace(empty=empty, figures=tuple(pair[mark] for mark in (0, 1) for pair in sums)),
        ]

    def mark(self, row: Row, longer_forms: Sequence[str]) -> RowMark:
        """A date in one of the `longer_forms` is that of a total, such as a quarter among months."""
        cells, day = row.cells, self.day(row.cells)
        texts = [text_of(cells[position]) for position in self.labels]
        readings = [_readings(cells[position]) for position in self._summed]
        return RowMark(
            number=row.number,
            empty=sum(1 << bit for bit, text in enumerate(texts) if not text),
            day=day[0] if day and day[1] not in longer_forms else None,
            labelled=any(map(_is_label, texts)),
            named=self.is_named(cells),
            texts=tuple(map(hash, texts)),
            figures=tuple(pair[mark] for mark in (0, 1) for pair in readings),
        )

"""Deciding from all of a column's values how its dates or numbers are written, then reading them."""

import re
from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from decimal import Decimal
from typing import ClassVar, NamedTuple

from warrantywatch.domain.columnwise import shapes_of
from warrantywatch.domain.errors import BadInputError
from warrantywatch.tables.cells import Cell, text_of
from warrantywatch.tables.dates import parse_date
from warrantywatch.tables.numbers import Number, parse_number
from warrantywatch.tables.options import option
from warrantywatch.tables.period_names import SPAN_MONTHS, Span, first_day_of, span_in, year_and_number

_TYPOS = 0.05  # Up to this share of the telling values may contradict the rest; their rows are rejected.
_LAST_POSTING_PERIOD = 16  # Ledgers add up to four special periods to a year's months.
_SHORTER = ("date", "dotted", "short", "week", "month")
_SCATTERED_DAYS = 5 * 365


class Example(NamedTuple):
    row: int
    text: str

    def __str__(self) -> str:
        return f"{self.text!r:.40} in row {self.row}"


class Column(ABC):
    """Shown every value through `observe`, then settled by `decide`, it reads cells."""

    OPTION: ClassVar[str]
    RIVALS: ClassVar[Mapping[str, str]]  # The conventions that values decide between, in words.

    def __init__(self, header: str, convention: str | None) -> None:
        self.header = header
        self.convention = convention
        self.reason = "as told" if convention else ""
        self.warnings: list[str] = []
        self.votes: Counter[str] = Counter()
        self.examples: dict[str, Example] = {}  # The first value of each vote and form.

    @abstractmethod
    def _traits(self, cell: Cell) -> Iterable[str]:
        """What one value shows: the convention that it needs, `ambiguous`, or its form."""

    @abstractmethod
    def describe(self) -> str:
        """How the column is read, for a receipt."""

    def observe(self, cells: Sequence[Cell], rows: Sequence[int]) -> None:
        likes = self._likes(cells)
        for like, count in Counter(likes).items():
            for trait in self._traits(like):
                self.votes[trait] += count
                if trait not in self.examples:
                    first = likes.index(like)
                    self.examples[trait] = Example(rows[first], text_of(cells[first]))

    def _likes(self, cells: Sequence[Cell]) -> Sequence[Cell]:
        """For each cell, one that has the same traits. Equal ones are parsed once."""
        return cells

    def _vote(self, readings: Mapping[str, object]) -> list[str]:
        possible = [name for name in self.RIVALS if name in readings]
        if len(possible) == 1:
            return possible
        return ["ambiguous"] if len({readings[name] for name in possible}) > 1 else []

    def decide(self) -> None:
        """Takes the convention that the column's own values show, if they show one."""
        ranked = sorted((name for name in self.RIVALS if self.votes[name]), key=lambda n: -self.votes[n])
        if self.convention or not ranked:
            return
        if len(ranked) > 1 and self.votes[ranked[1]] > _TYPOS * self.votes[ranked[0]]:
            self._mixed(" but ".join(f"{self.examples[name]} has {self.RIVALS[name]}" for name in ranked))
        else:
            self.convention, self.reason = ranked[0], f"as {self.examples[ranked[0]]} shows"

    def _mixed(self, evidence: str) -> None:
        raise BadInputError(
            self.header,
            f"{evidence}; make the column uniform, or give {self._choices()} to have the other rows rejected",
        )

    def settle(self, siblings: Sequence["Column"]) -> None:
        """Where no value tells, follows the table's other columns if they agree, and otherwise refuses."""
        if self.convention or not self.votes["ambiguous"]:
            return
        decided = [other for other in siblings if type(other) is type(self) and other.convention]
        if len({other.convention for other in decided}) == 1:
            self.convention, self.reason = decided[0].convention, f"like column {decided[0].header!r}"
            self.warnings.append(f"no value tells how to read it, so it is read as {self.describe()}")
        else:
            self._undecided()

    def _undecided(self) -> None:
        raise BadInputError(self.header, self._ambiguity(str(self.examples["ambiguous"])))

    def _ambiguity(self, value: str) -> str:
        ways = " or ".join(self.RIVALS.values())
        return f"{value} is ambiguous: it may have {ways}, and no other value tells; give {self._choices()}"

    def _choices(self) -> str:
        return " or ".join(option(self.OPTION, name) for name in self.RIVALS)

    def _chosen(self, cell: Cell, readings: Mapping[str, object], kind: str) -> str:
        """The convention to read one cell by. Raises ValueError, worded for the user, where none fits."""
        if self.convention and self.convention in readings:
            return self.convention
        shown = f"{text_of(cell)!r:.60}"
        possible = [name for name in self.RIVALS if name in readings]
        if not possible:
            raise ValueError(f"{shown} is not {kind}")
        if self.convention:
            raise ValueError(f"{shown} does not fit this column, which is read as {self.describe()}")
        if len({readings[name] for name in possible}) > 1:
            raise ValueError(self._ambiguity(shown))
        return possible[0]


class NumberColumn(Column):
    OPTION = "decimal"
    RIVALS: ClassVar = {"point": "a decimal point", "comma": "a decimal comma"}

    def __init__(self, header: str, mark: str | None = None, *, whole: bool = False) -> None:
        super().__init__(header, mark)
        self.whole = whole

    @property
    def signs(self) -> dict[str, Example]:
        """The currencies and units that stand beside the numbers."""
        return {name[5:]: example for name, example in self.examples.items() if name.startswith("sign ")}

    def _likes(self, cells: Sequence[Cell]) -> Sequence[Cell]:
        return shapes_of(cells) or cells  # A number's traits depend only on which of its digits are zeros.

    def _traits(self, cell: Cell) -> Iterable[str]:
        number = parse_number(cell)
        if number is None:
            return ["placeholder" if text_of(cell) else "empty"]
        readings = number.readings
        traits = self._vote(readings)
        if self.whole and traits == ["ambiguous"]:
            traits += [f"fraction {mark}" for mark, value in readings.items() if value % 1]
        if any(value < 0 for value in readings.values()):
            traits.append("negative")
        return [*traits, f"sign {number.sign}"] if number.sign else traits

    def _undecided(self) -> None:
        whole = [mark for mark in self.RIVALS if not self.votes[f"fraction {mark}"]]
        if len(whole) != 1:
            super()._undecided()
        self.convention, self.reason = whole[0], "which makes them whole"
        self.warnings.append(f"{self.examples['ambiguous']} is read as thousands, since a count is whole")

    def _mixed(self, evidence: str) -> None:
        if self.votes["ambiguous"]:
            super()._mixed(evidence)
        self.warnings.append(f"{evidence}; each value is read with its own mark")

    def describe(self) -> str:
        if self.convention is None:
            return "numbers"
        return f"numbers with {self.RIVALS[self.convention]}, {self.reason}"

    def read_signed(self, cell: Cell) -> tuple[Decimal, str] | None:
        number: Number | None = parse_number(cell)
        if number is None:
            return None
        mark = self._chosen(cell, number.readings, "a number; write it as 1234.5")
        return number.readings[mark], number.sign

    def read(self, cell: Cell) -> Decimal | None:
        signed = self.read_signed(cell)
        return signed[0] if signed else None


class DateColumn(Column):
    OPTION = "date_order"
    RIVALS: ClassVar = {"dmy": "the day first", "mdy": "the month first"}
    _WORDS: ClassVar = {**RIVALS, "ymd": "the year first", "ym": "a year and a month"}
    _FORMS: ClassVar = {
        "month": "months, each as its first day",
        "week": "ISO weeks, each as its Monday",
        "quarter": "quarters, each as its first day",
        "half": "half-years, each as its first day",
        "year": "years, each as its first day",
        "serial": "Excel's day numbers",
        "epoch": "Unix times",
    }

    def __init__(
        self, header: str, order: str | None = None, pattern: str | None = None, span: Span | None = None
    ) -> None:
        """`span` says what `2025-03` is. Without it the header tells, or else the values."""
        super().__init__(header, order)
        self.span = None if pattern else span or span_in(header)
        self._span_told = span is not None
        self._numbers: Counter[str] = Counter()  # The second parts of values such as 2025-03.
        self.pattern = pattern
        self._spans: dict[str, tuple[str, str]] = {}  # Of the dates with a two-digit year, in each order.

    @property
    def has_months(self) -> bool:
        return not self.examples.keys().isdisjoint(SPAN_MONTHS) or self.convention == "ym"

    def _numbered(self, text: str) -> tuple[str, Span] | None:
        """A year with a number, or alone, as this column's weeks, quarters or years. Raises ValueError."""
        if self.span == "year" and re.fullmatch(r"(19|20)\d\d", text):
            return f"{text}-01-01", "year"
        if self.span not in ("week", "quarter") or not (pair := year_and_number(text)):
            return None
        if self.span == "week" and re.fullmatch(r"\d{4}\.[1-5]", text):
            raise ValueError(f"{text!r} may have lost a zero; write the week as 2025-W03")
        try:
            return first_day_of(self.span, pair[0], int(pair[1])).isoformat(), self.span
        except ValueError:
            raise ValueError(f"{text!r} is no {self.span} of {pair[0]}; correct it") from None

    def _decide_span(self) -> None:
        numbers = {int(number) for number in self._numbers}
        beyond = sum(count for number, count in self._numbers.items() if 12 < int(number) <= 53)
        if self.span == "quarter" and not self._span_told:
            padded = any(len(number) > 1 for number in self._numbers)
            if max(numbers, default=0) > 4 or (padded and numbers <= {1, 4}):  # Named by a month of each.
                self.span = "month"
        elif self.span in (None, "year") and beyond > _TYPOS * self._numbers.total():
            if max(numbers) <= _LAST_POSTING_PERIOD:
                raise BadInputError(
                    self.header,
                    f"{self.examples['beyond']} is no month, so the column may hold weeks; give "
                    f"{option('period', 'week')}, or {option('period', 'month')} to have such rows rejected",
                )
            self.span = "week"
            self.warnings.append(f"{self.examples['beyond']} is no month, so all are read as weeks")
        if "numbered" in self.examples:
            form = self.span if self.span in ("week", "quarter") else "month"
            self.examples.setdefault(form, self.examples["numbered"])
            self.votes[form] += self.votes["numbered"]

    def _traits(self, cell: Cell) -> Iterable[str]:
        text = text_of(cell)
        if not self.pattern and len(text) < 9 and (pair := year_and_number(text)):
            if self.span in ("week", "quarter") or not text.isdigit():
                self._numbers[pair[1]] += 1
                return ["numbered", "beyond"] if int(pair[1]) > 12 else ["numbered"]
        elif self.span == "year" and self._numbered(text):
            return ["year"]
        day = parse_date(cell, self.pattern)
        if day is None:
            return ["placeholder"] if text_of(cell) else []
        if not day.readings:
            return []
        if day.form == "six":
            return ["six"] if "ym" in day.readings else ["six", "six other"]
        traits = [*self._vote(day.readings), day.form]
        if day.form in ("short", "dotted"):
            for order, iso in day.readings.items():
                first, last = self._spans.get(order, (iso, iso))
                self._spans[order] = (min(first, iso), max(last, iso))
            traits += [] if "ymd" in day.readings else ["year last"]
        return [*traits, "undotted"] if "ambiguous" in traits and day.form != "dotted" else traits

    def decide(self) -> None:
        self._decide_span()
        if self.convention:
            return
        if self.votes["six other"] > _TYPOS * self.votes["six"]:
            self._refuse_year(self.examples["six other"])
        if self.votes["six"] > sum(self.votes[name] for name in (*self.RIVALS, "ambiguous")):
            self.convention, self.reason = "ym", f"as {self.examples['six']} shows"
        super().decide()
        # 25-03-04 also reads as 25 March 2004. The wrong order scatters a column over decades.
        if not self.votes["year last"] and self.convention in self._spans:
            days = {
                order: (date.fromisoformat(last[:10]) - date.fromisoformat(first[:10])).days
                for order, (first, last) in self._spans.items()
            }
            if self.votes["short"] and days["ymd"] <= days[self.convention]:
                self._refuse_year(self.examples["short"])
            # With dots the year is nearly always last, so only a real scatter raises the doubt.
            if self.votes["dotted"] and days[self.convention] > max(days["ymd"], _SCATTERED_DAYS):
                self._refuse_year(self.examples["dotted"])

    def _refuse_year(self, example: Example) -> None:
        raise BadInputError(
            self.header,
            f"{example} is ambiguous: its year may come first or last; "
            f"give {option(self.OPTION, 'ymd')}, or dmy or mdy",
        )

    def _undecided(self) -> None:
        if self.votes["undotted"]:
            super()._undecided()
        self.convention, self.reason = "dmy", "as is the custom with dots"
        self.warnings.append(
            f"{self.examples['ambiguous']} is read with the day first, {self.reason}; "
            f"if the month is first, give {option(self.OPTION, 'mdy')}"
        )

    def describe(self) -> str:
        if self.pattern:
            return f"dates in the format {self.pattern}"
        forms = [words for form, words in self._FORMS.items() if form in self.examples]
        if self.convention:
            forms.insert(0, f"dates with {self._WORDS[self.convention]}, {self.reason}")
        elif not forms or "date" in self.examples or "dotted" in self.examples:
            forms.insert(0, "dates")
        return "; ".join(forms)

    def read(self, cell: Cell) -> str | None:
        """ISO text: a date, or a timestamp where the cell has a time of day."""
        if numbered := self._numbered(text_of(cell)):
            return numbered[0]
        day = parse_date(cell, self.pattern)
        if day is None:
            return None
        if day.form in ("quarter", "half") and any(self.votes[form] for form in _SHORTER):
            raise ValueError(
                f"{text_of(cell)!r} is longer than the column's other periods; remove it if it is their total"
            )
        kind = f"a date in the format {self.pattern}" if self.pattern else "a date; write it as 2025-03-04"
        if self.convention is None and day.form in ("six", "short") and not self.examples:
            raise ValueError(f"{text_of(cell)!r} is ambiguous; give {self.OPTION} or date_format")
        return day.readings[self._chosen(cell, day.readings, kind)]


def decide_columns(columns: Sequence[Column]) -> None:
    """Settles each column after all values were observed. Raises where one stays ambiguous."""
    for column in columns:
        column.decide()
    decided = [column for column in columns if column.convention not in (None, "ym")]
    for column in columns:
        column.settle(decided)

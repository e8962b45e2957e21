"""One row's cells as one event."""

import re
from collections.abc import Callable, Mapping, Sequence
from decimal import Decimal
from functools import lru_cache, partial
from typing import Any, get_args

from warrantywatch.domain.errors import BadInputError
from warrantywatch.domain.events import EVENT_TYPES, MAX_QUANTITY, ClaimStatus
from warrantywatch.ingest.mapping.binding import Binding
from warrantywatch.ingest.mapping.headers import COSTS, FIELDS, currency_in, kind_of
from warrantywatch.ingest.mapping.mapping_rules import MappingRules
from warrantywatch.tables.cells import Cell, key_of, means_nothing, text_of
from warrantywatch.tables.columns import Column, DateColumn, NumberColumn
from warrantywatch.tables.numbers import CURRENCIES, SHARED_SIGNS, plain_number
from warrantywatch.tables.options import option

VOIDED = "voided"
NO_TEXT = frozenset({"", "NULL", "\\N"})
_STATUS_WORDS = {
    "open": "new, pending, submitted, in progress, work in progress, wip, in review, under review, opened, "
    "reopened, processing, in process, on hold, active, waiting, received, assigned, scheduled, in repair, "
    "under repair, awaiting parts, waiting for parts, awaiting approval, pending approval, investigating, "
    "under investigation, escalated, offen, neu, in bearbeitung, eingereicht, otevřeno, otevřená, nová, "
    "v řešení, otwarta, w toku, ouvert, en cours, en attente, abierto, pendiente, en proceso, "
    "aperto, in corso",
    "approved": "accepted, closed, completed, complete, resolved, solved, repaired, replaced, fixed, done, "
    "finished, authorized, authorised, partially approved, genehmigt, anerkannt, erledigt, abgeschlossen, "
    "repariert, schváleno, uznáno, uznaná, vyřízeno, opraveno, uznana, zakończona, accepté, approuvé, "
    "résolu, clôturé, aprobado, aceptado, resuelto, cerrado, approvato, risolto, chiuso",
    "paid": "settled, reimbursed, credited, refunded, bezahlt, erstattet, zaplaceno, uhrazeno, payé, "
    "remboursé, pagado, pagato",
    "rejected": "denied, declined, refused, not approved, not covered, abgelehnt, zamítnuto, zamítnutá, "
    "odrzucona, refusé, rejeté, rechazado, denegado, respinto, rifiutato",
    VOIDED: "void, cancelled, canceled, withdrawn, deleted, storniert, storno, annulé, anulado, cancelado, "
    "annullato",
}
STATUSES = {key_of(word): ours for ours, words in _STATUS_WORDS.items() for word in [ours, *words.split(",")]}
FLAGS = dict.fromkeys(
    ("true", "yes", "y", "t", "1", "x", "ja", "ano", "wahr", "pravda"), True
) | dict.fromkeys(("false", "no", "n", "f", "0", "nein", "ne", "falsch", "nepravda"), False)
_OUTCOME_WORDS = {
    "failed": "f, fail, failure, broken, faulty, defective, dead, returned, repaired, replaced, claimed, "
    "ausgefallen, ausfall, defekt, porucha, en panne, défaillant, averiado, fallado, guasto",
    "running": "s, still running, suspended, suspension, censored, right censored, survived, surviving, "
    "alive, working, still working, operating, operational, in operation, in service, in use, in field, "
    "active, ok, good, intact, healthy, not failed, no failure, in betrieb, läuft, intakt, v provozu, "
    "en service, en servicio, funcionando, in servizio",
}
OUTCOMES = {
    key_of(word): ours for ours, words in _OUTCOME_WORDS.items() for word in [ours, *words.split(",")]
}
OUTCOMES = {word: "failed" if flag else "running" for word, flag in FLAGS.items()} | OUTCOMES
_ROUNDED_CODE = re.compile(r"\d([.,]\d+)?[Ee]\+\d\d")
_FLOAT_CODE = re.compile(r"\d{3,}\.0")
_CLOCK_HOURS = re.compile(r"(\d{1,6}):([0-5]\d)(:00)?")
_ERRORS = frozenset({"#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NUM!", "#NULL!"})

Read = Callable[[Cell], Any]  # Gives None for an empty cell; raises ValueError, worded for the user.


class RowReader:
    """`conventions` are those that were decided for each column; the rules' own come first."""

    def __init__(
        self, binding: Binding, rules: MappingRules, conventions: Mapping[str, str] | None = None
    ) -> None:
        self.binding = binding
        self.columns: dict[tuple[str, int], Column] = {}  # By field and position.
        self._rules = rules
        self._conventions = conventions or {}
        self.translated = {name for name, words in rules.values.items() if words}
        self.steps = [
            (name, column, self._reader(name, column, binding.names[column]))
            for name, columns in binding.fields.items()
            for column in columns
        ]
        self.constants: dict[str, Any] = {}
        self.constant_attributes: dict[str, str] = {}
        for name, value in rules.constants.items():
            if name in FIELDS[binding.kind]:
                self.constants[name] = value
            elif name.startswith("attributes."):
                self.constant_attributes[name.removeprefix("attributes.")] = value

    def read(
        self, cells: Sequence[Cell], *, line: bool = False
    ) -> tuple[dict[str, Any], list[BadInputError]]:
        """The event as far as the cells can be read, and a problem for each that cannot.

        A further `line` of a claim leaves the constants, and filters on its empty cells, to the claim.
        """
        event: dict[str, Any] = {"type": self.binding.kind}
        problems: list[BadInputError] = []
        currencies: list[str] = []
        for name, column, read in self.steps:
            try:
                value = read(cells[column])
            except ValueError as error:
                problems.append(BadInputError(name, str(error)))
                continue
            if value is None:
                continue
            if type(value) is tuple:
                value, currency = value
                currencies += [currency] if currency else []
            event[name] = combined(name, event[name], value) if name in event else value
        if currencies and len({*currencies, event.setdefault("currency", currencies[0])}) > 1:
            mixed = " and ".join(sorted({*currencies, event["currency"]}))
            problems.append(BadInputError("currency", f"the row has both {mixed}; state its costs in one"))
        self._add_attributes(event, cells, problems)
        if event.get("status") == VOIDED:
            event[VOIDED] = bool(event.pop("status"))
        for column, wanted in self.binding.only.items():
            if key_of(text_of(cells[column])) not in wanted and (text_of(cells[column]) or not line):
                event[VOIDED] = True
        for column, marks in self.binding.void_if.items():
            if is_void_mark(marks, text_of(cells[column])):
                event[VOIDED] = True
        return event if line else self.constants | event, problems

    def _add_attributes(
        self, event: dict[str, Any], cells: Sequence[Cell], problems: list[BadInputError]
    ) -> None:
        binding = self.binding
        attributes = {
            name: text for column, name in binding.attributes.items() if (text := text_of(cells[column]))
        }
        if binding.type_column is not None:
            stated = attributes.get(binding.attributes[binding.type_column], "").lower()
            if stated == binding.kind:
                del attributes[binding.attributes[binding.type_column]]
            elif stated in EVENT_TYPES:
                problems.append(BadInputError("type", f"this is a {stated}; import it with that type"))
        if attributes or self.constant_attributes:
            event["attributes"] = self.constant_attributes | attributes

    def _reader(self, name: str, position: int, header: str) -> Read:
        kind, rules = kind_of(name), self._rules
        decided = self._conventions.get(header)
        read: Read
        if kind == "date":
            span = rules.period or ("week" if decided == "week" else None)
            order = rules.date_order or (None if decided == "week" else decided)
            dates = DateColumn(header, order, rules.date_format, span)
            self.columns[name, position], read = dates, dates.read
        elif kind in ("money", "count", "number"):
            numbers = NumberColumn(header, rules.decimal or decided, whole=kind == "count")
            self.columns[name, position] = numbers
            read = partial(_read_number, name, numbers, currency_in(header))
        else:
            read = _READERS.get(name, _read_code if kind == "code" else _read_text)
        if words := {key_of(theirs): ours for theirs, ours in rules.values.get(name, {}).items()}:
            read = partial(_translated, read, words)
        return read if kind in ("code", "text") else lru_cache(maxsize=8192)(read)


def is_set(text: str) -> bool:
    """Whether a mark such as `deleted_at` holds something other than false or a date of zeros."""
    return not means_nothing(text) and FLAGS.get(text.lower(), True) and bool(text.strip("0-:. "))


def is_void_mark(marks: frozenset[str], text: str) -> bool:
    return not means_nothing(text) and (key_of(text) in marks or ("*" in marks and is_set(text)))


def combined(name: str, first: Any, second: Any) -> Any:
    """Two values of one field: numbers add up, and texts join."""
    if kind_of(name) in ("text", "code"):
        return f"{first}/{second}"
    return first + second if isinstance(first, int) else plain_number(Decimal(first) + Decimal(second))


def _translated(read: Read, words: Mapping[str, str], cell: Cell) -> Any:
    return read(words.get(key_of(text_of(cell)), cell))


def _read_text(cell: Cell) -> str | None:
    text = text_of(cell)
    return None if text in NO_TEXT else text


def _read_code(cell: Cell) -> str | None:
    text = text_of(cell)
    if means_nothing(text):
        return None
    if text in _ERRORS:
        raise ValueError(f"the cell holds the spreadsheet error {text}; put the value in its place")
    if "+" in text and _ROUNDED_CODE.fullmatch(text):
        raise ValueError(f"a spreadsheet has rounded it to {text}; export it again with this column as text")
    return text[:-2] if text.endswith(".0") and _FLOAT_CODE.fullmatch(text) else text


def _read_serial(cell: Cell) -> str | None:
    serial = _read_code(cell)
    if serial and "\n" in serial:
        raise ValueError(f"{serial!r:.60} is a list of serials; give each a row of its own")
    return serial


def _read_word(words: Mapping[str, str], refusal: Callable[[str], str], cell: Cell) -> str | None:
    text = text_of(cell)
    if means_nothing(text):
        return None
    if key_of(text) not in words:
        raise ValueError(f"{text!r:.60} {refusal(f'{text:.60}')}")
    return words[key_of(text)]


def _unknown_status(word: str) -> str:
    return (
        f"is not a known status; use {', '.join(get_args(ClaimStatus))} or voided, "
        f"or say which it is, as in {option('status', repr(f'{word}=open'))} or a mapping's `values`"
    )


def _unknown_outcome(word: str) -> str:
    return (
        "does not say whether the unit failed; use failed or running, "
        f"or say which it is, as in {option('status', repr(f'{word}=failed'))}"
    )


def _read_flag(cell: Cell) -> bool | None:
    text = text_of(cell)
    if text.lower() not in FLAGS and not means_nothing(text):
        raise ValueError(f"{text!r:.60} is neither true nor false")
    return FLAGS.get(text.lower()) or None


def _read_currency(cell: Cell) -> str | None:
    text = text_of(cell)
    if text.lower() in SHARED_SIGNS:
        raise ValueError(f"{text!r} stands for several currencies; write its code, such as USD")
    return None if means_nothing(text) else CURRENCIES.get(text.lower(), text.upper())


def _read_number(name: str, column: NumberColumn, header_currency: str | None, cell: Cell) -> Any:
    """An int for a count, exact text for the rest; a cost comes with its currency."""
    if name == "repair_hours" and (clock := _CLOCK_HOURS.fullmatch(text_of(cell))):
        return plain_number(round(int(clock[1]) + Decimal(clock[2]) / 60, 4))
    signed = column.read_signed(cell)
    if signed is None:
        return None
    (value, sign), kind = signed, kind_of(name)
    if sign and (sign in CURRENCIES or sign in SHARED_SIGNS) != (kind == "money"):
        raise ValueError(f"{text_of(cell)!r} has the wrong unit for this field; check the column")
    if value and abs(value.adjusted()) > 30:
        raise ValueError(f"{text_of(cell)!r:.60} is out of range")
    if kind == "count":
        if value != value.to_integral_value():
            raise ValueError(f"{text_of(cell)!r} is not a whole number; units run up to {MAX_QUANTITY:,}")
        return int(value)
    text = plain_number(value)
    return (text, CURRENCIES.get(sign, header_currency)) if name in COSTS else text


_READERS: dict[str, Read] = {
    "serial": _read_serial,
    "status": partial(_read_word, STATUSES, _unknown_status),
    "failed": partial(_read_word, OUTCOMES, _unknown_outcome),
    VOIDED: _read_flag,
    "currency": _read_currency,
}

"""Refusals and warnings for a table that would otherwise be misread without a word."""

from collections.abc import Collection, Iterator

from warrantywatch.domain.errors import BadInputError
from warrantywatch.ingest.binding import REJECTS_COLUMNS, Binding
from warrantywatch.ingest.headers import COSTS, FIELDS, OWN_DATES, currency_in, kind_of
from warrantywatch.ingest.import_options import ImportOptions
from warrantywatch.ingest.import_receipt import MAX_LISTED, ColumnReading
from warrantywatch.ingest.mapping_rules import MappingRules
from warrantywatch.ingest.row_reader import STATUSES, RowReader
from warrantywatch.ingest.table_survey import Survey
from warrantywatch.tables.cells import key_of, words_of
from warrantywatch.tables.columns import Column, DateColumn, NumberColumn
from warrantywatch.tables.layout import is_date, is_number
from warrantywatch.tables.numbers import CURRENCIES, SHARED_SIGNS, parse_number
from warrantywatch.tables.options import option
from warrantywatch.tables.read import Table, listed


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


_USUAL_TITLE_ROWS = 10
_COST_WORDS = _words(
    "cost costs amount amt expense expenses fee fees charge charges freight travel spend paid payout kosten "
    "betrag naklady castka koszt kwota cout montant coste costo importe"
)
_QUANTITY_WORDS = _words("qty quantity units pieces pcs menge anzahl mnozstvi pocet ilosc quantite cantidad")
_LABEL_WORDS = _words("id no nr number code center centre type account rate currency date per")
_SERIAL_WORDS = _words("serial sn vin")
_WITHDRAWN = _words(
    "cancelled canceled void voided deleted storno storniert return returned credit refund refunded "
    "rejected denied declined"
)
_ALSO_NEEDED: dict[str, list[tuple[str, ...]]] = {
    "retirement": [("serial", "sold_on")],
    "usage": [("serial",), ("usage",)],
}


def check_header(table: Table, binding: Binding, rules: MappingRules, options: ImportOptions) -> None:
    """Refuses a table that lacks a column which every row needs, or which the user named."""
    has = f"the table has {listed(table.header)}"
    keys = set(map(key_of, table.header))
    named = [pair.partition("=")[2] for pair in options.column] + options.attribute + list(rules.only)
    named += [header for name in (*COSTS, "quantity") for header in binding.absent.get(name, ())]
    for header in named:
        if key_of(header) not in keys:
            raise BadInputError(header.strip(), f"there is no such column; {has}")
    given = binding.fields.keys() | rules.constants.keys()
    if "id" in given and "voided" in given and not given & set(OWN_DATES[binding.kind]):
        return  # A list of records to withdraw.
    for choices in (OWN_DATES[binding.kind], *_ALSO_NEEDED.get(binding.kind, [])):
        if not given & set(choices):
            raise BadInputError(
                choices[0],
                f"no column gives it; name one with {option('column', f'{choices[0]}=HEADER')}, "
                f"or check that the type is right and that there is a header row; {has}",
            )
    if "product" not in given:
        raise BadInputError("product", f"no column gives it; give {option('product', 'NAME')}; {has}")
    if rules.repeated_ids == "sum" and (binding.kind != "claim" or "id" not in given):
        raise BadInputError("repeated_ids", "`sum` adds up the lines of a claim, and needs a column of ids")


def check_values(table: Table, reader: RowReader, rules: MappingRules, survey: Survey) -> list[str]:
    """The warnings for the receipt. Raises where the figures would very likely be wrong."""
    binding = reader.binding
    warnings = [*_repeated_ids(binding, rules, survey)]
    for name, headers in binding.absent.items():
        if name not in binding.fields and name not in rules.constants:
            warnings.append(f"The mapping takes `{name}` from {listed(headers)}, which the table lacks.")
    for (name, _), column in reader.columns.items():
        remarks = [*column.warnings, *_about_column(name, column, binding, rules)]
        warnings += [f"Column {column.header!r}: {remark}." for remark in remarks]
    for position, name in binding.attributes.items():
        values = survey.values[position]
        if values and position not in binding.told and position not in binding.only:
            warnings += _about_attribute(name, position, values, binding)
    products = survey.values[binding.fields["product"][0]] if "product" in binding.fields else {}
    if (told := rules.constants.get("product")) and (others := [name for name in products if name != told]):
        warnings.append(
            f"Rows that name their own product ({listed(others[:5])}) went there, not to {told!r}."
        )
    if survey.typed_codes:
        warnings.append(
            f"Column {binding.header_of('serial')!r} holds numbers, not text; "
            "if the serials have leading zeros, those are lost and will not match."
        )
    return [*warnings, *_about_layout(table)]


def _about_layout(table: Table) -> Iterator[str]:
    skipped = table.skipped
    if skipped.uneven_rows:
        yield f"{skipped.uneven_rows} row(s), from row {skipped.first_uneven_row}, have " + (
            "fewer cells than the header; the last columns were taken as empty."
            if table.separated
            else "cells to the right of the header; those were ignored."
        )
    if sum(reason == "title" for _, reason, _ in skipped.first) > _USUAL_TITLE_ROWS:
        yield (
            f"The header was found in row {table.header_row}, and all above it was skipped; "
            f"if that is wrong, give {option('header_row', 'ROW')}."
        )


def _repeated_ids(binding: Binding, rules: MappingRules, survey: Survey) -> Iterator[str]:
    if not survey.repeats or rules.repeated_ids == "last":
        return
    header = binding.header_of("id")
    if rules.repeated_ids == "sum":
        raise BadInputError(
            header, f"{survey.first_repeat} is apart from its claim's other lines; sort the table by it"
        )
    lines = f"{option('repeated_ids', 'sum')} if they are lines of one claim, " * (binding.kind == "claim")
    cure = f"give {lines}{option('attribute', repr(header))} if each is a record of its own"
    what = (
        f"{survey.repeats} row(s) share their id with an earlier, different row, first {survey.first_repeat}"
    )
    if "id" in binding.guessed or "id" in rules.columns:
        raise BadInputError(header, f"{what}; {cure}, or {option('repeated_ids', 'last')} if the last counts")
    yield f"{what}, and replace it; {cure}."


def _about_column(name: str, column: Column, binding: Binding, rules: MappingRules) -> Iterator[str]:
    if count := column.votes["placeholder"]:
        yield f"{count} cell(s) such as {column.examples['placeholder']} were taken as empty"
    if isinstance(column, DateColumn) and column.has_months:
        yield "a month is taken as its first day, so give the product `period: month`"
    if not isinstance(column, NumberColumn):
        return
    signs = column.signs
    stated = "currency" in binding.fields or "currency" in rules.constants or currency_in(column.header)
    shared = [example for sign, example in signs.items() if sign in SHARED_SIGNS]
    if name in COSTS and shared and not stated:
        if len(signs) > 1:
            raise BadInputError(
                column.header,
                f"{shared[0]} does not say which currency it is, and other rows are in another; "
                f"give {option('currency', 'CODE')} for it",
            )
        yield (
            f"{shared[0]} does not say which currency it is, and is taken as the product's own; "
            f"if it is not, give {option('currency', 'CODE')}"
        )
    elif name in ("usage", "price") and signs:
        if len({CURRENCIES.get(sign, sign[0]) for sign in signs}) > 1:
            mixed = " and ".join(map(str, signs.values()))
            raise BadInputError(column.header, f"{mixed} differ in their unit; convert them to one")
        yield f"{next(iter(signs.values()))} is not converted, so it must be in the product's own unit"


def _about_attribute(name: str, position: int, values: Collection[str], binding: Binding) -> Iterator[str]:
    fields, kind, words = binding.fields, binding.kind, set(words_of(name))

    def cure(field: str) -> str:
        return (
            f"give {option('column', repr(f'{field}={name}'))} to use it, "
            f"or {option('attribute', repr(name))} to keep it as an attribute"
        )

    def kept(looks: str, field: str) -> str:
        return f"Column {name!r} {looks}, but is only an attribute; {cure(field)}."

    numbers = [number for value in values if (number := parse_number(value)) and number.readings]
    figures = len(numbers) * 2 > len(values) and not words & _LABEL_WORDS
    whole = all(any(value == value.to_integral_value() for value in n.readings.values()) for n in numbers)
    has_cost = bool(fields.keys() & set(COSTS))
    named_cost = words & _COST_WORDS or currency_in(name) or key_of(name).endswith(("kosten", "cost"))
    if field := binding.passed_over.get(position):
        if field in fields and kind_of(field) != "text":
            yield kept(f"could be `{field}`, which comes from {binding.header_of(field)!r}", field)
        elif field == "product" and field not in fields and len(values) > 1:
            yield kept(f"seems to name several products ({listed(list(values)[:3])})", field)
    elif kind == "claim" and figures and named_cost:
        if not has_cost:
            raise BadInputError(name, f"looks like a cost, and no other column gives one; {cure('cost')}")
        if "cost" not in fields:
            yield kept("looks like a cost", "other_cost")
    elif figures and words & _QUANTITY_WORDS and "quantity" not in fields:
        if kind == "sale":
            raise BadInputError(
                name, f"looks like a quantity, and no other column gives one; {cure('quantity')}"
            )
        yield kept("looks like a quantity", "quantity")
    elif words & _SERIAL_WORDS and "serial" not in fields:
        yield kept("looks like a serial", "serial")
    elif all(is_date(value) and ("date" in words or not is_number(value)) for value in values):
        if lacking := [each for each in FIELDS[kind] if kind_of(each) == "date" and each not in fields]:
            yield kept(f"holds dates, and might be {' or '.join(lacking)}", lacking[0])
    elif kind == "claim" and figures and not has_cost and (not whole or any(n.sign for n in numbers)):
        yield kept("holds amounts, and the claims have no cost", "cost")
    elif kind == "sale" and figures and whole and not fields.keys() & {"quantity", "serial"}:
        yield kept("holds whole numbers, and each row counts as one unit", "quantity")
    elif marks := [value for value in values if len(value) < 20 and set(words_of(value)) & _WITHDRAWN]:
        yield (
            f"Column {name!r} says {marks[0]!r}, but is only an attribute, so such rows count in full; "
            "remove them, or map the column to `status` or `voided`."
        )


def column_readings(reader: RowReader, rules: MappingRules, survey: Survey) -> list[ColumnReading]:
    binding = reader.binding
    readings = []
    for position, header in enumerate(binding.names[:MAX_LISTED]):
        values = survey.values[position]
        names = [name for name, positions in binding.fields.items() if position in positions]
        if names:
            read_as = _how(names[0], position, reader, rules, values)
        elif position in binding.only:
            read_as = "a filter: rows with other values are voided"
        elif position in binding.attributes:
            read_as = "an attribute"
        else:
            read_as = "a note from an earlier import" if header in REJECTS_COLUMNS else "ignored"
        readings.append(
            ColumnReading(
                name=header[:200],
                field=names[0] if names else None,
                read_as=read_as,
                example=next(iter(values), None),
            )
        )
    return readings


def _how(name: str, position: int, reader: RowReader, rules: MappingRules, values: Collection[str]) -> str:
    column = reader.columns.get((name, position))
    how = [column.describe() if column else "text"]
    if len(reader.binding.fields[name]) > 1:
        how.append(f"{'added up' if column else 'joined'} as {reader.binding.header_of(name)}")
    if name in COSTS and isinstance(column, NumberColumn):
        codes = {CURRENCIES.get(sign) for sign in column.signs} | {currency_in(column.header)}
        how += [f"in {code}" for code in sorted(filter(None, codes))]
    words = {key_of(theirs): ours for theirs, ours in rules.values.get(name, {}).items()}
    words = STATUSES | words if name == "status" else words
    changed = [value for value in values if words.get(key_of(value), value.lower()) != value.lower()]
    return "; ".join(how + [f"{value!r} as {words[key_of(value)]}" for value in changed[:10]])

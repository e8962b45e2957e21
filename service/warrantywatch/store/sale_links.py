"""Finds the sales that other records name: by id, by serial in any case or padding, or by an attribute."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from string import ascii_lowercase, ascii_uppercase
from typing import Any, NamedTuple

import orjson

from warrantywatch.analytics.record.spellings import STAND_IN
from warrantywatch.domain.spelling import folded_serial
from warrantywatch.store import bulk, visible
from warrantywatch.store.database import Connection

_SOLD = "NOT voided AND quantity > 0"
_FEW_STRAYS = 1000  # For more, one pass over the product's serials is quicker than a search for each.
_PIECE = re.compile("[^A-Z]*[A-Z][^A-Z]*|[^A-Z]+")
_ASCII_LOWER = str.maketrans(ascii_uppercase, ascii_lowercase)


class SaleMark(NamedTuple):
    product: str
    source: str
    id: str
    serial: str | None
    sold_on: str | None


def _marks(connection: Connection) -> str:
    return f"product, source, id, serial, {bulk.day_text(connection, 'sold_on')}"


def _listed(connection: Connection) -> str:
    """SQL for the texts of a JSON array."""
    each = (
        "json_each(?)" if bulk.is_sqlite(connection) else "json_array_elements_text(?::json) AS each(value)"
    )
    return f"SELECT value FROM {each}"


def _json(values: Collection[str]) -> str:
    return orjson.dumps([value for value in values if "\x00" not in value]).decode()


def _sales(
    connection: Connection, columns: str, column: str, values: Collection[str], product: str | None
) -> Any:
    """The sales in force whose `id` or `serial` is one of many, each looked up in its index."""
    if not values:
        return []
    # Told the product, SQLite would prefer its index to that of the ids.
    own = "product = ?" if column == "serial" else "product || '' = ?"
    sales = f"SELECT {columns} FROM sales WHERE {_SOLD} AND {own if product else 'true'} AND {column}"
    given = [product] if product else []
    if bulk.is_sqlite(connection):
        return bulk.execute(connection, f"{sales} IN ({_listed(connection)})", [*given, _json(values)])
    sql = (
        f"SELECT found.* FROM ({_listed(connection)}) AS wanted, LATERAL ({sales} = value OFFSET 0) AS found"
    )
    return bulk.execute(connection, sql, [_json(values), *given])


def by_id(
    connection: Connection, ids: Collection[str], product: str | None = None
) -> dict[str, list[SaleMark]]:
    found = defaultdict(list)
    for mark in map(SaleMark._make, _sales(connection, _marks(connection), "id", ids, product)):
        found[mark.id].append(mark)
    return dict(found)


def named_sale(marks: Sequence[SaleMark], source: str) -> SaleMark | None:
    """Of the sales that share an id, that of the claim's own source, else the only one."""
    own = [mark for mark in marks if mark.source == source] or marks
    return own[0] if len(own) == 1 else None


def _begun(connection: Connection, product: str, prefixes: Collection[str]) -> set[str]:
    """Those that the serial of a sale begins with."""
    if not prefixes:
        return set()
    first = "SELECT serial FROM sales WHERE product = ? AND serial >= wanted.value ORDER BY serial LIMIT 1"
    sql = f"SELECT wanted.value, ({first}) FROM ({_listed(connection)}) AS wanted"
    found = bulk.execute(connection, sql, [product, _json(prefixes)])
    return {prefix for prefix, serial in found if serial and serial.startswith(prefix)}


def _spellings_in_index(connection: Connection, product: str, forms: Collection[str]) -> set[str]:
    """What these folded serials may be among the sales, found a letter at a time without reading them all."""
    paddings = [""]
    while _begun(connection, product, [paddings[-1] + "0"]):
        paddings.append(paddings[-1] + "0")
    # Each is a spelling so far, and the pieces that remain: a letter with the digits and marks around it.
    walks = [(padding, _PIECE.findall(form) or [""]) for form in forms for padding in paddings]
    whole: set[str] = set()
    while walks:
        steps = [
            (start + piece, rest[1:])
            for start, rest in walks
            for piece in {rest[0], rest[0].translate(_ASCII_LOWER)}
        ]
        whole.update(spelling for spelling, rest in steps if not rest)
        begun = _begun(connection, product, {spelling for spelling, rest in steps if rest})
        walks = [(spelling, rest) for spelling, rest in steps if rest and spelling in begun]
    return whole


def other_spellings(connection: Connection, product: str, serials: Collection[str]) -> dict[str, str]:
    """For serials that no sale has, the only serial of a sale that differs in case or leading zeros."""
    if not serials:
        return {}
    forms = set(map(folded_serial, serials))
    if len(forms) <= _FEW_STRAYS:
        near = _spellings_in_index(connection, product, forms)
    else:
        # `IS TRUE` makes PostgreSQL hash the list, whatever it believes of the product's size.
        sql = f"""SELECT DISTINCT serial FROM sales WHERE product = ? AND serial IS NOT NULL
        AND (upper(ltrim(serial, '0')) IN ({_listed(connection)})) IS TRUE"""
        near = {row[0] for row in bulk.execute(connection, sql, [product, _json(forms)])}
    fitting = defaultdict(set)
    for (serial,) in _sales(connection, "serial", "serial", near, product):
        fitting[folded_serial(serial)].add(serial)
    return {serial: min(fits) for serial in serials if len(fits := fitting[folded_serial(serial)]) == 1}


def by_serial(connection: Connection, serials: Collection[str], product: str) -> dict[str, list[SaleMark]]:
    """Each serial's sales; for one that has none, those of its only other spelling."""

    def exactly(wanted: Collection[str]) -> dict[str, list[SaleMark]]:
        marks = defaultdict(list)
        for row in _sales(connection, _marks(connection), "serial", wanted, product):
            marks[row[3]].append(SaleMark(*row))
        return dict(marks)

    found = exactly(serials)
    respelled = other_spellings(connection, product, set(serials) - found.keys())
    others = exactly(set(respelled.values()))
    return found | {serial: others[spelling] for serial, spelling in respelled.items()}


def with_attributes(connection: Connection, product: str) -> Iterator[tuple[SaleMark, dict[str, Any]]]:
    """The product's sales that have attributes."""
    sql = f"SELECT {_marks(connection)}, attributes FROM sales WHERE product = ? AND {_SOLD}"
    for *mark, attributes in bulk.execute(connection, f"{sql} AND attributes IS NOT NULL", [product]):
        yield SaleMark(*mark), orjson.loads(attributes)


def sale_days(connection: Connection, product: str) -> list[int]:
    sql = "SELECT DISTINCT sold FROM sales_rollup WHERE product = ? AND units > 0 AND sold >= 0"
    return [day for (day,) in bulk.execute(connection, sql, [product])]


def products_with_sales(connection: Connection) -> list[str]:
    sql = """SELECT product FROM products WHERE EXISTS
    (SELECT 1 FROM sales_rollup WHERE sales_rollup.product = products.product AND units > 0) ORDER BY 1"""
    return [name for (name,) in bulk.execute(connection, sql) if visible.has(name)]


def claims_naming_no_sale(connection: Connection, product: str) -> list[int]:
    """The rows of the claims that have only their attributes to find a sale by."""
    sql = """SELECT row_id FROM claims WHERE product = ? AND serial IS NULL AND NOT voided
    AND sale_id IS NULL AND sold_on IS NULL AND attributes IS NOT NULL"""
    return [row for (row,) in bulk.execute(connection, sql, [product])] if visible.has(product) else []


def stand_in(source: str, sale_id: str) -> str:
    """The serial that joins claims to a sale that has none."""
    return f"{STAND_IN}{source}{STAND_IN}{sale_id}"

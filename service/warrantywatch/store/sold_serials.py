"""Which serials have been sold, for an import that asks about very many."""

from collections.abc import Iterator, Sequence

import orjson

from warrantywatch.store import bulk
from warrantywatch.store.database import Connection

_AT_ONCE = 100_000


def among(connection: Connection, product: str, serials: Sequence[str]) -> set[str]:
    """Those that a sale in force has, spelled just so."""
    listed = "json_each(?)" if bulk.is_sqlite(connection) else "json_array_elements_text(?::json)"
    # As EXISTS, PostgreSQL would scan a product that it believes to be small.
    rest = f"""{listed} AS wanted WHERE (SELECT true FROM sales
    WHERE product = ? AND serial = wanted.value AND NOT voided AND quantity > 0 LIMIT 1)"""
    given = orjson.dumps([serial for serial in serials if "\x00" not in serial]).decode()
    return set(bulk.columns(connection, {"serial": "wanted.value"}, rest, [given, product])["serial"])


def all_of(connection: Connection, product: str) -> Iterator[tuple[list[str], list[bool]]]:
    """The serials of the product's sales, and whether each sale is in force, a slice at a time."""
    wanted = {"serial": "serial", "sold": "sold"}
    rest = f"""(SELECT serial, NOT voided AND quantity > 0 AS sold FROM sales
    WHERE product = ? AND serial > ? ORDER BY 1 LIMIT {_AT_ONCE}) AS next"""
    last = ""
    while (found := bulk.columns(connection, wanted, rest, [product, last]))["serial"]:
        last = found["serial"][-1]
        yield found["serial"], found["sold"]
        yield [last], [bool(among(connection, product, [last]))]  # The slice may end among its sales.

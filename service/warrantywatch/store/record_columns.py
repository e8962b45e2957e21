"""Reads rows of the event tables as columns, a piece at a time. Serials are left as the rows spell them."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import UTC, date, datetime, timedelta
from typing import Any, cast

import numpy as np
import orjson

from warrantywatch.analytics.arrays import NEVER, UNKNOWN, Floats, Ints, Labels, compact, constant
from warrantywatch.analytics.facts import Claims
from warrantywatch.analytics.packed_names import PackedNames, packed
from warrantywatch.analytics.record.records import ExitRows, ReadingRows, SaleRows
from warrantywatch.domain.claim_match import SALES_PROVIDER
from warrantywatch.domain.periods import to_day
from warrantywatch.store import bulk, classifications, sale_links
from warrantywatch.store.bulk import Row
from warrantywatch.store.database import Connection
from warrantywatch.store.events import FIELDS

Table = dict[str, list[Any]]

AT_ONCE = 20_000  # Rows that are Python objects at one time.
SOLD = "NOT voided AND quantity > 0"
_LIVE = "product = ? AND NOT voided"
_STATED_COST = """CASE WHEN status = 'rejected' THEN coalesce(other_cost, 0)
WHEN coalesce(cost, parts_cost, labour_cost, other_cost) IS NOT NULL
THEN coalesce(cost, coalesce(parts_cost, 0) + coalesce(labour_cost, 0) + coalesce(other_cost, 0)) END"""
_CLAIM_LABELS = ("status", "batch", "part", "provider", "cause", "failure_class", "severity")
_CLAIM_DAYS = ("claimed", "reported", "sold", "produced", "restored")
_SALE_DAYS = ("sold", "shipped", "produced")
EPOCH, MICROSECOND = datetime(1970, 1, 1, tzinfo=UTC), timedelta(microseconds=1)


@dataclass(frozen=True, eq=False, kw_only=True)
class StoredClaims(Claims):
    key: Ints  # See `keys`.
    currency: Labels
    received: Ints  # When its winning version came, in microseconds since 1970.
    sale_key: Ints  # Of the id of the sale that it names, else 0.
    sale_serial: Labels  # That sale's serial or stand-in, if there is one such sale.


@dataclass(frozen=True, eq=False)
class StoredExits(ExitRows):
    key: Ints


@dataclass(frozen=True, eq=False)
class StoredReadings(ReadingRows):
    key: Ints


def keys(texts: Collection[str | None]) -> Ints:
    """A number for each id, which holds within this process; 0 for none. 64 bits keep them all apart."""
    if isinstance(texts, list) and _is_blank(texts):
        return constant(0, len(texts))
    return np.fromiter((0 if text is None else hash(text) for text in texts), np.int64, len(texts))


def _is_blank(values: list[Any]) -> bool:
    return bool(values) and values[0] is None and values.count(None) == len(values)


def _ints(values: Sequence[int]) -> Ints:
    return compact(np.fromiter(values, np.int64, len(values)))


def _floats(values: list[float | None]) -> Floats:
    return constant(np.nan, len(values)) if _is_blank(values) else np.array(values, dtype=float)


def _converted(texts: list[Any], convert: Callable[[str], int]) -> Ints:
    if _is_blank(texts):
        return constant(UNKNOWN, len(texts))
    known = {text: UNKNOWN if text is None else convert(text) for text in set(texts)}
    return compact(np.fromiter(map(known.__getitem__, texts), np.int64, len(texts)))


def _days(texts: list[str | None]) -> Ints:
    return _converted(texts, lambda text: to_day(date.fromisoformat(text)))


def microseconds(instant: datetime) -> int:
    """Since 1970. An instant with no offset is in UTC."""
    return ((instant if instant.tzinfo else instant.replace(tzinfo=UTC)) - EPOCH) // MICROSECOND


def labels(values: list[str | None]) -> Labels:
    if _is_blank(values):
        return Labels(constant(UNKNOWN, len(values)))
    found = Labels.of(values)
    return Labels(compact(found.codes), found.names)


def serials(values: list[str | None]) -> Labels:
    """With packed names."""
    given = values if None not in values else [value for value in values if value is not None]
    names, codes = np.unique(packed(cast(list[str], given)), return_inverse=True)
    if len(given) < len(values):
        of_given, codes = codes, np.full(len(values), UNKNOWN)
        codes[[value is not None for value in values]] = of_given
    return Labels(compact(codes), cast(tuple[str, ...], PackedNames(names)))


def _attribute(values: dict[str, Any], name: str) -> str | None:
    value = values.get("provider" if name == SALES_PROVIDER else name)
    if value is None or isinstance(value, str):
        return (value or "").strip() or None
    return orjson.dumps(value).decode()


def _attributes(table: Table, names: Sequence[str]) -> dict[str, Labels]:
    if not names:
        return {}
    texts = labels(table["attributes"])
    parsed = [orjson.loads(text or "{}") for text in texts.names]
    found = {name: Labels.of(_attribute(values, name) for values in parsed).at(texts.codes) for name in names}
    return {name: Labels(compact(column.codes), column.names) for name, column in found.items()}


def plain(*names: str) -> dict[str, str]:
    return {name: name for name in names}


def _dated(*names: str) -> dict[str, str]:
    return {name: f"{name}_on" for name in names}


def sale_columns(attributes: Sequence[str]) -> dict[str, str]:
    return _dated(*_SALE_DAYS) | plain("quantity", "batch", *["attributes"][: len(attributes)])


def sale_rows(table: Table, attributes: Sequence[str], serial: Labels | None = None) -> SaleRows:
    """From the `sale_columns`."""
    return SaleRows(
        **{name: _days(table[name]) for name in _SALE_DAYS},
        count=_ints(table["quantity"]),
        batch=labels(table["batch"]),
        serial=serial or Labels(constant(UNKNOWN, len(table["batch"]))),
        attributes=_attributes(table, attributes),
    )


def table_of_sales(rows: Sequence[Row]) -> Table:
    """Stored versions under the names of `sale_columns`, and their other fields under their own."""
    return {name.removesuffix("_on"): [row[at] for row in rows] for at, name in enumerate(FIELDS["sale"])}


def groups(connection: Connection, product: str, attributes: Sequence[str]) -> Iterator[SaleRows]:
    """From the rollup; or, where attributes split the units further, from the sales. Groups may repeat."""
    if not attributes:
        columns = plain(*_SALE_DAYS, "units") | {"batch": "nullif(batch, '')"}
        table = bulk.columns(connection, columns, "sales_rollup WHERE product = ? AND units > 0", [product])
        blank = Labels(constant(UNKNOWN, len(table["units"])))
        sold, shipped, produced, units = (_ints(table[name]) for name in (*_SALE_DAYS, "units"))
        yield SaleRows(sold, shipped, produced, units, labels(table["batch"]), blank, {})
        return
    days = ", ".join(bulk.day_text(connection, f"{name}_on") for name in _SALE_DAYS)
    sql = f"""SELECT {days}, CAST(sum(quantity) AS bigint), batch, attributes FROM sales
    WHERE product = ? AND {SOLD} GROUP BY sold_on, shipped_on, produced_on, batch, attributes"""
    cursor, names = bulk.execute(connection, sql, [product]), list(sale_columns(attributes))
    while True:
        rows = cursor.fetchmany(AT_ONCE)
        yield sale_rows({name: [row[at] for row in rows] for at, name in enumerate(names)}, attributes)
        if len(rows) < AT_ONCE:
            return


def pieces(values: Sequence[Any] | Ints) -> Iterator[Any]:
    return (values[start : start + AT_ONCE] for start in range(0, len(values), AT_ONCE))


def _having(
    connection: Connection,
    table: str,
    condition: str,
    column: str,
    values: Sequence[str] | Ints,
    product: str,
) -> tuple[str, list[str]]:
    """What follows FROM for a product's rows whose indexed column is one of many, each looked up.

    `wanted.key` is the value's position.
    """
    # Told the product, SQLite would prefer its index to that of the ids.
    own = f"""{"product" if column == "serial" else "product || ''"} = ? AND {condition}"""
    given = [orjson.dumps(values, option=orjson.OPT_SERIALIZE_NUMPY).decode(), product]
    if bulk.is_sqlite(connection):
        wanted = "(SELECT key, value FROM json_each(?)) AS wanted"
        return f"{wanted} CROSS JOIN {table} WHERE {own} AND {column} = wanted.value", given
    # As a plain join, PostgreSQL would compare all pairs of a product that is newer than its statistics.
    value = "value::bigint" if column == "row_id" else "value"
    wanted = f"""(SELECT {value} AS value, place - 1 AS key
    FROM json_array_elements_text(?::json) WITH ORDINALITY AS listed(value, place)) AS wanted"""
    found = f"SELECT * FROM {table} WHERE {own} AND {column} = wanted.value OFFSET 0"
    return f"{wanted}, LATERAL ({found}) AS {table}", given


def _with_ids(
    connection: Connection, table: str, columns: dict[str, str], product: str, ids: Collection[str]
) -> Iterator[Table]:
    for some in pieces(sorted(ids)):
        yield bulk.columns(
            connection, columns, *_having(connection, table, "NOT voided", "id", some, product)
        )


def sales_with_serials(
    connection: Connection, product: str, names: Sequence[str], attributes: Sequence[str]
) -> tuple[SaleRows, Ints]:
    """The sales in force, and the position of each one's serial among the names."""
    columns = sale_columns(attributes) | {"at": "wanted.key"}
    table = bulk.columns(connection, columns, *_having(connection, "sales", SOLD, "serial", names, product))
    return sale_rows(table, attributes), _ints(table["at"])


def sales_with_ids(connection: Connection, product: str, ids: Collection[str]) -> Iterator[Table]:
    """In force, and with the returns."""
    columns = sale_columns(["attributes"]) | plain("serial", "source", "id")
    return _with_ids(connection, "sales", columns, product, ids)


def _exit_rows(table: Table) -> StoredExits:
    quantity = _ints(table["quantity"])
    days = _days(table["retired"]), _days(table["sold"])
    names = labels(table["batch"]), serials(table["serial"])
    return StoredExits(*days, compact(np.abs(quantity)), quantity < 0, *names, keys(table["id"]))


def retirements(
    connection: Connection, product: str, ids: Collection[str] | None = None
) -> list[StoredExits]:
    """Those with these ids, else all."""
    columns = _dated("retired", "sold") | plain("quantity", "serial", "id") | {"batch": "CAST(NULL AS text)"}
    return list(map(_exit_rows, _tables(connection, "retirements", columns, product, ids)))


def returns(connection: Connection, product: str, ids: Collection[str] | None = None) -> list[StoredExits]:
    columns = {"retired": "coalesce(sold_on, shipped_on, produced_on)", "sold": "CAST(NULL AS text)"}
    columns |= plain("quantity", "serial", "id", "batch")
    if ids is None:
        return [
            _exit_rows(bulk.columns(connection, columns, f"sales WHERE {_LIVE} AND quantity < 0", [product]))
        ]
    found = map(_exit_rows, _with_ids(connection, "sales", columns, product, ids))
    return [rows.take(rows.returned) for rows in found if rows.returned.any()]


def exits(connection: Connection, product: str) -> ExitRows:
    """All retirements and returns."""
    first, *rest = (
        replace(rows, serial=Labels(rows.serial.codes, tuple(rows.serial.names)))
        for rows in (*retirements(connection, product), *returns(connection, product))
    )
    return first.followed_by(rest)


def readings(
    connection: Connection, product: str, ids: Collection[str] | None = None
) -> list[StoredReadings]:
    tables = _tables(connection, "readings", _dated("read") | plain("usage", "serial", "id"), product, ids)
    return [
        StoredReadings(_days(each["read"]), _floats(each["usage"]), serials(each["serial"]), keys(each["id"]))
        for each in tables
    ]


def _tables(
    connection: Connection, table: str, columns: dict[str, str], product: str, ids: Collection[str] | None
) -> Iterator[Table]:
    """The rows in force with these ids; else all of them, in pieces that end with a serial."""
    if ids is not None:
        yield from _with_ids(connection, table, columns, product, ids)
        return
    own, after = f"{table} WHERE {_LIVE} AND serial", ""
    yield bulk.columns(connection, columns, f"{own} IS NULL", [product])
    next_end = (
        f"SELECT serial FROM {table} WHERE product = ? AND serial > ? ORDER BY 1 LIMIT 1 OFFSET {AT_ONCE}"
    )
    while end := bulk.execute(connection, next_end, [product, after]).fetchone():
        yield bulk.columns(connection, columns, f"{own} > ? AND serial <= ?", [product, after, end[0]])
        after = end[0]
    yield bulk.columns(connection, columns, f"{own} > ?", [product, after])


def _arrival_day(connection: Connection) -> str:
    """SQL for the UTC day of a claim's first version. Only claims with no delay of their own need it."""
    earliest = """coalesce((SELECT min(old.received_at) FROM event_versions AS old WHERE old.id = claims.id
    AND old.source = claims.source AND old.type = 'claim' AND old.received_at < claims.received_at),
    claims.received_at)"""
    day = f"date({earliest})" if bulk.is_sqlite(connection) else f"({earliest} AT TIME ZONE 'UTC')::date"
    return f"CASE WHEN reported_on = claimed_on THEN {day} END"


def _claim_tables(
    connection: Connection, product: str, attributes: Sequence[str], ids: Collection[str] | None
) -> Iterator[Table]:
    columns = (
        _dated(*_CLAIM_DAYS)
        | plain("row_id", "id", "quantity", "serial", "currency", "usage", "repair_hours", "received_at")
        | plain("sale_id", *_CLAIM_LABELS, *["attributes"][: len(attributes)])
        | {"micros": _STATED_COST, "arrived": _arrival_day(connection)}
        | {"source": "CASE WHEN sale_id IS NOT NULL THEN source END"}
    )
    if ids is not None:
        yield from _with_ids(connection, "claims", columns, product, ids)
        return
    # In the order in which they are stored, so that each page is read once.
    own = bulk.columns(connection, {"row": "row_id"}, "claims WHERE product = ?", [product])
    rows = np.sort(np.array(own.pop("row"), dtype=np.int64))
    for some in pieces(rows) if len(rows) else [rows]:
        if len(some) and some[-1] - some[0] < 3 * len(some):
            rest = "claims WHERE row_id BETWEEN ? AND ? AND product || '' = ? AND NOT voided"
            yield bulk.columns(connection, columns, rest, [int(some[0]), int(some[-1]), product])
        else:
            where = _having(connection, "claims", "NOT voided", "row_id", some, product)
            yield bulk.columns(connection, columns, *where)


def claims(
    connection: Connection, product: str, attributes: Sequence[str], ids: Collection[str] | None = None
) -> Iterator[tuple[StoredClaims, SaleRows | None]]:
    """Those in force with these ids, else all; each piece with the stand-in sales that it names."""
    overrides = classifications.overrides(connection, product, ids)
    for table in _claim_tables(connection, product, attributes, ids):
        for name in {name for row in overrides.keys() & table["row_id"] for name in overrides[row]}:
            pairs = zip(table["row_id"], table[name], strict=True)
            table[name] = [overrides.get(row, {}).get(name, own) for row, own in pairs]
        sale_serials, stand_ins = _named_sales(connection, product, table, attributes)
        yield _claims(table, attributes, sale_serials), stand_ins


def _named_sales(
    connection: Connection, product: str, table: Table, attributes: Sequence[str]
) -> tuple[list[str | None], SaleRows | None]:
    """For each claim the serial of the sale that it names by id, and those of these sales that have none."""
    if not (ids := set(table["sale_id"]) - {None}):
        return table["sale_id"], None
    sales: Table = defaultdict(list)
    for piece in sales_with_ids(connection, product, ids):
        for name, column in piece.items():
            sales[name] += column
    alike = defaultdict(list)
    for at, (sale_id, quantity) in enumerate(zip(sales["id"], sales["quantity"], strict=True)):
        if quantity > 0:
            alike[sale_id].append(at)
    found: list[str | None] = []
    bare: dict[int, str | None] = {}
    for source, sale_id in zip(table["source"], table["sale_id"], strict=True):
        fitting = [at for at in alike[sale_id] if sales["source"][at] == source] or alike[sale_id]
        if len(fitting) != 1:
            found.append(None)
        elif serial := sales["serial"][at := fitting[0]]:
            found.append(serial)
        else:
            found.append(bare.setdefault(at, sale_links.stand_in(sales["source"][at], sale_id)))
    chosen = {name: [column[at] for at in bare] for name, column in sales.items()}
    return found, sale_rows(chosen, attributes, serials(list(bare.values())))


def _claims(table: Table, attributes: Sequence[str], sale_serials: list[str | None]) -> StoredClaims:
    size, amounts = len(table["row_id"]), table["micros"]
    columns: dict[str, Any] = {
        **{name: _days(table[name]) for name in (*_CLAIM_DAYS, "arrived")},
        **{name: _floats(table[name]) for name in ("usage", "repair_hours")},
        **{name: labels(table[name]) for name in (*_CLAIM_LABELS, "currency")},
        **dict.fromkeys(("matched", "held_out", "goodwill"), constant(False, size)),
    }
    priced = np.array([amount is not None for amount in amounts] if None in amounts else True, dtype=bool)
    micros = _ints(amounts if priced.all() else [amount or 0 for amount in amounts])
    rejected = columns["status"].among(["rejected"])
    return StoredClaims(
        **columns,
        quantity=compact(np.where(rejected | (micros < 0), 0, _ints(table["quantity"]))),
        micros=micros,
        priced=compact(priced) if priced.ndim else constant(True, size),
        rejected=compact(rejected),
        left=constant(NEVER, size),
        serial=serials(table["serial"]),
        attributes=_attributes(table, attributes),
        row=_ints(table["row_id"]),
        key=keys(table["id"]),
        received=_converted(table["received_at"], lambda text: microseconds(datetime.fromisoformat(text))),
        sale_key=keys(table["sale_id"]),
        sale_serial=serials(sale_serials),
    )


def claim_ids(connection: Connection, product: str, rows: Ints) -> set[str]:
    wheres = (_having(connection, "claims", "true", "row_id", some, product) for some in pieces(rows))
    return {found for where in wheres for found in bulk.columns(connection, plain("id"), *where)["id"]}

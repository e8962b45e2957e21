"""Rows in and out through the driver itself, where SQLAlchemy's work for each row would dominate."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from datetime import UTC, datetime
from itertools import chain, islice
from typing import Any

import orjson

from warrantywatch.domain.pacing import give_way
from warrantywatch.store.database import Connection

Row = tuple[Any, ...]

_BOUND_AT_ONCE = 50  # Rows in one statement of SQLite. More are no quicker.
_COPIED_AT_ONCE = 250  # Rows. PostgreSQL reads them while the next are written.
_COPY_ESCAPES = {"\\": "\\\\", "\t": "\\t", "\n": "\\n", "\r": "\\r"}


def is_sqlite(connection: Connection) -> bool:
    return connection.dialect.name == "sqlite"


def _cursor(connection: Connection) -> Any:
    return connection.connection.cursor()


def _marked(connection: Connection, sql: str) -> str:
    return sql if is_sqlite(connection) else sql.replace("?", "%s")


def execute(connection: Connection, sql: str, parameters: Sequence[Any] = ()) -> Any:
    """Runs a statement with `?` marks, and gives the driver's cursor."""
    give_way()
    return _cursor(connection).execute(_marked(connection, sql), parameters)


def execute_many(connection: Connection, sql: str, rows: Iterable[Sequence[Any]]) -> None:
    _cursor(connection).executemany(_marked(connection, sql), rows)


def insert(connection: Connection, table: str, columns: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    target = f"{table} ({', '.join(columns)})"
    if is_sqlite(connection):
        execute_many(connection, f"INSERT INTO {target} VALUES ({', '.join('?' * len(columns))})", rows)
        return
    with _copying(connection, target) as copy:
        for row in rows:
            copy.write_row(row)


def _copying(connection: Connection, target: str) -> Any:
    return _cursor(connection).copy(f"COPY {target} FROM STDIN")


@contextmanager
def inserting_columns(
    connection: Connection, table: str, columns: Mapping[str, Sequence[Any]], shared: Mapping[str, Any]
) -> Iterator[None]:
    """`insert` for texts and numbers by the column, of which there must be one. All rows have the `shared`.

    It costs about half as much, and leaves the transaction fit only to be rolled back if it fails.
    The block runs while PostgreSQL stores the rows, so it must not use the connection.
    """
    target, size = f"{table} ({', '.join([*shared, *columns])})", len(next(iter(columns.values())))
    if not is_sqlite(connection):
        start = "".join(f"{_copy_texts([value])[0]}\t" for value in shared.values())
        lines = map("\t".join, zip(*map(_copy_texts, columns.values()), strict=True))
        with _copying(connection, target) as copy:
            while some := list(islice(lines, _COPIED_AT_ONCE)):
                copy.write(start + f"\n{start}".join(some) + "\n")
            yield
        return
    width, given = len(columns), list(shared.values())
    values = list(chain.from_iterable(zip(*columns.values(), strict=True)))
    whole, row = size - size % _BOUND_AT_ONCE, f"({', '.join('?' * width)})"
    for first, last, step in ((0, whole, _BOUND_AT_ONCE), (whole, size, 1)):
        if first < last:  # OR FAIL spares each statement a journal of its own.
            rows = ", ".join([row] * step)
            sql = f"INSERT OR FAIL INTO {target} SELECT {'?, ' * len(given)}* FROM (VALUES {rows})"
            parts = (given + values[at * width : (at + step) * width] for at in range(first, last, step))
            execute_many(connection, sql, parts)
    yield


def _copy_texts(values: Sequence[Any]) -> Sequence[str]:
    """In the text format of COPY."""
    try:
        texts, joined = values, "".join(values)
    except TypeError:
        texts = [str(value) for value in values if value is not None]
        joined = "".join(texts)
    if any(mark in joined for mark in _COPY_ESCAPES):
        escapes = str.maketrans(_COPY_ESCAPES)
        texts = [text.translate(escapes) for text in texts]
    each = iter(texts)
    return (
        texts if len(texts) == len(values) else ["\\N" if value is None else next(each) for value in values]
    )


def each_of(
    connection: Connection, select: str, column: str, values: Sequence[str], lock: bool = False
) -> list[Row]:
    """The rows whose indexed text column holds one of many values, looked up, and locked, in that order."""
    if is_sqlite(connection):
        sql = f"{select} WHERE {column} IN (SELECT value FROM json_each(?))"
    else:
        # As a plain join, PostgreSQL would scan any table that it believes to be small.
        sql = f"""SELECT found.* FROM json_array_elements_text(?::json) AS wanted,
        LATERAL ({select} WHERE {column} = wanted.value {"FOR UPDATE" if lock else "OFFSET 0"}) AS found"""
    return list(execute(connection, sql, [orjson.dumps(values).decode()]).fetchall()) if values else []


def columns(
    connection: Connection, wanted: Mapping[str, str], rest: str, parameters: Sequence[Any]
) -> dict[str, list[Any]]:
    """Named expressions as lists. The database packs each into JSON, which is far quicker than rows."""
    pack = "json_group_array({})" if is_sqlite(connection) else "coalesce(json_agg({})::text, '[]')"
    packed = execute(
        connection, f"SELECT {', '.join(map(pack.format, wanted.values()))} FROM {rest}", parameters
    )
    return dict(zip(wanted, map(orjson.loads, packed.fetchall()[0]), strict=True))


@contextmanager
def packed_groups(
    connection: Connection, wanted: Mapping[str, str], rest: str, parameters: Sequence[Any]
) -> Iterator[Iterator[dict[str, str]]]:
    """For each group of a query, the named expressions as JSON arrays. One group is fetched at a time."""
    pack = "json_group_array({})" if is_sqlite(connection) else "json_agg({})::text"
    sql = f"SELECT {', '.join(map(pack.format, wanted.values()))} FROM {rest}"
    driver: Any = connection.connection
    with closing(driver.cursor() if is_sqlite(connection) else driver.cursor("packed_groups")) as cursor:
        cursor.execute(_marked(connection, sql), parameters)
        yield (dict(zip(wanted, row, strict=True)) for row in iter(cursor.fetchone, None))


def instant(connection: Connection, value: datetime) -> str:
    """A time in the form that `UtcDateTime` stores."""
    text = value.astimezone(UTC).strftime("%Y-%m-%d %H:%M:%S.%f")
    return text if is_sqlite(connection) else text + "+00"


def day_number(connection: Connection, column: str) -> str:
    """SQL for a date column as a day number, or −1."""
    if is_sqlite(connection):
        return f"coalesce(CAST(julianday({column}) - 2440587.5 AS INTEGER), -1)"
    return f"coalesce({column} - DATE '1970-01-01', -1)"


def day_text(connection: Connection, column: str) -> str:
    return column if is_sqlite(connection) else f"to_char({column}, 'YYYY-MM-DD')"

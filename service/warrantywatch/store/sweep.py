"""Finds and rewrites a text wherever it is stored. The tables and their columns come from the schema."""

import re
import secrets
import sqlite3
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from contextlib import closing
from typing import Any

import orjson
from sqlalchemy import (
    Column,
    ColumnElement,
    String,
    Table,
    Text,
    cast,
    delete,
    func,
    or_,
    select,
    true,
    update,
)

from warrantywatch.domain.events import EventType
from warrantywatch.store import bulk, events, migrate, portable
from warrantywatch.store.bulk import Row
from warrantywatch.store.database import Connection, Database
from warrantywatch.store.dead_letters import NewLetter
from warrantywatch.store.events import ID, PRODUCT, Identity
from warrantywatch.store.tables import dead_letters, event_versions, sales_rollup

# These hold the operator's keys, the sessions and the list itself, and nothing that came with an event.
_UNSWEPT = ("api_keys", "sessions", "sign_ons", "erasures")
# These are rewritten row by row, by functions of their own; all but `origin`.
_APART = (*(table.name for table in events.TABLES.values()), event_versions.name, dead_letters.name)
_AT_ONCE = 200


def clue_of(text: str) -> str:
    """The longest stretch that the text has in any case and under any escaping, for SQL to narrow by."""
    return max(re.findall("[a-hj-z0-9]+", text), key=len, default="")  # Turkish has a second capital i.


def _like(column: ColumnElement[Any], clue: str) -> ColumnElement[bool]:
    return func.lower(cast(column, Text)).contains(clue) if clue else true()  # Sums are text only on SQLite.


def _tables() -> Iterator[Table]:
    tables = portable.schema_at(migrate.known_revisions()[0]).tables
    return (table for name, table in tables.items() if name not in _UNSWEPT)


def _texts(table: Table) -> list[Column[Any]]:
    return [column for column in table.c if isinstance(column.type, String)]


def _cells(connection: Connection, column: Column[Any], clue: str) -> list[str]:
    query = select(cast(column, Text)).where(column.is_not(None), _like(column, clue))
    return list(connection.scalars(query.distinct()))


def winning_versions(connection: Connection, kind: EventType, clue: str) -> Iterator[Row]:
    """Those with the clue in any text, from any source."""
    table = events.TABLES[kind]
    texts = [_like(column, clue) for column in _texts(table) if column.name in events.FIELDS[kind][ID:]]
    ids = sorted(set(connection.scalars(select(table.c.id).where(or_(*texts)))))
    for start in range(0, len(ids), 5000):
        yield from (each.row for each in events.current(connection, kind, ids[start : start + 5000]).values())


def replace_winner(connection: Connection, kind: EventType, old: Row, new: Row) -> None:
    if new[ID] != old[ID]:
        sql = f"UPDATE {events.TABLES[kind].name} SET id = ? WHERE source = ? AND id = ?"
        bulk.execute(connection, sql, [new[ID], *old[:PRODUCT]])
    events.update(connection, kind, [new])


def past_versions(connection: Connection, clue: str) -> Iterator[tuple[int, EventType, Row]]:
    past = event_versions.c
    query = select(past.row_id, past.type, past.body).where(_like(past.body, clue))
    for row_id, kind, body in connection.execute(query.execution_options(yield_per=5000)):
        yield row_id, kind, events.from_body(kind, body)


def replace_past(connection: Connection, row_id: int, kind: EventType, new: Row) -> None:
    values = {"id": new[ID], "body": events.as_body(kind, new)}
    connection.execute(update(event_versions).filter_by(row_id=row_id).values(values))


def drop_empty_sums(connection: Connection) -> None:
    connection.execute(delete(sales_rollup).filter_by(units=0))


def follow_claims(connection: Connection, ids: Mapping[Identity, str], carriers: set[Identity]) -> None:
    """In the tables that hang on a claim: gives it its new id, and empties the notes on a carrier."""
    for table in _tables():
        if table.name in _APART or "product" in table.c or not {"id", "source"} <= {*table.c.keys()}:
            continue
        for source, claim_id in carriers if "note" in table.c else ():
            connection.execute(update(table).filter_by(source=source, id=claim_id).values(note=""))
        for (source, claim_id), new in ids.items():
            connection.execute(update(table).filter_by(source=source, id=claim_id).values(id=new))


def empty_letters(connection: Connection, emptied: Callable[[NewLetter], NewLetter | None]) -> int:
    """Replaces and closes each letter for which `emptied` gives another."""
    letters, count, after = dead_letters.c, 0, 0
    kept = letters["channel", "origin", "product", "type", "field", "message", "payload", "decoder"]
    query = select(*kept, letters.context, letters.id, letters.state).order_by(letters.id).limit(_AT_ONCE)
    while rows := connection.execute(query.where(letters.id > after)).all():
        for *fields, context, after, state in rows:
            if new := emptied(NewLetter(*fields, orjson.loads(context))):  # type: ignore[call-arg]
                values = {column.name: getattr(new, column.name) for column in kept}
                values |= {"context": "{}", "fingerprint": secrets.token_hex(32)}
                values["state"] = "dismissed" if state == "open" else state
                connection.execute(update(dead_letters).filter_by(id=after).values(values))
                count += 1
    return count


def rewrite(
    connection: Connection, clue: str, rewritten: Callable[[str, str], str]
) -> tuple[Counter[str], set[str]]:
    """Passes every other text, with its column's name, through `rewritten`. Keys stay as they are.

    Gives the number of changed cells by table, and the products of their rows.
    """
    changed, products = Counter[str](), set[str]()
    for table in _tables():
        for column in _texts(table):
            if column.primary_key or (table.name in _APART and column.name != "origin"):
                continue
            for old in _cells(connection, column, clue):
                if (new := rewritten(column.name, old)) != old:
                    if "product" in table.c:
                        products.update(connection.scalars(select(table.c.product).where(column == old)))
                    statement = update(table).where(column == old).values({column.name: new})
                    changed[table.name] += connection.execute(statement).rowcount
    return changed, products


def columns_holding(connection: Connection, clue: str, holds: Callable[[str], bool]) -> list[str]:
    """As `table.column`."""
    return [
        f"{table.name}.{column.name}"
        for table in _tables()
        for column in _texts(table)
        if any(map(holds, _cells(connection, column, clue)))
    ]


def compact(database: Database) -> bool:
    """Writes SQLite's file anew and empties its log. False if a reader or a full disk stops it."""
    if not database.is_sqlite:
        return True
    with closing(database.engine.raw_connection()) as connection, closing(connection.cursor()) as cursor:
        try:
            cursor.execute("VACUUM")
            cursor.execute("PRAGMA wal_checkpoint(TRUNCATE)")
            return not cursor.fetchall()[0][0]
        except sqlite3.OperationalError:
            return False

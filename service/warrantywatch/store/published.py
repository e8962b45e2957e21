"""Each closed period's figures as they were first published. Rows are never changed."""

from collections.abc import Mapping, Sequence
from typing import Any

from sqlalchemy import Column, Date, Double, Integer, Table, Text, func, select

from warrantywatch.store.database import Connection, upsert
from warrantywatch.store.schema import ExactDecimal, UtcDateTime, metadata

Publication = Mapping[str, Any]


def _figures(kind: str, *sides: str) -> list[Column[Any]]:
    return [
        *(Column(f"{kind}_claims{side}", Double) for side in ("", *sides)),
        *(Column(f"{kind}_cost{side}", ExactDecimal) for side in ("", *sides)),
    ]


publications = Table(
    "publications",
    metadata,
    Column("product", Text, primary_key=True),
    Column("period", Text, primary_key=True),
    Column("start", Date, primary_key=True),
    Column("as_of", Date, nullable=False),
    Column("published_at", UtcDateTime, nullable=False),
    Column("release", Text, nullable=False),
    Column("definition_version", Integer, nullable=False),
    *(Column(name, Text, nullable=False) for name in ("currency", "basis")),
    Column("level", Double, nullable=False),
    *(Column(name, Date) for name in ("forecast_start", "forecast_end")),
    *_figures("actual"),
    *_figures("predicted"),
    *_figures("reserve", "_low", "_high"),
    *_figures("forecast", "_low", "_high"),
)


def publish(connection: Connection, product: str, rows: Sequence[Publication]) -> None:
    """Of the latest closed periods, oldest first, keeps those that closed since the last publication.

    A product's first publication is its last closed period alone: earlier ones closed before it was watched.
    """
    if not rows:
        return
    own = (publications.c.product == product) & (publications.c.period == rows[-1]["period"])
    newest = connection.scalar(select(func.max(publications.c.start)).where(own))
    new = rows[-1:] if newest is None else [row for row in rows if row["start"] > newest]
    if new:
        values = [
            {column.name: row.get(column.name) for column in publications.c} | {"product": product}
            for row in new
        ]
        connection.execute(upsert(connection, publications).on_conflict_do_nothing(), values)


def count(connection: Connection, product: str) -> int:
    return connection.scalar(select(func.count()).where(publications.c.product == product)) or 0


def newest_first(connection: Connection, product: str, limit: int, offset: int) -> list[Publication]:
    query = select(publications).where(publications.c.product == product)
    query = query.order_by(publications.c.start.desc(), publications.c.period).limit(limit).offset(offset)
    return [dict(row) for row in connection.execute(query).mappings()]

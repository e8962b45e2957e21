"""The scheduler's latest result for each product."""

from collections.abc import Mapping, Sequence
from datetime import date
from itertools import repeat
from typing import Any

from sqlalchemy import Table, delete, func, select

from warrantywatch.store import bulk, visible
from warrantywatch.store.database import Connection
from warrantywatch.store.tables import forecast_results, period_results, product_results, result_documents

Values = Mapping[str, Any]

PERIOD_FIELDS, FORECAST_FIELDS = (table.c.keys()[1:] for table in (period_results, forecast_results))


def _replace(connection: Connection, table: Table, product: str, rows: Sequence[Values]) -> None:
    connection.execute(delete(table).where(table.c.product == product))
    if rows:
        dialect, own = connection.dialect, [column for column in table.c if column.name != "product"]
        columns = [[row.get(column.name) for row in rows] for column in own]
        converts = (column.type.dialect_impl(dialect).bind_processor(dialect) for column in own)
        stored = (
            map(convert, values) if convert else values
            for convert, values in zip(converts, columns, strict=True)
        )
        names = ["product", *(column.name for column in own)]
        bulk.insert(connection, table.name, names, zip(repeat(product), *stored))


def save(
    connection: Connection,
    product: str,
    summary: Values,
    periods: Sequence[Values],
    forecast: Sequence[Values],
    documents: Mapping[str, str],
) -> bool:
    """Stores a result unless a newer one is there. The caller must hold the product's schedule row."""
    newest = connection.execute(
        select(product_results.c.data_version, product_results.c.computed_at).where(
            product_results.c.product == product
        )
    ).first()
    if newest is not None and tuple(newest) > (summary["data_version"], summary["computed_at"]):
        return False
    _replace(connection, product_results, product, [summary])
    _replace(connection, period_results, product, periods)
    _replace(connection, forecast_results, product, forecast)
    _replace(
        connection,
        result_documents,
        product,
        [{"name": name, "body": body} for name, body in documents.items()],
    )
    return True


def as_of(connection: Connection, product: str) -> date | None:
    day: date | None = connection.scalar(select(product_results.c.as_of).filter_by(product=product))
    return day


def document(connection: Connection, product: str, name: str) -> str | None:
    table = result_documents.c
    body: str | None = connection.scalar(
        select(table.body).where(table.product == product, table.name == name)
    )
    return body if visible.has(product) else None


def documents_under(
    connection: Connection, prefix: str, names: Sequence[str] | None = None
) -> list[tuple[str, str]]:
    """All products' documents named by a prefix and one of `names`, or any: that name, and the body."""
    table = result_documents.c
    wanted = table.name.startswith(prefix) if names is None else table.name.in_([prefix + n for n in names])
    rows = connection.execute(
        select(table.name, table.body).where(wanted, *visible.rows(table.product)).order_by(table.product)
    )
    return [(name.removeprefix(prefix), body) for name, body in rows]


def names_under(connection: Connection, product: str, prefix: str) -> list[str]:
    table = result_documents.c
    query = select(table.name).where(table.product == product, table.name.startswith(prefix))
    return [name.removeprefix(prefix) for name in connection.scalars(query)]


def holders(connection: Connection, names: Sequence[str], besides: str) -> dict[str, int]:
    """How many other products have a document of each name, if any has."""
    table = result_documents.c
    query = select(table.name, func.count()).where(table.name.in_(names), table.product != besides)
    return dict(connection.execute(query.group_by(table.name)).all())


def summaries(connection: Connection) -> dict[str, Values]:
    query = select(product_results).where(*visible.rows(product_results.c.product))
    return {row["product"]: dict(row) for row in connection.execute(query).mappings()}

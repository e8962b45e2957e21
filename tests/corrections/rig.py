"""Files in, and the stored state out."""

import csv
import io

from sqlalchemy import func, select, text

from harness.routes import ok
from warrantywatch.store import events
from warrantywatch.store.schema import metadata


def table(rows):
    lines = io.StringIO()
    writer = csv.DictWriter(lines, list(dict.fromkeys(name for row in rows for name in row)))
    writer.writeheader()
    writer.writerows(rows)
    return lines.getvalue().encode()


def send(client, content, type="claim", product="boiler", status=200, **options):
    query = {name: value for name, value in {"type": type, "product": product, **options}.items() if value}
    return ok(client.post("/v1/imports", params=query, content=content), status)


def undo(client, receipt, status=200, **query):
    return ok(client.post(f"/v1/imports/{receipt['import_id']}/undo", params=query), status)


def totals(client, product="boiler"):
    total = ok(client.get(f"/v1/products/{product}/periods", params={"as_of": "2026-06-01"}))["total"]
    return total["units_sold"], total["actual_claims"], total["actual_cost"]


def names(client):
    return [each["product"] for each in ok(client.get("/v1/products"))["products"]]


def state(database):
    """All that figures are computed from: the winning versions, and the sums of units."""
    with database.write(commit=False) as connection:
        found = {}
        for kind, rows in events.TABLES.items():
            current = events.current(connection, kind, list(connection.scalars(select(rows.c.id))))
            found[kind] = {
                key: events.as_event(kind, each.row, dates_only=True) for key, each in current.items()
            }
        found["rollup"] = set(
            map(tuple, connection.execute(text("SELECT * FROM sales_rollup WHERE units <> 0")))
        )
    return found


def sizes(database):
    with database.read() as connection:
        return {
            name: connection.scalar(select(func.count()).select_from(rows))
            for name, rows in metadata.tables.items()
            if name != "record_changes"  # It is pruned by chance, and emptied each day.
        }


def dump(database):
    with database.read() as connection:
        return {
            name: sorted(
                repr(tuple(row)) for row in connection.execute(select(rows))
            )  # A row's own is cut short.
            for name, rows in metadata.tables.items()
        }

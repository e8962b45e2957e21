"""PostgreSQL plans by statistics, which know nothing of a product that came after them."""

from sqlalchemy import event, text

from harness.support import claim, sale, write
from warrantywatch.app import build_services
from warrantywatch.domain.classifications import ClaimKey, Classification
from warrantywatch.settings import Settings
from warrantywatch.store import bulk, classifications, records

UNITS = 600


def fleet(product, units):
    return [
        make(f"{product}-{number}", product=product, serial=f"N{number}")
        for number in range(units)
        for make in (sale, claim)
    ]


def rows_handled(plan):
    own = plan["Actual Loops"] * (plan["Actual Rows"] + plan.get("Rows Removed by Filter", 0))
    return own + sum(map(rows_handled, plan.get("Plans", ())))


def test_a_product_newer_than_the_statistics_loads_without_comparing_all_pairs(
    postgres_url, clock, monkeypatch
):
    services = build_services(Settings(database_url=postgres_url), clock)
    write(services, fleet("old", 5 * UNITS))
    write(services, [event | {"revision": 2} for event in fleet("old", UNITS)])  # A history to look in.
    keys = {ClaimKey(id=f"old-{number}"): Classification(cause="seal") for number in range(100)}
    with services.database.engine.begin() as connection:
        classifications.save(connection, keys, "", clock(), "test")
        for table in ("sales", "claims", "classifications", "event_versions"):
            connection.execute(text(f"ALTER TABLE {table} SET (autovacuum_enabled = off); ANALYZE {table}"))
    write(services, fleet("new", UNITS))

    queries, execute = [], bulk.execute

    def noted(connection, sql, parameters=()):
        queries.append((sql.replace("?", "%s"), parameters))
        return execute(connection, sql, parameters)

    monkeypatch.setattr(bulk, "execute", noted)
    with services.database.read() as connection:
        event.listen(connection, "before_cursor_execute", lambda *call: queries.append(call[2:4]))
        loaded = records.load(connection, "new", 30_000)
        cursor = connection.connection.cursor()
        for sql, parameters in queries:
            ((explained,),) = cursor.execute(f"EXPLAIN (ANALYZE, FORMAT JSON) {sql}", parameters).fetchone()
            assert rows_handled(explained["Plan"]) < 20 * UNITS, sql
    services.database.close()
    assert len(loaded.tracked.count) == len(loaded.claims.row) == UNITS

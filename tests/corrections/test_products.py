"""Deleting, renaming and merging products."""

import json

import pytest
from sqlalchemy import select, text

from harness.routes import define, ok, post
from harness.support import claim, recompute, sale
from tests.corrections.rig import dump, names, send, sizes, state, totals, undo
from tests.store.backup.freeze import client_of, fill
from warrantywatch.scheduler import recompute as halves
from warrantywatch.store import migrate, portable, product_rows
from warrantywatch.store.alert_tables import outbox

# What belongs to no product. The outbox holds what was said at the time, until it is delivered.
UNRELATED = {
    "api_keys",
    "audit_log",
    "sessions",
    "sign_ons",
    "destinations",
    "erasures",
    "outbox",
    "schedulers",
    "kafka_losses",
    "kafka_positions",
    "sender_sets",
    "removed_products",
    "family_definitions",
}
NO_IDS = "sold_on,quantity,dealer\n2025-01-06,3,Nord\n2025-01-06,3,Nord\n2025-01-07,4,Süd\n"
CHART = "Period,Shipped,2025-07,2025-08\n2025-06,100,3,5\n2025-07,140,,2\n"


def merge(client, product, into, status=200, **query):
    return ok(client.post(f"/v1/products/{product}/merge", json={"into": into}, params=query), status)


def holding(database, name):
    """The tables that hold the name in any cell. A dead letter keeps its input as it came."""
    with database.write() as connection:
        connection.execute(text("UPDATE dead_letters SET payload = :empty"), {"empty": b""})
    return {table for table, rows in dump(database).items() if name in str(rows)} - UNRELATED


def test_every_table_is_found_from_its_product_or_belongs_to_none():
    tables = portable.schema_at(migrate.known_revisions()[0]).tables
    found = {*product_rows.keyed_by_product(), *(table.name for table in product_rows.dependants("boiler"))}
    cure = "call its product's column `product`, add its parent to store/product_rows.py, or list it here"
    assert tables.keys() - found == UNRELATED | {"event_versions"}, cure
    columns = {column.name for table in tables.values() for column in table.c}
    assert {name for name in columns if "product" in name} == {"product"}, cure


@pytest.fixture
def filled(any_services):
    with client_of(any_services, fill(any_services)) as client:
        yield client


def reopen(client):
    ok(
        client.post(
            "/v1/provision/reopen", json={"product": "boiler", "month": "2026-01", "note": "Mistyped."}
        )
    )


def test_a_deletion_leaves_no_row_and_tells_of_the_alerts_end(filled, any_services):
    assert "closed" in ok(filled.delete("/v1/products/boiler"), 409)["detail"]
    reopen(filled)
    database = any_services.database
    before = dump(database)
    trial = ok(filled.delete("/v1/products/boiler?dry_run=true"))
    assert dump(database) == before and trial["records"]["claims"] == 12
    firing = {alert["id"] for alert in ok(filled.get("/v1/alerts?state=open"))["alerts"]}
    assert ok(filled.delete("/v1/products/boiler")) == trial | {"dry_run": False}
    assert {table for table, rows in sizes(database).items() if rows} <= UNRELATED | {"imports"}
    assert holding(database, "boiler") == set()
    with database.read() as connection:
        told = [json.loads(body) for body in connection.scalars(select(outbox.c.body))]
    assert {each["id"] for each in told if each["state"] == "resolved"} == firing != set()
    ok(filled.delete("/v1/products/boiler"), 404)


def test_a_rename_keeps_every_row_under_the_new_name(filled, any_services):
    database = any_services.database
    before, figures, alerts = sizes(database), totals(filled), ok(filled.get("/v1/alerts"))["alerts"]
    ok(filled.post("/v1/products/boiler/rename", json={"to": 'WH/"kettle" 100%'}))
    ok(filled.post('/v1/products/WH%2F"kettle" 100%25/rename', json={"to": "kettle"}))
    assert recompute(any_services) == ["kettle"]
    assert holding(database, "boiler") == holding(database, "WH/") == set()
    assert sizes(database) == before | {"removed_products": 3, "audit_log": before["audit_log"] + 2}
    assert totals(filled, "kettle") == figures
    after = ok(filled.get("/v1/alerts?product=kettle"))["alerts"]
    assert [(each["id"], each["state"]) for each in after] == [(each["id"], each["state"]) for each in alerts]


def test_a_merge_adds_up_and_ends_what_held_for_one_product_only(filled, any_services):
    reopen(filled)
    define(filled, "kettle", timezone="UTC")
    post(filled, [sale("K", "2026-03-02", "kettle", quantity=100, batch="B0")])
    units, claims, _ = totals(filled)
    assert "'kettle'" in ok(filled.post("/v1/products/boiler/rename", json={"to": "kettle"}), 409)["detail"]
    assert "count twice" in merge(filled, "boiler", "kettle")["summary"]
    assert holding(any_services.database, "boiler") == set()
    assert totals(filled, "kettle")[:2] == (units + 100, claims)
    assert state(any_services.database)["sale"]["", "one"]["sold_on"] == "2026-03-02"  # Berlin had the 3rd.
    assert ok(filled.get("/v1/products/kettle"))["definition"]["warranty"] == {"days": 365}
    assert [ok(filled.get(f"/v1/{path}"))["total"] for path in ("alerts?state=open", "silences")] == [0, 0]
    assert ok(filled.get("/v1/cases?product=kettle"))["total"] == 1


def test_a_merge_takes_the_only_definition_and_refuses_two_currencies(client):
    define(client, "a", currency="USD")
    define(client, "b", currency="EUR")
    post(client, [sale("S", product="c")])
    assert "same currency" in merge(client, "a", "b", 409)["detail"]
    assert merge(client, "a", "a", 422)["field"] == merge(client, "a", " ", 422)["field"] == "into"
    merge(client, "nothing", "a", 404)
    merge(client, "a", "c")
    assert ok(client.get("/v1/products/c"))["definition"]["currency"] == "USD"


@pytest.mark.parametrize(("content", "type", "units"), [(NO_IDS, "sale", 10), (CHART, "nevada", 240)])
def test_a_file_with_no_ids_counts_once_under_either_name(client, content, type, units):
    first = send(client, content, type, "boilr")
    merge(client, "boilr", "boiler")
    again = [send(client, content, type, name) for name in ("boiler", "boilr")]
    assert [receipt["accepted"] for receipt in again] == [0, 0]
    assert "has become 'boiler'" in " ".join(again[1]["warnings"])
    assert (names(client), totals(client)[0]) == (["boiler"], units)
    for receipt in (first, *again):
        undo(client, receipt)
    assert totals(client)[0] == 0


def test_defining_a_former_name_makes_it_a_product_again(client):
    post(client, [sale("S")])
    merge(client, "boiler", "kettle")
    define(client, "boiler")
    post(client, [sale("T", quantity=2)])
    assert (totals(client, "kettle")[0], totals(client)[0]) == (1, 2)


def test_deleting_a_mistyped_product_gives_back_the_records_that_it_took(any_client):
    post(any_client, [sale("S", quantity=5), claim("C", sold_on="2025-01-06", cost=7)])
    post(any_client, [sale("S", product="boilr", quantity=6), sale("T", product="boilr")])
    assert totals(any_client)[0] == 0
    ok(any_client.delete("/v1/products/boilr"))
    assert (names(any_client), totals(any_client)) == (["boiler"], (5, 1, 7))


def test_a_namesake_gets_nothing_that_was_computed_for_a_deleted_product(client, services, clock):
    post(client, [sale("S", quantity=5)])
    assert totals(client)[0] == 5
    under_way = halves.compute(services.database, "boiler", clock())
    ok(client.delete("/v1/products/boiler"))
    post(client, [sale("T", quantity=2)])
    assert not services.database.transact(lambda connection: halves.store(connection, under_way, clock()))
    assert totals(client)[0] == 2 and recompute(services) == ["boiler"]

"""Erasing a serial or an attribute's value."""

import base64
import json
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from typer.testing import CliRunner

from harness.routes import define, get, ok, post, reading
from harness.support import claim, recompute, sale, write
from tests.corrections.rig import dump, send, state, totals, undo
from warrantywatch.access import keys
from warrantywatch.app import build_services
from warrantywatch.cli.main import app
from warrantywatch.corrections.documents import Redactor
from warrantywatch.corrections.erasure import ErasureRequest, erase
from warrantywatch.domain.errors import UnavailableError
from warrantywatch.domain.holding import Holding
from warrantywatch.domain.pseudonyms import ErasedValue, ErasedValues
from warrantywatch.ingest import rows
from warrantywatch.ingest.erased import holds_erased, scrubbed
from warrantywatch.scheduler import recompute as halves
from warrantywatch.settings import Settings
from warrantywatch.store.dead_letters import NewLetter

SERIAL, NAME, KEY = "ZQ77123", "Jürgen Quaxberg", b"key"
SECRETS = ("zq77123", "quaxberg", "larkspur")  # The last stands only in their events' free text.
EVENTS = [
    sale(f"S{SERIAL}", serial=SERIAL, customer=NAME, region="north", note="Larkspur Lane", batch=SERIAL),
    sale("S2", serial="KEPT-2", customer="Eva Lind"),
    sale("S3", serial="KEPT-3", customer=NAME.upper()),
    claim(f"{SERIAL}/1", serial=SERIAL, revision=1, cost=10, description="Larkspur Lane, first"),
    claim(f"{SERIAL}/1", serial=SERIAL, revision=2, cost=20, description="Larkspur Lane, second"),
    claim("C2", serial=f"00{SERIAL.lower()}", cost=30),
    claim("C3", sale_id=f"S{SERIAL}", cost=40),
    claim("C4", serial="KEPT-2", cost=50, description=f"Leaks like {SERIAL}, says {NAME}."),
    reading(SERIAL, "2025-04-01", 12),
]
BAD = [claim("bad", "no date", serial=SERIAL, description="Larkspur"), sale("worse", None, customer=NAME)]
FILE = f"serial,claimed_on,cost,description\n{SERIAL},2025-05-06,7,Larkspur\nKEPT-3,2025-05-07,8,\n".encode()


def erased(client, status=200, query=None, **body):
    return ok(client.post("/v1/erasures", json=body, params=query), status)


def upload(client):
    return ok(client.post("/v1/imports?type=claim", files={"file": (f"{SERIAL}.csv", FILE)}))


def traces(database):
    places = {name: str(found).lower() for name, found in dump(database).items()}
    if database.is_sqlite:
        file = Path(database.url.database)
        places |= {
            p.name: p.read_bytes().lower().decode("latin-1") for p in file.parent.glob(f"{file.name}*")
        }
    return {(name, secret) for name, text in places.items() for secret in SECRETS if secret in text}


def test_the_value_is_nowhere_and_stays_away_while_the_figures_stand(any_client, any_services):
    client, database = any_client, any_services.database
    campaign = {"name": "R1", "match": {"attribute": [f"customer:{NAME}"], "serial": ["KEPT-3"]}}
    limit = {"name": "budget", "measure": "cost", "window": "cumulative", "max": 1}
    define(client, campaigns=[campaign], limits=[limit])
    post(client, EVENTS)
    ok(client.post("/v1/events", json=[*BAD, sale("other", None)]), 422)
    upload(client)
    replacing = send(client, f"id,serial,claimed_on,cost\nC2,{SERIAL},2025-03-04,31\n".encode())
    judged = {"claims": [{"id": f"{SERIAL}/1"}], "cause": "seal", "note": "Larkspur"}
    ok(client.post("/v1/products/boiler/classifications", json=judged))
    recompute(any_services)
    alert = ok(client.get("/v1/alerts"))["alerts"][0]["id"]
    ok(client.post(f"/v1/alerts/{alert}/acknowledge", json={"note": f"Rang {NAME}"}))
    ok(client.post("/v1/cases", json={"alert_id": alert, "title": f"Unit {SERIAL}"}), 201)
    under_way = halves.compute(database, "boiler", any_services.clock())
    figures, before = get(client, "periods", as_of="2026-06-01")["total"], dump(database)
    assert {secret for _, secret in traces(database)} == set(SECRETS)

    preview = erased(client, query={"dry_run": True}, serial=SERIAL)
    assert dump(database) == before
    assert erased(client, serial=SERIAL) == preview | {"dry_run": False}
    assert (preview["events"], preview["mentions"], preview["remaining"]) == (5, 2, [])
    assert erased(client, attribute="Customer", value=NAME)["events"] == 2
    assert ok(client.get("/v1/audit?action=erasure"))["total"] == 2
    assert traces(database) == set()
    assert get(client, "periods", as_of="2026-06-01")["total"] == figures
    assert get(client, "claims", unmatched=True)["total"] == 0
    assert get(client, "claims", cause="seal")["total"] == get(client, "claims", q="leaks")["total"] == 1
    assert get(client, "claims", campaign="R1")["total"] == 1
    assert ok(client.get("/v1/dead-letters"))["total"] == 1
    assert not database.transact(lambda connection: halves.store(connection, under_way, any_services.clock()))

    undo(client, replacing)
    stored = state(database)
    again = ok(client.post("/v1/events", json=[*EVENTS, *BAD]), 207)
    assert (again["accepted"], again["duplicates"]) == (0, len(EVENTS))
    assert upload(client)["duplicates"] == 2
    assert ok(client.post("/v1/dead-letters/replay", json={}), 422)["accepted"] == 0
    assert state(database) == stored
    post(client, [{"type": "claim", "id": f"{SERIAL}/1", "revision": 3, "voided": True}])
    post(client, [claim("C5", serial=SERIAL, cost=1, description="Larkspur")])
    assert get(client, "claims", unmatched=True)["total"] == get(client, "claims", cause="seal")["total"] == 0
    assert recompute(any_services) == ["boiler"]
    assert traces(database) == set()


def test_a_repeated_file_still_finds_its_sales_by_an_erased_attribute(client, services):
    post(client, [sale(f"S{n}", f"2025-01-0{n}", contract=f"K-7700{n}") for n in range(1, 5)])
    content = "contract,claimed_on,cost\n" + "".join(f"K-7700{n},2025-03-04,5\n" for n in range(1, 5))
    send(client, content.encode())
    erased(client, attribute="contract", value="K-77002")
    assert send(client, content.encode())["duplicates"] == 4
    assert get(client, "claims", unmatched=True)["total"] == 0 and "K-77002" not in str(
        dump(services.database)
    )


def test_short_values_and_longer_ones_of_others_are_not_mistaken(client, services):
    serials = ("42", "142", "SN-1234", "SN-1234-B", "SN-12345")
    post(client, [sale(f"S{n}", serial=serial, door="42") for n, serial in enumerate(serials)])
    assert "too short" in erased(client, serial=42)["summary"]
    assert erased(client, serial="SN-1234")["remaining"] == ["sales.serial"]
    sales = state(services.database)["sale"].values()
    assert {each["serial"] for each in sales} & set(serials) == {"142", "SN-1234-B", "SN-12345"}
    assert {each["attributes"]["door"] for each in sales} == {"42"} and totals(client)[0] == 5


def test_a_text_at_its_greatest_length_can_still_be_read(client, services):
    """The pseudonym is longer than the value."""
    name, note = f"{SERIAL} ".ljust(200, "x"), f"{SERIAL} ".ljust(2000, "x")
    limit = {"name": name, "measure": "cost", "window": "cumulative", "max": 1}
    define(client, limits=[limit], description=f"{SERIAL} ".ljust(32_767, "x"))
    post(client, [sale("S1", serial=SERIAL), claim(name, serial=SERIAL, cost=9, cause=name)])
    recompute(services)
    case = ok(client.post("/v1/cases", json={"product": "boiler", "title": name, "note": note}), 201)
    ok(client.post("/v1/silences", json={"scope": {"cause": name}, "hours": 1, "note": note}), 201)
    erased(client, serial=SERIAL)
    assert recompute(services) == ["boiler"] and traces(services.database) == set()
    assert ok(client.get(f"/v1/cases/{case['id']}"))["title"] == name.replace(SERIAL, "…")
    for path in ("products/boiler", "products/boiler/claims", "products/boiler/pareto", "alerts", "silences"):
        ok(client.get(f"/v1/{path}"))


def test_a_bad_request_names_its_field_and_only_an_admin_erases(client, services):
    for field, body in [
        ("serial", {}),
        ("value", {"attribute": "customer"}),
        ("serial", {"serial": "A", "value": "B"}),
        ("attribute", {"attribute": "product", "value": "boiler"}),
    ]:
        assert erased(client, 422, **body)["field"] == field
    assert 'data-confirm="Erase the serial"' in client.get("/erasures").text
    with services.database.write() as connection:
        sender = keys.create(connection, "erp", ["ingest", "read"], services.clock(), "test")
        held = keys.create(
            connection, "ann", ["admin"], services.clock(), "test", Holding(products=("boiler",))
        )
    for secret in (sender, held):
        client.headers["Authorization"] = f"Bearer {secret}"
        erased(client, 403, serial=SERIAL)
    assert dump(services.database)["erasures"] == []


def test_nothing_is_stored_without_the_secret_of_an_erasure(services, sqlite_url, clock):
    keyed = build_services(Settings(database_url=sqlite_url, erasure_secret="sixteen characters"), clock)
    erase(keyed.database, ErasureRequest(serial=SERIAL), clock(), "ann")
    with pytest.raises(UnavailableError, match="WARRANTYWATCH_ERASURE_SECRET"):
        write(services, EVENTS)
    assert write(keyed, EVENTS[5:6]).accepted == 1 and traces(keyed.database) == set()
    keyed.database.close()


def test_the_command_shows_what_it_will_erase_and_asks(services, sqlite_url):
    write(services, EVENTS[5:6])
    for answer, is_left in (("n", True), ("y", False)):
        environment = {"WARRANTYWATCH_DATABASE_URL": sqlite_url}
        result = CliRunner().invoke(app, ["erase", "--serial", SERIAL], input=answer, env=environment)
        assert "from 1 event." in result.output and bool(traces(services.database)) == is_left


def test_rejected_input_is_searched_in_its_encoding():
    known = ErasedValues([ErasedValue.of(KEY, "customer", NAME)])
    wrapped = json.dumps({"data_base64": base64.b64encode(NAME.encode()).decode()})
    texts = [json.dumps(f"to\n{NAME}"), wrapped, f"\x02x{NAME}y", "Jürgen Quaxberger"]
    payloads = [NAME.encode("cp1252"), NAME.encode("utf-16"), *map(str.encode, texts)]
    letters = [NewLetter("kafka", "", None, None, None, "bad", each, "event", {}) for each in payloads]
    assert [holds_erased(known, letter) for letter in letters] == [True] * 5 + [False]


def test_a_document_keeps_its_keywords_figures_and_keys():
    value = ErasedValue.of(KEY, "region", "open")
    text = '{"state": "open", "n": 1.10, "scope": {"region": "%s"}, "url": "?attribute=region%%3A%s&a=1"}'
    assert Redactor(value, "open", [], {})("body", text % ("open", "open")) == text % ((value.pseudonym,) * 2)


WORDS = st.lists(st.sampled_from(["AB12", "ab12", "Anna", "Berg", "0", "7", "-", " "]), max_size=5).map(
    "".join
)


@settings(max_examples=150)
@given(WORDS, WORDS, WORDS, WORDS)
def test_an_arriving_event_comes_out_as_the_stored_one_did(record_id, serial, customer, description):
    wanted = [("customer", "Anna Berg"), ("serial", "AB12"), ("customer", "Anna")]
    values = [ErasedValue.of(KEY, *each) for each in wanted]
    kind, row = rows.to_row(claim(f"C{record_id}", serial=serial, customer=customer, description=description))
    stored = row
    for value in values:
        stored = scrubbed(ErasedValues([value]), kind, stored)
    assert scrubbed(ErasedValues(values), kind, row) == stored
    assert ErasedValues(values).in_id(row[1]) == stored[1]

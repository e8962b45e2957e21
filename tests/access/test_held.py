"""Held keys and groups. Everything of the other product's is marked, and must never show."""

import importlib
import io
import pkgutil
import re
import zipfile
from dataclasses import replace
from datetime import date, timedelta
from pathlib import Path
from types import SimpleNamespace
from urllib.parse import quote

import pytest
import yaml
from fastapi.testclient import TestClient

from harness.routes import define, ok, post
from harness.support import claim, recompute, sale
from tests.corrections.rig import dump
from warrantywatch import web
from warrantywatch.access import held, keys, people, sessions
from warrantywatch.alerts import lifecycle
from warrantywatch.app import create_app
from warrantywatch.domain.findings import SHARED_PART, Finding
from warrantywatch.domain.holding import Holding
from warrantywatch.settings import Settings

MARK = "zqx"
OWN, OTHER = "boiler", f"{MARK}-kettle"
LIMITS = [{"name": "budget", "measure": "cost", "window": "cumulative", "max": 5}]
OPERATOR_ONLY = {"/audit", "/v1/audit", "/v1/destinations", "/v1/families/{family}", "/v1/company"}


def client_for(app, services, name, holding=None, scope="admin"):
    secret = services.database.transact(
        lambda connection: keys.create(connection, name, [scope], services.clock(), "test", holding)
    )
    return TestClient(app, "http://127.0.0.1:8000", headers={"X-API-Key": secret})


def stock(client, product, family):
    """Both products have the part `pump`, the serial `S1`, the batch `B1` and the word `leak`."""
    define(client, product, family=family, limits=LIMITS)
    days = [date(2026, 3, 2) + timedelta(weeks=week) for week in range(8)]
    events = [sale(f"{product}-s{day}", day, product, quantity=50, batch="B1") for day in days]
    events.append(sale(f"{product}-s", days[0], product, serial="S1", attributes={"customer": product}))
    for n, day in enumerate(days):
        known = {"serial": "S1"} if n == 0 else {"sold_on": str(day)}
        fields = {"part": ["pump", f"{product}-fan"][n % 2], "cost": 10, "description": f"leak {product}"}
        events.append(claim(f"{product}-c{n}", day + timedelta(9), product, **known, **fields))
    post(client, events)
    ok(client.post("/v1/events", json=sale(f"{product}-bad", "never", product)), 422)
    table = f"id,sold_on\n{product}-filed,2026-03-02\n"
    return ok(client.post("/v1/imports", params={"type": "sale", "product": product}, content=table))


def things_of(client, product, import_id):
    alert = ok(client.get("/v1/alerts", params={"product": product, "kind": "limit"}))["alerts"]
    alert_id = next(each["id"] for each in alert if not each["scope"])
    silence = {"product": product, "kind": "claim_cost", "hours": 1, "note": product}
    return {
        "product": product,
        "alert_id": alert_id,
        "case_id": ok(client.post("/v1/cases", json={"alert_id": alert_id, "title": product}), 201)["id"],
        "silence_id": ok(client.post("/v1/silences", json=silence), 201)["id"],
        "letter_id": ok(client.get("/v1/dead-letters", params={"product": product}))["dead_letters"][0]["id"],
        "import_id": import_id,
        "id": f"{product}-c0",
        "part": f"{product}-fan",
    }


def member_of(app, services, group):
    person, grants = people.Person("u-1", "ann", (group,)), services.settings.oidc_groups
    token = people.begin(services.database, person, grants, services.clock(), timedelta(hours=1))
    headers = {sessions.CSRF_HEADER: sessions.csrf_token(token)}
    return TestClient(app, "http://127.0.0.1:8000", headers=headers, cookies={sessions.COOKIE: token})


@pytest.fixture
def scene(request, any_services):
    """Ann has a key, or else is in a group. The provider is never asked, since her session has begun."""
    services = any_services
    if is_member := getattr(request, "param", "key") == "group":
        grants = [{"group": "boilers", "scope": "admin", "products": OWN}]
        settings = Settings(oidc_issuer="https://id.invalid", oidc_client_id="w", oidc_groups=grants)
        services = replace(services, settings=settings)
    app = create_app(services, ["api"])
    admin = client_for(app, services, "root")
    ann = (
        member_of(app, services, "boilers")
        if is_member
        else client_for(app, services, "ann", Holding.of([OWN]))
    )
    define(admin, OWN, family="heating")
    with ann:
        imports = stock(ann, OWN, "heating")["import_id"], stock(admin, OTHER, f"{MARK}-family")["import_id"]
        ok(admin.put("/v1/company", json={"description": MARK, "currency": "EUR", "limits": LIMITS}))
        ok(admin.put(f"/v1/families/{MARK}-family", json={"currency": "EUR", "limits": LIMITS}))
        recompute(services)
        own, other = things_of(ann, OWN, imports[0]), things_of(admin, OTHER, imports[1])
        shared = Finding(
            kind="claim_rate",
            rule=SHARED_PART,
            scope={"part": "pump"},
            summary=f"Pumps fail in {OWN} and {OTHER}.",
            details={"products": [{"product": OWN}, {"product": OTHER}]},
        )
        with services.database.write() as connection:
            alert = lifecycle.fire(lifecycle.Ledger(connection, services.clock()), OWN, "EUR", shared)
        ok(admin.post("/v1/cases", json={"alert_id": alert.id}), 201)
        ok(admin.post("/v1/silences", json={"kind": "reliability", "hours": 1, "note": MARK}), 201)
        yield SimpleNamespace(app=app, admin=admin, ann=ann, own=own, other=other, shared=alert.id)


def operations():
    document = yaml.load((Path(__file__).parents[2] / "openapi.yaml").read_bytes(), yaml.CSafeLoader)
    found = [(method.upper(), path) for path, methods in document["paths"].items() for method in methods]
    for module in pkgutil.iter_modules(web.__path__, f"{web.__name__}."):
        router = getattr(importlib.import_module(module.name), "router", None)
        found += [(method, route.path) for route in getattr(router, "routes", ()) for method in route.methods]
    return [(method, path) for method, path in found if not path.startswith(("/static", "/sign-"))]


def filled(path, values):
    values = {"type": "claim", "serial": "S1", "name": "campaign", "family": "heating"} | values
    return re.sub(r"\{(\w+)\}", lambda match: quote(str(values.get(match[1], "x"))), path)


def text_of(answer):
    if not answer.content.startswith(b"PK"):
        return f"{answer.headers} {answer.text}"
    with zipfile.ZipFile(io.BytesIO(answer.content)) as book:
        return " ".join(book.read(name).decode(errors="replace") for name in book.namelist())


def without_digits(answer):
    return re.sub(r"\d", "", answer.text)


def marked_rows(services):
    tables = dump(services.database)
    return {name: [row for row in tables[name] if MARK in str(row)] for name in tables.keys() - {"audit_log"}}


@pytest.mark.parametrize(("database_url", "scene"), [("sqlite", "key"), ("postgres", "group")], indirect=True)
def test_no_route_or_page_shows_or_changes_another_product(scene, any_services):
    services = any_services
    ann, before, every = scene.ann, marked_rows(services), operations()
    assert len(every) > 130
    for path in ("/metrics", "/", "/v1/parts", "/v1/totals"):  # This also fills the caches.
        assert MARK in scene.admin.get(path).text
    absent = {name: f"{value}0" for name, value in scene.other.items()}
    bodies = {"into": OWN, "hours": 1}
    for method, path in every:
        if filled(path, scene.other) == filled(path, absent):
            continue
        body = {
            name: value
            for name, value in bodies.items()
            if path.endswith(("merge", "silence")[name == "hours"])
        }
        hidden, missing = (
            ann.request(method, filled(path, values), json=body or None) for values in (scene.other, absent)
        )
        assert 400 <= hidden.status_code == missing.status_code < 500, (method, path, hidden.text)
        assert without_digits(hidden) == without_digits(missing), (method, path)

    shown = set()
    for path in (path for method, path in every if method == "GET"):
        url = filled(path, scene.own | {"part": "pump"})
        queries = [{}]
        if "{" not in path and path not in ("/docs", "/runbook", "/openapi.json"):
            queries += [{"format": "xlsx"}] * path.startswith("/v1") + [{"product": OTHER}]
        if path == "/search":
            queries += [{"q": text} for text in ("leak", "S1", "B1", f"{OTHER}-c0", f"{OTHER}-s", "kettle")]
        for query in queries:
            answer = ann.get(url, params=query)
            assert answer.status_code < 500, (path, query)
            assert (answer.status_code == 403) == (not held.is_open("GET", url)), (path, query)
            text = text_of(answer)
            if MARK in str(query):  # It is repeated, as that of something absent would be.
                nothing = ann.get(url, params={name: f"{value}99" for name, value in query.items()})
                assert without_digits(answer) == without_digits(nothing), (path, query)
            else:
                assert MARK not in text, (path, query)
            shown |= {path} if answer.is_success and OWN in text else set()
    assert {
        "/",
        "/metrics",
        "/alerts",
        "/cases",
        "/v1/imports",
        "/v1/units/{serial}",
        "/v1/provision",
    } <= shown
    assert ok(ann.get("/v1/totals"))["totals"] == ok(scene.admin.get(f"/v1/totals?product={OWN}"))["totals"]
    assert [ok(ann.get(f"/v1/{name}"))["total"] for name in ("cases", "silences", "dead-letters")] == [
        1,
        1,
        1,
    ]
    assert ann.get(f"/v1/alerts/{scene.shared}").status_code == 404

    writes = [each for each in every if each[0] != "GET"]
    for method, path in sorted(writes, key=lambda each: each == ("DELETE", "/v1/products/{product}")):
        answer = ann.request(method, filled(path, scene.own))
        assert answer.status_code < 500 and MARK not in answer.text, (method, path)
    after = marked_rows(services)
    # Deleting a product ends the alerts that are filed under it, and their cases.
    for table in before.keys() - {"alerts", "alert_changes", "cases", "case_changes", "outbox"}:
        assert after[table] == before[table], table
    assert ok(scene.admin.get(f"/v1/alerts/{scene.other['alert_id']}"))["state"] == "firing"
    closed = {path for method, path in every if not held.is_open(method, filled(path, {}))}
    assert closed >= OPERATOR_ONLY and not held.is_open("GET", "/v1/a-route-of-a-later-release")


@pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)
def test_writes_and_questions_that_name_another_product_are_refused(scene, any_services):
    services = any_services
    ann, other, before = scene.ann, scene.other, marked_rows(services)
    events = [
        sale("new", product=OTHER),
        sale("new", product="nothing"),
        claim(other["id"]),
        {"type": "claim", "id": other["id"], "voided": True},
        {"type": "claim", "id": "not yet", "voided": True},
        sale("bad", "never", OTHER),
        {"type": "claim", "id": scene.own["id"], "voided": True},
        claim(scene.own["id"]),
    ]
    receipt = ok(ann.post("/v1/events", json=events), 207)
    fields = ["product", "product", "id", "product", "product", "sold_on"]
    assert ([each["field"] for each in receipt["rejected"]], receipt["accepted"]) == (fields, 2)
    table = f"id,product,sold_on\nA,{OWN},2026-03-02\nB,{OTHER},2026-03-02\n"
    receipt = ok(ann.post("/v1/imports?type=sale", content=table), 207)
    assert ok(ann.post(f"/v1/imports/{receipt['import_id']}/undo"))["removed"] == receipt["accepted"] == 1
    letter = f"/v1/dead-letters/{scene.own['letter_id']}/replay"
    assert ok(ann.post(letter, json=sale("new", product=OTHER)), 422)["still_rejected"] == 1
    life = {"warranty": {"days": 9}, "failure_modes": [{"part": "pump", "life": {"product": OTHER}}]}
    for method, path, body, status in [
        ("POST", f"products/{OWN}/merge", {"into": OTHER}, 403),
        ("POST", f"products/{OWN}/rename", {"to": "nothing"}, 403),
        ("PUT", f"products/{OTHER}", {"warranty": {"days": 9}, "family": "heating"}, 403),
        ("PATCH", f"products/{OWN}", {"family": f"{MARK}-family"}, 403),
        ("PATCH", f"products/{OWN}", {"family": None}, 403),
        ("POST", "silences", {"kind": "limit", "hours": 1}, 403),
        ("POST", "silences", {"product": OTHER, "hours": 1}, 403),
        ("POST", "silences", {"product": OWN, "scope": {"part": "pump"}, "hours": 1}, 403),
        ("POST", "cases", {"product": OTHER, "title": "x"}, 404),
        ("POST", "cases", {"alert_id": other["alert_id"]}, 404),
        ("POST", "provision/close", {"product": OTHER, "month": "2026-04"}, 404),
    ]:
        assert ann.request(method, f"/v1/{path}", json=body).status_code == status, (path, body)
    for scope in ({"product": OTHER}, {"alert": other["alert_id"]}, {"case": other["case_id"]}):
        for route in ("campaign", "campaign/units"):
            question = {"scope": scope, "now": {"cost": 9, "take_up": 0.8}}
            body = question if route == "campaign" else {"question": question}
            assert "there is no" in ann.post(f"/v1/planning/{route}", json=body).json()["detail"]
    assert "there is no product" in ann.put(f"/v1/products/{OWN}", json=life).text
    assert ok(ann.post("/v1/provision/close", json={"month": "2026-03"}))["products"] == [OWN]
    assert ok(ann.post("/v1/dead-letters/dismiss"))["dismissed"] == 1
    assert marked_rows(services) == before
    assert [each["product"] for each in ok(scene.admin.get("/v1/products"))["products"]] == [OWN, OTHER]


def test_a_family_key_follows_the_members_also_in_a_session(any_services):
    app = create_app(any_services, ["api"])
    admin = client_for(app, any_services, "root")
    bob = client_for(app, any_services, "bob", Holding.of(families=["heating"]), "read")

    def seen():
        for path in ("alerts", "cases", "silences", "imports", "dead-letters"):
            assert ok(bob.get(f"/v1/{path}"))["total"] == 0
        return [each["product"] for each in ok(bob.get("/v1/products"))["products"]]

    define(admin, "a")
    assert seen() == []
    define(admin, "b", family="heating")
    assert seen() == ["b"]
    assert bob.post("/sign-in", data={"key": bob.headers.pop("X-API-Key")}).is_success
    define(admin, "a", family="heating")
    define(admin, "b")
    assert seen() == ["a"]

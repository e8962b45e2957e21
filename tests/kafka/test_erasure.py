"""An erased value is nowhere, though the tables were full of it and all that brought it comes again."""

import base64
import io
import json
import re
import zipfile
from datetime import date, timedelta
from pathlib import Path

import pytest
from typer.testing import CliRunner

from harness.machine import wait_until
from harness.routes import define, get, ok, reading
from harness.support import claim, recompute, retirement, sale
from tests.corrections.rig import dump, table, undo
from warrantywatch.alerts.delivery import channels
from warrantywatch.cli.main import app
from warrantywatch.scheduler.mailings import Mailings
from warrantywatch.settings import Settings
from warrantywatch.store import outbox

SERIAL, NAME, BATCH, FITTER = "ZQ77123", "Jürgen Quaxberg", "LOT-XV991", "Wolbrook & Sons"
ERASED = [
    {"serial": SERIAL},
    *({"attribute": a, "value": v} for a, v in [("customer", NAME), ("batch", BATCH), ("provider", FITTER)]),
]
SECRETS = ("zq77123", "quaxberg", "xv991", "wolbrook", "larkspur")  # The last stands only in free text.
MAIL = {
    "smtp_url": "smtp://127.0.0.1:1",  # Nothing delivers, so all stays in the outbox.
    "email_from": "ww@example.com",
    "channels": [{"email": "boss@example.com", "digest": True, "report": True}],
}


def events():
    """Each week's 40 units have a claim a month later; those of one batch have 25, all at one fitter."""
    for week in range(40):
        day, is_bad = date(2025, 8, 4) + timedelta(weeks=week), week == 34
        batch, sold = BATCH if is_bad else f"B{week}", {"sold_on": str(day)}
        yield sale(f"S{week}", day, quantity=40, batch=batch)
        for n in range(25 if is_bad else 1):
            fields = {"provider": FITTER, "description": "Leak at Larkspur"} if is_bad else {"provider": "P"}
            yield claim(
                f"C{week}-{n}",
                day + timedelta(30 + n),
                batch=batch,
                part="pump",
                cost=100 + n,
                **sold,
                **fields,
            )
    own = {"serial": SERIAL, "customer": NAME}
    yield sale(f"S-{SERIAL}", "2025-08-04", **own, address="Larkspur Lane 4, second floor on the left")
    for revision in (1, 2):  # So dear that it is named as doubtful.
        yield claim(
            f"{SERIAL}/1",
            "2026-03-02",
            **own,
            revision=revision,
            cost=10**7 + revision,
            description="Larkspur",
        )
    yield reading(SERIAL, "2026-03-02", 12)
    yield retirement(f"R{SERIAL}", "2026-05-01", serial=SERIAL)
    yield sale("bad", "never", **own, note="Larkspur")
    yield f'{{"broken": "{NAME} at Larkspur'.encode()


FILE = table(
    [
        {
            "id": "F1",
            "serial": SERIAL,
            "claimed_on": "2026-04-01",
            "cost": 7,
            "description": "Larkspur",
            "status": "paid",
        },
        {"id": "C0-0", "serial": SERIAL, "claimed_on": "2025-09-03", "cost": 100, "provider": FITTER},
        {"id": "F2", "serial": SERIAL, "claimed_on": NAME, "cost": 7},
        {"id": f"Total for {NAME}", "cost": 114},
    ]
)


def unpacked(content):
    """With what base64 and ZIP hide, as in a mail's attachments and a workbook."""
    if content.startswith(b"PK"):
        with zipfile.ZipFile(io.BytesIO(content)) as book:
            return b" ".join(map(book.read, book.namelist()))
    found = re.findall(rb'(?:content|payload)\\?":\\?"([\w+/=-]{40,})', content)
    return b" ".join([content, *(unpacked(base64.urlsafe_b64decode(each + b"==")) for each in found)])


def traces(services, client, url, folder):
    places = {name: str(rows).encode() for name, rows in dump(services.database).items()}
    for command in ("export", "backup")[: 1 + services.database.is_sqlite]:
        environment = {"WARRANTYWATCH_DATABASE_URL": url}
        CliRunner().invoke(
            app, [command, str(folder / command), "--force"], env=environment, catch_exceptions=False
        )
        places[command] = (folder / command).read_bytes()
    for path in (
        "products/boiler/claims",
        "products/boiler/doubtful",
        "cases",
        "imports",
        "dead-letters",
        "audit",
    ):
        places[path] = client.get(f"/v1/{path}?format=csv").raise_for_status().content
    for path in (
        "/v1/alerts",
        "/v1/silences",
        "/v1/monthly-report?format=xlsx",
        "/v1/products/boiler/periods",
        "/metrics",
    ):
        places[path] = client.get(path).raise_for_status().content
    places = {name: content if name == "backup" else unpacked(content) for name, content in places.items()}
    if services.database.is_sqlite:
        file = Path(services.database.url.database)
        places |= {each.name: each.read_bytes() for each in file.parent.glob(f"{file.name}*")}
    return {
        (name, secret)
        for name, text in places.items()
        for secret in SECRETS
        if secret.encode() in text.lower()
    }


@pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)
def test_no_table_export_or_byte_keeps_an_erased_value(
    any_services, any_client, database_url, kafka, consuming, tmp_path
):
    services, client, topic, sent = any_services, any_client, kafka.topic(), list(events())
    mailings = Mailings(Settings(**MAIL), services.database, services.clock, services.analyst)
    with services.database.write() as connection:
        outbox.register(connection, channels(mailings.settings)[0].name, services.clock())

    def consume(group):
        with consuming(topic, database_url=database_url, kafka_group_id=f"{topic}-{group}"):
            wait_until(lambda: kafka.committed(f"{topic}-{group}", topic) == len(sent))

    def upload():
        answer = client.post("/v1/imports?type=claim&product=boiler", files={"file": (f"{NAME}.csv", FILE)})
        return ok(answer, 207)

    def figures():
        (provision,) = ok(client.get("/v1/provision?from=2026-05-01"))["rows"]
        alerts = ok(client.get("/v1/alerts?state=open"))["alerts"]
        return (
            get(client, "periods")["total"],
            provision | {"alerts": [each["amount"] for each in provision["alerts"]]},
            {a["id"] for a in alerts},
        )

    define(client, campaigns=[{"name": "R1", "match": {"attribute": [f"customer:{NAME}"], "part": "lid"}}])
    kafka.produce(topic, sent, key=SERIAL.encode(), headers={"customer": NAME}, partition=0)
    consume("first")
    imported = upload()
    recompute(services)
    alert = ok(client.get("/v1/alerts?kind=claim_rate"))["alerts"][0]
    assert BATCH in alert["summary"] and SERIAL in json.dumps(get(client, "doubtful"))
    note = f"Rang {NAME} and {FITTER} about {SERIAL} of {BATCH}."
    ok(client.post(f"/v1/alerts/{alert['id']}/acknowledge", json={"note": note}))
    ok(client.post("/v1/cases", json={"alert_id": alert["id"], "note": note}), 201)
    ok(
        client.post(
            "/v1/silences",
            json={"product": "boiler", "scope": {"provider": FITTER}, "hours": 1, "note": note},
        ),
        201,
    )
    ok(client.put("/v1/products/boiler/claims/F1/classification", json={"cause": "seal", "note": "Larkspur"}))
    ok(client.post("/v1/provision/close", json={"month": "2026-05", "note": note}))
    mailings.queue_due()
    before, held = figures(), traces(services, client, database_url, tmp_path)

    assert {place for place, _ in held} >= {
        *(
            "sales",
            "sales_rollup",
            "claims",
            "readings",
            "retirements",
            "event_versions",
            "dead_letters",
            "imports",
        ),
        *("alerts", "alert_changes", "outbox", "silences", "cases", "case_changes", "classification_changes"),
        *(
            "result_documents",
            "definitions",
            "close_log",
            "closed_months",
            "export",
            "/v1/monthly-report?format=xlsx",
        ),
    }

    for request in ERASED:
        assert ok(client.post("/v1/erasures", json=request))["warnings"] == []
    assert traces(services, client, database_url, tmp_path) == set()
    recompute(services)
    assert figures() == before

    consume("again")
    assert upload()["accepted"] == 1  # The claim that both the topic and the file have.
    client.post("/v1/dead-letters/replay")
    recompute(services)
    assert figures() == before
    undo(client, imported)
    upload()
    recompute(services)
    mailings.queue_due()
    assert (
        str(dump(services.database)["outbox"]).count('"id":"report-2026-05"') == 1
    )  # It is still to be sent.
    assert traces(services, client, database_url, tmp_path) == set()

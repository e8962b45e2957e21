"""Freezes this release for the upgrade test: `python -m tests.store.backup.freeze`.

It writes releases/VERSION/: an export of made-up data with rows in every table, what this release answers
from it, and the checksums of its migrations. Run it once, as the last step of a release.
"""

import gzip
import hashlib
import json
import tempfile
from datetime import date, timedelta
from pathlib import Path

from fastapi.testclient import TestClient

from harness.support import Clock, claim, recompute, retirement, sale
from warrantywatch import __version__
from warrantywatch.access import keys, people, sessions
from warrantywatch.app import build_services, create_app
from warrantywatch.config.sign_on import GroupGrant
from warrantywatch.domain.findings import LostMessages
from warrantywatch.settings import Settings
from warrantywatch.store import outbox, positions, schedulers, transfer
from warrantywatch.store.migrate import migrations_folder

RELEASES = Path(__file__).with_name("releases")
FIRST_WEEK = date(2026, 3, 2)
DEFINITION = {
    "currency": "EUR",
    "timezone": "Europe/Berlin",
    "warranty": {"months": 24},
    "failure_modes": [
        {"part": "pump", "life": {"distribution": "exponential", "rate": 0.0002}, "costs": {"parts": 80}}
    ],
    "limits": [{"name": "budget", "measure": "cost", "window": "cumulative", "max": 500}],
}
AWKWARD = 'Größe\t"水"\\N\r\n\U0001f6e0'
# What was recorded and counted. Predictions may improve from release to release, unless they were published.
FIGURES = {
    "/v1/products/boiler": None,
    "/v1/products/boiler/versions": None,
    "/v1/products/boiler/periods": {"start", "units_sold", "actual_claims", "actual_cost"},
    "/v1/products/boiler/periods?as_of=2026-05-31": {"start", "units_sold", "actual_claims", "actual_cost"},
    "/v1/products/boiler/published?hindcasts=0": {"published_at", "published"},
    "/v1/products/boiler/claims": {"id", "claimed_on", "cost", "part", "cause", "description"},
    "/v1/products/boiler/claims/C0/classification": None,
    "/v1/events/claim/C0/history": None,
    "/v1/alerts": {"id", "kind", "state", "fired_at", "acknowledged_by"},
    "/v1/silences": None,
    "/v1/dead-letters": {"id", "field", "message"},
    "/v1/cases": None,
    "/v1/imports": None,
}


def _events():
    for week in range(12):
        day = FIRST_WEEK + timedelta(weeks=week)
        yield sale(f"S{week}", day, quantity=100, batch=f"B{week // 4}", price=999.99)
        yield claim(f"C{week}", day + timedelta(20), sold_on=str(day), part="pump", cost=f"{100 + week}.01")
    yield sale("one", f"{FIRST_WEEK}T23:30:00+00:00", serial="0042", attributes={"region": AWKWARD})
    yield claim("C0", "2026-03-22", serial="0042", revision=2, part="pump", cost=0.1, description=AWKWARD)
    yield {
        "type": "usage",
        "id": "R",
        "product": "boiler",
        "serial": "0042",
        "read_on": "2026-04-01",
        "usage": 0.1,
    }
    yield retirement("out", "2026-05-01", serial="0042")
    yield sale("bad", "no date")


def client_of(services, secret):
    headers = {"Authorization": f"Bearer {secret}"}
    return TestClient(create_app(services, ["api"]), "http://127.0.0.1:8000", headers=headers)


def fill(services):
    """Puts rows in every table, by the ways that users have. Gives an admin key."""
    database, now = services.database, services.clock()
    secret = database.transact(lambda connection: keys.create(connection, "ann", ["admin"], now, "test"))
    sessions.begin(database, secret, now, timedelta(hours=1))
    person, grant = people.Person("u-7", "bea@example.com", ("qa",)), GroupGrant(group="qa", scope="read")
    people.begin(database, person, [grant], now, timedelta(hours=1))
    database.transact(lambda connection: outbox.register(connection, "kafka", now))
    with database.write() as connection:
        positions.advance(connection, {("warranty.claims", 0): 2**40})
        loss = LostMessages(now - timedelta(days=30), "warranty.claims", 0, 10, 90)
        positions.add_losses(connection, [loss])
        schedulers.report(connection, "replica", now, now + timedelta(seconds=1))
    with client_of(services, secret) as client:

        def send(method, path, body):
            answer = client.request(method, f"/v1/{path}", json=body)
            assert answer.is_success, answer.text
            return answer.json()

        send("PUT", "products/boiler", DEFINITION)
        rejected = send("POST", "events", list(_events()))["rejected"]
        assert [item["field"] for item in rejected] == ["sold_on"], rejected
        sales = b"id,sold_on\nfiled,2026-03-02\n"
        assert client.post("/v1/imports?type=sale&product=boilr", content=sales).is_success
        send("POST", "products/boilr/merge", {"into": "boiler"})
        send("PUT", "products/boiler/claims/C0/classification", {"cause": "seal", "note": AWKWARD})
        send("POST", "erasures", {"serial": "SN-40417"})
        send("POST", "events", [sale("last", "2026-05-25")])
        recompute(services)
        alert = send("GET", "alerts", None)["alerts"][0]["id"]
        send("POST", f"alerts/{alert}/acknowledge", {"note": AWKWARD})
        send("POST", "silences", {"product": "boiler", "kind": "claim_cost", "hours": 24})
        send("POST", "cases", {"alert_id": alert, "title": "Pumps leak"})
        send("PUT", "company", {"currency": "EUR", "exchange_rates": {"USD": "0.92"}})
        send("POST", "provision/close", {"product": "boiler", "month": "2026-04", "note": AWKWARD})
    return secret


def _only(value, names):
    """The fields with these names, and the lists and objects that lead to them."""
    if isinstance(value, list):
        return [_only(item, names) for item in value]
    kept = {name: item for name, item in value.items() if name in names}
    for name, item in value.items():
        inner = item[0] if isinstance(item, list) and item else item
        if name not in kept and isinstance(inner, dict) and names & inner.keys():
            kept[name] = _only(item, names)
    return kept


def figures(client):
    answers = {path: client.get(path).raise_for_status().json() for path in FIGURES}
    return {
        path: _only(answer, FIGURES[path]) if FIGURES[path] else answer for path, answer in answers.items()
    }


def migration_checksums():
    return {
        file.name: hashlib.sha256(file.read_text("utf-8").encode()).hexdigest()
        for file in sorted((migrations_folder() / "versions").glob("*.py"))
    }


def main():
    folder = RELEASES / __version__
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch:
        services = build_services(Settings(database_url=f"sqlite:///{scratch}/frozen.db"), Clock())
        secret = fill(services)
        with client_of(services, secret) as client:
            answers = figures(client)
        with gzip.GzipFile(folder / "export.ndjson.gz", "wb", mtime=0) as stream:
            counts = transfer.export(services.database, stream)
        services.database.close()
    empty = [name for name, count in counts.items() if not count]
    assert not empty, f"make `fill` put rows in {empty}"
    expected = {
        "now": services.clock().isoformat(),
        "key_of_the_made_up_data": secret,
        "migrations": migration_checksums(),
        "rows": counts,
        "answers": answers,
    }
    (folder / "expected.json").write_text(json.dumps(expected, indent=1) + "\n")


if __name__ == "__main__":
    main()

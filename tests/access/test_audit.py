"""The audit log: what it records, what it may never hold, and who can read it."""

import json
from contextlib import closing
from pathlib import Path

import typer
from typer.testing import CliRunner

from harness.machine import free_port
from harness.routes import define, ok, post
from harness.support import claim, sale
from warrantywatch.cli.main import app
from warrantywatch.domain.audit import WITHHELD, AuditFilter, differences
from warrantywatch.store import audit
from warrantywatch.store.database import Database

PRIVATE = "Miller"

ALSO_RECORDED = {"keys create", "keys revoke", "sessions end", "audit", "decide"}
ONLY_READ = {
    *(
        "serve",
        "demo",
        "openapi",
        "report",
        "plan",
        "backtest",
        "sensitivity",
        "product list",
        "imports list",
    ),
    *(
        "family list",
        "family totals",
        "provision show",
        "provision closes",
        "provision run-off",
        "alerts list",
    ),
    *("dead-letters list", "dead-letters show", "keys list", "sessions list"),
}


def entries(client, **query):
    return ok(client.get("/v1/audit", params=query))["entries"][::-1]


def test_changes_imports_and_exports_are_recorded_without_users_data(replica, make_key, any_services):
    client = replica(on=any_services)
    client.headers["X-API-Key"] = secret = make_key("ann", "admin", on=any_services)
    recall = {"name": PRIVATE, "match": {"q": PRIVATE}}
    define(client)
    define(client, currency="USD", description=PRIVATE, campaigns=[recall])
    post(client, [sale("S", serial=PRIVATE), claim(PRIVATE, serial=PRIVATE, cost=9)])
    table = f"id,sold_on,serial\nA,2025-01-06,{PRIVATE}2\nB,never,{PRIVATE}3\n"
    file = {"file": (f"{PRIVATE}.csv", table)}
    imported = ok(client.post("/v1/imports?type=sale&product=boiler", files=file), 207)["import_id"]
    for method, path, body in [
        ("POST", "dead-letters/dismiss?dry_run=true", None),  # It has no trial, so this is in earnest.
        ("POST", f"imports/{imported}/undo?dry_run=true", None),
        ("POST", f"imports/{imported}/undo", None),
        ("PUT", f"products/boiler/claims/{PRIVATE}/classification", {"cause": PRIVATE, "note": PRIVATE}),
        ("POST", "silences", {"scope": {"customer": PRIVATE}, "hours": 1, "note": PRIVATE}),
        ("POST", "cases", {"product": "boiler", "title": PRIVATE, "claims": [{"id": PRIVATE}]}),
        ("GET", f"products/boiler/claims?format=csv&q={PRIVATE}&{PRIVATE}", None),
        ("GET", f"units/{PRIVATE}?format=xlsx", None),
        ("GET", "products/boiler/claims", None),
        ("PUT", "company", {"currency": "EUR"}),
        ("POST", "products/boiler/rename?dry_run=true", {"to": "kettle"}),
        ("POST", "products/boiler/rename", {"to": "kettle"}),
        ("DELETE", "products/kettle", None),
    ]:
        assert client.request(method, f"/v1/{path}", json=body).is_success, path
    assert client.delete("/v1/products/kettle").status_code == 404

    found = entries(client, actor="ann")
    assert [each["action"] for each in found] == [
        *("product.define", "product.define", "import.run", "change", "import.undo", "claim.classify"),
        *("silence.create", "case.open", "export", "export", "company.define", "product.rename"),
        "product.delete",
    ]
    assert (found[1]["product"], found[1]["at"]) == ("boiler", "2026-06-17T12:00:00Z")
    assert found[1]["before"] == {"version": 1}
    withheld = dict.fromkeys(("description", "campaigns.0.name", "campaigns.0.match"), WITHHELD)
    assert found[1]["after"] == {"version": 2, "currency": "USD", **withheld}
    assert (found[2]["target"], found[2]["after"]["accepted"]) == (imported, 1)
    assert found[8]["after"] == {"parameters": ["format", "q"]}
    assert found[9]["target"] == "GET /v1/units/{serial}"
    assert [len(entries(client, **query)) for query in ({"action": "product"}, {"q": "usd"})] == [4, 1]
    assert entries(client, since="2026-06-18") == entries(client, until="2026-06-16") == []
    for path in ("/v1/audit", "/v1/audit?format=csv", "/audit?q=&since="):
        text = client.get(path).text
        assert "product.rename" in text and PRIVATE not in text and secret not in text


def test_sign_ins_are_recorded_and_only_an_admin_reads_the_log(replica, make_key):
    admin, reader = {"X-API-Key": make_key("ann", "admin")}, make_key("bob", "read")
    client = replica()
    for key in ("wrong", "again", reader):
        client.post("/sign-in", data={"key": key})
    assert [client.get(path).status_code for path in ("/audit", "/v1/audit", "/v1/audit/")] == [403] * 3
    client.post("/sign-out", headers={"X-CSRF-Token": client.get("/me").json()["csrf_token"]})
    client.headers.update(admin)
    for method in ("POST", "PUT", "PATCH", "DELETE"):
        assert client.request(method, "/v1/audit").status_code == 405
    assert [(each["actor"], each["action"]) for each in entries(client, action="session")] == [
        ("anonymous", "session.refuse"),
        ("bob", "session.begin"),
        ("bob", "session.end"),
    ]


def test_commands_are_recorded_and_search_the_log(services, sqlite_url, tmp_path, monkeypatch):
    monkeypatch.setattr("warrantywatch.access.keyring.MAX_AGE_SECONDS", 0)

    def run(*arguments):
        environment = {"WARRANTYWATCH_DATABASE_URL": sqlite_url}
        return CliRunner().invoke(app, arguments, env=environment, catch_exceptions=False)

    made = run("keys", "create", "erp", "--scope", "ingest", "--product", "boiler", "--family", "heating")
    assert "no product 'boiler' or family 'heating' yet" in made.stderr
    assert "boiler" in run("keys", "list").stdout
    run("keys", "revoke", made.stdout.strip())
    run("audit", "--output", str(tmp_path / "log.csv"))
    assert "key.revoke" in (tmp_path / "log.csv").read_text()
    assert "1 of 1 entries" in run("audit", "--action", "export").stdout
    revoked, created = json.loads(run("audit", "erp", "--json").stdout)["entries"]
    rights = {"scopes": ["ingest"], "products": ["boiler"], "families": ["heating"]}
    assert created["after"] == revoked["before"] == rights and "command line" in revoked["actor"]


def test_each_command_that_changes_or_copies_is_recorded(services, client, sqlite_url, tmp_path, monkeypatch):
    monkeypatch.setattr("warrantywatch.access.keyring.MAX_AGE_SECONDS", 0)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("WARRANTYWATCH_WEBHOOK_URLS", f"http://127.0.0.1:{free_port()}/")
    monkeypatch.setenv("WARRANTYWATCH_WEBHOOK_SECRETS", f"whsec_{'A' * 44}")
    Path("p.yaml").write_text("warranty: {months: 24}")
    Path("f.yaml").write_text("currency: EUR")
    Path("s.csv").write_text("id,sold_on\nS1,2025-01-06\nS2,never\n")
    done = set()

    def run(line, url=sqlite_url):
        """Gives the action of the newest entry."""
        environment = {"WARRANTYWATCH_DATABASE_URL": url}
        result = CliRunner().invoke(app, line.split(), env=environment, catch_exceptions=False)
        assert result.exit_code < 2, result.output
        done.update({line.split()[0], " ".join(line.split()[:2])})
        with closing(Database(url)) as database, database.read() as connection:
            (entry,), _ = audit.search(connection, AuditFilter(), 1)
        assert "command line" in entry.actor, line
        return entry.target if entry.action == "change" else entry.action

    for line, action in [
        ("product put a p.yaml", "product.define"),
        ("import s.csv --type sale --product a", "import.run"),
        ("dead-letters replay --all", "dead-letters replay"),
        ("dead-letters dismiss --all", "dead-letters dismiss"),
        ("family put f.yaml", "company.define"),
        ("provision close 2025-02 --yes", "month.close"),
        ("monthly-report report.html --month 2025-02", "export"),
        ("provision reopen 2025-01 --note wrong --yes", "month.reopen"),
        ("backup copy.db", "database.backup"),
        ("export all.gz", "database.export"),
        ("erase --serial SN-40417 --yes", "erasure.run"),
        ("product rename a b --yes", "product.rename"),
        ("product put c p.yaml", "product.define"),
        ("product merge c b --yes", "product.merge"),
        ("alerts test", "alerts test"),
        ("keys purge", "key.purge"),
    ]:
        assert run(line) == action, line
    assert (
        run(f"imports undo {ok(client.get('/v1/imports'))['imports'][0]['import_id']} --yes") == "import.undo"
    )
    assert run("product delete b --yes") == "product.delete"
    assert run("load all.gz", "sqlite:///other.db") == "database.load"
    assert run("restore copy.db --force", "sqlite:///other.db") == "database.restore"
    erasing = ["erase", "--serial", "SN-40417", "--yes"]
    told = CliRunner().invoke(app, erasing, env={"WARRANTYWATCH_DATABASE_URL": "sqlite:///other.db"}).output
    assert "other.db.before-restore-" in told

    commands = typer.main.get_command(app).commands
    every = {
        f"{name} {inner}".strip()
        for name, each in commands.items()
        for inner in getattr(each, "commands", [""])
    }
    assert every - done == ALSO_RECORDED | ONLY_READ, "record what a new command changes, or list it here"


def test_a_number_that_picks_claims_is_withheld_and_a_long_change_is_cut():
    assert differences({}, {"match": {"attributes": {"customer": 4711}}}) == ({}, {"match": WITHHELD})
    _, after = differences({}, {"sales_plan": [{"units": n} for n in range(1000)]})
    assert (len(after), after["more_fields"]) == (201, 800)

"""What must hold after the fault drill. Each check gives the number of things that it compared."""

import json
from collections import Counter, defaultdict

import psycopg
from fastapi.testclient import TestClient

from harness.faults.traffic import PRODUCTS
from harness.support import write
from warrantywatch.app import build_services, create_app
from warrantywatch.settings import Settings


def stored_once(url, acknowledged):
    """Each acknowledged version is in the database once, and nothing else is."""
    bad = [event for event in acknowledged if "revision" not in event]
    sent = Counter((e["type"], e["source"], e["id"], e["revision"]) for e in acknowledged if "revision" in e)
    with psycopg.connect(url) as connection:
        versions = """SELECT 'sale', source, id, revision FROM sales
        UNION ALL SELECT 'claim', source, id, revision FROM claims
        UNION ALL SELECT type, source, id, revision FROM event_versions"""
        stored = Counter(connection.execute(versions).fetchall())
        letters = connection.execute("SELECT count(*) FROM dead_letters").fetchone()[0]
    assert not sent - stored, f"lost: {list(sent - stored)[:5]}"
    assert not stored - sent, f"doubled: {list(stored - sent)[:5]}"
    assert letters == len(bad)
    return len(acknowledged)


def same_figures(clients, acknowledged, folder):
    """Each replica's answers, stored or cached, equal those of a fresh database sent each event once."""
    services = build_services(Settings(database_url=f"sqlite:///{folder}/undisturbed.db"))
    for start in range(0, len(acknowledged), 5000):
        write(services, acknowledged[start : start + 5000])
    paths = [
        f"/v1/products/{name}/{route}" for name in PRODUCTS for route in ("periods", "nevada", "forecast")
    ]
    with TestClient(create_app(services, ["api"]), "http://127.0.0.1", client=("127.0.0.1", 1)) as calm:
        for path in paths:
            expected = calm.get(path).json() | {"computed_at": None}
            for replica in clients.urls:
                assert clients.call("GET", path, replica=replica) | {"computed_at": None} == expected, path
    services.database.close()
    return len(paths) * len(clients.urls)


def delivered_under_one_id(url, pulses, notifications):
    """Each pulse was told as firing, then as resolved, under the ids of its history and no others."""
    with psycopg.connect(url) as connection:
        changes = connection.execute(
            """SELECT a.product, a.kind, c.id, c.state FROM alert_changes c JOIN alerts a ON a.id = c.alert_id
            ORDER BY c.row_id"""
        ).fetchall()
    recorded, told = defaultdict(list), defaultdict(dict)
    for product, kind, change, state in changes:
        recorded[product, kind].append((change, state))
    for notice in map(json.loads, notifications):
        told[notice["product"], notice["kind"]][notice["change_id"], notice["state"]] = None
    for product in pulses:
        assert [state for _, state in recorded[product, "limit"]] == ["firing", "resolved"], product
        assert list(told[product, "limit"]) == recorded[product, "limit"], product
    assert all(set(told[subject]) <= set(recorded[subject]) for subject in told)
    return sum(map(len, told.values()))

from datetime import date

import pytest

from tests.alerts.rig import Rig, breach, hooks, surge, told
from warrantywatch.domain.findings import AcceptedLevel
from warrantywatch.store import alerts, products


def test_the_list_is_filtered_and_paged_with_open_alerts_first(any_rig, any_client, clock):
    any_rig.find(surge())
    clock.advance(hours=1)
    any_rig.find(surge(), breach())
    (pump, _) = any_rig.find(surge())
    Rig(any_rig.services, "dryer").find(breach("dryer-cost"))
    any_client.post(f"/v1/alerts/{pump.id}/acknowledge")

    def listed(query):
        answer = any_client.get(f"/v1/alerts?{query}").json()
        return [alert["state"] for alert in answer["alerts"]], answer["total"]

    assert listed("product=&state=&kind=") == (["firing", "acknowledged", "resolved"], 3)
    assert listed("state=open") == (["firing", "acknowledged"], 2)
    assert listed("product=boiler&state=firing") == ([], 0)
    assert listed("product=boiler&kind=limit") == (["resolved"], 1)
    assert listed("limit=1&offset=1") == (["acknowledged"], 3)


def test_an_alert_links_to_its_page_claims_and_runbook(services, client):
    finding = surge(claims_filter={"batch": ["W07", "W 8&9"], "part": "Ölpumpe"})
    (alert,) = Rig(services, "a/b c").find(finding)
    assert client.get(f"/v1/alerts/{alert.id}").json()["links"] == {
        "page": f"http://127.0.0.1:8000/alerts/{alert.id}",
        "claims": "http://127.0.0.1:8000/v1/products/a%2Fb%20c/claims?batch=W07&batch=W%208%269&part=%C3%96lpumpe",
        "runbook": "http://127.0.0.1:8000/runbook#claim_rate",
    }


def test_the_history_says_who_did_what(any_rig, any_client):
    (alert,) = any_rig.find(surge(episode="1"))
    path = f"/v1/alerts/{alert.id}"
    any_client.post(f"{path}/acknowledge", json={"note": "Asked the plant."})
    any_client.post(f"{path}/acknowledge")
    any_client.post(f"{path}/silence", json={"hours": 2})
    any_rig.find(surge("valve", episode="1"))
    any_rig.find()

    history = any_client.get(path).json()["history"]
    assert [(step["action"], step["state"], step["actor"]) for step in history] == [
        ("fired", "firing", None),
        ("acknowledged", "acknowledged", "anonymous"),
        ("silenced", "acknowledged", "anonymous"),
        ("rescoped", "acknowledged", None),
        ("resolved", "resolved", None),
    ]
    assert history[1]["note"] == "Asked the plant."
    assert any_client.post(f"{path}/acknowledge").status_code == 409


def test_accepting_moves_the_baseline_from_the_products_own_today(any_rig, any_client):
    any_client.put("/v1/products/boiler", json={"warranty": {"months": 24}, "timezone": "Pacific/Kiritimati"})
    (alert,) = any_rig.find(surge(since=date(2026, 5, 4)))

    def stored():
        with any_rig.services.database.read() as connection:
            return alerts.accepted_levels(connection, "boiler"), products.get(
                connection, "boiler"
            ).data_version

    _, before = stored()
    assert any_client.post(f"/v1/alerts/{alert.id}/accept").json()["state"] == "resolved"
    # Noon UTC on the 17th is already the 18th at UTC+14.
    level = AcceptedLevel("claim_rate", {"part": "pump"}, date(2026, 5, 4), date(2026, 6, 18))
    assert stored() == ([level], before + 1)

    assert any_client.delete(f"/v1/alerts/{alert.id}/accept").json()["accepted_on"] is None
    assert stored() == ([], before + 2)


def test_a_limit_has_no_baseline_to_accept(rig, client):
    (alert,) = rig.find(breach())
    answer = client.post(f"/v1/alerts/{alert.id}/accept")
    assert answer.status_code == 409
    assert "definition" in answer.json()["detail"]


def test_a_silence_holds_matching_alerts_back_until_it_expires(any_rig, any_client, receiver, clock):
    any_rig.deliver(**hooks(receiver.url))
    made = any_client.post(
        "/v1/silences", json={"product": "boiler", "scope": {"part": "pump"}, "hours": 2}
    ).json()
    silenced = {alert.scope["part"]: alert.silenced_until for alert in any_rig.find(surge(), surge("valve"))}
    any_rig.deliver(**hooks(receiver.url))
    assert silenced["valve"] is None and silenced["pump"] > clock.now
    assert any_client.get("/v1/silences").json() == {"silences": [made], "total": 1}
    assert [request.json["data"]["scope"]["part"] for request in receiver.requests] == ["valve"]

    clock.advance(hours=2)
    any_rig.deliver(**hooks(receiver.url))
    assert [request.json["data"]["scope"]["part"] for request in receiver.requests] == ["valve", "pump"]
    assert any_client.get("/v1/silences?state=expired").json()["silences"] == [made]


def test_ending_a_silence_sends_what_is_still_open_and_nothing_that_came_and_went(rig, client, receiver):
    rig.deliver(**hooks(receiver.url))
    made = client.post("/v1/silences", json={"kind": "limit", "ends_at": "2026-07-01T00:00:00+02:00"}).json()
    rig.find(breach("a"), breach("b"))
    rig.find(breach("b"))
    assert client.delete(f"/v1/silences/{made['id']}").json()["ended_by"] == "anonymous"
    rig.deliver(**hooks(receiver.url))
    assert made["ends_at"] == "2026-06-30T22:00:00Z"
    assert [request.json["data"]["rule"] for request in receiver.requests] == ["b"]


def test_whoever_was_paged_hears_of_the_end_despite_a_silence(rig, client, receiver):
    rig.deliver(**hooks(receiver.url))
    (alert,) = rig.find(breach())
    assert client.post(f"/v1/alerts/{alert.id}/silence", json={"hours": 1}).status_code == 201
    rig.find()
    rig.deliver(**hooks(receiver.url))
    assert told(receiver) == ["firing", "resolved"]


@pytest.mark.parametrize(
    ("body", "field"),
    [
        ({"product": "boiler"}, "hours"),
        ({"product": "boiler", "hours": 1, "ends_at": "2026-07-01T00:00:00Z"}, "hours"),
        ({"product": "boiler", "hours": 1e300}, "hours"),
        ({"product": "boiler", "hours": 1e-300}, "hours"),
        ({"product": "boiler", "ends_at": "0001-01-01T00:00:00+14:00"}, "ends_at"),
        ({"product": "boiler", "ends_at": "9999-12-31T23:59:59-12:00"}, "ends_at"),
        ({"product": "boiler", "ends_at": "2026-07-01T00:00:00"}, "ends_at"),
        ({"product": "boiler", "hours": 1, "note": "\x00"}, "note"),
        ({"produkt": "boiler", "hours": 1}, "produkt"),
        ({"hours": 1}, "product"),
    ],
)
def test_a_bad_silence_is_refused_by_field(client, body, field):
    answer = client.post("/v1/silences", json=body)
    assert answer.status_code == 422
    assert field in answer.json()["detail"]


def test_a_note_that_is_not_unicode_is_refused(rig, client):
    (alert,) = rig.find(breach())
    body, headers = rb'{"note": "\ud800"}', {"content-type": "application/json"}
    assert client.post(f"/v1/alerts/{alert.id}/acknowledge", content=body, headers=headers).status_code == 422


def test_unknown_things_are_not_found_and_bad_filters_refused(client):
    assert client.get("/v1/alerts/nothing").status_code == 404
    assert client.post("/v1/alerts/nothing/acknowledge").status_code == 404
    assert client.post("/v1/alerts/nothing/accept").status_code == 404
    assert client.post("/v1/alerts/nothing/silence", json={"hours": 1}).status_code == 404
    assert client.delete("/v1/silences/nothing").status_code == 404
    assert client.get("/v1/alerts?state=burning").status_code == 422
    assert client.get("/v1/alerts?product=%00").status_code == 422

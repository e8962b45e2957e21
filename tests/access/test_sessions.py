"""Signing in. Expected answers are the rules in docs/access.md."""

import pytest

from warrantywatch.access import keys
from warrantywatch.access.sessions import COOKIE

DEFINITION = {"warranty": {"months": 24}}


def sign_in(client, secret, **fields):
    answer = client.post("/sign-in", data={"key": secret, **fields})
    assert answer.status_code == 303
    return client.get("/me").json()["csrf_token"]


def test_a_browser_is_sent_to_sign_in_and_a_program_is_not(replica, make_key):
    make_key("ann", "read")
    client = replica()
    answer = client.get("/products/a%2Fb?as_of=2025-01-01")
    assert answer.status_code == 303
    assert answer.headers["location"] == "/sign-in?next=%2Fproducts%2Fa%252Fb%3Fas_of%3D2025-01-01"
    assert client.get("/v1/products", headers={"Sec-Fetch-Mode": "navigate"}).status_code == 303
    assert client.get("/v1/products", headers={"Accept": "text/html"}).status_code == 401
    assert client.get("/static/absent.js").status_code == 404


def test_a_session_holds_on_every_replica_until_sign_out(replica, make_key, any_services):
    secret = make_key("ann", "admin", on=any_services)
    first, second = replica(on=any_services), replica(on=any_services)
    token = sign_in(first, f" {secret}\n")
    second.cookies = {COOKIE: first.cookies[COOKIE]}
    assert second.put("/v1/products/boiler", json=DEFINITION, headers={"X-CSRF-Token": token}).is_success
    assert '"ann"' in second.get("/v1/products/boiler/versions").text
    assert first.post("/sign-out").status_code == 403
    assert first.post("/sign-out", data={"csrf_token": token}).status_code == 303
    assert COOKIE not in first.cookies
    assert second.get("/v1/products").status_code == 401


def test_a_session_expires_and_dies_with_its_key(replica, make_key, services, clock):
    secret = make_key("ann", "read")
    client = replica(session_hours=2)
    token = sign_in(client, secret)
    assert client.put("/v1/products/x", json=DEFINITION, headers={"X-CSRF-Token": token}).status_code == 403
    clock.advance(minutes=119)
    assert client.get("/v1/products").status_code == 200
    clock.advance(minutes=1)
    assert client.get("/v1/products").status_code == 401
    sign_in(client, secret)
    services.database.transact(lambda connection: keys.revoke(connection, "ann", clock(), "test"))
    make_key("ann", "read")
    assert client.get("/v1/products").status_code == 401


def test_each_write_by_cookie_needs_the_sessions_own_token(replica, make_key):
    secret = make_key("ann", "admin")
    client = replica()
    token, anothers = sign_in(client, secret), sign_in(replica(), secret)
    note = {"note": "x" * 200_000}  # Longer than what is searched for the token, and all of it must arrive.
    for files in (None, {"file": b"1"}):
        assert client.post("/form", data={"csrf_token": token, **note}, files=files).json() == 200_000
        assert client.post("/form", data={"csrf_token": anothers, **note}, files=files).status_code == 403
        assert client.post("/form", data=note, files=files).status_code == 403
    for headers in (
        {"X-CSRF-Token": anothers},
        {"X-CSRF-Token": b"\xff"},
        {"X-CSRF-Token": token, "Origin": "http://other.example"},
        {"Authorization": "Bearer other"},
    ):
        assert client.put("/v1/products/boiler", json=DEFINITION, headers=headers).status_code == 403


def test_who_cannot_sign_in(replica, make_key):
    sender, reader = make_key("erp", "ingest"), make_key("ann", "read")
    client = replica()
    for secret in (sender, reader[:-1]):
        answer = client.post("/sign-in", data={"key": secret})
        assert (answer.status_code, secret in answer.text) == (422, False)
    assert client.post("/sign-in", data={"key": reader}, headers={"Origin": "null"}).status_code == 403
    assert not client.cookies


@pytest.mark.parametrize(("headers", "secure"), [({}, False), ({"Origin": "https://warranty.example"}, True)])
def test_the_cookie_is_hidden_from_scripts_and_keeps_to_tls(replica, make_key, headers, secure):
    secret = make_key("ann", "read")
    client = replica(public_url="https://warranty.example")
    cookie = client.post("/sign-in", data={"key": secret}, headers=headers).headers["set-cookie"]
    assert {"HttpOnly", "SameSite=lax", "Max-Age=43200"} <= set(cookie.split("; "))  # 12 hours.
    assert ("Secure" in cookie, secret in cookie) == (secure, False)


def test_sign_in_leads_only_to_our_own_pages(replica, make_key):
    secret = make_key("ann", "read")
    client = replica()

    def lands(target):
        return client.post("/sign-in", data={"key": secret, "next": target}).headers["location"]

    assert lands("/products/a%2Fb?x=1#top") == "/products/a%2Fb?x=1#top"
    for target in ("//other.example", "/\\other.example", "/\t/other.example", "http://other.example", "/\n"):
        assert lands(target) == "/"


def test_answers_and_refusals_carry_the_security_headers(replica):
    client = replica()
    for answer in (client.get("/me"), client.get("/me", headers={"Host": "other.example"})):
        policy = answer.headers["content-security-policy"].split("; ")
        assert {"script-src 'self'", "frame-ancestors 'none'"} <= set(policy)
        assert answer.headers["x-content-type-options"] == "nosniff"
        assert answer.headers["cache-control"] == "no-store"

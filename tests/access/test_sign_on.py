"""OpenID Connect against oidc-provider-mock. Expected answers are the rules in docs/access.md."""

import base64
import json
import re
import time
from dataclasses import replace

import pytest
from fastapi.testclient import TestClient
from hypothesis import given
from hypothesis import strategies as st
from joserfc import jwt
from joserfc.jwk import OctKey, RSAKey
from typer.testing import CliRunner

from harness.machine import free_port
from harness.routes import define, ok, post
from harness.support import claim, recompute, sale
from tests.web.awkward import Page
from warrantywatch.access.groups import rights_of
from warrantywatch.api.access import check_listening
from warrantywatch.cli.main import app
from warrantywatch.config.sign_on import GroupGrant
from warrantywatch.domain.errors import BadInputError
from warrantywatch.settings import load_settings

GRANTS = (
    {"group": "analysts", "scope": "read"},
    {"group": "boiler-team", "scope": "admin", "products": "boiler"},
    {"group": "kettle-desk", "scope": "read", "families": ["kitchen"]},
    {"group": "owners", "scope": "admin"},
    {"group": "senders", "scope": "ingest"},
)


@pytest.fixture
def start(replica, provider):
    return lambda **more: replica(
        **provider.settings(*GRANTS) | {"public_url": "http://127.0.0.1:8000"} | more
    )


@pytest.fixture
def enter(provider):
    def sign_in(client, name, *groups, **claims):
        provider.enrol(name, *groups, **claims)
        answer = client.get(provider.way_back(client, name))
        if answer.status_code == 303:
            client.headers["X-CSRF-Token"] = re.search(
                'csrf-token" content="(.*?)"', client.get("/sign-in").text
            )[1]
        return answer

    return sign_in


def another_browser(client):
    return TestClient(client.app, client.base_url, follow_redirects=False)


def logged(client, key, action):
    found = ok(client.get("/v1/audit", params={"action": action}, headers={"X-API-Key": key}))["entries"]
    return [(each["actor"], each["action"], each["target"]) for each in reversed(found)]


def test_with_a_provider_and_no_key_nobody_gets_in_unnamed(start, services, provider):
    client = start(allow_unauthenticated=True)
    assert client.get("/v1/products").status_code == client.post("/v1/events", json=[]).status_code == 401
    assert client.get("/alerts").headers["location"] == "/sign-in?next=%2Falerts"
    assert (
        "http://127.0.0.1:8000/sign-in/oidc?next=%2Falerts" in Page(client.get("/sign-in?next=/alerts")).links
    )
    check_listening(replace(services, settings=load_settings(**provider.settings(*GRANTS))), "0.0.0.0")


def test_a_session_begins_on_one_replica_holds_on_another_and_ends(
    start, provider, enter, any_services, clock, make_key, database_url
):
    one, other = start(on=any_services), start(on=any_services)
    other.cookies.jar = one.cookies.jar
    provider.enrol("ann", "owners", "choir")
    first, second = (
        provider.way_back(one, "ann", f"/sign-in/oidc?next={to}") for to in ("/cases", "//a.example")
    )
    assert [other.get(back).headers["location"] for back in (first, second)] == ["/cases", "/"]
    assert list(one.cookies) == ["warrantywatch_session"]
    assert one.put("/v1/products/boiler", json={"warranty": {"days": 9}}).status_code == 403  # No CSRF token.
    one.headers["X-CSRF-Token"] = one.get("/me").json()["csrf_token"]
    define(one)
    kept = {"Cookie": f"warrantywatch_session={one.cookies['warrantywatch_session']}"}
    assert "/sign-in/oidc/end" in Page(one.post("/sign-out", follow_redirects=True)).links
    assert one.get("/sign-in/oidc/end").headers["location"].startswith(f"{provider.url}/oauth2/end_session")
    assert other.get("/v1/products", headers=kept).status_code == 401

    def run(*arguments):
        return CliRunner().invoke(
            app, ["sessions", *arguments], env={"WARRANTYWATCH_DATABASE_URL": database_url}
        )

    enter(one, "ann", "owners", "choir")
    assert [each["member_of"] for each in json.loads(run("list", "--json").stdout)["sessions"]] == [
        ["owners"]
    ]
    assert "Ended 1" in run("end", "ann@example.com").stdout and "Nobody" in run("list").stdout
    assert other.get("/v1/products").status_code == 401

    enter(one, "ann", "owners")
    clock.advance(hours=11.9)
    assert other.get("/v1/products").is_success
    clock.advance(hours=0.1)
    assert other.get("/v1/products").status_code == 401
    key = make_key("auditor", "admin", on=any_services)
    assert logged(one, key, "product") == [("ann@example.com", "product.define", None)]
    assert logged(one, key, "session")[1:3] == [
        ("ann@example.com", "session.begin", "ann"),
        ("ann@example.com", "session.end", None),
    ]
    assert logged(one, key, "session.revoke")[0][2] == "ann@example.com"


def test_rights_follow_the_settings_and_the_providers_latest_word(start, provider, enter):
    desk = start()
    laptop = another_browser(desk)
    enter(desk, "ann", "owners")
    for settings in (
        provider.settings(GRANTS[0]),
        {"oidc_groups": (), "oidc_issuer": None, "oidc_client_id": None},
    ):
        changed = start(**settings)
        changed.cookies = desk.cookies
        assert changed.get("/me").status_code == 303 or changed.get("/me").json()["name"] == "anonymous"
    enter(laptop, "ann", "analysts")
    assert desk.get("/me").json()["scopes"] == ["read"]
    assert enter(laptop, "ann").status_code == 403
    assert desk.get("/v1/products").status_code == 401


def unsigned(header, claims, key):
    parts = ({"alg": "none"}, claims)
    return "".join(
        base64.urlsafe_b64encode(json.dumps(part).encode()).decode().rstrip("=") + "." for part in parts
    )


def by_another_key(header, claims, key):
    return jwt.encode(header, claims, RSAKey.generate_key())


def by_the_client_secret(header, claims, key):
    return jwt.encode(header | {"alg": "HS256"}, claims, OctKey.import_key("the-client-secret"))


def test_a_token_or_a_state_that_is_wrong_is_refused_and_recorded(start, provider, enter, make_key):
    client, key = start(), make_key("auditor", "admin")

    def refused(answer, words):
        assert words in Page(answer, 403).text
        assert client.get("/v1/products").status_code == 401
        assert any(words in target for *_, target in logged(client, key, "session.refuse"))

    for provider.changed, words in [
        ({"exp": int(time.time()) - 120}, "has expired"),
        ({"aud": "another-app"}, "another audience"),
        ({"aud": "another-app", "azp": "warrantywatch"}, "another audience"),
        ({"aud": ["warrantywatch", "another-app"], "azp": "another-app"}, "azp"),
        ({"iss": "https://another.example"}, "another issuer"),
        ({"nonce": "another"}, "another nonce"),
        ({"nonce": None}, "another nonce"),
        ({"exp": None}, "missing exp"),
        ({"sub": ""}, "missing sub"),
    ]:
        refused(enter(client, "ann", "owners"), words)
    provider.changed = {}
    for provider.sign in (unsigned, by_another_key, by_the_client_secret):
        refused(enter(client, "ann", "owners"), "not signed by the provider")
    provider.sign = None

    back, later = provider.way_back(client, "ann"), provider.way_back(client, "ann")
    refused(client.get(re.sub("state=[^&]*", "state=wrong", back)), "wrong state")
    refused(client.get(re.sub("state=[^&]*", "", back)), "wrong state")
    refused(another_browser(client).get(back), "wrong state")
    code = re.search("code=[^&]*", back)[0]
    refused(
        client.get(re.sub("code=[^&]*", code, later)), "invalid_grant"
    )  # PKCE ties it to its own attempt.
    refused(client.get(re.sub("(state=[^&]*)", r"\g<1>0", back)), "wrong state")
    refused(client.get("/sign-in/oidc/callback?error=access_denied"), "access_denied")
    assert "555" not in Page(client.get("/sign-in/oidc/callback?error=call+555"), 403).text
    assert len(logged(client, key, "session.refuse")) == 12  # Each reason once.
    assert enter(client, "ann", "owners").status_code == 303


def test_a_person_with_no_group_that_may_read_is_told_so(start, enter, make_key):
    client = start()
    for name, *groups in (("cy", "choir"), ("di", "senders"), ("ed",)):
        assert (
            f"knows you as {name}@example.com, but names no group"
            in Page(enter(client, name, *groups), 403).text
        )
        assert not client.cookies
    refusals = logged(client, make_key("auditor", "admin"), "session")
    assert [actor for actor, *_ in refusals] == ["cy@example.com", "di@example.com", "ed@example.com"]


def test_groups_and_names_are_found_where_providers_put_them(start, provider, enter, make_key):
    make_key("erp", "ingest")
    client = start()
    for claims, name in [
        ({"groups": "analysts"}, "ann@example.com"),
        ({"email_verified": False, "preferred_username": "Ann\nB"}, "AnnB"),
        ({"email": None}, "ann"),
        ({"email": "erp"}, "erp (sign-on)"),
    ]:
        enter(client, "ann", "analysts", **claims)
        assert client.get("/me").json()["name"] == name
    provider.changed = {"groups": None}  # Only the userinfo endpoint has them.
    assert enter(client, "ann", "analysts").status_code == 303
    for setting, claims in [
        ("realm_access.roles", {"realm_access": {"roles": ["owners"]}}),
        ("https://corp.example/groups", {"https://corp.example/groups": ["owners"]}),
    ]:
        client = start(oidc_groups_claim=setting, oidc_name_claim="upn")
        enter(client, "ann", "analysts", upn="ann@corp", **claims)
        assert ok(client.get("/v1/audit"))["entries"][0]["actor"] == "ann@corp"


def test_while_the_provider_is_down_keys_and_sessions_go_on(start, provider, enter, make_key, clock):
    ann = start()
    late = another_browser(ann)
    enter(ann, "ann", "analysts")
    back = provider.way_back(late, "ann")
    provider.is_down = True
    assert "provider answers HTTP 503" in Page(late.get(back), 503).text
    clock.advance(seconds=11)
    assert "provider answers HTTP 503" in Page(late.get("/sign-in/oidc"), 503).text
    assert ann.get("/v1/products").is_success
    gone, key = start(oidc_issuer=f"http://127.0.0.1:{free_port()}"), make_key("bob", "read")
    assert (
        "cannot be reached; try again later, or use an API key" in Page(gone.get("/sign-in/oidc"), 503).text
    )
    assert gone.get("/readyz").is_success and gone.get("/v1/products", headers={"X-API-Key": key}).is_success
    assert gone.post("/sign-in", data={"key": key}, follow_redirects=True).url.path == "/"
    provider.is_down = False
    assert enter(late, "ann", "analysts").status_code == 303


@pytest.mark.parametrize("reading", ["analysts", "kettle-desk"])
def test_reading_more_products_widens_no_write(start, enter, services, clock, reading):
    owner = start()
    ann = another_browser(owner)
    enter(owner, "olga", "owners")
    enter(ann, "ann", reading, "boiler-team")
    limits = [{"name": "budget", "measure": "cost", "window": "cumulative", "max": 5}]
    today = clock().date()
    for name in ("boiler", "kettle"):
        define(owner, name, family="kitchen" if name == "kettle" else None, limits=limits)
        post(owner, [sale(name, today, name), claim(name, today, name, sold_on=str(today), cost=9)])
    recompute(services)
    alerts = {each["product"]: each["id"] for each in ok(ann.get("/v1/alerts?kind=limit"))["alerts"]}
    for name, own in (("boiler", True), ("kettle", False)):
        for path in (f"/products/{name}/definition", f"/alerts/{alerts[name]}"):
            assert bool(Page(ann.get(path)).actions) == own, path
        for method, path, body in [
            ("PATCH", f"/v1/products/{name}", {"description": "new"}),
            ("PUT", f"/v1/products/{name}", {"warranty": {"days": 9}, "limits": limits}),
            ("POST", f"/v1/alerts/{alerts[name]}/acknowledge", {}),
            ("POST", "/v1/silences", {"product": name, "hours": 1}),
            ("POST", "/v1/cases", {"product": name, "title": "Leaks"}),
            ("POST", "/v1/events", sale(f"more {name}", today, name)),
        ]:
            assert ann.request(method, path, json=body).is_success == own, path
    assert "may change" in ok(ann.delete("/v1/products/kettle"), 403)["detail"]
    assert (
        ann.get("/v1/audit").status_code == ann.post("/v1/erasures", json={"serial": "S"}).status_code == 403
    )
    receipt = ok(ann.post("/v1/imports?type=sale&product=boiler", content=f"id,sold_on\nfiled,{today}\n"))
    assert [each["import_id"] for each in ok(ann.get("/v1/imports"))["imports"]] == [receipt["import_id"]]
    assert ok(ann.post(f"/v1/imports/{receipt['import_id']}/undo"))["removed"] == 1


@given(
    st.lists(
        st.builds(
            lambda group, scope, products: GroupGrant(group=group, scope=scope, **products),
            st.sampled_from("abc"),
            st.sampled_from(["ingest", "read", "admin"]),
            st.sampled_from([{}, {"products": "x"}, {"products": "y"}, {"products": ["x", "z"]}]),
        )
    )
)
def test_a_person_may_do_just_what_one_of_their_groups_may(grants):
    rights = rights_of("ab", grants)
    for scope in ("ingest", "read", "admin"):
        for product in "wxyz":
            assert (scope in rights and (not rights[scope] or product in rights[scope].products)) == any(
                each.group != "c" and each.scope in (scope, "admin") and product in (each.products or "wxyz")
                for each in grants
            )


@pytest.mark.parametrize(
    ("wrong", "words"),
    [
        ({"oidc_issuer": None}, "OIDC_ISSUER: is required"),
        ({"oidc_issuer": "http://id.example"}, "OIDC_ISSUER: must be the provider's https"),
        ({"oidc_client_id": None}, "OIDC_CLIENT_ID"),
        ({"oidc_groups": "[]"}, "OIDC_GROUPS"),
        ({"oidc_groups": "[{group: a, scope: write}]"}, "OIDC_GROUPS.*SCOPE"),
        # Each of these would otherwise give the group all products.
        ({"oidc_groups": "[{group: a, scope: admin, product: x}]"}, "OIDC_GROUPS"),
        ({"oidc_groups": "[{group: a, scope: admin, products: []}]"}, "OIDC_GROUPS"),
        ({"oidc_groups": "[{group: a, scope: admin, families: }]"}, "OIDC_GROUPS"),
        ({"trusted_proxies": "10.0.0.0/8, ingress"}, "TRUSTED_PROXIES: entry 2"),
        ({"public_url": "https://a.example//warranty"}, "PUBLIC_URL"),
        ({"oidc_ca_file": "absent.pem"}, "OIDC_CA_FILE"),
    ],
)
def test_a_wrong_setting_stops_the_start(wrong, words):
    right = {
        "oidc_issuer": "https://id.example",
        "oidc_client_id": "w",
        "oidc_groups": "[{group: 010, scope: read}]",
    }
    assert load_settings(**right).oidc_groups[0].group == "010"
    with pytest.raises(BadInputError, match=words):
        load_settings(**right | wrong)

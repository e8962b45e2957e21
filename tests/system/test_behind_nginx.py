"""Chromium, the shipped nginx example with TLS and a sub-path, the service's own process and a provider."""

import contextlib
import re
import time
from datetime import UTC, datetime
from http.client import HTTPConnection
from types import SimpleNamespace
from urllib.parse import urlsplit

import httpx
import pytest
from playwright.sync_api import expect, sync_playwright

from harness.machine import free_port, need
from harness.routes import ok
from harness.servers.nginx import EXAMPLE, Nginx
from harness.servers.oidc import Provider
from harness.servers.service import Service
from harness.support import recompute
from tests.web import awkward
from tests.web.awkward import ODD_NAME
from warrantywatch.access import keys
from warrantywatch.api.paths import segment
from warrantywatch.app import build_services
from warrantywatch.settings import Settings

expect.set_options(timeout=60_000)

# Gives a page's status, and the whole address of each link, asset and form, as the browser resolves it.
READ = """async (address) => {
  const answer = await fetch(address);
  const page = new DOMParser().parseFromString(await answer.text(), "text/html");
  const all = (name) => [...page.querySelectorAll(`[${name}]`)].map((each) => new URL(each.getAttribute(name), answer.url).href);
  return [answer.status, answer.url, all("href"), ["src", "action", "formaction", "data-next"].flatMap(all)];
}"""  # noqa: E501


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder, port = tmp_path_factory.mktemp("site"), free_port()
    database_url = f"sqlite:///{folder / 'site.db'}"
    with contextlib.ExitStack() as stack:
        nginx = stack.enter_context(Nginx(folder / "nginx", port))
        provider = stack.enter_context(Provider())
        provider.enrol("ann", "quality")
        provider.enrol("cy", "choir")
        services = build_services(Settings(database_url=database_url))
        stack.callback(services.database.close)
        now = datetime.now(UTC)
        key = services.database.transact(lambda each: keys.create(each, "erp", ["admin"], now, "test"))
        settings = provider.settings({"group": "quality", "scope": "admin"})
        settings |= {"public_url": nginx.url, "trusted_proxies": "127.0.0.0/8"}
        service = Service(database_url, ("serve", "--roles", "api"), port=port, log_level="DEBUG", **settings)
        stack.enter_context(service)
        service.http.headers["X-API-Key"] = key
        http = httpx.Client(base_url=nginx.url, verify=nginx.trust, trust_env=False, timeout=60)
        stack.enter_context(http).headers["X-API-Key"] = key
        idle = stack.enter_context(contextlib.closing(HTTPConnection("127.0.0.1", port)))
        idle.request("GET", "/healthz")
        idle.getresponse().read()
        kept = {"idle": idle, "idle_since": time.monotonic()}
        awkward.load(http, now.date())
        recompute(services)
        yield SimpleNamespace(
            url=nginx.url, nginx=nginx, provider=provider, service=service, http=http, **kept
        )


@pytest.fixture(scope="module")
def context():
    program = need("chromium", "chromium-browser", "google-chrome")
    with sync_playwright() as playwright, playwright.chromium.launch(executable_path=program) as browser:
        context = browser.new_context(ignore_https_errors=True)  # The certificate is the test's own.
        context.set_default_timeout(60_000)
        yield context


@pytest.fixture
def page(context, site):
    """The test fails on a script's error, or on a request that leaves the sub-path but for the provider."""
    context.clear_cookies()
    with context.new_page() as page:
        faults, own = [], (f"{site.url}/", f"{site.provider.url}/", "data:", "blob:")
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("request", lambda request: request.url.startswith(own) or faults.append(request.url))
        yield page
    assert faults == []


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def sign_on(page, name):
    page.get_by_role("link", name="Sign in with your company account").click()
    page.get_by_placeholder("sub").fill(name)
    press(page, "Authorize")


def kind_of(address):
    """A route's address, with the names and ids taken out."""
    return re.sub(
        r"/(products|alerts|cases|dead-letters|parts|units|decisions)/[^/]+", r"/\1/*", urlsplit(address).path
    )


def test_a_person_signs_in_and_uses_the_pages(page, site):
    alert = ok(site.http.get("/v1/alerts", params={"product": ODD_NAME, "kind": "limit"}))["alerts"][0]
    of_the_root = {"name": "warrantywatch_session", "value": "another-installation", "url": site.nginx.origin}
    page.context.add_cookies([of_the_root])
    page.goto(alert["links"]["page"])
    sign_on(page, "ann")
    expect(page).to_have_url(f"{site.url}/alerts/{alert['id']}")
    page.context.clear_cookies(path="/")
    (cookie,) = page.context.cookies(f"{site.url}/sign-in/oidc/callback")
    assert (cookie["path"], cookie["secure"], cookie["httpOnly"]) == ("/warranty", True, True)
    press(page, "Acknowledge")
    expect(page.locator(".history")).to_contain_text("Acknowledged by ann@example.com")
    press(page, "Open a case")
    expect(page).to_have_url(re.compile(f"^{site.url}/cases/"))

    page.goto(f"{site.url}/products/{segment(ODD_NAME)}/pareto")  # Its name holds a slash.
    page.locator("figure.chart[data-drawn] .barlayer .point").first.click(force=True)
    expect(page).to_have_url(re.compile(r"/claims\?"))
    with page.expect_download() as download:
        page.get_by_role("link", name="CSV").click()
    assert len(download.value.path().read_text().splitlines()) > 50

    page.get_by_role("link", name="Import").click()
    table = b"type,id,product,sold_on,serial\nsale,filed,no-sales,2026-03-02,SN-77\n"
    page.get_by_label("File", exact=True).set_input_files(
        {"name": "s.csv", "mimeType": "text/csv", "buffer": table}
    )
    page.locator("#confirm").click()
    expect(page.locator("#onward")).to_be_visible()
    page.get_by_label("Search").fill("SN-77")
    page.keyboard.press("Enter")
    expect(page).to_have_url(f"{site.url}/units/SN-77")

    waiting, seen = [page.url, f"{site.url}/search?q=script"], set()
    while waiting:
        if kind_of(address := waiting.pop()) not in seen:
            seen.add(kind_of(address))
            status, reached, links, others = page.evaluate(READ, address)
            assert status == 200, address
            assert [each for each in (reached, *links, *others) if not each.startswith(f"{site.url}/")] == []
            waiting += [link for link in links if not re.search("/v1/|/static/|example=", link)]
    assert len(seen) >= 40 and {"/warranty/audit", "/warranty/runbook", "/warranty/provision/close"} <= seen

    page.get_by_role("link", name="API reference").click()
    expect(page.locator(".servers select")).to_have_value("/warranty")
    press(page, "Sign out")
    expect(page.get_by_role("link", name="sign out at the provider")).to_be_visible()
    assert page.context.cookies(f"{site.url}/") == []

    done = ok(site.http.get("/v1/audit", params={"actor": "ann@example.com"}))["entries"]
    assert [each["action"] for each in reversed(done)] == [
        *("session.begin", "alert.acknowledge", "case.open", "export", "import.run", "session.end")
    ]
    logs = site.service.output() + site.nginx.log()
    assert "oidc/callback" in logs and not re.search(rf"the-client-secret|{cookie['value']}|code=\w", logs)


def test_what_is_wrong_is_refused_in_the_browser(page, site):
    def refused(words):
        expect(page.get_by_role("alert")).to_contain_text(words)
        assert page.evaluate("async (path) => (await fetch(path)).status", f"{site.url}/v1/products") == 401

    page.goto(f"{site.url}/")
    sign_on(page, "cy")
    refused("knows you as cy@example.com, but names no group that may read")
    for site.provider.changed, words in (({"exp": 1}, "has expired"), ({"aud": "other"}, "another audience")):
        sign_on(page, "ann")
        refused(words)
    site.provider.changed = {}
    page.get_by_role("link", name="Sign in with your company account").click()
    page.goto(page.url.replace("state=", "state=0"))
    page.get_by_placeholder("sub").fill("ann")
    press(page, "Authorize")
    refused("wrong state")


@pytest.mark.parametrize("proxy", ["nginx", "one that strips the path"])
def test_a_client_is_never_sent_outside_the_public_address(site, proxy):
    http = site.http if proxy == "nginx" else site.service.http
    moved = http.post("/v1/events/?dry_run=true", json=[])
    assert (moved.status_code, moved.headers["location"]) == (307, "/warranty/v1/events?dry_run=true")
    made = http.post("/v1/cases", json={"product": ODD_NAME, "title": "Leaks"})
    assert made.headers["location"] == f"/warranty/v1/cases/{made.json()['id']}"
    assert ok(http.get(f"/v1/products/{segment(ODD_NAME)}"))["product"] == ODD_NAME
    links = ok(http.get("/v1/alerts?kind=limit"))["alerts"][0]["links"]
    assert all(site.http.get(link).is_success for link in links.values() if link)
    assert http.get("/cases?a=b", headers={"X-API-Key": ""}).headers["location"] == (
        "/warranty/sign-in?next=%2Fcases%3Fa%3Db"
    )


def test_forwarded_headers_count_from_a_trusted_proxy(site):
    assert site.http.get(site.url).headers["location"] == "/warranty/"
    # Without the setting, only 127.0.0.1 would be believed.
    with httpx.Client(transport=httpx.HTTPTransport(local_address="127.0.0.2"), trust_env=False) as proxy:
        form = {"key": site.http.headers["X-API-Key"]}
        answer = proxy.post(
            f"{site.service.url}/sign-in", data=form, headers={"X-Forwarded-Proto": "https", "Host": "inner"}
        )
    assert "; Secure" in answer.headers["set-cookie"]


def test_an_idle_connection_outlasts_the_proxys(site):
    kept_by_nginx = int(re.search(r"keepalive_timeout (\d+)s", EXAMPLE.read_text())[1])
    assert Settings().keep_alive_seconds > kept_by_nginx
    # It was opened before the tests above, and so has outlived uvicorn's own five seconds.
    time.sleep(max(0, site.idle_since + 6 - time.monotonic()))
    site.idle.request("GET", "/healthz")
    assert site.idle.getresponse().status == 200

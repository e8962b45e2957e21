import contextlib
from dataclasses import replace
from datetime import UTC, datetime
from typing import Annotated

import pytest
from fastapi import Form, Request
from fastapi.testclient import TestClient

from warrantywatch.access import keys
from warrantywatch.api import access
from warrantywatch.app import create_app
from warrantywatch.settings import Settings


@pytest.fixture
def make_key(services):
    def make(name, *scopes, on=services):
        return on.database.transact(
            lambda connection: keys.create(connection, name, scopes, on.clock(), "test")
        )

    return make


def _add_pages(app):
    """The least that pages need, ahead of the real ones."""
    before = len(app.router.routes)

    @app.post("/sign-in")
    def sign_in(request: Request, key: Annotated[str, Form()], next: Annotated[str, Form()] = ""):
        return access.sign_in(request, key, next)

    @app.post("/sign-out")
    def sign_out(request: Request):
        return access.sign_out(request)

    @app.get("/me")
    def me(caller: access.CallerDep):
        return caller

    @app.post("/form")
    def form(note: Annotated[str, Form()]):
        return len(note)

    app.router.routes[:] = app.router.routes[before:] + app.router.routes[:before]


@pytest.fixture
def replica(services):
    """Makes a client of a new application on the same database. Nothing leaves the process."""
    with contextlib.ExitStack() as stack:

        def start(peer="127.0.0.1", url="http://127.0.0.1:8000", on=services, **settings):
            app = create_app(replace(on, settings=Settings(**settings)), ["api"])
            _add_pages(app)
            return stack.enter_context(TestClient(app, url, client=(peer, 50000), follow_redirects=False))

        yield start


@pytest.fixture(scope="session")
def running_provider():
    from harness.servers.oidc import Provider

    with Provider() as provider:
        yield provider


@pytest.fixture
def provider(running_provider, clock):
    """The service's clock is set to the provider's, by which its tokens are dated."""
    clock.now = datetime.now(UTC)
    yield running_provider
    running_provider.changed, running_provider.sign, running_provider.is_down = {}, None, False

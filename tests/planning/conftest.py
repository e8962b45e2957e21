import pytest
from fastapi.testclient import TestClient

from tests.support import Clock
from warrantywatch.app import build_services, create_app
from warrantywatch.settings import Settings


@pytest.fixture(scope="session")
def planner(tmp_path_factory):
    """One client for all the tests that store nothing."""
    url = f"sqlite:///{tmp_path_factory.mktemp('planner') / 'test.db'}"
    services = build_services(Settings(database_url=url), Clock())
    app = create_app(services, ["api"])
    with TestClient(app, base_url="http://127.0.0.1:8000", client=("127.0.0.1", 50000)) as client:
        yield client
    services.database.close()

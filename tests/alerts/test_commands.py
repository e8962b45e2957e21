import json

import pytest
from typer.testing import CliRunner

from tests.alerts.rig import SECRET, breach, hooks, surge, told
from warrantywatch.cli.alerts import app
from warrantywatch.cli.common import load_settings
from warrantywatch.domain.errors import BadInputError


@pytest.fixture
def run(sqlite_url):
    def invoke(*arguments, **settings):
        values = {"database_url": sqlite_url, **settings}
        environment = {f"WARRANTYWATCH_{name.upper()}": value for name, value in values.items()}
        return CliRunner().invoke(app, arguments, env=environment)

    return invoke


def test_list_shows_open_alerts_as_plain_text(rig, run):
    assert run("list").output == "No open alerts.\n"
    rig.find(breach())
    alert, _ = rig.find(surge("[bold]pump\x1b[2J"))
    output = run("list").output
    assert alert.id in output and "[bold]pump" in output
    assert "weekly-cost" not in output and "\x1b[2J" not in output
    assert json.loads(run("list", "--state", "all", "--json").output)["total"] == 2


def test_test_tries_each_destination_and_fails_if_one_does(run, receiver, other_receiver):
    other_receiver.status = 401
    result = run("test", **hooks(receiver.url + "/hush", other_receiver.url + "/hush"))
    working, failing = result.output.splitlines()
    assert result.exit_code == 1
    assert working.startswith("ok") and failing.endswith("answered 401") and "hush" not in result.output
    assert told(receiver) == ["firing", "resolved"]
    assert all(request.json["data"]["test"] for request in receiver.requests)


def test_test_with_no_destination_names_the_settings(run):
    assert "WARRANTYWATCH_WEBHOOK_URLS" in str(run("test").exception)


def test_a_webhook_that_is_gone_stays_off_until_a_test_succeeds(rig, run, receiver, clock):
    receiver.answers.append((410, {}))
    rig.find(breach("a"))
    rig.deliver(**hooks(receiver.url))
    rig.find(breach("b"))
    clock.advance(hours=1)
    rig.deliver(**hooks(receiver.url))
    assert len(receiver.requests) == 1

    assert run("test", **hooks(receiver.url)).exit_code == 0
    rig.deliver(**hooks(receiver.url))
    assert [request.json["data"]["rule"] for request in receiver.requests] == ["a", "test", "test", "b"]


@pytest.mark.parametrize(
    ("settings", "name"),
    [
        ({"webhook_urls": "https://a.example/hush"}, "WEBHOOK_SECRETS"),
        (hooks("https://a.example/hush", webhook_secrets="hush hush!"), "WEBHOOK_SECRETS"),
        (hooks("https://a.example/hush", webhook_secrets="whsec_hush"), "WEBHOOK_SECRETS"),
        (hooks("https://a.example/hush", webhook_secrets=f"{SECRET},{SECRET}"), "WEBHOOK_SECRETS"),
        (hooks("a.example/hush"), "WEBHOOK_URLS"),
        (hooks("https://me:hush/hush@a.example"), "WEBHOOK_URLS"),
        (hooks("https://a.example/hush", "https://me@a.example:443/hush/"), "WEBHOOK_URLS"),
        ({"alertmanager_urls": "http://[hush"}, "ALERTMANAGER_URLS"),
        ({"alertmanager_urls": "http://999.1.1.1/hush"}, "ALERTMANAGER_URLS"),
        ({"public_url": "https://me:hush@a.example"}, "PUBLIC_URL"),
        ({"kafka_alerts_topic": "two words"}, "KAFKA_ALERTS_TOPIC"),
    ],
)
def test_a_bad_setting_is_named_and_not_repeated(settings, name):
    with pytest.raises(BadInputError, match=f"WARRANTYWATCH_{name}") as raised:
        load_settings(**settings)
    assert "hush" not in str(raised.value)

import pytest
from typer.testing import CliRunner

from harness.support import sale, write
from warrantywatch.cli.main import app
from warrantywatch.demo import load_demo
from warrantywatch.domain.errors import ConflictError


@pytest.mark.parametrize("today", ["2026-06-15", "2027-01-31"])  # A Monday and a Sunday.
def test_the_demo_has_a_healthy_product_and_a_bad_batch(services, client, clock, sqlite_url, today):
    clock.set(today)
    load_demo(services)
    alerts = client.get("/v1/alerts?state=firing").json()["alerts"]
    assert {alert["product"] for alert in alerts} == {"heat-pump-8"}
    assert [list(alert["scope"]) for alert in alerts if alert["kind"] == "claim_rate"] == [["batch"]]
    healthy = client.get("/v1/products/boiler-24/periods").json()
    assert (healthy["last_sale_on"], healthy["data_quality"]) == (today, [])
    assert client.get("/v1/dead-letters").json()["total"] == 2

    clock.advance(days=9)
    load_demo(services)
    assert client.get("/v1/products/boiler-24/periods").json() == healthy

    arguments = ["report", "heat-pump-8", "--as-of", today]
    report = CliRunner().invoke(app, arguments, env={"WARRANTYWATCH_DATABASE_URL": sqlite_url}).output
    total = client.get("/v1/products/heat-pump-8/periods").json()["total"]
    assert f"{total['actual_cost']:,.2f}" in report
    assert all(alert["summary"] in report for alert in alerts)


def test_the_demo_is_cut_off_from_mail_and_chat(monkeypatch):
    for name, value in {
        "EMAIL_TO": "on-call@example.com",
        "EMAIL_FROM": "ww@example.com",
        "SMTP_URL": "smtp://mail.invalid",
        "SLACK_URLS": "https://slack.invalid/hook",
        "TEAMS_URLS": "https://teams.invalid/hook",
        "CHANNELS": "[{email: boss@example.com}]",
    }.items():
        monkeypatch.setenv(f"WARRANTYWATCH_{name}", value)
    served = []
    monkeypatch.setattr("warrantywatch.demo.load_demo", lambda _: None)
    monkeypatch.setattr("warrantywatch.cli.demo.run_server", lambda services, *_: served.append(services))
    CliRunner().invoke(app, ["demo", "--port", "0"], catch_exceptions=False)
    assert served[0].settings.channel_routes == []


def test_the_demo_leaves_a_real_database_alone(services):
    write(services, [sale("1", product="boiler-24")])
    with pytest.raises(ConflictError, match="empty"):
        load_demo(services)

"""The campaign decision: an own case in closed form, and stored scopes through to a declared campaign."""

import csv
import io

import numpy as np
import pytest
import yaml
from typer.testing import CliRunner

import warrantywatch as ww
from harness.routes import day, define, get, ok, post
from harness.support import claim, recompute, sale
from tests.planning.decisions.test_published_values import example, shown
from warrantywatch.cli.main import app
from warrantywatch.domain.errors import BadInputError
from warrantywatch.planning.decisions.catalogue import method_named

URL = "/v1/planning/campaign"


def decide(**changes):
    question = {key: value for key, value in (example("campaign") | changes).items() if value is not None}
    return method_named("campaign").decide(question)


@pytest.mark.parametrize(
    ("changes", "name", "gains", "figures"),
    [
        ({}, "now", "36 7.2 -40.8", "7,512 -1,947 17,649 0.9003 0.3274 73.41"),
        ({"all_cohorts": True}, "now", "36 7.2 -40.8", "-128 -10,253 10,723 0.4787 0.7129 59.83"),
        ({}, "next_service", "46.6 17.8 -30.2", "19,176 9,070 30,007 0.9996 0.2304 61.63"),
        ({"claims_fit_new_part": True}, "next_service", "38.858 14.556 -29.331", "14,816 . . . 0.2774 56.20"),
    ],
)
def test_own_case(changes, name, gains, figures):
    advice = decide(**changes)
    [option] = [one for one in advice.options if one.option == name]
    assert [getattr(row, f"gain_{name}") for row in advice.cohorts] == [*map(shown, gains.split())]
    fields = (
        "saving",
        "saving_low",
        "saving_high",
        "chance_it_pays",
        "break_even_take_up",
        "break_even_cost",
    )
    wanted = {field: shown(text) for field, text in zip(fields, figures.split(), strict=True) if text != "."}
    assert option.model_dump(include=set(wanted)) == wanted
    assert option.units == (1050 if changes.get("all_cohorts") else 800)


def test_the_better_option_is_advised_and_never_for_safety():
    advice = decide()
    assert (advice.advice, advice.claims_cost) == ("next_service", pytest.approx(91_200))
    assert "Never decide a safety recall" in advice.notes[0]
    assert "would lose" in decide(fixed_cost=30_000).summary
    dear = decide(now={"cost": 600, "take_up": 1}, next_service=None)
    assert (dear.advice, dear.saving, dear.options[0].units) == ("nothing", 0, 0)


@pytest.mark.parametrize("seed", range(4))
def test_the_saving_and_its_luck_against_units_that_are_followed_one_by_one(seed):
    random, fitting, runs = np.random.default_rng(seed), bool(seed % 2), 3000
    shape, scale, age, delay = random.uniform(0.8, 2.5), random.uniform(15, 40), random.uniform(1, 9), 2
    advice = decide(
        cohorts=[{"units": 200, "age": age}],
        life={"distribution": "weibull", "shape": shape, "scale": scale},
        new_life={"distribution": "weibull", "shape": 1.5, "scale": 90},
        **{"claims": None, "exposure": None, "now": None, "claims_fit_new_part": fitting},
        next_service={"cost": 35, "take_up": 1, "delay": delay},
    )
    size, visit = (runs, 200), age + delay

    def new_claims(fitted):
        return random.poisson(((24 - fitted).clip(0) / 90) ** 1.5)

    if fitting:
        first = scale * ((age / scale) ** shape + random.exponential(size=size)) ** (1 / shape)
        gains = (first > visit) * (
            600 * ((first < 24) + new_claims(first) - new_claims(np.full(size, visit))) - 35
        )
    else:
        old = random.poisson((24 / scale) ** shape - (visit / scale) ** shape, size)
        gains = 600 * (old - new_claims(np.full(size, visit))) - 35
    savings, [option] = gains.sum(axis=1) - 5400, advice.options
    assert savings.mean() == pytest.approx(option.saving, rel=0.02)
    assert ((savings > option.outcome_low) & (savings < option.outcome_high)).mean() > 0.87


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"now": None, "next_service": None}, "now"),
        ({"now": {"take_up": 70}}, "now.take_up"),
        ({"exposure": None}, "exposure"),
        ({"scope": {"product": "boiler"}}, "warranty"),
        ({"cohorts": [{"units": 1, "age": 1}] * 401}, "cohorts"),
    ],
)
def test_an_impossible_question_names_its_field(changes, field):
    with pytest.raises(BadInputError) as error:
        decide(**changes)
    assert error.value.field == field


@pytest.fixture
def fleet(client, services):
    """Monthly batches of 400. In the three from November, pumps fail twelve times as often."""
    random, events = np.random.default_rng(4), []
    for month in range(17):
        sold, batch = f"{2025 + month // 12}-{month % 12 + 1:02}-06", f"B{month:02}"
        for unit in range(400):
            serial, count = f"{month}-{unit}", random.poisson(365 / (600 if month in (10, 11, 12) else 7200))
            events.append(sale(serial, sold, serial=serial, batch=batch))
            for on in sorted({day(sold, age) for age in random.uniform(0, 365, count)}):
                if on < "2026-06-17":
                    events.append(claim(f"{serial}/{on}", on, serial=serial, part="drain pump", cost=400))
    define(client)
    post(client, events)
    recompute(services)
    scope = {"product": "boiler", "part": "drain pump", "batch": ["B10", "B11", "B12"]}
    return {"scope": scope, "now": {"cost": 90, "take_up": 0.8, "delay": 14}, "fixed_cost": 500}


def test_from_a_stored_scope_to_its_units_and_a_campaign_s_progress(
    client, fleet, sqlite_url, tmp_path, monkeypatch
):
    advice = ok(client.post(URL, json=fleet))
    assert (advice["advice"], advice["units_in_warranty"], advice["claim_cost"]) == ("now", 1200, 400)
    # The truth: 400 units each with 142, 172 and 203 days left, at one claim in 600 days.
    assert advice["claims_cost"] == pytest.approx(400 * 400 * 517 / 600, rel=0.25)
    assert [(row["cohort"], row["in_now"]) for row in advice["cohorts"]][::2] == [
        ("2025-11", False),
        ("2026-01", True),
    ]
    months = [row["cohort"] for row in advice["cohorts"] if row["in_now"]]

    listed = client.post(f"{URL}/units?format=csv", json={"question": fleet}).content
    units = list(csv.DictReader(io.StringIO(listed.decode("utf-8-sig"))))
    assert len(units) == advice["options"][0]["units"] == 400 * len(months)
    assert sorted({unit["sold_on"][:7] for unit in units}) == months

    dated = fleet | {"scope": fleet["scope"] | {"as_of": "2026-06-17"}}
    with ww.open(sqlite_url) as portfolio:
        assert portfolio.decide("campaign", dated).summary == advice["summary"]
        assert portfolio.campaign_units(dated).total == len(units)
    monkeypatch.setenv("WARRANTYWATCH_DATABASE_URL", sqlite_url)
    (file := tmp_path / "question.yaml").write_text(yaml.safe_dump(dated))
    options = ["--units", str(tmp_path / "units.csv"), "--declare", "R-1"]
    CliRunner().invoke(app, ["decide", "campaign", str(file), *options], catch_exceptions=False)
    assert (tmp_path / "units.csv").read_bytes() == listed

    again = client.post("/v1/products/boiler/campaigns", json={"name": "R-1", "question": fleet})
    assert "choose another name" in ok(again, 409)["detail"]
    visits = [(unit["serial"], line) for unit in units[:100] for line in (60, 40)]
    post(
        client, [claim(f"R{s}/{cost}", "2026-06-17", serial=s, cause="R-1", cost=cost) for s, cost in visits]
    )
    [progress] = get(client, "campaigns")["campaigns"]
    assert (progress["units_done"], progress["cost_each"], progress["cost_against_plan"]) == (100, 100, 1000)
    assert progress["share_done"] == pytest.approx(100 / (0.8 * len(units)))
    assert "planned (" in client.get("/products/boiler/campaigns").text


def test_an_alert_or_its_case_gives_the_scope_and_is_shrunk(client, fleet):
    alert = ok(client.get("/v1/alerts?kind=claim_rate"))["alerts"][0]
    case = ok(client.post("/v1/cases", json={"alert_id": alert["id"]}), 201)

    def ask(status=200, **scope):
        return ok(client.post(URL, json=fleet | {"scope": scope}), status)

    assert "how it was picked" in ask(alert=alert["id"])["notes"][1]
    assert ask(case=case["id"])["units_in_warranty"] == ask(alert=alert["id"])["units_in_warranty"]
    assert ask(product="boiler", batch="B14")["advice"] == "nothing"
    assert "still in warranty" in ask(409, product="boiler", batch="B01")["detail"]
    assert "no claim in warranty" in ask(409, product="boiler", part="fan")["detail"]


def test_a_part_s_old_name_gets_the_part_s_own_terms(client, fleet):
    define(
        client,
        parts=[{"name": "drain pump", "warranty": {"months": 24}}],
        part_aliases={"DP-1": "drain pump"},
    )
    new, old = (
        ok(client.post(URL, json=fleet | {"scope": {"product": "boiler", "part": name}}))
        for name in ("drain pump", "DP-1")
    )
    assert old["units_in_warranty"] == new["units_in_warranty"] == 17 * 400

import csv

import pytest
from pytest import approx

from tests.planning.sheets import CAR, DRIVERS, POLICIES, ask, mode, price, product, weibull
from tests.planning.single_units import distribution

MODES = [
    mode("pump", weibull(2, 900_000), cost=500, driver="usage"),
    mode("seal", weibull(1.5, 4000), cost=40),
]


def test_the_grid_agrees_with_scipy(planner):
    grid = ask(planner, "what-if", {"definition": CAR, "years": [2, 5], "usage_limits": [60_000, None]})
    rates = distribution(DRIVERS["per_year"])
    for years, row in zip((2, 5), grid["cost_per_unit"], strict=True):
        corner = 60_000 / years
        limited = years * rates.expect(ub=corner) + 60_000 * rates.sf(corner)
        assert row == approx([0.12 * limited, 0.12 * years * rates.mean()], rel=1e-6)
    assert grid["present"]["cost_per_unit"] == price(planner, CAR)["cost_per_unit"]


@pytest.mark.parametrize("policy", POLICIES)
def test_the_grid_and_the_budget_agree_with_the_price_of_the_same_terms(planner, policy):
    def definition(days, limit):
        return product(*MODES, days=days, usage_limit=limit, **POLICIES[policy]) | {"usage": DRIVERS}

    cost = price(planner, definition(1500, 70_000))["cost_per_unit"]
    question = {"definition": definition(1000, 80_000), "days": [1500]}
    grid = ask(planner, "what-if", question | {"usage_limits": [70_000]})
    assert grid["cost_per_unit"] == [[approx(cost, rel=1e-3)]]
    if policy in ("free", "pro_rata"):
        [point] = ask(planner, "budget", question | {"budget": cost})["points"]
        assert (point["verdict"], point["usage_limit"]) == ("usage_limit", approx(70_000, rel=2e-3))


def test_the_default_grid_lies_around_the_present_terms_and_comes_as_a_table(planner):
    response = planner.post("/v1/planning/what-if?format=csv", json={"definition": CAR})
    cells = {(row["months"], row["usage_limit"]) for row in csv.DictReader(response.text.splitlines())}
    assert {("12", "50000"), ("36", "100000"), ("72", "")} <= cells


def test_terms_that_cannot_be_priced_say_why(planner):
    definition = product(mode("a", weibull(2, 1000)), renewing=True)
    fine, endless = ask(planner, "what-if", {"definition": definition, "days": [500, 9000]})["cells"]
    assert fine["cost_per_unit"] > 0 and fine["problem"] is None
    assert endless["cost_per_unit"] is None and "would never end" in endless["problem"]


def test_with_no_usage_a_budget_affords_a_length(planner):
    definition = product(mode("a", {"rate": 1e-3}, cost=100))  # 0.1 a day.
    answer = ask(planner, "budget", {"definition": definition, "budget": 50.05, "days": [400, 600]})
    assert [point["verdict"] for point in answer["points"]] == ["no_usage_limit_needed", "over_budget"]
    assert answer["longest_days_without_usage_limit"] == 500


@pytest.mark.parametrize(
    ("route", "body", "field"),
    [
        ("what-if", {"definition": product()}, "definition"),
        ("what-if", {"definition": CAR, "usage_limits": [-1]}, "usage_limits.0"),
        ("budget", {"definition": CAR, "budget": 0}, "budget"),
        ("budget", {"definition": CAR | {"usage": None}, "budget": 1}, "definition.usage"),
    ],
)
def test_bad_questions_are_refused(planner, route, body, field):
    assert ask(planner, route, body, 422)["field"] == field

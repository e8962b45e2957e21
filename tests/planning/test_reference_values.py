"""Published and closed-form values, through the routes."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy import integrate, special, stats

from tests.planning.sheets import CAR, DRIVERS, ask, gamma, lognormal, mode, price, product, weibull
from tests.planning.single_units import distribution

# Renewal functions of Weibull lives with scale 1, at 0.5, 1 and 2; test_renewal.py solves them independently.
RENEWALS = {0.5: (0.858, 1.308, 2.048), 2: (0.23079, 0.75369, 1.89404), 3: (0.11826, 0.67233, 1.80108)}


@pytest.mark.parametrize("repair", ["replace", "replace_part"])
@pytest.mark.parametrize("shape", RENEWALS)
def test_replacement_follows_the_renewal_function(planner, shape, repair):
    modes = [mode(f"part {scale}", weibull(shape, scale), repair) for scale in (2000, 1000, 500)]
    claims = [row["claims_per_unit"] for row in price(planner, product(*modes))["by_mode"]]
    assert claims == approx(RENEWALS[shape], rel=3e-4 if shape == 0.5 else 5e-5)


@pytest.mark.parametrize("repair", ["minimal", "adjust"])
@pytest.mark.parametrize("life", [weibull(2.5, 700), lognormal(0.8, 600), gamma(3, 200), gamma(2, 2)])
def test_minimal_repair_follows_the_cumulative_hazard(planner, life, repair):
    expected = -distribution(life).logsf(1000)
    assert price(planner, product(mode("a", life, repair)))["claims_per_unit"] == approx(expected, rel=1e-9)


# An exponential life with rate 0.5 and W = R = P = 1: R·λW, R·F/(1−F), P(F − μ/W) and P(F − μ/W)/(1−F).
@pytest.mark.parametrize("stated_price", [{}, {"price": 1}])
@pytest.mark.parametrize(
    ("terms", "cost"),
    [
        ({}, 0.5),
        ({"renewing": True}, 0.648721),
        ({"kind": "pro_rata"}, 0.213061),
        ({"kind": "pro_rata", "renewing": True}, 0.351279),
        ({"kind": "combined", "free_days": 0}, 0.213061),
        ({"kind": "combined", "free_days": 1000}, 0.5),
        ({"kind": "combined", "free_days": 1000, "renewing": True}, 0.648721),
    ],
)
def test_policies(planner, terms, cost, stated_price):
    definition = product(mode("a", {"rate": 0.0005}), **terms) | stated_price
    assert price(planner, definition)["cost_per_unit"] == approx(cost, rel=1e-5)


def test_the_mean_cost_of_a_claim_is_weighted_by_claims(planner):
    answer = price(planner, product(mode("a", {"rate": 9e-4}, cost=10), mode("b", {"rate": 1e-4}, cost=1000)))
    assert answer["cost_per_claim"] == approx(0.9 * 10 + 0.1 * 1000)
    assert [row["rank"] for row in answer["by_mode"]] == [2, 1]


@pytest.mark.parametrize("driver", ["calendar", "usage"])
@pytest.mark.parametrize(
    "life",
    [
        {"fit": 2000},
        {"per_million_hours": 2},
        {"mtbf_hours": 5e5},
        {"fit": 500, "factors": {"heat": 8, "q": 0.5}},
    ],
)
def test_rates_in_hours(planner, life, driver):
    definition = product(mode("a", life, driver=driver, quantity=3)) | {"usage": {"unit": "h", "per_day": 16}}
    hours = 1000 * (24 if driver == "calendar" else 16)
    assert price(planner, definition)["claims_per_unit"] == approx(3 * 2e-6 * hours)


@pytest.mark.parametrize(
    "life", [{"mtbf": 4000}, {"mean": 4000}, {"base_rate": 1e-4, "factors": {"heat": 2.5}}, gamma(1, 4000)]
)
def test_rates_in_days(planner, life):
    assert price(planner, product(mode("a", life)))["claims_per_unit"] == approx(1000 / 4000)


def test_the_car_of_the_survey(planner):
    answer = price(planner, CAR)
    # Published by Vintr, with rounding.
    assert answer["p_ends_by_usage"] == approx(0.2617, rel=2e-3)
    assert answer["usage_in_warranty"] == approx(69_522, rel=2e-3)
    assert answer["cost_per_unit"] == approx(8343, rel=2e-3)
    assert answer["comparisons"]["mean_rate"]["usage_in_warranty"] == approx(81_804, rel=2e-3)
    assert answer["comparisons"]["worst_case"]["cost_per_unit"] == approx(0.12 * 100_000)
    assert answer["claims_per_unit"] is None
    # SciPy's conditional expectations over the same drivers.
    rates, corner = distribution(DRIVERS["per_year"]), 100_000 / 3
    days = rates.expect(lambda rate: 100_000 / rate * 365.25, lb=corner, conditional=True)
    assert answer["days_if_ends_by_usage"] == approx(days, rel=1e-6)
    assert answer["usage_if_ends_by_age"] == approx(3 * rates.expect(ub=corner, conditional=True), rel=1e-6)


@pytest.mark.parametrize("rates", [DRIVERS["per_year"], weibull(1.4, 30_000), gamma(0.8, 30_000)])
@pytest.mark.parametrize("limit", [None, 5000, 100_000])
def test_both_drivers_are_integrated_over_the_usage_rates(planner, rates, limit):
    modes = [mode("a", weibull(3, 9e4), "minimal", driver="usage"), mode("b", weibull(0.6, 900), "minimal")]
    answer = price(planner, product(*modes, usage_limit=limit) | {"usage": {"per_year": rates}})
    years, density = 1000 / 365.25, distribution(rates).pdf

    def expected(claims):
        def integrand(log_rate):
            rate = math.exp(log_rate)
            return claims(min(years, (limit or math.inf) / rate), rate) * density(rate) * rate

        return integrate.quad(integrand, -15, 16, points=[math.log((limit or 1e5) / years)], limit=200)[0]

    assert [row["claims_per_unit"] for row in answer["by_mode"]] == approx(
        [
            expected(lambda age, rate: (age * rate / 9e4) ** 3),
            expected(lambda age, _: (age * 365.25 / 900) ** 0.6),
        ],
        rel=1e-5,
    )


def test_design_to_a_budget(planner):
    answer = ask(planner, "budget", {"definition": CAR, "budget": 8400, "years": [2.5, 3, 4, 5]})
    # Roots of 0.12 × E[min(Y·t, u)] = 8,400, by SciPy.
    limits = [point["usage_limit"] for point in answer["points"]]
    assert limits == [None, *(approx(limit, rel=1e-5) for limit in (101_893, 79_056, 73_880))]
    assert answer["points"][0]["verdict"] == "no_usage_limit_needed"
    assert all(point["cost_per_unit"] <= 8400 for point in answer["points"])
    a_day = 0.12 * math.exp(10.055 + 0.318 / 2) / 365.25
    assert answer["longest_days_without_usage_limit"] == int(8400 / a_day)


def test_cost_intervals(planner):
    one = mode("a", {"rate": 1e-3}, cost=100, uncertainty={"error_factor": 3})
    answer = price(planner, product(one))
    # A lognormal with mean 100 whose 95th percentile is three times its median.
    sigma = math.log(3) / special.ndtri(0.95)
    median = 100 * math.exp(-(sigma**2) / 2)
    assert (answer["cost_low"], answer["cost_high"]) == approx((median / 3, median * 3), rel=1e-3)
    # Independent errors average out: 400 modes with a CV of 0.2 give nearly a normal with a CV of 0.01.
    many = [mode(f"p{n}", {"rate": 1e-3}, uncertainty={"cv": 0.2}) for n in range(400)]
    answer = price(planner, product(*many), level=0.8)
    assert (answer["cost_high"] - answer["cost_low"]) / 2 == approx(4 * stats.norm.ppf(0.9), rel=0.05)
    # A shared error does not.
    answer = price(planner, product(*many) | {"uncertainty": {"error_factor": 3}})
    assert np.sqrt(answer["cost_high"] / answer["cost_low"]) == approx(3, rel=0.01)
    assert price(planner, product(mode("a", {"rate": 1e-3})))["cost_low"] is None

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from tests.planning.sheets import CAR, EXAMPLES, price

SURVEY = (EXAMPLES / "usage_survey.csv").read_text()


def fit(planner, table, status=200, **query):
    response = planner.post("/v1/planning/usage-survey", content=table, params=query)
    assert response.status_code == status, response.text
    return response.json()


def yearly(rates):
    return "usage_per_year\n" + "\n".join(f"{rate:.6f}" for rate in rates)


def test_the_czech_cars(planner):
    answer = fit(planner, SURVEY, months=36, usage_limit=100_000)
    # The maximum-likelihood fit by SciPy, and its integrals.
    assert (answer["n"], answer["distribution"]) == (555, "lognormal")
    assert (answer["mu"], answer["sigma"] ** 2) == approx((10.05516, 0.31692), abs=1e-5)
    assert answer["mean_per_year"] == approx(27_272, rel=5e-5)
    end = answer["warranty_end"]
    assert (end["p_ends_by_usage"], end["usage_in_warranty"]) == approx((0.26175, 69_529), rel=5e-5)
    car = CAR | {"usage": {"unit": "km", "per_year": answer["per_year"]}}
    assert price(planner, car)["cost_per_unit"] == approx(8343.5, rel=1e-5)


@pytest.mark.parametrize(
    ("name", "family", "shape"),
    [("lognormal", stats.lognorm, 0.8), ("weibull", stats.weibull_min, 3), ("gamma", stats.gamma, 3)],
)
def test_each_family_is_recognised_and_fitted_as_scipy_fits_it(planner, name, family, shape):
    rates = family(shape, scale=10_000).rvs(3000, random_state=1)
    best = fit(planner, yearly(rates))["fits"][0]
    fitted = family(*family.fit(rates, floc=0))
    assert best["distribution"] == name
    assert best["aic"] == approx(4 - 2 * fitted.logpdf(rates).sum(), abs=0.01)
    assert best["kolmogorov_smirnov"] == approx(stats.kstest(rates, fitted.cdf).statistic, abs=1e-4)


def test_two_groups_of_customers_fit_nothing_and_say_so(planner):
    rates = np.random.default_rng(1).lognormal(np.repeat([8, 11], 100), 0.2)
    answer = fit(planner, yearly(rates))
    assert all(each["rejected"] for each in answer["fits"])
    assert "departs from the survey" in answer["warnings"][0]


def test_rows_that_tell_no_rate_are_left_out_and_named(planner):
    # 1,461 days are four years.
    rows = ["2020-03-05,2024-03-05,4000"] * 3 + ["2024-03-05,2024-03-05,10", "2020-03-05,2024-03-05,"]
    answer = fit(planner, "\n".join(["In service,Surveyed,Mileage", *rows]))
    assert (answer["n"], answer["left_out"]) == (3, 2)
    assert answer["per_year"] == {"distribution": "fixed", "value": approx(1000)}
    assert "(5, 6)" in answer["warnings"][0]


@pytest.mark.parametrize(
    ("table", "field", "words"),
    [
        ("km\n1\n2\n3", "usage_per_year", "give this column"),
        ("usage_per_year\n1\n2", None, "needs 3 or more"),
        ("usage_per_year\n1\n-2\n3", "usage_per_year", "row 3"),
        ("usage_per_year\n1\n2\nplenty", "usage_per_year", "row 4"),
        ("in_service,surveyed,usage\n2024-05,2023-01,5", "surveyed", "row 2"),
    ],
)
def test_a_bad_survey_is_refused(planner, table, field, words):
    problem = fit(planner, table, 422)
    assert problem["field"] == field and words in problem["detail"], problem

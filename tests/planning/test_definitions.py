"""Reading definitions, and refusing the impossible ones."""

import pytest
from pytest import approx

from tests.planning.sheets import CAR, DRIVERS, ask, mode, price, product, weibull
from warrantywatch.domain.errors import BadInputError
from warrantywatch.ingest.definitions import load_definition

RATE = {"rate": 1e-4}
ONE = mode("a", RATE)
FIRST = "failure_modes.0"
JOINT = mode("a", RATE, driver="joint", usage_life=RATE)


@pytest.mark.parametrize(
    ("definition", "field", "cure"),
    [
        (product(ONE | {"driver": "usage"}), "usage", "add `usage.per_year`"),
        (product(ONE, usage_limit=5), "usage", "add `usage.per_year`"),
        (product(mode("a", RATE, cost=-1)), f"{FIRST}.costs.parts", "greater than or equal to 0"),
        (product(mode("a", weibull(2, 100)), renewing=True), "warranty.renewing", "would never end"),
        (product(mode("a", weibull(2, 5000), "minimal"), renewing=True), f"{FIRST}.repair", "use `replace`"),
        (product(JOINT, kind="pro_rata"), f"{FIRST}.driver", "choose one driver"),
        (product(ONE | {"driver": "joint"}), f"{FIRST}.usage_life", "is required"),
        (product(mode("a", RATE, "replace_subsystem")), f"{FIRST}.subsystem", "name it"),
        (product(mode("a", RATE | {"mtbf": 5})), f"{FIRST}.life.mtbf", "keep one"),
        (product(mode("a", {"distribution": "weibull", "scale": 5})), f"{FIRST}.life.shape", "is required"),
        (product(mode("a", weibull(5, 1), "minimal")), f"{FIRST}.life", "lives are in days"),
        (product(ONE | {"colour": "red"}), f"{FIRST}.colour", "check its spelling"),
        (product(mode("a", {"fit": 5}, driver="usage")) | {"usage": DRIVERS}, f"{FIRST}.life.fit", "`rate`"),
        (product(ONE, months=3), "warranty.months", "either `months` or `days`"),
        (product(ONE, kind="combined"), "warranty.free_days", "is required"),
        (product(ONE, kind="combined", free_days=1001), "warranty.free_days", "lower it"),
        (CAR | {"failure_modes": [ONE]}, "cost_per_usage", "one or the other"),
        (CAR | {"warranty": {"days": 9, "renewing": True}}, "warranty.renewing", "give `failure_modes`"),
        (CAR | {"usage": {"per_year": DRIVERS["per_year"] | {"mu": 55}}}, "usage.per_year", "logarithm"),
        (product() | {"usage": {"unit": "hours", "per_day": 5840}}, "usage.per_day", "hours a day"),
        (product() | {"parts": [{"name": "a"}, {"name": "a"}]}, "parts.1.name", "its own name"),
        (
            product() | {"sales_plan": [{"start": day, "units": 1} for day in ("2026-01-05", "2026-01-07")]},
            "sales_plan.1.start",
            "each week once",
        ),
        (
            product(mode("a", weibull(2, 100)))
            | {
                "warranty_changes": [{"sold_from": "2026-01-01", "warranty": {"days": 999, "renewing": True}}]
            },
            "warranty_changes.0.warranty.renewing",
            "would never end",
        ),
        (
            product() | {"reliability_targets": [{"mtbf": 5}, {"mtbf": 9}]},
            "reliability_targets.1.name",
            "its own name",
        ),
        (
            product() | {"reliability_targets": [{"mtbf": 5, "time_base": "usage"}]},
            "reliability_targets.0.time_base",
            "add `usage.unit`",
        ),
    ],
)
def test_an_impossible_definition_is_refused_with_the_field_and_the_cure(planner, definition, field, cure):
    problem = ask(planner, "warranty-cost", definition, 422)
    assert problem["field"] == field and cure in problem["detail"], problem
    assert planner.put("/v1/products/x", json=definition).json()["detail"] == problem["detail"]
    assert planner.get("/v1/products/x").status_code == 404


def test_a_warranty_alone_has_no_price_and_says_so(planner):
    answer = price(planner, product())
    assert answer["cost_per_unit"] is None and "nothing to price" in answer["notes"][0]


def test_parts_multiply_their_quantities_and_inherit_their_terms(planner):
    modes = [{"life": RATE, "costs": {"labour": 10}}]
    cell = {"name": "cell", "quantity": 4, "failure_modes": modes}
    pack = {"name": "pack", "quantity": 2, "warranty": {"days": 3000}, "parts": [cell]}
    answer = price(planner, product() | {"parts": [pack, {"name": "lid", "failure_modes": modes}]})
    claims = {row["part"]: row["claims_per_unit"] for row in answer["by_part"]}
    assert claims == approx({"pack": 2 * 4 * 3000e-4, "cell": 2 * 4 * 3000e-4, "lid": 1000e-4})


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_yaml_means_what_it_looks_like(encoding):
    text = """
    warranty: {months: 24}
    failure_modes:
      - {part: no, life: &life {rate: 2e-5}}
      - {part: 010, life: *life, repair: Minimal repair}
      - {part: Těsnění, life: *life}
    """
    modes = load_definition(text.replace("\n", "\r\n").encode(encoding)).failure_modes
    assert [(each.part, each.life.rate) for each in modes] == [
        (name, 2e-5) for name in ("no", "010", "Těsnění")
    ]
    assert modes[1].repair == "minimal"


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"warranty: {months: 24}\nwarranty: {months: 36}", "warranty: is given twice"),
        (b'{"warranty": {"months": 24, "months": 36}}', "months: is given twice"),
        (b"warranty:\n\tmonths: 24", "line 2 holds a tab"),
        ("currency:\xa0EUR\nwarranty: {months: 24}".encode(), "line 1 holds a no-break space"),
        (b"warranty: {months: 24, usage_limit: true}", "warranty.usage_limit: .*give a number"),
        (b"warranty: {months: 24, usage_limit: 100,000}", "warranty.000"),
        (b"warranty: {months: 24, usage_limit: .nan}", "warranty.usage_limit"),
        ("warranty: {months: 24}\ndescription: Těsnění".encode("cp1250"), "line 2 is not UTF-8"),
        (b"", "expected a YAML or JSON mapping"),
    ],
)
def test_a_bad_document_is_refused(content, words):
    with pytest.raises(BadInputError, match=words):
        load_definition(content)

"""The FMEA worksheet, in and out. With constant rates over 1,000 days, claims are 1,000 ÷ MTBF × quantity."""

import csv
import io

import pytest
from pytest import approx
from python_calamine import CalamineWorkbook

from tests.planning.sheets import DRIVERS, EXAMPLES, price
from warrantywatch.tables.write import Sheet, write_xlsx

TERMS = "warranty: {days: 1000}"
SHEET = """\
Subsystem,Part,Failure mode,Effect,Qty,MTBF days,Repair,Parts cost,Labour cost
hydraulics,pump,leak,=Pressure drops,2,10000,replace,100,20
hydraulics,valve,sticks,Žádný tok,1,2000,minimal,0,70.5
"""
PUMP, VALVE = 2 * 0.1 * 120, 0.5 * 70.5
HEAD = "part,mtbf_days,cost\n"


def send(client, content, status=200, definition=TERMS, **query):
    response = client.post("/v1/planning/fmea", content=content, params={"definition": definition, **query})
    assert response.status_code == status, response.text
    return response


def costs(response):
    return {row["part"]: row["cost_per_unit"] for row in response.json()["by_mode"]}


def test_a_worksheet_is_priced_and_becomes_a_definition(client):
    answer = send(client, SHEET).json()
    pump, valve = answer["by_mode"]
    assert (pump["cost_per_unit"], valve["cost_per_unit"]) == approx((PUMP, VALVE))
    assert (pump["rank"], pump["subsystem"], pump["notes"]) == (
        2,
        "hydraulics",
        {"Effect": "=Pressure drops"},
    )
    assert (answer["descriptive_columns"], answer["warnings"]) == (["Effect"], [])
    assert client.put("/v1/products/press", json=answer["definition"]).status_code == 200
    assert client.get("/v1/products/press/plan").json()["cost_per_unit"] == approx(PUMP + VALVE)
    assert costs(send(client, HEAD + "seal,500,3", definition="", product="press")) == {"seal": approx(6)}


@pytest.mark.parametrize(
    "content",
    [
        SHEET.encode("utf-16"),
        SHEET.replace(",", ";").replace("70.5", "70,5").encode("utf-8-sig"),
        "FMEA of the press\n\n" + SHEET.replace("\n", "\r\n"),
        SHEET.replace("hydraulics,valve", ",valve"),
        SHEET.replace("70.5", "70.50 €").replace("Labour cost", "Labor costs (EUR)"),
        write_xlsx([Sheet("FMEA", *(lambda head, *rows: (head, rows))(*csv.reader(io.StringIO(SHEET))))]),
    ],
    ids=["utf-16", "semicolons", "title", "merged cells", "currency", "xlsx"],
)
def test_it_may_be_saved_in_any_way(planner, content):
    response = send(planner, content)
    assert costs(response) == approx({"pump": PUMP, "valve": VALVE})
    assert response.json()["by_part"][0]["cost_per_unit"] == approx(PUMP + VALVE)


def test_it_may_come_in_a_form(planner):
    response = planner.post("/v1/planning/fmea", files={"file": ("a.csv", SHEET)}, data={"definition": TERMS})
    assert costs(response) == approx({"pump": PUMP, "valve": VALVE})


def test_it_goes_out_with_results_totals_and_a_ranking(planner):
    book = CalamineWorkbook.from_filelike(io.BytesIO(send(planner, SHEET, format="xlsx").content))
    assert book.sheet_names == ["Worksheet", "Ranking", "Totals"]
    header, *rows = book.get_sheet_by_name("Worksheet").to_python()
    pump, valve, total = (dict(zip(header, row, strict=True)) for row in rows)
    assert header[:9] == SHEET.splitlines()[0].split(",")
    assert (pump["Effect"], valve["Effect"]) == ("=Pressure drops", "Žádný tok")
    assert (pump["claims_per_unit"], total["cost_per_unit"]) == approx((0.2, PUMP + VALVE))
    assert [row[2] for row in book.get_sheet_by_name("Ranking").to_python()[1:]] == ["valve", "pump"]


@pytest.mark.parametrize("format", ["csv", "xlsx"])
@pytest.mark.parametrize("sheet", [SHEET, (EXAMPLES / "car_fmea.csv").read_text()], ids=["small", "car"])
def test_what_goes_out_can_come_in_again(planner, sheet, format):
    terms = (EXAMPLES / "car.yaml").read_text()
    first = send(planner, sheet, definition=terms).json()
    again = send(
        planner, send(planner, sheet, definition=terms, format=format).content, definition=terms
    ).json()
    assert again["definition"] == first["definition"]
    assert not any("not used for the price" in warning for warning in again["warnings"])


def test_each_repair_is_priced_and_the_cheapest_named(planner):
    sheet = "part,distribution,shape,scale,repair,cost\nbelt,weibull,2,500,minimal,60\n,,,,replace,100\n"
    [belt] = send(planner, sheet).json()["by_mode"]
    # At two scales, the cumulative hazard is 2² and the renewal function 1.89404 (see test_renewal.py).
    assert [each["cost_per_unit"] for each in belt["repairs"]] == approx([240, 189.404], rel=1e-4)
    assert (belt["repair"], belt["cheapest_repair"]) == ("minimal", "replace")
    assert belt["saving_per_unit"] == approx(240 - 189.404, rel=1e-3)


def test_replacing_a_subsystem_is_credited_with_what_it_saves_on_the_other_modes(planner):
    def gearbox(*repairs):
        life = {"distribution": "weibull", "shape": 3, "scale": 700}
        modes = [
            {"part": "bearing", "subsystem": "box", "life": life, "repairs": repairs},
            {"part": "seal", "subsystem": "box", "life": life, "repair": "minimal", "costs": {"parts": 200}},
        ]
        return price(planner, {"warranty": {"days": 1000}, "failure_modes": modes})

    one = {"repair": "replace", "costs": {"parts": 100}}
    whole = {"repair": "replace_subsystem", "costs": {"parts": 150}}
    both = gearbox(one, whole)
    assert both["by_mode"][0]["cheapest_repair"] == "replace_subsystem"
    saving = both["cost_per_unit"] - gearbox(whole)["cost_per_unit"]
    assert both["by_mode"][0]["saving_per_unit"] == approx(saving, rel=1e-3)


def test_factors_and_labour_hours(planner):
    sheet = "part,fit,π_T,factor quality,labour hours,labour rate\nchip,1000,2,2.5,1.5,40\n"
    assert costs(send(planner, sheet)) == {"chip": approx(1000e-9 * 2 * 2.5 * 24_000 * 1.5 * 40)}


@pytest.mark.parametrize(
    ("sheet", "words"),
    [
        ("part,mtbf,cost\na,5000,1", "'mtbf' names no unit"),
        ("part,mtbf_days,labour,Travel cost\na,5000,1,30", "not used for the price: 'Travel cost'"),
        ("part,mtbf_days,labour,Cost per unit\na,5000,1,30", "not used for the price: 'Cost per unit'"),
        ("subsystem,part,mtbf_days,cost\nx,seal,5000,1\ny,seal,5000,1", "named `subsystem / part`"),
    ],
)
def test_what_may_be_misread_is_pointed_out(planner, sheet, words):
    [warning] = send(planner, sheet).json()["warnings"]
    assert words in warning
    book = CalamineWorkbook.from_filelike(io.BytesIO(send(planner, sheet, format="xlsx").content))
    assert book.get_sheet_by_name("Warnings").to_python()[1] == [warning]


@pytest.mark.parametrize(
    ("sheet", "field", "words"),
    [
        (HEAD + "a,100,1\nb,100,-1", "cost", "row 3: is negative"),
        (HEAD + "a,often,1", "mtbf_days", "row 2"),
        (HEAD + "a,0,1", "mtbf_days", "row 2"),
        (HEAD + "a,,1", None, "row 2 has no life"),
        (HEAD + "a,100,", "parts_cost", "row 2: the row has no cost"),
        (HEAD + "a,100,5 USD", "cost", "is in USD"),
        (HEAD, None, "no rows"),
        ("part,cost\na,1", "rate", "no such column"),
        ("part,mtbf,mttf,cost\na,1,1,1", "mtbf", "means the same"),
        ("part,mtbf,cost\na,5000 h,1", None, "row 2: the life is in h"),
        ("part,driver,mtbf_days,cost\na,usage,5000,1", None, "row 2: the life is in days"),
        ("part,shape,scale,cost\na,2,100,1", "shape", "row 2: does not belong here"),
        ("part,mtbf_days,Repair,cost\na,100,pray,1", "Repair", "row 2"),
        ("part,mtbf_days,parts,other,cost\na,100,5,5,20", "cost", "add up to 10"),
    ],
)
def test_a_bad_worksheet_is_refused_with_its_row_and_column(planner, sheet, field, words):
    problem = send(planner, sheet, 422, f"{TERMS}\nusage: {DRIVERS}").json()
    assert problem["field"] == field and words in problem["detail"], problem


def test_a_worksheet_needs_a_warranty_and_a_usage_rate_for_its_usage_modes(planner):
    assert send(planner, SHEET, 422, definition="").json()["field"] == "definition"
    problem = send(planner, "part,driver,mtbf,cost\na,usage,5000,1", 422).json()
    assert problem["field"] == "usage" and "row 2 is driven by usage" in problem["detail"]

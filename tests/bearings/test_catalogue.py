"""Catalogue tables. Their ratings are made up."""

import io
import json

import pytest
import xlsxwriter

from bearinglife.errors import InputError
from bearinglife.files import QuestionError
from bearinglife.files.findings import Findings
from bearinglife.transfer.catalogue import read_catalogue
from bearinglife.transfer.catalogue_schemas import CatalogueOptions
from tests.support.campaigns import summary
from tests.web.browsing import Visitor

TABLE = """\
Designation,Type,d,D,B,C (kN),C0 (kN),Pu (kN),f0,Limiting speed (rpm)
6206,Deep groove ball bearing,30,62,16,20.3,11.2,0.475,14,15000
NU 206 E/C3,CRB,30,62,16,44,36.5,-,,14000
"""
BALL = {"bearing_type": "deep_groove_ball"}


def read(content, **options):
    content = content.encode() if isinstance(content, str) else content
    return read_catalogue(content, CatalogueOptions(**options), Findings())


def given(bearing):
    return bearing.conditions.model_dump(exclude_none=True)


def test_symbols_and_units_are_read_and_other_columns_kept():
    ball, roller = read(TABLE)
    assert given(ball) == {
        "bore_mm": 30,
        "outside_diameter_mm": 62,
        "dynamic_load_rating_n": 20_300,
        "static_load_rating_n": 11_200,
        "fatigue_load_limit_n": 475,
        "f0": 14,
    }
    assert ball.attributes == {"B": "16", "Limiting speed (rpm)": "15000"}
    assert (roller.key, roller.designation) == ("NU-206-E-C3", "NU 206 E/C3")
    assert roller.bearing_type == "cylindrical_roller"


def test_workbook_with_a_title_and_a_row_of_units():
    content = io.BytesIO()
    rows = [["Tapered"], ["Bearing", "C", "C", "C₀", "Y1"], ["", "mm", "kN", "lbf"]]
    with xlsxwriter.Workbook(content) as workbook:
        sheet = workbook.add_worksheet()
        for place, row in enumerate([*rows, [30206, 14, 50, 10_000, 1.6]]):
            sheet.write_row(place, 0, row)
    [bearing] = read(content.getvalue(), bearing_type="tapered_roller")
    rated = {"dynamic_load_rating_n": 50_000, "static_load_rating_n": pytest.approx(44_482.2)}
    assert (bearing.key, given(bearing)) == ("30206", rated)
    assert bearing.attributes == {"C (mm)": "14", "Y1": "1.6"}


@pytest.mark.parametrize(
    ("table", "options", "option", "answer", "rating"),
    [
        ("Key,C\n6206,20.3", BALL, "columns", ["C=dynamic_load_rating_n (kN)"], 20_300),
        ("Key,C (kN),Cr (kN)\n6206,20,22", BALL, "columns", ["C (kN)=attribute"], 22_000),
        ("Key;C (N)\n6206;20.300", BALL, "decimal", "comma", 20_300),
        ("Key,C (kN)\n6206,20.3", {}, "bearing_type", "thrust_ball", 20_300),
        ("Key,C (N)\n6206,20.3", BALL, "accept_implausible", "true", 20.3),
        ("Key,d,D,C (kN)\n-,-,-,-\n6206.0,62,30,20.3", BALL, "accept_implausible", "true", 20_300),
    ],
)
def test_doubt_is_asked_about_and_the_offered_answer_settles_it(
    table, options, option, answer, rating
):
    with pytest.raises(QuestionError) as raised:
        read(table, **options)
    [asked] = raised.value.questions
    assert asked.option == option
    assert (answer[0] if option == "columns" else answer) in asked.choices
    [bearing] = read(table, **options, **{option: answer})
    assert bearing.conditions.dynamic_load_rating_n == rating
    assert bearing.key == "6206"


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("6206,20\n6207,abc", "line 3, C (kN): 'abc' is not a number"),
        ("6206,20\n6207,-5", "line 3, conditions.dynamic_load_rating_n"),
        ("6206,20\n6206,21", "line 3: an earlier row has the key 6206"),
        ("6206,20\n,21", "line 3: the row has no designation"),
        ("6206,20\n6207,25,5", "line 3: the row has more cells"),
        ("", "no table of bearings"),
    ],
)
def test_bad_row_is_named(rows, cause):
    with pytest.raises(InputError) as raised:
        read(f"Designation,C (kN)\n{rows}", delimiter="comma", **BALL)
    assert cause in raised.value.message


def test_new_edition_needs_revise_keeps_other_data_and_reaches_the_campaigns(lab):
    assert lab.post("/bearings/imports", content=TABLE, params={"dry_run": True})["created"] == 2
    assert lab.items("/bearings") == []
    lab.post("/bearings/imports", files={"file": ("first.csv", TABLE)})
    lab.post("/campaigns", summary("a", bearing="6206"))
    assert lab.post("/bearings/imports", content=TABLE)["unchanged"] == 2
    edition = "Designation,Type,C (kN)\n6206,DGBB,21\n6207,DGBB,27\n"
    assert lab.post("/bearings/imports", None, 409, content=edition)["code"] == "data_changed"
    assert len(lab.items("/bearings")) == 2
    lab.post("/bearings/imports", content=edition, params={"revise": True})
    taken = lab.get("/campaigns/a")["bearing_conditions"]
    assert (taken["dynamic_load_rating_n"], taken["f0"]) == (21_000, 14)


def test_page_asks_then_previews_then_imports(lab):
    visitor, file = Visitor(lab), ("table.csv", b"Designation,C (kN)\n6206,20.3\n")
    page = visitor.press(visitor.open("/new-catalogue"), "Preview", file=file)
    page = visitor.press(page, "Preview", {"answer.bearing_type.1": "thrust_ball"}, file=file)
    assert "Dynamic load rating C (N) 20,300" in page.text
    assert lab.items("/bearings") == []
    assert visitor.press(page, "Import", file=file).row("6206")[1] == "Thrust ball"


def test_script_imports_bearings_finds_a_test_and_attaches_to_it(lab, tmp_path):
    def output(*arguments):
        ran = lab.command(*arguments)
        assert ran.returncode == 0, ran.stderr
        return ran.stdout

    (file := tmp_path / "table.csv").write_text(TABLE)
    assert "2 new bearings" in output("bearing", "import", file, "--manufacturer", "Acme")
    for key, lot in (("a", "7"), ("b", "8")):
        lab.post("/campaigns", summary(key, bearing="6206", lot=lot))
    found = output("campaign", "list", "--search", "acme", "--where", "lot=8", "--json")
    assert json.loads(found)["key"] == "b"
    attachment = output("campaign", "attach", "b", file).strip()
    assert output("campaign", "attachments", "b", attachment) == TABLE

"""What is written reads back unchanged, and users' text is never a formula."""

import csv
import io
import json
from typing import get_args

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from python_calamine import load_workbook

from bearinglife.campaigns.schemas.campaign import Campaign, Design
from bearinglife.files import write_campaigns, write_tables
from bearinglife.lifemodels import BearingType, LifeUnit
from bearinglife.schemas.common import KEY_PATTERN
from tests.files.samples import for_import, parts_of
from tests.support.inputs import EXAMPLES

FORMULAS = ["=1+1", "+1", "-1", "@SUM(A1)", "\t=1", "\r=1", " =1", "{=1+1}"]
# Text that a spreadsheet, the file format or the reader could take for something else.
AWKWARD = [
    *FORMULAS,
    *["'", "'=1", "''", '"', 'a"b', "a,b", "a;b", "a\tb", "a|b", "a\nb", "a\r\nb", "\n,\n", "\x1a"],
    *["NA", "-", "*", "---", "007", "1e5", "1,234", "TRUE", "#N/A", "# note", "2024-01-02", "F"],
    *["Total", "Note: mean", "life", "campaign", "sep=;", "_x000D_", "<r>a</r>", '["a"]', "試験"],
]
texts = st.sampled_from(AWKWARD) | st.text(
    st.characters(codec="utf-8", exclude_characters="\0"), min_size=1, max_size=12
)
labels = texts.filter(str.strip)
keys = st.sampled_from(
    ["NA", "null", "007", "1e5", "1.0", "Total", "mean", "L10", "life", "campaign", "Notes", "F"]
) | st.from_regex(KEY_PATTERN, fullmatch=True)
attributes = st.dictionaries(labels | st.sampled_from(["Rig", "Wear (µm)"]), texts, max_size=2)
positive = st.sampled_from([1.234, 1234.0, 0.1 + 0.2, 1.0]) | st.floats(1e-30, 1e30)


@st.composite
def observations(draw):
    life, status = draw(positive), draw(st.sampled_from(["failure", "suspension"]))
    optional = dict.fromkeys(["specimen", "group", "failure_mode"], labels)
    optional |= {"note": texts, "count": st.integers(1, 1000), "attributes": attributes}
    optional["entry_life"] = st.just(0)
    if status == "suspension":
        optional["running"] = st.booleans()
    if status == "failure":
        optional["last_good"] = st.sampled_from([0, life, max(life / 3, 1e-30)])
    return {"life": life, "status": status} | draw(st.fixed_dictionaries({}, optional=optional))


summaries = st.fixed_dictionaries(
    {
        "tested": st.integers(10, 100),
        "failures": st.integers(1, 10),
        "l10": positive,
        "shape": st.floats(0.1, 50),
        "estimate": st.sampled_from(["ml", "median_unbiased"]),
    }
)
conditions = st.fixed_dictionaries(
    {},
    optional={
        **dict.fromkeys(["speed_rpm", "load_ratio", "equivalent_load_n", "f0"], positive),
        **dict.fromkeys(["axial_load_n", "contamination_factor"], st.sampled_from([0, 0.5])),
        "steel": st.sampled_from(["52100", "M50"]),
        "melting_process": st.just("VIM-VAR"),
        "forged_raceways": st.booleans(),
        "rows": st.integers(1, 2),
        "temperature_c": st.sampled_from([-20, 0, 80.5]),
        "contact_angle_deg": st.just(40),
        "cleanliness": st.just("-/15/12"),
        "oil_filter": st.just("none"),
    },
)
details = st.fixed_dictionaries(
    {
        "key": keys,
        "bearing_type": st.sampled_from(get_args(BearingType)),
        "life_unit": st.sampled_from(get_args(LifeUnit)),
    },
    optional={
        "name": labels,
        "material": labels,
        "tags": st.lists(labels, max_size=3),
        "tested_on": st.dates(),
        "notes": texts,
        **dict.fromkeys(["designation", "lubricant", "lot", "rig", "customer", "series"], labels),
        "bearing": keys,
        "attributes": attributes,
        "censored_modes": st.lists(labels, max_size=2),
        "requirement": st.sampled_from([{"l10": 0.1 + 0.2}, {"model": "own", "factor": 2}]),
        "design": st.sampled_from(get_args(Design)),
        "group_size": st.integers(1, 10),
        "conditions": conditions,
        "predicted_l10": st.dictionaries(keys, positive, max_size=2),
    },
)
data = st.fixed_dictionaries({"summary": summaries}) | st.fixed_dictionaries(
    {"observations": st.lists(observations(), max_size=4)}
)
campaigns = st.lists(
    st.builds(lambda described, tested: Campaign(**described, **tested), details, data),
    min_size=1,
    max_size=3,
    unique_by=lambda campaign: campaign.key,
)


def read_back(written, file_format):
    return for_import(write_campaigns(written, file_format), f"export.{file_format}").campaigns


@pytest.mark.parametrize("file_format", ["csv", "json"])
@given(campaigns)
def test_exported_text_imports_without_loss(file_format, written):
    assert read_back(written, file_format) == written


@settings(max_examples=15)
@given(campaigns)
def test_exported_workbook_imports_without_loss(written):
    assert read_back(written, "xlsx") == written


def with_notes(notes):
    units = [{"life": 410, "status": "failure", "note": note} for note in notes]
    return [Campaign(key="a", bearing_type="test_specimen", life_unit="hours", observations=units)]


@pytest.mark.parametrize("file_format", ["csv", "xlsx", "json"])
def test_awkward_text_survives(file_format):
    written = with_notes([*AWKWARD, "", " "])
    assert read_back(written, file_format) == written


@pytest.mark.parametrize("file_format", ["csv", "xlsx", "json"])
@pytest.mark.parametrize("name", ["harris_mccool_1996", "mccool_1982_steels"])
def test_examples_survive(name, file_format):
    written = for_import((EXAMPLES / f"{name}.csv").read_bytes()).campaigns
    assert read_back(written, file_format) == written


def csv_cells(content):
    return list(csv.reader(io.StringIO(content.decode("utf-8-sig"), newline="")))


def test_no_csv_cell_starts_like_a_formula():
    for content in (
        write_campaigns(with_notes(FORMULAS), "csv"),
        write_tables({"fits": [{"=header": text} for text in FORMULAS]}, "csv"),
    ):
        cells = [cell for row in csv_cells(content) for cell in row]
        assert "'=1+1" in cells
        assert not any(cell.lstrip().startswith(("=", "+", "-", "@")) for cell in cells)


def test_workbook_holds_formulas_as_text():
    content = write_tables({"fits": [{"label": text} for text in FORMULAS]}, "xlsx")
    assert b"<f" not in parts_of(content)["xl/worksheets/sheet1.xml"]
    assert load_workbook(io.BytesIO(content)).get_sheet_by_index(0).to_python()[1] == ["=1+1"]


RESULTS = {
    "fits": [
        {"campaign": "a", "l10": {"5": 0.1 + 0.2}, "exact": True, "tags": ["x"]},
        {"campaign": "b", "l10": None, "exact": False, "tags": []},
    ],
    "excluded": [{"shift": -1.5}],
}


def test_results_become_dotted_columns_with_every_digit():
    assert csv_cells(write_tables(RESULTS, "csv")) == [
        ["campaign", "l10.5", "exact", "tags"],
        ["a", "0.30000000000000004", "true", '["x"]'],
        ["b", "", "false", ""],
    ]
    assert json.loads(write_tables(RESULTS, "json")) == RESULTS["fits"]


def test_workbook_has_a_sheet_for_each_table():
    book = load_workbook(io.BytesIO(write_tables(RESULTS, "xlsx")))
    assert book.get_sheet_by_name("fits").to_python()[1] == ["a", 0.1 + 0.2, True, '["x"]']
    assert book.get_sheet_by_name("excluded").to_python() == [["shift"], [-1.5]]

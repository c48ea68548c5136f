"""xlsx, xls and ods. The three files in workbooks/ are one workbook, saved by LibreOffice."""

import io
import re
from datetime import date
from pathlib import Path

import pytest
from python_calamine import load_workbook

from bearinglife.files import template_workbook
from tests.files.samples import (
    CLEAN,
    CLEAN_CELLS,
    CLEAN_ROWS,
    archive,
    bad_lines,
    for_fit,
    for_import,
    parts_of,
    questions,
    refusal,
    report,
    rows,
    rows_of,
    workbook,
)

FORMATS = ["xlsx", "xls", "ods"]
FIRST_SHEET = "xl/worksheets/sheet1.xml"


def saved_as(extension):
    return (Path(__file__).parents[1] / "workbooks" / f"lab.{extension}").read_bytes()


@pytest.mark.parametrize("extension", FORMATS)
def test_each_visible_sheet_is_a_campaign(extension):
    reading = for_import(saved_as(extension), bearing_type="deep_groove_ball")
    first, second = reading.campaigns
    assert reading.report.format == extension
    assert (first.key, first.name, first.life_unit) == ("Lot-7", "Lot 7", "hours")
    assert rows_of(first) == CLEAN_ROWS
    assert (first.conditions.radial_load_n, first.tested_on) == (5100, date(2024, 2, 1))
    assert rows_of(second) == [(100, "failure", 1), (200, "suspension", 1)]
    assert reading.report.tables[0].skipped_lines == [1, 8]
    assert "The hidden sheet 'Errors' was not read." in reading.report.notes


@pytest.mark.parametrize("extension", FORMATS)
def test_errors_and_dates_are_refused_by_sheet_and_line(extension):
    problems = refusal(saved_as(extension), sheet="errors").problems
    assert [(problem.sheet, problem.line, problem.field) for problem in problems] == [
        ("Errors", 4, "count"),
        ("Errors", 5, "life"),
        ("Errors", 6, "life"),
    ]


@pytest.mark.parametrize("extension", FORMATS)
def test_cut_workbook_is_called_damaged(extension):
    assert "damaged" in refusal(saved_as(extension)[:3000]).message


def test_format_is_told_by_content_and_not_by_name():
    assert rows(workbook({"Sheet1": CLEAN_CELLS}), filename="lot.csv") == CLEAN_ROWS
    assert rows(CLEAN, filename="lot.xls") == CLEAN_ROWS


def test_other_archive_is_refused():
    assert "not a workbook" in refusal(archive({"lot.csv": CLEAN})).message


def test_numbers_stored_as_text_are_read():
    cells = [["life", "status", "count"], ["410,5", "F", "1"], [1250, "F", 2], ["2300,25", "S", 14]]
    assert rows(workbook({"Sheet1": cells})) == CLEAN_ROWS


def test_formula_without_a_result_is_not_an_empty_cell():
    parts = parts_of(workbook({"Sheet1": [["life", "count"], [410, 1], [900, "=7*2"]]}))
    parts[FIRST_SHEET] = re.sub(rb"</f><v>0</v>", b"</f><v/>", parts[FIRST_SHEET])
    assert bad_lines(archive(parts)) == [3]


def test_unknown_sheet_lists_the_known_ones():
    assert questions(saved_as("ods"), sheet="Lot 9")["sheet"].choices[:2] == ["Lot 7", "Lot 8"]


def test_sheet_without_lives_is_left_out_and_named():
    content = workbook({"Read me": [["Who", "Room"], ["Ann", 68]], "Data": CLEAN_CELLS})
    assert "'Read me' was not read" in report(content)
    assert rows(content) == CLEAN_ROWS


def test_sheet_of_suspensions_is_not_taken_as_failures():
    content = workbook({"Failures": [["life"], [410]], "Suspensions": [["life"], [900]]})
    assert rows(content) == [(410, "failure", 1), (900, "suspension", 1)]


def test_campaign_on_two_sheets_is_not_counted_twice():
    cells = [["campaign", "life"], ["a", 410], ["a", 520]]
    content = workbook({"Raw": cells, "Sorted": cells})
    assert questions(content)["sheet"].choices == ["Raw", "Sorted"]
    assert len(for_fit(content, sheet="Raw").life_data[0].observations) == 2


def filled_template(entries):
    """Types rows, given by sheet name, under the template's own headers."""
    template = load_workbook(io.BytesIO(template_workbook()))
    sheets = {name: template.get_sheet_by_name(name).to_python() for name in template.sheet_names}
    for name, added in entries.items():
        header = sheets[name][0]
        assert all(entry.keys() <= set(header) for entry in added)
        sheets[name] += [[entry.get(column) for column in header] for entry in added]
    return workbook(sheets)


def test_filled_template_needs_no_options():
    details = {"bearing_type": "deep_groove_ball", "life_unit": "hours"}
    summary = {"tested": 30, "failures": 6, "l10": 503, "shape": 1.52, "estimate": "ml"}
    content = filled_template(
        {
            "Campaigns": [
                {"campaign": 6205, "speed_rpm": 6000, "tags": "rig-2, new", **details},
                {"campaign": "old", **details},
            ],
            "Lives": [
                {"campaign": 6205, "life": life, "status": status, "count": count}
                for life, status, count in CLEAN_ROWS
            ],
            "Summaries": [{"campaign": "old", **summary}],
            "Predictions": [{"campaign": 6205, "model": "own", "predicted_l10": 350}],
        }
    )
    tested, published = for_import(content).campaigns
    assert (tested.key, tested.tags, tested.conditions.speed_rpm) == (
        "6205",
        ["rig-2", "new"],
        6000,
    )
    assert (rows_of(tested), tested.predicted_l10) == (CLEAN_ROWS, {"own": 350})
    assert published.summary.model_dump() == summary


def test_empty_template_holds_nothing():
    assert "no rows" in refusal(template_workbook(), for_import).message

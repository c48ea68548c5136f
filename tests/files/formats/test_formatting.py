"""Formatting, formulas and sheets that could change a life, in workbooks with made-up lives."""

import io
import re

import pytest
import xlsxwriter

from tests.files.samples import (
    answered,
    archive,
    for_fit,
    for_import,
    parts_of,
    questions,
    refusal,
    sheet_of,
    units_of,
    workbook,
)

FIRST_SHEET = "xl/worksheets/sheet1.xml"
THREE = "412F 655F 980S"
TYPE = {"bearing_type": "deep_groove_ball"}


def styled(text, change, left=0):
    """`change` gets the workbook and its sheet, once the cells are written."""
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        for line, row in enumerate(sheet_of(text)):
            sheet.write_row(line, left, row, book.add_format({"bold": line == 0}))
        change(book, sheet)
    return output.getvalue()


def first_answer(content):
    reading, asked = answered(content, for_fit)
    return asked, units_of(reading.life_data[0])


@pytest.mark.parametrize(
    "style",
    [{"italic": True}, {"font_color": "red"}, {"bg_color": "yellow"}, {"num_format": '">"0'}],
)
def test_style_on_some_lives_is_asked_about(style):
    def change(book, sheet):
        sheet.write(3, 3, 980, book.add_format(style))

    content = styled("No|Hours\n1|412\n2|655\n3|980", change, left=2)
    assert first_answer(content) == (["marked_rows"], THREE)


def test_comment_on_a_life_is_asked_about():
    content = styled("Hours\n412\n655\n980", lambda _, sheet: sheet.write_comment("A4", "run-out"))
    assert first_answer(content) == (["marked_rows"], THREE)


def test_style_beside_a_status_and_banded_rows_are_no_question():
    def change(book, sheet):
        for line, life in ((1, 412), (3, 980)):
            sheet.write(line, 0, life, book.add_format({"bg_color": "#EEEEEE"}))

    assert first_answer(styled("Hours\n412\n655\n980\n990", change)) == ([], "412F 655F 980F 990F")
    assert first_answer(styled("Hours|Status\n412|F\n655|F\n980|S", change)) == ([], THREE)


WITH_EXTRA_ROW = "Hours|Status\n412|F\n37|F\n655|F\n980|S"


def test_struck_row_is_asked_about():
    def change(book, sheet):
        sheet.write(2, 0, 37, book.add_format({"font_strikeout": True}))

    content = styled(WITH_EXTRA_ROW, change)
    assert first_answer(content) == (["marked_rows"], THREE)
    assert units_of(for_fit(content, marked_rows=["struck=read"]).life_data[0]) == f"37F {THREE}"


def test_hidden_row_is_asked_about_unless_a_filter_hides_it():
    def hide(book, sheet):
        sheet.set_row(2, options={"hidden": True})

    def filter_out(book, sheet):
        sheet.autofilter("A1:B5")
        sheet.filter_column(0, "x > 100")
        hide(book, sheet)

    assert first_answer(styled(WITH_EXTRA_ROW, hide)) == (["marked_rows"], THREE)
    assert first_answer(styled(WITH_EXTRA_ROW, filter_out)) == ([], f"37F {THREE}")


def test_merged_cells_hold_for_each_of_their_rows():
    def change(book, sheet):
        sheet.merge_range("B4:B5", 980)
        sheet.merge_range("C4:C5", "S")

    content = styled("No|Hours|Status\n1|412|F\n2|655|F\n3\n4", change)
    assert first_answer(content) == ([], f"{THREE} 980S")


def test_duration_cells_are_hours():
    def change(book, sheet):
        for line, hours in ((1, 412.5), (2, 0.25)):
            sheet.write(line, 0, hours / 24, book.add_format({"num_format": "[h]:mm"}))

    (found,) = for_import(styled("Life", change), **TYPE).campaigns
    assert (units_of(found), found.life_unit) == ("0.25F 412.5F", "hours")


def ods(*rows):
    spaces = ("office", "table", "text", "style")
    declared = " ".join(
        f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in spaces
    )
    content = (
        f'<office:document-content {declared} xmlns:fo="fo"><office:automatic-styles>'
        '<style:style style:name="ce1"><style:text-properties fo:font-weight="bold"/></style:style>'
        '<style:style style:name="ce2">'
        '<style:text-properties style:text-line-through-style="solid"/>'
        "</style:style></office:automatic-styles><office:body><office:spreadsheet>"
        f'<table:table table:name="Lot">{"".join(rows)}</table:table>'
        "</office:spreadsheet></office:body></office:document-content>"
    )
    kind = "application/vnd.oasis.opendocument.spreadsheet"
    return archive({"mimetype": kind, "content.xml": content, "META-INF/manifest.xml": "<m/>"})


def ods_row(*cells, row="", style=""):
    def written(cell):
        if str(cell).startswith("="):
            return f'<table:table-cell table:formula="of:{cell}"/>'
        kind = '"string"' if isinstance(cell, str) else f'"float" office:value="{cell}"'
        text = f"<text:p>{cell}</text:p>"
        return f"<table:table-cell {style} office:value-type={kind}>{text}</table:table-cell>"

    return f"<table:table-row {row}>{''.join(map(written, cells))}</table:table-row>"


@pytest.mark.parametrize(
    "extra", [{"row": 'table:visibility="collapse"'}, {"style": 'table:style-name="ce2"'}]
)
def test_ods_rows_are_hidden_struck_and_bold_too(extra):
    bold = ods_row(980, style='table:style-name="ce1"')
    content = ods(ods_row("Hours"), ods_row(412), ods_row(37, **extra), ods_row(655), bold)
    assert first_answer(content) == (["marked_rows", "marked_rows"], THREE)


def with_prefixed_tags(content):
    parts = parts_of(content)
    sheet = re.sub(rb"<(/?)(?=\w)", rb"<\1x:", parts[FIRST_SHEET].replace(b"<v>0</v>", b""))
    return archive(parts | {FIRST_SHEET: sheet.replace(b"xmlns=", b"xmlns:x=")})


FORMULA = workbook({"Sheet1": [["life", "count"], [410, 1], [900, "=7*2"]]})


@pytest.mark.parametrize(
    "content",
    [FORMULA, with_prefixed_tags(FORMULA), ods(ods_row("life", "count"), ods_row(900, "=7*2"))],
    ids=["saved as 0", "prefixed tags", "ods"],
)
def test_formula_that_was_never_calculated_is_refused_with_advice(content):
    assert "open the file in a spreadsheet and save it" in refusal(content).message


def test_formula_with_a_result_of_zero_is_read():
    def change(book, sheet):
        sheet.write_formula("B2", "=A2>900", None, 0)
        sheet.write_formula("B3", "=A3>900", None, 1)

    assert first_answer(styled("Hours|censored\n412\n980", change)) == ([], "412F 980S")


def test_password_is_named():
    content = b"\xd0\xcf\x11\xe0" + bytes(600) + "EncryptedPackage".encode("utf-16-le")
    assert "password" in refusal(content).message


RESULTS = "Koe|Hours|Status\nA1|412|F\nA1|655|F\nA1|980|S\nB2|512|F\nB2|755|S"
SHEETS = {"A1": "Hours|Status\n412|F\n655|F\n980|S", "B2": "Hours|Status\n512|F\n755|S"}
TESTS = "Koe|Fr (kN)|Planned duration (h)|Failed\nA1|5|1000|2\nB2|7|1000|1"


@pytest.mark.parametrize(
    "sheets",
    [
        {"Tests": TESTS, "Results": RESULTS},
        {"Overview": TESTS, **SHEETS},
        {"Tests": "Test no.|A1|B2\nFr (kN)|5|7\nOil|VG 68|VG 32", **SHEETS},
    ],
    ids=["by a column", "by the names of sheets", "one test a column"],
)
def test_sheet_of_tests_is_joined_to_the_results(sheets):
    found = for_import(workbook({n: sheet_of(t) for n, t in sheets.items()}), **TYPE).campaigns
    assert [(c.key, c.conditions.radial_load_n, units_of(c)) for c in found] == [
        ("A1", 5000, THREE),
        ("B2", 7000, "512F 755S"),
    ]


def test_number_tested_on_the_sheet_of_tests_is_checked():
    tests = sheet_of("Koe|Fr (kN)|Bearings tested\nA1|5|3\nB2|7|20")
    asked = questions(workbook({"Tests": tests, "Results": sheet_of(RESULTS)}))
    assert "B2 has 18 units without a row" in asked["unlisted_units"].message


def test_sheet_of_captions_holds_for_the_other_sheets():
    sheets = {"Setup": "Bearing type|DGBB\nSpeed|6000|rpm\nFr|5|kN", **SHEETS}
    sheets["B2"] = f"Fr: 7 kN\n{sheets['B2']}"
    found = for_import(workbook({name: sheet_of(text) for name, text in sheets.items()})).campaigns
    assert [(c.conditions.speed_rpm, c.conditions.radial_load_n) for c in found] == [
        (6000, 5000),
        (6000, 7000),
    ]

"""Numbers, dates, statuses, bearing types and units, as people write them."""

from datetime import date

import pytest

from bearinglife.errors import Option
from tests.files.samples import (
    STORABLE,
    bad_lines,
    campaign,
    for_fit,
    for_import,
    lives,
    questions,
    refusal,
    report,
    rows,
)


@pytest.mark.parametrize(
    "written",
    [
        "1234567.5",
        "1234567,5",
        "1,234,567.5",
        "1.234.567,5",
        "1 234 567,5",
        "1\u202f234\u202f567,5",
        "1'234'567.5",
        "12,34,567.5",
        "1.2345675E+06",
        "1,2345675e6",
        "+1234567.50",
    ],
)
def test_number_is_read_in_its_usual_spellings(written):
    assert lives(f"life;status\n{written};F\n") == [1234567.5]


@pytest.mark.parametrize(
    ("text", "with_point", "with_comma"),
    [
        ("life;status\n1,234;F\n", 1234, 1.234),
        ("life;status\n1.234;F\n", 1.234, 1234),
        ("life\tstatus\n1,234\tF\n", 1234, 1.234),
        ('life,status\n"1,234",F\n', 1234, 1.234),
        ("life\n1,234\n", 1234, 1.234),
    ],
)
def test_number_with_two_readings_raises_a_question(text, with_point, with_comma):
    asked = questions(text)["decimal"]
    assert "line 2" in asked.message
    assert asked.choices == ["point", "comma"]
    assert lives(text, decimal="point") == [with_point]
    assert lives(text, decimal="comma") == [with_comma]


@pytest.mark.parametrize(
    ("other", "expected"), [("17,5", 1.234), ("0,125", 1.234), ("17.5", 1234), ("1,000,000", 1234)]
)
def test_another_number_settles_the_decimal_mark(other, expected):
    assert lives(f"life;status\n1,234;F\n{other};F\n")[0] == expected


def test_point_is_decimal_where_commas_separate_columns():
    assert lives("life,status\n1.234,F\n") == [1.234]


def test_mixed_decimal_marks_are_refused():
    assert bad_lines("life;status\n1,5;F\n2,5;F\n3.5;F\n") == [4]


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        ("410 parsec", "known unit"),
        (">900", "contradict each other"),
        ("12:30", "duration"),
        ("01.02.2024", "is a date"),
        ("3-Mar", "is a date"),
        ("#REF!", "spreadsheet's error"),
        ("1_000", "not a number"),
        ("1,23,4", "not a number"),
        ("NaN", "life is missing"),
    ],
)
def test_cell_that_is_no_life_names_its_cause(cell, cause):
    assert cause in refusal(f"life;status\n100;F\n{cell};F\n").message


def dated(*dates):
    return "campaign;life;date\n" + "".join(f"c{n};410;{day}\n" for n, day in enumerate(dates))


@pytest.mark.parametrize(
    "written",
    [
        "2024-03-14",
        "2024/3/14",
        "20240314",
        "2024-03-14T08:30:00Z",
        "14.03.2024",
        "14/03/2024",
        "3/14/2024",
        "3/14/24 8:30 AM",
        "14-Mar-24",
        "14. März 2024",
        "March 14th, 2024",
        "Thursday, 14 March 2024",
        "2024年3月14日",
    ],
)
def test_date_is_read_in_its_usual_spellings(written):
    assert campaign(dated(written)).tested_on == date(2024, 3, 14)


def test_date_with_two_readings_raises_a_question():
    text = dated("01/02/2024")
    assert questions(text, for_import, **STORABLE)["date_order"].choices == ["dmy", "mdy"]
    assert campaign(text, date_order="dmy").tested_on == date(2024, 2, 1)
    assert campaign(text, date_order="mdy").tested_on == date(2024, 1, 2)


def test_date_with_dots_has_the_day_first_and_says_so():
    assert campaign(dated("01.02.2024")).tested_on == date(2024, 2, 1)
    assert "read as day, month and year" in report(dated("01.02.2024"), for_import, **STORABLE)


def test_another_date_settles_the_order():
    first, _ = for_import(dated("01/02/2024", "25/02/2024"), **STORABLE).campaigns
    assert first.tested_on == date(2024, 2, 1)


@pytest.mark.parametrize(("cell", "cause"), [("2024-02-30", "not a date"), ("45323", "day number")])
def test_cell_that_is_no_date_names_its_cause(cell, cause):
    (problem,) = refusal(dated("2024-02-28", cell), for_import, **STORABLE).problems
    assert problem.line == 3
    assert cause in problem.message


def test_fit_does_not_ask_about_dates():
    assert lives(dated("01/02/2024")) == [410]


def statuses(header, first, second, **options):
    text = f"life,{header}\n410,{first}\n900,{second}\n"
    return [status for (status,) in rows(text, ("status",), **options)]


@pytest.mark.parametrize(
    ("failure", "suspension"),
    [
        ("F", "S"),
        ("f", "c"),
        ("failure", "suspension"),
        ("Failed", "Suspended"),
        ("FAIL", "Censored"),
        ("failed", "runout"),
        ("failed", "Run-out"),
        ("Exact", "Right censored"),
        ("failed", "not failed"),
    ],
)
def test_status_words_need_no_option(failure, suspension):
    assert statuses("status", failure, suspension) == ["failure", "suspension"]


@pytest.mark.parametrize("header", ["status", "censor", "Censoring", "cens", "c", "state"])
def test_zero_and_one_are_never_guessed(header):
    asked = questions(f"life,{header}\n410,1\n900,0\n")["failure_code"]
    assert asked.choices == ["0", "1"]
    assert Option("failure_code") in asked.phrase.parts
    assert statuses(header, 1, 0, failure_code="1") == ["failure", "suspension"]
    assert statuses(header, 1, 0, failure_code="0") == ["suspension", "failure"]


@pytest.mark.parametrize("codes", ["1 1", "0 0", "1 2", "yes no", "TRUE FALSE", "T F", "C S"])
def test_other_codes_are_not_guessed_either(codes):
    first, second = codes.split()
    assert "failure_code" in questions(f"life,status\n410,{first}\n900,{second}\n")


@pytest.mark.parametrize(
    ("header", "failure", "suspension"),
    [
        ("failed", 1, 0),
        ("event", 1, 0),
        ("censored", 0, 1),
        ("suspended", 0, 1),
        ("Failed?", "yes", "no"),
        ("censored", "FALSE", "TRUE"),
        ("censored", "F", "T"),
        ("event", "1.0", "0.0"),
        ("runout", "", "x"),
        ("status (1 = failed)", 1, 0),
        ("status (0=failed; 1=suspended)", 0, 1),
    ],
)
def test_header_can_settle_the_codes(header, failure, suspension):
    assert statuses(header, failure, suspension) == ["failure", "suspension"]


def test_failure_code_outranks_the_header():
    assert statuses("censored", 1, 0, failure_code="1") == ["failure", "suspension"]


def test_third_code_is_refused():
    assert bad_lines("life,status\n410,1\n520,2\n900,0\n", failure_code="1") == [3]


def test_doubtful_status_is_refused():
    assert bad_lines("life,status\n410,F\n520,F?\n900,S\n") == [3]


def test_unknown_column_of_flags_is_not_ignored():
    text = "life,delta\n410,1\n520,1\n900,0\n"
    assert questions(text)["columns"].choices == ["delta=status", "delta=ignore"]
    assert rows(text, failure_code="1")[-1] == (900, "suspension", 1)


@pytest.mark.parametrize(
    ("written", "expected"),
    [
        ("Deep groove ball bearing", "deep_groove_ball"),
        ("DGBB", "deep_groove_ball"),
        ("Rillenkugellager", "deep_groove_ball"),
        ("angular-contact ball", "angular_contact_ball"),
        ("CRB", "cylindrical_roller"),
        ("Taper roller", "tapered_roller"),
        ("SPHERICAL ROLLER BEARINGS", "spherical_roller"),
    ],
)
def test_bearing_type_is_read_in_its_usual_spellings(written, expected):
    (found,) = for_import(f"Life (h),Bearing type\n410,{written}\n").campaigns
    assert found.bearing_type == expected


@pytest.mark.parametrize(
    ("header", "unit"),
    [
        ("Life (h)", "hours"),
        ("LIFE [hrs]", "hours"),
        ("life_hours", "hours"),
        ("Life in hours", "hours"),
        ("Hours", "hours"),
        ("Time / min", "minutes"),
        ("Life (10^6 rev)", "mrev"),
        ("Life (10⁶ revolutions)", "mrev"),
        ("Life (million revolutions)", "mrev"),
        ("life_Mrev", "mrev"),
        ("Revolutions", "revolutions"),
        ("Cycles to failure", "cycles"),
        ("Life [Mcycles]", "mcycles"),
    ],
)
def test_header_gives_the_life_unit(header, unit):
    (found,) = for_import(f"{header};status\n410;F\n", bearing_type="test_specimen").campaigns
    assert (found.life_unit, found.observations[0].life) == (unit, 410)


@pytest.mark.parametrize(
    ("header", "cell", "field", "expected"),
    [
        ("Fr [kN]", "5.1", "radial_load_n", 5100),
        ("Fa (N)", "800", "axial_load_n", 800),
        ("C_kN", "12.82", "dynamic_load_rating_n", 12820),
        ("Radial load (lbf)", "1000", "radial_load_n", 4448.2216152605),
        ("P (kgf)", "100", "equivalent_load_n", 980.665),
        ("n [1/min]", "6000", "speed_rpm", 6000),
        ("Speed (Hz)", "35", "speed_rpm", 2100),
        ("Dpw (in)", "1.5", "pitch_diameter_mm", 38.1),
        ("P/C", "0.25", "load_ratio", 0.25),
        ("C/P", "4", "load_ratio", 0.25),
    ],
)
def test_conditions_are_converted_from_the_unit_in_the_header(header, cell, field, expected):
    conditions = campaign(f"life,{header}\n410,{cell}\n").conditions
    assert conditions.model_dump(exclude_none=True) == {field: expected}


@pytest.mark.parametrize("header", ["Life", "Life (min)"])
def test_row_under_the_header_gives_the_units(header):
    assert campaign(f"{header};status\nmin;\n410;F\n", life_unit=None).life_unit == "minutes"


def test_load_without_a_unit_raises_a_question():
    text = "life,Fr\n410,5\n"
    assert "Fr=radial_load_n (kN)" in questions(text, for_import, **STORABLE)["columns"].choices
    assert campaign(text, columns=["Fr=radial_load_n (kN)"]).conditions.radial_load_n == 5000


def test_foreign_unit_can_be_fitted_but_not_stored():
    text = "Life (km),status\n410,F\n"
    assert for_fit(text).life_data[0].life_unit is None
    assert "cannot be kept in 'km'" in refusal(text, for_import, **STORABLE).message


def test_logarithms_are_not_stored_as_lives():
    assert "logarithm" in refusal("log life\n4.1\n5.2\n", for_import, **STORABLE).message


def test_lives_and_predictions_must_share_their_unit():
    text = "Life (h),predicted_l10[own] (Mrev)\n410,120\n"
    assert "unit differs" in refusal(text, for_import, **STORABLE).message


def test_missing_unit_and_bearing_type_are_asked_for_together():
    assert set(questions("life\n410\n", for_import)) == {"life_unit", "bearing_type"}


def test_unit_of_the_file_outranks_the_option_and_says_so():
    text = "Life (min)\n410\n"
    assert campaign(text).life_unit == "minutes"
    assert "life_unit was not used" in report(text, for_import, **STORABLE)


def test_captions_above_the_table_give_details():
    text = "Bearing:;Deep groove ball\nSpeed: 6000 rpm\nFr;5,5;kN\nUnit;h\n\nlife;status\n410;F\n"
    (found,) = for_import(text).campaigns
    assert (found.bearing_type, found.life_unit) == ("deep_groove_ball", "hours")
    assert (found.conditions.speed_rpm, found.conditions.radial_load_n) == (6000, 5500)


def test_load_in_a_caption_needs_its_unit():
    text = "Fr: 5\n\nlife;status\n410;F\n"
    assert "Fr=radial_load_n (kN)" in questions(text, for_import, **STORABLE)["columns"].choices
    assert campaign(text, columns=["Fr=radial_load_n (kN)"]).conditions.radial_load_n == 5000


@pytest.mark.parametrize("load", ["5,000 N", "5.000 N", "5 000 N"])
def test_newtons_in_a_caption_have_no_three_decimals(load):
    assert campaign(f"Fr: {load}\n\nlife;status\n410;F\n").conditions.radial_load_n == 5000


def test_captions_that_disagree_are_kept_as_text():
    found = campaign("Fr: 5 kN\nFr: 6 kN\n\nlife;status\n410;F\n")
    assert (found.conditions.radial_load_n, found.attributes) == (None, {"Fr": "5 kN; 6 kN"})

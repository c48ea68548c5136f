"""The files in labs/ hold made-up lives, in layouts that labs use."""

from pathlib import Path

import pytest

from tests.files.samples import answered, for_fit, for_import, refusal, units_of

FOLDER = Path(__file__).parent / "labs"
FAILURES = "412F 655F 980F 1310F"
CLEAN = f"{FAILURES} 1500S 1500S"
TWENTY = FAILURES + " 1500S" * 16
# By the start of a file's name: the option that it asks for, and the units of each campaign.
EXPECTED = {
    "01": (None, ["412000F 655000F 980000S"]),
    **dict.fromkeys(["02a", "02b"], ("columns", [CLEAN])),
    **dict.fromkeys(["03a", "03b", "03c"], ("marked_rows", [CLEAN])),
    **dict.fromkeys(["04a", "04b", "05a"], (None, [FAILURES])),
    "05b": ("unlisted_units", [TWENTY]),
    "05c": ("specimen_ranges", [TWENTY]),
    "06a": ("columns", [FAILURES]),
    "07a": ("repeated_specimens", ["412F 655F 900R"]),
    "07b": ("split_by", [CLEAN, CLEAN]),
    "08a": ("life_factor", [CLEAN]),
    "08b": ("decimal", [CLEAN]),
    "10a": (None, ["412.5F 655.5F 980.5F 1310.5F 1500.5S 1500.5S"]),
    "12a": (None, [CLEAN, "512F 755F 1080F 1410F 1600S 1600S"]),
    "12b": (None, [CLEAN, CLEAN]),
    **dict.fromkeys(["06b", "08c", "09a", "09b", "10b", "10c", "11a", "11b"], (None, [CLEAN])),
    **dict.fromkeys(["13a", "13b", "13c", "15b", "16a", "16b"], (None, [CLEAN])),
}
DETAILS = {
    "05a": {"group_size": 4},
    "08a": {"life_unit": "mrev"},
    "08c": {"load_ratio": 0.25},
    "09a": {"dynamic_load_rating_n": 14_800, "designation": "6205", "temperature_c": 80},
    "09b": {"speed_rpm": 6000, "radial_load_n": 5000, "lot": "7"},
    "13a": {"radial_load_n": 5000, "temperature_c": 80},
    "13b": {"radial_load_n": 5000, "speed_rpm": 6000},
}


def content(start):
    (path,) = FOLDER.glob(f"{start}*")
    return path.read_bytes()


@pytest.mark.parametrize("name", EXPECTED)
def test_file_is_read_rightly_or_the_first_answer_is_right(name):
    option, units = EXPECTED[name]
    reading, asked = answered(content(name), bearing_type="deep_groove_ball")
    assert (asked, list(map(units_of, reading.campaigns))) == ([option] if option else [], units)
    found = dict(reading.campaigns[0]) | dict(reading.campaigns[0].conditions)
    assert DETAILS.get(name, {}).items() <= found.items()


def test_fit_asks_what_the_import_asks():
    assert answered(content("08b"), for_fit)[1] == ["decimal"]


def test_model_gets_a_key_from_its_name():
    assert [row.model for row in for_import(content("14a")).predictions] == ["ISO-281", "In-house"]


def test_bounds_beside_summaries_are_no_intervals():
    found = for_fit(content("14b"), estimate="ml").life_data
    assert [data.summary.l10 for data in found] == [45.5, 121]


@pytest.mark.parametrize(("name", "cause"), [("15a", "password"), ("18", "never calculated")])
def test_workbook_that_cannot_be_read_says_why(name, cause):
    assert cause in refusal(content(name)).message


def test_sheet_for_each_test_and_two_joined_sheets_give_the_same_campaigns():
    found = for_import(content("lab_sheets")).campaigns
    assert for_import(content("lab_two")).campaigns == found
    by_key = {campaign.key: campaign for campaign in found}
    assert (len(by_key), units_of(by_key["T26-040"]).count("R")) == (7, 20)
    second = by_key["T24-017"]
    assert (len(second.observations), units_of(second).count("F")) == (24, 6)
    assert (second.designation, second.lubricant, str(second.tested_on)) == (
        "6205",
        "ISO VG 68",
        "2024-04-08",
    )
    conditions = second.conditions
    assert (conditions.dynamic_load_rating_n, conditions.steel) == (14_800, "52100")
    assert (conditions.viscosity_100c_mm2_s, conditions.temperature_c) == (8.7, 80)
    assert (second.observations[0].specimen, second.observations[0].attributes) == (
        "017-01",
        {"Rig": "Rig 1"},
    )


def test_grid_of_lives_is_one_list():
    lives = range(950, 5000, 270)
    lines = [" ".join(f"{life:,}" for life in lives[at : at + 4]) for at in range(0, 15, 4)]
    (found,) = for_fit("\n".join(["Failure Times (hours)", *lines])).life_data
    assert [unit.life for unit in found.observations] == list(lives)


def test_two_lists_may_each_have_their_counts():
    text = "failures,number of failures,right censored,number of right censored\n8,1,17,2\n15,2,,"
    assert units_of(for_fit(text).life_data[0]) == "8F 15F 15F 17S 17S"


def test_condition_on_the_first_row_of_each_block_divides_them():
    text = "Operating condition,Bearing lifetime\nA,2 h 3 min\n,52 min\nB,8 h 11 min\n,1 h 4 min"
    reading, asked = answered(text, for_fit)
    assert asked == ["split_by"]
    assert [(units_of(data), data.life_unit) for data in reading.life_data] == [
        ("52F 123F", "minutes"),
        ("64F 491F", "minutes"),
    ]

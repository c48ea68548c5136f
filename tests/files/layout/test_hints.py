"""Remarks, notes and other columns that change what the lives mean."""

import pytest

from tests.files.layout.lots import TABLE, TWO
from tests.files.samples import answered, as_text, for_fit, questions, refusal, units_of, workbook

MOMENTS = "2024-01-08 08:00|2024-01-25 12:00|12|F\n2024-01-08 08:00|2024-02-04 15:00|20|F"
UNREADABLE = {
    "running total": ("Hours|Cumulative failures\n100|1\n200|3\n300|6", "counts units up or down"),
    "survivors": ("Hours|Surviving\n100|19\n200|17\n300|16", "counts units up or down"),
    "pauses": (f"Start|End|Downtime (h)|Status\n{MOMENTS}", "pauses are not taken off"),
    "others without a number": (f"{TABLE}\nothers|990|S", "how many units"),
    "rough lives": ("No|Hours|Status\n1|ca. 412|F\n2|~655|F\n3|980|S", "'ca. 412' is not a number"),
}


@pytest.mark.parametrize("layout", UNREADABLE)
def test_what_no_field_can_take_is_refused(layout):
    text, cause = UNREADABLE[layout]
    assert cause in refusal(as_text(text)).message


@pytest.mark.parametrize(
    "note", ["regreased 2x", "the remaining 200 h dry", "6205 bearings", "X13", "30 x 62 x 16"]
)
def test_other_numbers_in_a_remark_count_no_units(note):
    text = as_text(f"Hours|Status|Note\n412|F|\n980|S|{note}")
    assert units_of(for_fit(text).life_data[0]) == "412F 980S"


@pytest.mark.parametrize("last", ["σ|390|", "|300|calculated", "|533.5|"])
def test_statistic_below_failures_is_asked_about(last):
    reading, asked = answered(as_text(f"No|Hours|Note\n1|412|\n2|655|\n{last}"), for_fit)
    assert (asked, units_of(reading.life_data[0])) == (["marked_rows"], TWO)


@pytest.mark.parametrize(
    ("notes", "is_asked"),
    [
        (("", "", "prova interrotta"), True),
        (("spall", "spall", "still good"), True),
        (("", "motor burnt out", ""), True),
        (("noisy", "", "IR spall"), False),
        (("photo 1", "photo 2", "photo 3"), False),
    ],
)
def test_remarks_stand_in_for_a_missing_status(notes, is_asked):
    text = as_text("Hours|Note\n412|{}\n655|{}\n980|{}".format(*notes))
    if is_asked:
        assert list(questions(text)) == ["columns"]
    else:
        assert units_of(for_fit(text).life_data[0]) == "412F 655F 980F"


def test_running_total_with_a_word_far_down_is_still_refused_in_words():
    rows = "".join(f"{100 + row},{2 * row}\n" for row in range(1100))
    assert "counts units up" in refusal(f"Hours,Cumulative failures\n{rows}5000,many\n").message


def test_mean_among_the_rows_of_a_long_table_does_not_put_its_last_row_in_doubt():
    lives = [100, 201] * 499 + [100, 150.4494, 300, 400]
    (found,) = for_fit("Hours\n" + "\n".join(map(str, lives))).life_data
    assert len(found.observations) == len(lives)


def test_ranks_tell_whether_units_are_missing():
    # Benard's ranks of two failures among 2 units, and among 20.
    assert units_of(for_fit(as_text("Hours|Median rank\n412|0.292\n655|0.708")).life_data[0]) == TWO
    assert list(questions(as_text("Hours|Median rank\n412|0.034\n655|0.083"))) == ["all_failed"]


@pytest.mark.parametrize(
    ("note", "option"),
    [("Bearing 2 was suspended", "all_failed"), ("All lives in 1000 h", "life_factor")],
)
def test_sheet_of_notes_is_heeded(note, option):
    book = workbook({"Lives": [["No", "Life (h)"], [1, 412], [2, 655]], "Notes": [[note]]})
    assert list(questions(book)) == [option]


def test_hours_beside_minutes_are_one_life():
    (found,) = for_fit(as_text("Hours|Minutes\n2|3\n1|45")).life_data
    assert (units_of(found), found.life_unit) == ("105F 123F", "minutes")

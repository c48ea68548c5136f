"""Other tools' layouts, several campaigns in a file, and mapping columns by hand."""

import pytest

from tests.files.samples import (
    CLEAN,
    CLEAN_ROWS,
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
    rows_of,
)

WEIBULL_PLUS = "Number in State\tState F or S\tState End Time\tSubset ID\n"
# Each with the failure code that it needs.
LAYOUTS = {
    "Weibull++": (WEIBULL_PLUS + "1\tF\t410.5\t\n2\tF\t1250\t\n14\tS\t2300.25\t\n", None),
    "Weibull++ with a unit": (
        'Number in State,"State\nF or S",State End Time (hr),Subset ID 1\n'
        "1,F,410.5,A\n2,F,1250,A\n14,S,2300.25,A\n",
        None,
    ),
    "Minitab with letters": ("Time,Censor,Frequency\n410.5,F,1\n1250,F,2\n2300.25,C,14\n", None),
    "Minitab": ("Time,Censor,Frequency\n410.5,1,1\n1250,1,2\n2300.25,0,14\n", "1"),
    "Minitab worksheet": (
        "C1\tC2-T\tC3\nTime\tCensor\tFreq\n410.5\tF\t1\n1250\tF\t2\n2300.25\tC\t14\n",
        None,
    ),
    "Minitab start and end": (
        "Start,End,Frequency\n410.5,410.5,1\n1250,1250,2\n2300.25,*,14\n",
        None,
    ),
    "JMP": ("Time,Censor,Freq\n410.5,0,1\n1250,0,2\n2300.25,1,14\n", "0"),
    "WeibullR": ('"","time","event","qty"\n"1",410.5,1,1\n"2",1250,1,2\n"3",2300.25,0,14\n', None),
    "WeibullR intervals": ("left,right,qty\n410.5,410.5,1\n1250,1250,2\n2300.25,-1,14\n", None),
    "surpyval": ("x,c,n\n410.5,0,1\n1250,0,2\n2300.25,1,14\n", "0"),
    "numbers failed and suspended": (
        "Time,Failures,Suspensions\n410.5,1,0\n1250,2,0\n2300.25,0,14\n",
        None,
    ),
}
WITH_INTERVALS = ("last_good", "life", "status", "count")


@pytest.mark.parametrize("tool", LAYOUTS)
def test_layout_gives_the_clean_result(tool):
    text, code = LAYOUTS[tool]
    assert rows(text, failure_code=code) == CLEAN_ROWS
    assert rows(text, ("last_good",), failure_code=code) == [(None,)] * 3


@pytest.mark.parametrize("tool", ["Minitab", "JMP", "surpyval"])
def test_layout_does_not_settle_zero_and_one(tool):
    assert list(questions(LAYOUTS[tool][0])) == ["failure_code"]


def test_lifelines_needs_only_the_failure_code():
    text = "T,E\n410,1\n900,0\n"
    assert rows(text, failure_code="1") == [(410, "failure", 1), (900, "suspension", 1)]


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("Start,End,Frequency\n*,100,2\n100,300,5\n300,*,9\n", None),
        ("Start Time,End Time,Count\n,100,2\n100,300,5\n300,,9\n", None),
        ("left,right,qty\n0,100,2\n100,300,5\n300,-1,9\n", None),
        ("xl,xr,c,n\n100,100,-1,2\n100,300,2,5\n300,300,1,9\n", "0"),
        (
            "Number in State,Last Inspected,State F or S,State End Time\n"
            "2,0,F,100\n5,100,F,300\n9,300,S,300\n",
            None,
        ),
    ],
)
def test_inspections_become_intervals(text, code):
    assert rows(text, WITH_INTERVALS, failure_code=code) == [
        (0, 100, "failure", 2),
        (100, 300, "failure", 5),
        (None, 300, "suspension", 9),
    ]


def test_interval_that_runs_backwards_is_refused():
    assert bad_lines("Start,End\n100,300\n300,200\n300,*\n") == [3]


def test_counter_readings_are_not_taken_for_intervals():
    assert "columns" in questions("Start,End,Status\n1000,1410,F\n1410,2310,S\n")


@pytest.mark.parametrize(
    "header", ["Failures,Suspensions", "Failure times,Censored times", "failures,right_censored"]
)
def test_failures_and_suspensions_may_have_a_column_each(header):
    assert sorted(rows(f"{header}\n410,900\n520,\n630,\n")) == [
        (410, "failure", 1),
        (520, "failure", 1),
        (630, "failure", 1),
        (900, "suspension", 1),
    ]


def test_subsets_are_not_pooled_without_asking():
    text = WEIBULL_PLUS + "1\tF\t410\tA\n1\tF\t520\tB\n"
    assert "Subset ID=campaign" in questions(text)["columns"].choices
    found = for_fit(text, columns=["Subset ID=campaign"]).life_data
    assert [data.key for data in found] == ["A", "B"]


def test_subset_of_failures_alone_is_the_failure_mode():
    text = WEIBULL_PLUS + "1\tF\t410\tinner\n1\tF\t520\touter\n9\tS\t900\t\n"
    assert rows(text, ("failure_mode",)) == [("inner",), ("outer",), (None,)]


def test_column_that_may_count_units_is_not_ignored():
    text = "life,status,Pieces\n410,F,1\n900,S,14\n"
    assert questions(text)["columns"].choices == ["Pieces=count", "Pieces=ignore"]


def test_row_numbers_are_not_counts():
    assert rows("No.,life\n1,410\n2,520\n3,900\n", ("count",)) == [(1,)] * 3


def test_campaign_column_sorts_the_rows():
    first, second = for_fit("campaign,life\na,410\nb,100\na,520\n").life_data
    assert (first.key, rows_of(first, ("life",))) == ("a", [(410,), (520,)])
    assert (second.key, rows_of(second, ("life",))) == ("b", [(100,)])


def test_campaign_on_its_first_row_holds_for_the_rows_below():
    found = for_fit("campaign,life\na,410\n,520\nb,100\n,200\n,300\n").life_data
    assert [len(data.observations) for data in found] == [2, 3]


def test_gap_among_repeated_campaigns_is_refused():
    assert bad_lines("campaign,life\na,410\na,520\n,100\nb,200\n") == [4]


def test_key_comes_from_the_option_or_the_file_name():
    assert campaign(CLEAN, campaign="lot-8").key == "lot-8"
    named = campaign(CLEAN, filename="C:\\tests\\6205, Lot Ä7.csv")
    assert (named.key, named.name) == ("6205-Lot-A7", "6205, Lot Ä7")
    assert "campaign" in questions(CLEAN, for_import, filename="", **STORABLE)


def test_names_in_other_scripts_keep_their_campaigns_apart():
    first, second = for_fit("campaign,life\n試験甲,410\n試験乙,520\n").life_data
    assert first.key != second.key


def test_names_that_would_share_a_key_are_refused():
    assert bad_lines("campaign,life\nlot 7,410\nlot/7,520\n") == [3]


def test_changing_condition_is_a_question_and_splits_on_request():
    text = "life,Fr (kN)\n410,5\n520,5\n100,8\n"
    assert questions(text, for_import, **STORABLE)["split_by"].choices == ["Fr (kN)"]
    found = for_import(text, split_by=["Fr (kN)"], **STORABLE).campaigns
    assert [(c.key, c.conditions.radial_load_n, len(c.observations)) for c in found] == [
        ("lot-5", 5000, 2),
        ("lot-8", 8000, 1),
    ]
    assert "taken as one campaign" in report(text)


def test_contradiction_within_a_named_campaign_is_refused():
    text = "campaign,life,speed_rpm\na,410,6000\na,520,3000\n"
    assert bad_lines(text, for_import, **STORABLE) == [3]


def test_invisible_difference_is_spelt_out():
    text = "campaign,life,material\na,410,M50 NiL\na,520,M50\u00a0NiL\n"
    assert r"'M50\xa0NiL' differs from 'M50 NiL'" in refusal(text, for_import, **STORABLE).message


def test_summary_is_read_under_its_usual_headers():
    text = "Sample size;Failures;L10 (h);Weibull slope\n30;6;503;1,52\n"
    assert list(questions(text)) == ["estimate"]
    summary = campaign(text, estimate="ml").summary
    assert (summary.tested, summary.failures, summary.l10, summary.shape) == (30, 6, 503, 1.52)


def test_summary_with_more_failures_than_units_is_refused():
    text = "campaign,tested,failures,l10,shape,estimate\na,30,6,503,1.5,ml\nb,5,6,503,1.5,ml\n"
    assert bad_lines(text) == [3]


@pytest.mark.parametrize(
    "text",
    [
        "campaign,model,predicted_l10\na,own,350\na,new,420\nb,own,90\n",
        "Campaign;Model;L10\na;own;350\na;new;420\nb;own;90\n",
        "campaign,predicted_l10[own],predicted_l10[new]\na,350,420\nb,90,\n",
    ],
)
def test_predictions_alone_describe_no_campaign(text):
    reading = for_import(text)
    assert reading.campaigns == []
    assert [(row.campaign, row.model, row.l10) for row in reading.predictions] == [
        ("a", "own", 350),
        ("a", "new", 420),
        ("b", "own", 90),
    ]
    assert "no lives" in refusal(text).message


def test_prediction_beside_lives_belongs_to_their_campaign():
    assert campaign("life,predicted_l10[own]\n410,350\n520,\n").predicted_l10 == {"own": 350}


def test_unknown_headers_are_mapped_by_hand():
    text = "Durée;Fin;Nombre\n410,5;F;1\n1250;F;2\n2300,25;S;14\n"
    assert "Durée=life" in questions(text)["columns"].choices
    found = campaign(text, life_unit=None, columns=["durée=life (h)", "Fin=status", "#3=count"])
    assert (rows_of(found), found.life_unit) == (CLEAN_ROWS, "hours")


def test_column_can_be_ignored_by_hand():
    assert rows(CLEAN, ("count",), columns=["count=ignore"]) == [(1,)] * 3


def test_two_columns_of_lives_raise_a_question():
    text = "Life (h),Life (Mrev)\n410,147.6\n"
    assert questions(text)["columns"].choices == ["Life (h)=life", "Life (Mrev)=life"]
    assert lives(text, life_unit="mrev") == [147.6]
    assert lives(text, columns=["Life (h)=life"]) == [410]


@pytest.mark.parametrize(
    ("mapping", "cause"),
    [
        (["life"], "'Header=field'"),
        (["life=lfie"], "Did you mean life?"),
        (["Hours=life"], "has no column 'Hours'"),
        (["life=life", "count=life"], "Two columns are mapped to life"),
    ],
)
def test_bad_mapping_names_its_cause(mapping, cause):
    assert cause in refusal(CLEAN, columns=mapping).message

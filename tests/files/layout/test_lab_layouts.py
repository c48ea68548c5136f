"""Layouts that labs use, with made-up lives. A bar separates the cells of a row."""

import pytest

from tests.files.layout.lots import BODY, FAILURES, FOUR, TABLE, TWO, TYPE
from tests.files.samples import answered, as_text, for_fit, for_import, questions, refusal, units_of


def with_statuses(*statuses, header="Status"):
    rows = zip((412, 655, 980, 980), statuses, strict=True)
    return f"Life (h)|{header}\n" + "\n".join(f"{life}|{status}" for life, status in rows)


def with_lives(*lives, header="Life"):
    return f"No|{header}\n" + "\n".join(f"{n}|{life}" for n, life in enumerate(lives, start=1))


PLAIN = {
    "units in cells": with_lives("412 h", "655h", ">980 h", "≥ 980 hrs"),
    "plus": with_lives(412, 655, "980+", "980+", header="Life (h)"),
    "status after the life": with_lives(412, 655, "980 S", "980 (suspended)", header="Hours"),
    "both statuses after the life": with_lives("412 F", "655 F", "980 S", "980 S", header="Hours"),
    "hours and minutes": with_lives("412:00", "655:00:00", ">980:00", ">980:00"),
    "days and hours": with_lives("17 d 4 h", "27d 7h", ">40 d 20 h", ">40 d 20 h"),
    "days beside hours": "Days|Hours|Status\n17|4|F\n27|7|F\n40|20|S\n40|20|S",
    "hundreds of hours": with_lives(4.12, 6.55, ">9.8", ">9.8", header="Hours (hundreds)"),
    "weight with a unit": "Weight (g)|Hours|Status\n9|412|F\n8|655|F\n9|980|S\n7|980|S",
    "thousands of hours": with_lives(0.412, 0.655, ">0.98", ">0.98", header="Life (1000 h)"),
    "kilohours": with_lives(0.412, 0.655, ">0.98", ">0.98", header="Life [kh]"),
    "unit in a title": "Lives in hours\n" + with_lives(412, 655, ">980", ">980"),
    "modes": with_statuses("Failed - inner ring", "F (OR)", "Suspended (rig failure)", "Run-out"),
    "damage as status": with_statuses("IR spall", "Cage fracture", "no damage", "OK"),
    "ok and not ok": with_statuses("n.i.O.", "n.i.O.", "i.O.", "i.O.", header="Befund"),
    "stopped": with_statuses("Failed", "Failed", "Stopped", "Terminated", header="Result"),
    "legend": with_statuses(1, 1, 0, 0) + "\n\n1 = failed, 0 = suspended",
    "french": "N°|Durée de vie (heures)|État\n1|412|Défaillance\n2|655|Écaillage BI\n"
    "3|980|Suspendu\n4|980|Suspendu",
    "spanish": "Muestra|Vida (horas)|Estado\nA|412|Fallo\nB|655|Fallo\nC|980|Sin fallo\n"
    "D|980|Suspendido",
    "japanese": "番号|寿命（時間）|状態\n1|412|破損\n2|655|内輪はく離\n3|980|打切り\n4|980|打切り",
    "russian": "Образец|Наработка, ч|Статус\n1|412|отказ\n2|655|отказ\n3|980|снят\n4|980|снят",
    "unknown life with its unit": f"Nro|Kesto (h)|Status\n{BODY}",
    "two languages in a cell": f"Nr|Laufzeit / Life [h]|Status\n{BODY}",
    "two languages in two rows": f"Nr|Laufzeit|Ergebnis\nNo|Life|Result\n|h|\n{BODY}",
    "ticks": "Life (h)|Ausfall|Durchläufer\n412|✓|\n655|✓|\n980||✓\n980||✓",
    "crosses under modes": "Life (h)|IR|OR|Suspended\n412|x||\n655||X|\n980|||x\n980|||x",
    "crosses under a merged header": "No|Life (h)|Result|\n||Failed|Suspended\n1|412|x|\n2|655|x|\n"
    "3|980||x\n4|980||x",
    "lives under a merged header": "No|Life (h)|\n|Failed|Suspended\n"
    "1|412|\n2|655|\n3||980\n4||980",
    "names below a merged header": "No|Test||Status\n|Rig|Life (h)|\n1|A|412|F\n2|A|655|F\n"
    "3|B|980|S\n4|B|980|S",
    "meter": "Meter start (h)|Meter end (h)|Status\n100.1|512.1|F\n0|655|F\n20|1000|S\n5|985|S",
    "meter under a merged header": "Hour meter (h)||Status\nStart|End|\n100|512|F\n0|655|F\n"
    "20|1000|S\n5|985|S",
    "moments": "Beginn|Ende|Status\n08.01.2024 08:00|25.01.2024 12:00|F\n"
    "08.01.2024 08:00|04.02.2024 15:00|F\n08.01.2024 08:00|18.02.2024 04:00|S\n"
    "08.01.2024 08:00|18.02.2024 04:00|S",
    "dates and times apart": "Start date|Time|End date|Time|Status\n"
    "2024-01-08|08:00|2024-01-25|12:00|F\n2024-01-08|08:00|2024-02-04|15:00|F\n"
    "2024-01-08|08:00|2024-02-18|04:00|S\n2024-01-08|08:00|2024-02-18|04:00|S",
    "dates beside lives": "Start|End|Life (h)|Status\n2024-01-08|2024-01-25|412|F\n"
    "2024-01-08|2024-02-04|655|F\n2024-01-09|2024-02-18|980|S\n2024-01-09|2024-02-18|980|S",
    "meter beside lives": "Start (h)|End (h)|Life (h)|Status\n100|512|412|F\n0|655|655|F\n"
    "20|1000|980|S\n5|985|980|S",
    "hours that count no units": f"{TABLE}\n\nThe last ones ran 980 h without failure",
    "unused rows": f"{TABLE}\n5||\n6||",
    "zero count": "Life (h)|Status|Qty\n100|F|0\n412|F|1\n655|F|1\n980|S|2",
    "statistics below": f"{TABLE}\nMittelwert|756.75\nL10|300",
    "statistics beside": "No|Life (h)|Status|||\n1|412|F||Mean|756\n"
    "2|655|F||L10|300\n3|980|S\n4|980|S",
    "results below": f"{TABLE}\n\nShape|L10\n1.5|300",
    "statuses as titles": "Failures\nLife (h)\n412\n655\n\nSuspensions\nLife (h)\n980\n980",
    "statuses above two lists": "Failed||Suspended\nHours||Hours\n412||980\n655||980",
    "second page": "Lot 7\nLife (h)|Status\n412|F\n655|F\n\nLot 7 (continued)\nLife (h)|Status\n"
    "980|S\n980|S",
    "on its side": "Bearing no|1|2|3|4\nLife (h)|412|655|980|980\nStatus|F|F|S|S",
    "number tested agrees": f"Bearings tested:|4\nTest stopped at:|980|h\n\n{TABLE}",
    "test in a caption": f"Test no.|T1||Bearing|NU206\nSpeed|6000||Start|2024-02-05\n\n{TABLE}",
    "names with hyphens": "Brg no.|Hours|Result\n7-11|412|F\n7-12|655|F\n7-13|980|S\n7-14|980|S",
    "same numbers on each rig": "Rig|Bearing no|Hours|Result\n1|1|412|F\n1|2|980|S\n2|1|655|F\n"
    "2|2|980|S",
    "words of our own fields": "Life (h)|Status|Rows|Series|Running|Requirement|Attributes\n"
    + "\n".join(f"{u[:3]}|{u[3]}|a{n}|62|smooth|none|red" for n, u in enumerate(FOUR.split())),
}


@pytest.mark.parametrize("layout", PLAIN)
def test_plain_layout_needs_no_answer(layout):
    (found,) = for_import(as_text(PLAIN[layout]), **TYPE).campaigns
    (fitted,) = for_fit(as_text(PLAIN[layout])).life_data
    assert (units_of(found), found.life_unit) == (FOUR, "hours")
    assert (units_of(fitted), fitted.life_unit) == (FOUR, "hours")


ASKED = {
    "remarks": (with_statuses("Pitting", "Pitting", "DL", "DL", header="Remark"), "columns"),
    "remarks on suspensions only": (
        with_statuses("", "", "run-out", "run-out", header="Note"),
        "columns",
    ),
    "damage on failures only": (with_statuses("IR", "ball", "", "", header="Schaden"), "columns"),
    "unknown word": (
        with_statuses("Failed", "Failed", "Keskeytetty", "Keskeytetty"),
        "status_words",
    ),
    "status on suspensions only": (with_statuses("", "", "S", "S"), "status_words"),
    "stars": (
        with_lives(412, 655, "980*", "980*", header="Hours") + "\n\n* suspended",
        "marked_rows",
    ),
    "brackets": (with_lives(412, 655, "(980)", "(980)", header="Hours"), "marked_rows"),
    "lives at the stop": (
        "Test stopped at 980 h\n" + with_lives(412, 655, 980, 980, header="Hours"),
        "marked_rows",
    ),
    "invalid row": (
        "Life (h)|Status|Remark\n37|F|invalid, mounting error\n412|F|\n655|F|\n980|S|\n980|S|",
        "marked_rows",
    ),
    "column of validity": (
        "Life (h)|Status|Valid\n37|F|no\n412|F|yes\n655|F|yes\n980|S|yes\n980|S|yes",
        "marked_rows",
    ),
    "unknown label below": (f"{TABLE}\nKeskiarvo|756.75|", "marked_rows"),
    "number tested": (f"Prüflinge:|4\nAbbruch bei:|980 h\n\n{FAILURES}", "unlisted_units"),
    "number tested below": (f"{FAILURES}\n\n4 bearings tested, stopped at 980 h", "unlisted_units"),
    "number unfailed": (f"Survivors:|2\nSuspended at (h):|980\n\n{FAILURES}", "unlisted_units"),
    "some of all": (f"2 of 4 failed, stopped at 980 h\n\n{FAILURES}", "unlisted_units"),
    "failed over tested": (f"Failures:|2/4\nStopped at:|980 h\n\n{FAILURES}", "unlisted_units"),
    "mounted and removed": (
        "Einbau (h)|Ausbau (h)|Status\n100|512|F\n0|655|F\n20|1000|S\n5|985|S",
        "columns",
    ),
    "frequency of a specimen": (
        "Specimen|Frequency|Hours|Status\nA|30|412|F\nB|30|655|F\nC|30|980|S\nD|30|980|S",
        "columns",
    ),
    "the others": (f"{FAILURES}\n\nThe other 2 ran to 980 h", "unlisted_units"),
    "the others in German": (
        f"{FAILURES}\n\nDie übrigen 2 liefen bis 980 h",
        "unlisted_units",
    ),
    "times a life": ("Life (h)\n412\n655\n2 x >980", "unlisted_units"),
    "times a life in prose": (f"{FAILURES}\n\n2 x 980 h without failure", "unlisted_units"),
    "rest": ("No|Hours|Status\n1|412|F\n2|655|F\nrest (2)|980|S", "specimen_ranges"),
    "number in a status": ("Hours|Status\n412|F\n655|F\n980|Suspended (2)", "specimen_ranges"),
    "number in a remark": ("Hours|Status|Note\n412|F|\n655|F|\n980|S|2 pcs", "specimen_ranges"),
    "range": ("Bearing|Hours|Status\nB1|412|F\nB2|655|F\nB3-B4|980|S", "specimen_ranges"),
    "range of numbers": ("No|Hours|Status\n1|412|F\n2|655|F\n3 bis 4|980|S", "specimen_ranges"),
    "list": ("No|Hours|Status\n1|412|F\n3|655|F\n2, 4|980|S", "specimen_ranges"),
    "meter": ("Start (h)|Stop (h)|Status\n100|512|F\n0|655|F\n20|1000|S\n5|985|S", "columns"),
    "log": (
        "Hours|Serial|State\n200|A|ok\n200|B|ok\n412|A|failed\n655|B|failed\n980|C|ok\n980|D|ok",
        "repeated_specimens",
    ),
    "factor": (
        "Values in thousands\n" + with_lives(0.412, 0.655, ">0.98", ">0.98", header="Hours"),
        "life_factor",
    ),
}


@pytest.mark.parametrize("read", [for_import, for_fit])
@pytest.mark.parametrize("layout", ASKED)
def test_doubt_is_asked_about_and_the_first_answer_is_right(layout, read):
    text, option = ASKED[layout]
    reading, asked = answered(as_text(text), read, **TYPE)
    (found,) = reading.campaigns or reading.life_data
    assert (asked, units_of(found)) == ([option], FOUR)


SECOND = "512F 755S"
LOTS = {
    "side by side without a gap": "Lot 7||Lot 8|\nLife (h)|Status|Life (h)|Status\n412|F|512|F\n"
    "655|F|755|S\n980|S\n980|S",
    "side by side with numbers": "|Los 7||||Los 8\nNr|Laufzeit (h)|Status||Nr|Laufzeit (h)|Status\n"
    "1|412|F||1|512|F\n2|655|F||2|755|S\n3|980|S||Mean|633\n4|980|S",
    "side by side with one number": "|Lot 7||Lot 8\nNo|Hours|Status|Hours|Status\n1|412|F|512|F\n"
    "2|655|F|755|S\n3|980|S\n4|980|S",
    "named in the headers": "Life lot 7 (h)|Status lot 7|Life lot 8 (h)|Status lot 8\n412|F|512|F\n"
    "655|F|755|S\n980|S\n980|S",
    "one column each": "Lot 7 (h)|Lot 8 (h)\n412|512\n655|>755\n>980\n>980",
    "one column each under a header": "No|Life (h)|\n|Lot 7|Lot 8\n1|412|512\n2|655|>755\n3|>980\n"
    "4|>980",
    "stacked with captions": f"Report 12\n\nLot:|7\nSpeed:|6000|rpm\n{TABLE}\nMean|756\n\nLot:|8\n"
    "Speed:|3000|rpm\nNo|Life (h)|Status\n1|512|F\n2|755|S",
    "stacked under one header": f"No|Life (h)|Status\nLot 7\n{BODY}\nLot 8\n1|512|F\n2|755|S",
    "stacked with other headers": f"Steel A\n{TABLE}\n\nSteel B\nHours|Result\n512|F\n755|S",
    "tests above results": "Test|Speed (rpm)|Fr (kN)\nT1|6000|5\n"
    "T2|3000|5\n\nTest|Life (h)|Status\n"
    "T1|412|F\nT1|655|F\nT1|980|S\nT1|980|S\nT2|512|F\nT2|755|S",
    "column of tests": "Test no.|Life (h)|Status\nT1|412|F\n|655|F\n"
    "|980|S\n|980|S\nT2|512|F\n|755|S",
}


@pytest.mark.parametrize("layout", LOTS)
def test_lots_become_campaigns(layout):
    text = as_text(LOTS[layout])
    for found in (for_import(text, **TYPE).campaigns, for_fit(text).life_data):
        assert [(units_of(data), data.life_unit) for data in found] == [
            (FOUR, "hours"),
            (SECOND, "hours"),
        ]


def test_each_stacked_lot_has_its_own_captions():
    found = for_import(as_text(LOTS["stacked with captions"]), **TYPE).campaigns
    assert [(c.key, c.lot, c.conditions.speed_rpm) for c in found] == [
        ("Lot-7", "7", 6000),
        ("Lot-8", "8", 3000),
    ]


@pytest.mark.parametrize(
    "text",
    [
        "Life (h)|Status||Life (h)|Status\n412|F||980|S\n655|F||980|S",
        "Rig 1\nLife (h)|Status\n412|F\n980|S\n\nRig 2\nLife (h)|Status\n655|F\n980|S",
    ],
)
def test_blocks_that_may_be_one_test_are_asked_about(text):
    assert list(questions(as_text(text))) == ["blocks"]
    assert [units_of(data) for data in for_fit(as_text(text), blocks="joined").life_data] == [FOUR]
    assert len(for_fit(as_text(text), blocks="separate").life_data) == 2


@pytest.mark.parametrize("header", ["Lot", "Bearing", "Charge", "Series", "Coating"])
def test_column_that_divides_the_rows_is_asked_about(header):
    text = as_text(f"{header}|Hours\n6205|412\n6205|655\n6305|512\n6305|755")
    reading, asked = answered(text, for_fit)
    assert (asked, list(map(units_of, reading.life_data))) == (["split_by"], [TWO, "512F 755F"])
    assert len(for_fit(text, columns=[f"{header}=attribute"]).life_data) == 1


@pytest.mark.parametrize("title", ["Sudden death in groups of 4", "Lager pro Gruppe:|4"])
def test_group_size_is_read_from_a_caption(title):
    assert for_fit(as_text(f"{title}\n\n{FAILURES}")).life_data[0].group_size == 4


def test_sudden_death_without_a_group_size_is_asked_about():
    text = as_text(f"Sudden death test\n\n{FAILURES}")
    assert list(questions(text)) == ["group_size"]
    assert for_fit(text, group_size=4).life_data[0].group_size == 4


def test_units_without_a_row_may_have_another_life():
    text = as_text(f"Bearings tested: 4\n{FAILURES}")
    assert "655, the longest" in questions(text)["unlisted_units"].message
    assert units_of(for_fit(text, suspended_at=980).life_data[0]) == FOUR
    assert units_of(for_fit(text, unlisted_units="ignore").life_data[0]) == TWO


CENSORED = "0-100F 100-200F 200S 200S"
CENSORING = {
    "bounds": "Hours lower|Hours upper|Count\n0|100|1\n100|200|1\n200||2",
    "bounds with words": "From (h)|To (h)|Censoring|Qty\n|100|Left|1\n"
    "100|200|Interval|1\n200||Right|2",
    "last inspected": "Last inspected|Hours|Status|Qty\n0|100|L|1\n100|200|I|1\n|200|R|2",
    "typed": "Life (h)\n<100\n100-200\n>200\n>200",
    "at risk": "Hours|At risk|Failed\n100|4|1\n200|3|1",
}


@pytest.mark.parametrize("layout", CENSORING)
def test_censored_failures_become_intervals(layout):
    assert units_of(for_fit(as_text(CENSORING[layout])).life_data[0]) == CENSORED


def test_units_that_are_inspected_once_failed_before_or_not_yet():
    text = "Hours|Inspected|Failed\n100|2|0\n200|3|2"
    assert units_of(for_fit(as_text(text)).life_data[0]) == "100S 100S 0-200F 0-200F 200S"
    reading, asked = answered(as_text(text.replace("Inspected", "Wheels")), for_fit)
    assert (asked, units_of(reading.life_data[0])) == (["columns"], "100S 100S 0-200F 0-200F 200S")


@pytest.mark.parametrize(
    ("header", "asked"),
    [("entry", []), ("Age at entry (h)", []), ("Start", ["columns"]), ("Prior hours", ["columns"])],
)
def test_late_entry_is_read_or_asked_about(header, asked):
    reading, options = answered(as_text(f"Hours|Status|{header}\n412|F|100\n980|S|0"), for_fit)
    assert options == asked
    assert [unit.entry_life for unit in reading.life_data[0].observations] == [100, 0]


def test_running_units_are_suspensions_on_the_rig():
    for text in (
        with_statuses("F", "F", "S", "läuft noch"),
        "Hours|Status|Running\n412|F|\n655|F|no\n980|S|no\n980|S|yes",
    ):
        assert units_of(for_fit(as_text(text)).life_data[0]) == "412F 655F 980S 980R"


@pytest.mark.parametrize("status", ["Failed (rig)", "Removed, spalled", "Failed?", "not IR"])
def test_status_that_says_two_things_is_not_guessed(status):
    assert "line 4" in refusal(as_text(with_statuses("F", "F", status, "S"))).message


def test_row_without_a_cross_is_not_dropped():
    assert "line 3" in refusal(as_text("Hours|Failed|Suspended\n412|x|\n655||\n980||x")).message


@pytest.mark.parametrize(
    ("header", "unit", "life"),
    [
        ("Thousands of Cycles", "cycles", 412_000),
        ("Cycles (thousands)", "cycles", 412_000),
        ("Revolutions (millions)", "mrev", 412),
        ("Cycles (x1000)", "cycles", 412_000),
        ("Life (10³ rev)", "revolutions", 412_000),
        ("Umdrehungen (Mio.)", "mrev", 412),
        ("Life, 10^7 cycles", "mcycles", 4120),
        ("Life [×10^6 rev]", "mrev", 412),
    ],
)
def test_factor_in_a_header_is_applied(header, unit, life):
    (found,) = for_import(f"{header};Status\n412;F\n", **TYPE).campaigns
    assert (found.life_unit, found.observations[0].life) == (unit, life)


def test_factor_survives_a_mapping_to_a_plain_unit():
    text = "Kesto, thousands;Status\n412;F\n"
    reading, _ = answered(text, columns=["Kesto, thousands=life (cycles)"], **TYPE)
    assert units_of(reading.campaigns[0]) == "412000F"


def test_days_are_converted_on_request():
    reading, asked = answered("Life (days)\n2\n3\n", **TYPE)
    assert (asked, units_of(reading.campaigns[0])) == (["life_unit"], "48F 72F")

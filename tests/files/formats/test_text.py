"""Encodings, separators, and what stands around a table."""

import codecs

import pytest

from tests.files.samples import (
    CLEAN,
    CLEAN_ROWS,
    bad_lines,
    for_fit,
    lives,
    questions,
    refusal,
    report,
    rows,
)

BODY = CLEAN.partition("\n")[2]
SAME_AS_CLEAN = {
    "clean": CLEAN,
    "windows line ends": CLEAN.replace("\n", "\r\n"),
    "old mac line ends": CLEAN.replace("\n", "\r"),
    "doubled carriage returns": CLEAN.replace("\n", "\r\r\n"),
    "no last line end": CLEAN.strip(),
    "dos end mark": CLEAN + "\x1a",
    "semicolons": CLEAN.replace(",", ";"),
    "semicolons and decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "tabs": CLEAN.replace(",", "\t"),
    "tabs and decimal commas": CLEAN.replace(",", "\t").replace(".", ","),
    "pipes": CLEAN.replace(",", "|"),
    "spaces": CLEAN.replace(",", " "),
    "declared separator": "sep=;\n" + CLEAN.replace(",", ";"),
    "aligned": "State End Time  Status  Count\n410.5    F   1\n1250     F   2\n2300.25  S  14\n",
    "markdown": "| life | status | count |\n|---|---|---|\n| 410.5 | F | 1 |\n| 1250 | F | 2 |\n"
    "| 2300.25 | S | 14 |\n",
    "fenced": f"```csv\n{CLEAN}```\n",
    "quoted": '"life","status","count"\n"410.5","F","1"\n"1250","F","2"\n"2300.25","S","14"\n',
    "quoted decimal commas": 'life,status,count\n"410,5",F,1\n1250,F,2\n"2300,25",S,14\n',
    "upper case": CLEAN.upper(),
    "lower case": CLEAN.lower(),
    "stray spaces": CLEAN.replace(",", " , ").replace("\n", " \n "),
    "no-break spaces": CLEAN.replace(",", "\u00a0,"),
    "other column order": "count,status,life\n1,F,410.5\n2,F,1250\n14,S,2300.25\n",
    "empty count is one": CLEAN.replace("F,1", "F,"),
    "short row": CLEAN.replace("F,1", "F"),
    "trailing separators": CLEAN.replace("\n", ",,\n"),
    "empty first column": "".join(f",{line}\n" for line in CLEAN.split()),
    "row numbers of pandas": ",life,status,count\n0,410.5,F,1\n1,1250,F,2\n2,2300.25,S,14\n",
    "printed by R": "  life status count\n1 410.5 F 1\n2 1250 F 2\n3 2300.25 S 14\n",
    "title": "Endurance test of 6205, lot 7\n" + CLEAN,
    "titles in cells": "Endurance test,,\nRig,2,\nDate:,2024-03-01,\n,,\n" + CLEAN,
    "title with another separator": "Rig 2, lot 7, spring\n" + CLEAN.replace(",", ";"),
    "comments": "# exported 2024-03-01\n" + CLEAN.replace("1250", "# second shift\n1250"),
    "blank rows": "\n\n" + CLEAN.replace("\n", "\n\n,,\n"),
    "note below": CLEAN + "\nTested at 80 °C, with oil VG 68\n",
    "note directly below": CLEAN + "Note: rig 2 was serviced in May\n",
    "legend below": CLEAN + "\nF = failed; S = suspended\n",
    "total below": CLEAN + "Total,,17\n",
    "repeated header": CLEAN.replace("1250", "life,status,count\n1250"),
    "row of units": "life,status,count\n[h],[-],[-]\n" + BODY,
    "row of no units": "life,status,count\n-,,[-]\n" + BODY,
    "german": "Laufzeit [h];Zustand;Anzahl\n410,5;Ausfall;1\n1.250;Ausfall;2\n"
    "2.300,25;Durchläufer;14\n",
}


@pytest.mark.parametrize("form", SAME_AS_CLEAN)
def test_form_gives_the_clean_result(form):
    assert rows(SAME_AS_CLEAN[form]) == CLEAN_ROWS


@pytest.mark.parametrize(
    ("mark", "encoding"),
    [
        (b"", "utf-8"),
        (codecs.BOM_UTF8, "utf-8"),
        (codecs.BOM_UTF16_LE, "utf-16-le"),
        (codecs.BOM_UTF16_BE, "utf-16-be"),
        (b"", "utf-16-le"),
        (b"", "utf-16-be"),
        (codecs.BOM_UTF32_LE, "utf-32-le"),
        (b"", "cp1252"),
    ],
)
def test_encoding_is_found(mark, encoding):
    content = mark + "life,note\n410,Außenring 80 °C\n900,Käfig\n".encode(encoding)
    assert rows(content, ("life", "note")) == [(410, "Außenring 80 °C"), (900, "Käfig")]


@pytest.mark.parametrize(
    ("encoding", "note"),
    [("cp1251", "выкрашивание наружного кольца подшипника"), ("cp932", "外輪のはく離が発生した")],
)
def test_other_scripts_are_found(encoding, note):
    content = f"life,note\n410,{note}\n".encode(encoding)
    assert rows(content, ("note",)) == [(note,)]


def test_guessed_code_page_is_shown_and_can_be_overruled():
    content = "life,note\n410,pierścień\n".encode("cp1250")
    assert "'pierœcieñ' on line 2" in report(content)
    assert rows(content, ("note",), encoding="cp1250") == [("pierścień",)]


def test_byte_order_mark_outranks_the_option():
    assert rows(CLEAN.encode("utf-16"), encoding="cp1252") == CLEAN_ROWS


@pytest.mark.parametrize("name", ["klingon", "rot13", "zlib", "unicode_escape"])
def test_only_character_sets_are_encodings(name):
    assert "is not an encoding" in refusal(CLEAN, encoding=name).message


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b" \n\n", "empty"),
        (b"life,status\n", "no rows"),
        (b"%PDF-1.7 ...", "PDF"),
        (b"\x89PNG\r\n", "picture"),
        (b"\x1f\x8b\x08", "compressed"),
        (b"<html><table>", "web page"),
        (b"\x01\x02\x03\x04\x00\x05\x06\x07", "neither text nor a workbook"),
        (CLEAN.encode("utf-16")[:-1], "not valid utf-16"),
        ("life,note\n410,Käfig äöü\n520,".encode() + b"K\xe4fig", "line 3 has a character"),
        (b'// lot 7\n{"key": "a"}', "not valid JSON"),
        (b'{"key": ', "not valid JSON"),
    ],
)
def test_file_without_a_table_is_refused_with_its_cause(content, cause):
    assert cause in refusal(content).message


@pytest.mark.parametrize(
    "text",
    [
        "410.5\n1250\n2300.25",
        "410,5\n1250\n2300,25",
        "life\n410.5\n1250\n2300.25",
        "Life, h\n410.5\n1250\n2300.25",
        "Lot 7\n410.5\n1250\n2300.25",
        "410.5, 1250, 2300.25",
        "410.5\t1250\t2300.25",
        "410.5 1250 2300.25",
    ],
)
def test_single_column_is_all_failures_and_says_so(text):
    assert rows(text) == [(410.5, "failure", 1), (1250, "failure", 1), (2300.25, "failure", 1)]
    assert "every life is taken as a failure" in report(text)


@pytest.mark.parametrize("sign", ["\t", " ", ",", ";"])
def test_pasted_lives_and_statuses_need_no_header(sign):
    pasted = "410.5 F\n900 S\n".replace(" ", sign)
    assert rows(pasted, filename="") == [(410.5, "failure", 1), (900, "suspension", 1)]


def test_headerless_comma_can_be_a_decimal_mark_or_a_separator():
    pasted = "410,1\n520,1\n900,0\n"
    assert "decimal" in questions(pasted)
    assert lives(pasted, decimal="comma") == [410.1, 520.1, 900]
    assert rows(pasted, ("status",), failure_code="1") == [("failure",)] * 2 + [("suspension",)]


@pytest.mark.parametrize("header", ["Life (h),Load (kN)", "Life [h],Rig [no]", "life,rig"])
def test_two_headers_above_whole_numbers_are_two_columns(header):
    assert lives(f"{header}\n410,5\n900,5\n") == [410, 900]


def test_header_that_can_be_one_or_two_raises_a_question():
    text = "time,d\n410,1\n900,0\n"
    assert "decimal" in questions(text)
    assert lives(text, decimal="comma") == [410.1, 900]
    assert rows(text, failure_code="1") == [(410, "failure", 1), (900, "suspension", 1)]


@pytest.mark.parametrize(("line", "sign"), [("410,520,900", "comma"), ("410 520 900", "space")])
def test_line_can_be_one_life_or_three(line, sign):
    assert questions(line)["delimiter"].choices == [sign, "tab"]
    assert lives(line, delimiter=sign) == [410, 520, 900]
    assert lives(line, delimiter="tab") == [410_520_900]


def test_report_says_how_the_file_was_read():
    text = "Lot 7\n\nLife (h);State;Operator\n410,5;F;A\n900;S;B\n\nChecked by the lab\n"
    found = for_fit(text.encode("utf-16")).report
    assert (found.format, found.encoding) == ("csv", "utf-16")
    assert (found.delimiter, found.decimal) == ("semicolon", "comma")
    (table,) = found.tables
    assert (table.header_line, table.rows, table.skipped_lines) == (3, 2, [1, 7])
    assert [(column.header, column.field, column.unit) for column in table.columns] == [
        ("Life (h)", "life", "h"),
        ("State", "status", None),
    ]
    assert table.ignored_columns == ["Operator"]


def test_all_bad_rows_are_listed_with_their_lines():
    text = (
        'Lot 7\n\nlife,status,count,note\n-5,F,1,\n410,F,1,"two\nlines"\n12O,F,1,\n\n0,F,1,\n'
        "500,maybe,1,\n600,F,1.5,\n,S,1,\n700,,1,\n800,F,0,\ninf,F,1,\n1e999,S,1,\n900,S,1,\n"
    )
    assert [(problem.line, problem.field) for problem in refusal(text).problems] == [
        (4, "life"),
        (7, "life"),
        (9, "life"),
        (10, "status"),
        (11, "count"),
        (12, "life"),
        (13, "status"),
        (15, "life"),
        (16, "life"),
    ]


def test_bad_life_is_quoted():
    assert "'-5' is negative" in refusal("life\n-5\n410\n").message


@pytest.mark.parametrize("last", ["9OO", "900 parsec", "ca. 900", "#DIV/0!"])
def test_damaged_last_life_is_refused_and_not_taken_for_a_note(last):
    assert bad_lines(f"life\n410\n520\n{last}\n") == [4]


@pytest.mark.parametrize("first", ["(41O)", "41O h", "S"])
def test_damaged_first_life_is_refused_and_not_taken_for_a_unit(first):
    assert bad_lines(f"life\n{first}\n520\n") == [2]


def test_unquoted_decimal_comma_in_a_comma_file_is_refused():
    error = refusal("life,count\n410,1\n520,5,1\n")
    assert "line 3: the row has 3 cells, but the header has 2" in error.message


def test_open_quotation_mark_does_not_swallow_rows():
    assert bad_lines('life,status,note\n410,F,"spall\n520,F,\n900,S,\n') == [2]


def test_row_above_the_header_is_not_taken_for_a_title():
    assert bad_lines("300,F,1\n" + CLEAN) == [1]


@pytest.mark.parametrize(
    ("text", "line"),
    [
        ("id,life\na,100\nb,250\nTotal,350\nc,400\n", 4),
        ("life\n100\n250\n400\n\n750\n", 6),
        ("life\n100\n250\n400\n\n250\n", 6),
    ],
)
def test_total_among_lives_is_refused(text, line):
    assert bad_lines(text) == [line]


@pytest.mark.parametrize(
    ("text", "unfailed"),
    [
        ("life\n410\n520\n\n14 bearings were suspended at 900 h\n", 14),
        ("Test stopped at 900 h with 14 survivors\nlife\n410\n520\n", 14),
        ("life,note\n410,spall\n520,spall\n900,still running\n", 1),
        ("life,failure_mode\n410,inner ring\n520,ball\n900,\n", 1),
    ],
)
def test_suspensions_that_only_words_mention_raise_a_question(text, unfailed):
    (asked,) = questions(text).values()
    assert rows(text, **{asked.option: asked.choices[0]}) == [
        (410, "failure", 1),
        (520, "failure", 1),
        (900, "suspension", unfailed),
    ]
    assert {status for _, status, _ in rows(text, all_failed=True)} == {"failure"}


def test_suspensions_without_a_number_cannot_be_added():
    assert "all_failed" in questions("life\n410\n520\n\nThe others were suspended\n")

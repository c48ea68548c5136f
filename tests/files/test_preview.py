"""The preview shows each table, and its choices map the columns."""

from bearinglife.errors import Option
from bearinglife.files import column_choices, preview_tables
from bearinglife.files.layout.columns import manual_mapping
from bearinglife.files.schemas import ReadOptions, ReadReport
from tests.files.samples import STORABLE, campaign, for_fit, units_of, workbook


def preview(content, **options):
    data = content.encode() if isinstance(content, str) else content
    return preview_tables(data, "lot", ReadOptions(**options))


def test_table_of_unknown_headers_is_shown_and_can_be_mapped():
    text = "Report\nAaa;Bbb;Ccc\n" + "412;F;5\n" * 20
    (table,) = preview(text)
    assert (table.header_line, table.row_count, len(table.rows)) == (2, 20, 12)
    assert (table.rows[0].line, table.rows[0].cells) == (3, ["412", "F", "5"])
    chosen = ["life (hours)", "status", "radial_load_n (kN)"]
    columns = [f"{c.reference}={choice}" for c, choice in zip(table.columns, chosen, strict=True)]
    assert [column.choice for column in preview(text, columns=columns)[0].columns] == chosen
    assert campaign(text, columns=columns).conditions.radial_load_n == 5000


def test_table_with_bad_rows_is_shown_as_it_is_read():
    (table,) = preview("Life (h);Fr [kN];Cage\n4l2;5;steel\n", **STORABLE)
    assert [(column.field, column.unit) for column in table.columns] == [
        ("life", "hours"),
        ("radial_load_n", "kN"),
        ("attribute", None),
    ]


def test_column_without_a_header_is_addressed_on_its_own_sheet():
    content = workbook({"A": [["life", ""], [412, "S"]], "B": [["life", "count"], [655, 2]]})
    assert preview(content)[0].columns[1].reference == "A!#2"
    found = for_fit(content, columns=["A!#2=status"]).life_data
    assert list(map(units_of, found)) == ["412S", "655F 655F"]


def test_every_choice_is_a_mapping_to_its_own_field():
    for choice in column_choices():
        (meaning,) = manual_mapping(ReadOptions(columns=[f"A={choice.value}"])).values()
        assert (meaning.field or "ignore") == choice.value.split()[0]


def test_file_without_a_table_has_no_preview():
    assert preview(b"%PDF-1.7") == preview('{"key": "a"}') == []


def test_report_keeps_its_options_and_kinds_through_json():
    report = for_fit("Report\nlife,Fr (kN)\n410,5\n520,5\n100,8\n").report
    again = ReadReport.model_validate_json(report.model_dump_json())
    assert again.dropped() == [
        "Columns ignored: Fr (kN).",
        "The text on line 1 was not kept: 'Report'.",
    ]
    assert Option("split_by") in again.assumed()[0].parts

"""Files past a limit are refused before they are read in full."""

import gc
import io
import zipfile

import pytest

from bearinglife.cli.reading import load_file
from bearinglife.errors import TooLargeError
from tests.files.samples import CLEAN_CELLS, archive, for_fit, parts_of, refusal, workbook

MEGABYTE = 2**20


def test_file_above_50_mb_is_refused(tmp_path):
    path = tmp_path / "large.csv"
    with path.open("wb") as file:
        file.truncate(50 * MEGABYTE + 1)
    with pytest.raises(TooLargeError, match="50 MB"):
        load_file(path)
    with pytest.raises(TooLargeError, match="50 MB"):
        for_fit(path.read_bytes())


@pytest.mark.parametrize("rows", [1_000_001, 5_000_000])
def test_more_than_a_million_rows_are_refused(rows):
    with pytest.raises(TooLargeError, match="1,000,000 rows"):
        for_fit("life\n" + "410\n" * rows)


def test_million_rows_are_read():
    (data,) = for_fit("Lot 7\nlife,status\n" + "410,F\n" * 1_000_000).life_data
    assert len(data.observations) == 1_000_000


def test_json_has_the_same_limit_on_rows():
    with pytest.raises(TooLargeError, match="1,000,000 rows"):
        for_fit('{"key": "a", "observations": [' + "{}," * 1_000_000 + "{}]}")


def test_too_many_campaigns_are_refused():
    with pytest.raises(TooLargeError, match="200,000 campaigns"):
        for_fit("campaign,life\n" + "".join(f"c{number},410\n" for number in range(200_001)))
    assert gc.isenabled()


def test_too_many_columns_are_refused():
    with pytest.raises(TooLargeError, match="2,000 columns"):
        for_fit("life,status" + ",x" * 2000 + "\n410,F\n")


def test_workbook_is_bounded_once_unpacked():
    output = io.BytesIO()
    with (
        zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as target,
        target.open("xl/sharedStrings.xml", "w") as part,
    ):
        for _ in range(501):
            part.write(bytes(MEGABYTE))
    with pytest.raises(TooLargeError, match=r"Unpacked.*500 MB"):
        for_fit(output.getvalue())


def test_part_is_held_to_the_size_that_it_declares():
    parts = parts_of(workbook({"Sheet1": CLEAN_CELLS})) | {"xl/padding.xml": bytes(MEGABYTE)}
    true_size, false_size = (size.to_bytes(4, "little") for size in (MEGABYTE, 100))
    head, _, tail = archive(parts).rpartition(true_size)
    assert "damaged" in refusal(head + false_size + tail).message


def test_stray_cell_in_the_far_corner_is_refused():
    parts = parts_of(workbook({"Sheet1": CLEAN_CELLS}))
    corner = b'<row r="1048576"><c r="XFD1048576"><v>1</v></c></row></sheetData>'
    sheet = "xl/worksheets/sheet1.xml"
    parts[sheet] = parts[sheet].replace(b"</sheetData>", corner)
    with pytest.raises(TooLargeError, match="stray cells"):
        for_fit(archive(parts))


def test_flood_of_bad_rows_is_counted_in_full_and_listed_in_part():
    error = refusal("life,status\n" + "-1,F\n" * 10_500)
    assert "10,500 faults" in error.message
    assert len(error.problems) == 10_000

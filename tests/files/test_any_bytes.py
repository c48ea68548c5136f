"""Whatever the bytes, the reader gives data or a sentence."""

import json
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bearinglife.errors import InputError
from tests.files.samples import STORABLE, for_fit, for_import

WORKBOOKS = Path(__file__).parent / "workbooks"
HEADERS = (
    "life|Life (h)|time|x|status|c|censored|Failures|Suspensions|count|n|campaign|Start|End|"
    "last_good|l10|shape|tested|estimate|model|predicted_l10|predicted_l10[a]|Fr [kN]|C/P|Load|"
    "date|tags|steel|bearing_type|Subset ID|notes|name|unit|failure_count|suspension_life|other|"
)
CELLS = (
    '0|1|2|-1|410|0.5|1,234|1e308|1e-320|F|S|*|a|h|ml|Total|01/02/2024|["a",1]|"|# x|Fr: 5 kN|²||'
)
options = st.fixed_dictionaries(
    {},
    optional={
        "failure_code": st.sampled_from(["0", "1", "F"]),
        "decimal": st.sampled_from(["point", "comma"]),
        "split_by": st.just(["#1"]),
        "columns": st.sampled_from(HEADERS.split("|")).map(lambda field: [f"#2={field}"]),
        "all_failed": st.booleans(),
        "estimate": st.just("ml"),
    },
)


@st.composite
def tables(draw):
    header = draw(st.lists(st.sampled_from(HEADERS.split("|")), min_size=1, max_size=5))
    row = st.lists(st.sampled_from(CELLS.split("|")), min_size=len(header), max_size=len(header))
    lines = [*draw(st.lists(row, max_size=1)), header, *draw(st.lists(row, max_size=4))]
    return "\n".join(map(draw(st.sampled_from(",;\t ")).join, lines))


def assert_data_or_sentence(content, **options):
    for read in (for_fit, for_import):
        try:
            reading = read(content, **STORABLE, **options)
        except InputError as error:
            assert error.message.endswith((".", "?"))  # noqa: PT017
        else:
            assert reading.life_data or reading.campaigns or reading.predictions


@settings(max_examples=200)
@given(st.sampled_from([b"", b"life,status\n", b"\xff\xfe", b"PK\x03\x04", b'{"']), st.binary())
def test_arbitrary_bytes(start, rest):
    assert_data_or_sentence(start + rest)


@settings(max_examples=200)
@given(tables(), options)
def test_arbitrary_tables(text, options):
    assert_data_or_sentence(text, **options)


@given(
    st.dictionaries(
        st.sampled_from(["key", "observations", "summary", "conditions", "tags", "life_unit"]),
        st.recursive(
            st.none() | st.integers() | st.text(max_size=3),
            lambda inner: st.lists(inner) | st.dictionaries(st.just("life"), inner),
            max_leaves=4,
        ),
    )
)
def test_arbitrary_json(document):
    assert_data_or_sentence(json.dumps(document))


@pytest.mark.parametrize("extension", ["xlsx", "xls", "ods"])
@settings(max_examples=4)
@given(st.lists(st.tuples(st.floats(0, 1, exclude_max=True), st.integers(0, 255)), min_size=3))
def test_damaged_workbooks(extension, changes):
    content = bytearray((WORKBOOKS / f"lab.{extension}").read_bytes())
    for place, value in changes:
        content[8 + int(place * (len(content) - 8))] = value
    assert_data_or_sentence(bytes(content))

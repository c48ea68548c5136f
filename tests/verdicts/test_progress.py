import pytest
from hypothesis import given
from hypothesis import strategies as st

from bearinglife.campaigns.schemas.campaign import Observation
from bearinglife.errors import BearinglifeError
from bearinglife.schemas.common import parse
from bearinglife.verdicts.compute.progress import after_progress, in_words
from bearinglife.verdicts.schemas.progress import Progress
from tests.support.running import on_rig

NAMED = [
    on_rig(500, specimen="B1", attributes={"head": "1"}),
    on_rig(300, specimen="B2"),
    {"life": 200, "status": "failure", "specimen": "B3"},
]


def after(rows, heads=None, **update):
    return after_progress([Observation(**row) for row in rows], parse(Progress, update), "h", heads)


def state(rows):
    return [(row.life, "running" if row.running else row.status, row.count) for row in rows]


def test_only_running_units_move():
    assert state(after(NAMED, life=700)) == [(700, "running", 1)] * 2 + [(200, "failure", 1)]


def test_added_time_keeps_the_differences_and_the_digits():
    rows = after([on_rig(0.1), on_rig(5)], add_life=0.2)
    assert [row.life for row in rows] == [0.3, 5.2]


def test_single_units_move_by_name():
    assert [row.life for row in after(NAMED, add_life=10, specimens=["b2"])] == [500, 310, 200]
    rows = after(NAMED, add_life=24, lives=[{"specimen": "B2", "life": 305}])
    assert [row.life for row in rows] == [524, 305, 200]


def test_failures_come_out_of_a_counted_row():
    failures = [{"life": 650, "failure_mode": "IR spall"}, {"count": 2, "row": 1}]
    rows = after([on_rig(600, 20)], life=700, failures=failures)
    assert state(rows) == [(700, "running", 17), (650, "failure", 1), (700, "failure", 2)]
    assert [row.failure_mode for row in rows] == [None, "IR spall", None]


def test_a_failure_can_name_the_unit_that_it_takes_from_a_row():
    rows = after([on_rig(600, 20)], failures=[{"row": 1, "specimen": "B7"}])
    assert [row.specimen for row in rows] == [None, "B7"]


def test_unnamed_rows_of_one_age_serve_as_one():
    rows = after([on_rig(600)] * 3, failures=[{"count": 2}])
    assert [row.running for row in rows] == [False, False, True]


def test_a_new_bearing_takes_the_freed_head_at_life_0():
    update = {"failures": [{"specimen": "B1", "life": 510}], "new_units": [{"specimen": "B4"}]}
    rows = after(NAMED, heads=2, add_life=24, **update)
    assert state(rows)[:2] == [(510, "failure", 1), (324, "running", 1)]
    assert (rows[0].attributes, rows[3]) == ({"head": "1"}, Observation(**on_rig(0, specimen="B4")))


def test_the_end_leaves_suspensions():
    rows = after(NAMED, add_life=1, suspensions=[{"specimen": "B2", "life": 300}], end=True)
    assert state(rows) == [(501, "suspension", 1), (300, "suspension", 1), (200, "failure", 1)]


def test_a_failure_before_the_last_update_must_be_declared():
    rows = after(NAMED, failures=[{"specimen": "B1", "life": 450}], backdate=True)
    assert state(rows)[0] == (450, "failure", 1)


@pytest.mark.parametrize(
    ("rows", "update", "code", "cause"),
    [
        (NAMED, {"life": 400}, "life_runs_backwards", "B1 had already reached 500 h"),
        (NAMED, {"failures": [{"specimen": "B1", "life": 45}]}, "life_runs_backwards", "backdate"),
        (NAMED, {"failures": [{"specimen": "B9"}]}, "unknown_specimen", "running are B1 and B2"),
        (NAMED, {"failures": [{"specimen": "B3"}]}, "unknown_specimen", "failed at 200 h"),
        (NAMED, {"failures": [{"row": 3}]}, "unknown_specimen", "no running unit"),
        (NAMED, {"failures": [{"row": 1, "specimen": "B2"}]}, "unknown_specimen", "is B1"),
        (NAMED, {"failures": [{"specimen": "B1"}] * 2}, "too_few_running", "failures.1"),
        (NAMED, {"failures": [{}]}, "unit_not_clear", "say which"),
        (NAMED, {"new_units": [{"specimen": "b3"}]}, "specimen_in_use", "b3"),
        (NAMED, {"heads": 2, "new_units": [{}]}, "no_free_head", "3 units would run on 2 heads"),
        (NAMED, {"life": 1, "add_life": 1}, "invalid_input", "not both"),
        (NAMED, {}, "invalid_input", "nothing to record"),
        (NAMED[2:], {"life": 900}, "not_running", "No unit"),
        ([on_rig(5, 20)], {"failures": [{"count": 21}]}, "too_few_running", "20"),
        ([on_rig(5, 20)], {"failures": [{"specimen": "B9"}]}, "unknown_specimen", "no names"),
        ([on_rig(5, 20)], {"life": 9, "failures": [{"life": 90}]}, "life_not_reached", "9 h"),
        ([on_rig(0, 20)], {"failures": [{}]}, "invalid_input", "above 0"),
        ([on_rig(5), on_rig(9)], {"failures": [{}]}, "unit_not_clear", "say which"),
    ],
)
def test_bad_input_names_its_cause(rows, update, code, cause):
    with pytest.raises(BearinglifeError, match=cause) as refused:
        after(rows, **update)
    assert refused.value.code == code


@given(st.lists(st.integers(1, 9), min_size=1), st.lists(st.integers(1, 9), max_size=5))
def test_no_update_loses_or_invents_a_unit(counts, failing):
    rows = [on_rig(5, count) for count in counts]
    update = {"add_life": 1, "failures": [{"count": count} for count in failing]}
    if sum(failing) > sum(counts):
        with pytest.raises(BearinglifeError):
            after(rows, **update)
    else:
        rows = after(rows, **update)
        assert sum(row.count for row in rows) == sum(counts)
        assert sum(row.count for row in rows if row.status == "failure") == sum(failing)


def test_the_default_reason_says_what_happened():
    update = parse(Progress, {"life": 1700, "failures": [{"count": 2}], "end": True})
    assert in_words(update, "h") == "Ran to 1,700 h; 2 failures; ended the test"

import json

import pytest

from tests.support.commands import run_command


def plan(options):
    return run_command("plan", *options.split())


def test_a_design_comes_as_json():
    (design,) = json.loads(plan("--tested 30 --failures 6 --rigs 10 --json").stdout)["designs"]
    assert design["expected_ecl"] == pytest.approx(6.4, abs=3 * design["expected_ecl_error"])
    assert design["expected_ecl_error"] < 0.25
    assert (design["design"], design["rigs"]) == ("failure_truncated", 10)


def test_a_search_prints_each_kind_of_design_side_by_side():
    done = plan("--target-ecl 30 --runs 2000")
    assert done.stdout.startswith("The smallest designs with an expected ECL of at least 30 %")
    for heading in ("All fail", "Stopped at", "Sudden death", "Duration / L10"):
        assert heading in done.stdout


def test_a_target_out_of_reach_is_said_plainly():
    done = plan("--target-ecl 99 --max-tested 10 --runs 1000")
    assert done.stdout == "No design reaches the target.\n"
    assert "raise --max-tested" in done.stderr


def test_the_prose_of_a_warning_is_not_taken_for_flags():
    done = plan("--tested 10 --failures 3 --runs 1000")
    assert done.stderr.endswith("4 failures: 10 bearings with 3 failures.\n")


def test_an_impossible_design_ends_in_a_sentence():
    done = plan("--tested 5 --failures 6")
    assert (done.returncode, done.stdout) == (1, "")
    assert done.stderr == "Error: --failures (6) cannot exceed --tested (5).\n"


def test_a_demonstration_gives_the_bearings_for_a_test_time():
    options = "--required-life 1000 --percentile 5 --confidence 90 --shape 3 --failures 0"
    done = plan(f"{options} --test-time 1500 --json")
    demonstration = json.loads(done.stdout)["demonstration"]
    assert (demonstration["tested"], demonstration["test_time"]) == (14, 1500)
    assert "If the true shape is 2.3" in done.stderr


def test_a_demonstrations_time_is_printed_rounded_up():
    """1,000 · (ln 10 / (10 · −ln 0.9))^(1/1.1) is 2,035.5."""
    done = plan("--required-life 1000 --tested 10")
    assert done.stdout.startswith("Run 10 bearings to a life of 2,036. If none fails, L10 is")
    assert "Give your own --shape" in done.stderr

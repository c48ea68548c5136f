import json

import pytest

from tests.support.commands import run_command

BOUNDS = "--l10-10 71.14 --l10-50 100 --shape-50 1.87 --shape-90 2.36"


def ecl(options):
    return run_command("ecl", *options.split())


def test_the_papers_first_test_is_scored_from_its_bounds():
    done = ecl(f"--calculated-l10 80 {BOUNDS}")
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout.startswith("ECL 74.1 % for a calculated L10 of 80.00 (P1 12.98 %, P2 6.71")


def test_a_summary_is_scored_with_its_ceiling():
    done = ecl(
        "--calculated-l10 176.5 --tested 40 --failures 22 --l10 527 --shape 2.22 "
        "--estimate median_unbiased --json"
    )
    result = json.loads(done.stdout)
    assert (result["ecl"], result["l10_50"], result["shape_50"]) == (0, 527, 2.22)
    assert result["ceiling"] == pytest.approx(90.5, abs=0.5)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (f"--calculated-l10 80 {BOUNDS} --tested 30", "Give either"),
        (f"--calculated-l10 0 {BOUNDS}", "--calculated-l10"),
        (f"--calculated-l10 80 {BOUNDS} --l10-50 50", "cannot exceed l10_50"),
        ("--calculated-l10 80 --tested 30 --failures 6 --l10 9 --shape 1", "Also give --estimate"),
    ],
)
def test_bad_input_gets_a_sentence(options, cause):
    done = ecl(options)
    assert (done.returncode, done.stdout) == (1, "")
    assert done.stderr.startswith("Error: ")
    assert cause in done.stderr

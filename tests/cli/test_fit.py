import json

import pytest

from tests.support.commands import run_command
from tests.support.inputs import CASES, EXAMPLES

FIRST_FAILURES = "life\n120\n180\n260\n300\n410\n520\n"


def fit_text(text, options=""):
    return run_command("fit", "-", *options.split(), stdin=text)


def test_json_has_one_fit_a_line_with_the_promised_fields():
    done = run_command(
        "fit", EXAMPLES / "mccool_1982_steels.csv", "--json", "--calculated-l10", "4.5"
    )
    fits = {fit["campaign"]: fit for fit in map(json.loads, done.stdout.splitlines())}
    assert (done.returncode, len(fits)) == (0, 5)
    steel = fits["mccool-pp-m50"]
    promised = {"method": "weibull2", "bounds": "pivotal", "exact": True, "design": "complete"}
    promised |= {"tested": 10, "failures": 10, "runs": 100_000, "seed": 0}
    assert steel.items() >= promised.items()
    assert steel["estimate"].keys() == {"shape", "scale", "l10"}
    assert steel["l10"] == pytest.approx(
        {"5": 2.228, "10": 2.747, "50": 4.663, "90": 6.573, "95": 7.104}, rel=0.01
    )
    assert steel["conformity"].keys() >= {"ecl", "p1", "p2", "ceiling", "best_l10"}
    assert steel["warnings"][0]["code"] == "small_sample"
    assert "Warning: mccool-pp-m50: This test has 10 units" in done.stderr


def test_text_shows_the_design_the_bounds_and_the_unit():
    done = fit_text(
        FIRST_FAILURES,
        "--group-size 4 --life-unit hours --percentile 1 --level 97.5 --runs 5000 --seed 3 "
        "--calculated-l10 200",
    )
    assert done.returncode == 0
    for part in (
        "24 units, 6 failures, sudden death",
        "pivotal bounds (exact, 5,000 runs, seed 3)",
        "97.5 %",
        "L1 (h)",
        "for a calculated L10 of 200.0 h",
    ):
        assert part in done.stdout
    assert "Warning" not in done.stdout


def test_two_processes_print_the_same_bounds():
    first, second = (fit_text(FIRST_FAILURES, "--json").stdout for _ in range(2))
    assert json.loads(first)["bounds"] == "pivotal"
    assert first == second


def test_one_mode_is_fitted_from_coded_statuses_with_the_named_bounds():
    text = "life,status,failure_mode\n10,0,spall\n20,0,cage\n30,0,spall\n45,0,spall\n50,1,\n"
    done = fit_text(text, "--json --failure-code 0 --failure-mode spall --bounds likelihood_ratio")
    result = json.loads(done.stdout)
    assert (result["tested"], result["failures"], result["bounds"]) == (5, 3, "likelihood_ratio")


def test_a_test_without_failures_prints_its_lower_bounds():
    done = fit_text("life,status,count\n500,S,12\n", "--shape 1")
    [row] = [line.split() for line in done.stdout.splitlines() if line.startswith("L10")]
    # 6,000 hours on test, times ln 0.9 / ln 0.05 and ln 0.9 / ln 0.1.
    assert row == ["L10", "–", "211.0", "274.5", "–", "–", "–"]


def test_a_campaign_without_a_fit_does_not_hide_the_others():
    done = fit_text("campaign,life\ntied,5\ntied,5\nsound,3\nsound,8\n", "--json")
    assert (done.returncode, json.loads(done.stdout)["campaign"]) == (1, "sound")
    assert "Error: tied: All failures share one life" in done.stderr


@pytest.mark.parametrize(
    ("name", "options", "cause"),
    [
        ("negative_life.csv", "", "line 2, life"),
        ("single_failure_last.csv", "", "--shape"),
        ("absent.csv", "", "absent.csv"),
        ("all_tied.csv", "--shape nan", "shape: "),
        ("all_tied.csv", "--threshold 3", "applies to method weibull3 or moments"),
        ("all_tied.csv", "--plot plot.bmp", ".svg or .png"),
    ],
)
def test_bad_input_gets_a_sentence_and_no_result(name, options, cause):
    done = run_command("fit", CASES / name, *options.split())
    assert (done.returncode, done.stdout) == (1, "")
    assert cause in done.stderr.partition("Error: ")[2]
    assert "Traceback" not in done.stderr


def test_each_campaign_gets_a_plot_of_its_own(tmp_path):
    text = "campaign,life\na,3\na,8\nb,4\nb,7\n"
    done = run_command("fit", "-", "--plot", tmp_path / "plot.svg", stdin=text)
    assert done.returncode == 0
    plots = {path.name: "<svg" in path.read_text() for path in tmp_path.iterdir()}
    assert plots == {"plot-a.svg": True, "plot-b.svg": True}

import json

from tests.support.commands import run_command

SIX = "".join(f"six,{life},F,1\n" for life in (410, 520, 640, 700, 830, 900)) + "six,900,S,24\n"


def fit(tmp_path, rows, options):
    (tmp_path / "lives.csv").write_text(f"campaign,life,status,count\n{rows}")
    return run_command("fit", tmp_path / "lives.csv", *options.split())


def test_a_planned_stop_asks_for_more_than_the_lower_bound(tmp_path):
    """The conditional 10 % and 8 % bounds of these lives are 493 and 474."""
    options = "--required-l10 485 --bounds conditional --json"
    plain = json.loads(fit(tmp_path, SIX, options).stdout)
    assert (plain["verdict"]["outcome"], plain["verdict"]["l10_lower"]) == (
        "met",
        plain["l10"]["10"],
    )
    planned = json.loads(fit(tmp_path, SIX, f"{options} --stop-at-failures 6").stdout)
    assert planned["verdict"]["outcome"] == "undecided"


def test_a_test_without_failures_has_a_verdict_though_no_fit(tmp_path):
    done = fit(tmp_path, f"none,600,S,22\n{SIX}", "--required-l10 600")
    assert done.returncode == 0
    assert done.stdout.startswith("none: Met: L10 is at least 600, with 90 % confidence.")
    assert "Undecided" in done.stdout


def test_a_plan_without_a_required_life_is_refused(tmp_path):
    assert fit(tmp_path, SIX, "--heads 8").stderr == "Error: --heads needs --required-l10.\n"

import json

import pytest

from tests.support.commands import run_command


def life(options):
    return run_command("life", *options.split())


def test_the_life_is_printed_with_its_intermediate_values():
    done = life(
        "--bearing-type deep_groove_ball --model iso281-modified --dynamic-load-rating-n 50900 "
        "--radial-load-n 3500 --axial-load-n 1000 --static-load-rating-n 24000 --f0 13.2 "
        "--speed-rpm 800 --pitch-diameter-mm 65 --viscosity-mm2-s 20 "
        "--contamination-factor 0.5 --fatigue-load-limit-n 1850"
    )
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout.startswith("L10 = 388,9")
    for value in ("3,783", "0.920", "7.666"):
        assert value in done.stdout


def test_a_variant_and_its_high_reliability_lives_come_as_json():
    done = life(
        "--bearing-type deep_groove_ball --load-ratio 0.1 --exponent 4 --factor 2 "
        "--percentile 1 --bearings 8 --json"
    )
    result = json.loads(done.stdout)
    assert (result["l10"], result["life_unit"]) == (pytest.approx(20_000), "mrev")
    iso, conservative = result["reliability"]["assumptions"].values()
    assert (iso["a1"]["1"], conservative["a1"]["1"]) == pytest.approx((0.25, 0.12), abs=0.005)
    assert iso["system_lives"]["10"] == pytest.approx(5000)


def test_stle_factors_come_from_the_options_and_warnings_go_to_standard_error():
    done = life(
        "--bearing-type angular_contact_ball --model lundberg-palmgren --load-ratio 2 "
        "--steel M50 --melting-process VIM-VAR --forged-raceways"
    )
    assert done.stdout.startswith("L10 = 1.8000 Mrev")
    assert "Warning: The equivalent load is above the dynamic load rating" in done.stderr


def test_inputs_that_the_model_ignores_are_named():
    done = life("--bearing-type deep_groove_ball --load-ratio 0.2 --contamination-factor 0")
    assert done.stdout.startswith("L10 = 125.00 Mrev")
    assert "Only the model iso281-modified uses --contamination-factor;" in done.stderr


def test_known_lives_make_a_system():
    done = life("--l10 600 --l10 300 --shape 1 --unit hours")
    heading, *rows = done.stdout.splitlines()
    assert heading.split() == ["ISO", "Conservative", "Your", "shape"]
    (system,) = [row for row in rows if row.startswith("L10 of 2 bearings (h)")]
    assert system.endswith("200.0")


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--bearing-type deep_groove_ball --radial-load-n 100", "--dynamic-load-rating-n (or --"),
        ("--bearing-type deep_groove_ball --load-ratio nan", "Error: --load-ratio: "),
        ("--bearing-type deep_groove_ball --steel 9310", "--steel: must be 52100, M50, "),
        ("--l10 100 --percentile 100", "Error: --percentile: "),
        ("--bearing-type deep_groove_ball --model mine", "iso281-basic, "),
        ("--l10 100 --speed-rpm 100", "either --bearing-type"),
    ],
)
def test_bad_input_ends_in_a_sentence(options, cause):
    done = life(options)
    assert (done.returncode, done.stdout) == (1, "")
    assert done.stderr.startswith("Error: ")
    assert cause in done.stderr
    assert len(done.stderr.splitlines()) == 1


def test_a_duty_cycle_comes_from_a_file(tmp_path):
    table = tmp_path / "cycle.csv"
    table.write_text("share_of_time,Fr (kN),speed_rpm\n0.5,1,1000\n0.5,2,1000\n")
    done = life(
        f"--bearing-type deep_groove_ball --duty-cycle {table} --required-life 1e4 --unit mrev"
    )
    # The mean load is the cube root of 4.5 kN³.
    assert done.stdout.startswith("An L10 of 10,000 Mrev needs C = 35,569 N\nL10 = 10,000 Mrev")
    assert done.stdout.split()[-1] == "88.9"


def test_all_models_stand_side_by_side():
    done = life(
        "--bearing-type deep_groove_ball --model all --radial-load-n 1000 --rolling-elements 7 "
        "--element-diameter-mm 11.5 --pitch-diameter-mm 43.5 --dynamic-load-rating-n 23400"
    )
    lines = [line.split() for line in done.stdout.splitlines()]
    assert ["iso16281-reference", "13,163"] in lines
    assert "--contamination-factor (or --cleanliness)" in " ".join(done.stdout.split())
    assert "Warning: iso16281-reference: With no value for --radial-clearance-mm" in done.stderr

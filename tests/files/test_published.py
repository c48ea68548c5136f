"""Published data are read as they are, given at most options."""

import json

import pytest

from tests.files.samples import CLEAN, STORABLE, campaign, for_fit, for_import, rows_of
from tests.support.commands import run_command
from tests.support.inputs import csv_rows, public_data

LIVES = [
    "bearing_cage",
    "generator_fans",
    "lieblein_zelen_23",
    "mccool_1980_four_stresses",
    "shock_absorbers",
    "turbine_cracks_interval",
    "xjtu_sy",
]


@pytest.mark.parametrize("name", LIVES)
def test_every_published_life_is_read(name):
    path = public_data(name)
    (data,) = for_fit(path.read_bytes()).life_data
    assert rows_of(data, ("life", "status", "count", "last_good")) == [
        (
            float(row["life"]),
            {"F": "failure", "S": "suspension"}[row["status"]],
            int(row["count"]),
            float(row["last_good"]) if row.get("last_good") else None,
        )
        for row in csv_rows(path)
    ]


def test_failure_modes_are_kept():
    found = campaign(public_data("shock_absorbers").read_bytes())
    assert {unit.failure_mode for unit in found.observations} == {"Mode1", "Mode2", None}


def test_overload_tests_split_by_their_load():
    options = STORABLE | {"life_unit": "minutes", "split_by": ["load_kN"]}
    found = for_import(public_data("xjtu_sy").read_bytes(), **options).campaigns
    assert [
        (len(c.observations), c.conditions.equivalent_load_n, c.conditions.speed_rpm) for c in found
    ] == [(5, 12000, 2100), (5, 11000, 2250), (5, 10000, 2400)]
    assert {(c.life_unit, c.conditions.dynamic_load_rating_n) for c in found} == {
        ("minutes", 12820)
    }


def test_summaries_of_lieblein_and_zelen_are_read():
    path = public_data("lieblein_zelen_210_groups")
    found = for_fit(path.read_bytes(), all_failed=True, estimate="ml").life_data
    assert [(data.summary.tested, data.summary.l10, data.summary.shape) for data in found] == [
        (int(row["n_bearings"]), float(row["L10"]), float(row["weibull_slope"]))
        for row in csv_rows(path)
    ]


def fits(*arguments, stdin=None):
    finished = run_command("fit", *arguments, "--json", "--runs", 200, stdin=stdin)
    assert finished.returncode == 0, finished.stderr
    return [json.loads(line) for line in finished.stdout.splitlines()]


@pytest.mark.parametrize(
    ("name", "shape"), [("shock_absorbers", 3.1605), ("turbine_cracks_interval", 1.4848)]
)
def test_command_fits_a_published_file(name, shape):
    (fit,) = fits(public_data(name))
    assert fit["estimate"]["shape"] == pytest.approx(shape, abs=1e-4)


def test_command_splits_by_stress():
    found = fits(public_data("mccool_1980_four_stresses"), "--split-by", "stress_mpsi")
    assert sorted(fit["tested"] for fit in found) == [9, 10, 10, 10]


def test_command_asks_and_takes_the_answers_as_flags():
    pasted = "Durée\tCensor\tFreq\n410,5\t0\t1\n1250\t0\t2\n2300,25\t1\t14\n"
    mapping = ("--column", "Durée=life")
    asked = run_command("fit", "-", *mapping, stdin=pasted)
    assert (asked.returncode, asked.stdout) == (1, "")
    assert "--failure-code" in asked.stderr
    assert fits("-", *mapping, "--failure-code", 0, stdin=pasted) == fits("-", stdin=CLEAN)

"""Duty cycles, the rating for a wanted life, and all models side by side."""

import pytest

from bearinglife.calculator.compute import bearing_of, calculate_life, compare_models
from bearinglife.calculator.schemas import Application, LifeRequest
from bearinglife.errors import InputError
from bearinglife.files.duty_cycle import read_duty_cycle
from bearinglife.models.compute.formulas import FORMULAS
from tests.support.predictions import (
    BALLS_6305,
    GEOMETRIC,
    LUBRICATED,
    MODIFIED,
    PRONOSTIA,
    RADIAL,
    REFERENCE,
)

NTN = (
    "Share of time (%);Fr (kN);Speed (rpm)\n"
    "5;18,3;1200\n10;31,3;1000\n60;48,3;800\n15;57,4;600\n10;78,2;400"
)
RATED = {"dynamic_load_rating_n": 1e4}


def life(conditions, bearing_type="deep_groove_ball", **more):
    return calculate_life(LifeRequest(bearing_type=bearing_type, conditions=conditions, **more))


def step(share, load=None, speed=None, **more):
    return {"share_of_time": share, "radial_load_n": load, "speed_rpm": speed} | more


@pytest.mark.parametrize(("unit", "per_mrev"), [(None, 1e6 / 60 / 770), ("mrev", 1)])
def test_ntns_duty_cycle_has_the_life_of_its_mean_load(unit, per_mrev):
    cycle = read_duty_cycle(NTN.encode())
    found = life({"dynamic_load_rating_n": 4e5}, "needle_roller", duty_cycle=cycle, life_unit=unit)
    values = {each.name: each.value for each in found.steps}
    assert (values["mean_speed"], values["mean_load"]) == pytest.approx((770, 50_000), rel=1e-3)
    assert found.l10 == pytest.approx(1024 * per_mrev, rel=3e-3)
    assert sum(line.share_of_damage for line in found.duty_cycle) == pytest.approx(100)
    assert found.warnings == []


def test_each_step_has_its_own_modification_factor():
    thin = life(LUBRICATED | {"viscosity_mm2_s": 8}, model=MODIFIED).l10
    cycle = [step(0.25), step(0.75, viscosity_mm2_s=8)]
    expected = 1 / (0.25 / 388_990 + 0.75 / thin)
    assert life(LUBRICATED, model=MODIFIED, duty_cycle=cycle).l10 == pytest.approx(
        expected, rel=1e-5
    )


@pytest.mark.parametrize(("unit", "expected"), [("minutes", 4e6), ("mrev", 2000)])
def test_idle_steps_add_time_or_revolutions_but_no_damage(unit, expected):
    cycle = [step(25, 1000, 1000), step(25, 0, 1000), step(50, 9000, 0)]
    assert life(RATED, duty_cycle=cycle, life_unit=unit).l10 == pytest.approx(expected)


def test_warnings_name_their_steps_and_odd_shares():
    found = life(RATED, duty_cycle=[step(45, 1000), step(45, 6000)])
    assert found.l10 == pytest.approx(2 / (0.1**3 + 0.6**3))
    shares, heavy = found.warnings
    assert (shares.code, heavy.code, heavy.message[:7]) == (
        "shares_rescaled",
        "heavy_load",
        "Step 2:",
    )


@pytest.mark.parametrize(
    ("cycle", "cause"),
    [
        ([step(50, 1000), step(50, axial_load_n=0)], "Step 2 .* radial_load_n"),
        ([step(50, 1000), step(50, 1000, 500)], "Step 1 .* speed_rpm"),
        ([step(100, 1000, 0), step(0, 1000, 100)], "no step"),
    ],
)
def test_a_step_that_lacks_an_input_is_named(cycle, cause):
    with pytest.raises(InputError, match=cause):
        life(RATED, duty_cycle=cycle, life_unit="mrev")


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ("radial_load_n,speed_rpm\n1,2", "no column share_of_time"),
        ("share_of_time,Fr\n100,5", "give its unit"),
        ("share_of_time,Fr (bar)\n100,5", "not a unit|no condition"),
        ("share_of_time,wind\n100,5", "no condition"),
        ("share_of_time,C/P\n100,5", "no condition"),
        ("share_of_time,rpm,speed_rpm\n100,5,5", "repeats"),
        ("share_of_time\tradial_load_n\n100\t1,200", "decimals or thousands"),
        ("step,share_of_time\n1,100\nTotal,100", "a total"),
        ("share_of_time,Fr (kN)\nhalf,5", "line 2"),
        ("share_of_time,rpm", "a row for each step"),
    ],
)
def test_a_table_that_could_be_misread_is_refused(table, cause):
    with pytest.raises(InputError, match=cause):
        read_duty_cycle(table.encode())


def test_a_table_may_hold_words_percent_signs_and_gaps():
    table = (
        "step,share_of_time,Temperature (°F),cleanliness\nstart,10 %,212,normal\nrun,90 %,,-/15/12"
    )
    assert read_duty_cycle(table.encode()) == [
        {"share_of_time": 10, "temperature_c": pytest.approx(100), "cleanliness": "normal"},
        {"share_of_time": 90, "cleanliness": "-/15/12"},
    ]


@pytest.mark.parametrize(
    ("model", "conditions", "wanted", "rating"),
    [
        ("iso281-basic", {"radial_load_n": 3500, "speed_rpm": 800}, 64_078, 50_900),
        ("iso281-basic", RADIAL, 8 * 64_078, 2 * 50_900),
        (MODIFIED, LUBRICATED | {"dynamic_load_rating_n": None}, 388_990, 50_900),
        ("zaretsky", {"equivalent_load_n": 100}, 1e4, 1000),
        (GEOMETRIC, PRONOSTIA | {"radial_load_n": 100}, 1000, 1000),
        (REFERENCE, BALLS_6305 | {"radial_load_n": 1000}, 13_163 / 8, 11_700),
    ],
)
def test_the_rating_for_a_wanted_life(model, conditions, wanted, rating):
    found = life(conditions, model=model, required_life=wanted)
    assert found.required_rating_n == pytest.approx(rating, rel=2e-5)


def test_the_rating_for_a_duty_cycle_is_that_for_its_mean_load():
    cycle = read_duty_cycle(NTN.encode())
    found = life({}, "needle_roller", duty_cycle=cycle, life_unit="mrev", required_life=1024)
    assert (found.required_rating_n, found.l10) == pytest.approx((4e5, 1024), rel=1e-3)


def test_a_load_ratio_alone_gives_no_rating_in_newtons():
    found = life({"load_ratio": 0.1}, required_life=8000)
    assert found.required_rating_n is None
    assert "2 times" in found.warnings[0].message


def test_all_models_stand_side_by_side_and_name_what_they_lack():
    application = Application(conditions=BALLS_6305 | {"radial_load_n": 1000})
    models = {key: formula.definition(key) for key, formula in FORMULAS.items()}
    result = compare_models(bearing_of(application, "deep_groove_ball"), application, models)
    lines = {line.model: line for line in result.models}
    assert lines[REFERENCE].prediction.l10 == pytest.approx(13_163, abs=0.5)
    assert lines[MODIFIED].missing == ["viscosity_mm2_s", "speed_rpm", "contamination_factor"]
    assert result.contact_stress.mpa == pytest.approx(1791, abs=0.5)
    assert result.conclusion.endswith("and 299,800 Mrev (zaretsky).")

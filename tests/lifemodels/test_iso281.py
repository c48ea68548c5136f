import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bearinglife.errors import InputError, MissingInputError
from bearinglife.lifemodels import a_iso, basic_rating_life, convert_life, reference_viscosity

BALL, ROLLER = "deep_groove_ball", "cylindrical_roller"


def test_ball_life_goes_with_the_cube_and_roller_life_with_ten_thirds():
    assert basic_rating_life(BALL, 1 / 8) == pytest.approx(512)
    assert basic_rating_life(ROLLER, 1 / 8) == pytest.approx(1024)


def test_a_specimen_has_no_rating_life():
    with pytest.raises(MissingInputError, match="not test_specimen"):
        basic_rating_life("test_specimen", 0.2)


@pytest.mark.parametrize("ratio", [0, -1, math.nan, math.inf])
def test_a_bad_load_ratio_is_named(ratio):
    with pytest.raises(InputError, match="load_ratio"):
        basic_rating_life(BALL, ratio)


def test_a_life_that_overflows_is_refused():
    with pytest.raises(MissingInputError, match="too large"):
        basic_rating_life(BALL, 1e-200)


def test_reference_viscosity_changes_formula_at_1000_rpm():
    assert reference_viscosity(100, 100) == pytest.approx(4500 / 10**1.66)
    assert reference_viscosity(1000, 40) == pytest.approx(22.5)


@pytest.mark.parametrize("bearing", [BALL, ROLLER])
@pytest.mark.parametrize("kappa", [0.4, 1.0])
def test_the_branches_of_a_iso_meet(bearing, kappa):
    assert a_iso(bearing, kappa - 1e-9, 0.3) == pytest.approx(a_iso(bearing, kappa, 0.3), rel=1e-3)


def test_a_iso_at_a_viscosity_ratio_of_one():
    assert a_iso(BALL, 1, 0.125) == pytest.approx(0.1 * (1 - 0.5684**0.83 / 2) ** -9.3)
    assert a_iso(ROLLER, 1, 1 / 32) == pytest.approx(0.1 * (1 - 0.3511 / 4) ** -9.185)


def test_a_viscosity_ratio_above_4_counts_as_4():
    assert a_iso(BALL, 3.9, 0.05) < a_iso(BALL, 4, 0.05) == a_iso(BALL, 40, 0.05)


def test_a_iso_does_not_apply_below_a_viscosity_ratio_of_a_tenth():
    assert a_iso(ROLLER, 0.1, 1) == pytest.approx(0.1)
    with pytest.raises(MissingInputError, match=r"below a viscosity ratio of 0\.1"):
        a_iso(ROLLER, 0.099, 1)


@pytest.mark.parametrize("fatigue_ratio", [0.6, 2.6, 100])
def test_a_iso_stops_at_50_also_past_its_pole(fatigue_ratio):
    assert a_iso(BALL, 2, fatigue_ratio) == 50


def test_thrust_bearings_divide_the_fatigue_ratio():
    assert a_iso("thrust_ball", 2, 0.3) == pytest.approx(a_iso(BALL, 2, 0.1))
    assert a_iso("thrust_roller", 2, 0.25) == pytest.approx(a_iso(ROLLER, 2, 0.1))


@given(st.sampled_from([BALL, ROLLER]), st.floats(0.1, 5), st.floats(0, 6))
def test_better_lubrication_or_a_lighter_load_never_shortens_the_life(bearing, kappa, x):
    factor = a_iso(bearing, kappa, x)
    assert 0.1 <= factor <= a_iso(bearing, kappa * 1.1, x) <= 50
    assert factor <= a_iso(bearing, kappa, x * 1.1)


def test_time_and_revolutions_convert_by_the_speed():
    assert convert_life(6, "mrev", "hours", 1000) == pytest.approx(100)
    assert convert_life(90, "minutes", "revolutions", 200) == pytest.approx(18_000)
    assert convert_life(2, "hours", "minutes") == 120
    assert convert_life(3, "mcycles", "cycles") == 3e6


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("mrev", "hours"), "needs speed_rpm"),
        (("cycles", "mrev", 1000), "stress cycles"),
        (("days", "hours"), "'days' is not a life unit"),
    ],
)
def test_a_conversion_that_cannot_be_made_says_why(arguments, cause):
    with pytest.raises(InputError, match=cause):
        convert_life(1, *arguments)

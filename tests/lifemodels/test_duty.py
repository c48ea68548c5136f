"""Duty cycles and oscillation."""

import math

import pytest

from bearinglife.errors import InputError
from bearinglife.lifemodels import duty_cycle_life, mean_load, oscillation_speed


def test_ntns_mean_load():
    loads, speeds = [18.3, 31.3, 48.3, 57.4, 78.2], [1200, 1000, 800, 600, 400]
    assert mean_load([5, 10, 60, 15, 10], loads, speeds, 10 / 3) == pytest.approx(50.0, abs=0.05)


def test_skfs_combined_life():
    lives = [11_050, 57_260, 1_318_000, 11_600_000]
    assert duty_cycle_life([0.05, 0.4, 0.45, 0.1], lives) == pytest.approx(84_300, abs=50)


def test_a_standstill_adds_time_and_no_damage():
    assert duty_cycle_life([1, 3], [100, math.inf]) == 400


@pytest.mark.parametrize(
    ("shares", "lives"), [([1], [1, 2]), ([0], [1]), ([-1, 2], [1, 1]), ([1], [0])]
)
def test_a_cycle_that_makes_no_sense_is_refused(shares, lives):
    with pytest.raises(InputError):
        duty_cycle_life(shares, lives)


def test_an_oscillation_must_pass_two_rolling_elements():
    assert oscillation_speed(61, 180, 12) == 61
    with pytest.raises(InputError, match="more than 60°"):
        oscillation_speed(60, 180, 12)

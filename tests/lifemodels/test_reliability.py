import math

import pytest

from bearinglife.errors import InputError
from bearinglife.lifemodels import reliability_factor, system_life

# Blachère and Morales-Espejel (2021), Tables 2 and 3: L10, L5, L2, L1, L0.1 and L0.05.
PUBLISHED = {
    (1.5, 0.0): [1, 0.62, 0.33, 0.21, 0.045, 0.028],
    (1.5, 0.05): [1, 0.64, 0.37, 0.25, 0.093, 0.077],
    (1.1, 0.0): [1, 0.52, 0.22, 0.12, 0.015, 0.0077],
    (1.1, 0.05): [1, 0.54, 0.26, 0.16, 0.064, 0.057],
}


@pytest.mark.parametrize(("shape", "minimum"), PUBLISHED)
def test_factors_round_to_the_published_tables(shape, minimum):
    factors = [
        reliability_factor(percent, shape=shape, minimum_life_ratio=minimum)
        for percent in (10, 5, 2, 1, 0.1, 0.05)
    ]
    assert [float(f"{factor:.2g}") for factor in factors] == PUBLISHED[shape, minimum]


def test_the_default_factor_is_that_of_iso_281():
    assert round(reliability_factor(1), 2) == 0.25


def test_like_bearings_divide_the_life_by_a_root_of_their_number():
    assert system_life([1000], shape=1.5, count=8) == pytest.approx(250)


def test_nine_systems_in_ten_survive_the_system_life():
    lives = [800, 1500, 9000]
    life = system_life(lives, shape=1.1, count=2)
    assert math.prod(0.9 ** ((life / l10) ** 1.1) for l10 in lives * 2) == pytest.approx(0.9)


def test_a_steep_shape_does_not_overflow_the_system_life():
    assert system_life([1e-20, 1e20], shape=100) == pytest.approx(1e-20, rel=1e-9, abs=0)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: reliability_factor(0), "percent"),
        (lambda: reliability_factor(100), "percent"),
        (lambda: reliability_factor(1, shape=0), "shape"),
        (lambda: reliability_factor(99, shape=1e-4), "too small"),
        (lambda: reliability_factor(1, minimum_life_ratio=1), "minimum_life_ratio"),
        (lambda: system_life([], shape=1), "l10s"),
        (lambda: system_life([1, math.nan], shape=1), "l10"),
    ],
)
def test_a_bad_argument_is_named(call, cause):
    with pytest.raises(InputError, match=cause):
        call()

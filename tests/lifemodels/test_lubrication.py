"""Viscosity, cleanliness and additives."""

import pytest

from bearinglife.errors import MissingInputError
from bearinglife.lifemodels import (
    a_iso,
    a_iso_with_additives,
    contamination_factor,
    operating_viscosity,
)


@pytest.mark.parametrize(
    ("celsius", "viscosity"), [(40, 200), (50, 112.9), (60, 68.7), (65, 54.9), (100, 16)]
)
def test_viscosity_at_a_temperature(celsius, viscosity):
    assert operating_viscosity(200, 16, celsius) == pytest.approx(viscosity, abs=0.05)


@pytest.mark.parametrize("values", [(16, 200, 60), (200, 0.1, 60), (200, 16, -200)])
def test_an_oil_that_cannot_be_is_refused(values):
    with pytest.raises(MissingInputError):
        operating_viscosity(*values)


@pytest.mark.parametrize(
    "name", ["normal", "Normal cleanliness", "grease, normal", "normal_grease"]
)
def test_normal_grease(name):
    assert contamination_factor(name, 0.8, 46).factor == pytest.approx(0.2078, abs=5e-5)


@pytest.mark.parametrize(
    ("cleanliness", "oil_filter", "c1", "c2"),
    [
        ("high", None, 0.0864, 0.6796),
        ("slight to typical", None, 0.0177, 1.887),
        ("severe", None, 0.0115, 2.662),
        ("very severe", None, 0.00617, 4.06),
        ("-/13/10", "in_line", 0.0864, 0.5663),
        ("–/15/12", "in_line", 0.0432, 0.9987),
        ("19/17/14", "in_line", 0.0288, 1.6329),
        ("ISO 4406 -/19/16", "in_line", 0.0216, 2.3362),
        ("13/10", "none", 0.0864, 0.6796),
        ("-/15/12", "off_line", 0.0288, 1.141),
        ("ISO 17/14", None, 0.0133, 1.67),
        ("-/19/16", None, 0.00864, 2.5164),
        ("-/21/18", "in_line", 0.00411, 3.8974),
        ("-/15/13", "none", 0.0133, 1.67),
        ("-/11/8", "none", 0.0864, 0.6796),
    ],
)
def test_each_class_has_its_constants(cleanliness, oil_filter, c1, c2):
    found = contamination_factor(cleanliness, 0.5, 125, oil_filter)
    assert found.factor == pytest.approx(c1 * 0.5**0.68 * 125**0.55 * (1 - c2 / 5))


def test_the_limits_of_the_contamination_factor():
    assert contamination_factor("typical", 4, 1000).factor == pytest.approx(1 - 0.1677)
    assert contamination_factor("very severe", 1, 30).factor == 0
    assert contamination_factor("severe", 9, 50) == contamination_factor("severe", 4, 50)


@pytest.mark.parametrize("cleanliness", ["NAS 7", "-/12/15", "-/22/19", "15"])
def test_a_cleanliness_outside_the_table_is_refused(cleanliness):
    with pytest.raises(MissingInputError, match=cleanliness):
        contamination_factor(cleanliness, 1, 50)


def test_krws_roller_example():
    kappa = 27 / (45_000 * 500**-0.83 * 140**-0.5)
    assert a_iso("spherical_roller", kappa, 0.7 * 57.1 / 90.2) == pytest.approx(1.73, abs=0.005)


@pytest.mark.parametrize(
    ("kappa", "fatigue_ratio", "cleanliness", "as_at"),
    [(0.3, 0.05, 0.2, 1), (0.3, 0.05, 0.19, 0.3), (2, 0.05, 0.5, 2), (0.9, 0.4, 0.5, 0.9)],
)
def test_additives_count_as_a_ratio_of_one_within_their_limits(
    kappa, fatigue_ratio, cleanliness, as_at
):
    found = a_iso_with_additives("deep_groove_ball", kappa, fatigue_ratio, cleanliness)
    assert found == a_iso("deep_groove_ball", as_at, fatigue_ratio)


def test_additives_raise_the_factor_to_three_at_most():
    assert a_iso("deep_groove_ball", 0.3, 0.4) < 3 < a_iso("deep_groove_ball", 1, 0.4)
    assert a_iso_with_additives("deep_groove_ball", 0.3, 0.4, 0.5) == 3

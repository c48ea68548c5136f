"""The catalogues' load factors."""

import pytest

from bearinglife.errors import MissingInputError
from bearinglife.lifemodels import LoadFactors, load_factors

ANGULAR = "angular_contact_ball"


@pytest.mark.parametrize(
    ("angle", "e", "single", "pair"),
    [
        (25, 0.68, (0.41, 0.87), (0.67, 1.41, 0.92)),
        (30, 0.80, (0.39, 0.76), (0.63, 1.24, 0.78)),
        (40, 1.14, (0.35, 0.57), (0.57, 0.93, 0.55)),
        (35, 0.97, (0.37, 0.665), (0.60, 1.085, 0.665)),
    ],
)
def test_angular_contact(angle, e, single, pair):
    assert load_factors(ANGULAR, contact_angle_deg=angle)[:4] == pytest.approx((e, *single, 0))
    assert load_factors(ANGULAR, contact_angle_deg=angle, opposed=True)[:4] == pytest.approx(
        (e, *pair)
    )


@pytest.mark.parametrize(
    ("load", "e", "y", "pair_y1", "pair_y"),
    list(
        zip(
            (0.178, 0.357, 0.714, 1.07, 1.43, 2.14, 3.57, 5.35, 7.14),
            (0.38, 0.40, 0.43, 0.46, 0.47, 0.50, 0.55, 0.56, 0.56),
            (1.47, 1.40, 1.30, 1.23, 1.19, 1.12, 1.02, 1.00, 1.00),
            (1.65, 1.57, 1.46, 1.38, 1.34, 1.26, 1.14, 1.12, 1.12),
            (2.39, 2.28, 2.11, 2.00, 1.93, 1.82, 1.66, 1.63, 1.63),
            strict=True,
        )
    ),
)
def test_angular_contact_at_15_degrees(load, e, y, pair_y1, pair_y):
    at = {"contact_angle_deg": 15, "relative_axial_load": load}
    single, pair = load_factors(ANGULAR, **at), load_factors(ANGULAR, **at, opposed=True)
    assert single[:4] == pytest.approx((e, 0.44, y, 0))
    assert pair[:4] == pytest.approx((e, 0.72, pair_y, pair_y1))
    # The rule of continuity recovers the printed Y1, and leaves a single bearing without.
    assert LoadFactors.from_catalogue(e=e, x=0.72, y=pair_y).y1 == pytest.approx(pair_y1, abs=0.02)
    assert LoadFactors.from_catalogue(e=e, x=0.44, y=y).y1 == 0


def test_rollers():
    assert load_factors("tapered_roller", contact_angle_deg=45)[:4] == pytest.approx(
        (1.5, 0.4, 0.4, 0)
    )
    assert load_factors("spherical_roller", e=0.25)[:4] == pytest.approx((0.25, 0.67, 4, 2.68))


def test_the_rounding_of_a_single_rows_factors_makes_no_y1():
    assert LoadFactors.from_catalogue(e=0.37, x=0.4, y=1.7).y1 == 0


@pytest.mark.parametrize(
    ("bearing_type", "options"),
    [
        (ANGULAR, {"contact_angle_deg": 10}),
        (ANGULAR, {"contact_angle_deg": 45}),
        (ANGULAR, {"contact_angle_deg": 20}),
        ("tapered_roller", {"e": 0.4, "opposed": True}),
        ("tapered_roller", {"contact_angle_deg": 0}),
        ("cylindrical_roller", {}),
    ],
)
def test_factors_that_are_not_known_are_refused(bearing_type, options):
    with pytest.raises(MissingInputError):
        load_factors(bearing_type, **options)

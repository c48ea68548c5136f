"""Ratings from the geometry, against the values that NASA and the catalogues print."""

import math

import pytest

from bearinglife.errors import MissingInputError
from bearinglife.lifemodels import (
    Geometry,
    dynamic_load_rating,
    fatigue_load_limit,
    required_load_rating,
    static_load_factor,
    static_load_rating,
)

PRONOSTIA = Geometry("deep_groove_ball", 13, 3.5, 25.6)


def at_gamma(bearing_type, gamma, angle=0, size=10, **more):
    cosine = math.cos(math.radians(angle)) if angle < 90 else 1
    return Geometry(bearing_type, 6, size, size * cosine / gamma, angle, **more)


# Zaretsky, NASA/TP-2013-215305/REV1.
@pytest.mark.parametrize(
    ("gamma", "printed"),
    [
        (0.05, 60.71),
        (0.10, 72.15),
        (0.16, 77.58),
        (0.22, 77.48),
        (0.28, 74.23),
        (0.34, 69.16),
        (0.40, 62.92),
    ],
)
def test_radial_ball_factor(gamma, printed):
    rating = dynamic_load_rating(at_gamma("deep_groove_ball", gamma))
    assert rating / (6 ** (2 / 3) * 10**1.8) == pytest.approx(printed, rel=0.0014)


@pytest.mark.parametrize(
    ("gamma", "printed"),
    [(0.05, 81.51), (0.10, 92.62), (0.16, 97.35), (0.22, 97.02), (0.28, 93.72)],
)
def test_radial_roller_factor(gamma, printed):
    rating = dynamic_load_rating(at_gamma("cylindrical_roller", gamma, rows=2, roller_length_mm=7))
    assert rating / (14 ** (7 / 9) * 6**0.75 * 10 ** (29 / 27)) == pytest.approx(
        printed, rel=0.0014
    )


@pytest.mark.parametrize(("angle", "printed"), [(45, 79.68), (60, 74.16), (75, 70.69), (90, 73.27)])
def test_thrust_ball_factor(angle, printed):
    radians = math.radians(angle)
    of_angle = math.cos(radians) ** 0.7 * math.tan(radians) if angle < 90 else 1
    rating = dynamic_load_rating(at_gamma("thrust_ball", 0.1, angle))
    assert rating / (1.3 * of_angle * 6 ** (2 / 3) * 10**1.8) == pytest.approx(printed, abs=0.005)


def test_a_pair_at_an_angle_and_large_balls_follow_their_powers():
    rating = dynamic_load_rating(at_gamma("angular_contact_ball", 0.1, 40, size=50, rows=2))
    of_rows = (2 * math.cos(math.radians(40))) ** 0.7
    assert rating == pytest.approx(72.15 * of_rows * 6 ** (2 / 3) * 3.647 * 50**1.4, rel=0.0014)


def test_the_pronostia_bearing():
    assert dynamic_load_rating(PRONOSTIA) == pytest.approx(4018, abs=0.5)
    # A finer table of f0 gives 2,466; its entries are rounded by up to 0.3 %.
    assert static_load_rating(PRONOSTIA) == pytest.approx(2466, rel=0.003)
    assert round(static_load_rating(PRONOSTIA), -1) == 2470


@pytest.mark.parametrize(
    ("gamma", "radial", "thrust"),
    [
        (0.001, 14.72, 61.518),
        (0.05, 15.7, 57.5),
        (0.09, 16.5, 54.3),
        (0.10, 16.4, 53.5),
        (0.15, 15.2, 49.6),
        (0.20, 14.0, 45.7),
        (0.25, 12.8, 41.9),
        (0.30, 11.6, 38.2),
        (0.35, 10.5, 34.6),
    ],
)
def test_static_factors(gamma, radial, thrust):
    assert static_load_factor(at_gamma("deep_groove_ball", gamma)) == pytest.approx(radial)
    steep = Geometry("thrust_ball", 3, 10, 10 * math.sqrt(0.5) / gamma, 45)
    assert static_load_rating(steep) == pytest.approx(thrust * 3 * 100 * math.sqrt(0.5))


def test_static_ratings_at_the_ends_of_the_table_and_of_rollers():
    assert static_load_factor(at_gamma("deep_groove_ball", 0.4)) == pytest.approx(9.4)
    assert static_load_factor(at_gamma("thrust_ball", 0.1, 90)) == pytest.approx(61.6)
    rollers = Geometry("cylindrical_roller", 12, 10, 50, rows=2, roller_length_mm=8)
    assert static_load_rating(rollers) == pytest.approx(44 * 0.8 * 2 * 12 * 8 * 10)


@pytest.mark.parametrize(
    ("bearing_type", "pitch", "share"),
    [
        ("thrust_ball", 60, 1 / 22),
        ("deep_groove_ball", 400, 1 / 44),
        ("needle_roller", 100, 1 / 8.2),
        ("tapered_roller", 1000, 0.50119 / 8.2),
    ],
)
def test_fatigue_limit(bearing_type, pitch, share):
    assert fatigue_load_limit(bearing_type, 1e4, pitch) == pytest.approx(1e4 * share, rel=1e-5)


def test_the_rating_needed_for_a_life():
    assert required_load_rating("needle_roller", 100, 1024) == pytest.approx(800)


@pytest.mark.parametrize(
    ("geometry", "cause"),
    [
        (at_gamma("deep_groove_ball", 0.45), "from 0.01 to 0.4"),
        (at_gamma("deep_groove_ball", 0.005), "from 0.01 to 0.4"),
        (at_gamma("deep_groove_ball", 0.2, rows=2), "several rows"),
        (at_gamma("self_aligning_ball", 0.2), "self aligning"),
        (at_gamma("spherical_roller", 0.2, roller_length_mm=9), "spherical"),
        (at_gamma("thrust_roller", 0.2, 90, roller_length_mm=9), "thrust roller"),
    ],
)
def test_what_the_formulas_do_not_cover_is_refused(geometry, cause):
    with pytest.raises(MissingInputError, match=cause):
        dynamic_load_rating(geometry)


@pytest.mark.parametrize(
    ("values", "cause"),
    [
        (("deep_groove_ball", 14, 11.5, 43.5), "do not fit"),
        (("deep_groove_ball", 2, 11.5, 43.5), "3 to 1,000"),
        (("angular_contact_ball", 7, 11.5, 43.5, 60), "0° to 45°"),
        (("thrust_ball", 7, 11.5, 43.5, 0), "45° to 90°"),
    ],
)
def test_an_impossible_geometry_is_refused(values, cause):
    with pytest.raises(MissingInputError, match=cause):
        dynamic_load_rating(Geometry(*values))

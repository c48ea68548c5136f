"""Hertz contact and the reference life. The 6305's values agree with an open program's."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from bearinglife.errors import MissingInputError
from bearinglife.lifemodels import Geometry, ball_loads, hertz_contacts, reference_life

BEARING, RATING = Geometry("deep_groove_ball", 7, 11.5, 43.5), 23_400


@pytest.mark.parametrize(
    ("radial", "axial", "clearance", "life", "direction", "shift"),
    [
        (1000, 0, 0, 13_163, "radial", 15.110),
        (0, 1000, 0, 2222.7, "axial", 133.54),
        (1000, 0, 0.01, 10_796, "radial", 21.223),
        (0, 1000, 0.01, 3115.9, "axial", 149.17),
        (1000, 1000, 0.01, 1630.6, "axial", 146.46),
    ],
)
def test_reference_lives_of_a_6305(radial, axial, clearance, life, direction, shift):
    loads = ball_loads(BEARING, radial, axial, radial_clearance_mm=clearance)
    assert reference_life(BEARING, RATING, loads).l10 == pytest.approx(life, rel=1e-4)
    assert 1000 * getattr(loads, f"{direction}_shift_mm") == pytest.approx(shift, rel=1e-4)


def test_intermediate_values_under_a_radial_load():
    loads = ball_loads(BEARING, 1000)
    life, contacts = (
        reference_life(BEARING, RATING, loads),
        hertz_contacts(BEARING, loads.loads_n[0]),
    )
    assert (loads.stiffness, max(loads.loads_n)) == pytest.approx((333_592, 619.6), rel=1e-4)
    assert (life.inner.rating_n, life.outer.rating_n) == pytest.approx((8423.2, 18_288.7), rel=1e-5)
    assert (life.inner.l10, life.outer.l10) == pytest.approx((14_198, 126_852), rel=1e-5)
    assert [contact.stress_mpa for contact in contacts] == pytest.approx([1791, 1525], abs=0.5)


def test_rings_that_are_held_square_live_longer():
    loads = ball_loads(BEARING, 1000, 1000, radial_clearance_mm=0.01, tilt_deg=0)
    assert reference_life(BEARING, RATING, loads).l10 == pytest.approx(2162, abs=0.5)


def test_many_balls_without_clearance_give_the_basic_life():
    geometry = Geometry("deep_groove_ball", 400, 11.5, 43.5)
    life = reference_life(geometry, RATING, ball_loads(geometry, 1000)).l10
    assert life / 23.4**3 == pytest.approx(0.999, abs=0.0005)


def test_the_ring_that_turns_takes_the_cubic_mean():
    loads = ball_loads(BEARING, 1000)
    inner, outer = (reference_life(BEARING, RATING, loads, ring) for ring in ("inner", "outer"))
    cubic = np.mean(np.array(loads.loads_n) ** 3) ** (1 / 3)
    assert inner.inner.equivalent_load_n == outer.outer.equivalent_load_n == pytest.approx(cubic)
    assert outer.l10 < inner.l10


def test_line_contact_matches_the_textbook_formula():
    # p = √(Q·E*/(π·L·R)), with E* = E/(2·(1 − ν²)).
    rollers = Geometry("cylindrical_roller", 12, 10, 50, roller_length_mm=8)
    expected = [math.sqrt(3000 * 210_000 / 1.82 / (math.pi * 8 * radius)) for radius in (4, 6)]
    assert [contact.stress_mpa for contact in hertz_contacts(rollers, 3000)] == pytest.approx(
        expected
    )


@given(
    st.integers(3, 30),
    st.sampled_from([0, 15, 40]),
    st.floats(-2, 4.5),
    st.floats(0, 90),
    st.sampled_from([0, 0.002, 0.05]),
    st.sampled_from([None, 0, -0.1]),
    st.floats(0.501, 1),
)
def test_the_balls_balance_the_load(balls, angle, log_load, direction, clearance, tilt, groove):
    geometry = Geometry(
        "angular_contact_ball", balls, 10, 5 * balls, angle, outer_groove_ratio=groove
    )
    load, direction = 10**log_load, math.radians(direction)
    radial, axial = load * math.cos(direction), load * math.sin(direction)
    found = ball_loads(geometry, radial, axial, radial_clearance_mm=clearance, tilt_deg=tilt)
    angles, places = np.radians(found.contact_angles_deg), np.arange(balls) * 2 * np.pi / balls
    along, across = found.loads_n * np.sin(angles), found.loads_n * np.cos(angles)
    assert [across @ np.cos(places), along.sum()] == pytest.approx([radial, axial], abs=1e-5 * load)
    if tilt is None:
        assert along @ np.cos(places) == pytest.approx(0, abs=1e-5 * load)
    else:
        assert found.tilt_deg == pytest.approx(tilt)


@pytest.mark.parametrize(
    ("geometry", "options", "cause"),
    [
        (BEARING, {"radial_clearance_mm": 10}, "millimetres"),
        (BEARING, {"axial_load_n": 1e9}, "too large"),
        (Geometry("angular_contact_ball", 7, 11.5, 43.5, 40, rows=2), {}, "one row"),
        (Geometry("thrust_ball", 7, 11.5, 43.5, 90), {}, "one row"),
    ],
)
def test_what_the_balance_does_not_cover_is_refused(geometry, options, cause):
    with pytest.raises(MissingInputError, match=cause):
        ball_loads(geometry, 1000, **options)

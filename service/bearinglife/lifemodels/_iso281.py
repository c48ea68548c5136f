"""The rating lives of ISO 281:2007, as bearing catalogues give them."""

import math
from bisect import bisect_left

from bearinglife.errors import MissingInputError, require_positive
from bearinglife.lifemodels._bearings import STANDARD_EXPONENTS, BearingType, rolling_element
from bearinglife.lifemodels._checks import power, representable, require_non_negative

MIN_VISCOSITY_RATIO = 0.1
MAX_VISCOSITY_RATIO = 4.0
MAX_A_ISO = 50.0
THRUST_DIVISORS = {"thrust_ball": 3.0, "thrust_roller": 2.5}

DEEP_GROOVE_X = 0.56
DEEP_GROOVE_AXIAL_LOADS = (0.172, 0.345, 0.689, 1.03, 1.38, 2.07, 3.45, 5.17, 6.89)
DEEP_GROOVE_E = (0.19, 0.22, 0.26, 0.28, 0.30, 0.34, 0.38, 0.42, 0.44)
_DEEP_GROOVE_Y = (2.30, 1.99, 1.71, 1.55, 1.45, 1.31, 1.15, 1.04, 1.00)


def basic_rating_life(bearing_type: BearingType, load_ratio: float) -> float:
    """L10 = (C/P)^p in million revolutions, with p = 3 (ball) or 10/3 (roller).

    `load_ratio` is P/C.
    """
    require_positive(load_ratio=load_ratio)
    return representable(power(load_ratio, -STANDARD_EXPONENTS[rolling_element(bearing_type)]))


def deep_groove_factors(relative_axial_load: float) -> tuple[float, float]:
    """e and Y at f0·Fa/C0, interpolated in the catalogue table and held at its ends."""
    loads = DEEP_GROOVE_AXIAL_LOADS
    load = min(max(relative_axial_load, loads[0]), loads[-1])
    row = max(bisect_left(loads, load), 1)
    share = (load - loads[row - 1]) / (loads[row] - loads[row - 1])
    return (
        (1 - share) * DEEP_GROOVE_E[row - 1] + share * DEEP_GROOVE_E[row],
        (1 - share) * _DEEP_GROOVE_Y[row - 1] + share * _DEEP_GROOVE_Y[row],
    )


def reference_viscosity(speed_rpm: float, pitch_diameter_mm: float) -> float:
    """ν1 in mm²/s: 45000·rpm^−0.83·Dpw^−0.5 below 1,000 rpm, else 4500·rpm^−0.5·Dpw^−0.5."""
    require_positive(speed_rpm=speed_rpm, pitch_diameter_mm=pitch_diameter_mm)
    of_speed = 45000 * power(speed_rpm, -0.83) if speed_rpm < 1000 else 4500 / math.sqrt(speed_rpm)
    return of_speed / math.sqrt(pitch_diameter_mm)


def a_iso(bearing_type: BearingType, viscosity_ratio: float, fatigue_ratio: float) -> float:
    """The life modification factor aISO at κ = ν/ν1 and x = eC·Cu/P, at most 50.

    Ball: 0.1·[1 − (2.5671 − A/κ^c)^0.83·x^(1/3)]^−9.3.
    Roller: 0.1·[1 − (1.5859 − B/κ^c)·x^0.4]^−9.185.
    Thrust bearings use x/3 (ball) or x/2.5 (roller). κ above 4 counts as 4; below 0.1 the
    method does not apply.
    """
    require_positive(viscosity_ratio=viscosity_ratio)
    require_non_negative(fatigue_ratio=fatigue_ratio)
    if viscosity_ratio < MIN_VISCOSITY_RATIO:
        raise MissingInputError(
            f"aISO does not apply below a viscosity ratio of 0.1; it is {viscosity_ratio:.3g}.",
            code="not_covered",
        )
    kappa = min(viscosity_ratio, MAX_VISCOSITY_RATIO)
    if kappa < 0.4:
        a, b, c = 2.2649, 1.3993, 0.054381
    else:
        a, b, c = 1.9987, 1.2348, 0.19087 if kappa < 1 else 0.071739
    x = fatigue_ratio / THRUST_DIVISORS.get(bearing_type, 1.0)
    # The rounded constants leave the lubrication term just below 0 at κ = 0.1.
    if rolling_element(bearing_type) == "ball":
        bracket, exponent = 1 - max(2.5671 - a / kappa**c, 0) ** 0.83 * x ** (1 / 3), -9.3
    else:
        bracket, exponent = 1 - max(1.5859 - b / kappa**c, 0) * x**0.4, -9.185
    return min(0.1 * power(bracket, exponent), MAX_A_ISO) if bracket > 0 else MAX_A_ISO

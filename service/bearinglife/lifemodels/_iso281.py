"""The rating lives of ISO 281:2007, as bearing catalogues give them."""

import math

from bearinglife.errors import MissingInputError, require_positive
from bearinglife.lifemodels._bearings import STANDARD_EXPONENTS, BearingType, rolling_element
from bearinglife.lifemodels._checks import power, representable, require_non_negative

MIN_VISCOSITY_RATIO = 0.1
MAX_VISCOSITY_RATIO = 4.0
MAX_A_ISO = 50.0
THRUST_DIVISORS = {"thrust_ball": 3.0, "thrust_roller": 2.5}


def basic_rating_life(bearing_type: BearingType, load_ratio: float) -> float:
    """The basic rating life of ISO 281: (C/P)^p, with p = 3 (ball) or 10/3 (roller).

    Parameters
    ----------
    bearing_type : BearingType
    load_ratio : float
        P/C.

    Returns
    -------
    float
        L10 in million revolutions.

    Examples
    --------
    >>> basic_rating_life("deep_groove_ball", load_ratio=0.25)
    64.0
    """
    require_positive(load_ratio=load_ratio)
    return representable(power(load_ratio, -STANDARD_EXPONENTS[rolling_element(bearing_type)]))


def required_load_rating(
    bearing_type: BearingType, equivalent_load_n: float, l10_mrev: float
) -> float:
    """The dynamic load rating that gives a wanted basic life: C = P·L10^(1/p).

    Parameters
    ----------
    bearing_type : BearingType
    equivalent_load_n : float
        P.
    l10_mrev : float
        The wanted L10, in million revolutions.

    Returns
    -------
    float
        C in newtons.

    Examples
    --------
    >>> round(required_load_rating("deep_groove_ball", 3500, 1000))
    35000
    """
    require_positive(equivalent_load_n=equivalent_load_n, l10_mrev=l10_mrev)
    exponent = STANDARD_EXPONENTS[rolling_element(bearing_type)]
    return equivalent_load_n * math.pow(l10_mrev, 1 / exponent)


def reference_viscosity(speed_rpm: float, pitch_diameter_mm: float) -> float:
    """The viscosity ν1 at which the oil film just separates the surfaces: κ = ν/ν1.

    Parameters
    ----------
    speed_rpm : float
    pitch_diameter_mm : float
        Dpw.

    Returns
    -------
    float
        45000·rpm^−0.83·Dpw^−0.5 below 1,000 rpm, else 4500·rpm^−0.5·Dpw^−0.5, in mm²/s.

    Examples
    --------
    >>> round(reference_viscosity(800, 65), 2)
    21.74
    """
    require_positive(speed_rpm=speed_rpm, pitch_diameter_mm=pitch_diameter_mm)
    of_speed = 45000 * power(speed_rpm, -0.83) if speed_rpm < 1000 else 4500 / math.sqrt(speed_rpm)
    return of_speed / math.sqrt(pitch_diameter_mm)


def a_iso(bearing_type: BearingType, viscosity_ratio: float, fatigue_ratio: float) -> float:
    """The life modification factor aISO at κ = ν/ν1 and x = eC·Cu/P, at most 50.

    Ball: 0.1·[1 − (2.5671 − A/κ^c)^0.83·x^(1/3)]^−9.3.
    Roller: 0.1·[1 − (1.5859 − B/κ^c)·x^0.4]^−9.185.

    Parameters
    ----------
    bearing_type : BearingType
        Thrust bearings use x/3 (ball) or x/2.5 (roller).
    viscosity_ratio : float
        κ. Above 4 it counts as 4; below 0.1 the method does not apply.
    fatigue_ratio : float
        x. The formula is meant for values up to 5.

    Returns
    -------
    float
        The factor on the basic rating life, from 0.1 to 50.

    Examples
    --------
    >>> round(a_iso("deep_groove_ball", 0.92011, 0.24451), 2)
    7.67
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


def a_iso_with_additives(
    bearing_type: BearingType,
    viscosity_ratio: float,
    fatigue_ratio: float,
    contamination_factor: float,
) -> float:
    """aISO for a lubricant with EP additives that are proven to work.

    If κ < 1 and eC ≥ 0.2, it is the value at κ = 1, but at most 3 or the value at the true κ,
    whichever is higher. Otherwise the additives earn nothing.

    Parameters
    ----------
    bearing_type, viscosity_ratio, fatigue_ratio
        As for `a_iso`.
    contamination_factor : float
        eC.

    Returns
    -------
    float

    Examples
    --------
    >>> a_iso_with_additives("deep_groove_ball", 0.3, 0.25, contamination_factor=0.5)
    3.0
    """
    plain = a_iso(bearing_type, viscosity_ratio, fatigue_ratio)
    if viscosity_ratio >= 1 or contamination_factor < 0.2:
        return plain
    return max(plain, min(a_iso(bearing_type, 1.0, fatigue_ratio), 3.0))

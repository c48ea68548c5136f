"""Load ratings from the geometry (ISO 281 and ISO 76, as catalogues and NASA print them)."""

import math

from bearinglife.errors import require_positive
from bearinglife.lifemodels._bearings import BearingType, rolling_element
from bearinglife.lifemodels._checks import not_covered
from bearinglife.lifemodels._geometry import Geometry
from bearinglife.lifemodels._tables import interpolate
from bearinglife.wording import in_words

_RADIAL_BALL = ("deep_groove_ball", "angular_contact_ball")
_RADIAL_ROLLER = ("cylindrical_roller", "needle_roller", "tapered_roller")
_RADIAL_GROOVE = (2 * 0.52 / (2 * 0.52 - 1)) ** 0.41
_THRUST_GROOVE = (2 * 0.535 / (2 * 0.535 - 1)) ** 0.41

_RADIAL_GAMMAS = (0, 0.05, 0.09, 0.10, 0.15, 0.20, 0.25, 0.30, 0.35, 0.40)
_RADIAL_F0 = (14.7, 15.7, 16.5, 16.4, 15.2, 14.0, 12.8, 11.6, 10.5, 9.4)
_THRUST_F0 = (61.6, 57.5, 54.3, 53.5, 49.6, 45.7, 41.9, 38.2, 34.6)


def dynamic_load_rating(geometry: Geometry) -> float:
    """The basic dynamic load rating C of ISO 281. A catalogue's is often 10 to 25 % higher.

    Parameters
    ----------
    geometry : Geometry
        Of a deep groove (one row), angular contact or thrust ball bearing, or of a cylindrical,
        needle or tapered roller bearing. All rollers get the factor bm = 1.1 of cylindrical ones.

    Returns
    -------
    float
        C in newtons.

    Examples
    --------
    >>> round(dynamic_load_rating(Geometry("deep_groove_ball", 13, 3.5, 25.6)))
    4018
    """
    _require_rated(geometry)
    count, size, cosine = geometry.rolling_elements, geometry.element_diameter_mm, geometry.cosine
    if geometry.bearing_type in _RADIAL_ROLLER:
        length = geometry.rows * (geometry.roller_length_mm or 0) * cosine
        fc = _roller_fc(_within(geometry.diameter_ratio, 0.01, 0.3))
        return 1.1 * fc * math.pow(length, 7 / 9) * math.pow(count, 3 / 4) * math.pow(size, 29 / 27)
    of_size = math.pow(size, 1.8) if size <= 25.4 else 3.647 * math.pow(size, 1.4)
    of_balls = 1.3 * math.pow(count, 2 / 3) * of_size
    if not geometry.is_thrust:
        fc = 0.41 * 0.95 * _RADIAL_GROOVE * _ball_fc(_within(geometry.diameter_ratio, 0.01, 0.4))
        return fc * math.pow(geometry.rows * cosine, 0.7) * of_balls
    angle = math.radians(geometry.contact_angle_deg)
    of_angle = 0.90 * (1 - math.sin(angle) / 3) * _THRUST_GROOVE
    if geometry.contact_angle_deg == 90:
        gamma = _within(size / geometry.pitch_diameter_mm, 0.01, 0.35)
        return of_angle * 98.0665 * math.pow(gamma / 2, 0.3) * of_balls
    fc = of_angle * _ball_fc(_within(geometry.diameter_ratio, 0.01, 0.35), ring_factor=1.0)
    return fc * math.pow(cosine, 0.7) * math.tan(angle) * of_balls


def _ball_fc(gamma: float, ring_factor: float = 1.04) -> float:
    """The part of fc that radial and thrust bearings share."""
    rings = ring_factor * ((1 - gamma) / (1 + gamma)) ** 1.72
    of_gamma = gamma**0.3 * (1 - gamma) ** 1.39 / (1 + gamma) ** (1 / 3)
    return float(98.0665 * of_gamma * (1 + rings ** (10 / 3)) ** -0.3)


def _roller_fc(gamma: float) -> float:
    rings = 1.04 * ((1 - gamma) / (1 + gamma)) ** (143 / 108)
    of_gamma = gamma ** (2 / 9) * (1 - gamma) ** (29 / 27) / (1 + gamma) ** (1 / 4)
    return float(551.13373 * 0.377 * 0.83 * of_gamma * (1 + rings ** (9 / 2)) ** (-2 / 9))


def static_load_factor(geometry: Geometry) -> float:
    """The factor f0 of the static rating, which also enters a ball bearing's load factors.

    Parameters
    ----------
    geometry : Geometry
        Of a type that `dynamic_load_rating` covers.

    Returns
    -------
    float
        From the table of ISO 76 for balls, and 44·(1 − γ) for rollers.

    Examples
    --------
    >>> round(static_load_factor(Geometry("deep_groove_ball", 9, 8, 40)), 1)
    14.0
    """
    _require_rated(geometry)
    gamma = geometry.diameter_ratio
    if geometry.bearing_type in _RADIAL_ROLLER:
        return 44 * (1 - _within(gamma, 0, 0.3))
    if geometry.is_thrust:
        return interpolate(_within(gamma, 0, 0.35), _RADIAL_GAMMAS[:-1], _THRUST_F0)
    return interpolate(_within(gamma, 0, 0.4), _RADIAL_GAMMAS, _RADIAL_F0)


def static_load_rating(geometry: Geometry) -> float:
    """The basic static load rating C0 of ISO 76.

    Parameters
    ----------
    geometry : Geometry
        Of a type that `dynamic_load_rating` covers.

    Returns
    -------
    float
        C0 in newtons.

    Examples
    --------
    >>> round(static_load_rating(Geometry("deep_groove_ball", 13, 3.5, 25.6)), -1)
    2470.0
    """
    size = geometry.element_diameter_mm
    length = geometry.roller_length_mm if geometry.bearing_type in _RADIAL_ROLLER else size
    angle = math.radians(geometry.contact_angle_deg)
    direction = math.sin(angle) if geometry.is_thrust else math.cos(angle)
    elements = geometry.rows * geometry.rolling_elements
    return static_load_factor(geometry) * elements * size * (length or 0) * direction


def fatigue_load_limit(
    bearing_type: BearingType, static_load_rating_n: float, pitch_diameter_mm: float
) -> float:
    """A rough fatigue load limit Cu. Makers print C0/13 to C0/27, so prefer a catalogue's.

    Parameters
    ----------
    bearing_type : BearingType
    static_load_rating_n : float
        C0.
    pitch_diameter_mm : float
        Dpw, which lowers the limit above 100 mm.

    Returns
    -------
    float
        C0/22 for balls and C0/8.2 for rollers, in newtons, times (100/Dpw)^0.5 or ^0.3.

    Examples
    --------
    >>> fatigue_load_limit("deep_groove_ball", 22_000, 400)
    500.0
    """
    require_positive(static_load_rating_n=static_load_rating_n, pitch_diameter_mm=pitch_diameter_mm)
    divisor, exponent = (22, 0.5) if rolling_element(bearing_type) == "ball" else (8.2, 0.3)
    return static_load_rating_n / divisor * math.pow(min(1, 100 / pitch_diameter_mm), exponent)


def _require_rated(geometry: Geometry) -> None:
    geometry.require_fit()
    kind = geometry.bearing_type
    if kind not in (*_RADIAL_BALL, *_RADIAL_ROLLER, "thrust_ball"):
        raise not_covered(f"No rating is calculated for a {in_words(kind)} bearing.")
    if geometry.rows > 1 and kind in ("deep_groove_ball", "thrust_ball"):
        raise not_covered(
            f"No rating is calculated for a {in_words(kind)} bearing of several rows."
        )


def _within(gamma: float, least: float, most: float) -> float:
    if not least <= round(gamma, 9) <= most:
        raise not_covered(
            f"The rating formula holds for Dw·cos α/Dpw from {least:g} to {most:g}, "
            f"and here it is {gamma:.3g}."
        )
    return gamma

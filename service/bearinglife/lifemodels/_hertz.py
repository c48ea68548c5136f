"""Hertz contact between a rolling element and its raceways, all of one steel."""

import math
from functools import lru_cache
from typing import NamedTuple

from bearinglife.errors import require_positive
from bearinglife.lifemodels._bearings import rolling_element
from bearinglife.lifemodels._checks import not_covered
from bearinglife.lifemodels._geometry import Geometry

# E' = E/(1 − ν²), in MPa.
_MODULUS = 210_000 / (1 - 0.3**2)


class Contact(NamedTuple):
    """One Hertz contact.

    Attributes
    ----------
    stress_mpa : float
        The pressure in its middle.
    half_length_mm, half_width_mm : float
        a, across the raceway, and b, in the direction of rolling.
    """

    stress_mpa: float
    half_length_mm: float
    half_width_mm: float


class Contacts(NamedTuple):
    inner: Contact
    outer: Contact


def hertz_contacts(
    geometry: Geometry, element_load_n: float, contact_angle_deg: float | None = None
) -> Contacts:
    """The contacts of one ball or cylindrical roller, for E = 210,000 MPa and ν = 0.3.

    Parameters
    ----------
    geometry : Geometry
        Rollers are taken as straight, and as loaded evenly along their length.
    element_load_n : float
        Q, the load on this element.
    contact_angle_deg : float, optional
        Its angle under load. Default: the nominal one.

    Returns
    -------
    Contacts
        `inner` and `outer`, each with `stress_mpa`, `half_length_mm` and `half_width_mm`.

    Examples
    --------
    >>> inner, outer = hertz_contacts(Geometry("deep_groove_ball", 7, 11.5, 43.5), 619.6)
    >>> round(inner.stress_mpa), round(outer.stress_mpa)
    (1791, 1525)
    """
    require_positive(element_load_n=element_load_n)
    if geometry.bearing_type in ("self_aligning_ball", "spherical_roller"):
        raise not_covered("No contact stress is calculated for a spherical raceway.")
    size, gamma = geometry.element_diameter_mm, geometry.diameter_ratio
    if contact_angle_deg is not None:
        gamma = size * math.cos(math.radians(contact_angle_deg)) / geometry.pitch_diameter_mm
    if rolling_element(geometry.bearing_type) == "roller":
        length = geometry.roller_length_mm or 0
        inner, outer = (
            _line(size / 2 * side, length, element_load_n) for side in (1 - gamma, 1 + gamma)
        )
        return Contacts(inner, outer)
    inner_groove, outer_groove = geometry.groove_ratios
    return Contacts(
        _point(size, 1 - gamma, inner_groove, element_load_n)[0],
        _point(size, 1 + gamma, outer_groove, element_load_n)[0],
    )


def ball_stiffness(geometry: Geometry) -> float:
    """cP in Q = cP·δ^1.5, for the approach δ of the two rings."""
    size, gamma = geometry.element_diameter_mm, geometry.diameter_ratio
    inner, outer = geometry.groove_ratios
    approach = _point(size, 1 - gamma, inner, 1.0)[1] + _point(size, 1 + gamma, outer, 1.0)[1]
    return math.pow(approach, -1.5)


def _line(radius: float, length: float, load: float) -> Contact:
    half_width = math.sqrt(8 * load * radius / (math.pi * length * _MODULUS))
    return Contact(2 * load / (math.pi * half_width * length), length / 2, half_width)


def _point(size: float, side: float, groove: float, load: float) -> tuple[Contact, float]:
    """The contact, and the approach of the two bodies. `side` is 1 − γ or 1 + γ."""
    along, across = side / 2, groove / (2 * groove - 1)
    ratio, first_kind, second_kind = _ellipse(across / along)
    radius = size / (1 / along + 1 / across)
    half_length = math.cbrt(6 * ratio**2 * second_kind * load * radius / (math.pi * _MODULUS))
    half_width = half_length / ratio
    stress = 3 * load / (2 * math.pi * half_length * half_width)
    return Contact(stress, half_length, half_width), 2 * stress * half_width * first_kind / _MODULUS


@lru_cache(maxsize=4096)
def _ellipse(radius_ratio: float) -> tuple[float, float, float]:
    """k = a/b, and the complete elliptic integrals K and E, where Ry/Rx = (k²E − K)/(K − E)."""
    from scipy.special import ellipe, ellipk

    # Hamrock and Brewe's approximation, refined by the secant method.
    square, before, miss_before = math.pow(radius_ratio, 4 / math.pi), 0.0, 0.0
    for attempt in range(50):
        first, second = float(ellipk(1 - 1 / square)), float(ellipe(1 - 1 / square))
        miss = radius_ratio - (square * second - first) / (first - second)
        if abs(miss) < 1e-10 * radius_ratio:
            break
        slope = (miss - miss_before) / (square - before) if attempt else -radius_ratio / square
        square, before, miss_before = square - miss / slope, square, miss
    return math.sqrt(square), first, second

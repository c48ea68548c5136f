"""The load on each ball, and the reference life that ISO/TS 16281 makes of it."""

import math
from typing import NamedTuple

from bearinglife.errors import InputError, require_positive
from bearinglife.lifemodels._ball_loads import balance, directions
from bearinglife.lifemodels._bearings import Ring
from bearinglife.lifemodels._checks import not_covered, power, representable, require_non_negative
from bearinglife.lifemodels._geometry import Geometry
from bearinglife.lifemodels._hertz import ball_stiffness

# The mean load of a ball, in the solver's units, at which it would be crushed many times over.
_HEAVIEST = 1.0


class BallLoads(NamedTuple):
    """How a bearing's balls share its load.

    Attributes
    ----------
    loads_n, contact_angles_deg : tuple of float
        Of each ball, starting with the one under the radial load.
    free_contact_angle_deg : float
        α0, at which the balls touch both rings without load.
    radial_shift_mm, axial_shift_mm : float
        Of the inner ring: from the centre, or with angular contact from where the balls touch.
    tilt_deg : float
        Of the inner ring; positive where it adds to the axial shift under the radial load.
    stiffness : float
        cP in Q = cP·δ^1.5, in N/mm^1.5.
    """

    loads_n: tuple[float, ...]
    contact_angles_deg: tuple[float, ...]
    free_contact_angle_deg: float
    radial_shift_mm: float
    axial_shift_mm: float
    tilt_deg: float
    stiffness: float


def ball_loads(
    geometry: Geometry,
    radial_load_n: float,
    axial_load_n: float = 0.0,
    *,
    radial_clearance_mm: float = 0.0,
    tilt_deg: float | None = None,
) -> BallLoads:
    """The load on each ball, with rigid rings and no centrifugal force.

    Parameters
    ----------
    geometry : Geometry
        Of a deep groove or angular contact ball bearing with one row.
    radial_load_n, axial_load_n : float
        Fr, which points at a ball, and Fa.
    radial_clearance_mm : float
        The diametral clearance of a deep groove bearing in operation. An angular contact
        bearing's follows from its contact angle.
    tilt_deg : float, optional
        The angle at which the rings are held. Without it they tilt freely, and carry no moment.

    Returns
    -------
    BallLoads

    Examples
    --------
    >>> shared = ball_loads(Geometry("deep_groove_ball", 7, 11.5, 43.5), 1000)
    >>> [round(load) for load in shared.loads_n]
    [620, 305, 0, 0, 0, 0, 305]
    """
    require_non_negative(
        radial_load_n=radial_load_n,
        axial_load_n=axial_load_n,
        radial_clearance_mm=radial_clearance_mm,
    )
    if (
        geometry.bearing_type not in ("deep_groove_ball", "angular_contact_ball")
        or geometry.rows > 1
    ):
        raise not_covered(
            "The load on each ball is calculated only for a single deep groove or angular contact "
            "ball bearing with one row."
        )
    if tilt_deg is not None and not abs(tilt_deg) <= 1:
        raise InputError(f"tilt_deg must lie between -1 and 1, not {tilt_deg}.")
    balls, size = geometry.rolling_elements, geometry.element_diameter_mm
    inner, outer = geometry.groove_ratios
    span, stiffness = (inner + outer - 1) * size, ball_stiffness(geometry)
    cosine = geometry.cosine
    if not geometry.contact_angle_deg:
        cosine = 1 - radial_clearance_mm / (2 * span)
    if cosine < math.sqrt(0.5) - 1e-9:
        raise not_covered(
            f"A clearance of {radial_clearance_mm:g} mm lets the balls ride up beyond 45°. "
            "Check that it is in millimetres."
        )
    force = stiffness * span**1.5
    if not 1e-12 < math.hypot(radial_load_n, axial_load_n) / (force * balls) < _HEAVIEST:
        raise not_covered("The load is far too small or too large for balls of this size.")
    arm = (geometry.pitch_diameter_mm / 2 + (inner - 0.5) * size * cosine) / span
    held = None if tilt_deg is None else arm * math.sin(math.radians(tilt_deg))
    shift = balance(balls, cosine, radial_load_n / force, axial_load_n / force, held)
    loads, angles = [], []
    for direction, _ in directions(balls):
        r, x = cosine + shift.radial * direction, shift.axial + shift.tilt * direction
        loads.append(force * max(math.hypot(r, x) - 1, 0) ** 1.5)
        angles.append(math.degrees(math.atan2(x, r)))
    far_side = slice((balls - 1) // 2, 0, -1)
    return BallLoads(
        loads_n=(*loads, *loads[far_side]),
        contact_angles_deg=(*angles, *angles[far_side]),
        free_contact_angle_deg=math.degrees(math.acos(cosine)),
        radial_shift_mm=shift.radial * span,
        axial_shift_mm=(shift.axial - math.sin(math.radians(geometry.contact_angle_deg))) * span,
        tilt_deg=math.degrees(math.asin(max(-1, min(1, shift.tilt / arm)))),
        stiffness=stiffness,
    )


class RingLife(NamedTuple):
    """One raceway: the ball load Qc that it bears for a million revolutions, its Qe, its L10."""

    rating_n: float
    equivalent_load_n: float
    l10: float


class ReferenceLife(NamedTuple):
    """What `reference_life` gives.

    Attributes
    ----------
    l10 : float
        L10r, in million revolutions.
    inner, outer : RingLife
        Each raceway's `rating_n` Qc, `equivalent_load_n` Qe and `l10`.
    """

    l10: float
    inner: RingLife
    outer: RingLife


def reference_life(
    geometry: Geometry,
    dynamic_load_rating_n: float,
    loads: BallLoads,
    rotating_ring: Ring = "inner",
) -> ReferenceLife:
    """The basic reference rating life L10r of ISO/TS 16281, without aISO.

    Parameters
    ----------
    geometry : Geometry
    dynamic_load_rating_n : float
        C, from a catalogue or from `dynamic_load_rating`.
    loads : BallLoads
        From `ball_loads`, for this geometry.
    rotating_ring : {"inner", "outer"}
        The ring that turns against the load.

    Returns
    -------
    ReferenceLife

    Examples
    --------
    >>> bearing = Geometry("deep_groove_ball", 7, 11.5, 43.5)
    >>> round(reference_life(bearing, 23_400, ball_loads(bearing, 1000)).l10)
    13163
    """
    require_positive(dynamic_load_rating_n=dynamic_load_rating_n)
    gamma, (fi, fe) = geometry.diameter_ratio, geometry.groove_ratios
    grooves = (fi * (2 * fe - 1) / (fe * (2 * fi - 1))) ** 0.41
    rings = (1.044 * ((1 - gamma) / (1 + gamma)) ** 1.72 * grooves) ** (10 / 3)
    per_ball = dynamic_load_rating_n / (geometry.rolling_elements * geometry.cosine)
    inner = _ring(per_ball / 0.407 * (1 + rings) ** 0.3, loads, rotating_ring == "inner")
    outer = _ring(per_ball / 0.389 * (1 + 1 / rings) ** 0.3, loads, rotating_ring == "outer")
    life = math.pow(math.pow(inner.l10, -10 / 9) + math.pow(outer.l10, -10 / 9), -0.9)
    return ReferenceLife(life, inner, outer)


def _ring(rating: float, loads: BallLoads, turns: bool) -> RingLife:
    exponent = 3 if turns else 10 / 3
    mean = sum([load**exponent for load in loads.loads_n]) / len(loads.loads_n)
    load = math.pow(mean, 1 / exponent)
    return RingLife(rating, load, representable(power(rating / load, 3)))

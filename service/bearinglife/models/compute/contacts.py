"""The load on the most heavily loaded rolling element, and its Hertz stress."""

import math

from bearinglife.campaigns.schemas.campaign import Campaign
from bearinglife.errors import MissingInputError, Phrase
from bearinglife.lifemodels import BallLoads, Geometry, ball_loads, hertz_contacts
from bearinglife.models.compute.loads import Components, components
from bearinglife.models.compute.ratings import geometry_of
from bearinglife.models.compute.worksheet import Worksheet

RADIAL_BALL_TYPES = ("deep_groove_ball", "angular_contact_ball")
_STRAIGHT_ROLLER_TYPES = ("cylindrical_roller", "needle_roller")
# ISO 76 sets the static rating at these stresses, in MPa.
_STATIC_STRESS = {"ball": 4200, "roller": 4000}
# About where the contact of a deep groove bearing runs over the shoulder of its groove.
_STEEPEST = 35.0
_RINGS_PART = Phrase(
    "A single angular contact bearing needs an axial load of at least Fr·tan α, or its rings part. "
    "Include in {axial_load_n} the force from its partner or its preload."
)
_CLEARANCE_ASSUMED = Phrase(
    "With no value for {radial_clearance_mm}, 0 was used. Clearance shortens the life under a "
    "radial load, and lengthens it under an axial one."
)


def shared_load(
    geometry: Geometry, loads: Components, campaign: Campaign, sheet: Worksheet
) -> BallLoads:
    """The load on each ball of a radial bearing, with every choice recorded."""
    given = campaign.conditions
    clearance, angular = given.radial_clearance_mm, geometry.contact_angle_deg > 0
    if angular and loads.axial < loads.radial * math.tan(math.radians(geometry.contact_angle_deg)):
        raise MissingInputError(_RINGS_PART, code="not_covered")
    # Left free, an angular contact bearing would tilt by degrees; its partner prevents that.
    held = 0.0 if angular and given.tilt_deg is None else given.tilt_deg
    shared = ball_loads(geometry, *loads, radial_clearance_mm=clearance or 0.0, tilt_deg=held)
    if angular:
        sheet.record_step("contact_angle", geometry.contact_angle_deg, "it sets the clearance")
    elif clearance is None:
        sheet.warn("clearance_assumed", _CLEARANCE_ASSUMED)
        sheet.record_step("radial_clearance", 0.0, "not given; taken as 0")
    else:
        sheet.record_step("radial_clearance", clearance)
    _record_grooves(geometry, sheet)
    choice = "the rings tilt freely" if held is None else "taken as held square"
    note = "held" if given.tilt_deg is not None else f"not given; {choice}"
    tilt = sheet.record_step("tilt", round(shared.tilt_deg, 9) + 0.0, note)
    loaded = zip(shared.loads_n, shared.contact_angles_deg, strict=True)
    if not angular and max(abs(angle) for load, angle in loaded if load) > _STEEPEST:
        sheet.warn(
            "steep_contact_angle",
            f"The balls run at more than {_STEEPEST:g}°. The contact may then reach the edge of "
            "the groove, which shortens the life.",
        )
    if held is None and abs(tilt) > 0.25:
        sheet.warn(
            "large_free_tilt",
            Phrase(
                "Left free, the rings tilt by {:.2g}°, which a shaft in two bearings does not "
                "allow. Give {tilt_deg=0} for rings that are held square.",
                abs(tilt),
            ),
        )
    return shared


def _record_grooves(geometry: Geometry, sheet: Worksheet) -> None:
    inner, outer = geometry.groove_ratios
    usual = "not given; the usual value"
    sheet.record_step("inner_groove_ratio", inner, None if geometry.inner_groove_ratio else usual)
    sheet.record_step("outer_groove_ratio", outer, None if geometry.outer_groove_ratio else usual)


def stress_of_balls(geometry: Geometry, shared: BallLoads, sheet: Worksheet) -> float:
    load, angle = max(zip(shared.loads_n, shared.contact_angles_deg, strict=True))
    sheet.record_step("element_load", load)
    sheet.record_step("loaded_contact_angle", round(angle, 9) + 0.0)
    return _stress(geometry, load, angle, sheet)


def contact_stress(campaign: Campaign, sheet: Worksheet) -> float | None:
    """The highest Hertz stress in MPa; None after noting on the sheet what is missing."""
    kind, given = campaign.bearing_type, campaign.conditions
    if given.contact_stress_mpa is not None:
        return given.contact_stress_mpa
    if kind not in (*RADIAL_BALL_TYPES, *_STRAIGHT_ROLLER_TYPES, "thrust_ball"):
        sheet.need("contact_stress_mpa", None, "it is not calculated for this type")
        return None
    geometry, loads = geometry_of(campaign, sheet), components(campaign, sheet)
    if geometry is None or loads is None:
        sheet.missing = {
            "contact_stress_mpa": "or " + ", ".join(f"{{{field}}}" for field in sheet.missing)
        }
        return None
    if kind in RADIAL_BALL_TYPES:
        return stress_of_balls(geometry, shared_load(geometry, loads, campaign, sheet), sheet)
    if loads.radial if geometry.is_thrust else loads.axial:
        sheet.need("contact_stress_mpa", None, "for a combined load on this type")
        return None
    count = geometry.rolling_elements
    if geometry.is_thrust:
        _record_grooves(geometry, sheet)
        load = loads.axial / (count * math.sin(math.radians(geometry.contact_angle_deg)))
        return _stress(geometry, sheet.record_step("element_load", load), None, sheet)
    # A roller's load grows with the power 10/9 of its squeeze, and the squeeze with cos φ.
    cosines = (math.cos(2 * math.pi * place / count) for place in range(count))
    load = loads.radial / geometry.rows / sum(max(cosine, 0) ** (19 / 9) for cosine in cosines)
    sheet.warn(
        "roller_stress_simplified",
        "The contact stress is that of straight rollers without clearance. Crowning and clearance "
        "raise it.",
    )
    return _stress(geometry, sheet.record_step("element_load", load), None, sheet)


def _stress(geometry: Geometry, load: float, angle: float | None, sheet: Worksheet) -> float:
    try:
        geometry.require_fit()
    except MissingInputError as error:
        sheet.warn("doubtful_geometry", error.message)
    inner, outer = hertz_contacts(geometry, load, angle)
    stress = max(
        sheet.record_step("inner_contact_stress", inner.stress_mpa, "steel, E = 210 GPa"),
        sheet.record_step("outer_contact_stress", outer.stress_mpa),
    )
    limit = _STATIC_STRESS["roller" if geometry.bearing_type in _STRAIGHT_ROLLER_TYPES else "ball"]
    if stress > limit:
        sheet.warn(
            "stress_above_static_limit",
            f"The Hertz stress is above {limit:,} MPa. The raceways yield, so the true stress is "
            "lower, and the life equations may not hold.",
        )
    return stress

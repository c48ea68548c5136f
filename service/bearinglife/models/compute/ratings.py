"""A bearing's geometry and ratings: a catalogue's value where there is one, else ISO's."""

from collections.abc import Callable

from bearinglife.bearings.schemas.conditions import Conditions
from bearinglife.campaigns.schemas.campaign import Campaign
from bearinglife.errors import MissingInputError, Phrase
from bearinglife.lifemodels import (
    ROLLING_ELEMENTS,
    STANDARD_EXPONENTS,
    THRUST_TYPES,
    Geometry,
    dynamic_load_rating,
    fatigue_load_limit,
    rolling_element,
    static_load_factor,
    static_load_rating,
)
from bearinglife.models.compute.worksheet import Worksheet, contradiction, with_remedy

OR_DIAMETERS = "or {bore_mm} and {outside_diameter_mm}"

_TYPES_THAT_NEED_AN_ANGLE = ("angular_contact_ball", "tapered_roller", "spherical_roller")
# A tenth more in C is a third more in life. Makers' own ratings lie from 1.11 to 1.25 times ISO's.
_WELL_ABOVE, _WELL_BELOW = 1.1, 0.8
# The table runs from 12.8 to 16.5 over the usual proportions of a ball bearing.
_TYPICAL_F0 = 14.0
_F0_ASSUMED = Phrase(
    "With no value for {f0}, a typical 14 was used. Most bearings have 12 to 17, which moves Y "
    "by up to 5 % and the life by up to 15 %."
)
_LIMIT_ESTIMATED = Phrase(
    "The fatigue load limit was estimated from C0. Makers print values from C0/13 to C0/27 for "
    "ball bearings, and aISO can differ twofold. Give {fatigue_load_limit_n} from the catalogue."
)


def pitch_diameter(conditions: Conditions, sheet: Worksheet) -> float | None:
    bore, outside = conditions.bore_mm, conditions.outside_diameter_mm
    if conditions.pitch_diameter_mm is not None or bore is None or outside is None:
        return conditions.pitch_diameter_mm
    if outside <= bore:
        raise contradiction(
            Phrase("{bore_mm} is {:g}", bore), Phrase("{outside_diameter_mm} is {:g}", outside)
        )
    return sheet.record_step(
        "pitch_diameter", (bore + outside) / 2, "the mean of bore and outside diameter"
    )


def geometry_of(campaign: Campaign, sheet: Worksheet) -> Geometry | None:
    """None after noting on the sheet what it lacks."""
    given, bearing_type = campaign.conditions, campaign.bearing_type
    count, size, angle = given.rolling_elements, given.element_diameter_mm, given.contact_angle_deg
    pitch = pitch_diameter(given, sheet)
    needed = {"rolling_elements": count, "element_diameter_mm": size, "pitch_diameter_mm": pitch}
    if rolling_element(bearing_type) == "roller":
        needed["roller_length_mm"] = given.roller_length_mm
    if bearing_type in _TYPES_THAT_NEED_AN_ANGLE:
        needed["contact_angle_deg"] = angle
    if count is None or size is None or pitch is None or None in needed.values():
        for field, value in needed.items():
            sheet.need(field, value, OR_DIAMETERS if field == "pitch_diameter_mm" else "")
        return None
    if angle is None and bearing_type in THRUST_TYPES:
        angle = sheet.record_step("contact_angle", 90.0, "not given; taken as 90")
    geometry = Geometry(
        bearing_type,
        count,
        size,
        pitch,
        angle or 0.0,
        rows_of(campaign),
        given.roller_length_mm,
        given.inner_groove_ratio,
        given.outer_groove_ratio,
    )
    sheet.record_step("diameter_ratio", geometry.diameter_ratio)
    return geometry


def rows_of(campaign: Campaign) -> int:
    """A pair has two, even if `rows` describes one of its bearings."""
    given = campaign.conditions
    return max(given.rows or 1, 1 if given.arrangement in (None, "single") else 2)


def iso_rating(geometry: Geometry, sheet: Worksheet) -> float:
    """C from the geometry, with a warning where the formula is stretched."""
    rating = dynamic_load_rating(geometry)
    if geometry.bearing_type in ("needle_roller", "tapered_roller"):
        sheet.warn(
            "roller_rating_unconfirmed",
            "C was calculated with the factor 1.1 of cylindrical rollers, which is not confirmed "
            "for this type of bearing.",
        )
    inner, outer = geometry.groove_ratios
    if (inner > 0.54 or outer > 0.54) if geometry.is_thrust else (inner > 0.52 or outer > 0.53):
        sheet.warn(
            "open_grooves",
            "The rating formula assumes the usual groove radii. These grooves are more open, so "
            "the true rating is lower.",
        )
    return sheet.record_step("dynamic_load_rating", rating, "from the geometry, by ISO 281")


def dynamic_rating(campaign: Campaign, sheet: Worksheet) -> float | None:
    """C; None after noting on the sheet that it is missing."""
    conditions = campaign.conditions
    if conditions.dynamic_load_rating_n is not None:
        if sheet.is_shown:
            _compare_with_iso(conditions.dynamic_load_rating_n, campaign, sheet)
        return conditions.dynamic_load_rating_n
    hint = "or {load_ratio}"
    if _has_some_geometry(campaign):
        trial = Worksheet()
        try:
            if geometry := geometry_of(campaign, trial):
                rating = iso_rating(geometry, trial)
                sheet.adopt(trial)
                return rating
        except MissingInputError as error:
            raise with_remedy(error, "Otherwise give {dynamic_load_rating_n}.") from None
        hint += "; or " + " and ".join(f"{{{field}}}" for field in trial.missing)
    sheet.need("dynamic_load_rating_n", None, hint)
    return None


def _compare_with_iso(given: float, campaign: Campaign, sheet: Worksheet) -> None:
    iso = _from_geometry(dynamic_load_rating, campaign, sheet)
    if iso is None:
        return
    ratio = given / sheet.record_step("iso_load_rating", iso, "from the geometry; not used")
    if ratio > _WELL_ABOVE:
        gain = ratio ** STANDARD_EXPONENTS[rolling_element(campaign.bearing_type)]
        sheet.warn(
            "rating_above_iso",
            f"The given C is {ratio:.2f} times the ISO 281 rating of this geometry ({iso:,.0f} N), "
            f"which makes the basic life {gain:.1f} times as long. Makers often rate above ISO; "
            "the model iso281-geometry uses ISO's value.",
        )
    elif ratio < _WELL_BELOW:
        sheet.warn(
            "rating_below_iso",
            f"The given C is only {ratio:.2g} times the ISO 281 rating of this geometry "
            f"({iso:,.0f} N). Check the units, and that both describe the same rows.",
        )


def static_rating(campaign: Campaign, sheet: Worksheet) -> float | None:
    """C0, if it is given or follows from the geometry."""
    if campaign.conditions.static_load_rating_n is not None:
        return campaign.conditions.static_load_rating_n
    rating = _from_geometry(static_load_rating, campaign, sheet)
    return rating and sheet.record_step(
        "static_load_rating", rating, "from the geometry, by ISO 76"
    )


def f0_of(campaign: Campaign, sheet: Worksheet) -> float:
    if campaign.conditions.f0 is not None:
        return campaign.conditions.f0
    if f0 := _from_geometry(static_load_factor, campaign, sheet):
        return sheet.record_step("f0", f0, "from the geometry, by ISO 76")
    sheet.warn("f0_assumed", _F0_ASSUMED)
    return sheet.record_step("f0", _TYPICAL_F0, "not given; a typical value")


def fatigue_limit(campaign: Campaign, sheet: Worksheet) -> float | None:
    """Cu; None after noting on the sheet that it is missing."""
    if campaign.conditions.fatigue_load_limit_n is not None:
        return campaign.conditions.fatigue_load_limit_n
    rating, pitch = static_rating(campaign, sheet), pitch_diameter(campaign.conditions, sheet)
    if rating is None or pitch is None:
        estimate = "{static_load_rating_n}" if rating is None else "{pitch_diameter_mm}"
        sheet.need("fatigue_load_limit_n", None, f"or {estimate} for an estimate")
        return None
    sheet.warn("fatigue_limit_estimated", _LIMIT_ESTIMATED)
    limit = fatigue_load_limit(campaign.bearing_type, rating, pitch)
    return sheet.record_step("fatigue_load_limit", limit, "estimated from C0")


def _has_some_geometry(campaign: Campaign) -> bool:
    given = campaign.conditions
    is_bearing = campaign.bearing_type in ROLLING_ELEMENTS
    return is_bearing and bool(given.rolling_elements or given.element_diameter_mm)


def _from_geometry(
    formula: Callable[[Geometry], float], campaign: Campaign, sheet: Worksheet
) -> float | None:
    """For values that a life can do without: a geometry that does not serve refuses nothing."""
    if not _has_some_geometry(campaign):
        return None
    try:
        geometry = geometry_of(campaign, Worksheet())
        return formula(geometry) if geometry else None
    except MissingInputError as error:
        if error.code != "not_covered":
            sheet.warn("doubtful_geometry", error.message)
        return None

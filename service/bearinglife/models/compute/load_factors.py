"""X and Y for a combined load: the catalogue's where they are given, else the usual ones."""

import re
from typing import NamedTuple

from bearinglife.campaigns.schemas.campaign import Campaign
from bearinglife.errors import MissingInputError, Phrase
from bearinglife.lifemodels import THRUST_TYPES, LoadFactors, load_factors
from bearinglife.models.compute.ratings import f0_of, rows_of, static_rating
from bearinglife.models.compute.worksheet import Worksheet, with_remedy

TYPES_WITH_CONTACT_ANGLE = ("angular_contact_ball", "tapered_roller")
# Their two rows oppose each other, so an axial load counts in P even below e.
_TYPES_WITH_Y1 = ("self_aligning_ball", "spherical_roller")
_FOR_BOTH_LOADS = "for a combined load"
_OR_ANGLE = "for a combined load; or {contact_angle_deg}"
_LOWEST_DEEP_GROOVE_E = load_factors("deep_groove_ball", relative_axial_load=0).e

# The usual e of a metric series of tapered roller bearings: up to a bore code, and above it.
_TAPERED_SERIES = {
    "302": (8, 0.37, 0.42),
    "322": (8, 0.37, 0.42),
    "303": (7, 0.31, 0.35),
    "323": (7, 0.31, 0.35),
    "313": (0, 0.83, 0.83),
    "320": (0, 0.42, 0.42),
}
# A suffix that starts with B, C or D marks a steeper cone, or a pair.
_TAPERED_DESIGNATION = re.compile(rf"(?<![\d.])({'|'.join(_TAPERED_SERIES)})(\d\d)(?!\d|.*[BCD])")


class Factors(NamedTuple):
    """Those that apply at this load: P = x·Fr + y·Fa."""

    x: float
    y: float


def factors_at(
    radial: float, axial: float, campaign: Campaign, sheet: Worksheet, *, only_given: bool
) -> Factors | None:
    """None after noting on the sheet what is missing. With `only_given`, nothing is estimated."""
    given = campaign.conditions
    x, y, e = given.load_factor_x, given.load_factor_y, given.load_factor_e
    if campaign.bearing_type in THRUST_TYPES:
        return _of_thrust_bearing(radial, axial, campaign, sheet)
    up_to_e = e is not None and axial <= sheet.record_step("e", e) * radial
    if x is not None and y is not None and (e is not None or not radial):
        if e is not None and up_to_e:
            return _up_to_e(LoadFactors.from_catalogue(e=e, x=x, y=y).y1, campaign, sheet)
        return _recorded(x, y, sheet)
    if up_to_e and (given.load_factor_y1 is not None or not _rows_oppose(campaign)):
        return _up_to_e(0.0, campaign, sheet)
    if campaign.bearing_type == "deep_groove_ball":
        return _of_deep_groove(radial, axial, campaign, sheet, only_given=only_given)
    if only_given or (usual := _usual(axial, campaign, sheet)) is None:
        return None
    factors, source = usual
    e = factors.e if e is None else e
    if x is not None and y is not None:
        factors = LoadFactors.from_catalogue(e=e, x=x, y=y)
    else:
        factors = factors._replace(e=e, x=x or factors.x, y=y or factors.y)
    return _applied(factors, radial, axial, campaign, sheet, source)


def _rows_oppose(campaign: Campaign) -> bool:
    arrangement = campaign.conditions.arrangement
    if campaign.bearing_type in TYPES_WITH_CONTACT_ANGLE and arrangement != "tandem":
        return rows_of(campaign) > 1
    if campaign.bearing_type == "deep_groove_ball":
        return arrangement in ("back_to_back", "face_to_face")
    return campaign.bearing_type in _TYPES_WITH_Y1


def _recorded(x: float, y: float, sheet: Worksheet, note: str | None = None) -> Factors:
    return Factors(sheet.record_step("x", x), sheet.record_step("y", y, note))


def _up_to_e(
    y1: float,
    campaign: Campaign,
    sheet: Worksheet,
    source: str = "Y1 = (X + Y·e − 1)/e, so that P is continuous at e",
) -> Factors | None:
    if (given := campaign.conditions.load_factor_y1) is not None:
        return _recorded(1.0, given, sheet)
    if not y1 and _rows_oppose(campaign):
        sheet.need("load_factor_y1", None, "for Fa/Fr up to e; X and Y are those of a single row")
        return None
    return _recorded(1.0, y1, sheet, source if y1 else None)


def _applied(
    factors: LoadFactors,
    radial: float,
    axial: float,
    campaign: Campaign,
    sheet: Worksheet,
    source: str | None = None,
) -> Factors | None:
    above_e = axial > sheet.record_step("e", factors.e, source) * radial
    # Outside the table, its nearest column matters only where it gives the axial load a factor.
    if factors.outside_table and (above_e or factors.y1):
        sheet.warn(
            "axial_load_outside_table",
            "f0·Fa/C0 is outside the table of e and Y (about 0.17 to 7); its nearest row was used.",
        )
    if not above_e:
        return _up_to_e(factors.y1, campaign, sheet, f"Y1, {source}")
    return _recorded(
        factors.x, factors.y, sheet, None if campaign.conditions.load_factor_y else source
    )


def _of_thrust_bearing(
    radial: float, axial: float, campaign: Campaign, sheet: Worksheet
) -> Factors | None:
    given = campaign.conditions
    x, y, e = given.load_factor_x, given.load_factor_y, given.load_factor_e
    if e is not None and axial <= sheet.record_step("e", e) * radial:
        sheet.need("equivalent_load_n", None, "X and Y do not hold for Fa/Fr up to e")
        return None
    if x is None or y is None:
        sheet.need("load_factor_x", x, _FOR_BOTH_LOADS)
        sheet.need("load_factor_y", y, _FOR_BOTH_LOADS)
        return None
    return _recorded(x, y, sheet)


def _of_deep_groove(
    radial: float, axial: float, campaign: Campaign, sheet: Worksheet, *, only_given: bool
) -> Factors | None:
    given = campaign.conditions
    own = (given.load_factor_x, given.load_factor_y, given.load_factor_e)
    if own != (None, None, None) or _rows_oppose(campaign):
        _need_factors(campaign, sheet, _FOR_BOTH_LOADS)
        return None
    if given.f0 is None or given.static_load_rating_n is None:
        if axial <= _LOWEST_DEEP_GROOVE_E * radial:
            sheet.record_step(
                "e", _LOWEST_DEEP_GROOVE_E, "the table's lowest, which Fa/Fr does not pass"
            )
            return _recorded(1.0, given.load_factor_y1 or 0.0, sheet)
        if only_given:
            return None
    if (relative := _relative_load(axial, campaign, sheet)) is None:
        return None
    factors = load_factors("deep_groove_ball", relative_axial_load=relative)
    return _applied(factors, radial, axial, campaign, sheet)


def _relative_load(axial: float, campaign: Campaign, sheet: Worksheet) -> float | None:
    rating = static_rating(campaign, sheet)
    if rating is None:
        sheet.need("static_load_rating_n", None, _FOR_BOTH_LOADS)
        return None
    relative = f0_of(campaign, sheet) * axial / rating
    if _rows_oppose(campaign):
        return sheet.record_step("relative_axial_load", 2 * relative, "doubled for a pair")
    return sheet.record_step("relative_axial_load", relative)


def _usual(axial: float, campaign: Campaign, sheet: Worksheet) -> tuple[LoadFactors, str] | None:
    """The factors of this type of bearing, and a note on their source."""
    kind, given, opposed = campaign.bearing_type, campaign.conditions, _rows_oppose(campaign)
    angle, relative, e = given.contact_angle_deg, None, None
    source = f"for a contact angle of {angle:g}°" if angle is not None else ""
    if kind == "angular_contact_ball":
        if angle is None:
            _need_factors(campaign, sheet, _OR_ANGLE)
            return None
        if 15 <= angle < 25 and (relative := _relative_load(axial, campaign, sheet)) is None:
            return None
        source += ", opposed pair" if opposed else ", single or tandem"
        source += "" if angle in (15, 25, 30, 40) else ", interpolated"
    elif kind == "spherical_roller" or (kind == "tapered_roller" and not opposed):
        if given.load_factor_e:
            e, source = given.load_factor_e, "from e"
        elif given.load_factor_y:
            e, source = (0.6 if kind == "tapered_roller" else 1) / given.load_factor_y, "from Y"
        elif angle is None:
            if (e := _e_of_series(campaign, sheet)) is None:
                sheet.need("load_factor_e", None, _OR_ANGLE)
                return None
            source = "usual in its series"
    else:
        _need_factors(campaign, sheet, _FOR_BOTH_LOADS)
        return None
    try:
        factors = load_factors(
            kind, contact_angle_deg=angle, e=e, relative_axial_load=relative, opposed=opposed
        )
    except MissingInputError as error:
        raise with_remedy(
            error, "Give {load_factor_x}, {load_factor_y} and {load_factor_e}."
        ) from None
    return factors, source


def _e_of_series(campaign: Campaign, sheet: Worksheet) -> float | None:
    match = _TAPERED_DESIGNATION.search((campaign.designation or campaign.bearing or "").upper())
    if match is None or campaign.bearing_type != "tapered_roller":
        return None
    last_small_bore, small, large = _TAPERED_SERIES[match[1]]
    e = small if int(match[2]) <= last_small_bore else large
    message = Phrase(
        "With no load factors and no contact angle, e = {} was used, which is usual for a {}. "
        "An error of 10 % in e changes the life by up to 40 %. Give {load_factor_e} from the "
        "catalogue.",
        e,
        match[0],
    )
    sheet.warn("load_factors_assumed", message)
    return e


def _need_factors(campaign: Campaign, sheet: Worksheet, hint: str) -> None:
    given = campaign.conditions
    sheet.need("load_factor_x", given.load_factor_x, hint)
    sheet.need("load_factor_y", given.load_factor_y, hint)
    sheet.need("load_factor_e", given.load_factor_e, hint)

"""The load ratio P/C and the equivalent load P, from whichever inputs were given."""

from typing import NamedTuple

from bearinglife.bearings.schemas.conditions import Conditions
from bearinglife.errors import MissingInputError
from bearinglife.lifemodels import BearingType
from bearinglife.lifemodels._bearings import THRUST_TYPES
from bearinglife.lifemodels._iso281 import (
    DEEP_GROOVE_AXIAL_LOADS,
    DEEP_GROOVE_E,
    DEEP_GROOVE_X,
    deep_groove_factors,
)
from bearinglife.models.compute.worksheet import Worksheet, contradiction

# Leaves room for rounded inputs.
_AGREEMENT = 0.02
# Makers' minimum loads are of this order.
_LIGHT_LOAD_RATIO = 0.01
# A radial load on these types causes an axial one, and they are seldom tested without.
_TYPES_WITH_CONTACT_ANGLE = ("angular_contact_ball", "tapered_roller")
# These types carry an axial load in P even below e.
_TYPES_WITH_Y1 = ("self_aligning_ball", "spherical_roller")
_OR_RATIO = "or {load_ratio}"
_OR_LOAD = "or {equivalent_load_n}, or {load_ratio}"
_FOR_BOTH_LOADS = "for a combined load"


class Load(NamedTuple):
    """P/C and P; None for what the inputs do not settle."""

    ratio: float | None
    newtons: float | None


def resolve_load(bearing_type: BearingType, conditions: Conditions, sheet: Worksheet) -> Load:
    """Every route to P that the inputs allow must agree. Without P/C, the sheet says what lacks."""
    ratio, rating = conditions.load_ratio, conditions.dynamic_load_rating_n
    load = _equivalent_load(bearing_type, conditions, sheet)
    if load is not None and rating is not None:
        if ratio is not None and abs(ratio * rating / load - 1) > _AGREEMENT:
            raise contradiction(
                f"load_ratio is {ratio:.4g}",
                f"P = {load:.5g} N and dynamic_load_rating_n give {load / rating:.4g}",
            )
        ratio = load / rating
    elif ratio is None:
        sheet.need("dynamic_load_rating_n", rating, _OR_RATIO)
        return Load(None, load)
    elif rating is not None:
        load = sheet.record_step("equivalent_load", ratio * rating, "load ratio × C")
    sheet.record_step("load_ratio", ratio)
    _warn_of_extreme_loads(ratio, load, conditions.static_load_rating_n, sheet)
    return Load(ratio, load)


def _warn_of_extreme_loads(
    ratio: float, load: float | None, static_rating: float | None, sheet: Worksheet
) -> None:
    if ratio > 1:
        sheet.warn(
            "load_above_dynamic_rating",
            "The equivalent load is above the dynamic load rating C. The life equations do not "
            "hold at such loads. Check that loads and ratings are in newtons.",
        )
    elif ratio > 0.5:
        sheet.warn(
            "heavy_load",
            "The equivalent load is above half the dynamic load rating C. The raceways may deform "
            "plastically, and the life equations may not hold.",
        )
    elif ratio < _LIGHT_LOAD_RATIO:
        sheet.warn(
            "light_load",
            "The equivalent load is below 1 % of the dynamic load rating C, where skidding is "
            "likelier than fatigue to end the life. Check that loads and ratings are in newtons.",
        )
    if load is not None and static_rating is not None and load > static_rating:
        sheet.warn(
            "load_above_static_rating",
            "The equivalent load is above the static load rating C0. Expect permanent "
            "deformation, which the life equations do not cover.",
        )


def _equivalent_load(
    bearing_type: BearingType, conditions: Conditions, sheet: Worksheet
) -> float | None:
    given = conditions.equivalent_load_n
    # Where P or P/C is given, the components only check it, and may be incomplete.
    trial = sheet if given is None and conditions.load_ratio is None else Worksheet()
    calculated = _combine_loads(bearing_type, conditions, trial)
    if calculated == 0 and trial is sheet:
        raise MissingInputError(
            "The loads give an equivalent load of 0, for which there is no finite life.",
            code="not_covered",
        )
    if given is None:
        if not calculated:
            return None
        if trial is not sheet:
            sheet.steps += trial.steps
            sheet.warnings += trial.warnings
        return sheet.record_step("equivalent_load", calculated)
    if calculated:
        # A given P may include a component that was not recorded, so it may be the larger.
        complete = None not in (conditions.radial_load_n, conditions.axial_load_n)
        excess = given / calculated - 1
        if excess < -_AGREEMENT or (complete and excess > _AGREEMENT):
            raise contradiction(
                f"equivalent_load_n is {given:.5g}",
                f"the radial and axial loads give {calculated:.5g} N",
            )
    return sheet.record_step("equivalent_load", given, "given")


def _combine_loads(
    bearing_type: BearingType, conditions: Conditions, sheet: Worksheet
) -> float | None:
    """P = X·Fr + Y·Fa. The load in the bearing's main direction is needed; the other is else 0."""
    radial, axial = conditions.radial_load_n, conditions.axial_load_n
    thrust = bearing_type in THRUST_TYPES
    field, main, other = (
        ("axial_load_n", axial, radial) if thrust else ("radial_load_n", radial, axial)
    )
    if main is None:
        sheet.need(field, None, f"0 if there is none; {_OR_LOAD}" if other else _OR_LOAD)
        return None
    if axial is None and bearing_type in _TYPES_WITH_CONTACT_ANGLE:
        sheet.warn(
            "axial_load_assumed",
            "With no value for axial_load_n, 0 was used. This type of bearing usually carries "
            "an axial load or a preload, which may shorten the life.",
        )
    assumed = "not given; taken as 0"
    radial = sheet.record_step("radial_load", radial or 0.0, assumed if radial is None else None)
    axial = sheet.record_step("axial_load", axial or 0.0, assumed if axial is None else None)
    if not other:
        return main
    x, y, e = conditions.load_factor_x, conditions.load_factor_y, conditions.load_factor_e
    if bearing_type == "deep_groove_ball" and x is None and y is None and e is None:
        factors = _table_factors(radial, axial, conditions, sheet)
    else:
        factors = _given_factors(bearing_type, radial, axial, conditions, sheet)
    if factors is None:
        return None
    return sheet.record_step("x", factors[0]) * radial + sheet.record_step("y", factors[1]) * axial


def _table_factors(
    radial: float, axial: float, conditions: Conditions, sheet: Worksheet
) -> tuple[float, float] | None:
    f0, static_rating = conditions.f0, conditions.static_load_rating_n
    up_to_e = (1.0, conditions.load_factor_y1 or 0.0)
    if f0 is None or static_rating is None:
        if axial <= DEEP_GROOVE_E[0] * radial:
            sheet.record_step(
                "e", DEEP_GROOVE_E[0], "the table's lowest, which Fa/Fr does not pass"
            )
            return up_to_e
        sheet.need("static_load_rating_n", static_rating, _FOR_BOTH_LOADS)
        sheet.need("f0", f0, _FOR_BOTH_LOADS)
        return None
    relative = sheet.record_step("relative_axial_load", f0 * axial / static_rating)
    e, y = deep_groove_factors(relative)
    above_e = axial > sheet.record_step("e", e) * radial
    if relative > DEEP_GROOVE_AXIAL_LOADS[-1] or (
        above_e and relative < DEEP_GROOVE_AXIAL_LOADS[0]
    ):
        sheet.warn(
            "axial_load_outside_table",
            "f0·Fa/C0 is outside the table of e and Y (0.172 to 6.89); its nearest row was used.",
        )
    return (DEEP_GROOVE_X, y) if above_e else up_to_e


def _given_factors(
    bearing_type: BearingType, radial: float, axial: float, conditions: Conditions, sheet: Worksheet
) -> tuple[float, float] | None:
    x, y, e = conditions.load_factor_x, conditions.load_factor_y, conditions.load_factor_e
    thrust = bearing_type in THRUST_TYPES
    if e is not None and axial <= sheet.record_step("e", e) * radial:
        y1 = conditions.load_factor_y1
        if thrust:
            sheet.need("equivalent_load_n", None, "X and Y do not hold for Fa/Fr up to e")
            return None
        if y1 is None and bearing_type in _TYPES_WITH_Y1:
            sheet.need("load_factor_y1", None, "for Fa/Fr up to e")
            return None
        return 1.0, y1 or 0.0
    needs_e = e is None and radial > 0 and not thrust
    if x is None or y is None or needs_e:
        sheet.need("load_factor_x", x, _FOR_BOTH_LOADS)
        sheet.need("load_factor_y", y, _FOR_BOTH_LOADS)
        if needs_e:
            sheet.need("load_factor_e", e, _FOR_BOTH_LOADS)
        return None
    return x, y

"""The load ratio P/C and the equivalent load P, from whichever inputs were given."""

from typing import NamedTuple

from bearinglife.campaigns.schemas.campaign import Campaign
from bearinglife.errors import MissingInputError, Phrase
from bearinglife.lifemodels import THRUST_TYPES
from bearinglife.models.compute.load_factors import TYPES_WITH_CONTACT_ANGLE, factors_at
from bearinglife.models.compute.ratings import dynamic_rating, static_rating
from bearinglife.models.compute.worksheet import Worksheet, contradiction

# Leaves room for rounded inputs.
_AGREEMENT = 0.02
# Makers' minimum loads are of this order.
_LIGHT_LOAD_RATIO = 0.01
_OR_LOAD = "or {equivalent_load_n}, or {load_ratio}"
_AXIAL_LOAD_ASSUMED = Phrase(
    "With no value for {axial_load_n}, 0 was used. This type of bearing usually carries an axial "
    "load or a preload, which may shorten the life."
)


class Load(NamedTuple):
    """P/C and P; None for what the inputs do not settle."""

    ratio: float | None
    newtons: float | None


class Components(NamedTuple):
    radial: float
    axial: float


def resolve_load(campaign: Campaign, sheet: Worksheet) -> Load:
    """Every route to P that the inputs allow must agree. Without P/C, the sheet says what lacks."""
    conditions = campaign.conditions
    ratio, load = conditions.load_ratio, _stated_load(campaign, sheet)
    if ratio is None or conditions.dynamic_load_rating_n is not None:
        rating = dynamic_rating(campaign, sheet)
        if load is not None and rating is not None:
            ratio = load / rating
    if ratio is None:
        return Load(None, load)
    return checked_load(ratio, load or _load_from_ratio(campaign, sheet), campaign, sheet)


def equivalent_load(campaign: Campaign, sheet: Worksheet) -> float | None:
    """P in newtons; None after noting on the sheet what is missing."""
    load = _stated_load(campaign, sheet) or _load_from_ratio(campaign, sheet)
    if campaign.conditions.load_ratio is not None:
        sheet.need("equivalent_load_n", load, "or {dynamic_load_rating_n}")
    return load


def checked_load(ratio: float, load: float | None, campaign: Campaign, sheet: Worksheet) -> Load:
    """Record P/C, and warn where the life equations do not hold."""
    sheet.record_step("load_ratio", ratio)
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
    if load and sheet.is_shown and load > (static_rating(campaign, Worksheet()) or load):
        sheet.warn(
            "load_above_static_rating",
            "The equivalent load is above the static load rating C0. Expect permanent "
            "deformation, which the life equations do not cover.",
        )
    return Load(ratio, load)


def components(campaign: Campaign, sheet: Worksheet, hint: str = "") -> Components | None:
    """Fr and Fa. The load in the bearing's main direction is needed; the other is else 0."""
    radial, axial = campaign.conditions.radial_load_n, campaign.conditions.axial_load_n
    thrust = campaign.bearing_type in THRUST_TYPES
    field, main, other = (
        ("axial_load_n", axial, radial) if thrust else ("radial_load_n", radial, axial)
    )
    if main is None:
        sheet.need(
            field, None, "; ".join(filter(None, ["0 if there is none" if other else "", hint]))
        )
        return None
    if not main and not other:
        raise _no_load()
    # A radial load on these types causes an axial one, and they are seldom tested without.
    if axial is None and campaign.bearing_type in TYPES_WITH_CONTACT_ANGLE:
        sheet.warn("axial_load_assumed", _AXIAL_LOAD_ASSUMED)
    assumed = "not given; taken as 0"
    return Components(
        sheet.record_step("radial_load", radial or 0.0, assumed if radial is None else None),
        sheet.record_step("axial_load", axial or 0.0, assumed if axial is None else None),
    )


def _load_from_ratio(campaign: Campaign, sheet: Worksheet) -> float | None:
    ratio, trial = campaign.conditions.load_ratio, Worksheet(is_shown=sheet.is_shown)
    try:
        rating = dynamic_rating(campaign, trial) if ratio else None
    except MissingInputError:
        return None
    if ratio is None or rating is None:
        return None
    sheet.adopt(trial)
    return sheet.record_step("equivalent_load", ratio * rating, "load ratio × C")


def _stated_load(campaign: Campaign, sheet: Worksheet) -> float | None:
    """P as it is given, or from Fr and Fa."""
    conditions = campaign.conditions
    given, ratio = conditions.equivalent_load_n, conditions.load_ratio
    rating = conditions.dynamic_load_rating_n
    if given is None and ratio is None:
        load = _combined(campaign, sheet, only_given=False)
        return load and sheet.record_step("equivalent_load", load)
    # Here Fr and Fa may be incomplete, and an estimate must not overrule or contradict the user.
    trial = Worksheet()
    try:
        load = _combined(campaign, trial, only_given=bool(given or rating))
    except MissingInputError:
        load = None
    if given is not None:
        _check_against_components(given, load, campaign)
        load = sheet.record_step("equivalent_load", given, "given")
    elif load is not None:
        sheet.adopt(trial)
        sheet.record_step("equivalent_load", load)
    if load and ratio and rating and abs(ratio * rating / load - 1) > _AGREEMENT:
        raise contradiction(
            Phrase("{load_ratio} is {:.4g}", ratio),
            Phrase("P = {:.5g} N and {dynamic_load_rating_n} give {:.4g}", load, load / rating),
        )
    return load


def _check_against_components(given: float, calculated: float | None, campaign: Campaign) -> None:
    if calculated is None:
        return
    # A given P may include a component that was not recorded, so it may be the larger.
    complete = None not in (campaign.conditions.radial_load_n, campaign.conditions.axial_load_n)
    excess = given / calculated - 1
    if excess < -_AGREEMENT or (complete and excess > _AGREEMENT):
        raise contradiction(
            Phrase("{equivalent_load_n} is {:.5g}", given),
            f"the radial and axial loads give {calculated:.5g} N",
        )


def _combined(campaign: Campaign, sheet: Worksheet, *, only_given: bool) -> float | None:
    """P = X·Fr + Y·Fa."""
    if (loads := components(campaign, sheet, _OR_LOAD)) is None:
        return None
    radial, axial = loads
    if not (radial if campaign.bearing_type in THRUST_TYPES else axial):
        return radial + axial
    factors = factors_at(radial, axial, campaign, sheet, only_given=only_given)
    if factors is None:
        return None
    if not (load := factors.x * radial + factors.y * axial):
        raise _no_load()
    return load


def _no_load() -> MissingInputError:
    return MissingInputError(
        "The loads give an equivalent load of 0, for which there is no finite life.",
        code="not_covered",
    )

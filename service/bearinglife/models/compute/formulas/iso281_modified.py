"""The modified rating life of ISO 281."""

from bearinglife.bearings.schemas.conditions import Conditions
from bearinglife.campaigns.schemas.campaign import Campaign
from bearinglife.lifemodels import a_iso, reference_viscosity
from bearinglife.lifemodels._iso281 import MAX_A_ISO, MAX_VISCOSITY_RATIO, THRUST_DIVISORS
from bearinglife.models.compute.formula import Formula, basic_life
from bearinglife.models.compute.loads import Load
from bearinglife.models.compute.worksheet import Worksheet, contradiction

# A viscosity ratio is often read from a chart.
_VISCOSITY_AGREEMENT = 0.1
_MAX_FATIGUE_RATIO = 5.0


def _iso_factor(campaign: Campaign, load: float | None, sheet: Worksheet) -> float | None:
    conditions = campaign.conditions
    cleanliness, limit = conditions.contamination_factor, conditions.fatigue_load_limit_n
    kappa = _viscosity_ratio(conditions, sheet)
    if kappa is None or load is None or cleanliness is None or limit is None:
        sheet.need("contamination_factor", cleanliness)
        sheet.need("fatigue_load_limit_n", limit)
        if conditions.load_ratio is not None:
            sheet.need("equivalent_load_n", load, "or {dynamic_load_rating_n}")
        return None
    fatigue_ratio = sheet.record_step("fatigue_ratio", cleanliness * limit / load)
    if fatigue_ratio > _MAX_FATIGUE_RATIO:
        sheet.warn(
            "fatigue_ratio_above_5",
            "eC·Cu/P is above 5, beyond the range of the aISO formula. At so light a load, "
            "fatigue is unlikely to limit the life.",
        )
    if campaign.bearing_type in THRUST_DIVISORS:
        sheet.warn(
            "thrust_factor_unconfirmed",
            "For thrust bearings eC·Cu/P is divided by 3 (ball) or 2.5 (roller). That rule has "
            "one secondary source only; check it against ISO 281.",
        )
    factor = a_iso(campaign.bearing_type, kappa, fatigue_ratio)
    return sheet.record_step("a_iso", factor, "limited to 50" if factor == MAX_A_ISO else None)


def _viscosity_ratio(conditions: Conditions, sheet: Worksheet) -> float | None:
    given, viscosity = conditions.viscosity_ratio, conditions.viscosity_mm2_s
    speed, diameter = conditions.speed_rpm, conditions.pitch_diameter_mm
    if viscosity is not None and speed is not None and diameter is not None:
        kappa = viscosity / sheet.record_step(
            "reference_viscosity", reference_viscosity(speed, diameter)
        )
        if given is not None:
            mismatch = min(given, MAX_VISCOSITY_RATIO) / min(kappa, MAX_VISCOSITY_RATIO) - 1
            if abs(mismatch) > _VISCOSITY_AGREEMENT:
                raise contradiction(
                    f"viscosity_ratio is {given:.3g}",
                    f"viscosity_mm2_s, speed_rpm and pitch_diameter_mm give {kappa:.3g}",
                )
            kappa = given
    elif given is not None:
        kappa = given
    else:
        sheet.need("viscosity_mm2_s", viscosity, "or {viscosity_ratio}")
        sheet.need("pitch_diameter_mm", diameter, "or {viscosity_ratio}")
        sheet.need("speed_rpm", speed)
        return None
    note = "counts as 4" if kappa > MAX_VISCOSITY_RATIO else "given" if given else None
    return sheet.record_step("viscosity_ratio", kappa, note)


def _life(campaign: Campaign, load: Load, sheet: Worksheet) -> float | None:
    basic, factor = basic_life(campaign, load, sheet), _iso_factor(campaign, load.newtons, sheet)
    return None if basic is None or factor is None else basic * factor


FORMULA = Formula(
    key="iso281-modified",
    name="ISO 281 modified rating life",
    description="The basic rating life times aISO, from lubrication, contamination and the fatigue "
    "limit.",
    life=_life,
    own_inputs=(
        "fatigue_load_limit_n",
        "pitch_diameter_mm",
        "viscosity_mm2_s",
        "viscosity_ratio",
        "contamination_factor",
    ),
    narrows_rankings=True,
)

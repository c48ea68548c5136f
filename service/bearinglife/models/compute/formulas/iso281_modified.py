"""The modified rating life of ISO 281."""

from bearinglife.campaigns.schemas.campaign import Campaign
from bearinglife.lifemodels import THRUST_TYPES, a_iso, a_iso_with_additives
from bearinglife.models.compute.formula import Formula, basic_life
from bearinglife.models.compute.loads import Load
from bearinglife.models.compute.lubrication import contamination, viscosity_ratio
from bearinglife.models.compute.ratings import fatigue_limit
from bearinglife.models.compute.worksheet import StepLabel, Worksheet

_MAX_FATIGUE_RATIO = 5.0
_MAX_FACTOR = 50.0


def _iso_factor(campaign: Campaign, load: float | None, sheet: Worksheet) -> float | None:
    conditions, bearing_type = campaign.conditions, campaign.bearing_type
    kappa = viscosity_ratio(conditions, sheet)
    cleanliness, limit = contamination(conditions, kappa, sheet), fatigue_limit(campaign, sheet)
    if kappa is None or load is None or cleanliness is None or limit is None:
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
    if bearing_type in THRUST_TYPES:
        sheet.warn(
            "thrust_factor_unconfirmed",
            "For thrust bearings eC·Cu/P is divided by 3 (ball) or 2.5 (roller). That rule has "
            "one secondary source only; check it against ISO 281.",
        )
    factor, note = a_iso(bearing_type, kappa, fatigue_ratio), None
    if conditions.ep_additives:
        plain, factor = (
            factor,
            a_iso_with_additives(bearing_type, kappa, fatigue_ratio, cleanliness),
        )
        note = (
            f"with EP additives, as at κ = 1 but at most 3; without them {plain:.3g}"
            if factor > plain
            else "EP additives count only if κ < 1, eC ≥ 0.2 and aISO < 3"
        )
    return sheet.record_step("a_iso", factor, "limited to 50" if factor == _MAX_FACTOR else note)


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
        "viscosity_mm2_s",
        "viscosity_ratio",
        "contamination_factor",
        "viscosity_40c_mm2_s",
        "viscosity_100c_mm2_s",
        "temperature_c",
        "cleanliness",
        "oil_filter",
        "ep_additives",
    ),
    narrows_rankings=True,
    keeps_key=True,
    steps={
        "viscosity": StepLabel("Operating viscosity ν", "mm²/s"),
        "reference_viscosity": StepLabel("Reference viscosity ν1", "mm²/s"),
        "viscosity_ratio": StepLabel("Viscosity ratio κ"),
        "contamination_factor": StepLabel("Contamination factor eC"),
        "fatigue_load_limit": StepLabel("Fatigue load limit Cu", "N"),
        "fatigue_ratio": StepLabel("eC·Cu/P"),
        "a_iso": StepLabel("Life modification factor aISO"),
    },
)

"""What each built-in model multiplies the basic rating life by.

Each function returns None after noting the inputs that it lacks on the worksheet.
"""

from collections.abc import Callable
from typing import TypeAlias

from bearinglife.bearings.schemas.conditions import Conditions
from bearinglife.campaigns.schemas.campaign import Campaign
from bearinglife.lifemodels import a_iso, reference_viscosity
from bearinglife.lifemodels._iso281 import MAX_A_ISO, MAX_VISCOSITY_RATIO, THRUST_DIVISORS
from bearinglife.lifemodels._stle import (
    MELTING_FACTORS,
    STEEL_FACTORS,
    read_material,
    working_factor,
)
from bearinglife.models.compute.worksheet import Worksheet, contradiction

LifeFactor: TypeAlias = Callable[[Campaign, float | None, Worksheet], float | None]

# A viscosity ratio is often read from a chart.
_VISCOSITY_AGREEMENT = 0.1
_MAX_FATIGUE_RATIO = 5.0
_TAKEN_AS_ONE = "not given; taken as 1"


def _iso_factor(campaign: Campaign, load: float | None, sheet: Worksheet) -> float | None:
    conditions = campaign.conditions
    cleanliness, limit = conditions.contamination_factor, conditions.fatigue_load_limit_n
    kappa = _viscosity_ratio(conditions, sheet)
    if kappa is None or load is None or cleanliness is None or limit is None:
        sheet.need("contamination_factor", cleanliness)
        sheet.need("fatigue_load_limit_n", limit)
        if conditions.load_ratio is not None:
            sheet.need("equivalent_load_n", load, "or dynamic_load_rating_n")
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
        sheet.need("viscosity_mm2_s", viscosity, "or viscosity_ratio")
        sheet.need("pitch_diameter_mm", diameter, "or viscosity_ratio")
        sheet.need("speed_rpm", speed)
        return None
    note = "counts as 4" if kappa > MAX_VISCOSITY_RATIO else "given" if given else None
    return sheet.record_step("viscosity_ratio", kappa, note)


def _stle_factor(campaign: Campaign, _load: float | None, sheet: Worksheet) -> float | None:
    conditions = campaign.conditions
    if conditions.stle_a2 is not None:
        a2 = sheet.record_step("a2", conditions.stle_a2, "given, in place of the table's")
    elif (from_table := _material_factor(campaign, sheet)) is not None:
        a2 = sheet.record_step("a2", from_table)
    else:
        return None
    a3, a4 = conditions.stle_a3, conditions.stle_a4
    if a3 is None or a4 is None:
        absent = "stle_a4" if a3 else "stle_a3" if a4 else "stle_a3 and stle_a4"
        sheet.warn(
            "stle_factor_assumed",
            f"With no value for {absent}, 1 was used. Poor lubrication or contamination "
            "shortens the life.",
        )
    a3 = sheet.record_step("a3", a3 or 1.0, None if a3 else _TAKEN_AS_ONE)
    a4 = sheet.record_step("a4", a4 or 1.0, None if a4 else _TAKEN_AS_ONE)
    return a2 * a3 * a4


def _material_factor(campaign: Campaign, sheet: Worksheet) -> float | None:
    conditions = campaign.conditions
    named_steel, named_melting = read_material(campaign.material or "")
    steel, melting = conditions.steel or named_steel, conditions.melting_process or named_melting
    if named_steel not in (None, steel):
        raise contradiction(f"steel is {steel}", f"the material is {campaign.material}")
    if named_melting not in (None, melting):
        raise contradiction(f"melting_process is {melting}", f"the material is {campaign.material}")
    if steel is None or melting is None:
        sheet.need("steel", steel, "52100, M50 or M50NiL; or stle_a2")
        sheet.need("melting_process", melting, "air, cvd, var or vimvar; or stle_a2")
        return None
    read = ", read from the material"
    steel_note = steel if conditions.steel else steel + read
    melting_note = melting if conditions.melting_process else melting + read
    working = working_factor(campaign.bearing_type, bool(conditions.forged_raceways))
    working_note = None
    if working is None:
        working_note = "the table lacks this bearing type; taken as 1"
        sheet.warn(
            "working_factor_assumed",
            "The STLE table has no metalworking factor for this bearing type, so 1 was used. "
            "Give stle_a2 to set the whole material factor.",
        )
    elif campaign.bearing_type == "angular_contact_ball" and conditions.forged_raceways is None:
        working_note = "forged_raceways not given; taken as not forged"
    return (
        sheet.record_step("steel_factor", STEEL_FACTORS[steel], steel_note)
        * sheet.record_step("melting_factor", MELTING_FACTORS[melting], melting_note)
        * sheet.record_step("working_factor", working or 1.0, working_note)
    )


# The inputs that one model alone reads.
OWN_INPUTS = {
    "iso281-modified": (
        "fatigue_load_limit_n",
        "pitch_diameter_mm",
        "viscosity_mm2_s",
        "viscosity_ratio",
        "contamination_factor",
    ),
    "lundberg-palmgren": (
        "material",
        "steel",
        "melting_process",
        "forged_raceways",
        "stle_a2",
        "stle_a3",
        "stle_a4",
    ),
}
LIFE_FACTORS: dict[str, LifeFactor] = {
    "iso281-basic": lambda _campaign, _load, _sheet: 1.0,
    "iso281-modified": _iso_factor,
    "lundberg-palmgren": _stle_factor,
}

"""The Lundberg-Palmgren life with the STLE factors for material, lubrication and contamination."""

from bearinglife.campaigns.schemas.campaign import Campaign
from bearinglife.errors import Phrase
from bearinglife.lifemodels import read_material, stle_material_factors
from bearinglife.models.compute.formula import Formula, basic_life
from bearinglife.models.compute.loads import Load
from bearinglife.models.compute.worksheet import StepLabel, Worksheet, contradiction

_TAKEN_AS_ONE = "not given; taken as 1"
_ASSUMED = {
    absent: Phrase(
        "With no value for {}, 1 was used. Poor lubrication or contamination shortens the life.",
        Phrase(absent),
    )
    for absent in ("{stle_a3}", "{stle_a4}", "{stle_a3} and {stle_a4}")
}
_WORKING_ASSUMED = Phrase(
    "The STLE table has no metalworking factor for this bearing type, so 1 was used. "
    "Give {stle_a2} to set the whole material factor."
)


def _stle_factor(campaign: Campaign, sheet: Worksheet) -> float | None:
    conditions = campaign.conditions
    if conditions.stle_a2 is not None:
        a2 = sheet.record_step("a2", conditions.stle_a2, "given, in place of the table's")
    elif (from_table := _material_factor(campaign, sheet)) is not None:
        a2 = sheet.record_step("a2", from_table)
    else:
        return None
    a3, a4 = conditions.stle_a3, conditions.stle_a4
    if a3 is None or a4 is None:
        absent = "{stle_a4}" if a3 else "{stle_a3}" if a4 else "{stle_a3} and {stle_a4}"
        sheet.warn("stle_factor_assumed", _ASSUMED[absent])
    a3 = sheet.record_step("a3", a3 or 1.0, None if a3 else _TAKEN_AS_ONE)
    a4 = sheet.record_step("a4", a4 or 1.0, None if a4 else _TAKEN_AS_ONE)
    return a2 * a3 * a4


def _material_factor(campaign: Campaign, sheet: Worksheet) -> float | None:
    conditions = campaign.conditions
    named_steel, named_melting = read_material(campaign.material or "")
    steel, melting = conditions.steel or named_steel, conditions.melting_process or named_melting
    if named_steel not in (None, steel):
        raise contradiction(Phrase("{steel} is {}", steel), f"the material is {campaign.material}")
    if named_melting not in (None, melting):
        raise contradiction(
            Phrase("{melting_process} is {}", melting), f"the material is {campaign.material}"
        )
    if steel is None or melting is None:
        sheet.need("steel", steel, "52100, M50, M50NiL or 8620; or {stle_a2}")
        sheet.need("melting_process", melting, "air, cvd, var or vimvar; or {stle_a2}")
        return None
    read = ", read from the material"
    steel_note = steel if conditions.steel else steel + read
    melting_note = melting if conditions.melting_process else melting + read
    factors = stle_material_factors(
        campaign.bearing_type, steel, melting, forged_raceways=bool(conditions.forged_raceways)
    )
    working_note = None
    if factors.working is None:
        working_note = "the table lacks this bearing type; taken as 1"
        sheet.warn("working_factor_assumed", _WORKING_ASSUMED)
    elif campaign.bearing_type == "angular_contact_ball" and conditions.forged_raceways is None:
        working_note = "not given; taken as not forged"
    return (
        sheet.record_step("steel_factor", factors.steel, steel_note)
        * sheet.record_step("melting_factor", factors.melting, melting_note)
        * sheet.record_step("working_factor", factors.working or 1.0, working_note)
    )


def _life(campaign: Campaign, load: Load, sheet: Worksheet) -> float | None:
    basic, factor = basic_life(campaign, load, sheet), _stle_factor(campaign, sheet)
    return None if basic is None or factor is None else basic * factor


FORMULA = Formula(
    key="lundberg-palmgren",
    name="Lundberg-Palmgren with STLE factors",
    description="The basic rating life times a2 (steel, melting, metalworking), a3 and a4.",
    life=_life,
    own_inputs=(
        "material",
        "steel",
        "melting_process",
        "forged_raceways",
        "stle_a2",
        "stle_a3",
        "stle_a4",
    ),
    narrows_rankings=True,
    keeps_key=True,
    steps={
        "steel_factor": StepLabel("Steel factor"),
        "melting_factor": StepLabel("Melting factor"),
        "working_factor": StepLabel("Metalworking factor"),
        "a2": StepLabel("Material factor a2"),
        "a3": StepLabel("Lubrication factor a3"),
        "a4": StepLabel("Contamination factor a4"),
    },
)

"""A bearing's ratings and operating conditions."""

import re
from typing import Annotated, Any, get_args

from pydantic import Field, ValidationInfo, field_validator

from bearinglife.errors import Phrase
from bearinglife.lifemodels import (
    Arrangement,
    MeltingProcess,
    OilFilter,
    Ring,
    Steel,
    read_material,
)
from bearinglife.schemas.common import Count, Label, NonNegative, NotBoolean, Positive, Request
from bearinglife.schemas.fields import declare
from bearinglife.schemas.units import ANGLE, FORCE, LENGTH, SPEED, STRESS, TEMPERATURE, VISCOSITY
from bearinglife.wording import listed

# The sections of a form.
_LOAD = "Load and speed"
RATINGS = "Ratings and load factors"
GEOMETRY = "Geometry"
_LUBRICATION = "Lubrication"
_STLE = "Steel and STLE factors"

GrooveRatio = Annotated[float, Field(ge=0.501, le=1), NotBoolean]

# What labs write for a choice, in lower case and without spaces or signs.
_SPELLINGS = {
    "arrangement": {
        "single": "single",
        "tandem": "tandem dt",
        "back_to_back": "backtoback db o oarrangement",
        "face_to_face": "facetoface df x xarrangement",
    },
    "oil_filter": {"in_line": "inline online", "off_line": "offline", "none": "none no nofilter"},
    "rotating_ring": {"inner": "inner innerring ir", "outer": "outer outerring or"},
}


class Conditions(Request):
    """All optional: a life model names what it lacks."""

    speed_rpm: Positive | None = declare(
        "Speed",
        SPEED,
        headers="rpm rotationalspeed shaftspeed drehzahl rotationspeed innerringspeed "
        "vitesse vitessederotation velocidad velocità velocidade rotação "
        "toerental varvtal prędkość otáčky частотавращения 回転数 回転速度 转速",
        section=_LOAD,
    )
    load_ratio: Positive | None = declare("Load ratio P/C", headers="pc cp", section=_LOAD)
    dynamic_load_rating_n: Positive | None = declare(
        "Dynamic load rating C",
        FORCE,
        headers="cr cdyn dynamicrating dynamiccapacity basicdynamicloadrating "
        "dynamicloadcapacity loadrating tragzahl dynamischetragzahl "
        "chargedynamique chargedynamiquedebase capacitédynamique "
        "capacidaddinámica 基本動定格荷重 额定动载荷",
        section=RATINGS,
    )
    equivalent_load_n: Positive | None = declare(
        "Equivalent load P",
        FORCE,
        headers="p loadp equivalentdynamicload dynamicequivalentload äquivalentelast "
        "äquivalentebelastung chargeéquivalente cargaequivalente "
        "caricoequivalente 等価荷重 当量动载荷",
        section=_LOAD,
    )
    radial_load_n: NonNegative | None = declare(
        "Radial load Fr",
        FORCE,
        headers="fr radiallast radialforce radialkraft radialbelastung chargeradiale "
        "cargaradial caricoradiale radialebelasting radiellast "
        "радиальнаянагрузка ラジアル荷重 径向载荷",
        section=_LOAD,
    )
    axial_load_n: NonNegative | None = declare(
        "Axial load Fa",
        FORCE,
        headers="fa thrustload axiallast axialforce axialkraft axialbelastung "
        "chargeaxiale cargaaxial caricoassiale axialebelasting axiellast "
        "осеваянагрузка アキシアル荷重 轴向载荷",
        section=_LOAD,
    )
    static_load_rating_n: Positive | None = declare(
        "Static load rating C0",
        FORCE,
        headers="c0 c0r staticrating basicstaticloadrating staticcapacity "
        "statischetragzahl chargestatique capacidadestática 基本静定格荷重 额定静载荷",
        section=RATINGS,
    )
    f0: Positive | None = declare("Calculation factor f0", section=RATINGS)
    fatigue_load_limit_n: Positive | None = declare(
        "Fatigue load limit Cu", FORCE, headers="cu pu cur ermüdungsgrenzbelastung", section=RATINGS
    )
    pitch_diameter_mm: Positive | None = declare(
        "Pitch diameter Dpw",
        LENGTH,
        headers="dpw dm pcd meandiameter teilkreisdurchmesser diamètreprimitif",
        section=GEOMETRY,
    )
    viscosity_mm2_s: Positive | None = declare(
        "Operating viscosity", VISCOSITY, headers="betriebsviskosität", section=_LUBRICATION
    )
    viscosity_ratio: Positive | None = declare(
        "Viscosity ratio κ", headers="kappa κ", section=_LUBRICATION
    )
    contamination_factor: NonNegative | None = declare(
        "Contamination factor eC", headers="ec etac", section=_LUBRICATION, le=1
    )
    load_factor_x: NonNegative | None = declare("Radial load factor X", section=RATINGS)
    load_factor_y: NonNegative | None = declare("Axial load factor Y", section=RATINGS)
    load_factor_e: NonNegative | None = declare("Limit e of Fa/Fr", section=RATINGS)
    load_factor_y1: NonNegative | None = declare("Axial load factor Y1, up to e", section=RATINGS)
    steel: Steel | None = declare(
        "Steel (STLE)", headers="steelgrade stahl acier acero acciaio aço 鋼種", section=_STLE
    )
    melting_process: MeltingProcess | None = declare("Melting process (STLE)", section=_STLE)
    forged_raceways: bool | None = declare("Forged raceways (STLE)", section=_STLE)
    stle_a2: Positive | None = declare("Material factor a2 (STLE)", section=_STLE)
    stle_a3: Positive | None = declare("Lubrication factor a3 (STLE)", section=_STLE)
    stle_a4: Positive | None = declare("Contamination factor a4 (STLE)", section=_STLE)
    rolling_elements: Count | None = declare(
        "Rolling elements in a row Z",
        headers="z balls rollers numberofballs numberofrollers wälzkörperanzahl",
        section=GEOMETRY,
    )
    rows: Count | None = declare("Rows of rolling elements i", section=GEOMETRY)
    element_diameter_mm: Positive | None = declare(
        "Ball or roller diameter Dw",
        LENGTH,
        headers="dw dwe balldiameter rollerdiameter kugeldurchmesser",
        section=GEOMETRY,
    )
    roller_length_mm: Positive | None = declare(
        "Effective roller length Lwe", LENGTH, headers="lwe rollenlänge", section=GEOMETRY
    )
    contact_angle_deg: NonNegative | None = declare(
        "Contact angle α", ANGLE, headers="druckwinkel angledecontact", section=GEOMETRY, le=90
    )
    radial_clearance_mm: NonNegative | None = declare(
        "Radial clearance",
        LENGTH,
        headers="clearance lagerluft radialluft jeuradial",
        section=GEOMETRY,
    )
    viscosity_40c_mm2_s: Positive | None = declare(
        "Viscosity at 40 °C",
        VISCOSITY,
        headers="viscosity40 v40 ν40 nu40 kv40",
        section=_LUBRICATION,
    )
    viscosity_100c_mm2_s: Positive | None = declare(
        "Viscosity at 100 °C",
        VISCOSITY,
        headers="viscosity100 v100 ν100 nu100 kv100",
        section=_LUBRICATION,
    )
    temperature_c: Annotated[float, Field(gt=-273.15, le=2000), NotBoolean] | None = declare(
        "Temperature",
        TEMPERATURE,
        headers="temp oiltemp oiltemperature outerringtemp outerringtemperature "
        "temperatur öltemperatur lagertemperatur betriebstemperatur "
        "prüftemperatur temperatura temperatuur teplota температура 温度 油温",
        section=_LUBRICATION,
    )
    cleanliness: Label | None = declare(
        "Cleanliness",
        headers="iso4406 cleanlinessiso4406 oilcleanliness reinheit reinheitsklasse propreté",
        section=_LUBRICATION,
        description="Oil: an ISO 4406 code such as -/15/12. Grease: high, normal, typical, "
        "severe or very severe.",
    )
    contact_stress_mpa: Positive | None = declare(
        "Contact stress",
        STRESS,
        headers="hertzstress hertzianstress maxhertzstress contactpressure pmax hertzschepressung",
        section=_LOAD,
    )
    oil_filter: OilFilter | None = declare("Oil filter", section=_LUBRICATION)
    ep_additives: bool | None = declare(
        "EP additives", section=_LUBRICATION, description="Proven to work in this lubricant."
    )
    arrangement: Arrangement | None = declare(
        "Pair arrangement",
        section=RATINGS,
        description="For a pair, the loads and ratings are those of the two together.",
    )
    bore_mm: Positive | None = declare(
        "Bore", LENGTH, headers="borediameter innerdiameter bohrung", section=GEOMETRY
    )
    outside_diameter_mm: Positive | None = declare(
        "Outside diameter", LENGTH, headers="outerdiameter od", section=GEOMETRY
    )
    inner_groove_ratio: GrooveRatio | None = declare(
        "Inner groove radius over Dw", headers="fi innerconformity", section=GEOMETRY
    )
    outer_groove_ratio: GrooveRatio | None = declare(
        "Outer groove radius over Dw", headers="outerconformity", section=GEOMETRY
    )
    tilt_deg: Annotated[float, Field(ge=-1, le=1), NotBoolean] | None = declare(
        "Ring tilt",
        ANGLE,
        section=_LOAD,
        description="The angle at which the rings are held. Without it, they tilt freely.",
    )
    rotating_ring: Ring | None = declare(
        "Rotating ring", section=_LOAD, description="The one that turns against the load."
    )
    oscillation_angle_deg: Positive | None = declare(
        "Oscillation angle", ANGLE, section=_LOAD, description="From end to end."
    )
    oscillations_per_minute: Positive | None = declare(
        "Oscillations a minute", section=_LOAD, description="There and back counts as one."
    )

    @field_validator(*_SPELLINGS, mode="before")
    @classmethod
    def _usual_words(cls, value: Any, field: ValidationInfo) -> Any:
        """Accept "Back-to-back", "DB" and "In-line"."""
        if not isinstance(value, str):
            return value
        word = re.sub(r"[\W_]+", "", value.lower())
        choices = _SPELLINGS[field.field_name or ""]
        return next((name for name, words in choices.items() if word in words.split()), value)

    @field_validator("steel", "melting_process", mode="before")
    @classmethod
    def _usual_spellings(cls, value: Any, field: ValidationInfo) -> Any:
        """Accept "VIM-VAR", "m50 nil", and the number that a spreadsheet makes of 52100."""
        text = "52100" if value == 52100 else value
        if not isinstance(text, str) or len(text) > 50:
            return value
        steel, melting = read_material(text)
        wanted, other = (steel, melting) if field.field_name == "steel" else (melting, steel)
        if wanted and not other:
            return wanted
        names = get_args(Steel if field.field_name == "steel" else MeltingProcess)
        raise ValueError(
            Phrase("must be {}; for any other, give {stle_a2} instead", listed(names, "or"))
        )

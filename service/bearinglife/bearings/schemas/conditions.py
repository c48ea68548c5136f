"""A bearing's ratings and operating conditions."""

from typing import Any, get_args

from pydantic import Field, ValidationInfo, field_validator

from bearinglife.lifemodels._stle import MeltingProcess, Steel, read_material
from bearinglife.schemas.common import NonNegative, Positive, Request
from bearinglife.wording import listed


class Conditions(Request):
    """All optional: a life model names what it lacks."""

    speed_rpm: Positive | None = Field(None, title="Speed (rpm)")
    load_ratio: Positive | None = Field(None, title="Load ratio P/C")
    dynamic_load_rating_n: Positive | None = Field(None, title="Dynamic load rating C (N)")
    equivalent_load_n: Positive | None = Field(None, title="Equivalent load P (N)")
    radial_load_n: NonNegative | None = Field(None, title="Radial load Fr (N)")
    axial_load_n: NonNegative | None = Field(None, title="Axial load Fa (N)")
    static_load_rating_n: Positive | None = Field(None, title="Static load rating C0 (N)")
    f0: Positive | None = Field(None, title="Calculation factor f0")
    fatigue_load_limit_n: Positive | None = Field(None, title="Fatigue load limit Cu (N)")
    pitch_diameter_mm: Positive | None = Field(None, title="Pitch diameter Dpw (mm)")
    viscosity_mm2_s: Positive | None = Field(None, title="Operating viscosity (mm²/s)")
    viscosity_ratio: Positive | None = Field(None, title="Viscosity ratio κ")
    contamination_factor: NonNegative | None = Field(None, le=1, title="Contamination factor eC")
    load_factor_x: NonNegative | None = Field(None, title="Radial load factor X")
    load_factor_y: NonNegative | None = Field(None, title="Axial load factor Y")
    load_factor_e: NonNegative | None = Field(None, title="Limit e of Fa/Fr")
    load_factor_y1: NonNegative | None = Field(None, title="Axial load factor Y1, up to e")
    steel: Steel | None = Field(None, title="Steel (STLE)")
    melting_process: MeltingProcess | None = Field(None, title="Melting process (STLE)")
    forged_raceways: bool | None = Field(None, title="Forged raceways (STLE)")
    stle_a2: Positive | None = Field(None, title="Material factor a2 (STLE)")
    stle_a3: Positive | None = Field(None, title="Lubrication factor a3 (STLE)")
    stle_a4: Positive | None = Field(None, title="Contamination factor a4 (STLE)")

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
        raise ValueError(f"must be {listed(names, 'or')}; for any other, give stle_a2 instead")

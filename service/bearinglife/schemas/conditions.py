"""A bearing's ratings and operating conditions."""

from pydantic import Field

from bearinglife.schemas.common import NonNegative, Positive, Request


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

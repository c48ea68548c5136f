"""A model's factor and load-life exponent, from stored campaigns."""

from typing import Annotated

from pydantic import Field

from bearinglife.campaigns.schemas.filters import CampaignFilter
from bearinglife.fits.schemas import Bounds
from bearinglife.lifemodels import RollingElement
from bearinglife.schemas.common import (
    Exclusion,
    Key,
    Label,
    NotBoolean,
    Request,
    Result,
    ResultWarning,
    Seed,
)


class RecalibrationRequest(Request):
    model: Key = Field(title="Life model", description="The model that is refitted.")
    filter: CampaignFilter = CampaignFilter()
    alpha: Annotated[float, Field(ge=0, le=10), NotBoolean] = Field(
        0.5,
        title="Weight α of the scatter between campaigns",
        description="α times the standard deviation of the campaigns' exponents is added, in "
        "quadrature, to each campaign's own. A larger α widens the interval.",
    )
    by_material: bool = Field(False, title="Also by material")
    runs: Annotated[int, Field(ge=100, le=100_000), NotBoolean] = Field(
        5000, title="Simulated samples for each campaign"
    )
    seed: Seed = Field(0, title="Seed")
    label: Label | None = Field(None, title="Label")
    save_as: Key | None = Field(
        None,
        title="Save as",
        description="The key of a new model with the exponents of Londhe's method, and no factor.",
    )


class CampaignExponent(Result):
    """What one campaign alone says about the exponent."""

    campaign: str
    material: str | None
    load_ratio: float
    mean: float
    sd: float = Field(description="From sampling alone, divided by the root of the failures.")


class PosteriorPoint(Result):
    exponent: float
    density: float


class ExponentSummary(Result):
    exponent: float = Field(description="The posterior mean.")
    sd: float
    interval: tuple[float, float] = Field(description="The central 95 % of the posterior.")
    campaigns: int
    spread: float = Field(description="The standard deviation of the campaigns' own exponents.")
    jackknife_sd: float | None = Field(
        None,
        description="A check on sd that does not assume α: how far the exponent moves when "
        "campaigns are left out. Null for one campaign.",
    )


class ExponentGroup(ExponentSummary):
    base_exponent: float = Field(description="The model's exponent before recalibration.")
    posterior: list[PosteriorPoint]
    estimates: list[CampaignExponent]


class LoadPoint(Result):
    campaign: str
    load_ratio: float
    ratio: float = Field(description="The likeliest L10 over the calculated one.")
    failures: int


class JointFit(Result):
    """The exponent and a factor, fitted together."""

    campaigns: int
    base_exponent: float
    exponent: Bounds
    exponent_differs: bool = Field(description="Whether 2.5 to 97.5 % excludes `base_exponent`.")
    factor: Bounds = Field(description="Tested over the model's own life, at `load_ratio`.")
    load_ratio: float = Field(description="The geometric mean of the campaigns' P/C.")
    points: list[LoadPoint] = Field(description="Up to 300 campaigns, for plotting.")


class RecalibrationResult(Result):
    model: str
    conclusion: str | None = Field(None, description="Null in results of the first release.")
    factor: Bounds | None = Field(None, description="Tested over calculated life, at any load.")
    with_factor: dict[RollingElement, JointFit] = Field(
        default={}, description="The groups that have three campaigns with failures, at two loads."
    )
    label: str | None = None
    alpha: float
    runs: int
    seed: int
    groups: dict[RollingElement, ExponentGroup] = Field(
        description="By the method of Londhe, Arakere and Haftka (2015), which allows no factor. "
        "Only the groups that have a usable campaign."
    )
    by_material: dict[str, dict[RollingElement, ExponentSummary]] = Field(default={})
    excluded: list[Exclusion] = Field(default=[])
    warnings: list[ResultWarning] = Field(default=[])
    saved_model: str | None = None

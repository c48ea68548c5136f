"""The options and the result of a fit of life against load."""

from typing import Literal, TypeAlias

from pydantic import Field

from bearinglife.analyses.schemas import AnalysedCampaign, ConditionDifference, SimulatedTest
from bearinglife.campaigns.schemas.filters import CampaignFilter
from bearinglife.fits.schemas import Bounds
from bearinglife.lifemodels import LifeUnit
from bearinglife.schemas.common import (
    Exclusion,
    Label,
    Positive,
    Request,
    Result,
    ResultWarning,
    Runs,
    Seed,
)

MAX_LOADS_ASKED = 50

Against: TypeAlias = Literal["equivalent_load_n", "load_ratio", "contact_stress_mpa"]


class LoadLifeRequest(Request):
    """How does life fall with load, and what is L10 at another load?"""

    filter: CampaignFilter = CampaignFilter()
    label: Label | None = None
    against: Against = Field(
        "equivalent_load_n",
        description="For bearings of several sizes, take the load ratio or the contact stress.",
    )
    at: list[Positive] = Field(
        default=[],
        max_length=MAX_LOADS_ASKED,
        title="L10 at",
        description="Loads in N, ratios P/C or stresses in MPa; by default the tested ones.",
    )
    life_unit: LifeUnit | None = Field(
        None, description="By default the campaigns' own, or revolutions if their speeds differ."
    )
    failure_mode: Label | None = Field(None, description="Other modes count as suspensions.")
    runs: Runs | None = Field(None, description="Simulated sets of tests; 100,000 by default.")
    seed: Seed = 0


class LoadLifeEstimate(Result):
    """The raw fit. Level 50 of the bounds is median-unbiased."""

    exponent: float
    shape: float


class LifeAtLoad(Result):
    at: float
    estimate: float = Field(description="The raw fit of L10.")
    l10: Bounds
    extrapolated: bool = Field(description="It lies outside the loads at which units failed.")


class LoadedCampaign(AnalysedCampaign):
    """Its lives are in the result's unit."""

    at: float = Field(description="Its load, load ratio or contact stress.")
    fitted_l10: float = Field(description="The raw fit of the power law at its load.")
    own_l10: float | None = Field(description="Its own raw fit, where it has one.")
    own_shape: float | None
    failure_lives: list[float] = Field(description="Thinned for plotting.")
    suspension_lives: list[float] = Field(description="Thinned for plotting.")


class LinePoint(Result):
    """At one load: L10 at the levels 50, 5 and 95, and the raw fit of the median life."""

    at: float
    l10: float
    l50: float
    lower: float
    upper: float


class LoadLifeResult(Result):
    conclusion: str
    against: Against
    life_unit: LifeUnit
    tested: int
    failures: int
    estimate: LoadLifeEstimate
    exponent: Bounds
    shape: Bounds
    lives: list[LifeAtLoad]
    bounds: Literal["pivotal", "conditional"] = Field(description="The bounds that were used.")
    exact: bool = Field(description="Whether they hold their confidence exactly, if the law holds.")
    power_law: SimulatedTest | None = Field(
        description="Significant where the power law fits badly. Null where it cannot be tested."
    )
    equal_shapes: SimulatedTest | None = Field(
        description="Significant where the shape changes with load. Null where it cannot be tested."
    )
    differences: list[ConditionDifference] = Field(description="What differs beside the load.")
    campaigns: list[LoadedCampaign]
    curve: list[LinePoint]
    runs: int
    seed: int
    excluded: list[Exclusion] = Field(default=[])
    warnings: list[ResultWarning] = Field(default=[])
    engine_version: str

"""The options and the result of a comparison of campaigns."""

from typing import Annotated, Literal

from pydantic import Field

from bearinglife.analyses.schemas import AnalysedCampaign, ConditionDifference, SimulatedTest
from bearinglife.campaigns.schemas.filters import CampaignFilter
from bearinglife.fits.schemas import Bounds, CurvePoint, Estimate, FittedDesign, RankedPoint
from bearinglife.lifemodels import LifeUnit
from bearinglife.schemas.common import (
    Exclusion,
    Label,
    NotBoolean,
    Request,
    Result,
    ResultWarning,
    Runs,
    Seed,
)

MAX_COMPARED_CAMPAIGNS = 50


class ComparisonRequest(Request):
    """Do these campaigns share a shape, and do their L10 differ?"""

    filter: CampaignFilter = CampaignFilter()
    label: Label | None = None
    significance: Annotated[float, Field(ge=0.1, le=20), NotBoolean] = Field(
        5, title="Significance level", description="In percent, for every test and verdict."
    )
    life_unit: LifeUnit | None = Field(
        None, description="The unit to compare in; by default the one that keeps most campaigns."
    )
    failure_mode: Label | None = Field(None, description="Other modes count as suspensions.")
    load_exponent: Annotated[float, Field(gt=0, le=30), NotBoolean] | None = Field(
        None,
        description="The load-life exponent by which to allow for different loads; by default 3 "
        "for balls and 10/3 for rollers.",
    )
    runs: Runs | None = Field(None, description="Simulated sets of tests; 20,000 by default.")
    seed: Seed = 0


class ComparedCampaign(AnalysedCampaign):
    """One campaign, in the comparison's unit. `estimate`, `shape` and `l10` are its own fit."""

    design: FittedDesign
    estimate: Estimate
    shape: Bounds
    l10: Bounds
    common_shape_l10: Bounds = Field(description="Empty where the shapes differ.")
    points: list[RankedPoint] = Field(description="Thinned for plotting.")
    curve: list[CurvePoint]


class LoadAdjustedRatio(Result):
    """A ratio of L10 as if both campaigns had run at one load, taking the exponent as known."""

    by: Literal["load_ratio", "equivalent_load_n"] = Field(description="P/C, where both have it.")
    exponents: tuple[float, float] = Field(description="Of the campaign and of the reference.")
    allows_for_speed: bool = Field(description="Lives in time were also brought to one speed.")
    factor: float = Field(description="By which the ratio as tested was multiplied.")
    estimate: float
    bounds: Bounds
    simultaneous_interval: tuple[float, float]
    significant: bool = Field(description="Whether that interval excludes 1.")


class LifeRatio(Result):
    """The L10 of `campaign`, the longer-lived of a pair, divided by that of `reference`."""

    campaign: str
    reference: str
    estimate: float = Field(description="The raw fit; level 50 of `bounds` is median-unbiased.")
    bounds: Bounds = Field(description="For this pair alone: not simultaneous.")
    simultaneous_interval: tuple[float, float] = Field(
        description="Holds for all pairs at once, at 100 % less the significance level."
    )
    p_value: float = Field(description="Allows for the number of pairs.")
    significant: bool = Field(description="Whether the simultaneous interval excludes 1.")
    own_shapes_interval: tuple[float, float] = Field(
        description="The simultaneous interval without the assumption of a common shape."
    )
    after_load: LoadAdjustedRatio | None = Field(
        None, description="Null where the loads are equal or unknown."
    )


class ComparisonResult(Result):
    conclusion: str = Field(description="It starts with `conditions`.")
    conditions: str | None = Field(None, description="How the conditions differ, in words.")
    differences: list[ConditionDifference] = Field(default=[])
    life_unit: LifeUnit
    significance: float
    exact: bool = Field(
        description="Whether the tests and bounds at the common shape hold their levels exactly, "
        "if it is common. Ratios on the campaigns' own shapes are always approximate."
    )
    runs: int
    seed: int
    campaigns: list[ComparedCampaign]
    shape_ratio: SimulatedTest = Field(description="McCool's largest over smallest shape.")
    equal_shapes: SimulatedTest = Field(description="The likelihood ratio; it decides `basis`.")
    basis: Literal["common_shape", "own_shapes"] = Field(
        description="The shapes on which `equal_l10` rests."
    )
    common_shape: float = Field(description="The raw fit of one shape to all campaigns.")
    common_shape_bounds: Bounds = Field(description="Empty where the shapes differ.")
    equal_l10: SimulatedTest
    own_shapes_equal_l10: SimulatedTest | None = Field(
        None, description="The test that goes with `ratios`; null in results of the first release."
    )
    ratios: list[LifeRatio] = Field(
        description="Each L10 on its own campaign's shape; in the first release, on `basis`."
    )
    common_shape_ratios: list[LifeRatio] = Field(
        default=[],
        description="McCool's: narrower, but far off unless the shape really is common. "
        "Empty where the shapes differ.",
    )
    excluded: list[Exclusion] = Field(default=[])
    warnings: list[ResultWarning] = Field(default=[])
    engine_version: str

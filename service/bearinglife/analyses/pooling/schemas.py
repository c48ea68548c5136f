"""The options and the result of pooling campaigns into one sample."""

from typing import Annotated, Any, Literal, Self, TypeAlias

from pydantic import Field, model_validator

from bearinglife.analyses.schemas import AnalysedCampaign, SimulatedTest
from bearinglife.campaigns.schemas.filters import CampaignFilter
from bearinglife.errors import Phrase
from bearinglife.fits.schemas import Bounds, CurvePoint, Estimate, PercentileLife, RankedPoint
from bearinglife.schemas.common import (
    Exclusion,
    Key,
    Label,
    NonNegative,
    NotBoolean,
    Positive,
    Request,
    Result,
    ResultWarning,
    Seed,
)

MAX_POOLED_BY_MOMENTS = 200

PoolingMethod: TypeAlias = Literal["relative_lives", "predicted_life", "moments"]


class PoolingRequest(Request):
    """Put campaigns on one scale of life, and fit them as one sample."""

    filter: CampaignFilter = CampaignFilter()
    label: Label | None = None
    method: PoolingMethod | None = Field(
        None, description="By default predicted_life if a model is given, else relative_lives."
    )
    model: Key | None = Field(
        None, title="Life model", description="For predicted_life: its L10 divides the lives."
    )
    failure_mode: Label | None = Field(None, description="Other modes count as suspensions.")
    thresholds: dict[Key, NonNegative] = Field(
        default={},
        max_length=MAX_POOLED_BY_MOMENTS,
        description="For moments: Wang's t_0, by campaign.",
    )
    nominal_lives: dict[Key, Positive] = Field(
        default={},
        max_length=MAX_POOLED_BY_MOMENTS,
        description="For moments: Wang's t_f, by campaign.",
    )
    runs: Annotated[int, Field(ge=100, le=1_000_000), NotBoolean] | None = Field(
        None, description="Simulated pools; each method has its default."
    )
    seed: Seed = 0

    @property
    def chosen_method(self) -> PoolingMethod:
        return self.method or ("predicted_life" if self.model else "relative_lives")

    @model_validator(mode="after")
    def _options_suit_method(self) -> Self:
        method = self.chosen_method
        if method == "predicted_life" and not self.model:
            raise ValueError(Phrase("{method=predicted_life} needs a {model}"))
        if method != "predicted_life" and self.model:
            raise ValueError(
                Phrase("{model} belongs to {method=predicted_life}, not to {}", method)
            )
        if method != "moments" and (self.thresholds or self.nominal_lives):
            raise ValueError(
                Phrase(
                    "{thresholds} and {nominal_lives} belong to {method=moments}, not to {}", method
                )
            )
        return self


class PooledCampaign(AnalysedCampaign):
    """A campaign's lives enter the pool as (life − threshold) / reference_life."""

    life_unit: str
    reference_life: float
    threshold: float = 0
    nominal_life: float | None = Field(None, description="For moments: replaces the longest life.")
    shape: float | None = Field(description="Its own raw fit, where it has one.")


class PoolingResult(Result):
    """Lives of the pool have no unit: `life_axis` says what they are."""

    conclusion: str
    method: PoolingMethod
    model: str | None = None
    life_axis: str
    tested: int
    failures: int
    exact: bool = Field(description="Whether the bounds hold their confidence exactly.")
    runs: int
    seed: int
    campaigns: list[PooledCampaign]
    estimate: Estimate = Field(description="The raw fit of the pool.")
    shape: Bounds = Field(default={}, description="Empty for moments.")
    l10: Bounds = Field(default={}, description="For predicted_life: tested over predicted L10.")
    percentiles: dict[str, PercentileLife] = Field(
        default={}, description="For predicted_life: L1, L5 and L50 over the predicted L10."
    )
    l01_over_l10: PercentileLife | None = Field(
        None,
        title="L0.1/L10",
        description="For relative_lives. `estimate` is raw; level 50 is corrected for bias.",
    )
    equal_shapes: SimulatedTest | None = None
    equal_l10: SimulatedTest | None = Field(
        None, description="For predicted_life: whether the model brings the campaigns together."
    )
    points: list[RankedPoint] = Field(description="Thinned for plotting.")
    curve: list[CurvePoint]
    details: dict[str, Any] = Field(default={}, description="What only this method has.")
    excluded: list[Exclusion] = Field(default=[])
    warnings: list[ResultWarning] = Field(default=[])
    engine_version: str

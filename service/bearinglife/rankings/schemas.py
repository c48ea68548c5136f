"""Scores, rankings of life models, and their history."""

from typing import Any, Literal

from pydantic import Field, field_validator

from bearinglife.campaigns.schemas.filters import CampaignFilter
from bearinglife.schemas.common import (
    Exclusion,
    Identifier,
    Key,
    Label,
    Moment,
    PageQuery,
    Request,
    Result,
    ResultWarning,
    Seed,
)


class RankingRequest(Request):
    filter: CampaignFilter = CampaignFilter()
    models: list[Key] | None = Field(
        None,
        min_length=1,
        max_length=100,
        description="Default: each model that predicts at least half of the campaigns.",
    )
    label: Label | None = None
    group_by: list[Literal["material", "tag"]] = Field(
        default=[], max_length=2, description="Splits beside the one by bearing type."
    )
    seed: Seed = 0

    @field_validator("group_by", mode="before")
    @classmethod
    def _one_or_several(cls, value: Any) -> Any:
        return [value] if isinstance(value, str) else value


class Standing(Result):
    model: str
    rank: int
    mean_ecl: float
    mean_ecl_interval: tuple[float, float] = Field(description="90 %, by resampling campaigns.")
    probability_best: float
    separated_from_next: bool | None = Field(description="Null for the last model.")
    separated_from: list[str] = Field(description="The lower models that this one clearly beats.")
    median_ratio: float = Field(description="Of calculated L10 to tested L10,50.")
    rms_log_ratio: float
    share_above_l10_90: float = Field(description="Campaigns where it is clearly too long, 0 to 1.")


class RankedGroup(Result):
    campaigns: int
    informative_campaigns: int = Field(description="Those whose ceiling is above 0.")
    mean_ceiling: float
    mean_expected_ecl: float | None = Field(description="What a correct model would score.")
    conclusion: str
    models: list[Standing]


class RankingResult(RankedGroup):
    by_bearing_type: dict[str, RankedGroup]
    by_material: dict[str, RankedGroup] = Field(default={})
    by_tag: dict[str, RankedGroup] = Field(default={})
    excluded: list[Exclusion]
    warnings: list[ResultWarning]
    seed: int
    rerun_of: int | None = None
    reproduced: bool | None = Field(None, description="Whether a rerun gave the same numbers.")


class RankingEntry(Result):
    id: int
    label: str | None
    created_at: Moment
    author: str
    campaigns: int
    best_model: str | None
    rerun_of: int | None
    conclusion: str
    engine_version: str


class Ranking(RankingResult, RankingEntry):
    request: dict[str, Any]
    stale: bool = Field(description="The same request would now read other data or models.")


class RankingQuery(PageQuery):
    label: Label | None = None
    model: Key | None = Field(None, description="Only rankings that hold this model.")
    bearing_type: Label | None = Field(None, description="`all` stands for the overall table.")
    since: Moment | None = None
    until: Moment | None = None


class HistoryPoint(Result):
    ranking: int
    label: str | None
    created_at: Moment
    bearing_type: str | None = Field(description="Null for the overall table.")
    model: str
    campaigns: int
    rank: int
    mean_ecl: float
    mean_ecl_interval: tuple[float, float]


class ChangesQuery(Request):
    since: Identifier = Field(description="The id of the ranking to compare with.")


class ModelMove(Result):
    """Null on the side where the ranking lacks the model."""

    model: str
    rank_before: int | None
    rank_after: int | None
    mean_ecl_before: float | None
    mean_ecl_after: float | None


class CampaignMove(Result):
    campaign: str
    cause: Literal["added", "removed", "revised", "prediction", "engine"]
    detail: str
    effects: dict[str, float] = Field(description="By model: its share of the change in mean ECL.")


class RankingChanges(Result):
    ranking: int
    since: int
    conclusion: str
    models: list[ModelMove]
    causes: dict[str, int] = Field(description="The number of campaigns for each cause.")
    campaigns: list[CampaignMove] = Field(description="The largest effects first; at most 1,000.")

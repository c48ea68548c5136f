"""Rankings of life models, by accuracy and by ECL, and their history."""

from typing import Annotated, Any, Literal, NamedTuple

from pydantic import AfterValidator, Field, field_validator

from bearinglife.campaigns.schemas.filters import CampaignFilter
from bearinglife.errors import Phrase
from bearinglife.fits.schemas import Bounds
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
from bearinglife.wording import in_words, listed

SPLITS = ("material", "tag", "designation", "lubricant", "lot", "rig", "customer", "series")
ALL_ATTRIBUTES, ONE_ATTRIBUTE = "attributes", "attributes."
MOST_DATED_BY_DEFAULT = 1000


def _known_split(name: str) -> str:
    if name in (*SPLITS, ALL_ATTRIBUTES) or name.removeprefix(ONE_ATTRIBUTE) not in (name, ""):
        return name
    names = [*SPLITS, ALL_ATTRIBUTES, f"{ONE_ATTRIBUTE}NAME"]
    raise ValueError(f"must be {listed(names, 'or', most=len(names))}")


class RankingRequest(Request):
    filter: CampaignFilter = CampaignFilter()
    models: list[Key] | None = Field(
        None,
        min_length=1,
        max_length=100,
        description="Default: each model that predicts at least half of the campaigns.",
    )
    label: Label | None = None
    group_by: list[Annotated[Label, AfterValidator(_known_split)]] = Field(
        default=[],
        max_length=20,
        description=f"Splits beside the one by bearing type: {', '.join(SPLITS)}, "
        "`attributes.NAME` for one of the lab's own fields, or `attributes` for each of them.",
    )
    by_test_date: bool | None = Field(
        None,
        title="History by test date",
        description="Also rank the tests up to the end of each year. By default this is done "
        f"for up to {MOST_DATED_BY_DEFAULT:,} dated campaigns.",
    )
    seed: Seed = 0

    @field_validator("group_by", mode="before")
    @classmethod
    def _one_or_several(cls, value: Any) -> Any:
        return [value] if isinstance(value, str) else value


class Trend(Result):
    """ln(tested / calculated L10) rises by `slope` for each unit of x."""

    condition: Literal["load", "speed", "size", "viscosity_ratio", "material"]
    variable: str = Field(description="What x is. For ln(C/P), the slope is the exponent's error.")
    of: str | None = Field(description="For load, ball or roller; for material, its name.")
    campaigns: int
    slope: Bounds
    message: str


class AccuracyStanding(Result):
    model: str
    rank: int
    behind_best: float = Field(description="In log predictive score, with its lives as given.")
    behind_best_se: float
    separated_from_best: bool
    calibrated_behind_best: float = Field(description="Once each model is given its own factor.")
    calibrated_behind_best_se: float
    factor: Bounds = Field(description="Tested over calculated life. Above 1 it is too short.")
    scatter: Bounds = Field(description="Between campaigns, in ln L10, that it leaves unexplained.")
    new_campaign: Bounds = Field(description="True over calculated L10 of one more campaign.")
    trends: list[Trend] = Field(description="Only those that the data show.")


class PlottedCampaign(Result):
    campaign: str
    load_ratio: float | None
    failures: int
    ratios: dict[str, float] = Field(
        description="By model: the likeliest L10 over the calculated one. Without failures, a "
        "life that the L10 probably exceeds takes its place."
    )


class Accuracy(Result):
    """Which model is right, and by how much each is off."""

    campaigns: int = Field(description="Running tests count, and those with one failure or none.")
    units: int = Field(description="The campaigns, with each series counted once.")
    best_model: str | None = Field(description="Null where there is too little data.")
    conclusion: str
    models: list[AccuracyStanding]
    trends_tried: list[str] = Field(default=[])
    shape_median: float | None = Field(None, description="Of the campaigns' Weibull shapes.")
    shape_log_sd: float | None = None
    excluded: list[Exclusion] = Field(default=[], description="Of the overall table only.")
    points: list[PlottedCampaign] = Field(
        default=[], description="Of the overall table only: up to 300 campaigns, for plotting."
    )


class Standing(Result):
    model: str
    rank: int
    mean_ecl: float
    mean_ecl_interval: tuple[float, float] = Field(description="90 %, by resampling campaigns.")
    probability_best: float = Field(description="Of having the highest mean ECL.")
    separated_from_next: bool | None = Field(description="Null for the last model.")
    separated_from: list[str] = Field(description="The lower models that this one clearly beats.")
    median_ratio: float = Field(description="Of calculated L10 to tested L10,50.")
    rms_log_ratio: float
    share_above_l10_90: float = Field(description="Campaigns where it is clearly too long, 0 to 1.")


class RankedGroup(Result):
    """Beside `conclusion` and `accuracy`, every field is about the ECL."""

    campaigns: int
    informative_campaigns: int = Field(description="Those whose ceiling is above 0.")
    mean_ceiling: float
    mean_expected_ecl: float | None = Field(description="What a correct model would score.")
    conclusion: str = Field(description="Both answers: by accuracy, and by ECL.")
    ecl_conclusion: str | None = None
    models: list[Standing]
    accuracy: Accuracy | None = Field(None, description="Null in rankings of the first release.")


class Split(NamedTuple):
    """`name` is as in `group_by`, and `title` in words."""

    name: str
    title: str
    groups: dict[str, RankedGroup]


class RankingResult(RankedGroup):
    by_bearing_type: dict[str, RankedGroup]
    by_material: dict[str, RankedGroup] = Field(default={})
    by_tag: dict[str, RankedGroup] = Field(default={})
    by_designation: dict[str, RankedGroup] = Field(default={})
    by_lubricant: dict[str, RankedGroup] = Field(default={})
    by_lot: dict[str, RankedGroup] = Field(default={})
    by_rig: dict[str, RankedGroup] = Field(default={})
    by_customer: dict[str, RankedGroup] = Field(default={})
    by_series: dict[str, RankedGroup] = Field(default={})
    by_attribute: dict[str, dict[str, RankedGroup]] = Field(
        default={}, description="By the attribute's name, then by its value."
    )
    by_test_date: dict[str, RankedGroup] = Field(
        default={}, description="By year: the ranking of the tests dated up to its end."
    )
    excluded: list[Exclusion] = Field(description="From the ranking by ECL.")
    warnings: list[ResultWarning]
    seed: int
    rerun_of: int | None = None
    reproduced: bool | None = Field(None, description="Whether a rerun gave the same numbers.")

    def all_excluded(self) -> list[Exclusion]:
        """From either measure. The reason of one that holds for only one of them names it."""
        if self.accuracy is None:
            return self.excluded
        by_ecl, by_accuracy = self.excluded, self.accuracy.excluded
        in_ecl, in_accuracy = (
            {(item.campaign, item.model) for item in items} for items in (by_ecl, by_accuracy)
        )
        return [
            *(
                item if (item.campaign, item.model) in in_accuracy else _only("the ECL", item)
                for item in by_ecl
            ),
            *(
                _only("accuracy", item)
                for item in by_accuracy
                if (item.campaign, item.model) not in in_ecl
            ),
        ]

    def splits(self) -> list[Split]:
        """Those that were made."""
        found = [
            Split(name, in_words(name), getattr(self, f"by_{name}"))
            for name in ("bearing_type", *SPLITS)
        ]
        found += [
            Split(ONE_ATTRIBUTE + name, name, groups) for name, groups in self.by_attribute.items()
        ]
        return [split for split in found if split.groups]


def _only(measure: str, item: Exclusion) -> Exclusion:
    reason = Phrase("From {} only. {}", measure, item.phrase)
    return Exclusion(campaign=item.campaign, model=item.model, reason=reason)


class RankingEntry(Result):
    id: int
    label: str | None
    created_at: Moment
    author: str
    campaigns: int
    best_model: str | None = Field(description="The one with the highest mean ECL.")
    most_accurate_model: str | None = None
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


class AccuracyPoint(Result):
    campaigns: int
    rank: int
    behind_best: float
    behind_best_se: float
    separated_from_best: bool
    factor: Bounds
    scatter: Bounds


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
    accuracy: AccuracyPoint | None = None


class ChangesQuery(Request):
    since: Identifier = Field(description="The id of the ranking to compare with.")


class ModelMove(Result):
    """Null on the side where the ranking lacks the model."""

    model: str
    rank_before: int | None
    rank_after: int | None
    mean_ecl_before: float | None
    mean_ecl_after: float | None
    accuracy_before: AccuracyPoint | None = None
    accuracy_after: AccuracyPoint | None = None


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
    other_campaigns: list[str] = Field(
        default=[],
        description="Also new, revised, newly predicted or gone, but outside the ranking by ECL; "
        "at most 1,000.",
    )


def accuracy_points(group: RankedGroup) -> dict[str, AccuracyPoint]:
    """By model, the most accurate first."""
    accuracy = group.accuracy
    if accuracy is None:
        return {}
    return {
        line.model: AccuracyPoint.model_validate(dict(line, campaigns=accuracy.campaigns))
        for line in accuracy.models
    }

"""A forecast of the true L10, from a model's record on the stored campaigns."""

from pydantic import Field

from bearinglife.bearings.schemas.conditions import Conditions
from bearinglife.campaigns.schemas.campaign import Campaign
from bearinglife.campaigns.schemas.filters import CampaignFilter
from bearinglife.fits.schemas import Bounds
from bearinglife.lifemodels import BearingType, LifeUnit
from bearinglife.rankings.schemas import Trend
from bearinglife.schemas.common import (
    Exclusion,
    Key,
    Label,
    Positive,
    Request,
    Result,
    ResultWarning,
)


class UntestedBearing(Request):
    """A bearing and its conditions, with the campaigns to judge models by."""

    bearing_type: BearingType = Field(title="Bearing type")
    material: Label | None = Field(None, title="Material")
    conditions: Conditions = Conditions()
    life_unit: LifeUnit | None = Field(
        None, title="Life unit", description="Default: hours with a speed, else mrev."
    )
    filter: CampaignFilter = CampaignFilter()
    label: Label | None = Field(None, title="Label")

    def as_campaign(self, conditions: Conditions, supplied: dict[str, float]) -> Campaign:
        return Campaign(
            key="untested",
            bearing_type=self.bearing_type,
            material=self.material,
            conditions=conditions,
            life_unit=self.life_unit or ("hours" if conditions.speed_rpm else "mrev"),
            predicted_l10=supplied,
        )


class ForecastRequest(UntestedBearing):
    model: Key = Field(title="Life model")
    calculated_l10: Positive | None = Field(
        None,
        title="Calculated L10",
        description="The model's own life, if you have it. A supplied model needs it.",
    )
    predicted_l10: dict[Key, Positive] = Field(
        default={},
        max_length=100,
        description="In place of calculated_l10: the life of a supplied model, by its key, from "
        "which the model's own is derived.",
    )


class TestedRange(Result):
    condition: str
    label: str
    lowest: float
    highest: float
    value: float | None = Field(description="Of the forecast; null where it was not given.")


class ForecastResult(Result):
    """Bounds are null where the model's record is too short."""

    model: str
    label: str | None = None
    conclusion: str
    calculated_l10: float
    life_unit: LifeUnit | None
    campaigns: int
    l10: Bounds | None = Field(
        None, description="The true L10 exceeds the 10 % bound with a probability of 90 %."
    )
    l10_with_trend: Bounds | None = Field(None, description="Allowing for the first of `trends`.")
    factor: Bounds | None = None
    scatter: Bounds | None = None
    new_campaign: Bounds | None = Field(None, description="`l10` over `calculated_l10`.")
    trends: list[Trend] = Field(default=[], description="Those that bear on these conditions.")
    tested_ranges: list[TestedRange] = Field(default=[])
    excluded: list[Exclusion] = Field(default=[])
    warnings: list[ResultWarning] = Field(default=[])

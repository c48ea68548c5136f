"""Stored campaigns, and the requests that revise them."""

from datetime import date
from typing import Any

from pydantic import Field, model_validator

from bearinglife.bearings.schemas.conditions import Conditions
from bearinglife.campaigns.schemas.campaign import Design, Observation, Summary
from bearinglife.campaigns.schemas.filters import FilterQuery
from bearinglife.lifemodels import BearingType, LifeUnit
from bearinglife.schemas.common import (
    MAX_ROWS,
    Count,
    Key,
    Label,
    Moment,
    PageQuery,
    Positive,
    Request,
    Result,
    Text,
)

MAX_EMBEDDED_OBSERVATIONS = 10_000


class Revision(Result):
    revision: int
    created_at: Moment
    author: str
    reason: str
    archived: bool
    tested: int
    failures: int


class CampaignEntry(Result):
    """A campaign as a list shows it."""

    key: str
    name: str | None
    bearing_type: BearingType
    material: str | None
    tags: list[str]
    life_unit: LifeUnit
    tested_on: date | None
    tested: int
    failures: int
    revision: int
    archived: bool
    revised_at: Moment


class StoredCampaign(CampaignEntry):
    notes: str | None
    design: Design | None
    group_size: int | None
    conditions: dict[str, Any] = Field(description="Only those that were given.")
    summary: Summary | None
    observation_rows: int
    observations: list[Observation] | None = Field(
        description=f"Null above {MAX_EMBEDDED_OBSERVATIONS:,} rows: page through /observations."
    )
    predicted_l10: dict[str, float] = Field(
        description="The newest supplied predictions, in the campaign's unit."
    )


class RevisionQuery(Request):
    revision: Count | None = Field(None, description="Default: the newest.")


class ObservationQuery(RevisionQuery, PageQuery):
    limit: int = Field(1000, ge=1, le=MAX_EMBEDDED_OBSERVATIONS)


class CampaignQuery(FilterQuery, PageQuery):
    search: Label | None = Field(None, description="Part of a key, name or material.")
    archived: bool = Field(False, description="List the archived campaigns instead.")


class CampaignChange(Request):
    """Only the fields given change, inside `conditions` too; null clears a field."""

    name: Label | None = None
    bearing_type: BearingType | None = None
    material: Label | None = None
    tags: list[Label] | None = Field(None, max_length=100)
    life_unit: LifeUnit | None = Field(None, description="Corrects the unit; lives stay as given.")
    tested_on: date | None = None
    notes: Text | None = None
    design: Design | None = None
    group_size: Count | None = None
    conditions: Conditions | None = None
    summary: Summary | None = None
    observations: list[Observation] | None = Field(None, max_length=MAX_ROWS)
    predicted_l10: dict[Key, Positive] | None = Field(None, max_length=1000)
    archived: bool | None = Field(None, description="Archived campaigns leave lists and rankings.")
    reason: Text | None = Field(None, description="Kept with the revision.")


class ObservationChange(Request):
    """The list of observations may also be sent by itself."""

    observations: list[Observation] = Field(min_length=1, max_length=MAX_ROWS)
    reason: Text | None = Field(None, description="Kept with the revision.")

    @model_validator(mode="before")
    @classmethod
    def _bare_list(cls, value: Any) -> Any:
        return {"observations": value} if isinstance(value, list) else value

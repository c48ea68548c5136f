"""Stored campaigns, and the requests that revise them."""

from typing import TYPE_CHECKING, Annotated, Any

from pydantic import Field, create_model, model_validator
from pydantic.fields import FieldInfo

from bearinglife.bearings.schemas.conditions import Conditions
from bearinglife.campaigns.schemas.campaign import Campaign, Design, Details, Observation, Summary
from bearinglife.campaigns.schemas.filters import FilterQuery
from bearinglife.lifemodels import LifeUnit
from bearinglife.schemas.common import (
    MAX_ROWS,
    Count,
    Label,
    Moment,
    PageQuery,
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


class CampaignEntry(Details, Result):
    """A campaign as a list shows it."""

    key: str
    life_unit: LifeUnit
    tested: int
    failures: int
    revision: int
    archived: bool
    revised_at: Moment
    running_units: int = Field(description="Those that are still on the rig.")


class StoredCampaign(CampaignEntry):
    notes: str | None
    design: Design | None
    group_size: int | None
    censored_modes: list[str] = Field(default=[])
    conditions: dict[str, Any] = Field(description="Only those that were given.")
    summary: Summary | None
    observation_rows: int
    observations: list[Observation] | None = Field(
        description=f"Null above {MAX_EMBEDDED_OBSERVATIONS:,} rows: page through /observations."
    )
    predicted_l10: dict[str, float] = Field(
        description="The newest supplied predictions, in the campaign's unit."
    )


if _lost := set(Campaign.model_fields) - set(StoredCampaign.model_fields):
    raise TypeError(f"StoredCampaign lacks {', '.join(_lost)}: declare such a field in Details.")


class RevisionQuery(Request):
    revision: Count | None = Field(None, description="Default: the newest.")


class ObservationQuery(RevisionQuery, PageQuery):
    limit: int = Field(1000, ge=1, le=MAX_EMBEDDED_OBSERVATIONS)


class CampaignQuery(FilterQuery, PageQuery):
    search: Label | None = Field(None, description="Part of a key, name or material.")
    archived: bool = Field(False, description="List the archived campaigns instead.")


def _optional(field: FieldInfo) -> Any:
    """The field with its checks, left out by default, and taking null."""
    checked = Annotated[field.annotation, *field.metadata, ""]  # type: ignore[name-defined]
    return checked | None, Field(None, title=field.title, description=field.description)


if TYPE_CHECKING:

    class _CampaignFields(Request): ...

else:
    _CampaignFields = create_model(
        "_CampaignFields",
        __base__=Request,
        **{
            name: _optional(field) for name, field in Campaign.model_fields.items() if name != "key"
        },
    )


class CampaignChange(_CampaignFields):
    """Only the fields given change, inside `conditions` too; null clears a field."""

    life_unit: LifeUnit | None = Field(None, description="Corrects the unit; lives stay as given.")
    conditions: Conditions | None = None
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

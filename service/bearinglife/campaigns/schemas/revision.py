"""Stored campaigns, and the requests that revise them."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Annotated, Any, Literal, Self

from pydantic import ConfigDict, Field, create_model, model_validator
from pydantic.fields import FieldInfo
from pydantic.json_schema import SkipJsonSchema

from bearinglife.bearings.schemas.conditions import Conditions
from bearinglife.campaigns.schemas.campaign import Campaign, Design, Details, Observation, Summary
from bearinglife.campaigns.schemas.filters import FILTERED_DETAILS, FilterQuery
from bearinglife.lifemodels import BearingType, LifeUnit
from bearinglife.schemas.changes import Change
from bearinglife.schemas.common import (
    MAX_ROWS,
    Count,
    Key,
    Label,
    Moment,
    PageQuery,
    Request,
    Result,
    Text,
)

MAX_EMBEDDED_OBSERVATIONS = 10_000
_SORTED = ("key", "name", "bearing_type", "material", "load", "tested", "failures", "tested_on")
SORTED_BY = (*_SORTED, "revised_at", *FILTERED_DETAILS)
if TYPE_CHECKING:
    Sort = str
else:
    Sort = Literal[*(sign + name for name in SORTED_BY for sign in ("", "-"))]


class Revision(Result):
    revision: int
    created_at: Moment
    author: str
    reason: str
    archived: bool
    tested: int
    failures: int
    bearing: str | None
    bearing_revision: int | None = Field(description="That of the stored bearing which it read.")
    changes: list[Change] = Field(description="From the revision before.")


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
    censored_modes: list[str] = Field(default=[])
    conditions: dict[str, Any] = Field(description="Only those that were given.")
    bearing_conditions: dict[str, Any] = Field(description="Those that its bearing fills in.")
    bearing_revision: int | None = Field(description="That of the stored bearing which it read.")

    @property
    def all_conditions(self) -> dict[str, Any]:
        """Its own, and those that its bearing fills in."""
        return self.bearing_conditions | self.conditions


class StoredCampaign(CampaignEntry):
    # For pages. In JSON, a revision must read the same however many follow it.
    newest_revision: SkipJsonSchema[int] = Field(0, exclude=True)
    notes: str | None
    design: Design | None
    group_size: int | None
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
    search: Label | None = Field(None, description="Every word must match somewhere.")
    running: bool | None = Field(None, description="Whether any unit is still on the rig.")
    sort: Sort = Field("key", description="A leading minus reverses it. Empty values come last.")
    archived: bool = Field(False, description="List the archived campaigns instead.")


def _optional(field: FieldInfo) -> Any:
    """The field with its checks, left out by default, and taking null."""
    checked = Annotated[field.annotation, *field.metadata, ""]  # type: ignore[name-defined]
    return checked | None, Field(None, title=field.title, description=field.description)


if TYPE_CHECKING:

    class _CampaignFields(Request):
        bearing: str | None = None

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


def _type_is_optional(schema: dict[str, Any]) -> None:
    schema["required"].remove("bearing_type")


class NewCampaign(Campaign):
    """A campaign that may leave its type to its stored bearing."""

    model_config = ConfigDict(json_schema_extra=_type_is_optional)

    bearing_type: BearingType = Field(description="Needed unless a stored bearing is named.")
    _takes_type: bool = False

    @model_validator(mode="wrap")
    @classmethod
    def _type_may_follow(cls, values: Any, validate: Callable[[Any], Self]) -> Self:
        if isinstance(values, dict) and values.get("bearing") and not values.get("bearing_type"):
            # Any type will do for checking the rest. The bearing's replaces it when it is stored.
            campaign = validate(values | {"bearing_type": "test_specimen"})
            campaign._takes_type = True
            return campaign
        return validate(values)

    @property
    def takes_type_of_bearing(self) -> bool:
        return self._takes_type


class CampaignCopy(_CampaignFields):
    """The fields given replace those of the original, inside `conditions` too."""

    key: Key
    conditions: Conditions | None = None


class Restoration(Request):
    revision: Count = Field(description="The one whose content becomes the newest.")
    reason: Text | None = Field(None, description="Kept with the revision.")


class ObservationChange(Request):
    """The list of observations may also be sent by itself."""

    observations: list[Observation] = Field(min_length=1, max_length=MAX_ROWS)
    reason: Text | None = Field(None, description="Kept with the revision.")

    @model_validator(mode="before")
    @classmethod
    def _bare_list(cls, value: Any) -> Any:
        return {"observations": value} if isinstance(value, list) else value

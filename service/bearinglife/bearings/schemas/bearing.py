"""A stored bearing: catalogue data that are entered once, for every test of that bearing."""

from typing import Any, Literal

from pydantic import Field

from bearinglife.bearings.schemas.conditions import GEOMETRY, RATINGS, Conditions
from bearinglife.bearings.schemas.labels import Attributes, Mark
from bearinglife.lifemodels import BearingType
from bearinglife.schemas.changes import Change
from bearinglife.schemas.common import Key, Label, Moment, PageQuery, Request, Result, Text
from bearinglife.schemas.fields import about

# What describes a bearing, and not the way in which it is run.
CATALOGUE_CONDITIONS = (
    *(
        name
        for name, field in Conditions.model_fields.items()
        if about(field).section in (RATINGS, GEOMETRY)
    ),
    "steel",
    "melting_process",
    "forged_raceways",
)


class Bearing(Request):
    key: Key
    bearing_type: BearingType
    designation: Mark | None = Field(None, description="As the maker writes it.")
    manufacturer: Label | None = None
    conditions: Conditions = Field(
        default_factory=Conditions, description="They fill in those that a campaign lacks."
    )
    attributes: Attributes = Field(default={}, description="The lab's own fields.")
    notes: Text | None = None


class BearingChange(Request):
    """Only the fields given change, inside `conditions` too; null clears a field."""

    bearing_type: BearingType | None = None
    designation: Mark | None = None
    manufacturer: Label | None = None
    conditions: Conditions | None = None
    attributes: Attributes | None = None
    notes: Text | None = None
    reason: Text | None = Field(None, description="Kept with the revision.")


class StoredBearing(Result):
    key: str
    bearing_type: BearingType
    designation: str | None = None
    manufacturer: str | None = None
    conditions: dict[str, Any] = Field(default={}, description="Only those that were given.")
    attributes: dict[str, str] = Field(default={})
    notes: str | None = None
    revision: int
    revised_at: Moment


class BearingRevision(Result):
    revision: int
    created_at: Moment
    author: str
    reason: str
    changes: list[Change] = Field(description="From the revision before.")


class BearingQuery(PageQuery):
    search: Label | None = Field(None, description="Every word must match somewhere.")
    bearing_type: BearingType | None = None


class ImportedBearing(Result):
    key: str
    outcome: Literal["created", "revised", "unchanged", "differs"] = Field(
        description="`differs`, in a dry run only: the import needs `revise`."
    )
    changes: list[Change] = Field(description="From what is stored, or from nothing.")

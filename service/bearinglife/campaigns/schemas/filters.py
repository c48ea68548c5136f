"""Selecting campaigns."""

from datetime import date

from pydantic import Field

from bearinglife.bearings.schemas.labels import Texts
from bearinglife.campaigns.schemas.campaign import Attributes, Mark
from bearinglife.errors import Problem
from bearinglife.lifemodels import ROLLING_ELEMENTS
from bearinglife.schemas.common import Key, Label, Request, parse, refusal

FILTERED_DETAILS = ("designation", "bearing", "lubricant", "lot", "rig", "customer", "series")


class CampaignFilter(Request):
    """Selects campaigns that are not archived. Every given condition must hold."""

    bearing_type: Label | list[Label] | None = Field(
        None, description="`ball` and `roller` stand for every type of that kind."
    )
    material: Label | list[Label] | None = None
    tags: list[Label] = Field(default=[], max_length=100, description="All must be present.")
    campaigns: list[Key] | None = Field(default=None, min_length=1, max_length=100_000)
    designation: Mark | list[Mark] | None = None
    bearing: Mark | list[Mark] | None = None
    lubricant: Mark | list[Mark] | None = None
    lot: Mark | list[Mark] | None = None
    rig: Mark | list[Mark] | None = None
    customer: Mark | list[Mark] | None = None
    series: Mark | list[Mark] | None = None
    attributes: Attributes = Field(default={}, description="Each must have this value.")
    tested_from: date | None = Field(None, description="Only tests dated from this day on.")
    tested_until: date | None = Field(None, description="Only tests dated up to this day.")

    @property
    def bearing_types(self) -> list[str]:
        named = (
            [self.bearing_type] if isinstance(self.bearing_type, str) else self.bearing_type or []
        )
        return [*named, *(name for name, element in ROLLING_ELEMENTS.items() if element in named)]


class FilterQuery(Request):
    """A campaign filter in a query string."""

    bearing_type: Label | None = Field(
        None, description="`ball` and `roller` stand for every type of that kind."
    )
    material: Label | None = None
    tag: Label | None = None
    designation: Label | None = None
    bearing: Label | None = None
    lubricant: Label | None = None
    lot: Label | None = None
    rig: Label | None = None
    customer: Label | None = None
    series: Label | None = None
    attribute: Texts = Field(
        default=[], max_length=200, description="`name=value`. It may be repeated."
    )
    tested_from: date | None = None
    tested_until: date | None = None

    def as_filter(self, campaigns: list[str] | None = None) -> CampaignFilter:
        same = {"bearing_type", "material", "tested_from", "tested_until", *FILTERED_DETAILS}
        values = self.model_dump(include=same) | {
            "tags": [self.tag] if self.tag else [],
            "attributes": wanted_attributes(self.attribute),
            "campaigns": campaigns,
        }
        return parse(CampaignFilter, values)


def wanted_attributes(entries: list[str]) -> dict[str, str]:
    """From texts of the form `name=value`."""
    wanted: dict[str, str] = {}
    for entry in entries:
        name, equals, value = (part.strip() for part in entry.partition("="))
        if not (name and equals) or wanted.setdefault(name, value) != value:
            raise refusal([Problem("give name=value, and each name once", "attribute")])
    return wanted

"""Selecting campaigns."""

from datetime import date

from pydantic import (
    Field,
)

from bearinglife.campaigns.schemas.campaign import Attributes, Mark
from bearinglife.lifemodels._bearings import ROLLING_ELEMENTS
from bearinglife.schemas.common import (
    Key,
    Label,
    Request,
)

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
    tested_until: date | None = Field(None, description="Only tests dated up to this day.")

    @property
    def bearing_types(self) -> list[str]:
        named = (
            [self.bearing_type] if isinstance(self.bearing_type, str) else self.bearing_type or []
        )
        return [*named, *(name for name, element in ROLLING_ELEMENTS.items() if element in named)]


class FilterQuery(Request):
    """A campaign filter in a query string."""

    bearing_type: Label | None = None
    material: Label | None = None
    tag: Label | None = None

    def as_filter(self, campaigns: list[str] | None = None) -> CampaignFilter:
        return CampaignFilter(
            bearing_type=self.bearing_type,
            material=self.material,
            tags=[self.tag] if self.tag else [],
            campaigns=campaigns,
        )

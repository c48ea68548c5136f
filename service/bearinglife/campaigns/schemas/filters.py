"""Selecting campaigns."""

from pydantic import (
    Field,
)

from bearinglife.schemas.common import (
    Key,
    Label,
    Request,
)


class CampaignFilter(Request):
    """Selects campaigns that are not archived. Every given condition must hold."""

    bearing_type: Label | list[Label] | None = None
    material: Label | list[Label] | None = None
    tags: list[Label] = Field(default=[], max_length=100, description="All must be present.")
    campaigns: list[Key] | None = Field(default=None, min_length=1, max_length=100_000)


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

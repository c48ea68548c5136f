"""What every page about one campaign shows."""

from typing import Any

from bearinglife.campaigns.schemas.campaign import DECLARED_FIELDS, Details
from bearinglife.campaigns.schemas.revision import (
    RevisionQuery,
    StoredCampaign,
)
from bearinglife.http.context import current_work
from bearinglife.lab import campaigns
from bearinglife.web import words
from bearinglife.web.rendering import query_of


def asked_for(key: str) -> StoredCampaign:
    return campaigns.get_campaign(current_work(), key, query_of(RevisionQuery).revision)


def heading_of(campaign: StoredCampaign) -> dict[str, Any]:
    return {"campaign": campaign, "newest": campaign.newest_revision}


def facts_of(campaign: StoredCampaign) -> list[tuple[str, str]]:
    """The label and text of each declared field that has a value."""
    values = campaign.model_dump(include=set(Details.model_fields), exclude_defaults=True)
    values["bearing_type"] = words.named(campaign.bearing_type)
    return [
        (declared.title or name, words.as_given(value))
        for name, declared in DECLARED_FIELDS.items()
        if (value := (values | campaign.conditions).get(name)) is not None
    ]

"""What every page about one campaign shows."""

from typing import Any

from bearinglife.campaigns.schemas.campaign import Details
from bearinglife.campaigns.schemas.revision import (
    RevisionQuery,
    StoredCampaign,
)
from bearinglife.http.context import current_work
from bearinglife.lab import campaigns, words
from bearinglife.web.labels import label_of, labelled
from bearinglife.web.rendering import query_of

_DETAILS = set(Details.model_fields) - {"attributes", "requirement"}


def asked_for(key: str) -> StoredCampaign:
    return campaigns.get_campaign(current_work(), key, query_of(RevisionQuery).revision)


def heading_of(campaign: StoredCampaign) -> dict[str, Any]:
    return {"campaign": campaign, "newest": campaign.newest_revision}


def facts_of(campaign: StoredCampaign) -> list[tuple[str, str]]:
    """The label and text of each field that has a value. A dagger marks those of the bearing."""
    values = campaign.model_dump(include=_DETAILS, exclude_none=True) | campaign.conditions
    facts = labelled(values) + list(campaign.attributes.items())
    taken = [(label, f"{text} †") for label, text in labelled(campaign.bearing_conditions)]
    required = campaign.requirement.model_dump(exclude_none=True) if campaign.requirement else {}
    return (
        facts
        + taken
        + [
            (label_of(f"requirement.{name}"), words.as_given(value))
            for name, value in required.items()
        ]
    )

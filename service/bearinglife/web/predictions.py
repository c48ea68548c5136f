"""Each model's life for a campaign, with its working."""

from urllib.parse import urlencode

from flask import Blueprint, Response

from bearinglife.http.context import current_work
from bearinglife.lab import campaigns
from bearinglife.models import actions as models
from bearinglife.schemas.common import PageQuery
from bearinglife.web.campaign_page import heading_of
from bearinglife.web.fields import as_typed
from bearinglife.web.rendering import page, query_of

routes = Blueprint("predictions", __name__, url_prefix="/campaigns")


@routes.get("/<key:key>/predictions")
def list_predictions(key: str) -> Response:
    work = current_work()
    found = models.campaign_predictions(work, key, query_of(PageQuery))
    campaign = campaigns.get_campaign(work, key)
    named = ("bearing", "bearing_type", "designation", "material", "life_unit")
    inputs = {name: getattr(campaign, name) for name in named}
    inputs |= {f"conditions.{name}": value for name, value in campaign.conditions.items()}
    query = urlencode(
        {name: as_typed(value) for name, value in inputs.items() if value is not None}
    )
    heading = heading_of(campaign)
    return page(
        "campaigns/predictions.html",
        predictions=found,
        calculator=f"/calculator?{query}",
        **heading,
    )

"""Each model's life for a campaign, with its working."""

from flask import Blueprint, Response

from bearinglife.http.context import current_work
from bearinglife.lab import campaigns
from bearinglife.models import actions as models
from bearinglife.schemas.common import PageQuery
from bearinglife.web.campaign_page import heading_of
from bearinglife.web.rendering import page, query_of

routes = Blueprint("predictions", __name__, url_prefix="/campaigns")


@routes.get("/<key:key>/predictions")
def list_predictions(key: str) -> Response:
    work = current_work()
    found = models.campaign_predictions(work, key, query_of(PageQuery))
    heading = heading_of(campaigns.get_campaign(work, key))
    return page("campaigns/predictions.html", predictions=found, **heading)

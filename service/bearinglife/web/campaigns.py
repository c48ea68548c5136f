"""The list of campaigns, and one campaign with its fits, figures and report."""

from flask import Blueprint, Response

from bearinglife.campaigns import actions, history
from bearinglife.campaigns.schemas.revision import (
    CampaignQuery,
    ObservationQuery,
)
from bearinglife.fits import actions as fits
from bearinglife.http.context import current_work
from bearinglife.lab import overview
from bearinglife.schemas.common import PageQuery
from bearinglife.web.campaign_page import asked_for, heading_of
from bearinglife.web.fields import Field
from bearinglife.web.fits import fit_form, results_of
from bearinglife.web.forms import Form, Section, filter_fields
from bearinglife.web.rendering import page, query_of

routes = Blueprint("campaigns", __name__, url_prefix="/campaigns")


@routes.get("")
def list_campaigns() -> Response:
    work, query = current_work(), query_of(CampaignQuery)
    found = actions.list_campaigns(work, query)
    search = Field("search", "Search", placeholder="Key, name or material")
    archived = Field("archived", "Archived", "checkbox")
    return page(
        "campaigns/list.html",
        campaigns=found,
        bounds=overview.default_bounds(work, [campaign.key for campaign in found.items]),
        filters=Form(Section("", [search, *filter_fields(), archived])),
        is_filtered=bool(query.model_fields_set - {"limit"}),
    )


@routes.get("/<key:key>")
def show_campaign(key: str) -> Response:
    campaign = asked_for(key)
    fit = fits.default_fit(current_work(), key, campaign.revision)
    pending = overview.is_being_scored(current_work(), key)
    fit_form().offer(f"/campaigns/{key}/fits")
    return page("campaigns/results.html", pending=pending, **results_of(campaign, fit))


@routes.get("/<key:key>/observations")
def list_observations(key: str) -> Response:
    rows = actions.list_observations(current_work(), key, query_of(ObservationQuery))
    return page("campaigns/observations.html", observations=rows, **heading_of(asked_for(key)))


@routes.get("/<key:key>/revisions")
def list_revisions(key: str) -> Response:
    revisions = history.list_revisions(current_work().connection, key, query_of(PageQuery))
    return page("campaigns/revisions.html", revisions=revisions, **heading_of(asked_for(key)))

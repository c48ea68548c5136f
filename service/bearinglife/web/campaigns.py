"""The list of campaigns, and one campaign with its fits, figures and report."""

from flask import Blueprint, Response

from bearinglife.attachments.actions import first_attachments
from bearinglife.campaigns import actions, history
from bearinglife.campaigns.failure_modes import failures_by_mode
from bearinglife.campaigns.schemas.revision import (
    SORTED_BY,
    CampaignQuery,
    ObservationQuery,
)
from bearinglife.fits import actions as fits
from bearinglife.http.context import current_work
from bearinglife.lab import overview
from bearinglife.lab.words import named
from bearinglife.schemas.common import PageQuery
from bearinglife.web.campaign_page import asked_for, heading_of
from bearinglife.web.fields import Field
from bearinglife.web.fits import fit_form, results_of
from bearinglife.web.forms import Form, Section, date_fields, filter_fields
from bearinglife.web.labels import in_labels
from bearinglife.web.rendering import page, query_of

routes = Blueprint("campaigns", __name__, url_prefix="/campaigns")

_SHOWN_ATTACHMENTS = 12
_STATES = {"true": "Running", "false": "Finished"}
_RUNNING = Field("running", "State", "select", choices=_STATES, placeholder="All")
_ORDERS = {
    sign + name: named(name) + end
    for name in SORTED_BY
    for sign, end in (("", ""), ("-", ", reversed"))
}
_SORT = Field("sort", "Sort by", "select", choices=_ORDERS, placeholder="Key")


@routes.get("")
def list_campaigns() -> Response:
    work, query = current_work(), query_of(CampaignQuery)
    found = actions.list_campaigns(work, query)
    search = Field("search", "Search", placeholder="Words, such as 6206 100Cr6")
    by_value, dates = filter_fields(), date_fields()
    more = [*by_value[3:], *dates, _RUNNING, Field("archived", "Archived", "checkbox")]
    return page(
        "campaigns/list.html",
        campaigns=found,
        bounds=overview.default_bounds(work, [campaign.key for campaign in found.items]),
        filters=Form(
            Section("", [search, *by_value[:3], _SORT]), Section("More filters", more, folded=True)
        ),
        is_filtered=bool(query.model_fields_set - {"limit", "sort"}),
    )


@routes.get("/<key:key>")
def show_campaign(key: str) -> Response:
    campaign = asked_for(key)
    fit = fits.default_fit(current_work(), key, campaign.revision)
    pending = overview.is_being_scored(current_work(), key)
    fit_form().offer(f"/campaigns/{key}/fits")
    attachments = first_attachments(current_work(), key, _SHOWN_ATTACHMENTS)
    return page(
        "campaigns/results.html",
        pending=pending,
        attached=attachments,
        **results_of(campaign, fit),
    )


@routes.get("/<key:key>/observations")
def list_observations(key: str) -> Response:
    rows = actions.list_observations(current_work(), key, query_of(ObservationQuery))
    campaign = asked_for(key)
    modes = failures_by_mode(campaign.observations or [])
    return page(
        "campaigns/observations.html", observations=rows, modes=modes, **heading_of(campaign)
    )


@routes.get("/<key:key>/revisions")
def list_revisions(key: str) -> Response:
    revisions = history.list_revisions(
        current_work().connection, key, query_of(PageQuery), newest_first=True
    )
    return page(
        "campaigns/revisions.html",
        revisions=revisions,
        in_labels=in_labels,
        **heading_of(asked_for(key)),
    )

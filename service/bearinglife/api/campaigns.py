"""Campaigns, with their observations, revisions, fits and scores."""

from typing import TypeAlias

from apiflask import APIBlueprint
from flask import url_for
from pydantic import RootModel

from bearinglife.api.answers import Accepted, Headers, accepted, page_of
from bearinglife.api.versions import expected_revisions, tagged
from bearinglife.campaigns import actions, failure_modes, history
from bearinglife.campaigns.schemas.campaign import Observation
from bearinglife.campaigns.schemas.failure_modes import FailureMode
from bearinglife.campaigns.schemas.revision import (
    CampaignChange,
    CampaignCopy,
    CampaignEntry,
    CampaignQuery,
    NewCampaign,
    ObservationChange,
    ObservationQuery,
    Restoration,
    Revision,
    RevisionQuery,
    StoredCampaign,
)
from bearinglife.fits import actions as fits
from bearinglife.fits.schemas import FitRequest, RefusedFit, StoredFit
from bearinglife.http.context import current_work
from bearinglife.jobs.schemas import Job
from bearinglife.lab import campaigns
from bearinglife.models import actions as models
from bearinglife.models.schemas.stored import ModelPrediction
from bearinglife.schemas.common import Page, PageQuery
from bearinglife.scores import actions as scores
from bearinglife.scores.schemas import CampaignScoreQuery, Score

routes = APIBlueprint("campaigns", __name__)
Tagged: TypeAlias = tuple[StoredCampaign, Headers]


# Under the name that clients know from the OpenAPI document.
class Campaign(NewCampaign):
    """A test with all that the lab knows about it."""


class Fit(RootModel[StoredFit | RefusedFit]):
    pass


@routes.post("/campaigns")
@routes.input(Campaign, arg_name="campaign")
@routes.output(StoredCampaign, status_code=201)
def create_campaign(campaign: Campaign) -> Tagged:
    """Store a campaign, and queue its default fit and scores"""
    stored = campaigns.create_campaign(current_work(), campaign)
    return tagged(stored, Location=url_for(".get_campaign", key=stored.key))


@routes.get("/campaigns")
@routes.input(CampaignQuery, location="query", arg_name="query")
@routes.output(page_of(CampaignEntry))
def list_campaigns(query: CampaignQuery) -> Page[CampaignEntry]:
    """Search, filter and sort campaigns"""
    return actions.list_campaigns(current_work(), query)


@routes.get("/campaigns/<key:key>")
@routes.input(RevisionQuery, location="query", arg_name="query")
@routes.output(StoredCampaign)
def get_campaign(key: str, query: RevisionQuery) -> Tagged:
    """Read a campaign; its ETag names the revision"""
    return tagged(campaigns.get_campaign(current_work(), key, query.revision))


@routes.patch("/campaigns/<key:key>")
@routes.input(CampaignChange, arg_name="change")
@routes.output(StoredCampaign)
def change_campaign(key: str, change: CampaignChange) -> Tagged:
    """Revise or archive a campaign"""
    return tagged(campaigns.change_campaign(current_work(), key, change, expected_revisions()))


@routes.get("/campaigns/<key:key>/observations")
@routes.input(ObservationQuery, location="query", arg_name="query")
@routes.output(page_of(Observation))
def list_observations(key: str, query: ObservationQuery) -> Page[Observation]:
    """List observations in the order given"""
    return actions.list_observations(current_work(), key, query)


@routes.post("/campaigns/<key:key>/observations")
@routes.input(ObservationChange, arg_name="change")
@routes.output(StoredCampaign, status_code=201)
def append_observations(key: str, change: ObservationChange) -> Tagged:
    """Append observations, as a new revision"""
    return tagged(campaigns.append_observations(current_work(), key, change, expected_revisions()))


@routes.put("/campaigns/<key:key>/observations")
@routes.input(ObservationChange, arg_name="change")
@routes.output(StoredCampaign)
def replace_observations(key: str, change: ObservationChange) -> Tagged:
    """Correct the observations: these replace them all, as a new revision"""
    return tagged(campaigns.replace_observations(current_work(), key, change, expected_revisions()))


@routes.get("/campaigns/<key:key>/revisions")
@routes.input(PageQuery, location="query", arg_name="query")
@routes.output(page_of(Revision))
def list_revisions(key: str, query: PageQuery) -> Page[Revision]:
    """List revisions with what each changed, oldest first"""
    return history.list_revisions(current_work().connection, key, query)


@routes.post("/campaigns/<key:key>/restore")
@routes.input(Restoration, arg_name="wanted")
@routes.output(StoredCampaign)
def restore_revision(key: str, wanted: Restoration) -> Tagged:
    """Make the content of an earlier revision the newest revision"""
    return tagged(campaigns.restore_revision(current_work(), key, wanted, expected_revisions()))


@routes.post("/campaigns/<key:key>/copy")
@routes.input(CampaignCopy, arg_name="copy")
@routes.output(StoredCampaign, status_code=201)
def copy_campaign(key: str, copy: CampaignCopy) -> Tagged:
    """Start a new campaign with the details and conditions of this one, but not its lives"""
    stored = campaigns.copy_campaign(current_work(), key, copy)
    return tagged(stored, Location=url_for(".get_campaign", key=stored.key))


@routes.get("/failure-modes")
@routes.output(page_of(FailureMode))
def list_failure_modes() -> Page[FailureMode]:
    """List the lab's failure modes, the most frequent first, and the classes of ISO 15243"""
    return Page(items=failure_modes.list_failure_modes(current_work().connection), next=None)


@routes.post("/campaigns/<key:key>/fits")
@routes.input(FitRequest, arg_name="options")
@routes.output(Job, status_code=202)
def submit_fit(key: str, options: FitRequest) -> Accepted:
    """Fit the newest revision; an identical stored fit is reused"""
    return accepted(fits.submit_fit(current_work(), key, options))


@routes.get("/campaigns/<key:key>/fits")
@routes.input(PageQuery, location="query", arg_name="query")
@routes.output(page_of(Fit))
def list_fits(key: str, query: PageQuery) -> Page[StoredFit | RefusedFit]:
    """List fits, newest first, with those that could not be made"""
    return fits.list_fits(current_work(), key, query)


@routes.get("/campaigns/<key:key>/fits/<int:fit_id>")
@routes.output(Fit)
def get_fit(key: str, fit_id: int) -> StoredFit | RefusedFit:
    """Read a fit"""
    return fits.get_fit(current_work(), key, fit_id)


@routes.get("/campaigns/<key:key>/scores")
@routes.input(CampaignScoreQuery, location="query", arg_name="query")
@routes.output(page_of(Score))
def list_scores(key: str, query: CampaignScoreQuery) -> Page[Score]:
    """List each model's newest score"""
    return scores.list_scores(current_work(), key, query)


@routes.get("/campaigns/<key:key>/predictions")
@routes.input(PageQuery, location="query", arg_name="query")
@routes.output(page_of(ModelPrediction))
def list_predictions(key: str, query: PageQuery) -> Page[ModelPrediction]:
    """List each model's life with its intermediate values, or why it has none"""
    return models.campaign_predictions(current_work(), key, query)

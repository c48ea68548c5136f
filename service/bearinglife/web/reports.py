"""A campaign's report."""

from flask import Blueprint, Response

from bearinglife.campaigns import actions
from bearinglife.campaigns.schemas.revision import (
    ObservationQuery,
    RevisionQuery,
)
from bearinglife.fits import actions as fits
from bearinglife.fits.schemas import StoredFit
from bearinglife.http.context import current_work
from bearinglife.lab import campaigns
from bearinglife.web.fits import figure_names, fit_plot, results_of
from bearinglife.web.rendering import query_of, report

routes = Blueprint("reports", __name__, url_prefix="/campaigns")


_REPORTED_OBSERVATIONS = 1000


@routes.get("/<key:key>/report")
@routes.get("/<key:key>/fits/<int:fit_id>/report")
def show_report(key: str, fit_id: int | None = None) -> Response:
    work = current_work()
    revision = query_of(RevisionQuery).revision
    fit = fits.get_fit(work, key, fit_id) if fit_id else fits.default_fit(work, key, revision)
    campaign = campaigns.get_campaign(work, key, fit.revision if fit else revision)
    results = results_of(campaign, fit)
    listed = ObservationQuery(revision=campaign.revision, limit=_REPORTED_OBSERVATIONS)
    figures = {}
    if isinstance(fit, StoredFit):
        figures = {name: fit_plot(name, fit, results["scores"]) for name in figure_names(fit)}
    return report(
        "campaigns/report.html",
        f"{key}-revision-{campaign.revision}",
        figures,
        observations=actions.list_observations(work, key, listed),
        **results,
    )

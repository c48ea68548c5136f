"""The list of campaigns, and one campaign with its fits, figures and report."""

from typing import Any

from flask import Blueprint, Response

from bearinglife import plots
from bearinglife.bearings.schemas.conditions import Conditions
from bearinglife.campaigns import actions
from bearinglife.campaigns.schemas.revision import (
    CampaignQuery,
    ObservationQuery,
    RevisionQuery,
    StoredCampaign,
)
from bearinglife.errors import NotFoundError
from bearinglife.fits import actions as fits
from bearinglife.fits.schemas import FitRequest, RefusedFit, StoredFit
from bearinglife.http.context import current_work
from bearinglife.lab import campaigns, overview
from bearinglife.models import actions as models
from bearinglife.schemas.common import PageQuery, parse
from bearinglife.scores.actions import scores_of_fit
from bearinglife.scores.schemas import Score
from bearinglife.web.fields import Field, fields_of
from bearinglife.web.forms import Form, Section, filter_fields
from bearinglife.web.jobs import follow
from bearinglife.web.rendering import FIGURE_FORMAT, figure, page, query_of, report

routes = Blueprint("campaigns", __name__, url_prefix="/campaigns")

_REPORTED_OBSERVATIONS = 1000
# More would bury the figure under its legend; the table lists them all.
_MARKED_MODELS = 12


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
    campaign = _asked_for(key)
    fit = fits.default_fit(current_work(), key, campaign.revision)
    pending = overview.is_being_scored(current_work(), key)
    return page("campaigns/results.html", pending=pending, **_results(campaign, fit))


@routes.get("/<key:key>/observations")
def list_observations(key: str) -> Response:
    rows = actions.list_observations(current_work(), key, query_of(ObservationQuery))
    return page("campaigns/observations.html", observations=rows, **_heading(_asked_for(key)))


@routes.get("/<key:key>/revisions")
def list_revisions(key: str) -> Response:
    revisions = actions.list_revisions(current_work(), key, query_of(PageQuery))
    return page("campaigns/revisions.html", revisions=revisions, **_heading(_asked_for(key)))


@routes.get("/<key:key>/predictions")
def list_predictions(key: str) -> Response:
    work = current_work()
    found = models.campaign_predictions(work, key, query_of(PageQuery))
    heading = _heading(campaigns.get_campaign(work, key))
    return page("campaigns/predictions.html", predictions=found, **heading)


@routes.route("/<key:key>/fits", methods=["GET", "POST"])
def list_fits(key: str) -> Response:
    work = current_work()
    return _fit_form().respond(
        lambda form: follow(fits.submit_fit(work, key, parse(FitRequest, form.read())).id),
        "campaigns/fits.html",
        fits=fits.list_fits(work, key, query_of(PageQuery)),
        **_heading(campaigns.get_campaign(work, key)),
    )


@routes.get("/<key:key>/fits/<int:fit_id>")
def show_fit(key: str, fit_id: int) -> Response:
    fit = fits.get_fit(current_work(), key, fit_id)
    campaign = campaigns.get_campaign(current_work(), key, fit.revision)
    return page("campaigns/results.html", pending=False, **_results(campaign, fit))


@routes.get(f"/<key:key>/fits/<int:fit_id>/<any(weibull, ecl):name>.{FIGURE_FORMAT}")
def draw_fit(key: str, fit_id: int, name: str, file_format: str) -> Response:
    fit = fits.get_fit(current_work(), key, fit_id)
    scores = scores_of_fit(current_work(), fit_id)
    if name not in _figure_names(fit) or isinstance(fit, RefusedFit):
        raise NotFoundError(f"Fit {fit_id} has no such figure.")
    return figure(_plot(name, fit, scores), f"{key}-{name}", file_format)


@routes.get("/<key:key>/report")
@routes.get("/<key:key>/fits/<int:fit_id>/report")
def show_report(key: str, fit_id: int | None = None) -> Response:
    work = current_work()
    revision = query_of(RevisionQuery).revision
    fit = fits.get_fit(work, key, fit_id) if fit_id else fits.default_fit(work, key, revision)
    campaign = campaigns.get_campaign(work, key, fit.revision if fit else revision)
    results = _results(campaign, fit)
    listed = ObservationQuery(revision=campaign.revision, limit=_REPORTED_OBSERVATIONS)
    figures = {}
    if isinstance(fit, StoredFit):
        figures = {name: _plot(name, fit, results["scores"]) for name in _figure_names(fit)}
    return report(
        "campaigns/report.html",
        f"{key}-revision-{campaign.revision}",
        figures,
        observations=actions.list_observations(work, key, listed),
        **results,
    )


def _asked_for(key: str) -> StoredCampaign:
    return campaigns.get_campaign(current_work(), key, query_of(RevisionQuery).revision)


def _heading(campaign: StoredCampaign) -> dict[str, Any]:
    return {"campaign": campaign, "newest": overview.newest_revision(current_work(), campaign.key)}


def _results(campaign: StoredCampaign, fit: StoredFit | RefusedFit | None) -> dict[str, Any]:
    return _heading(campaign) | {
        "fit": fit if isinstance(fit, StoredFit) else None,
        "refused": fit if isinstance(fit, RefusedFit) else None,
        "figure_names": _figure_names(fit),
        "scores": scores_of_fit(current_work(), fit.id) if fit else [],
        "condition_labels": {field.name: field.label for field in fields_of(Conditions)},
    }


def _figure_names(fit: StoredFit | RefusedFit | None) -> list[str]:
    if not isinstance(fit, StoredFit):
        return []
    # Models are scored on the default fit; another has an ECL only if one was asked for.
    return ["weibull", "ecl"] if fit.conformity or not fit.options else ["weibull"]


def _plot(name: str, fit: StoredFit, scores: list[Score]) -> plots.Plot:
    best = sorted(scores, key=lambda score: -score.ecl)[:_MARKED_MODELS]
    lives = {score.model: score.calculated_l10 for score in scores if score in best}
    if name == "ecl":
        return plots.ecl_plot(fit, lives)
    campaign = campaigns.load_campaign(current_work(), fit.campaign, fit.revision)
    request = FitRequest.model_validate(fit.options)
    return plots.weibull_plot(campaign, request, fit, lives, campaign.name)


def _fit_form() -> Form:
    usual = fields_of(
        FitRequest,
        "method shape failure_mode calculated_l10 percentiles",
        shape={"label": "Fixed shape", "help": "Works down to no failures (Weibayes)."},
        calculated_l10={"help": "In the campaign's unit. Adds its ECL."},
        percentiles={"label": "Other lives", "help": "1 asks for L1."},
    )
    more = fields_of(
        FitRequest,
        "bounds estimator design group_size threshold nominal_life levels runs seed",
        estimator={"help": "For rank regression and the four-parameter models."},
        threshold={"help": "For three parameters and higher moments."},
    )
    return Form(Section("", usual), Section("More options", more, folded=True))

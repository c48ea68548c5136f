"""A campaign's fits, their figures, and the form that asks for another."""

from typing import Any

from flask import Blueprint, Response

from bearinglife import plots
from bearinglife.campaigns.schemas.revision import (
    StoredCampaign,
)
from bearinglife.errors import NotFoundError
from bearinglife.fits import actions as fits
from bearinglife.fits.schemas import FitRequest, RefusedFit, StoredFit
from bearinglife.http.context import current_work
from bearinglife.lab import campaigns
from bearinglife.schemas.common import PageQuery, parse
from bearinglife.scores.actions import scores_of_fit
from bearinglife.scores.schemas import Score
from bearinglife.web.campaign_page import facts_of, heading_of
from bearinglife.web.fields import fields_of
from bearinglife.web.forms import Form, Section
from bearinglife.web.jobs import follow
from bearinglife.web.rendering import FIGURE_FORMAT, figure, page, query_of

routes = Blueprint("fits", __name__, url_prefix="/campaigns")


# More would bury the figure under its legend; the table lists them all.
_MARKED_MODELS = 12


@routes.route("/<key:key>/fits", methods=["GET", "POST"])
def list_fits(key: str) -> Response:
    work = current_work()
    return fit_form().respond(
        lambda form: follow(fits.submit_fit(work, key, parse(FitRequest, form.read())).id),
        "campaigns/fits.html",
        fits=fits.list_fits(work, key, query_of(PageQuery)),
        **heading_of(campaigns.get_campaign(work, key)),
    )


@routes.get("/<key:key>/fits/<int:fit_id>")
def show_fit(key: str, fit_id: int) -> Response:
    fit = fits.get_fit(current_work(), key, fit_id)
    campaign = campaigns.get_campaign(current_work(), key, fit.revision)
    fit_form().offer(f"/campaigns/{key}/fits")
    return page("campaigns/results.html", pending=False, **results_of(campaign, fit))


@routes.get(f"/<key:key>/fits/<int:fit_id>/<any(weibull, ecl):name>.{FIGURE_FORMAT}")
def draw_fit(key: str, fit_id: int, name: str, file_format: str) -> Response:
    fit = fits.get_fit(current_work(), key, fit_id)
    scores = scores_of_fit(current_work(), fit_id)
    if name not in figure_names(fit) or isinstance(fit, RefusedFit):
        raise NotFoundError(f"Fit {fit_id} has no such figure.")
    return figure(fit_plot(name, fit, scores), f"{key}-{name}", file_format)


def results_of(campaign: StoredCampaign, fit: StoredFit | RefusedFit | None) -> dict[str, Any]:
    return heading_of(campaign) | {
        "fit": fit if isinstance(fit, StoredFit) else None,
        "refused": fit if isinstance(fit, RefusedFit) else None,
        "figure_names": figure_names(fit),
        "scores": scores_of_fit(current_work(), fit.id) if fit else [],
        "facts": facts_of(campaign),
    }


def figure_names(fit: StoredFit | RefusedFit | None) -> list[str]:
    if not isinstance(fit, StoredFit):
        return []
    # Models are scored on the default fit; another has an ECL only if one was asked for.
    return ["weibull", "ecl"] if fit.conformity or not fit.options else ["weibull"]


def fit_plot(name: str, fit: StoredFit, scores: list[Score]) -> plots.Plot:
    best = sorted(scores, key=lambda score: -score.ecl)[:_MARKED_MODELS]
    lives = {score.model: score.calculated_l10 for score in scores if score in best}
    if name == "ecl":
        return plots.ecl_plot(fit, lives)
    campaign = campaigns.load_campaign(current_work(), fit.campaign, fit.revision)
    request = FitRequest.model_validate(fit.options)
    return plots.weibull_plot(campaign, request, fit, lives, campaign.name)


def fit_form() -> Form:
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

"""A campaign's fits, their figures, and the form that asks for another."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from flask import Blueprint, Response
from sqlalchemy import bindparam, func, select

from bearinglife import ENGINE_VERSION, plots
from bearinglife.campaigns.queries import find_revision
from bearinglife.campaigns.schemas.revision import (
    StoredCampaign,
)
from bearinglife.errors import NotFoundError
from bearinglife.fits import actions as fits
from bearinglife.fits import tables as fit_tables
from bearinglife.fits import wording
from bearinglife.fits.schemas import FitRequest, RefusedFit, StoredFit
from bearinglife.http.context import current_work
from bearinglife.lab import campaigns
from bearinglife.lab.fit_marks import stored_marks
from bearinglife.plots.weibull import probability_plot
from bearinglife.schemas.common import PageQuery, parse
from bearinglife.scores import tables as score_tables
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
# In each process. A figure takes up to about 200 kB.
_FIGURES_KEPT = 128
_FIT_STATE = select(
    fit_tables.fits.c.created_at,
    select(func.count())
    .where(score_tables.scores.c.fit_id == bindparam("fit_id"))
    .scalar_subquery(),
).where(fit_tables.fits.c.id == bindparam("fit_id"))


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
    # A stored fit never changes, but it can gain scores, which its figures mark.
    state = current_work().connection.execute(_FIT_STATE, {"fit_id": fit_id}).first()
    plot = _drawn(key, fit_id, name, file_format, tuple(state or ()))
    return figure(plot, f"{key}-{name}", file_format)


@dataclass(frozen=True)
class _DrawnPlot(plots.Plot):
    content: bytes = b""

    def render(self, file_format: str) -> bytes:
        return self.content


@lru_cache(maxsize=_FIGURES_KEPT)
def _drawn(
    key: str, fit_id: int, name: str, file_format: str, _state: tuple[Any, ...]
) -> plots.Plot:
    fit = fits.get_fit(current_work(), key, fit_id)
    if name not in figure_names(fit) or isinstance(fit, RefusedFit):
        raise NotFoundError(f"Fit {fit_id} has no such figure.")
    plot = fit_plot(name, fit, scores_of_fit(current_work(), fit_id))
    return _DrawnPlot(lambda _: None, content=plot.render(file_format))


def results_of(campaign: StoredCampaign, fit: StoredFit | RefusedFit | None) -> dict[str, Any]:
    heading = heading_of(campaign)
    of_old_engine = fit is not None and not fit.options and fit.engine_version != ENGINE_VERSION
    return heading | {
        "fit_words": wording,
        "may_refit": of_old_engine and heading["newest"] == campaign.revision,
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
    work = current_work()
    title = find_revision(work.connection, fit.campaign, fit.revision).name
    return probability_plot(fit, stored_marks(work, fit), lives, title)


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

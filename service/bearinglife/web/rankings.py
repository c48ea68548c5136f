"""Rankings, their figures and report, their history, and the changes between two."""

import math
from collections.abc import Callable
from dataclasses import replace

from flask import Blueprint, Response
from pydantic import NonNegativeInt

from bearinglife import plots
from bearinglife.errors import NotFoundError
from bearinglife.http.access import requires
from bearinglife.http.context import current_work
from bearinglife.lab import overview
from bearinglife.plots.accuracy import factor_plot, has_loads, load_plot, years_plot
from bearinglife.rankings import actions as rankings
from bearinglife.rankings.schemas import (
    ALL_ATTRIBUTES,
    SPLITS,
    ChangesQuery,
    HistoryPoint,
    Ranking,
    RankingQuery,
    RankingRequest,
)
from bearinglife.schemas.common import Page, PageQuery, Request, parse
from bearinglife.web.fields import Field, choice_of, fields_of
from bearinglife.web.forms import Form, Section, campaign_selection, filter_fields, read_with_filter
from bearinglife.web.jobs import follow
from bearinglife.web.rendering import FIGURE_FORMAT, PAGE_SIZE, figure, page, query_of, report

routes = Blueprint("rankings", __name__)

_FIGURES = ("factors", "loads", "years", "standings", "agreement")
# The most campaigns in a scatter plot or a report.
_MOST_SHOWN = 1000
_HISTORY_POINTS = 300
_LONGEST_ADDRESS = 2500


class _ExcludedQuery(Request):
    excluded: NonNegativeInt = 0


@routes.get("/rankings")
def list_rankings() -> Response:
    query = query_of(RankingQuery)
    return page(
        "rankings/list.html",
        rankings=rankings.list_rankings(current_work(), query),
        filters=Form(Section("", [*_ranking_filters(), *fields_of(RankingQuery, "since")])),
        is_filtered=bool(query.model_fields_set - {"limit"}),
    )


@routes.route("/new-ranking", methods=["GET", "POST"])
@requires("writer")
def ask_for_ranking() -> Response:
    work = current_work()

    def submit(form: Form) -> Response:
        wanted = parse(RankingRequest, read_with_filter(form))
        return follow(rankings.submit_ranking(work, wanted).id)

    models = choice_of(
        overview.model_keys(work),
        widget="checks",
        help="With none ticked: each model that predicts at least half of the campaigns.",
    )
    options = fields_of(
        RankingRequest,
        "models group_by by_test_date label seed",
        models=models,
        group_by={
            "label": "Also split by",
            "help": "It is always split by bearing type.",
            "widget": "checks",
            "choices": {name: name.capitalize() for name in (*SPLITS, ALL_ATTRIBUTES)},
        },
    )
    form = Form(campaign_selection(), Section("Models and options", options))
    return form.respond(submit, "rankings/new.html")


@routes.get("/rankings/<int:ranking_id>")
def show_ranking(ranking_id: int) -> Response:
    work = current_work()
    ranking, start = rankings.get_ranking(work, ranking_id), query_of(_ExcludedQuery).excluded
    end, excluded = start + PAGE_SIZE, ranking.all_excluded()
    before = rankings.list_rankings(work, RankingQuery(cursor=str(ranking_id), limit=PAGE_SIZE))
    return page(
        "rankings/ranking.html",
        ranking=ranking,
        rows=overview.ranked_campaigns(work, ranking_id, query_of(PageQuery)),
        excluded=Page(items=excluded[start:end], next=str(end) if end < len(excluded) else None),
        exclusions=len(excluded),
        figure_names=list(_figures(ranking)),
        same_campaigns=_selection_in_address(ranking),
        every=_sampling_step(ranking),
        earlier=before.items,
    )


@routes.get("/rankings/<int:ranking_id>/report")
def show_report(ranking_id: int) -> Response:
    ranking = rankings.get_ranking(current_work(), ranking_id)
    figures, excluded = _figures(ranking), ranking.all_excluded()
    return report(
        "rankings/report.html",
        f"ranking-{ranking_id}",
        {name: plot() for name, plot in figures.items()},
        ranking=ranking,
        rows=overview.ranked_campaigns(current_work(), ranking_id, PageQuery(limit=_MOST_SHOWN)),
        excluded=Page(items=excluded[:_MOST_SHOWN], next=None),
        exclusions=len(excluded),
        figure_names=list(figures),
        every=_sampling_step(ranking),
    )


@routes.get(f"/rankings/<int:ranking_id>/<any{_FIGURES}:name>.{FIGURE_FORMAT}")
def draw_ranking(ranking_id: int, name: str, file_format: str) -> Response:
    ranking = rankings.get_ranking(current_work(), ranking_id)
    if (plot := _figures(ranking).get(name)) is None:
        raise NotFoundError(f"Ranking {ranking_id} has nothing to show in this figure.")
    return figure(plot(), f"ranking-{ranking_id}-{name}", file_format)


@routes.post("/rankings/<int:ranking_id>/rerun")
def rerun(ranking_id: int) -> Response:
    return follow(rankings.rerun_ranking(current_work(), ranking_id).id)


@routes.post("/rankings/<int:ranking_id>/update")
def rank_again(ranking_id: int) -> Response:
    """The same request on today's data."""
    wanted = parse(RankingRequest, rankings.get_ranking(current_work(), ranking_id).request)
    return follow(rankings.submit_ranking(current_work(), wanted).id)


@routes.get("/rankings/<int:ranking_id>/changes")
def show_changes(ranking_id: int) -> Response:
    changes = rankings.ranking_changes(current_work(), ranking_id, query_of(ChangesQuery).since)
    return page("rankings/changes.html", changes=changes)


@routes.get("/history")
def show_history() -> Response:
    points = _history()
    by_ranking: dict[int, dict[str, HistoryPoint]] = {}
    for point in points.items:
        by_ranking.setdefault(point.ranking, {})[point.model] = point
    return page(
        "rankings/history.html",
        points=points,
        rows=list(by_ranking.values()),
        models=list(dict.fromkeys(point.model for point in points.items)),
        filters=Form(Section("", _ranking_filters())),
    )


@routes.get(f"/history.{FIGURE_FORMAT}")
def draw_history(file_format: str) -> Response:
    if not (points := _history().items):
        raise NotFoundError("No ranking matches, so there is nothing to draw.")
    return figure(plots.history_plot(points), "history", file_format)


def _history() -> Page[HistoryPoint]:
    """Whole rankings only: one that the page would cut off starts the next page."""
    query = query_of(RankingQuery)
    query.bearing_type, query.limit = query.bearing_type or "all", _HISTORY_POINTS
    points = rankings.history(current_work(), query)
    if points.next and (cut := points.items[-1].ranking) != points.items[0].ranking:
        query.limit = sum(point.ranking != cut for point in points.items)
        return rankings.history(current_work(), query)
    return points


def _ranking_filters() -> list[Field]:
    models = choice_of(overview.model_keys(current_work()), placeholder="All")
    # A ranking has a table for each bearing type, and none for all ball or all roller bearings.
    types = filter_fields()[0]
    own = {name: label for name, label in types.choices.items() if name not in ("ball", "roller")}
    return [replace(types, choices=own), Field("model", "Model", **models), Field("label", "Label")]


def _sampling_step(ranking: Ranking) -> int:
    return max(math.ceil(ranking.campaigns / _MOST_SHOWN), 1)


def _figures(ranking: Ranking) -> dict[str, Callable[[], plots.Plot]]:
    """Those that this ranking has the data for."""

    def agreement() -> plots.Plot:
        scores = overview.sampled_scores(current_work(), ranking.id, _sampling_step(ranking))
        return plots.agreement_plot(ranking, scores)

    found: dict[str, Callable[[], plots.Plot]] = {}
    if (accuracy := ranking.accuracy) and accuracy.models:
        found["factors"] = lambda: factor_plot(accuracy)
        if has_loads(accuracy):
            found["loads"] = lambda: load_plot(accuracy)
    years = ranking.by_test_date
    if sum(bool(group.accuracy and group.accuracy.models) for group in years.values()) > 1:
        found["years"] = lambda: years_plot(years)
    if ranking.models:
        found |= {"standings": lambda: plots.standings_plot(ranking), "agreement": agreement}
    return found


def _selection_in_address(ranking: Ranking) -> dict[str, str]:
    """What fills in a form with the ranking's filter; nothing if an address cannot hold it."""
    texts = Form(campaign_selection()).texts_for(ranking.request)
    return texts if sum(map(len, texts.values())) < _LONGEST_ADDRESS else {}

"""Rankings and their history."""

from apiflask import APIBlueprint

from bearinglife.api.answers import Accepted, accepted, page_of
from bearinglife.http.context import current_work
from bearinglife.jobs.schemas import Job
from bearinglife.rankings import actions as rankings
from bearinglife.rankings.schemas import (
    ChangesQuery,
    HistoryPoint,
    Ranking,
    RankingChanges,
    RankingEntry,
    RankingQuery,
    RankingRequest,
)
from bearinglife.schemas.common import Page
from bearinglife.scores.schemas import Score, ScoreQuery

routes = APIBlueprint("rankings", __name__)


@routes.post("/rankings")
@routes.input(RankingRequest, arg_name="wanted")
@routes.output(Job, status_code=202)
def submit_ranking(wanted: RankingRequest) -> Accepted:
    """Rank life models, by accuracy and by ECL, on the campaigns as they are now"""
    return accepted(rankings.submit_ranking(current_work(), wanted))


@routes.get("/rankings")
@routes.input(RankingQuery, location="query", arg_name="query")
@routes.output(page_of(RankingEntry))
def list_rankings(query: RankingQuery) -> Page[RankingEntry]:
    """List rankings, newest first"""
    return rankings.list_rankings(current_work(), query)


@routes.get("/rankings/<int:ranking_id>")
@routes.output(Ranking)
def get_ranking(ranking_id: int) -> Ranking:
    """Read a ranking"""
    return rankings.get_ranking(current_work(), ranking_id)


@routes.get("/rankings/<int:ranking_id>/scores")
@routes.input(ScoreQuery, location="query", arg_name="query")
@routes.output(page_of(Score, "RankedScore"))
def list_scores(ranking_id: int, query: ScoreQuery) -> Page[Score]:
    """List the scores that a ranking compared"""
    return rankings.list_ranking_scores(current_work(), ranking_id, query)


@routes.get("/rankings/<int:ranking_id>/changes")
@routes.input(ChangesQuery, location="query", arg_name="query")
@routes.output(RankingChanges)
def get_changes(ranking_id: int, query: ChangesQuery) -> RankingChanges:
    """Say which campaigns, revisions or predictions moved the result since another ranking"""
    return rankings.ranking_changes(current_work(), ranking_id, query.since)


@routes.post("/rankings/<int:ranking_id>/rerun")
@routes.output(Job, status_code=202)
def rerun_ranking(ranking_id: int) -> Accepted:
    """Compute every fit and score again from the recorded inputs, and say whether they agree"""
    return accepted(rankings.rerun_ranking(current_work(), ranking_id))


@routes.get("/history")
@routes.input(RankingQuery, location="query", arg_name="query")
@routes.output(page_of(HistoryPoint))
def get_history(query: RankingQuery) -> Page[HistoryPoint]:
    """List each model's accuracy, mean ECL and ranks over time, newest first"""
    return rankings.history(current_work(), query)

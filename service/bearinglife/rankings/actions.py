"""Asking for rankings, and reading them and their history."""

from typing import Any

from sqlalchemy import ColumnElement, Select, exists, func, literal, or_, select, tuple_

from bearinglife.campaigns.schemas.filters import CampaignFilter
from bearinglife.campaigns.tables import campaigns, revisions
from bearinglife.db.database import among
from bearinglife.db.paging import page
from bearinglife.errors import InputError
from bearinglife.jobs.actions import submit
from bearinglife.jobs.inputs import Inputs
from bearinglife.jobs.schemas import Job
from bearinglife.jobs.tables import jobs
from bearinglife.jobs.work import UnitOfWork
from bearinglife.models.tables import models, predictions
from bearinglife.rankings.compute.changes import compare_rankings
from bearinglife.rankings.job import RANKING
from bearinglife.rankings.queries import find_ranking, require_ranking
from bearinglife.rankings.schemas import (
    HistoryPoint,
    Ranking,
    RankingChanges,
    RankingEntry,
    RankingQuery,
    RankingRequest,
    RankingResult,
)
from bearinglife.rankings.tables import ranked_campaigns, rankings, standings
from bearinglife.schemas.common import Page
from bearinglife.scores.queries import select_scores
from bearinglife.scores.schemas import Score, ScoreQuery
from bearinglife.scores.tables import scores


def submit_ranking(work: UnitOfWork, request: RankingRequest) -> Job:
    inputs = RANKING.pin(work.connection, request)
    return submit(work, "ranking", request.model_dump(mode="json"), inputs)


def rerun_ranking(work: UnitOfWork, ranking_id: int) -> Job:
    row = find_ranking(work.connection, ranking_id)
    inputs = Inputs.model_validate(row.inputs | {"rerun_of": ranking_id})
    return submit(work, "ranking", row.request, inputs)


def get_ranking(work: UnitOfWork, ranking_id: int) -> Ranking:
    return RANKING.view(work.connection, find_ranking(work.connection, ranking_id))


def list_rankings(work: UnitOfWork, query: RankingQuery) -> Page[RankingEntry]:
    """Newest first."""
    columns = [column for column in rankings.c if column.name != "result"]
    selection = select(*columns, jobs.c.author).join(jobs).where(*_of_ranking(query))
    if conditions := _of_standing(query):
        holds = (standings.c.ranking_id == rankings.c.id, standings.c.model_id == models.c.id)
        selection = selection.where(exists().where(*holds, *conditions))
    view = RankingEntry.model_validate
    return page(work.connection, selection, rankings.c.id, query, view, descending=True)


def history(work: UnitOfWork, query: RankingQuery) -> Page[HistoryPoint]:
    """Each model's standing in each ranking, newest first. Reruns add nothing, and are left out."""
    selection = (
        select(
            rankings.c.id.label("ranking"),
            *rankings.c["label", "created_at"],
            models.c.key.label("model"),
            *standings.c["bearing_type", "campaigns", "rank", "mean_ecl", "mean_ecl_interval"],
            standings.c.accuracy,
        )
        .select_from(standings.join(rankings).join(models))
        .where(rankings.c.rerun_of.is_(None), *_of_ranking(query), *_of_standing(query))
    )
    view = HistoryPoint.model_validate
    return page(work.connection, selection, standings.c.id, query, view, descending=True)


def list_ranking_scores(work: UnitOfWork, ranking_id: int, query: ScoreQuery) -> Page[Score]:
    """By campaign key and model key. The cursor is `campaign/model`."""
    require_ranking(work.connection, ranking_id)
    campaign, separator, model = (query.cursor or "/").partition("/")
    if not separator:
        raise InputError("cursor: pass the `next` value of the page before, unchanged.")
    # Each campaign has a score or more, so a page needs only this many of them.
    members = (
        select(ranked_campaigns.c.score_ids)
        .where(ranked_campaigns.c.ranking_id == ranking_id, ranked_campaigns.c.campaign >= campaign)
        .order_by(ranked_campaigns.c.campaign)
        .limit(query.limit + 2)
    )
    ids = [score_id for row in work.connection.scalars(members) for score_id in row]
    selection = select_scores().where(among(scores.c.id, ids))
    order = selection.selected_columns["campaign", "model"]
    selection = selection.where(tuple_(*order) > tuple_(literal(campaign), literal(model)))
    if query.model:
        selection = selection.where(models.c.key == query.model)
    rows = work.connection.execute(selection.order_by(*order).limit(query.limit + 1)).all()
    items = [Score.model_validate(row) for row in rows[: query.limit]]
    more = len(rows) > query.limit
    return Page(items=items, next=f"{items[-1].campaign}/{items[-1].model}" if more else None)


def select_ranking_scores(ranking_id: int) -> Select[*tuple[Any, ...]]:
    """Every score of a ranking, for plots and exports."""
    members = select(func.unnest(ranked_campaigns.c.score_ids)).where(
        ranked_campaigns.c.ranking_id == ranking_id
    )
    selection = select_scores().where(scores.c.id.in_(members))
    return selection.order_by(*selection.selected_columns["campaign", "model"])


def ranking_changes(work: UnitOfWork, ranking_id: int, since: int) -> RankingChanges:
    rows = [find_ranking(work.connection, number) for number in (since, ranking_id)]
    earlier, later = (RankingResult.model_validate(row.result) for row in rows)
    differing = (_scores_unlike(work, since, ranking_id), _scores_unlike(work, ranking_id, since))
    changed = []
    if earlier.accuracy and later.accuracy:
        changed = _read_differently(work, *(Inputs.model_validate(row.inputs) for row in rows))
    return compare_rankings((since, ranking_id), (earlier, later), differing, changed)


def _read_differently(work: UnitOfWork, first: Inputs, second: Inputs) -> list[str]:
    """The campaigns of which two rankings read other revisions, or other lives of one model."""
    revision_ids = set(first.revision_ids) ^ set(second.revision_ids)
    prediction_ids = set(first.prediction_ids) ^ set(second.prediction_ids)
    revised = select(revisions.c.campaign_id).where(among(revisions.c.id, revision_ids))
    predicted = select(predictions.c.campaign_id).where(
        among(predictions.c.id, prediction_ids),
        among(predictions.c.model_id, set(first.model_ids) & set(second.model_ids)),
    )
    query = select(campaigns.c.key).where(campaigns.c.id.in_(revised.union(predicted)))
    return list(work.connection.scalars(query.order_by(campaigns.c.key)))


def _scores_unlike(work: UnitOfWork, ranking_id: int, other_id: int) -> dict[str, dict[str, Score]]:
    """The ranking's scores on campaigns for which the other has no or other scores."""
    own, other = ranked_campaigns.c, ranked_campaigns.alias("other").c
    alike = exists().where(
        other.ranking_id == other_id,
        other.campaign == own.campaign,
        # Where one holds the other, only the list of models differs.
        or_(other.score_ids.contains(own.score_ids), own.score_ids.contains(other.score_ids)),
    )
    members = select(func.unnest(own.score_ids)).where(own.ranking_id == ranking_id, ~alike)
    found: dict[str, dict[str, Score]] = {}
    for row in work.connection.execute(select_scores().where(scores.c.id.in_(members))):
        found.setdefault(row.campaign, {})[row.model] = Score.model_validate(row)
    return found


def _of_ranking(query: RankingQuery) -> list[ColumnElement[bool]]:
    conditions = []
    if query.label:
        conditions.append(rankings.c.label == query.label)
    if query.since:
        conditions.append(rankings.c.created_at >= query.since)
    if query.until:
        conditions.append(rankings.c.created_at <= query.until)
    return conditions


def _of_standing(query: RankingQuery) -> list[ColumnElement[bool]]:
    conditions = []
    if query.model:
        conditions.append(models.c.key == query.model)
    if query.bearing_type == "all":
        conditions.append(standings.c.bearing_type.is_(None))
    elif query.bearing_type:
        types = CampaignFilter(bearing_type=query.bearing_type).bearing_types
        conditions.append(among(standings.c.bearing_type, types))
    return conditions

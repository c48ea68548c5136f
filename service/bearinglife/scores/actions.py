"""Reading stored scores."""

from sqlalchemy import bindparam

from bearinglife.campaigns import tables as campaign_tables
from bearinglife.campaigns.queries import find_revision
from bearinglife.db.paging import page
from bearinglife.jobs.work import UnitOfWork
from bearinglife.models import tables as model_tables
from bearinglife.schemas.common import Page
from bearinglife.scores import queries as scores
from bearinglife.scores import tables
from bearinglife.scores.queries import select_scores
from bearinglife.scores.schemas import CampaignScoreQuery, Score

_OF_FIT = (
    select_scores()
    .where(tables.scores.c.fit_id == bindparam("fit_id"))
    .order_by("model", "prediction")
)


def list_scores(work: UnitOfWork, key: str, query: CampaignScoreQuery) -> Page[Score]:
    campaign_id = find_revision(work.connection, key).campaign_id
    selection = scores.select_scores().where(campaign_tables.campaigns.c.id == campaign_id)
    if not query.history:
        selection = selection.where(scores.is_newest([campaign_id]))
    if query.model:
        selection = selection.where(model_tables.models.c.key == query.model)
    return page(work.connection, selection, tables.scores.c.id, query, Score.model_validate)


def scores_of_fit(work: UnitOfWork, fit_id: int) -> list[Score]:
    """Each model's newest score, by model key. Only a default fit has scores."""
    rows = work.connection.execute(_OF_FIT, {"fit_id": fit_id})
    return list({row.model: Score.model_validate(row) for row in rows}.values())

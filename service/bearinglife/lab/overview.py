"""What the pages read beyond the API's own operations, each in a fixed number of queries."""

from collections.abc import Iterable
from dataclasses import dataclass

from sqlalchemy import exists, func, or_, select

from bearinglife.campaigns import queries as campaigns
from bearinglife.campaigns import tables as campaign_tables
from bearinglife.campaigns.schemas.revision import CampaignEntry
from bearinglife.db.database import Record, among
from bearinglife.db.paging import page_rows
from bearinglife.fits import queries as fits
from bearinglife.jobs import tables as job_tables
from bearinglife.jobs.schemas import UNFINISHED
from bearinglife.jobs.work import UnitOfWork
from bearinglife.models import tables as model_tables
from bearinglife.rankings import tables as ranking_tables
from bearinglife.schemas.common import Page, PageQuery
from bearinglife.scores import tables as score_tables
from bearinglife.scores.queries import select_scores
from bearinglife.scores.schemas import Score

_MOST_CHOICES = 500
_REVISIONS = campaign_tables.revisions.c
_RANKED = ranking_tables.ranked_campaigns.c
_IN_USE = select().select_from(campaigns.CURRENT_REVISIONS).where(~_REVISIONS.archived)


@dataclass(frozen=True)
class Totals:
    campaigns: int
    tested: int
    failures: int
    models: int


def totals(work: UnitOfWork) -> Totals:
    sums = (func.coalesce(func.sum(column), 0) for column in _REVISIONS["tested", "failures"])
    models = select(func.count()).select_from(model_tables.models).scalar_subquery()
    row = work.connection.execute(_IN_USE.add_columns(func.count(), *sums, models)).one()
    return Totals(*map(int, row))


def filter_choices(work: UnitOfWork) -> dict[str, list[str]]:
    """The bearing types, materials and tags of the campaigns that are not archived."""
    columns = {
        "bearing_type": _REVISIONS.bearing_type,
        "material": _REVISIONS.material,
        "tag": func.unnest(_REVISIONS.tags),
    }
    found = {}
    for name, column in columns.items():
        query = _IN_USE.add_columns(column.label("value")).distinct().order_by("value")
        values = work.connection.scalars(query.limit(_MOST_CHOICES))
        found[name] = [value for value in values if value]
    return found


def model_keys(work: UnitOfWork) -> list[str]:
    return list(work.connection.scalars(select(model_tables.models.c.key).order_by("key")))


def recent_campaigns(work: UnitOfWork, limit: int) -> list[CampaignEntry]:
    selection = campaigns.select_revisions().where(campaigns.IS_CURRENT, ~_REVISIONS.archived)
    rows = work.connection.execute(selection.order_by(_REVISIONS.id.desc()).limit(limit))
    return [campaigns.as_entry(row) for row in rows]


def default_bounds(work: UnitOfWork, keys: Iterable[str]) -> dict[str, Record]:
    """By campaign key: the bounds and ceiling of the newest revision's default fit."""
    ids = [row.id for row in campaigns.current_revisions(work.connection, keys).values()]
    return {row.key: row for row in fits.default_bounds(work.connection, ids)}


def is_being_scored(work: UnitOfWork, key: str) -> bool:
    """A job for several campaigns names none, and may hold this one."""
    jobs = job_tables.jobs.c
    pending = exists().where(
        jobs.state.in_(UNFINISHED),
        or_(jobs.campaign == key, jobs.campaign.is_(None) & (jobs.kind == "scoring")),
    )
    return bool(work.connection.scalar(select(pending)))


def ranked_campaigns(work: UnitOfWork, ranking_id: int, query: PageQuery) -> Page[dict[str, Score]]:
    """A ranking's campaigns by key, each as its scores by model."""
    members = select(_RANKED.score_ids).where(_RANKED.ranking_id == ranking_id)
    rows, cursor = page_rows(work.connection, members, _RANKED.campaign, query)
    by_campaign: dict[str, dict[str, Score]] = {}
    for score in _scores(work, (row.score_ids for row in rows)):
        by_campaign.setdefault(score.campaign, {})[score.model] = score
    return Page(items=list(by_campaign.values()), next=cursor)


def sampled_scores(work: UnitOfWork, ranking_id: int, every: int) -> list[Score]:
    """The scores of every n-th campaign of a ranking."""
    place = func.row_number().over(order_by=_RANKED.campaign).label("place")
    members = select(_RANKED.score_ids, place).where(_RANKED.ranking_id == ranking_id).subquery()
    sample = select(members.c.score_ids).where((members.c.place - 1) % every == 0)
    return _scores(work, work.connection.scalars(sample))


def _scores(work: UnitOfWork, id_lists: Iterable[list[int]]) -> list[Score]:
    ids = [score_id for score_ids in id_lists for score_id in score_ids]
    selection = select_scores().where(among(score_tables.scores.c.id, ids))
    rows = work.connection.execute(selection.order_by("campaign", "model"))
    return [Score.model_validate(row) for row in rows]

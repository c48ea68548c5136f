"""What the pages read beyond the API's own operations, each in a fixed number of queries."""

from collections.abc import Iterable
from dataclasses import dataclass

from sqlalchemy import exists, func, or_, select

from bearinglife.jobs.work import Work
from bearinglife.schemas.common import Page, PageQuery
from bearinglife.schemas.job import UNFINISHED
from bearinglife.schemas.ranking import Score
from bearinglife.schemas.revision import CampaignEntry
from bearinglife.store import campaigns, fits, tables
from bearinglife.store.database import Record, among
from bearinglife.store.paging import page_rows
from bearinglife.store.scores import select_scores

_MOST_CHOICES = 500
_REVISIONS = tables.revisions.c
_RANKED = tables.ranked_campaigns.c
_IN_USE = select().select_from(campaigns.CURRENT_REVISIONS).where(~_REVISIONS.archived)


@dataclass(frozen=True)
class Totals:
    campaigns: int
    tested: int
    failures: int
    models: int


def totals(work: Work) -> Totals:
    sums = (func.coalesce(func.sum(column), 0) for column in _REVISIONS["tested", "failures"])
    models = select(func.count()).select_from(tables.models).scalar_subquery()
    row = work.connection.execute(_IN_USE.add_columns(func.count(), *sums, models)).one()
    return Totals(*map(int, row))


def filter_choices(work: Work) -> dict[str, list[str]]:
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


def model_keys(work: Work) -> list[str]:
    return list(work.connection.scalars(select(tables.models.c.key).order_by("key")))


def recent_campaigns(work: Work, limit: int) -> list[CampaignEntry]:
    selection = campaigns.select_revisions().where(campaigns.IS_CURRENT, ~_REVISIONS.archived)
    rows = work.connection.execute(selection.order_by(_REVISIONS.id.desc()).limit(limit))
    return [CampaignEntry.model_validate(row) for row in rows]


def newest_revision(work: Work, key: str) -> int:
    revision: int = campaigns.find_revision(work.connection, key).revision
    return revision


def default_bounds(work: Work, keys: Iterable[str]) -> dict[str, Record]:
    """By campaign key: the bounds and ceiling of the newest revision's default fit."""
    ids = [row.id for row in campaigns.current_revisions(work.connection, keys).values()]
    return {row.key: row for row in fits.default_bounds(work.connection, ids)}


def is_being_scored(work: Work, key: str) -> bool:
    """A job for several campaigns names none, and may hold this one."""
    jobs = tables.jobs.c
    pending = exists().where(
        jobs.state.in_(UNFINISHED),
        or_(jobs.campaign == key, jobs.campaign.is_(None) & (jobs.kind == "scoring")),
    )
    return bool(work.connection.scalar(select(pending)))


def scores_of_fit(work: Work, fit_id: int) -> list[Score]:
    """Each model's newest score, by model key. Only a default fit has scores."""
    selection = select_scores().where(tables.scores.c.fit_id == fit_id)
    rows = work.connection.execute(selection.order_by("model", "prediction"))
    return list({row.model: Score.model_validate(row) for row in rows}.values())


def ranked_campaigns(work: Work, ranking_id: int, query: PageQuery) -> Page[dict[str, Score]]:
    """A ranking's campaigns by key, each as its scores by model."""
    members = select(_RANKED.score_ids).where(_RANKED.ranking_id == ranking_id)
    rows, cursor = page_rows(work.connection, members, _RANKED.campaign, query)
    by_campaign: dict[str, dict[str, Score]] = {}
    for score in _scores(work, (row.score_ids for row in rows)):
        by_campaign.setdefault(score.campaign, {})[score.model] = score
    return Page(items=list(by_campaign.values()), next=cursor)


def sampled_scores(work: Work, ranking_id: int, every: int) -> list[Score]:
    """The scores of every n-th campaign of a ranking."""
    place = func.row_number().over(order_by=_RANKED.campaign).label("place")
    members = select(_RANKED.score_ids, place).where(_RANKED.ranking_id == ranking_id).subquery()
    sample = select(members.c.score_ids).where((members.c.place - 1) % every == 0)
    return _scores(work, work.connection.scalars(sample))


def _scores(work: Work, id_lists: Iterable[list[int]]) -> list[Score]:
    ids = [score_id for score_ids in id_lists for score_id in score_ids]
    selection = select_scores().where(among(tables.scores.c.id, ids))
    rows = work.connection.execute(selection.order_by("campaign", "model"))
    return [Score.model_validate(row) for row in rows]

"""What the pages read beyond the API's own operations, each in a fixed number of queries."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from sqlalchemy import ColumnElement, Select, bindparam, exists, func, or_, select

from bearinglife.campaigns import queries as campaigns
from bearinglife.campaigns import tables as campaign_tables
from bearinglife.campaigns.schemas.filters import FILTERED_DETAILS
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
_LONGEST_CHOICE = 200
_REVISIONS = campaign_tables.revisions.c
_RANKED = ranking_tables.ranked_campaigns.c
_JOBS = job_tables.jobs.c
_IS_BEING_SCORED = select(
    exists().where(
        or_(*(_JOBS.state == state for state in UNFINISHED)),
        or_(
            _JOBS.campaign == bindparam("key"), _JOBS.campaign.is_(None) & (_JOBS.kind == "scoring")
        ),
    )
)
_IN_USE = select().select_from(campaigns.CURRENT_REVISIONS).where(~_REVISIONS.archived)


def _select_filter_choices() -> Select[*tuple[Any, ...]]:
    # Campaigns share most of their values, so they are thinned out before they are taken apart.
    plain = ("bearing_type", "material", *FILTERED_DETAILS)
    columns = (campaigns.revised_text(name).label(name) for name in plain)
    attributes = _REVISIONS.details["attributes"].label("attributes")
    used = _IN_USE.add_columns(*columns, _REVISIONS.tags, attributes).distinct().cte()
    entry = func.jsonb_each_text(used.c.attributes).table_valued(
        "key", "value", joins_implicitly=True
    )
    values: dict[str, ColumnElement[Any]] = {name: used.c[name] for name in plain}
    values |= {
        "tag": func.unnest(used.c.tags),
        "attribute": func.concat(entry.c.key, "=", entry.c.value),
    }
    lists = []
    for name, value in values.items():
        distinct = select(value.label("value")).select_from(used).distinct().subquery()
        is_short = func.length(distinct.c.value) <= _LONGEST_CHOICE
        first = select(distinct).where(is_short).order_by("value").limit(_MOST_CHOICES)
        lists.append(func.array(first.scalar_subquery()).label(name))
    return select(*lists)


_FILTER_CHOICES = _select_filter_choices()
# Every new revision changes this, in whichever order their transactions commit.
_CAMPAIGNS_STAMP = select(
    func.sum(campaign_tables.campaigns.c.revision),
    func.max(campaign_tables.campaigns.c.created_at),
    select(func.max(_REVISIONS.id)).scalar_subquery(),
)
# Finding the choices reads every campaign, so they are kept for as long as the stamp holds.
_choices_by_stamp: dict[tuple[Any, ...], dict[str, list[str]]] = {}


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
    """By filter: the values of the campaigns that are not archived. Attributes are `name=value`."""
    stamp = tuple(work.connection.execute(_CAMPAIGNS_STAMP).one())
    if (choices := _choices_by_stamp.get(stamp)) is None:
        found = work.connection.execute(_FILTER_CHOICES).one()._asdict()
        choices = {name: sorted(values, key=str.casefold) for name, values in found.items()}
        _choices_by_stamp.clear()
        _choices_by_stamp[stamp] = choices
    return choices


def model_keys(work: UnitOfWork) -> list[str]:
    return list(work.connection.scalars(select(model_tables.models.c.key).order_by("key")))


def recent_campaigns(work: UnitOfWork, limit: int) -> list[CampaignEntry]:
    selection = campaigns.select_revisions().where(campaigns.IS_CURRENT, ~_REVISIONS.archived)
    rows = work.connection.execute(selection.order_by(_REVISIONS.id.desc()).limit(limit))
    return [campaigns.as_entry(row) for row in rows]


def default_bounds(work: UnitOfWork, keys: Iterable[str]) -> dict[str, Record]:
    """By campaign key: the bounds and ceiling of the newest revision's default fit."""
    ids = [row.id for row in campaigns.current_revisions(work.connection, keys).values()]
    return {row.key: row for row in fits.shown_bounds(work.connection, ids)}


def is_being_scored(work: UnitOfWork, key: str) -> bool:
    """A job for several campaigns names none, and may hold this one."""
    return bool(work.connection.scalar(_IS_BEING_SCORED, {"key": key}))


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

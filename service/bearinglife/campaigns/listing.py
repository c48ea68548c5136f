"""The list of campaigns: searched by words, filtered and sorted."""

from typing import Any

from sqlalchemy import ColumnElement, Connection, Double, Select, and_, func, or_, select

from bearinglife.bearings.schemas.labels import search_words
from bearinglife.bearings.tables import bearings
from bearinglife.campaigns import queries as store
from bearinglife.campaigns.schemas.revision import CampaignEntry, CampaignQuery
from bearinglife.campaigns.tables import campaigns, revisions
from bearinglife.db.database import Record
from bearinglife.db.paging import page
from bearinglife.errors import InputError
from bearinglife.schemas.common import Page

_KEY, _REVISIONS = campaigns.c.key, revisions.c


def list_campaigns(connection: Connection, query: CampaignQuery) -> Page[CampaignEntry]:
    selection = store.select_revisions().where(
        store.IS_CURRENT,
        _REVISIONS.archived == query.archived,
        *store.matching(query.as_filter()),
        *map(_matches, (query.search or "").split()),
    )
    if query.running is not None:
        is_running = _REVISIONS.running_units > 0
        selection = selection.where(is_running if query.running else ~is_running)
    name, descending = query.sort.removeprefix("-"), query.sort.startswith("-")
    if name == "key":
        return page(connection, selection, _KEY, query, store.as_entry, descending=descending)
    return _sorted_page(connection, selection, _sort_value(name), descending, query)


def _matches(typed: str) -> ColumnElement[bool]:
    word = " ".join(search_words(typed))
    named = select(bearings.c.key).where(bearings.c.search_text.contains(word, autoescape=True))
    text = campaigns.c.search_text
    # A campaign that is unchanged since the first release has no search text. The two conditions
    # stay apart, so that PostgreSQL can apply the first before it reads any revision.
    older = func.concat_ws(
        " ", _KEY, *_REVISIONS["name", "material", "bearing_type", "tags", "tested_on", "notes"]
    )
    return and_(
        or_(text.contains(word, autoescape=True), campaigns.c.bearing.in_(named), text.is_(None)),
        or_(text.is_not(None), older.icontains(typed, autoescape=True)),
    )


def _sort_value(name: str) -> ColumnElement[Any]:
    if name == "load":
        return _load()
    if name == "revised_at":
        return _REVISIONS.created_at
    if name in ("tested_on", "tested", "failures"):
        return _REVISIONS[name]
    text = store.revised_text(name)
    return func.lower(func.coalesce(text, _REVISIONS.bearing) if name == "designation" else text)


def _load() -> ColumnElement[Any]:
    """In newtons: P where it is given, else the greater of Fr and Fa, else P/C times C."""

    def condition(name: str) -> ColumnElement[Any]:
        sources = (_REVISIONS.conditions, _REVISIONS.bearing_conditions)
        return func.coalesce(*(source[name].as_string() for source in sources)).cast(Double)

    return func.coalesce(
        condition("equivalent_load_n"),
        func.greatest(condition("radial_load_n"), condition("axial_load_n")),
        condition("load_ratio") * condition("dynamic_load_rating_n"),
    )


def _sorted_page(
    connection: Connection,
    selection: Select[*tuple[Any, ...]],
    value: ColumnElement[Any],
    descending: bool,
    query: CampaignQuery,
) -> Page[CampaignEntry]:
    """Those without a value come last, and ties go by key.

    The cursor is the id of the last revision shown, whose values can never change.
    """
    if query.cursor is not None:
        last_value, last_key = _last_shown(connection, value, query.cursor)
        if last_value is None:
            selection = selection.where(value.is_(None), last_key < _KEY)
        else:
            beyond = value < last_value if descending else value > last_value
            tied = and_(value == last_value, last_key < _KEY)
            selection = selection.where(or_(beyond, tied, value.is_(None)))
    order = (value.desc() if descending else value.asc()).nulls_last()
    rows = list(connection.execute(selection.order_by(order, _KEY).limit(query.limit + 1)))
    cursor = str(rows[query.limit - 1].id) if len(rows) > query.limit else None
    return Page(items=[store.as_entry(row) for row in rows[: query.limit]], next=cursor)


def _last_shown(connection: Connection, value: ColumnElement[Any], cursor: str) -> Record:
    if cursor.isascii() and cursor.isdigit() and len(cursor) < 16:
        last = select(value, _KEY).select_from(store.ALL_REVISIONS)
        if row := connection.execute(last.where(_REVISIONS.id == int(cursor))).first():
            return row
    raise InputError("cursor: pass the `next` value of the page before, unchanged.")

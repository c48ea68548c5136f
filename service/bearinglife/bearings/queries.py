"""Stored bearings and their revisions."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from sqlalchemy import Connection, select
from sqlalchemy.dialects.postgresql import insert

from bearinglife.bearings.schemas.bearing import (
    Bearing,
    BearingQuery,
    BearingRevision,
    StoredBearing,
)
from bearinglife.bearings.schemas.labels import search_text, search_words
from bearinglife.bearings.tables import bearing_revisions, bearings
from bearinglife.db.database import Record, among
from bearinglife.db.paging import page
from bearinglife.errors import ConflictError, NotFoundError
from bearinglife.schemas.changes import changes_between
from bearinglife.schemas.common import Page, PageQuery
from bearinglife.wording import listed

_REVISIONS = select(bearings.c.key, bearing_revisions).select_from(bearings.join(bearing_revisions))
_IS_CURRENT = bearing_revisions.c.revision == bearings.c.revision


def find_bearing(connection: Connection, key: str, revision: int | None = None) -> StoredBearing:
    wanted = _IS_CURRENT if revision is None else bearing_revisions.c.revision == revision
    row = connection.execute(_REVISIONS.where(bearings.c.key == key, wanted)).first()
    if row is None:
        number = "" if revision is None else f" with a revision {revision}"
        raise NotFoundError(f"There is no bearing {key}{number}.")
    return _stored(row)


def current_bearings(connection: Connection, keys: Iterable[str]) -> dict[str, StoredBearing]:
    rows = connection.execute(_REVISIONS.where(among(bearings.c.key, keys), _IS_CURRENT))
    return {row.key: _stored(row) for row in rows}


def lock_bearings(connection: Connection, *, correcting: bool = False) -> None:
    """Writers of campaigns share this lock, and a correction of bearings has it alone.

    Both take it before they lock any campaign, so they cannot deadlock. Readers never wait.
    """
    mode = "EXCLUSIVE" if correcting else "ROW SHARE"
    connection.exec_driver_sql(f"LOCK TABLE {bearings.name} IN {mode} MODE")


def list_bearings(connection: Connection, query: BearingQuery) -> Page[StoredBearing]:
    words = search_words(query.search or "")
    selection = _REVISIONS.where(
        _IS_CURRENT, *(bearings.c.search_text.contains(word, autoescape=True) for word in words)
    )
    if query.bearing_type:
        of_type = bearing_revisions.c.content.contains({"bearing_type": query.bearing_type})
        selection = selection.where(of_type)
    return page(connection, selection, bearings.c.key, query, _stored)


def bearing_keys(connection: Connection, limit: int) -> list[str]:
    return list(connection.scalars(select(bearings.c.key).order_by(bearings.c.key).limit(limit)))


def list_bearing_revisions(
    connection: Connection, key: str, query: PageQuery, *, newest_first: bool = False
) -> Page[BearingRevision]:
    find_bearing(connection, key)
    own, earlier = bearing_revisions.c, bearing_revisions.alias().c
    before = select(earlier.content).where(
        earlier.bearing_id == own.bearing_id, earlier.revision == own.revision - 1
    )
    selection = _REVISIONS.add_columns(before.scalar_subquery().label("before"))

    def view(row: Record) -> BearingRevision:
        changes = changes_between(row.before, row.content) if row.before else []
        return BearingRevision.model_validate(row._asdict() | {"changes": changes})

    of_bearing = selection.where(bearings.c.key == key)
    return page(connection, of_bearing, own.revision, query, view, descending=newest_first)


def content_of(bearing: Bearing | StoredBearing) -> dict[str, Any]:
    """What a revision holds."""
    fields = set(Bearing.model_fields) - {"key"}
    values = bearing.model_dump(mode="json", include=fields, exclude_none=True)
    return {name: value for name, value in values.items() if value}


def add_bearing_revisions(
    connection: Connection,
    new: Sequence[Bearing],
    stored: Mapping[str, StoredBearing],
    *,
    author: str,
    reason: str,
) -> None:
    """Create or revise bearings in bulk. Those in `stored` are revised, and must be locked."""
    heads = [
        {
            "key": bearing.key,
            "revision": stored[bearing.key].revision + 1 if bearing.key in stored else 1,
            "search_text": _words_of(bearing),
        }
        for bearing in sorted(new, key=lambda bearing: bearing.key)
    ]
    statement = insert(bearings)
    upsert = statement.on_conflict_do_update(
        index_elements=[bearings.c.key],
        set_={name: statement.excluded[name] for name in ("revision", "search_text")},
        where=statement.excluded.revision > bearings.c.revision,
    )
    rows = connection.execute(upsert.returning(*bearings.c["key", "id", "revision"]), heads)
    saved = {row.key: {"bearing_id": row.id, "revision": row.revision} for row in rows}
    if taken := [bearing.key for bearing in new if bearing.key not in saved]:
        raise ConflictError(f"The bearing {listed(taken)} is stored already.", code="key_in_use")
    signed = {"author": author, "reason": reason}
    values = [saved[bearing.key] | signed | {"content": content_of(bearing)} for bearing in new]
    connection.execute(insert(bearing_revisions), values)


def _words_of(bearing: Bearing) -> str:
    named = (bearing.key, bearing.designation, bearing.manufacturer, bearing.notes)
    own_fields = (text for entry in bearing.attributes.items() for text in entry)
    return search_text([*named, bearing.bearing_type, bearing.conditions.steel, *own_fields])


def _stored(row: Record) -> StoredBearing:
    return StoredBearing(
        key=row.key, revision=row.revision, revised_at=row.created_at, **row.content
    )

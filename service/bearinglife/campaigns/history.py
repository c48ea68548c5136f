"""A campaign's revisions, each with what it changed."""

from collections import defaultdict, deque
from collections.abc import Mapping, Sequence
from typing import Any

from pydantic import TypeAdapter
from sqlalchemy import Connection

from bearinglife.campaigns import queries as store
from bearinglife.campaigns.schemas.campaign import Observation
from bearinglife.campaigns.schemas.revision import Revision
from bearinglife.campaigns.tables import revisions
from bearinglife.db.database import Record, among
from bearinglife.db.paging import page_rows
from bearinglife.schemas.changes import Change, changes_between
from bearinglife.schemas.common import Page, PageQuery

# Longer tables are compared by their totals only, so that a list of revisions stays quick.
MOST_COMPARED_ROWS = 500

_OBSERVATION = TypeAdapter(Observation)


def list_revisions(
    connection: Connection, key: str, query: PageQuery, *, newest_first: bool = False
) -> Page[Revision]:
    campaign_id = store.find_revision(connection, key).campaign_id
    selection = store.select_revisions().where(revisions.c.campaign_id == campaign_id)
    number = revisions.c.revision
    rows, cursor = page_rows(connection, selection, number, query, descending=newest_first)
    by_number = {row.revision: row for row in rows}
    earlier = selection.where(among(number, {row.revision - 1 for row in rows} - set(by_number)))
    by_number |= {row.revision: row for row in connection.execute(earlier)}
    short = [row for row in by_number.values() if row.observation_rows <= MOST_COMPARED_ROWS]
    observations = store.load_observations(connection, short)

    def view(row: Record) -> Revision:
        before = by_number.get(row.revision - 1)
        changes = _changes(before, row, observations) if before else []
        return Revision.model_validate(row._asdict() | {"changes": changes})

    return Page(items=[view(row) for row in rows], next=cursor)


def _changes(
    before: Record, after: Record, observations: Mapping[int, list[Observation]]
) -> list[Change]:
    changes = changes_between(_described(before), _described(after))
    if before.observations_digest == after.observations_digest:
        return changes
    if max(before.observation_rows, after.observation_rows) <= MOST_COMPARED_ROWS:
        old, new = (observations[row.observations_id] for row in (before, after))
        if found := changed_rows(old, new):
            return changes + found
    totals = [
        {"rows": row.observation_rows, "tested": row.tested, "failures": row.failures}
        for row in (before, after)
    ]
    return [*changes, Change(field="observations", before=totals[0], after=totals[1])]


def _described(row: Record) -> dict[str, Any]:
    own = store.as_given(row).model_dump(
        mode="json", include=set(store.REVISED_FIELDS), exclude_none=True
    )
    return own | {"bearing_conditions": row.bearing_conditions, "archived": row.archived}


def changed_rows(before: Sequence[Observation], after: Sequence[Observation]) -> list[Change]:
    """A changed row is paired with its earlier self: by specimen, or else by status and order."""
    removed, added = dict(enumerate(before)), dict(enumerate(after))
    pairs = []
    for likeness in (repr, lambda row: row.specimen or ("unnamed", row.status)):
        waiting = defaultdict[object, deque[int]](deque)
        for place, row in removed.items():
            waiting[likeness(row)].append(place)
        for place, row in list(added.items()):
            if alike := waiting[likeness(row)]:
                pairs.append((place, removed.pop(alike.popleft()), added.pop(place)))
    listed: list[tuple[int, Observation | None, Observation | None]] = [
        *(pair for pair in pairs if pair[1] != pair[2]),
        *((place, None, row) for place, row in added.items()),
        *((place, row, None) for place, row in removed.items()),
    ]
    return [
        Change(field=f"observations.{place}", before=_given(old), after=_given(new))
        for place, old, new in sorted(listed, key=lambda entry: entry[0])
    ]


def _given(row: Observation | None) -> Any:
    return None if row is None else _OBSERVATION.dump_python(row, exclude_defaults=True)

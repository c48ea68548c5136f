"""Writing revisions, with their observations and the words that a search finds."""

from collections.abc import Mapping, Sequence
from typing import Any

from pydantic import BaseModel
from sqlalchemy import (
    Connection,
    bindparam,
    update,
)
from sqlalchemy.dialects.postgresql import insert

from bearinglife.bearings.schemas.bearing import StoredBearing
from bearinglife.bearings.schemas.labels import search_text
from bearinglife.campaigns.queries import (
    IN_COLUMNS,
    IN_DETAILS,
    NewRevision,
    current_revisions,
    tested_and_failures,
)
from bearinglife.campaigns.rows import COLUMNS, as_row, digest_of
from bearinglife.campaigns.schemas.campaign import Campaign, Details
from bearinglife.campaigns.stored_bearings import bearings_of, taken_from
from bearinglife.campaigns.tables import campaigns, observations, revisions
from bearinglife.db.database import Record, copy_rows
from bearinglife.errors import ConflictError, Phrase
from bearinglife.wording import listed

# Of a longer table, a search finds the failure modes but not the specimens.
_MOST_SEARCHED_ROWS = 500


def add_revisions(
    connection: Connection, new: Sequence[NewRevision], *, author: str, reason: str
) -> dict[str, Record]:
    """Create or revise campaigns in bulk. Those being revised must be locked."""
    if not new:
        return {}
    bearings = bearings_of(connection, [item.campaign for item in new])
    created = _add_keys(connection, [item.campaign for item in new if item.previous is None])
    if revised := [
        _head(item.campaign, item.previous.revision + 1) | {"revised": item.previous.campaign_id}
        for item in new
        if item.previous
    ]:
        connection.execute(update(campaigns).where(campaigns.c.id == bindparam("revised")), revised)
    values = [
        _revision_values(item, created)
        | _bearing_values(item.campaign, bearings)
        | {"author": author, "reason": reason}
        for item in new
    ]
    connection.execute(insert(revisions), values)
    stored = current_revisions(connection, [item.campaign.key for item in new])
    rows = (
        (revision.id, position, *as_row(row))
        for item in new
        if (revision := stored[item.campaign.key]).observations_from is None
        for position, row in enumerate(item.campaign.observations, start=1)
    )
    copy_rows(connection, observations, ["revision_id", "position", *COLUMNS], rows)
    return stored


def _head(campaign: Campaign, revision: int) -> dict[str, Any]:
    return {"revision": revision, "bearing": campaign.bearing, "search_text": _words_of(campaign)}


def _add_keys(connection: Connection, new: list[Campaign]) -> dict[str, int]:
    if not new:
        return {}
    heads = {campaign.key: _head(campaign, 1) | {"key": campaign.key} for campaign in new}
    statement = (
        insert(campaigns).on_conflict_do_nothing().returning(campaigns.c.key, campaigns.c.id)
    )
    rows = connection.execute(statement, [heads[key] for key in sorted(heads)])
    created = {row.key: row.id for row in rows}
    if taken := [key for key in heads if key not in created]:
        raise ConflictError(
            Phrase("{key}: {} is already in use.", listed(taken)), code="key_in_use"
        )
    return created


def _revision_values(item: NewRevision, created: dict[str, int]) -> dict[str, Any]:
    campaign, previous = item.campaign, item.previous
    tested, failures = tested_and_failures(campaign)
    rows_digest = digest_of(campaign.observations)
    keeps_rows = previous is not None and previous.observations_digest == rows_digest
    return campaign.model_dump(include=IN_COLUMNS) | {
        "details": campaign.model_dump(mode="json", include=IN_DETAILS, exclude_defaults=True),
        "campaign_id": previous.campaign_id if previous else created[campaign.key],
        "revision": previous.revision + 1 if previous else 1,
        "archived": item.archived,
        "conditions": campaign.conditions.model_dump(exclude_none=True),
        "tested": tested,
        "failures": failures,
        "running_units": sum(row.count for row in campaign.observations if row.running),
        "observation_rows": len(campaign.observations),
        "observations_digest": rows_digest,
        "observations_from": previous.observations_id if previous and keeps_rows else None,
    }


def _bearing_values(campaign: Campaign, bearings: Mapping[str, StoredBearing]) -> dict[str, Any]:
    if campaign.bearing is None:
        return {"bearing_revision": None, "bearing_conditions": {}}
    bearing, own = bearings[campaign.bearing], campaign.conditions.model_dump(exclude_none=True)
    return {"bearing_revision": bearing.revision, "bearing_conditions": taken_from(bearing, own)}


def _words_of(campaign: Campaign) -> str:
    texts: list[object] = [campaign.key, campaign.notes, campaign.conditions.steel]
    for value in (getattr(campaign, name) for name in Details.model_fields):
        if isinstance(value, dict):
            texts += [*value, *value.values()]
        elif not isinstance(value, BaseModel):
            texts += value if isinstance(value, list) else [value]
    rows = campaign.observations
    if len(rows) > _MOST_SEARCHED_ROWS:
        texts += {row.failure_mode for row in rows}
    else:
        for row in rows:
            texts += [row.failure_mode, row.specimen, *(row.attributes or {}).values()]
    return search_text(texts)

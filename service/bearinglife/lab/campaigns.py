"""Storing, revising and reading campaigns."""

from collections.abc import Callable, Collection, Sequence
from typing import Any, TypeAlias

from sqlalchemy import or_, select

from bearinglife.analyses.inputs import attach_predictions
from bearinglife.analyses.scoring import queue_scoring
from bearinglife.errors import ConflictError, OutdatedError
from bearinglife.jobs.work import Work
from bearinglife.operations.predictions import (
    changed_predictions,
    own_predictions,
    store_predictions,
)
from bearinglife.schemas.campaign import Campaign, Observation
from bearinglife.schemas.common import Page, PageQuery, parse
from bearinglife.schemas.revision import (
    MAX_EMBEDDED_OBSERVATIONS,
    CampaignChange,
    CampaignEntry,
    CampaignQuery,
    ObservationChange,
    ObservationQuery,
    Revision,
    StoredCampaign,
)
from bearinglife.store import campaigns as store
from bearinglife.store import models, tables
from bearinglife.store.database import Record
from bearinglife.store.paging import page
from bearinglife.wording import counted, listed

# The revisions that a writer expects to change; None for whichever is the newest.
Expected: TypeAlias = Collection[int] | None


def create_campaign(work: Work, campaign: Campaign) -> StoredCampaign:
    stored = save_revisions(work, [store.NewRevision(campaign)], "Created")
    store_predictions(work, changed_predictions(work, own_predictions(campaign), stored), stored)
    queue_scoring(work, list(stored.values()))
    return get_campaign(work, campaign.key)


def change_campaign(
    work: Work, key: str, change: CampaignChange, expected: Expected = None
) -> StoredCampaign:
    def apply(values: dict[str, Any]) -> dict[str, Any]:
        given = {name: getattr(change, name) for name in change.model_fields_set}
        if change.conditions is not None:
            changed = change.conditions.model_dump(exclude_unset=True)
            given["conditions"] = dict(values["conditions"]) | changed
        merged = (values | given).items()
        return {name: value for name, value in merged if name in values and value is not None}

    return _revise(work, key, apply, change.reason, expected, archived=change.archived)


def append_observations(
    work: Work, key: str, change: ObservationChange, expected: Expected = None
) -> StoredCampaign:
    def apply(values: dict[str, Any]) -> dict[str, Any]:
        return values | {"observations": values["observations"] + change.observations}

    reason = change.reason or f"Added {counted(len(change.observations), 'observation')}"
    return _revise(work, key, apply, reason, expected)


def replace_observations(
    work: Work, key: str, change: ObservationChange, expected: Expected = None
) -> StoredCampaign:
    """The observations take the place of a summary too."""
    replacement = {"observations": change.observations, "summary": None}
    return _revise(work, key, lambda values: values | replacement, change.reason, expected)


def save_revisions(work: Work, new: Sequence[store.NewRevision], reason: str) -> dict[str, Record]:
    stored = store.add_revisions(work.connection, new, author=work.author, reason=reason)
    work.record_each(
        (f"campaign.{'revise' if row.revision > 1 else 'create'}", key, f"Revision {row.revision}")
        for key, row in stored.items()
    )
    return stored


def _revise(
    work: Work,
    key: str,
    apply: Callable[[dict[str, Any]], dict[str, Any]],
    reason: str | None,
    expected: Expected,
    archived: bool | None = None,
) -> StoredCampaign:
    stored = store.current_revisions(work.connection, [key], lock=True)
    previous = stored.get(key) or store.find_revision(work.connection, key)
    if expected is not None and previous.revision not in expected:
        raise OutdatedError(
            f"{previous.author} changed {key} after you read it; it is now at revision "
            f"{previous.revision}. Read it again, then repeat your change."
        )
    if previous.archived and archived is None:
        raise ConflictError(f"{key} is archived. Set archived to false before changing it.")
    [before] = store.load_campaigns(work.connection, [previous])
    campaign = parse(Campaign, apply(dict(before)))
    archived = previous.archived if archived is None else archived
    changed = store.changed_fields(campaign, previous) + ["archived"] * (
        archived != previous.archived
    )
    if changed:
        revision = store.NewRevision(campaign, previous, archived)
        stored = save_revisions(work, [revision], reason or f"Changed {listed(changed, most=20)}")
    predictions = changed_predictions(work, own_predictions(campaign), stored)
    store_predictions(work, predictions, stored)
    if changed or predictions:
        queue_scoring(work, list(stored.values()))
    return get_campaign(work, key)


def get_campaign(work: Work, key: str, revision: int | None = None) -> StoredCampaign:
    row = store.find_revision(work.connection, key, revision)
    embedded = row.observation_rows <= MAX_EMBEDDED_OBSERVATIONS
    [campaign] = with_predictions(work, [row], observations=embedded)
    return StoredCampaign.model_validate(
        row._asdict()
        | {
            "observations": campaign.observations if embedded else None,
            "predicted_l10": campaign.predicted_l10,
        }
    )


def load_campaign(work: Work, key: str, revision: int | None = None) -> Campaign:
    """With every observation, however many there are."""
    return with_predictions(work, [store.find_revision(work.connection, key, revision)])[0]


def with_predictions(
    work: Work, rows: Sequence[Record], *, observations: bool = True
) -> list[Campaign]:
    loaded = (
        store.load_campaigns(work.connection, rows)
        if observations
        else [store.as_campaign(row) for row in rows]
    )
    newest = models.newest_predictions(work.connection, [row.campaign_id for row in rows])
    attach_predictions(rows, loaded, newest)
    return loaded


def list_campaigns(work: Work, query: CampaignQuery) -> Page[CampaignEntry]:
    key, revisions = tables.campaigns.c.key, tables.revisions.c
    selection = store.select_revisions().where(
        store.IS_CURRENT, revisions.archived == query.archived, *store.matching(query.as_filter())
    )
    if query.search:
        searched = (key, revisions.name, revisions.material)
        found = (column.icontains(query.search, autoescape=True) for column in searched)
        selection = selection.where(or_(*found))
    return page(work.connection, selection, key, query, CampaignEntry.model_validate)


def list_observations(work: Work, key: str, query: ObservationQuery) -> Page[Observation]:
    row = store.find_revision(work.connection, key, query.revision)
    columns = tables.observations.c
    selection = select(*(columns[name] for name in store.OBSERVATION_FIELDS))
    selection = selection.where(columns.revision_id == row.observations_id)
    return page(
        work.connection, selection, columns.position, query, lambda row: Observation(*row[:-1])
    )


def list_revisions(work: Work, key: str, query: PageQuery) -> Page[Revision]:
    """Oldest first."""
    revisions = tables.revisions.c
    campaign_id = store.find_revision(work.connection, key).campaign_id
    selection = select(tables.revisions).where(revisions.campaign_id == campaign_id)
    return page(work.connection, selection, revisions.revision, query, Revision.model_validate)

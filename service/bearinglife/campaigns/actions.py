"""Storing revisions, and listing what is stored. `lab.campaigns` adds the supplied predictions."""

from collections.abc import Sequence

from sqlalchemy import select

from bearinglife.campaigns import listing, tables
from bearinglife.campaigns import queries as store
from bearinglife.campaigns.rows import COLUMNS, as_observation
from bearinglife.campaigns.saving import add_revisions
from bearinglife.campaigns.schemas.campaign import Observation
from bearinglife.campaigns.schemas.revision import (
    CampaignEntry,
    CampaignQuery,
    ObservationQuery,
)
from bearinglife.db.database import Record
from bearinglife.db.paging import page
from bearinglife.jobs.queue import enqueue
from bearinglife.jobs.work import UnitOfWork
from bearinglife.schemas.common import Page


def save_revisions(
    work: UnitOfWork, new: Sequence[store.NewRevision], reason: str
) -> dict[str, Record]:
    stored = add_revisions(work.connection, new, author=work.author, reason=reason)
    work.record_each(
        (f"campaign.{'revise' if row.revision > 1 else 'create'}", key, f"Revision {row.revision}")
        for key, row in stored.items()
    )
    return stored


def list_campaigns(work: UnitOfWork, query: CampaignQuery) -> Page[CampaignEntry]:
    return listing.list_campaigns(work.connection, query)


def list_observations(work: UnitOfWork, key: str, query: ObservationQuery) -> Page[Observation]:
    row = store.find_revision(work.connection, key, query.revision)
    columns = tables.observations.c
    selection = select(*(columns[name] for name in COLUMNS))
    selection = selection.where(columns.revision_id == row.observations_id)
    return page(
        work.connection, selection, columns.position, query, lambda row: as_observation(row[:-1])
    )


def queue_scoring(work: UnitOfWork, revisions: Sequence[Record]) -> int | None:
    """Queue verdicts, fits and scores. A full queue never refuses the data that led here."""
    if not revisions:
        return None
    revision_ids = sorted({row.id for row in revisions})
    campaign = revisions[0].key if len(revision_ids) == 1 else None
    # First, since that is what the daily update of a running test waits for.
    if judged := {row.id for row in revisions if "requirement" in getattr(row, "details", ())}:
        enqueue(work, "verdict", {}, {"revision_ids": sorted(judged)}, campaign)
    return enqueue(work, "scoring", {}, {"revision_ids": revision_ids}, campaign)

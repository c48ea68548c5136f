"""Storing, revising and reading campaigns."""

from collections.abc import Callable, Collection
from typing import Any, TypeAlias

from bearinglife.campaigns import queries as store
from bearinglife.campaigns.actions import (
    queue_scoring,
    save_revisions,
)
from bearinglife.campaigns.schemas.campaign import Campaign
from bearinglife.campaigns.schemas.revision import (
    MAX_EMBEDDED_OBSERVATIONS,
    CampaignChange,
    ObservationChange,
    StoredCampaign,
)
from bearinglife.errors import ConflictError, OutdatedError
from bearinglife.jobs.work import UnitOfWork
from bearinglife.models.selection import with_predictions
from bearinglife.models.supplied import changed_predictions, own_predictions, store_predictions
from bearinglife.schemas.common import parse
from bearinglife.wording import counted, listed

# The revisions that a writer expects to change; None for whichever is the newest.
Expected: TypeAlias = Collection[int] | None


def create_campaign(work: UnitOfWork, campaign: Campaign) -> StoredCampaign:
    stored = save_revisions(work, [store.NewRevision(campaign)], "Created")
    store_predictions(work, changed_predictions(work, own_predictions(campaign), stored), stored)
    queue_scoring(work, list(stored.values()))
    return get_campaign(work, campaign.key)


def change_campaign(
    work: UnitOfWork, key: str, change: CampaignChange, expected: Expected = None
) -> StoredCampaign:
    def apply(values: dict[str, Any]) -> dict[str, Any]:
        given = {name: getattr(change, name) for name in change.model_fields_set}
        if change.conditions is not None:
            changed = change.conditions.model_dump(exclude_unset=True)
            given["conditions"] = dict(values["conditions"]) | changed
        merged = (values | given).items()
        return {name: value for name, value in merged if name in values and value is not None}

    return revise_campaign(work, key, apply, change.reason, expected, archived=change.archived)


def append_observations(
    work: UnitOfWork, key: str, change: ObservationChange, expected: Expected = None
) -> StoredCampaign:
    def apply(values: dict[str, Any]) -> dict[str, Any]:
        return values | {"observations": values["observations"] + change.observations}

    reason = change.reason or f"Added {counted(len(change.observations), 'observation')}"
    return revise_campaign(work, key, apply, reason, expected)


def replace_observations(
    work: UnitOfWork, key: str, change: ObservationChange, expected: Expected = None
) -> StoredCampaign:
    """The observations take the place of a summary too."""
    replacement = {"observations": change.observations, "summary": None}
    return revise_campaign(work, key, lambda values: values | replacement, change.reason, expected)


def revise_campaign(
    work: UnitOfWork,
    key: str,
    apply: Callable[[dict[str, Any]], dict[str, Any]],
    reason: str | None,
    expected: Expected,
    archived: bool | None = None,
) -> StoredCampaign:
    """Under the campaign's lock, store what `apply` makes of its newest values, by field.

    Nothing is stored if nothing changes. Without a reason, the changed fields are named.
    """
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


def get_campaign(work: UnitOfWork, key: str, revision: int | None = None) -> StoredCampaign:
    row = store.find_revision(work.connection, key, revision)
    embedded = row.observation_rows <= MAX_EMBEDDED_OBSERVATIONS
    [campaign] = with_predictions(work, [row], observations=embedded)
    return StoredCampaign.model_validate(
        row._asdict()
        | row.details
        | {
            "observations": campaign.observations if embedded else None,
            "predicted_l10": campaign.predicted_l10,
        }
    )


def load_campaign(work: UnitOfWork, key: str, revision: int | None = None) -> Campaign:
    """With every observation, however many there are."""
    return with_predictions(work, [store.find_revision(work.connection, key, revision)])[0]

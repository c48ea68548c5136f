"""Storing, revising and reading campaigns."""

from collections.abc import Callable, Collection
from typing import Any, TypeAlias

from pydantic import BaseModel

from bearinglife.campaigns import queries as store
from bearinglife.campaigns.actions import (
    queue_scoring,
    save_revisions,
)
from bearinglife.campaigns.schemas.campaign import Campaign
from bearinglife.campaigns.schemas.revision import (
    MAX_EMBEDDED_OBSERVATIONS,
    CampaignChange,
    CampaignCopy,
    NewCampaign,
    ObservationChange,
    Restoration,
    StoredCampaign,
)
from bearinglife.campaigns.stored_bearings import find_bearings
from bearinglife.errors import ConflictError, OutdatedError, Phrase
from bearinglife.jobs.work import UnitOfWork
from bearinglife.models.queries import load_catalogue
from bearinglife.models.selection import with_predictions
from bearinglife.models.supplied import changed_predictions, own_predictions, store_predictions
from bearinglife.schemas.common import parse
from bearinglife.wording import counted, listed

# The revisions that a writer expects to change; None for whichever is the newest.
Expected: TypeAlias = Collection[int] | None

_NOT_COPIED = ("name", "tested_on", "summary", "design", "notes")


def create_campaign(
    work: UnitOfWork, campaign: Campaign, reason: str = "Created"
) -> StoredCampaign:
    if isinstance(campaign, NewCampaign) and campaign.takes_type_of_bearing:
        campaign = campaign.model_copy(update=_type_of(work, campaign.bearing))
    stored = save_revisions(work, [store.NewRevision(campaign)], reason)
    store_predictions(work, changed_predictions(work, own_predictions(campaign), stored), stored)
    _require_model(work, campaign)
    queue_scoring(work, list(stored.values()))
    return get_campaign(work, campaign.key)


def setup_of(work: UnitOfWork, key: str) -> Campaign:
    """What a repeat of this test starts from: its details and conditions, without its results."""
    original = store.as_given(store.find_revision(work.connection, key))
    return original.model_copy(update=dict.fromkeys(_NOT_COPIED))


def copy_campaign(work: UnitOfWork, key: str, copy: CampaignCopy) -> StoredCampaign:
    values = _changed(work, dict(setup_of(work, key)), copy)
    return create_campaign(work, parse(Campaign, values), f"Copied from {key}")


def change_campaign(
    work: UnitOfWork, key: str, change: CampaignChange, expected: Expected = None
) -> StoredCampaign:
    def apply(values: dict[str, Any]) -> dict[str, Any]:
        return _changed(work, values, change)

    return revise_campaign(work, key, apply, change.reason, expected, archived=change.archived)


def restore_revision(
    work: UnitOfWork, key: str, wanted: Restoration, expected: Expected = None
) -> StoredCampaign:
    """It takes the campaign out of the archive too. Its bearing is read as that is now."""
    row = store.find_revision(work.connection, key, wanted.revision)
    rows = store.load_observations(work.connection, [row])[row.observations_id]
    earlier = dict(store.as_given(row, rows))
    return revise_campaign(
        work,
        key,
        lambda _: earlier | _type_of(work, row.bearing),
        wanted.reason or f"Restored revision {wanted.revision}",
        expected,
        archived=False,
    )


def with_changes(values: dict[str, Any], change: BaseModel) -> dict[str, Any]:
    """Only the fields that `change` sets are replaced, inside `conditions` too; None clears one."""
    given = {name: getattr(change, name) for name in change.model_fields_set}
    if conditions := given.get("conditions"):
        given["conditions"] = dict(values["conditions"]) | conditions.model_dump(exclude_unset=True)
    merged = (values | given).items()
    return {name: value for name, value in merged if name in values and value is not None}


def _changed(work: UnitOfWork, values: dict[str, Any], change: BaseModel) -> dict[str, Any]:
    """A change that names no bearing type leaves it to the stored bearing."""
    changed = with_changes(values, change)
    is_given = getattr(change, "bearing_type", None)
    return changed if is_given else changed | _type_of(work, changed.get("bearing"))


def _type_of(work: UnitOfWork, bearing: str | None) -> dict[str, Any]:
    if bearing is None:
        return {}
    return {"bearing_type": find_bearings(work.connection, {bearing})[bearing].bearing_type}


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
        raise ConflictError(
            Phrase("{} is archived. Set {archived} to false before changing it.", key)
        )
    rows = store.load_observations(work.connection, [previous])[previous.observations_id]
    campaign = parse(Campaign, apply(dict(store.as_given(previous, rows))))
    archived = previous.archived if archived is None else archived
    changed = store.changed_fields(campaign, previous) + ["archived"] * (
        archived != previous.archived
    )
    if changed:
        revision = store.NewRevision(campaign, previous, archived)
        stored = save_revisions(work, [revision], reason or f"Changed {listed(changed, most=20)}")
    predictions = changed_predictions(work, own_predictions(campaign), stored)
    store_predictions(work, predictions, stored)
    if "requirement" in changed:
        _require_model(work, campaign)
    if changed or predictions:
        queue_scoring(work, list(stored.values()))
    return get_campaign(work, key)


def _require_model(work: UnitOfWork, campaign: Campaign) -> None:
    """Call it once the campaign's predictions are stored, since they may create the model."""
    if campaign.requirement and campaign.requirement.model:
        load_catalogue(work.connection).require("requirement.model", [campaign.requirement.model])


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

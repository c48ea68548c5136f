"""Importing a file: all of it, or nothing."""

from collections import Counter
from dataclasses import replace
from typing import Any, NamedTuple

from bearinglife import files
from bearinglife.campaigns import queries as store
from bearinglife.campaigns.actions import queue_scoring, save_revisions
from bearinglife.campaigns.rows import digest_of
from bearinglife.campaigns.schemas.campaign import Campaign
from bearinglife.campaigns.stored_bearings import bearings_of
from bearinglife.db.database import Record
from bearinglife.errors import ConflictError, Phrase
from bearinglife.jobs.work import UnitOfWork
from bearinglife.models.queries import newest_predictions
from bearinglife.models.supplied import (
    Prediction,
    changed_predictions,
    own_predictions,
    store_predictions,
)
from bearinglife.schemas.common import parse
from bearinglife.transfer.mappings import MappedFile
from bearinglife.transfer.rounding import as_stored
from bearinglife.transfer.schemas import ImportedCampaign, ImportOptions, ImportReport
from bearinglife.wording import listed

_ONCE_DROPPED = ("attributes", "designation", "lubricant", "lot", "rig", "customer")
_CONDITIONS_ONCE_DROPPED = ("temperature_c", "viscosity_40c_mm2_s", "viscosity_100c_mm2_s")


class _Differences(NamedTuple):
    """By campaign key: the revisions to make, what they change, and those that need no consent."""

    revisions: dict[str, store.NewRevision]
    changes: dict[str, list[str]]
    filled_in: set[str]


def import_file(work: UnitOfWork, content: bytes, options: ImportOptions) -> ImportReport:
    file = MappedFile(work, content, options)
    return import_reading(work, file, file.read())


def import_reading(work: UnitOfWork, file: MappedFile, reading: files.Reading) -> ImportReport:
    options = file.options
    described = {campaign.key: campaign for campaign in reading.campaigns}
    named = {prediction.campaign for prediction in reading.predictions}
    stored = store.current_revisions(
        work.connection, {*described, *named}, lock=not options.dry_run
    )
    store.require_known("predictions", named, [*described, *stored])
    predictions = changed_predictions(work, _predictions(work, reading, described, stored), stored)

    revisions, changes, filled_in = _compare(work, described, stored)
    for prediction in predictions:
        if prediction.replaces:
            filled_in.discard(prediction.campaign)
            changes.setdefault(prediction.campaign, []).append(f"predicted_l10[{prediction.model}]")
    bearings_of(work.connection, [revision.campaign for revision in revisions.values()])
    job = None
    if not options.dry_run:
        _refuse_unless_asked(changes, filled_in, stored, options)
        file.remember()
        reason = options.reason or f"Imported from {options.filename or 'a file'}"
        current = stored | save_revisions(work, list(revisions.values()), reason)
        store_predictions(work, predictions, current)
        touched = {*revisions, *(prediction.campaign for prediction in predictions)}
        job = queue_scoring(work, [current[key] for key in touched])

    listing = [
        _entry(
            key,
            revisions.get(key),
            stored.get(key),
            changes.get(key, []),
            options.revise or key in filled_in,
        )
        for key in [*described, *sorted(named - set(described))]
    ]
    counts = Counter(entry.outcome for entry in listing)
    return ImportReport(
        dry_run=options.dry_run,
        created=counts["created"],
        revised=counts["revised"],
        unchanged=counts["unchanged"],
        differs=counts["differs"],
        predictions=len(predictions),
        campaigns=listing,
        reading=reading.report,
        mapping=file.mapping,
        job=job,
    )


def _predictions(
    work: UnitOfWork,
    reading: files.Reading,
    described: dict[str, Campaign],
    stored: dict[str, Record],
) -> list[Prediction]:
    found = [row for campaign in reading.campaigns for row in own_predictions(campaign)]
    for row in reading.predictions:
        unit = row.life_unit or (described.get(row.campaign) or stored[row.campaign]).life_unit
        found.append(Prediction(row.campaign, row.model, row.l10, unit))
    keys = {row.campaign_id: key for key, row in stored.items()} if found else {}
    newest = {
        (keys[row.campaign_id], row.model): row.l10
        for row in newest_predictions(work.connection, keys)
    }
    return [
        row._replace(l10=as_stored(row.l10, newest.get((row.campaign, row.model)))) for row in found
    ]


def _compare(
    work: UnitOfWork, described: dict[str, Campaign], stored: dict[str, Record]
) -> _Differences:
    # Stored rows are needed where the file has none, or may have the same but for rounding.
    comparable = [
        stored[key]
        for key, campaign in described.items()
        if key in stored and _needs_stored_rows(campaign, stored[key])
    ]
    kept = store.load_observations(work.connection, comparable)
    revisions, changes, filled_in = found = _Differences({}, {}, set())
    for key, campaign in described.items():
        if (previous := stored.get(key)) is None:
            revisions[key] = store.NewRevision(campaign)
            continue
        before = store.as_given(previous, kept[previous.observations_id])
        merged = _overlay(campaign, before)
        if changed := store.changed_fields(merged, previous):
            revisions[key], changes[key] = store.NewRevision(merged, previous), changed
            if not previous.details and _only_fills_in(merged, before, changed):
                filled_in.add(key)
    return found


def _only_fills_in(merged: Campaign, before: Campaign, changed: list[str]) -> bool:
    """Whether the file only adds what the first release dropped, so that it may come again."""
    if not set(changed) <= {"observations", "conditions", *_ONCE_DROPPED}:
        return False
    conditions = merged.conditions.model_copy(update=dict.fromkeys(_CONDITIONS_ONCE_DROPPED))
    rows = [replace(row, attributes=None, running=False) for row in merged.observations]
    same_rows = "observations" not in changed or rows == before.observations
    return same_rows and conditions == before.conditions


def _needs_stored_rows(campaign: Campaign, previous: Record) -> bool:
    if not campaign.observations:
        return campaign.summary is None
    if len(campaign.observations) != previous.observation_rows:
        return False
    return bool(digest_of(campaign.observations) != previous.observations_digest)


def _overlay(campaign: Campaign, before: Campaign) -> Campaign:
    """What a file leaves out stays as stored, so that details added by hand survive an import."""
    values: dict[str, Any] = dict(before) | {name: value for name, value in campaign if value}
    values["attributes"] = before.attributes | campaign.attributes
    values["conditions"] = dict(before.conditions) | {
        name: as_stored(value, getattr(before.conditions, name))
        for name, value in campaign.conditions
        if value is not None
    }
    if campaign.observations or campaign.summary:
        values |= {"observations": campaign.observations, "summary": campaign.summary}
    return parse(Campaign, {name: as_stored(values[name], old) for name, old in before})


def _refuse_unless_asked(
    changes: dict[str, list[str]],
    filled_in: set[str],
    stored: dict[str, Record],
    options: ImportOptions,
) -> None:
    if archived := [key for key in changes if stored[key].archived]:
        raise ConflictError(f"The file changes {listed(archived)}, which is archived.")
    changes = {key: fields for key, fields in changes.items() if key not in filled_in}
    if changes and not options.revise:
        details = [f"{key} ({', '.join(fields)})" for key, fields in changes.items()]
        raise ConflictError(
            Phrase(
                "The file differs from what is stored for {}. Nothing was stored. "
                "To make new revisions, import with {revise}.",
                listed(details),
            ),
            code="data_changed",
        )


def _entry(
    key: str,
    revision: store.NewRevision | None,
    previous: Record | None,
    changes: list[str],
    revises: bool,
) -> ImportedCampaign:
    changed = "revised" if revises else "differs"
    outcome = "created" if previous is None else changed if changes else "unchanged"
    tested, failures = (previous.tested, previous.failures) if previous else (0, 0)
    if revision:
        tested, failures = store.tested_and_failures(revision.campaign)
    return ImportedCampaign.model_validate(
        {"key": key, "outcome": outcome, "changes": changes, "tested": tested, "failures": failures}
    )

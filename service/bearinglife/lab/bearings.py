"""Storing and correcting bearings. A correction revises the campaigns whose values it changes."""

from collections.abc import Mapping, Sequence
from typing import Any

from bearinglife.bearings import queries as bearings
from bearinglife.bearings.schemas.bearing import (
    Bearing,
    BearingChange,
    ImportedBearing,
    StoredBearing,
)
from bearinglife.campaigns import queries as campaigns
from bearinglife.campaigns.actions import queue_scoring, save_revisions
from bearinglife.campaigns.stored_bearings import taken_from
from bearinglife.errors import ConflictError, OutdatedError, Phrase
from bearinglife.jobs.work import UnitOfWork
from bearinglife.lab.campaigns import Expected, with_changes
from bearinglife.schemas.changes import changes_between
from bearinglife.schemas.common import parse
from bearinglife.wording import listed


def create_bearing(work: UnitOfWork, bearing: Bearing) -> StoredBearing:
    _save(work, [bearing], {}, "Created")
    return bearings.find_bearing(work.connection, bearing.key)


def change_bearing(
    work: UnitOfWork, key: str, change: BearingChange, expected: Expected = None
) -> StoredBearing:
    bearings.lock_bearings(work.connection, correcting=True)
    stored = bearings.find_bearing(work.connection, key)
    if expected is not None and stored.revision not in expected:
        raise OutdatedError(
            f"Someone changed the bearing {key} after you read it; it is now at revision "
            f"{stored.revision}. Read it again, then repeat your change."
        )
    values = stored.model_dump(include=set(Bearing.model_fields))
    bearing = parse(Bearing, with_changes(values, change))
    if changes := changes_between(bearings.content_of(stored), bearings.content_of(bearing)):
        named = listed([item.field for item in changes], most=20)
        _save(work, [bearing], {key: stored}, change.reason or f"Changed {named}")
    return bearings.find_bearing(work.connection, key)


def import_bearings(
    work: UnitOfWork, given: Sequence[Bearing], reason: str, *, revise: bool, dry_run: bool
) -> list[ImportedBearing]:
    """All or none. What the table leaves out stays as stored."""
    keys = [bearing.key for bearing in given]
    if not dry_run:
        bearings.lock_bearings(work.connection, correcting=True)
    stored = bearings.current_bearings(work.connection, keys)
    new, listing = [], []
    for bearing in given:
        before = bearings.content_of(stored[bearing.key]) if bearing.key in stored else {}
        merged = _overlay(bearing, before)
        changes = changes_between(before, bearings.content_of(merged))
        changed = "revised" if revise else "differs"
        outcome = "created" if not before else changed if changes else "unchanged"
        listing.append(ImportedBearing(key=bearing.key, outcome=outcome, changes=changes))
        if changes:
            new.append(merged)
    if dry_run or not new:
        return listing
    if differing := [entry.key for entry in listing if entry.outcome == "differs"]:
        message = Phrase(
            "The file differs from what is stored for {}. Nothing was stored. "
            "To make new revisions, import with {revise}.",
            listed(differing),
        )
        raise ConflictError(message, code="data_changed")
    _save(work, new, stored, reason)
    return listing


def _overlay(bearing: Bearing, before: dict[str, Any]) -> Bearing:
    given = bearings.content_of(bearing)
    groups = {
        name: before.get(name, {}) | given.get(name, {}) for name in ("conditions", "attributes")
    }
    return parse(Bearing, {"key": bearing.key} | before | given | groups)


def _save(
    work: UnitOfWork, new: Sequence[Bearing], stored: Mapping[str, StoredBearing], reason: str
) -> None:
    bearings.add_bearing_revisions(work.connection, new, stored, author=work.author, reason=reason)
    revised = {bearing.key for bearing in new if bearing.key in stored}
    work.record_each(
        ("bearing.revise", item.key, f"Revision {stored[item.key].revision + 1}")
        if item.key in revised
        else ("bearing.create", item.key, "Revision 1")
        for item in new
    )
    if revised:
        _pass_on(work, bearings.current_bearings(work.connection, revised), reason)


def _pass_on(work: UnitOfWork, corrected: Mapping[str, StoredBearing], reason: str) -> None:
    """The new revisions make the results of the old ones stale."""
    using = campaigns.keys_using(work.connection, corrected)
    rows = [
        row
        for row in campaigns.current_revisions(work.connection, using, lock=True).values()
        if row.bearing_type != corrected[row.bearing].bearing_type
        or row.bearing_conditions != taken_from(corrected[row.bearing], row.conditions)
    ]
    observations = campaigns.load_observations(work.connection, rows)
    revisions = []
    for row in rows:
        campaign = campaigns.as_given(row, observations[row.observations_id])
        campaign.bearing_type = corrected[row.bearing].bearing_type
        revisions.append(campaigns.NewRevision(campaign, row, row.archived))
    saved = save_revisions(work, revisions, f"Its bearing was corrected: {reason}")
    queue_scoring(work, [row for row in saved.values() if not row.archived])

"""Campaigns, their revisions and their observations."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from sqlalchemy import (
    BigInteger,
    ColumnElement,
    Connection,
    Integer,
    Select,
    and_,
    any_,
    bindparam,
    func,
    select,
)
from sqlalchemy.dialects.postgresql import ARRAY

from bearinglife.bearings.queries import lock_bearings
from bearinglife.campaigns.rows import COLUMNS, as_observation, digest_of
from bearinglife.campaigns.schemas.campaign import Campaign, Observation
from bearinglife.campaigns.schemas.filters import FILTERED_DETAILS, CampaignFilter
from bearinglife.campaigns.schemas.revision import CampaignEntry
from bearinglife.campaigns.tables import campaigns, observations, revisions
from bearinglife.db.database import Record, among
from bearinglife.errors import InputError, NotFoundError, Option, Phrase
from bearinglife.wording import listed

# The fields of a campaign that a revision holds: in a column of that name, or else in `details`.
REVISED_FIELDS = [
    name for name in Campaign.model_fields if name not in ("key", "observations", "predicted_l10")
]
IN_COLUMNS = {name for name in REVISED_FIELDS if name in revisions.c}
IN_DETAILS = set(REVISED_FIELDS) - IN_COLUMNS

IS_CURRENT = revisions.c.revision == campaigns.c.revision
ALL_REVISIONS = campaigns.join(revisions, revisions.c.campaign_id == campaigns.c.id)
CURRENT_REVISIONS = campaigns.join(
    revisions, and_(revisions.c.campaign_id == campaigns.c.id, IS_CURRENT)
)


class UnitCounts(NamedTuple):
    tested: int
    failures: int


@dataclass(frozen=True)
class NewRevision:
    campaign: Campaign
    previous: Record | None = None
    archived: bool = False


# Built once: making a statement takes longer than PostgreSQL needs to answer it.
_REVISIONS = select(
    campaigns.c.key,
    campaigns.c.revision.label("newest_revision"),
    revisions,
    revisions.c.created_at.label("revised_at"),
    func.coalesce(revisions.c.observations_from, revisions.c.id).label("observations_id"),
).select_from(ALL_REVISIONS)
_ONE_REVISION = _REVISIONS.where(
    campaigns.c.key == bindparam("key"),
    revisions.c.revision == func.coalesce(bindparam("number", type_=Integer), campaigns.c.revision),
)
_OBSERVATIONS = (
    select(observations.c.revision_id, *(observations.c[name] for name in COLUMNS))
    .where(observations.c.revision_id == any_(bindparam("ids", type_=ARRAY(BigInteger))))
    .order_by(observations.c.revision_id, observations.c.position)
)


def select_revisions() -> Select[*tuple[Any, ...]]:
    return _REVISIONS


def find_revision(connection: Connection, key: str, number: int | None = None) -> Record:
    row = connection.execute(_ONE_REVISION, {"key": key, "number": number}).first()
    if row is None:
        revision = "" if number is None else f" with a revision {number}"
        raise NotFoundError(f"There is no campaign {key}{revision}.")
    return row


def current_revisions(
    connection: Connection, keys: Iterable[str], *, lock: bool = False
) -> dict[str, Record]:
    """With `lock`, other writers of these campaigns wait until this transaction ends."""
    wanted = among(campaigns.c.key, keys)
    if lock:
        lock_bearings(connection)
        # A statement of its own: after waiting, the next one sees the other writer's revision.
        locking = select(campaigns.c.id).where(wanted).order_by(campaigns.c.key)
        connection.execute(locking.with_for_update(key_share=True))
    rows = connection.execute(select_revisions().where(wanted, IS_CURRENT))
    return {row.key: row for row in rows}


def keys_using(connection: Connection, bearing_keys: Iterable[str]) -> list[str]:
    """Of the campaigns that name one of these stored bearings, archived ones too."""
    query = select(campaigns.c.key).where(among(campaigns.c.bearing, bearing_keys))
    return list(connection.scalars(query))


def require_known(field: str, keys: Iterable[str], known: Iterable[str]) -> None:
    if unknown := sorted(set(keys) - set(known)):
        raise InputError(
            Phrase("{}: there is no campaign {}.", Option(field), listed(unknown, "or"))
        )


def matching(selection: CampaignFilter) -> list[ColumnElement[bool]]:
    conditions = []
    for column, wanted in (
        (revisions.c.bearing_type, selection.bearing_types),
        (revisions.c.material, selection.material),
        (campaigns.c.key, selection.campaigns),
        *((revised_text(name), getattr(selection, name)) for name in FILTERED_DETAILS),
    ):
        if wanted:
            conditions.append(among(column, [wanted] if isinstance(wanted, str) else wanted))
    for name, value in selection.attributes.items():
        conditions.append(revisions.c.details["attributes"][name].as_string() == value)
    if selection.tested_from:
        conditions.append(revisions.c.tested_on >= selection.tested_from)
    if selection.tested_until:
        conditions.append(revisions.c.tested_on <= selection.tested_until)
    if selection.tags:
        conditions.append(revisions.c.tags.contains(selection.tags))
    return conditions


def select_current(connection: Connection, selection: CampaignFilter) -> list[Record]:
    """The ids of the selected campaigns and of their newest revisions, in key order."""
    query = (
        select(revisions.c.id, revisions.c.campaign_id, campaigns.c.key)
        .select_from(CURRENT_REVISIONS)
        .where(~revisions.c.archived, *matching(selection))
        .order_by(campaigns.c.key)
    )
    return list(connection.execute(query))


def revisions_by_id(connection: Connection, revision_ids: Iterable[int]) -> list[Record]:
    query = select_revisions().where(among(revisions.c.id, revision_ids)).order_by(campaigns.c.key)
    return list(connection.execute(query))


def load_observations(connection: Connection, rows: Sequence[Record]) -> dict[int, list[Any]]:
    """By `observations_id`."""
    wanted = list({row.observations_id for row in rows if row.observation_rows})
    found = defaultdict(list)
    for row in connection.execute(_OBSERVATIONS, {"ids": wanted}) if wanted else ():
        found[row[0]].append(as_observation(row[1:]))
    return found


def as_campaign(row: Record, rows: Sequence[Observation] = ()) -> Campaign:
    """The campaign to calculate with: its stored bearing fills in conditions. No predictions."""
    return _campaign(row, rows, row.bearing_conditions | row.conditions)


def as_given(row: Record, rows: Sequence[Observation] = ()) -> Campaign:
    """The campaign to edit or export: it has only its own conditions."""
    return _campaign(row, rows, row.conditions)


def without_bearing_data(rows: Sequence[Record], loaded: Sequence[Campaign]) -> list[Campaign]:
    """Campaigns that were loaded from these revisions, with only their own conditions."""
    return [
        campaign.model_copy(update={"conditions": as_given(row).conditions})
        if row.bearing_conditions
        else campaign
        for row, campaign in zip(rows, loaded, strict=True)
    ]


def _campaign(row: Record, rows: Sequence[Observation], conditions: dict[str, Any]) -> Campaign:
    values = {name: getattr(row, name) for name in IN_COLUMNS} | {"conditions": conditions}
    return Campaign(key=row.key, observations=list(rows), **values, **row.details)


def as_entry(row: Record) -> CampaignEntry:
    return CampaignEntry.model_validate(row._asdict() | row.details)


def revised_text(name: str) -> ColumnElement[Any]:
    """A text field of a campaign, for a query on revisions."""
    text: ColumnElement[Any] = (
        revisions.c[name] if name in IN_COLUMNS else revisions.c.details[name].as_string()
    )
    return text


def load_campaigns(connection: Connection, rows: Sequence[Record]) -> list[Campaign]:
    found = load_observations(connection, rows)
    return [as_campaign(row, found[row.observations_id]) for row in rows]


def tested_and_failures(campaign: Campaign) -> UnitCounts:
    if campaign.summary:
        return UnitCounts(campaign.summary.tested, campaign.summary.failures)
    tested = sum(row.count for row in campaign.observations)
    failures = sum(row.count for row in campaign.observations if row.status == "failure")
    if campaign.group_size and tested == failures:
        # Only the first failure of each group is listed.
        tested *= campaign.group_size
    return UnitCounts(tested, failures)


def changed_fields(campaign: Campaign, stored: Record) -> list[str]:
    before = as_given(stored)
    changed = [name for name in REVISED_FIELDS if getattr(campaign, name) != getattr(before, name)]
    if digest_of(campaign.observations) != stored.observations_digest:
        changed.append("observations")
    return changed

"""What earlier revisions mean for a verdict: was the test watched, and was its plan changed?"""

from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from sqlalchemy import Connection, bindparam, exists, func, or_, select

from bearinglife.campaigns.schemas.requirement import Requirement
from bearinglife.campaigns.tables import observations, revisions
from bearinglife.db.database import Record
from bearinglife.verdicts.schemas.verdict import PlanChange
from bearinglife.verdicts.tables import verdicts
from bearinglife.wording import listed, significant

_UP_TO_NOW = (
    revisions.c.campaign_id == bindparam("campaign_id"),
    revisions.c.revision <= bindparam("revision"),
)
_HAS_RUN = exists().where(
    observations.c.revision_id == func.coalesce(revisions.c.observations_from, revisions.c.id),
    observations.c.life > 0,
)
_REVISIONS = (
    select(
        *revisions.c["revision", "created_at", "author", "running_units"],
        revisions.c.details["requirement"].label("requirement"),
        revisions.c.details["censored_modes"].label("censored_modes"),
        or_(revisions.c.summary.is_not(None), _HAS_RUN).label("has_run"),
    )
    .where(*_UP_TO_NOW)
    .order_by(revisions.c.revision)
)
_REQUIRED_LIVES = (
    select(revisions.c.revision, verdicts.c.required_l10, verdicts.c.created_at)
    .select_from(verdicts.join(revisions))
    .where(*_UP_TO_NOW)
    .order_by(revisions.c.revision, verdicts.c.id)
)


@dataclass(frozen=True)
class History:
    was_watched: bool
    changes: list[PlanChange]


def history_of(connection: Connection, revision: Record, required_l10: float) -> History:
    """A test begins with the first revision in which a unit has run."""
    which = {"campaign_id": revision.campaign_id, "revision": revision.revision}
    rows = connection.execute(_REVISIONS, which).all()
    begun = rows[next((place for place, row in enumerate(rows) if row.has_run), len(rows)) :]
    changes = [
        PlanChange(
            revision=after.revision, changed_at=after.created_at, author=after.author, change=change
        )
        for before, after in pairwise(begun)
        if (change := _difference(before, after))
    ]
    if begun and begun[-1].requirement.get("model"):
        same = {row.revision for row in begun if row.requirement == begun[-1].requirement}
        stored = [row for row in connection.execute(_REQUIRED_LIVES, which) if row.revision in same]
        now = (revision.revision, required_l10, connection.scalar(select(func.now())))
        changes += [
            PlanChange(revision=number, changed_at=moment, author=None, change=change)
            for (_, was, _), (number, life, moment) in pairwise([*stored, now])
            if (change := _moved(was, life))
        ]
    was_watched = any(row.running_units for row in begun[:-1])
    return History(was_watched, sorted(changes, key=lambda change: change.revision))


def _difference(before: Record, after: Record) -> str:
    parts = []
    if before.requirement != after.requirement:
        parts.append(_requirement_difference(before.requirement, after.requirement))
    # Modes that were chosen before there was any requirement were not chosen to meet it.
    if before.requirement and before.censored_modes != after.censored_modes:
        was, now = (listed(row.censored_modes or []) or "none" for row in (before, after))
        parts.append(f"Failure modes that count as suspensions: from {was} to {now}")
    return "; ".join(parts)


def _requirement_difference(before: dict[str, Any] | None, after: dict[str, Any] | None) -> str:
    if not (before and after):
        return f"The requirement was {'set' if after else 'removed'}"
    was, now = (Requirement.model_validate(given).model_dump() for given in (before, after))
    return "; ".join(
        f"{field.title}: from {_shown(was[name])} to {_shown(now[name])}"
        for name, field in Requirement.model_fields.items()
        if was[name] != now[name]
    )


def _moved(was: float, now: float) -> str:
    before, after = significant(was), significant(now)
    return "" if before == after else f"Required L10, by the model: from {before} to {after}"


def _shown(value: float | str | None) -> str:
    return f"{value:,.10g}" if isinstance(value, int | float) else value or "none"

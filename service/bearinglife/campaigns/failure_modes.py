"""The list of failure modes: the classes of ISO 15243, and those that the lab has used."""

from collections import Counter
from collections.abc import Iterable

from sqlalchemy import Connection, func, select

from bearinglife.campaigns.queries import CURRENT_REVISIONS
from bearinglife.campaigns.schemas.campaign import Observation
from bearinglife.campaigns.schemas.failure_modes import ISO_15243, FailureMode, mode_key
from bearinglife.campaigns.tables import observations, revisions


def list_failure_modes(connection: Connection) -> list[FailureMode]:
    """The lab's most frequent first. Spellings of one mode are joined, under the commonest."""
    mode = observations.c.failure_mode
    rows_of_revision = func.coalesce(revisions.c.observations_from, revisions.c.id)
    failures = func.sum(observations.c.count).filter(observations.c.status == "failure")
    used = (
        select(mode, func.coalesce(failures, 0).label("failures"))
        .select_from(CURRENT_REVISIONS)
        .join(observations, observations.c.revision_id == rows_of_revision)
        .where(mode.is_not(None))
        .group_by(mode)
        .order_by(failures.desc().nulls_last(), mode.collate("C"))
    )
    standard = {mode_key(name): name for name in ISO_15243}
    names, counts = dict(standard), Counter[str]()
    for row in connection.execute(used):
        names.setdefault(mode_key(row.failure_mode), row.failure_mode)
        counts[mode_key(row.failure_mode)] += row.failures
    return [
        FailureMode(name=names[key], iso_15243=ISO_15243.get(names[key]), failures=counts[key])
        for key in sorted(names, key=lambda key: -counts[key])
    ]


def mode_names(connection: Connection) -> list[str]:
    return [mode.name for mode in list_failure_modes(connection)]


def failures_by_mode(rows: Iterable[Observation]) -> dict[str, int]:
    """The most frequent first, each under its first spelling."""
    names: dict[str, str] = {}
    counts = Counter[str]()
    for row in rows:
        if row.failure_mode and row.status == "failure":
            counts[names.setdefault(mode_key(row.failure_mode), row.failure_mode)] += row.count
    return dict(counts.most_common())


def listed_spelling(typed: str, names: Iterable[str]) -> str:
    """How the list spells this mode; as typed if it is new."""
    return next((name for name in names if mode_key(name) == mode_key(typed)), typed)

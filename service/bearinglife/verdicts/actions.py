"""Reading verdicts. One that is lacking is queued, since no statistics run in a request."""

from dataclasses import dataclass
from datetime import timedelta

from sqlalchemy import bindparam, cast, func, or_, select
from sqlalchemy.dialects.postgresql import JSONB

from bearinglife.campaigns import queries as campaigns
from bearinglife.campaigns.schemas.revision import CampaignEntry
from bearinglife.campaigns.tables import revisions
from bearinglife.db.database import Record
from bearinglife.errors import BearinglifeError, NotFoundError, Phrase
from bearinglife.jobs.actions import get_job
from bearinglife.jobs.queue import enqueue
from bearinglife.jobs.schemas import UNFINISHED, Job
from bearinglife.jobs.tables import jobs
from bearinglife.jobs.work import UnitOfWork
from bearinglife.verdicts import queries
from bearinglife.verdicts.schemas.verdict import StoredVerdict

# A job that has just failed would fail again, so a client that polls is told instead.
_JUST_FAILED = (jobs.c.state == "failed") & (jobs.c.finished_at > func.now() - timedelta(minutes=1))
_JOB_AT_WORK = (
    select(jobs.c.id)
    .where(
        or_(jobs.c.state.in_(UNFINISHED), _JUST_FAILED),
        jobs.c.kind == "verdict",
        cast(jobs.c.inputs, JSONB).contains(bindparam("inputs", type_=JSONB)),
    )
    .order_by(jobs.c.id.desc())
    .limit(1)
)


@dataclass(frozen=True)
class Standing:
    """A revision's verdict; or that a worker has yet to give it; or why there is none.

    All three are empty if the revision has no requirement.
    """

    verdict: StoredVerdict | None = None
    pending: bool = False
    problem: str | None = None


@dataclass(frozen=True)
class RunningTest:
    campaign: CampaignEntry
    standing: Standing


def get_verdict(work: UnitOfWork, key: str, revision: int | None = None) -> StoredVerdict | Job:
    """The verdict, or the job that is working it out."""
    return _verdict_or_job(work, campaigns.find_revision(work.connection, key, revision))


def standing_of(work: UnitOfWork, key: str, revision: int | None = None) -> Standing:
    """For pages and reports, which go on whether or not there is a verdict."""
    return _standing(work, campaigns.find_revision(work.connection, key, revision))


def running_tests(work: UnitOfWork, limit: int) -> list[RunningTest]:
    """Those that were updated last come first."""
    selection = campaigns.select_revisions().where(
        campaigns.IS_CURRENT, ~revisions.c.archived, revisions.c.running_units > 0
    )
    rows = work.connection.execute(selection.order_by(revisions.c.id.desc()).limit(limit)).all()
    return [RunningTest(campaigns.as_entry(row), _standing(work, row)) for row in rows]


def _standing(work: UnitOfWork, revision: Record) -> Standing:
    if queries.requirement_of(revision) is None:
        return Standing()
    try:
        found = _verdict_or_job(work, revision)
    except BearinglifeError as error:
        return Standing(problem=error.message)
    return Standing(pending=True) if isinstance(found, Job) else Standing(found)


def _verdict_or_job(work: UnitOfWork, revision: Record) -> StoredVerdict | Job:
    connection = work.connection
    if (requirement := queries.requirement_of(revision)) is None:
        raise NotFoundError(
            Phrase("{} has no {requirement}, and so no verdict.", revision.key),
            code="no_requirement",
        )
    l10 = queries.required_life(connection, revision, requirement)
    if verdict := queries.find_verdict(connection, revision, l10):
        return verdict
    inputs = {"revision_ids": [revision.id]}
    job_id = connection.scalar(_JOB_AT_WORK, {"inputs": inputs})
    job = get_job(work, job_id or enqueue(work, "verdict", {}, inputs, revision.key))
    if job.state == "failed":
        raise BearinglifeError(Phrase("There is no verdict. {}", job.phrase), code=job.error_code)
    return job

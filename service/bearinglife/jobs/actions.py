"""Submitting, following and cancelling jobs."""

from collections.abc import Mapping
from typing import Any

from sqlalchemy import Select, func, null, select

from bearinglife.db.database import Record
from bearinglife.db.paging import page
from bearinglife.errors import BusyError, ConflictError, NotFoundError
from bearinglife.jobs.inputs import Inputs
from bearinglife.jobs.queue import end_job, enqueue, lock_unfinished
from bearinglife.jobs.schemas import UNFINISHED, Job, JobQuery
from bearinglife.jobs.tables import jobs
from bearinglife.jobs.work import UnitOfWork
from bearinglife.schemas.common import Page


def submit(
    work: UnitOfWork,
    kind: str,
    request: Mapping[str, Any],
    inputs: Inputs,
    campaign: str | None = None,
) -> Job:
    limit = work.settings.max_queued_jobs
    asked_for = select(func.count()).where(jobs.c.state.in_(UNFINISHED), jobs.c.kind != "scoring")
    if work.connection.execute(asked_for).scalar_one() >= limit:
        raise BusyError(
            f"{limit:,} jobs are waiting, which is the limit. Let some finish, or cancel them.",
            code="queue_full",
        )
    job_id = enqueue(work, kind, request, inputs.model_dump(), campaign)
    work.record("job.submit", str(job_id), kind)
    return get_job(work, job_id)


def cancel_job(work: UnitOfWork, job_id: int) -> Job:
    if lock_unfinished(work.connection, job_id, patience=2 * work.settings.lease_seconds + 5):
        end_job(work.connection, job_id, "cancelled")
        work.record("job.cancel", str(job_id))
    job = get_job(work, job_id)
    if job.state != "cancelled":
        raise ConflictError(f"Job {job_id} has already {job.state}.", code="job_ended")
    return job


def get_job(work: UnitOfWork, job_id: int) -> Job:
    row = work.connection.execute(_select_jobs(True).where(jobs.c.id == job_id)).first()
    if row is None:
        raise NotFoundError(f"There is no job {job_id}.")
    return _view(row)


def list_jobs(work: UnitOfWork, query: JobQuery, *, results: bool = True) -> Page[Job]:
    """Newest first."""
    wanted = query.model_dump(include={"state", "kind", "campaign"}, exclude_none=True)
    selection = _select_jobs(results).filter_by(**wanted)
    return page(work.connection, selection, jobs.c.id, query, _view, descending=True)


def _select_jobs(results: bool) -> Select[*tuple[Any, ...]]:
    light = [column for column in jobs.c if column.name not in ("inputs", "request", "result")]
    return select(*light, jobs.c.result if results else null().label("result"))


def _view(row: Record) -> Job:
    # The step that finishes the job counts as one more part.
    progress = 1.0 if row.state == "succeeded" else row.parts_done / (row.parts + 1)
    return Job(**row._asdict(), progress=round(progress, 4))

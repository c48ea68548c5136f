"""Accepting jobs, and ending them."""

from collections.abc import Mapping
from typing import Any

from sqlalchemy import Connection, delete, func, insert, select, update

from bearinglife.errors import BearinglifeError
from bearinglife.jobs.broker import Message, Queue
from bearinglife.jobs.schemas import UNFINISHED, JobState
from bearinglife.jobs.tables import job_steps, jobs
from bearinglife.jobs.work import UnitOfWork
from bearinglife.schemas.common import stored_parts


def enqueue(
    work: UnitOfWork,
    kind: str,
    request: Mapping[str, Any],
    inputs: Mapping[str, Any],
    campaign: str | None = None,
) -> int:
    statement = insert(jobs).values(
        kind=kind,
        state="queued",
        request=request,
        inputs=inputs,
        campaign=campaign,
        author=work.author,
        request_id=work.request_id,
    )
    job_id: int = work.connection.execute(statement.returning(jobs.c.id)).scalar_one()
    add_steps(work, job_id, 0, [None], "quick")
    return job_id


def add_steps(work: UnitOfWork, job_id: int, first: int, inputs: list[Any], queue: Queue) -> None:
    rows = [
        {"job_id": job_id, "number": number, "queue": queue, "input": step_input}
        for number, step_input in enumerate(inputs, start=first)
    ]
    work.connection.execute(insert(job_steps), rows)
    work.outbox.extend([Message(job_id, queue)] * len(rows))


def lock_unfinished(connection: Connection, job_id: int) -> bool:
    query = select(jobs.c.id).where(jobs.c.id == job_id, jobs.c.state.in_(UNFINISHED))
    return connection.scalar(query.with_for_update(key_share=True)) is not None


def end_job(
    connection: Connection,
    job_id: int,
    state: JobState,
    *,
    result: Mapping[str, Any] | None = None,
    error: BearinglifeError | None = None,
) -> None:
    """End a locked job. Its steps go with it, which is how their workers learn to stop."""
    connection.execute(
        update(jobs)
        .where(jobs.c.id == job_id)
        .values(
            state=state,
            result=result,
            error=str(error.message) if error else None,
            error_code=error.code if error else None,
            message_parts=stored_parts(error.message) if error else None,
            finished_at=func.clock_timestamp(),
        )
    )
    connection.execute(delete(job_steps).where(job_steps.c.job_id == job_id))

"""Accepting jobs, and ending them."""

import time
from collections.abc import Mapping
from typing import Any

from sqlalchemy import Connection, delete, func, insert, select, update

from bearinglife.errors import BearinglifeError, BusyError
from bearinglife.jobs.broker import Message, Queue
from bearinglife.jobs.schemas import UNFINISHED, JobState
from bearinglife.jobs.tables import job_steps, jobs
from bearinglife.jobs.work import UnitOfWork
from bearinglife.schemas.common import stored_parts

# The names of workers' sessions in the database, by which the watch sees them wait.
WORKER_SESSION = "bearinglife worker"
WAITING_SESSION = "bearinglife worker, waiting for a job"


class JobLockedError(BusyError):
    """Another transaction has held the job for longer than the caller would wait."""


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


def restart_split_jobs(connection: Connection) -> None:
    """After an upgrade: parts that one release planned or computed may not fit the next."""
    restart = update(jobs).where(jobs.c.state.in_(UNFINISHED), jobs.c.parts > 0)
    ids = connection.scalars(restart.values(parts=0, parts_done=0).returning(jobs.c.id)).all()
    for job_id in ids:
        connection.execute(delete(job_steps).where(job_steps.c.job_id == job_id))
        connection.execute(insert(job_steps).values(job_id=job_id, number=0, queue="quick"))


def lock_unfinished(connection: Connection, job_id: int, patience: float) -> bool:
    """False if the job has ended. It waits up to `patience` seconds for another's lock.

    It asks again and again. In the server's queue, each process of a lost host would get the
    lock in its turn, and hold it for a lease.
    """
    unfinished = select(jobs.c.id).where(jobs.c.id == job_id, jobs.c.state.in_(UNFINISHED))
    attempt = unfinished.with_for_update(key_share=True, skip_locked=True)
    deadline, pause = time.monotonic() + patience, 0.002
    is_locked = connection.scalar(attempt) is not None
    while not is_locked:
        if connection.scalar(unfinished) is None:
            return False
        if time.monotonic() > deadline:
            raise JobLockedError(f"Job {job_id} is being saved. Try again shortly.")
        connection.exec_driver_sql(f"SET LOCAL application_name = '{WAITING_SESSION}'")
        time.sleep(pause := min(2 * pause, 0.1))
        if is_locked := connection.scalar(attempt) is not None:
            connection.exec_driver_sql("SET LOCAL application_name TO DEFAULT")
    return True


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

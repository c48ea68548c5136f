"""Claiming a step of a job, and holding it for as long as the worker lives."""

import logging
import threading
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import timedelta
from typing import Any

from sqlalchemy import ColumnElement, Connection, and_, func, select, update

from bearinglife.db.database import UNAVAILABLE, limit_idling
from bearinglife.jobs.queue import lock_unfinished
from bearinglife.jobs.tables import job_steps, jobs
from bearinglife.jobs.work import Service, UnitOfWork

log = logging.getLogger(__name__)

# Renewing also finds out about a cancellation, so it happens more often than the lease needs.
_LONGEST_RENEWAL_PAUSE = 1.0
# A claim gives way to other jobs soon. The sweep sends its message again.
_CLAIM_PATIENCE = 0.25


class LeaseLostError(Exception):
    """The job was cancelled or has failed, or another worker has this step now."""


@dataclass
class Step:
    """A claimed step. Number 0 starts the job, 1 to `parts` are its parts, the next finishes it."""

    service: Service
    job_id: int
    kind: str
    request: dict[str, Any]
    author: str
    request_id: str | None
    parts: int
    number: int
    input: Any
    lease: str
    attempts: int = 1
    _lost: threading.Event = field(default_factory=threading.Event)

    @property
    def is_mine(self) -> ColumnElement[bool]:
        return and_(
            job_steps.c.job_id == self.job_id,
            job_steps.c.number == self.number,
            job_steps.c.lease == self.lease,
        )

    def poll(self) -> None:
        """Long calculations call this often; it costs nothing."""
        if self._lost.is_set():
            raise LeaseLostError

    def job_inputs(self) -> dict[str, Any]:
        with self.service.engine.connect() as connection:
            query = select(jobs.c.inputs).where(jobs.c.id == self.job_id)
            return dict(connection.execute(query).scalar_one())

    @contextmanager
    def renewing(self) -> Iterator[None]:
        finished = threading.Event()
        threading.Thread(target=self._renew_until, args=[finished], daemon=True).start()
        try:
            yield
        finally:
            finished.set()

    @contextmanager
    def saving(self) -> Iterator[UnitOfWork]:
        """A transaction that happens only if this worker still holds the step."""
        with self.service.transaction(self.author, self.request_id) as work:
            connection, lease = work.connection, self.service.settings.lease_seconds
            # A silent worker loses its locks with its lease. One that is only slow gets longer
            # on each attempt.
            limit_idling(connection, lease * self.attempts)
            is_unfinished = lock_unfinished(connection, self.job_id, patience=2 * lease + 5)
            if not (is_unfinished and self._renew(connection)):
                raise LeaseLostError
            yield work

    def _renew(self, connection: Connection) -> bool:
        renewal = (
            update(job_steps).where(self.is_mine).values(lease_expires_at=_expiry(self.service))
        )
        return connection.execute(renewal).rowcount > 0

    def _renew_until(self, finished: threading.Event) -> None:
        pause = min(self.service.settings.lease_seconds / 4, _LONGEST_RENEWAL_PAUSE)
        while not finished.wait(pause):
            try:
                with self.service.engine.connect() as connection:
                    # With no transaction, freezing here leaves no lock in the sweep's way.
                    connection.execution_options(isolation_level="AUTOCOMMIT")
                    if not self._renew(connection):
                        self._lost.set()
                        return
            except UNAVAILABLE:
                log.warning("The lease of job %d waits for the database.", self.job_id)


def claim(service: Service, job_id: int) -> Step | None:
    """Take the job's first waiting step. A repeated or late message finds none."""
    lease = uuid.uuid4().hex
    of_job = job_steps.c.job_id == job_id
    first_waiting = select(func.min(job_steps.c.number)).where(
        of_job, job_steps.c.state == "queued"
    )
    with service.engine.begin() as connection:
        limit_idling(connection, service.settings.lease_seconds)
        if not lock_unfinished(connection, job_id, _CLAIM_PATIENCE):
            return None
        step = connection.execute(
            update(job_steps)
            .where(of_job, job_steps.c.number == first_waiting.scalar_subquery())
            .values(
                state="running",
                attempts=job_steps.c.attempts + 1,
                lease=lease,
                lease_expires_at=_expiry(service),
            )
            .returning(job_steps.c.number, job_steps.c.input, job_steps.c.attempts)
        ).first()
        if step is None:
            return None
        job = connection.execute(
            update(jobs)
            .where(jobs.c.id == job_id)
            .values(state="running", started_at=func.coalesce(jobs.c.started_at, func.now()))
            .returning(*jobs.c["kind", "request", "author", "request_id", "parts"])
        ).one()
    return Step(service, job_id, **job._asdict(), **step._asdict(), lease=lease)


def _expiry(service: Service) -> ColumnElement[Any]:
    return func.clock_timestamp() + timedelta(seconds=service.settings.lease_seconds)

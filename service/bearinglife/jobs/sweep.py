"""The sweep: it revives what a dead worker or an emptied broker dropped.

Every worker runs it in a thread. It is idempotent, and a lock keeps it to one at a time.
"""

import logging
import socket
import threading
import uuid
from datetime import timedelta

from sqlalchemy import Connection, and_, delete, func, select, tuple_, update
from sqlalchemy.dialects.postgresql import insert

from bearinglife.db.database import UNAVAILABLE, try_lock
from bearinglife.db.tables import EXPIRING
from bearinglife.errors import BearinglifeError
from bearinglife.jobs.broker import QUEUES, Broker, Message
from bearinglife.jobs.queue import end_job
from bearinglife.jobs.schemas import UNFINISHED
from bearinglife.jobs.tables import job_steps, jobs, workers
from bearinglife.jobs.work import SYSTEM, Service, UnitOfWork

log = logging.getLogger(__name__)

MAX_ATTEMPTS = 4
_PAUSE_SECONDS = 1.0
# Time enough for a message to go from a commit to the broker, or from there to a claim.
_IN_TRANSIT = timedelta(seconds=2)
_WORKER_SILENCE = timedelta(seconds=10)
_EXPIRED = and_(job_steps.c.state == "running", job_steps.c.lease_expires_at < func.now())


def sweep_until(stopping: threading.Event, service: Service, name: str, processes: int) -> None:
    """Sweep, and tell the database that this worker lives."""
    presence = {"processes": processes, "seen_at": func.now()}
    heartbeat = insert(workers).values(name=name, **presence)
    heartbeat = heartbeat.on_conflict_do_update(index_elements=["name"], set_=presence)
    while True:
        leaving = stopping.is_set()
        try:
            with service.engine.begin() as connection:
                goodbye = delete(workers).where(workers.c.name == name)
                connection.execute(goodbye if leaving else heartbeat)
            sweep(service)
        except UNAVAILABLE:
            log.warning("The sweep waits for the database.")
        except Exception:
            log.exception("The sweep failed, and will try again.")
        if leaving:
            return
        stopping.wait(_PAUSE_SECONDS)


def worker_name() -> str:
    return f"{uuid.uuid4().hex[:12]}@{socket.gethostname()}"


def live_workers(connection: Connection, *, on_this_host: bool = False) -> int:
    query = select(func.sum(workers.c.processes))
    if on_this_host:
        query = query.where(workers.c.name.endswith(f"@{socket.gethostname()}", autoescape=True))
    return connection.scalar(query.where(workers.c.seen_at > func.now() - _WORKER_SILENCE)) or 0


def sweep(service: Service) -> None:
    with service.transaction(SYSTEM) as work:
        if try_lock(work.connection, "sweep"):
            _release_expired(work)
            _send_lost(work, service.broker)
            _forget_old(work.connection)


def _release_expired(work: UnitOfWork) -> None:
    connection = work.connection
    # A job that is locked is being saved, so its worker lives.
    affected = (
        select(jobs.c.id)
        .where(
            jobs.c.state.in_(UNFINISHED), jobs.c.id.in_(select(job_steps.c.job_id).where(_EXPIRED))
        )
        .with_for_update(key_share=True, skip_locked=True)
    )
    for job_id in connection.scalars(affected).all():
        released = connection.execute(
            update(job_steps)
            .where(job_steps.c.job_id == job_id, _EXPIRED)
            .values(state="queued", lease=None, sent_at=func.clock_timestamp())
            .returning(job_steps.c.queue, job_steps.c.attempts)
        ).all()
        log.warning("A lease has expired.", extra={"fields": {"job_id": job_id}})
        if any(step.attempts >= MAX_ATTEMPTS for step in released):
            reason = (
                f"Its worker died or fell silent on each of {MAX_ATTEMPTS} attempts. The job may "
                "need more memory or time than a worker has."
            )
            end_job(
                connection, job_id, "failed", error=BearinglifeError(reason, code="worker_lost")
            )
        else:
            work.outbox.extend(Message(job_id, step.queue) for step in released)


def _send_lost(work: UnitOfWork, broker: Broker) -> None:
    """Fewer messages than waiting steps means that some were lost. Spare ones do no harm."""
    for queue in QUEUES:
        # Counted before the steps, so that a claim in between cannot look like a loss.
        messages = broker.waiting(queue)
        overdue = select(job_steps.c.job_id, job_steps.c.number).where(
            job_steps.c.state == "queued",
            job_steps.c.queue == queue,
            job_steps.c.sent_at < func.now() - _IN_TRANSIT,
        )
        steps = work.connection.execute(overdue.order_by(job_steps.c.job_id)).all()
        # One message for each worker may be on its way from the broker to a claim.
        slack = live_workers(work.connection) if messages else 0
        if messages is None or messages + slack >= len(steps):
            continue
        unlocked = overdue.with_for_update(skip_locked=True)
        work.connection.execute(
            update(job_steps)
            .where(tuple_(job_steps.c.job_id, job_steps.c.number).in_(unlocked))
            .values(sent_at=func.clock_timestamp())
        )
        work.outbox.extend(Message(step.job_id, queue) for step in steps)
        log.info("Sending %d waiting steps again.", len(steps))


def _forget_old(connection: Connection) -> None:
    now = func.now()
    connection.execute(delete(workers).where(workers.c.seen_at < now - _WORKER_SILENCE))
    for table, is_old in EXPIRING:
        connection.execute(delete(table).where(is_old))

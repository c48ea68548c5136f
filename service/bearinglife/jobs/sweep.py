"""The sweep: it revives what a dead worker or an emptied broker dropped.

Every worker runs it in a thread. It is idempotent, and a lock keeps it to one at a time.
"""

import logging
import threading
from datetime import timedelta

from sqlalchemy import Connection, delete, func, select, tuple_, update
from sqlalchemy.dialects.postgresql import insert

from bearinglife.db.database import UNAVAILABLE, limit_idling, try_lock
from bearinglife.db.tables import EXPIRING
from bearinglife.errors import BearinglifeError
from bearinglife.jobs.broker import QUEUES, Broker, Message
from bearinglife.jobs.queue import end_job
from bearinglife.jobs.schemas import UNFINISHED
from bearinglife.jobs.tables import job_steps, jobs, workers
from bearinglife.jobs.watch import IS_EXPIRED, IS_LIVE, Watch, live_workers
from bearinglife.jobs.work import SYSTEM, Service, UnitOfWork

log = logging.getLogger(__name__)

MAX_ATTEMPTS = 4
_PAUSE_SECONDS = 1.0
# Time enough for a message to go from a commit to the broker, or from there to a claim.
_IN_TRANSIT = timedelta(seconds=2)


def sweep_until(stopping: threading.Event, service: Service, name: str, processes: int) -> None:
    """Sweep, and tell the database that this worker lives."""
    watch = Watch(service.settings.lease_seconds)
    while True:
        leaving = stopping.is_set()
        try:
            with service.engine.connect() as connection:
                # With no transaction, a host that is lost here leaves no lock.
                connection.execution_options(isolation_level="AUTOCOMMIT")
                if leaving:
                    connection.execute(delete(workers).where(workers.c.name == name))
                else:
                    _show_presence(connection, name, processes, watch.is_stuck(connection))
            sweep(service)
        except UNAVAILABLE as error:
            log.warning("The sweep waits for the database: %s", getattr(error, "orig", error))
        except Exception:
            log.exception("The sweep failed, and will try again.")
        if leaving:
            return
        stopping.wait(_PAUSE_SECONDS)


def _show_presence(connection: Connection, name: str, processes: int, is_stuck: bool) -> None:
    presence = {"processes": processes, "seen_at": func.now(), "sees_stuck_work": is_stuck}
    heartbeat = insert(workers).values(name=name, **presence)
    connection.execute(heartbeat.on_conflict_do_update(index_elements=["name"], set_=presence))


def sweep(service: Service) -> None:
    with service.transaction(SYSTEM) as work:
        # If this host is lost, another must sweep before the leases of this one end.
        limit_idling(work.connection, max(service.settings.lease_seconds / 2, _PAUSE_SECONDS))
        if not try_lock(work.connection, "sweep"):
            return
        _release_expired(work)
        _send_lost(work, service.broker)
    with service.engine.connect() as connection:
        _forget_old(connection.execution_options(isolation_level="AUTOCOMMIT"))


def _release_expired(work: UnitOfWork) -> None:
    connection = work.connection
    # A locked job is being saved. If that worker falls silent, the server frees the lock.
    affected = (
        select(jobs.c.id)
        .where(
            jobs.c.state.in_(UNFINISHED),
            jobs.c.id.in_(select(job_steps.c.job_id).where(IS_EXPIRED)),
        )
        .with_for_update(key_share=True, skip_locked=True)
    )
    for job_id in connection.scalars(affected).all():
        released = connection.execute(
            update(job_steps)
            .where(job_steps.c.job_id == job_id, IS_EXPIRED)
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
    for table, is_old in [(workers, ~IS_LIVE), *EXPIRING]:
        # The sweep must never wait for a row.
        old = select(*table.primary_key).where(is_old).with_for_update(skip_locked=True)
        connection.execute(delete(table).where(tuple_(*table.primary_key).in_(old.correlate(None))))

"""Whether there are workers, and whether they get on with their work."""

import socket
import time
import uuid
from collections.abc import Hashable
from datetime import timedelta

from sqlalchemy import Connection, and_, func, select, text

from bearinglife.jobs.queue import WAITING_SESSION, WORKER_SESSION
from bearinglife.jobs.tables import job_steps, workers

WORKER_SILENCE = timedelta(seconds=10)
IS_LIVE = workers.c.seen_at > func.now() - WORKER_SILENCE
IS_EXPIRED = and_(job_steps.c.state == "running", job_steps.c.lease_expires_at < func.now())
# A lost host's locks are freed after one lease, and the sweep needs a moment more.
_GRACE_SECONDS = 3
_BLOCKED_SESSIONS = text(
    "SELECT pid, xact_start FROM pg_stat_activity WHERE datname = current_database() AND "
    "(application_name = :waiting OR application_name = :worker AND wait_event_type = 'Lock')"
).bindparams(waiting=WAITING_SESSION, worker=WORKER_SESSION)


def worker_name() -> str:
    return f"{uuid.uuid4().hex[:12]}@{socket.gethostname()}"


def live_workers(connection: Connection, *, on_this_host: bool = False) -> int:
    query = select(func.sum(workers.c.processes)).where(IS_LIVE)
    if on_this_host:
        query = query.where(workers.c.name.endswith(f"@{socket.gethostname()}", autoescape=True))
    return connection.scalar(query) or 0


class Watch:
    """Work is stuck once the same hold-up has been seen for longer than a lease."""

    def __init__(self, lease_seconds: float) -> None:
        self._patience = lease_seconds + _GRACE_SECONDS
        self._first_seen: dict[Hashable, float] = {}

    def is_stuck(self, connection: Connection) -> bool:
        now = time.monotonic()
        self._first_seen = {one: self._first_seen.get(one, now) for one in _hold_ups(connection)}
        return any(now - since > self._patience for since in self._first_seen.values())


def _hold_ups(connection: Connection) -> list[Hashable]:
    """Sessions that wait for a lock, steps of silent workers, and a step that nobody takes."""
    steps = select(*job_steps.c["job_id", "number", "attempts", "state"])
    is_worked_on = steps.where(job_steps.c.state == "running", ~IS_EXPIRED).correlate(None).exists()
    untaken = steps.where(job_steps.c.state == "queued", ~is_worked_on)
    oldest = untaken.order_by(job_steps.c.job_id, job_steps.c.number).limit(1)
    queries = (_BLOCKED_SESSIONS, steps.where(IS_EXPIRED), oldest)
    return [tuple(row) for query in queries for row in connection.execute(query)]

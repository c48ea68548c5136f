"""The Celery worker. Its one task runs a step of a job; PostgreSQL decides which."""

import gc
import threading
import warnings
from functools import cache
from typing import Any

from celery import Celery, signals
from celery.exceptions import SecurityWarning

from bearinglife.jobs.broker import QUEUES, TASK, celery_app
from bearinglife.jobs.broker_address import parse_broker_url
from bearinglife.jobs.queue import WORKER_SESSION
from bearinglife.jobs.runner import run_step
from bearinglife.jobs.sweep import sweep_until
from bearinglife.jobs.watch import worker_name
from bearinglife.jobs.work import Service
from bearinglife.lab.job_kinds import JOB_KINDS
from bearinglife.runtime.settings import Settings
from bearinglife.store import tables  # noqa: F401 (the sweep must know every table)

# Steps take seconds. One that hangs is killed, and its lease then runs out.
_STEP_LIMIT_SECONDS = 30 * 60


def run_worker(settings: Settings, processes: int) -> int:
    """Work until SIGTERM, finishing the steps under way. Returns the exit status."""
    name = worker_name()
    stopping = threading.Event()
    sweeper = threading.Thread(
        target=sweep_until, args=(stopping, Service.connect(settings), name, processes), daemon=True
    )
    # A receiver here tells Celery to leave our logging alone.
    signals.setup_logging.connect(lambda **_: None, weak=False)
    signals.worker_ready.connect(lambda **_: sweeper.start(), weak=False)
    # The warning about root concerns pickled messages, which are refused.
    warnings.simplefilter("ignore", SecurityWarning)
    worker = _application(settings).Worker(
        hostname=name,
        concurrency=processes,
        queues=QUEUES,
        quiet=True,
        without_gossip=True,
        without_mingle=True,
        without_heartbeat=True,
    )
    # What is loaded by now lives for good, so the collector need not walk it in each process.
    gc.freeze()
    try:
        worker.start()
    finally:
        stopping.set()
        if sweeper.is_alive():
            sweeper.join(timeout=5)
    return int(worker.exitcode or 0)


def _application(settings: Settings) -> Celery:
    address = parse_broker_url(settings.broker_url or "")
    app = celery_app(address, settings.broker_prefix, socket_keepalive=True)
    app.conf.update(
        # Leases do what late acknowledgement would, and survive a restart of Redis.
        task_acks_late=False,
        # A message must not wait behind a busy process while another worker is idle.
        worker_disable_prefetch=True,
        worker_prefetch_multiplier=1,
        worker_enable_remote_control=False,
        worker_cancel_long_running_tasks_on_connection_loss=False,
        worker_redirect_stdouts=False,
        worker_proc_alive_timeout=60,
        broker_connection_retry_on_startup=True,
        broker_connection_max_retries=None,
        broker_channel_error_retry=True,
        task_time_limit=_STEP_LIMIT_SECONDS,
    )

    @cache
    def service() -> Service:
        """First called in a pool process, so no connection crosses a fork."""
        return Service.connect(settings, WORKER_SESSION)

    def run(job_id: int) -> Any:
        run_step(service(), JOB_KINDS, job_id)

    app.task(name=TASK)(run)
    return app

"""What an operator wants to know about the running service."""

from dataclasses import dataclass

from sqlalchemy import func, select

from bearinglife import __version__
from bearinglife.campaigns.tables import campaigns
from bearinglife.db.database import UNAVAILABLE
from bearinglife.jobs.broker import Broker
from bearinglife.jobs.schemas import UNFINISHED
from bearinglife.jobs.sweep import live_workers
from bearinglife.jobs.tables import jobs
from bearinglife.jobs.work import Service, UnitOfWork
from bearinglife.lab.schemas import Health


@dataclass(frozen=True)
class ServiceState:
    """`jobs` counts by kind and state; `oldest_job` is in seconds."""

    workers: int
    broker_up: bool
    campaigns: int
    jobs: list[tuple[str, str, int]]
    oldest_job: float


def health(service: Service) -> Health:
    try:
        with service.engine.connect() as connection:
            workers = live_workers(connection)
    except UNAVAILABLE:
        workers = None
    broker_up = service.broker.is_up()
    return Health(
        status="unavailable" if workers is None else "ok" if workers and broker_up else "degraded",
        database="down" if workers is None else "ok",
        broker="ok" if broker_up else "down",
        workers=workers,
        version=__version__,
    )


def service_state(work: UnitOfWork, broker: Broker) -> ServiceState:
    connection = work.connection
    counts = select(jobs.c.kind, jobs.c.state, func.count()).group_by(jobs.c.kind, jobs.c.state)
    waiting = select(func.extract("epoch", func.now() - func.min(jobs.c.created_at))).where(
        jobs.c.state.in_(UNFINISHED)
    )
    oldest = connection.scalar(waiting)
    return ServiceState(
        workers=live_workers(connection),
        broker_up=broker.is_up(),
        campaigns=connection.execute(select(func.count()).select_from(campaigns)).scalar_one(),
        jobs=[(kind, state, count) for kind, state, count in connection.execute(counts)],
        oldest_job=float(oldest or 0),
    )

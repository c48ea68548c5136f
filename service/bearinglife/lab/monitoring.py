"""What an operator wants to know about the running service."""

from dataclasses import dataclass

from sqlalchemy import func, select

from bearinglife import __version__
from bearinglife.campaigns.tables import campaigns
from bearinglife.db.database import UNAVAILABLE
from bearinglife.db.fitness import unfitness
from bearinglife.jobs.broker import Broker
from bearinglife.jobs.schemas import UNFINISHED
from bearinglife.jobs.tables import jobs, workers
from bearinglife.jobs.watch import IS_LIVE, live_workers
from bearinglife.jobs.work import Service, UnitOfWork
from bearinglife.lab.schemas import Health

_STUCK = "The workers are stuck: a job has waited for a lock or a worker for over a lease."


@dataclass(frozen=True)
class ServiceState:
    """`jobs` counts by kind and state; `oldest_job` is in seconds."""

    workers: int
    broker_up: bool
    campaigns: int
    jobs: list[tuple[str, str, int]]
    oldest_job: float


def health(service: Service, *, thorough: bool = False) -> Health:
    """`thorough` also asks whether the database is fit for writing."""
    presence = select(func.sum(workers.c.processes), func.bool_or(workers.c.sees_stuck_work))
    try:
        with service.engine.connect() as connection:
            live, is_stuck = connection.execute(presence.where(IS_LIVE)).one()
            processes, problem = live or 0, _STUCK if is_stuck else None
            if thorough and (reason := unfitness(connection)):
                problem = reason
                # A session keeps the settings that it began with, so the next look needs a new one.
                connection.invalidate()
    except UNAVAILABLE:
        processes, problem = None, None
    broker_up = service.broker.is_up()
    works = processes and broker_up and not problem
    return Health(
        status="unavailable" if processes is None else "ok" if works else "degraded",
        database="down" if processes is None else "ok",
        broker="ok" if broker_up else "down",
        workers=processes,
        version=__version__,
        problem=problem,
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

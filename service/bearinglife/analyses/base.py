"""What every kind of job has, and the shape of those that are one simulation."""

from abc import ABC

from sqlalchemy import Connection, insert

from bearinglife import ENGINE_VERSION
from bearinglife.analyses.queries import select_analyses
from bearinglife.analyses.schemas import StoredAnalysis
from bearinglife.analyses.tables import analyses
from bearinglife.db.database import Record
from bearinglife.jobs.kinds import RequestType, ResultType, SimulatedJob
from bearinglife.jobs.lease import Step
from bearinglife.jobs.work import UnitOfWork


class Analysis(SimulatedJob[RequestType, ResultType], ABC):
    """A simulation whose result is kept under /analyses."""

    result_type: type[ResultType]

    def save(self, work: UnitOfWork, step: Step, result: ResultType) -> StoredAnalysis:
        work.connection.execute(
            insert(analyses).values(
                id=step.job_id,
                kind=step.kind,
                label=step.request.get("label"),
                result=result.model_dump(mode="json"),
                engine_version=ENGINE_VERSION,
            )
        )
        stored = select_analyses().where(analyses.c.id == step.job_id)
        return self.view(work.connection, work.connection.execute(stored).one())

    def view(self, connection: Connection, row: Record) -> StoredAnalysis:
        record = {
            name: getattr(row, name) for name in StoredAnalysis.model_fields if name != "stale"
        }
        return StoredAnalysis.model_validate(
            row.result | record | {"stale": self.is_stale(connection, row)}
        )

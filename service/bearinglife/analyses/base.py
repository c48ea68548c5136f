"""The declaration of an analysis."""

from abc import ABC
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, ClassVar

from sqlalchemy import Connection, insert

from bearinglife import ENGINE_VERSION
from bearinglife.analyses.queries import select_analyses
from bearinglife.analyses.schemas import StoredAnalysis
from bearinglife.analyses.tables import analyses
from bearinglife.db.database import Record
from bearinglife.jobs.kinds import RequestType, ResultType, SimulatedJob
from bearinglife.jobs.lease import Step
from bearinglife.jobs.work import UnitOfWork


@dataclass(frozen=True)
class FormSection:
    """`fields` names the request's fields, separated by spaces.

    `filter` becomes the choice of campaigns, `model` and `models` a choice among the stored
    models, and a nested declaration its fields; `conditions.speed_rpm` names one of those.
    `changes` overrides a field's label or help.
    """

    title: str
    fields: str
    folded: bool = False
    note: str = ""
    changes: Mapping[str, dict[str, Any]] = field(default_factory=dict)


CAMPAIGNS = FormSection("Campaigns", "filter")


class Analysis(SimulatedJob[RequestType, ResultType], ABC):
    """A simulation whose result is kept under /analyses. Its docstring says what it is for.

    A subclass in `analyses/<kind>/job.py` gives the kind its route, command and pages. The result
    is shown by `web/templates/analyses/<kind>.html`, or field by field where there is none.
    """

    title: ClassVar[str]
    result_type: type[ResultType]
    button: ClassVar[str] = "Calculate"
    # Without sections, the form shows every field.
    form: ClassVar[tuple[FormSection, ...]] = ()
    # By name, "module:function" from the result to a Plot; workers need not import Matplotlib.
    figures: ClassVar[Mapping[str, str]] = {}

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        needed = ("__doc__", "title", "request_type", "result_type")
        lacking = [name for name in needed if not getattr(cls, name, None)]
        if getattr(cls.prepare, "__isabstractmethod__", False):
            lacking.append("prepare")
        if lacking:
            raise TypeError(f"The analysis {cls.__name__} lacks {', '.join(lacking)}.")
        shown = {name.split(".")[0] for section in cls.form for name in section.fields.split()}
        if unknown := shown - set(cls.request_type.model_fields):
            raise TypeError(f"The form of {cls.__name__} has no field {', '.join(unknown)}.")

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

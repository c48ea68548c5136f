"""Asking for analyses, and reading them."""

from pydantic import BaseModel
from sqlalchemy import select

from bearinglife.analyses.catalogue import ANALYSES
from bearinglife.analyses.queries import select_analyses
from bearinglife.analyses.schemas import AnalysisEntry, AnalysisQuery, StoredAnalysis
from bearinglife.analyses.tables import analyses
from bearinglife.db.paging import page
from bearinglife.errors import NotFoundError
from bearinglife.jobs.actions import submit
from bearinglife.jobs.schemas import Job
from bearinglife.jobs.tables import jobs
from bearinglife.jobs.work import UnitOfWork
from bearinglife.schemas.common import Page


def submit_analysis(work: UnitOfWork, kind: str, request: BaseModel) -> Job:
    analysis = ANALYSES[kind]
    inputs = analysis.pin(work.connection, request)
    analysis.check(work.connection, request, inputs)
    # Only what was given: some requests refuse a default that is spelled out.
    return submit(work, kind, request.model_dump(mode="json", exclude_unset=True), inputs)


def get_analysis(work: UnitOfWork, analysis_id: int) -> StoredAnalysis:
    row = work.connection.execute(select_analyses().where(analyses.c.id == analysis_id)).first()
    if row is None:
        raise NotFoundError(f"There is no analysis {analysis_id}.")
    return ANALYSES[row.kind].view(work.connection, row)


def list_analyses(work: UnitOfWork, query: AnalysisQuery) -> Page[AnalysisEntry]:
    """Newest first."""
    columns = [column for column in analyses.c if column.name != "result"]
    selection = select(*columns, jobs.c.author).join(jobs)
    if query.kind:
        selection = selection.where(analyses.c.kind == query.kind)
    view = AnalysisEntry.model_validate
    return page(work.connection, selection, analyses.c.id, query, view, descending=True)

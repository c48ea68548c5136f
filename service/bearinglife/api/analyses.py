"""Analyses: one route for each kind."""

from apiflask import APIBlueprint
from pydantic import BaseModel

from bearinglife.analyses import actions as analyses
from bearinglife.analyses.catalogue import ANALYSES
from bearinglife.analyses.schemas import AnalysisEntry, AnalysisQuery, StoredAnalysis
from bearinglife.api.answers import Accepted, accepted, page_of
from bearinglife.http.context import current_work
from bearinglife.jobs.schemas import Job
from bearinglife.schemas.common import Page

routes = APIBlueprint("analyses", __name__)


def _add_route(kind: str) -> None:
    analysis = ANALYSES[kind]
    where = f"The job's result has the fields of {analysis.result_type.__name__}."

    @routes.post(f"/analyses/{kind}", endpoint=f"submit_{kind}")
    @routes.input(analysis.request_type, arg_name="wanted")
    @routes.output(Job, status_code=202)
    @routes.doc(summary=analysis.__doc__, description=where)
    def submit(wanted: BaseModel) -> Accepted:
        return accepted(analyses.submit_analysis(current_work(), kind, wanted))


for _kind in ANALYSES:
    _add_route(_kind)


@routes.get("/analyses")
@routes.input(AnalysisQuery, location="query", arg_name="query")
@routes.output(page_of(AnalysisEntry))
def list_analyses(query: AnalysisQuery) -> Page[AnalysisEntry]:
    """List analyses, newest first"""
    return analyses.list_analyses(current_work(), query)


@routes.get("/analyses/<int:analysis_id>")
@routes.output(StoredAnalysis)
def get_analysis(analysis_id: int) -> StoredAnalysis:
    """Read an analysis; it has the id of the job that made it"""
    return analyses.get_analysis(current_work(), analysis_id)

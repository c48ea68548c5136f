"""Following and cancelling jobs."""

from apiflask import APIBlueprint

from bearinglife.api.answers import page_of
from bearinglife.http.context import current_work
from bearinglife.jobs import actions as jobs
from bearinglife.jobs.schemas import Job, JobQuery
from bearinglife.schemas.common import Page

routes = APIBlueprint("jobs", __name__)


@routes.get("/jobs")
@routes.input(JobQuery, location="query", arg_name="query")
@routes.output(page_of(Job))
def list_jobs(query: JobQuery) -> Page[Job]:
    """List jobs, newest first"""
    return jobs.list_jobs(current_work(), query)


@routes.get("/jobs/<int:job_id>")
@routes.output(Job)
def get_job(job_id: int) -> Job:
    """Read a job, with its result once it has succeeded"""
    return jobs.get_job(current_work(), job_id)


@routes.post("/jobs/<int:job_id>/cancel")
@routes.output(Job)
def cancel_job(job_id: int) -> Job:
    """Cancel a job that has not ended"""
    return jobs.cancel_job(current_work(), job_id)

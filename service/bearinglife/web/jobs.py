"""Following and cancelling jobs."""

from flask import Blueprint, Response, request

from bearinglife.http.context import current_work
from bearinglife.jobs import actions as jobs
from bearinglife.jobs.schemas import UNFINISHED, Job, JobQuery
from bearinglife.jobs.watch import live_workers
from bearinglife.web.rendering import page, query_of, see_other

routes = Blueprint("jobs", __name__, url_prefix="/jobs")


def follow(job_id: int) -> Response:
    """To the job's page, which leads on to the result once there is one."""
    return see_other(f"/jobs/{job_id}?follow=true")


@routes.get("")
def list_jobs() -> Response:
    found = jobs.list_jobs(current_work(), query_of(JobQuery), results=False)
    pending = any(job.state in UNFINISHED for job in found.items)
    return page("jobs/list.html", jobs=found, pending=pending, unattended=_unattended(pending))


@routes.get("/<int:job_id>")
def show_job(job_id: int) -> Response:
    job = jobs.get_job(current_work(), job_id)
    result, pending = _result_address(job), job.state in UNFINISHED
    if result and "follow" in request.args:
        return see_other(result)
    return page(
        "jobs/job.html", job=job, result=result, pending=pending, unattended=_unattended(pending)
    )


@routes.post("/<int:job_id>/cancel")
def cancel_job(job_id: int) -> Response:
    jobs.cancel_job(current_work(), job_id)
    return see_other(f"/jobs/{job_id}")


def _unattended(pending: bool) -> bool:
    return pending and not live_workers(current_work().connection)


def _result_address(job: Job) -> str | None:
    if job.result is None:
        return None
    if job.kind in ("scoring", "verdict"):
        return f"/campaigns/{job.campaign}" if job.campaign else "/campaigns"
    if job.kind == "calculator":
        return f"/calculator/forecasts/{job.id}"
    lists = {"fit": f"/campaigns/{job.campaign}/fits", "ranking": "/rankings"}
    return f"{lists.get(job.kind, '/analyses')}/{job.result['id']}"

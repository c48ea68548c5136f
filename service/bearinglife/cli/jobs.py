"""`bearinglife jobs`."""

from typing import Annotated

import typer

from bearinglife.cli.client import find_service
from bearinglife.cli.options import DataDir
from bearinglife.cli.output import JsonOption, print_json, print_table, say
from bearinglife.errors import InputError
from bearinglife.jobs.schemas import Job


def jobs(
    job_id: Annotated[int | None, typer.Argument(metavar="[ID]", help="Only this job.")] = None,
    cancel: Annotated[bool, typer.Option("--cancel", help="Cancel the job.")] = False,
    wait: Annotated[bool, typer.Option("--wait", help="Wait until the job has ended.")] = False,
    state: Annotated[str | None, typer.Option(help="Only jobs in this state.")] = None,
    limit: Annotated[int, typer.Option(help="How many of the newest to list.")] = 20,
    as_json: JsonOption = False,
    data_dir: DataDir = None,
) -> None:
    """List the service's jobs, or follow or cancel one."""
    if job_id is None and (cancel or wait):
        raise InputError("Give the id of the job, as in `bearinglife jobs 12 --cancel`.")
    client = find_service(data_dir)
    if job_id is None:
        found = client.get("/jobs", state=state, limit=limit)["items"]
    elif cancel:
        found = [client.post(f"/jobs/{job_id}/cancel")]
    elif wait:
        client.result_of(job_id)
        found = [client.get_patiently(f"/jobs/{job_id}")]
    else:
        found = [client.get(f"/jobs/{job_id}")]
    listed = [Job.model_validate(job) for job in found]
    if as_json:
        for job in listed:
            print_json(job)
    elif listed:
        headers = ("Id", "Kind", "Campaign", "State", "Progress", "Submitted (UTC)", "Error")
        print_table(headers, map(_row, listed))
    else:
        say("There are no such jobs.")


def _row(job: Job) -> tuple[object, ...]:
    progress = f"{100 * job.progress:.0f} %"
    return (job.id, job.kind, job.campaign, job.state, progress, job.created_at, job.error)

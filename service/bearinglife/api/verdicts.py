"""The progress of running tests, and verdicts."""

from typing import Any

from apiflask import APIBlueprint
from flask import Response

from bearinglife.api.answers import Headers, accepted
from bearinglife.api.versions import expected_revisions, tagged
from bearinglife.campaigns.schemas.revision import RevisionQuery, StoredCampaign
from bearinglife.http.context import current_work
from bearinglife.jobs.schemas import Job
from bearinglife.lab.progress import record_progress
from bearinglife.verdicts import actions
from bearinglife.verdicts.schemas.progress import Progress
from bearinglife.verdicts.schemas.verdict import StoredVerdict

routes = APIBlueprint("verdicts", __name__)

_NOT_YET: dict[int | str, Any] = {
    202: {
        "description": "A worker has yet to give it: this is its job. Ask again.",
        "content": {"application/json": {"schema": {"$ref": "#/components/schemas/Job"}}},
    }
}


@routes.post("/campaigns/<key:key>/progress")
@routes.input(Progress, arg_name="progress")
@routes.output(StoredCampaign)
def add_progress(key: str, progress: Progress) -> tuple[StoredCampaign, Headers]:
    """Update a running test, as a new revision: lives, failures, new units, its end"""
    return tagged(record_progress(current_work(), key, progress, expected_revisions()))


@routes.get("/campaigns/<key:key>/verdict")
@routes.input(RevisionQuery, location="query", arg_name="query")
@routes.output(StoredVerdict)
@routes.doc(responses=_NOT_YET)
def get_verdict(key: str, query: RevisionQuery) -> StoredVerdict | Response:
    """Read whether the campaign meets its requirement"""
    found = actions.get_verdict(current_work(), key, query.revision)
    if not isinstance(found, Job):
        return found
    job, headers = accepted(found)
    body = job.model_dump_json()
    return Response(body, 202, headers | {"Retry-After": "1"}, content_type="application/json")

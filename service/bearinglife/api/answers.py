"""What the routes' answers share."""

from typing import Any, TypeAlias

from flask import url_for
from pydantic import BaseModel, create_model

from bearinglife.jobs.schemas import Job
from bearinglife.schemas.common import Page

Headers: TypeAlias = dict[str, str]
Accepted: TypeAlias = tuple[Job, Headers]


def page_of(item: Any, name: str | None = None) -> type[BaseModel]:
    """A page's declaration, under a name that OpenAPI allows."""
    return create_model(f"{name or item.__name__}Page", __base__=Page[item])


def accepted(job: Job) -> Accepted:
    return job, {"Location": url_for("jobs.get_job", job_id=job.id)}

"""Stored analyses, each with the job that holds its request and inputs."""

from typing import Any

from sqlalchemy import Select, select

from bearinglife.analyses.tables import analyses
from bearinglife.jobs.tables import jobs
from bearinglife.rankings.queries import _OF_JOB


def select_analyses() -> Select[*tuple[Any, ...]]:
    return select(analyses, *_OF_JOB).join(jobs)

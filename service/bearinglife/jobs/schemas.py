"""Jobs, and the fits and analyses that they store."""

from typing import Any, Literal, TypeAlias

from pydantic import Field

from bearinglife.schemas.common import Key, Label, Moment, PageQuery, Worded

JobState: TypeAlias = Literal["queued", "running", "succeeded", "failed", "cancelled"]
UNFINISHED: tuple[JobState, ...] = ("queued", "running")


class Job(Worded):
    text_field = "error"

    id: int
    kind: str
    state: JobState
    progress: float = Field(description="From 0 to 1.")
    result: dict[str, Any] | None = Field(description="The fit, ranking or analysis.")
    error: str | None
    error_code: str | None
    campaign: str | None
    author: str
    created_at: Moment
    started_at: Moment | None
    finished_at: Moment | None


class JobQuery(PageQuery):
    state: JobState | None = None
    kind: Label | None = None
    campaign: Key | None = None

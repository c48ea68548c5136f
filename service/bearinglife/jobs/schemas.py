"""Jobs, and the fits and analyses that they store."""

from typing import Any, Literal, TypeAlias

from pydantic import Field

from bearinglife.schemas.common import Key, Label, Moment, PageQuery, Result
from bearinglife.schemas.fit import FitResult

JobState: TypeAlias = Literal["queued", "running", "succeeded", "failed", "cancelled"]
UNFINISHED: tuple[JobState, ...] = ("queued", "running")


class Job(Result):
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


class _FitRecord(Result):
    id: int
    revision: int
    stale: bool = Field(description="The campaign was revised since, or the engine changed.")
    options: dict[str, Any] = Field(description="Those that differ from the defaults.")
    created_at: Moment


class StoredFit(_FitRecord, FitResult):
    pass


class RefusedFit(_FitRecord):
    """A fit that cannot be made, and why."""

    campaign: str
    method: str
    error: str
    error_code: str
    engine_version: str


class AnalysisEntry(Result):
    id: int
    kind: str
    label: str | None
    created_at: Moment
    author: str
    engine_version: str


class StoredAnalysis(AnalysisEntry, extra="allow"):
    """The fields of the kind's own result stand beside these."""

    request: dict[str, Any]
    stale: bool = Field(description="The same request would now read other data.")


class AnalysisQuery(PageQuery):
    kind: Label | None = None

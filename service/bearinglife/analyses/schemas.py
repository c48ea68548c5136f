"""Stored analyses, and the parts that several kinds of result share."""

from typing import Any

from pydantic import Field

from bearinglife.fits.schemas import Bounds
from bearinglife.schemas.common import (
    Label,
    Moment,
    PageQuery,
    Result,
)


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


class AnalysedCampaign(Result):
    """What every analysis of lives says about each of its campaigns."""

    campaign: str
    tested: int
    failures: int
    running: int = Field(0, description="Units that are still on the rig.")
    censored_modes: list[str] = Field(
        default=[], description="The campaign's failure modes that counted as suspensions."
    )


class ConditionDifference(Result):
    """A field in which the campaigns differ."""

    field: str
    label: str
    unit: str | None
    values: dict[str, bool | float | str] = Field(description="By campaign, where it is known.")


class SimulatedTest(Result):
    """A test of equality, whose distribution was simulated for the designs at hand."""

    test: str = Field(description="What the statistic is, in words.")
    statistic: float
    critical_values: Bounds = Field(description="The 90, 95 and 99 % points under equality.")
    p_value: float
    significant: bool = Field(description="Whether equality is rejected.")

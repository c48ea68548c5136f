"""One model's score on one campaign."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from bearinglife.fits.schemas import (
    ConformityResult,
)
from bearinglife.schemas.common import (
    Key,
    NotBoolean,
    PageQuery,
    Positive,
    Request,
    Result,
)


class Score(Result):
    """The ECL of one model on one campaign's default fit. Lives are in `life_unit`."""

    campaign: str
    model: str
    calculated_l10: float
    ecl: float
    p1: float
    p2: float
    ceiling: float = Field(description="The highest ECL that any model could reach here.")
    expected_ecl: float | None = Field(description="What a correct model scores on this design.")
    best_l10: float | None
    tested_l10: float = Field(description="L10,50, the median-unbiased L10 of the test.")
    life_unit: str
    bearing_type: str
    left_out: bool = Field(description="The model was calibrated again without this campaign.")
    revision: int
    fit: int
    prediction: int | None
    stale: bool


class ScoreQuery(PageQuery):
    model: Key | None = None


class CampaignScoreQuery(ScoreQuery):
    history: bool = Field(False, description="Also list scores that newer ones replaced.")


class EclBounds(Request):
    """The four bounds of a test that its ECL depends on."""

    l10_10: Positive
    l10_50: Positive
    shape_50: Annotated[float, Field(ge=0.01, le=1000), NotBoolean]
    shape_90: Annotated[float, Field(ge=0.01, le=1000), NotBoolean]

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.l10_10 > self.l10_50:
            raise ValueError("l10_10 is a lower bound, so it cannot exceed l10_50")
        if self.shape_90 < self.shape_50:
            raise ValueError("shape_90 is an upper bound, so it cannot be below shape_50")
        return self


class EclResult(ConformityResult):
    """A score with the bounds that it rests on."""

    l10_10: float
    l10_50: float
    shape_50: float
    shape_90: float
    expected_ecl: float | None = Field(description="Of a correct model; known from a summary.")

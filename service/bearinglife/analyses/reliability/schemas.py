"""Lives at high reliability, and the life of a system of bearings."""

from typing import Annotated, Any, Self

from pydantic import Field, field_validator, model_validator

from bearinglife.errors import Phrase
from bearinglife.lifemodels import LifeUnit
from bearinglife.schemas.common import (
    Count,
    Label,
    NotBoolean,
    Percent,
    Positive,
    Request,
    Result,
    ResultWarning,
    too_many_failures,
)

AssumedShape = Annotated[float, Field(ge=0.1, le=100), NotBoolean]


class ReliabilityOptions(Request):
    percentiles: list[Percent] = Field(
        default=[5.0, 2.0, 1.0],
        max_length=50,
        title="Percent failed",
        description="1 asks for L1, the life at 99 % reliability.",
    )
    bearings: Count = Field(1, title="Like bearings in the system")
    shape: AssumedShape | None = Field(
        None, title="Weibull shape", description="Adds your own assumption to the usual two."
    )


class ReliabilityRequest(ReliabilityOptions):
    l10: list[Positive] = Field(
        min_length=1,
        max_length=10_000,
        title="L10",
        description="One life, or a list with one for each kind of bearing in the system. "
        "The system has `bearings` of each.",
    )
    life_unit: LifeUnit | None = Field(None, title="Life unit")
    tested: Count | None = Field(
        None, title="Units tested", description="If L10 comes from a test: checks its size."
    )
    failures: Count | None = Field(None, title="Failures in that test")
    label: Label | None = Field(None, title="Label")

    @field_validator("l10", mode="before")
    @classmethod
    def _one_or_many(cls, value: Any) -> Any:
        return value if isinstance(value, list | tuple) else [value]

    @model_validator(mode="after")
    def _whole_test(self) -> Self:
        if (self.tested is None) != (self.failures is None):
            raise ValueError(Phrase("give {tested} and {failures} together"))
        if self.tested and self.failures and self.failures > self.tested:
            raise too_many_failures(self.failures, self.tested)
        return self


class AssumedLives(Result):
    """The lives under one assumed distribution, keyed by percent failed; "10" is always there."""

    shape: float
    minimum_life_ratio: float = Field(description="α: the assumed minimum life over L10.")
    a1: dict[str, float]
    lives: dict[str, float] = Field(description="a1 × L10, for the shortest-lived bearing.")
    system_lives: dict[str, float] | None = Field(
        description="Until the first bearing fails, at this shape and with no minimum life. "
        "Null for a single bearing."
    )


class ReliabilityResult(Result):
    label: str | None = None
    l10: float = Field(description="The shortest given L10.")
    life_unit: LifeUnit | None
    bearings: int = Field(description="In the whole system.")
    assumptions: dict[str, AssumedLives] = Field(
        description="iso, conservative and, with a shape, given."
    )
    warnings: list[ResultWarning] = Field(default=[])

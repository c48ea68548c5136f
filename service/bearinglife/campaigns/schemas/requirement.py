"""What a test is to show."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from bearinglife.errors import Phrase
from bearinglife.schemas.common import Count, Key, NotBoolean, Positive, Request


class Requirement(Request):
    """L10 is to be at least `l10`, or at least `factor` times the life of `model`."""

    l10: Positive | None = Field(None, title="Required L10", description="In the campaign's unit.")
    model: Key | None = Field(
        None, title="Life model", description="Instead of a life: this model's L10 is required."
    )
    factor: Positive | None = Field(None, title="Times the model's life", description="Default: 1.")
    confidence: Annotated[float, Field(gt=50, le=99.9), NotBoolean] = Field(
        90, title="Confidence (%)"
    )
    stop_at_failures: Count | None = Field(
        None,
        title="Planned stop, in failures",
        description="The test ends at this failure at the latest. Saying so decides it sooner.",
    )
    heads: Count | None = Field(
        None,
        title="Heads of the rig",
        description="Only if a new bearing takes the place of each one that fails.",
    )
    shape: Annotated[float, Field(ge=0.1, le=100), NotBoolean] | None = Field(
        None,
        title="Assumed Weibull shape",
        description="Only if it is known. The verdict then rests on it, and needs no failure.",
    )
    test_time: Positive | None = Field(
        None,
        title="Demonstration: test time",
        description="Each unit runs this long, and fewer than the planned stop may fail.",
    )

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if (self.l10 is None) == (self.model is None):
            raise ValueError(Phrase("give either {l10} or {model}"))
        if self.factor is not None and self.model is None:
            raise ValueError(Phrase("{factor} multiplies the life of a {model}"))
        if self.test_time is not None and not (self.shape and self.stop_at_failures):
            raise ValueError(Phrase("{test_time} needs {shape} and {stop_at_failures}"))
        return self

"""What a test is to show."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from bearinglife.errors import Phrase
from bearinglife.schemas.common import Count, Key, NotBoolean, Positive, Request


class Requirement(Request):
    """L10 is to be at least `l10`, or at least `factor` times the life of `model`."""

    l10: Positive | None = Field(None, title="Required L10", description="In the campaign's unit.")
    model: Key | None = Field(None, title="Life model")
    factor: Positive | None = Field(None, title="Times the model's life", description="Default: 1.")
    confidence: Annotated[float, Field(gt=50, le=99.9), NotBoolean] = Field(
        90, title="Confidence (%)"
    )
    stop_at_failures: Count | None = Field(None, title="Planned stop, in failures")
    heads: Count | None = Field(None, title="Heads of the rig")
    shape: Annotated[float, Field(ge=0.1, le=100), NotBoolean] | None = Field(
        None, title="Assumed Weibull shape"
    )

    @model_validator(mode="after")
    def _one_life(self) -> Self:
        if (self.l10 is None) == (self.model is None):
            raise ValueError(Phrase("give either {l10} or {model}"))
        if self.factor is not None and self.model is None:
            raise ValueError(Phrase("{factor} multiplies the life of a {model}"))
        return self

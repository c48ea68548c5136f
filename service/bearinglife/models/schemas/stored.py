"""Stored life models and their supplied predictions."""

from typing import Any

from pydantic import Field, model_validator

from bearinglife.lifemodels import LifeUnit
from bearinglife.models.schemas.model import ModelDefinition, PredictionResult
from bearinglife.schemas.common import MAX_ROWS, Key, Moment, Positive, Request, Result, Worded


class StoredModel(ModelDefinition):
    analysis: int | None = Field(description="The recalibration that made this model.")
    created_at: Moment
    author: str


class NewPrediction(Request):
    campaign: Key
    l10: Positive
    life_unit: LifeUnit | None = Field(None, description="Default: the campaign's unit.")


class NewPredictions(Request):
    """The list may also be sent by itself, or as a map from campaign key to L10."""

    predictions: list[NewPrediction] = Field(min_length=1, max_length=MAX_ROWS)

    @model_validator(mode="before")
    @classmethod
    def _short_forms(cls, value: Any) -> Any:
        if isinstance(value, list):
            return {"predictions": value}
        if isinstance(value, dict) and isinstance(lives := value.get("predictions"), dict):
            listed = [{"campaign": key, "l10": life} for key, life in lives.items()]
            return value | {"predictions": listed}
        return value


class PredictionsStored(Result):
    model: str
    stored: int
    unchanged: int = Field(description="Equal to the newest stored prediction.")


class StoredPrediction(Result):
    id: int
    campaign: str
    l10: float
    life_unit: LifeUnit
    created_at: Moment
    author: str


class FittedOn(Request):
    campaigns: list[Key] = Field(min_length=1, max_length=100_000)


class ModelPrediction(Worded):
    """A model's life for a campaign with its intermediate values, or why it has none."""

    text_field = "reason"

    model: str
    prediction: PredictionResult | None
    reason: str | None

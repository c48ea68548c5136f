"""A life model's definition, and a prediction with its intermediate values."""

from typing import Annotated, Any, Literal, Self, TypeAlias

from pydantic import Field, field_validator, model_validator

from bearinglife.lifemodels import LifeUnit
from bearinglife.schemas.common import (
    Key,
    Label,
    NotBoolean,
    Positive,
    Request,
    Result,
    ResultWarning,
    Text,
)

ModelKind: TypeAlias = Literal["formula", "supplied", "derived"]
Exponent = Annotated[float, Field(gt=0, le=20), NotBoolean]

_FORMULAS = {
    "iso281-basic": ("ISO 281 basic rating life", "L10 = (C/P)^p million revolutions."),
    "iso281-modified": (
        "ISO 281 modified rating life",
        "The basic rating life times aISO, from lubrication, contamination and the fatigue limit.",
    ),
    "lundberg-palmgren": (
        "Lundberg-Palmgren with STLE factors",
        "The basic rating life times a2 (steel, melting, metalworking), a3 and a4.",
    ),
}


class ModelDefinition(Request):
    """A life model. Its definition never changes: a changed model gets a new key."""

    key: Key
    name: Label | None = Field(None, title="Name")
    description: Text | None = Field(None, title="Description")
    kind: ModelKind = Field(
        "supplied",
        title="Kind",
        description="supplied: its predictions are uploaded. derived: another model with a new "
        "exponent or a factor. formula: built in. If omitted: derived with a base, else supplied.",
    )
    base: Key | None = Field(None, title="Base model")
    ball_exponent: Exponent | None = Field(
        None, title="Load-life exponent, ball bearings", description="If omitted, the base's."
    )
    roller_exponent: Exponent | None = Field(
        None, title="Load-life exponent, roller bearings", description="If omitted, the base's."
    )
    factor: Positive | None = Field(None, title="Factor", description="Multiplies the life.")
    fitted_on: list[Key] = Field(
        default=[],
        max_length=1_000_000,
        title="Fitted on",
        description="Campaigns from which the model's parameters came; they flatter it.",
    )

    @model_validator(mode="before")
    @classmethod
    def _infer_kind(cls, values: Any) -> Any:
        if isinstance(values, dict) and values.get("kind") is None:
            return values | {"kind": "supplied" if values.get("base") is None else "derived"}
        return values

    @field_validator("fitted_on")
    @classmethod
    def _each_once(cls, campaigns: list[str]) -> list[str]:
        return list(dict.fromkeys(campaigns))

    @model_validator(mode="after")
    def _fields_suit_kind(self) -> Self:
        if self.kind == "formula" and self.key not in _FORMULAS:
            raise ValueError("kind: only built-in models are formulas; use supplied or derived")
        if self.kind == "derived":
            if self.base is None:
                raise ValueError("base: a derived model needs the key of its base model")
            if self.base == self.key:
                raise ValueError("base: a model cannot be derived from itself")
        elif self.base or self.ball_exponent or self.roller_exponent or self.factor:
            raise ValueError(
                "ball_exponent, roller_exponent and factor belong to a derived model, with a base"
            )
        return self


BUILT_IN_MODELS = tuple(
    ModelDefinition(key=key, name=name, description=description, kind="formula")
    for key, (name, description) in _FORMULAS.items()
)


class Step(Result):
    """One intermediate value. Scripts may rely on `name`; `label` and `note` are for people."""

    name: str
    label: str
    value: float
    unit: str | None = None
    note: str | None = Field(None, description="Where the value came from, or what was assumed.")


class PredictionResult(Result):
    l10: float
    life_unit: LifeUnit
    steps: list[Step]
    warnings: list[ResultWarning] = Field(default=[])

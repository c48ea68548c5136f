"""A life model's definition, and a prediction with its intermediate values."""

from typing import Annotated, Any, Literal, Self, TypeAlias

from pydantic import Field, field_validator, model_validator

from bearinglife.errors import Phrase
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
    formula: Key | None = Field(
        None,
        title="Formula",
        description="Set on a built-in model whose usual key the lab had given to one of its own.",
        exclude_if=lambda key: key is None,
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
        if self.formula and self.kind != "formula":
            raise ValueError(Phrase("{formula}: only built-in models have one"))
        if self.kind == "derived":
            if self.base is None:
                raise ValueError(Phrase("{base}: a derived model needs the key of its base model"))
            if self.base == self.key:
                raise ValueError(Phrase("{base}: a model cannot be derived from itself"))
        elif self.base or self.ball_exponent or self.roller_exponent or self.factor:
            raise ValueError(
                Phrase(
                    "{ball_exponent}, {roller_exponent} and {factor} belong to a derived model, "
                    "with a {base}"
                )
            )
        return self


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

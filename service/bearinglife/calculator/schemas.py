"""The life calculator: one bearing, one built-in model."""

from pydantic import Field, field_validator

from bearinglife.analyses.reliability.schemas import ReliabilityOptions, ReliabilityResult
from bearinglife.bearings.schemas.conditions import Conditions
from bearinglife.lifemodels import BearingType, LifeUnit
from bearinglife.models.compute.formulas import FORMULAS
from bearinglife.models.schemas.model import Exponent, PredictionResult
from bearinglife.schemas.common import Key, Label, Percent, Positive
from bearinglife.wording import listed


class LifeRequest(ReliabilityOptions):
    bearing_type: BearingType = Field(title="Bearing type")
    model: Key = Field("iso281-basic", title="Life model", description="A built-in model.")
    material: Label | None = Field(None, title="Material")
    conditions: Conditions = Conditions()
    life_unit: LifeUnit | None = Field(
        None, title="Life unit", description="Default: hours with a speed, else mrev."
    )
    exponent: Exponent | None = Field(
        None, title="Load-life exponent", description="In place of 3 (ball) or 10/3 (roller)."
    )
    factor: Positive | None = Field(None, title="Factor", description="Multiplies the life.")
    percentiles: list[Percent] = Field(default=[], max_length=50, title="Percent failed")

    @field_validator("model")
    @classmethod
    def _built_in(cls, key: str) -> str:
        keys = list(FORMULAS)
        if key not in keys:
            raise ValueError(f"must be {listed(keys, 'or')}")
        return key


class LifeResult(PredictionResult):
    """`warnings` holds those of `reliability` too."""

    model: str
    reliability: ReliabilityResult | None = Field(
        None, description="With percentiles, a shape or more than one bearing."
    )

"""The life calculator: one bearing, by one built-in model or by all models side by side."""

from typing import Annotated

from pydantic import Field, field_validator

from bearinglife.analyses.forecast.schemas import ForecastResult
from bearinglife.analyses.reliability.schemas import ReliabilityOptions, ReliabilityResult
from bearinglife.bearings.schemas.conditions import Conditions
from bearinglife.bearings.schemas.labels import Mark
from bearinglife.campaigns.schemas.filters import CampaignFilter
from bearinglife.lifemodels import BearingType, LifeUnit
from bearinglife.models.compute.formulas import FORMULAS
from bearinglife.models.schemas.model import Exponent, PredictionResult, Step
from bearinglife.schemas.common import (
    Exclusion,
    Key,
    Label,
    NonNegative,
    Percent,
    Positive,
    Request,
    Result,
    ResultWarning,
    Worded,
)
from bearinglife.wording import listed

MAX_DUTY_STEPS = 1000


class DutyStep(Conditions):
    """A share of time, and the conditions that differ from the bearing's during it."""

    share_of_time: NonNegative = Field(description="On any scale: percent, a fraction or hours.")
    speed_rpm: NonNegative | None = Field(None, description="0 is a standstill.")
    equivalent_load_n: NonNegative | None = None


class Application(Request):
    """A bearing, and how it runs."""

    designation: Mark | None = Field(None, title="Designation")
    material: Label | None = Field(None, title="Material")
    conditions: Conditions = Conditions()
    life_unit: LifeUnit | None = Field(
        None, title="Life unit", description="Default: hours with a speed, else mrev."
    )
    duty_cycle: Annotated[list[DutyStep], Field(max_length=MAX_DUTY_STEPS)] = Field(
        default=[], title="Duty cycle"
    )
    required_life: Positive | None = Field(
        None, title="Wanted L10", description="In the life unit. Gives the rating C that it needs."
    )


class LifeRequest(Application, ReliabilityOptions):
    bearing_type: BearingType = Field(title="Bearing type")
    model: Key = Field("iso281-basic", title="Life model", description="A built-in model.")
    exponent: Exponent | None = Field(
        None, title="Load-life exponent", description="In place of the model's own."
    )
    factor: Positive | None = Field(None, title="Factor", description="Multiplies the life.")
    percentiles: list[Percent] = Field(default=[], max_length=50, title="Percent failed")

    @field_validator("model")
    @classmethod
    def _built_in(cls, key: str) -> str:
        if key not in FORMULAS:
            raise ValueError(f"must be {listed(list(FORMULAS), 'or', most=20)}")
        return key


class CalculatorRequest(Application):
    bearing_type: BearingType | None = Field(None, title="Bearing type")
    bearing: Key | None = Field(
        None, title="Stored bearing", description="It fills in what is not given here."
    )
    models: list[Key] | None = Field(
        None, min_length=1, max_length=1000, description="Default: all."
    )
    predicted_l10: dict[Key, Positive] = Field(
        default={},
        max_length=100,
        title="Lives by your own models",
        description="In the life unit, for their variants and their forecasts.",
    )
    forecast: bool = Field(True, description="Also start a job for each model's forecast.")
    filter: CampaignFilter = Field(
        CampaignFilter(), description="The campaigns on which the forecasts rest."
    )


class DutyStepLife(Result):
    share_of_time: float = Field(description="In percent.")
    speed_rpm: float | None
    equivalent_load_n: float | None
    l10: float | None = Field(description="If this step went on for ever; null without damage.")
    share_of_damage: float = Field(description="In percent.")
    steps: list[Step]


class Calculation(PredictionResult):
    duty_cycle: list[DutyStepLife] | None = None
    required_rating_n: float | None = Field(
        None,
        description="The C that gives `required_life`, all else being the same.",
    )
    uses_required_rating: bool = Field(
        False, description="There was no other C, so `l10` and `steps` are those with that one."
    )


class ContactStress(Result):
    """The highest Hertz stress; in a duty cycle, that of its heaviest step."""

    mpa: float
    steps: list[Step]
    warnings: list[ResultWarning]


class LifeResult(Calculation):
    """`warnings` holds those of `reliability` too."""

    model: str
    contact_stress: ContactStress | None = Field(None, description="Where the geometry gives it.")
    reliability: ReliabilityResult | None = Field(
        None, description="With percentiles, a shape or more than one bearing."
    )


class Forecast(ForecastResult):
    """As the analysis `forecast` gives it, less its long list of excluded campaigns."""

    excluded: list[Exclusion] = Field(default=[], exclude=True)


class ModelLife(Worded):
    """A model's life with its working, or why it has none."""

    text_field = "reason"

    model: str
    name: str | None = None
    prediction: Calculation | None = None
    reason: str | None = None
    missing: list[str] = Field(default=[], description="The inputs that it still needs.")
    forecast: Forecast | None = Field(None, description="Only in the result of `forecast_job`.")


class CalculatorResult(Result):
    conclusion: str
    life_unit: LifeUnit
    models: list[ModelLife] = Field(description="Those with a life come first.")
    contact_stress: ContactStress | None
    forecast_job: int | None = Field(
        None, description="The job whose result is this answer with each model's `forecast`."
    )
    warnings: list[ResultWarning] = Field(default=[])

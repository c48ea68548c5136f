"""The declaration of a built-in life model."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import TypeAlias

from bearinglife.campaigns.schemas.campaign import DECLARED_FIELDS, Campaign
from bearinglife.lifemodels import STANDARD_EXPONENTS, RollingElement, basic_rating_life
from bearinglife.models.compute.loads import Load, resolve_load
from bearinglife.models.compute.worksheet import StepLabel, Worksheet
from bearinglife.models.schemas.model import ModelDefinition

# L10 in million revolutions; None after noting on the worksheet the inputs that it lacks.
Life: TypeAlias = Callable[[Campaign, Load, Worksheet], float | None]


@dataclass(frozen=True)
class Formula:
    """`own_inputs` are the fields that few other models read; giving one to those earns a warning.

    `steps` labels the intermediate values that only this model records. `load` finds the P/C that
    `life` is given, and `exponents` are the powers of it that a variant's own replace. Without
    `narrows_rankings`, it joins a default ranking only if it has a life for every campaign.
    Without `keeps_key`, it moves to another key when a lab uses its own for a model.
    """

    key: str
    name: str
    description: str
    life: Life
    own_inputs: tuple[str, ...] = ()
    exponents: Mapping[RollingElement, float] = field(default_factory=STANDARD_EXPONENTS.copy)
    narrows_rankings: bool = False
    keeps_key: bool = False
    steps: Mapping[str, StepLabel] = field(default_factory=dict)
    load: Callable[[Campaign, Worksheet], Load] = resolve_load

    def __post_init__(self) -> None:
        if unknown := set(self.own_inputs) - set(DECLARED_FIELDS):
            raise TypeError(f"The model {self.key} reads {', '.join(unknown)}, which is no field.")

    def definition(self, key: str) -> ModelDefinition:
        """As it is stored under this key."""
        return ModelDefinition(
            key=key,
            name=self.name,
            description=self.description,
            kind="formula",
            formula=None if key == self.key else self.key,
        )


def basic_life(campaign: Campaign, load: Load, sheet: Worksheet) -> float | None:
    if load.ratio is None:
        return None
    life = basic_rating_life(campaign.bearing_type, load.ratio)
    return sheet.record_step("basic_life", life)

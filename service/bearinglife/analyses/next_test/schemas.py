"""Candidate conditions for one more test, and what each would do for telling models apart."""

from typing import Literal, Self

from pydantic import Field, model_validator

from bearinglife.analyses.forecast.schemas import UntestedBearing
from bearinglife.bearings.schemas.conditions import Conditions
from bearinglife.errors import Phrase
from bearinglife.lifemodels import LifeUnit
from bearinglife.schemas.common import (
    Count,
    Exclusion,
    Key,
    Label,
    Positive,
    Request,
    Result,
    ResultWarning,
    too_many_failures,
)

_MOST_CANDIDATES = 200


class Candidate(Request):
    name: Label | None = None
    conditions: Conditions = Field(
        Conditions(), description="Those that differ from the request's."
    )
    predicted_l10: dict[Key, Positive] = Field(
        default={}, max_length=100, description="The lives of supplied models, by key."
    )


class NextTestRequest(UntestedBearing):
    """Give the candidates in full, or as `values` of one condition."""

    candidates: list[Candidate] = Field(default=[], max_length=_MOST_CANDIDATES)
    vary: Literal[
        "load_ratio",
        "equivalent_load_n",
        "radial_load_n",
        "axial_load_n",
        "speed_rpm",
        "viscosity_ratio",
        "contamination_factor",
        "temperature_c",
    ] = Field("load_ratio", title="Condition to vary")
    values: list[float] = Field(
        default=[],
        max_length=_MOST_CANDIDATES,
        title="Its values",
        description="One for each candidate.",
    )
    supplied_l10: list[Positive] = Field(
        default=[],
        max_length=_MOST_CANDIDATES,
        title="Lives of a supplied model",
        description="One for each value, if the models rest on one whose lives you supply.",
    )
    tested: Count = Field(title="Bearings tested")
    failures: Count = Field(title="Stop at this many failures")
    sudden_death: bool = Field(
        False, title="Sudden death", description="In as many equal groups as failures."
    )
    longest_hours: Positive | None = Field(
        None, title="Longest duration (h)", description="No longer candidate is recommended."
    )
    models: list[Key] | None = Field(
        None,
        min_length=2,
        max_length=20,
        title="Models to tell apart",
        description="Default: the most accurate, with those that the data cannot tell from it, or "
        "else with the second.",
    )

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.failures > self.tested:
            raise too_many_failures(self.failures, self.tested)
        if self.sudden_death and self.tested % self.failures:
            raise ValueError(Phrase("in sudden death, {tested} must be a multiple of {failures}"))
        if bool(self.candidates) == bool(self.values):
            raise ValueError(Phrase("give either {values} or {candidates}"))
        if self.supplied_l10 and len(self.supplied_l10) != len(self.values):
            raise ValueError(Phrase("{supplied_l10} needs one life for each of {values}"))
        if self.models and len(set(self.models)) < len(self.models):
            raise ValueError(Phrase("{models} names a model twice"))
        return self


class WeighedCandidate(Result):
    """The chance, lead and tests needed suppose that one model of a pair is right."""

    name: str
    place: int = Field(description="In the request, from 0.")
    calculated_l10: dict[str, float]
    life_unit: LifeUnit
    chance: float = Field(description="That the test favours the right model; from 0.5 to 1.")
    expected_lead: float = Field(description="What the right model gains, as in `behind_best`.")
    tests_needed: float | None = Field(description="To separate them; null if no number would.")
    duration_hours: float | None = Field(description="With a head for each bearing.")
    rig_hours: float | None = Field(description="The running hours of all bearings together.")
    outside_tested_range: bool


class NextTestResult(Result):
    label: str | None = None
    conclusion: str
    models: list[str]
    campaigns: int
    best_candidate: str | None = Field(description="Null if none would separate the models.")
    cheapest_candidate: str | None = Field(description="The fewest rig hours until they are.")
    candidates: list[WeighedCandidate] = Field(description="The most telling first.")
    scatter: float = Field(description="Between campaigns, as expected of the new test.")
    shape: float = Field(description="The Weibull shape that is expected.")
    excluded: list[Exclusion] = Field(default=[])
    warnings: list[ResultWarning] = Field(default=[])

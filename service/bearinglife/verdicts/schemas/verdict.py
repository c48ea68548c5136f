"""Whether a test meets its requirement."""

from typing import Literal

from pydantic import Field

from bearinglife.campaigns.schemas.requirement import Requirement
from bearinglife.schemas.common import Moment, Result, ResultWarning

OUTCOME_WORDS = {"met": "Met", "not_met": "Not met", "undecided": "Undecided"}


class Boundary(Result):
    """In percent."""

    met: float = Field(description="The requirement is met when the evidence reaches this.")
    not_met: float = Field(description="It is not met when the evidence falls below this.")


class VerdictResult(Result):
    outcome: Literal["met", "not_met", "undecided"]
    required_l10: float
    life_unit: str | None
    conclusion: str = Field(description="The verdict, in sentences that can stand alone.")
    method: str = Field(description="How it was reached, in sentences.")
    rule: Literal["bounds", "repeated_looks", "binomial", "demonstration"]
    confidence: float = Field(description="In percent, over all looks at the test.")
    exact: bool = Field(description="Whether the rule holds that confidence exactly.")
    life_needed: float | None = Field(
        description="How much longer each running unit must run, if nothing more fails. Null if "
        "the test is decided or over, or if running on cannot suffice."
    )
    evidence: float | None = Field(
        description="The confidence in the required life at this one look, in percent."
    )
    boundary: Boundary | None
    l10_lower: float | None = Field(description="The one-sided bound, under the rule `bounds`.")
    l10_upper: float | None
    tested: int
    failures: int = Field(description="Without those of the censored modes.")
    running: int
    censored_modes: list[str]
    requirement: Requirement
    warnings: list[ResultWarning]

    @property
    def outcome_words(self) -> str:
        return OUTCOME_WORDS[self.outcome]


class PlanChange(Result):
    """A change to what decides the verdict, made after the test began."""

    revision: int
    changed_at: Moment
    author: str | None = Field(description="Null where a model's life changed.")
    change: str


class StoredVerdict(VerdictResult):
    campaign: str
    revision: int
    changed_after_start: list[PlanChange]
    created_at: Moment
    engine_version: str

"""Planning a test: what a design will show, or the smallest designs that reach a target."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from bearinglife.analyses.reliability.schemas import AssumedShape
from bearinglife.errors import Phrase
from bearinglife.schemas.common import (
    MAX_RUNS_TIMES_FAILURES,
    MAX_UNITS,
    Count,
    Label,
    NotBoolean,
    Request,
    Result,
    ResultWarning,
    Seed,
    excess_of_runs,
    too_many_failures,
)

DEFAULT_GROUP_SIZE = 4
# A search tries some tens of designs.
_MAX_RUNS_TIMES_SEARCHED = MAX_RUNS_TIMES_FAILURES // 5

_Failures = Annotated[int, Field(ge=2, le=10_000), NotBoolean]
_Ecl = Annotated[float, Field(gt=0, le=100), NotBoolean]


class PlanRequest(Request):
    """Give a design (tested and failures, or groups and group_size), or targets to search for."""

    tested: Count | None = Field(None, title="Bearings tested")
    failures: _Failures | None = Field(
        None, title="Failures", description="The test stops at this failure."
    )
    groups: _Failures | None = Field(None, title="Sudden-death groups")
    group_size: Count | None = Field(
        None, title="Bearings in each group", description="In a search, 4 unless given."
    )
    shape: AssumedShape = Field(1.1, title="Assumed Weibull shape")
    rigs: Count | None = Field(
        None,
        title="Rigs",
        description="A rig runs one bearing, or one sudden-death group. Default: all run at once.",
    )
    target_ecl: _Ecl | None = Field(
        None,
        title="Target ECL (%)",
        description="The plan gives the chance that a correct model reaches it. In a search "
        "with no other ECL target, it is the expected ECL to reach. Default: 50.",
    )
    min_expected_ecl: _Ecl | None = Field(None, title="Search: expected ECL of at least (%)")
    min_probability: Annotated[float, Field(gt=0, lt=1), NotBoolean] | None = Field(
        None, title="Search: chance of the target ECL of at least (0 to 1)"
    )
    max_bound_ratio: Annotated[float, Field(gt=1, le=1e6), NotBoolean] | None = Field(
        None, title="Search: median L10,95 / L10,5 of at most"
    )
    max_tested: Annotated[int, Field(ge=2, le=10_000), NotBoolean] = Field(
        1000, title="Search: most bearings"
    )
    runs: Annotated[int, Field(ge=100, le=1_000_000), NotBoolean] = Field(
        100_000, title="Simulated tests"
    )
    seed: Seed = Field(0, title="Seed")
    label: Label | None = Field(None, title="Label")

    @property
    def is_search(self) -> bool:
        return self.tested is None and self.failures is None and self.groups is None

    @property
    def _has_search_target(self) -> bool:
        return bool(self.min_expected_ecl or self.min_probability or self.max_bound_ratio)

    @model_validator(mode="after")
    def _design_or_targets(self) -> Self:
        if self.is_search:
            self._check_search()
        else:
            self._check_design()
        return self

    def _check_search(self) -> None:
        if not (self._has_search_target or self.target_ecl):
            raise ValueError(
                Phrase(
                    "Give a design ({tested} and {failures}, or {groups} and {group_size}), or a "
                    "target to search for ({target_ecl}, {min_expected_ecl}, {min_probability} or "
                    "{max_bound_ratio})"
                )
            )
        if self.group_size and 2 * self.group_size > self.max_tested:
            raise ValueError(Phrase("{max_tested} must be at least twice {group_size}"))
        if self.runs * self.max_tested > _MAX_RUNS_TIMES_SEARCHED:
            raise ValueError(
                Phrase("{runs} times {max_tested} cannot exceed {:,}", _MAX_RUNS_TIMES_SEARCHED)
            )

    def _check_design(self) -> None:
        if self._has_search_target:
            raise ValueError(
                Phrase(
                    "{min_expected_ecl}, {min_probability} and {max_bound_ratio} search for a "
                    "design; leave out either them or the design"
                )
            )
        if self.groups and self.group_size and not (self.tested or self.failures):
            tested, failures = self.groups * self.group_size, self.groups
        elif self.tested and self.failures and not (self.groups or self.group_size):
            tested, failures = self.tested, self.failures
        else:
            raise ValueError(
                Phrase("A design is either {tested} and {failures}, or {groups} and {group_size}")
            )
        if failures > tested:
            raise too_many_failures(failures, tested)
        if tested > MAX_UNITS:
            raise ValueError(Phrase("{groups} times {group_size} cannot exceed {:,}", MAX_UNITS))
        if excess := excess_of_runs(self.runs, failures):
            raise ValueError(excess.message)


class Cost(Result):
    """Over simulated tests, in units of the bearings' true L10."""

    mean: float
    median: float
    interval: tuple[float, float] = Field(description="Nine tests in ten lie within.")


class PlannedDesign(Result):
    design: Literal["complete", "failure_truncated", "sudden_death"]
    tested: int
    failures: int
    group_size: int | None = Field(description="Sudden death; there are `failures` groups.")
    rigs: int = Field(description="The rigs in use.")
    expected_ecl: float = Field(description="The mean ECL of a correct model, in percent.")
    expected_ecl_error: float = Field(description="Its Monte Carlo standard error.")
    probability: float = Field(description="That a correct model reaches target_ecl; 0 to 1.")
    bound_ratio: float | None = Field(
        description="The median of L10,95 / L10,5; null if it is too large to represent."
    )
    bound_ratio_90: float | None = Field(description="Nine tests in ten give a smaller ratio.")
    duration: Cost
    bearing_hours: Cost = Field(description="The running time of all bearings together.")


class PlanResult(Result):
    label: str | None = None
    shape: float
    target_ecl: float
    runs: int
    seed: int
    targets: list[str] = Field(default=[], description="What a search asked for, in words.")
    reached: bool | None = Field(
        None, description="Whether a search found a design; null for a given design."
    )
    designs: list[PlannedDesign] = Field(
        description="The given design; or the smallest of each kind that reaches the targets, "
        "fewest bearings first, and none if the targets are out of reach."
    )
    warnings: list[ResultWarning] = Field(default=[])

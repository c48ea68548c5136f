"""Planning a test: a demonstration, what a design will show, or the smallest for a target."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from bearinglife.errors import Option, Phrase
from bearinglife.lifemodels import BearingType, LifeUnit
from bearinglife.schemas.common import (
    MAX_RUNS_TIMES_FAILURES,
    MAX_UNITS,
    Count,
    Key,
    Label,
    NotBoolean,
    Percent,
    Positive,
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

_ONLY_FOR_DEMONSTRATIONS = ("test_time", "percentile", "confidence")
_NOT_FOR_DEMONSTRATIONS = (
    "groups",
    "group_size",
    "rigs",
    "target_ecl",
    "min_expected_ecl",
    "min_probability",
    "max_bound_ratio",
)

_Ecl = Annotated[float, Field(gt=0, le=100), NotBoolean]


class PlanRequest(Request):
    """Give a required life to demonstrate; or a design; or targets to search for."""

    tested: Count | None = Field(None, title="Bearings tested")
    failures: Annotated[int, Field(ge=0, le=10_000), NotBoolean] | None = Field(
        None,
        title="Failures",
        description="The test stops at this failure. In a demonstration this many are allowed, "
        "by default none.",
    )
    required_life: Positive | None = Field(
        None, title="Required life", description="Plans a demonstration of it, in any unit."
    )
    percentile: Percent | None = Field(
        None,
        title="Percent that may fail by then",
        description="Default: 10, which demonstrates L10.",
    )
    confidence: Annotated[float, Field(ge=1, le=99.9999), NotBoolean] | None = Field(
        None, title="Confidence (%)", description="Default: 90."
    )
    test_time: Positive | None = Field(
        None, title="Test time", description="Of each bearing, in the unit of the required life."
    )
    groups: Annotated[int, Field(ge=2, le=10_000), NotBoolean] | None = Field(
        None, title="Sudden-death groups"
    )
    group_size: Count | None = Field(
        None, title="Bearings in each group", description="In a search, 4 unless given."
    )
    shape: Annotated[float, Field(ge=0.1, le=100), NotBoolean] = Field(
        1.1, title="Assumed Weibull shape"
    )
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
        return (self.tested, self.failures, self.groups, self.required_life) == (None,) * 4

    @property
    def _has_search_target(self) -> bool:
        return bool(self.min_expected_ecl or self.min_probability or self.max_bound_ratio)

    @model_validator(mode="after")
    def _design_or_targets(self) -> Self:
        if self.required_life is not None:
            self._check_demonstration()
        elif given := self._first_given(_ONLY_FOR_DEMONSTRATIONS):
            raise ValueError(Phrase("{} belongs to a demonstration: give {required_life}", given))
        elif self.is_search:
            self._check_search()
        else:
            self._check_design()
        return self

    def _first_given(self, names: tuple[str, ...]) -> Option | None:
        return next((Option(name) for name in names if getattr(self, name) is not None), None)

    def _check_demonstration(self) -> None:
        if given := self._first_given(_NOT_FOR_DEMONSTRATIONS):
            raise ValueError(
                Phrase("{} does not apply to a demonstration of {required_life}", given)
            )
        if (self.tested is None) == (self.test_time is None):
            raise ValueError(
                Phrase("Give either {tested} or {test_time}, and the plan finds the other")
            )
        if self.tested and (self.failures or 0) >= self.tested:
            raise ValueError(Phrase("{failures} must be fewer than {tested} ({})", self.tested))

    def _check_search(self) -> None:
        if not (self._has_search_target or self.target_ecl):
            raise ValueError(
                Phrase(
                    "Give a design ({tested} and {failures}, or {groups} and {group_size}), a "
                    "target to search for ({target_ecl}, {min_expected_ecl}, {min_probability} or "
                    "{max_bound_ratio}), or a life to demonstrate ({required_life})"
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
        if self.failures is not None and self.failures < 2:
            raise ValueError(
                Phrase("{failures} must be at least 2, unless there is a {required_life} to show")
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


class PassChance(Result):
    life_ratio: float = Field(description="The true life over the required one.")
    probability: float = Field(description="From 0 to 1.")


class DemonstrationPlan(Result):
    tested: int
    test_time: float = Field(description="Of each bearing, in the unit of the required life.")
    failures: int = Field(description="The most that may fail.")
    required_life: float
    percentile: float
    required_l10: float = Field(description="The same requirement as an L10, at the assumed shape.")
    confidence: float
    confidence_reached: float = Field(description="Higher, where the bearings were rounded up.")
    pass_chances: list[PassChance]
    life_ratio_90: float = Field(description="A bearing this much better passes 9 times in 10.")
    conclusion: str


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
    demonstration: DemonstrationPlan | None = Field(None, description="It has no `designs`.")
    warnings: list[ResultWarning] = Field(default=[])


class PlannedCampaign(Request):
    """What a plan cannot know of the campaign that carries it out."""

    key: Key
    life_unit: LifeUnit = Field("hours", title="Life unit")
    bearing_type: BearingType | None = Field(
        None, title="Bearing type", description="Needed unless a stored bearing is named."
    )
    bearing: Key | None = Field(None, title="Stored bearing")
    name: Label | None = Field(None, title="Name")
    required_l10: Positive | None = Field(
        None, title="Required L10", description="For a verdict. A demonstration has its own."
    )
    choice: Count = Field(1, title="Design", description="Which of a search's designs, from 1.")

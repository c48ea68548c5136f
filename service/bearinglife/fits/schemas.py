"""The options and the result of a fit."""

from operator import not_
from typing import TYPE_CHECKING, Annotated, Any, Literal, TypeAlias

from pydantic import Field

from bearinglife.campaigns.schemas.campaign import Design
from bearinglife.fits.methods import METHODS
from bearinglife.schemas.common import (
    Count,
    Label,
    Moment,
    NonNegative,
    NotBoolean,
    Percent,
    Positive,
    Request,
    Result,
    ResultWarning,
    Runs,
    Seed,
    Worded,
)
from bearinglife.wording import DESIGN_WORDS, counted, in_words

if TYPE_CHECKING:
    Method: TypeAlias = str
else:
    Method = Literal[*METHODS]
BoundsMethod: TypeAlias = Literal["auto", "pivotal", "conditional", "likelihood_ratio"]
Estimator: TypeAlias = Literal["method1", "method2", "ml", "two_lines", "nonlinear"]
# Beside the designs that one can declare: units are still on the rig, or some entered late.
FittedDesign: TypeAlias = Literal[Design, "running", "late_entry"]
# Keyed by confidence level in percent, such as "5" or "97.5".
Bounds: TypeAlias = dict[str, float]


class FitRequest(Request):
    method: Method = "weibull2"
    bounds: BoundsMethod = "auto"
    estimator: Estimator | None = Field(
        None, description="For rank_regression, rosemann and houpert; each has its own default."
    )
    design: Design | None = Field(None, description="Overrides the campaign's design.")
    group_size: Count | None = Field(None, description="Sudden death: units in each group.")
    failure_mode: Label | None = Field(None, description="Other modes count as suspensions.")
    shape: Annotated[float, Field(ge=0.01, le=1000), NotBoolean] | None = Field(
        None, description="A known shape (Weibayes)."
    )
    threshold: NonNegative | None = Field(None, description="For weibull3 and moments.")
    nominal_life: Positive | None = Field(None, description="For moments: Wang's t_f.")
    calculated_l10: Positive | None = Field(None, description="Adds its ECL to the result.")
    percentiles: list[Percent] = Field(default=[], max_length=50, description="Beside L10.")
    levels: list[Percent] = Field(
        default=[], max_length=50, description="Confidence levels beside 5, 10, 50, 90 and 95."
    )
    runs: Runs | None = Field(None, description="Each method has its own default.")
    seed: Seed = 0


class Estimate(Result):
    """The raw fit. A fixed shape with no failures has no scale and no L10.

    A lognormal fit has `mu` and `sigma` in place of shape and scale. Competing modes have only
    their combined L10 here.
    """

    shape: float | None
    scale: float | None
    l10: float | None
    threshold: float | None = Field(None, exclude_if=lambda value: value is None)
    mu: float | None = Field(None, exclude_if=lambda value: value is None)
    sigma: float | None = Field(None, exclude_if=lambda value: value is None)


class PercentileLife(Result):
    estimate: float | None
    bounds: Bounds


class ConformityResult(Result):
    """In percent, but for the two lives."""

    calculated_l10: float
    ecl: float
    p1: float
    p2: float
    ceiling: float
    best_l10: float | None


class GoodnessOfFit(Result):
    test: str
    statistic: float
    p_value: float
    runs: int


class CurvePoint(Result):
    """The fitted life at one share of failures, with its 5 % and 95 % bounds."""

    percent: float
    life: float | None
    lower: float | None
    upper: float | None


class RankedPoint(Result):
    """A failure on a Weibull plot: its median rank, with the 5 % and 95 % ranks, in percent."""

    life: float
    percent: float
    lower_percent: float
    upper_percent: float


class PlotMarks(Result):
    """The data as a plot shows them. A large campaign's are thinned."""

    shortest: float
    longest: float
    failures: list[RankedPoint]
    modes: dict[str, list[RankedPoint]] = Field(default={}, description="Each mode's failures.")
    suspensions: list[tuple[float, int]] = Field(description="Life and units.")
    intervals: list[tuple[float, float]] = Field(default=[], description="Last good, and life.")


class AgainstWeibull(Result):
    """A lognormal fit beside the Weibull fit of the same data. The lives are raw estimates."""

    distinguishable: bool = Field(description="The data are 8 times as likely under one of them.")
    favoured: Literal["weibull", "lognormal"] | None
    weibull_log_likelihood: float
    lognormal_log_likelihood: float
    weibull_l1: float
    lognormal_l1: float
    l1_ratio: float = Field(description="Lognormal over Weibull.")
    conclusion: str


class ModeFit(Result):
    """One failure mode, with the failures of the others as suspensions."""

    mode: str
    failures: int
    estimate: Estimate
    shape: Bounds = Field(description="Empty if the shape had to be assumed.")
    l10: Bounds
    percentiles: dict[str, PercentileLife]
    curve: list[CurvePoint]


class FitResult(Result):
    campaign: str
    method: Method
    bounds: str = Field(description="The bounds that were used.")
    exact: bool = Field(description="Whether the bounds hold their confidence exactly.")
    design: FittedDesign
    tested: int
    failures: int
    running: int = Field(0, description="Units that are still on the rig.")
    censored_modes: list[str] = Field(
        default=[], description="The campaign's failure modes that counted as suspensions."
    )
    censored_failures: int = Field(0, description="Units of those modes; not among `failures`.")
    runs: int = Field(description="0 where nothing was simulated for the bounds.")
    seed: int
    life_unit: str | None
    estimate: Estimate
    shape: Bounds
    scale: Bounds = Field(default={})
    mu: Bounds = Field(default={}, exclude_if=not_, description="Lognormal: the mean of ln life.")
    sigma: Bounds = Field(default={}, exclude_if=not_, description="Its standard deviation.")
    l10: Bounds
    percentiles: dict[str, PercentileLife] = Field(default={})
    conformity: ConformityResult | None = Field(None, exclude_if=lambda value: value is None)
    expected_ecl: float | None = Field(
        None, description="The mean ECL of a correct model on this design, in percent."
    )
    monte_carlo_error: dict[str, Bounds] = Field(
        default={}, description="Relative standard errors of the shape and l10 bounds."
    )
    goodness_of_fit: GoodnessOfFit | None = None
    curve: list[CurvePoint] = Field(default=[], description="The line and band of the plot.")
    against_weibull: AgainstWeibull | None = Field(None, exclude_if=not_)
    modes: list[ModeFit] = Field(default=[], exclude_if=not_, description="For competing_modes.")
    marks: PlotMarks | None = Field(
        None, exclude_if=not_, description="Only for a campaign of over 2,000 rows."
    )
    details: dict[str, Any] = Field(default={}, description="What only this method has.")
    warnings: list[ResultWarning] = Field(default=[])
    engine_version: str

    @property
    def design_words(self) -> str:
        """The design as it follows the size in a sentence: "stopped at a failure"."""
        if self.running:
            return f"running, {counted(self.running, 'unit')} on the rig"
        return DESIGN_WORDS.get(self.design) or in_words(self.design)


class _FitRecord(Result):
    id: int
    revision: int
    stale: bool = Field(description="The campaign was revised since, or the engine changed.")
    options: dict[str, Any] = Field(description="Those that differ from the defaults.")
    created_at: Moment


class StoredFit(_FitRecord, FitResult):
    pass


class RefusedFit(_FitRecord, Worded):
    """A fit that cannot be made, and why."""

    text_field = "error"

    campaign: str
    method: str
    error: str
    error_code: str
    engine_version: str

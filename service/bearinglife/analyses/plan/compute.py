"""The test planner: a design's outlook and cost, or the smallest designs that reach targets."""

import math
from collections import defaultdict
from dataclasses import astuple, dataclass
from functools import cache

import numpy as np

from bearinglife.analyses.plan.schemas import (
    DEFAULT_GROUP_SIZE,
    Cost,
    PlannedDesign,
    PlanRequest,
    PlanResult,
)
from bearinglife.errors import Phrase
from bearinglife.fits.compute.notices import size_notices
from bearinglife.schemas.common import ResultWarning
from bearinglife.stats import Simulation
from bearinglife.stats._bounds.pivots import draw_pivots, pivot_simulation
from bearinglife.stats._numerics.arrays import Floats, Ints
from bearinglife.stats._planning.outlook import Outlook, outlook, simulate_costs, smallest_size
from bearinglife.stats._samples.designs import truncated_weights
from bearinglife.stats._weibull.distribution import LOG_LIFE_LIMIT
from bearinglife.wording import listed, significant

_DEFAULT_TARGET_ECL = 50.0
# Tests stopped at a failure are searched with all, half and a fifth of the bearings failing.
_BEARINGS_PER_FAILURE = (1, 2, 5)
_ROUGH_RUNS = 5000
_SEARCH_SECONDS = 1.0
_SIZE_ADVICE = {
    "small_sample": "Too small to estimate L10, which takes 20 bearings and 4 failures",
    "below_recommended_size": "Below the 30 bearings and 6 failures recommended for L10",
}


@dataclass(frozen=True)
class _Design:
    tested: int
    failures: int
    sudden_death: bool

    def weights(self) -> Ints:
        if self.sudden_death:
            return np.full(self.failures, self.tested // self.failures)
        return truncated_weights(self.tested, self.failures)

    def __str__(self) -> str:
        if self.sudden_death:
            return f"{self.failures:,} groups of {self.tested // self.failures:,}"
        return f"{self.tested:,} bearings with {self.failures:,} failures"


@dataclass(frozen=True)
class _Family:
    """Designs that differ only in size."""

    bearings_per_failure: int
    sudden_death: bool

    def design(self, failures: int) -> _Design:
        return _Design(failures * self.bearings_per_failure, failures, self.sudden_death)

    def __str__(self) -> str:
        if self.sudden_death:
            return f"sudden death in groups of {self.bearings_per_failure:,}"
        return f"a test stopped when {1 / self.bearings_per_failure:.0%} have failed"


def prepare_plan(request: PlanRequest) -> Simulation[PlanResult]:
    if request.groups and request.group_size:
        design = _Design(
            request.groups * request.group_size, request.groups, request.group_size > 1
        )
    elif request.tested and request.failures:
        design = _Design(request.tested, request.failures, sudden_death=False)
    else:
        return _prepare_search(request)

    def summarise(pivots: Floats) -> PlanResult:
        expected = outlook(pivots, request.shape, _target_ecl(request))
        return _result(request, [(design, expected)])

    return pivot_simulation(design.weights(), request.runs, request.seed).then(summarise)


def _target_ecl(request: PlanRequest) -> float:
    return request.target_ecl or _DEFAULT_TARGET_ECL


def _prepare_search(request: PlanRequest) -> Simulation[PlanResult]:
    """One block for each family; its row is the failures found and that design's outlook."""
    if not (request.min_expected_ecl or request.min_probability):
        request = request.model_copy(update={"min_expected_ecl": request.target_ecl})
    families = [_Family(size, sudden_death=False) for size in _BEARINGS_PER_FAILURE]
    if request.group_size != 1:
        families.append(_Family(request.group_size or DEFAULT_GROUP_SIZE, sudden_death=True))
    families = [kind for kind in families if 2 * kind.bearings_per_failure <= request.max_tested]

    def simulate(block: int) -> Floats:
        failures, expected = _search(families[block], request)
        return np.array([[failures, *astuple(expected)]])

    def summarise(rows: Floats) -> PlanResult:
        ends = {
            family: (family.design(int(failures)), Outlook(*values))
            for family, (failures, *values) in zip(families, rows.tolist(), strict=True)
        }
        short = [family for family, (_, expected) in ends.items() if not _meets(expected, request)]
        found = [end for family, end in ends.items() if family not in short]
        result = _result(request, sorted(found, key=lambda end: (end[0].tested, end[0].failures)))
        result.targets, result.reached = _targets_in_words(request), bool(found)
        if not found:
            result.warnings.append(_unreachable(*ends[families[0]], request))
        elif short:
            message = (
                f"With at most {request.max_tested:,} bearings, the target is out of reach for "
                f"{listed([str(family) for family in short])}."
            )
            result.warnings.append(ResultWarning(code="some_designs_too_large", message=message))
        return result

    return Simulation(len(families), simulate, summarise, _SEARCH_SECONDS)


def _search(family: _Family, request: PlanRequest) -> tuple[int, Outlook]:
    """The fewest failures that meet the targets, or else the most allowed, and their outlook."""
    most = request.max_tested // family.bearings_per_failure

    @cache
    def expect(failures: int, runs: int) -> Outlook:
        pivots = draw_pivots(family.design(failures).weights(), runs, request.seed)
        return outlook(pivots, request.shape, _target_ecl(request))

    def fewest(runs: int, guess: int) -> int:
        found = smallest_size(lambda size: _meets(expect(size, runs), request), 2, most, guess)
        return found or most

    # A few runs find the neighbourhood; all of them then decide, as for a given design.
    failures = fewest(request.runs, fewest(min(request.runs, _ROUGH_RUNS), 2))
    return failures, expect(failures, request.runs)


def _meets(expected: Outlook, request: PlanRequest) -> bool:
    return (
        expected.expected_ecl >= (request.min_expected_ecl or 0)
        and expected.probability >= (request.min_probability or 0)
        and expected.log_ratio_median <= math.log(request.max_bound_ratio or math.inf)
    )


def _targets_in_words(request: PlanRequest) -> list[str]:
    targets = []
    if request.min_expected_ecl:
        targets.append(f"an expected ECL of at least {request.min_expected_ecl:g} %")
    if request.min_probability:
        targets.append(
            f"at least a {100 * request.min_probability:g} % chance of an ECL of "
            f"{_target_ecl(request):g} %"
        )
    if request.max_bound_ratio:
        targets.append(f"a median L10,95 / L10,5 of at most {request.max_bound_ratio:g}")
    return targets


def _unreachable(largest: _Design, expected: Outlook, request: PlanRequest) -> ResultWarning:
    message = (
        f"No design of at most {request.max_tested:,} bearings reaches "
        f"{listed(_targets_in_words(request))}. A test of {largest} gives an expected ECL of "
        f"{expected.expected_ecl:.2f} %, a {100 * expected.probability:.2f} % chance of an ECL of "
        f"{_target_ecl(request):g} %, and a median L10,95 / L10,5 of "
        f"{significant(_ratio(expected.log_ratio_median), 3)}. "
    )
    advice = Phrase("{}Relax the target, or raise {max_tested}.", message)
    return ResultWarning(code="target_unreachable", message=advice)


def _ratio(log_ratio: float) -> float | None:
    return math.exp(log_ratio) if log_ratio <= LOG_LIFE_LIMIT else None


def _result(request: PlanRequest, designs: list[tuple[_Design, Outlook]]) -> PlanResult:
    return PlanResult(
        **request.model_dump(include={"label", "shape", "runs", "seed"}),
        target_ecl=_target_ecl(request),
        designs=[_planned(design, expected, request) for design, expected in designs],
        warnings=_size_warnings([design for design, _ in designs]),
    )


def _size_warnings(designs: list[_Design]) -> list[ResultWarning]:
    too_small = defaultdict(list)
    for design in designs:
        for notice in size_notices(design.tested, design.failures):
            too_small[notice.code].append(str(design))
    return [
        ResultWarning(code=code, message=f"{_SIZE_ADVICE[code]}: {listed(names)}.")
        for code, names in too_small.items()
    ]


def _planned(design: _Design, expected: Outlook, request: PlanRequest) -> PlannedDesign:
    usable_rigs = design.failures if design.sudden_death else design.tested
    rigs = min(request.rigs or usable_rigs, usable_rigs)
    durations, bearing_hours = simulate_costs(
        design.weights(), shape=request.shape, rigs=rigs, runs=request.runs, seed=request.seed
    )
    return PlannedDesign(
        design="sudden_death"
        if design.sudden_death
        else ("complete" if design.failures == design.tested else "failure_truncated"),
        tested=design.tested,
        failures=design.failures,
        group_size=design.tested // design.failures if design.sudden_death else None,
        rigs=rigs,
        expected_ecl=expected.expected_ecl,
        expected_ecl_error=expected.expected_ecl_error,
        probability=expected.probability,
        bound_ratio=_ratio(expected.log_ratio_median),
        bound_ratio_90=_ratio(expected.log_ratio_90),
        duration=_cost(durations),
        bearing_hours=_cost(bearing_hours),
    )


def _cost(values: Floats) -> Cost:
    low, median, high = np.quantile(values, [0.05, 0.5, 0.95])
    return Cost(mean=float(values.mean()), median=median, interval=(low, high))

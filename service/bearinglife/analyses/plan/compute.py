"""The test planner: a design's outlook and cost, or the smallest designs that reach targets."""

import math
from collections import defaultdict
from dataclasses import asdict, astuple, dataclass
from typing import Any

import numpy as np

from bearinglife.analyses.plan.demonstration import demonstration_plan
from bearinglife.analyses.plan.schemas import (
    DEFAULT_GROUP_SIZE,
    PlannedDesign,
    PlanRequest,
    PlanResult,
)
from bearinglife.errors import Phrase
from bearinglife.fits.compute.notices import size_notices
from bearinglife.schemas.common import ResultWarning
from bearinglife.stats import (
    Floats,
    LifeTestDesign,
    Outlook,
    Simulation,
    plan_costs,
    plan_outlook,
    smallest_design,
)
from bearinglife.wording import listed, significant

_DEFAULT_TARGET_ECL = 50.0
# Tests stopped at a failure are searched with all, half and a fifth of the bearings failing.
_BEARINGS_PER_FAILURE = (1, 2, 5)
_SEARCH_SECONDS = 1.0
_SIZE_ADVICE = {
    "small_sample": "Too small to estimate L10, which takes 20 bearings and 4 failures",
    "below_recommended_size": "Below the 30 bearings and 6 failures recommended for L10",
}


@dataclass(frozen=True)
class _Family:
    """Designs that differ only in size."""

    bearings_per_failure: int
    sudden_death: bool

    def design(self, failures: int) -> LifeTestDesign:
        return LifeTestDesign(failures * self.bearings_per_failure, failures, self.sudden_death)

    def __str__(self) -> str:
        if self.sudden_death:
            return f"sudden death in groups of {self.bearings_per_failure:,}"
        return f"a test stopped when {1 / self.bearings_per_failure:.0%} have failed"


def prepare_plan(request: PlanRequest) -> Simulation[PlanResult]:
    if request.required_life is not None:
        result = demonstration_plan(request, request.required_life, _target_ecl(request))
        return Simulation.finished(result)
    if request.groups and request.group_size:
        design = LifeTestDesign(
            request.groups * request.group_size, request.groups, request.group_size > 1
        )
    elif request.tested and request.failures:
        design = LifeTestDesign(request.tested, request.failures, sudden_death=False)
    else:
        return _prepare_search(request)
    outlook = plan_outlook(design, target_ecl=_target_ecl(request), **_simulated(request))
    return outlook.then(lambda expected: _result(request, [(design, expected)]))


def _simulated(request: PlanRequest) -> dict[str, Any]:
    return request.model_dump(include={"shape", "runs", "seed"})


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
        design, expected = smallest_design(
            lambda outlook: _meets(outlook, request),
            **asdict(families[block]),
            max_tested=request.max_tested,
            target_ecl=_target_ecl(request),
            **_simulated(request),
        )
        return np.array([[design.failures, *astuple(expected)]])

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


def _meets(expected: Outlook, request: PlanRequest) -> bool:
    return (
        expected.expected_ecl >= (request.min_expected_ecl or 0)
        and expected.probability >= (request.min_probability or 0)
        and expected.bound_ratio <= (request.max_bound_ratio or math.inf)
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


def _unreachable(largest: LifeTestDesign, expected: Outlook, request: PlanRequest) -> ResultWarning:
    message = (
        f"No design of at most {request.max_tested:,} bearings reaches "
        f"{listed(_targets_in_words(request))}. A test of {largest} gives an expected ECL of "
        f"{expected.expected_ecl:.2f} %, a {100 * expected.probability:.2f} % chance of an ECL of "
        f"{_target_ecl(request):g} %, and a median L10,95 / L10,5 of "
        f"{significant(_finite(expected.bound_ratio), 3)}. "
    )
    advice = Phrase("{}Relax the target, or raise {max_tested}.", message)
    return ResultWarning(code="target_unreachable", message=advice)


def _finite(ratio: float) -> float | None:
    return ratio if ratio < math.inf else None


def _result(request: PlanRequest, designs: list[tuple[LifeTestDesign, Outlook]]) -> PlanResult:
    return PlanResult(
        **_simulated(request),
        label=request.label,
        target_ecl=_target_ecl(request),
        designs=[_planned(design, expected, request) for design, expected in designs],
        warnings=_size_warnings([design for design, _ in designs]),
    )


def _size_warnings(designs: list[LifeTestDesign]) -> list[ResultWarning]:
    too_small = defaultdict(list)
    for design in designs:
        for notice in size_notices(design.tested, design.failures):
            too_small[notice.code].append(str(design))
    return [
        ResultWarning(code=code, message=f"{_SIZE_ADVICE[code]}: {listed(names)}.")
        for code, names in too_small.items()
    ]


def _planned(design: LifeTestDesign, expected: Outlook, request: PlanRequest) -> PlannedDesign:
    costs = plan_costs(design, rigs=request.rigs, **_simulated(request))
    return PlannedDesign(
        design="sudden_death"
        if design.sudden_death
        else ("complete" if design.failures == design.tested else "failure_truncated"),
        tested=design.tested,
        failures=design.failures,
        group_size=design.tested // design.failures if design.sudden_death else None,
        expected_ecl=expected.expected_ecl,
        expected_ecl_error=expected.expected_ecl_error,
        probability=expected.probability,
        bound_ratio=_finite(expected.bound_ratio),
        bound_ratio_90=_finite(expected.bound_ratio_90),
        **asdict(costs),
    )

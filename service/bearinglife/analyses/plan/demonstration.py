"""A demonstration plan, with its chances and its caveats."""

from dataclasses import replace
from decimal import ROUND_CEILING, Context

from bearinglife.analyses.plan.schemas import (
    DemonstrationPlan,
    PassChance,
    PlanRequest,
    PlanResult,
)
from bearinglife.errors import Phrase
from bearinglife.schemas.common import ResultWarning
from bearinglife.stats import Demonstration, plan_demonstration
from bearinglife.wording import counted, significant

_LIFE_RATIOS = (1, 1.5, 2, 3, 5, 10)
# A warning comes if a shape that is wrong by this factor would raise the risk by half.
_SHAPE_ERROR, _RISK_GROWTH = 1.3, 1.5


def demonstration_plan(request: PlanRequest, required_life: float, target_ecl: float) -> PlanResult:
    confidence = request.confidence or 90.0
    plan = plan_demonstration(
        required_life,
        shape=request.shape,
        percentile=request.percentile or 10.0,
        confidence=confidence,
        failures=request.failures or 0,
        tested=request.tested,
        test_time=request.test_time,
    )
    life_ratio_90 = plan.life_ratio_to_pass(0.9)
    demonstration = DemonstrationPlan(
        tested=plan.tested,
        test_time=plan.test_time,
        failures=plan.failures,
        required_life=required_life,
        percentile=plan.percentile,
        required_l10=plan.required_l10,
        confidence=confidence,
        confidence_reached=plan.confidence,
        pass_chances=[
            PassChance(life_ratio=ratio, probability=plan.chance_to_pass(ratio))
            for ratio in _LIFE_RATIOS
        ],
        life_ratio_90=life_ratio_90,
        conclusion=_conclusion(plan, confidence, life_ratio_90),
    )
    return PlanResult(
        **request.model_dump(include={"label", "shape", "seed"}),
        target_ecl=target_ecl,
        runs=0,
        designs=[],
        demonstration=demonstration,
        warnings=_shape_warnings(plan, is_given="shape" in request.model_fields_set),
    )


def _conclusion(plan: Demonstration, confidence: float, life_ratio_90: float) -> str:
    # Rounded up, since a test that stops a little early shows nothing.
    time = float(Context(4, ROUND_CEILING).create_decimal(f"{plan.test_time:.12g}"))
    allowed = f"at most {plan.failures:,} fail" if plan.failures else "none fail"
    return (
        f"Run {counted(plan.tested, 'bearing')} to a life of {time:,.10g}. "
        f"If {allowed}{'s' if plan.failures < 2 else ''}, L{plan.percentile:g} is at least "
        f"{plan.required_life:,.10g} with {confidence:g} % confidence, at an assumed Weibull shape "
        f"of {plan.shape:g}. To pass 9 times in 10, the bearings need "
        f"{significant(life_ratio_90, 2)} times the required life."
    )


def _shape_warnings(plan: Demonstration, *, is_given: bool) -> list[ResultWarning]:
    warnings = []
    if not is_given and plan.test_time != plan.required_life:
        message = Phrase("The plan rests on a shape of {:g}. Give your own {shape}.", plan.shape)
        warnings.append(ResultWarning(code="shape_assumed", message=message))
    others = (replace(plan, shape=plan.shape * _SHAPE_ERROR**power) for power in (-1, 1))
    worst = min(others, key=lambda other: other.confidence)
    if 100 - worst.confidence > _RISK_GROWTH * (100 - plan.confidence):
        advice = (
            f"If the true shape is {worst.shape:.2g}, a pass gives only {worst.confidence:.0f} % "
            "confidence. The nearer the test time is to the required life, the less the shape "
            "matters."
        )
        warnings.append(ResultWarning(code="depends_on_shape", message=advice))
    return warnings

"""What the methods other than weibull2 share: a simulated curve's result, ranks and warnings."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from itertools import accumulate
from typing import Any

from bearinglife.errors import Notice, Phrase
from bearinglife.fits.compute.context import FitContext, level_key
from bearinglife.fits.compute.notices import three_parameter_notices
from bearinglife.fits.schemas import Bounds, FitResult, RankedPoint
from bearinglife.stats import (
    CurveBounds,
    CurveFit,
    Sample,
    Simulation,
    ThresholdBounds,
    plotting_positions,
)
from bearinglife.wording import significant

_LISTED_FAILURES = 300
_NEAR_FIRST_FAILURE = 0.95
_FAILURES_BELOW_A_SOUND_BOUND = 5


def keyed(by_level: Mapping[float, float]) -> Bounds:
    return {level_key(level): value for level, value in by_level.items()}


def ranked_points(sample: Sample) -> list[RankedPoint]:
    ranks = plotting_positions(sample, _LISTED_FAILURES)
    rows = zip(ranks.lives, 100 * ranks.median, 100 * ranks.lower, 100 * ranks.upper, strict=True)
    return [
        RankedPoint(life=life, percent=median, lower_percent=lower, upper_percent=upper)
        for life, median, lower, upper in rows
    ]


def simulate_bounds(
    context: FitContext, fit: CurveFit, more_percents: Sequence[float] = ()
) -> Simulation[CurveBounds]:
    return fit.bounds(
        percentiles=sorted({10, *context.percentiles, *context.curve_percents, *more_percents}),
        levels=context.levels,
        runs=context.request.runs,
        seed=context.request.seed,
    )


def curve_fields(context: FitContext, fit: CurveFit, found: CurveBounds) -> dict[str, Any]:
    """The fields of a FitResult that follow from a curve and its simulated bounds."""
    estimate = {"shape": fit.shape, "scale": fit.scale, "l10": fit.l10}
    return {"estimate": estimate, **bounds_fields(context, fit.life, found)}


def bounds_fields(
    context: FitContext, life: Callable[[float], float], found: CurveBounds | ThresholdBounds
) -> dict[str, Any]:
    """The fields of a FitResult that hold simulated bounds. `life` is the fit, by percent."""
    return {
        "runs": found.runs,
        "shape": keyed(found.shape),
        "l10": keyed(found.life[10]),
        "percentiles": {
            level_key(percent): {
                "estimate": life(percent),
                "bounds": keyed(found.life[percent]),
            }
            for percent in context.percentiles
        },
        "monte_carlo_error": {
            "shape": keyed(found.shape_error),
            "l10": keyed(found.life_error[10]),
        },
        "curve": _band(context, life, found.life),
    }


def _band(
    context: FitContext,
    life: Callable[[float], float],
    bounds: Mapping[float, Mapping[float, float]],
) -> list[dict[str, float]]:
    """A result's `curve`, from the fitted life and the bounds by percent and level.

    Far beyond the data a simulated bound can turn back. The band then keeps its last value, since
    a later life cannot be shorter.
    """
    percents = sorted(context.curve_percents)
    lower = accumulate((bounds[percent][5] for percent in percents), max)
    upper = [*accumulate((bounds[percent][95] for percent in reversed(percents)), min)]
    return [
        {"percent": percent, "life": life(percent), "lower": low, "upper": high}
        for percent, low, high in zip(percents, lower, reversed(upper), strict=True)
    ]


def prepare_four_parameters(
    context: FitContext, fit: CurveFit, details: Mapping[str, Any], notices: Sequence[Notice]
) -> Simulation[FitResult]:
    """`details` and `notices` are the model's own; those of its simulation are added."""

    def result(found: CurveBounds) -> FitResult:
        spread = {f"simulated_{name}": keyed(values) for name, values in found.spread.items()}
        return context.result(
            bounds="simulated",
            exact=False,
            details={
                "estimator": fit.estimator,
                **details,
                "bend_p_value": found.bend_p_value,
                **spread,
                "not_converged": found.not_converged,
            },
            notices=[
                *notices,
                *_simulation_notices(found),
                *_tail_notices(context),
                *unscored_notices(context),
            ],
            **curve_fields(context, fit, found),
        )

    return simulate_bounds(context, fit).then(result)


def threshold_notices(context: FitContext, threshold: float) -> list[Notice]:
    notices = three_parameter_notices(context.tested)
    first = float(context.sample.lives[context.sample.failed][0])
    if threshold > _NEAR_FIRST_FAILURE * first:
        message = (
            f"The threshold, {significant(threshold)}, runs close to the first failure, "
            f"{significant(first)}. It rests on that one life, and another test may fail earlier."
        )
        notices.append(Notice("threshold_near_first_failure", message))
    return notices


def unscored_notices(context: FitContext) -> list[Notice]:
    if context.request.calculated_l10 is None:
        return []
    message = Phrase(
        "The ECL is defined for a two-parameter Weibull fit of the data as tested, so method {} "
        "gives none. Use {method=weibull2}.",
        context.request.method,
    )
    return [Notice("ecl_not_defined", message)]


def unscored(context: FitContext, sample: Sample, notices: Sequence[Notice]) -> FitContext:
    """The context in which weibull2 fits `sample` for a method that gives no ECL."""
    return replace(
        context,
        observed=sample,
        request=context.request.model_copy(update={"calculated_l10": None}),
        notices=(*context.notices, *notices, *unscored_notices(context)),
    )


def late_life_notices(context: FitContext) -> list[Notice]:
    """For approximate bounds of a life that the test did not reach."""
    last = 100 * plotting_positions(context.sample, 2).median[-1]
    if max((10, *context.percentiles)) <= last:
        return []
    message = (
        f"Above {significant(last, 2)} % failed, the rank of the last failure, the lives follow "
        "from the form of the curve alone, and their bounds may be too narrow."
    )
    return [Notice("beyond_the_data", message)]


def _tail_notices(context: FitContext) -> list[Notice]:
    """A small test is warned against four parameters altogether."""
    if three_parameter_notices(context.tested):
        return []
    ranks = plotting_positions(context.sample, _LISTED_FAILURES).median
    message = (
        f"Below {significant(100 * ranks[_FAILURES_BELOW_A_SOUND_BOUND - 1], 2)} % failed lie "
        f"fewer than {_FAILURES_BELOW_A_SOUND_BOUND} failures. Lives there rest on the form of "
        "the curve, and their bounds may be too narrow."
    )
    return [Notice("beyond_the_data", message), *late_life_notices(context)]


def _simulation_notices(found: CurveBounds) -> list[Notice]:
    notices = []
    # A fit that is a straight line has no spread, and a warning of its own.
    if found.spread and not found.bend_is_significant:
        message = (
            f"A two-parameter Weibull distribution gives a bend this strong by chance "
            f"(p = {found.bend_p_value:.2g}), so the bounds allow for there being none. Do not "
            "take the bend as a minimum life."
        )
        notices.append(Notice("bend_not_significant", message))
    if found.not_converged:
        message = (
            f"In {found.not_converged:,} of {found.runs:,} runs a simulated fit did not converge. "
            "The bounds rest on the other runs."
        )
        notices.append(Notice("simulated_fits_not_converged", message))
    return notices

"""The three-parameter Weibull fit: a threshold, then the two-parameter fit of what lies beyond."""

from typing import Any

from bearinglife.errors import Notice, Phrase
from bearinglife.fits.compute import weibull2
from bearinglife.fits.compute.context import FitContext
from bearinglife.fits.compute.curves import (
    bounds_fields,
    keyed,
    late_life_notices,
    threshold_notices,
    unscored,
)
from bearinglife.fits.schemas import Bounds, FitResult
from bearinglife.stats import (
    Simulation,
    ThresholdBounds,
    ThresholdFit,
    beyond_threshold,
    fit_threshold,
    mean_unbiased_fit,
    threshold_bounds,
)

_FAILURES_FOR_MEANS = 4
# The first does not allow for a threshold that straightens the plot. The others describe
# bounds that a result with an estimated threshold does not lead with.
_NOT_WITH_AN_ESTIMATED_THRESHOLD = ("poor_fit", "runs_not_used", "bounds_out_of_range")


def prepare(context: FitContext) -> Simulation[FitResult]:
    request = context.request
    if request.threshold is not None:
        message = "The threshold was given. The bounds hold only if it is the true threshold."
        return _taken_as_known(context, request.threshold, [Notice("fixed_threshold", message)])
    fit = fit_threshold(context.sample)
    bounds = threshold_bounds(
        context.sample,
        percentiles=sorted({10, *context.percentiles, *context.curve_percents}),
        levels=context.levels,
        runs=request.runs,
        seed=request.seed,
    )
    published = _taken_as_known(context, fit.threshold, _notices(context, fit))
    return published.beside(bounds).then(lambda both: _allowing_for(context, fit, *both))


def _taken_as_known(
    context: FitContext, threshold: float, notices: list[Notice]
) -> Simulation[FitResult]:
    """Morariu and Zaharia's result: the two-parameter bounds of the lives beyond the threshold."""
    sample = beyond_threshold(context.sample, threshold)

    def result(fit: FitResult) -> FitResult:
        fields = fit.model_dump() | _shifted_lives(fit, threshold)
        fields |= {"exact": False, "expected_ecl": None}
        fields["details"]["median_unbiased"] = _medians(fields)
        if context.stops_at_failures and context.failures >= _FAILURES_FOR_MEANS:
            means = mean_unbiased_fit(sample, context.request.seed)
            fields["details"]["mean_unbiased"] = vars(means) | {"l10": threshold + means.l10}
        return FitResult.model_validate(fields)

    return weibull2.prepare(unscored(context, sample, notices)).then(result)


def _allowing_for(
    context: FitContext, fit: ThresholdFit, published: FitResult, found: ThresholdBounds
) -> FitResult:
    """The same estimates, with bounds that allow for the uncertainty of the threshold."""
    fields: dict[str, Any] = published.model_dump()
    fields |= {
        "bounds": "simulated",
        **bounds_fields(context, fit.life, found),
        "scale": keyed(found.scale),
        "goodness_of_fit": None,
        "warnings": [
            each for each in published.warnings if each.code not in _NOT_WITH_AN_ESTIMATED_THRESHOLD
        ],
    }
    fields["details"] |= {
        "median_unbiased": _medians(fields),
        "correlation": fit.correlation,
        "threshold_bounds": keyed(found.threshold),
        "morariu_zaharia": {
            "shape": published.shape,
            "scale": published.scale,
            "l10": published.l10,
            **{f"l{percent}": life.bounds for percent, life in published.percentiles.items()},
        },
    }
    return FitResult.model_validate(fields)


def _medians(fields: dict[str, Any]) -> dict[str, float | None]:
    return {name: fields[name].get("50") for name in ("shape", "scale", "l10")}


def _shifted_lives(fit: FitResult, threshold: float) -> dict[str, Any]:
    """Every life with the threshold added back. The scale stays that of the lives beyond it."""

    def life(beyond: float | None) -> float | None:
        return None if beyond is None else threshold + beyond

    def lives(bounds: Bounds) -> Bounds:
        return {level: threshold + beyond for level, beyond in bounds.items()}

    errors = dict(fit.monte_carlo_error)
    if "l10" in errors:
        errors["l10"] = {
            level: error * fit.l10[level] / (threshold + fit.l10[level])
            for level, error in errors["l10"].items()
        }
    return {
        "estimate": dict(fit.estimate) | {"l10": life(fit.estimate.l10), "threshold": threshold},
        "l10": lives(fit.l10),
        "percentiles": {
            percent: {"estimate": life(each.estimate), "bounds": lives(each.bounds)}
            for percent, each in fit.percentiles.items()
        },
        "curve": [
            dict(point) | {name: life(getattr(point, name)) for name in ("life", "lower", "upper")}
            for point in fit.curve
        ],
        "monte_carlo_error": errors,
    }


def _notices(context: FitContext, fit: ThresholdFit) -> list[Notice]:
    message = (
        "The bounds allow for the uncertainty of the threshold. Morariu and Zaharia's, in the "
        "details, take it as known and are too narrow, most of all below L10."
    )
    notices = [Notice("threshold_taken_as_known", message)]
    advice = Phrase(
        "It is set to 0, so the estimate is the two-parameter fit. The bounds still allow for a "
        "threshold, so {method=weibull2} gives narrower ones."
    )
    if fit.diverges:
        cause = "The threshold diverges: the plot gets straighter as it goes to minus infinity."
        notices.append(Notice("threshold_diverges", Phrase("{} {}", cause, advice)))
    elif fit.threshold == 0:
        cause = "The best threshold is negative."
        notices.append(Notice("threshold_at_zero", Phrase("{} {}", cause, advice)))
    return notices + late_life_notices(context) + threshold_notices(context, fit.threshold)

"""The three-parameter Weibull fit: a threshold, then the two-parameter fit of what lies beyond."""

from dataclasses import replace
from typing import Any

from bearinglife.errors import Notice
from bearinglife.fits.compute import weibull2
from bearinglife.fits.compute.context import FitContext
from bearinglife.fits.compute.curves import threshold_notices, unscored_notices
from bearinglife.fits.schemas import Bounds, FitResult
from bearinglife.stats._numerics.simulation import Simulation
from bearinglife.stats._thresholds.threshold import (
    FEWEST_FAILURES,
    ThresholdFit,
    beyond_threshold,
    fit_threshold,
    mean_unbiased_fit,
)


def prepare(context: FitContext) -> Simulation[FitResult]:
    given = context.request.threshold
    estimated = fit_threshold(context.sample) if given is None else None
    threshold = estimated.threshold if estimated else given or 0.0
    beyond = replace(
        context,
        observed=beyond_threshold(context.sample, threshold),
        request=context.request.model_copy(update={"calculated_l10": None}),
        notices=(*context.notices, *_notices(context, estimated), *unscored_notices(context)),
    )

    def result(fit: FitResult) -> FitResult:
        fields = fit.model_dump() | _shifted_lives(fit, threshold)
        fields |= {"exact": False, "expected_ecl": None}
        fields["details"] |= _unbiased_estimates(beyond, fields, threshold)
        if estimated:
            # The test of fit does not allow for a threshold that was chosen to straighten the plot.
            fields["goodness_of_fit"] = None
            fields["warnings"] = [each for each in fit.warnings if each.code != "poor_fit"]
            fields["details"]["correlation"] = estimated.correlation
        return FitResult.model_validate(fields)

    return weibull2.prepare(beyond).then(result)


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


def _unbiased_estimates(
    beyond: FitContext, fields: dict[str, Any], threshold: float
) -> dict[str, Any]:
    found = {
        "median_unbiased": {name: fields[name].get("50") for name in ("shape", "scale", "l10")}
    }
    if beyond.stops_at_failures and beyond.failures >= FEWEST_FAILURES:
        shape, scale, l10 = mean_unbiased_fit(beyond.sample, beyond.request.seed)
        found["mean_unbiased"] = {"shape": shape, "scale": scale, "l10": threshold + l10}
    return found


def _notices(context: FitContext, fit: ThresholdFit | None) -> list[Notice]:
    if fit is None:
        message = "The threshold was given. The bounds hold only if it is the true threshold."
        return [Notice("fixed_threshold", message)]
    message = (
        "The bounds take the estimated threshold as known, so they are too narrow. Do not rely on "
        "the lower bound of any life below L10."
    )
    notices = [Notice("threshold_taken_as_known", message)]
    if fit.diverges:
        message = (
            "The threshold diverges: the plot keeps getting straighter as it goes to minus "
            "infinity. It is set to 0, which is the two-parameter fit."
        )
        notices.append(Notice("threshold_diverges", message))
    elif fit.threshold == 0:
        message = "The best threshold is negative, so it is set to 0: the two-parameter fit."
        notices.append(Notice("threshold_at_zero", message))
    return notices + threshold_notices(context, fit.threshold)

"""Wang's higher-moment method. It changes an observation, so it has no bounds and no ECL."""

from bearinglife.errors import Notice, Phrase
from bearinglife.fits.compute import weibull2
from bearinglife.fits.compute.context import FitContext, level_key
from bearinglife.fits.compute.curves import threshold_notices, unscored, unscored_notices
from bearinglife.fits.schemas import FitResult
from bearinglife.stats import MomentsFit, Simulation, fit_moments
from bearinglife.wording import significant

_INDEX_TOLERANCE = 0.05


def prepare(context: FitContext) -> Simulation[FitResult]:
    request = context.request
    fit = fit_moments(
        context.sample, threshold=request.threshold, nominal_life=request.nominal_life
    )
    longest = float(context.sample.lives[-1])
    changes = {"nominal_life": fit.nominal_life, "replaced_life": longest}
    details = changes | describe_moments(fit)
    if fit.fallback:
        return _two_parameters(context, fit.fallback, details)
    result = context.result(
        bounds="none",
        exact=False,
        runs=0,
        estimate={
            "shape": fit.beyond.shape,
            "scale": fit.beyond.scale,
            "l10": fit.life(10),
            "threshold": fit.threshold,
        },
        shape={},
        l10={},
        percentiles={
            level_key(percent): {"estimate": fit.life(percent), "bounds": {}}
            for percent in context.percentiles
        },
        curve=[
            {"percent": percent, "life": fit.life(percent), "lower": None, "upper": None}
            for percent in context.curve_percents
        ],
        details=details,
        notices=_notices(context, fit, longest),
    )
    return Simulation.finished(result)


def _two_parameters(
    context: FitContext, cause: str, details: dict[str, float | None]
) -> Simulation[FitResult]:
    message = Phrase(
        "Wang's method has no solution here. {}. This is instead the two-parameter fit of the "
        "lives as tested, with no threshold. Give {threshold} and {nominal_life} to tune it.",
        cause,
    )

    def result(fit: FitResult) -> FitResult:
        estimate = fit.estimate.model_copy(update={"threshold": 0.0})
        changes = {"estimate": estimate, "details": fit.details | details, "expected_ecl": None}
        return fit.model_copy(update=changes)

    notices = [Notice("two_parameter_fallback", message)]
    return weibull2.prepare(unscored(context, context.sample, notices)).then(result)


def describe_moments(fit: MomentsFit) -> dict[str, float | None]:
    names = ("skewness", "excess_kurtosis", "skewness_shape", "kurtosis_shape", "fit_index")
    return {name: getattr(fit, name) for name in names}


def _notices(context: FitContext, fit: MomentsFit, longest: float) -> list[Notice]:
    change = (
        "Wang's method tunes the data to the model"
        if fit.nominal_life == longest
        else f"Wang's method replaced the longest life, {significant(longest)}, by "
        f"{significant(fit.nominal_life)}"
    )
    message = f"{change}. The result therefore has no bounds, and is never scored by ECL."
    notices = [Notice("observation_changed", message)]
    if fit.fit_index is None:
        message = "No Weibull distribution has this skewness or kurtosis, so there is no fit index."
        notices.append(Notice("moments_disagree", message))
    elif abs(fit.fit_index - 1) > _INDEX_TOLERANCE:
        message = Phrase(
            "The fit index is {:.3g}, where the method aims at 1. Leave out {threshold} and "
            "{nominal_life} to have them solved.",
            fit.fit_index,
        )
        notices.append(Notice("moments_disagree", message))
    if fit.threshold > 0:
        notices += threshold_notices(context, fit.threshold)
    if context.request.runs is not None:
        notices.append(Notice("runs_not_used", "This method simulates nothing, so needs no runs."))
    return notices + unscored_notices(context)

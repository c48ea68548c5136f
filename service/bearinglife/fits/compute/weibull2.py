"""The two-parameter Weibull fit: from lives, from lives and a fixed shape, or from a summary."""

from collections.abc import Iterator

from scipy.special import chdtrc

from bearinglife.errors import NoFitError, Notice, Phrase
from bearinglife.fits.compute.bounds_notices import bounds_notices
from bearinglife.fits.compute.context import FitContext, keyed_by_level
from bearinglife.fits.schemas import FitResult
from bearinglife.stats import (
    SCALE_PERCENT,
    PublishedTest,
    Sample,
    Simulation,
    WeibullAnalysis,
    fit_weibull,
    weibull_analysis,
)

_POOR_FIT = 0.05
# The likelihood-ratio test rejects too readily with few failures, hence the strict level.
_SHAPE_CONTRADICTED = 0.01


def prepare(context: FitContext) -> Simulation[FitResult]:
    request, summary = context.request, context.data.summary
    test: Sample | PublishedTest
    if summary is None:
        test = context.sample
    else:
        test = PublishedTest(**dict(summary), sudden_death=context.group_size is not None)
    analysis = weibull_analysis(
        test,
        percentiles=(SCALE_PERCENT, *context.percentiles),
        levels=context.levels,
        band=context.curve_percents,
        method=request.bounds,
        shape=request.shape,
        stopped_at_time=not context.stops_at_failures,
        runs=request.runs,
        seed=request.seed,
    )
    result = analysis.then(lambda found: _result(context, found))
    return result if result.blocks else Simulation.finished(result.run())


def _result(context: FitContext, found: WeibullAnalysis) -> FitResult:
    lives = context.life_fields(found.fitted_life, found.life)
    shape, likelihood = keyed_by_level(found.shape), found.log_likelihood
    errors = {"shape": found.shape_errors, "l10": found.l10_errors} if found.runs else {}
    return context.result(
        bounds=found.method,
        exact=found.exact,
        runs=found.runs,
        estimate={
            "shape": found.fitted_shape,
            "scale": found.fitted_life.get(SCALE_PERCENT),
            "l10": found.fitted_life.get(10),
        },
        shape=shape,
        scale=keyed_by_level(found.life[SCALE_PERCENT]),
        conformity=context.conformity(shape, lives["l10"]) if context.failures else None,
        expected_ecl=found.expected_ecl,
        monte_carlo_error={name: keyed_by_level(each) for name, each in errors.items()},
        goodness_of_fit=found.goodness and {"test": "cramer_von_mises", **vars(found.goodness)},
        details={} if likelihood is None else {"log_likelihood": likelihood},
        notices=_notices(context, found),
        **lives,
    )


def _notices(context: FitContext, found: WeibullAnalysis) -> Iterator[Notice]:
    if context.request.shape is not None:
        yield from _fixed_shape_notices(context, found)
    elif context.failures == 1:
        message: str = Phrase(
            "With one failure the shape is little more than a guess, and the bounds may miss "
            "their confidence by far. A fixed shape (option {shape}) is the better choice."
        )
        yield Notice("single_failure", message)
    if found.goodness is not None and found.goodness.p_value < _POOR_FIT:
        message = (
            "The failures do not follow a two-parameter Weibull distribution well "
            f"(p = {found.goodness.p_value:.2g}). Look at the plot for mixed failure modes, "
            "outliers or a threshold."
        )
        yield Notice("poor_fit", message)
    asked = {p: found.life[p] for p in (10, SCALE_PERCENT, *context.percentiles)}
    yield from bounds_notices(context, found.method, asked, simulated=found.runs > 0)


def _fixed_shape_notices(context: FitContext, found: WeibullAnalysis) -> Iterator[Notice]:
    shape = found.fitted_shape
    message = f"The shape is fixed at {shape:g}. The bounds hold only if that is the true shape."
    yield Notice("fixed_shape", message)
    if found.log_likelihood is None:
        message = "No unit failed, so there are only lower bounds: no estimate and no ECL."
        yield Notice("no_failures", message)
        return
    try:
        free = fit_weibull(context.sample)
    except NoFitError:
        return
    if chdtrc(1, max(0.0, 2 * (free.log_likelihood - found.log_likelihood))) < _SHAPE_CONTRADICTED:
        message = (
            f"The data speak against a shape of {shape:g}: fitted freely, it is {free.shape:.3g}."
        )
        yield Notice("shape_contradicted", message)

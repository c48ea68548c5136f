"""The two-parameter Weibull distribution as a straight line through exact median ranks."""

from bearinglife.errors import NoFitError, Phrase
from bearinglife.fits.compute.context import FitContext
from bearinglife.fits.compute.curves import (
    curve_fields,
    keyed,
    late_life_notices,
    ranked_points,
    simulate_bounds,
)
from bearinglife.fits.schemas import FitResult
from bearinglife.stats import SCALE_PERCENT, CurveBounds, Simulation, fit_rank_regression


def prepare(context: FitContext) -> Simulation[FitResult]:
    sample, pivotal = context.sample, context.stops_at_failures
    fit = fit_rank_regression(sample, context.request.estimator or "method1")
    if context.request.bounds == "pivotal" and not pivotal:
        raise NoFitError(
            Phrase("Pivotal bounds hold only where units leave at failures. Use {bounds=auto}."),
            code="bounds_do_not_apply",
        )

    def result(found: CurveBounds) -> FitResult:
        fields = curve_fields(context, fit, found)
        return context.result(
            bounds="pivotal" if pivotal else "simulated",
            exact=pivotal and not sample.heavily_tied,
            scale=keyed(found.life[SCALE_PERCENT]),
            conformity=context.conformity(fields["shape"], fields["l10"]),
            details={
                "estimator": fit.estimator,
                "correlation": fit.correlation,
                "ranks": [point.model_dump() for point in ranked_points(sample)],
            },
            notices=[] if pivotal else late_life_notices(context),
            **fields,
        )

    return simulate_bounds(context, fit, [SCALE_PERCENT]).then(result)

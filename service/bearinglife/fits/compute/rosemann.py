"""Rosemann's four-parameter model: a threshold that is approached gradually."""

from bearinglife.errors import Notice, Phrase
from bearinglife.fits.compute.context import FitContext
from bearinglife.fits.compute.curves import prepare_four_parameters
from bearinglife.fits.compute.notices import three_parameter_notices
from bearinglife.fits.schemas import FitResult
from bearinglife.stats import RosemannFit, Simulation, fit_rosemann
from bearinglife.wording import significant

_FAILURES_TO_TELL_L0_FROM_C = 100


def prepare(context: FitContext) -> Simulation[FitResult]:
    fit = fit_rosemann(context.sample, context.request.estimator or "method2")
    cost = {"log_likelihood": -fit.cost} if fit.estimator == "ml" else {"sum_of_squares": fit.cost}
    details = {"l0": fit.l0, "c": fit.c, **cost}
    return prepare_four_parameters(context, fit, details, _notices(context, fit))


def _notices(context: FitContext, fit: RosemannFit) -> list[Notice]:
    notices = three_parameter_notices(context.tested)
    if fit.l0 is None:
        message: str = Phrase(
            "The fitted curve is a straight line, as at c = 1, where L0 has no meaning. These "
            "data show no minimum life; {method=weibull2} fits the line more precisely."
        )
        return [Notice("no_bend", message), *notices]
    if context.failures <= _FAILURES_TO_TELL_L0_FROM_C:
        message = (
            f"With {context.failures:,} failures, a larger L0 with a smaller c fits about as well, "
            f"and the reverse; telling them apart takes over {_FAILURES_TO_TELL_L0_FROM_C}. "
            "Rely on the lives, not on L0 or c."
        )
        notices.append(Notice("l0_c_trade_off", message))
    if fit.l0 > fit.middle_failure:
        message = (
            f"L0, {significant(fit.l0)}, lies beyond most failures, so the bend describes the long "
            "lives. It is no minimum life, and the shape and scale are not those of the plot."
        )
        notices.append(Notice("bend_among_long_lives", message))
    if fit.sharpest:
        message = (
            f"c has reached its limit of {fit.c:.0f}, where L0 acts as a sharp threshold "
            "that follows the first failure."
        )
        notices.append(Notice("exponent_at_limit", message))
    return notices

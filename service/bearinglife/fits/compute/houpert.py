"""Houpert and Clarke's four-parameter model: a second, steeper Weibull line at short lives."""

from bearinglife.errors import Notice
from bearinglife.fits.compute.context import FitContext
from bearinglife.fits.compute.curves import prepare_four_parameters
from bearinglife.fits.compute.notices import three_parameter_notices
from bearinglife.fits.schemas import FitResult
from bearinglife.stats._curves.houpert import HoupertFit, fit_houpert
from bearinglife.stats._numerics.simulation import Simulation
from bearinglife.wording import counted

_FAILURES_FOR_A_TAIL = 10


def prepare(context: FitContext) -> Simulation[FitResult]:
    fit = fit_houpert(context.sample, context.request.estimator)
    details = {
        **fit.lines,
        "crossing_percent": fit.crossing_percent,
        "sum_of_squares": fit.sum_of_squares,
    }
    return prepare_four_parameters(context, fit, details, _notices(fit) + _size_notices(context))


def _size_notices(context: FitContext) -> list[Notice]:
    message = (
        f"{counted(context.tested, 'unit')} are too few for four parameters. Prefer method "
        "weibull2, or pool campaigns by their relative lives."
    )
    return [Notice(notice.code, message) for notice in three_parameter_notices(context.tested)]


def _notices(fit: HoupertFit) -> list[Notice]:
    if fit.crossing_percent is None:
        message = (
            "The early failures do not outlive the main line, so the fit is one straight line. "
            "Method weibull2 fits that more precisely."
        )
        return [Notice("no_bend", message)]
    notices = []
    if fit.tail_failures < _FAILURES_FOR_A_TAIL:
        message = (
            f"The line at short lives rests on {counted(fit.tail_failures, 'failure')}. "
            "Do not extrapolate along it."
        )
        notices.append(Notice("few_tail_failures", message))
    if fit.steepest:
        message = (
            "The line at short lives is ten times as steep as the main line, which is the model's "
            "limit. Method rosemann or weibull3 can describe a sharper threshold."
        )
        notices.append(Notice("slope_at_limit", message))
    return notices

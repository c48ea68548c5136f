"""Houpert and Clarke's four-parameter model: a second, steeper Weibull line at short lives."""

from bearinglife.errors import Notice, Phrase
from bearinglife.fits.compute.context import FitContext
from bearinglife.fits.compute.curves import prepare_four_parameters
from bearinglife.fits.compute.notices import three_parameter_notices
from bearinglife.fits.schemas import FitResult
from bearinglife.stats import HoupertFit, Simulation, fit_houpert
from bearinglife.wording import counted

_FAILURES_FOR_A_TAIL = 10


def prepare(context: FitContext) -> Simulation[FitResult]:
    fit = fit_houpert(context.sample, context.request.estimator)
    details = {
        **fit.lines,
        "crossing_percent": fit.crossing_percent,
        "sum_of_squares": fit.sum_of_squares,
        "bounds_estimator": "nonlinear",
    }
    notices = _notices(fit) + _size_notices(context)
    if fit.estimator == "two_lines":
        message = Phrase(
            "Two lines give no sound bounds near their crossing, so the bounds, level 50 "
            "included, are those of {estimator=nonlinear}. Rely on them, not on the estimate."
        )
        notices.append(Notice("bounds_of_nonlinear_fit", message))
    return prepare_four_parameters(context, fit, details, notices)


def _size_notices(context: FitContext) -> list[Notice]:
    message = Phrase(
        "{} are too few for four parameters. Prefer {method=weibull2}, or pool campaigns by their "
        "relative lives.",
        counted(context.tested, "unit"),
    )
    return [Notice(notice.code, message) for notice in three_parameter_notices(context.tested)]


def _notices(fit: HoupertFit) -> list[Notice]:
    if fit.crossing_percent is None:
        message: str = Phrase(
            "The early failures do not outlive the main line, so the fit is one straight line. "
            "Use {method=weibull2} to fit that more precisely."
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
        message = Phrase(
            "The line at short lives is ten times as steep as the main line, which is the model's "
            "limit. For a sharper threshold, use {method=rosemann} or {method=weibull3}."
        )
        notices.append(Notice("slope_at_limit", message))
    return notices

"""The lognormal fit, and how it compares with the Weibull fit of the same data."""

import math
from collections.abc import Iterator

from bearinglife.errors import NoFitError, Notice
from bearinglife.fits.compute.bounds_notices import bounds_notices
from bearinglife.fits.compute.context import FitContext, keyed_by_level
from bearinglife.fits.compute.curves import unscored_notices
from bearinglife.fits.schemas import AgainstWeibull, FitResult
from bearinglife.stats import LognormalBounds, Simulation, lognormal_bounds, weibull_or_lognormal
from bearinglife.wording import UNIT_SYMBOLS, significant

# Beyond e^14, about a million, the figure itself no longer matters.
_LARGEST_LOG_RATIO = 14.0


def prepare(context: FitContext) -> Simulation[FitResult]:
    found = lognormal_bounds(
        context.sample,
        percentiles=(10, 50, *context.percentiles, *context.curve_percents),
        levels=context.levels,
        method="auto" if context.request.bounds == "pivotal" else context.request.bounds,
        stopped_at_time=not context.stops_at_failures,
    )
    fit = found.fit
    result = context.result(
        bounds=found.method,
        exact=found.exact,
        runs=0,
        estimate={"shape": None, "scale": None, "l10": fit.l10, "mu": fit.mu, "sigma": fit.sigma},
        shape={},
        mu=keyed_by_level(found.mu),
        sigma=keyed_by_level(found.sigma),
        against_weibull=_against_weibull(context),
        details={"log_likelihood": fit.log_likelihood},
        notices=_notices(context, found),
        **context.life_fields(found.fitted_life, found.life),
    )
    return Simulation.finished(result)


def _notices(context: FitContext, found: LognormalBounds) -> Iterator[Notice]:
    if context.failures == 1:
        message = (
            "With one failure the scatter is little more than a guess, and the bounds may miss "
            "their confidence by far."
        )
        yield Notice("single_failure", message)
    # The bounds of μ are those of L50.
    shown = {percent: found.life[percent] for percent in (10, 50, *context.percentiles)}
    yield from bounds_notices(context, found.method, shown)
    yield from unscored_notices(context)


def _against_weibull(context: FitContext) -> AgainstWeibull | None:
    try:
        choice = weibull_or_lognormal(context.sample)
        weibull_l1, lognormal_l1 = choice.weibull.life(1), choice.lognormal.life(1)
    except NoFitError:
        return None
    lead = choice.lognormal.log_likelihood - choice.weibull.log_likelihood
    times = (
        "over a million" if abs(lead) > _LARGEST_LOG_RATIO else significant(math.exp(abs(lead)), 2)
    )
    better = "lognormal" if lead > 0 else "Weibull"
    unit = f" {UNIT_SYMBOLS[context.data.life_unit]}" if context.data.life_unit else ""
    ratio = lognormal_l1 / weibull_l1
    lives = (
        f"The lognormal L1, {significant(lognormal_l1, 3)}{unit}, is {significant(ratio, 3)} times "
        f"the Weibull L1, {significant(weibull_l1, 3)}{unit} (both raw fits)."
    )
    if choice.favoured:
        conclusion = (
            f"The data favour the {better}: they are {times} times as likely under it. {lives}"
        )
    else:
        conclusion = (
            f"The data cannot tell the lognormal from the Weibull: they are only {times} times as "
            f"likely under the {better}. {lives} The test does not say which is right, so rely on "
            "the shorter."
        )
    return AgainstWeibull(
        distinguishable=choice.favoured is not None,
        favoured=choice.favoured,
        weibull_log_likelihood=choice.weibull.log_likelihood,
        lognormal_log_likelihood=choice.lognormal.log_likelihood,
        weibull_l1=weibull_l1,
        lognormal_l1=lognormal_l1,
        l1_ratio=ratio,
        conclusion=conclusion,
    )

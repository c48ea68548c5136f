"""A Weibull fit of each failure mode, and the life of a unit that can fail in any of them."""

from collections.abc import Iterator
from dataclasses import replace

from bearinglife.errors import NoFitError, Notice, Phrase
from bearinglife.fits.compute.bounds_notices import ENOUGH_FAILURES, bounds_notices
from bearinglife.fits.compute.context import FitContext, keyed_by_level
from bearinglife.fits.compute.curves import unscored_notices
from bearinglife.fits.compute.layout import layout_of, samples_by_mode
from bearinglife.fits.schemas import FitResult, ModeFit
from bearinglife.stats import CompetingModes, Sample, Simulation, competing_modes, fit_weibull
from bearinglife.wording import listed


def prepare(context: FitContext) -> Simulation[FitResult]:
    whole = context.sample
    samples = samples_by_mode(context.data, layout_of(context.data, context.request))
    if len(samples) < 2:
        have = f"only {listed(list(samples))}" if samples else "none"
        raise NoFitError(
            Phrase(
                "Competing modes take failures of at least 2 modes, and this test has {}. "
                "Give each failure its mode, or use {method=weibull2}.",
                have,
            ),
            code="too_few_modes",
        )
    found = competing_modes(
        samples,
        percentiles=(10, *context.percentiles, *context.curve_percents),
        levels=context.levels,
        fallback_shape=fit_weibull(whole).shape,
        seed=context.request.seed,
    )
    # Here the modes are not fitted as one.
    kept = tuple(notice for notice in context.notices if notice.code != "mixed_failure_modes")
    result = replace(context, notices=kept).result(
        bounds="conditional",
        exact=False,
        runs=found.runs,
        estimate={"shape": None, "scale": None, "l10": found.fitted_life.get(10)},
        shape={},
        modes=list(_mode_fits(context, samples, found)),
        notices=_notices(context, found),
        **context.life_fields(found.fitted_life, found.life),
    )
    return Simulation.finished(result)


def _mode_fits(
    context: FitContext, samples: dict[str, Sample], found: CompetingModes
) -> Iterator[ModeFit]:
    for name, mode in found.modes.items():
        fit = mode.fit
        yield ModeFit(
            mode=name,
            failures=samples[name].failures,
            estimate={"shape": fit.shape, "scale": fit.scale, "l10": mode.fitted_life.get(10)},
            shape=keyed_by_level(mode.shape),
            **context.life_fields(mode.fitted_life, mode.life),
        )


def _notices(context: FitContext, found: CompetingModes) -> Iterator[Notice]:
    message = "The modes are taken as independent: none makes another come sooner."
    yield Notice("independent_modes", message)
    if assumed := [name for name, mode in found.modes.items() if mode.shape_assumed]:
        message = (
            f"Too few units failed by {listed(assumed)} to tell a shape, so the shape of all "
            "failures together is assumed. The bounds leave out its uncertainty."
        )
        yield Notice("mode_shape_assumed", message)
    if context.failures < ENOUGH_FAILURES:
        message = (
            "The bounds of the combined life can miss their confidence by several points. "
            "The lower ones tend to the safe side."
        )
        yield Notice("rough_bounds", message)
    shown = {percent: found.life[percent] for percent in (10, *context.percentiles)}
    yield from bounds_notices(context, "conditional", shown)
    yield from unscored_notices(context)

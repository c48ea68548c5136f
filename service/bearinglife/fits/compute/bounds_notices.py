"""Warnings about how far a fit's bounds can be trusted."""

from collections.abc import Iterator, Mapping

from bearinglife.errors import Notice, Phrase
from bearinglife.fits.compute.context import FitContext
from bearinglife.stats import SCALE_PERCENT
from bearinglife.wording import counted, in_words, listed

# From this many failures on, rough bounds come within a few points of their levels.
ENOUGH_FAILURES = 200


def bounds_notices(
    context: FitContext,
    method: str,
    life: Mapping[float, Mapping[float, float]],
    *,
    simulated: bool = False,
) -> Iterator[Notice]:
    """`life` holds the bounds that the result shows, by percent and level."""
    failures = context.failures
    if method == "likelihood_ratio" and failures < ENOUGH_FAILURES:
        message: str = (
            f"With {counted(failures, 'failure')}, likelihood-ratio bounds can miss their "
            "confidence by several points, mostly on the hopeful side."
        )
        yield Notice("rough_bounds", message)
    elif (
        method == "chi_square" and not context.stops_at_failures and 0 < failures < ENOUGH_FAILURES
    ):
        message = (
            "The test did not stop at a failure, so these bounds err on the safe side: their "
            "confidence can be several points higher than stated."
        )
        yield Notice("rough_bounds", message)
    elif method == "conditional" and _mostly_entered_late(context) and failures < ENOUGH_FAILURES:
        message = (
            "Most units entered late, so the bounds, above all those of the scale, can miss their "
            "confidence by several points."
        )
        yield Notice("rough_bounds", message)
    elif method == "conditional" and (near := _near_the_stop(context, life)):
        message = (
            f"The test ended close to its {listed(near)}, so "
            "those bounds rest almost only on the count of failures, and can miss their confidence "
            "by several points either way. A test that stops at a failure has exact bounds."
        )
        yield Notice("stopped_near_percentile", message)
    if context.request.runs is not None and not simulated:
        message = Phrase(
            "This fit takes {} bounds, on which {runs} has no effect.", in_words(method)
        )
        yield Notice("runs_not_used", message)
    if failures and any(len(bounds) < len(context.levels) for bounds in life.values()):
        message = "Some bounds lie outside the range of numbers, and are left out."
        yield Notice("bounds_out_of_range", message)


def _mostly_entered_late(context: FitContext) -> bool:
    sample = context.observed
    if sample is None or sample.entry_life is None:
        return False
    return bool(2 * sample.counts[sample.entry_life > 0].sum() > sample.tested)


def _near_the_stop(context: FitContext, life: Mapping[float, Mapping[float, float]]) -> list[str]:
    """The percentiles whose 5 % to 95 % bounds hold the time at which the test was stopped.

    Whether such a life lies before the stop is a matter of a count, which moves in steps.
    """
    sample = context.observed
    # A running test has a warning of its own.
    if sample is None or context.stops_at_failures or context.running:
        return []
    suspended = sample.tested - sample.failures
    stopped = 0 if sample.failed[-1] else int(sample.counts[-1])
    if 2 * stopped <= suspended or sample.failures >= ENOUGH_FAILURES:
        return []
    stop = sample.lives[-1]
    return [
        "scale" if percent == SCALE_PERCENT else f"L{percent:g}"
        for percent, bounds in life.items()
        if bounds.get(5, 0) <= stop <= bounds.get(95, stop)
    ]

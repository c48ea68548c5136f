"""Warnings that several fit methods share."""

from collections.abc import Sequence

from bearinglife.errors import Notice
from bearinglife.stats import Sample
from bearinglife.wording import counted

# Percentile: (minimum units, failures), (recommended units, failures), after Blachère and
# Morales-Espejel. A percentile between two rows takes the stricter one.
_SAMPLE_SIZES = {10: ((20, 4), (30, 6)), 5: ((40, 8), (50, 10)), 1: ((100, 20), (200, 40))}
_UNITS_FOR_THREE_PARAMETERS = 200


def size_notices(tested: int, failures: int, percentiles: Sequence[float] = ()) -> list[Notice]:
    """Whether the test is large enough for L10 and for the lowest of `percentiles`."""
    lowest = min((10, *percentiles))
    row = next((percent for percent in _SAMPLE_SIZES if percent <= lowest), 1)
    minimum, recommended = _SAMPLE_SIZES[row]
    size = f"This test has {counted(tested, 'unit')} and {counted(failures, 'failure')}"
    notices = []
    if tested < minimum[0] or failures < minimum[1]:
        message = (
            f"{size}; estimating L{row} takes at least {minimum[0]} units and {minimum[1]} "
            "failures. Rely on the bounds, not on the estimate."
        )
        notices.append(Notice("small_sample", message))
    elif tested < recommended[0] or failures < recommended[1]:
        message = (
            f"{size}; {recommended[0]} units and {recommended[1]} failures are recommended "
            f"for estimating L{row}."
        )
        notices.append(Notice("below_recommended_size", message))
    if lowest < 1:
        message = (
            f"L{lowest:g} lies beyond L1, where a life depends more on the assumed distribution "
            "than on the test. The bounds do not cover that assumption."
        )
        notices.append(Notice("beyond_l1", message))
    return notices


def three_parameter_notices(tested: int) -> list[Notice]:
    if tested >= _UNITS_FOR_THREE_PARAMETERS:
        return []
    message = (
        f"A threshold takes at least {_UNITS_FOR_THREE_PARAMETERS} units to estimate, and this "
        f"test has {tested:,}. Do not take it as a life before which no bearing fails."
    )
    return [Notice("three_parameters_small_sample", message)]


def tie_notices(sample: Sample) -> list[Notice]:
    if not sample.heavily_tied:
        return []
    message = (
        f"The {sample.failures:,} failures have only {counted(sample.distinct_failures, 'value')} "
        "of life between them, so the bounds are approximate. If failures were found at "
        "inspections, give each one's last_good."
    )
    return [Notice("tied_failures", message)]


def running_notices(running: int) -> list[Notice]:
    message = (
        f"The test is still running, with {counted(running, 'unit')} on the rig. The bounds are "
        "approximate, will change, and do not allow for stopping as soon as they look good."
    )
    return [Notice("test_running", message)] if running else []


def late_entry_notices(sample: Sample) -> list[Notice]:
    if sample.entry_life is None:
        return []
    late = int(sample.counts[sample.entry_life > 0].sum())
    message = (
        f"{late:,} of {counted(sample.tested, 'unit')} entered late. The fit allows for like "
        "units that failed unseen before that age."
    )
    if late == sample.tested:
        message += (
            f" None was watched before a life of {sample.entry_life.min():,.6g}, so anything "
            "earlier is extrapolated."
        )
    return [Notice("late_entry", message)]

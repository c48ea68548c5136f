"""How a test was run, as far as its lives show it."""

from typing import Literal, TypeAlias

import numpy as np

from bearinglife.errors import InputError, NoFitError, Phrase
from bearinglife.stats._numerics.arrays import Ints
from bearinglife.stats._samples.sample import Sample

Design: TypeAlias = Literal[
    "complete", "failure_truncated", "sudden_death", "time_truncated", "general", "interval"
]
# A weight vector has one entry for each failure, so this bounds its memory.
MAX_SIMULATED_FAILURES = 1_000_000


def infer_design(sample: Sample) -> Design:
    """The simplest design that explains when the unfailed units left the test.

    Parameters
    ----------
    sample : Sample

    Returns
    -------
    str
        "complete", "failure_truncated", "sudden_death", "time_truncated", "interval", or
        "general" for any other suspensions and for late entry.

    Examples
    --------
    >>> infer_design(Sample.of([120, 180, 200], failed=[True, True, False], counts=[1, 1, 8]))
    'time_truncated'
    """
    if sample.last_good is not None:
        return "interval"
    sample = sample.started
    if sample.entry_life is not None:
        return "general"
    if sample.failed.all() and sample.failures:
        return "complete"
    if sample.failed[:-1].all():
        return "failure_truncated" if sample.stops_at_failures else "time_truncated"
    return "general" if sample.sudden_death_size is None else "sudden_death"


def tied_and_suspended(sample: Sample) -> tuple[Ints, Ints]:
    """For each failure row: its count, and the units suspended from then until the next."""
    return sample.counts[sample.failed], sample.suspensions_after_failures


def sudden_death_size(sample: Sample) -> int | None:
    return sample.sudden_death_size


def leaving_weights(sample: Sample) -> Ints | None:
    """Units leaving at each failure, the failed one included; None if any leave in between."""
    if not sample.stops_at_failures:
        return None
    require_simulable(sample.failures)
    if size := sample.sudden_death_size:
        return np.full(sample.failures, size, dtype=np.int64)
    tied, suspended = tied_and_suspended(sample)
    weights = np.ones(sample.failures, dtype=np.int64)
    weights[np.cumsum(tied) - 1] += suspended
    return weights


def truncated_weights(tested: int, failures: int) -> Ints:
    """The weights of a test of `tested` units that is stopped at failure number `failures`."""
    if not 1 <= failures <= tested:
        raise InputError(f"failures must lie from 1 to tested ({tested}), not {failures}.")
    require_simulable(failures)
    weights = np.ones(failures, dtype=np.int64)
    weights[-1] += tested - failures
    return weights


def require_simulable(failures: int) -> None:
    if failures > MAX_SIMULATED_FAILURES:
        raise NoFitError(
            Phrase(
                "Tests with more than {:,} failures cannot be simulated. "
                "Use {method=weibull2} with {bounds=auto}.",
                MAX_SIMULATED_FAILURES,
            ),
            code="too_many_failures",
        )

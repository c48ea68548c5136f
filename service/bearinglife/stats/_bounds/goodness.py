"""Does a two-parameter Weibull fit? A Cramér-von Mises test on the total time on test.

Under the fit, z = t^β̂ is exponential, so the shares U_i = Σ_j min(z_j, z_i)/Σ_j min(z_j, z_r)
of the first r − 1 failures are like ordered uniform values, whatever the suspensions. The
statistic is free of shape and scale, so its distribution is simulated once for a design.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from bearinglife.stats._bounds.pivotal import SmallerDesign
from bearinglife.stats._bounds.pivots import SimulatedDesign
from bearinglife.stats._numerics.arrays import Floats
from bearinglife.stats._numerics.simulation import block_generator
from bearinglife.stats._samples.designs import tied_and_suspended
from bearinglife.stats._samples.sample import Sample
from bearinglife.stats._weibull.likelihood import relative_log_lives, solve_shape

_RUNS = 2000
# Two failures go into the two parameters, and a third leaves next to nothing to test.
_MIN_DISTINCT_FAILURES = 4


@dataclass(frozen=True)
class Goodness:
    """`p_value` is the share of `runs` simulated tests whose statistic was as large."""

    statistic: float
    p_value: float
    runs: int


def goodness_of_fit(sample: Sample, seed: int = 0) -> Goodness | None:
    """None for inspection data, for late entry and for fewer than four distinct failures."""
    sample = sample.started
    if sample.last_good is not None or sample.entry_life is not None:
        return None
    if sample.failed.sum() < _MIN_DISTINCT_FAILURES:
        return None
    # The test ends at the last failure, which makes any design like one stopped at failures.
    log_lives, counts = relative_log_lives(sample), sample.counts.astype(np.float64)
    log_lives = np.minimum(log_lives - log_lives[sample.failed][-1], 0)
    mean_failed = float((counts * log_lives)[sample.failed].sum()) / sample.failures
    powers = np.exp(solve_shape(log_lives, counts, mean_failed) * log_lives)
    on_test = np.cumsum(counts * powers) + (sample.tested - np.cumsum(counts)) * powers
    tied, suspended = tied_and_suspended(sample)
    shares = np.repeat(on_test[sample.failed] / on_test[-1], tied)
    statistic = float(_cramer_von_mises(shares[:-1, None])[0])
    simulated = _null_statistics(SmallerDesign.of(tied, suspended).weights, seed)
    as_large = _RUNS - int(np.searchsorted(simulated, statistic))
    return Goodness(statistic, (1 + as_large) / (1 + _RUNS), _RUNS)


def _cramer_von_mises(shares: Floats) -> Floats:
    size = len(shares)
    even = (np.arange(size)[:, None] + 0.5) / size
    return np.asarray(((shares - even) ** 2).sum(axis=0) + 1 / (12 * size))


@lru_cache(maxsize=1024)
def _null_statistics(weights: tuple[float, ...], seed: int) -> Floats:
    design = SimulatedDesign(weights)
    times = design.failure_times(design.variates(block_generator(seed, 0), _RUNS))
    powers = (times / times[-1]) ** design.pivots(times)[:, 0]
    on_test = np.cumsum(design.at_risk[:, None] * np.diff(powers, axis=0, prepend=0), axis=0)
    return np.sort(_cramer_von_mises(on_test[:-1] / on_test[-1]))

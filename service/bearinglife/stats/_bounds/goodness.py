"""Does a two-parameter Weibull fit? A Cramér-von Mises test on the total time on test.

Under the fit, z = t^β̂ is exponential, so the shares U_i = Σ_j min(z_j, z_i)/Σ_j min(z_j, z_r)
of the first r − 1 failures are like ordered uniform values, whatever the suspensions. Fitting
the shape makes them more even than that, by an amount that depends on the design, so the
statistic's distribution is simulated.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from bearinglife.stats._bounds.pivotal import MANY_FAILURES, SmallerDesign
from bearinglife.stats._bounds.pivots import SimulatedDesign
from bearinglife.stats._numerics.arrays import Floats
from bearinglife.stats._numerics.simulation import block_generator
from bearinglife.stats._samples.designs import tied_and_suspended
from bearinglife.stats._samples.sample import Sample
from bearinglife.stats._weibull.exposure import exposure
from bearinglife.stats._weibull.likelihood import relative_log_lives, solve_shape

_RUNS = 2000
# Two failures go into the two parameters, and a third leaves next to nothing to test.
_MIN_DISTINCT_FAILURES = 4
# The shapes, over the fitted one, between which the simulated tests are fitted by interpolation.
_SHAPE_RATIOS = np.exp(np.sinh(np.linspace(-2.2, 2.2, 89)))
_MOST_STEPS_AT_RISK = 1000


@dataclass(frozen=True)
class Goodness:
    """A test of fit.

    Attributes
    ----------
    statistic : float
        Cramér and von Mises's W².
    p_value : float
        The share of simulated tests whose statistic was as large. Below 0.05 the fit is poor.
    runs : int
        The number of simulated tests.
    """

    statistic: float
    p_value: float
    runs: int


def goodness_of_fit(sample: Sample, seed: int = 0) -> Goodness | None:
    """Test whether lives follow a two-parameter Weibull distribution.

    Parameters
    ----------
    sample : Sample
    seed : int

    Returns
    -------
    Goodness or None
        None for inspection data, for late entry, and for fewer than four distinct failures.

    Examples
    --------
    >>> two_lots = Sample.of([10, 11, 12, 13, 14, 15, 500, 520, 540, 560, 580, 600])
    >>> goodness_of_fit(two_lots).p_value < 0.05
    True
    """
    sample = sample.started
    if sample.last_good is not None or sample.entry_life is not None:
        return None
    if sample.distinct_failures < _MIN_DISTINCT_FAILURES:
        return None
    # For this purpose the test ends at its last failure.
    log_lives, counts = relative_log_lives(sample), sample.counts.astype(np.float64)
    log_lives = np.minimum(log_lives - log_lives[sample.failed][-1], 0)
    mean_failed = float((counts * log_lives)[sample.failed].sum()) / sample.failures
    log_powers = solve_shape(log_lives, counts, mean_failed) * log_lives
    tied, suspended = tied_and_suspended(sample)
    shares = np.repeat(_shares_on_test(np.exp(log_powers), counts)[sample.failed], tied)
    statistic = float(_cramer_von_mises(shares[:-1, None])[0])
    if np.isin(log_lives, log_lives[sample.failed]).all():
        simulated = _statistics_of_design(SmallerDesign.of(tied, suspended).weights, seed)
    else:
        simulated = _statistics_at_risk(log_powers, counts, sample.failures, seed)
    as_large = _RUNS - int(np.searchsorted(simulated, statistic))
    return Goodness(statistic, (1 + as_large) / (1 + _RUNS), _RUNS)


def _shares_on_test(powers: Floats, counts: Floats) -> Floats:
    """The share of the total time on test that has passed at each life, along the last axis."""
    on_test = np.cumsum(counts * powers, axis=-1) + (counts.sum() - np.cumsum(counts)) * powers
    return np.asarray(on_test / on_test[..., -1:])


def _cramer_von_mises(shares: Floats) -> Floats:
    size = len(shares)
    even = (np.arange(size)[:, None] + 0.5) / size
    return np.asarray(((shares - even) ** 2).sum(axis=0) + 1 / (12 * size))


@lru_cache(maxsize=1024)
def _statistics_of_design(weights: tuple[float, ...], seed: int) -> Floats:
    """Sorted, for tests whose units leave only at failures. It is free of shape and scale."""
    design = SimulatedDesign(weights)
    times = design.failure_times(design.variates(block_generator(seed, 0), _RUNS))
    powers = (times / times[-1]) ** design.pivots(times)[:, 0]
    on_test = np.cumsum(design.at_risk[:, None] * np.diff(powers, axis=0, prepend=0), axis=0)
    return np.sort(_cramer_von_mises(on_test[:-1] / on_test[-1]))


def _statistics_at_risk(log_powers: Floats, counts: Floats, failures: int, seed: int) -> Floats:
    """Sorted, for tests that have as many units at risk at each life as this one had.

    The failures before the last are placed anew, and the shape is fitted to them again.
    `log_powers` are ln z, with 0 at the last failure.
    """
    if counts.size > _MOST_STEPS_AT_RISK:
        steps, step_of_row = np.unique(np.round(log_powers, 2), return_inverse=True)
        log_powers, counts = steps, np.bincount(step_of_row, counts).astype(float)
    failures, powers = min(failures, MANY_FAILURES), np.exp(log_powers)
    shares = _shares_on_test(powers, counts)
    drawn = np.sort(block_generator(seed, 0).random((_RUNS, failures - 1))).T
    row = np.searchsorted(shares, drawn)
    at_risk = np.cumsum(counts[::-1])[::-1]
    drawn_powers = powers[row] - (shares[row] - drawn) * (counts @ powers) / at_risk[row]
    logs = np.log(np.maximum(drawn_powers, 1e-300))

    # The fitted shape rises with the mean log life of the failures, so a table inverts it.
    log_totals, means, _ = exposure(log_powers, counts, _SHAPE_RATIOS)
    grid = np.arange(_SHAPE_RATIOS.size)
    place = np.interp(logs.sum(axis=0) / failures, means - 1 / _SHAPE_RATIOS, grid)
    below = np.minimum(place.astype(np.int64), grid[-2])

    # What the units that left before each row add to the time on test, by shape and row.
    terms = counts * np.exp(np.outer(_SHAPE_RATIOS, log_powers))
    left_before = np.cumsum(terms, axis=1) - terms
    lower, upper = (
        (left_before[at, row] + at_risk[row] * np.exp(_SHAPE_RATIOS[at] * logs))
        / np.exp(log_totals[at])
        for at in (below, below + 1)
    )
    return np.sort(_cramer_von_mises(lower + (place - below) * (upper - lower)))

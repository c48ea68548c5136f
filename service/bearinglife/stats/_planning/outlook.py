"""What a test design can be expected to show, and what it costs, before it is run."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from bearinglife.stats._bounds.pivots import correct_model_ecls, expected_ecl, life_pivots
from bearinglife.stats._numerics.arrays import Floats, Ints
from bearinglife.stats._numerics.simulation import block_generator
from bearinglife.stats._weibull.distribution import log_hazard

# Pivots use blocks from 0 up; this keeps the costs' random stream apart from theirs.
_COST_BLOCK = 2**40
_COST_VALUES = 2_000_000
_MIN_COST_RUNS = 200
_ERROR_BATCHES = 20


@dataclass(frozen=True)
class Outlook:
    """Over simulated tests: a correct model's mean ECL with its standard error, its chance to
    reach a target, and the median and 90 % point of ln(L10,95 / L10,5)."""

    expected_ecl: float
    expected_ecl_error: float
    probability: float
    log_ratio_median: float
    log_ratio_90: float


def outlook(pivots: Floats, shape: float, target_ecl: float) -> Outlook:
    """In each test ln(L10,95 / L10,5) = (u_95 − u_5) / (v·β), which falls as v rises."""
    ecls = correct_model_ecls(pivots)
    u_5, u_95 = np.quantile(life_pivots(pivots, 10), [0.05, 0.95])
    median, high = (u_95 - u_5) / (shape * np.quantile(pivots[:, 0], [0.5, 0.1]))
    # Most of the error lies in the quantiles that all runs share, so each batch takes its own.
    batches = [expected_ecl(batch) for batch in np.array_split(pivots, _ERROR_BATCHES)]
    return Outlook(
        expected_ecl=float(ecls.mean()),
        expected_ecl_error=float(np.std(batches, ddof=1)) / math.sqrt(_ERROR_BATCHES),
        probability=float((ecls >= target_ecl).mean()),
        log_ratio_median=float(median),
        log_ratio_90=float(high),
    )


def simulate_costs(
    weights: Ints, *, shape: float, rigs: int, runs: int, seed: int
) -> tuple[Floats, Floats]:
    """The duration and the bearing-hours of simulated tests, in units of L10.

    With equal weights (a complete or sudden-death test) a rig runs one group until its first
    failure and then takes the next. Otherwise a rig holds one bearing, and the survivors take
    turns so that they age evenly, which keeps the test stopped at a failure.
    """
    runs = min(runs, max(_COST_VALUES // weights.size, _MIN_COST_RUNS))
    variates = block_generator(seed, _COST_BLOCK).standard_exponential((weights.size, runs))
    if (weights == weights[0]).all():
        lives = _life_at(variates / weights[0], shape)
        return queue_duration(lives, rigs), weights[0] * lives.sum(axis=0)
    at_risk = np.cumsum(weights[::-1])[::-1, None]
    gaps = np.diff(_life_at(np.cumsum(variates / at_risk, axis=0), shape), axis=0, prepend=0)
    return (gaps * np.maximum(at_risk / rigs, 1)).sum(axis=0), (gaps * at_risk).sum(axis=0)


def _life_at(cumulative_hazard: ArrayLike, shape: float) -> Floats:
    return np.asarray(np.divide(cumulative_hazard, math.exp(log_hazard(10))) ** (1 / shape))


def queue_duration(lives: Floats, rigs: int) -> Floats:
    """When the last rig stops, if each row of `lives` in turn goes to the first free rig."""
    free_at = lives[:rigs].T.copy()
    runs = np.arange(lives.shape[1])
    for life in lives[rigs:]:
        free_at[runs, free_at.argmin(axis=1)] += life
    return np.asarray(free_at.max(axis=1))


def smallest_size(suffices: Callable[[int], bool], low: int, high: int, guess: int) -> int | None:
    """The size from `low` to `high` at which `suffices` turns true; None if `high` falls short.

    Steps double outwards from `guess`, since large sizes are the slow ones to try.
    """
    short, enough = low - 1, high + 1
    size, step = guess, max(1, guess // 32)
    while enough - short > 1:
        if suffices(size):
            enough = size
        else:
            short = size
        if enough > high:
            size = min(size + step, high)
        elif short < low:
            size = max(size - step, low)
        else:
            size = (short + enough) // 2
        step *= 2
    return enough if enough <= high else None

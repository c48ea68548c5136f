"""How long a test will take."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from bearinglife.errors import require_positive
from bearinglife.stats._bounds.pivots import DEFAULT_RUNS
from bearinglife.stats._numerics.arrays import Floats, Ints
from bearinglife.stats._numerics.simulation import block_generator
from bearinglife.stats._planning.design import LifeTestDesign, weights_of
from bearinglife.stats._weibull.distribution import log_cumulative_hazard

# Pivots use blocks from 0 up; this keeps the costs' random stream apart from theirs.
_COST_BLOCK = 2**40
_COST_VALUES = 2_000_000
_MIN_COST_RUNS = 200


@dataclass(frozen=True)
class Spread:
    """A quantity over simulated tests.

    Attributes
    ----------
    mean, median : float
    interval : tuple of float
        Nine tests in ten lie within.
    """

    mean: float
    median: float
    interval: tuple[float, float]


@dataclass(frozen=True)
class PlanCosts:
    """What a test costs, in multiples of the bearings' true L10.

    Attributes
    ----------
    rigs : int
        The rigs in use.
    duration : Spread
        Until the test stops.
    bearing_hours : Spread
        The running time of all bearings together.
    """

    rigs: int
    duration: Spread
    bearing_hours: Spread


def plan_costs(
    design: LifeTestDesign,
    *,
    shape: float,
    rigs: int | None = None,
    runs: int = DEFAULT_RUNS,
    seed: int = 0,
) -> PlanCosts:
    """Simulate the duration and the bearing-hours of a test.

    In a complete or sudden-death test, a rig runs one bearing or group until it fails, and then
    takes the next. Otherwise the survivors take turns on the rigs, so that they age evenly.

    Parameters
    ----------
    design : LifeTestDesign
    shape : float
        The assumed Weibull shape.
    rigs : int, optional
        By default everything runs at once.
    runs : int
        Simulated tests; fewer are used where there are many failures.
    seed : int

    Returns
    -------
    PlanCosts

    Examples
    --------
    >>> costs = plan_costs(LifeTestDesign(30, 6), shape=1.1, rigs=10)
    >>> round(costs.duration.mean, 1), round(costs.bearing_hours.mean)
    (5.3, 53)
    """
    usable = design.failures if design.sudden_death else design.tested
    rigs = usable if rigs is None else min(rigs, usable)
    require_positive(shape=shape, rigs=rigs, runs=runs)
    runs = min(runs, max(_COST_VALUES // design.failures, _MIN_COST_RUNS))
    variates = block_generator(seed, _COST_BLOCK).standard_exponential((design.failures, runs))
    durations, bearing_hours = _costs(weights_of(design), variates, shape, rigs)
    return PlanCosts(rigs, _spread(durations), _spread(bearing_hours))


def _costs(weights: Ints, variates: Floats, shape: float, rigs: int) -> tuple[Floats, Floats]:
    if (weights == weights[0]).all():
        lives = _life_at(variates / weights[0], shape)
        return _queue_duration(lives, rigs), weights[0] * lives.sum(axis=0)
    at_risk = np.cumsum(weights[::-1])[::-1, None]
    gaps = np.diff(_life_at(np.cumsum(variates / at_risk, axis=0), shape), axis=0, prepend=0)
    return (gaps * np.maximum(at_risk / rigs, 1)).sum(axis=0), (gaps * at_risk).sum(axis=0)


def _life_at(cumulative_hazard: ArrayLike, shape: float) -> Floats:
    return np.asarray(
        np.divide(cumulative_hazard, math.exp(log_cumulative_hazard(10))) ** (1 / shape)
    )


def _queue_duration(lives: Floats, rigs: int) -> Floats:
    """When the last rig stops, if each row of `lives` in turn goes to the first free rig."""
    free_at = lives[:rigs].T.copy()
    runs = np.arange(lives.shape[1])
    for life in lives[rigs:]:
        free_at[runs, free_at.argmin(axis=1)] += life
    return np.asarray(free_at.max(axis=1))


def _spread(values: Floats) -> Spread:
    low, median, high = np.quantile(values, [0.05, 0.5, 0.95]).tolist()
    return Spread(float(values.mean()), median, (low, high))

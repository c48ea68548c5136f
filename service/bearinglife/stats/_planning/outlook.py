"""What a test design can be expected to show, before it is run."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import numpy as np

from bearinglife.errors import InputError, require_positive
from bearinglife.stats._bounds.pivots import (
    DEFAULT_RUNS,
    correct_model_ecls,
    draw_pivots,
    expected_ecl,
    life_pivots,
    pivot_simulation,
)
from bearinglife.stats._numerics.arrays import Floats
from bearinglife.stats._numerics.simulation import Simulation
from bearinglife.stats._planning.design import LifeTestDesign, weights_of
from bearinglife.stats._planning.search import smallest_size
from bearinglife.stats._weibull.distribution import LOG_LIFE_LIMIT

_ERROR_BATCHES = 20
_LEAST_RUNS = 100
_ROUGH_RUNS = 5000


@dataclass(frozen=True)
class Outlook:
    """What a design shows, over simulated tests.

    Attributes
    ----------
    expected_ecl, expected_ecl_error : float
        The mean ECL of a model that predicts the true L10, and its standard error, in percent.
    probability : float
        That such a model reaches the target ECL, from 0 to 1.
    bound_ratio : float
        The median of L10,95 / L10,5. It is infinite where it is too large to represent.
    bound_ratio_90 : float
        Nine tests in ten give a smaller ratio.
    """

    expected_ecl: float
    expected_ecl_error: float
    probability: float
    bound_ratio: float
    bound_ratio_90: float


def plan_outlook(
    design: LifeTestDesign,
    *,
    shape: float,
    target_ecl: float = 50.0,
    runs: int = DEFAULT_RUNS,
    seed: int = 0,
) -> Simulation[Outlook]:
    """How well a test of this design will pin down L10, and confirm a correct model.

    Parameters
    ----------
    design : LifeTestDesign
    shape : float
        The assumed Weibull shape. It changes the ratio of the bounds, but not the ECL.
    target_ecl : float
        In percent.
    runs : int
        Simulated tests, at least 100.
    seed : int

    Returns
    -------
    Simulation of Outlook
        Call its `run`, or spread its blocks over processes.

    Examples
    --------
    >>> outlook = plan_outlook(LifeTestDesign(100, 50), shape=1.1).run()
    >>> round(outlook.expected_ecl), round(outlook.bound_ratio, 1)
    (76, 2.2)
    """
    _check(shape, runs)
    pivots = pivot_simulation(weights_of(design), runs, seed)
    return pivots.then(lambda rows: _outlook(rows, shape, target_ecl))


def smallest_design(
    suffices: Callable[[Outlook], bool],
    *,
    shape: float,
    bearings_per_failure: int = 1,
    sudden_death: bool = False,
    max_tested: int = 1000,
    target_ecl: float = 50.0,
    runs: int = DEFAULT_RUNS,
    seed: int = 0,
) -> tuple[LifeTestDesign, Outlook]:
    """The smallest design of one kind whose outlook suffices, or else the largest allowed.

    Parameters
    ----------
    suffices : callable
        Judges an `Outlook`. What suffices for one size must suffice for all larger ones.
    shape : float
        The assumed Weibull shape.
    bearings_per_failure : int
        1 runs every bearing to failure, and 5 stops when a fifth have failed.
    sudden_death : bool
        `bearings_per_failure` is then the size of each group.
    max_tested : int
    target_ecl, runs, seed
        As for `plan_outlook`.

    Returns
    -------
    design : LifeTestDesign
    outlook : Outlook

    Examples
    --------
    >>> design, outlook = smallest_design(
    ...     lambda outlook: outlook.bound_ratio <= 5, shape=1.1, bearings_per_failure=2, runs=5000
    ... )
    >>> print(design)
    28 bearings with 14 failures
    """
    _check(shape, runs)
    require_positive(bearings_per_failure=bearings_per_failure)
    most = max_tested // bearings_per_failure

    def design(failures: int) -> LifeTestDesign:
        return LifeTestDesign(failures * bearings_per_failure, failures, sudden_death)

    @cache
    def expect(failures: int, runs: int) -> Outlook:
        return _outlook(draw_pivots(weights_of(design(failures)), runs, seed), shape, target_ecl)

    def fewest(runs: int, guess: int) -> int:
        return smallest_size(lambda size: suffices(expect(size, runs)), 2, most, guess) or most

    # A few runs find the neighbourhood; all of them then decide, as for a given design.
    failures = fewest(runs, fewest(min(runs, _ROUGH_RUNS), 2))
    return design(failures), expect(failures, runs)


def _check(shape: float, runs: int) -> None:
    require_positive(shape=shape)
    if runs < _LEAST_RUNS:
        raise InputError(f"runs must be at least {_LEAST_RUNS}, not {runs}.")


def _outlook(pivots: Floats, shape: float, target_ecl: float) -> Outlook:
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
        bound_ratio=_ratio(median),
        bound_ratio_90=_ratio(high),
    )


def _ratio(log_ratio: float) -> float:
    return math.exp(log_ratio) if log_ratio <= LOG_LIFE_LIMIT else math.inf

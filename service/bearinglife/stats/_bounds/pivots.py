"""Monte Carlo draws of the pivots v = β̂/β and u = β̂·ln(η̂/η) (Thoman; McCool).

Their distribution depends only on the weights: the units that leave the test at each failure,
the failed one included. So the draws come from the unit exponential distribution, β = η = 1.
"""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from bearinglife.errors import InputError, NoFitError
from bearinglife.stats._conformity.ecl import ecl_from_risks, percent_failed
from bearinglife.stats._numerics.arrays import Floats
from bearinglife.stats._numerics.simulation import Simulation, block_generator
from bearinglife.stats._weibull.distribution import log_cumulative_hazard
from bearinglife.stats._weibull.likelihood import solve_shape

DEFAULT_RUNS = 100_000
SECONDS_PER_FAILURE = 1.5e-8

_Reals: TypeAlias = NDArray[np.floating[Any]]
# The working arrays of one block fit a core's second-level cache.
_BLOCK_VALUES = 98_304
_MAX_BLOCK_RUNS = 8192
# With more failures a block has so few runs that each run's values are better kept together.
_MAX_FAILURES_ACROSS = 200
# Fewer failures can nearly coincide, and more add up rounding error: both need double precision.
_SINGLE_PRECISION_FAILURES = range(4, 1001)
# Each step cubes the error, so one this small leaves about 1e-5 at most. It is measured against
# the curvature, which is high where a few weights dwarf the others.
_LAST_STEP = 0.03
_MAX_STEPS = 8
# With 23 random bits below them, these make a single-precision number from 1 to 2.
_BITS_OF_ONE = 0x3F800000


def draw_pivots(weights: ArrayLike, runs: int, seed: int) -> Floats:
    """One row (v, u_63.2) for each run."""
    simulation = pivot_simulation(weights, runs, seed)
    # Filled as the blocks come, which takes half the memory of joining them at the end.
    pivots, filled = np.empty((runs, 2)), 0
    for rows in map(simulation.simulate, range(simulation.blocks)):
        pivots[filled : filled + len(rows)] = rows
        filled += len(rows)
    return pivots


def pivot_simulation(weights: ArrayLike, runs: int, seed: int) -> Simulation[Floats]:
    """The rows of `draw_pivots`, block by block."""
    if runs < 1 or seed < 0:
        raise InputError(f"runs must be above 0 and seed not negative, not {runs} and {seed}.")
    design = SimulatedDesign(weights)
    size = design.block_runs

    def simulate(block: int) -> Floats:
        variates = design.variates(block_generator(seed, block), min(size, runs - block * size))
        return design.pivots(design.failure_times(variates))

    seconds = size * design.failures * SECONDS_PER_FAILURE
    return Simulation(-(-runs // size), simulate, lambda rows: rows, seconds)


def life_pivots(pivots: Floats, percent: float) -> Floats:
    """u_p = β̂·ln(L̂p/Lp) = u_63.2 + ln k(p)·(1 − v)."""
    return pivots[:, 1] + log_cumulative_hazard(percent) * (1 - pivots[:, 0])


def correct_model_ecls(pivots: Floats) -> Floats:
    """The ECL of the true L10 in each run.

    (L10/L10,10)^β_90 = exp((u_90 − u)/v_10) and (L10/L10,50)^β_50 = exp((u_50 − u)/v_50).
    """
    u = life_pivots(pivots, 10)
    v_10, v_50 = np.quantile(pivots[:, 0], [0.1, 0.5])
    u_50, u_90 = np.quantile(u, [0.5, 0.9])
    return ecl_from_risks(percent_failed((u_90 - u) / v_10), percent_failed((u_50 - u) / v_50))


def expected_ecl(pivots: Floats) -> float:
    """The mean ECL, in percent, of a model that predicts the true L10."""
    return float(correct_model_ecls(pivots).mean())


def single_exponentials(generator: np.random.Generator, size: int) -> _Reals:
    """−ln U, U being the middle of one of 2^23 equal cells; faster than NumPy's, and never 0."""
    bits = generator.bit_generator.random_raw(-(-size // 2)).view(np.uint32)[:size]
    bits >>= 9
    bits |= _BITS_OF_ONE
    values: _Reals = bits.view(np.float32)
    values -= np.float32(1 - 2**-24)
    np.log(values, out=values)
    return np.negative(values, out=values)


class SimulatedDesign:
    """Draws and fits many tests of one design at once, in arrays laid out (failure, run)."""

    def __init__(self, weights: ArrayLike, *, double: bool = False) -> None:
        self.weights = np.asarray(weights, dtype=np.float64)
        if self.weights.ndim != 1 or not (np.isfinite(self.weights) & (self.weights > 0)).all():
            raise InputError("weights must be a flat list of numbers above 0.")
        self.failures = self.weights.size
        if self.failures < 2:
            raise NoFitError(
                "A test stopped at its first failure says nothing about scatter, so it has no "
                "bounds. It takes at least 2 failures, or the lives and a fixed shape.",
                code="no_finite_fit",
            )
        self.block_runs = max(1, min(_MAX_BLOCK_RUNS, _BLOCK_VALUES // self.failures))
        self.at_risk = np.cumsum(self.weights[::-1])[::-1]
        single = not double and self.failures in _SINGLE_PRECISION_FAILURES
        self._type = np.float32 if single else np.float64
        self._mean_gaps: _Reals = (1 / self.at_risk)[:, None].astype(self._type)
        # Weights relative to the first are mostly all 1, which saves a pass over the array.
        relative = self.weights / self.weights[0]
        self._last_weight = float(relative[-1])
        uneven = (relative[:-1] != 1).any()
        self._early_weights = relative[:-1, None].astype(self._type) if uneven else None
        self._start: _Reals = self._linear_spread().astype(self._type)

    def _linear_spread(self) -> Floats:
        """Coefficients of the log lives whose sum is 1/β̂, to first order about a typical run."""
        mean_lives = np.cumsum(1 / self.at_risk)
        typical = np.log(mean_lives / mean_lives[-1])
        scaled = typical * solve_shape(typical, self.weights, float(typical.mean()))
        shares = self.weights * np.exp(scaled)
        shares /= shares.sum()
        scaled -= (shares * scaled).sum()
        slopes = shares * (1 + scaled) - 1 / self.failures
        return np.asarray(slopes[:-1] / (1 + (shares * scaled**2).sum()))

    def variates(self, generator: np.random.Generator, runs: int) -> _Reals:
        """Unit exponential variates, one for each failure of each run."""
        size = self.failures * runs
        values: _Reals
        if self._type is np.float32:
            values = single_exponentials(generator, size)
        else:
            values = generator.standard_exponential(size)
        if self.failures > _MAX_FAILURES_ACROSS:
            return values.reshape(runs, self.failures).T
        return values.reshape(self.failures, runs)

    def failure_times(self, variates: _Reals) -> _Reals:
        """Each gap between failures is a variate divided by the units at risk. Works in place."""
        times = variates
        times *= self._mean_gaps
        if self.failures > _MAX_FAILURES_ACROSS:
            return np.cumsum(times, axis=0, out=times)
        earlier, *later = times
        for row in later:
            row += earlier
            earlier = row
        return times

    def pivots(self, times: _Reals) -> Floats:
        """The maximum-likelihood (v, u_63.2) of each run."""
        # Relative to the last failure, whose own log life is 0 and needs no row.
        log_lives = times[:-1] / times[-1]
        np.log(log_lives, out=log_lives)
        mean_failed = log_lives.sum(axis=0) / self.failures
        start = np.maximum(np.einsum("i,ij->j", self._start, log_lives), -0.01 * mean_failed)
        spread, log_total = self._solve(log_lives, mean_failed, start, 0)
        rows = np.empty((spread.size, 2))
        rows[:, 0] = 1 / spread
        rows[:, 1] = (
            np.log(times[-1]) / spread + log_total + float(np.log(self.weights[0] / self.failures))
        )
        return rows

    def _solve(
        self, log_lives: _Reals, mean_failed: _Reals, spread: _Reals, steps: int
    ) -> tuple[_Reals, _Reals]:
        """σ = 1/β̂ and ln S(β̂), by Chebyshev's third-order method on σ = S'/S − mean_failed."""
        terms = np.empty_like(log_lives)
        while True:
            steps += 1
            shape = 1 / spread
            np.multiply(log_lives, shape, out=terms)
            np.exp(terms, out=terms)
            if self._early_weights is not None:
                terms *= self._early_weights
            total = terms.sum(axis=0) + self._last_weight
            terms *= log_lives
            mean = terms.sum(axis=0) / total
            terms *= log_lives
            mean_squared, shape_squared = mean * mean, shape * shape
            variance = terms.sum(axis=0) / total - mean_squared
            skew = np.einsum("ij,ij->j", terms, log_lives) / total
            skew -= mean * (3 * variance + mean_squared)
            slope = 1 + variance * shape_squared
            bend = shape * shape_squared * (variance + skew * shape / 2) / slope
            step = (mean - mean_failed - spread) / slope
            step *= 1 + np.clip(step * bend, -0.5, 0.5)
            spread = np.maximum(spread + step, spread / 2)
            unsettled = step * step * shape_squared * slope > _LAST_STEP**2
            if steps >= _MAX_STEPS or np.count_nonzero(unsettled) <= unsettled.size // 2:
                break
        change = 1 / spread - shape
        log_total = np.log(total) + change * (mean + change * (variance / 2 + change * skew / 6))
        rest = np.flatnonzero(unsettled)
        if steps >= _MAX_STEPS:
            for run in rest:
                spread[run], log_total[run] = self._solve_safely(log_lives[:, run])
        elif rest.size:
            spread[rest], log_total[rest] = self._solve(
                log_lives.take(rest, axis=1), mean_failed[rest], spread[rest], steps
            )
        return spread, log_total

    def _solve_safely(self, early_log_lives: _Reals) -> tuple[float, float]:
        """For the rare run of a lopsided design on which the fast steps circle."""
        log_lives = np.append(early_log_lives.astype(np.float64), 0.0)
        weights = self.weights / self.weights[0]
        shape = solve_shape(log_lives, weights, float(log_lives.mean()))
        return 1 / shape, float(np.log((weights * np.exp(shape * log_lives)).sum()))

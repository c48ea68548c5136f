"""Pivotal bounds: quantiles of the simulated pivots, kept for each design and applied to fits.

β_q = β̂/v_(100−q) and Lp,q = L̂p·exp(−u_p,(100−q)/β̂) (Thoman; McCool).
"""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from bearinglife.errors import InputError, Phrase
from bearinglife.stats._bounds.counted import CountedPivots, Histogram, counted_pivots
from bearinglife.stats._bounds.pivots import (
    DEFAULT_RUNS,
    SECONDS_PER_FAILURE,
    draw_pivots,
    expected_ecl,
    life_pivots,
    pivot_simulation,
)
from bearinglife.stats._bounds.query import LogBounds, Query
from bearinglife.stats._numerics.arrays import Floats, Ints
from bearinglife.stats._numerics.simulation import Simulation
from bearinglife.stats._weibull.distribution import log_cumulative_hazard

# Above this, simulation is dear and the pivots are nearly normal.
MANY_FAILURES = 200
_MAX_SUMMED_DRAWS = 16
_RUNS_BEYOND_A_BOUND = 5
# Above this, draws are counted in bins, which costs far less than sorting them.
_MOST_SORTED_RUNS = 2 * DEFAULT_RUNS
# Beside the simulation itself.
_SECONDS_PER_RUN = 6e-7
_ECL_FAILURES_SIMULATED = 1_000_000
# The first draws show where the tails begin; the margin is four standard errors at 5 %.
_PILOT_DRAWS = 2000
_PILOT_MARGIN = 0.02


@dataclass(frozen=True)
class PivotTable:
    """The quantiles of v and u_p that a query needs, with their Monte Carlo standard errors."""

    v: Floats
    v_errors: Floats
    u: Floats
    u_errors: Floats
    log_hazards: Floats
    median_v: float
    median_u10: float
    expected_ecl: float

    def bounds(self, shape: float, log_scale: float) -> LogBounds:
        return LogBounds(shape / self.v, log_scale + (self.log_hazards - self.u) / shape)

    def raw_fit(self, l10: float, shape: float, *, median_unbiased: bool) -> tuple[float, float]:
        """β̂ and ln η̂ of a summary. Median-unbiased values have their correction undone."""
        log_l10 = math.log(l10)
        if median_unbiased:
            shape *= self.median_v
            log_l10 += self.median_u10 / shape
        return shape, log_l10 - float(log_cumulative_hazard(10)) / shape


@dataclass(frozen=True)
class SmallerDesign:
    """A design of at most MANY_FAILURES failures that is censored like one of `failures`."""

    weights: tuple[float, ...]
    failures: int

    @classmethod
    def of(cls, tied: Ints, suspended: Ints) -> "SmallerDesign":
        """`suspended[i]` units leave after the `tied[i]` failures of each step."""
        failures = int(tied.sum())
        kept = min(failures, MANY_FAILURES)
        places = (np.cumsum(tied) / failures * kept - 1e-9).astype(np.int64)
        weights = 1 + np.bincount(places, suspended, kept) * (kept / failures)
        return cls(tuple(weights.tolist()), failures)

    @classmethod
    def truncated(cls, tested: int, failures: int) -> "SmallerDesign":
        return cls.of(np.array([failures]), np.array([tested - failures]))

    @classmethod
    def sudden_death(cls, groups: int, size: int) -> "SmallerDesign":
        return cls((float(size),) * min(groups, MANY_FAILURES), groups)

    def pivots(self, runs: int, seed: int) -> Floats:
        """Draws for the full design: the pivots' bias shrinks as 1/r, their scatter as 1/√r."""
        pivots = draw_pivots(self.weights, runs, seed)
        share = len(self.weights) / self.failures
        if share == 1:
            return pivots
        limit, mean = np.array([1.0, 0.0]), pivots.mean(axis=0)
        # A sum of several draws is less skewed, as the pivots of a larger test are.
        terms = min(self.failures // len(self.weights), _MAX_SUMMED_DRAWS)
        scatter = sum(np.roll(pivots - mean, shift, axis=0) for shift in range(terms))
        return np.asarray(limit + share * (mean - limit) + math.sqrt(share / terms) * scatter)


def pivot_table(weights: Ints, query: Query, runs: int, seed: int) -> Simulation[PivotTable]:
    """Finished, and remembered, if it takes under about a second; otherwise in blocks."""
    _require_runs(query, runs)
    if runs * (weights.size * SECONDS_PER_FAILURE + _SECONDS_PER_RUN) < 1:
        return Simulation.finished(_remembered_table(weights.tobytes(), query, runs, seed))
    return _simulated_table(weights, query, runs, seed)


def _simulated_table(weights: Ints, query: Query, runs: int, seed: int) -> Simulation[PivotTable]:
    if runs <= _MOST_SORTED_RUNS:
        return pivot_simulation(weights, runs, seed).then(lambda pivots: tabulate(pivots, query))
    percents = sorted({10.0, *query.percents.tolist()} - query.only_plotted)
    counting = counted_pivots(weights, percents, runs, seed)
    return counting.then(lambda counted: tabulate(counted.first_draws, query, counted))


@lru_cache(maxsize=1024)
def _remembered_table(weights: bytes, query: Query, runs: int, seed: int) -> PivotTable:
    return _simulated_table(np.frombuffer(weights, dtype=np.int64), query, runs, seed).run()


@lru_cache(maxsize=256)
def scaled_pivot_table(design: SmallerDesign, query: Query, seed: int) -> PivotTable:
    """An approximate table for any number of failures, at a fixed cost."""
    _require_runs(query, DEFAULT_RUNS)
    return tabulate(design.pivots(DEFAULT_RUNS, seed), query)


@lru_cache(maxsize=2048)
def design_ecl(design: SmallerDesign, seed: int) -> float:
    """The expected ECL of a correct model, to within about half a point, at a fixed cost."""
    runs = min(DEFAULT_RUNS, _ECL_FAILURES_SIMULATED // len(design.weights))
    return expected_ecl(design.pivots(runs, seed))


def tabulate(pivots: Floats, query: Query, counted: CountedPivots | None = None) -> PivotTable:
    """From the histograms in `counted` where it has them, and otherwise from the draws."""
    v_draws = counted.v if counted else pivots[:, 0]

    def u_draws(percent: float) -> Floats | Histogram:
        return (
            counted.u[percent] if counted and percent in counted.u else life_pivots(pivots, percent)
        )

    v, v_errors = _quantiles(v_draws, 1 - query.shape_probabilities)
    percents, tails = query.percents, 1 - query.life_probabilities
    u, u_errors = np.empty((2, percents.size))
    for percent in np.unique(percents):
        wanted = percents == percent
        u[wanted], u_errors[wanted] = _quantiles(u_draws(percent), tails[wanted])
    medians = _median(v_draws), _median(u_draws(10))
    return PivotTable(v, v_errors, u, u_errors, query.log_hazards, *medians, expected_ecl(pivots))


def _median(draws: Floats | Histogram) -> float:
    if isinstance(draws, Histogram):
        return float(draws.quantiles(np.array([0.5]))[0])
    return float(np.median(draws))


def _quantiles(draws: Floats | Histogram, probabilities: Floats) -> tuple[Floats, Floats]:
    """With standard errors, from the quantiles two binomial deviations to either side."""
    runs = draws.counts.sum() if isinstance(draws, Histogram) else draws.size
    deviations = np.sqrt(probabilities * (1 - probabilities) / runs)
    around = np.clip(probabilities + np.outer([-2, 0, 2], deviations), 0, 1)
    if isinstance(draws, Histogram):
        low, middle, high = draws.quantiles(around)
    else:
        ranks = around * (draws.size - 1)
        below = np.minimum(ranks.astype(np.int64), draws.size - 2)
        before, after = _order_statistics(draws, np.array([below, below + 1]))
        low, middle, high = before + (ranks - below) * (after - before)
    return middle, (high - low) / 4


def _order_statistics(draws: Floats, ranks: Ints) -> Floats:
    """sort(draws)[ranks]. Most percentiles need only the two tails, which sort far faster."""
    from_an_end = np.where(ranks < draws.size // 2, ranks, ranks - draws.size)
    depth = int(np.abs(from_an_end).max())
    if depth < draws.size // 8:
        pilot = np.sort(draws[:_PILOT_DRAWS])
        place = int(pilot.size * (depth / draws.size + _PILOT_MARGIN))
        low, high = draws <= pilot[place], draws >= pilot[-1 - place]
        if min(np.count_nonzero(low), np.count_nonzero(high)) > depth:
            return np.sort(draws.compress(low | high))[from_an_end]
    return np.sort(draws)[ranks]


def _require_runs(query: Query, runs: int) -> None:
    needed = math.ceil(_RUNS_BEYOND_A_BOUND / query.smallest_tail * (1 - 1e-6))
    if runs < needed:
        raise InputError(
            Phrase(
                "{levels}: a bound {:.3g} % from certainty takes at least {:,} runs, not {:,}. "
                "Ask for more {runs}, or use {bounds=conditional}.",
                100 * query.smallest_tail,
                needed,
                runs,
            )
        )

"""Quantiles of millions of pivots, from counts in fixed bins instead of sorted draws.

Counts add up across blocks, so a long simulation takes little memory and no sorting, and its
result does not depend on which worker counted which block.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from bearinglife.stats._bounds.pivots import DEFAULT_RUNS, life_pivots, pivot_simulation
from bearinglife.stats._numerics.arrays import Floats, Ints
from bearinglife.stats._numerics.simulation import Simulation
from bearinglife.stats._weibull.distribution import log_cumulative_hazard

# Interpolating within so many bins is far more accurate than ten million draws are.
_BINS = 4096
# Enough blocks to share among workers, and few enough that their counts stay small.
_MOST_BLOCKS = 128
_FEWEST_BLOCK_VALUES = 200_000


@dataclass(frozen=True)
class Histogram:
    """Counts of x in equal bins of z/(1 + |z|), with z = (x − centre)/spread.

    That maps every number, however far out in a tail, to between −1 and 1.
    """

    counts: Floats
    centre: float
    spread: float

    @classmethod
    def of(cls, draws: Floats, centre: float, spread: float) -> "Histogram":
        places = draws - centre
        sizes = np.abs(places)
        sizes += spread
        places /= sizes
        places += 1
        places *= _BINS / 2 * (1 - 1e-15)
        counts = np.bincount(places.astype(np.intp), minlength=_BINS)
        return cls(counts.astype(np.float64), centre, spread)

    def quantiles(self, probabilities: Floats) -> Floats:
        below = np.concatenate(([0], np.cumsum(self.counts)))
        ranks = np.clip(probabilities * below[-1], 0.5, below[-1] - 0.5)
        places = np.interp(ranks, below, np.linspace(-1, 1, _BINS + 1))
        return np.asarray(self.centre + self.spread * places / (1 - np.abs(places)))


@dataclass(frozen=True)
class CountedPivots:
    """The histograms of v and of u_p for some percentiles, and the first draws themselves."""

    v: Histogram
    u: dict[float, Histogram]
    first_draws: Floats


def counted_pivots(
    weights: Ints, percents: Sequence[float], runs: int, seed: int
) -> Simulation[CountedPivots]:
    """The draws of `pivot_simulation`, counted. About DEFAULT_RUNS are also kept."""
    draws, failures = pivot_simulation(weights, runs, seed), weights.size
    runs_of_a_draw = -(-runs // draws.blocks)
    joined = max(
        -(-draws.blocks // _MOST_BLOCKS), _FEWEST_BLOCK_VALUES // failures // runs_of_a_draw
    )
    blocks = -(-draws.blocks // joined)
    kept_blocks = min(-(-DEFAULT_RUNS // (joined * runs_of_a_draw)), blocks)

    # The pivots scatter as 1/√r, and u_p more as its percentile lies farther from the failures.
    spread = 1 / math.sqrt(failures)
    distances = log_cumulative_hazard(percents) - math.log(failures / weights.sum())
    scales = [(1.0, spread), *((0.0, spread * math.hypot(1, d)) for d in distances)]

    def count(pivots: Floats) -> Floats:
        columns = (pivots[:, 0], *(life_pivots(pivots, percent) for percent in percents))
        pairs = zip(columns, scales, strict=True)
        return np.array([Histogram.of(column, *scale).counts for column, scale in pairs])

    # The first blocks give their draws. The others give their counts, also in two columns.
    def simulate(block: int) -> Floats:
        pivots = draws.rows(block * joined, min((block + 1) * joined, draws.blocks))
        return pivots if block < kept_blocks else count(pivots).reshape(-1, 2)

    def summarise(rows: Floats) -> CountedPivots:
        kept = len(rows) - (blocks - kept_blocks) * len(scales) * _BINS // 2
        totals = count(rows[:kept]) + rows[kept:].reshape(-1, len(scales), _BINS).sum(axis=0)
        v, *u = (Histogram(counts, *scale) for counts, scale in zip(totals, scales, strict=True))
        return CountedPivots(v, dict(zip(percents, u, strict=True)), rows[:kept][:DEFAULT_RUNS])

    return Simulation(blocks, simulate, summarise, joined * draws.block_seconds)

"""Bounds of the three-parameter Weibull distribution that allow for an unknown threshold.

Once the true threshold is subtracted, the lives are two-parameter Weibull. How far the first
failure then stands from its fitted line depends on the design alone. So each run simulates the
test, finds the threshold at which the real first failure stands as the simulated one does, and
there undoes that run's errors of shape and scale. The runs' percentiles are the bounds.

The thresholds γ are tried along one scale, on which the lives from the first failure t_1 to the
longest life t_1 + s become

    y = ln(1 + (e^φ − 1)·(t − t_1)/s) / φ,        γ = t_1 − s/(e^φ − 1)

For φ > 0, y is ln(t − γ) scaled to run from 0 to 1. As φ falls to 0, γ goes to −∞, and below 0
the plot goes on bending the same way. Runs are not stopped at γ = 0: if they were, a test with no
true threshold would get a 5 % bound of L1 that is too long four times as often as it should be.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from bearinglife.stats._bounds.weibull import STANDARD_LEVELS
from bearinglife.stats._comparison.joint_fits import Rows
from bearinglife.stats._curves.schedule import Effort, Schedule
from bearinglife.stats._curves.simulated_bounds import (
    at_levels,
    quantiles,
    quantiles_with_errors,
    smallest_tail,
)
from bearinglife.stats._numerics.arrays import Floats
from bearinglife.stats._numerics.simulation import Simulation
from bearinglife.stats._samples.ranks import ranked_failures
from bearinglife.stats._samples.sample import Sample
from bearinglife.stats._thresholds.threshold import FEWEST_FAILURES
from bearinglife.stats._weibull.distribution import (
    LOG_LIFE_LIMIT,
    log_cumulative_hazard,
    require_percent,
)
from bearinglife.stats._weibull.exposure import batches

EFFORT = Effort(usual_runs=20_000, seconds_per_life=1.5e-7, usual_seconds=3, block_lives=40_000)
# That γ ≥ 0 enters as a limit: the two-parameter bound at this fraction of the risk.
_RISK_OF_THE_LIMIT = 0.2
_GRID_STEP = 0.03
_LOWEST_BEND, _BEND_BEYOND_ZERO_THRESHOLD = -20.0, 40.0
# The y of a unit that was suspended before the threshold, and so never at risk.
_NOT_AT_RISK = -1e6


@dataclass(frozen=True)
class ThresholdBounds:
    """The result of `threshold_bounds`.

    The truth lies below the bound at a level with that confidence, in percent.

    Attributes
    ----------
    threshold, shape, scale : dict
        Bounds by level. Those of the threshold are exact if the test stopped at failures.
    life : dict
        For each percentile, the bounds of that life by level, threshold included.
    shape_error, life_error : dict
        The relative Monte Carlo standard errors of the bounds in `shape` and `life`.
    runs : int
    """

    threshold: dict[float, float]
    shape: dict[float, float]
    scale: dict[float, float]
    life: dict[float, dict[float, float]]
    shape_error: dict[float, float]
    life_error: dict[float, dict[float, float]]
    runs: int


@dataclass(frozen=True)
class _Distributions:
    """One for each run: y = location + spread·X on the scale φ = `bend`, in units of s."""

    bend: Floats
    location: Floats
    spread: Floats

    def beyond_first_failure(self, log_hazard: float) -> Floats:
        rise = self.bend * (self.location + self.spread * log_hazard)
        return np.asarray(np.expm1(np.minimum(rise, LOG_LIFE_LIMIT / 2)) / np.expm1(self.bend))

    @property
    def gaps(self) -> Floats:
        """From the threshold to the first failure; huge where no threshold is low enough."""
        return 1 / np.maximum(np.expm1(self.bend), 1e-100)

    @property
    def shapes(self) -> Floats:
        return 1 / np.maximum(self.bend * self.spread, 1e-100)

    @property
    def scales(self) -> Floats:
        return self.gaps * np.exp(np.minimum(self.bend * self.location, LOG_LIFE_LIMIT / 2))


def threshold_bounds(
    sample: Sample,
    *,
    percentiles: Sequence[float] = (10,),
    levels: Sequence[float] = STANDARD_LEVELS,
    runs: int | None = None,
    seed: int = 0,
) -> Simulation[ThresholdBounds]:
    """Bound a three-parameter Weibull distribution whose threshold is not known.

    Parameters
    ----------
    sample : Sample
        Exact lives, with failures at 4 or more different lives.
    percentiles : sequence of float
        The lives to bound, in percent failed.
    levels : sequence of float
        Confidence levels, in percent.
    runs : int, optional
        By default 20,000; fewer for a large test, and up to a million for an extreme level.
    seed : int
        The same seed gives the same bounds.

    Returns
    -------
    Simulation of ThresholdBounds
        Call its ``run()``.

    Examples
    --------
    The threshold is estimated as 100, but nine lives allow a far lower one:

    >>> sample = Sample.of([105, 118, 135, 160, 190, 240, 310, 420, 640])
    >>> found = threshold_bounds(sample).run()
    >>> round(found.threshold[5], -1), round(found.threshold[95], -1)
    (20.0, 100.0)
    """
    tail = smallest_tail(levels)
    for percent in percentiles:
        require_percent("percentiles", percent)
    sample.refuse_late_entry("A fit with a threshold")
    ranked_failures(sample, FEWEST_FAILURES)
    schedule = Schedule.of(sample)
    lives = schedule.leaving.size
    rows = Rows(schedule.leaving, schedule.failed, np.array([lives]), simulated=True)

    def draw(generator: np.random.Generator, count: int) -> Floats:
        """Of lives with β = η = 1: the fitted shape and log scale, and the first log life."""
        log_lives = schedule.draw(generator, count)
        fit = rows.own_shapes(log_lives)
        return np.column_stack((fit.shapes, fit.log_scales, log_lives[:, 0]))

    runs = EFFORT.runs(runs, lives, tail, raised_up_to=1_000_000)
    return EFFORT.simulation(draw, lives, runs, seed).then(
        lambda found: _summarise(sample.started, found, percentiles, levels)
    )


def _summarise(
    sample: Sample, rows: Floats, percentiles: Sequence[float], levels: Sequence[float]
) -> ThresholdBounds:
    first = float(sample.lives[sample.failed][0])
    span, shares = float(sample.lives[-1]) - first, np.divide(levels, 100)
    free, no_threshold = _matching(sample, first, span, rows)

    def by_level(values: Floats) -> dict[float, float]:
        return dict(zip(levels, values.tolist(), strict=True))

    def capped(quantity: Callable[[_Distributions], Floats]) -> tuple[Floats, Floats]:
        """Bounds and relative errors of what grows without limit as the threshold goes to −∞."""
        found, errors = quantiles_with_errors(quantity(free), shares)
        most, its_errors = quantiles_with_errors(
            quantity(no_threshold), 1 - _RISK_OF_THE_LIMIT * (1 - shares)
        )
        return np.minimum(found, most), np.where(found < most, errors / found, its_errors / most)

    life, life_error = {}, {}
    for percent in percentiles:
        log_hazard = float(log_cumulative_hazard(percent))
        beyond, errors = quantiles_with_errors(free.beyond_first_failure(log_hazard), shares)
        # Before the first failure, a threshold can only lengthen a life.
        logs = no_threshold.bend * (no_threshold.location + no_threshold.spread * log_hazard)
        least_log, its_errors = quantiles_with_errors(logs, _RISK_OF_THE_LIMIT * shares)
        found, least = first + span * beyond, first * np.exp(np.clip(least_log, -LOG_LIFE_LIMIT, 0))
        bounds = np.maximum(found, least)
        life[percent] = by_level(bounds)
        life_error[percent] = by_level(np.where(found > least, span * errors / bounds, its_errors))
    shapes, shape_errors = capped(lambda each: each.shapes)
    # The scale is L63.2 less the threshold. A negative threshold would inflate its lower bounds,
    # and one that is stopped at 0 would shrink its upper bounds, so each side takes the safer.
    thresholds = np.maximum(first - span * free.gaps, 0)
    scales = quantiles(first + span * free.beyond_first_failure(0) - thresholds, shares)
    larger = np.maximum(scales, span * capped(lambda each: each.scales)[0])
    return ThresholdBounds(
        threshold=at_levels(thresholds, levels),
        shape=by_level(shapes),
        scale=by_level(np.where(shares > 0.5, larger, np.maximum(scales, 0))),
        life=life,
        shape_error=by_level(shape_errors),
        life_error=life_error,
        runs=len(rows),
    )


def _matching(
    sample: Sample, first: float, span: float, rows: Floats
) -> tuple[_Distributions, _Distributions]:
    """The distributions under which each run gives the real fit: with a threshold, and without."""
    at_zero = math.log1p(span / first)
    ends = np.arcsinh([_LOWEST_BEND, at_zero + _BEND_BEYOND_ZERO_THRESHOLD]) / _GRID_STEP
    # Half steps keep the grid off φ = 0, where the formula of y divides by zero.
    grid = np.sinh(_GRID_STEP * (np.arange(math.floor(ends[0]), ends[1]) + 0.5))
    bends = np.sort(np.append(grid, at_zero))
    log_shapes, log_scales = _fits_by_bend(sample, (sample.lives - first) / span, bends)
    # The fitted log cumulative hazard at the first failure falls as the threshold nears it.
    shortfalls = np.maximum.accumulate(np.exp(log_shapes) * log_scales)
    run_shapes, run_log_scales, run_firsts = rows.T

    def undone(bend: Floats) -> _Distributions:
        spread = run_shapes / np.exp(np.interp(bend, bends, log_shapes))
        location = np.interp(bend, bends, log_scales) - spread * run_log_scales
        return _Distributions(bend, location, spread)

    matched = np.interp(run_shapes * (run_log_scales - run_firsts), shortfalls, bends)
    return undone(matched), undone(np.array([at_zero]))


def _fits_by_bend(sample: Sample, beyond: Floats, bends: Floats) -> tuple[Floats, Floats]:
    """The log shape and log scale of y on each scale φ. `beyond` is (t − t_1)/s."""
    counts = sample.counts.astype(np.float64)
    rows = Rows(counts, counts * sample.failed, np.array([counts.size]))
    found = np.empty((2, bends.size))
    for batch in batches(bends.size, counts.size):
        bend = bends[batch, None]
        growth = np.expm1(bend) * beyond
        y = np.where(growth > -1, np.log1p(np.where(growth > -1, growth, 0)) / bend, _NOT_AT_RISK)
        fit = rows.own_shapes(y)
        found[:, batch] = np.log(fit.shapes[:, 0]), fit.log_scales[:, 0]
    return found[0], found[1]

"""McCool's exact bounds, for tests that stopped at failures.

The fitted log cumulative hazard is shape·z + slope·x + offset in terms of the true one, z. How
those three coefficients scatter depends on the design alone, so they are simulated with z = ln t.
"""

import numpy as np

from bearinglife.stats._bounds.pivots import single_exponentials
from bearinglife.stats._curves.schedule import Effort, Schedule, Schedules
from bearinglife.stats._load_life.likelihood import LoadRows, Planes, Reals
from bearinglife.stats._load_life.series import Series
from bearinglife.stats._numerics.arrays import Floats
from bearinglife.stats._numerics.simulation import block_generator

EFFORT = Effort(usual_runs=100_000, seconds_per_life=1.5e-8, block_lives=98_304)
# Fewer failures can lie so nearly on a line that their fit needs double precision.
_FEWEST_IN_SINGLE_PRECISION = 8
# This leaves errors of about a thousandth, which are far below those of the simulation.
_LAST_STEP = 0.05
_PILOT_RUNS_PER_FAILURE = 20
_LEAST_SPREAD = 0.05


class PivotalDraws:
    def __init__(self, series: Series) -> None:
        events = Schedules([Schedule.of(sample) for sample in series.samples])
        self._single = series.failures >= _FEWEST_IN_SINGLE_PRECISION
        precision: type = np.float32 if self._single else np.float64
        x = series.x[series.levels].repeat(events.sizes)
        self._rows = LoadRows(events.leaving, events.failed, x, precision)
        self._mean_gaps: Reals = events.mean_gaps.astype(precision)[:, None]
        self._later_rows = np.delete(np.arange(x.size), events.starts).tolist()
        self._linear_fit: Reals = self._learn_linear_fit().astype(precision)

    def log_lives(self, generator: np.random.Generator, runs: int) -> Reals:
        """Laid out (failure, run). Each gap between failures is an exponential variate."""
        size = self._mean_gaps.size * runs
        variates = (
            single_exponentials(generator, size)
            if self._single
            else generator.standard_exponential(size)
        )
        lives: Reals = variates.reshape(-1, runs)
        lives *= self._mean_gaps
        for row in self._later_rows:
            lives[row] += lives[row - 1]
        np.log(lives, out=lives)
        return lives

    def draw(self, generator: np.random.Generator, runs: int) -> Floats:
        """Rows (shape, slope, offset) that give a possible true z from the fitted one."""
        shape, slope, offset = self.fit(self.log_lives(generator, runs))
        return np.column_stack((1 / shape, -slope / shape, -offset / shape))

    def fit(self, log_lives: Reals) -> Planes:
        spread, tilt = self._linear_fit @ log_lives
        shape = 1 / np.maximum(spread, _LEAST_SPREAD)
        return self._rows.maximise(log_lives, _LAST_STEP, np.array([shape, tilt * shape]))

    def _learn_linear_fit(self) -> Floats:
        """Two rows of coefficients that turn log lives into nearly 1/shape and slope/shape.

        They come from least squares on a few pilot runs. From there, most runs need one step.
        """
        runs = _PILOT_RUNS_PER_FAILURE * self._mean_gaps.size
        log_lives = self.log_lives(block_generator(0, 0), runs).astype(np.float64)
        shape, slope, _ = self._rows.maximise(log_lives, _LAST_STEP)
        targets = np.column_stack((1 / shape, slope / shape))
        return np.asarray(np.linalg.solve(log_lives @ log_lives.T, log_lives @ targets).T)

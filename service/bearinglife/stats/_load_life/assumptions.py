"""Likelihood-ratio tests of the power law and of the common shape, simulated for the design."""

from dataclasses import dataclass
from itertools import groupby

import numpy as np

from bearinglife.stats._comparison.joint_fits import Rows
from bearinglife.stats._comparison.ratios import EqualityTest
from bearinglife.stats._curves.schedule import Effort, Schedule, Schedules
from bearinglife.stats._load_life.likelihood import LoadRows, Planes
from bearinglife.stats._load_life.series import SAME_LOG, Series
from bearinglife.stats._numerics.arrays import Bools, Floats, Ints
from bearinglife.stats._numerics.simulation import Simulation
from bearinglife.stats._pooling.pool import pool_samples

EFFORT = Effort(usual_runs=2000, seconds_per_life=3e-7, usual_seconds=2, block_lives=40_000)
SIGNIFICANCE = 5


@dataclass(frozen=True)
class Assumptions:
    """A test is None where the design cannot make it."""

    power_law: EqualityTest | None
    equal_shapes: EqualityTest | None


def check_assumptions(
    series: Series, fit: Planes, most_runs: int, seed: int
) -> Simulation[Assumptions]:
    """The power law takes 3 loads, and scatter at one. Shapes take 2 loads with 2 failures."""
    starts = np.searchsorted(series.row_levels, np.arange(series.x.size))
    first_failures = np.minimum.reduceat(np.where(series.failed, series.log_lives, np.inf), starts)
    scatters = np.maximum.reduceat(series.log_lives, starts) > first_failures + SAME_LOG
    has_shape = scatters & (series.level_failures >= 2)
    tests_law, tests_shapes = series.x.size >= 3 and scatters.any(), has_shape.sum() >= 2
    if not (tests_law or tests_shapes):
        return Simulation.finished(Assumptions(None, None))

    def statistics(layout: _Layout, log_lives: Floats, law: Planes | None = None) -> Floats:
        found = np.zeros((len(log_lives), 2))
        if tests_law:
            rows, across = layout.power_law(series.x), np.ascontiguousarray(log_lives.T)
            law = law or rows.maximise(across, last_step=0.02)
            scales, kept = layout.of_loads(series.level_failures > 0)
            free = scales.common_shape(log_lives.compress(kept, axis=1)).log_likelihood
            found[:, 0] = free - rows.log_likelihood(across, law)
        if tests_shapes:
            shapes, kept = layout.of_loads(has_shape)
            lives = log_lives.compress(kept, axis=1)
            found[:, 1] = shapes.own_shapes(lives).log_likelihood
            is_same = tests_law and (has_shape == (series.level_failures > 0)).all()
            found[:, 1] -= free if is_same else shapes.common_shape(lives).log_likelihood
        return np.maximum(2 * found, 0)

    def summarise(simulated: Floats) -> Assumptions:
        observed = _Layout(series.counts, series.failed, series.row_levels)
        law, shapes = statistics(observed, series.log_lives[None], fit)[0]
        return Assumptions(
            EqualityTest.of(law, simulated[:, 0], SIGNIFICANCE) if tests_law else None,
            EqualityTest.of(shapes, simulated[:, 1], SIGNIFICANCE) if tests_shapes else None,
        )

    events, levels = _events(series, float(fit.shape[0]))
    repeats = _Layout(events.leaving, events.failed, levels, simulated=True)
    runs = min(most_runs, EFFORT.runs(None, levels.size, SIGNIFICANCE / 100))
    return EFFORT.simulation(
        lambda generator, count: statistics(repeats, _log_lives(events, generator, count)),
        levels.size,
        runs,
        seed,
    ).then(summarise)


@dataclass(frozen=True)
class _Layout:
    """The rows of the real tests or of their repeats; `levels` numbers the load of each."""

    leaving: Floats
    failed: Floats
    levels: Ints
    simulated: bool = False

    def power_law(self, x: Floats) -> LoadRows:
        return LoadRows(self.leaving, self.failed, x[self.levels])

    def of_loads(self, chosen: Bools) -> tuple[Rows, Bools]:
        """The chosen loads, each as one test, and which rows are theirs."""
        kept = chosen[self.levels]
        sizes = np.bincount(self.levels)[chosen]
        return Rows(self.leaving[kept], self.failed[kept], sizes, simulated=self.simulated), kept


def _log_lives(events: Schedules, generator: np.random.Generator, runs: int) -> Floats:
    """Of the repeats, in which each timed test has the risk of one stopped at its last failure.

    A repeat keeps its number of failures, r, whereas a real timed test varies in it. To scatter as
    much, the total hazard must be a gamma variate of order r. A schedule draws one of order r + 1,
    times (r + ½)/(r + 1), so that factor is replaced by a beta variate.
    """
    log_lives = events.draw(generator, runs)
    failures = np.add.reduceat(events.failed, events.starts)
    if not (timed := (events.sizes > failures) & (failures > 0)).any():
        return log_lives
    log_betas = -generator.standard_exponential((runs, failures.size)) / np.maximum(failures, 1)
    shifts = timed * (log_betas - np.log((failures + 0.5) / (failures + 1)))
    return np.asarray(log_lives + shifts.repeat(events.sizes, axis=1))


def _events(series: Series, shape: float) -> tuple[Schedules, Ints]:
    """The events of a repeat, and the load of each.

    Where a load has a timed test, its tests are repeated as one, so that a unit which outlived
    the failures does so in the repeats too.
    """
    schedules, levels = [], []
    for level, numbers in groupby(range(series.levels.size), series.levels.__getitem__):
        tests = list(numbers)
        samples = [series.samples[number] for number in tests]
        if series.timed[tests].any():
            samples = [pool_samples(samples)]
        schedules += [Schedule.of(sample, shape) for sample in samples]
        levels += [level] * len(samples)
    events = Schedules(schedules)
    return events, np.repeat(levels, events.sizes)

"""Simulated repeats of a real test: when its units leave, and how many runs to make."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from bearinglife.errors import InputError, Phrase
from bearinglife.stats._numerics.arrays import Floats
from bearinglife.stats._numerics.simulation import Simulation, block_generator
from bearinglife.stats._samples.designs import leaving_weights, require_simulable
from bearinglife.stats._samples.sample import Sample
from bearinglife.stats._weibull.likelihood import fit_weibull

_RUNS_BEYOND_A_BOUND = 5
_FEWEST_DEFAULT_RUNS = 1000


@dataclass(frozen=True, eq=False)
class Schedule:
    """The units that leave a test at each event: its failures, then perhaps a final stop."""

    leaving: Floats
    failures: int

    @classmethod
    def of(cls, sample: Sample, shape: float | None = None) -> "Schedule":
        """Exact for a test that stops at failures; otherwise the nearest such test.

        A unit suspended between two failures is shared between them, so that at this `shape`
        (by default the sample's own) it has run as much risk as it really did. A stop after the
        last failure is simulated as one more failure that goes unseen.
        """
        if (weights := leaving_weights(sample)) is not None:
            return cls(weights.astype(np.float64), sample.failures)
        require_simulable(sample.failures)
        sample = sample.started
        shape, log_lives = shape or fit_weibull(sample).shape, np.log(sample.lives)
        edges = np.concatenate(([-np.inf], log_lives[sample.failed], log_lives[-1:]))
        suspended = ~sample.failed
        gap = np.cumsum(sample.failed)[suspended]
        whole = -np.expm1(shape * (edges[gap] - edges[gap + 1]))
        missed = -np.expm1(shape * (log_lives[suspended] - edges[gap + 1]))
        early = np.divide(missed, whole, out=np.ones_like(whole), where=whole > 0)

        failed_before = np.cumsum(np.where(sample.failed, sample.counts, 0))[suspended]
        counts, size = sample.counts[suspended], sample.failures + 2
        leaving = np.bincount(failed_before, counts * early, size).astype(np.float64)
        leaving += np.bincount(failed_before + 1, counts * (1 - early), size)
        leaving[1:-1] += 1
        return cls(leaving[1:] if leaving[-1] > 0 else leaving[1:-1], sample.failures)

    @property
    def failed(self) -> Floats:
        return (np.arange(self.leaving.size) < self.failures).astype(np.float64)

    @property
    def mean_gaps(self) -> Floats:
        """The mean growth of the cumulative hazard before each event."""
        gaps = 1 / np.cumsum(self.leaving[::-1])[::-1]
        if gaps.size > self.failures:
            # A fixed time with r failures stands for r + ½ expected ones, not r + 1.
            gaps *= (self.failures + 0.5) / (self.failures + 1)
        return gaps

    def draw(self, generator: np.random.Generator, runs: int) -> Floats:
        """The true X = ln(−ln(1 − F)) of each event, laid out (run, event).

        The cumulative hazard e^X grows between failures by an exponential variate divided by
        the units at risk, whatever the distribution of life.
        """
        hazards = generator.standard_exponential((runs, self.leaving.size))
        hazards *= self.mean_gaps
        return np.log(np.cumsum(hazards, axis=1, out=hazards), out=hazards)


class Schedules:
    """Several tests, whose events follow one another in one row of each run."""

    def __init__(self, schedules: Sequence[Schedule]) -> None:
        self.sizes = np.array([each.leaving.size for each in schedules])
        self.leaving = np.concatenate([each.leaving for each in schedules])
        self.failed = np.concatenate([each.failed for each in schedules])
        self.mean_gaps = np.concatenate([each.mean_gaps for each in schedules])
        self.starts = np.cumsum(self.sizes) - self.sizes
        # Tests with as many events are accumulated together, as a pool may hold thousands.
        self._alike = [
            self.starts[self.sizes == size, None] + np.arange(size)
            for size in np.unique(self.sizes)
        ]

    def draw(self, generator: np.random.Generator, runs: int) -> Floats:
        """As `Schedule.draw`. These are also the log lives of a Weibull with β = η = 1."""
        hazards = generator.standard_exponential((runs, self.leaving.size)) * self.mean_gaps
        for columns in self._alike:
            hazards[:, columns] = hazards[:, columns].cumsum(axis=2)
        return np.log(hazards)


@dataclass(frozen=True)
class Effort:
    """What a kind of simulation costs for each simulated life, and its usual number of runs."""

    usual_runs: int
    seconds_per_life: float
    # By default a large test gets fewer runs, so as to take about this long.
    usual_seconds: float = 20.0
    block_lives: int = 20_000

    def runs(
        self, asked: int | None, lives: int, smallest_tail: float, raised_up_to: int = 0
    ) -> int:
        """The number of runs to make; `smallest_tail` is that of the most extreme bound.

        Where that bound needs more runs than usual, the default is `raised_up_to` so many.
        """
        needed = math.ceil(_RUNS_BEYOND_A_BOUND / smallest_tail * (1 - 1e-6))
        affordable = int(round(self.usual_seconds / (lives * self.seconds_per_life), -3))
        usual = max(_FEWEST_DEFAULT_RUNS, min(self.usual_runs, affordable))
        runs = max(usual, min(needed, raised_up_to)) if asked is None else asked
        if runs < needed:
            raise InputError(
                Phrase(
                    "{runs}: a level {:.3g} % from certainty takes at least {:,} runs, not {:,}. "
                    "Ask for more runs, or for a less extreme level.",
                    100 * smallest_tail,
                    needed,
                    runs,
                )
            )
        return runs

    def simulation(
        self, draw: Callable[[np.random.Generator, int], Floats], lives: int, runs: int, seed: int
    ) -> Simulation[Floats]:
        """`runs` rows of `draw(generator, count)`, in blocks that fit a core's cache."""
        if seed < 0:
            raise InputError(Phrase("{seed} must not be negative, not {}.", seed))
        size = max(1, self.block_lives // lives)
        return Simulation(
            -(-runs // size),
            lambda block: draw(block_generator(seed, block), min(size, runs - block * size)),
            lambda rows: rows,
            size * lives * self.seconds_per_life,
        )

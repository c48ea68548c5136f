"""Maximum-likelihood fits of several tests at once: apart, with one shape, and as one sample."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from bearinglife.stats._curves.schedule import Schedule
from bearinglife.stats._numerics.arrays import Floats, Ints
from bearinglife.stats._numerics.roots import solve_increasing
from bearinglife.stats._samples.sample import Sample


@dataclass(frozen=True, eq=False)
class JointFit:
    """Laid out (run, test). A shared shape has one column."""

    shapes: Floats
    log_scales: Floats
    log_likelihood: Floats


@dataclass(frozen=True, eq=False)
class JointFits:
    own: JointFit
    common_shape: JointFit
    as_one: JointFit

    @property
    def statistics(self) -> Floats:
        """For each run: largest over smallest shape; −2 ln λ for equal shapes; for equal scales."""
        return np.column_stack(
            (
                self.own.shapes.max(axis=1) / self.own.shapes.min(axis=1),
                np.maximum(2 * (self.own.log_likelihood - self.common_shape.log_likelihood), 0),
                np.maximum(2 * (self.common_shape.log_likelihood - self.as_one.log_likelihood), 0),
            )
        )


class Rows:
    """The rows of several tests, one test after another, each in order of life."""

    def __init__(self, leaving: Sequence[Floats], failed: Sequence[Floats]) -> None:
        self._leaving, self._failed = np.concatenate(leaving), np.concatenate(failed)
        self._sizes = np.array([part.size for part in leaving])

    def fit(self, log_lives: Floats) -> JointFits:
        """`log_lives` is laid out (run, row)."""
        return JointFits(
            self._fit(log_lives, self._sizes, shared=False),
            self._fit(log_lives, self._sizes, shared=True),
            self._fit(log_lives, self._sizes.sum(keepdims=True), shared=True),
        )

    def _fit(self, log_lives: Floats, sizes: Ints, *, shared: bool) -> JointFit:
        """Each test has its own scale. 1/β = S'/S − mean failed y, averaged over the failures."""
        starts = np.cumsum(sizes) - sizes

        def by_test(values: Floats) -> Floats:
            return np.add.reduceat(values, starts, axis=-1)

        def by_shape(values: Floats) -> Floats:
            if not shared:
                return values
            return np.asarray(np.vecdot(values, failures)[:, None] / failures.sum())

        def terms_at(shapes: Floats) -> Floats:
            terms = below * (shapes if shared else shapes.repeat(sizes, axis=1))
            np.exp(terms, out=terms)
            terms *= self._leaving
            return terms

        tops = np.maximum.reduceat(log_lives, starts, axis=1)
        below = log_lives - tops.repeat(sizes, axis=1)
        failures = by_test(self._failed)
        mean_failed = by_test(below * self._failed) / failures
        log_spreads = np.log(-0.7 * by_shape(mean_failed))

        def excess(points: Floats, which: Ints) -> tuple[Floats, Floats]:
            log_spreads.flat[which] = points
            shapes = np.exp(-log_spreads)
            terms = terms_at(shapes)
            total = by_test(terms)
            terms *= below
            mean = by_test(terms) / total
            terms *= below
            variance = by_shape(by_test(terms) / total - mean * mean)
            reach = shapes * by_shape(mean - mean_failed)
            return (1 - reach).ravel()[which], (reach + shapes**2 * variance).ravel()[which]

        roots = solve_increasing(excess, log_spreads.ravel(), tolerance=1e-6, reach=1)
        shapes = np.exp(-roots).reshape(log_spreads.shape)
        offsets = np.log(by_test(terms_at(shapes)) / failures)
        per_failure = np.log(shapes) + shapes * mean_failed - offsets
        return JointFit(shapes, tops + offsets / shapes, np.vecdot(per_failure, failures))


def fit_jointly(samples: Sequence[Sample]) -> JointFits:
    """As one run. Each sample must have exact lives and a fit of its own."""
    started = [sample.started for sample in samples]
    counts = [sample.counts.astype(np.float64) for sample in started]
    rows = Rows(counts, [sample.counts * sample.failed.astype(float) for sample in started])
    return rows.fit(np.log(np.concatenate([sample.lives for sample in started]))[None])


class NullTests:
    """Repeats of several tests, with every life drawn from one distribution, β = η = 1."""

    def __init__(self, samples: Sequence[Sample]) -> None:
        schedules = [Schedule.of(sample) for sample in samples]
        self._rows = Rows([each.leaving for each in schedules], [each.failed for each in schedules])
        self._gaps = np.concatenate([each.mean_gaps for each in schedules])
        self.lives = self._gaps.size
        # Tests with as many events are accumulated together, as a pool may hold thousands.
        sizes = np.array([each.leaving.size for each in schedules])
        starts = np.cumsum(sizes) - sizes
        self._alike = [starts[sizes == size, None] + np.arange(size) for size in np.unique(sizes)]

    def draw(self, generator: np.random.Generator, runs: int) -> JointFits:
        hazards = generator.standard_exponential((runs, self.lives)) * self._gaps
        for columns in self._alike:
            hazards[:, columns] = hazards[:, columns].cumsum(axis=2)
        return self._rows.fit(np.log(hazards))

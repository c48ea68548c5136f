"""Maximum-likelihood fits of several tests at once: apart, with one shape, and as one sample."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from bearinglife.stats._curves.schedule import Schedule, Schedules
from bearinglife.stats._numerics.arrays import Floats, Ints
from bearinglife.stats._numerics.roots import solve_increasing
from bearinglife.stats._samples.sample import Sample

# A fit ends with a step this short, which leaves about its square as error.
_OBSERVED_STEP, _SIMULATED_STEP = 1e-6, 0.01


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
    """The rows of several tests, `sizes` of them to each. Log lives are laid out (run, row).

    At each row `leaving` units leave the test, and `failed` of those have failed.
    """

    def __init__(
        self, leaving: Floats, failed: Floats, sizes: Ints, *, simulated: bool = False
    ) -> None:
        self._leaving, self._failed, self._sizes = leaving, failed, sizes
        self._simulated = simulated

    def fit(self, log_lives: Floats) -> JointFits:
        as_one = self._fit(log_lives, self._sizes.sum(keepdims=True), shared=True)
        return JointFits(self.own_shapes(log_lives), self.common_shape(log_lives), as_one)

    def own_shapes(self, log_lives: Floats) -> JointFit:
        return self._fit(log_lives, self._sizes, shared=False)

    def common_shape(self, log_lives: Floats) -> JointFit:
        return self._fit(log_lives, self._sizes, shared=True)

    def _fit(self, log_lives: Floats, sizes: Ints, *, shared: bool) -> JointFit:
        """Each test has its own scale, and its own shape unless that is `shared`.

        With y = ln t and S(β) = Σ leaving·e^(βy), a test's shape solves
        1/β = S'/S − the mean y of its failures. A shared shape solves the average of these
        equations, weighted by failures. The unknown is ln(1/β), the log spread.
        """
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

        tolerance = _SIMULATED_STEP if self._simulated else _OBSERVED_STEP
        roots = solve_increasing(excess, log_spreads.ravel(), tolerance=tolerance, reach=1)
        shapes = np.exp(-roots).reshape(log_spreads.shape)
        offsets = np.log(by_test(terms_at(shapes)) / failures)
        per_failure = np.log(shapes) + shapes * mean_failed - offsets
        return JointFit(shapes, tops + offsets / shapes, np.vecdot(per_failure, failures))


def fit_jointly(samples: Sequence[Sample]) -> JointFits:
    """As one run. Each sample must have exact lives and a fit of its own."""
    started = [sample.started for sample in samples]
    counts = np.concatenate([sample.counts for sample in started]).astype(np.float64)
    failed = np.concatenate([sample.failed for sample in started])
    rows = Rows(counts, counts * failed, np.array([sample.lives.size for sample in started]))
    return rows.fit(np.log(np.concatenate([sample.lives for sample in started]))[None])


class NullTests:
    """Repeats of several tests, with every life drawn from one distribution, β = η = 1."""

    def __init__(self, samples: Sequence[Sample]) -> None:
        self._events = Schedules([Schedule.of(sample) for sample in samples])
        self._rows = Rows(
            self._events.leaving, self._events.failed, self._events.sizes, simulated=True
        )
        self.lives = self._events.leaving.size

    def draw(self, generator: np.random.Generator, runs: int) -> JointFits:
        return self._rows.fit(self._events.draw(generator, runs))

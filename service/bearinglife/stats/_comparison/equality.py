"""Do tests share a shape, and do their L10 differ? After McCool, simulated for their designs."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from bearinglife.errors import InputError, NoFitError, TooLargeError
from bearinglife.stats._bounds.weibull import STANDARD_LEVELS
from bearinglife.stats._comparison.joint_fits import JointFit, JointFits, NullTests, fit_jointly
from bearinglife.stats._curves.fitting import p_value_of, reflect
from bearinglife.stats._curves.schedule import Effort
from bearinglife.stats._numerics.arrays import Floats
from bearinglife.stats._numerics.simulation import Simulation
from bearinglife.stats._samples.sample import Sample
from bearinglife.stats._weibull.distribution import (
    WeibullFit,
    life_from_log,
    log_hazard,
    require_percent,
)
from bearinglife.stats._weibull.likelihood import fit_weibull

EFFORT = Effort(usual_runs=20_000, seconds_per_life=4e-7, usual_seconds=10, block_lives=40_000)
_POOL_EFFORT = replace(EFFORT, usual_runs=5000, usual_seconds=2)
# Every run keeps two numbers for each test, and each pair of tests is gone through.
MAX_RUNS_TIMES_TESTS = 10_000_000
_CRITICAL_LEVELS = (90.0, 95.0, 99.0)
_LOG_K10 = float(log_hazard(10))


@dataclass(frozen=True)
class EqualityTest:
    """`critical_values[level]` is that percentile of the statistic where equality holds."""

    statistic: float
    critical_values: dict[float, float]
    p_value: float
    significant: bool

    @classmethod
    def of(cls, statistic: float, simulated: Floats, significance: float) -> "EqualityTest":
        points = np.percentile(simulated, _CRITICAL_LEVELS).tolist()
        critical = dict(zip(_CRITICAL_LEVELS, points, strict=True))
        p_value = p_value_of(statistic, simulated)
        return cls(float(statistic), critical, p_value, p_value <= significance / 100)


@dataclass(frozen=True)
class Homogeneity:
    """Likelihood-ratio tests of one shape and, given that, of one L10."""

    equal_shapes: EqualityTest
    equal_l10: EqualityTest
    runs: int


@dataclass(frozen=True)
class PairRatio:
    """The L10 of sample number `longer` over that of `shorter`.

    `bounds` hold for this pair alone; `interval` and `p_value` allow for all the pairs.
    """

    longer: int
    shorter: int
    estimate: float
    bounds: dict[float, float]
    interval: tuple[float, float]
    p_value: float
    significant: bool


@dataclass(frozen=True)
class Comparison:
    """If `equal_shapes` is significant, L10 are compared on each test's own shape.

    `common_shape_bounds` and each sample's `common_shape_l10` are then empty, and `equal_l10`
    is the largest standardised difference of a pair instead of a likelihood ratio.
    `own_shape_ratios` never assume a common shape, and may list a pair the other way round.
    """

    shape_ratio: EqualityTest
    equal_shapes: EqualityTest
    equal_l10: EqualityTest
    common_shape: float
    common_shape_bounds: dict[float, float]
    common_shape_l10: list[dict[float, float]]
    ratios: list[PairRatio]
    own_shape_ratios: list[PairRatio]
    runs: int


def compare_samples(
    samples: Sequence[Sample], *, significance: float = 5, runs: int | None = None, seed: int = 0
) -> Simulation[Comparison]:
    """Compare two or more tests with lives in one unit. Call `run()` on the result.

    `significance` is in percent. The tests are exact where each sample stops at failures.
    """
    require_percent("significance", significance)
    if len(samples) < 2:
        raise InputError("samples must hold at least two tests.")
    for sample in samples:
        require_comparable(sample)
    observed, null = fit_jointly(samples), NullTests(samples)
    runs = EFFORT.runs(runs, null.lives, min(significance / 100, 0.05))
    if runs * len(samples) > MAX_RUNS_TIMES_TESTS:
        raise TooLargeError(
            f"runs: a comparison of {len(samples)} tests takes at most "
            f"{MAX_RUNS_TIMES_TESTS // len(samples):,} runs."
        )

    def draw(generator: np.random.Generator, count: int) -> Floats:
        fits = null.draw(generator, count)
        pivots = [_l10_pivots(fits.common_shape), _l10_pivots(fits.own)]
        return np.hstack((fits.statistics, fits.common_shape.shapes, *pivots))

    rows = EFFORT.simulation(draw, null.lives, runs, seed)
    return rows.then(lambda found: _summarise(observed, found, significance))


def homogeneity(
    samples: Sequence[Sample], *, runs: int | None = None, seed: int = 0
) -> Simulation[Homogeneity | None]:
    """The tests of `compare_samples` alone, at 5 %, for any number of samples.

    Samples without a shape of their own take no part; None if fewer than two are left.
    """
    samples = [sample for sample in samples if own_shape(sample) is not None]
    if len(samples) < 2:
        return Simulation.finished(None)
    null = NullTests(samples)

    def summarise(rows: Floats) -> Homogeneity:
        _, shapes, scales = fit_jointly(samples).statistics[0]
        return Homogeneity(
            EqualityTest.of(shapes, rows[:, 1], 5),
            EqualityTest.of(scales, rows[:, 2], 5),
            len(rows),
        )

    def draw(generator: np.random.Generator, count: int) -> Floats:
        return null.draw(generator, count).statistics

    runs = _POOL_EFFORT.runs(runs, null.lives, 0.05)
    return _POOL_EFFORT.simulation(draw, null.lives, runs, seed).then(summarise)


def own_shape(sample: Sample) -> float | None:
    """The maximum-likelihood shape of a sample that could take part in a comparison."""
    try:
        return require_comparable(sample).shape
    except NoFitError:
        return None


def require_comparable(sample: Sample) -> WeibullFit:
    sample.refuse_late_entry("A comparison")
    if sample.last_good is not None:
        raise NoFitError(
            "Inspection data have no exact lives, so their test cannot be simulated.",
            code="not_applicable",
        )
    if sample.failures < 2:
        raise NoFitError(
            "It takes at least 2 failures to tell a test's shape.", code="too_few_failures"
        )
    return fit_weibull(sample)


def _log_l10(fit: JointFit) -> Floats:
    return fit.log_scales + _LOG_K10 / fit.shapes


def _l10_pivots(fit: JointFit) -> Floats:
    """u = β̂·ln(L̂10/L10)."""
    return fit.shapes * (_log_l10(fit) - _LOG_K10)


def _l10_errors(fit: JointFit, pivots: Floats) -> tuple[Floats, Floats]:
    """Each test's fitted log L10, and its simulated errors laid out (test, run)."""
    return _log_l10(fit)[0], np.ascontiguousarray((pivots / fit.shapes).T)


def _summarise(observed: JointFits, rows: Floats, significance: float) -> Comparison:
    shape_ratio, equal_shapes, equal_l10 = (
        EqualityTest.of(statistic, rows[:, column], significance)
        for column, statistic in enumerate(observed.statistics[0])
    )
    shared = not equal_shapes.significant
    common_pivots, own_pivots = np.hsplit(rows[:, 4:], 2)
    own_ratios, largest_difference = _ratios(*_l10_errors(observed.own, own_pivots), significance)
    log_l10, errors = _l10_errors(observed.common_shape, common_pivots)
    shape = float(observed.common_shape.shapes[0, 0])
    return Comparison(
        shape_ratio,
        equal_shapes,
        equal_l10 if shared else largest_difference,
        shape,
        _bounds(np.log(shape), np.log(rows[:, 3])) if shared else {},
        [_bounds(*each) if shared else {} for each in zip(log_l10, errors, strict=True)],
        _ratios(log_l10, errors, significance)[0] if shared else own_ratios,
        own_ratios,
        len(rows),
    )


def _bounds(log_estimate: float, errors: Floats) -> dict[float, float]:
    return reflect(life_from_log(log_estimate), errors, STANDARD_LEVELS)[0]


def _ratios(
    log_l10: Floats, errors: Floats, significance: float
) -> tuple[list[PairRatio], EqualityTest]:
    """Simultaneous intervals from the largest standardised error of any pair, as in Tukey's test.

    Errors are skewed, so each side of the median has its own unit: the distance to the pair's
    own bound at half the significance.
    """
    pairs = list(itertools.combinations(np.argsort(-log_l10, kind="stable").tolist(), 2))
    largest, spans = np.zeros(errors.shape[1]), []
    for longer, shorter in pairs:
        error = errors[longer] - errors[shorter]
        low, middle, high = np.percentile(error, [significance / 2, 50, 100 - significance / 2])
        error -= middle
        largest = np.maximum(largest, np.maximum(error / (high - middle), error / (low - middle)))
        spans.append((log_l10[longer] - log_l10[shorter] - middle, middle - low, high - middle))
    # The order statistic that a difference must pass for its p-value to be significant.
    critical = np.sort(largest)[-int(significance / 100 * (largest.size + 1))]

    ratios, differences = [], []
    for (longer, shorter), (centre, above, below) in zip(pairs, spans, strict=True):
        differences.append(max(centre / below, -centre / above))
        p_value = p_value_of(differences[-1], largest)
        log_ratio = float(log_l10[longer] - log_l10[shorter])
        ratios.append(
            PairRatio(
                longer,
                shorter,
                life_from_log(log_ratio),
                _bounds(log_ratio, errors[longer] - errors[shorter]),
                (
                    life_from_log(centre - critical * below),
                    life_from_log(centre + critical * above),
                ),
                p_value,
                p_value <= significance / 100,
            )
        )
    return ratios, EqualityTest.of(max(differences), largest, significance)

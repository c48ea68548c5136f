"""Do tests share a shape, and do their L10 differ? After McCool, simulated for their designs."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from bearinglife.errors import InputError, NoFitError, Phrase, TooLargeError
from bearinglife.stats._comparison.joint_fits import JointFit, JointFits, NullTests, fit_jointly
from bearinglife.stats._comparison.ratios import (
    EqualityTest,
    PairRatio,
    simultaneous_ratios,
    standard_bounds,
)
from bearinglife.stats._curves.schedule import Effort
from bearinglife.stats._numerics.arrays import Floats
from bearinglife.stats._numerics.simulation import Simulation
from bearinglife.stats._samples.sample import Sample
from bearinglife.stats._weibull.distribution import (
    log_cumulative_hazard,
    require_percent,
)
from bearinglife.stats._weibull.likelihood import fit_weibull

EFFORT = Effort(usual_runs=20_000, seconds_per_life=4e-7, usual_seconds=10, block_lives=40_000)
_POOL_EFFORT = replace(EFFORT, usual_runs=5000, usual_seconds=2)
# This limits memory, since every run keeps two numbers for each test.
MAX_RUNS_TIMES_TESTS = 10_000_000
_LOG_K10 = float(log_cumulative_hazard(10))


@dataclass(frozen=True)
class Homogeneity:
    """The result of `check_homogeneity`.

    Attributes
    ----------
    equal_shapes, equal_l10 : EqualityTest
        The likelihood-ratio tests of one shape and, given that, of one L10.
    runs : int
    """

    equal_shapes: EqualityTest
    equal_l10: EqualityTest
    runs: int


@dataclass(frozen=True)
class Comparison:
    """The result of `compare_samples`.

    Attributes
    ----------
    ratios : list of PairRatio
        Each L10 on its own sample's shape. The bounds are approximate, but hold whether or not
        the shapes are equal.
    common_shape_ratios : list of PairRatio
        McCool's narrower ratios, which may list a pair the other way round. They are exact if
        the shape really is common, and far off if not; small tests seldom reveal which.
    shape_ratio, equal_shapes : EqualityTest
        The largest over the smallest shape, and the likelihood ratio. If that is significant,
        all ratios and bounds at the common shape are empty.
    equal_l10 : EqualityTest
        McCool's likelihood ratio at the common shape or, if the shapes differ,
        `own_shapes_equal_l10`.
    own_shapes_equal_l10 : EqualityTest
        The largest standardised difference among `ratios`.
    common_shape : float
        The raw fit of one shape.
    common_shape_bounds : dict
        Its bounds by level.
    common_shape_l10 : list of dict
        Each sample's L10 bounds at that shape.
    own_shape_ratios : list of PairRatio
        The same as `ratios`.
    runs : int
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
    common_shape_ratios: list[PairRatio]
    own_shapes_equal_l10: EqualityTest


def compare_samples(
    samples: Sequence[Sample], *, significance: float = 5, runs: int | None = None, seed: int = 0
) -> Simulation[Comparison]:
    """Do these tests share a shape, and by what ratios do their L10 differ?

    Parameters
    ----------
    samples : sequence of Sample
        Two or more tests with exact lives in one unit, and at least 2 failures each.
    significance : float
        In percent, for every test and simultaneous interval.
    runs : int, optional
        20,000 by default, and fewer for large tests.
    seed : int
        The same seed gives the same result.

    Returns
    -------
    Simulation of Comparison
        Call its ``run()``.

    Examples
    --------
    >>> lives = [120, 180, 230, 260, 310, 370, 450, 560]
    >>> tests = [Sample.of(lives), Sample.of([5 * life for life in lives])]
    >>> (pair,) = compare_samples(tests, runs=2000).run().ratios
    >>> pair.longer, round(pair.estimate, 2), pair.significant
    (1, 5.0, True)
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
            Phrase(
                "{runs}: a comparison of {} tests takes at most {:,} runs.",
                len(samples),
                MAX_RUNS_TIMES_TESTS // len(samples),
            )
        )

    def draw(generator: np.random.Generator, count: int) -> Floats:
        fits = null.draw(generator, count)
        pivots = [_l10_pivots(fits.common_shape), _l10_pivots(fits.own)]
        return np.hstack((fits.statistics, fits.common_shape.shapes, *pivots))

    rows = EFFORT.simulation(draw, null.lives, runs, seed)
    return rows.then(lambda found: _summarise(observed, found, significance))


def check_homogeneity(
    samples: Sequence[Sample], *, runs: int | None = None, seed: int = 0
) -> Simulation[Homogeneity | None]:
    """Could these tests be pooled? The tests of `compare_samples` at 5 %, without the ratios.

    Parameters
    ----------
    samples : sequence of Sample
        Any number of tests. Those without a shape of their own take no part.
    runs : int, optional
        5,000 by default, and fewer for large pools.
    seed : int
        The same seed gives the same result.

    Returns
    -------
    Simulation of Homogeneity or None
        Call its ``run()``, which gives None if fewer than two tests take part.

    Examples
    --------
    >>> lives = [120, 180, 230, 260, 310, 370, 450, 560]
    >>> tests = [Sample.of(lives), Sample.of([5 * life for life in lives])]
    >>> found = check_homogeneity(tests, runs=1000).run()
    >>> found.equal_shapes.significant, found.equal_l10.significant
    (False, True)
    """
    samples = list(filter(_is_comparable, samples))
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


def _is_comparable(sample: Sample) -> bool:
    try:
        require_comparable(sample)
    except NoFitError:
        return False
    return True


def require_comparable(sample: Sample) -> None:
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
    fit_weibull(sample)


def _log_l10(fit: JointFit) -> Floats:
    return fit.log_scales + _LOG_K10 / fit.shapes


def _l10_pivots(fit: JointFit) -> Floats:
    """u = β̂·ln(L̂10/L10)."""
    return fit.shapes * (_log_l10(fit) - _LOG_K10)


def _summarise(observed: JointFits, rows: Floats, significance: float) -> Comparison:
    """A row holds the three statistics, the common shape, and each test's two pivots."""
    shape_ratio, equal_shapes, equal_l10 = (
        EqualityTest.of(statistic, rows[:, column], significance)
        for column, statistic in enumerate(observed.statistics[0])
    )
    shared = not equal_shapes.significant
    common_pivots, own_pivots = np.hsplit(rows[:, 4:], 2)
    own = simultaneous_ratios(*_l10_with_errors(observed.own, own_pivots), significance)
    common = _l10_with_errors(observed.common_shape, common_pivots)
    shape = float(observed.common_shape.shapes[0, 0])
    return Comparison(
        shape_ratio=shape_ratio,
        equal_shapes=equal_shapes,
        equal_l10=equal_l10 if shared else own.largest_difference,
        common_shape=shape,
        common_shape_bounds=standard_bounds(np.log(shape), np.log(rows[:, 3])) if shared else {},
        common_shape_l10=[
            standard_bounds(*each) if shared else {} for each in zip(*common, strict=True)
        ],
        ratios=own.pairs,
        own_shape_ratios=own.pairs,
        runs=len(rows),
        common_shape_ratios=simultaneous_ratios(*common, significance).pairs if shared else [],
        own_shapes_equal_l10=own.largest_difference,
    )


def _l10_with_errors(fit: JointFit, pivots: Floats) -> tuple[Floats, Floats]:
    """Each test's fitted log L10, and its simulated errors laid out (test, run)."""
    return _log_l10(fit)[0], np.ascontiguousarray((pivots / fit.shapes).T)

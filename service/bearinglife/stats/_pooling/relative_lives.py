"""L0.1/L10 from many first-in-m tests, each divided by its own group life (Houpert and Clarke).

Dividing by an estimate distorts the pool's tail, and by how much depends on the true tail. So
each run simulates the pool, with the same random numbers, along a path of ever steeper tails,
and finds the tail at which it would have given the observed fit. Those tails give the bounds.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from bearinglife.errors import InputError, NoFitError, Phrase
from bearinglife.stats._bounds.weibull import STANDARD_LEVELS
from bearinglife.stats._curves.fitting import straight_line
from bearinglife.stats._curves.houpert import (
    FEWEST_ON_A_LINE,
    LEAST_SLOPE_RATIO,
    HoupertFit,
    TwoLines,
    fit_houpert,
    log_lives_at,
    passage,
    points_on_lines,
    two_lines,
)
from bearinglife.stats._curves.schedule import Effort, Schedule
from bearinglife.stats._numerics.arrays import Floats
from bearinglife.stats._numerics.simulation import Simulation
from bearinglife.stats._pooling.pool import pool_samples
from bearinglife.stats._samples.designs import infer_design, sudden_death_size
from bearinglife.stats._samples.ranks import exact_ranks, height_of, ranked_failures
from bearinglife.stats._samples.sample import Sample

EFFORT = Effort(usual_runs=5000, seconds_per_life=5e-7)
FEWEST_GROUPS = 3
_X_01, _X_10 = height_of([0.001, 0.1]).tolist()
# The path of ever steeper tails, as rows of Houpert's parameters (1, 0, a2/a1, X_x).
# The lines cross at 4 %, as in the paper's cases, until the tail is as steep as it can be;
# from there the crossing rises.
_PATH = np.array(
    [(1, 0, ratio, height_of(0.04)) for ratio in (4, 2.8, 2, 1.5, 1.2, 1, 0.8, 0.6, 0.45, 0.3, 0.2)]
    + [(1, 0, LEAST_SLOPE_RATIO, height_of(share)) for share in (0.04, 0.06, 0.09, 0.14, 0.2)]
)


@dataclass(frozen=True)
class RelativeLives:
    """The result of `pool_relative_lives`.

    Attributes
    ----------
    group_lives : list of float
        Each test's life at `group_percent` % failed, by which its lives were divided.
    group_percent : float
        The share failed at the median life of a group: 15.91 for groups of four.
    fit : HoupertFit
        The model of the pool. It is biased, as are `lines` and `l01_over_l10`.
    lines : dict
        a1, b1, a2 and b2 of the two lines, fitted with no constraint.
    l01_over_l10 : float
        L0.1 from the lower of those lines over L10 from the upper.
    l01_over_l10_bounds, shape_bounds : dict
        Corrected bounds by level, of which level 50 is the estimate to use. A bound of 0 or 1 on
        L0.1/L10 says that the pool gives none.
    runs, unmatched : int
        The runs, and those in which no tail gave the observed fit.
    """

    group_lives: list[float]
    group_percent: float
    fit: HoupertFit
    lines: dict[str, float]
    l01_over_l10: float
    l01_over_l10_bounds: dict[float, float]
    shape_bounds: dict[float, float]
    runs: int
    unmatched: int


def pool_relative_lives(
    samples: Sequence[Sample], *, runs: int | None = None, seed: int = 0
) -> Simulation[RelativeLives]:
    """Estimate L0.1/L10 from many small tests, each on its own scale (Houpert and Clarke, 2021).

    Parameters
    ----------
    samples : sequence of Sample
        Sudden-death tests of one group size, or complete tests; about 270 units in all.
    runs : int, optional
        5,000 by default, and fewer for a large pool.
    seed : int
        The same seed gives the same bounds.

    Returns
    -------
    Simulation of RelativeLives
        Call its ``run()``.

    Examples
    --------
    Made-up tests of six groups of four:

    >>> firsts = [[30 + n, 70 + n, 95, 140, 210 - n, 330] for n in range(20)]
    >>> tests = [Sample.of_first_failures(lives, 4) for lives in firsts]
    >>> found = pool_relative_lives(tests, runs=200).run()
    >>> round(found.group_percent, 2), found.fit.sample.tested
    (15.91, 480)
    """
    sizes = {poolable_group_size(sample) for sample in samples}
    if len(sizes) != 1:
        raise InputError("samples must hold one or more tests, all with the same group size.")
    design = PoolDesign([sample.failures for sample in samples], sizes.pop())
    group_lives = [
        math.exp(design.log_group_lives(ranked_failures(sample).log_lives)) for sample in samples
    ]
    pool = pool_samples([sample.started for sample in samples], group_lives)
    fit = fit_houpert(pool, "two_lines")
    lines = two_lines(ranked_failures(pool).log_lives[None], design.log_hazards)
    a1, log_ratio = float(lines.a1[0]), float(line_ratio(*lines)[0])

    def draw(generator: np.random.Generator, count: int) -> Floats:
        return matching_tails(design.along_path(generator, count), a1, log_ratio)

    def summarise(rows: Floats) -> RelativeLives:
        ratios, shapes = np.percentile(rows, STANDARD_LEVELS, axis=0, method="inverted_cdf").T
        return RelativeLives(
            group_lives,
            100 * design.group_share,
            fit,
            {name: float(line[0]) for name, line in zip(fit.lines, lines, strict=True)},
            math.exp(log_ratio),
            dict(zip(STANDARD_LEVELS, ratios.tolist(), strict=True)),
            dict(zip(STANDARD_LEVELS, shapes.tolist(), strict=True)),
            len(rows),
            int(np.isin(rows[:, 0], (0, 1)).sum()),
        )

    runs = EFFORT.runs(runs, pool.failures, 0.05)
    return EFFORT.simulation(draw, pool.failures, runs, seed).then(summarise)


def poolable_group_size(sample: Sample) -> int:
    """The size of a test's groups, by which to choose tests for `pool_relative_lives`.

    Parameters
    ----------
    sample : Sample

    Returns
    -------
    int
        1 if every unit failed.

    Raises
    ------
    NoFitError
        If the test cannot enter any such pool. The message says why.

    Examples
    --------
    >>> poolable_group_size(Sample.of_first_failures([110, 160, 240], 4))
    4
    """
    size = 1 if infer_design(sample) == "complete" else sudden_death_size(sample)
    if size is None:
        raise NoFitError(
            "Relative lives need a sudden-death test with a failure in each of its equal groups, "
            "or a test in which every unit failed.",
            code="not_applicable",
        )
    if sample.distinct_failures < FEWEST_GROUPS:
        raise NoFitError(
            f"A group life needs failures at {FEWEST_GROUPS} or more different lives.",
            code="too_few_failures",
        )
    return size


class PoolDesign:
    """First-in-`size` tests with these numbers of groups."""

    def __init__(self, groups: Sequence[int], size: int) -> None:
        self._size = size
        numbers, tests = np.unique(groups, return_counts=True)
        self._tests = dict(zip(numbers.tolist(), tests.tolist(), strict=True))
        self._log_hazards = {number: self._median_log_hazards(number) for number in self._tests}
        self.group_share = -math.expm1(math.log(0.5) / size)
        self.log_hazards = self._median_log_hazards(sum(groups))
        tail, body = points_on_lines(self.log_hazards)
        if min(tail, body) < FEWEST_ON_A_LINE:
            raise NoFitError(
                Phrase(
                    "Relative lives need {} failures ranked below 1 % and as many above 5 %, which "
                    "takes about 270 units. This pool of {:,} units has {:,} and {:,}. Add tests, "
                    "or give a {model} to pool by its predicted life.",
                    FEWEST_ON_A_LINE,
                    sum(groups) * size,
                    tail,
                    body,
                ),
                code="too_few_failures",
            )

    def log_group_lives(self, log_lives: Floats) -> Floats:
        """Method 1 on each test, read at the share 1 − 0.5^(1/m): a group's median life."""
        slopes, intercepts = straight_line(self._log_hazards[log_lives.shape[-1]], log_lives)
        return intercepts + slopes * height_of(self.group_share)

    def draw(self, generator: np.random.Generator, runs: int) -> list[Floats]:
        """The true X of every failure: one array (run, test, failure) for each number of groups."""
        return [
            Schedule(np.full(groups, float(self._size)), groups)
            .draw(generator, runs * tests)
            .reshape(runs, tests, groups)
            for groups, tests in self._tests.items()
        ]

    def lines(self, log_lives: Sequence[Floats]) -> TwoLines:
        """a1, b1, a2 and b2 of each run's pool; `log_lives` is laid out as `draw` gives it."""
        relative = [part - self.log_group_lives(part)[..., None] for part in log_lives]
        pools = np.hstack([part.reshape(len(part), -1) for part in relative])
        pools.sort(axis=1)
        return two_lines(pools, self.log_hazards)

    def along_path(self, generator: np.random.Generator, runs: int) -> Floats:
        """The fitted a1 and ln(L0.1/L10), laid out (2, run, point of the path)."""
        log_hazards = self.draw(generator, runs)
        passages = {x: [passage(part, x) for part in log_hazards] for x in set(_PATH[:, 3])}
        found = np.empty((2, runs, len(_PATH)))
        for point, (_, _, ratio, crossing) in enumerate(_PATH):
            pairs = zip(log_hazards, passages[crossing], strict=True)
            lines = self.lines([part - (1 - ratio) * g for part, g in pairs])
            found[:, :, point] = lines.a1, line_ratio(*lines)
        return found

    def _median_log_hazards(self, groups: int) -> Floats:
        return height_of(exact_ranks(np.arange(1.0, groups + 1), groups, 0.5, self._size))


def line_ratio(a1: Floats, b1: Floats, a2: Floats, b2: Floats) -> Floats:
    """ln(L0.1/L10), each life read from its own line."""
    return np.asarray(a2 * _X_01 + b2 - a1 * _X_10 - b1)


def matching_tails(along_path: Floats, a1: float, log_ratio: float) -> Floats:
    """For each run: the true L0.1/L10 and shape with which it gives this a1 and ln(L0.1/L10).

    Log lives scale with the true a1, so the place on the path depends only on their quotient.
    """
    slopes, log_ratios = along_path
    misses = log_ratios / slopes - log_ratio / a1
    reached, runs = misses >= 0, np.arange(len(misses))
    # Each run's place is interpolated between the two points at which its miss changes sign.
    after = np.where(reached.any(axis=1), reached.argmax(axis=1), len(_PATH) - 1)
    before = np.maximum(after - 1, 0)
    low, high = misses[runs, before], misses[runs, after]
    share = np.divide(low, low - high, out=np.ones_like(low), where=(low < 0) & (high >= 0))
    true_a1 = a1 / (slopes[runs, before] + share * (slopes[runs, after] - slopes[runs, before]))
    path_ratios = np.subtract(*log_lives_at(_PATH, np.array([_X_01, _X_10])).T)
    ratios = np.exp(true_a1 * np.interp(before + share, np.arange(len(_PATH)), path_ratios))
    ratios = np.select([reached[:, 0], high < 0], [0.0, 1.0], ratios)
    return np.column_stack((ratios, 1 / true_a1))

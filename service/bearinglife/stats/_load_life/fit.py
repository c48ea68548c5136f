"""Life as a power of load, with one Weibull shape at every load (McCool, 1980)."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from numpy.typing import ArrayLike

from bearinglife.errors import require_positive
from bearinglife.stats._bounds.weibull import STANDARD_LEVELS
from bearinglife.stats._comparison.ratios import EqualityTest
from bearinglife.stats._curves.simulated_bounds import at_levels, smallest_tail
from bearinglife.stats._load_life import conditional, pivotal
from bearinglife.stats._load_life.assumptions import Assumptions, check_assumptions
from bearinglife.stats._load_life.likelihood import Planes
from bearinglife.stats._load_life.series import Series
from bearinglife.stats._numerics.arrays import Floats
from bearinglife.stats._numerics.simulation import Simulation
from bearinglife.stats._samples.sample import Sample
from bearinglife.stats._weibull.distribution import (
    life_from_log,
    log_cumulative_hazard,
    require_percent,
)

# With more, the conditional bounds are the cheaper, and as exact.
_MOST_FAILURES_SIMULATED = 200


@dataclass(frozen=True)
class LoadLifeBounds:
    """The bounds of a `LoadLifeFit`, and the tests of what it assumes.

    The truth lies below the bound at a level with that confidence, in percent.

    Attributes
    ----------
    exponent, shape : dict
        Bounds by level.
    l10 : dict
        For each load that was asked for, the bounds of L10 by level.
    method : {"pivotal", "conditional"}
        Pivotal for up to 200 failures, if every test stopped at failures.
    exact : bool
        Whether the bounds and tests hold their levels exactly.
    power_law : EqualityTest or None
        The power law against a free scale for each load, at 5 %. It takes 3 loads, and at one of
        them a unit that outlived a failure.
    equal_shapes : EqualityTest or None
        One shape against a shape for each load, at 5 %. It takes 2 loads with 2 failures each.
    runs : int
        The runs behind the bounds. The two tests use up to 2,000.
    """

    exponent: dict[float, float]
    shape: dict[float, float]
    l10: dict[float, dict[float, float]]
    method: str
    exact: bool
    power_law: EqualityTest | None
    equal_shapes: EqualityTest | None
    runs: int


@dataclass(frozen=True, eq=False)
class LoadLifeFit:
    """Weibull lives whose scale is proportional to load^−exponent. `fit_load_life` makes it.

    Attributes
    ----------
    exponent, shape : float
        The maximum-likelihood estimates.
    """

    exponent: float
    shape: float
    _series: Series = field(repr=False)
    _plane: Planes = field(repr=False)

    def life(self, load: float, percent: float = 10) -> float:
        """The life by which `percent` % have failed at this load."""
        require_percent("percent", percent)
        return life_from_log(
            self._log_life(load) + float(log_cumulative_hazard(percent)) / self.shape
        )

    def bounds(
        self,
        at: Sequence[float] = (),
        *,
        levels: Sequence[float] = STANDARD_LEVELS,
        runs: int | None = None,
        seed: int = 0,
    ) -> Simulation[LoadLifeBounds]:
        """Bound the exponent, the shape and L10, and test the power law and the common shape.

        Parameters
        ----------
        at : sequence of float
            The loads at which to bound L10.
        levels : sequence of float
            Confidence levels, in percent.
        runs : int, optional
            100,000 by default.
        seed : int
            The same seed gives the same bounds.

        Returns
        -------
        Simulation of LoadLifeBounds
            Call its ``run()``.

        Examples
        --------
        >>> tests = [Sample.of([410, 880, 1300, 2100]), Sample.of([52, 95, 170, 240])]
        >>> found = fit_load_life(tests, [2000, 4000]).bounds(at=[3000]).run()
        >>> found.exact, round(found.exponent[5], 1), round(found.exponent[95], 1)
        (True, 1.8, 4.4)
        """
        series, tail = self._series, smallest_tail(levels)
        log_scales = {load: self._log_life(load) for load in at}
        if series.timed.any() or series.failures > _MOST_FAILURES_SIMULATED:
            shape, slope, offset = self._plane
            z = shape * series.log_lives + slope * series.x[series.row_levels] + offset
            method, effort, lives = "conditional", conditional.EFFORT, 1
            draw = conditional.ConditionalDraws(series, z).draw
        else:
            method, effort, lives = "pivotal", pivotal.EFFORT, series.failures
            draw = pivotal.PivotalDraws(series).draw
        runs = effort.runs(runs, lives, tail)

        def summarise(both: tuple[Floats, Assumptions]) -> LoadLifeBounds:
            draws, tests = both
            stretch, slope, offset = draws.T
            shapes = stretch * self.shape
            # Each draw's ln(L10 / fitted scale) is `level` − `tilt`·x.
            level, tilt = (float(log_cumulative_hazard(10)) - offset) / shapes, slope / shapes

            def l10(load: float) -> dict[float, float]:
                logs = at_levels(level - tilt * series.x_of(load), levels)
                return {q: life_from_log(log_scales[load] + log) for q, log in logs.items()}

            return LoadLifeBounds(
                at_levels(self.exponent + tilt / series.spread, levels),
                at_levels(shapes, levels),
                {load: l10(load) for load in log_scales},
                method,
                not series.timed.any() and not any(each.heavily_tied for each in series.samples),
                tests.power_law,
                tests.equal_shapes,
                len(draws),
            )

        tests = check_assumptions(series, self._plane, runs, seed)
        return effort.simulation(draw, lives, runs, seed).beside(tests).then(summarise)

    def _log_life(self, load: float) -> float:
        """Of the fitted scale at this load."""
        require_positive(load=load)
        _, slope, offset = self._plane
        return -float(offset[0] + slope[0] * self._series.x_of(load)) / self.shape


def fit_load_life(
    samples: Sequence[Sample], loads: ArrayLike, *, stopped_at_time: bool | Sequence[bool] = False
) -> LoadLifeFit:
    """Fit how life falls with load: ln scale = a − exponent·ln load, with one shape.

    Parameters
    ----------
    samples : sequence of Sample
        Tests with exact lives in one unit. A test may have a single bearing, or no failure.
    loads : array_like
        The load, load ratio or stress of each test. Tests may share a load.
    stopped_at_time : bool or sequence of bool
        Declares, for all tests or for each, that it only happens to look stopped at a failure.

    Returns
    -------
    LoadLifeFit
        The maximum-likelihood fit. Its `bounds` are exact where every test stopped at failures.

    Raises
    ------
    NoFitError
        With fewer than 3 failures, failures at only one load, inspection data or late entry.

    Examples
    --------
    Made-up lives that are eight times as long at half the load:

    >>> tests = [Sample.of([400, 800, 1600]), Sample.of([50, 100, 200])]
    >>> fit = fit_load_life(tests, [2000, 4000])
    >>> round(fit.exponent, 3), round(fit.life(1000) / fit.life(4000), 3)
    (3.0, 64.0)
    """
    series = Series(samples, loads, stopped_at_time)
    plane = series.fit()
    shape = float(plane.shape[0])
    return LoadLifeFit(float(plane.slope[0]) / (shape * series.spread), shape, series, plane)

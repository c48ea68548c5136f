"""Everything that a report on a two-parameter Weibull fit needs, from one call."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Literal

from bearinglife.errors import InputError, NoFitError, Phrase, require_positive
from bearinglife.stats._bounds.conditional import conditional_bounds
from bearinglife.stats._bounds.fixed_shape import (
    chi_square_bounds,
    fit_at_shape,
    fixed_shape_pivots,
)
from bearinglife.stats._bounds.goodness import Goodness, goodness_of_fit
from bearinglife.stats._bounds.likelihood_ratio import likelihood_ratio_bounds
from bearinglife.stats._bounds.pivotal import (
    PivotTable,
    SmallerDesign,
    design_ecl,
    pivot_table,
    scaled_pivot_table,
)
from bearinglife.stats._bounds.pivots import DEFAULT_RUNS, expected_ecl
from bearinglife.stats._bounds.query import LogBounds, Query
from bearinglife.stats._bounds.weibull import STANDARD_LEVELS, BoundsMethod, choose_bounds
from bearinglife.stats._numerics.simulation import Simulation
from bearinglife.stats._samples.designs import (
    leaving_weights,
    tied_and_suspended,
    truncated_weights,
)
from bearinglife.stats._samples.sample import Sample
from bearinglife.stats._weibull.distribution import (
    lives_in_range,
    log_cumulative_hazard,
    require_life_in_range,
)
from bearinglife.stats._weibull.likelihood import fit_weibull

# Above this, a summary's pivots are scaled from a smaller design unless runs are asked for.
_SUMMARY_FAILURES_SIMULATED = 2000
_BAND_LEVELS = (5.0, 95.0)


@dataclass(frozen=True)
class PublishedTest:
    """A test of which only a summary is known. It is taken as stopped at its last failure.

    Attributes
    ----------
    tested, failures : int
    l10, shape : float
    estimate : {"ml", "median_unbiased"}
        Whether `l10` and `shape` are the raw fit, or already corrected for bias.
    sudden_death : bool
        Whether each failure stopped a group of `tested`/`failures` units.
    """

    tested: int
    failures: int
    l10: float
    shape: float
    estimate: Literal["ml", "median_unbiased"]
    sudden_death: bool = False

    def __post_init__(self) -> None:
        require_positive(l10=self.l10, shape=self.shape, failures=self.failures)
        if self.estimate not in ("ml", "median_unbiased"):
            raise InputError(f"estimate must be ml or median_unbiased, not {self.estimate}.")
        if self.failures > self.tested or (self.sudden_death and self.tested % self.failures):
            rule = "a multiple of" if self.sudden_death else "at least"
            raise InputError(f"tested must be {rule} failures ({self.failures}).")


@dataclass(frozen=True)
class WeibullAnalysis:
    """A fit with its bounds and checks. A life outside about 1e-300 to 1e300 is left out.

    Attributes
    ----------
    method : str
        The bounds that were used.
    exact : bool
        Whether they hold their confidence exactly.
    fitted_shape : float
        The maximum-likelihood shape, or the fixed one.
    fitted_life : dict
        The maximum-likelihood life by percent failed. Empty if no unit failed.
    shape, life : dict
        `shape[level]` and `life[percent][level]`: the truth lies below with confidence `level` %.
    log_likelihood : float or None
        None for a summary, and if no unit failed.
    expected_ecl : float or None
        The mean ECL of a correct life model on tests of this design, in percent.
    goodness : Goodness or None
    runs : int
        The simulated tests behind the bounds; 0 if they need none.
    shape_errors, l10_errors : dict
        By level, the Monte Carlo standard error of those bounds, as a share of the bound.
    """

    method: str
    exact: bool
    fitted_shape: float
    fitted_life: dict[float, float]
    shape: dict[float, float]
    life: dict[float, dict[float, float]]
    log_likelihood: float | None = None
    expected_ecl: float | None = None
    goodness: Goodness | None = None
    runs: int = 0
    shape_errors: dict[float, float] = field(default_factory=dict)
    l10_errors: dict[float, float] = field(default_factory=dict)


def weibull_analysis(
    test: Sample | PublishedTest,
    *,
    percentiles: Sequence[float] = (),
    levels: Sequence[float] = STANDARD_LEVELS,
    band: Sequence[float] = (),
    method: BoundsMethod = "auto",
    shape: float | None = None,
    stopped_at_time: bool = False,
    runs: int | None = None,
    seed: int = 0,
) -> Simulation[WeibullAnalysis]:
    """Fit a two-parameter Weibull distribution, with bounds, a test of fit and the expected ECL.

    Parameters
    ----------
    test : Sample or PublishedTest
    percentiles : sequence of float
        Lives to bound at every level, beside L10.
    levels : sequence of float
        Confidence levels, in percent.
    band : sequence of float
        Lives to bound at the levels 5 and 95 only, for a plot. They use at most the default runs.
    method, stopped_at_time, runs, seed
        As in `weibull_bounds`.
    shape : float, optional
        A known shape, as in `fixed_shape_bounds`.

    Returns
    -------
    Simulation of WeibullAnalysis
        Call its `run`, or spread its blocks over processes. A quick fit comes back finished.

    Examples
    --------
    >>> found = weibull_analysis(Sample.of_first_failures([120, 180, 260, 300, 410, 520], 4)).run()
    >>> found.method, found.exact, round(found.life[10][50])
    ('pivotal', True, 225)
    """
    query = _query(tuple(levels), tuple(percentiles), tuple(band))
    if isinstance(test, PublishedTest):
        if shape is not None or method not in ("auto", "pivotal"):
            wish = "A fixed shape needs" if shape else f"Bounds {method} need"
            raise NoFitError(
                f"{wish} the individual lives, and this campaign has only a summary. "
                "Use the default options.",
                code="needs_observations",
            )
        return _of_summary(test, query, runs, seed)
    exact = test.stops_at_failures and not stopped_at_time
    if shape is not None:
        return Simulation.finished(_at_fixed_shape(test, shape, query, method, exact=exact))
    return _of_lives(test, query, method, runs, seed, exact=exact)


@lru_cache(maxsize=64)
def _query(
    levels: tuple[float, ...], percentiles: tuple[float, ...], band: tuple[float, ...]
) -> Query:
    """L10 at each level comes first."""
    asked = Query.of((10.0, *percentiles), levels)
    plotted = Query.of(band, _BAND_LEVELS).points if band else ()
    points = tuple(dict.fromkeys((*asked.points, *plotted)))
    return Query(asked.levels, points, frozenset(band) - {10.0, *percentiles})


def _of_lives(
    sample: Sample, query: Query, asked: BoundsMethod, runs: int | None, seed: int, *, exact: bool
) -> Simulation[WeibullAnalysis]:
    fit = fit_weibull(sample)
    shape, log_scale = fit.shape, math.log(fit.scale)
    method = choose_bounds(sample, query, asked, runs, exact=exact)

    def checked(found: WeibullAnalysis) -> WeibullAnalysis:
        return replace(
            found,
            exact=exact and not sample.heavily_tied and method != "likelihood_ratio",
            log_likelihood=fit.log_likelihood,
            goodness=None if sample.heavily_tied else goodness_of_fit(sample, seed),
        )

    if method == "pivotal" and (weights := leaving_weights(sample)) is not None:
        runs = DEFAULT_RUNS if runs is None else runs
        tables = pivot_table(weights, query, runs, seed)
        return tables.then(lambda table: checked(_pivotal(table, query, shape, log_scale, runs)))
    if method == "conditional":
        bounds = conditional_bounds(sample, shape, query, exact=exact)
    else:
        bounds = likelihood_ratio_bounds(sample, shape, query)
    found = checked(_analysis(method, query, bounds, shape, log_scale))
    # Late entry has no like design that stops at failures.
    if sample.failures > 1 and sample.entry_life is None:
        found = replace(found, expected_ecl=design_ecl(_nearest_design(sample, exact), seed))
    return Simulation.finished(found)


def _nearest_design(sample: Sample, exact: bool) -> SmallerDesign:
    """The test's own design, or else the one that stops as many units at as many failures."""
    if not exact:
        return SmallerDesign.truncated(sample.started.tested, sample.failures)
    if size := sample.sudden_death_size:
        return SmallerDesign.sudden_death(sample.failures, size)
    return SmallerDesign.of(*tied_and_suspended(sample))


def _of_summary(
    test: PublishedTest, query: Query, runs: int | None, seed: int
) -> Simulation[WeibullAnalysis]:
    tested, failures = test.tested, test.failures
    scaled = failures > _SUMMARY_FAILURES_SIMULATED and runs is None
    runs = DEFAULT_RUNS if runs is None else runs
    if scaled:
        design = SmallerDesign.truncated(tested, failures)
        if test.sudden_death:
            design = SmallerDesign.sudden_death(failures, tested // failures)
        tables = Simulation.finished(scaled_pivot_table(design, query, seed))
    elif test.sudden_death:
        weights = tested // failures * truncated_weights(failures, failures)
        tables = pivot_table(weights, query, runs, seed)
    else:
        tables = pivot_table(truncated_weights(tested, failures), query, runs, seed)

    def analysis(table: PivotTable) -> WeibullAnalysis:
        corrected = test.estimate == "median_unbiased"
        shape, log_scale = table.raw_fit(test.l10, test.shape, median_unbiased=corrected)
        found = replace(_pivotal(table, query, shape, log_scale, runs), exact=not scaled)
        # The published values come back digit for digit.
        if not corrected:
            found.fitted_life[10] = test.l10
        elif 50 in query.levels:
            found.shape[50], found.life[10][50] = test.shape, test.l10
        return found

    return tables.then(analysis)


def _at_fixed_shape(
    sample: Sample, shape: float, query: Query, asked: BoundsMethod, *, exact: bool
) -> WeibullAnalysis:
    require_positive(shape=shape)
    if asked not in ("auto", "likelihood_ratio"):
        raise InputError("With a fixed shape, method must be auto or likelihood_ratio.")
    by_likelihood = sample.last_good is not None or asked == "likelihood_ratio"
    if sample.failures == 0:
        if by_likelihood:
            raise NoFitError(
                Phrase("Likelihood-ratio bounds need a failure. Use {bounds=auto}."),
                code="bounds_do_not_apply",
            )
        bounds = chi_square_bounds(sample, shape, query, exact=False)
        return _analysis("chi_square", query, bounds, shape, None)
    log_scale, log_likelihood = fit_at_shape(sample, shape)
    if by_likelihood:
        method = "likelihood_ratio"
        bounds = likelihood_ratio_bounds(sample, shape, query, shape_known=True)
    else:
        method, bounds = "chi_square", chi_square_bounds(sample, shape, query, exact=exact)
    return replace(
        _analysis(method, query, bounds, shape, log_scale),
        exact=exact and not by_likelihood and not sample.heavily_tied,
        log_likelihood=log_likelihood,
        expected_ecl=expected_ecl(fixed_shape_pivots(sample.failures)),
    )


def _pivotal(
    table: PivotTable, query: Query, shape: float, log_scale: float, runs: int
) -> WeibullAnalysis:
    l10_errors = table.u_errors[: len(query.levels)] / shape
    return replace(
        _analysis("pivotal", query, table.bounds(shape, log_scale), shape, log_scale),
        expected_ecl=table.expected_ecl,
        runs=runs,
        shape_errors=query.by_level(table.v_errors / table.v),
        l10_errors=query.by_level(l10_errors),
    )


def _analysis(
    method: str, query: Query, bounds: LogBounds, shape: float, log_scale: float | None
) -> WeibullAnalysis:
    life, fitted = query.lives(bounds), {}
    if log_scale is not None:
        # Scores rest on L10, so its bounds are all there or the fit is refused.
        require_life_in_range(bounds.log_lives[: len(query.levels)])
        fitted = lives_in_range(life, log_scale + log_cumulative_hazard(list(life)) / shape)
    return WeibullAnalysis(method, False, shape, fitted, query.by_level(bounds.shapes), life)

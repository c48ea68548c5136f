"""Confidence bounds on shape and life, by the method that suits the test's design."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias, get_args

from bearinglife.errors import InputError, NoFitError, Phrase, require_positive
from bearinglife.stats._bounds.conditional import conditional_bounds
from bearinglife.stats._bounds.fixed_shape import chi_square_bounds, fit_at_shape
from bearinglife.stats._bounds.likelihood_ratio import likelihood_ratio_bounds
from bearinglife.stats._bounds.pivotal import MANY_FAILURES, pivot_table
from bearinglife.stats._bounds.pivots import DEFAULT_RUNS
from bearinglife.stats._bounds.query import LogBounds, Query
from bearinglife.stats._samples.designs import (
    leaving_weights,
    truncated_weights,
)
from bearinglife.stats._samples.sample import Sample
from bearinglife.stats._weibull.distribution import WeibullFit, life_from_log
from bearinglife.stats._weibull.likelihood import fit_weibull

BoundsMethod: TypeAlias = Literal["auto", "pivotal", "conditional", "likelihood_ratio"]
STANDARD_LEVELS = (5.0, 10.0, 50.0, 90.0, 95.0)
# The default runs leave too few draws beyond a bound that is more extreme than this.
_SMALLEST_SIMULATED_TAIL = 0.999e-3


@dataclass(frozen=True)
class WeibullBounds:
    """A Weibull fit with its confidence bounds.

    Attributes
    ----------
    fit : WeibullFit
        The raw maximum-likelihood fit.
    method : str
        The bounds that were used.
    exact : bool
        Whether they hold their confidence exactly.
    shape, life : dict
        `shape[level]` and `life[percent][level]`: the truth lies below with confidence `level` %.
        So level 10 is a lower bound with 90 % confidence, and 50 the median-unbiased estimate.
    """

    fit: WeibullFit
    method: str
    exact: bool
    shape: dict[float, float]
    life: dict[float, dict[float, float]]


@dataclass(frozen=True)
class FixedShapeBounds:
    """Bounds on life at a known shape.

    Attributes
    ----------
    fit : WeibullFit or None
        None if no unit failed.
    method, exact, life
        As in `WeibullBounds`. With no failures, `life` has no level of 50 or above.
    """

    fit: WeibullFit | None
    method: str
    exact: bool
    life: dict[float, dict[float, float]]


def weibull_bounds(
    sample: Sample,
    *,
    percentiles: Sequence[float] = (10,),
    levels: Sequence[float] = STANDARD_LEVELS,
    method: BoundsMethod = "auto",
    stopped_at_time: bool = False,
    runs: int | None = None,
    seed: int = 0,
) -> WeibullBounds:
    """Fit a two-parameter Weibull distribution and bound its shape and lives.

    Parameters
    ----------
    sample : Sample
    percentiles : sequence of float
        The lives to bound, by percent failed.
    levels : sequence of float
        Confidence levels, in percent.
    method : {"auto", "pivotal", "conditional", "likelihood_ratio"}
        "auto" takes pivotal bounds for a test that stopped at failures, likelihood-ratio bounds
        for inspection data and conditional bounds otherwise.
    stopped_at_time : bool
        Declares that the test only happens to look as if it stopped at a failure.
    runs : int, optional
        Simulated tests for pivotal bounds; 100,000 by default.
    seed : int

    Returns
    -------
    WeibullBounds

    Examples
    --------
    >>> bounds = weibull_bounds(Sample.of_first_failures([120, 180, 260, 300, 410, 520], 4))
    >>> bounds.exact, round(bounds.life[10][5]), round(bounds.life[10][95])
    (True, 112, 335)
    """
    query = Query.of(percentiles, levels)
    fit, exact = fit_weibull(sample), sample.stops_at_failures and not stopped_at_time
    method = choose_bounds(sample, query, method, runs, exact=exact)
    if method == "pivotal" and (weights := leaving_weights(sample)) is not None:
        table = pivot_table(weights, query, DEFAULT_RUNS if runs is None else runs, seed).run()
        bounds = table.bounds(fit.shape, math.log(fit.scale))
    elif method == "conditional":
        bounds = conditional_bounds(sample, fit.shape, query, exact=exact)
    else:
        bounds, exact = likelihood_ratio_bounds(sample, fit.shape, query), False
    return _by_level(fit, method, exact and not sample.heavily_tied, query, bounds)


def summary_bounds(
    tested: int,
    failures: int,
    *,
    l10: float,
    shape: float,
    estimate: Literal["ml", "median_unbiased"],
    percentiles: Sequence[float] = (10,),
    levels: Sequence[float] = STANDARD_LEVELS,
    runs: int = DEFAULT_RUNS,
    seed: int = 0,
) -> WeibullBounds:
    """Pivotal bounds of a published result, taken as a test stopped at its last failure.

    Parameters
    ----------
    tested, failures : int
    l10, shape : float
        As published.
    estimate : {"ml", "median_unbiased"}
        Whether `l10` and `shape` are the raw fit, or already corrected for bias.
    percentiles, levels, runs, seed
        As in `weibull_bounds`.

    Returns
    -------
    WeibullBounds

    Examples
    --------
    >>> bounds = summary_bounds(23, 23, l10=28.07, shape=2.102, estimate="ml")
    >>> round(bounds.shape[5], 1), round(bounds.shape[95], 1)
    (1.5, 2.6)
    """
    require_positive(l10=l10, shape=shape)
    if estimate not in ("ml", "median_unbiased"):
        raise InputError(f"estimate must be ml or median_unbiased, not {estimate}.")
    query = Query.of(percentiles, levels)
    table = pivot_table(truncated_weights(tested, failures), query, runs, seed).run()
    shape, log_scale = table.raw_fit(l10, shape, median_unbiased=estimate != "ml")
    fit = WeibullFit(shape, life_from_log(log_scale), math.nan)
    return _by_level(fit, "pivotal", True, query, table.bounds(shape, log_scale))


def fixed_shape_bounds(
    sample: Sample,
    shape: float,
    *,
    percentiles: Sequence[float] = (10,),
    levels: Sequence[float] = STANDARD_LEVELS,
    stopped_at_time: bool = False,
) -> FixedShapeBounds:
    """Bound lives when the shape is known (Weibayes), down to no failures at all.

    Parameters
    ----------
    sample : Sample
    shape : float
    percentiles, levels, stopped_at_time
        As in `weibull_bounds`.

    Returns
    -------
    FixedShapeBounds

    Notes
    -----
    Lp,q = (k(p)·2T/χ²_(100−q))^(1/β), with T = Σ count·(life^β − entry_life^β).

    Examples
    --------
    >>> survivors = Sample.of([500], failed=[False], counts=[12])
    >>> round(fixed_shape_bounds(survivors, 1.5).life[10][10])
    335
    """
    require_positive(shape=shape)
    query, fit = Query.of(percentiles, levels), None
    exact = sample.stops_at_failures and not stopped_at_time
    if sample.failures:
        log_scale, log_likelihood = fit_at_shape(sample, shape)
        fit = WeibullFit(shape, life_from_log(log_scale), log_likelihood)
    if sample.last_good is None:
        method, bounds = "chi_square", chi_square_bounds(sample, shape, query, exact=exact)
    else:
        method = "likelihood_ratio"
        bounds = likelihood_ratio_bounds(sample, shape, query, shape_known=True)
    return FixedShapeBounds(fit, method, exact and not sample.heavily_tied, _lives(query, bounds))


def _by_level(
    fit: WeibullFit, method: str, exact: bool, query: Query, bounds: LogBounds
) -> WeibullBounds:
    shapes = dict(zip(query.levels, bounds.shapes.tolist(), strict=True))
    return WeibullBounds(fit, method, exact, shapes, _lives(query, bounds))


def _lives(query: Query, bounds: LogBounds) -> dict[float, dict[float, float]]:
    lives: dict[float, dict[float, float]] = {percent: {} for percent, _ in query.points}
    for (percent, level), log_life in zip(query.points, bounds.log_lives, strict=True):
        if not math.isnan(log_life):
            lives[percent][level] = life_from_log(log_life)
    return lives


def choose_bounds(
    sample: Sample, query: Query, asked: BoundsMethod, runs: int | None, *, exact: bool
) -> BoundsMethod:
    """Resolve `auto`, and refuse bounds that do not apply. `exact`: it stopped at failures."""
    if asked not in get_args(BoundsMethod):
        raise InputError(f"method must be one of {', '.join(get_args(BoundsMethod))}.")
    if sample.last_good is not None:
        if asked in ("auto", "likelihood_ratio"):
            return "likelihood_ratio"
        raise NoFitError(
            Phrase(
                "{} bounds need exact failure times, and these are inspection data. "
                "Use {bounds=likelihood_ratio}.",
                asked.capitalize(),
            ),
            code="bounds_do_not_apply",
        )
    if asked == "pivotal" and not exact:
        raise NoFitError(
            Phrase(
                "Pivotal bounds hold only where units start new and leave the test at failures; "
                "on this design they would be biased. Use {bounds=conditional}."
            ),
            code="bounds_do_not_apply",
        )
    if asked != "auto":
        return asked
    cheap = sample.failures <= MANY_FAILURES and query.smallest_tail >= _SMALLEST_SIMULATED_TAIL
    return "pivotal" if exact and (cheap or runs is not None) else "conditional"

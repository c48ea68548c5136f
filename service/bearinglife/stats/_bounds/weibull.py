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
    heavily_tied,
    leaving_weights,
    stops_at_failures,
    truncated_weights,
)
from bearinglife.stats._samples.sample import Sample
from bearinglife.stats._weibull.distribution import WeibullFit, life_from_log, require_percent
from bearinglife.stats._weibull.likelihood import fit_weibull

BoundsMethod: TypeAlias = Literal["auto", "pivotal", "conditional", "likelihood_ratio"]
STANDARD_LEVELS = (5.0, 10.0, 50.0, 90.0, 95.0)
# The default runs leave too few draws beyond a bound that is more extreme than this.
_SMALLEST_SIMULATED_TAIL = 0.999e-3


@dataclass(frozen=True)
class WeibullBounds:
    """`shape[level]` and `life[percent][level]`: the truth lies below with confidence `level` %.

    `method` names the bounds that were used; `exact` says whether they hold their confidence
    exactly.
    """

    fit: WeibullFit
    method: str
    exact: bool
    shape: dict[float, float]
    life: dict[float, dict[float, float]]


@dataclass(frozen=True)
class FixedShapeBounds:
    """Like WeibullBounds. With no failures there is no `fit`, and no level of 50 or above."""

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

    `auto` takes pivotal bounds for a test that stopped at failures, likelihood-ratio bounds for
    inspection data and conditional bounds otherwise. `runs` and `seed` serve the pivotal bounds.
    `stopped_at_time` declares that a test only happens to look as if it stopped at a failure.
    """
    query = _query(percentiles, levels)
    fit, exact = fit_weibull(sample), stops_at_failures(sample) and not stopped_at_time
    method = choose_bounds(sample, query, method, runs, exact=exact)
    if method == "pivotal" and (weights := leaving_weights(sample)) is not None:
        table = pivot_table(weights, query, DEFAULT_RUNS if runs is None else runs, seed).run()
        bounds = table.bounds(fit.shape, math.log(fit.scale))
    elif method == "conditional":
        bounds = conditional_bounds(sample, fit.shape, query, exact=exact)
    else:
        bounds, exact = likelihood_ratio_bounds(sample, fit.shape, query), False
    return _by_level(fit, method, exact and not heavily_tied(sample), query, bounds)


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

    `estimate` says whether `l10` and `shape` are raw or already median-unbiased.
    """
    require_positive(l10=l10, shape=shape)
    if estimate not in ("ml", "median_unbiased"):
        raise InputError(f"estimate must be ml or median_unbiased, not {estimate}.")
    query = _query(percentiles, levels)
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
    """Bound lives when the shape is known (Weibayes): Lp,q = (k(p)·2T/χ²_(100−q))^(1/β)."""
    require_positive(shape=shape)
    query, fit = _query(percentiles, levels), None
    exact = stops_at_failures(sample) and not stopped_at_time
    if sample.failures:
        log_scale, log_likelihood = fit_at_shape(sample, shape)
        fit = WeibullFit(shape, life_from_log(log_scale), log_likelihood)
    if sample.last_good is None:
        method, bounds = "chi_square", chi_square_bounds(sample, shape, query, exact=exact)
    else:
        method = "likelihood_ratio"
        bounds = likelihood_ratio_bounds(sample, shape, query, shape_known=True)
    return FixedShapeBounds(fit, method, exact and not heavily_tied(sample), _lives(query, bounds))


def _query(percentiles: Sequence[float], levels: Sequence[float]) -> Query:
    for name, values in (("percentiles", percentiles), ("levels", levels)):
        if len(values) == 0:
            raise InputError(f"{name} must hold at least one value.")
        for value in values:
            require_percent(name, value)
    return Query(tuple(levels), tuple((p, level) for p in percentiles for level in levels))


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
            f"{asked.capitalize()} bounds need exact failure times, and these are inspection "
            "data. Use likelihood_ratio bounds.",
            code="bounds_do_not_apply",
        )
    if sample.started.entry_life is not None:
        if asked in ("auto", "likelihood_ratio"):
            return "likelihood_ratio"
        raise NoFitError(
            Phrase("{} bounds do not allow for late entry. Use {bounds=auto}.", asked.capitalize()),
            code="bounds_do_not_apply",
        )
    if asked == "pivotal" and not exact:
        raise NoFitError(
            "Pivotal bounds hold only where units leave the test at failures; on this design "
            "they would be biased. Use conditional bounds.",
            code="bounds_do_not_apply",
        )
    if asked != "auto":
        return asked
    cheap = sample.failures <= MANY_FAILURES and query.smallest_tail >= _SMALLEST_SIMULATED_TAIL
    return "pivotal" if exact and (cheap or runs is not None) else "conditional"

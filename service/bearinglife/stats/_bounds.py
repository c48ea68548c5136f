"""Confidence bounds on shape and life, by the method that suits the test's design."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias, get_args

from bearinglife.errors import InputError, NoFitError
from bearinglife.stats._conditional import conditional_bounds
from bearinglife.stats._designs import leaving_weights, stops_at_failures
from bearinglife.stats._likelihood import fit_weibull
from bearinglife.stats._likelihood_ratio import likelihood_ratio_bounds
from bearinglife.stats._pivotal import MANY_FAILURES, pivot_table
from bearinglife.stats._pivots import DEFAULT_RUNS
from bearinglife.stats._query import Query
from bearinglife.stats._sample import Sample
from bearinglife.stats._weibull import WeibullFit, life_from_log, require_percent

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


def weibull_bounds(
    sample: Sample,
    *,
    percentiles: Sequence[float] = (10,),
    levels: Sequence[float] = STANDARD_LEVELS,
    method: BoundsMethod = "auto",
    runs: int | None = None,
    seed: int = 0,
) -> WeibullBounds:
    """Fit a two-parameter Weibull distribution and bound its shape and lives.

    `auto` takes pivotal bounds for a test that stopped at failures, likelihood-ratio bounds for
    inspection data and conditional bounds otherwise. `runs` and `seed` serve the pivotal bounds.
    """
    for name, values in (("percentiles", percentiles), ("levels", levels)):
        if len(values) == 0:
            raise InputError(f"{name} must hold at least one value.")
        for value in values:
            require_percent(name, value)
    query = Query(tuple(levels), tuple((p, level) for p in percentiles for level in levels))
    fit, exact = fit_weibull(sample), stops_at_failures(sample)
    method = choose_bounds(sample, query, method, runs, exact=exact)
    if method == "pivotal" and (weights := leaving_weights(sample)) is not None:
        table = pivot_table(weights, query, DEFAULT_RUNS if runs is None else runs, seed).run()
        bounds = table.bounds(fit.shape, math.log(fit.scale))
    elif method == "conditional":
        bounds = conditional_bounds(sample, fit.shape, query, exact=exact)
    else:
        bounds, exact = likelihood_ratio_bounds(sample, fit.shape, query), False
    lives = dict(zip(query.points, map(life_from_log, bounds.log_lives), strict=True))
    return WeibullBounds(
        fit,
        method,
        exact,
        dict(zip(levels, bounds.shapes.tolist(), strict=True)),
        {p: {level: lives[p, level] for level in levels} for p in percentiles},
    )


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

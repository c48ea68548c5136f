"""Which bounds a two-parameter fit reports, and how they become its result."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from bearinglife.errors import Notice, Phrase
from bearinglife.fits.compute.context import FitContext, level_key
from bearinglife.fits.schemas import Bounds, FitResult
from bearinglife.stats._bounds.goodness import Goodness
from bearinglife.stats._bounds.pivotal import PivotTable
from bearinglife.stats._bounds.pivots import DEFAULT_RUNS
from bearinglife.stats._bounds.query import LogBounds, Query
from bearinglife.stats._weibull.distribution import (
    LOG_LIFE_LIMIT,
    SCALE_PERCENT,
    life_from_log,
    log_hazard,
)

_BAND = (5.0, 95.0)
_POOR_FIT = 0.05


@dataclass(frozen=True)
class Outcome:
    """What the three kinds of fit have in common. With no failures there is no `log_scale`."""

    shape: float
    log_scale: float | None
    method: str
    bounds: LogBounds
    exact: bool
    expected_ecl: float | None
    log_likelihood: float | None = None
    table: PivotTable | None = None
    goodness: Goodness | None = None
    notices: Sequence[Notice] = ()


def query_of(context: FitContext) -> Query:
    return _query(context.levels, context.percentiles, context.curve_percents)


@lru_cache(maxsize=64)
def _query(
    levels: tuple[float, ...], percentiles: tuple[float, ...], curve: tuple[float, ...]
) -> Query:
    """L10 at each level comes first."""
    points = [(p, level) for p in (10.0, SCALE_PERCENT, *percentiles) for level in levels]
    points += [(p, level) for p in curve for level in _BAND]
    return Query(levels, tuple(dict.fromkeys(points)))


def result_of(context: FitContext, outcome: Outcome) -> FitResult:
    points, levels = query_of(context).points, context.levels
    log_lives = outcome.bounds.log_lives.tolist()
    bound = dict(zip(points, map(_life, log_lives), strict=True))
    fitted = _fitted_lives(outcome, (10.0, *context.percentiles, *context.curve_percents))

    def bounds_of(percent: float) -> Bounds:
        return {level_key(level): life for level in levels if (life := bound[percent, level])}

    shape = context.by_level(outcome.bounds.shapes)
    scored = outcome.log_scale is not None
    # Rankings rest on L10, so its bounds are all there or the fit is refused.
    l10 = context.by_level(map(life_from_log, log_lives[: len(levels)])) if scored else None
    estimate = {"shape": outcome.shape, "scale": _life(outcome.log_scale), "l10": fitted[10]}
    if (summary := context.data.summary) is not None and l10 is not None:
        # The published values come back digit for digit.
        if summary.estimate == "ml":
            estimate["l10"] = summary.l10
        else:
            shape["50"], l10["50"] = summary.shape, summary.l10
    wanted = [bound[p, level] for p in (SCALE_PERCENT, *context.percentiles) for level in levels]
    return context.result(
        bounds=outcome.method,
        exact=outcome.exact,
        estimate=estimate,
        shape=shape,
        scale=bounds_of(SCALE_PERCENT),
        l10=l10 or bounds_of(10),
        percentiles={
            level_key(percent): {
                "estimate": estimate["l10"] if percent == 10 else fitted[percent],
                "bounds": l10 if percent == 10 and l10 else bounds_of(percent),
            }
            for percent in context.percentiles
        },
        conformity=context.conformity(shape, l10) if l10 else None,
        expected_ecl=outcome.expected_ecl,
        goodness_of_fit=outcome.goodness and {"test": "cramer_von_mises", **vars(outcome.goodness)},
        curve=[
            {"percent": p, "life": fitted[p], "lower": bound[p, 5], "upper": bound[p, 95]}
            for p in context.curve_percents
        ],
        details={}
        if outcome.log_likelihood is None
        else {"log_likelihood": outcome.log_likelihood},
        notices=_notices(context, outcome, incomplete=scored and None in wanted),
        **_simulation_fields(context, outcome),
    )


def _life(log_life: float | None) -> float | None:
    return math.exp(log_life) if log_life is not None and abs(log_life) <= LOG_LIFE_LIMIT else None


def _fitted_lives(outcome: Outcome, percents: Sequence[float]) -> dict[float, float | None]:
    if outcome.log_scale is None:
        return dict.fromkeys(percents)
    log_lives = outcome.log_scale + log_hazard(percents) / outcome.shape
    return dict(zip(percents, map(_life, log_lives.tolist()), strict=True))


def _simulation_fields(context: FitContext, outcome: Outcome) -> dict[str, Any]:
    if (table := outcome.table) is None:
        return {"runs": 0}
    errors = {
        "shape": context.by_level(table.v_errors / table.v),
        "l10": context.by_level(table.u_errors[: len(context.levels)] / outcome.shape),
    }
    return {"runs": context.request.runs or DEFAULT_RUNS, "monte_carlo_error": errors}


def _notices(context: FitContext, outcome: Outcome, *, incomplete: bool) -> list[Notice]:
    notices = list(outcome.notices)
    if context.failures == 1 and context.request.shape is None:
        message: str = Phrase(
            "With one failure the shape is little more than a guess, and the bounds may miss "
            "their confidence by far. A fixed shape (option {shape}) is the better choice."
        )
        notices.append(Notice("single_failure", message))
    if outcome.goodness is not None and outcome.goodness.p_value < _POOR_FIT:
        message = (
            "The failures do not follow a two-parameter Weibull distribution well "
            f"(p = {outcome.goodness.p_value:.2g}). Look at the plot for mixed failure modes, "
            "outliers or a threshold."
        )
        notices.append(Notice("poor_fit", message))
    if context.request.runs is not None and outcome.table is None:
        message = f"This design takes {outcome.method} bounds, which need no runs."
        notices.append(Notice("runs_not_used", message))
    if incomplete:
        message = "Some bounds lie outside the range of numbers, and are left out."
        notices.append(Notice("bounds_out_of_range", message))
    return notices

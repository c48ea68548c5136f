"""Confidence bounds of a two-parameter Weibull fit."""

from bearinglife.stats._bounds.analysis import PublishedTest, WeibullAnalysis, weibull_analysis
from bearinglife.stats._bounds.competing import CompetingModes, ModeBounds, competing_modes
from bearinglife.stats._bounds.goodness import Goodness, goodness_of_fit
from bearinglife.stats._bounds.pivots import DEFAULT_RUNS
from bearinglife.stats._bounds.weibull import (
    STANDARD_LEVELS,
    FixedShapeBounds,
    WeibullBounds,
    fixed_shape_bounds,
    summary_bounds,
    weibull_bounds,
)

__all__ = [
    "DEFAULT_RUNS",
    "STANDARD_LEVELS",
    "CompetingModes",
    "FixedShapeBounds",
    "Goodness",
    "ModeBounds",
    "PublishedTest",
    "WeibullAnalysis",
    "WeibullBounds",
    "competing_modes",
    "fixed_shape_bounds",
    "goodness_of_fit",
    "summary_bounds",
    "weibull_analysis",
    "weibull_bounds",
]

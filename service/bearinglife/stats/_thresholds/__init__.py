"""Weibull distributions with a threshold."""

from bearinglife.stats._thresholds.bounds import ThresholdBounds, threshold_bounds
from bearinglife.stats._thresholds.moments import MomentsFit, fit_moments, pool_by_moments
from bearinglife.stats._thresholds.threshold import (
    MeanUnbiasedFit,
    ThresholdFit,
    beyond_threshold,
    fit_threshold,
    mean_unbiased_fit,
)

__all__ = [
    "MeanUnbiasedFit",
    "MomentsFit",
    "ThresholdBounds",
    "ThresholdFit",
    "beyond_threshold",
    "fit_moments",
    "fit_threshold",
    "mean_unbiased_fit",
    "pool_by_moments",
    "threshold_bounds",
]

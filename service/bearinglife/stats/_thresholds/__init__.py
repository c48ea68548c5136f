"""Weibull distributions with a threshold."""

from bearinglife.stats._thresholds.moments import MomentsFit, fit_moments, pool_by_moments
from bearinglife.stats._thresholds.threshold import ThresholdFit, fit_threshold

__all__ = ["MomentsFit", "ThresholdFit", "fit_moments", "fit_threshold", "pool_by_moments"]

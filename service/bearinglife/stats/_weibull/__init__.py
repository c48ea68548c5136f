"""The two-parameter Weibull distribution and its likelihood."""

from bearinglife.stats._weibull.distribution import (
    SCALE_PERCENT,
    WeibullFit,
    log_cumulative_hazard,
)
from bearinglife.stats._weibull.likelihood import fit_weibull

__all__ = ["SCALE_PERCENT", "WeibullFit", "fit_weibull", "log_cumulative_hazard"]

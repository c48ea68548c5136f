"""The two-parameter Weibull distribution and its likelihood."""

from bearinglife.stats._weibull.distribution import WeibullFit
from bearinglife.stats._weibull.likelihood import fit_weibull

__all__ = ["WeibullFit", "fit_weibull"]

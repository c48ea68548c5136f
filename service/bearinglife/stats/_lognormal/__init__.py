"""The lognormal distribution of life, and how it compares with the Weibull."""

from bearinglife.stats._lognormal.bounds import LognormalBounds, lognormal_bounds
from bearinglife.stats._lognormal.choice import DistributionChoice, weibull_or_lognormal
from bearinglife.stats._lognormal.fitting import LognormalFit, fit_lognormal

__all__ = [
    "DistributionChoice",
    "LognormalBounds",
    "LognormalFit",
    "fit_lognormal",
    "lognormal_bounds",
    "weibull_or_lognormal",
]

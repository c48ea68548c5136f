"""Curves fitted to a Weibull plot."""

from bearinglife.stats._curves.fitting import CurveBounds, CurveFit
from bearinglife.stats._curves.houpert import HoupertFit, fit_houpert
from bearinglife.stats._curves.regression import RegressionFit, fit_rank_regression
from bearinglife.stats._curves.rosemann import RosemannFit, fit_rosemann

__all__ = [
    "CurveBounds",
    "CurveFit",
    "HoupertFit",
    "RegressionFit",
    "RosemannFit",
    "fit_houpert",
    "fit_rank_regression",
    "fit_rosemann",
]

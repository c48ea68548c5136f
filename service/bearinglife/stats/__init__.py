"""Weibull fits, bounds, comparisons and the ECL: arrays in, frozen dataclasses out."""

from bearinglife.stats._bounds import (
    FixedShapeBounds,
    WeibullBounds,
    fixed_shape_bounds,
    summary_bounds,
    weibull_bounds,
)
from bearinglife.stats._comparison import Comparison, EqualityTest, PairRatio, compare_samples
from bearinglife.stats._curves import CurveBounds, CurveFit
from bearinglife.stats._designs import infer_design
from bearinglife.stats._ecl import Conformity, conformity
from bearinglife.stats._goodness import Goodness, goodness_of_fit
from bearinglife.stats._houpert import HoupertFit, fit_houpert
from bearinglife.stats._likelihood import fit_weibull
from bearinglife.stats._moments import MomentsFit, fit_moments, pool_by_moments
from bearinglife.stats._ranks import PlottingPositions, plotting_positions
from bearinglife.stats._regression import RegressionFit, fit_rank_regression
from bearinglife.stats._relative_lives import RelativeLives, pool_relative_lives
from bearinglife.stats._rosemann import RosemannFit, fit_rosemann
from bearinglife.stats._sample import Sample
from bearinglife.stats._simulation import Simulation
from bearinglife.stats._threshold import ThresholdFit, fit_threshold
from bearinglife.stats._weibull import WeibullFit

__all__ = [
    "Comparison",
    "Conformity",
    "CurveBounds",
    "CurveFit",
    "EqualityTest",
    "FixedShapeBounds",
    "Goodness",
    "HoupertFit",
    "MomentsFit",
    "PairRatio",
    "PlottingPositions",
    "RegressionFit",
    "RelativeLives",
    "RosemannFit",
    "Sample",
    "Simulation",
    "ThresholdFit",
    "WeibullBounds",
    "WeibullFit",
    "compare_samples",
    "conformity",
    "fit_houpert",
    "fit_moments",
    "fit_rank_regression",
    "fit_rosemann",
    "fit_threshold",
    "fit_weibull",
    "fixed_shape_bounds",
    "goodness_of_fit",
    "infer_design",
    "plotting_positions",
    "pool_by_moments",
    "pool_relative_lives",
    "summary_bounds",
    "weibull_bounds",
]

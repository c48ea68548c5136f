"""Weibull fits, bounds, ECL and rankings: arrays in, frozen dataclasses out."""

from bearinglife.stats._bounds import (
    FixedShapeBounds,
    WeibullBounds,
    fixed_shape_bounds,
    summary_bounds,
    weibull_bounds,
)
from bearinglife.stats._designs import infer_design
from bearinglife.stats._ecl import Conformity, conformity
from bearinglife.stats._goodness import Goodness, goodness_of_fit
from bearinglife.stats._likelihood import fit_weibull
from bearinglife.stats._sample import Sample
from bearinglife.stats._simulation import Simulation
from bearinglife.stats._weibull import WeibullFit

__all__ = [
    "Conformity",
    "FixedShapeBounds",
    "Goodness",
    "Sample",
    "Simulation",
    "WeibullBounds",
    "WeibullFit",
    "conformity",
    "fit_weibull",
    "fixed_shape_bounds",
    "goodness_of_fit",
    "infer_design",
    "summary_bounds",
    "weibull_bounds",
]

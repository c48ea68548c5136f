"""Weibull fits, bounds, ECL and rankings: arrays in, frozen dataclasses out."""

from bearinglife.stats._bounds import WeibullBounds, weibull_bounds
from bearinglife.stats._designs import infer_design
from bearinglife.stats._ecl import Conformity, conformity
from bearinglife.stats._likelihood import fit_weibull
from bearinglife.stats._sample import Sample
from bearinglife.stats._simulation import Simulation
from bearinglife.stats._weibull import WeibullFit

__all__ = [
    "Conformity",
    "Sample",
    "Simulation",
    "WeibullBounds",
    "WeibullFit",
    "conformity",
    "fit_weibull",
    "infer_design",
    "weibull_bounds",
]

"""The result of a method that fits a curve to the Weibull plot and bounds it by simulation."""

from collections.abc import Iterable, Mapping
from typing import Any

from bearinglife.calculations.fit.context import FitContext, level_key
from bearinglife.errors import Notice
from bearinglife.schemas.fit import Bounds, FitResult
from bearinglife.stats import Simulation
from bearinglife.stats._curves import CurveBounds, CurveFit
from bearinglife.stats._weibull import SCALE_PERCENT


def keyed(by_level: Mapping[float, float]) -> Bounds:
    return {level_key(level): value for level, value in by_level.items()}

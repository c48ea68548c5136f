"""The lognormal spread of the Weibull shapes of a set of tests."""

import math
from typing import NamedTuple

import numpy as np

from bearinglife.stats._accuracy.evidence import LOG_SHAPES
from bearinglife.stats._accuracy.grids import refinement
from bearinglife.stats._numerics.arrays import Floats

_STEPS = 4
_FINE = LOG_SHAPES @ refinement(LOG_SHAPES.size, _STEPS)
# The mean and standard deviation of the normal priors of ln median and ln sd.
_MEDIAN_PRIOR = (math.log(1.5), 0.5)
_SD_PRIOR = (math.log(0.3), 0.7)
_LEAST_SD = 0.1
_ZOOM = np.linspace(-1, 1, 5)
_ZOOMS = 11
# No log density counts as lower than this, so that a product of two fits in single precision.
_NEGLIGIBLE = -40.0


class ShapeSpread(NamedTuple):
    """The lognormal distribution of the tests' Weibull shapes.

    Attributes
    ----------
    median : float
    log_sd : float
        The standard deviation of ln shape.
    """

    median: float
    log_sd: float


def fit_shapes(log_marginals: Floats) -> ShapeSpread:
    """The posterior mode, given a row of log marginal likelihoods over LOG_SHAPES for each test."""
    fine = log_marginals @ refinement(LOG_SHAPES.size, _STEPS)
    fine -= fine.max(axis=1, keepdims=True)
    likelihoods = np.exp(np.maximum(fine, _NEGLIGIBLE, out=fine), dtype=np.float32)
    centre, log_sd, reach = _MEDIAN_PRIOR[0], _SD_PRIOR[0], 2.0
    for _ in range(_ZOOMS):
        centres = np.repeat(centre + reach * _ZOOM, _ZOOM.size)
        log_sds = np.tile(np.maximum(log_sd + reach * _ZOOM, math.log(_LEAST_SD)), _ZOOM.size)
        logs = _log_normal(_FINE[:, None], centres, np.exp(log_sds)) - log_sds
        densities = np.exp(np.maximum(logs, _NEGLIGIBLE), dtype=np.float32)
        posterior = np.log(densities.T @ likelihoods.T).sum(axis=1, dtype=float)
        posterior += _log_normal(centres, *_MEDIAN_PRIOR) + _log_normal(log_sds, *_SD_PRIOR)
        best = posterior.argmax()
        centre, log_sd, reach = centres[best], log_sds[best], reach * 0.55
    return ShapeSpread(math.exp(centre), math.exp(log_sd))


def log_prior(log_shapes: Floats, spread: ShapeSpread) -> Floats:
    return _log_normal(log_shapes, math.log(spread.median), spread.log_sd)


def likely_log_shapes(log_marginals: Floats, spread: ShapeSpread) -> tuple[Floats, Floats]:
    """The mode and width of each test's ln shape, from a parabola through the highest points."""
    fine = log_marginals @ refinement(LOG_SHAPES.size, _STEPS) + log_prior(_FINE, spread)
    top = np.clip(fine.argmax(axis=1), 1, _FINE.size - 2)
    before, at, after = np.take_along_axis(fine, top[:, None] + np.arange(-1, 2), axis=1).T
    step = _FINE[1] - _FINE[0]
    bend = np.maximum(2 * at - before - after, (step / spread.log_sd) ** 2 / 2)
    return _FINE[top] + step * np.clip((after - before) / (2 * bend), -1, 1), step / np.sqrt(bend)


def _log_normal(values: Floats, mean: Floats | float, sd: Floats | float) -> Floats:
    return np.asarray(-0.5 * ((values - mean) / sd) ** 2)

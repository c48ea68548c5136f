"""The likelihood of the power law, maximised for many tests of one design at once.

With y = ln t, and x the log load in standard units, a unit's log cumulative hazard is

    z = shape·y + slope·x + offset

The best offset follows from the other two, and what remains is concave in (shape, slope).
"""

from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from bearinglife.stats._numerics.arrays import Floats

Reals: TypeAlias = NDArray[np.floating[Any]]

_MOST_STEPS = 100
# A log-likelihood that falls by less than this many rounding errors has not really fallen.
_ROUNDING_ERRORS = 1000


class Planes(NamedTuple):
    """The coefficients of z, with one entry for each run."""

    shape: Reals
    slope: Reals
    offset: Reals


class _NewtonStep(NamedTuple):
    """From one point. `value` is the log-likelihood there, and `promise` twice the gain, both for
    each failure. `offset` is the best one where the step ends."""

    value: Reals
    shape_change: Reals
    slope_change: Reals
    offset: Reals
    promise: Reals


class LoadRows:
    """At each row's x, `leaving` units leave the test, and `failed` of those have failed.

    The mean x of the failures must be 0. Log lives are laid out (row, run).
    """

    def __init__(
        self, leaving: Floats, failed: Floats, x: Floats, precision: type = np.float64
    ) -> None:
        self.failures = float(failed.sum())
        self._x: Reals = x.astype(precision)[:, None]
        self._failed_shares: Reals = (failed / self.failures).astype(precision)
        self._moments: Reals = (leaving / self.failures * [x**0, x, x * x]).astype(precision)
        self._rounding = _ROUNDING_ERRORS * float(np.finfo(self._x.dtype).eps)

    def maximise(self, log_lives: Reals, last_step: float, start: Reals | None = None) -> Planes:
        """Newton's method, in which a step that loses likelihood is halved.

        `start` holds the shapes and the slopes to start from, by default 1 and 0.
        A run ends with a step shorter than `last_step`, which leaves about its square as error.
        """
        found = np.empty((3, log_lives.shape[1]))
        runs = np.arange(log_lives.shape[1])
        mean_failed = self._failed_shares @ log_lives
        shape, slope = np.ones_like(mean_failed), np.zeros_like(mean_failed)
        if start is not None:
            shape, slope = start
        # The shape, slope and value of the best point so far.
        best = np.array([shape, slope, slope - np.inf])
        for steps_left in reversed(range(_MOST_STEPS)):
            step = self._step(log_lives, mean_failed, shape, slope)
            lost = step.value < best[2] - self._rounding
            reached = np.array([shape, slope, step.value])
            shape, slope = shape + step.shape_change, slope + step.slope_change
            if lost.any():
                shape[lost], slope[lost] = (best[:2, lost] + reached[:2, lost]) / 2
                reached[:, lost] = best[:, lost]
            best = reached
            going = (lost | (step.promise > last_step**2)).nonzero()[0]
            # Copying out the runs that go on pays once a quarter have ended.
            if going.size <= 0.75 * runs.size or not steps_left:
                found[:, runs] = shape, slope, step.offset
                if not going.size:
                    break
                runs, log_lives = runs[going], log_lives.take(going, axis=1)
                mean_failed, best = mean_failed[going], best[:, going]
                shape, slope = shape[going], slope[going]
        return Planes(*found)

    def log_likelihood(self, log_lives: Floats, fit: Planes) -> Floats:
        """Of the log lives at their fit, plus the number of failures, as in `JointFit`."""
        mean_z = fit.shape * (self._failed_shares @ log_lives) + fit.offset
        return np.asarray(self.failures * (np.log(fit.shape) + mean_z))

    def _step(
        self, log_lives: Reals, mean_failed: Reals, shape: Reals, slope: Reals
    ) -> _NewtonStep:
        """The step stretches z and adds a multiple of x, so no sum grows with the shape."""
        z = log_lives * shape
        terms = self._x * slope
        z += terms
        top = z.max(axis=0)
        z -= top
        np.exp(z, out=terms)
        total, x_mean, x_square = self._moments @ terms
        terms *= z
        z_mean, product = self._moments[:2] @ terms / total
        terms *= z
        x_mean /= total
        z_variance = self._moments[0] @ terms / total - z_mean * z_mean
        x_variance = np.maximum(x_square / total - x_mean * x_mean, self._rounding)
        covariance = product - x_mean * z_mean

        z_failed, log_total = shape * mean_failed - top, np.log(total)
        pull, tilt = 1 + z_failed - z_mean, covariance / x_variance
        stretch = (pull + tilt * x_mean) / (1 + np.maximum(z_variance - tilt * covariance, 0))
        shift = -x_mean / x_variance - tilt * stretch
        promise = pull * stretch - x_mean * shift
        # ln S at the end of the step, to second order.
        growth = stretch * z_mean + shift * x_mean + (promise - stretch * stretch) / 2
        offset = -(log_total + growth + top * (1 + stretch))
        # Far from the maximum, the shape at most halves and the slope moves by a few units.
        share = 1 / np.maximum(np.maximum(-2 * stretch, np.abs(shift) / 4), 1)
        return _NewtonStep(
            np.log(shape) + z_failed - log_total,
            share * stretch * shape,
            share * (stretch * slope + shift),
            offset,
            promise,
        )

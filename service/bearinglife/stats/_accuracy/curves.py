"""Each test's likelihood of its ln L10, smoothed once for every scatter between campaigns.

A model then only reads these curves at shifted places, so that one more model costs little.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import ArrayLike, NDArray

from bearinglife.errors import InputError, require_positive
from bearinglife.stats._accuracy.evidence import (
    LOG_SHAPES,
    LifeEvidence,
    inspected_log_likelihood,
    inspection_rows,
)
from bearinglife.stats._accuracy.grids import CUBIC, cubic_weights, cubic_window
from bearinglife.stats._accuracy.shapes import ShapeSpread, fit_shapes, likely_log_shapes, log_prior
from bearinglife.stats._numerics.arrays import Floats, Ints

LOG_SCATTERS = np.linspace(math.log(0.008), math.log(16), 24)

# Distances in ln L10 from a curve's centre. Their spacing grows with the distance, so that one
# grid suits narrow and wide curves alike.
_CORE, _STEP, _MIDDLE = 0.15, 1 / 7, 42
DISTANCES = _CORE * np.sinh(_STEP * np.arange(-_MIDDLE, _MIDDLE + 1))
_ONE_AND_DISTANCE = np.array([np.ones_like(DISTANCES), -DISTANCES], dtype=np.float32)
# In standard deviations of a test's ln shape. Its lower tail is the longer one.
_SHAPE_NODES = 0.45 * np.arange(-11, 10)
# The curve of more failures would fall between the nodes.
_MOST_FAILURES = 10_000
_TESTS_AT_ONCE = 100
_NEGLIGIBLE = 1e-12


@dataclass(frozen=True, eq=False)
class LifeCurves:
    """What a set of tests says about their true L10s, whatever the model. Build it with `of`.

    Attributes
    ----------
    shapes : ShapeSpread
        The spread of Weibull shapes that the tests share.
    failures : ndarray of int
        For each test.
    l10 : ndarray
        For each test, its likeliest L10. Without failures, the L10 at which one was due.

    Examples
    --------
    >>> results = [(540, 1.8), (210, 1.2), (95, 1.5)]
    >>> curves = LifeCurves.of(
    ...     [LifeEvidence.of_summary(tested=30, failures=10, l10=life, shape=shape)
    ...      for life, shape in results]
    ... )
    >>> len(curves), round(curves.shapes.median, 1)
    (3, 1.3)
    """

    shapes: ShapeSpread
    failures: Ints
    l10: Floats
    # The log curves, by test, distance and scatter. Subsets share them, and differ in `_rows`.
    _smoothed: NDArray[np.float32]
    _rows: Ints

    @classmethod
    def of(cls, tests: Sequence[LifeEvidence], shapes: ShapeSpread | None = None) -> "LifeCurves":
        """Integrate each test's likelihood over the shapes.

        Parameters
        ----------
        tests : sequence of LifeEvidence
        shapes : ShapeSpread, optional
            By default it is estimated from the tests that have two failures or more.

        Returns
        -------
        LifeCurves
        """
        count, nodes = len(tests), LOG_SHAPES.size
        failures = np.array([test.failures for test in tests], dtype=np.int64)
        profiles = np.array([test.values[: 2 * nodes] for test in tests]).reshape(count, 2, nodes)
        shapes = shapes or fit_shapes(profiles[failures >= 2, 0])
        require_positive(**shapes._asdict())
        smoothed = np.empty((count, DISTANCES.size, LOG_SCATTERS.size), dtype=np.float32)
        centres = np.empty(count)
        for start in range(0, count, _TESTS_AT_ONCE):
            part = slice(start, start + _TESTS_AT_ONCE)
            centres[part], curves = _integrate(tests[part], profiles[part], failures[part], shapes)
            flat = smoothed[part].reshape(len(curves), -1)
            np.log(np.matmul(curves, _smoothing(), out=flat), out=flat)
        return cls(shapes, failures, np.exp(centres), smoothed, np.arange(count))

    def __len__(self) -> int:
        return self._rows.size

    def subset(self, tests: ArrayLike) -> "LifeCurves":
        """The curves of some tests, given by their places or by a mask. The shapes are kept."""
        chosen = np.asarray(tests) if np.size(tests) else np.empty(0, dtype=np.int64)
        return replace(
            self, failures=self.failures[chosen], l10=self.l10[chosen], _rows=self._rows[chosen]
        )


def distances_of(curves: LifeCurves, calculated_l10: ArrayLike, name: str) -> Floats:
    """ln(calculated L10 / the curve's centre), for each test."""
    try:
        lives = np.asarray(calculated_l10, dtype=float)
    except (TypeError, ValueError):
        raise InputError(f"{name} must be a list of numbers.") from None
    if lives.shape != curves.l10.shape or not (np.isfinite(lives) & (lives > 0)).all():
        raise InputError(f"{name} needs a finite life above 0 for each of {len(curves)} tests.")
    return np.asarray(np.log(lives) - np.log(curves.l10))


def read(curves: LifeCurves, distances: Floats) -> Floats:
    """The log curves by test, column of `distances`, and scatter."""
    values = np.empty((*distances.shape, LOG_SCATTERS.size))
    size = max(1, 20_000 // distances.shape[1])
    for start in range(0, len(curves), size):
        part = slice(start, start + size)
        around, t = _around(curves, curves._rows[part, None], distances[part])
        values[part] = (cubic_weights(t).astype(np.float32)[..., None, :] @ around)[..., 0, :]
    return values


class Reading:
    """The log curves at one distance each: `values` by test and scatter, and their `totals`."""

    def __init__(self, curves: LifeCurves, distances: Floats) -> None:
        self._distances = distances
        self._around, self._t = _around(curves, curves._rows, distances)
        weights = cubic_weights(self._t).astype(np.float32)
        self.values = (weights[:, None, :] @ self._around)[:, 0, :]
        self.totals: Floats = self.values.sum(axis=0, dtype=float)

    def derivatives(self, scatter_weights: Floats) -> tuple[Floats, Floats]:
        """The first and second, at the scatter to which these weights interpolate."""
        at_nodes = self._around.reshape(-1, LOG_SCATTERS.size) @ scatter_weights.astype(np.float32)
        _, linear, square, cube = CUBIC @ at_nodes.reshape(-1, 4).T
        t, stretch = self._t, self._distances**2 + _CORE**2
        first = (linear + t * (2 * square + 3 * t * cube)) / (_STEP * np.sqrt(stretch))
        second = (2 * square + 6 * t * cube) / _STEP**2 - first * self._distances
        return first, second / stretch


def _around(
    curves: LifeCurves, rows: Ints, distances: Floats
) -> tuple[NDArray[np.float32], Floats]:
    """The log curves at the four nodes around each distance, and its place among them."""
    first, t = cubic_window(np.arcsinh(distances / _CORE) / _STEP + _MIDDLE, DISTANCES.size)
    scatters = LOG_SCATTERS.size
    windows = sliding_window_view(curves._smoothed.reshape(-1), 4 * scatters)[::scatters]
    return windows[rows * DISTANCES.size + first].reshape(*distances.shape, 4, scatters), t


def _integrate(
    tests: Sequence[LifeEvidence], profiles: Floats, failures: Ints, shapes: ShapeSpread
) -> tuple[Floats, NDArray[np.float32]]:
    """Each curve's centre, and its values at DISTANCES, scaled to a top of 1."""
    modes, widths = likely_log_shapes(profiles[:, 0], shapes)
    log_shapes = np.clip(modes[:, None] + widths[:, None] * _SHAPE_NODES, *LOG_SHAPES[[0, -1]])
    positions = (log_shapes - LOG_SHAPES[0]) / (LOG_SHAPES[1] - LOG_SHAPES[0])
    first, t = cubic_window(positions, LOG_SHAPES.size)
    around = profiles[np.arange(len(tests))[:, None, None], :, first[..., None] + np.arange(4)]
    marginals, likeliest = np.moveaxis((cubic_weights(t)[..., None, :] @ around)[:, :, 0], -1, 0)
    centres = likeliest[:, _SHAPE_NODES == 0]
    priors = log_prior(log_shapes, shapes)

    # At one shape, r failures give the likelihood exp(r·(v + 1 − e^v)) times its peak, with
    # v = shape·(likeliest − ln L10). No failures give exp(−e^v).
    peaks = marginals + priors + log_shapes * (failures[:, None] > 0)
    weights = np.exp(np.maximum(peaks - peaks.max(axis=1, keepdims=True), -30)).astype(np.float32)
    counted = np.minimum(failures, _MOST_FAILURES).astype(np.float32)[:, None, None]
    lines = (
        np.stack((likeliest - centres, np.ones_like(likeliest)), -1) * np.exp(log_shapes)[..., None]
    )
    v = lines.astype(np.float32) @ _ONE_AND_DISTANCE
    # In place, since these arrays hold most of a large ranking's work.
    falls = np.exp(np.clip(v, -40, 10, out=v))
    falls *= np.maximum(counted, 1)
    v += 1
    v *= counted
    v -= falls
    curves = (weights[:, None, :] @ np.exp(np.maximum(v, -40, out=v), out=v))[:, 0]

    for place, test in enumerate(tests):
        if test.values.size > 2 * LOG_SHAPES.size:
            grid = np.tile(centres[place] + DISTANCES, (_SHAPE_NODES.size, 1))
            exact = inspected_log_likelihood(inspection_rows(test), np.exp(log_shapes[place]), grid)
            exact += priors[place, :, None]
            curves[place] = np.exp(exact - exact.max()).sum(axis=0)
    curves /= curves.max(axis=1, keepdims=True)
    curves[curves < _NEGLIGIBLE] = 0
    return centres[:, 0], curves


@cache
def _smoothing() -> NDArray[np.float32]:
    """The matrix that convolves a curve with Student's t of 4 degrees of freedom, at each scatter.

    The curve is taken as straight between its nodes and level beyond them. Each kink then adds
    its change of slope times τ·E[max(ε − |x|/τ, 0)] at the distance x from it.
    """
    nodes, scatters = np.eye(DISTANCES.size), np.exp(LOG_SCATTERS)
    kinks = np.diff(np.diff(nodes) / np.diff(DISTANCES), prepend=0, append=0)
    t = np.abs(DISTANCES[:, None] - DISTANCES)[..., None] / scatters
    root = np.sqrt(4 + t * t)
    gap = 4 / (root * (root + t))
    excess = scatters * (4 / root**3 - t * gap**2 * (3 - gap) / 4)
    matrix = np.tensordot(kinks, excess, 1) + nodes[..., None]
    return np.asarray(np.maximum(matrix, 1e-24).reshape(DISTANCES.size, -1), dtype=np.float32)

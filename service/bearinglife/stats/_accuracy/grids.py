"""Interpolation and quantiles on the coarse, even grids that accuracy works with."""

from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from bearinglife.stats._numerics.arrays import Floats, Ints

# Rows: the coefficients of 1, t, t² and t³ in the cubic through values at t = −1, 0, 1 and 2.
CUBIC = np.linalg.inv(np.vander(np.arange(-1.0, 3.0), increasing=True))
_STEPS_PER_NODE = 8


def cubic_window(positions: Floats, nodes: int) -> tuple[Ints, Floats]:
    """The first of the four nodes around each position, and the position's t among them."""
    inside = np.clip(positions, 0, nodes - 1)
    first = np.clip(inside.astype(np.int64) - 1, 0, nodes - 4)
    return first, inside - first - 1


def cubic_weights(t: Floats) -> Floats:
    squared = t * t
    return np.asarray(np.stack((np.ones_like(t), t, squared, squared * t), axis=-1) @ CUBIC)


def interpolation(positions: Floats, nodes: int) -> Floats:
    """The matrix that takes values at 0, 1, … `nodes` − 1 to values at `positions`."""
    first, t = cubic_window(positions, nodes)
    matrix = np.zeros((nodes, positions.size))
    matrix[first[:, None] + np.arange(4), np.arange(positions.size)[:, None]] = cubic_weights(t)
    return matrix


@cache
def refinement(nodes: int, steps: int = _STEPS_PER_NODE) -> Floats:
    """As `interpolation`, to a grid with `steps` steps from each node to the next."""
    return interpolation(np.linspace(0, nodes - 1, (nodes - 1) * steps + 1), nodes)


def log_sum(logs: Floats, axis: int | tuple[int, ...]) -> Floats:
    """ln Σ exp. SciPy's own takes longer to check its arguments than this takes in all."""
    top = logs.max(axis=axis, keepdims=True)
    return np.asarray(np.log(np.exp(logs - top).sum(axis=axis)) + top.squeeze(axis))


def quantiles(grid: Floats, log_density: Floats, levels: ArrayLike) -> Floats:
    """The points at `levels` percent of a density that is known, up to a factor, on `grid`."""
    fine = log_density @ refinement(grid.size)
    density = np.exp(fine - fine.max())
    below = np.concatenate(([0.0], np.cumsum(density[1:] + density[:-1])))
    points = np.linspace(grid[0], grid[-1], fine.size)
    return np.asarray(np.interp(np.divide(levels, 100) * below[-1], below, points))

"""Levenberg-Marquardt within bounds, for thousands of small problems at once.

SciPy's solvers take one problem a call, and on 100 points nearly all of their time is overhead.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from bearinglife.stats._numerics.arrays import Bools, Floats, Ints

# (parameters, problem numbers) → costs, gradients, and curvatures.
Objective: TypeAlias = Callable[[Floats, Ints], tuple[Floats, Floats, Floats]]

_MAX_STEPS = 300
_TOLERANCE = 1e-8
_CHUNK_VALUES = 8000
_DIFFERENCE = 1e-7
_FIRST_DAMPING = 1e-3
_LEAST_DAMPING = 1e-10
# Parameters are logarithms or of order 1; a longer step lands on plateaus with no way back.
_LONGEST_STEP = 1.5
_SAME_VALLEY = 0.1


@dataclass(frozen=True, eq=False)
class Minima:
    """One row or entry for each problem."""

    parameters: Floats
    costs: Floats
    converged: Bools


def minimise(
    objective: Objective,
    start: Floats,
    lower: Floats,
    upper: Floats,
    negligible: float,
    *,
    starts: int = 1,
    convex: bool = True,
) -> Minima:
    """Descend from each row of `start` until its cost no longer falls.

    A problem has converged when a step gains, and promises, less than 1e-8 of its cost plus
    `negligible`. The damping follows Nielsen's rule. Each `starts` rows in turn may be starts of
    one problem, whose best is returned. No problem's path depends on the others. `convex` promises
    curvatures without negative eigenvalues, as those of `squares`.
    """
    point = np.clip(start, lower, upper)
    lower, upper = np.broadcast_to(lower, point.shape), np.broadcast_to(upper, point.shape)
    which: Ints = np.arange(len(point))
    found = Minima(point.copy(), np.full(len(point), np.inf), np.zeros(len(point), dtype=bool))
    damping, growth = np.full(len(point), _FIRST_DAMPING), np.full(len(point), 2.0)
    # A trial may overflow; it is then rejected like any other that does not lower the cost.
    with np.errstate(all="ignore"):
        cost, gradient, curvature = objective(point, which)
        going = _finite(cost, curvature)
        for _ in range(_MAX_STEPS):
            if not going.all():
                which, point, cost = which[going], point[going], cost[going]
                gradient, curvature = gradient[going], curvature[going]
                damping, growth = damping[going], growth[going]
            if which.size == 0:
                break
            low, high = lower[which], upper[which]
            held = ((point <= low) & (gradient > 0)) | ((point >= high) & (gradient < 0))
            step = _step(gradient, curvature, damping, ~held, convex=convex)
            trial = np.clip(point + step, low, high)
            step = trial - point
            slope = gradient + np.einsum("ijk,ik->ij", curvature, step) / 2
            promised = -np.einsum("ij,ij->i", slope, step)
            new_cost, new_gradient, new_curvature = objective(trial, which)
            gained = cost - new_cost
            better = (gained > 0) & _finite(new_cost, new_curvature)
            small = _TOLERANCE * np.abs(cost) + negligible
            going = ~((np.abs(gained) <= small) & (np.abs(promised) <= small))

            point[better], cost[better] = trial[better], new_cost[better]
            gradient[better], curvature[better] = new_gradient[better], new_curvature[better]
            easing = np.clip(1 - (2 * gained / np.abs(promised) - 1) ** 3, 0.1, 2)
            damping = np.maximum(damping * np.where(better, easing, growth), _LEAST_DAMPING)
            growth = np.where(better, 2.0, 2 * growth)
            found.parameters[which], found.costs[which] = point, cost
            found.converged[which] = ~going
            going &= (damping < 1e100) & ~_following(found, which, starts)
    return _best_of_starts(found, starts)


def in_chunks(objective: Objective, points: int) -> Objective:
    """The same objective on few enough problems at a time that its arrays stay in cache."""
    size = max(1, _CHUNK_VALUES // points)

    def chunked(parameters: Floats, which: Ints) -> tuple[Floats, Floats, Floats]:
        if which.size <= size:
            return objective(parameters, which)
        starts = range(0, which.size, size)
        parts = [objective(parameters[at : at + size], which[at : at + size]) for at in starts]
        costs, gradients, curvatures = map(np.concatenate, zip(*parts, strict=True))
        return costs, gradients, curvatures

    return chunked


def with_hessian(function: Callable[[Floats, Ints], tuple[Floats, Floats]]) -> Objective:
    """Adds to costs and gradients the curvatures, by differences of the gradients."""

    def objective(parameters: Floats, which: Ints) -> tuple[Floats, Floats, Floats]:
        count, size = parameters.shape
        points = parameters[:, None] + _DIFFERENCE * np.eye(size + 1, size, -1)
        costs, gradients = function(points.reshape(-1, size), which.repeat(size + 1))
        gradients = gradients.reshape(count, size + 1, size)
        hessians = (gradients[:, 1:] - gradients[:, :1]) / _DIFFERENCE
        return costs[:: size + 1], gradients[:, 0], (hessians + hessians.mT) / 2

    return objective


def squares(columns: Floats) -> tuple[Floats, Floats, Floats]:
    """Half the sum of squares, with its gradient and Gauss-Newton curvature.

    `columns` is laid out (column, problem, point): the Jacobian's columns, then the residuals.
    """
    count = len(columns)
    products = np.empty((columns.shape[1], count, count))
    for row in range(count):
        products[:, row, row:] = products[:, row:, row] = np.vecdot(columns[row], columns[row:]).T
    return products[:, -1, -1] / 2, products[:, :-1, -1], products[:, :-1, :-1]


def _following(found: Minima, which: Ints, starts: int) -> Bools:
    """Starts that have come so near a better one of their problem that they would end with it."""
    problems = which // starts
    leaders = problems * starts + found.costs.reshape(-1, starts)[problems].argmin(axis=1)
    apart = np.abs(found.parameters[which] - found.parameters[leaders]).max(axis=1)
    return np.asarray((apart < _SAME_VALLEY) & (leaders != which))


def _best_of_starts(minima: Minima, starts: int) -> Minima:
    """The lowest converged minimum of each problem, where rows run problem by problem."""
    costs = np.where(minima.converged, minima.costs, np.inf).reshape(-1, starts)
    best = costs.argmin(axis=1) + starts * np.arange(len(costs))
    # A start that is still falling, and already well below the rest, leaves the fit open.
    lowest = minima.costs.reshape(-1, starts).min(axis=1)
    with np.errstate(invalid="ignore"):
        settled = minima.costs[best] - lowest <= 1e-4 * np.abs(lowest)
    return Minima(minima.parameters[best], minima.costs[best], minima.converged[best] & settled)


def _step(
    gradient: Floats, curvature: Floats, damping: Floats, free: Bools, *, convex: bool
) -> Floats:
    diagonal = np.arange(gradient.shape[1])
    sizes = np.abs(curvature[:, diagonal, diagonal])
    # The floor keeps a parameter that has lost all effect from making the system singular.
    sizes = np.maximum(sizes, 1e-6 * sizes.max(axis=1, keepdims=True) + 1e-300)
    scales = free / np.sqrt(sizes)
    system = curvature * scales[:, :, None] * scales[:, None, :]
    if not convex:
        damping = damping + 2 * np.maximum(-np.linalg.eigvalsh(system)[:, 0], 0)
    system[:, diagonal, diagonal] += damping[:, None]
    step = -scales * np.linalg.solve(system, (gradient * scales)[..., None])[..., 0]
    longest = np.abs(step).max(axis=1, keepdims=True)
    return np.asarray(step * (_LONGEST_STEP / np.maximum(longest, _LONGEST_STEP)))


def _finite(cost: Floats, curvature: Floats) -> Bools:
    return np.asarray(np.isfinite(cost + curvature.sum(axis=(1, 2))))

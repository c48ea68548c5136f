"""Rosemann's distribution F = 1 − exp(−(((t^c + L0^c)^(1/c) − L0)/η)^β), and its batched fits.

Parameters are rows (ln β, ln η, ln L0, ln c). With y = ln t and X = ln(−ln(1 − F)), both
directions of the curve come from B(x, k) = ln((1 + e^x)^k − 1), which never forms t^c:

    y = ln L0 + B(X/β + ln η − ln L0, c)/c
    X = β·(ln L0 + B(c·(y − ln L0), 1/c) − ln η)
"""

from dataclasses import dataclass

import numpy as np

from bearinglife.stats._numerics.arrays import Floats, Ints
from bearinglife.stats._numerics.minimise import (
    Minima,
    Objective,
    in_chunks,
    minimise,
    squares,
    with_hessian,
)

LARGEST_EXPONENT = 300.0
# The sum of squares has several local minima, so the search has several starts. Each gives the
# share of the failures that lie below L0, and c.
STARTS = ((0.0, 30.0), (0.05, 6.0), (0.4, 1.5))
# Beyond this, ln(1 + e^x) is x or e^x to the last digit.
_LINEAR_BEYOND = 37.0


@dataclass(frozen=True)
class _Bend:
    """B(x, k) with ∂B/∂x and ∂B/∂ln k; σ = 1/(1 + e^−x) and q = 1 − (1 + e^x)^−k."""

    value: Floats
    by_x: Floats
    by_log_k: Floats
    sigma: Floats
    q: Floats


def _bend(x: Floats, k: Floats) -> _Bend:
    """Nearly all the time of a fit is spent here, so the arrays are reused in place."""
    inner = np.clip(x, -_LINEAR_BEYOND, _LINEAR_BEYOND)
    beyond = x - inner
    sigma = np.exp(inner, out=inner)
    power = np.log1p(sigma)
    sigma /= 1 + sigma
    above = np.maximum(beyond, 0)
    power += above
    power *= k
    q = -np.expm1(-power)
    value = np.log(q)
    value += power
    value += beyond
    value -= above
    by_x = sigma / q
    by_x *= k
    power /= q
    return _Bend(value, by_x, power, sigma, q)


def log_lives_at(parameters: Floats, log_hazards: Floats) -> Floats:
    """ln t for each row of parameters, at log_hazards that broadcast against (rows, 1)."""
    log_shape, log_scale, log_l0, log_c = parameters.T[..., None]
    c = np.exp(log_c)
    bend = _bend(log_hazards * np.exp(-log_shape) + (log_scale - log_l0), c)
    return np.asarray(log_l0 + bend.value / c)


def life_residuals(parameters: Floats, log_lives: Floats, log_hazards: Floats) -> Floats:
    """Method 1: the four derivatives of the fitted ln t, then its residuals."""
    log_shape, log_scale, log_l0, log_c = parameters.T[..., None]
    c, rise = np.exp(log_c), log_hazards * np.exp(-log_shape)
    bend = _bend(rise + (log_scale - log_l0), c)
    columns = np.empty((5, *log_lives.shape))
    np.divide(bend.by_x, c, out=columns[1])
    np.multiply(columns[1], -rise, out=columns[0])
    np.subtract(1, columns[1], out=columns[2])
    np.divide(bend.by_log_k - bend.value, c, out=columns[3])
    np.subtract(bend.value / c + log_l0, log_lives, out=columns[4])
    return columns


def log_hazard_residuals(parameters: Floats, log_lives: Floats, log_hazards: Floats) -> Floats:
    """Method 2: the four derivatives of the fitted X, then its residuals."""
    columns = _log_hazards(parameters, log_lives)[0]
    columns[4] -= log_hazards
    return columns


def _log_hazards(parameters: Floats, log_lives: Floats) -> tuple[Floats, Floats, _Bend]:
    """The four derivatives of the fitted X, then X itself; also the argument of B, and B."""
    log_shape, log_scale, log_l0, log_c = parameters.T[..., None]
    shape, c = np.exp(log_shape), np.exp(log_c)
    x = c * (log_lives - log_l0)
    bend = _bend(x, 1 / c)
    columns = np.empty((5, *log_lives.shape))
    np.multiply(bend.value + (log_l0 - log_scale), shape, out=columns[0])
    columns[1] = -shape
    np.subtract(shape, bend.by_x * (shape * c), out=columns[2])
    np.multiply(bend.by_x * x - bend.by_log_k, shape, out=columns[3])
    columns[4] = columns[0]
    return columns, x, bend


def likelihood(log_lives: Floats, failed: Floats, leaving: Floats) -> Objective:
    """−ln L = Σ leaving·e^X − Σ failed·ln h, with h = d(e^X)/dy the hazard in log life.

    At a large c the first failure alone makes a narrow peak in L0. Only the true curvature
    shows that peak, so it is worked out here and not approximated.
    """

    def objective(parameters: Floats, which: Ints) -> tuple[Floats, Floats]:
        columns, x, bend = _log_hazards(parameters, log_lives[which])
        log_shape, log_c = parameters[:, :1], parameters[:, 3:]
        hazards = leaving * np.exp(columns[4])
        gradient = np.vecdot(columns[:4], hazards).T
        # ln h = X + ln β + ln c + ln(∂B/∂x)
        by_x = 1 - bend.sigma - (1 - bend.q) * bend.by_x
        columns[0] += 1
        columns[2] -= np.exp(log_c) * by_x
        columns[3] += x * by_x + (1 - bend.q) * bend.by_log_k
        columns[4] += log_shape + log_c + np.log(bend.by_x)
        totals = np.vecdot(columns, failed).T
        cost = hazards.sum(axis=1) - totals[:, 4]
        return cost, gradient - totals[:, :4]

    return with_hessian(objective)


def limits(log_lives: Floats) -> tuple[Floats, Floats]:
    """The bounds of the parameters, for rows of sorted log failure lives.

    Far above the failures L0 only turns β into c·β, and far below them it does nothing.
    """
    lower = np.tile([np.log(0.01), -np.inf, 0, 0], (len(log_lives), 1))
    upper = np.tile([np.log(1000), np.inf, 0, np.log(LARGEST_EXPONENT)], (len(log_lives), 1))
    lower[:, 2], upper[:, 2] = log_lives[:, 0] - np.log(1000), log_lives[:, -1]
    return lower, upper


def starting_points(log_lives: Floats, log_hazards: Floats) -> Floats:
    """For each sample and each of STARTS: L0 and c, with the straight line that then fits."""
    points = np.empty((len(log_lives), len(STARTS), 4))
    centred = log_hazards - log_hazards.mean()
    for number, (share, c) in enumerate(STARTS):
        log_l0 = log_lives[:, [int(share * log_hazards.size)]] - (0.1 if share == 0 else 0)
        straightened = log_l0 + _bend(c * (log_lives - log_l0), np.array(1 / c)).value
        slope = np.maximum(np.vecdot(straightened, centred) / np.vecdot(centred, centred), 1e-3)
        points[:, number, 0] = -np.log(slope)
        points[:, number, 1] = straightened.mean(axis=1) - slope * log_hazards.mean()
        points[:, number, 2], points[:, number, 3] = log_l0[:, 0], np.log(c)
    return points


def fit_by_regression(log_lives: Floats, log_hazards: Floats, *, in_life: bool) -> Minima:
    """Method 1 if `in_life`, else Method 2, for each row of sorted log lives."""
    residuals = life_residuals if in_life else log_hazard_residuals

    def objective(parameters: Floats, which: Ints) -> tuple[Floats, Floats, Floats]:
        return squares(residuals(parameters, log_lives[which // len(STARTS)], log_hazards))

    return _from_every_start(
        in_chunks(objective, log_hazards.size), log_lives, log_hazards, convex=True
    )


def fit_by_likelihood(
    log_lives: Floats, log_hazards: Floats, rows: Floats, failed: Floats, leaving: Floats
) -> Minima:
    """At each log life of `rows`, `leaving` units leave the test and `failed` of them fail."""
    cost = in_chunks(likelihood(rows, failed, leaving), 5 * leaving.size)
    return _from_every_start(
        lambda parameters, which: cost(parameters, which // len(STARTS)),
        log_lives,
        log_hazards,
        convex=False,
    )


def _from_every_start(
    objective: Objective, log_lives: Floats, log_hazards: Floats, *, convex: bool
) -> Minima:
    lower, upper = (limit.repeat(len(STARTS), axis=0) for limit in limits(log_lives))
    points = starting_points(log_lives, log_hazards).reshape(-1, 4)
    # The gain that ends the search: a sum of squares can be nearly 0 and still worth lowering.
    negligible = 1e-18 if convex else 1e-6
    return minimise(objective, points, lower, upper, negligible, starts=len(STARTS), convex=convex)

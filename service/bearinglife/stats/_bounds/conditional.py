"""Conditional bounds (Lawless): one integral over ln β, and no simulation.

With y = ln(t/t_max) and S(β) = Σ count·e^(βy), ln β has a density proportional to
β^(r−1+a)·exp(β·Σ_failures y)·S(β)^−r, and P(Lp ≤ t) is the mean over that density of
Q(r + g, k(p)·S(β)·(t/t_max)^−β), the regularised upper incomplete gamma function.

a = g = 0 is exact for tests stopped at failures. Other tests take a = w·(2 − w) and
g = w·(1/2 − 0.8·d/(τ² + d²)); docs/methods/weibull.md derives these and measures them.
"""

import math

import numpy as np
from scipy.special import gammaincc, gammaln, ndtri

from bearinglife.stats._bounds.query import LogBounds, Query
from bearinglife.stats._numerics.arrays import Floats, Ints
from bearinglife.stats._numerics.roots import solve_increasing
from bearinglife.stats._samples.sample import Sample
from bearinglife.stats._weibull.exposure import exposure, watched_spans
from bearinglife.stats._weibull.likelihood import relative_log_lives

# First-order theory gives 1, which overshoots with few failures.
_PERCENTILE_CORRECTION = 0.8
# Where the grid may end, in standard deviations of ln β.
_ENDS = np.array([3.0, 4, 5, 6, 7, 8, 10, 12, 15, 20, 30, 45, 70])
# The grid ends where the density is e^−12 of the smallest tail that is asked for.
_NEGLIGIBLE = 12.0
_LONGEST_STEP = 0.2
_FINE_STEPS = np.arange(32) / 32


def conditional_bounds(sample: Sample, shape: float, query: Query, *, exact: bool) -> LogBounds:
    """`shape` is the maximum-likelihood shape; `exact` says that the test stopped at failures."""
    posterior = _ShapeDensity(sample.started, shape, exact=exact)
    failures, breadth = sample.failures, posterior.breadth
    # d: how far each percentile lies from the middle of the data, in log cumulative hazard.
    distances = query.log_hazards - posterior.middle
    steepness = np.hypot(breadth, distances)
    orders = failures + posterior.suspended_share * (
        0.5 - _PERCENTILE_CORRECTION * distances / steepness**2
    )

    # The trapezoid rule is accurate to many digits once its step resolves the steepest Q.
    step = min(_LONGEST_STEP, 0.9 / (math.sqrt(failures + 1) * steepness.max(initial=breadth)))
    nodes = np.arange(*posterior.ends(query.smallest_tail), step)
    log_density, slopes, log_sums = posterior.at(nodes)
    log_density -= log_density.max()
    shapes, masses = shape * np.exp(nodes), np.exp(log_density) / np.exp(log_density).sum()

    log_hazards, targets = query.log_hazards, ndtri(query.life_probabilities)
    estimates = (log_hazards - posterior.offset) / shape
    errors = steepness / (breadth * math.sqrt(failures) * shape)

    # Solved in normal scores against asinh(standard errors), which is nearly a straight line.
    def miss(points: Floats, which: Ints) -> tuple[Floats, Floats]:
        log_lives = estimates[which] + errors[which] * np.sinh(points)
        logs = np.minimum(log_hazards[which, None] + log_sums - log_lives[:, None] * shapes, 50)
        order, hazards = orders[which, None], np.exp(logs)
        probability = (gammaincc(order, hazards) * masses).sum(axis=1)
        density = (np.exp(order * logs - hazards - gammaln(order)) * (masses * shapes)).sum(axis=1)
        scores = ndtri(np.clip(probability, 1e-15, 1 - 1e-15))
        stretch = errors[which] * np.cosh(points) * math.sqrt(2 * math.pi) * np.exp(scores**2 / 2)
        return scores - targets[which], density * stretch

    roots = solve_increasing(miss, np.arcsinh(targets), tolerance=1e-4, reach=1, limit=40)
    return LogBounds(
        shape * np.exp(_quantiles(nodes, log_density, slopes, query.shape_probabilities)),
        math.log(sample.lives[-1]) + estimates + errors * np.sinh(roots),
    )


class _ShapeDensity:
    """The density of ln(β/β̂), and what the fit says about where the data lie."""

    def __init__(self, sample: Sample, shape: float, *, exact: bool) -> None:
        self._log_lives, self._counts = relative_log_lives(sample), sample.counts.astype(float)
        self._shape, self._failures = shape, sample.failures
        self._failed_sum = float((self._counts * self._log_lives)[sample.failed].sum())
        self._spans = watched_spans(sample.lives, sample.entry_life)
        log_sum, mean, variance = exposure(
            self._log_lives, self._counts, np.array([shape]), self._spans
        )
        # The fitted log cumulative hazard is β̂·y + offset.
        self.offset = math.log(sample.failures) - float(log_sum[0])
        self.middle = shape * float(mean[0]) + self.offset
        self.breadth = math.sqrt(1 + shape**2 * float(variance[0]))  # τ
        hazards = self._counts * np.exp(shape * self._log_lives - log_sum[0])
        if self._spans is not None:
            hazards *= -np.expm1(-shape * self._spans)
        self.suspended_share = 0.0 if exact else float(hazards[~sample.failed].sum())  # w
        self._power = sample.failures - 1 + self.suspended_share * (2 - self.suspended_share)

    def at(self, nodes: Floats) -> tuple[Floats, Floats, Floats]:
        """The log density up to a constant, its slope, and ln S."""
        shapes = self._shape * np.exp(nodes)
        log_sums, means, _ = exposure(self._log_lives, self._counts, shapes, self._spans)
        log_density = self._power * nodes + shapes * self._failed_sum - self._failures * log_sums
        slopes = self._power + shapes * (self._failed_sum - self._failures * means)
        return log_density, slopes, log_sums

    def ends(self, tail: float) -> tuple[float, float]:
        reach = _ENDS / (self.breadth * math.sqrt(self._failures))
        log_density = self.at(np.concatenate(([0.0], -reach, reach)))[0]
        matters = log_density[1:] > log_density[0] + math.log(tail) - _NEGLIGIBLE
        left, right = np.minimum(matters.reshape(2, -1).sum(axis=1), reach.size - 1)
        return -reach[left], reach[right]


def _quantiles(nodes: Floats, log_density: Floats, slopes: Floats, probabilities: Floats) -> Floats:
    """Of a density known at equal steps, with cubic Hermite pieces of its log in between."""
    step, t = nodes[1] - nodes[0], _FINE_STEPS + _FINE_STEPS[1] / 2
    rise = np.diff(log_density)[:, None]
    bend = (1 - t) * (step * slopes[:-1, None] - rise) - t * (step * slopes[1:, None] - rise)
    below = np.cumsum(np.exp(log_density[:-1, None] + t * rise + t * (1 - t) * bend))
    edges = nodes[0] + step * _FINE_STEPS[1] * np.arange(1, below.size + 1)
    return np.asarray(np.interp(probabilities * below[-1], below, edges))

"""Conditional bounds (Lawless): one integral over the shape, and no simulation.

With y = ln(t/t_max) and S(β) = Σ count·e^(βy), ln β is given a density proportional to

    β^(r − 1 + a) · exp(β·Σ_failures y) · S(β)^−r

Its quantiles bound the shape. At any one shape, the total cumulative hazard of the units has a
gamma distribution of order r + g. So P(Lp ≤ t) is the mean, over the shapes, of
Q(r + g, k(p)·S(β)·(t/t_max)^−β), where Q is the regularised upper incomplete gamma function.

a = g = 0 is exact for tests that stop at failures. For other tests, `shape_adjustment` and
`failure_adjustments` give a and g; docs/methods/weibull.md explains them.
"""

import math
from collections.abc import Callable

import numpy as np
from scipy.special import gammaincc, gammaln, ndtri

from bearinglife.stats._bounds.query import LogBounds, Query
from bearinglife.stats._numerics.arrays import Floats, Ints
from bearinglife.stats._numerics.roots import solve_increasing
from bearinglife.stats._samples.sample import Sample
from bearinglife.stats._weibull.exposure import exposure, watched_spans
from bearinglife.stats._weibull.likelihood import relative_log_lives

# The weight of the term of g that depends on the percentile. First-order theory gives 1, which
# overshoots with few failures.
_PERCENTILE_CORRECTION = 0.8
# The places, in standard deviations of ln β, at which the grid of shapes may end.
_GRID_ENDS = np.array([3.0, 4, 5, 6, 7, 8, 10, 12, 15, 20, 30, 45, 70])
# The grid ends where the density has fallen to e^−12 of the smallest tail that is asked for.
_NEGLIGIBLE_LOG_DENSITY = 12.0
# With late entry, τ is lost in rounding error at shapes much further below the estimate.
_LATE_ENTRY_REACH = 12.0
_LONGEST_STEP = 0.2
# To find the quantiles of the shape, each step of the grid is cut into this many pieces.
_PIECES = 32


def shape_adjustment(suspended_share: float) -> float:
    """a: from 0 where all the cumulative hazard is on failed units, to 1 where none is."""
    return suspended_share * (2 - suspended_share)


def failure_adjustments(suspended_share: float, breadth: float, distances: Floats) -> Floats:
    """g for each percentile: the part of a failure that is added to the r observed ones.

    `breadth` is τ, and `distances` are d, as `ShapeDensity` describes them.
    """
    return suspended_share * (
        0.5 - _PERCENTILE_CORRECTION * distances / (breadth**2 + distances**2)
    )


def grid_step(failures: int, breadth: float, distances: Floats) -> float:
    """A step in ln β that resolves how P(Lp ≤ t) changes, even for the farthest percentile.

    The trapezoid rule is then accurate to many digits.
    """
    steepest = float(np.hypot(breadth, distances).max(initial=breadth))
    return min(_LONGEST_STEP, 0.9 / (math.sqrt(failures + 1) * steepest))


def conditional_bounds(sample: Sample, shape: float, query: Query, *, exact: bool) -> LogBounds:
    """`shape` is the maximum-likelihood shape; `exact` says that the test stopped at failures."""
    density = ShapeDensity(sample.started, shape, exact=exact)
    failures, breadth, log_hazards = sample.failures, density.breadth, query.log_hazards
    distances = log_hazards - density.mean_log_hazard
    gamma_orders = failures + failure_adjustments(density.suspended_share, breadth, distances)

    nodes = np.arange(*density.ends(query.smallest_tail), grid_step(failures, breadth, distances))
    log_density, slopes, log_sums = density.at(nodes)
    log_density -= log_density.max()
    shapes, masses = shape * np.exp(nodes), np.exp(log_density) / np.exp(log_density).sum()

    estimates = (log_hazards - density.offset) / shape
    standard_errors = np.hypot(breadth, distances) / (breadth * math.sqrt(failures) * shape)

    def below(log_lives: Floats, which: Ints) -> tuple[Floats, Floats]:
        logs = np.minimum(log_hazards[which, None] + log_sums - log_lives[:, None] * shapes, 50)
        order, hazards = gamma_orders[which, None], np.exp(logs)
        slopes = np.exp(order * logs - hazards - gammaln(order)) * shapes
        return (gammaincc(order, hazards) * masses).sum(axis=1), (slopes * masses).sum(axis=1)

    return LogBounds(
        shape * np.exp(grid_quantiles(nodes, log_density, slopes, query.shape_probabilities)),
        math.log(sample.lives[-1]) + solve_for_lives(below, estimates, standard_errors, query),
    )


def solve_for_lives(
    below: Callable[[Floats, Ints], tuple[Floats, Floats]],
    estimates: Floats,
    standard_errors: Floats,
    query: Query,
) -> Floats:
    """For each point of the query, the log life at which P(Lp ≤ t) equals its level.

    `below(log_lives, which)` gives that probability and its slope for the points `which`.
    """
    wanted_scores = ndtri(query.life_probabilities)

    # Newton's method is quickest on a straight line. The normal score of the probability is
    # nearly straight in x, where ln t = estimate + standard error·sinh x.
    def miss(x: Floats, which: Ints) -> tuple[Floats, Floats]:
        probability, slope = below(estimates[which] + standard_errors[which] * np.sinh(x), which)
        scores = ndtri(np.clip(probability, 1e-15, 1 - 1e-15))
        normal_density = np.exp(-(scores**2) / 2) / math.sqrt(2 * math.pi)
        slope *= standard_errors[which] * np.cosh(x) / normal_density
        return scores - wanted_scores[which], slope

    roots = solve_increasing(miss, np.arcsinh(wanted_scores), tolerance=1e-4, reach=1, limit=40)
    return np.asarray(estimates + standard_errors * np.sinh(roots))


def grid_ends(
    log_density: Callable[[Floats], Floats],
    deviation: float,
    tail: float,
    limits: tuple[float, float],
) -> tuple[float, float]:
    """The range of ln(β/β̂), within `limits`, outside which lies far less than `tail`."""
    ends = np.clip(np.outer([-deviation, deviation], _GRID_ENDS), *limits)
    logs = log_density(np.append(0.0, ends))
    matters = logs[1:] > logs[0] + math.log(tail) - _NEGLIGIBLE_LOG_DENSITY
    left, right = np.minimum(matters.reshape(2, -1).sum(axis=1), _GRID_ENDS.size - 1)
    return ends[0, left], ends[1, right]


class ShapeDensity:
    """The density of ln(β/β̂), and where the data lie on the Weibull plot.

    The attributes weigh each unit by its fitted cumulative hazard H:

    - `offset`: ln H = β̂·y + offset.
    - `mean_log_hazard`: the mean of ln H. A percentile lies d = ln k(p) − that from the data.
    - `breadth`: τ = √(1 + the variance of ln H). The standard error of ln β̂ is 1/(τ·√r).
    - `suspended_share`: w, the share of the weight that is on suspended units, or that was
      gathered before a late entry.
    """

    def __init__(self, sample: Sample, shape: float, *, exact: bool) -> None:
        self._log_lives, self._counts = relative_log_lives(sample), sample.counts.astype(float)
        self._spans = watched_spans(sample.lives, sample.entry_life)
        self._shape, self._failures = shape, sample.failures
        self._failed_sum = float((self._counts * self._log_lives)[sample.failed].sum())
        log_sum, mean, variance = exposure(
            self._log_lives, self._counts, np.array([shape]), self._spans
        )
        self.offset = math.log(sample.failures) - float(log_sum[0])
        self.mean_log_hazard = shape * float(mean[0]) + self.offset
        self.breadth = math.sqrt(max(1 + shape**2 * float(variance[0]), 1e-8))
        hazards = self._counts * np.exp(shape * self._log_lives - log_sum[0])
        self.suspended_share = 0.0 if exact else float(hazards[~sample.failed].sum())
        if self._spans is not None:
            # Like a stop at a time, an entry ties the watched part of a life to the clock.
            watched = hazards * -np.expm1(-shape * self._spans)
            self.suspended_share = 1 - float(watched[sample.failed].sum() / hazards.sum())
        self._power = sample.failures - 1 + shape_adjustment(self.suspended_share)

    def at(self, nodes: Floats) -> tuple[Floats, Floats, Floats]:
        """At each ln(β/β̂): the log density up to a constant, its slope, and ln S."""
        shapes = self._shape * np.exp(nodes)
        log_sums, means, _ = exposure(self._log_lives, self._counts, shapes, self._spans)
        log_density = self._power * nodes + shapes * self._failed_sum - self._failures * log_sums
        slopes = self._power + shapes * (self._failed_sum - self._failures * means)
        if self._spans is not None:
            here, beside = self._log_information(shapes), self._log_information(shapes * 1.001)
            log_density += here
            slopes += (beside - here) / math.log(1.001)
        return log_density, slopes, log_sums

    def _log_information(self, shapes: Floats) -> Floats:
        """ln(τ with late entry/τ without it), which the density is multiplied by.

        Late entry hides small shapes, so without this factor they would get unbounded weight.
        """
        late = exposure(self._log_lives, self._counts, shapes, self._spans)[2]
        from_new = exposure(self._log_lives, self._counts, shapes)[2]
        return np.log(np.maximum(1 + shapes**2 * late, 1e-14) / (1 + shapes**2 * from_new)) / 2

    def ends(self, tail: float) -> tuple[float, float]:
        deviation = 1 / (self.breadth * math.sqrt(self._failures))
        limit = math.inf if self._spans is None else _LATE_ENTRY_REACH
        return grid_ends(lambda nodes: self.at(nodes)[0], deviation, tail, (-limit, limit))


def grid_quantiles(
    nodes: Floats, log_density: Floats, slopes: Floats, probabilities: Floats
) -> Floats:
    """The quantiles of a density whose log and its slope are known at equally spaced nodes.

    Between two nodes the log density is taken as the cubic with those values and slopes.
    """
    step, t = nodes[1] - nodes[0], (np.arange(_PIECES) + 0.5) / _PIECES
    rise = np.diff(log_density)[:, None]
    bend = (1 - t) * (step * slopes[:-1, None] - rise) - t * (step * slopes[1:, None] - rise)
    below = np.cumsum(np.exp(log_density[:-1, None] + t * rise + t * (1 - t) * bend))
    edges = nodes[0] + step / _PIECES * np.arange(1, below.size + 1)
    return np.asarray(np.interp(probabilities * below[-1], below, edges))

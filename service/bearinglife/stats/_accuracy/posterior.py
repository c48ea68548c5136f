"""The posterior of one model's error: ln L10 = ln calculated + b + s·x + τ·ε.

The coefficients are b, and s where a trend in x is fitted; ε is Student's t of 4 degrees of
freedom. Few tests take a grid. With many, the coefficients are normal, which is far cheaper.
"""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtri, stdtrit

from bearinglife.stats._accuracy.curves import LOG_SCATTERS, LifeCurves, Reading, read
from bearinglife.stats._accuracy.grids import interpolation, log_sum, quantiles, refinement
from bearinglife.stats._numerics.arrays import Floats, Ints

_PRIOR_PRECISION = 1 / 2**2
_TO_FINE = refinement(LOG_SCATTERS.size)
_FINE_SCATTERS = LOG_SCATTERS @ _TO_FINE
_SCATTER_NODES = 25
_NEGLIGIBLE = 25.0
_MOST_STEPS = 30
# The square of a step, in standard deviations.
_CLOSE_ENOUGH = 0.1
# From this many tests of like weight, or of any weight, the coefficients are taken as normal.
_MANY_OF_LIKE_WEIGHT, _MANY = 100, 2000
# A grid's nodes lie at 3·sinh(u) standard deviations from the peak, which reaches out to 20.
_NODES = {1: np.linspace(-2.6, 2.6, 33), 2: np.linspace(-2.6, 2.6, 21)}
_NORMAL_NODES = np.linspace(-3.6, 3.6, 7)
_FORECAST_NODES = np.sinh(np.linspace(-3.5, 3.5, 57))


@dataclass(frozen=True)
class Peak:
    """The likeliest coefficients, and there each test's log curve and its derivatives."""

    curves: LifeCurves
    distances: Floats
    design: Floats
    coefficients: Floats
    reading: Reading
    slopes: Floats
    bends: Floats

    @property
    def weights(self) -> Floats:
        return _weights(self.slopes, self.bends)

    @property
    def covariance(self) -> Floats:
        """From the observed information, unless outliers have all but cancelled it."""
        observed = _precision(self.design, -self.bends)
        floor = _precision(self.design, 0.3 * self.weights)
        precision = observed if np.linalg.eigvalsh(observed - floor).min() >= 0 else floor
        return np.asarray(np.linalg.inv(precision))


def find_peak(curves: LifeCurves, distances: Floats, covariate: Floats | None = None) -> Peak:
    """Newton's method on the coefficients, each step at the scatter that is then the likeliest."""
    ones = np.ones(len(curves))
    design = np.column_stack((ones,) if covariate is None else (ones, covariate))
    failed = curves.failures > 0
    if covariate is None:
        coefficients = -np.median(distances[failed], keepdims=True)
    else:
        moments = design[failed].T @ distances[failed]
        coefficients = -np.asarray(
            np.linalg.solve(_precision(design[failed], ones[failed]), moments)
        )
    for steps_left in reversed(range(_MOST_STEPS)):
        reading = Reading(curves, distances + design @ coefficients)
        # The last term allows for the coefficients' own range, which widens with the scatter.
        fine = reading.totals @ _TO_FINE + _log_scatter_prior(_FINE_SCATTERS) + _FINE_SCATTERS / 2
        slopes, bends = reading.derivatives(_TO_FINE[:, fine.argmax()])
        gradient = slopes @ design - _PRIOR_PRECISION * coefficients
        step = np.linalg.solve(_precision(design, _weights(slopes, bends)), gradient)
        if step @ gradient < _CLOSE_ENOUGH or not steps_left:
            break
        coefficients = coefficients + step / max(1.0, np.abs(design @ step).max() / 2)
    return Peak(curves, distances, design, coefficients, reading, slopes, bends)


def scores_as_given(curves: LifeCurves, distances: Floats) -> Floats:
    """Each test's log predictive density with no factor, the scatter learnt from the others."""
    return _left_out_scores(Reading(curves, distances))


class Posterior(ABC):
    """`weights` holds the probability of each of `points` with each of `log_scatters`."""

    points: Floats
    log_scatters: Floats
    weights: Floats

    def __init__(self, peak: Peak, units: Ints | None) -> None:
        self.peak, self._units = peak, units

    @abstractmethod
    def scores(self) -> Floats:
        """Each test's log predictive density, given the others."""

    @abstractmethod
    def _quantiles(self, axis: int, levels: Floats) -> Floats:
        """Of one coefficient, as if the tests were unrelated."""

    @abstractmethod
    def _medians_without(self, axis: int, units: Ints) -> Floats:
        """Of one coefficient, with each unit left out in turn."""

    def bounds(self, axis: int, levels: Sequence[float]) -> Floats:
        """Of one coefficient. Related tests widen them to at least the jackknife's."""
        wanted = np.array([*levels, 50.0])
        *found, median = self._quantiles(axis, wanted)
        if self._units is None:
            return np.array(found)
        medians = self._medians_without(axis, self._units)
        freedom = medians.size - 1
        least = stdtrit(freedom, wanted[:-1] / 100) * np.sqrt(freedom * medians.var())
        return np.asarray(np.where(np.abs(least) > np.abs(found - median), median + least, found))

    def scatter(self, levels: Sequence[float]) -> Floats:
        density = np.log(np.maximum(self.weights.sum(axis=0), 1e-300))
        return np.exp(quantiles(self.log_scatters, density, levels))

    def new_campaign(self, levels: Sequence[float], covariate: float | None = None) -> Floats:
        """Bounds of b + s·x + τ·ε, for a campaign that is related to none of the tests."""
        row = np.array([1.0] if covariate is None else [1.0, covariate])
        mean = self.weights.sum(axis=1) @ self.points
        shifts = (self.points - mean) @ (row * [self._widening(axis) for axis in range(row.size)])
        point, scatter = np.nonzero(self.weights > 1e-6)
        weights, scatters = self.weights[point, scatter], np.exp(self.log_scatters)[scatter]
        grid = _FORECAST_NODES * (weights @ (scatters + np.abs(shifts[point])))
        t = (grid[:, None] - shifts[point]) / scatters
        sine = t / np.sqrt(4 + t * t)
        below = (0.5 + sine * (3 - sine * sine) / 4) @ weights / weights.sum()
        found = np.interp(ndtri(np.divide(levels, 100)), ndtri(below.clip(1e-15, 1 - 1e-15)), grid)
        return np.asarray(mean @ row + found)

    def _widening(self, axis: int) -> float:
        if self._units is None:
            return 1.0
        unrelated = self._quantiles(axis, np.array([5.0, 95.0]))
        return float(np.ptp(self.bounds(axis, (5, 95))) / np.ptp(unrelated))


def posterior_at(peak: Peak, units: Ints | None) -> Posterior:
    """`units` numbers each test's series from 0; it is None if no two tests are related."""
    weights = peak.weights
    many = weights.size > _MANY or weights.sum() ** 2 > _MANY_OF_LIKE_WEIGHT * (weights @ weights)
    return (_NormalPosterior if many else _GridPosterior)(peak, units)


class _GridPosterior(Posterior):
    def __init__(self, peak: Peak, units: Ints | None) -> None:
        super().__init__(peak, units)
        size = peak.coefficients.size
        self._nodes, self._scales = _NODES[size], 3 * np.sqrt(np.diag(peak.covariance))
        nodes = _product(self._nodes, size)
        self.points = peak.coefficients + self._scales * np.sinh(nodes)
        prior = (np.log(np.cosh(nodes)) - _PRIOR_PRECISION * self.points**2 / 2).sum(axis=1)
        coarse = read(peak.curves, peak.distances[:, None] + peak.design @ self.points.T)
        self.log_scatters, to_nodes = _scatter_nodes(log_sum(coarse.sum(0) + prior[:, None], 0))
        self._logs = coarse @ to_nodes
        joint = self._logs.sum(axis=0) + prior[:, None] + _log_scatter_prior(self.log_scatters)
        self._joint = joint - log_sum(joint, (0, 1))
        self.weights = np.exp(self._joint)

    def scores(self) -> Floats:
        return -log_sum(self._joint - self._logs, (1, 2))

    def _quantiles(self, axis: int, levels: Floats) -> Floats:
        return self._quantiles_of(self._joint, axis, levels)

    def _medians_without(self, axis: int, units: Ints) -> Floats:
        rests = (self._joint - self._logs[units == unit].sum(0) for unit in range(units.max() + 1))
        return np.concatenate([self._quantiles_of(rest, axis, np.array([50.0])) for rest in rests])

    def _quantiles_of(self, joint: Floats, axis: int, levels: Floats) -> Floats:
        size = self._scales.size
        by_node = np.moveaxis(joint.reshape(*[self._nodes.size] * size, -1), axis, 0)
        found = quantiles(self._nodes, log_sum(by_node, tuple(range(1, size + 1))), levels)
        return np.asarray(self.peak.coefficients[axis] + self._scales[axis] * np.sinh(found))


class _NormalPosterior(Posterior):
    def __init__(self, peak: Peak, units: Ints | None) -> None:
        super().__init__(peak, units)
        self._covariance = peak.covariance
        self._gradient = peak.slopes @ peak.design - _PRIOR_PRECISION * peak.coefficients
        self._mean = peak.coefficients + self._covariance @ self._gradient
        nodes = _product(_NORMAL_NODES, self._mean.size)
        self.points = self._mean + nodes @ np.linalg.cholesky(self._covariance).T
        self.log_scatters, _, by_scatter = _scatter_posterior(peak.reading.totals)
        self.weights = np.outer(np.exp(-(nodes**2).sum(axis=1) / 2), by_scatter)
        self.weights /= self.weights.sum()

    def scores(self) -> Floats:
        peak = self.peak
        variances = ((peak.design @ self._covariance) * peak.design).sum(axis=1)
        moved = peak.slopes * (peak.design @ (self._mean - peak.coefficients))
        at_peak = _left_out_scores(peak.reading)
        return np.asarray(at_peak + moved + variances * (peak.bends - peak.slopes**2) / 2)

    def _quantiles(self, axis: int, levels: Floats) -> Floats:
        sd = np.sqrt(self._covariance[axis, axis])
        return np.asarray(self._mean[axis] + sd * ndtri(levels / 100))

    def _medians_without(self, axis: int, units: Ints) -> Floats:
        """One Newton step from the peak, for all units at once."""
        peak, size = self.peak, self._mean.size
        gradients, shares = np.zeros((units.max() + 1, size)), np.zeros(units.max() + 1)
        np.add.at(gradients, units, peak.design * peak.slopes[:, None])
        np.add.at(shares, units, peak.weights / peak.weights.sum())
        steps = (self._gradient - gradients) @ self._covariance[axis]
        return np.asarray(peak.coefficients[axis] + steps / np.maximum(1 - shares, 1e-3))


def _weights(slopes: Floats, bends: Floats) -> Floats:
    """How much each test counts. In the tail of the t, where the curve bends up, it still does."""
    return np.maximum(-bends, slopes**2 / 5)


def _precision(design: Floats, weights: Floats) -> Floats:
    return (design.T * weights) @ design + _PRIOR_PRECISION * np.eye(design.shape[1])


def _product(nodes: Floats, size: int) -> Floats:
    return np.stack(np.meshgrid(*[nodes] * size, indexing="ij"), axis=-1).reshape(-1, size)


def _log_scatter_prior(log_scatters: Floats) -> Floats:
    """τ·(1 + (τ/0.5)²)^−1.5, as a density of ln τ."""
    return np.asarray(2 * log_scatters - 1.5 * np.log1p(4 * np.exp(2 * log_scatters)))


def _scatter_nodes(log_likelihood: Floats) -> tuple[Floats, Floats]:
    """Values of ln τ that span its posterior, and the matrix that interpolates to them."""
    fine = log_likelihood @ _TO_FINE + _log_scatter_prior(_FINE_SCATTERS)
    likely = np.flatnonzero(fine > fine.max() - _NEGLIGIBLE)
    ends = _FINE_SCATTERS[[max(likely[0] - 1, 0), min(likely[-1] + 1, fine.size - 1)]]
    nodes = np.linspace(ends[0], ends[1], _SCATTER_NODES)
    positions = (nodes - LOG_SCATTERS[0]) / (LOG_SCATTERS[1] - LOG_SCATTERS[0])
    return nodes, interpolation(positions, LOG_SCATTERS.size)


def _scatter_posterior(totals: Floats) -> tuple[Floats, Floats, Floats]:
    """With the coefficients fixed: the nodes of ln τ, the matrix to them, and their probability."""
    nodes, to_nodes = _scatter_nodes(totals)
    joint = totals @ to_nodes + _log_scatter_prior(nodes)
    return nodes, to_nodes, np.exp(joint - log_sum(joint, 0))


def _left_out_scores(reading: Reading) -> Floats:
    """Leaving a test out divides the posterior by its curve."""
    _, to_nodes, weights = _scatter_posterior(reading.totals)
    inverses = np.exp(reading.values @ -to_nodes.astype(np.float32))
    scores: Floats = -np.log(inverses @ weights.astype(np.float32), dtype=float)
    return scores

"""Lawless's conditional bounds for the lognormal: an integral over both parameters.

The likelihood times 1/β serves as a density of (ln β, α), which gives exact bounds for tests
that stop at failures. Other tests take the adjustments a and g of the Weibull's conditional
bounds, with τ and d read from the curvature of this likelihood.
"""

import math

import numpy as np
from scipy.special import log_ndtr, ndtr, ndtri

from bearinglife.stats._bounds.conditional import (
    failure_adjustments,
    grid_ends,
    grid_quantiles,
    grid_step,
    shape_adjustment,
    solve_for_lives,
)
from bearinglife.stats._bounds.query import LogBounds, Query
from bearinglife.stats._lognormal.fitting import LognormalFit
from bearinglife.stats._lognormal.likelihood import LognormalLikelihood
from bearinglife.stats._numerics.arrays import Floats, Ints
from bearinglife.stats._samples.sample import Sample
from bearinglife.stats._weibull.intervals import profile_curvature

# At each shape, α is tabulated at 2·sinh(x/2) standard deviations from its best value, for
# equally spaced x. That is dense in the middle, and reaches far into a skewed tail.
_X, _X_STEP = np.linspace(-6, 6, 97, retstep=True)
_DEVIATIONS = 2 * np.sinh(_X / 2)
# Even two failures leave no weight further than this from the fitted ln β.
_LOG_SHAPE_REACH = (-25.0, 3.5)
# Beyond so many rows of suspensions, those of nearly the same life are merged.
_MOST_SUSPENSIONS = 1000
_MERGED_WITHIN = 0.005


def conditional_bounds(
    sample: Sample, fit: LognormalFit, query: Query, *, exact: bool
) -> LogBounds:
    """Of timed lives that were watched from new. The shapes that it returns are 1/σ."""
    sample = _with_fewer_suspensions(sample.started, fit)
    likelihood, failures, shape = LognormalLikelihood(sample), sample.failures, 1 / fit.sigma
    offset = (likelihood.log_longest - fit.mu) * shape
    top = likelihood.at(np.array([shape]), np.array([offset]))
    scores = likelihood.standard_lives(query.percents)
    estimates = (scores - offset) / shape

    # A unit of α carries this much more information than it does in the Weibull likelihood.
    steepness = math.sqrt(-float(top.offset_offset[0]) / failures)
    breadth = shape * math.sqrt(float(profile_curvature(top)[0]) / failures)
    distances = steepness * shape * (estimates - top.shape_offset / top.offset_offset)
    share = 0.0 if exact else _suspended_share(sample, fit)
    power = shape_adjustment(share) - 1

    def rough_log_density(nodes: Floats) -> Floats:
        shapes = shape * np.exp(nodes)
        best = likelihood.at(shapes, likelihood.best_offsets(shapes))
        return np.asarray(power * nodes + best.value - np.log(-best.offset_offset) / 2)

    deviation = 1 / (breadth * math.sqrt(failures))
    ends = grid_ends(rough_log_density, deviation, query.smallest_tail, _LOG_SHAPE_REACH)
    nodes = np.arange(*ends, grid_step(failures, breadth, distances))
    shapes = shape * np.exp(nodes)
    centres = likelihood.best_offsets(shapes)
    best = likelihood.at(shapes, centres)
    widths = 1 / np.sqrt(-best.offset_offset)
    offsets = centres[:, None] + widths[:, None] * _DEVIATIONS
    values = likelihood.values(np.repeat(shapes, _X.size), offsets.ravel()).reshape(offsets.shape)
    densities = np.exp(values - best.value[:, None]) * np.cosh(_X / 2)
    log_masses = power * nodes + best.value + np.log(widths * densities.sum(axis=1))
    log_masses -= log_masses.max()
    masses = np.exp(log_masses) / np.exp(log_masses).sum()

    tilts = failure_adjustments(share, breadth, distances) / math.sqrt(failures)
    tilts, table_of_point = np.unique(tilts, return_inverse=True)
    tables = np.array([_normal_scores(densities * np.exp(tilt * _DEVIATIONS)) for tilt in tilts])

    def below(log_lives: Floats, which: Ints) -> tuple[Floats, Floats]:
        # Lp lies below t where α exceeds z_p − β·ln(t/t_max).
        deviations = (scores[which, None] - shapes * log_lives[:, None] - centres) / widths
        places = np.clip((2 * np.arcsinh(deviations / 2) - _X[0]) / _X_STEP, 0, _X.size - 1)
        cells = np.minimum(places.astype(np.int64), _X.size - 2)
        rows = table_of_point[which, None], np.arange(shapes.size)
        left, rise = tables[*rows, cells], tables[*rows, cells + 1] - tables[*rows, cells]
        normal = left + (places - cells) * rise
        rates = rise / _X_STEP / np.hypot(1, deviations / 2) * shapes / widths
        slopes = np.exp(-(normal**2) / 2) / math.sqrt(2 * math.pi) * rates
        return ndtr(-normal) @ masses, slopes @ masses

    errors = np.hypot(breadth, distances) / (breadth * math.sqrt(failures) * steepness * shape)
    slopes = np.gradient(log_masses, nodes, edge_order=2)
    return LogBounds(
        shape * np.exp(grid_quantiles(nodes, log_masses, slopes, query.shape_probabilities)),
        likelihood.log_longest + solve_for_lives(below, estimates, errors, query),
    )


def _normal_scores(densities: Floats) -> Floats:
    """The normal score of each row's distribution function, which is nearly a straight line."""
    # The trapezoid rule with its first correction, by Euler and Maclaurin.
    below = np.cumsum(densities, axis=1) - densities / 2 - np.gradient(densities, axis=1) / 12
    return np.asarray(ndtri(np.clip(below / densities.sum(axis=1)[:, None], 1e-15, 1 - 1e-15)))


def _suspended_share(sample: Sample, fit: LognormalFit) -> float:
    hazards = -sample.counts * log_ndtr((fit.mu - np.log(sample.lives)) / fit.sigma)
    return float(hazards[~sample.failed].sum() / hazards.sum())


def _with_fewer_suspensions(sample: Sample, fit: LognormalFit) -> Sample:
    suspended = ~sample.failed
    if suspended.sum() <= _MOST_SUSPENSIONS:
        return sample
    logs, counts = np.log(sample.lives[suspended]), sample.counts[suspended]
    cells = np.rint(np.arcsinh((logs - fit.mu) / fit.sigma) / _MERGED_WITHIN)
    cell_of_row = np.unique(cells, return_inverse=True)[1]
    totals = np.bincount(cell_of_row, counts)
    lives = sample.lives.copy()
    lives[suspended] = np.exp(np.bincount(cell_of_row, counts * logs) / totals)[cell_of_row]
    return Sample.of(lives, sample.failed, sample.counts)

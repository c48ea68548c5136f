"""Likelihood-ratio bounds: where the profile log-likelihood has fallen by z²/2.

z is the normal quantile of the level. The bounds are approximate, and level 50 is the
maximum-likelihood estimate itself.
"""

import math
from collections.abc import Callable

import numpy as np
from scipy.special import ndtri

from bearinglife.errors import NoFitError, Phrase
from bearinglife.stats._bounds.query import LogBounds, Query
from bearinglife.stats._numerics.arrays import Floats, Ints
from bearinglife.stats._numerics.roots import solve_increasing
from bearinglife.stats._samples.sample import Sample
from bearinglife.stats._weibull.intervals import (
    TOLERANCE,
    Likelihood,
    ProfiledLikelihood,
    profile_curvature,
)

# This near the top the profile is a parabola, and its fall would drown in rounding error.
_PARABOLA = 1e-3
# A bound more than e^20 standard errors away does not exist.
_LOG_ERRORS_LIMIT = 20.0
# A search that misses its fall by more than this has ended on a jump between two tops.
_WRONG_FALL = 0.01


def likelihood_ratio_bounds(
    sample: Sample, shape: float, query: Query, *, shape_known: bool = False
) -> LogBounds:
    """`shape` is the maximum-likelihood shape, or with `shape_known` the fixed one."""
    bounds = profile_bounds(Likelihood(sample), shape, query, shape_known=shape_known)
    if not ((bounds.shapes > 0) & (bounds.shapes < math.inf)).all():
        raise NoFitError(
            Phrase(
                "The data do not bound the shape at the levels asked for. "
                "Give a fixed shape (option {shape}), or inspect more often."
            ),
            code="shape_unbounded",
        )
    return bounds


def profile_bounds(
    likelihood: ProfiledLikelihood, shape: float, query: Query, *, shape_known: bool = False
) -> LogBounds:
    """If the data do not bound the shape, the shapes and lives are all NaN."""
    best, limit = np.array([shape]), likelihood.log_shape_limit
    offset = likelihood.best_offsets(best)
    top = likelihood.at(best, offset)
    standard_lives = likelihood.standard_lives(query.percents)
    estimates = (standard_lives - offset) / shape
    shape_variance = 0.0 if shape_known else 1 / max(float(profile_curvature(top)[0]), 1e-100)
    distances = estimates - top.shape_offset / top.offset_offset
    errors = np.sqrt(distances**2 * shape_variance - 1 / top.offset_offset) / shape
    log_ratios = np.zeros(estimates.size)

    def life_profile(moves: Floats, which: Ints) -> tuple[Floats, Floats]:
        log_lives, targets = estimates[which] + moves, standard_lives[which]

        def downhill(logs: Floats, rows: Ints) -> tuple[Floats, Floats]:
            shapes, x = shape * np.exp(logs), log_lives[rows]
            at = likelihood.at(shapes, targets[rows] - shapes * x)
            bend = at.shape_shape - 2 * x * at.shape_offset + x**2 * at.offset_offset
            return x * at.by_offset - at.by_shape, -shapes * bend

        if likelihood.has_late_entry:
            # That likelihood can have a second top, on which the last search may have ended.
            log_ratios[which] = 0
        if not shape_known:
            found = solve_increasing(downhill, log_ratios[which], tolerance=TOLERANCE, limit=limit)
            log_ratios[which] = np.clip(found, -limit, limit)
        shapes = shape * np.exp(log_ratios[which])
        surface = likelihood.at(shapes, targets - shapes * log_lives)
        return top.value - surface.value, shapes * surface.by_offset

    def shape_profile(moves: Floats, _: Ints) -> tuple[Floats, Floats]:
        shapes = shape * np.exp(np.clip(moves, -limit, limit))
        surface = likelihood.at(shapes, likelihood.best_offsets(shapes))
        return top.value - surface.value, -shapes * surface.by_shape

    shape_moves = np.zeros(len(query.levels))
    if not shape_known:
        shape_errors = np.full(shape_moves.size, min(1, math.sqrt(shape_variance) / shape))
        shape_moves = _moves(shape_profile, shape_errors, query.shape_probabilities)
    unbounded = LogBounds(np.full(shape_moves.size, np.nan), np.full(estimates.size, np.nan))
    if (np.abs(shape_moves) > limit).any():
        return unbounded
    life_moves = _moves(life_profile, errors, query.life_probabilities)
    if likelihood.has_late_entry:
        finite = np.flatnonzero(np.isfinite(life_moves))
        falls = life_profile(life_moves[finite], finite)[0]
        if (np.abs(falls - ndtri(query.life_probabilities[finite]) ** 2 / 2) > _WRONG_FALL).any():
            return unbounded
    return LogBounds(shape * np.exp(shape_moves), likelihood.log_longest + estimates + life_moves)


def _moves(
    profile: Callable[[Floats, Ints], tuple[Floats, Floats]], errors: Floats, probabilities: Floats
) -> Floats:
    """How far each bound lies from its estimate; `profile` gives a move's fall and its slope."""
    scores = ndtri(probabilities)
    moves: Floats = scores * errors
    far = np.flatnonzero(np.abs(scores) > _PARABOLA)

    def miss(logs: Floats, rows: Ints) -> tuple[Floats, Floats]:
        which = far[rows]
        tried = moves[which] * np.exp(logs)
        fall, slope = profile(tried, which)
        fall = np.maximum(fall, 1e-30)
        return np.log(2 * fall / scores[which] ** 2), slope * tried / fall

    roots = solve_increasing(
        miss, np.zeros(far.size), tolerance=1e-5, reach=0.5, limit=_LOG_ERRORS_LIMIT
    )
    moves[far] *= np.exp(roots)
    return moves

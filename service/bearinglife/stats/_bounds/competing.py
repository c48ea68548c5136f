"""Competing failure modes: a Weibull for each, and the life until the first of them strikes.

With independent modes the likelihood falls apart into one for each, in which the other modes'
failures are suspensions. The cumulative hazards of the modes add up.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.special import digamma, gammaincinv

from bearinglife.errors import InputError, NoFitError, Phrase
from bearinglife.stats._bounds.conditional import (
    ShapeDensity,
    conditional_bounds,
    failure_adjustments,
    grid_quantiles,
)
from bearinglife.stats._bounds.fixed_shape import chi_square_bounds, fit_at_shape
from bearinglife.stats._bounds.query import LogBounds, Query
from bearinglife.stats._bounds.weibull import STANDARD_LEVELS
from bearinglife.stats._numerics.arrays import Floats
from bearinglife.stats._numerics.simulation import block_generator
from bearinglife.stats._samples.sample import Sample
from bearinglife.stats._weibull.distribution import (
    WeibullFit,
    life_from_log,
    lives_in_range,
    log_cumulative_hazard,
)
from bearinglife.stats._weibull.likelihood import fit_weibull

# Two successive Fibonacci numbers. They pair evenly spaced quantiles of a mode's two parameters
# into a lattice, which covers the plane far better than as many plain draws.
_DRAWS, _LATTICE_STEP = 10_946, 6765
_SMALLEST_TAIL = 0.999e-3
_SHAPE_NODES = 300
# Theory gives 1/2 for modes of known shape. Simulation of estimated shapes favours a little more.
_EXCESS_CORRECTION = 0.65


@dataclass(frozen=True)
class ModeBounds:
    """One failure mode, as if the others did not exist.

    Attributes
    ----------
    fit : WeibullFit
    shape_assumed : bool
        True if the mode has too few failures to tell its shape, and took the one that was given.
    fitted_life : dict
        The life of the fit, by percent failed.
    shape, life : dict
        As in `WeibullBounds`. `shape` is empty where it was assumed.
    """

    fit: WeibullFit
    shape_assumed: bool
    fitted_life: dict[float, float]
    shape: dict[float, float]
    life: dict[float, dict[float, float]]


@dataclass(frozen=True)
class CompetingModes:
    """Each mode's fit, and the life of a unit that can fail in any of them.

    The bounds are approximate. A life outside about 1e-300 to 1e300 is left out.

    Attributes
    ----------
    modes : dict of ModeBounds
        By name.
    fitted_life : dict
        The combined maximum-likelihood life, by percent failed.
    life : dict
        `life[percent][level]`: the true combined life lies below with confidence `level` %.
    runs : int
        The draws behind those bounds.
    """

    modes: dict[str, ModeBounds]
    fitted_life: dict[float, float]
    life: dict[float, dict[float, float]]
    runs: int = _DRAWS


def competing_modes(
    modes: Mapping[str, Sample],
    *,
    percentiles: Sequence[float] = (10,),
    levels: Sequence[float] = STANDARD_LEVELS,
    fallback_shape: float | None = None,
    seed: int = 0,
) -> CompetingModes:
    """Fit independent failure modes, and bound their combined life.

    Parameters
    ----------
    modes : mapping of str to Sample
        For each mode, every unit of the test, with the other modes' failures as suspensions.
    percentiles : sequence of float
        The lives to bound, by percent failed.
    levels : sequence of float
        Confidence levels, from 0.1 to 99.9 %.
    fallback_shape : float, optional
        The shape of any mode whose failures all share one life. Without it they are refused.
    seed : int

    Returns
    -------
    CompetingModes

    Examples
    --------
    >>> lives = [20, 65, 130, 310, 380, 420, 470, 530]
    >>> cage = [True, True, True, False, False, True, False, False]
    >>> spall = [not failed for failed in cage]
    >>> found = competing_modes({"cage": Sample.of(lives, cage), "spall": Sample.of(lives, spall)})
    >>> [round(mode.fit.l10) for mode in found.modes.values()], round(found.fitted_life[10])
    ([35, 330], 35)
    """
    query = Query.of(percentiles, levels)
    if len(modes) < 2:
        raise InputError("modes must hold at least 2 failure modes.")
    if query.smallest_tail < _SMALLEST_TAIL:
        raise InputError(Phrase("{levels}: those of competing modes must lie from 0.1 to 99.9."))
    percents = np.array(list(dict.fromkeys(percentiles)), dtype=np.float64)
    log_hazards, generator = log_cumulative_hazard(percents), block_generator(seed, 0)
    fitted = [_Mode(name, sample.started, fallback_shape) for name, sample in modes.items()]

    shapes = np.array([[mode.fit.shape] for mode in fitted])
    offsets = -shapes * np.log([[mode.fit.scale] for mode in fitted])
    estimates = _combined_log_lives(shapes, offsets, log_hazards)
    shares = np.exp(shapes * estimates + offsets - log_hazards)
    shifts, variances = np.array(
        [
            mode.uncertainty(own)
            for mode, own in zip(fitted, np.log(shares + 1e-300) + log_hazards, strict=True)
        ]
    ).swapaxes(0, 1)
    # Each mode's bounds are right for that mode, but a sum of skewed hazards comes out too high.
    excess = _EXCESS_CORRECTION * (shares * (1 - shares) * variances).sum(axis=0)
    drawn_shapes, drawn_offsets = np.array([mode.draw(generator) for mode in fitted]).swapaxes(0, 1)
    log_lives = [
        np.quantile(
            _combined_log_lives(drawn_shapes, drawn_offsets + shift[:, None], np.array(hazard)),
            query.shape_probabilities,
        )
        for shift, hazard in zip(shifts.T, log_hazards + excess, strict=True)
    ]
    return CompetingModes(
        {name: mode.bounds(query) for name, mode in zip(modes, fitted, strict=True)},
        lives_in_range(percents.tolist(), estimates),
        query.lives(LogBounds(np.empty(0), np.concatenate(log_lives))),
    )


def _combined_log_lives(shapes: Floats, offsets: Floats, log_hazards: Floats) -> Floats:
    """Solve ln Σ_modes exp(shape·x + offset) = log_hazard for x. Modes lie along the first axis.

    The left side is convex, so Newton's method falls steadily from the first mode's own root.
    """
    log_lives = ((log_hazards - offsets) / shapes).min(axis=0)
    for _ in range(100):
        terms = np.exp(shapes * log_lives + offsets - log_hazards)
        total = terms.sum(axis=0)
        log_lives -= np.log(total) * total / (shapes * terms).sum(axis=0)
        if total.max() < 1 + 1e-5:
            break
    return np.asarray(log_lives)


class _Mode:
    def __init__(self, name: str, sample: Sample, fallback_shape: float | None) -> None:
        if sample.last_good is not None:
            raise NoFitError(
                Phrase(
                    "Competing modes need exact failure times: between two inspections it is not "
                    "known how long the other modes were at work. Use {method=weibull2}."
                ),
                code="not_applicable",
            )
        self._sample, self._assumed = sample, sample.distinct_failures < 2
        if not self._assumed:
            self.fit = fit_weibull(sample)
        elif fallback_shape is not None and sample.failures:
            log_scale, log_likelihood = fit_at_shape(sample, fallback_shape)
            self.fit = WeibullFit(fallback_shape, life_from_log(log_scale), log_likelihood)
        else:
            raise NoFitError(
                f"The mode {name} needs failures at 2 or more different lives.",
                code="too_few_failures",
            )
        self._density = ShapeDensity(sample, self.fit.shape, exact=False)

    def bounds(self, query: Query) -> ModeBounds:
        fit = self.fit
        solve = chi_square_bounds if self._assumed else conditional_bounds
        found = solve(self._sample, fit.shape, query, exact=False)
        life = query.lives(found)
        log_lives = math.log(fit.scale) + log_cumulative_hazard(list(life)) / fit.shape
        shape = {} if self._assumed else query.by_level(found.shapes)
        return ModeBounds(fit, self._assumed, lives_in_range(life, log_lives), shape, life)

    def uncertainty(self, log_hazards: Floats) -> tuple[Floats, Floats]:
        """Where this mode has these log hazards: what g adds to them, and their variance."""
        density, failures = self._density, self._sample.failures
        distances = (log_hazards - density.mean_log_hazard) * (not self._assumed)
        added = failure_adjustments(density.suspended_share, density.breadth, distances)
        variances = (1 + (distances / density.breadth) ** 2) / failures
        return digamma(failures + added) - digamma(failures + 0.5), variances

    def draw(self, generator: np.random.Generator) -> tuple[Floats, Floats]:
        """Shapes and offsets of ln H = shape·ln t + offset, from the conditional density."""
        density, even = self._density, (np.arange(_DRAWS) + 0.5) / _DRAWS
        order = generator.permutation(_DRAWS)
        if self._assumed:
            logs, log_sums = np.zeros(_DRAWS), density.at(np.zeros(1))[2]
        else:
            nodes = np.linspace(*density.ends(1 / _DRAWS), _SHAPE_NODES)
            log_density, slopes, log_sums = density.at(nodes)
            log_density -= log_density.max()
            logs = grid_quantiles(nodes, log_density, slopes, even)[order]
            log_sums = np.interp(np.exp(logs), np.exp(nodes), log_sums)
        totals = _gamma_quantiles(self._sample.failures)[order * _LATTICE_STEP % _DRAWS]
        shapes = self.fit.shape * np.exp(logs)
        return shapes, np.log(totals) - log_sums - shapes * math.log(self._sample.lives[-1])


@lru_cache(maxsize=64)
def _gamma_quantiles(failures: int) -> Floats:
    return np.asarray(gammaincinv(failures + 0.5, (np.arange(_DRAWS) + 0.5) / _DRAWS))

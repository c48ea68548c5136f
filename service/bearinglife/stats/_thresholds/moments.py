"""Wang's method: adjust a sample until its skewness and kurtosis agree with its Weibull shape."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import gammaln

from bearinglife.errors import InputError, NoFitError, Option, Phrase, require_positive
from bearinglife.stats._numerics.arrays import Floats
from bearinglife.stats._pooling.pool import pool_samples
from bearinglife.stats._samples.sample import Sample
from bearinglife.stats._thresholds.threshold import beyond_threshold, least_on_grid
from bearinglife.stats._weibull.distribution import WeibullFit
from bearinglife.stats._weibull.likelihood import fit_weibull

_SMALLEST_SHAPE, _LARGEST_SHAPE = 0.05, 500.0
# The Weibull kurtosis is least at this shape; κ2 is sought below it.
_FLATTEST_SHAPE = 3.36
# The nominal life t_f is sought by its lead, (t_f − second longest)/(second longest − shortest).
_LOG_LEADS = np.linspace(math.log(1e-3), math.log(100), 116)
# Stands in for ln(κ1/κ2) where either does not exist.
_FAR_APART = 1e3


@dataclass(frozen=True)
class MomentsFit:
    """The result of `fit_moments` or `pool_by_moments`.

    Attributes
    ----------
    threshold, nominal_life : float
        Wang's t_0 and t_f.
    adjusted : Sample
        The lives less `threshold`, after the longest was replaced by `nominal_life`.
    beyond : WeibullFit
        The maximum-likelihood fit (κ, λ) of `adjusted`.
    skewness, excess_kurtosis : float
        Of `adjusted`, corrected for bias.
    skewness_shape, kurtosis_shape : float or None
        κ1 and κ2, the Weibull shapes that have those moments; None where no shape has.
    fallback : str or None
        Why the automatic fit has no solution, if so. `beyond` is then the two-parameter fit of
        the lives as tested.
    """

    threshold: float
    nominal_life: float
    adjusted: Sample
    beyond: WeibullFit
    skewness: float
    excess_kurtosis: float
    skewness_shape: float | None
    kurtosis_shape: float | None
    fallback: str | None = None

    def life(self, percent: float) -> float:
        """The life by which `percent` % have failed, threshold included."""
        return self.threshold + self.beyond.life(percent)

    @property
    def fit_index(self) -> float | None:
        """(κ1 + κ2)/(2κ); the method aims at 1."""
        if self.skewness_shape is None or self.kurtosis_shape is None:
            return None
        return (self.skewness_shape + self.kurtosis_shape) / (2 * self.beyond.shape)


def fit_moments(
    sample: Sample, *, threshold: float | None = None, nominal_life: float | None = None
) -> MomentsFit:
    """Wang's fit (2018) of a test in which every unit failed. It changes the longest life.

    Parameters
    ----------
    sample : Sample
        Failures at 4 or more different lives, and no suspension.
    threshold : float, optional
        By default the one that makes the fit index 1.
    nominal_life : float, optional
        Replaces the longest life. By default the one that brings κ1 and κ2 closest.

    Returns
    -------
    MomentsFit
        If both were left out and have no solution, the two-parameter fit, with a `fallback`.

    Raises
    ------
    NoFitError
        With the code ``no_solution``, if only one was given and the other cannot meet its aim.

    Examples
    --------
    >>> fit = fit_moments(Sample.of([105, 118, 135, 160, 190, 240, 310, 420, 640]))
    >>> round(fit.fit_index, 3), fit.threshold < 105
    (1.0, True)
    """
    sample = sample.started
    sample.refuse_late_entry("The method of moments")
    if not sample.failed.all() or sample.last_good is not None:
        raise NoFitError(
            Phrase(
                "Moments need the exact life of every unit, and this test has suspensions or "
                "inspections. Use {method=weibull3} for a threshold, or {method=weibull2}."
            ),
            code="not_applicable",
        )
    if sample.lives.size < 4:
        raise NoFitError(
            Phrase(
                "A kurtosis needs failures at 4 or more different lives, and the test has {}. "
                "Use {method=weibull2}.",
                sample.lives.size,
            ),
            code="too_few_failures",
        )
    if threshold is not None and not 0 <= threshold < math.inf:
        raise InputError(Phrase("{threshold} must be finite and not negative, not {}.", threshold))
    try:
        return _adjust(sample, threshold, nominal_life)
    except _NoSolutionError as error:
        if threshold is not None or nominal_life is not None:
            raise
        return replace(_describe(sample, 0.0, float(sample.lives[-1])), fallback=error.cause)


class _NoSolutionError(NoFitError):
    def __init__(self, cause: str, option: str) -> None:
        message = Phrase(
            "{}. Give the {} yourself, or use {method=weibull2}.", cause, Option(option)
        )
        super().__init__(message, code="no_solution")
        self.cause = cause


def _adjust(sample: Sample, threshold: float | None, nominal_life: float | None) -> MomentsFit:
    counts = sample.counts.copy()
    counts[-1] -= 1
    lives, counts = sample.lives[counts > 0], np.append(counts[counts > 0], 1)
    if nominal_life is None:
        nominal_life = _closest_nominal_life(lives, counts.astype(float), float(sample.lives[-1]))
    require_positive(nominal_life=nominal_life)
    if nominal_life < lives[-1]:
        raise NoFitError(
            "The nominal life replaces the longest life, so it cannot lie below the second "
            f"longest ({lives[-1]:g}).",
            code="nominal_life_too_low",
        )
    changed = Sample.of(np.append(lives, nominal_life), counts=counts)
    if threshold is None:
        threshold = _matching_threshold(changed)
    return _describe(beyond_threshold(changed, threshold), threshold, nominal_life)


def pool_by_moments(fits: Sequence[MomentsFit]) -> MomentsFit:
    """Fit every test's adjusted lives, as (t − t_0)/λ, as one sample.

    Parameters
    ----------
    fits : sequence of MomentsFit
        One for each test.

    Returns
    -------
    MomentsFit
        The pool is not adjusted again.

    Examples
    --------
    >>> lives = [105, 118, 135, 160, 190, 240, 310, 420, 640]
    >>> fits = [fit_moments(Sample.of([unit * life for life in lives])) for unit in (1, 7)]
    >>> pool = pool_by_moments(fits)
    >>> pool.adjusted.tested, round(pool.beyond.scale, 3)
    (18, 1.0)
    """
    pool = pool_samples([fit.adjusted for fit in fits], [fit.beyond.scale for fit in fits])
    return _describe(pool, 0.0, float(pool.lives[-1]))


def weibull_moments(shape: float) -> tuple[float, float]:
    """Skewness and excess kurtosis, from Γ_i/Γ_1^i − 1 with Γ_i = Γ(1 + i/κ)."""
    logs = gammaln(1 + np.arange(1, 5) / shape)
    _, second, third, fourth = np.expm1(logs - np.arange(1, 5) * logs[0]).tolist()
    return (third - 3 * second) / second**1.5, (fourth - 4 * third + 6 * second) / second**2 - 3


def _describe(adjusted: Sample, threshold: float, nominal_life: float) -> MomentsFit:
    moments = _sample_moments(adjusted.lives, adjusted.counts.astype(float))
    fit = fit_weibull(adjusted)
    return MomentsFit(threshold, nominal_life, adjusted, fit, *moments, *_shapes(*moments))


def _sample_moments(lives: Floats, counts: Floats) -> tuple[float, float]:
    """The bias-corrected skewness and excess kurtosis, as in Excel's SKEW and KURT."""
    n = float(counts.sum())
    deviations = (lives - np.average(lives, weights=counts)) / np.ptp(lives)
    squares = deviations * deviations
    second = float(counts @ squares) / n
    skewness = float(counts @ (squares * deviations)) / n / second**1.5
    kurtosis = float(counts @ (squares * squares)) / n / second**2 - 3
    return (
        skewness * math.sqrt(n * (n - 1)) / (n - 2),
        ((n + 1) * kurtosis + 6) * (n - 1) / ((n - 2) * (n - 3)),
    )


def _shapes(skewness: float, kurtosis: float) -> tuple[float | None, float | None]:
    return (
        _root(lambda shape: weibull_moments(shape)[0] - skewness, _SMALLEST_SHAPE, _LARGEST_SHAPE),
        _root(lambda shape: weibull_moments(shape)[1] - kurtosis, _SMALLEST_SHAPE, _FLATTEST_SHAPE),
    )


def _root(function: Callable[[float], float], low: float, high: float) -> float | None:
    """For a positive argument; None if the function has one sign at both ends."""
    from scipy.optimize import brentq

    if (function(low) > 0) == (function(high) > 0):
        return None
    log_root = brentq(lambda log: function(math.exp(log)), math.log(low), math.log(high))
    return math.exp(log_root)


def _closest_nominal_life(others: Floats, counts: Floats, longest: float) -> float:
    """Where κ1 = κ2 more than once, the solution that changes the longest life least."""

    def life(lead: float) -> float:
        return float(others[-1] + lead * (others[-1] - others[0]))

    def gap(lead: float) -> float:
        first, second = _shapes(*_sample_moments(np.append(others, life(lead)), counts))
        return math.log(first / second) if first and second else _FAR_APART

    leads = np.exp(_LOG_LEADS)
    gaps = np.array([gap(lead) for lead in leads])
    exist = gaps < _FAR_APART
    crossings = np.flatnonzero((gaps[:-1] * gaps[1:] < 0) & exist[:-1] & exist[1:])
    solutions = [life(lead) for at in crossings if (lead := _root(gap, *leads[at : at + 2]))]
    if solutions:
        return min(solutions, key=lambda solution: abs(math.log(solution / longest)))
    log_lead = least_on_grid(lambda log: abs(gap(math.exp(log))), _LOG_LEADS)
    if log_lead == _LOG_LEADS[-1] or not exist.any():
        raise _NoSolutionError("No finite nominal life brings the moments together", "nominal_life")
    return life(math.exp(log_lead))


def _matching_threshold(changed: Sample) -> float:
    """κ1 and κ2 ignore a threshold, while κ falls as it grows."""
    first, second = _shapes(*_sample_moments(changed.lives, changed.counts.astype(float)))
    if first is None or second is None:
        raise _NoSolutionError("No Weibull distribution has this skewness or kurtosis", "threshold")
    shortest = float(changed.lives[0])

    def excess(gap: float) -> float:
        shape = fit_weibull(beyond_threshold(changed, shortest * (1 - gap))).shape
        return shape - (first + second) / 2

    if (gap := _root(excess, 1e-9, 1.0)) is None:
        needed = "a negative threshold" if excess(1.0) < 0 else "a threshold at the first failure"
        raise _NoSolutionError(f"A fit index of 1 would take {needed}", "threshold")
    return shortest * (1 - gap)

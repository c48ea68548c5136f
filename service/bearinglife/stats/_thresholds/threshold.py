"""A threshold by the largest correlation on the Weibull plot (Morariu and Zaharia)."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from bearinglife.errors import NoFitError
from bearinglife.stats._bounds.pivotal import SmallerDesign
from bearinglife.stats._bounds.pivots import DEFAULT_RUNS, life_pivots
from bearinglife.stats._numerics.arrays import Floats
from bearinglife.stats._samples.designs import tied_and_suspended
from bearinglife.stats._samples.ranks import RankedFailures, ranked_failures
from bearinglife.stats._samples.sample import Sample
from bearinglife.stats._weibull.distribution import WeibullFit, life_from_log
from bearinglife.stats._weibull.likelihood import fit_weibull

# Some threshold puts any three failures on a line, so three say nothing about it.
FEWEST_FAILURES = 4
# ln((t_1 − γ)/t_1): from a threshold that is the first failure to nine digits, down to 0.
_LOG_GAPS = np.linspace(math.log(1e-9), 0, 84)
_NEGATIVE_LOG_GAPS = np.linspace(0, 25, 51)


@dataclass(frozen=True)
class ThresholdFit:
    """F(t) = 1 − exp(−((t − threshold)/scale)^shape); `beyond` is the fit of t − threshold.

    `correlation` is that of the Weibull plot of t − threshold. `diverges` says that it would
    keep rising as the threshold went to −∞; a threshold is never taken below 0.
    """

    threshold: float
    beyond: WeibullFit
    correlation: float
    diverges: bool

    def life(self, percent: float) -> float:
        """The life by which `percent` % have failed."""
        return self.threshold + self.beyond.life(percent)

    @property
    def l10(self) -> float:
        return self.life(10)


def fit_threshold(sample: Sample) -> ThresholdFit:
    """The γ ≥ 0 that best straightens the plot, and the maximum-likelihood fit of t − γ.

    γ maximises the correlation of ln(t − γ) with ln(−ln(1 − F)), F being exact median ranks.
    For bounds that take γ as known, pass the lives less γ to `weibull_bounds`.
    """
    correlation = _correlation_by_log_gap(ranked_failures(sample, FEWEST_FAILURES))
    log_gap = least_on_grid(lambda point: -correlation(point), _LOG_GAPS)
    if log_gap == _LOG_GAPS[0]:
        raise NoFitError(
            "The threshold runs into the first failure: the plot keeps getting straighter as the "
            "two meet, so no three-parameter fit exists. Use method weibull2, or give a threshold.",
            code="threshold_at_first_failure",
        )
    threshold = float(sample.lives[sample.failed][0]) * abs(math.expm1(log_gap))
    diverges = False
    if threshold == 0:
        below_zero = [correlation(point) for point in _NEGATIVE_LOG_GAPS]
        diverges = below_zero[-1] >= max(below_zero) - 1e-9
    fit = fit_weibull(beyond_threshold(sample, threshold))
    return ThresholdFit(threshold, fit, correlation(log_gap), diverges)


def beyond_threshold(sample: Sample, threshold: float) -> Sample:
    """The lives less the threshold. A unit suspended before it has not yet been at risk."""
    sample.refuse_late_entry("A fit with a threshold")
    if sample.failures and threshold >= (first := sample.lives[sample.failed][0]):
        raise NoFitError(
            f"No unit can fail before the threshold, so it must lie below the first failure "
            f"({first:g}), not at {threshold:g}.",
            code="threshold_too_high",
        )
    last_good = None if sample.last_good is None else np.maximum(sample.last_good - threshold, 0)
    lives = np.maximum(sample.lives - threshold, 0)
    return Sample.of(lives, sample.failed, sample.counts, last_good)


def mean_unbiased_fit(sample: Sample, seed: int) -> tuple[float, float, float]:
    """β̂/mean(v), then scale and L10 times exp(−mean(u)/β̂). The test stopped at failures."""
    fit = fit_weibull(sample)
    pivots = SmallerDesign.of(*tied_and_suspended(sample.started)).pivots(DEFAULT_RUNS, seed)
    v, u_scale = pivots.mean(axis=0).tolist()
    return (
        fit.shape / v,
        life_from_log(math.log(fit.scale) - u_scale / fit.shape),
        life_from_log(math.log(fit.l10) - float(life_pivots(pivots, 10).mean()) / fit.shape),
    )


def least_on_grid(function: Callable[[float], float], grid: Floats) -> float:
    """Where a function is least: the best grid point, refined between its neighbours."""
    from scipy.optimize import minimize_scalar

    values = [function(point) for point in grid]
    best = int(np.argmin(values))
    around = grid[max(best - 1, 0)], grid[min(best + 1, grid.size - 1)]
    found = minimize_scalar(function, bounds=around, method="bounded", options={"xatol": 1e-10})
    return float(found.x if found.fun < values[best] - 1e-14 else grid[best])


def _correlation_by_log_gap(ranked: RankedFailures) -> Callable[[float], float]:
    # ln((t − t_1)/t_1), which is −∞ at the first failure.
    rise = ranked.log_lives - ranked.log_lives[0]
    with np.errstate(divide="ignore"):
        log_excess = rise + np.log(-np.expm1(-rise))

    def correlation(log_gap: float) -> float:
        return float(np.corrcoef(np.logaddexp(0, log_excess - log_gap), ranked.heights)[0, 1])

    return correlation

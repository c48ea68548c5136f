"""A threshold by the largest correlation on the Weibull plot (Morariu and Zaharia)."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from bearinglife.errors import InputError, NoFitError, Phrase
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
# The search is over the log gap ln((t_1 − γ)/t_1), where t_1 is the first failure. The first grid
# runs from a γ that equals t_1 to nine digits down to γ = 0, and the second on towards −∞.
_LOG_GAPS = np.linspace(math.log(1e-9), 0, 84)
_NEGATIVE_LOG_GAPS = np.linspace(0, 25, 51)


@dataclass(frozen=True)
class ThresholdFit:
    """F(t) = 1 − exp(−((t − threshold)/scale)^shape), as `fit_threshold` fits it.

    Attributes
    ----------
    threshold : float
        Never below 0.
    beyond : WeibullFit
        The maximum-likelihood fit of the lives less the threshold.
    correlation : float
        That of their Weibull plot.
    diverges : bool
        Whether it would keep rising as the threshold went to −∞.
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
        """The life by which 10 % have failed."""
        return self.life(10)


@dataclass(frozen=True)
class MeanUnbiasedFit:
    """The result of `mean_unbiased_fit`.

    Attributes
    ----------
    shape, scale, l10 : float
        Each is corrected on its own, so together they are not one distribution.
    """

    shape: float
    scale: float
    l10: float


def fit_threshold(sample: Sample) -> ThresholdFit:
    """The γ ≥ 0 that best straightens the plot, and the maximum-likelihood fit of t − γ.

    γ maximises the correlation of ln(t − γ) with ln(−ln(1 − F)), F being exact median ranks.

    Parameters
    ----------
    sample : Sample
        Exact lives, with failures at 4 or more different lives.

    Returns
    -------
    ThresholdFit
        `threshold_bounds` gives the bounds that go with it.

    Examples
    --------
    >>> fit = fit_threshold(Sample.of([105, 118, 135, 160, 190, 240, 310, 420, 640]))
    >>> round(fit.threshold), round(fit.l10)
    (100, 111)
    """
    correlation = _correlation_by_log_gap(ranked_failures(sample, FEWEST_FAILURES))
    log_gap = least_on_grid(lambda point: -correlation(point), _LOG_GAPS)
    if log_gap == _LOG_GAPS[0]:
        raise NoFitError(
            Phrase(
                "The threshold runs into the first failure: the plot keeps getting straighter as "
                "the two meet, so no three-parameter fit exists. "
                "Use {method=weibull2}, or give a {threshold}."
            ),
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
    """The lives less a threshold. A unit suspended before it has not yet been at risk.

    Where the threshold is known, and not estimated, `weibull_bounds` of the result holds.

    Parameters
    ----------
    sample : Sample
    threshold : float
        Below the first failure.

    Returns
    -------
    Sample

    Examples
    --------
    >>> beyond_threshold(Sample.of([40, 120, 150], [0, 1, 1]), 100).lives.tolist()
    [0.0, 20.0, 50.0]
    """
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


def mean_unbiased_fit(sample: Sample, seed: int = 0) -> MeanUnbiasedFit:
    """The two-parameter fit, corrected by the means of its pivots (Morariu and Zaharia).

    Parameters
    ----------
    sample : Sample
        A test that stopped at failures, with at least 4 of them.
    seed : int
        For the 100,000 simulated runs.

    Returns
    -------
    MeanUnbiasedFit
        The shape is β̂/mean(v), and each life is multiplied by exp(−mean(u)/β̂).

    Examples
    --------
    >>> sample = Sample.of([120, 180, 260, 310, 450])
    >>> round(fit_weibull(sample).shape / mean_unbiased_fit(sample).shape, 2)
    1.44
    """
    if not sample.stops_at_failures or sample.failures < FEWEST_FAILURES:
        raise InputError(f"sample must stop at failures, and have {FEWEST_FAILURES} or more.")
    fit = fit_weibull(sample)
    pivots = SmallerDesign.of(*tied_and_suspended(sample.started)).pivots(DEFAULT_RUNS, seed)
    v, u_scale = pivots.mean(axis=0).tolist()
    return MeanUnbiasedFit(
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

"""Maximum-likelihood fit of the two-parameter Weibull distribution."""

import math

import numpy as np

from bearinglife.errors import NoFitError, Phrase
from bearinglife.stats._numerics.arrays import Floats
from bearinglife.stats._samples.sample import Sample
from bearinglife.stats._weibull.distribution import WeibullFit, life_from_log
from bearinglife.stats._weibull.intervals import Likelihood

# Failures closer together than this share of their life differ only by rounding error.
_SAME_LIFE = 1e-12
_LAST_STEP = 1e-12
# With late entry the likelihood can rise all the way to a shape of 0; rounding ends that search.
_SMALLEST_LATE_SHAPE = 1e-4


def fit_weibull(sample: Sample) -> WeibullFit:
    """Fit a two-parameter Weibull distribution by maximum likelihood.

    Parameters
    ----------
    sample : Sample
        With any mixture of failures, suspensions, inspections and late entry.

    Returns
    -------
    WeibullFit

    Raises
    ------
    NoFitError
        If the likelihood has no finite top; the message says why.

    Notes
    -----
    With y = ln(t/t_max) and S(β) = Σ count·e^(βy) over all units, the shape solves
    S'(β)/S(β) − 1/β = the mean y of the r failures, and the scale is t_max·(S/r)^(1/β).
    A failure with a `last_good` enters the likelihood as F(life) − F(last_good), and the term
    of a unit with an `entry_life` is divided by 1 − F(entry_life).

    Examples
    --------
    >>> fit = fit_weibull(Sample.of([120, 180, 260, 300, 410, 520]))
    >>> round(fit.shape, 3), round(fit.l10, 1)
    (2.407, 132.6)
    """
    sample = sample.started
    _require_spread(sample)
    if sample.last_good is not None or sample.entry_life is not None:
        return _fit_by_search(sample)
    log_lives, counts = relative_log_lives(sample), sample.counts.astype(np.float64)
    failures, log_longest = sample.failures, math.log(sample.lives[-1])
    mean_failed = float((counts * log_lives)[sample.failed].sum()) / failures
    shape = solve_shape(log_lives, counts, mean_failed)
    offset = math.log((counts * np.exp(shape * log_lives)).sum() / failures)
    per_failure = math.log(shape) + (shape - 1) * mean_failed - offset - log_longest - 1
    return WeibullFit(shape, life_from_log(log_longest + offset / shape), failures * per_failure)


def relative_log_lives(sample: Sample) -> Floats:
    """ln(t/t_max), which is free of the unit and whose exponentials cannot overflow."""
    longest = sample.lives[-1]
    if sample.lives[0] < 1e-300 * longest:
        return np.asarray(np.log(sample.lives) - math.log(longest))
    return np.asarray(np.log(sample.lives / longest))


def solve_shape(log_lives: Floats, counts: Floats, mean_failed: float) -> float:
    """The root of the profile equation, for log lives whose maximum is 0.

    Newton's method on σ = 1/β = S'/S − mean_failed, with bisection where a step is too long.
    """
    # S'/S ≤ 0 puts σ at or below −mean_failed.
    low, high = 0.0, -mean_failed
    spread, last_step = high, 2 * high
    while last_step > _LAST_STEP * spread:
        terms = counts * np.exp(log_lives / spread)
        total = float(terms.sum())
        terms *= log_lives
        mean = float(terms.sum()) / total
        variance = max(float((terms * log_lives).sum()) / total - mean * mean, 0.0)
        step = (mean - mean_failed - spread) / (1 + variance / spread**2)
        low, high = (spread, high) if step > 0 else (low, spread)
        if not low <= spread + step <= high or abs(step) > min(last_step, spread) / 2:
            step = (low + high) / 2 - spread
        spread, last_step = spread + step, abs(step)
    return 1 / spread


def _fit_by_search(sample: Sample) -> WeibullFit:
    likelihood = Likelihood(sample)
    shapes = np.array([likelihood.best_shape() if failures_grow(sample) else 0.0])
    if sample.entry_life is not None and shapes[0] < _SMALLEST_LATE_SHAPE:
        raise NoFitError(
            Phrase(
                "Among these units, which entered late, the failure rate falls with age faster "
                "than any Weibull distribution allows, so no maximum-likelihood fit exists. "
                "Give a fixed shape (option {shape}) to estimate life."
            ),
            code="no_finite_fit",
        )
    if not 0 < shapes[0] < math.inf:
        raise NoFitError(
            Phrase(
                "The share of failed units does not grow from one inspection to the next, so no "
                "maximum-likelihood fit exists. "
                "Give a fixed shape (option {shape}) to estimate life."
            ),
            code="no_finite_fit",
        )
    offsets = likelihood.best_offsets(shapes)
    return WeibullFit(
        float(shapes[0]),
        life_from_log(likelihood.log_longest - float(offsets[0] / shapes[0])),
        float(likelihood.at(shapes, offsets).value[0]),
    )


def failures_grow(sample: Sample) -> bool:
    """If each unit was looked at only once, the failed ones must be the older on average."""
    if sample.last_good is None or (sample.last_good[sample.failed] != 0).any():
        return True
    log_lives = relative_log_lives(sample)
    failed, unfailed = (
        np.average(log_lives[rows], weights=sample.counts[rows])
        for rows in (sample.failed, ~sample.failed)
    )
    return bool(failed > unfailed + _SAME_LIFE)


def _require_spread(sample: Sample) -> None:
    if sample.failures == 0:
        raise NoFitError(
            Phrase(
                "No unit failed, so no finite maximum-likelihood fit exists. "
                "Give a fixed shape (option {shape}) to get lower bounds on life."
            ),
            code="no_failures",
        )
    if cause := missing_spread(sample):
        raise NoFitError(
            Phrase(
                "{} and no unit outlives it, so no finite maximum-likelihood fit exists: "
                "the data say nothing about scatter. "
                "Give a fixed shape (option {shape}) to estimate life.",
                cause,
            ),
            code="no_finite_fit",
        )


def missing_spread(sample: Sample) -> str | None:
    """If no unit is known to outlive the first failure, the start of a sentence that says so."""
    first_failure = sample.lives[sample.failed.argmax()]
    survived = sample.lives if sample.last_good is None else np.fmin(sample.lives, sample.last_good)
    if survived.max() > first_failure * (1 + _SAME_LIFE):
        return None
    if sample.last_good is not None:
        return "The inspections allow all failures to share one life"
    return "There is only one failure" if sample.failures == 1 else "All failures share one life"

"""Lives when the shape is known (Weibayes), down to no failures at all."""

import math

import numpy as np
from scipy.special import gammainccinv

from bearinglife.errors import NoFitError
from bearinglife.stats._bounds.query import LogBounds, Query
from bearinglife.stats._numerics.arrays import Floats
from bearinglife.stats._samples.sample import Sample
from bearinglife.stats._weibull.exposure import exposure, watched_spans
from bearinglife.stats._weibull.intervals import Likelihood

_ECL_QUANTILES = (np.arange(1000) + 0.5) / 1000


def fit_at_shape(sample: Sample, shape: float) -> tuple[float, float]:
    """The log of the maximum-likelihood scale, and the log-likelihood. Needs a failure."""
    last_good, entries = sample.started.last_good, sample.started.entry_life
    if last_good is not None and (last_good == (0 if entries is None else entries)).all():
        raise NoFitError(
            "Every unit had failed by its first inspection, so the data give no lower limit "
            "on life and no finite fit exists.",
            code="no_finite_fit",
        )
    likelihood, shapes = Likelihood(sample), np.array([shape])
    offset = likelihood.best_offsets(shapes)
    log_scale = likelihood.log_longest - float(offset[0]) / shape
    return log_scale, float(likelihood.at(shapes, offset).value[0])


def chi_square_bounds(sample: Sample, shape: float, query: Query, *, exact: bool) -> LogBounds:
    """Lp,q = (k(p)·2T/χ²_(100−q))^(1/β), with T = Σ count·t^β.

    χ² has 2r degrees of freedom for a test stopped at a failure (`exact`). Otherwise lower
    bounds take 2r + 2, the median 2r + 1 and upper bounds 2r; with r = 0 only lower bounds exist.
    """
    sample = sample.started
    if sample.tested == 0:
        raise NoFitError("No time has passed under watch: no unit has run yet.", code="no_data")
    counts, spans = sample.counts.astype(float), watched_spans(sample.lives, sample.entry_life)
    log_total = exposure(np.log(sample.lives), counts, np.array([shape]), spans)[0]
    probabilities = query.life_probabilities
    orders = sample.failures + (0 if exact else (1 + np.sign(0.5 - probabilities)) / 2)
    halves = gammainccinv(np.where(orders >= 1, orders, np.nan), probabilities)
    log_lives = (query.log_hazards + log_total - np.log(halves)) / shape
    return LogBounds(np.full(len(query.levels), shape), log_lives)


def fixed_shape_pivots(failures: int) -> Floats:
    """Evenly spaced quantiles in place of draws: v = 1, and r·e^u has a gamma distribution."""
    u = np.log(gammainccinv(failures, _ECL_QUANTILES)) - math.log(failures)
    return np.column_stack((np.ones_like(u), u))

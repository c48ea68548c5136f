"""Confidence bounds of a lognormal fit."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from bearinglife.errors import InputError, NoFitError, Phrase
from bearinglife.stats._bounds.likelihood_ratio import profile_bounds
from bearinglife.stats._bounds.query import Query
from bearinglife.stats._bounds.weibull import STANDARD_LEVELS
from bearinglife.stats._lognormal.conditional import conditional_bounds
from bearinglife.stats._lognormal.fitting import LognormalFit, fit_lognormal
from bearinglife.stats._lognormal.likelihood import LognormalLikelihood
from bearinglife.stats._samples.sample import Sample
from bearinglife.stats._weibull.distribution import lives_in_range


@dataclass(frozen=True)
class LognormalBounds:
    """A lognormal fit with its bounds. A life outside about 1e-300 to 1e300 is left out.

    Attributes
    ----------
    fit : LognormalFit
        The raw maximum-likelihood fit.
    method : str
        The bounds that were used.
    exact : bool
        Whether they hold their confidence exactly.
    fitted_life : dict
        The life of the raw fit, by percent failed.
    mu, sigma, life : dict
        `mu[level]`, `sigma[level]` and `life[percent][level]`: the truth lies below with
        confidence `level` %.
    """

    fit: LognormalFit
    method: str
    exact: bool
    fitted_life: dict[float, float]
    mu: dict[float, float]
    sigma: dict[float, float]
    life: dict[float, dict[float, float]]


def lognormal_bounds(
    sample: Sample,
    *,
    percentiles: Sequence[float] = (10,),
    levels: Sequence[float] = STANDARD_LEVELS,
    method: Literal["auto", "conditional", "likelihood_ratio"] = "auto",
    stopped_at_time: bool = False,
) -> LognormalBounds:
    """Fit a lognormal distribution and bound its parameters and lives.

    Parameters
    ----------
    sample : Sample
    percentiles : sequence of float
        The lives to bound, by percent failed.
    levels : sequence of float
        Confidence levels, in percent.
    method : {"auto", "conditional", "likelihood_ratio"}
        "auto" takes likelihood-ratio bounds for inspection data and late entry, and otherwise
        conditional bounds. Those are exact for a test that stopped at failures.
    stopped_at_time : bool
        Declares that the test only happens to look as if it stopped at a failure.

    Returns
    -------
    LognormalBounds

    Examples
    --------
    >>> bounds = lognormal_bounds(Sample.of([120, 180, 260, 300, 410, 520]))
    >>> bounds.exact, round(bounds.life[10][5]), round(bounds.life[10][95])
    (True, 53, 196)
    """
    if method not in ("auto", "conditional", "likelihood_ratio"):
        raise InputError("method must be one of auto, conditional, likelihood_ratio.")
    asked, fit = Query.of(percentiles, levels), fit_lognormal(sample)
    # μ is the log of L50, which comes first. σ at a level is 1/β at the opposite level.
    points = Query.of((50.0, *percentiles), levels).points
    query = Query(tuple(100 - level for level in asked.levels), points)
    sample = sample.started
    timed_from_new = sample.last_good is None and sample.entry_life is None
    if method == "conditional" and not timed_from_new:
        raise NoFitError(
            Phrase(
                "Conditional bounds of a lognormal fit take neither inspection data nor late "
                "entry. Use {bounds=likelihood_ratio}."
            ),
            code="bounds_do_not_apply",
        )
    if method != "likelihood_ratio" and timed_from_new:
        exact = sample.stops_at_failures and not stopped_at_time
        used, bounds = "conditional", conditional_bounds(sample, fit, query, exact=exact)
    else:
        exact, used = False, "likelihood_ratio"
        bounds = profile_bounds(LognormalLikelihood(sample), 1 / fit.sigma, query)
    mu = bounds.log_lives[: len(asked.levels)]
    if not (np.isfinite(mu).all() and ((bounds.shapes > 0) & (bounds.shapes < math.inf)).all()):
        raise NoFitError(
            Phrase(
                "The data do not bound a lognormal distribution at the levels asked for. "
                "Use {method=weibull2}, if need be with a fixed shape (option {shape})."
            ),
            code="shape_unbounded",
        )
    life, scores = query.lives(bounds), LognormalLikelihood.standard_lives(np.array(percentiles))
    return LognormalBounds(
        fit,
        used,
        exact and not sample.heavily_tied,
        lives_in_range(percentiles, fit.mu + fit.sigma * scores),
        asked.by_level(mu),
        asked.by_level(1 / bounds.shapes),
        {percent: life[percent] for percent in percentiles},
    )

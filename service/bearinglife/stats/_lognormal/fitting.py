"""Maximum-likelihood fit of the lognormal distribution."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtri

from bearinglife.errors import NoFitError, Phrase
from bearinglife.stats._lognormal.likelihood import LognormalLikelihood
from bearinglife.stats._samples.sample import Sample
from bearinglife.stats._weibull.distribution import life_from_log, require_percent
from bearinglife.stats._weibull.likelihood import failures_grow, missing_spread


@dataclass(frozen=True)
class LognormalFit:
    """A fitted lognormal distribution: ln(life) is normal.

    Attributes
    ----------
    mu, sigma : float
        The mean and the standard deviation of the natural logarithm of life.
    log_likelihood : float
        Of the data at this fit. It can be compared with that of a `WeibullFit`.
    """

    mu: float
    sigma: float
    log_likelihood: float

    def life(self, percent: float) -> float:
        """The life by which `percent` % have failed."""
        require_percent("percent", percent)
        return life_from_log(self.mu + self.sigma * float(ndtri(percent / 100)))

    @property
    def l10(self) -> float:
        """The life by which 10 % have failed."""
        return self.life(10)


def fit_lognormal(sample: Sample) -> LognormalFit:
    """Fit a lognormal distribution by maximum likelihood.

    Parameters
    ----------
    sample : Sample
        With any mixture of failures, suspensions, inspections and late entry.

    Returns
    -------
    LognormalFit

    Raises
    ------
    NoFitError
        If the likelihood has no finite top; the message says why.

    Examples
    --------
    >>> fit = fit_lognormal(Sample.of([10, 100, 1000]))
    >>> round(fit.life(50)), round(fit.sigma, 3)
    (100, 1.88)
    """
    sample = sample.started
    if sample.failures == 0:
        raise _no_fit("No unit failed", code="no_failures")
    if cause := missing_spread(sample):
        raise _no_fit(f"{cause} and no unit outlives it", code="no_finite_fit")
    likelihood = LognormalLikelihood(sample)
    shapes = np.array([likelihood.best_shape() if failures_grow(sample) else 0.0])
    if not 0 < shapes[0] < math.inf:
        cause = "The share of failed units does not grow from one inspection to the next"
        if sample.entry_life is not None:
            cause = (
                "Among these units, which entered late, the failure rate falls too fast with age"
            )
        raise _no_fit(cause, code="no_finite_fit")
    offsets = likelihood.best_offsets(shapes)
    return LognormalFit(
        likelihood.log_longest - float(offsets[0] / shapes[0]),
        1 / float(shapes[0]),
        float(likelihood.at(shapes, offsets).value[0]),
    )


def _no_fit(cause: str, *, code: str) -> NoFitError:
    message = Phrase(
        "{}, so no lognormal fit exists. Use {method=weibull2} with a fixed shape "
        "(option {shape}).",
        cause,
    )
    return NoFitError(message, code=code)

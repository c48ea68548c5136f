"""Can the data tell a Weibull distribution from a lognormal one?"""

import math
from dataclasses import dataclass
from typing import Literal

from bearinglife.stats._lognormal.fitting import LognormalFit, fit_lognormal
from bearinglife.stats._samples.sample import Sample
from bearinglife.stats._weibull.distribution import WeibullFit
from bearinglife.stats._weibull.likelihood import fit_weibull

# The usual mark of fairly strong evidence. Each distribution has two parameters.
_CLEAR_LIKELIHOOD_RATIO = 8.0


@dataclass(frozen=True)
class DistributionChoice:
    """The two fits of one sample.

    Attributes
    ----------
    weibull : WeibullFit
    lognormal : LognormalFit
    favoured : {"weibull", "lognormal"} or None
        The one under which the data are at least 8 times as likely; None if neither is.
    """

    weibull: WeibullFit
    lognormal: LognormalFit
    favoured: Literal["weibull", "lognormal"] | None


def weibull_or_lognormal(sample: Sample) -> DistributionChoice:
    """Fit both distributions, and say whether the data can tell them apart.

    Most bearing tests cannot, although the two differ widely at L1 and below.

    Parameters
    ----------
    sample : Sample

    Returns
    -------
    DistributionChoice

    Examples
    --------
    >>> choice = weibull_or_lognormal(Sample.of([120, 180, 260, 300, 410, 520]))
    >>> choice.favoured, round(choice.weibull.life(1)), round(choice.lognormal.life(1))
    (None, 50, 85)
    """
    lognormal, weibull = fit_lognormal(sample), fit_weibull(sample)
    lead = lognormal.log_likelihood - weibull.log_likelihood
    if abs(lead) < math.log(_CLEAR_LIKELIHOOD_RATIO):
        return DistributionChoice(weibull, lognormal, None)
    return DistributionChoice(weibull, lognormal, "lognormal" if lead > 0 else "weibull")

"""The Bayesian load-life exponent of Londhe, Arakere and Haftka (2015)."""

import math
from dataclasses import dataclass, field
from typing import ClassVar, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import erf, erfinv

from bearinglife.errors import InputError
from bearinglife.stats._numerics.arrays import Floats
from bearinglife.stats._numerics.simulation import block_generator
from bearinglife.stats._weibull.distribution import log_cumulative_hazard

PRIOR = (1.0, 9.0)
INTERVAL_LEVEL = 95

_NODES, _NODE_WEIGHTS = np.polynomial.legendre.leggauss(48)
_FAR_TAIL = 8.0
# 0.05^12 is below rounding error.
_SERIES_RATIO, _SERIES_TERMS = 0.05, 12


class SampleL10:
    """The 10th percentiles, by Hazen's rule, of simulated samples of `tested` Weibull lives.

    That percentile lies between two neighbouring order statistics, so only those are drawn, and
    from the unit exponential distribution, so that the draws serve every shape.
    """

    def __init__(self, tested: int, runs: int, seed: int) -> None:
        rank, tenths = divmod(max(tested + 5, 10), 10)
        self._share = tenths / 10
        generator = block_generator(seed, tested)
        # −ln(1 − U), where U ~ Beta(rank, n − rank + 1) is written with two gamma variates.
        lower = np.log1p(
            generator.standard_gamma(rank, runs) / generator.standard_gamma(tested - rank + 1, runs)
        )
        gap = generator.standard_exponential(runs) / max(tested - rank, 1)
        self._log_lower = np.log(lower) - log_cumulative_hazard(10)
        self._log_step = np.log1p(gap / lower)

    def log_error(self, shape: float) -> tuple[float, float]:
        """The mean and standard deviation of ln(sample L10 / true L10)."""
        errors = self._log_lower / shape
        if self._share:
            # ln((1 − share) + share·e^step), arranged so that it cannot overflow.
            step = self._log_step / shape
            errors += step + np.log1p((1 - self._share) * np.expm1(-step))
        return float(errors.mean()), float(errors.std(ddof=1))


class OwnExponents(NamedTuple):
    """The load-life exponent that each campaign alone gives.

    Attributes
    ----------
    means : ndarray
    sds : ndarray
        From sampling alone, divided by the root of the failures.
    """

    means: Floats
    sds: Floats


def own_exponents(
    calculated_l10: ArrayLike,
    *,
    base_exponent: ArrayLike,
    load_ratio: ArrayLike,
    l10: ArrayLike,
    shape: ArrayLike,
    tested: ArrayLike,
    failures: ArrayLike,
    runs: int = 5000,
    seed: int = 0,
) -> OwnExponents:
    """The exponent at which a model would have matched each campaign (Londhe and others, 2015).

    Each simulated sample of a campaign gives p = p0 − ln(L10/Lcalc) / ln(P/C). This charges a
    model's whole error to its exponent; `fit_trend` fits a factor beside it.

    Parameters
    ----------
    calculated_l10, base_exponent : array_like
        The model's life for each campaign, and its own exponent p0. All arrays broadcast.
    load_ratio : array_like
        P/C, which cannot be 1.
    l10, shape : array_like
        The median-unbiased result of each campaign.
    tested, failures : array_like of int
    runs, seed : int, optional
        The simulated samples for each campaign.

    Returns
    -------
    OwnExponents

    Examples
    --------
    Four times the calculated life at P/C = 0.25 is one more in the exponent:

    >>> own = own_exponents(
    ...     [64], base_exponent=3, load_ratio=0.25, l10=256, shape=2, tested=100, failures=100
    ... )
    >>> own.means.round(1)
    array([4.])
    """
    given = (calculated_l10, base_exponent, load_ratio, l10, shape, tested, failures)
    try:
        table = np.array(np.broadcast_arrays(*map(np.atleast_1d, given)), dtype=float)
    except (TypeError, ValueError):
        raise InputError("The arrays must hold numbers, and be of one length.") from None
    if table.ndim != 2 or not (np.isfinite(table) & (table > 0)).all() or runs < 2:
        raise InputError("Every value must be a finite number above 0, and runs at least 2.")
    calculated, base, ratios, lives, shapes, sizes, failed = table
    if (ratios == 1).any() or (sizes % 1).any() or (failed > sizes).any():
        raise InputError("load_ratio cannot be 1, and tested must be whole and at least failures.")
    errors = np.empty((sizes.size, 2))
    # Campaigns of one size share their draws.
    for size in np.unique(sizes):
        samples, alike = SampleL10(int(size), runs, seed), sizes == size
        errors[alike] = [samples.log_error(each) for each in shapes[alike]]
    log_loads = np.log(ratios)
    means = base - (np.log(lives) - np.log(calculated) + errors[:, 0]) / log_loads
    return OwnExponents(means, errors[:, 1] / np.abs(log_loads) / np.sqrt(failed))


@dataclass(frozen=True)
class ExponentPosterior:
    """A normal likelihood of the load-life exponent, cut to a uniform prior.

    Attributes
    ----------
    mean, sd : float
    interval : tuple of float
        The central 95 %.
    mode, likelihood_sd : float
        Of the likelihood before it is cut.
    spread : float
        The standard deviation of the campaigns' own exponents.
    left_out_means : ndarray or None
        The mean without each campaign in turn; None for a single campaign.
    PRIOR : tuple of float
        The ends of the prior, 1 and 9.
    """

    PRIOR: ClassVar[tuple[float, float]] = PRIOR

    mean: float
    sd: float
    interval: tuple[float, float]
    mode: float
    likelihood_sd: float
    spread: float
    left_out_means: Floats | None = field(repr=False, compare=False)

    @property
    def jackknife_sd(self) -> float | None:
        """A check on `sd` that does not assume α: how far the mean moves without each campaign."""
        means = self.left_out_means
        return None if means is None else float(means.std()) * math.sqrt(means.size - 1)

    def curve(self, points: int = 101) -> tuple[Floats, Floats]:
        """Exponents that span the posterior, and its density at each."""
        low, high = ((end - self.mode) / self.likelihood_sd for end in PRIOR)
        z = np.linspace(max(low, -4.0), min(high, 4.0), points)
        mass = math.sqrt(math.pi / 2) * (erf(high / math.sqrt(2)) - erf(low / math.sqrt(2)))
        exponents = np.clip(self.mode + z * self.likelihood_sd, *PRIOR)
        return exponents, np.exp(-z * z / 2) / (mass * self.likelihood_sd)


def exponent_posterior(means: ArrayLike, sds: ArrayLike, alpha: float = 0.5) -> ExponentPosterior:
    """Combine campaigns' own estimates of the load-life exponent (the paper's Eq. D1).

    Campaign i has the likelihood N(mean_i, sd_i² + (α·s)²), s being the standard deviation of
    the means (0 for one campaign). The likelihoods are multiplied with a uniform prior on [1, 9].

    Parameters
    ----------
    means, sds : array_like
        From `own_exponents`, less the campaigns whose mean is outside the prior.
    alpha : float, optional
        The weight of the scatter between campaigns. The paper takes 0.5; where that scatter
        dominates, only 1 gives an interval that holds 95 %.

    Returns
    -------
    ExponentPosterior

    Examples
    --------
    >>> posterior = exponent_posterior([4, 5], [0.1, 0.3])
    >>> round(posterior.mean, 2), round(posterior.sd, 2)
    (4.39, 0.29)
    """
    means, sds = np.asarray(means, dtype=float), np.asarray(sds, dtype=float)
    if means.ndim != 1 or means.shape != sds.shape or not means.size:
        raise InputError("means and sds must be flat lists of one length, and not empty.")
    if not ((means >= PRIOR[0]) & (means <= PRIOR[1])).all():
        raise InputError("means must lie within the prior, from 1 to 9.")
    if not (((sds > 1e-100) & (sds < 1e100)).all() and 0 <= alpha < 1e100):
        raise InputError("sds must be finite and above 0, and alpha finite and at least 0.")
    mode, sd, spread = _likelihood(means, sds, alpha)
    mean, posterior_sd = _cut_normal_moments(np.array([mode]), np.array([sd]))
    low, high = erf((np.array(PRIOR) - mode) / (sd * math.sqrt(2)))
    tails = 0.5 + np.array([-INTERVAL_LEVEL, INTERVAL_LEVEL]) / 200
    lower, upper = mode + sd * math.sqrt(2) * erfinv(low + tails * (high - low))
    return ExponentPosterior(
        mean=float(mean[0]),
        sd=float(posterior_sd[0]),
        interval=(float(lower), float(upper)),
        mode=mode,
        likelihood_sd=sd,
        spread=spread,
        left_out_means=_left_out_means(means, sds, alpha) if means.size > 1 else None,
    )


def _left_out_means(means: Floats, sds: Floats, alpha: float) -> Floats:
    """The posterior mean without each of at least two campaigns in turn, in linear time.

    Without campaign i, (α·s)² is T·(1 − q_i), where T = α²·Σd²/(n − 2), q_i = n/(n − 1)·d_i²/Σd²
    and d are the means' deviations. So each weight is the geometric series w·Σ(q_i·T·w)^k, with
    w = 1/(sd² + T), and the sums over all campaigns are polynomials in q_i. The few campaigns
    with a large q_i, or with most of the weight, are left out directly instead.
    """
    count, centre = means.size, means.mean()
    deviations = means - centre
    squares = float(deviations @ deviations)
    added = alpha**2 * squares / max(count - 2, 1)
    q = count / (count - 1) * deviations**2 / (squares or 1.0)
    weights = 1 / (sds**2 + added)
    direct = (q > _SERIES_RATIO) | (weights > weights.sum() / 2)
    q[direct] = 0.0
    precision, moment = np.zeros(count), np.zeros(count)
    for order in range(_SERIES_TERMS):
        terms = weights * (added * weights) ** order
        precision += q**order * (terms.sum() - terms)
        moment += q**order * (terms @ deviations - terms * deviations)
    precision[direct] = 1.0
    modes, likelihood_sds = centre + moment / precision, precision**-0.5
    for index in np.flatnonzero(direct):
        modes[index], likelihood_sds[index], _ = _likelihood(
            np.delete(means, index), np.delete(sds, index), alpha
        )
    return _cut_normal_moments(np.clip(modes, *PRIOR), likelihood_sds)[0]


def _likelihood(means: Floats, sds: Floats, alpha: float) -> tuple[float, float, float]:
    """The mode and standard deviation of the likelihoods' product, and the means' spread."""
    spread = float(means.std(ddof=1)) if means.size > 1 else 0.0
    weights = 1 / (sds**2 + (alpha * spread) ** 2)
    mode = np.clip(np.average(means, weights=weights), *PRIOR)
    return float(mode), float(weights.sum() ** -0.5), spread


def _cut_normal_moments(modes: Floats, sds: Floats) -> tuple[Floats, Floats]:
    """By quadrature, since the closed form cancels where the normal is wider than the prior."""
    low = np.maximum((PRIOR[0] - modes) / sds, -_FAR_TAIL)[:, None]
    high = np.minimum((PRIOR[1] - modes) / sds, _FAR_TAIL)[:, None]
    z = (high + low) / 2 + (high - low) / 2 * _NODES
    density = _NODE_WEIGHTS * np.exp(-z * z / 2)
    mean = np.average(z, axis=1, weights=density)
    variance = np.average((z - mean[:, None]) ** 2, axis=1, weights=density)
    return modes + sds * mean, sds * np.sqrt(variance)

"""The Bayesian load-life exponent of Londhe, Arakere and Haftka (2015)."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import erf, erfinv, stdtrit

from bearinglife.errors import InputError
from bearinglife.stats._numerics.arrays import Floats
from bearinglife.stats._numerics.simulation import block_generator
from bearinglife.stats._weibull.distribution import log_hazard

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
        self._log_lower = np.log(lower) - log_hazard(10)
        self._log_step = np.log1p(gap / lower)

    def log_error(self, shape: float) -> tuple[float, float]:
        """The mean and standard deviation of ln(sample L10 / true L10)."""
        errors = self._log_lower / shape
        if self._share:
            # ln((1 − share) + share·e^step), arranged so that it cannot overflow.
            step = self._log_step / shape
            errors += step + np.log1p((1 - self._share) * np.expm1(-step))
        return float(errors.mean()), float(errors.std(ddof=1))


@dataclass(frozen=True)
class ExponentPosterior:
    """A normal likelihood (`mode`, `likelihood_sd`), cut to the uniform prior from 1 to 9.

    `interval` holds the central 95 %. `spread` is the standard deviation of the campaigns' means.
    """

    mean: float
    sd: float
    interval: tuple[float, float]
    mode: float
    likelihood_sd: float
    spread: float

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
        float(mean[0]), float(posterior_sd[0]), (float(lower), float(upper)), mode, sd, spread
    )


def leave_one_out_means(means: Floats, sds: Floats, alpha: float) -> Floats:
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


def jackknife_sd(means: Floats, sds: Floats, alpha: float) -> float:
    """The posterior mean's standard error, from how far it moves without each campaign."""
    return float(leave_one_out_means(means, sds, alpha).std()) * math.sqrt(means.size - 1)


def slope_beside_factor(log_loads: Floats, log_excesses: Floats) -> tuple[float, float] | None:
    """p − p0 and half its 95 % interval when a constant factor is fitted too, by least squares.

    The line is ln(L10/Lcalc) = ln factor − (p − p0)·ln(P/C). None if the loads cannot fix it.
    """
    freedom = log_loads.size - 2
    if freedom < 1 or np.ptp(log_loads) < 1e-9:
        return None
    x, y = log_loads.mean() - log_loads, log_excesses - log_excesses.mean()
    slope = x @ y / (x @ x)
    error = math.sqrt(((y - slope * x) ** 2).sum() / (freedom * (x @ x)))
    return float(slope), float(stdtrit(freedom, 0.5 + INTERVAL_LEVEL / 200)) * error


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

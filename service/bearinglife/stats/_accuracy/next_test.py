"""Which test would best tell life models apart, and how long it would run."""

import math
from dataclasses import dataclass
from itertools import combinations

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import bdtr, betaincinv, gamma, ndtri

from bearinglife.errors import InputError, require_positive
from bearinglife.stats._accuracy.curves import LOG_SCATTERS, LifeCurves, read
from bearinglife.stats._accuracy.evidence import LOG_K10, LifeEvidence
from bearinglife.stats._accuracy.grids import interpolation
from bearinglife.stats._accuracy.shapes import ShapeSpread
from bearinglife.stats._numerics.arrays import Floats

_OUTCOMES = 0.1 * np.sinh(np.linspace(-6, 6, 1201))
_LIVES = 2000


@dataclass(frozen=True)
class CandidateWorth:
    """What one more test would do for telling models apart, and what it would cost.

    The first three are over all pairs of models, supposing that one of the pair is right.

    Attributes
    ----------
    chance : float
        That the test favours the right one; from 0.5 to 1.
    expected_lead : float
        What the right one gains on the other in log predictive score.
    tests_needed : float
        Such tests until the expected lead is 1.645 standard errors; at least 1, or infinite.
    duration, running_time : float
        The expected life at which the test stops if all units start together, and the sum of
        all units' lives. Both are in the unit of the calculated lives.
    """

    chance: float
    expected_lead: float
    tests_needed: float
    duration: float
    running_time: float


def weigh_candidates(
    calculated_l10: ArrayLike,
    *,
    tested: int,
    failures: int,
    shapes: ShapeSpread,
    scatter: float,
    sudden_death: bool = False,
    true_l10: ArrayLike | None = None,
) -> list[CandidateWorth]:
    """Weigh the conditions at which one more test could run.

    Parameters
    ----------
    calculated_l10 : array_like
        A row for each candidate, and a column for each of at least two models.
    tested, failures : int
        The design: so many units, stopped at so many failures.
    shapes : ShapeSpread
        The Weibull shapes to expect, such as those of `LifeCurves`.
    scatter : float
        The scatter τ between campaigns to expect, such as that of the most accurate model.
    sudden_death : bool, optional
        The units run in `failures` equal groups, each to its first failure.
    true_l10 : array_like, optional
        For each candidate, the L10 to reckon the cost with. By default, the geometric mean of
        the models' lives.

    Returns
    -------
    list of CandidateWorth
        In the order of the candidates.

    Examples
    --------
    The exponents 3 and 4 agree at P = C, and differ more the lighter the load:

    >>> lives = [[ratio**3, ratio**4] for ratio in (1, 2, 5)]
    >>> found = weigh_candidates(
    ...     lives, tested=20, failures=10, shapes=ShapeSpread(1.5, 0.2), scatter=0.3
    ... )
    >>> [round(candidate.chance, 1) for candidate in found]
    [0.5, 0.8, 0.9]
    """
    require_positive(scatter=scatter)
    lives = np.asarray(calculated_l10, dtype=float)
    if lives.ndim != 2 or lives.shape[1] < 2 or not (np.isfinite(lives) & (lives > 0)).all():
        raise InputError("calculated_l10 needs a row of two or more lives for each candidate.")
    logs = np.log(lives)
    expected = np.exp(logs.mean(axis=1)) if true_l10 is None else np.asarray(true_l10, dtype=float)
    if expected.shape != (len(lives),) or not (np.isfinite(expected) & (expected > 0)).all():
        raise InputError("true_l10 needs a finite life above 0 for each candidate.")
    typical = LifeEvidence.of_summary(
        tested=tested, failures=failures, l10=1, shape=shapes.median, sudden_death=sudden_death
    )
    # Lives form a location family in ln L10, so a typical test's curve is also the distribution
    # of a new test's outcome about the truth.
    position = (math.log(scatter) - LOG_SCATTERS[0]) / (LOG_SCATTERS[1] - LOG_SCATTERS[0])
    at_scatter = interpolation(np.array([position]), LOG_SCATTERS.size)[:, 0]
    log_density = read(LifeCurves.of([typical], shapes), _OUTCOMES[None])[0] @ at_scatter
    duration, running_time = _times(tested, failures, shapes.median, sudden_death)
    return [
        CandidateWorth(*_separation(log_density, row), life * duration, life * running_time)
        for row, life in zip(logs, expected.tolist(), strict=True)
    ]


def _separation(log_density: Floats, log_lives: Floats) -> tuple[float, float, float]:
    weights = np.exp(log_density) * np.gradient(_OUTCOMES)
    weights /= weights.sum()
    gaps = np.array([abs(first - second) for first, second in combinations(log_lives, 2)])
    shifted = _OUTCOMES + np.concatenate((gaps, -gaps))[:, None]
    leads = log_density - np.interp(shifted, _OUTCOMES, log_density)
    chance = float((0.5 + np.sign(leads) / 2).mean(axis=0) @ weights)
    mean, square = (float((leads**power).mean(axis=0) @ weights) for power in (1, 2))
    if mean < 1e-9:
        return 0.5, 0.0, math.inf
    return max(chance, 0.5), mean, max(float(ndtri(0.95)) ** 2 * (square / mean**2 - 1), 1.0)


def _times(tested: int, failures: int, shape: float, sudden_death: bool) -> tuple[float, float]:
    """The expected duration and the sum of the lives, for an L10 of 1."""
    if sudden_death:
        # Each group ends at its first failure, whose life is Weibull too.
        scale = math.exp(-(LOG_K10 + math.log(tested / failures)) / shape)
        longest, _ = _times(failures, failures, shape, False)
        return longest * scale * math.exp(LOG_K10 / shape), tested * scale * gamma(1 + 1 / shape)
    # The share still sound at the stop is beta distributed.
    last_hazard = -math.log(betaincinv(tested - failures + 1, failures, 1e-6))
    step = (last_hazard / math.exp(LOG_K10)) ** (1 / shape) / _LIVES
    failed = -np.expm1(-math.exp(LOG_K10) * (step * (np.arange(_LIVES) + 0.5)) ** shape)
    others_go_on = bdtr(failures - 1, tested - 1, failed) if failures < tested else 1.0
    return (
        step * float(bdtr(failures - 1, tested, failed).sum()),
        step * tested * float(((1 - failed) * others_go_on).sum()),
    )

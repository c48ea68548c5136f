"""Experimental Conformity Level (Blachère, Gabelli and Morales-Espejel, 2021)."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from bearinglife.errors import require_positive
from bearinglife.stats._numerics.arrays import Floats

_K10 = -math.log(0.9)
# X falls from 100 to 0 as P1 crosses its ramp; Y rises from 0 to 100 as P2 crosses its own.
_P1_RAMP = (15.0, 25.0)
_P2_RAMP = (3.0, 8.0)
_CEILING_GRID = np.linspace(0.0, 1.0, 33)
_CEILING_ZOOMS = 6


@dataclass(frozen=True)
class Conformity:
    """The score of one calculated L10 on one test.

    Attributes
    ----------
    ecl : float
        The Experimental Conformity Level, from 0 to 100 %.
    p1, p2 : float
        The percent failed at the calculated life: on the test's pessimistic line, and on its
        median line.
    ceiling : float
        The highest ECL that any calculated life could reach on this test.
    best_l10 : float or None
        A life that reaches the ceiling; None where that is 0.
    """

    ecl: float
    p1: float
    p2: float
    ceiling: float
    best_l10: float | None


class EclScores(NamedTuple):
    """The scores of many calculated lives.

    Attributes
    ----------
    ecl, p1, p2 : ndarray
        In percent, as in `Conformity`.
    """

    ecl: Floats
    p1: Floats
    p2: Floats


class EclCeiling(NamedTuple):
    """The most that each of many tests can confirm.

    Attributes
    ----------
    ceiling : ndarray
        The highest ECL that any calculated life could reach, in percent.
    best_l10 : ndarray
        A life that reaches it. It means nothing where the ceiling is 0.
    """

    ceiling: Floats
    best_l10: Floats


def conformity(
    calculated_l10: float, *, l10_10: float, l10_50: float, shape_50: float, shape_90: float
) -> Conformity:
    """Score a calculated L10 against a test's bounds.

    Parameters
    ----------
    calculated_l10 : float
        A model's L10.
    l10_10, l10_50 : float
        The test's 10 % bound of L10 and its median-unbiased L10, in the unit of `calculated_l10`.
    shape_50, shape_90 : float
        The test's median-unbiased shape and its 90 % bound.

    Returns
    -------
    Conformity

    Notes
    -----
    P1 = 100·(1 − 0.9^((Lcalc/L10,10)^β90)), P2 = 100·(1 − 0.9^((Lcalc/L10,50)^β50)),
    ECL = max(X + Y − 100, 0) with X = clip(10·(25 − P1)), Y = clip(20·(P2 − 3)) in [0, 100].

    Examples
    --------
    >>> found = conformity(80, l10_10=71.14, l10_50=100, shape_50=1.87, shape_90=2.36)
    >>> round(found.ecl, 1), round(found.p1, 2), round(found.p2, 2)
    (74.1, 12.98, 6.71)
    """
    bounds = {"l10_10": l10_10, "l10_50": l10_50, "shape_50": shape_50, "shape_90": shape_90}
    require_positive(calculated_l10=calculated_l10, **bounds)
    ecl, p1, p2 = ecl_scores(calculated_l10, **bounds)
    top, best = ecl_ceiling(**bounds)
    return Conformity(float(ecl), float(p1), float(p2), float(top), float(best) if top else None)


def ecl_scores(
    calculated_l10: ArrayLike,
    *,
    l10_10: ArrayLike,
    l10_50: ArrayLike,
    shape_50: ArrayLike,
    shape_90: ArrayLike,
) -> EclScores:
    """Score many calculated lives, or many tests, at once.

    Parameters
    ----------
    calculated_l10, l10_10, l10_50, shape_50, shape_90 : array_like
        As in `conformity`. They broadcast together, and must be above 0, which is not checked.

    Returns
    -------
    EclScores

    Examples
    --------
    >>> bounds = {"l10_10": 71.14, "l10_50": 100, "shape_50": 1.87, "shape_90": 2.36}
    >>> ecl_scores([40, 80, 160], **bounds).ecl.round(1).tolist()
    [0.0, 74.1, 0.0]
    """
    log_life = np.log(calculated_l10)
    p1 = percent_failed(np.multiply(shape_90, log_life - np.log(l10_10)))
    p2 = percent_failed(np.multiply(shape_50, log_life - np.log(l10_50)))
    return EclScores(ecl_from_risks(p1, p2), p1, p2)


def percent_failed(log_power: ArrayLike) -> Floats:
    """100·(1 − 0.9^x), given ln x."""
    return np.asarray(-100 * np.expm1(-_K10 * np.exp(np.minimum(log_power, 50.0))))


def ecl_from_risks(p1: Floats, p2: Floats) -> Floats:
    not_too_long = np.interp(p1, _P1_RAMP, (100.0, 0.0))
    not_too_short = np.interp(p2, _P2_RAMP, (0.0, 100.0))
    return np.asarray(np.maximum(not_too_long + not_too_short - 100, 0.0))


def ecl_ceiling(
    *, l10_10: ArrayLike, l10_50: ArrayLike, shape_50: ArrayLike, shape_90: ArrayLike
) -> EclCeiling:
    """The highest ECL of each test, and the calculated life that reaches it.

    Parameters
    ----------
    l10_10, l10_50, shape_50, shape_90 : array_like
        As in `conformity`. They broadcast together, and must be above 0, which is not checked.

    Returns
    -------
    EclCeiling

    Notes
    -----
    The ECL rises up to the first ramp end (P1 = 15 or P2 = 8) and falls after the second. If
    P2 = 8 comes first, the ECL is 100 between them and their geometric mean is returned.
    Otherwise the top lies between them, at an end or inside, and a shrinking grid finds it.

    Examples
    --------
    >>> top = ecl_ceiling(l10_10=[90, 20], l10_50=100, shape_50=1.87, shape_90=2.36)
    >>> top.ceiling.round().tolist()
    [100.0, 0.0]
    """
    low_life, median_life, median_shape, high_shape = (
        np.asarray(value, dtype=float)[..., None] for value in (l10_10, l10_50, shape_50, shape_90)
    )

    def log_life_at(percent: float, life: Floats, shape: Floats) -> Floats:
        return np.log(life) + math.log(-math.log1p(-percent / 100) / _K10) / shape

    def ecl_at(log_life: Floats) -> Floats:
        return ecl_from_risks(
            percent_failed(high_shape * (log_life - np.log(low_life))),
            percent_failed(median_shape * (log_life - np.log(median_life))),
        )

    # Outside the ramps' far ends the ECL is 0, which would hide a narrow peak from the grid.
    start, stop = (
        np.maximum(
            log_life_at(_P1_RAMP[0], low_life, high_shape),
            log_life_at(_P2_RAMP[0], median_life, median_shape),
        ),
        np.minimum(
            log_life_at(_P2_RAMP[1], median_life, median_shape),
            log_life_at(_P1_RAMP[1], low_life, high_shape),
        ),
    )
    best = (start + stop) / 2
    stop = np.where(stop < start, best, stop)
    start = np.minimum(start, stop)
    for _ in range(_CEILING_ZOOMS):
        grid = start + (stop - start) * _CEILING_GRID
        best = np.take_along_axis(grid, ecl_at(grid).argmax(axis=-1)[..., None], axis=-1)
        step = (stop - start) * _CEILING_GRID[1]
        start, stop = np.maximum(best - step, start), np.minimum(best + step, stop)
    return EclCeiling(ecl_at(best)[..., 0], np.exp(best)[..., 0])

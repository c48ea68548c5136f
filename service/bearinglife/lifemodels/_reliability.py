"""Lives at other reliabilities, and of systems (Blachère and Morales-Espejel, 2021)."""

import math
from collections.abc import Iterable

from bearinglife.errors import InputError, require_positive
from bearinglife.lifemodels._checks import power


def reliability_factor(
    percent: float, *, shape: float = 1.5, minimum_life_ratio: float = 0.05
) -> float:
    """a1 = Lp/L10 = α + (1 − α)·(ln(1 − p/100) / ln 0.9)^(1/β), for `percent` p failed.

    Parameters
    ----------
    percent : float
        1 asks for L1, the life at 99 % reliability.
    shape, minimum_life_ratio : float
        β, and α, the minimum life over L10. The defaults are ISO 281's; 1.1 and 0 are conservative.

    Returns
    -------
    float
        The factor on L10.

    Examples
    --------
    >>> round(reliability_factor(1), 2)
    0.25
    >>> round(reliability_factor(1, shape=1.1, minimum_life_ratio=0), 2)
    0.12
    """
    require_positive(shape=shape)
    if not 0 < percent < 100:
        raise InputError(f"percent must lie between 0 and 100, not {percent}.")
    if not 0 <= minimum_life_ratio < 1:
        raise InputError(
            f"minimum_life_ratio must lie from 0 to below 1, not {minimum_life_ratio}."
        )
    growth = power(math.log1p(-percent / 100) / math.log1p(-0.1), 1 / shape)
    if growth == math.inf:
        raise InputError(f"A shape of {shape} is too small to give a finite factor.")
    return minimum_life_ratio + (1 - minimum_life_ratio) * growth


def system_life(l10s: Iterable[float], *, shape: float, count: int = 1) -> float:
    """The L10 of a system that fails with its first bearing: (count·Σ L10_i^−β)^(−1/β).

    Parameters
    ----------
    l10s : iterable of float
        The L10 of each kind of bearing. They fail independently.
    shape : float
        The two-parameter Weibull shape β that they share.
    count : int
        How many of each kind the system has.

    Returns
    -------
    float
        In the unit of `l10s`.

    Examples
    --------
    >>> round(system_life([600, 300], shape=1))
    200
    """
    lives = list(l10s)
    if not lives:
        raise InputError("l10s must hold at least one life.")
    require_positive(shape=shape, count=count)
    for life in lives:
        require_positive(l10=life)
    shortest = min(lives)
    hazard = count * math.fsum((shortest / life) ** shape for life in lives)
    return shortest * power(hazard, -1 / shape)

"""Lives at other reliabilities, and of systems (Blachère and Morales-Espejel, 2021)."""

import math
from collections.abc import Iterable

from bearinglife.errors import InputError, require_positive
from bearinglife.lifemodels._checks import power


def reliability_factor(
    percent: float, *, shape: float = 1.5, minimum_life_ratio: float = 0.05
) -> float:
    """a1 = Lp/L10 = α + (1 − α)·(ln(1 − p/100) / ln 0.9)^(1/β), for `percent` p failed.

    α is the minimum life over L10. The defaults are ISO 281's, which give L1 = 0.25·L10; the
    conservative α = 0 and β = 1.1 give 0.12·L10.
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

    The system has `count` bearings of each given L10. They fail independently, and share the
    two-parameter Weibull shape β.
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

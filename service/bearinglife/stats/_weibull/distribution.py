"""The two-parameter Weibull distribution, worked in logs so that extremes stay finite."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike

from bearinglife.errors import InputError, NoFitError, Phrase
from bearinglife.stats._numerics.arrays import Floats

Key = TypeVar("Key")

# The scale is the life by which this share has failed.
SCALE_PERCENT = -100 * math.expm1(-1)
# Lives between about 1e-300 and 1e300 can be written as numbers.
LOG_LIFE_LIMIT = 690.0


def log_cumulative_hazard(percent: ArrayLike) -> Floats:
    """The vertical axis of a Weibull plot: ln k(p), with k(p) = −ln(1 − p/100).

    Parameters
    ----------
    percent : array_like
        The share of units that have failed, between 0 and 100.

    Returns
    -------
    ndarray

    Examples
    --------
    >>> log_cumulative_hazard([10, 50]).round(3).tolist()
    [-2.25, -0.367]
    """
    return np.asarray(np.log(-np.log1p(np.divide(percent, -100))))


def life_from_log(log_life: float) -> float:
    """exp(`log_life`), refused where it would round to 0 or infinity."""
    if not abs(log_life) <= LOG_LIFE_LIMIT:
        raise NoFitError(
            Phrase(
                "These data say so little that a life or one of its bounds lies outside the range "
                "of numbers. Give a fixed shape (option {shape}), or ask for less extreme "
                "percentiles and levels."
            ),
            code="out_of_range",
        )
    return math.exp(log_life)


def require_life_in_range(log_lives: Floats) -> None:
    life_from_log(float(np.abs(log_lives).max()))


def lives_in_range(keys: Iterable[Key], log_lives: Floats) -> dict[Key, float]:
    """The life under each key, but for those that would round to 0 or infinity."""
    pairs = zip(keys, log_lives.tolist(), strict=True)
    return {key: math.exp(log) for key, log in pairs if abs(log) <= LOG_LIFE_LIMIT}


def require_percent(name: str, value: float) -> None:
    if not 0 < value < 100:
        raise InputError(f"{name} must lie between 0 and 100, not {value}.")


@dataclass(frozen=True)
class WeibullFit:
    """A fitted Weibull distribution, F(t) = 1 − exp(−(t/scale)^shape).

    Attributes
    ----------
    shape, scale : float
        The scale is in the unit of the lives.
    log_likelihood : float
        Of the data at this fit. NaN for a summary, whose lives are unknown.

    Examples
    --------
    >>> round(WeibullFit(shape=1.5, scale=1000, log_likelihood=0).life(1), 1)
    46.6
    """

    shape: float
    scale: float
    log_likelihood: float

    def life(self, percent: float) -> float:
        """The life by which `percent` % have failed: scale·k(p)^(1/shape)."""
        require_percent("percent", percent)
        return life_from_log(
            math.log(self.scale) + float(log_cumulative_hazard(percent)) / self.shape
        )

    @property
    def l10(self) -> float:
        """The life by which 10 % have failed."""
        return self.life(10)

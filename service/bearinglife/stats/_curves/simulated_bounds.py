"""From simulated draws to bounds and p-values."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from bearinglife.errors import InputError
from bearinglife.stats._numerics.arrays import Floats
from bearinglife.stats._weibull.distribution import life_from_log, require_percent


@dataclass(frozen=True)
class SimulatedBounds:
    """By level: the bounds of a positive quantity, and their relative Monte Carlo errors."""

    bounds: dict[float, float]
    errors: dict[float, float]

    def widened_by(self, other: "SimulatedBounds") -> "SimulatedBounds":
        """At each level the bound that lies further out. Level 50 stays as it is."""
        chosen = {
            level: other if (other.bounds[level] - bound) * (level - 50) > 0 else self
            for level, bound in self.bounds.items()
        }
        return SimulatedBounds(
            {level: source.bounds[level] for level, source in chosen.items()},
            {level: source.errors[level] for level, source in chosen.items()},
        )


def smallest_tail(levels: Sequence[float]) -> float:
    """How near the most extreme of these levels is to certainty, as a share. Checks them."""
    if len(levels) == 0:
        raise InputError("levels must hold at least one value.")
    for level in levels:
        require_percent("levels", level)
    return min(*levels, 100 - max(levels)) / 100


def quantiles(draws: Floats, shares: Floats) -> Floats:
    """Draw number share·(runs + 1), which holds its confidence however few the runs are."""
    # Sorting is several times faster than np.quantile with many shares.
    ordered = np.sort(draws)
    places = np.clip(shares * (draws.size + 1) - 1, 0, draws.size - 1)
    below, above = ordered[np.floor(places).astype(int)], ordered[np.ceil(places).astype(int)]
    return np.asarray(below + (places % 1) * (above - below))


def quantiles_with_errors(draws: Floats, shares: Floats) -> tuple[Floats, Floats]:
    """A standard error is a quarter of the range of two binomial deviations to either side."""
    deviations = np.sqrt(shares * (1 - shares) / draws.size)
    low, middle, high = quantiles(draws, shares + np.outer([-2, 0, 2], deviations))
    return middle, (high - low) / 4


def at_levels(draws: Floats, levels: Sequence[float]) -> dict[float, float]:
    return dict(zip(levels, quantiles(draws, np.divide(levels, 100)).tolist(), strict=True))


def bounds_from_errors(
    estimate: float, log_errors: Floats, levels: Sequence[float]
) -> SimulatedBounds:
    """Takes `estimate` to miss the truth as the simulated estimates missed theirs."""
    logs, errors = quantiles_with_errors(math.log(estimate) - log_errors, np.divide(levels, 100))
    return SimulatedBounds(
        dict(zip(levels, map(life_from_log, logs.tolist()), strict=True)),
        dict(zip(levels, errors.tolist(), strict=True)),
    )


def p_value_of(statistic: float, simulated: Floats) -> float:
    return (1 + int((simulated >= statistic).sum())) / (1 + simulated.size)

"""Which bounds are wanted, and the raw answer that every bounds method gives."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from bearinglife.errors import InputError
from bearinglife.stats._numerics.arrays import Floats
from bearinglife.stats._weibull.distribution import (
    lives_in_range,
    log_cumulative_hazard,
    require_percent,
)


@dataclass(frozen=True)
class LogBounds:
    """In the order of a query. A log life is ±inf or NaN where no such bound exists."""

    shapes: Floats
    log_lives: Floats


@dataclass(frozen=True)
class Query:
    """The shape at each of `levels`, and the life at each (percent, level) of `points`.

    The percents in `only_plotted` need no more than the default runs.
    """

    levels: tuple[float, ...]
    points: tuple[tuple[float, float], ...]
    only_plotted: frozenset[float] = frozenset()

    @classmethod
    def of(cls, percentiles: Sequence[float], levels: Sequence[float]) -> "Query":
        """Every percentile at every level, once."""
        for name, values in (("percentiles", percentiles), ("levels", levels)):
            if len(values) == 0:
                raise InputError(f"{name} must hold at least one value.")
            for value in values:
                require_percent(name, value)
        once = tuple(dict.fromkeys(levels))
        return cls(once, tuple((p, level) for p in dict.fromkeys(percentiles) for level in once))

    @property
    def shape_probabilities(self) -> Floats:
        return np.array([level / 100 for level in self.levels])

    @property
    def life_probabilities(self) -> Floats:
        return np.array([level / 100 for _, level in self.points])

    @property
    def percents(self) -> Floats:
        return np.array([percent for percent, _ in self.points], dtype=np.float64)

    @property
    def log_hazards(self) -> Floats:
        return log_cumulative_hazard(self.percents)

    @property
    def smallest_tail(self) -> float:
        levels = {*self.levels, *(level for _, level in self.points)}
        return min(min(level, 100 - level) for level in levels) / 100

    def by_level(self, values: Floats) -> dict[float, float]:
        return dict(zip(self.levels, values.tolist(), strict=True))

    def lives(self, bounds: LogBounds) -> dict[float, dict[float, float]]:
        """By percent and level, without those that do not exist or cannot be written."""
        lives: dict[float, dict[float, float]] = {percent: {} for percent, _ in self.points}
        for (percent, level), life in lives_in_range(self.points, bounds.log_lives).items():
            lives[percent][level] = life
        return lives

"""Which bounds are wanted, and the raw answer that every bounds method gives."""

from dataclasses import dataclass

import numpy as np

from bearinglife.stats._numerics.arrays import Floats
from bearinglife.stats._weibull.distribution import log_hazard


@dataclass(frozen=True)
class Query:
    """The shape at each of `levels`, and the life at each (percent, level) of `points`."""

    levels: tuple[float, ...]
    points: tuple[tuple[float, float], ...]

    @property
    def shape_probabilities(self) -> Floats:
        return np.array([level / 100 for level in self.levels])

    @property
    def life_probabilities(self) -> Floats:
        return np.array([level / 100 for _, level in self.points])

    @property
    def log_hazards(self) -> Floats:
        return log_hazard([percent for percent, _ in self.points])

    @property
    def smallest_tail(self) -> float:
        levels = {*self.levels, *(level for _, level in self.points)}
        return min(min(level, 100 - level) for level in levels) / 100


@dataclass(frozen=True)
class LogBounds:
    """In the order of a query. A log life is ±inf or NaN where no such bound exists."""

    shapes: Floats
    log_lives: Floats

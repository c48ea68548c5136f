"""A curve fitted to a Weibull plot, with bounds from refitting tests simulated from it."""

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from bearinglife.errors import InputError, NoFitError
from bearinglife.stats._arrays import Bools, Floats
from bearinglife.stats._bounds import STANDARD_LEVELS
from bearinglife.stats._sample import Sample
from bearinglife.stats._schedule import Effort, Schedule
from bearinglife.stats._simulation import Simulation
from bearinglife.stats._weibull import life_from_log, log_hazard, require_percent

# With more of the simulated fits lost than this, the rest no longer stand for them all.
_MOST_NOT_CONVERGED = 0.1


@dataclass(frozen=True)
class CurveBounds:
    """`shape[level]` and `life[percent][level]`: the truth lies below with confidence `level` %.

    `parameters` bounds the model's further parameters, by name. `shape_error` and `life_error`
    are the relative Monte Carlo standard errors. The `not_converged` simulated fits, out of
    `runs`, were left out.
    """

    shape: dict[float, float]
    life: dict[float, dict[float, float]]
    parameters: dict[str, dict[float, float]]
    shape_error: dict[float, float]
    life_error: dict[float, dict[float, float]]
    runs: int
    not_converged: int


@dataclass(frozen=True, eq=False)
class CurveFit(ABC):
    """ln t as a function of X = ln(−ln(1 − F)), fitted to `sample` by `estimator`."""

    sample: Sample
    estimator: str
    _heights: Floats
    _log_lives: Floats
    _parameters: Floats

    _effort: ClassVar[Effort]

    @property
    def shape(self) -> float:
        """The Weibull slope at long lives."""
        return float(self._shapes(self._parameters[None])[0])

    @property
    def scale(self) -> float:
        """The Weibull scale that goes with `shape`."""
        return life_from_log(float(self._parameters[1]))

    @property
    def l10(self) -> float:
        return self.life(10)

    def life(self, percent: float) -> float:
        """The life by which `percent` % have failed."""
        require_percent("percent", percent)
        return life_from_log(float(self._curve(self._parameters[None], log_hazard(percent))[0, 0]))

    def bounds(
        self,
        *,
        percentiles: Sequence[float] = (10,),
        levels: Sequence[float] = STANDARD_LEVELS,
        runs: int | None = None,
        seed: int = 0,
    ) -> Simulation[CurveBounds]:
        """Simulate this test from the fitted curve and fit each repeat in the same way.

        Call `run()` on the result. The ratio of fitted to true shape, and the error of a log life
        divided by the test's scatter, are taken to be distributed as in the repeats.
        """
        if len(levels) == 0:
            raise InputError("levels must hold at least one value.")
        for name, values in (("percentiles", percentiles), ("levels", levels)):
            for value in values:
                require_percent(name, value)
        schedule = Schedule.of(self.sample)
        lives, tail = schedule.leaving.size, min(*levels, 100 - max(levels)) / 100

        def draw(generator: np.random.Generator, count: int) -> Floats:
            log_lives = self._curve(self._parameters[None], schedule.draw(generator, count))
            parameters, converged = self._refit(log_lives, schedule)
            scatter = self._scatter(parameters, log_lives[:, : schedule.failures])
            return np.column_stack((parameters, np.where(converged, scatter, np.nan)))

        rows = self._effort.simulation(draw, lives, self._effort.runs(runs, lives, tail), seed)
        return rows.then(lambda found: self._summarise(found, percentiles, levels))

    def _summarise(
        self, rows: Floats, percentiles: Sequence[float], levels: Sequence[float]
    ) -> CurveBounds:
        runs, fitted = len(rows), self._parameters[None]
        rows = rows[rows[:, -1] > 0]
        if runs - len(rows) > _MOST_NOT_CONVERGED * runs:
            raise NoFitError(
                f"{runs - len(rows):,} of {runs:,} simulated fits did not converge, so this model "
                "has no bounds on these data. Use another estimator, or method weibull2.",
                code="not_converged",
            )
        refitted = rows[:, :-1]
        stretch = self._scatter(fitted, self._log_lives[None]) / rows[:, -1]
        shape, shape_error = reflect(self.shape, np.log(self._shapes(refitted)), 1.0, levels)
        life, life_error = {}, {}
        for percent in percentiles:
            simulated = self._curve(refitted, log_hazard(percent))[:, 0]
            life[percent], life_error[percent] = reflect(
                self.life(percent), simulated, stretch, levels
            )
        further = self._further_bounds(refitted, levels)
        return CurveBounds(shape, life, further, shape_error, life_error, runs, runs - len(rows))

    def _scatter(self, parameters: Floats, log_lives: Floats) -> Floats:
        """What the error of a log life is proportional to: the slope of one straight line."""
        return straight_line(self._heights, log_lives)[0]

    def _further_bounds(
        self, refitted: Floats, levels: Sequence[float]
    ) -> dict[str, dict[float, float]]:
        return {}

    def _shapes(self, parameters: Floats) -> Floats:
        return 1 / parameters[:, 0]

    @abstractmethod
    def _curve(self, parameters: Floats, heights: Floats) -> Floats:
        """ln t for each row of parameters, at heights that broadcast against (rows, 1)."""

    @abstractmethod
    def _refit(self, log_lives: Floats, schedule: Schedule) -> tuple[Floats, Bools]:
        """The parameters of each simulated test, and whether its fit converged."""


def straight_line(heights: Floats, log_lives: Floats) -> tuple[Floats, Floats]:
    """Slope and intercept of ln t on X by least squares, for each row of log lives."""
    centred = heights - heights.mean()
    means = log_lives.mean(axis=-1)
    slopes = np.vecdot(log_lives - means[..., None], centred) / np.vecdot(centred, centred)
    return slopes, means - slopes * heights.mean()


def reflect(
    estimate: float, simulated_logs: Floats, stretch: Floats | float, levels: Sequence[float]
) -> tuple[dict[float, float], dict[float, float]]:
    """Bounds on a positive quantity, and their relative Monte Carlo standard errors.

    The estimate is taken to miss the truth as the simulated estimates miss the estimate.
    """
    log_estimate, shares = math.log(estimate), np.array(levels) / 100
    draws = log_estimate - (simulated_logs - log_estimate) * stretch
    deviations = np.sqrt(shares * (1 - shares) / draws.size)
    low, middle, high = np.quantile(draws, np.clip(shares + np.outer([-2, 0, 2], deviations), 0, 1))
    return (
        dict(zip(levels, map(life_from_log, middle.tolist()), strict=True)),
        dict(zip(levels, ((high - low) / 4).tolist(), strict=True)),
    )


def require_estimator(estimator: str, choices: Sequence[str]) -> None:
    if estimator not in choices:
        raise InputError(f"estimator must be one of {', '.join(choices)}, not {estimator!r}.")

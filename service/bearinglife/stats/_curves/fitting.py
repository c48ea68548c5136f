"""A curve fitted to a Weibull plot, with bounds from refitting tests simulated from it."""

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar, TypeAlias

import numpy as np

from bearinglife.errors import InputError, NoFitError
from bearinglife.stats._bounds.weibull import STANDARD_LEVELS
from bearinglife.stats._curves.schedule import Effort, Schedule
from bearinglife.stats._numerics.arrays import Bools, Floats
from bearinglife.stats._numerics.simulation import Simulation
from bearinglife.stats._samples.sample import Sample
from bearinglife.stats._weibull.distribution import life_from_log, log_hazard, require_percent

# With more of the simulated fits lost than this, the rest no longer stand for them all.
_MOST_NOT_CONVERGED = 0.1
# A bend counts as real at this p-value. A laxer level lets chance bends narrow the bounds.
REAL_BEND = 0.01

_BoundsAndErrors: TypeAlias = tuple[dict[float, float], dict[float, float]]


@dataclass(frozen=True)
class CurveBounds:
    """`shape[level]` and `life[percent][level]`: the truth lies below with confidence `level` %.

    `shape_error` and `life_error` are their relative Monte Carlo standard errors. `spread` holds
    percentiles of the repeats' further parameters, which are no confidence bounds.
    `bend_p_value` is the chance that a straight line gives a fit that bends as much.
    `not_converged` of the `runs` were left out.
    """

    shape: dict[float, float]
    life: dict[float, dict[float, float]]
    shape_error: dict[float, float]
    life_error: dict[float, dict[float, float]]
    spread: dict[str, dict[float, float]]
    bend_p_value: float | None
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
    _can_bend: ClassVar[bool] = True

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

        A curve that bent by chance would give far too narrow bounds. So where the model can bend,
        each run also repeats the test from a straight line; unless that shows the bend to be
        real, each bound is the wider of the two.
        """
        if len(levels) == 0:
            raise InputError("levels must hold at least one value.")
        for name, values in (("percentiles", percentiles), ("levels", levels)):
            for value in values:
                require_percent(name, value)
        schedule = Schedule.of(self.sample)
        lives, tail = schedule.leaving.size, min(*levels, 100 - max(levels)) / 100
        slope, intercept = straight_line(self._heights, self._log_lives)

        def draw(generator: np.random.Generator, count: int) -> Floats:
            heights = schedule.draw(generator, count)
            log_lives = self._curve(self._parameters[None], heights)
            if self._can_bend:
                log_lives = np.vstack((log_lives, intercept + slope * heights))
            parameters, converged = self._refit(log_lives, schedule)
            failures = log_lives[:, : schedule.failures]
            scatter = np.where(converged, self._scatter(parameters, failures), np.nan)
            if not self._can_bend:
                return np.column_stack((parameters, scatter))
            rows = np.column_stack((parameters, scatter))
            return np.column_stack((*np.vsplit(rows, 2), self._bend(parameters, failures)[count:]))

        rows = self._effort.simulation(draw, lives, self._effort.runs(runs, lives, tail), seed)
        return rows.then(lambda found: self._summarise(found, percentiles, levels))

    def _summarise(
        self, rows: Floats, percentiles: Sequence[float], levels: Sequence[float]
    ) -> CurveBounds:
        """A row holds parameters and scatter; then, from the line, those again and the bend."""
        runs, width = len(rows), self._parameters.size + 1
        rows = rows[(rows[:, width - 1 :: width] > 0).all(axis=1)]
        if runs - len(rows) > _MOST_NOT_CONVERGED * runs:
            raise NoFitError(
                f"{runs - len(rows):,} of {runs:,} simulated fits did not converge, so this model "
                "has no bounds on these data. Use another estimator, or method weibull2.",
                code="not_converged",
            )
        estimates = [self.shape, *map(self.life, percentiles)]
        heights = log_hazard(percentiles)
        found = self._reflected(estimates, np.log(estimates), rows[:, :width], heights, levels)
        p_value, spread = None, {}
        if self._can_bend:
            bend = self._bend(self._parameters[None], self._log_lives[None])
            p_value = p_value_of(float(bend[0]), rows[:, -1])
            spread = {
                name: dict(zip(levels, np.percentile(values, levels).tolist(), strict=True))
                for name, values in self._further_parameters(rows[:, : width - 1]).items()
            }
        if p_value is not None and p_value > REAL_BEND:
            slope, intercept = straight_line(self._heights, self._log_lives)
            truths = np.append(-np.log(slope), intercept + slope * heights)
            from_line = self._reflected(estimates, truths, rows[:, width:-1], heights, levels)
            found = list(map(_wider, found, from_line))
        (shape, shape_error), *lives = found
        life, life_error = (
            {percent: pair[part] for percent, pair in zip(percentiles, lives, strict=True)}
            for part in (0, 1)
        )
        lost = runs - len(rows)
        return CurveBounds(shape, life, shape_error, life_error, spread, p_value, runs, lost)

    def _reflected(
        self,
        estimates: Sequence[float],
        log_truths: Floats,
        rows: Floats,
        heights: Floats,
        levels: Sequence[float],
    ) -> list[_BoundsAndErrors]:
        """For the shape, then for the life at each height, from repeats with these truths."""
        refitted = rows[:, :-1]
        stretch = self._scatter(self._parameters[None], self._log_lives[None]) / rows[:, -1]
        found = [reflect(estimates[0], np.log(self._shapes(refitted)) - log_truths[0], levels)]
        for estimate, truth, height in zip(estimates[1:], log_truths[1:], heights, strict=True):
            errors = self._curve(refitted, np.array([height]))[:, 0] - truth
            found.append(reflect(estimate, errors * stretch, levels))
        return found

    def _bend(self, parameters: Floats, log_lives: Floats) -> Floats:
        """How far the curve outlives the straight line at the first failure, in units of X."""
        slopes, intercepts = straight_line(self._heights, log_lives)
        first = self._heights[:1]
        return np.round((self._curve(parameters, first)[:, 0] - intercepts) / slopes - first, 9)

    def _scatter(self, parameters: Floats, log_lives: Floats) -> Floats:
        """What the error of a log life is proportional to: the slope of one straight line."""
        return straight_line(self._heights, log_lives)[0]

    def _further_parameters(self, refitted: Floats) -> dict[str, Floats]:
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


def reflect(estimate: float, log_errors: Floats, levels: Sequence[float]) -> _BoundsAndErrors:
    """Bounds on a positive quantity, and their relative Monte Carlo standard errors.

    The estimate is taken to miss the truth as the simulated estimates missed theirs.
    """
    draws, shares = math.log(estimate) - log_errors, np.array(levels) / 100
    deviations = np.sqrt(shares * (1 - shares) / draws.size)
    around = np.clip(shares + np.outer([-2, 0, 2], deviations), 0, 1)
    # Draw number share·(runs + 1) holds its confidence however few the runs are.
    low, middle, high = np.quantile(draws, around, method="weibull")
    return (
        dict(zip(levels, map(life_from_log, middle.tolist()), strict=True)),
        dict(zip(levels, ((high - low) / 4).tolist(), strict=True)),
    )


def p_value_of(statistic: float, simulated: Floats) -> float:
    return (1 + int((simulated >= statistic).sum())) / (1 + simulated.size)


def _wider(first: _BoundsAndErrors, second: _BoundsAndErrors) -> _BoundsAndErrors:
    """At each level the bound that lies further out; level 50 stays the first's."""
    chosen = {
        level: second if (second[0][level] - bound) * (level - 50) > 0 else first
        for level, bound in first[0].items()
    }
    return (
        {level: bounds[level] for level, (bounds, _) in chosen.items()},
        {level: errors[level] for level, (_, errors) in chosen.items()},
    )


def require_estimator(estimator: str, choices: Sequence[str]) -> None:
    if estimator not in choices:
        raise InputError(f"estimator must be one of {', '.join(choices)}, not {estimator!r}.")

"""A curve fitted to a Weibull plot, with bounds from repeating the test in simulation.

The plot's axes are ln t and the log cumulative hazard X = ln(−ln(1 − F)). A curve's parameters
are a row of numbers, so that thousands of repeats can be fitted as one array.
"""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar, NamedTuple

import numpy as np

from bearinglife.errors import InputError, NoFitError, Phrase
from bearinglife.stats._bounds.weibull import STANDARD_LEVELS
from bearinglife.stats._curves.schedule import Effort, Schedule
from bearinglife.stats._curves.simulated_bounds import (
    SimulatedBounds,
    bounds_from_errors,
    p_value_of,
    smallest_tail,
)
from bearinglife.stats._numerics.arrays import Bools, Floats
from bearinglife.stats._numerics.simulation import Simulation
from bearinglife.stats._samples.sample import Sample
from bearinglife.stats._weibull.distribution import (
    life_from_log,
    log_cumulative_hazard,
    require_percent,
)

# If more of the repeats than this share have no fit, the rest no longer stand for them all.
_MOST_NOT_CONVERGED = 0.1
# A bend counts as real up to this p-value. At 0.05, chance bends would narrow too many bounds.
_REAL_BEND = 0.01


@dataclass(frozen=True)
class CurveBounds:
    """The bounds of a `CurveFit`.

    The truth lies below the bound at a level with that confidence, in percent.

    Attributes
    ----------
    shape : dict
        Bounds by level.
    life : dict
        For each percentile, the bounds of that life by level.
    shape_error, life_error : dict
        The relative Monte Carlo standard error of each of those bounds.
    spread : dict
        By name, percentiles of the further parameters that were fitted to the repeats. They are
        not confidence bounds.
    bend_p_value : float or None
        The chance that lives from a straight line give a fit that bends as much. None for a
        model that cannot bend.
    runs, not_converged : int
        The repeats, and those of them that were left out because their fit did not converge.
    """

    shape: dict[float, float]
    life: dict[float, dict[float, float]]
    shape_error: dict[float, float]
    life_error: dict[float, dict[float, float]]
    spread: dict[str, dict[float, float]]
    bend_p_value: float | None
    runs: int
    not_converged: int

    @property
    def bend_is_significant(self) -> bool:
        """Whether `bend_p_value` is 0.01 or less. If not, the bounds allow for a straight line."""
        return self.bend_p_value is not None and self.bend_p_value <= _REAL_BEND


class Line(NamedTuple):
    """ln t = slope·X + intercept, for each row of log lives."""

    slope: Floats
    intercept: Floats


class Refits(NamedTuple):
    """A row of parameters for each simulated test, and whether its fit converged."""

    parameters: Floats
    converged: Bools


@dataclass(frozen=True, eq=False)
class CurveFit(ABC):
    """What `RegressionFit`, `RosemannFit` and `HoupertFit` have in common.

    Attributes
    ----------
    sample : Sample
        The lives that were fitted.
    estimator : str
        How they were fitted.
    """

    sample: Sample
    estimator: str
    _log_hazards: Floats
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
        """The life by which 10 % have failed."""
        return self.life(10)

    def life(self, percent: float) -> float:
        """The life by which `percent` % have failed."""
        require_percent("percent", percent)
        log_life = self._curve(self._parameters[None], log_cumulative_hazard(percent))
        return life_from_log(float(log_life[0, 0]))

    def bounds(
        self,
        *,
        percentiles: Sequence[float] = (10,),
        levels: Sequence[float] = STANDARD_LEVELS,
        runs: int | None = None,
        seed: int = 0,
    ) -> Simulation[CurveBounds]:
        """Repeat the test from the fitted curve, and fit each repeat in the same way.

        The estimates are taken to miss the truth as those fits miss the curve. A curve that bent
        by chance would give far too narrow bounds, so each run also repeats the test from a
        straight line. Unless that shows the bend to be real, each bound is the wider of the two.

        Parameters
        ----------
        percentiles : sequence of float
            The lives to bound, in percent failed.
        levels : sequence of float
            Confidence levels, in percent.
        runs : int, optional
            The number of repeats. Each model has its default, which falls for a large test.
        seed : int
            The same seed gives the same bounds.

        Returns
        -------
        Simulation of CurveBounds
            Call its ``run()``.
        """
        tail = smallest_tail(levels)
        for percent in percentiles:
            require_percent("percentiles", percent)
        schedule, line = Schedule.of(self.sample), self._line()

        def repeats(log_lives: Floats) -> Floats:
            """For each: its parameters, its scatter (NaN if it has no fit), and its bend."""
            parameters, converged = self._refit(log_lives, schedule)
            failures = log_lives[:, : schedule.failures]
            scatter = np.where(converged, self._scatter(parameters, failures), np.nan)
            bends = [self._bend(parameters, failures)] if self._can_bend else []
            return np.column_stack((parameters, scatter, *bends))

        def draw(generator: np.random.Generator, count: int) -> Floats:
            log_hazards = schedule.draw(generator, count)
            from_curve = self._curve(self._parameters[None], log_hazards)
            if not self._can_bend:
                return repeats(from_curve)
            # The repeats of the curve and of the line are fitted together, then set side by side.
            from_line = line.intercept + line.slope * log_hazards
            return np.hstack(np.vsplit(repeats(np.vstack((from_curve, from_line))), 2))

        lives = schedule.leaving.size
        rows = self._effort.simulation(draw, lives, self._effort.runs(runs, lives, tail), seed)
        return rows.then(lambda found: self._summarise(found, percentiles, levels))

    def _summarise(
        self, rows: Floats, percentiles: Sequence[float], levels: Sequence[float]
    ) -> CurveBounds:
        runs, size = len(rows), self._parameters.size
        # Laid out (run, source, column). Source 0 is the curve, and source 1 the straight line.
        repeats = rows.reshape(runs, 2 if self._can_bend else 1, -1)
        repeats = repeats[(repeats[:, :, size] > 0).all(axis=1)]
        _require_converged(runs - len(repeats), runs)
        parameters, scatters = repeats[:, :, :size], repeats[:, :, size]
        log_hazards = log_cumulative_hazard(percentiles)
        estimates = [self.life(percent) for percent in percentiles]
        own_scatter = self._scatter(self._parameters[None], self._log_lives[None])

        def bounds_by(source: int, true_shape: float, true_logs: Floats) -> list[SimulatedBounds]:
            """Of the shape, then of each life. A log life's error grows with the test's scatter."""
            refitted, stretch = parameters[:, source], own_scatter / scatters[:, source]
            errors = np.log(self._shapes(refitted) / true_shape)
            found = [bounds_from_errors(self.shape, errors, levels)]
            for estimate, truth, log_hazard in zip(estimates, true_logs, log_hazards, strict=True):
                errors = self._curve(refitted, np.array([log_hazard]))[:, 0] - truth
                found.append(bounds_from_errors(estimate, errors * stretch, levels))
            return found

        found = bounds_by(0, self.shape, np.log(estimates))
        p_value, spread = None, {}
        if self._can_bend:
            bend = self._bend(self._parameters[None], self._log_lives[None])
            p_value = p_value_of(float(bend[0]), repeats[:, 1, -1])
            spread = {
                name: dict(zip(levels, np.percentile(values, levels).tolist(), strict=True))
                for name, values in self._further_parameters(parameters[:, 0]).items()
            }
            if p_value > _REAL_BEND:
                slope, intercept = self._line()
                by_line = bounds_by(1, float(1 / slope), intercept + slope * log_hazards)
                found = list(map(SimulatedBounds.widened_by, found, by_line))
        shape, lives = found[0], dict(zip(percentiles, found[1:], strict=True))
        return CurveBounds(
            shape=shape.bounds,
            life={percent: life.bounds for percent, life in lives.items()},
            shape_error=shape.errors,
            life_error={percent: life.errors for percent, life in lives.items()},
            spread=spread,
            bend_p_value=p_value,
            runs=runs,
            not_converged=runs - len(repeats),
        )

    def _line(self) -> Line:
        return straight_line(self._log_hazards, self._log_lives)

    def _bend(self, parameters: Floats, log_lives: Floats) -> Floats:
        """How far the curve outlives the straight line at the first failure, in units of X."""
        slopes, intercepts = straight_line(self._log_hazards, log_lives)
        first = self._log_hazards[:1]
        # Rounded, so that fits without any bend count as equal.
        return np.round((self._curve(parameters, first)[:, 0] - intercepts) / slopes - first, 9)

    def _scatter(self, parameters: Floats, log_lives: Floats) -> Floats:
        """How widely the log lives spread: the slope of one straight line through them."""
        return straight_line(self._log_hazards, log_lives).slope

    def _further_parameters(self, refitted: Floats) -> dict[str, Floats]:
        """By name, the parameters beside shape and scale whose spread is worth reporting."""
        return {}

    def _shapes(self, parameters: Floats) -> Floats:
        return 1 / parameters[:, 0]

    @abstractmethod
    def _curve(self, parameters: Floats, log_hazards: Floats) -> Floats:
        """ln t for each row of parameters, at values of X that broadcast against (rows, 1)."""

    @abstractmethod
    def _refit(self, log_lives: Floats, schedule: Schedule) -> Refits:
        """Fit each row of log lives, which has one for each event of the schedule."""


def straight_line(log_hazards: Floats, log_lives: Floats) -> Line:
    """By least squares in ln t."""
    centred = log_hazards - log_hazards.mean()
    means = log_lives.mean(axis=-1)
    slopes = np.vecdot(log_lives - means[..., None], centred) / np.vecdot(centred, centred)
    return Line(slopes, means - slopes * log_hazards.mean())


def require_estimator(estimator: str, choices: Sequence[str]) -> None:
    if estimator not in choices:
        raise InputError(
            Phrase("{estimator} must be one of {}, not {}.", ", ".join(choices), repr(estimator))
        )


def _require_converged(lost: int, runs: int) -> None:
    if lost > _MOST_NOT_CONVERGED * runs:
        raise NoFitError(
            Phrase(
                "{:,} of {:,} simulated fits did not converge, so this model has no bounds on "
                "these data. Use another {estimator}, or {method=weibull2}.",
                lost,
                runs,
            ),
            code="not_converged",
        )

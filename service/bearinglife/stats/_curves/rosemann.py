"""Rosemann's four-parameter fit of one test."""

import math
from dataclasses import dataclass

import numpy as np

from bearinglife.errors import NoFitError
from bearinglife.stats._curves.fitting import CurveFit, require_estimator, straight_line
from bearinglife.stats._curves.rosemann_model import (
    LARGEST_EXPONENT,
    fit_by_likelihood,
    fit_by_regression,
    log_lives_at,
)
from bearinglife.stats._curves.schedule import Effort, Schedule
from bearinglife.stats._numerics.arrays import Bools, Floats
from bearinglife.stats._numerics.minimise import Minima
from bearinglife.stats._samples.ranks import ranked_failures
from bearinglife.stats._samples.sample import Sample

FEWEST_FAILURES = 6
# A curve that stays this close to a line in ln t, over all the failures, is that line.
_STRAIGHT = 0.005


@dataclass(frozen=True, eq=False)
class RosemannFit(CurveFit):
    """F = 1 − exp(−(((t^c + l0^c)^(1/c) − l0)/scale)^shape).

    `cost` is the sum of squares that was minimised or, for `ml`, minus the log-likelihood.
    """

    cost: float

    _effort = Effort(usual_runs=5000, seconds_per_life=2e-5, usual_seconds=60, block_lives=30_000)

    @property
    def c(self) -> float:
        """From 1, a two-parameter Weibull, to 300, where `l0` is in effect a threshold."""
        return min(math.exp(self._parameters[3]), LARGEST_EXPONENT)

    @property
    def l0(self) -> float | None:
        """The life near which the curve bends; None where it has no bend, as at c = 1."""
        fitted = self._curve(self._parameters[None], self._heights)[0]
        slope, intercept = straight_line(self._heights, fitted)
        bend = np.abs(fitted - slope * self._heights - intercept).max()
        return math.exp(self._parameters[2]) if bend > _STRAIGHT * slope else None

    @property
    def middle_failure(self) -> float:
        """The median life of the failures. A minimum life lies well below it."""
        return math.exp(np.median(self._log_lives))

    def _shapes(self, parameters: Floats) -> Floats:
        return np.exp(parameters[:, 0])

    def _curve(self, parameters: Floats, heights: Floats) -> Floats:
        return log_lives_at(parameters, heights)

    def _refit(self, log_lives: Floats, schedule: Schedule) -> tuple[Floats, Bools]:
        failures = log_lives[:, : schedule.failures]
        rows = (log_lives, schedule.failed, schedule.leaving)
        found = _fit(self.estimator, failures, self._heights, rows)
        return found.parameters, found.converged

    def _further_parameters(self, refitted: Floats) -> dict[str, Floats]:
        if self.l0 is None:
            return {}
        return {
            "l0": np.exp(refitted[:, 2]),
            "c": np.minimum(np.exp(refitted[:, 3]), LARGEST_EXPONENT),
        }


def fit_rosemann(sample: Sample, estimator: str = "method2") -> RosemannFit:
    """Least squares in ln t (`method1`) or in ln(−ln(1 − F)) (`method2`), or likelihood (`ml`).

    The model is Rosemann's (2021); the regressions on exact ranks are Houpert and Clarke's.
    """
    require_estimator(estimator, ("method1", "method2", "ml"))
    ranked, started = ranked_failures(sample, FEWEST_FAILURES), sample.started
    counts = started.counts.astype(np.float64)
    rows = (np.log(started.lives)[None], counts * started.failed, counts)
    found = _fit(estimator, ranked.log_lives[None], ranked.heights, rows)
    if not found.converged[0]:
        raise NoFitError(
            f"Rosemann's model did not converge on these data by {estimator}. "
            "Use another estimator, or method houpert or weibull2.",
            code="not_converged",
        )
    # The likelihood is of log lives, and the regressions' costs are half sums of squares.
    cost = found.costs[0] + ranked.log_lives.sum() if estimator == "ml" else 2 * found.costs[0]
    return RosemannFit(
        sample, estimator, ranked.heights, ranked.log_lives, found.parameters[0], float(cost)
    )


def _fit(
    estimator: str, log_lives: Floats, heights: Floats, rows: tuple[Floats, Floats, Floats]
) -> Minima:
    if estimator == "ml":
        return fit_by_likelihood(log_lives, heights, *rows)
    return fit_by_regression(log_lives, heights, in_life=estimator == "method1")

"""The two-parameter Weibull distribution as a straight line through exact median ranks."""

from dataclasses import dataclass

import numpy as np

from bearinglife.stats._curves.fitting import CurveFit, require_estimator, straight_line
from bearinglife.stats._curves.schedule import Effort, Schedule
from bearinglife.stats._numerics.arrays import Bools, Floats
from bearinglife.stats._samples.ranks import ranked_failures
from bearinglife.stats._samples.sample import Sample


@dataclass(frozen=True, eq=False)
class RegressionFit(CurveFit):
    """ln t = X/shape + ln scale. Its bounds are exact for a test that stops at failures."""

    _effort = Effort(usual_runs=100_000, seconds_per_life=2.5e-8, usual_seconds=5)
    _can_bend = False

    @property
    def correlation(self) -> float:
        """Of ln t with X."""
        return float(np.corrcoef(self._log_lives, self._heights)[0, 1])

    def _curve(self, parameters: Floats, heights: Floats) -> Floats:
        return parameters[:, :1] * heights + parameters[:, 1:]

    def _refit(self, log_lives: Floats, schedule: Schedule) -> tuple[Floats, Bools]:
        lines = _lines(log_lives[:, : schedule.failures], self._heights, self.estimator)
        return lines, np.ones(len(lines), dtype=bool)

    def _scatter(self, parameters: Floats, log_lives: Floats) -> Floats:
        return parameters[:, 0]


def fit_rank_regression(sample: Sample, estimator: str = "method1") -> RegressionFit:
    """Least squares in ln t (`method1`) or in X = ln(−ln(1 − F)) (`method2`).

    F is the exact median rank of each failure (Houpert and Clarke, 2021).
    """
    require_estimator(estimator, ("method1", "method2"))
    ranked = ranked_failures(sample)
    line = _lines(ranked.log_lives[None], ranked.heights, estimator)[0]
    return RegressionFit(sample, estimator, ranked.heights, ranked.log_lives, line)


def _lines(log_lives: Floats, heights: Floats, estimator: str) -> Floats:
    """Rows (1/β, ln η). Both lines pass through the mean point."""
    slopes, intercepts = straight_line(heights, log_lives)
    if estimator == "method2":
        slopes = log_lives.var(axis=1) / (slopes * heights.var())
        intercepts = log_lives.mean(axis=1) - slopes * heights.mean()
    return np.column_stack((slopes, intercepts))

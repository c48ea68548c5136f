"""The two-parameter Weibull distribution as a straight line through exact median ranks."""

from dataclasses import dataclass

import numpy as np

from bearinglife.stats._curves.fitting import CurveFit, Refits, require_estimator, straight_line
from bearinglife.stats._curves.schedule import Effort, Schedule
from bearinglife.stats._numerics.arrays import Floats
from bearinglife.stats._samples.ranks import ranked_failures
from bearinglife.stats._samples.sample import Sample


@dataclass(frozen=True, eq=False)
class RegressionFit(CurveFit):
    """The line ln t = X/shape + ln scale, as `fit_rank_regression` fits it.

    It is a `CurveFit`, whose bounds are exact for a test that stops at failures.
    """

    _effort = Effort(usual_runs=100_000, seconds_per_life=2.5e-8, usual_seconds=5)
    _can_bend = False

    @property
    def correlation(self) -> float:
        """The correlation of ln t with X over the failures."""
        return float(np.corrcoef(self._log_lives, self._log_hazards)[0, 1])

    def _curve(self, parameters: Floats, log_hazards: Floats) -> Floats:
        return parameters[:, :1] * log_hazards + parameters[:, 1:]

    def _refit(self, log_lives: Floats, schedule: Schedule) -> Refits:
        lines = _lines(log_lives[:, : schedule.failures], self._log_hazards, self.estimator)
        return Refits(lines, np.ones(len(lines), dtype=bool))

    def _scatter(self, parameters: Floats, log_lives: Floats) -> Floats:
        return parameters[:, 0]


def fit_rank_regression(sample: Sample, estimator: str = "method1") -> RegressionFit:
    """Fit a straight line to the Weibull plot of exact median ranks (Houpert and Clarke, 2021).

    Parameters
    ----------
    sample : Sample
        Exact lives, with failures at 2 or more different lives.
    estimator : {"method1", "method2"}
        Least squares in ln t, or in X = ln(−ln(1 − F)).

    Returns
    -------
    RegressionFit

    Examples
    --------
    >>> fit = fit_rank_regression(Sample.of([120, 180, 260, 310, 450]))
    >>> round(fit.shape, 2), round(fit.l10)
    (2.06, 102)
    >>> l10 = fit.bounds().run().life[10]
    >>> round(l10[5], -1), round(l10[95], -1)
    (20.0, 200.0)
    """
    require_estimator(estimator, ("method1", "method2"))
    ranked = ranked_failures(sample)
    line = _lines(ranked.log_lives[None], ranked.heights, estimator)[0]
    return RegressionFit(sample, estimator, ranked.heights, ranked.log_lives, line)


def _lines(log_lives: Floats, log_hazards: Floats, estimator: str) -> Floats:
    """Rows (1/β, ln η). Both lines pass through the mean point."""
    slopes, intercepts = straight_line(log_hazards, log_lives)
    if estimator == "method2":
        slopes = log_lives.var(axis=1) / (slopes * log_hazards.var())
        intercepts = log_lives.mean(axis=1) - slopes * log_hazards.mean()
    return np.column_stack((slopes, intercepts))

"""Rosemann's four-parameter fit of one test."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from bearinglife.errors import NoFitError, Phrase
from bearinglife.stats._curves.fitting import CurveFit, Refits, require_estimator, straight_line
from bearinglife.stats._curves.rosemann_model import (
    LARGEST_EXPONENT,
    fit_by_likelihood,
    fit_by_regression,
    log_lives_at,
)
from bearinglife.stats._curves.schedule import Effort, Schedule
from bearinglife.stats._numerics.arrays import Floats
from bearinglife.stats._numerics.minimise import Minima
from bearinglife.stats._samples.ranks import ranked_failures
from bearinglife.stats._samples.sample import Sample

FEWEST_FAILURES = 6
# A curve that stays this close to a line in ln t, over all the failures, is that line.
_STRAIGHT = 0.005


class Events(NamedTuple):
    """At each of a test's `log_lives`, `leaving` units leave it, and `failed` of those fail."""

    log_lives: Floats
    failed: Floats
    leaving: Floats


@dataclass(frozen=True, eq=False)
class RosemannFit(CurveFit):
    """F = 1 − exp(−(((t^c + l0^c)^(1/c) − l0)/scale)^shape).

    A `CurveFit`, as `fit_rosemann` makes it.

    Attributes
    ----------
    cost : float
        The sum of squares that was minimised or, for ``ml``, minus the log-likelihood.
    """

    cost: float

    _effort = Effort(usual_runs=5000, seconds_per_life=2e-5, usual_seconds=60, block_lives=30_000)

    @property
    def c(self) -> float:
        """From 1, a two-parameter Weibull, to 300, where `l0` is in effect a threshold."""
        return min(math.exp(self._parameters[3]), LARGEST_EXPONENT)

    @property
    def sharpest(self) -> bool:
        """Whether `c` is as large as the model allows."""
        return self.c > 0.999 * LARGEST_EXPONENT

    @property
    def l0(self) -> float | None:
        """The life near which the curve bends; None where it has no bend, as at c = 1."""
        fitted = self._curve(self._parameters[None], self._log_hazards)[0]
        slope, intercept = straight_line(self._log_hazards, fitted)
        bend = np.abs(fitted - slope * self._log_hazards - intercept).max()
        return math.exp(self._parameters[2]) if bend > _STRAIGHT * slope else None

    @property
    def middle_failure(self) -> float:
        """The median life of the failures. A minimum life lies well below it."""
        return math.exp(np.median(self._log_lives))

    def _shapes(self, parameters: Floats) -> Floats:
        return np.exp(parameters[:, 0])

    def _curve(self, parameters: Floats, log_hazards: Floats) -> Floats:
        return log_lives_at(parameters, log_hazards)

    def _refit(self, log_lives: Floats, schedule: Schedule) -> Refits:
        failures = log_lives[:, : schedule.failures]
        rows = Events(log_lives, schedule.failed, schedule.leaving)
        found = _fit(self.estimator, failures, self._log_hazards, rows)
        return Refits(found.parameters, found.converged)

    def _further_parameters(self, refitted: Floats) -> dict[str, Floats]:
        if self.l0 is None:
            return {}
        return {
            "l0": np.exp(refitted[:, 2]),
            "c": np.minimum(np.exp(refitted[:, 3]), LARGEST_EXPONENT),
        }


def fit_rosemann(sample: Sample, estimator: str = "method2") -> RosemannFit:
    """Fit Rosemann's four-parameter model (2021), whose threshold is approached gradually.

    Parameters
    ----------
    sample : Sample
        Exact lives, with failures at 6 or more different lives.
    estimator : {"method2", "method1", "ml"}
        Least squares in X = ln(−ln(1 − F)) or in ln t, both after Houpert and Clarke, or maximum
        likelihood.

    Returns
    -------
    RosemannFit

    Examples
    --------
    >>> fit = fit_rosemann(Sample.of([105, 118, 135, 160, 190, 240, 310, 420, 640]))
    >>> round(fit.l10), round(fit.l0, -1)
    (108, 100.0)
    """
    require_estimator(estimator, ("method1", "method2", "ml"))
    ranked, started = ranked_failures(sample, FEWEST_FAILURES), sample.started
    counts = started.counts.astype(np.float64)
    rows = Events(np.log(started.lives)[None], counts * started.failed, counts)
    found = _fit(estimator, ranked.log_lives[None], ranked.heights, rows)
    if not found.converged[0]:
        raise NoFitError(
            Phrase(
                "Rosemann's model did not converge on these data by {}. "
                "Use another {estimator}, {method=houpert} or {method=weibull2}.",
                estimator,
            ),
            code="not_converged",
        )
    # The likelihood is of log lives, and the regressions' costs are half sums of squares.
    cost = found.costs[0] + ranked.log_lives.sum() if estimator == "ml" else 2 * found.costs[0]
    return RosemannFit(
        sample, estimator, ranked.heights, ranked.log_lives, found.parameters[0], float(cost)
    )


def _fit(estimator: str, log_lives: Floats, log_hazards: Floats, rows: Events) -> Minima:
    if estimator == "ml":
        return fit_by_likelihood(log_lives, log_hazards, *rows)
    return fit_by_regression(log_lives, log_hazards, in_life=estimator == "method1")

"""Houpert and Clarke's model: two Weibull lines with a smooth passage between them.

    ln t = Y1 + (Y2 − Y1)/(1 + (F/F_x)²),  Yi = ai·X + bi,  F_x where the lines cross.

Parameters are rows (a1, b1, a2/a1, X_x), in which ln t = b1 + a1·(X − (1 − a2/a1)·g) with
g = (X − X_x)/(1 + (F/F_x)²). One straight line has a2/a1 = 1.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from bearinglife.errors import NoFitError, Phrase
from bearinglife.stats._bounds.weibull import STANDARD_LEVELS
from bearinglife.stats._curves.fitting import (
    CurveBounds,
    CurveFit,
    Refits,
    require_estimator,
    straight_line,
)
from bearinglife.stats._curves.rosemann import FEWEST_FAILURES
from bearinglife.stats._curves.schedule import Effort, Schedule
from bearinglife.stats._numerics.arrays import Floats, Ints
from bearinglife.stats._numerics.minimise import in_chunks, minimise, squares
from bearinglife.stats._numerics.simulation import Simulation
from bearinglife.stats._samples.ranks import height_of, ranked_failures, share_at
from bearinglife.stats._samples.sample import Sample

# Below an a2/a1 of 0.091 the curve turns back, and is no distribution.
LEAST_SLOPE_RATIO = 0.1
FEWEST_ON_A_LINE = 3
_TAIL_ENDS, _BODY_BEGINS, _MEDIAN = height_of([0.01, 0.05, 0.5]).tolist()
_CROSSINGS_TRIED = 40


class TwoLines(NamedTuple):
    """The line at long lives, then the one at short lives, with an entry for each test."""

    a1: Floats
    b1: Floats
    a2: Floats
    b2: Floats


@dataclass(frozen=True, eq=False)
class HoupertFit(CurveFit):
    """The lines ln t = a1·X + b1 at long lives and ln t = a2·X + b2 at short ones.

    A `CurveFit`, as `fit_houpert` makes it.
    """

    _effort = Effort(usual_runs=10_000, seconds_per_life=1.5e-6)

    @property
    def lines(self) -> dict[str, float]:
        """a1, b1, a2 and b2."""
        a1, b1, ratio, crossing = self._parameters.tolist()
        return {"a1": a1, "b1": b1, "a2": ratio * a1, "b2": b1 + (1 - ratio) * a1 * crossing}

    @property
    def crossing_percent(self) -> float | None:
        """The share of failures at which the lines cross; None if the fit is one line."""
        return None if self._parameters[2] == 1 else 100 * float(share_at(self._parameters[3]))

    @property
    def tail_failures(self) -> int:
        """The failures that decide the line at short lives."""
        ends = _TAIL_ENDS if self.estimator == "two_lines" else self._parameters[3]
        return int((self._log_hazards <= ends).sum())

    @property
    def steepest(self) -> bool:
        """Whether a2/a1 is as low as the model allows."""
        return bool(self._parameters[2] <= LEAST_SLOPE_RATIO * (1 + 1e-9))

    @property
    def sum_of_squares(self) -> float:
        """The squared misses in ln t, summed over all failures."""
        return float(
            _sums_of_squares(self._parameters[None], self._log_lives[None], self._log_hazards)[0]
        )

    def bounds(
        self,
        *,
        percentiles: Sequence[float] = (10,),
        levels: Sequence[float] = STANDARD_LEVELS,
        runs: int | None = None,
        seed: int = 0,
    ) -> Simulation[CurveBounds]:
        """As `CurveFit.bounds`, and always those of the ``nonlinear`` fit.

        Repeats of a ``two_lines`` curve understate its error near the crossing: their 95 % bound
        of L1 would fail in one test of four.
        """
        fit = self if self.estimator == "nonlinear" else fit_houpert(self.sample, "nonlinear")
        return CurveFit.bounds(fit, percentiles=percentiles, levels=levels, runs=runs, seed=seed)

    def _curve(self, parameters: Floats, log_hazards: Floats) -> Floats:
        return log_lives_at(parameters, log_hazards)

    def _refit(self, log_lives: Floats, schedule: Schedule) -> Refits:
        return _fit(self.estimator, log_lives[:, : schedule.failures], self._log_hazards)

    def _further_parameters(self, refitted: Floats) -> dict[str, Floats]:
        return {} if self.crossing_percent is None else {"a2": refitted[:, 0] * refitted[:, 2]}


def fit_houpert(sample: Sample, estimator: str | None = None) -> HoupertFit:
    """Fit Houpert and Clarke's four-parameter model (2021): a steeper line at short lives.

    Parameters
    ----------
    sample : Sample
        Exact lives, with failures at 6 or more different lives.
    estimator : {"two_lines", "nonlinear"}, optional
        Lines through the ranks above 5 % and below 1 %, or least squares in ln t. By default
        ``two_lines``, where each line has three failures.

    Returns
    -------
    HoupertFit
        One straight line, if the early failures do not outlive the main line.

    Examples
    --------
    >>> fit = fit_houpert(Sample.of([105, 118, 135, 160, 190, 240, 310, 420, 640]))
    >>> fit.estimator, round(fit.l10, -1), fit.lines["a2"] < fit.lines["a1"]
    ('nonlinear', 110.0, True)
    """
    ranked = ranked_failures(sample, FEWEST_FAILURES)
    tail, body = points_on_lines(ranked.heights)
    enough = min(tail, body) >= FEWEST_ON_A_LINE
    estimator = estimator or ("two_lines" if enough else "nonlinear")
    require_estimator(estimator, ("two_lines", "nonlinear"))
    if estimator == "two_lines" and not enough:
        raise NoFitError(
            Phrase(
                "Two lines need {} failures ranked below 1 % and as many above 5 %, and this test "
                "has {:,} and {:,}. Use {estimator=nonlinear}.",
                FEWEST_ON_A_LINE,
                tail,
                body,
            ),
            code="too_few_failures",
        )
    parameters, converged = _fit(estimator, ranked.log_lives[None], ranked.heights)
    if not converged[0]:
        raise NoFitError(
            Phrase(
                "Houpert's model has no fit on these data by {}. Use {method=weibull2}.", estimator
            ),
            code="not_converged",
        )
    return HoupertFit(sample, estimator, ranked.heights, ranked.log_lives, parameters[0])


def log_lives_at(parameters: Floats, log_hazards: Floats) -> Floats:
    """ln t for each row of parameters, at log_hazards that broadcast against (rows, 1)."""
    a1, b1, ratio, crossing = parameters.T[..., None]
    return np.asarray(b1 + a1 * (log_hazards - (1 - ratio) * passage(log_hazards, crossing)))


def passage(log_hazards: Floats, crossing: Floats | float) -> Floats:
    """g = (X − X_x)/(1 + (F/F_x)²)."""
    return (log_hazards - crossing) / (1 + (share_at(log_hazards) / share_at(crossing)) ** 2)


def points_on_lines(log_hazards: Floats) -> tuple[int, int]:
    """How many of the sorted ranks lie below 1 %, and how many above 5 %."""
    return int((log_hazards < _TAIL_ENDS).sum()), int((log_hazards > _BODY_BEGINS).sum())


def two_lines(log_lives: Floats, log_hazards: Floats) -> TwoLines:
    """a1, b1, a2 and b2 of each row of sorted log lives, with no constraint."""
    tail, body = points_on_lines(log_hazards)
    return TwoLines(
        *straight_line(log_hazards[-body:], log_lives[:, -body:]),
        *straight_line(log_hazards[:tail], log_lives[:, :tail]),
    )


def _fit(estimator: str, log_lives: Floats, log_hazards: Floats) -> Refits:
    bent, converged = (_by_lines if estimator == "two_lines" else _by_squares)(
        log_lives, log_hazards
    )
    straight = np.tile([0.0, 0.0, 1.0, 0.0], (len(log_lives), 1))
    straight[:, 0], straight[:, 1] = straight_line(log_hazards, log_lives)
    # Nearly parallel lines cross far from the data, and their blend then misses both.
    gain = _sums_of_squares(straight, log_lives, log_hazards) - _sums_of_squares(
        bent, log_lives, log_hazards
    )
    better = (bent[:, 2] < 1) & (gain > 1e-12 * straight[:, 0] ** 2)
    return Refits(np.where(better[:, None], bent, straight), converged)


def _sums_of_squares(parameters: Floats, log_lives: Floats, log_hazards: Floats) -> Floats:
    residuals = log_lives_at(parameters, log_hazards) - log_lives
    return np.asarray(np.vecdot(residuals, residuals))


def _by_lines(log_lives: Floats, log_hazards: Floats) -> Refits:
    a1, b1, a2, b2 = two_lines(log_lives, log_hazards)
    rising = a1 > 1e-12
    a1 = np.where(rising, a1, 1.0)
    ratio = np.clip(a2 / a1, LEAST_SLOPE_RATIO, 1)
    # Where the ratio was limited, the lower line turns about the middle of its failures.
    b2 = b2 + (a2 - ratio * a1) * log_hazards[log_hazards < _TAIL_ENDS].mean()
    crossing = np.divide(b2 - b1, a1 * (1 - ratio), out=np.zeros_like(a1), where=ratio < 1)
    return Refits(np.column_stack((a1, b1, ratio, np.clip(crossing, -50, 50))), rising)


def _by_squares(log_lives: Floats, log_hazards: Floats) -> Refits:
    """The crossing lies from the second failure to the last but two, and not above 50 %."""
    lowest = float(log_hazards[1])
    highest = max(lowest, min(float(log_hazards[-3]), _MEDIAN))
    # In units of each test's scatter, so that the solver's steps suit any shape.
    slopes, intercepts = straight_line(log_hazards, log_lives)
    scaled = (log_lives - intercepts[:, None]) / slopes[:, None]
    shares = share_at(log_hazards)

    def objective(parameters: Floats, which: Ints) -> tuple[Floats, Floats, Floats]:
        a1, b1, ratio, crossing = parameters.T[..., None]
        at_crossing = share_at(crossing)
        weight = 1 / (1 + (shares / at_crossing) ** 2)
        g = (log_hazards - crossing) * weight
        log_share_slope = np.exp(crossing) * (1 - at_crossing) / at_crossing
        columns = np.ones((5, *g.shape))
        columns[0] = log_hazards - (1 - ratio) * g
        columns[2] = a1 * g
        columns[3] = a1 * (1 - ratio) * (weight - 2 * log_share_slope * g * (1 - weight))
        columns[4] = b1 + a1 * columns[0] - scaled[which]
        return squares(columns)

    found = minimise(
        in_chunks(objective, log_hazards.size),
        _best_start(scaled, log_hazards, np.linspace(lowest, highest, _CROSSINGS_TRIED)),
        np.array([1e-6, -np.inf, LEAST_SLOPE_RATIO, lowest]),
        np.array([np.inf, np.inf, 1.0, highest]),
        1e-18,
    )
    found.parameters[:, :2] *= slopes[:, None]
    found.parameters[:, 1] += intercepts
    return Refits(found.parameters, found.converged)


def _best_start(scaled: Floats, log_hazards: Floats, crossings: Floats) -> Floats:
    """The best parameters among these crossings, for log lives whose straight line is ln t = X.

    At a given crossing the model is linear: ln t = a1·X + b1 − (a1 − a2)·g. Once g's own straight
    line is taken out of it, the drop a1 − a2 follows from one regression, and a1 and b1 from that.
    """
    passages = passage(log_hazards, crossings[:, None])
    tilts, offsets = straight_line(log_hazards, passages)
    passages -= tilts[:, None] * log_hazards + offsets[:, None]
    sizes = np.vecdot(passages, passages)
    # Laid out (test, crossing): the best drop, and then the best one that the model allows.
    free = -np.vecdot((scaled - log_hazards)[:, None], passages) / sizes
    most = 1 - LEAST_SLOPE_RATIO
    drops = np.clip(free, 0, most / np.maximum(1 - most * tilts, 1e-3))
    best = (drops * (2 * free - drops) * sizes).argmax(axis=1)
    drop = drops[np.arange(len(scaled)), best]
    a1 = 1 + drop * tilts[best]
    return np.column_stack((a1, drop * offsets[best], 1 - drop / a1, crossings[best]))

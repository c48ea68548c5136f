"""How much evidence a verdict needs, when the test is looked at again and again."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.special import ndtri

from bearinglife.errors import InputError
from bearinglife.stats._numerics.arrays import Floats
from bearinglife.stats._numerics.simulation import block_generator
from bearinglife.stats._verdicts.looks import extremes, extremes_at_known_shape
from bearinglife.stats._verdicts.schedule import RigSchedule

# Unless all units start together, the boundary depends on the shape. The strictest of these counts.
_SHAPES = (0.8, 1.4, 3.0)
_MOST_SIMULATED_FAILURES = 30
_BLOCK_RUNS = 2000
# Where the binomial bound spends nearly all of the risk, what is left drowns in simulation error.
_LEAST_SHARE_OF_RISK = 0.02


@dataclass(frozen=True)
class StoppingPlan:
    """All that a boundary depends on, so equal plans can share one.

    Parameters
    ----------
    failures : int
        The test stops at this failure at the latest.
    schedule : RigSchedule or None
        None if the shape is known: the schedule then does not matter.
    confidence : float
        In percent, over all looks together.

    Examples
    --------
    >>> StoppingPlan(6, RigSchedule(8, refilled=True)).confidence
    90.0
    """

    failures: int
    schedule: RigSchedule | None
    confidence: float = 90.0

    def __post_init__(self) -> None:
        require_confidence(self.confidence)
        if not (self.failures >= 1 and self.failures % 1 == 0):
            raise InputError(f"failures must be a whole number of at least 1, not {self.failures}.")
        if self.schedule and not self.schedule.refilled and self.failures > self.schedule.units:
            raise InputError(f"failures cannot exceed the {self.schedule.units} units.")


@dataclass(frozen=True)
class StoppingBoundary:
    """The evidence at which a running test is decided, in percent.

    Attributes
    ----------
    met : float
        The requirement is met when `confidence_in_life` reaches this.
    not_met : float
        It is not met when `confidence_in_life` falls below this.
    exact : bool
        Whether the risk is the stated one for every shape, up to the error of the simulation.
    """

    met: float
    not_met: float
    exact: bool


def require_confidence(confidence: float) -> None:
    if not 50 < confidence < 100:
        raise InputError(f"confidence must lie between 50 and 100, not {confidence}.")


@lru_cache(maxsize=256)
def stopping_boundary(
    plan: StoppingPlan, *, runs: int | None = None, seed: int = 0
) -> StoppingBoundary:
    """The boundary that holds a plan's confidence, however often the test is looked at.

    Tests of bearings exactly at their requirement are simulated on the plan's schedule. The share
    of them that ever pass, by the boundary or by the binomial bound before their second failure,
    is 100 − confidence percent. So is the share that are ever rejected.

    Parameters
    ----------
    plan : StoppingPlan
    runs : int, optional
        Simulated tests. By default 400,000 divided by the failures, and from 20,000 to 100,000,
        which leaves 0.1 to 0.2 percentage points of error in a risk of 10 %.
    seed : int

    Returns
    -------
    StoppingBoundary

    Notes
    -----
    Failures after the 30th are not simulated. Their risk is added as that of a Brownian motion,
    which errs on the safe side.

    Examples
    --------
    >>> boundary = stopping_boundary(StoppingPlan(6, RigSchedule(30)))
    >>> round(boundary.met), round(boundary.not_met), boundary.exact
    (92, 3, True)
    """
    if runs is None:
        runs = min(max(400_000 // plan.failures, 20_000), 100_000)
    if runs < 100 or seed < 0:
        raise InputError(f"runs must be at least 100 and seed not negative, not {runs} and {seed}.")
    risk, schedule = 1 - plan.confidence / 100, plan.schedule
    if schedule is None and plan.failures == 1:
        return StoppingBoundary(plan.confidence, 100 - plan.confidence, exact=True)
    failures = min(plan.failures, _MOST_SIMULATED_FAILURES)
    any_shape = schedule is None or schedule.starts_together
    later = _later_information(plan, failures)
    met = not_met = 1 - risk
    for shape in (1.0,) if any_shape else _SHAPES:
        blocks = []
        for block, start in enumerate(range(0, runs, _BLOCK_RUNS)):
            size, generator = min(_BLOCK_RUNS, runs - start), block_generator(seed, block)
            blocks.append(
                extremes(schedule, shape, failures, risk, size, generator)
                if schedule
                else extremes_at_known_shape(failures, size, generator)
            )
        highest, lowest, early = map(np.concatenate, zip(*blocks, strict=True))
        left = max(risk - float(early.mean()), _LEAST_SHARE_OF_RISK * risk)
        met = max(met, _threshold(np.where(early, 0, highest), left, later))
        not_met = max(not_met, _threshold(1 - lowest, risk, later))
    return StoppingBoundary(100 * met, 100 * (1 - not_met), any_shape and not later)


def _later_information(plan: StoppingPlan, simulated: int) -> float:
    """The log of the factor by which the failures that are not simulated add to what is known."""
    if plan.failures == simulated:
        return 0.0
    hazard = plan.schedule.units * plan.schedule.hazard_at_l10 if plan.schedule else 1
    # Until a tenth of the units have failed, L10 is extrapolated, and each failure tells more.
    extrapolation = max(math.log(hazard / simulated), 0)
    return math.log(plan.failures / simulated) + math.log1p(extrapolation**2)


def _threshold(highest: Floats, risk: float, later_information: float) -> float:
    """The lowest level that at most a share `risk` of the tests ever pass."""
    levels = np.clip(np.append(np.sort(highest)[::-1], 0), 0.5, 1 - 1e-9)
    scores = ndtri(levels)
    # A standardised Brownian motion crosses z about z·φ(z)/2 times in each unit of log time.
    later = later_information * scores * np.exp(-(scores**2) / 2) / math.sqrt(8 * math.pi)
    too_often = (np.arange(levels.size) + 1) / highest.size + later > risk
    return float(levels[max(int(too_often.argmax()) - 1, 0)])

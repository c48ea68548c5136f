"""How many bearings must run for how long to show a required life, at an assumed shape."""

import math
from dataclasses import dataclass

from scipy.special import betaincc, betainccinv

from bearinglife.errors import InputError, Phrase, require_positive
from bearinglife.stats._planning.search import smallest_size
from bearinglife.stats._weibull.distribution import (
    life_from_log,
    log_cumulative_hazard,
    require_percent,
)

_MOST_TESTED = 1_000_000_000
# The time that was planned for n bearings must lead back to n, in spite of rounding error.
_ROUNDING = 1e-10


@dataclass(frozen=True)
class Demonstration:
    """`tested` bearings run for `test_time` each, and pass if at most `failures` fail.

    Attributes
    ----------
    tested : int
    test_time : float
    failures : int
    required_life : float
        The life by which at most `percentile` percent may have failed.
    percentile : float
    shape : float
        The assumed Weibull shape.
    """

    tested: int
    test_time: float
    failures: int
    required_life: float
    percentile: float
    shape: float

    @property
    def confidence(self) -> float:
        """That a pass gives, in percent."""
        return 100 * (1 - self.chance_to_pass(1))

    @property
    def required_l10(self) -> float:
        """The L10 of a bearing that just meets the requirement."""
        log_ratio = float(log_cumulative_hazard(10) - log_cumulative_hazard(self.percentile))
        return self.required_life * life_from_log(log_ratio / self.shape)

    def chance_to_pass(self, life_ratio: float) -> float:
        """From 0 to 1, for bearings whose true life is `life_ratio` times the required one."""
        require_positive(life_ratio=life_ratio)
        log_times = math.log(self.test_time) - math.log(self.required_life * life_ratio)
        log_hazard = float(log_cumulative_hazard(self.percentile)) + self.shape * log_times
        failing = -math.expm1(-math.exp(min(log_hazard, 600)))
        return float(betaincc(self.failures + 1, self.tested - self.failures, failing))

    def life_ratio_to_pass(self, chance: float) -> float:
        """The true life over the required one at which bearings pass with this chance (0 to 1)."""
        if not 0 < chance < 1:
            raise InputError(f"chance must lie between 0 and 1, not {chance}.")
        failing = float(betainccinv(self.failures + 1, self.tested - self.failures, chance))
        log_hazards = math.log(-math.log1p(-failing)) - log_cumulative_hazard(self.percentile)
        log_times = math.log(self.test_time / self.required_life)
        return life_from_log(log_times - float(log_hazards) / self.shape)


def plan_demonstration(
    required_life: float,
    *,
    shape: float,
    percentile: float = 10.0,
    confidence: float = 90.0,
    failures: int = 0,
    tested: int | None = None,
    test_time: float | None = None,
) -> Demonstration:
    """The shortest test of `tested` bearings, or the fewest bearings for `test_time`.

    Bearings that just meet the requirement pass with a chance of at most 100 − confidence
    percent, by the binomial distribution.

    Parameters
    ----------
    required_life : float
        In any unit.
    shape : float
        The assumed Weibull shape. It does not matter if the test runs for just the required life.
    percentile : float
        The percentage that may fail by the required life: 10 for L10.
    confidence : float
        In percent.
    failures : int
        The most that may fail in the test.
    tested : int, optional
    test_time : float, optional
        Give one of these two.

    Returns
    -------
    Demonstration

    Examples
    --------
    >>> plan = plan_demonstration(1000, shape=3, percentile=5, test_time=1500)
    >>> plan.tested, round(plan.chance_to_pass(2), 2)
    (14, 0.74)
    >>> round(plan_demonstration(1000, shape=1.5, tested=10).test_time)
    1684
    """
    require_positive(required_life=required_life, shape=shape)
    require_percent("percentile", percentile)
    require_percent("confidence", confidence)
    if not (failures >= 0 and failures % 1 == 0):
        raise InputError(f"failures must be a whole number that is not negative, not {failures}.")
    risk = 1 - confidence / 100

    def plan(tested: int, test_time: float) -> Demonstration:
        return Demonstration(tested, test_time, failures, required_life, percentile, shape)

    if tested is not None and test_time is None:
        if not (tested > failures and tested % 1 == 0):
            raise InputError(Phrase("{tested} must be a whole number above {failures}."))
        return plan(tested, required_life / plan(tested, required_life).life_ratio_to_pass(risk))
    if tested is not None or test_time is None:
        raise InputError(Phrase("Give either {tested} or {test_time}."))
    require_positive(test_time=test_time)
    enough = smallest_size(
        lambda size: plan(size, test_time).chance_to_pass(1) <= risk * (1 + _ROUNDING),
        low=failures + 1,
        high=_MOST_TESTED,
        guess=failures + 1,
    )
    if enough is None:
        raise InputError(
            Phrase("So short a {test_time} would take more than {:,} bearings.", _MOST_TESTED),
            code="test_time_too_short",
        )
    return plan(enough, test_time)

"""Simulated tests of equality, and ratios of L10 that hold for all pairs at once."""

import itertools
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from bearinglife.stats._bounds.weibull import STANDARD_LEVELS
from bearinglife.stats._curves.simulated_bounds import bounds_from_errors, p_value_of
from bearinglife.stats._numerics.arrays import Floats
from bearinglife.stats._weibull.distribution import life_from_log

_CRITICAL_LEVELS = (90.0, 95.0, 99.0)


@dataclass(frozen=True)
class EqualityTest:
    """A test whose statistic was simulated for the designs at hand.

    Attributes
    ----------
    statistic : float
        Large values speak against equality.
    critical_values : dict
        Its 90, 95 and 99 % points where equality holds.
    p_value : float
        The share of runs with a statistic at least as large, counting the real one.
    significant : bool
        Whether equality is rejected.
    """

    statistic: float
    critical_values: dict[float, float]
    p_value: float
    significant: bool

    @classmethod
    def of(cls, statistic: float, simulated: Floats, significance: float) -> "EqualityTest":
        """From the statistic's `simulated` values under equality; `significance` in percent."""
        points = np.percentile(simulated, _CRITICAL_LEVELS).tolist()
        critical = dict(zip(_CRITICAL_LEVELS, points, strict=True))
        p_value = p_value_of(statistic, simulated)
        return cls(float(statistic), critical, p_value, p_value <= significance / 100)


@dataclass(frozen=True)
class PairRatio:
    """One pair of a `Comparison`.

    Attributes
    ----------
    longer, shorter : int
        The numbers of the two samples. The ratio is the L10 of the first over that of the second.
    estimate : float
        The raw ratio.
    bounds : dict
        By level, for this pair alone.
    interval : tuple of float
        Holds for all pairs at once, at 100 % less the significance.
    p_value : float
        Allows for the number of pairs.
    significant : bool
        Whether `interval` excludes 1.
    """

    longer: int
    shorter: int
    estimate: float
    bounds: dict[float, float]
    interval: tuple[float, float]
    p_value: float
    significant: bool


class Ratios(NamedTuple):
    pairs: list[PairRatio]
    largest_difference: EqualityTest


class _Span(NamedTuple):
    """A pair's median-unbiased log ratio, and how far its own interval reaches down and up."""

    centre: float
    down: float
    up: float


def standard_bounds(log_estimate: float, errors: Floats) -> dict[float, float]:
    return bounds_from_errors(life_from_log(log_estimate), errors, STANDARD_LEVELS).bounds


def simultaneous_ratios(log_l10: Floats, errors: Floats, significance: float) -> Ratios:
    """As in Tukey's test, from the largest standardised error of any pair in each run.

    `errors` holds the simulated errors of `log_l10`, laid out (test, run). They are skewed, so a
    pair's error is standardised by the arm of its own interval on that side.
    """
    pairs = list(itertools.combinations(np.argsort(-log_l10, kind="stable").tolist(), 2))
    largest, spans = np.zeros(errors.shape[1]), []
    for longer, shorter in pairs:
        error = errors[longer] - errors[shorter]
        low, middle, high = np.percentile(error, [significance / 2, 50, 100 - significance / 2])
        error -= middle
        largest = np.maximum(largest, np.maximum(error / (high - middle), error / (low - middle)))
        # An estimate that errs upwards has the truth below it, so the arms change sides.
        centre = log_l10[longer] - log_l10[shorter] - middle
        spans.append(_Span(centre, down=high - middle, up=middle - low))
    # With this order statistic, an interval excludes 1 just when its p-value is significant.
    critical = np.sort(largest)[-int(significance / 100 * (largest.size + 1))]

    ratios, differences = [], []
    for (longer, shorter), (centre, down, up) in zip(pairs, spans, strict=True):
        differences.append(max(centre / down, -centre / up))
        p_value = p_value_of(differences[-1], largest)
        log_ratio = float(log_l10[longer] - log_l10[shorter])
        ratios.append(
            PairRatio(
                longer,
                shorter,
                life_from_log(log_ratio),
                standard_bounds(log_ratio, errors[longer] - errors[shorter]),
                (life_from_log(centre - critical * down), life_from_log(centre + critical * up)),
                p_value,
                p_value <= significance / 100,
            )
        )
    return Ratios(ratios, EqualityTest.of(max(differences), largest, significance))
